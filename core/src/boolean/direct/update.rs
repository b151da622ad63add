//! How δ̂ and Γ grow, and what that outdates.

use super::code::BodyId;
use super::{Change, ClosureId, ContextId, Readers, Saturation, State};
use crate::boolean::syntax::FunId;
use crate::boolean::types::Ty;
use crate::budget::{Budget, Stop};
use crate::ids::Table;

/// Comparing two types is given up after so many steps. It only ever saves work.
const STEPS_PER_COMPARISON: usize = 4096;

impl Saturation<'_> {
    /// Ends a wave. A local function with a new argument has a new type.
    pub(super) fn admit_arguments(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        for (body, argument) in std::mem::take(&mut self.arriving) {
            self.arguments[body].push(argument);
            let parameter = self.code.bodies[body].parameter.expect("it is a function's");
            self.log(Change::Argument(parameter, argument));
            let closures = std::mem::take(&mut self.typed[body]);
            budget.spend(1 + closures.len())?;
            closures.into_iter().for_each(|closure| self.outdate_closure(closure));
        }
        Ok(())
    }

    /// Ends a round with `Γ := G(δ̂, Γ)`, and says whether that changed Γ.
    pub(super) fn commit(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        let mut has_changed = false;
        for id in std::mem::take(&mut self.ahead) {
            let context = &mut self.contexts[id];
            budget.spend(1 + context.derived.len())?;
            let (closure, argument) = (context.closure, context.argument);
            let mut new = context.derived.clone();
            new.retain(|result| context.committed.binary_search(result).is_err());
            if new.is_empty() {
                continue;
            }
            context.committed.extend_from_slice(&new);
            context.committed.sort_unstable();
            for &result in &new {
                self.log(Change::Arrow(FunId(closure.0), (argument, result)));
            }
            self.drop_superseded(id, &new, budget)?;
            has_changed = true;
            let callers = self.current(self.contexts[id].callers.clone());
            budget.spend(callers.len())?;
            callers.iter().for_each(|&(caller, _)| self.outdate(caller));
            self.contexts[id].callers = callers;
            self.outdate_closure(closure);
        }
        Ok(has_changed)
    }

    /// A function that returns a function learns ever larger types for it. The paper keeps them all,
    /// and every caller tries each. Here an older one goes, but only once, so saturation still ends.
    fn drop_superseded(
        &mut self,
        id: ContextId,
        new: &[Ty],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let context = &self.contexts[id];
        let (function, argument) = (FunId(context.closure.0), context.argument);
        let mut stale = context.committed.clone();
        stale.retain(|old| context.derived.binary_search(old).is_err());
        for old in stale.into_iter().filter(|old| old.is_function() || old.is_interned_tuple()) {
            let mut fuel = STEPS_PER_COMPARISON;
            let is_weaker = new.iter().any(|&result| self.is_part_of(old, result, &mut fuel));
            budget.spend(1 + STEPS_PER_COMPARISON - fuel)?;
            if is_weaker && self.superseded.insert((id, old)) {
                self.contexts[id].committed.retain(|result| *result != old);
                self.log(Change::Superseded(function, (argument, old)));
            }
        }
        Ok(())
    }

    /// Whether a value of the second type can do all that one of the first can.
    fn is_part_of(&self, weak: Ty, strong: Ty, fuel: &mut usize) -> bool {
        let types = &self.types;
        if weak == strong || *fuel == 0 {
            return weak == strong;
        }
        *fuel -= 1;
        if weak.is_function() && strong.is_function() {
            types.arrows(weak).iter().all(|&(argument, result)| {
                let mut candidates = types.applied(strong, argument).iter();
                candidates.any(|&(_, other)| self.is_part_of(result, other, fuel))
            })
        } else if weak.is_interned_tuple() && strong.is_interned_tuple() {
            let mut pairs = types.wide_parts(weak).iter().zip(types.wide_parts(strong));
            pairs.all(|(&weak, &strong)| self.is_part_of(weak, strong, fuel))
        } else {
            false
        }
    }

    fn current(&self, mut readers: Readers) -> Readers {
        readers.retain(|&mut (reader, visit)| self.contexts[reader].visit == visit);
        readers
    }

    /// Recurses only as deep as functions nest in the text.
    fn outdate(&mut self, id: ContextId) {
        let context = &mut self.contexts[id];
        if context.state != State::Current {
            return;
        }
        context.state = State::Outdated;
        let closure = context.closure;
        if self.keys.head(closure) <= self.code.main {
            self.agenda.push_back(id);
        } else {
            self.outdate_closure(closure);
        }
    }

    fn outdate_closure(&mut self, id: ClosureId) {
        self.closures[id].ty = None;
        let readers = std::mem::take(&mut self.closures[id].readers);
        self.current(readers).into_iter().for_each(|(reader, _)| self.outdate(reader));
    }

    /// Arguments are often early types of a function, which nothing has any more. If a definition is
    /// only ever called by name, then such a context can be dropped, and no other type changes.
    pub(super) fn retire(&mut self, id: ContextId) -> bool {
        let context = &self.contexts[id];
        let function = self.code.function(BodyId(context.closure.0));
        let is_current = |&(caller, visit): &(ContextId, u32)| {
            caller != id && self.contexts[caller].visit == visit
        };
        if function.is_none_or(|function| self.code.escapes[function])
            || context.callers.iter().rev().any(is_current)
        {
            return false;
        }
        let context = &mut self.contexts[id];
        (context.state, context.visit) = (State::Retired, context.visit + 1);
        true
    }

    /// Retires every such context that the main term does not lead to, so that evidence is brief.
    pub(super) fn retire_unreachable(&mut self) {
        let (mut edges, mut pending) = (Vec::new(), vec![self.main]);
        for (id, context) in self.contexts.iter() {
            let readers = match self.code.function(self.keys.head(context.closure)) {
                Some(function) if self.code.escapes[function] => {
                    pending.push(id);
                    continue;
                }
                Some(_) => &context.callers,
                None => &self.closures[context.closure].readers,
            };
            let current =
                readers.iter().filter(|&&(reader, visit)| self.contexts[reader].visit == visit);
            edges.extend(current.map(|&(reader, _)| (reader, id)));
        }
        edges.sort_unstable();
        let mut is_reached = Table::filled(self.contexts.len(), false);
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_reached[id], true) {
                let from_here = edges[edges.partition_point(|edge| edge.0 < id)..].iter();
                pending.extend(from_here.take_while(|edge| edge.0 == id).map(|edge| edge.1));
            }
        }
        for id in self.contexts.ids().filter(|&id| !is_reached[id]) {
            self.contexts[id].state = State::Retired;
        }
    }
}
