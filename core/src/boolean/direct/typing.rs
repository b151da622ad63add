//! The δ̂-guided type system (Section 4.1), which also finds what δ̂ lacks (Figure 6).
//!
//! One path through a body is one derivation. The paths are tried depth first, and a fork is passed
//! only once with the same live registers.

use super::code::{Body, BodyId, Halt, Instruction, SiteId};
use super::{ClosureId, ContextId, Readers, Results, Saturation, State};
use crate::boolean::syntax::FunId;
use crate::boolean::types::Ty;
use crate::budget::{Budget, Stop};
use crate::ids::{Interner, id};

id!(ForkId);

/// Steps that a visit may always take after finding an argument.
const PATIENCE: u64 = 2000;

pub(super) enum Interruption {
    Stopped(Stop),
    /// The visit has found arguments that will change its own inputs, and then long found no more.
    Postponed,
}

impl From<Stop> for Interruption {
    fn from(stop: Stop) -> Self {
        Interruption::Stopped(stop)
    }
}

/// The search through one body.
struct Paths<'a> {
    reader: (ContextId, u32),
    id: BodyId,
    body: &'a Body,
    registers: Vec<Ty>,
    /// Decisions that are still to be tried, each with its instruction.
    open: Vec<(usize, Ty)>,
    forks: Option<Interner<ForkId, usize, Ty>>,
    results: Results,
}

fn note(readers: &mut Readers, reader: (ContextId, u32)) {
    if readers.last() != Some(&reader) {
        readers.push(reader);
    }
}

