//! The checked derivation of a staged program, one definition at a time.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{judged, located};
use crate::budget::{Budget, Host};
use crate::classifiers::Typed;
use crate::classifiers::checker::{Claim, ContextId, Entry, StepId};
use crate::classifiers::verify::definitions;
use crate::ml::syntax::{ExprId, ExprKind, Program};
use crate::report::Report;
use crate::source::{Source, Span, shortened};
use crate::views::derivation::grow;
use crate::views::{CertificateView, Definition, Derivation, Judgement, Mark};

const GOALS_AROUND: usize = 50;

const CAPTION: &str = "The rules are those of Figure 7. (Sub0) weakens code to a classifier further in, \
    and (CAbs) gives each binder a new one.";
const ATTEMPT: &str =
    "This is the best attempt at a derivation, and the marked judgement does not hold.";

/// Goal 0 has the step that fails, if one does, and else is the entry.
pub fn staged_derivation(
    source: &Source,
    goal: u32,
    limit: u32,
    host: &mut dyn Host,
) -> Result<CertificateView, String> {
    let (staged, judged) =
        judged(source, &mut Budget::new(host)).map_err(|report| report.summary)?;
    let Some(typed) = &judged.typed else {
        return Err(Report::faulty(source.locate_all(Vec::from_iter(judged.error))).summary);
    };
    let goals = goals(&staged.program, typed);
    let goal = (goal as usize).min(goals.len() - 1);
    let (first_goal, goal_count) = (goal.saturating_sub(GOALS_AROUND), goals.len() as u32);
    let links: FxHashMap<_, u32> =
        goals.iter().zip(0..).map(|(&(name, _), number)| (name.range(), number)).collect();
    let uses = staged.program.preorder(goals[goal].1).into_iter().filter_map(|expr| {
        match staged.program.exprs[expr].kind {
            ExprKind::Variable(binder) => Some((
                staged.program.exprs[expr].span.range(),
                *links.get(&staged.program.binders[binder].span.range())?,
            )),
            _ => None,
        }
    });
    let drawing = Drawing { source, program: &staged.program, typed, links: uses.collect() };
    let derivation = drawing.derivation(typed.derivation.steps_of[goals[goal].1], limit);
    let goals = goals[first_goal..]
        .iter()
        .take(2 * GOALS_AROUND)
        .map(|&(name, value)| typed.typing(source, name, value))
        .collect();
    let caption = if judged.error.is_some() && goal == 0 { ATTEMPT } else { CAPTION }.to_owned();
    Ok(CertificateView { caption, goals, first_goal: first_goal as u32, goal_count, derivation })
}

/// Each definition's name and value, and the expression that follows them.
fn goals(program: &Program, typed: &Typed) -> Vec<(Span, ExprId)> {
    let mut goals: Vec<(Span, ExprId)> = definitions(program)
        .into_iter()
        .map(|(pattern, value)| (pattern.name_span(), value))
        .collect();
    let ExprKind::Block(_, entry) = program.exprs[program.main].kind else {
        unreachable!("a program is a block")
    };
    match program.exprs[entry].kind {
        ExprKind::Variable(binder)
            if goals.iter().any(|&(name, _)| name == program.binders[binder].span) =>
        {
            goals.sort_by_key(|&(name, _)| name != program.binders[binder].span);
        }
        _ => goals.insert(0, (program.exprs[entry].span, entry)),
    }
    if let Some(failure) = typed.derivation.first_failure() {
        let has_failure = |&(_, value): &(Span, ExprId)| {
            path_to(typed, typed.derivation.steps_of[value], failure).is_some()
        };
        let failing = goals.iter().position(has_failure).map(|index| goals.remove(index));
        goals.insert(0, failing.unwrap_or((program.exprs[entry].span, program.main)));
    }
    goals
}

/// Steps are numbered premises first, so the way down is to the first premise that is not before it.
fn path_to(typed: &Typed, root: StepId, target: StepId) -> Option<Vec<StepId>> {
    let next = |&step: &StepId| {
        typed.derivation.steps[step]
            .premises
            .iter()
            .copied()
            .filter(|&premise| premise >= target)
            .min()
    };
    Some(std::iter::successors(Some(root), next).collect::<Vec<_>>())
        .filter(|path| path.last() == Some(&target))
}

struct Drawing<'a> {
    source: &'a Source,
    program: &'a Program,
    typed: &'a Typed,
    /// The goal that defines each variable, by where it is used.
    links: FxHashMap<std::ops::Range<usize>, u32>,
}

