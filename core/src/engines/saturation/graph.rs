//! How demand flows between applications.
//!
//! A function that is passed as an argument is known by its value alone. All closures with one
//! sort and one value share a *cell*, and each call of a parameter with that value is *linked* to
//! each of them. So the arguments of one call stay together, and closures are told apart exactly
//! as far as their types tell them apart.

use super::agenda::{Agenda, Task};
use super::apps::{AppId, Apps, Callee, CellId, NONE};
use super::program::FunctionId;
use super::sets::{Set, Sets};
use super::values::Value;
use crate::engines::lists::{List, Lists};
use crate::hors::sort::SortId;
use crate::ids::{Interner, Table};

struct Cell {
    value: Value,
    closures: Vec<AppId>,
    calls: Vec<AppId>,
}

/// A link joins a call, a closure, and their *target*: the closure with the call's arguments added.
/// The call and the target each keep the other as the link's `end`.
#[derive(Clone, Copy)]
struct Link {
    closure: AppId,
    end: AppId,
}

#[derive(Clone, Copy)]
struct Reader {
    context: AppId,
    read: u32,
}

enum Change {
    Wanted(AppId),
    Needs(AppId),
    /// A call has a new target.
    Linked(AppId, AppId),
}

pub struct Graph {
    pub apps: Apps,
    pub agenda: Agenda,
    /// For each operation of each context, the application that it last was.
    pub reads: Vec<AppId>,
    /// For each function, its applications that someone has read.
    pub by_function: Table<FunctionId, List>,
    pub members: Lists<AppId>,
    pub cell_keys: Interner<CellId, (SortId, Value), ()>,
    cells: Table<CellId, Cell>,
    readers: Lists<Reader>,
    links: Lists<Link>,
    changes: Vec<Change>,
    joined: Vec<Value>,
    /// Links made or followed since this was last taken.
    pub work: usize,
}

impl Graph {
    pub fn new(ranks: Table<FunctionId, u32>) -> Self {
        Graph {
            apps: Apps::new(ranks.len()),
            reads: Vec::new(),
            by_function: Table::filled(ranks.len(), List::EMPTY),
            members: Lists::default(),
            cell_keys: Interner::default(),
            cells: Table::default(),
            readers: Lists::default(),
            links: Lists::default(),
            agenda: Agenda::new(ranks),
            changes: Vec::new(),
            joined: Vec::new(),
            work: 0,
        }
    }

    /// Keeps the memory, as fresh pages cost more than the work done on them.
    pub fn clear(&mut self) {
        self.apps.clear();
        self.agenda.clear();
        self.reads.clear();
        self.by_function.values_mut().for_each(|list| *list = List::EMPTY);
        self.members.clear();
        self.cell_keys = Interner::default();
        self.cells.clear();
        self.readers.clear();
        self.links.clear();
        self.changes.clear();
    }

    pub fn cell(&mut self, sort: SortId, value: Value) -> CellId {
        let (cell, is_new) = self.cell_keys.intern((sort, value), &[]);
        if is_new {
            self.cells.push(Cell { value, closures: Vec::new(), calls: Vec::new() });
        }
        cell
    }

    pub fn cell_value(&self, cell: CellId) -> Value {
        self.cells[cell].value
    }

    pub fn calls(&self, cell: CellId) -> &[AppId] {
        &self.cells[cell].calls
    }

    /// Where a context's entries begin in `reads`.
    #[inline]
    pub fn reads_of(&mut self, context: AppId, operations: usize) -> usize {
        if self.apps[context].reads == NONE {
            self.apps[context].reads = self.reads.len() as u32;
            self.reads.resize(self.reads.len() + operations, AppId(NONE));
        }
        self.apps[context].reads as usize
    }

    /// Records that an operation of a context is now `app`.
    pub fn read(&mut self, context: AppId, read: usize, id: AppId) {
        self.reads[read] = id;
        let app = &mut self.apps[id];
        if let (Callee::Function(function), List::EMPTY) = (app.callee, app.readers) {
            self.members.push(&mut self.by_function[function], id);
        }
        self.readers.push(&mut app.readers, Reader { context, read: read as u32 });
    }

    pub fn wake_readers(&mut self, app: AppId) {
        let mut readers = self.apps[app].readers;
        while let Some(Reader { context, read }) = self.readers.next(&mut readers) {
            self.work += 1;
            if self.reads[read as usize] == app {
                self.wake(context);
            }
        }
    }

