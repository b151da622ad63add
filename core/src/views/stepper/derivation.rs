//! One node's pre-derivation, by the rules of Section 3.

use super::snapshot::Snapshot;
use crate::engines::traversal::Ending;
use crate::engines::traversal::state::{Closing, JudgementId, NodeId, OpenType};
use crate::explain::notation::Notation;
use crate::explain::terms;
use crate::hors::evidence::Claim;
use crate::hors::scheme::Head;
use crate::views::data::{Definition, Derivation, Judgement, Mark};
use crate::views::derivation::{abbreviations, grow, listing, most_listed};

/// The engine skips ABS, and takes BASE and ∨-INTRO in one step. The picture has a line for each.
#[derive(Clone, Copy)]
enum Line {
    Abstraction,
    Judgement,
    Base,
}

type Goal = (JudgementId, Line);

fn key_of((id, line): Goal) -> u32 {
    3 * id.0 + line as u32
}

impl Snapshot<'_> {
    /// A node's rule as a λ-term.
    pub fn abstraction(&self, node: NodeId) -> String {
        let (rule, body) = (self.rule(node), self.term(self.tree.nodes[node].root));
        if rule.params.len == 0 {
            body
        } else {
            format!("{}. {body}", terms::lambda(&self.stepper.source, self.scheme, rule))
        }
    }

    pub fn derivation(&mut self, node: NodeId, limit: u32) -> Derivation {
        if node >= self.extent.nodes {
            return Derivation::default();
        }
        self.notation =
            Notation::new(self.scheme, &self.stepper.problem.automaton, Claim::Accepted);
        let first =
            if self.rule(node).params.len > 0 { Line::Abstraction } else { Line::Judgement };
        let root = (self.tree.nodes[node].root, first);
        let mut judgements = grow(root, limit, |goal, _| self.expand(node, goal));
        if judgements.iter().any(|judgement| judgement.hidden > 0) {
            self.reach_focus(node, root, most_listed(limit), &mut judgements);
        }
        let context = self.context(node, most_listed(limit));
        Derivation {
            legend: [context].into_iter().chain(abbreviations(&self.notation)).collect(),
            judgements,
        }
    }

    fn expand(&mut self, node: NodeId, goal @ (id, line): Goal) -> (Judgement, Vec<Goal>) {
        let (judgement, premises) = match line {
            Line::Abstraction => (self.abstraction_line(node), vec![(id, Line::Judgement)]),
            Line::Judgement => self.line(id),
            Line::Base => {
                let text = format!("Γ ⊢ {0} : {0}", self.term(id));
                (Judgement::new(text, "BASE", Some(self.locate(id))), Vec::new())
            }
        };
        (Judgement { key: key_of(goal), ..judgement }, premises)
    }

    /// The judgements from `root` up to the one that was last worked on; none if that is elsewhere.
    fn way_to_focus(&self, root: JudgementId) -> Vec<JudgementId> {
        let (focus, mut way, mut pending) = (self.focus(), Vec::new(), vec![(root, 0)]);
        while let Some((id, depth)) = pending.pop() {
            way.truncate(depth);
            way.push(id);
            if id == focus {
                return way;
            }
            // A premise is younger than its conclusion.
            let older = self.premises(id).into_iter().filter(|&premise| premise <= focus);
            pending.extend(older.map(|premise| (premise, depth + 1)));
        }
        Vec::new()
    }

    /// Adds what the limit has cut of the way to the step's own judgement: the `most` nearest to
    /// it, over one line that stands for the others.
    fn reach_focus(
        &mut self,
        node: NodeId,
        root: Goal,
        most: usize,
        judgements: &mut Vec<Judgement>,
    ) {
        let way = self.way_to_focus(root.0).into_iter().map(|id| (id, Line::Judgement));
        let mut way = way.filter(|&goal| key_of(goal) != key_of(root)).peekable();
        let mut below = 0;
        while let Some(&above) = way.peek().and_then(|&goal| {
            judgements[below]
                .premises
                .iter()
                .find(|&&index| judgements[index as usize].key == key_of(goal))
        }) {
            below = above as usize;
            way.next();
        }
        let missing: Vec<Goal> = way.collect();
        let (far, near) = missing.split_at(missing.len().saturating_sub(most));
        // The line above the gap is its premise, and is counted off like any other.
        let gap = far.first().map(|&goal| Judgement {
            key: key_of(goal),
            hidden: far.len() as u32 + 1,
            ..Judgement::new("…".to_owned(), "cut for size", None)
        });
        let lines = near.iter().map(|&goal| {
            let (judgement, premises) = self.expand(node, goal);
            Judgement { hidden: premises.len() as u32, ..judgement }
        });
        for line in gap.into_iter().chain(lines) {
            let index = judgements.len();
            judgements[below].premises.push(index as u32);
            judgements[below].hidden -= 1;
            judgements.push(line);
            below = index;
        }
    }

    fn typed(&mut self, subject: &str, r#type: OpenType, rule: &str) -> Judgement {
        let text = format!("{subject} : {}", self.open_type(r#type));
        Judgement {
            reified: Some(format!("{subject} : {}", self.reified_type(r#type))),
            ..Judgement::new(text, rule, None)
        }
    }

    fn abstraction_line(&mut self, node: NodeId) -> Judgement {
        let r#type = self.tree.calls[self.tree.nodes[node].call].r#type;
        let location = Some(self.stepper.source.locate(self.rule(node).span));
        Judgement {
            location,
            ..self.typed(&format!("⊢ {}", self.abstraction(node)), r#type, "ABS")
        }
    }

    fn line(&mut self, id: JudgementId) -> (Judgement, Vec<Goal>) {
        let (judgement, closing) = (self.tree.judgements[id], self.closing(id));
        let mut premises: Vec<_> =
            self.premises(id).into_iter().map(|premise| (premise, Line::Judgement)).collect();
        let rule = match (closing, self.scheme.nodes[judgement.term].head) {
            (_, Head::Case) => "CASE",
            (Some(Closing::Premises(..)), _) => "APP",
            (Some(Closing::Revisit(_)), _) => "VAR (revisit)",
            (_, Head::Terminal(_)) => "TERM",
            (_, Head::Constant(_)) => {
                premises.extend(closing.map(|_| (id, Line::Base)));
                "∨-INTRO"
            }
            (_, Head::Param(_) | Head::NonTerminal(_)) => "VAR",
        };
        let mut line = self.typed(&format!("Γ ⊢ {}", self.term(id)), judgement.r#type, rule);
        line.rule = line.rule.filter(|_| closing.is_some());
        line.location = Some(self.locate(id));
        line.link = if let Some(Closing::NonTerminal(call)) = closing {
            Some(self.tree.calls[call].nodes.start)
        } else {
            None
        };
        line.mark = match self.step.and_then(|step| step.judgement) {
            _ if self.ending() == Some(Ending::Stuck(id)) => Some(Mark::Stuck),
            Some(current) if current == id => Some(Mark::Current),
            _ => (id >= self.before.judgements).then_some(Mark::New),
        };
        (line, premises)
    }

    /// Γ: the rule's parameters, and the non-terminals assumed so far.
    fn context(&mut self, node: NodeId, most: usize) -> Definition {
        let (tree, scheme, rule) = (self.tree, self.scheme, self.rule(node));
        let call = &tree.calls[tree.nodes[node].call];
        let name = |position: u32| terms::parameter(&self.stepper.source, scheme, rule, position);
        let params: Vec<_> =
            (0..rule.params.len).map(name).zip(tree.args(call.r#type)).take(most + 1).collect();
        let assumed: Vec<_> =
            (self.children(node).map(|child| (child, &tree.calls[tree.nodes[child].call])))
                .filter(|(child, call)| child.0 == call.nodes.start)
                .map(|(_, call)| (&scheme.nonterminals[call.nonterminal].name, call.r#type))
                .take(most + 1)
                .collect();
        let open = params.iter().map(|(name, var)| format!("{name} : {}", self.name(*var)));
        let text = listing(
            open.chain(
                assumed
                    .iter()
                    .map(|(name, r#type)| format!("{name} : {}", self.open_type(*r#type))),
            ),
            most,
        );
        let mut reified: Vec<String> = params
            .iter()
            .map(|(name, var)| format!("{name} : {}", self.reified_variable(*var)))
            .collect();
        reified.extend(
            assumed.iter().map(|(name, r#type)| format!("{name} : {}", self.reified_type(*r#type))),
        );
        Definition {
            name: "Γ".to_owned(), text, reified: Some(listing(reified.into_iter(), most))
        }
    }
}
