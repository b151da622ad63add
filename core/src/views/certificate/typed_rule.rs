//! Which types each term of a rule has, under one binding. The checker has shown that a derivation
//! exists; this keeps enough to say which.

use rustc_hash::FxHashMap;

use crate::hors::checker::Rules;
use crate::hors::evidence::subtyping::Subtyping;
use crate::hors::evidence::{Atom, IntersectionId, TypeId, Types};
use crate::hors::scheme::{Head, NodeId, NonTerminalId};

pub struct TypedRules<'a> {
    rules: Rules<'a>,
    pub types: Types,
    subtyping: Subtyping,
    /// For a term headed by a name, the name's types that its arguments fit.
    fitting: FxHashMap<NodeId, Vec<TypeId>>,
    /// For a term of ground sort, its atoms.
    atoms: FxHashMap<NodeId, Vec<Atom>>,
}

impl<'a> TypedRules<'a> {
    /// `assumed` holds the bindings that the one to derive may use.
    pub fn new(
        rules: Rules<'a>,
        types: Types,
        (f, arrow): (NonTerminalId, TypeId),
        assumed: &[(NonTerminalId, TypeId)],
    ) -> Self {
        let mut by_name: FxHashMap<NonTerminalId, Vec<TypeId>> = FxHashMap::default();
        assumed.iter().for_each(|&(name, arrow)| by_name.entry(name).or_default().push(arrow));
        let (fitting, atoms) = (FxHashMap::default(), FxHashMap::default());
        let (mut typed, scheme) = (
            TypedRules { rules, types, subtyping: Subtyping::default(), fitting, atoms },
            rules.scheme,
        );
        for node in scheme.rules_of(f).flat_map(|rule| rule.nodes.ids::<NodeId>()) {
            let mut candidates = match scheme.nodes[node].head {
                Head::Param(position) => {
                    typed.types.conjuncts(typed.types.args(arrow)[position as usize]).to_vec()
                }
                Head::NonTerminal(name) => by_name.get(&name).cloned().unwrap_or_default(),
                _ => Vec::new(),
            };
            candidates.retain(|&candidate| typed.fits(node, candidate));
            typed.fitting.insert(node, candidates);
            if scheme.is_ground(node) {
                let count = scheme.most_constants.max(rules.automaton.states.len() as u32);
                let atoms = (0..count).filter(|&atom| typed.derives(node, &[], atom)).collect();
                typed.atoms.insert(node, atoms);
            }
        }
        typed
    }

    pub fn has_atom(&self, node: NodeId, atom: Atom) -> bool {
        self.atoms.get(&node).is_some_and(|atoms| atoms.binary_search(&atom).is_ok())
    }

    /// Whether a child of a terminal, written or still to come, has a state.
    pub fn child_has(
        &self,
        node: NodeId,
        rest: &[IntersectionId],
        child: usize,
        state: Atom,
    ) -> bool {
        let written = self.rules.scheme.args(node);
        match written.get(child) {
            Some(&arg) => self.has_atom(arg, state),
            None => rest.get(child - written.len()).is_some_and(|&given| {
                self.types
                    .conjuncts(given)
                    .iter()
                    .any(|&ground| self.types.result(ground).contains(&state))
            }),
        }
    }

    /// A type of the term's head that gives it the type `rest → atom`.
    pub fn head_type(
        &mut self,
        node: NodeId,
        rest: &[IntersectionId],
        atom: Atom,
    ) -> Option<TypeId> {
        let (types, applied) = (&self.types, self.rules.scheme.args(node).len());
        self.fitting[&node].iter().copied().find(|&candidate| {
            types.result(candidate).contains(&atom)
                && self.subtyping.asks_no_more(types, &types.args(candidate)[applied..], rest)
        })
    }

    fn derives(&mut self, node: NodeId, rest: &[IntersectionId], atom: Atom) -> bool {
        let parts = self.rules.scheme.args(node);
        match self.rules.scheme.nodes[node].head {
            Head::Param(_) | Head::NonTerminal(_) => self.head_type(node, rest, atom).is_some(),
            Head::Terminal(terminal) => self
                .rules
                .terminal(terminal, atom, |child, state| self.child_has(node, rest, child, state)),
            Head::Constant(constant) => self.rules.constant(constant, atom),
            Head::Case => self.rules.case(
                parts.len() - 1,
                |b| self.has_atom(parts[0], b),
                |i| self.has_atom(parts[1 + i], atom),
            ),
        }
    }

    fn fits(&mut self, node: NodeId, candidate: TypeId) -> bool {
        let (operands, asked) = (self.rules.scheme.args(node), self.types.args(candidate).to_vec());
        asked.len() >= operands.len()
            && operands.iter().zip(asked).all(|(&operand, asked)| self.meets(operand, asked))
    }

    fn meets(&mut self, node: NodeId, asked: IntersectionId) -> bool {
        self.types.conjuncts(asked).to_vec().into_iter().all(|conjunct| {
            let (rest, atoms) =
                (self.types.args(conjunct).to_vec(), self.types.result(conjunct).to_vec());
            atoms.into_iter().all(|atom| {
                if rest.is_empty() {
                    self.has_atom(node, atom)
                } else {
                    self.derives(node, &rest, atom)
                }
            })
        })
    }
}
