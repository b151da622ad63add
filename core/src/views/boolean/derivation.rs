//! The derivation of `fail` by the rules of Figure 4, and one for each arrow of Γ.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::print::print;
use super::{boolean_program, stopped};
use crate::boolean::direct::{Lemma, Prepared, Saturation};
use crate::boolean::notation::Notation;
use crate::boolean::sorts::SortId;
use crate::boolean::syntax::{FunId, Kind, Program, Statement, TermId, VarId};
use crate::boolean::types::{Arrow, Ty};
use crate::budget::{Budget, Host};
use crate::report::Typing;
use crate::runs::place;
use crate::source::Source;
use crate::views::certificate::listed;
use crate::views::data::{CertificateView, Definition, Derivation, Judgement};
use crate::views::derivation::{grow, listing, most_listed};

const UNSAFE: &str = "A type is something that a term can do. Goal 0 derives `fail` for the main term. \
                      Each other goal is an arrow of Γ, and rests only on earlier rounds. Before `⊢` \
                      stand the variables that the term uses.";
const SAFE: &str = "The main term does not have the type `fail`, so there is no derivation of that. \
                    These are the arrows of Γ: each is something that a definition can do.";
/// A failure may rest on very many arrows. Those nearest to it get their numbers first.
const MOST_NUMBERED: usize = 5000;
/// A derivation repeats its types, and is wide enough without that.
const LONGEST_UNNAMED: usize = 20;

/// One derivation of a type for a function body.
struct Frame {
    registers: Vec<Ty>,
    local: FxHashMap<VarId, Ty>,
    /// The terms whose type is `fail`.
    failing: FxHashSet<TermId>,
}

enum Goal {
    /// A term, less so many statements if it is a block.
    Term(Rc<Frame>, TermId, usize),
    /// An arrow of Γ, used where this term names its definition.
    Assumed(TermId, FunId, Arrow),
    Definition(FunId, Arrow),
}

/// A judgement whose types are yet to be written.
struct Line {
    context: Vec<(VarId, Ty)>,
    subject: String,
    ty: Result<Ty, Arrow>,
    sort: SortId,
}

struct Deriver<'a> {
    program: &'a Program,
    saturation: Saturation<'a>,
    /// `None` is the main term's.
    goals: Vec<Option<(FunId, Arrow)>>,
    numbers: FxHashMap<(FunId, Arrow), u32>,
}

