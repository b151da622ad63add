//! The top of the tree that a scheme generates.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use crate::budget::{Budget, Host, Stop};
use crate::hors::automaton::{Automaton, State};
use crate::hors::reduce::{Event, Machine, Thread};
use crate::hors::scheme::Scheme;
use crate::hors::{self, lower::Lowered};
use crate::report::{Report, SCHEMA};
use crate::source::{Diagnostic, Location, Source};

/// How long to reduce for one node before calling it unfinished.
const STEPS_PER_NODE: usize = 100_000;
/// After so many steps in all, no further node is begun.
const STEPS_IN_ALL: u64 = 5_000_000;

/// Which part of the tree to unfold.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct UnfoldOptions {
    /// The children to take from the root, counting from 0, to reach the first node shown.
    pub path: Vec<u32>,
    /// How many levels to show.
    pub depth: u32,
    /// How many nodes to unfold at most, level by level.
    pub nodes: u32,
}

impl Default for UnfoldOptions {
    fn default() -> Self {
        UnfoldOptions { path: Vec::new(), depth: 12, nodes: 40 }
    }
}

/// The top of a tree.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Unfolding {
    /// The version of this format.
    pub schema: u32,
    /// The first is the top, and each comes before its children. Empty if the input is faulty.
    pub nodes: Vec<UnfoldedNode>,
    /// Why the host ended the work early, if it did.
    pub stopped: Option<String>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// One place in the tree.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct UnfoldedNode {
    /// What reduction found here.
    pub growth: Growth,
    /// The terminal, or the non-terminal that chooses; otherwise empty.
    pub label: String,
    /// Indices of the children, or of what each rule of a choice gives.
    pub children: Vec<u32>,
    /// The states in which the automaton may read this place.
    pub states: Vec<String>,
    /// Those of them that have no transition on the terminal.
    pub stuck: Vec<String>,
    /// The occurrence of the terminal, or the non-terminal's first rule.
    pub location: Option<Location>,
}

/// What reduction finds at a place in the tree.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Growth {
    /// A node of the tree.
    Terminal,
    /// A choice between rules.
    Choice,
    /// Reduction comes back to the same term, so nothing ever grows here.
    Diverges,
    /// Reduction was given up without a terminal. It may or may not diverge.
    Unfinished,
    /// Not unfolded, for size.
    Cut,
}

/// Unfolds the tree of the scheme in `source`. The automaton is optional.
pub fn unfold(source: &Source, options: &UnfoldOptions, host: &mut dyn Host) -> Unfolding {
    let mut unfolding =
        Unfolding { schema: SCHEMA, nodes: Vec::new(), stopped: None, diagnostics: Vec::new() };
    match hors::read(source) {
        Err(diagnostics) => unfolding.diagnostics = diagnostics,
        Ok(Lowered { scheme, automaton, warnings, .. }) => {
            let (automaton, machine) = (automaton.as_ref(), Machine::new(&scheme));
            let mut unfolder =
                Unfolder { source, scheme: &scheme, automaton, machine, nodes: Vec::new() };
            let stop = unfolder.run(options, &mut Budget::new(host)).err();
            unfolding.stopped = stop.map(|stop| Report::stopped(stop).summary);
            unfolding.nodes = unfolder.nodes;
            unfolding.diagnostics = source.locate_all(warnings);
        }
    }
    unfolding
}

struct Place {
    thread: Thread,
    states: Vec<State>,
}

struct Unfolder<'a> {
    source: &'a Source,
    scheme: &'a Scheme,
    automaton: Option<&'a Automaton>,
    machine: Machine<'a>,
    nodes: Vec<UnfoldedNode>,
}

impl Unfolder<'_> {
    fn run(&mut self, options: &UnfoldOptions, budget: &mut Budget) -> Result<(), Stop> {
        budget.enter("unfolding");
        let states = self.automaton.map(|_| Automaton::INITIAL).into_iter().collect();
        let mut top = Place { thread: self.machine.start(), states };
        for &child in &options.path {
            let Some(next) = self.grow(top, budget)?.1.into_iter().nth(child as usize) else {
                return Ok(());
            };
            top = next;
        }
        self.nodes.push(self.node(Growth::Cut, &top.states));
        let (mut pending, until) = (VecDeque::from([(top, 0)]), budget.steps() + STEPS_IN_ALL);
        for index in 0..options.nodes as usize {
            let Some((place, depth)) = pending.pop_front() else { break };
            if depth >= options.depth || budget.steps() > until {
                break;
            }
            let (mut node, children) = self.grow(place, budget)?;
            for child in children {
                node.children.push(self.nodes.len() as u32);
                self.nodes.push(self.node(Growth::Cut, &child.states));
                pending.push_back((child, depth + 1));
            }
            self.nodes[index] = node;
        }
        Ok(())
    }

    /// Loops are found by Brent's method: compare with a copy that is renewed at each power of two.
    fn grow(
        &mut self,
        Place { mut thread, states }: Place,
        budget: &mut Budget,
    ) -> Result<(UnfoldedNode, Vec<Place>), Stop> {
        let mut earlier = thread.clone();
        for step in 1..=STEPS_PER_NODE {
            let (event, work) = self.machine.step(&mut thread);
            budget.spend(work)?;
            match event {
                Event::Reduced if thread.repeats(&earlier) => {
                    return Ok((self.node(Growth::Diverges, &states), Vec::new()));
                }
                Event::Reduced if step.is_power_of_two() => earlier = thread.clone(),
                Event::Reduced => {}
                Event::Choice(f) => {
                    let f = &self.scheme.nonterminals[f];
                    let alternatives = (0..f.rules.len).map(|rule| {
                        let mut thread = thread.clone();
                        self.machine.choose(&mut thread, rule);
                        Place { thread, states: states.clone() }
                    });
                    let (label, location) = (f.name.clone(), Some(self.source.locate(f.span)));
                    return Ok((
                        UnfoldedNode { label, location, ..self.node(Growth::Choice, &states) },
                        alternatives.collect(),
                    ));
                }
                Event::Terminal { terminal, node, children } => {
                    let mut places: Vec<Place> = children
                        .into_iter()
                        .map(|thread| Place { thread, states: Vec::new() })
                        .collect();
                    let mut stuck = Vec::new();
                    for (automaton, &state) in self.automaton.into_iter().cycle().zip(&states) {
                        let formula = automaton.delta(state, terminal);
                        stuck.extend(formula.is_false().then_some(state));
                        formula.children(&mut |child, next| {
                            let states = &mut places[child as usize].states;
                            if let Err(index) = states.binary_search(&next) {
                                states.insert(index, next);
                            }
                        });
                    }
                    let label = self.scheme.terminals[terminal].name.clone();
                    let location = Some(self.source.locate(self.scheme.nodes[node].head_span));
                    let stuck = self.names(&stuck);
                    return Ok((
                        UnfoldedNode {
                            label,
                            location,
                            stuck,
                            ..self.node(Growth::Terminal, &states)
                        },
                        places,
                    ));
                }
            }
        }
        Ok((self.node(Growth::Unfinished, &states), Vec::new()))
    }

    fn node(&self, growth: Growth, states: &[State]) -> UnfoldedNode {
        let (label, states) = (String::new(), self.names(states));
        UnfoldedNode {
            growth,
            label,
            children: Vec::new(),
            states,
            stuck: Vec::new(),
            location: None,
        }
    }

    fn names(&self, states: &[State]) -> Vec<String> {
        states.iter().filter_map(|&state| Some(self.automaton?.states[state].clone())).collect()
    }
}