    #[inline]
    fn wake(&mut self, context: AppId) {
        let app = &mut self.apps[context];
        if let (Callee::Function(function), false) = (app.callee, app.queued) {
            app.queued = true;
            self.agenda.add(function, Task::Evaluate(context));
        }
    }

    /// Relies on a context or a call not to have these atoms.
    #[inline]
    pub fn want(&mut self, app: AppId, atoms: Set, sets: &mut Sets) {
        let before = self.apps[app].wanted;
        if !sets.grow(&mut self.apps[app].wanted, atoms) {
            return;
        }
        let Callee::Cell(cell) = self.apps[app].callee else { return self.wake(app) };
        self.changes.push(Change::Wanted(app));
        if before.is_empty() {
            self.add_call(app, cell, sets);
        }
    }

    fn add_call(&mut self, call: AppId, cell: CellId, sets: &mut Sets) {
        self.cells[cell].calls.push(call);
        let mut closures = std::mem::take(&mut self.cells[cell].closures);
        closures.retain(|&closure| self.is_fresh(closure, cell));
        for &closure in &closures {
            self.link(call, closure, sets);
        }
        self.cells[cell].closures = closures;
    }

    /// Puts a closure in the cell for its value.
    #[inline]
    pub fn supply(&mut self, closure: AppId, sort: SortId, sets: &mut Sets) {
        let home = self.apps[closure].home;
        if home != CellId(NONE) && self.is_fresh(closure, home) {
            return;
        }
        let cell = self.cell(sort, self.apps[closure].value);
        self.apps[closure].home = cell;
        self.cells[cell].closures.push(closure);
        for index in 0..self.cells[cell].calls.len() {
            let call = self.cells[cell].calls[index];
            let target = self.link(call, closure, sets);
            self.changes.push(Change::Linked(call, target));
        }
    }

    /// A closure whose value has grown has left its cell.
    #[inline]
    fn is_fresh(&self, closure: AppId, cell: CellId) -> bool {
        self.apps[closure].value == self.cell_value(cell)
    }

    #[inline]
    fn is_live(&self, call: AppId, closure: AppId) -> bool {
        matches!(self.apps[call].callee, Callee::Cell(cell) if self.is_fresh(closure, cell))
    }

    fn link(&mut self, call: AppId, closure: AppId, sets: &mut Sets) -> AppId {
        self.joined.clear();
        self.joined.extend(self.apps.args(closure).iter().chain(self.apps.args(call)));
        let target = self.apps.intern(self.apps[closure].callee, &self.joined, 0);
        self.work += 4 + self.joined.len();
        self.links.push(&mut self.apps[call].links_out, Link { closure, end: target });
        self.links.push(&mut self.apps[target].links_in, Link { closure, end: call });
        self.pass_needs_back(target, [closure, call], sets);
        target
    }

    /// Relies on each argument not to have these atoms.
    #[inline]
    pub fn need(&mut self, app: AppId, atoms: &[Set], sets: &mut Sets) {
        let places = self.apps[app].args.range();
        let needs = self.apps.needs[places].iter_mut();
        if needs.zip(atoms).fold(false, |grown, (need, &atoms)| sets.grow(need, atoms) | grown) {
            self.changes.push(Change::Needs(app));
        }
    }

    /// The target's arguments are those of its `parts`, one after the other.
    fn pass_needs_back(&mut self, target: AppId, parts: [AppId; 2], sets: &mut Sets) {
        let mut source = self.apps[target].args.start as usize;
        for app in parts {
            let mut grown = false;
            for index in self.apps[app].args.range() {
                let atoms = self.apps.needs[source];
                grown |= sets.grow(&mut self.apps.needs[index], atoms);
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
                while let Some(Link { closure, end: target }) = self.links.next(&mut links) {
                    self.work += 1;
                    if self.is_live(call, closure) {
                        self.want(target, self.apps[call].wanted, sets);
                    }
                }
            }
            Some(Change::Needs(target)) => {
                self.wake_readers(target);
                let mut links = self.apps[target].links_in;
                while let Some(Link { closure, end: call }) = self.links.next(&mut links) {
                    self.work += 1;
                    if self.is_live(call, closure) {
                        self.pass_needs_back(target, [closure, call], sets);
                    }
                }
            }
        }
        true
    }
}
