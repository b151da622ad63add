//! A checked answer in the notation of HorSat2, for the tools that read its output.

use std::fmt::Write;

use crate::budget::{Budget, Host};
use crate::certify::{Confirmed, confirmed};
use crate::check::{Options, conclude, propose};
use crate::explain::{self, Subject};
use crate::hors::Problem;
use crate::hors::automaton::{Automaton, Formula, State};
use crate::hors::checker::Refusal;
use crate::hors::evidence::Evidence;
use crate::hors::scheme::Scheme;
use crate::report::{Engine, Explanation, Report, Verdict};
use crate::source::Source;

/// A caller reads the whole counterexample, so it is worth far more than one that a person skims.
const COUNTEREXAMPLE_NODES: usize = 500_000;
/// A transition can be met in exponentially many ways.
const MOST_WAYS: usize = 1_000;

/// What is to be printed after the verdict.
#[derive(Debug, Clone, Copy)]
pub struct Wanted {
    /// For a property that is violated.
    pub counterexample: bool,
    /// For a property that holds.
    pub types: bool,
}

/// The parts of the output.
#[derive(Debug)]
pub struct Answer {
    /// The verdict, with its diagnostics.
    pub report: Report,
    /// The numbers of rules, of symbols in their bodies, and of states.
    pub sizes: [usize; 3],
    /// One line. It ends in ` ...` if it is only the beginning.
    pub counterexample: Option<String>,
    /// Several lines.
    pub types: Option<String>,
}

/// Decides a scheme, and checks the evidence.
pub fn answer(source: &Source, wanted: Wanted, host: &mut dyn Host) -> Answer {
    let bare = |report, sizes| Answer { report, sizes, counterexample: None, types: None };
    let problem = match Problem::read(source) {
        Ok(problem) => problem,
        Err(diagnostics) => return bare(Report::faulty(diagnostics), [0; 3]),
    };
    let Problem { scheme, automaton, .. } = &problem;
    let sizes = [scheme.rules.len(), scheme.nodes.len(), automaton.states.len()];

    let budget = &mut Budget::new(host);
    if wanted.counterexample {
        budget.counterexample_nodes = COUNTEREXAMPLE_NODES;
    }
    // Only saturation proves by types.
    let engine = if wanted.types { Engine::Saturation } else { Engine::Auto };
    let options = Options { engine, certificate: wanted.types, ..Options::default() };
    let first = propose(Subject::of(source, &problem), automaton, &options, budget);
    let report = conclude(source, &problem, first, &options, budget);
    match (report.verdict, &report.certificate) {
        (Verdict::Violated, _) if wanted.counterexample => {
            let counterexample = Some(counterexample(&problem, report.explanation.as_ref()));
            Answer { counterexample, ..bare(report, sizes) }
        }
        (Verdict::Holds, Some(certificate)) => match types(source, &problem, certificate, budget) {
            Ok(types) => Answer { types: Some(types), ..bare(report, sizes) },
            Err(refusal) => bare(Report::refused(refusal), sizes),
        },
        _ => bare(report, sizes),
    }
}

/// The form follows the way that the automaton is written, even if its formulas never choose.
fn counterexample(problem: &Problem, shown: Option<&Explanation>) -> String {
    let (text, complete) = match shown {
        Some(Explanation::Path { steps, complete }) if !problem.automaton.is_alternating => {
            let pairs = steps.iter().map(|step| format!("({},{})", step.terminal, step.child));
            (pairs.collect(), *complete)
        }
        Some(Explanation::Path { steps, complete }) if !steps.is_empty() => {
            let nodes = steps.iter().zip(1..).map(|(step, next)| {
                let is_next = |child| child == step.child && (next as usize) < steps.len();
                let children = 1..=arity(&problem.scheme, &step.terminal);
                (&*step.terminal, children.map(|child| is_next(child).then_some(next)).collect())
            });
            (term(&nodes.collect::<Vec<_>>()), *complete)
        }
        Some(Explanation::Tree { nodes, complete }) => {
            let nodes = nodes.iter().map(|node| (&*node.terminal, node.children.clone()));
            (term(&nodes.collect::<Vec<_>>()), *complete)
        }
        _ => (String::new(), false),
    };
    if complete { text } else { text + " ..." }
}

