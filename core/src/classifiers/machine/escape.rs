//! Finds the step at which a variable escapes: an assignment that puts it into a cell from outside its
//! binder, where it still is when the binder closes.

use rustc_hash::FxHashSet;

use super::{Env, Location, Machine, Value};
use crate::ml::syntax::{BinderId, ExprId, ExprKind};
use crate::source::Span;

/// The search ends with so many escapes, or so much work.
const MOST_ESCAPES: usize = 20;
const MOST_WORK: usize = 5_000_000;

#[derive(Debug, Clone, Copy)]
pub struct Escape {
    pub name: BinderId,
    pub cell: Location,
    /// How many steps have been taken once the assignment is made.
    pub step: u32,
    pub at: Span,
    /// Only a function holds the variable, and that may never put it into code.
    pub is_in_function: bool,
}

#[derive(Default)]
pub struct Watch {
    writes: Vec<(Location, Value, u32, Span)>,
    escapes: Vec<Escape>,
    work: usize,
}

#[derive(Debug, Clone, Copy)]
pub struct Age {
    code: ExprId,
    env: Env,
    cell: Location,
    heap: u32,
    writes: usize,
}

impl Machine<'_> {
    pub fn watching(self) -> Self {
        Machine { watch: Some(Watch::default()), ..self }
    }

    pub fn escapes(&self) -> &[Escape] {
        self.watch.as_ref().map_or(&[], |watch| &watch.escapes)
    }

    pub(super) fn age(&self) -> Age {
        let writes = self.watch.as_ref().map_or(0, |watch| watch.writes.len());
        Age {
            code: self.code.exprs.next_id(),
            env: self.bindings.next_id(),
            cell: self.store.next_id(),
            heap: self.heap.len() as u32,
            writes,
        }
    }

    pub(super) fn note_write(&mut self, cell: Location, value: Value, at: Span) {
        self.watch
            .iter_mut()
            .for_each(|watch| watch.writes.push((cell, value, self.steps + 1, at)));
    }

    pub(super) fn look_for_escape(&mut self, name: BinderId) {
        let Some(mut watch) = self.watch.take() else { return };
        let (born, mut innocent) = (self.names[name].born, FxHashSet::default());
        for &(cell, value, step, at) in &watch.writes[born.writes..] {
            watch.work += 1;
            if watch.work > MOST_WORK || watch.escapes.len() == MOST_ESCAPES {
                break;
            }
            if cell >= born.cell || innocent.contains(&cell) {
                continue;
            }
            let Some(is_in_function) = self.mentions(self.store[cell], name, &mut watch.work)
            else {
                innocent.insert(cell);
                continue;
            };
            if self.mentions(value, name, &mut watch.work).is_some() {
                watch.escapes.push(Escape { name, cell, step, at, is_in_function });
                break;
            }
        }
        self.watch = Some(watch);
    }

    /// If the value has the name: whether only a function in it has.
    fn mentions(&self, value: Value, name: BinderId, work: &mut usize) -> Option<bool> {
        let (born, mut seen) = (self.names[name].born, FxHashSet::default());
        let (mut pending, mut captured, mut is_in_function) = (vec![value], Vec::new(), false);
        loop {
            if pending.is_empty() {
                (pending, is_in_function) = (std::mem::take(&mut captured), true);
            }
            *work += 1;
            match pending.pop()? {
                Value::Code(code) if code >= born.code && seen.insert((0, code.0, 0)) => {
                    match &self.code.exprs[code].kind {
                        ExprKind::Variable(found) if *found == name => return Some(is_in_function),
                        ExprKind::Fun(params, _) if params[0].binder() == Some(name) => {}
                        kind => pending.extend(kind.children().into_iter().map(Value::Code)),
                    }
                }
                Value::Tuple(run) | Value::Cons(run)
                    if run.start >= born.heap && seen.insert((1, run.start, 0)) =>
                {
                    pending.extend(&self.heap[run.range()])
                }
                Value::Fixpoint(place) => pending.push(self.heap[place as usize]),
                Value::Location(cell) if cell >= born.cell && seen.insert((2, cell.0, 0)) => {
                    pending.push(self.store[cell])
                }
                Value::Closure(function, _, env)
                    if env >= born.env && seen.insert((3, function.0, env.0)) =>
                {
                    for expr in self.program.preorder(function) {
                        *work += 1;
                        if let ExprKind::Variable(binder) = self.program.exprs[expr].kind {
                            let (binding, steps) = self.lookup(binder, env);
                            *work += steps;
                            captured.extend(binding.map(|binding| binding.value));
                        }
                    }
                }
                _ => {}
            }
        }
    }
}
