//! From the derivation that rejects the start symbol, to its types or to a piece of the tree.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Saturation;
use super::knowledge::{BindingId, Judgement, Uses};
use super::program::{Function, Kind, Slot};
use super::values::{Type, Value};
use crate::budget::{Budget, Stop};
use crate::engines::witness::{self, Found, Refutation, Unfolded};
use crate::hors::automaton::State;
use crate::hors::evidence::{Atom, Environment, IntersectionId, TypeId, Types};
use crate::hors::scheme::NonTerminalId;
use crate::hors::sort::SortId;
use crate::ids::{Run, Table};

impl Saturation<'_> {
    /// The bindings that `root` rests on, in the order in which they were learnt.
    pub(super) fn rejection_types(
        &self,
        root: BindingId,
        budget: &mut Budget,
    ) -> Result<Environment, Stop> {
        let mut used = Table::filled(self.knowledge.bindings.len(), false);
        used[root] = true;
        for binding in self.knowledge.bindings.ids().rev() {
            if used[binding] {
                for judgement in self.knowledge.derivation(binding) {
                    if let Uses::Binding(earlier) = judgement.uses {
                        used[earlier] = true;
                    }
                }
            }
        }
        let mut exporter =
            Exporter { engine: self, types: Types::default(), known: FxHashMap::default() };
        let mut bindings = Vec::new();
        for (_, binding) in self.knowledge.bindings.iter().filter(|&(id, _)| used[id]) {
            budget.spend(8)?;
            let f = NonTerminalId(binding.function.0);
            if let Some(nonterminal) = self.scheme.nonterminals.get(f) {
                bindings.push((f, exporter.arrow(binding.r#type, nonterminal.sort)));
            }
        }
        Ok(Environment { types: exporter.types, bindings })
    }

    pub fn counterexample(&mut self, budget: &mut Budget) -> Result<Unfolded, Stop> {
        let root = self.refutation().expect("the start symbol is rejected");
        let scheme = self.scheme;
        let mut machine = Machine { engine: self, root, closures: Vec::new(), stack: Vec::new() };
        witness::unfold(scheme, &mut machine, budget)
    }
}

struct Exporter<'a> {
    engine: &'a Saturation<'a>,
    types: Types,
    known: FxHashMap<(Value, SortId), IntersectionId>,
}

impl Exporter<'_> {
    fn arrow(&mut self, of: Type, sort: SortId) -> TypeId {
        let Saturation { scheme, values, .. } = self.engine;
        let mut premises = values.premises(of).iter().peekable();
        let args: SmallVec<[IntersectionId; 8]> = (scheme.sorts.params(sort))
            .zip((0..scheme.sorts.arity(sort)).rev())
            .map(|(sort, followers)| {
                let premise = premises.next_if(|premise| premise.followers == followers);
                self.intersection(premise.map_or(Value::NOTHING, |premise| premise.value), sort)
            })
            .collect();
        self.types.arrow(&args, [values.atom(of)])
    }

    fn intersection(&mut self, value: Value, sort: SortId) -> IntersectionId {
        let values = &self.engine.values;
        if !value.is_function() {
            return self.types.ground(values.sets.atoms(value.set()));
        }
        if let Some(&known) = self.known.get(&(value, sort)) {
            return known;
        }
        let conjuncts: Vec<TypeId> =
            values.types(value).iter().map(|&of| self.arrow(of, sort)).collect();
        let intersection = self.types.intersection(conjuncts);
        self.known.insert((value, sort), intersection);
        intersection
    }
}

/// A slot of one call, which is run by the derivation of `binding`.
#[derive(Clone, Copy)]
struct Closure {
    binding: BindingId,
    args: Run,
    slot: Slot,
}

/// Reduces by name, and lets the derivations make every choice. A derivation uses only earlier
/// bindings, so this is a run of a program without recursion, and it ends.
struct Machine<'e, 'a> {
    engine: &'e mut Saturation<'a>,
    root: BindingId,
    closures: Vec<Closure>,
    stack: Vec<Closure>,
}

impl Refutation for Machine<'_, '_> {
    /// `None` is the start symbol.
    type Subtree = Option<Closure>;

    fn root(&mut self) -> Option<Closure> {
        None
    }

