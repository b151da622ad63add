//! The 0-CFA guided saturation algorithm (Section 4.3, Algorithm 1).
//!
//! The unit of work is a *context*: a function body, with a type for each free variable and for the
//! argument. It remembers who read its types, so a round redoes only the contexts whose inputs changed.
//! Within a round Γ stands still, and δ̂ grows in waves until it is closed.

pub mod cfa;
pub mod code;
mod typing;
mod update;
mod witness;

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::syntax::{FunId, Program, VarId};
use super::types::{Arrow, Environments, Flows, Ty, Types};
use crate::budget::{Budget, Stop};
use crate::ids::{Interner, Table, id};
use code::{BodyId, Code, Register, SiteId};
pub use witness::Lemma;

id!(
    /// A body with the types of its free variables. The global ones have the numbers of their bodies.
    ClosureId
);
id!(ContextId);

/// Term types, in order.
type Results = SmallVec<[Ty; 4]>;
/// Contexts, each with the visit on which it read something. A later visit makes the entry void.
type Readers = SmallVec<[(ContextId, u32); 2]>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Current,
    Outdated,
    /// Outdated, and no longer called by anything, so left out of δ̂.
    Retired,
}

struct Context {
    closure: ClosureId,
    argument: Ty,
    state: State,
    visit: u32,
    /// The body's types on the last visit.
    derived: Results,
    /// For a definition, those that are in Γ, and who has called it with this argument.
    committed: Results,
    callers: Readers,
}

#[derive(Default)]
struct Closure {
    /// ⟦λx. t⟧, or Γ(f), unless it has to be worked out again.
    ty: Option<Ty>,
    contexts: Vec<ContextId>,
    readers: Readers,
}

/// What a round did to one of the two environments.
#[derive(Debug, Clone, Copy)]
pub enum Change {
    Argument(VarId, Ty),
    Arrow(FunId, Arrow),
    /// The arrow left Γ, because a stronger one took its place.
    Superseded(FunId, Arrow),
}

pub struct Saturation<'a> {
    program: &'a Program,
    pub code: &'a Code,
    pub types: Types,
    keys: Interner<ClosureId, BodyId, Ty>,
    closures: Table<ClosureId, Closure>,
    contexts: Table<ContextId, Context>,
    context_ids: FxHashMap<(ClosureId, Ty), ContextId>,
    /// δ̂ for the local functions. That of a definition is the arguments of its contexts.
    arguments: Table<BodyId, Vec<Ty>>,
    /// Arguments that join δ̂ after this wave, and all that ever did.
    arriving: Vec<(BodyId, Ty)>,
    arrived: FxHashSet<(BodyId, Ty)>,
    /// The arguments that each site has passed on. Those below 64 are bits.
    passed: FxHashSet<(SiteId, Ty)>,
    passed_small: Table<SiteId, u64>,
    /// The closures of each local function whose type is worked out.
    typed: Table<BodyId, Vec<ClosureId>>,
    /// Outdated contexts of the definitions and of the main term. Local ones wait until they are met.
    agenda: VecDeque<ContextId>,
    /// Contexts of definitions that have derived something that is not in Γ.
    ahead: Vec<ContextId>,
    superseded: FxHashSet<(ContextId, Ty)>,
    /// The step at which this visit began, and that at which it last found an argument.
    visit_began: u64,
    last_discovery: Option<u64>,
    /// For each body, the live registers at those instructions where a path has forked.
    live: Table<BodyId, BTreeMap<usize, Vec<Register>>>,
    spare_registers: Table<BodyId, Vec<Ty>>,
    /// Where the decisions of each first derivation begin.
    witnesses: FxHashMap<(ContextId, Ty), usize>,
    decisions: Vec<Ty>,
    main: ContextId,
    /// The `i` of Algorithm 1.
    pub round: u32,
    /// Each change with its round, as far as there is room.
    pub history: Vec<(u32, Change)>,
    pub history_room: usize,
}

/// What a program needs before it can be saturated.
pub struct Prepared {
    pub flows: Flows,
    pub code: Code,
}

impl Prepared {
    pub fn new(program: &Program, budget: &mut Budget) -> Result<Prepared, Stop> {
        let flows = cfa::analyse(program, budget)?;
        Ok(Prepared { code: Code::compile(program, &flows), flows })
    }
}