impl Saturation<'_> {
    /// Works out every type of a context's body. Recurses only as deep as functions nest in the text.
    pub(super) fn visit(&mut self, id: ContextId, budget: &mut Budget) -> Result<(), Interruption> {
        let context = &mut self.contexts[id];
        context.visit += 1;
        let body_id = self.keys.head(context.closure);
        let body = &self.code.bodies[body_id];
        let mut registers = std::mem::take(&mut self.spare_registers[body_id]);
        registers.resize(body.instructions.len(), Ty::default());
        registers[..body.free.len()].copy_from_slice(self.keys.list(context.closure));
        registers[body.free.len()] = context.argument;
        let (reader, results) = ((id, context.visit), Results::new());
        let mut paths =
            Paths { reader, id: body_id, body, registers, open: Vec::new(), forks: None, results };
        let mut at = body.start();
        loop {
            self.follow(&mut paths, at, budget)?;
            let has_failed = id == self.main && paths.results.last() == Some(&Ty::FAIL);
            let Some((fork, decision)) = paths.open.pop().filter(|_| !has_failed) else { break };
            let is_idle = |last: u64| budget.steps() - last > last - self.visit_began + PATIENCE;
            if self.last_discovery.is_some_and(is_idle) {
                return Err(Interruption::Postponed);
            }
            paths.registers[fork] = decision;
            at = body.after(fork, decision);
            if decision == Ty::FAIL {
                self.conclude(&mut paths, Ty::FAIL);
                at = usize::MAX;
            }
        }
        paths.results.sort_unstable();
        paths.results.dedup();
        self.spare_registers[body_id] = paths.registers;
        (self.contexts[id].derived, self.contexts[id].state) = (paths.results, State::Current);
        Ok(())
    }

    /// Follows one path until it ends or forks.
    fn follow(
        &mut self,
        paths: &mut Paths,
        from: usize,
        budget: &mut Budget,
    ) -> Result<(), Interruption> {
        let (body, mut at, mut skipped) = (paths.body, from, 0);
        while at < body.instructions.len() {
            match body.advance(&mut at, &mut skipped, &mut paths.registers, &mut self.types) {
                Halt::Decision => {}
                Halt::Diverged => break,
                Halt::Result(result) => {
                    self.conclude(paths, result);
                    break;
                }
            }
            let before = paths.open.len();
            let only = match body.instructions[at] {
                Instruction::Apply(function, argument, site) => {
                    let argument = paths.registers[argument as usize];
                    self.pass(site, argument, budget)?;
                    match self.types.applied(paths.registers[function as usize], argument) {
                        [(_, only)] => Some(*only),
                        arrows => {
                            paths.open.extend(arrows.iter().map(|arrow| (at, arrow.1)));
                            None
                        }
                    }
                }
                _ => self.decide(paths, at, budget)?,
            };
            let Some(decision) = only else {
                if paths.open.len() > before && self.is_repeated(paths, at, budget)? {
                    paths.open.truncate(before);
                }
                break;
            };
            paths.registers[at] = decision;
            if decision == Ty::FAIL {
                self.conclude(paths, Ty::FAIL);
                break;
            }
            at += 1;
        }
        Ok(budget.spend(1 + (at - from - skipped))?)
    }

    /// Gives the decision if there is just one, and otherwise leaves all of them open.
    #[inline(never)]
    fn decide(
        &mut self,
        paths: &mut Paths,
        at: usize,
        budget: &mut Budget,
    ) -> Result<Option<Ty>, Interruption> {
        match paths.body.instructions[at] {
            Instruction::Choose(branches) => {
                paths.open.extend((0..branches.len).rev().map(|branch| (at, Ty(branch))));
                Ok(None)
            }
            Instruction::Call(function, argument) => {
                let callee = self.demand(BodyId(function.0), paths.registers[argument as usize]);
                let callee = &mut self.contexts[callee];
                note(&mut callee.callers, paths.reader);
                if let [only] = callee.committed[..] {
                    return Ok(Some(only));
                }
                paths.open.extend(callee.committed.iter().map(|&result| (at, result)));
                Ok(None)
            }
            Instruction::Function(function) => {
                note(&mut self.closures[ClosureId(function.0)].readers, paths.reader);
                Ok(Some(self.global_type(function, budget)?))
            }
            Instruction::Lambda(inner, free) => {
                budget.spend(free.len as usize)?;
                let closure = self.closure(inner, &paths.body.read(free, &paths.registers));
                note(&mut self.closures[closure].readers, paths.reader);
                self.local_type(closure, budget).map(Some)
            }
            _ => unreachable!("no other instruction makes a decision"),
        }
    }

    /// Γ(f).
    fn global_type(&mut self, function: FunId, budget: &mut Budget) -> Result<Ty, Stop> {
        let closure = ClosureId(function.0);
        if let Some(known) = self.closures[closure].ty {
            return Ok(known);
        }
        let arrows = self.global_arrows(function);
        budget.spend(self.closures[closure].contexts.len() + arrows.len())?;
        Ok(*self.closures[closure].ty.insert(self.types.function(arrows)))
    }

    /// (Fun′).
    fn local_type(&mut self, closure: ClosureId, budget: &mut Budget) -> Result<Ty, Interruption> {
        if let Some(known) = self.closures[closure].ty {
            return Ok(known);
        }
        let (body, mut arrows) = (self.keys.head(closure), Vec::new());
        for index in 0..self.arguments[body].len() {
            let argument = self.arguments[body][index];
            let known = self.closures[closure].contexts.get(index).copied();
            let id = known.unwrap_or_else(|| self.context(closure, argument));
            if self.contexts[id].state != State::Current {
                self.visit(id, budget)?;
            }
            budget.spend(1 + self.contexts[id].derived.len())?;
            arrows.extend(self.contexts[id].derived.iter().map(|&result| (argument, result)));
        }
        self.typed[body].push(closure);
        Ok(*self.closures[closure].ty.insert(self.types.function(arrows)))
    }

    /// (App) of Figure 6: the argument goes to every function that can be called here.
    #[inline(always)]
    fn pass(&mut self, site: SiteId, argument: Ty, budget: &mut Budget) -> Result<(), Stop> {
        let bit = 1u64.checked_shl(argument.0).unwrap_or(0);
        if self.passed_small[site] & bit == 0 {
            self.passed_small[site] |= bit;
            self.pass_on(site, argument, budget)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn pass_on(&mut self, site: SiteId, argument: Ty, budget: &mut Budget) -> Result<(), Stop> {
        if !self.passed.insert((site, argument)) {
            return Ok(());
        }
        for &callee in &self.code.callees[site] {
            if self.code.function(callee).is_some() {
                self.demand(callee, argument);
            } else if self.arrived.insert((callee, argument)) {
                self.arriving.push((callee, argument));
                self.last_discovery = Some(budget.steps());
            }
        }
        budget.spend(self.code.callees[site].len())
    }

    /// Whether a path has forked here before, with the same future.
    #[inline(never)]
    fn is_repeated(
        &mut self,
        paths: &mut Paths,
        at: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        // Nothing can come back to the first fork.
        let Some(forks) = &mut paths.forks else {
            paths.forks = Some(Interner::default());
            return Ok(false);
        };
        let (known, body) = (&mut self.live[paths.id], paths.body);
        if !known.contains_key(&at) {
            let (from, earlier) = match known.range(..at).next_back() {
                Some((&from, earlier)) => (from, &earlier[..]),
                None => (body.start(), &[][..]),
            };
            let mut live: Vec<u32> =
                earlier.iter().copied().chain(from as u32..at as u32).collect();
            budget.spend(live.len())?;
            live.retain(|&register| body.last_use[register as usize] as usize >= at);
            known.insert(at, live);
        }
        let live = known[&at].iter().map(|&register| paths.registers[register as usize]);
        let live: smallvec::SmallVec<[Ty; 16]> = live.collect();
        budget.spend(4 + live.len())?;
        Ok(!forks.intern(at, &live).1)
    }

    /// The first derivation of each type is kept. It rests only on earlier ones.
    fn conclude(&mut self, paths: &mut Paths, result: Ty) {
        if paths.results.last() == Some(&result) {
            return;
        }
        paths.results.push(result);
        if !paths.body.decisions.is_empty() {
            self.witnesses.entry((paths.reader.0, result)).or_insert_with(|| {
                let made = paths.body.decisions.iter().map(|&at| paths.registers[at as usize]);
                let start = self.decisions.len();
                self.decisions.extend(made);
                start
            });
        }
    }
}
