//! "Write the automaton": the answer must accept the same trees as the solution.

use super::difference::{self, Difference, Recogniser};
use super::format::{Sheet, Written};
use super::{Marking, sketch, text};
use crate::budget::{Budget, Host, Stop};
use crate::hors::Problem;
use crate::hors::automaton::{Automaton, Formula};
use crate::hors::bare::{self, Alphabet};
use crate::source::{Diagnostic, Fault, Source, quoted};

const NO_TREE: &str = "%BEGING S -> S. %ENDG";
const MOST_NODES_SHOWN: usize = 60;

type Labels = [(String, u32)];

pub struct Task {
    labels: Vec<(String, u32)>,
    intended: Recogniser,
}

/// Refuses a transition on what is no label of the exercise.
fn read_answer(answer: &str, labels: &Labels) -> Result<Problem, Vec<Diagnostic>> {
    let refusal = |name: &str, span| {
        let names: Vec<String> = labels.iter().map(|(label, _)| quoted(label)).collect();
        let message = format!("the trees have no label {}", quoted(name));
        Fault::error(span, message, format!("the labels are {}", names.join(", ")))
    };
    bare::read(&Source::new(answer), 0, Some(Alphabet { ranks: labels, refusal: &refusal }))
}

fn recogniser(Problem { scheme, automaton, .. }: &Problem, labels: &Labels) -> Recogniser {
    let starts_in_top = !automaton.is_alternating && automaton.states[Automaton::INITIAL] == "top";
    let row = |(label, _): &(String, u32)| {
        let terminal = scheme.terminals.iter().find(|(_, terminal)| terminal.name == *label);
        let transition = |state| match terminal {
            _ if starts_in_top => Formula::TRUE,
            Some((terminal, _)) => automaton.delta(state, terminal).clone(),
            None => Formula::any([]),
        };
        automaton.states.ids().map(transition).collect()
    };
    Recogniser { states: automaton.states.len(), transitions: labels.iter().map(row).collect() }
}

impl Task {
    pub fn new(written: &Written, sheet: &mut Sheet) -> Result<Task, Vec<Diagnostic>> {
        let (solution, given) = (written.section("solution"), written.section("given"));
        let problem = bare::read(&Source::new(&solution.text), 0, None)
            .map_err(|errors| text::moved(errors, 1, solution.line))?;
        let terminals = problem.scheme.terminals.values();
        let labels: Vec<(String, u32)> = terminals
            .filter(|terminal| !terminal.name.contains('#'))
            .map(|terminal| (terminal.name.clone(), terminal.arity))
            .collect();
        let intended = recogniser(&problem, &labels);
        if !given.text.is_empty() {
            crate::hors::read(&Source::new(&given.text))
                .map_err(|errors| text::moved(errors, 1, given.line))?;
        }
        let scheme = if given.text.is_empty() { NO_TREE } else { &given.text };
        sheet.frame = Some((format!("{scheme}\n\n"), "\n".to_owned()));
        sheet.labels.clone_from(&labels);
        Ok(Task { labels, intended })
    }

    pub fn mark(&self, answer: &str, host: &mut dyn Host) -> Result<Marking, Stop> {
        let answered = match read_answer(answer, &self.labels) {
            Ok(problem) => recogniser(&problem, &self.labels),
            Err(errors) => return Ok(Marking::faulty(errors)),
        };
        let arities: Vec<usize> = self.labels.iter().map(|&(_, arity)| arity as usize).collect();
        let budget = &mut Budget::new(host);
        Ok(match difference::find([&answered, &self.intended], &arities, budget)? {
            Some(difference) => self.explain(&difference),
            None => Marking::correct(
                "Your automaton accepts exactly the intended trees, finite and infinite.",
            ),
        })
    }

    fn explain(&self, Difference { acceptor, trees, is_infinite }: &Difference) -> Marking {
        let whole = trees.len() - 1;
        let tree = sketch::grow(whole, MOST_NODES_SHOWN, |&index| {
            let label = trees[index].label.map_or(sketch::ELIDED, |label| &self.labels[label].0);
            (label.to_owned(), trees[index].children.clone())
        });
        let (term, size) = (sketch::term(&tree), trees[whole].size);
        let subject = match is_infinite {
            true => format!("an infinite tree that begins `{term}`"),
            false if size > tree.len() as u64 => {
                format!("a tree of {size} nodes that begins `{term}`")
            }
            false => format!("the tree `{term}`"),
        };
        let reason = match acceptor {
            0 => format!("Your automaton accepts {subject}, but the intended one rejects it."),
            _ => format!("Your automaton rejects {subject}, but the intended one accepts it."),
        };
        Marking { tree, ..Marking::wrong(reason) }
    }
}
