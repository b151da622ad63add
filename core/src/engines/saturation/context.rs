//! Evaluates one context: values flow up from the parameters, and demand flows back down.

use super::Saturation;
use super::agenda::Task;
use super::apps::{AppId, Callee, NONE};
use super::program::{Function, Kind, Op, Slot};
use super::sets::Set;
use super::values::{TypeList, Value};

/// The slots of the context being evaluated. They are kept only to reuse their memory.
#[derive(Default)]
pub struct Frame {
    pub values: Vec<Value>,
    /// The atoms that each ground slot is relied on not to have.
    wanted: Vec<Set>,
    /// Whether each slot matters at all.
    live: Vec<bool>,
    args: Vec<Value>,
    demands: Vec<Set>,
}

impl Frame {
    #[inline]
    fn load(&mut self, operands: &[Slot]) {
        self.args.clear();
        self.args.extend(operands.iter().map(|&slot| self.values[slot as usize]));
    }
}

impl Saturation<'_> {
    pub(super) fn evaluate(&mut self, context: AppId, frame: &mut Frame) {
        self.graph.apps[context].queued = false;
        let Callee::Function(id) = self.graph.apps[context].callee else { return };
        self.refresh(context);
        let app = &self.graph.apps[context];
        let open = self.values.sets.difference(app.wanted, app.value.set());
        if open.is_empty() {
            return;
        }
        let program = self.program;
        let function = &program.functions[id];
        let reads = self.graph.reads_of(context, function.ops.len as usize);

        self.compute_values(context, function, reads, frame);
        let mut result = Set::EMPTY;
        for &body in program.bodies(function) {
            self.values.sets.grow(&mut result, frame.values[body as usize].set());
        }
        let lost = self.values.sets.intersection(open, result);
        if !lost.is_empty() {
            for atom in self.values.sets.atoms(lost) {
                self.learn(id, atom, &frame.values);
            }
            if !std::mem::replace(&mut self.knowledge.typings[id].unpublished, true) {
                self.graph.agenda.add(id, Task::Publish(id));
            }
        }
        let standing = self.values.sets.difference(open, lost);
        if !standing.is_empty() {
            self.spread_demand(context, function, reads, standing, frame);
        }
    }

    fn compute_values(
        &mut self,
        context: AppId,
        function: &Function,
        reads: usize,
        frame: &mut Frame,
    ) {
        let program = self.program;
        frame.values.clear();
        frame.values.extend_from_slice(self.graph.apps.args(context));
        self.mark_possible(function, frame);
        for (read, (slot, op)) in (reads..).zip(function.code()) {
            if !frame.live[slot] {
                frame.values.push(Value::NOTHING);
                continue;
            }
            let op = &program.ops[op];
            frame.load(program.operands(op));
            self.work += 2 + frame.args.len() / 2;
            let sets = &mut self.values.sets;
            let value = match op.kind {
                Kind::Constant(constant) => sets.single(constant).into(),
                Kind::Terminal(terminal) => {
                    self.work += self.transitions[terminal].size();
                    self.transitions[terminal].rejecting(&frame.args, sets).into()
                }
                Kind::Case => (sets.atoms(frame.args[0].set()))
                    .fold(Set::EMPTY, |all, b| sets.union(all, frame.args[1 + b as usize].set()))
                    .into(),
                Kind::Call(callee) => {
                    self.read(context, read, Callee::Function(callee), op, &frame.args)
                }
                Kind::Apply(param) => {
                    let sort = program.param_sorts(function)[param as usize];
                    let cell = self.graph.cell(sort, frame.values[param as usize]);
                    self.read(context, read, Callee::Cell(cell), op, &frame.args)
                }
            };
            frame.values.push(value);
        }
    }

    /// Rules out the branches of cases on parameters that the parameter cannot take.
    fn mark_possible(&self, function: &Function, frame: &mut Frame) {
        frame.live.clear();
        frame.live.resize(function.slots(), !function.has_case);
        if !function.has_case {
            return;
        }
        self.program.bodies(function).iter().for_each(|&body| frame.live[body as usize] = true);
        for (slot, op) in function.code().rev() {
            let op = &self.program.ops[op];
            match (op.kind, self.program.operands(op)) {
                _ if !frame.live[slot] => {}
                (Kind::Case, [scrutinee, branches @ ..]) if *scrutinee < function.arity => {
                    let constants = self.values.sets.atoms(frame.values[*scrutinee as usize].set());
                    constants.for_each(|b| frame.live[branches[b as usize] as usize] = true);
                }
                (_, operands) => operands.iter().for_each(|&slot| frame.live[slot as usize] = true),
            }
        }
    }

    /// The value of an operation that is an application. Most often it is the same one as last time.
    #[inline]
    fn read(
        &mut self,
        context: AppId,
        read: usize,
        callee: Callee,
        op: &Op,
        args: &[Value],
    ) -> Value {
        let (apps, last) = (&self.graph.apps, self.graph.reads[read]);
        if last != AppId(NONE) && apps[last].callee == callee && apps.args(last) == args {
            return self.refresh(last);
        }
        self.work += 6;
        let app = self.graph.apps.intern(callee, args, op.missing);
        let value = self.refresh(app);
        self.graph.read(context, read, app);
        value
    }

    /// The value of an application, by all the types that its callee has by now.
    #[inline]
    pub(super) fn refresh(&mut self, id: AppId) -> Value {
        let app = &self.graph.apps[id];
        let of_cell;
        let types = match app.callee {
            Callee::Function(function) => &self.knowledge.typings[function].types[..],
            Callee::Cell(_) if app.types_seen > 0 => return app.value,
            Callee::Cell(cell) => {
                of_cell = TypeList::from(self.values.types(self.graph.cell_value(cell)));
                &of_cell[..]
            }
        };
        let unseen = &types[app.types_seen as usize..];
        if unseen.is_empty() {
            return app.value;
        }
        let value = self.values.apply(app.value, unseen, self.graph.apps.args(id), app.missing);
        self.graph.apps[id].types_seen = types.len() as u32;
        if std::mem::replace(&mut self.graph.apps[id].value, value) != value {
            self.graph.wake_readers(id);
        }
        value
    }

    fn spread_demand(
        &mut self,
        context: AppId,
        function: &Function,
        reads: usize,
        wanted: Set,
        frame: &mut Frame,
    ) {
        let (program, sets) = (self.program, &mut self.values.sets);
        frame.wanted.clear();
        frame.wanted.resize(function.slots(), Set::EMPTY);
        frame.live.fill(false);
        program.bodies(function).iter().for_each(|&body| frame.wanted[body as usize] = wanted);
        for (slot, op) in function.code().rev() {
            let (op, wanted) = (&program.ops[op], frame.wanted[slot]);
            if wanted.is_empty() && !(op.missing > 0 && frame.live[slot]) {
                continue;
            }
            let operands = program.operands(op);
            self.work += 2 + operands.len() / 2;
            let demands = match op.kind {
                Kind::Constant(_) => continue,
                Kind::Terminal(terminal) => {
                    frame.load(operands);
                    self.transitions[terminal].demands(
                        wanted,
                        &frame.args,
                        sets,
                        &mut frame.demands,
                    );
                    &frame.demands
                }
                Kind::Case => {
                    let (taken, branches) =
                        (frame.values[operands[0] as usize].set(), 0..operands.len() as u32 - 1);
                    let all = sets.collect(branches.clone());
                    frame.demands.clear();
                    frame.demands.push(sets.difference(all, taken));
                    frame.demands.extend(
                        branches.map(|b| if sets.contains(taken, b) { wanted } else { Set::EMPTY }),
                    );
                    &frame.demands
                }
                Kind::Call(_) | Kind::Apply(_) => {
                    let read = reads + slot - function.arity as usize;
                    let app = self.graph.reads[read];
                    if op.missing == 0 {
                        self.graph.want(app, wanted, sets);
                    } else {
                        self.graph.supply(app, op.sort, sets);
                    }
                    self.graph.apps.needs(app)
                }
            };
            for (&operand, &atoms) in operands.iter().zip(demands) {
                sets.grow(&mut frame.wanted[operand as usize], atoms);
                frame.live[operand as usize] = true;
            }
        }
        self.graph.need(context, &frame.wanted, sets);
    }
}
