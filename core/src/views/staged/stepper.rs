//! A staged program's run, one reduction at a time. The run is the same each time, so any position is
//! reached by running again.

use serde::Serialize;

use super::{judged, located};
use crate::budget::{Budget, Host};
use crate::classifiers::Staged;
use crate::classifiers::machine::print::Printed;
use crate::classifiers::machine::{self, Escape, Event, Machine};
use crate::classifiers::run::{ending, escape_clause};
use crate::ml::data::Data;
use crate::source::{Location, Source, quoted};

const MOST_STEPS: u32 = 100_000;

pub struct StagedRun {
    source: Source,
    staged: Staged,
    arguments: Vec<Data>,
    seed: u64,
    is_well_typed: bool,
    length: u32,
    ending: String,
    escapes: Vec<(Escape, String)>,
}

/// A configuration, and the step that led to it.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct StagedMoment {
    /// How many steps have been taken, and how many the run has.
    pub position: u32,
    pub length: u32,
    /// The reduction that the last step was, such as `β` or `open`; absent at position 0.
    pub rule: Option<String>,
    pub sentence: String,
    /// Where the next redex is written.
    pub location: Option<Location>,
    /// The expression, with its next redex marked.
    pub expression: Vec<TermPiece>,
    /// The newest names and cells and any that the step changed, oldest first, and how many are left out.
    pub names: Vec<NameView>,
    pub hidden_names: u32,
    pub cells: Vec<CellView>,
    pub hidden_cells: u32,
    /// Something is left out for size. A higher limit shows more.
    pub is_cut: bool,
    pub is_well_typed: bool,
    /// All escapes of the run, in order, wherever the stepper stands.
    pub escapes: Vec<EscapeView>,
    /// How the run ends, as a sentence.
    pub ending: String,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct TermPiece {
    pub text: String,
    pub redex: bool,
    /// It is a name that stands outside its binder.
    pub escaped: bool,
    pub location: Option<Location>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct NameView {
    pub name: String,
    /// The body of its binder is still being generated.
    pub open: bool,
    /// The last step made it or closed it.
    pub changed: bool,
    pub location: Option<Location>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct CellView {
    pub name: String,
    pub content: Vec<TermPiece>,
    /// The last step made it or wrote to it.
    pub changed: bool,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct EscapeView {
    /// The position just after the assignment.
    pub position: u32,
    pub sentence: String,
    /// The program is well typed, so the variable is in dead code and never reaches the result.
    pub harmless: bool,
    pub location: Option<Location>,
}

impl StagedRun {
    /// An ill-typed program runs too. Arguments for the generated code are ignored.
    pub fn new(
        source: Source,
        arguments: &[String],
        seed: u64,
        host: &mut dyn Host,
    ) -> Result<StagedRun, String> {
        let budget = &mut Budget::new(host);
        let (staged, judged) = judged(&source, budget).map_err(|report| report.summary)?;
        let arguments = judged
            .arguments(&staged, arguments)
            .map_err(|cause| format!("The arguments are wrong: {cause}."))?
            .own;
        let mut machine =
            Machine::new(&staged.program, staged.program.main, &arguments, seed).watching();
        let ending = match machine.run(MOST_STEPS, budget) {
            Ok(Some(value)) => match machine
                .show(value, MOST_STEPS as usize)
                .pieces
                .iter()
                .find(|piece| piece.is_escaped)
            {
                Some(free) => format!(
                    "The run ends in a value in which {} has no binder.",
                    quoted(&free.text)
                ),
                None => "The run ends in a value.".to_owned(),
            },
            Ok(None) => {
                format!("The run goes on, but only its first {MOST_STEPS} steps are shown.")
            }
            Err(halt) => format!("The run {}.", ending(Some(halt)).0),
        };
        let mut escapes: Vec<(Escape, String)> = machine
            .escapes()
            .iter()
            .map(|escape| (*escape, escape_clause(&machine, escape)))
            .collect();
        escapes.sort_by_key(|(escape, _)| escape.step);
        let (length, is_well_typed) = (machine.steps, judged.error.is_none());
        Ok(StagedRun { source, staged, arguments, seed, is_well_typed, length, ending, escapes })
    }

    /// `limit` is about how many nodes of the expression to show on each side of the redex.
    pub fn at(&self, position: u32, limit: u32) -> StagedMoment {
        let (program, limit) = (&self.staged.program, limit.max(16) as usize);
        let (mut machine, mut event) =
            (Machine::new(program, program.main, &self.arguments, self.seed), None);
        // These steps have been taken once within the budget.
        let mut unlimited = |_| Ok(());
        let budget = &mut Budget::new(&mut unlimited);
        for _ in 0..position.min(self.length) {
            event = machine.step(budget).ok();
        }
        let [old_names, old_cells] =
            [machine.names.len(), machine.store.len()].map(|count| count.saturating_sub(limit / 8));
        let (touched_name, touched_cell) = match event {
            Some(Event::Open(name) | Event::Close(name)) => (Some(name), None),
            Some(Event::Allocate(cell) | Event::Write(cell)) => (None, Some(cell)),
            _ => (None, None),
        };
        let (names, hidden_names) = newest(machine.names.iter(), old_names, touched_name);
        let (cells, hidden_cells) = newest(machine.store.iter(), old_cells, touched_cell);
        let expression = machine.configuration(limit);
        let mut is_cut = expression.is_cut || hidden_names + hidden_cells > 0;
        let names = names.into_iter().map(|(id, name)| NameView {
            name: machine.code.binders[id].name.to_string(),
            open: name.is_open,
            changed: touched_name == Some(id),
            location: located(&self.source, machine.code.binders[id].span),
        });
        let cells = cells.into_iter().map(|(cell, &value)| {
            let content = machine.show(value, limit / 4);
            is_cut |= content.is_cut;
            let changed = touched_cell == Some(cell);
            CellView { name: cell.to_string(), content: self.pieces(content), changed }
        });
        let (cells, (rule, sentence)) =
            (cells.collect(), event.map(|event| narrate(&machine, event)).unzip());
        StagedMoment {
            position: machine.steps,
            length: self.length,
            rule: rule.map(str::to_owned),
            sentence: sentence.unwrap_or_else(|| {
                "No step has been taken: the name heap and the store are empty.".to_owned()
            }),
            location: located(&self.source, machine.place()),
            expression: self.pieces(expression),
            names: names.collect(),
            hidden_names: hidden_names as u32,
            cells,
            hidden_cells: hidden_cells as u32,
            is_cut,
            is_well_typed: self.is_well_typed,
            escapes: self
                .escapes
                .iter()
                .map(|(escape, clause)| self.escape(escape, clause))
                .collect(),
            ending: self.ending.clone(),
        }
    }

    fn pieces(&self, printed: Printed) -> Vec<TermPiece> {
        let piece = |piece: machine::print::Piece| TermPiece {
            location: located(&self.source, piece.origin),
            text: piece.text,
            redex: piece.is_redex,
            escaped: piece.is_escaped,
        };
        printed.pieces.into_iter().map(piece).collect()
    }

    fn escape(&self, escape: &Escape, clause: &str) -> EscapeView {
        let consequence = if self.is_well_typed {
            "The types show that it is dead code there."
        } else {
            "The cell outlives the variable's binder."
        };
        let sentence = format!("{clause}. {consequence}");
        EscapeView {
            position: escape.step,
            sentence,
            harmless: self.is_well_typed,
            location: located(&self.source, escape.at),
        }
    }
}

/// Leaves out the `old` first entries, apart from the one that the step touched, and counts them.
fn newest<Id: PartialEq, T>(
    entries: impl Iterator<Item = (Id, T)>,
    old: usize,
    touched: Option<Id>,
) -> (Vec<(Id, T)>, usize) {
    let (mut shown, mut hidden) = (Vec::new(), 0);
    for (index, entry) in entries.enumerate() {
        if index >= old || touched.as_ref() == Some(&entry.0) {
            shown.push(entry);
        } else {
            hidden += 1;
        }
    }
    (shown, hidden)
}

fn narrate(machine: &Machine, event: Event) -> (&'static str, String) {
    let name = |name| quoted(&machine.code.binders[name].name);
    match event {
        Event::Beta => ("β", "A function was applied: its argument replaces its parameter.".to_owned()),
        Event::Let => ("let", "The value replaces the variable that `let` defines. A function is still shown by its name.".to_owned()),
        Event::Sequence => ("seq", "The value is not needed, and is dropped.".to_owned()),
        Event::If(truth) => ("if", format!("The condition is {truth}, so the `{}` branch stays.", if truth { "then" } else { "else" })),
        Event::Match => ("match", "The first case whose pattern fits was taken.".to_owned()),
        Event::Constant => ("δ", "An operator was applied to constants.".to_owned()),
        Event::Unfold => ("fix", "`fix` was unfolded once: inside, its variable stands for the whole fixpoint.".to_owned()),
        Event::Open(id) => ("open", format!("A binder was opened: the new name {0} joins the name heap, and the code of {0} replaces the variable.", name(id))),
        Event::Close(id) => ("close", format!("The body is code now, so the binder of {} was closed around it.", name(id))),
        Event::Build => ("code", "A combinator built code. Nothing in it is run.".to_owned()),
        Event::Allocate(cell) => ("ref", format!("The new cell {cell} joins the store.")),
        Event::Read(cell) => ("!", format!("The cell {cell} was read.")),
        Event::Write(cell) => (":=", format!("The cell {cell} was given a new value, which is also the result.")),
    }
}
