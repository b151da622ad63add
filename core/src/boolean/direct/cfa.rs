//! 0-CFA (Section 4.2): which functions can reach each term and each variable.

use rustc_hash::FxHashSet;

use crate::boolean::syntax::{Kind, Program, Statement, TermId, VarId};
use crate::boolean::types::Flows;
use crate::budget::{Budget, Stop};
use crate::ids::{Id, Table, id};

id!(
    /// A term, or after all of them a variable.
    Node
);

struct Graph {
    values: Table<Node, Vec<TermId>>,
    successors: Table<Node, Vec<Node>>,
    known: FxHashSet<(Node, TermId)>,
    pending: Vec<(Node, TermId)>,
}

impl Graph {
    fn add(&mut self, node: Node, value: TermId) {
        if self.known.insert((node, value)) {
            self.values[node].push(value);
            self.pending.push((node, value));
        }
    }

    /// Returns the work that it took.
    fn connect(&mut self, from: Node, to: Node) -> usize {
        self.successors[from].push(to);
        let count = self.values[from].len();
        (0..count).for_each(|index| self.add(to, self.values[from][index]));
        count
    }
}

/// The least acceptable result.
pub fn analyse(program: &Program, budget: &mut Budget) -> Result<Flows, Stop> {
    budget.enter("following the flow of functions");
    let (terms, nodes) = (program.terms.len(), program.terms.len() + program.variables.len());
    let (at, of) = (|term: TermId| Node(term.0), |x: VarId| Node::from_index(terms + x.index()));
    let mut graph = Graph {
        values: Table::filled(nodes, Vec::new()),
        successors: Table::filled(nodes, Vec::new()),
        known: FxHashSet::default(),
        pending: Vec::new(),
    };
    // The application or the projection that takes each term's values apart.
    let mut consumers: Table<Node, Option<TermId>> = Table::filled(nodes, None);
    for (label, term) in program.terms.iter() {
        let mut edges = Vec::new();
        match &term.kind {
            Kind::Lambda(..) => graph.add(at(label), label),
            Kind::Tuple(_) if program.sorts.order(term.sort) > 0 => graph.add(at(label), label),
            Kind::Function(function) => graph.add(at(label), program.functions[*function].lambda),
            Kind::Variable(variable) => edges.push((of(*variable), at(label))),
            Kind::Apply(whole, _) | Kind::Project(_, whole) => consumers[at(*whole)] = Some(label),
            Kind::Choice(all) => edges.extend(all.iter().map(|&one| (at(one), at(label)))),
            Kind::If([_, both @ ..]) => edges.extend(both.map(|one| (at(one), at(label)))),
            Kind::Block(statements, result) => {
                for statement in statements {
                    if let Statement::Let(variable, value) = *statement {
                        edges.push((at(value), of(variable)));
                    }
                }
                edges.push((at(*result), at(label)));
            }
            _ => {}
        }
        edges.into_iter().for_each(|(from, to)| graph.successors[from].push(to));
    }
    while let Some((node, value)) = graph.pending.pop() {
        let mut work = graph.successors[node].len();
        (0..work).for_each(|index| graph.add(graph.successors[node][index], value));
        if let Some(consumer) = consumers[node] {
            work += match (&program.terms[consumer].kind, &program.terms[value].kind) {
                (Kind::Apply(_, argument), Kind::Lambda(parameter, body)) => {
                    graph.connect(at(*argument), of(*parameter))
                        + graph.connect(at(*body), at(consumer))
                }
                (Kind::Project(index, _), Kind::Tuple(parts)) => {
                    graph.connect(at(parts[*index as usize]), at(consumer))
                }
                _ => unreachable!("values flow only to places of their sort"),
            };
        }
        budget.spend(1 + work)?;
    }
    let mut sets = graph.values.values_mut().map(|values| {
        values.sort_unstable();
        std::mem::take(values)
    });
    Ok(Flows { terms: sets.by_ref().take(terms).collect(), variables: sets.collect() })
}