impl Drawing<'_> {
    fn derivation(&self, root: StepId, limit: u32) -> Derivation {
        let steps = &self.typed.derivation.steps;
        let mut shown = Vec::new();
        let mut judgements = grow(root, limit, |id, _| {
            shown.push(id);
            (Judgement::new(String::new(), steps[id].rule, None), steps[id].premises.to_vec())
        });
        self.reach_failure(root, &mut judgements, &mut shown);
        let contexts: Vec<ContextId> = shown
            .iter()
            .map(|&id| steps[id].context)
            .chain([ContextId(0)])
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        for (judgement, id) in judgements.iter_mut().zip(shown) {
            let (step, context) = (&steps[id], name(&contexts, steps[id].context));
            (judgement.key, judgement.text) = (id.0, self.claim(step.claim, &context));
            if let Claim::Typed(span, _) = step.claim {
                judgement.location = located(self.source, span);
                judgement.link =
                    self.links.get(&span.range()).copied().filter(|_| step.rule == "Var");
            }
            if !step.holds {
                (judgement.rule, judgement.mark) = (None, Some(Mark::Stuck));
            }
        }
        Derivation {
            legend: contexts
                .iter()
                .map(|&context| self.context(&contexts, context, limit as usize))
                .collect(),
            judgements,
        }
    }

    /// The step that fails is what the user came for, so no limit cuts the way to it.
    fn reach_failure(
        &self,
        root: StepId,
        judgements: &mut Vec<Judgement>,
        shown: &mut Vec<StepId>,
    ) {
        let derivation = &self.typed.derivation;
        let path =
            derivation.first_failure().and_then(|failure| path_to(self.typed, root, failure));
        let mut index = 0;
        for next in path.into_iter().flatten().skip(1) {
            let premises = &derivation.steps[shown[index]].premises;
            let Some(place) = premises.iter().position(|&premise| premise == next) else { return };
            for &premise in premises.iter().take(place + 1).skip(judgements[index].premises.len()) {
                let (step, added) = (&derivation.steps[premise], judgements.len() as u32);
                let hidden = step.premises.len() as u32;
                judgements
                    .push(Judgement { hidden, ..Judgement::new(String::new(), step.rule, None) });
                shown.push(premise);
                judgements[index].premises.push(added);
                judgements[index].hidden -= 1;
            }
            index = judgements[index].premises[place] as usize;
        }
    }

    fn claim(&self, claim: Claim, context: &str) -> String {
        let Typed { names, .. } = self.typed;
        match claim {
            Claim::Typed(span, of) => format!(
                "{context} ⊢ {} : {}",
                if span == Span::default() {
                    "…".to_owned()
                } else {
                    shortened(&self.source.text()[span.range()])
                },
                self.typed.show(of)
            ),
            Claim::Order(inner, outer) => {
                format!("{context} ⊨ {} ≻ {}", names.classifier(inner), names.classifier(outer))
            }
            Claim::Subtype(found, wanted) => {
                format!("{context} ⊨ {} ≤ {}", self.typed.show(found), self.typed.show(wanted))
            }
        }
    }

    /// An environment, as what it adds to an earlier one.
    fn context(&self, contexts: &[ContextId], context: ContextId, limit: usize) -> Definition {
        let (mut entries, mut rest) = (Vec::new(), context);
        while rest != ContextId(0)
            && (rest == context || contexts.binary_search(&rest).is_err())
            && entries.len() <= limit / 8
        {
            let (entry, outer) = self.typed.derivation.contexts[rest];
            entries.push(self.entry(entry));
            rest = outer;
        }
        entries.push(match contexts.binary_search(&rest) {
            _ if context == ContextId(0) => "γ0".to_owned(),
            Ok(_) => name(contexts, rest),
            Err(_) => "…".to_owned(),
        });
        entries.reverse();
        Definition { name: name(contexts, context), text: entries.join(", "), reified: None }
    }

    fn entry(&self, entry: Entry) -> String {
        let names = &self.typed.names;
        match entry {
            Entry::Variable(binder, of) => {
                format!("{} : {}", self.program.binders[binder].name, self.typed.show(of))
            }
            Entry::TypeVariable(variable) => names.variable(variable).to_owned(),
            Entry::Quantified { classifier, .. } => names.classifier(classifier).to_owned(),
            Entry::Binder { classifier, parent, .. } => {
                format!("{0}, {0} ≻ {1}", names.classifier(classifier), names.classifier(parent))
            }
            Entry::Witness(inner, outer) => {
                format!("{} ≻ {}", names.classifier(inner), names.classifier(outer))
            }
        }
    }
}

fn name(contexts: &[ContextId], context: ContextId) -> String {
    format!("Γ{}", contexts.partition_point(|&other| other < context))
}