    fn follow(
        &mut self,
        subtree: Option<Closure>,
        state: State,
        fuel: &mut usize,
    ) -> Option<Found<Option<Closure>>> {
        let program = self.engine.program;
        let (mut choices, mut branches) = (Vec::new(), Vec::new());
        let mut goal = self.engine.values.make_type(&[], state.0);
        let mut closure = subtree.or_else(|| self.enter(self.root, &mut choices))?;
        loop {
            let op = &program.ops[self.function(closure.binding).op(closure.slot)?];
            let operands = program.operands(op);
            *fuel = fuel.checked_sub(1 + operands.len())?;
            let judgement = self.judgement(closure, goal)?;
            let atom = self.engine.values.atom(goal);
            if let Kind::Call(_) | Kind::Apply(_) = op.kind {
                for &operand in operands.iter().rev() {
                    self.stack.push(self.sibling(closure, operand));
                }
            }
            (closure, goal) = match (op.kind, judgement.uses) {
                (_, Uses::Binding(binding)) => {
                    (self.enter(binding, &mut choices)?, self.engine.values.make_type(&[], atom))
                }
                (Kind::Apply(param), Uses::Parameter(of)) => (self.sibling(closure, param), of),
                (Kind::Call(_) | Kind::Apply(_), _) => return None,
                (Kind::Constant(_), _) => branches.pop()?,
                (Kind::Case, _) => {
                    let fits = |&(b, &branch): &(Atom, &Slot)| {
                        self.has(closure.binding, operands[0], b)
                            && self.has(closure.binding, branch, atom)
                    };
                    let (constant, &branch) = (0..).zip(&operands[1..]).find(fits)?;
                    branches.push((self.sibling(closure, branch), goal));
                    (
                        self.sibling(closure, operands[0]),
                        self.engine.values.make_type(&[], constant),
                    )
                }
                (Kind::Terminal(terminal), _) => {
                    let mut rejected = Vec::new();
                    let accepted = |child: u32, q: State| {
                        !self.has(closure.binding, operands[child as usize], q.0)
                    };
                    self.engine.automaton.delta(state, terminal).reasons(
                        false,
                        &accepted,
                        &mut |child, q| {
                            rejected.push((
                                child,
                                q,
                                Some(self.sibling(closure, operands[child as usize])),
                            ));
                        },
                    );
                    return Some(Found { terminal, choices, rejected });
                }
            };
        }
    }
}

impl<'a> Machine<'_, 'a> {
    fn function(&self, binding: BindingId) -> &'a Function {
        &self.engine.program.functions[self.engine.knowledge.bindings[binding].function]
    }

    /// Calls a function on the stacked arguments, by the rule that the binding's derivation uses.
    fn enter(&mut self, binding: BindingId, choices: &mut Vec<u32>) -> Option<Closure> {
        let args = Run::append(&mut self.closures, self.stack.drain(..).rev());
        let bodies = self.engine.program.bodies(self.function(binding));
        let atom = self.engine.values.atom(self.engine.knowledge.bindings[binding].r#type);
        let rule = bodies.iter().position(|&body| self.has(binding, body, atom))?;
        choices.extend((bodies.len() > 1).then_some(rule as u32));
        Some(self.sibling(Closure { binding, args, slot: 0 }, bodies[rule]))
    }

    /// Another slot of the same call; for a parameter's, the closure that was passed.
    fn sibling(&self, closure: Closure, slot: Slot) -> Closure {
        self.closures[closure.args.range()]
            .get(slot as usize)
            .copied()
            .unwrap_or(Closure { slot, ..closure })
    }

    fn has(&self, binding: BindingId, slot: Slot, atom: Atom) -> bool {
        let judgements = self.engine.knowledge.judgements(binding, slot);
        judgements.iter().any(|judgement| self.engine.values.atom(judgement.r#type) == atom)
    }

    fn judgement(&mut self, closure: Closure, goal: Type) -> Option<Judgement> {
        let judgements = self.engine.knowledge.judgements(closure.binding, closure.slot);
        judgements
            .iter()
            .copied()
            .find(|judgement| self.engine.values.is_subtype(judgement.r#type, goal))
    }
}
