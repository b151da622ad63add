//! The applications met so far, and how demand flows between them.
//!
//! A function that is passed as an argument is known by its value alone. All closures with one
//! sort and one value share a *cell*, and each call of a parameter with that value is *linked* to
//! each of them. So the arguments of one call stay together, and closures are told apart exactly
//! as far as their types tell them apart.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::program::FunctionId;
use super::sets::{Set, Sets};
use super::values::Value;
use crate::engines::lists::{List, Lists};
use crate::hors::sort::SortId;
use crate::ids::{Interner, Table, id};

id!(AppId);
id!(CellId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Callee {
    Function(FunctionId),
    Cell(CellId),
}

/// A callee applied to values. If it lacks arguments it is a *closure*. If not, it is a *context*
/// when the callee is a function, and a *call* when it is a cell.
pub struct App {
    pub value: Value,
    pub missing: u32,
    /// How many of the function's types `value` takes into account.
    pub types_seen: u32,
    /// The atoms that someone relies on it not to have.
    pub wanted: Set,
    /// Where a context's entries begin in `Graph::reads`, once it has been evaluated.
    pub reads: Option<u32>,
    queued: bool,
    readers: List,
    /// The cell that a closure was last put in.
    home: Option<CellId>,
    /// A call's links to its targets.
    links_out: List,
    links_in: List,
}

#[derive(Default)]
struct Cell {
    closures: Vec<AppId>,
    calls: Vec<AppId>,
}

/// `target` is `closure` with the arguments of `call` added.
#[derive(Clone, Copy)]
struct Link {
    call: AppId,
    closure: AppId,
    target: AppId,
}

#[derive(Clone, Copy)]
struct Reader {
    context: AppId,
    read: u32,
}

/// Ordered as they are best done: callees first, and a function's contexts before its uses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Task {
    Evaluate(Reverse<AppId>),
    /// Bring the function's applications up to date with its types.
    Publish(FunctionId),
}

enum Change {
    Wanted(AppId),
    Needs(AppId),
    /// A call has a new target.
    Linked(AppId, AppId),
}

pub struct Graph {
    pub keys: Interner<AppId, Callee, Value>,
    pub apps: Table<AppId, App>,
    /// Beside each argument in `keys`: the atoms that the callee relies on it not to have.
    needs: Vec<Set>,
    /// For each operation of each context, the application that it last was.
    pub reads: Vec<Option<AppId>>,
    pub by_function: Table<FunctionId, Vec<AppId>>,
    pub cell_keys: Interner<CellId, (SortId, Value), ()>,
    cells: Table<CellId, Cell>,
    readers: Lists<Reader>,
    links: Lists<Link>,
    ranks: Table<FunctionId, u32>,
    tasks: BinaryHeap<Reverse<(u32, Task)>>,
    changes: Vec<Change>,
    joined: Vec<Value>,
    /// Links made or followed since this was last taken.
    pub work: usize,
}

impl Graph {
    pub fn new(ranks: Table<FunctionId, u32>) -> Self {
        Graph {
            keys: Interner::default(),
            apps: Table::default(),
            needs: Vec::new(),
            reads: Vec::new(),
            by_function: Table::filled(ranks.len(), Vec::new()),
            cell_keys: Interner::default(),
            cells: Table::default(),
            readers: Lists::default(),
            links: Lists::default(),
            ranks,
            tasks: BinaryHeap::new(),
            changes: Vec::new(),
            joined: Vec::new(),
            work: 0,
        }
    }

    pub fn clear(&mut self) {
        *self = Graph::new(std::mem::take(&mut self.ranks));
    }

    pub fn app(&mut self, callee: Callee, args: &[Value], missing: u32) -> AppId {
        let (app, is_new) = self.keys.intern(callee, args);
        if is_new {
            self.needs.resize(self.needs.len() + args.len(), Set::EMPTY);
            self.apps.push(App {
                value: Value::NOTHING,
                missing,
                types_seen: 0,
                wanted: Set::EMPTY,
                reads: None,
                queued: false,
                readers: List::EMPTY,
                home: None,
                links_out: List::EMPTY,
                links_in: List::EMPTY,
            });
        }
        app
    }

    pub fn cell(&mut self, sort: SortId, value: Value) -> CellId {
        let (cell, is_new) = self.cell_keys.intern((sort, value), &[]);
        if is_new {
            self.cells.push(Cell::default());
        }
        cell
    }

    pub fn cell_value(&self, cell: CellId) -> Value {
        self.cell_keys.head(cell).1
    }

    pub fn calls(&self, cell: CellId) -> &[AppId] {
        &self.cells[cell].calls
    }

    pub fn needs(&self, app: AppId) -> &[Set] {
        &self.needs[self.keys.run(app).range()]
    }

    /// Records that an operation of a context is now `app`.
    pub fn read(&mut self, context: AppId, read: usize, app: AppId) {
        self.reads[read] = Some(app);
        if let (Callee::Function(function), List::EMPTY) =
            (self.keys.head(app), self.apps[app].readers)
        {
            self.by_function[function].push(app);
        }
        self.readers.push(&mut self.apps[app].readers, Reader { context, read: read as u32 });
    }