impl<'a> Saturation<'a> {
    pub fn new(program: &'a Program, code: &'a Code) -> Self {
        let bodies = code.bodies.len();
        let mut saturation = Saturation {
            program,
            code,
            types: Types::default(),
            keys: Interner::default(),
            closures: Table::default(),
            contexts: Table::default(),
            context_ids: FxHashMap::default(),
            arguments: Table::filled(bodies, Vec::new()),
            arriving: Vec::new(),
            arrived: FxHashSet::default(),
            passed: FxHashSet::default(),
            passed_small: Table::filled(code.callees.len(), 0),
            typed: Table::filled(bodies, Vec::new()),
            agenda: VecDeque::new(),
            ahead: Vec::new(),
            superseded: FxHashSet::default(),
            visit_began: 0,
            last_discovery: None,
            live: Table::filled(bodies, BTreeMap::new()),
            spare_registers: Table::filled(bodies, Vec::new()),
            witnesses: FxHashMap::default(),
            decisions: Vec::new(),
            main: ContextId::default(),
            round: 0,
            history: Vec::new(),
            history_room: 0,
        };
        for body in (0..=code.main.0).map(BodyId) {
            saturation.closure(body, &[]);
        }
        saturation.main = saturation.demand(code.main, Ty::default());
        saturation
    }

    /// Algorithm 1.
    pub fn is_safe(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        budget.enter("saturating");
        loop {
            while !self.agenda.is_empty() {
                self.wave(budget)?;
                if self.contexts[self.main].derived.contains(&Ty::FAIL) {
                    return Ok(false);
                }
                self.admit_arguments(budget)?;
            }
            if !self.commit(budget)? {
                return Ok(true);
            }
            self.round += 1;
        }
    }

    fn wave(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let mut postponed = Vec::new();
        while let Some(id) = self.agenda.pop_front() {
            if self.retire(id) {
                continue;
            }
            (self.visit_began, self.last_discovery) = (budget.steps(), None);
            match self.visit(id, budget) {
                Err(typing::Interruption::Stopped(stop)) => return Err(stop),
                Err(typing::Interruption::Postponed) => postponed.push(id),
                Ok(()) if id != self.main => self.ahead.push(id),
                Ok(()) if self.contexts[id].derived.contains(&Ty::FAIL) => break,
                Ok(()) => {}
            }
        }
        self.agenda.extend(postponed);
        Ok(())
    }

    fn closure(&mut self, body: BodyId, free: &[Ty]) -> ClosureId {
        let (id, is_new) = self.keys.intern(body, free);
        if is_new {
            self.closures.push(Closure::default());
        }
        id
    }

    /// A new context is retired until something needs it.
    fn context(&mut self, closure: ClosureId, argument: Ty) -> ContextId {
        *self.context_ids.entry((closure, argument)).or_insert_with(|| {
            let id = self.contexts.push(Context {
                closure,
                argument,
                state: State::Retired,
                visit: 0,
                derived: Results::new(),
                committed: Results::new(),
                callers: Readers::new(),
            });
            self.closures[closure].contexts.push(id);
            id
        })
    }

    /// Puts an argument in δ̂ for a definition. No type changes by that until the round ends.
    fn demand(&mut self, body: BodyId, argument: Ty) -> ContextId {
        let id = self.context(ClosureId(body.0), argument);
        if self.contexts[id].state == State::Retired {
            self.contexts[id].state = State::Outdated;
            self.agenda.push_back(id);
            if let (0, Some(parameter)) =
                (self.contexts[id].visit, self.code.bodies[body].parameter)
            {
                self.log(Change::Argument(parameter, argument));
            }
        }
        id
    }

    fn log(&mut self, change: Change) {
        if self.history.len() < self.history_room {
            self.history.push((self.round, change));
        }
    }

    /// The arrows of Γ(f), but for those of retired contexts.
    pub fn global_arrows(&self, function: FunId) -> Vec<Arrow> {
        let contexts = self.closures[ClosureId(function.0)].contexts.iter();
        let contexts = contexts.map(|&id| &self.contexts[id]).filter(|c| c.state != State::Retired);
        contexts.flat_map(|c| c.committed.iter().map(|&result| (c.argument, result))).collect()
    }

    /// Γ and δ̂ as they stand.
    pub fn into_environments(mut self, flows: Flows) -> Environments {
        self.retire_unreachable();
        let mut arguments = Table::filled(self.program.variables.len(), Vec::new());
        for (id, body) in self.code.bodies.iter() {
            let Some(parameter) = body.parameter else { continue };
            let mut all = std::mem::take(&mut self.arguments[id]);
            if self.code.function(id).is_some() {
                let contexts = self.closures[ClosureId(id.0)].contexts.iter();
                let contexts = contexts.map(|&context| &self.contexts[context]);
                all.extend(contexts.filter(|c| c.state != State::Retired).map(|c| c.argument));
            }
            all.sort_unstable();
            arguments[parameter] = all;
        }
        let global = self.program.functions.ids().map(|function| {
            let arrows = self.global_arrows(function);
            self.types.function(arrows)
        });
        Environments { global: global.collect(), types: self.types, flows, arguments }
    }
}
