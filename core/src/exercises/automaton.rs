//! "Write the automaton": the answer must accept the same trees as the solution.

use super::difference::{self, Difference, Recogniser};
use super::format::{Sheet, Written};
use super::{Marking, sketch, text};
use crate::budget::{Budget, Host, Stop};
use crate::hors::Problem;
use crate::hors::automaton::{Automaton, Formula};
use crate::source::{Diagnostic, Fault, Language, Source, plural, quoted};

const NO_TREE: &str = "%BEGING S -> S. %ENDG";
const MOST_NODES_SHOWN: usize = 60;

type Labels = [(String, u32)];

pub struct Task {
    labels: Vec<(String, u32)>,
    intended: Recogniser,
}

/// Reads an automaton by the parser of schemes. What it lacks for that goes on a line before it.
fn read(written: &str, labels: &Labels) -> Result<(Source, Problem), Vec<Diagnostic>> {
    let code = text::without_comments(written, text::SCHEME_COMMENT);
    let mut first = if code.contains("%BEGING") { String::new() } else { NO_TREE.to_owned() };
    if !code.contains("%BEGINR") {
        let ranks = labels.iter().map(|(name, arity)| format!("{name} -> {arity}. "));
        first += &format!(" %BEGINR {}%ENDR", ranks.collect::<String>());
    }
    let source = Source::new(&format!("{first}\n{written}")).in_language(Language::Scheme);
    let problem = Problem::read(&source).map_err(|errors| text::moved(errors, 2, 1))?;
    Ok((source, problem))
}

/// Refuses a transition on what is no label of the exercise.
fn recogniser(
    source: &Source,
    problem: &Problem,
    labels: &Labels,
) -> Result<Recogniser, Vec<Diagnostic>> {
    let Problem { scheme, automaton, .. } = problem;
    for &(_, terminal, span) in &automaton.written {
        let (name, arity) = (&scheme.terminals[terminal].name, scheme.terminals[terminal].arity);
        let message = match labels.iter().find(|(label, _)| label == name) {
            Some(&(_, rank)) if rank == arity => continue,
            Some(&(_, rank)) => format!("{} has {}", quoted(name), plural(rank as usize, "child")),
            None => format!("the trees have no label {}", quoted(name)),
        };
        let names: Vec<String> = labels.iter().map(|(label, _)| quoted(label)).collect();
        let fault = Fault::error(span, message, format!("the labels are {}", names.join(", ")));
        return Err(text::moved(vec![fault.locate(source)], 2, 1));
    }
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
    Ok(Recogniser { states: automaton.states.len(), transitions: labels.iter().map(row).collect() })
}

impl Task {
    pub fn new(written: &Written, sheet: &mut Sheet) -> Result<Task, Vec<Diagnostic>> {
        let (solution, given) = (written.section("solution"), written.section("given"));
        let in_solution = |errors| text::moved(errors, 1, solution.line);
        let (source, problem) = read(&solution.text, &[]).map_err(in_solution)?;
        let terminals = problem.scheme.terminals.values();
        let labels: Vec<(String, u32)> = terminals
            .filter(|terminal| !terminal.name.contains('#'))
            .map(|terminal| (terminal.name.clone(), terminal.arity))
            .collect();
        let intended = recogniser(&source, &problem, &labels).map_err(in_solution)?;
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
        let answered = read(answer, &self.labels)
            .and_then(|(source, problem)| recogniser(&source, &problem, &self.labels));
        let answered = match answered {
            Ok(answered) => answered,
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