    pub fn wake_readers(&mut self, app: AppId) {
        let mut readers = self.apps[app].readers;
        while let Some(Reader { context, read }) = self.readers.next(&mut readers) {
            self.work += 1;
            if self.reads[read as usize] == Some(app) {
                self.wake(context);
            }
        }
    }

    fn wake(&mut self, context: AppId) {
        if let (Callee::Function(function), false) =
            (self.keys.head(context), self.apps[context].queued)
        {
            self.apps[context].queued = true;
            self.schedule(function, Task::Evaluate(Reverse(context)));
        }
    }

    pub fn schedule(&mut self, function: FunctionId, task: Task) {
        self.tasks.push(Reverse((self.ranks[function], task)));
    }

    pub fn next_task(&mut self) -> Option<Task> {
        let Reverse((_, task)) = self.tasks.pop()?;
        if let Task::Evaluate(Reverse(context)) = task {
            self.apps[context].queued = false;
        }
        Some(task)
    }

    /// Relies on a context or a call not to have these atoms.
    #[inline]
    pub fn want(&mut self, app: AppId, atoms: Set, sets: &mut Sets) {
        let before = self.apps[app].wanted;
        if !sets.grow(&mut self.apps[app].wanted, atoms) {
            return;
        }
        let Callee::Cell(cell) = self.keys.head(app) else { return self.wake(app) };
        self.changes.push(Change::Wanted(app));
        if before.is_empty() {
            self.cells[cell].calls.push(app);
            let mut closures = std::mem::take(&mut self.cells[cell].closures);
            closures.retain(|&closure| self.is_fresh(closure, cell));
            for &closure in &closures {
                self.link(app, closure, sets);
            }
            self.cells[cell].closures = closures;
        }
    }

    /// Puts a closure in the cell for its value.
    #[inline]
    pub fn supply(&mut self, closure: AppId, sort: SortId, sets: &mut Sets) {
        if self.apps[closure].home.is_some_and(|home| self.is_fresh(closure, home)) {
            return;
        }
        let cell = self.cell(sort, self.apps[closure].value);
        self.apps[closure].home = Some(cell);
        self.cells[cell].closures.push(closure);
        for index in 0..self.cells[cell].calls.len() {
            let call = self.cells[cell].calls[index];
            let target = self.link(call, closure, sets);
            self.changes.push(Change::Linked(call, target));
        }
    }

    /// A closure whose value has grown has left its cell.
    fn is_fresh(&self, closure: AppId, cell: CellId) -> bool {
        self.apps[closure].value == self.cell_value(cell)
    }

    fn link(&mut self, call: AppId, closure: AppId, sets: &mut Sets) -> AppId {
        let mut joined = std::mem::take(&mut self.joined);
        joined.clear();
        joined.extend_from_slice(self.keys.list(closure));
        joined.extend_from_slice(self.keys.list(call));
        let target = self.app(self.keys.head(closure), &joined, 0);
        self.work += 4 + joined.len();
        self.joined = joined;
        let link = Link { call, closure, target };
        self.links.push(&mut self.apps[call].links_out, link);
        self.links.push(&mut self.apps[target].links_in, link);
        self.pass_needs_back(link, sets);
        target
    }

    /// Relies on an argument not to have these atoms.
    pub fn need(&mut self, app: AppId, atoms: impl Iterator<Item = Set>, sets: &mut Sets) {
        let needs = self.needs[self.keys.run(app).range()].iter_mut();
        if needs.zip(atoms).fold(false, |grown, (need, atoms)| sets.grow(need, atoms) | grown) {
            self.changes.push(Change::Needs(app));
        }
    }

    fn pass_needs_back(&mut self, link: Link, sets: &mut Sets) {
        let mut source = self.keys.run(link.target).start as usize;
        for app in [link.closure, link.call] {
            let mut grown = false;
            for index in self.keys.run(app).range() {
                let atoms = self.needs[source];
                grown |= sets.grow(&mut self.needs[index], atoms);
                source += 1;
            }
            if grown {
                self.changes.push(Change::Needs(app));
            }
        }
    }

    /// Carries one change along its links; false if there is none left.
    pub fn propagate(&mut self, sets: &mut Sets) -> bool {
        match self.changes.pop() {
            None => return false,
            Some(Change::Linked(call, target)) => self.want(target, self.apps[call].wanted, sets),
            Some(Change::Wanted(call)) => {
                let mut links = self.apps[call].links_out;
                while let Some(link) = self.next_fresh(&mut links) {
                    self.want(link.target, self.apps[call].wanted, sets);
                }
            }
            Some(Change::Needs(app)) => {
                self.wake_readers(app);
                let mut links = self.apps[app].links_in;
                while let Some(link) = self.next_fresh(&mut links) {
                    self.pass_needs_back(link, sets);
                }
            }
        }
        true
    }

    fn next_fresh(&mut self, links: &mut List) -> Option<Link> {
        loop {
            let link = self.links.next(links)?;
            self.work += 1;
            if matches!(self.keys.head(link.call), Callee::Cell(cell) if self.is_fresh(link.closure, cell))
            {
                return Some(link);
            }
        }
    }
}