/// A goal past the last is the last.
pub fn direct_derivation(
    source: &Source,
    goal: u32,
    limit: u32,
    host: &mut dyn Host,
) -> Result<CertificateView, String> {
    let budget = &mut Budget::new(host);
    let program = &boolean_program(source, budget)?;
    let Prepared { code, .. } = Prepared::new(program, budget).map_err(stopped)?;
    let mut saturation = Saturation::new(program, &code);
    let is_safe = saturation.is_safe(budget).map_err(stopped)?;
    let mut it = Deriver { program, saturation, goals: Vec::new(), numbers: FxHashMap::default() };
    if is_safe {
        for function in program.functions.ids() {
            for arrow in it.saturation.global_arrows(function) {
                it.number(function, arrow);
            }
        }
    } else {
        it.goals.push(None);
        it.number_assumptions();
    }
    let last = it.goals.len().checked_sub(1).ok_or(
        "The program is safe, so `fail` has no derivation, and Γ has no arrow to derive. The rounds show why.",
    )?;
    let (goal, mut lines) = (last.min(goal as usize), Vec::new());
    let mut judgements = grow(it.root(goal), limit, |goal, key| {
        let (line, term) = it.line(&goal);
        let link =
            if let Goal::Assumed(_, f, arrow) = goal { it.numbers.get(&(f, arrow)) } else { None };
        let (link, (rule, premises)) = (link.copied(), it.premises(goal));
        lines.push(line);
        let location = place(source, program.terms[term].span);
        (Judgement { key, link, ..Judgement::new(String::new(), rule, location) }, premises)
    });

    let mut notation = Notation::new(&program.sorts, &it.saturation.types);
    notation.longest_unnamed = LONGEST_UNNAMED;
    for (judgement, Line { context, subject, ty, sort }) in judgements.iter_mut().zip(lines) {
        let context = context.iter().map(|&(x, ty)| {
            format!(
                "{} : {}",
                program.variables[x].name,
                notation.show(ty, program.variables[x].sort)
            )
        });
        let context = listing(context, most_listed(limit));
        let ty = ty.map(|ty| notation.show(ty, sort)).unwrap_or_else(|it| notation.arrow(it, sort));
        judgement.text = format!("{context} ⊢ {subject} : {ty}");
    }
    let page = listed(goal, it.goals.len());
    let describe = |goal: &Option<(FunId, Arrow)>| match *goal {
        None => Typing {
            subject: "the main term".to_owned(),
            r#type: "fail".to_owned(),
            location: None,
        },
        Some((function, arrow)) => {
            let symbol = &program.functions[function].symbol;
            let (subject, r#type) = (symbol.name.to_string(), notation.arrow(arrow, symbol.sort));
            Typing { subject, r#type, location: place(source, symbol.span) }
        }
    };
    let goals = it.goals[page.clone()].iter().map(describe).collect();
    let legend =
        notation.names.into_iter().map(|(name, text)| Definition { name, text, reified: None });
    Ok(CertificateView {
        caption: if is_safe { SAFE } else { UNSAFE }.to_owned(),
        goals,
        first_goal: page.start as u32,
        goal_count: it.goals.len() as u32,
        derivation: Derivation { legend: legend.collect(), judgements },
    })
}

impl Deriver<'_> {
    fn number(&mut self, function: FunId, arrow: Arrow) {
        self.numbers.entry((function, arrow)).or_insert_with(|| {
            self.goals.push(Some((function, arrow)));
            self.goals.len() as u32 - 1
        });
    }

    /// Finds the arrows of Γ that the goals use, as far as a bounded search goes.
    fn number_assumptions(&mut self) {
        let (mut next, mut fuel) = (0, 100 * MOST_NUMBERED);
        while next < self.goals.len().min(MOST_NUMBERED) {
            let mut pending = vec![self.root(next)];
            while let Some(goal) = pending.pop().filter(|_| fuel > 0) {
                if let Goal::Assumed(_, function, arrow) = goal {
                    self.number(function, arrow);
                }
                pending.extend(self.premises(goal).1.into_iter().rev());
                fuel -= 1;
            }
            next += 1;
        }
    }

    fn root(&mut self, goal: usize) -> Goal {
        match self.goals[goal] {
            None => self.body(self.saturation.failure()),
            Some((function, arrow)) => Goal::Definition(function, arrow),
        }
    }

    fn body(&mut self, lemma: Lemma) -> Goal {
        let (id, registers, end) = self.saturation.derivation(lemma);
        let (code, mut failing) = (self.saturation.code, FxHashSet::default());
        let body = &code.bodies[id];
        let inputs = body.free.iter().copied().chain(body.parameter);
        let mut local: FxHashMap<VarId, Ty> = inputs.zip(registers.iter().copied()).collect();
        // Each term comes with the place of its parent.
        let (mut terms, mut next) = (vec![(body.term, None)], 0);
        while let Some(&(term, _)) = terms.get(next) {
            let (kind, register) = (&self.program.terms[term].kind, code.registers[term] as usize);
            if lemma.result == Ty::FAIL
                && register == end
                && matches!(kind, Kind::Fail | Kind::Apply(..))
            {
                failing.extend(
                    std::iter::successors(Some(next), |&at| terms[at].1).map(|at| terms[at].0),
                );
            }
            for statement in statements(kind) {
                if let Statement::Let(x, value) = *statement {
                    local.insert(x, registers[code.registers[value] as usize]);
                }
            }
            let inner = if let Kind::Lambda(..) = kind { Vec::new() } else { kind.children() };
            terms.extend(inner.into_iter().map(|child| (child, Some(next))));
            next += 1;
        }
        Goal::Term(Rc::new(Frame { registers, local, failing }), body.term, 0)
    }

    fn ty(&self, frame: &Frame, term: TermId) -> Ty {
        let register = self.saturation.code.registers[term] as usize;
        if frame.failing.contains(&term) { Ty::FAIL } else { frame.registers[register] }
    }

    /// With the term where it stands.
    fn line(&self, goal: &Goal) -> (Line, TermId) {
        let program = self.program;
        let (context, subject, ty, term) = match *goal {
            Goal::Assumed(term, _, arrow) => {
                (Vec::new(), print(program, &[], term), Err(arrow), term)
            }
            Goal::Definition(function, arrow) => {
                let lambda = program.functions[function].lambda;
                (Vec::new(), print(program, &[], lambda), Err(arrow), lambda)
            }
            Goal::Term(ref frame, term, skipped) => {
                let kind = &program.terms[term].kind;
                let result = if let Kind::Block(_, result) = kind { *result } else { term };
                let rest = &statements(kind)[skipped..];
                // Only as much of a long block is looked at as a reader could take in.
                let seen = &rest[..rest.len().min(64)];
                let parts = seen
                    .iter()
                    .map(|it| it.term())
                    .chain((seen.len() == rest.len()).then_some(result));
                let mut free: Vec<VarId> =
                    parts.flat_map(|part| program.free_variables(part)).collect();
                free.retain(|x| {
                    !seen.iter().any(|it| matches!(it, Statement::Let(y, _) if y == x))
                });
                free.sort_unstable();
                free.dedup();
                let context = free.into_iter().map(|x| (x, frame.local[&x])).collect();
                (context, print(program, rest, result), Ok(self.ty(frame, term)), term)
            }
        };
        (Line { context, subject, ty, sort: program.sort(term) }, term)
    }

    fn premises(&mut self, goal: Goal) -> (&'static str, Vec<Goal>) {
        let (frame, id, skipped) = match goal {
            Goal::Assumed(..) => return ("GLOBAL", Vec::new()),
            Goal::Definition(function, arrow) => {
                return ("FUN", vec![self.body(self.saturation.global_lemma(function, arrow))]);
            }
            Goal::Term(frame, term, skipped) => (frame, term, skipped),
        };
        let (program, fails) = (self.program, |term: &TermId| frame.failing.contains(term));
        let goal = |&term: &TermId| Goal::Term(Rc::clone(&frame), term, 0);
        // The operands from the left, as far as the first that fails.
        let sequence = |rules: [&'static str; 2], all: &[TermId]| match all.iter().position(fails) {
            Some(last) => (rules[1], all[..=last].iter().map(goal).collect::<Vec<_>>()),
            None => (rules[0], all.iter().map(goal).collect()),
        };
        match &program.terms[id].kind {
            Kind::Bool(_) => ("BOOL", Vec::new()),
            Kind::Variable(_) => ("VAR", Vec::new()),
            Kind::Fail | Kind::Omega => ("FAIL", Vec::new()),
            Kind::Not(operand) => sequence(["OP", "OP-F"], &[*operand]),
            Kind::Operation(_, operands) => sequence(["OP", "OP-F"], operands),
            Kind::Tuple(parts) => sequence(["TUPLE", "TUPLE-F"], parts),
            Kind::Project(_, tuple) => sequence(["PROJ", "PROJ-F"], &[*tuple]),
            Kind::Apply(function, argument) => match program.terms[*function].kind {
                Kind::Function(_) if fails(argument) => ("APP-F", vec![goal(argument)]),
                Kind::Function(named) => {
                    let arrow = (self.ty(&frame, *argument), self.ty(&frame, id));
                    ("APP", vec![Goal::Assumed(*function, named, arrow), goal(argument)])
                }
                _ => sequence(["APP", "APP-F"], &[*function, *argument]),
            },
            Kind::Choice(branches) => {
                let taken = frame.registers[self.saturation.code.choosers[&id] as usize].0 as usize;
                (["BR-1", "BR-2"].get(taken).unwrap_or(&"BR"), vec![goal(&branches[taken])])
            }
            Kind::If([condition, yes, no]) => {
                let taken = if self.ty(&frame, *condition) == Ty::TRUE { yes } else { no };
                if fails(condition) {
                    ("IF-F", vec![goal(condition)])
                } else {
                    ("IF", vec![goal(condition), goal(taken)])
                }
            }
            Kind::Block(statements, result) => {
                let (first, is_last) = (statements[skipped], skipped + 1 == statements.len());
                let rules = if let Statement::Let(..) = first {
                    ["LET", "LET-F"]
                } else {
                    ["ASSUME", "ASSUME-F"]
                };
                let (rule, mut premises) = sequence(rules, &[first.term()]);
                let rest = if is_last {
                    goal(result)
                } else {
                    Goal::Term(Rc::clone(&frame), id, skipped + 1)
                };
                premises.extend((!fails(&first.term())).then_some(rest));
                (rule, premises)
            }
            Kind::Function(function) => {
                let arrows = self.saturation.types.arrows(self.ty(&frame, id)).iter();
                ("GLOBAL", arrows.map(|&arrow| Goal::Assumed(id, *function, arrow)).collect())
            }
            Kind::Lambda(..) => {
                let code = self.saturation.code;
                let free: Vec<Ty> =
                    code.bodies[code.lambdas[&id]].free.iter().map(|x| frame.local[x]).collect();
                let arrows = self.saturation.types.arrows(self.ty(&frame, id)).to_vec();
                let lemmas: Vec<Lemma> =
                    arrows.iter().map(|&it| self.saturation.local_lemma(id, &free, it)).collect();
                ("FUN", lemmas.into_iter().map(|lemma| self.body(lemma)).collect())
            }
        }
    }
}

fn statements(kind: &Kind) -> &[Statement] {
    if let Kind::Block(statements, _) = kind { statements } else { &[] }
}
