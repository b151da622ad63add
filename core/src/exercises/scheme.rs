//! "Write the scheme": the answer must make the same tree as the solution.
//!
//! No algorithm is known for that, so the trees are unfolded side by side. If the pairs of terms come
//! to repeat, they are a bisimulation, and the trees are equal. Otherwise only their tops are known
//! to be, and the marking says so. An automaton, if one is given, checks the whole tree.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::format::{Sheet, Written};
use super::{Marking, SketchNode, sketch, text};
use crate::budget::{Budget, Host, Stop};
use crate::check::{Options, check};
use crate::hors::reduce::{Event, Focus, Machine, Thread};
use crate::hors::scheme::{Scheme, Terminal};
use crate::hors::{self, Problem};
use crate::report::{Report, Verdict};
use crate::source::{Diagnostic, Language, Source, plural, quoted};
use crate::unfold::{Growth, UnfoldOptions, unfold};

const MOST_PAIRS: usize = 4_000;
/// After so many steps without a label, the model checker is asked whether one ever comes.
const PATIENCE: u64 = 200_000;
const MOST_NODES_SHOWN: usize = 28;
const LONGEST_PATH_SHOWN: usize = 16;

pub struct Task {
    solution: Text,
    automaton: String,
}

/// A scheme, without any automaton that its file has.
struct Text {
    rules: String,
    scheme: Scheme,
}

/// From the root down: each label, and which of its children is taken.
type Path<'a> = [(&'a Terminal, usize)];

enum Found<'a> {
    Node(&'a Terminal, Vec<Thread>),
    /// Why there is none, as the rest of a sentence.
    Nothing(String),
    Undecided(String),
}

impl Text {
    fn read(written: &str) -> Result<Text, Vec<Diagnostic>> {
        let end = hors::automaton_start(written).filter(|&start| start > 0);
        let rules = written[..end.unwrap_or(written.len())].to_owned();
        Ok(Text { scheme: hors::read(&Source::new(&rules))?.scheme, rules })
    }

    fn with(&self, automaton: &str) -> Source {
        Source::new(&format!("{}\n{automaton}", self.rules)).in_language(Language::Scheme)
    }

    /// Holds if nothing ever grows at the end of the path, since only divergence is accepted there.
    fn diverges(&self, path: &Path, host: &mut dyn Host) -> Report {
        let steps = path.iter().enumerate().map(|(depth, (Terminal { name, .. }, child))| {
            format!("p{depth} {name} -> ({},p{}).\n", child + 1, depth + 1)
        });
        let (steps, last) = (steps.collect::<String>(), path.len());
        let automaton = format!("%BEGINATA\n{steps}p{last} any -> false.\n%ENDATA");
        check(&self.with(&automaton), &Options::default(), host)
    }

    fn node<'a, 'b>(
        &'a self,
        machine: &mut Machine,
        mut thread: Thread,
        path: impl Fn() -> Vec<(&'b Terminal, usize)>,
        host: &mut dyn Host,
    ) -> Result<Found<'a>, Stop> {
        let mut patience = PATIENCE;
        loop {
            let budget = &mut Budget::new(host);
            budget.enter("comparing the trees");
            while budget.steps() < patience {
                let (event, work) = machine.step(&mut thread);
                budget.spend(work)?;
                match event {
                    Event::Reduced => {}
                    Event::Terminal { terminal, children, .. } => {
                        return Ok(Found::Node(&self.scheme.terminals[terminal], children));
                    }
                    Event::Choice(f) => {
                        let name = quoted(&self.scheme.nonterminals[f].name);
                        return Ok(Found::Nothing(format!("chooses between the rules of {name}")));
                    }
                }
            }
            let Report { verdict, summary, .. } = self.diverges(&path(), host);
            match verdict {
                Verdict::Holds => return Ok(Found::Nothing("diverges".to_owned())),
                Verdict::Violated => patience = u64::MAX,
                Verdict::Unknown | Verdict::Error => return Ok(Found::Undecided(summary)),
            }
        }
    }
}

impl Task {
    pub fn new(
        written: &Written,
        sheet: &mut Sheet,
        host: &mut dyn Host,
    ) -> Result<Task, Vec<Diagnostic>> {
        let (section, given) = (written.section("solution"), written.section("given"));
        let solution = Text::read(&section.text).map_err(|it| text::moved(it, 1, section.line))?;
        if !given.text.is_empty() {
            let from = text::line_count(&solution.rules) + 1;
            Problem::read(&solution.with(&given.text))
                .map_err(|errors| text::moved(errors, from, given.line))?;
        }
        let options = UnfoldOptions { depth: 7, ..UnfoldOptions::default() };
        let top = unfold(&solution.with(""), &options, host).nodes;
        if !top.is_empty() {
            sheet.tree = sketch::grow(0, MOST_NODES_SHOWN, |&index| match &top[index as usize] {
                node if node.growth == Growth::Terminal => {
                    (node.label.clone(), node.children.clone())
                }
                _ => (sketch::ELIDED.to_owned(), Vec::new()),
            });
        }
        sheet.frame = Some((String::new(), format!("\n\n{}\n", given.text)));
        Ok(Task { solution, automaton: given.text })
    }