fn arity(scheme: &Scheme, name: &str) -> u32 {
    scheme.terminals.values().find(|terminal| terminal.name == name).map_or(0, |found| found.arity)
}

/// `(a _ (b c))`, from each node's terminal and the numbers of its children.
fn term(nodes: &[(&str, Vec<Option<u32>>)]) -> String {
    enum Piece {
        Subtree(Option<u32>),
        Text(char),
    }
    let (mut text, mut pending) = (String::new(), vec![Piece::Subtree(Some(0))]);
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Text(character) => text.push(character),
            Piece::Subtree(None) => text.push('_'),
            Piece::Subtree(Some(node)) => {
                let (terminal, children) = &nodes[node as usize];
                if !children.is_empty() {
                    text.push('(');
                    pending.push(Piece::Text(')'));
                }
                text += terminal;
                let spaced = |&child| [Piece::Subtree(child), Piece::Text(' ')];
                pending.extend(children.iter().rev().flat_map(spaced));
            }
        }
    }
    text
}

/// Acceptance types under HorSat2's headings, each name followed by its types.
fn types(
    source: &Source,
    problem: &Problem,
    certificate: &str,
    budget: &mut Budget,
) -> Result<String, Refusal> {
    let Confirmed { scheme, automaton, evidence } =
        confirmed(problem, &Source::new(certificate), budget)?;
    let mut text = format!("Constant types:\n=============\n{}", of_terminals(scheme, &automaton));
    text += "types for nt:\n===========\n";
    let subject = Subject { source, scheme, automaton: &automaton };
    if let Evidence::Types(_, environment) = &evidence
        && let Explanation::Types { typings, abbreviations, .. } =
            explain::types_up_to(subject, environment, usize::MAX)
    {
        for group in typings.chunk_by(|a, b| a.subject == b.subject) {
            let _ = writeln!(text, "{}:", group[0].subject);
            group.iter().for_each(|typing| text += &format!("{}\n", typing.r#type));
        }
        for named in abbreviations {
            let _ = writeln!(text, "where {} = {}", named.subject, named.r#type);
        }
    }
    Ok(text.replace(" → ", "->").replace(" ∧ ", "^").replace(" ∨ ", "\\/").replace('⊤', "top"))
}

fn of_terminals(scheme: &Scheme, automaton: &Automaton) -> String {
    let mut text = String::new();
    for (id, terminal) in scheme.terminals.iter() {
        let _ = writeln!(text, "{}:", terminal.name);
        for (state, formula) in &automaton.transitions[id] {
            let ways = ways(formula);
            for way in ways.iter().take(MOST_WAYS) {
                for child in 0..terminal.arity {
                    let asked = way.iter().filter(|&&(index, _)| index == child);
                    let names: Vec<&str> = asked.map(|&(_, q)| &*automaton.states[q]).collect();
                    text += &if names.is_empty() { "⊤".to_owned() } else { names.join(" ∧ ") };
                    text += " → ";
                }
                let _ = writeln!(text, "{}", automaton.states[*state]);
            }
            text += if ways.len() > MOST_WAYS { "...\n" } else { "" };
        }
    }
    text
}

/// The disjunctive normal form, cut just past [`MOST_WAYS`].
fn ways(formula: &Formula) -> Vec<Vec<(u32, State)>> {
    match formula {
        Formula::Child(child, state) => vec![vec![(*child, *state)]],
        Formula::Any(parts) => parts.iter().flat_map(ways).take(MOST_WAYS + 1).collect(),
        Formula::All(parts) => parts.iter().map(ways).fold(vec![Vec::new()], |before, next| {
            let pairs = before.iter().flat_map(|a| next.iter().map(move |b| [&a[..], b].concat()));
            pairs.take(MOST_WAYS + 1).collect()
        }),
    }
}
