//! What the last step did, in one sentence that a student can follow.

use super::snapshot::Snapshot;
use crate::engines::traversal::state::{
    Closing, Content, EntryId, Ground, JudgementId, Origin, Source,
};
use crate::engines::traversal::{Ending, Procedure};
use crate::hors::scheme::Scheme;
use crate::source::{plural, quoted};
use crate::views::data::{Change, Moment};

impl Snapshot<'_> {
    pub fn moment(&self) -> Moment {
        let (judgement, focus) = (self.step.and_then(|step| step.judgement), self.focus());
        let change = |id: EntryId| {
            let entry = &self.tree.entries[id];
            Change {
                variable: self.name(entry.var),
                added: self.content(id),
                opens: entry.opens.map(|opened| self.typing(opened)),
            }
        };
        Moment {
            position: self.stepper.position as u32,
            known: self.stepper.steps.len() as u32,
            round: self.step.map_or(1, |step| step.round),
            procedure: self.step.map(|step| step.procedure),
            judgement: judgement.map(|id| format!("Γ ⊢ {}", self.typing(id))),
            sentence: self.sentence(focus),
            changes: self.new_entries().map(change).collect(),
            node: self.tree.judgements[focus].node.0,
            location: (judgement.is_some() || self.step.is_none()).then(|| self.locate(focus)),
            outcome: None,
            notice: None,
        }
    }

    fn sentence(&self, id: JudgementId) -> String {
        let (term, r#type) = (quoted(&self.term(id)), self.tree.judgements[id].r#type);
        let Some(step) = self.step else {
            let (start, state) =
                (quoted(&self.scheme.nonterminals[Scheme::START].name), self.result(id));
            return format!(
                "The goal is to give the start symbol {start} the type {state}: then every tree that it makes is accepted from the initial state."
            );
        };
        match (step.procedure, self.closing(id)) {
            (Procedure::FindCut, _) => self.cut_sentence(),
            (Procedure::Replay, _) => self.replay_sentence(&term),
            (Procedure::Revisit, _) => format!(
                "The arguments of {term} do not behave here as in any earlier visit, so it is traversed after all{}.",
                self.jump()
            ),
            (Procedure::CloseApp, Some(Closing::Premises(operator, alpha))) => {
                let (operator, operand, alpha) = (
                    quoted(&self.term(operator)),
                    quoted(&self.subject(alpha).0),
                    self.name(alpha),
                );
                format!(
                    "To type {term}, type {operator} as a function from a new variable {alpha}, which starts empty: nothing is asked of the argument {operand} until it is used."
                )
            }
            (Procedure::CloseCase, Some(Closing::Premises(scrutinee, beta))) => {
                let (scrutinee, beta) = (quoted(&self.term(scrutinee)), self.name(beta));
                format!(
                    "A new variable {beta} will collect the constants that {scrutinee} can give, and only their branches will need a type."
                )
            }
            (_, Some(Closing::NonTerminal(call))) => {
                let justified = match self.tree.calls[call].nodes.len {
                    1 => "a new node must show that its rule has".to_owned(),
                    rules => format!("{rules} new nodes must show that each of its rules has"),
                };
                format!(
                    "Assume that {term} has the type {}; {justified} that type.",
                    self.open_type(r#type)
                )
            }
            (_, Some(Closing::Revisit(_))) => {
                let occasion = if let Ground::State(_) = r#type.result {
                    format!(" in state {}", self.result(id))
                } else {
                    String::new()
                };
                format!(
                    "The parameter {term} was visited{occasion} before, so revisit avoidance reuses that visit instead of jumping to the argument again."
                )
            }
            (Procedure::CloseVar, _) => format!(
                "The parameter {term} is used at the type {}, so the argument passed for it must have that type too{}.",
                self.open_type(r#type),
                self.jump()
            ),
            (Procedure::CloseUnion, _) => self.union_sentence(&term),
            _ => self.terminal_sentence(id, &term),
        }
    }

    fn result(&self, id: JudgementId) -> String {
        self.ground(self.tree.judgements[id].r#type.result)
    }

    fn opened(&self) -> Option<String> {
        self.new_entries()
            .find_map(|entry| self.tree.entries[entry].opens)
            .map(|opened| quoted(&self.term(opened)))
    }

    fn jump(&self) -> String {
        match self.opened() {
            Some(argument) => format!(": the traversal jumps to {argument}"),
            None => ": a replayed visit is waiting to hear that".to_owned(),
        }
    }

    fn terminal_sentence(&self, id: JudgementId, terminal: &str) -> String {
        let state = self.result(id);
        if self.ending() == Some(Ending::Stuck(id)) {
            return format!(
                "In state {state} the automaton has no transition for {terminal}, so the path that led here is a counterexample."
            );
        }
        let vars = self.tree.args(self.tree.judgements[id].r#type);
        let sent = vars
            .flat_map(|var| self.entries(var).iter().map(move |&entry| (var, entry)))
            .map(|(var, entry)| {
                let is_operand = matches!(self.tree.vars[var].origin, Origin::Operand(_));
                let child =
                    if is_operand { quoted(&self.subject(var).0) } else { "a child".to_owned() };
                format!("{child} in state {}", self.content(entry))
            });
        match &sent.take(4).collect::<Vec<_>>()[..] {
            [] => format!(
                "In state {state} the automaton accepts {terminal} and asks nothing more, so this path ends well."
            ),
            [only] => {
                format!("In state {state} the automaton reads {terminal}, and goes on to {only}.")
            }
            [first, second] => format!(
                "In state {state} the automaton reads {terminal}, and goes on to {first} and to {second}."
            ),
            _ => format!(
                "In state {state} the automaton reads {terminal}, and goes on to each child in its own state."
            ),
        }
    }

    fn union_sentence(&self, constant: &str) -> String {
        match (self.opened(), self.new_entries().next()) {
            (Some(branch), _) => format!(
                "The scrutinee can give {constant}, so the branch for it, {branch}, now needs a type."
            ),
            (None, Some(_)) => {
                format!("This term can give {constant}, which opens no new branch for now.")
            }
            (None, None) => {
                format!("The scrutinee was already known to give {constant}, so nothing changes.")
            }
        }
    }

    fn replay_sentence(&self, parameter: &str) -> String {
        let replayed = self
            .new_entries()
            .find(|&id| matches!(self.tree.entries[id].source, Source::Replay { .. }));
        let Some(id) = replayed else {
            return format!("An earlier visit to {parameter} is replayed.");
        };
        let (entry, content) = (&self.tree.entries[id], self.content(id));
        match (entry.content, self.opened()) {
            (Content::Constant(_), _) => format!(
                "An earlier visit to {parameter} led to the constant {}, so this one does too, without a traversal.",
                quoted(&content)
            ),
            (Content::Type(_), argument) => {
                let argument = argument.unwrap_or_else(|| "its argument".to_owned());
                format!(
                    "An earlier visit to {parameter} went on to use an argument, so this one asks the same, {content}, of {argument}, without a traversal."
                )
            }
        }
    }

    fn cut_sentence(&self) -> String {
        let Some(cut) = self.latest_cut() else { return String::new() };
        let has_repeats = cut.firsts().count() < cut.reached.len();
        match (cut.is_complete(), has_repeats) {
            (true, false) => "Every node is closed, so the leaves are a complete cut, and the types of the nodes are a proof.".to_owned(),
            (true, true) => "Every branch ends in a closed leaf or in a node that repeats the binding of a closed one, so the cut is complete, and the types above it are a proof.".to_owned(),
            (false, _) => {
                let verb = if cut.open == 1 { "is" } else { "are" };
                format!("There is no complete cut yet: {} {verb} still open, and no earlier node has the same reified type.", plural(cut.open, "binding"))
            }
        }
    }
}
