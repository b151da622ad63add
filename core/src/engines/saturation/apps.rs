//! The applications met so far, each stored once.
//!
//! Each function has an index of its own. Work moves from a function to its neighbours, so in a large
//! scheme the indexes in use stay in the processor's cache, which one index for all would not.

use std::hash::BuildHasher;
use std::ops::{Index, IndexMut};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::program::FunctionId;
use super::sets::Set;
use super::values::Value;
use crate::engines::lists::List;
use crate::ids::{Run, Table, id, widen};

id!(AppId);
id!(CellId);

/// Stands for no id and no position, in half the room of an `Option`.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Callee {
    Function(FunctionId),
    Cell(CellId),
}

/// A callee applied to values. If it lacks arguments it is a *closure*. If not, it is a *context*
/// when the callee is a function, and a *call* when it is a cell.
pub struct App {
    pub callee: Callee,
    pub args: Run,
    pub value: Value,
    pub missing: u32,
    /// How many of the function's types `value` takes into account.
    pub types_seen: u32,
    /// The atoms that someone relies on it not to have.
    pub wanted: Set,
    /// Where a context's entries begin in `Graph::reads`, once it has been evaluated.
    pub reads: u32,
    pub queued: bool,
    pub readers: List,
    /// The cell that a closure was last put in.
    pub home: CellId,
    /// A call's links to its targets.
    pub links_out: List,
    pub links_in: List,
}

/// Each id with its hash, so that a probe or a resize need not touch the applications.
type AppIndex = HashTable<(u32, AppId)>;

pub struct Apps {
    apps: Table<AppId, App>,
    args: Vec<Value>,
    /// Beside each argument: the atoms that the callee relies on it not to have.
    pub needs: Vec<Set>,
    of_functions: Table<FunctionId, AppIndex>,
    of_cells: AppIndex,
}

impl Apps {
    pub fn new(functions: usize) -> Self {
        Apps {
            apps: Table::default(),
            args: Vec::new(),
            needs: Vec::new(),
            of_functions: Table::filled(functions, AppIndex::new()),
            of_cells: AppIndex::new(),
        }
    }

    /// Forgets them all, and keeps the memory.
    pub fn clear(&mut self) {
        self.apps.clear();
        self.args.clear();
        self.needs.clear();
        self.of_functions.values_mut().chain([&mut self.of_cells]).for_each(AppIndex::clear);
    }

    pub fn intern(&mut self, callee: Callee, args: &[Value], missing: u32) -> AppId {
        let hash = FxBuildHasher.hash_one((callee, args)) as u32;
        let index = match callee {
            Callee::Function(function) => &mut self.of_functions[function],
            Callee::Cell(_) => &mut self.of_cells,
        };
        let is_it = |&(other, id): &(u32, AppId)| {
            other == hash
                && self.apps[id].callee == callee
                && &self.args[self.apps[id].args.range()] == args
        };
        if let Some(&(_, id)) = index.find(widen(hash), is_it) {
            return id;
        }
        self.needs.resize(self.needs.len() + args.len(), Set::EMPTY);
        let id = self.apps.push(App {
            callee,
            args: Run::append(&mut self.args, args.iter().copied()),
            value: Value::NOTHING,
            missing,
            types_seen: 0,
            wanted: Set::EMPTY,
            reads: NONE,
            queued: false,
            readers: List::EMPTY,
            home: CellId(NONE),
            links_out: List::EMPTY,
            links_in: List::EMPTY,
        });
        index.insert_unique(widen(hash), (hash, id), |&(hash, _)| widen(hash));
        id
    }

    #[inline]
    pub fn args(&self, app: AppId) -> &[Value] {
        &self.args[self.apps[app].args.range()]
    }

    #[inline]
    pub fn needs(&self, app: AppId) -> &[Set] {
        &self.needs[self.apps[app].args.range()]
    }

    pub fn len(&self) -> usize {
        self.apps.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (AppId, &App)> {
        self.apps.iter()
    }
}

impl Index<AppId> for Apps {
    type Output = App;

    #[inline]
    fn index(&self, id: AppId) -> &App {
        &self.apps[id]
    }
}

impl IndexMut<AppId> for Apps {
    #[inline]
    fn index_mut(&mut self, id: AppId) -> &mut App {
        &mut self.apps[id]
    }
}
