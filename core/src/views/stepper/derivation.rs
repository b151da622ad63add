//! One node's pre-derivation, by the rules of Section 3.

use super::snapshot::Snapshot;
use crate::engines::traversal::Ending;
use crate::engines::traversal::state::{Closing, JudgementId, NodeId, OpenType};
use crate::explain::notation::Notation;
use crate::explain::terms;
use crate::hors::evidence::Claim;
use crate::hors::scheme::Head;
use crate::views::data::{Definition, Derivation, Judgement, Mark};
use crate::views::derivation::{MOST_LISTED, abbreviations, grow, listing};

/// The engine skips ABS, and takes BASE and ∨-INTRO in one step. The picture has a line for each.
#[derive(Clone, Copy)]
enum Line {
    Abstraction,
    Judgement,
    Base,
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
        let judgements = grow((self.tree.nodes[node].root, first), limit, |(id, line), _| {
            let (judgement, premises) = match line {
                Line::Abstraction => (self.abstraction_line(node), vec![(id, Line::Judgement)]),
                Line::Judgement => self.line(id),
                Line::Base => (
                    Judgement::new(
                        format!("Γ ⊢ {0} : {0}", self.term(id)),
                        "BASE",
                        Some(self.locate(id)),
                    ),
                    Vec::new(),
                ),
            };
            (Judgement { key: 3 * id.0 + line as u32, ..judgement }, premises)
        });
        let context = self.context(node);
        Derivation {
            legend: [context].into_iter().chain(abbreviations(&self.notation)).collect(),
            judgements,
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

    fn line(&mut self, id: JudgementId) -> (Judgement, Vec<(JudgementId, Line)>) {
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
    fn context(&mut self, node: NodeId) -> Definition {
        let (tree, scheme, rule) = (self.tree, self.scheme, self.rule(node));
        let call = &tree.calls[tree.nodes[node].call];
        let name = |position: u32| terms::parameter(&self.stepper.source, scheme, rule, position);
        let params: Vec<_> = (0..rule.params.len)
            .map(name)
            .zip(tree.args(call.r#type))
            .take(MOST_LISTED + 1)
            .collect();
        let assumed: Vec<_> =
            (self.children(node).map(|child| (child, &tree.calls[tree.nodes[child].call])))
                .filter(|(child, call)| child.0 == call.nodes.start)
                .map(|(_, call)| (&scheme.nonterminals[call.nonterminal].name, call.r#type))
                .take(MOST_LISTED + 1)
                .collect();
        let open = params.iter().map(|(name, var)| format!("{name} : {}", self.name(*var)));
        let text = listing(open.chain(
            assumed.iter().map(|(name, r#type)| format!("{name} : {}", self.open_type(*r#type))),
        ));
        let mut reified: Vec<String> = params
            .iter()
            .map(|(name, var)| format!("{name} : {}", self.reified_variable(*var)))
            .collect();
        reified.extend(
            assumed.iter().map(|(name, r#type)| format!("{name} : {}", self.reified_type(*r#type))),
        );
        Definition { name: "Γ".to_owned(), text, reified: Some(listing(reified.into_iter())) }
    }
}
