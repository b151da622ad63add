//! Turns "this context has this atom" into a type, which asks of the arguments only what one
//! derivation uses. The type then answers for every other context that meets those premises.

use rustc_hash::FxHashSet;

use super::Saturation;
use super::knowledge::{BindingId, Judgement, Uses};
use super::program::{Function, FunctionId, Kind, Op, Slot};
use super::values::{Premise, Type, TypeList, Value};
use crate::hors::automaton::State;
use crate::hors::evidence::Atom;

/// A derivation under way, from its conclusion up. It is kept only to reuse its memory.
#[derive(Default)]
pub struct Derivation {
    judgements: Vec<Judgement>,
    seen: FxHashSet<(Slot, Type)>,
    args: Vec<Value>,
    premises: Vec<Premise>,
}

impl Derivation {
    fn require(&mut self, slot: Slot, r#type: Type) {
        if self.seen.insert((slot, r#type)) {
            self.judgements.push(Judgement { slot, r#type, uses: Uses::Nothing });
        }
    }
}

impl Saturation<'_> {
    pub(super) fn learn(&mut self, id: FunctionId, atom: Atom, slots: &[Value]) {
        let program = self.program;
        let function = &program.functions[id];
        let mut derivation = std::mem::take(&mut self.derivation);
        derivation.judgements.clear();
        derivation.seen.clear();
        let has_atom = |&&body: &&Slot| self.values.sets.contains(slots[body as usize].set(), atom);
        let body = *program.bodies(function).iter().find(has_atom).expect("some rule has the atom");
        derivation.require(body, self.values.make_type(&[], atom));

        let mut next = 0;
        while let Some(&Judgement { slot, r#type, .. }) = derivation.judgements.get(next) {
            if let Some(op) = function.op(slot) {
                derivation.judgements[next].uses =
                    self.justify(&program.ops[op], r#type, slots, &mut derivation);
            }
            next += 1;
        }
        self.work += 8 * next;
        derivation.judgements.sort_unstable_by_key(|judgement| (judgement.slot, judgement.r#type));
        let r#type = self.conclusion(function, atom, slots, &mut derivation);
        self.knowledge.learn(id, r#type, &derivation.judgements, &mut self.values);
        self.derivation = derivation;
    }

    /// Requires of the operands what gives the operation the type `goal`, which its value entails.
    fn justify(
        &mut self,
        op: &Op,
        goal: Type,
        slots: &[Value],
        derivation: &mut Derivation,
    ) -> Uses {
        const ENTAILED: &str = "a value holds only types that can be derived";
        let (operands, values) = (self.program.operands(op), &mut self.values);
        let mut args = std::mem::take(&mut derivation.args);
        args.clear();
        args.extend(operands.iter().map(|&slot| slots[slot as usize]));
        let (atom, mut uses) = (values.atom(goal), Uses::Nothing);
        let operator = match op.kind {
            Kind::Constant(_) => None,
            Kind::Terminal(terminal) => {
                let mut rejected = Vec::new();
                let accepted =
                    |child: u32, q: State| !values.sets.contains(args[child as usize].set(), q.0);
                let formula = self.automaton.delta(State(atom), terminal);
                formula.reasons(false, &accepted, &mut |child, q| rejected.push((child, q)));
                for (child, q) in rejected {
                    derivation.require(operands[child as usize], values.make_type(&[], q.0));
                }
                None
            }
            Kind::Case => {
                let has_atom = |&b: &Atom| values.sets.contains(args[1 + b as usize].set(), atom);
                let constant = values.sets.atoms(args[0].set()).find(has_atom).expect(ENTAILED);
                derivation.require(operands[0], values.make_type(&[], constant));
                derivation.require(operands[1 + constant as usize], goal);
                None
            }
            Kind::Call(callee) => {
                let typings = &self.knowledge.typings[callee];
                let fits = |&(&of, &binding): &(&Type, &BindingId)| {
                    values.yields(of, &args, op.missing, goal)
                        && !self.knowledge.bindings[binding].superseded
                };
                let (&of, &binding) =
                    typings.types.iter().zip(&typings.bindings).find(fits).expect(ENTAILED);
                uses = Uses::Binding(binding);
                Some(of)
            }
            Kind::Apply(param) => {
                let types = values.conjuncts(slots[param as usize]);
                let of = types
                    .into_iter()
                    .find(|&of| values.yields(of, &args, op.missing, goal))
                    .expect(ENTAILED);
                derivation.require(param, of);
                uses = Uses::Parameter(of);
                Some(of)
            }
        };
        if let Some(of) = operator {
            for index in 0..values.premises(of).len() {
                let Premise { followers, value } = values.premises(of)[index];
                let Some(after) = followers.checked_sub(op.missing) else { break };
                let operand = operands[operands.len() - 1 - after as usize];
                values
                    .conjuncts(value)
                    .into_iter()
                    .for_each(|r#type| derivation.require(operand, r#type));
            }
        }
        derivation.args = args;
        uses
    }

    /// The type whose premises are the derivation's judgements on parameters.
    fn conclusion(
        &mut self,
        function: &Function,
        atom: Atom,
        slots: &[Value],
        derivation: &mut Derivation,
    ) -> Type {
        derivation.premises.clear();
        let by_slot = derivation.judgements.chunk_by(|a, b| a.slot == b.slot);
        for judgements in by_slot.take_while(|judgements| judgements[0].slot < function.arity) {
            let slot = judgements[0].slot;
            let types: TypeList = judgements.iter().map(|judgement| judgement.r#type).collect();
            let value = if slots[slot as usize].is_function() {
                self.values.extend(Value::NOTHING, &types)
            } else {
                self.values.ground(&types)
            };
            derivation.premises.push(Premise { followers: function.arity - 1 - slot, value });
        }
        self.values.make_type(&derivation.premises, atom)
    }
}
