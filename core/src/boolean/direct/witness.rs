//! From the derivation of `fail` to a run that fails.
//!
//! The run follows the derivation, with a real closure beside each function type. At a call, the
//! caller's derivation says what the result must be, and the callee has a derivation of just that.

use super::code::{BodyId, Halt, Instruction};
use super::{ClosureId, ContextId, Saturation};
use crate::boolean::syntax::{FunId, TermId};
use crate::boolean::types::{Arrow, Ty};
use crate::budget::{Budget, Stop};
use crate::ids::{Run, Table, id};

id!(ValueId);

/// A closure with the values of its free variables, or a tuple with its components. A type says all
/// there is to say of any other value.
type Value = (ClosureId, Run);

/// A type that was derived for a body.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Lemma {
    context: ContextId,
    pub result: Ty,
}

struct Frame {
    body: BodyId,
    at: usize,
    registers: Vec<Ty>,
    values: Vec<ValueId>,
}

impl Saturation<'_> {
    /// That the main term has the type `fail`, once saturation has found it unsafe.
    pub fn failure(&self) -> Lemma {
        Lemma { context: self.main, result: Ty::FAIL }
    }

    /// The lemma behind an arrow of Γ.
    pub fn global_lemma(&self, function: FunId, arrow: Arrow) -> Lemma {
        self.lemma(ClosureId(function.0), arrow)
    }

    /// The lemma behind an arrow of a λ-abstraction whose free variables have these types.
    pub fn local_lemma(&self, lambda: TermId, free: &[Ty], arrow: Arrow) -> Lemma {
        let closure = self.keys.lookup(self.code.lambdas[&lambda], free);
        self.lemma(closure.expect("a derivation has met this closure"), arrow)
    }

    fn lemma(&self, closure: ClosureId, (argument, result): Arrow) -> Lemma {
        Lemma { context: self.context_ids[&(closure, argument)], result }
    }

    /// The registers with the inputs and the decisions of a lemma's derivation.
    fn frame(&self, lemma: Lemma) -> Frame {
        let context = &self.contexts[lemma.context];
        let id = self.keys.head(context.closure);
        let (body, mut registers) =
            (&self.code.bodies[id], self.keys.list(context.closure).to_vec());
        registers.push(context.argument);
        registers.resize(body.instructions.len(), Ty::default());
        if let Some(&start) = self.witnesses.get(&(lemma.context, lemma.result)) {
            for (&at, &decision) in body.decisions.iter().zip(&self.decisions[start..]) {
                registers[at as usize] = decision;
            }
        }
        Frame { body: id, at: body.start(), values: Vec::new(), registers }
    }

    /// A lemma's body, and all the registers of its derivation. The last that it writes holds `fail`,
    /// if that is the result, and its number comes with them.
    pub fn derivation(&mut self, lemma: Lemma) -> (BodyId, Vec<Ty>, usize) {
        let Frame { body: id, mut at, mut registers, .. } = self.frame(lemma);
        let body = &self.code.bodies[id];
        while let Halt::Decision = body.advance(&mut at, &mut 0, &mut registers, &mut self.types) {
            if registers[at] == Ty::FAIL {
                break;
            }
            at = body.after(at, registers[at]);
        }
        (id, registers, at)
    }

    /// The branch that a failing run takes at each choice. It can be a tower of exponentials long.
    pub fn choices(&mut self, budget: &mut Budget) -> Result<Vec<i64>, Stop> {
        budget.enter("following the derivation");
        let mut values: Table<ValueId, Value> = Table::filled(1, Value::default());
        let (mut parts, mut choices, mut callers) = (Vec::new(), Vec::new(), Vec::new());
        let mut frame = self.entered(self.failure(), &[]);
        loop {
            budget.spend(1)?;
            let (body, at) = (&self.code.bodies[frame.body], frame.at);
            let ty = |register: u32| frame.registers[register as usize];
            let value = |register: u32| frame.values[register as usize];
            let mut gather = |closure: ClosureId, operands: Run| {
                let operands = body.operands(operands).iter().map(|&operand| value(operand));
                values.push((closure, Run::append(&mut parts, operands)))
            };
            let (mut next, mut made) = (at + 1, ValueId(0));
            let mut call = None;
            match body.instructions[at] {
                Instruction::Fail => return Ok(choices),
                Instruction::Return(result) => {
                    made = value(result);
                    frame = callers.pop().expect("the main term does not return");
                    frame.values[frame.at] = made;
                    frame.at += 1;
                    continue;
                }
                Instruction::Choose(_) => {
                    choices.push(i64::from(frame.registers[at].0));
                    next = body.after(at, frame.registers[at]);
                }
                Instruction::Unless(condition, otherwise) if ty(condition) == Ty::FALSE => {
                    next = otherwise as usize
                }
                Instruction::Leave(result, slot) => {
                    (next, made) = (slot as usize + 1, value(result));
                    frame.values[slot as usize] = made;
                }
                Instruction::Tuple(operands) => made = gather(ClosureId(0), operands),
                Instruction::Project(tuple, index) => {
                    made = parts[(values[value(tuple)].1.start + index) as usize]
                }
                Instruction::Function(function) => {
                    made = gather(ClosureId(function.0), Run::default())
                }
                Instruction::Lambda(inner, free) => {
                    let closure = self.keys.lookup(inner, &body.read(free, &frame.registers));
                    made = gather(closure.expect("the derivation has met this closure"), free);
                }
                Instruction::Call(function, argument) => {
                    call = Some(((ClosureId(function.0), Run::default()), argument))
                }
                Instruction::Apply(function, argument, _) => {
                    call = Some((values[value(function)], argument))
                }
                _ => {}
            }
            let Some(((closure, free), argument)) = call else {
                (frame.values[at], frame.at) = (made, next);
                continue;
            };
            let (argument, result) = (argument as usize, frame.registers[at]);
            let lemma = self.lemma(closure, (frame.registers[argument], result));
            let callee = self.entered(lemma, &[&parts[free.range()], &[frame.values[argument]]]);
            budget.spend(callee.registers.len() / 8)?;
            let caller = std::mem::replace(&mut frame, callee);
            // A call that fails never comes back.
            callers.extend((result != Ty::FAIL).then_some(caller));
        }
    }

    fn entered(&mut self, lemma: Lemma, inputs: &[&[ValueId]]) -> Frame {
        let (body, registers, _) = self.derivation(lemma);
        let mut values = inputs.concat();
        values.resize(registers.len(), ValueId(0));
        Frame { body, at: self.code.bodies[body].start(), registers, values }
    }
}