    pub fn mark(&self, answer: &str, host: &mut dyn Host) -> Result<Marking, Stop> {
        let answer = match Text::read(answer) {
            Ok(answer) => answer,
            Err(errors) => return Ok(Marking::faulty(errors)),
        };
        let agreement = match self.compare(&answer, host)? {
            Ok(agreement) => agreement,
            Err(marking) => return Ok(marking),
        };
        if self.automaton.is_empty() {
            return Ok(Marking::correct(agreement));
        }
        let report = check(&answer.with(&self.automaton), &Options::default(), host);
        Ok(match report.verdict {
            Verdict::Holds => {
                Marking::correct(format!("{agreement} The given automaton accepts the whole tree."))
            }
            Verdict::Violated => Marking::wrong(format!(
                "Your tree begins as it should, but does not go on so. {}",
                report.summary
            )),
            Verdict::Error => Marking::wrong(format!(
                "Your scheme does not fit the given automaton. {}",
                report.summary
            )),
            Verdict::Unknown => Marking::unknown(report.summary),
        })
    }

    /// A sentence on how far the trees are known to be equal, or the marking if they are not.
    fn compare(&self, answer: &Text, host: &mut dyn Host) -> Result<Result<String, Marking>, Stop> {
        let mut machines = [Machine::new(&answer.scheme), Machine::new(&self.solution.scheme)];
        let roots = machines.each_mut().map(Machine::start);
        // For each node that has been compared, its label and the way to it.
        let mut compared: Vec<(&Terminal, Option<(usize, usize)>)> = Vec::new();
        let (mut pending, mut seen) = (VecDeque::from([(roots, None)]), FxHashSet::default());
        while let Some(([yours, intended], way)) = pending.pop_front() {
            let path = || {
                let ways =
                    std::iter::successors(way, |&(parent, _): &(usize, usize)| compared[parent].1);
                let mut path: Vec<_> =
                    ways.map(|(parent, child)| (compared[parent].0, child)).collect();
                path.reverse();
                path
            };
            if compared.len() == MOST_PAIRS {
                let levels = plural(path().len(), "level");
                return Ok(Ok(format!(
                    "Your tree is the intended one in its first {levels}. It was compared no further, as no way is known to decide whether two schemes make the same tree."
                )));
            }
            let (label, right) = match self.solution.node(&mut machines[1], intended, path, host)? {
                Found::Node(label, children) => (label, children),
                Found::Undecided(reason) => return Ok(Err(Marking::unknown(reason))),
                Found::Nothing(cause) => {
                    let place = place(&path());
                    let reason = format!("The exercise is faulty: {place}, its solution {cause}.");
                    return Ok(Err(Marking::error(reason)));
                }
            };
            let left = match answer.node(&mut machines[0], yours, path, host)? {
                Found::Node(found, children)
                    if found.name == label.name && found.arity == label.arity =>
                {
                    children
                }
                Found::Undecided(reason) => return Ok(Err(Marking::unknown(reason))),
                Found::Nothing(cause) => return Ok(Err(differing(&path(), "?", &cause, label))),
                Found::Node(Terminal { name, arity }, _) => {
                    let mut instead = format!("makes {}", quoted(name));
                    if *name == label.name {
                        let children = plural(*arity as usize, "child");
                        instead = format!("gives it {children} and not {}", label.arity);
                    }
                    return Ok(Err(differing(&path(), name, &instead, label)));
                }
            };
            for (child, (left, right)) in left.into_iter().zip(right).enumerate() {
                let is_new = match (left.focus, right.focus) {
                    (Focus::Term(left), Focus::Term(right)) => seen.insert((left, right)),
                    _ => true,
                };
                if is_new {
                    pending.push_back(([left, right], Some((compared.len(), child))));
                }
            }
            compared.push((label, way));
        }
        Ok(Ok("Your scheme makes exactly the intended tree, at every depth.".to_owned()))
    }
}

fn place(path: &Path) -> String {
    let Some(&(parent, child)) = path.last() else { return "at the root".to_owned() };
    if path.len() > LONGEST_PATH_SHOWN {
        let (depth, parent) = (path.len(), quoted(&parent.name));
        return format!("at depth {depth}, in child {} of a node {parent}", child + 1);
    }
    format!("at the `□` of `{}`", sketch::term(&spine(path, "□")))
}

/// The path as a tree that ends in this label.
fn spine(path: &Path, last: &str) -> Vec<SketchNode> {
    let mut nodes = sketch::grow(Some(0), usize::MAX, |&depth: &Option<usize>| match depth {
        None => (sketch::ELIDED.to_owned(), Vec::new()),
        Some(depth) if depth == path.len() => (last.to_owned(), Vec::new()),
        Some(depth) => {
            let (Terminal { name, arity }, taken) = path[depth];
            let children = (0..*arity as usize).map(|child| (child == taken).then_some(depth + 1));
            (name.clone(), children.collect())
        }
    });
    let end = path.iter().fold(0, |node: usize, &(_, child)| nodes[node].children[child] as usize);
    nodes[end].marked = true;
    nodes
}

fn differing(path: &Path, shown: &str, instead: &str, intended: &Terminal) -> Marking {
    let (name, place) = (quoted(&intended.name), place(path));
    let reason = format!("The intended tree has {name} {place}. Your scheme {instead} there.");
    let tree = if path.len() > LONGEST_PATH_SHOWN { Vec::new() } else { spine(path, shown) };
    Marking { tree, ..Marking::wrong(reason) }
}
