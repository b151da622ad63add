//! Types with variables, and their unification.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::DEEPEST;
use super::syntax::{CODE, FORALL, Type};
use crate::ids::{Table, id};

type Application = (Rc<str>, Rc<[TypeId]>);

id!(TypeId);

/// The level of a variable that a `let` has generalised.
const GENERIC: u32 = u32::MAX;

#[derive(Clone)]
enum Node {
    /// With how many `let`s deep it was made.
    Variable(u32),
    Link(TypeId),
    Applied(Rc<str>, Rc<[TypeId]>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Clash {
    Different,
    Infinite,
    /// A type nests too deep, or all of them together took too much work. Sharing makes them
    /// exponentially large.
    TooLarge,
}

pub struct Types {
    nodes: Table<TypeId, Node>,
    /// The variables that were linked, with their levels, so that it can be undone.
    trail: Vec<(TypeId, u32)>,
    fuel: usize,
}

/// What is known of some type variables, by name or by id.
pub type Instance<Key> = Vec<(Key, TypeId)>;

impl Types {
    pub fn new(fuel: usize) -> Self {
        Types { nodes: Table::default(), trail: Vec::new(), fuel }
    }

    /// Allows so much more work, to a pass that comes after inference.
    pub fn refuel(&mut self, fuel: usize) {
        self.fuel = self.fuel.saturating_add(fuel);
    }

    pub fn fresh(&mut self, level: u32) -> TypeId {
        self.nodes.push(Node::Variable(level))
    }

    pub fn apply(&mut self, name: &str, args: &[TypeId]) -> TypeId {
        self.nodes.push(Node::Applied(name.into(), args.into()))
    }

    /// A written type, with one variable for each name. Classifiers are left out.
    pub fn written(
        &mut self,
        written: &Type,
        level: u32,
        variables: &mut Instance<Rc<str>>,
    ) -> TypeId {
        if written.is_variable() {
            return self.variable_for(Rc::clone(&written.name), level, variables);
        }
        if written.is(FORALL) {
            return self.written(&written.args[0], level, variables);
        }
        let count = if written.is(CODE) { 1 } else { written.args.len() };
        let args =
            written.args[..count].iter().map(|arg| self.written(arg, level, variables)).collect();
        self.nodes.push(Node::Applied(Rc::clone(&written.name), args))
    }

    fn variable_for<Key: PartialEq>(
        &mut self,
        key: Key,
        level: u32,
        variables: &mut Instance<Key>,
    ) -> TypeId {
        variables.iter().find(|(known, _)| *known == key).map(|&(_, id)| id).unwrap_or_else(|| {
            variables.push((key, self.fresh(level)));
            variables[variables.len() - 1].1
        })
    }

    /// Follows links. Each call is charged, and `depth` is how deep its caller has recursed.
    fn open(&mut self, mut id: TypeId, depth: usize) -> Result<(TypeId, Node), Clash> {
        loop {
            self.fuel =
                self.fuel.checked_sub(1).filter(|_| depth <= 2 * DEEPEST).ok_or(Clash::TooLarge)?;
            match &self.nodes[id] {
                Node::Link(next) => id = *next,
                node => return Ok((id, node.clone())),
            }
        }
    }

    /// The name and arguments of a type, unless it is a variable.
    pub fn head(&mut self, id: TypeId) -> Result<Option<Application>, Clash> {
        Ok(if let (_, Node::Applied(name, args)) = self.open(id, 0)? {
            Some((name, args))
        } else {
            None
        })
    }

    /// If it is a variable: which one, and whether a `let` has generalised it.
    pub fn variable(&mut self, id: TypeId) -> Result<Option<(TypeId, bool)>, Clash> {
        Ok(if let (id, Node::Variable(level)) = self.open(id, 0)? {
            Some((id, level == GENERIC))
        } else {
            None
        })
    }

    /// After a clash, nothing has changed.
    pub fn unify(&mut self, left: TypeId, right: TypeId) -> Result<(), Clash> {
        let mark = self.mark();
        self.unify_at(left, right, 0).inspect_err(|_| self.undo(mark))
    }

    fn unify_at(&mut self, left: TypeId, right: TypeId, depth: usize) -> Result<(), Clash> {
        let (left, right) = (self.open(left, depth)?, self.open(right, depth)?);
        // The newer of two variables points to the older, which keeps chains of links short.
        let (newer, older) = if left.0 > right.0 { (left, right) } else { (right, left) };
        match (newer, older) {
            ((a, _), (b, _)) if a == b => Ok(()),
            ((variable, Node::Variable(level)), (other, _))
            | ((other, _), (variable, Node::Variable(level))) => {
                self.for_each_variable(other, depth, &mut |id, inner| {
                    *inner = level.min(*inner);
                    if id == variable { Err(Clash::Infinite) } else { Ok(()) }
                })?;
                self.nodes[variable] = Node::Link(other);
                self.trail.push((variable, level));
                Ok(())
            }
            ((_, Node::Applied(a, these)), (_, Node::Applied(b, those)))
                if a == b && these.len() == those.len() =>
            {
                these
                    .iter()
                    .zip(those.iter())
                    .try_for_each(|(&this, &that)| self.unify_at(this, that, depth + 1))
            }
            _ => Err(Clash::Different),
        }
    }

    fn for_each_variable(
        &mut self,
        id: TypeId,
        depth: usize,
        visit: &mut impl FnMut(TypeId, &mut u32) -> Result<(), Clash>,
    ) -> Result<(), Clash> {
        let (id, node) = self.open(id, depth)?;
        match (node, &mut self.nodes[id]) {
            (Node::Applied(_, args), _) => {
                args.iter().try_for_each(|&arg| self.for_each_variable(arg, depth + 1, visit))
            }
            (_, Node::Variable(level)) => visit(id, level),
            _ => Ok(()),
        }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (variable, level) in self.trail.drain(mark..) {
            self.nodes[variable] = Node::Variable(level);
        }
    }

    /// Makes the variables from deeper than `level` generic, or if not `generalise`, brings them out
    /// to that level.
    pub fn leave_let(&mut self, id: TypeId, level: u32, generalise: bool) -> Result<(), Clash> {
        self.for_each_variable(id, 0, &mut |_, inner| {
            if *inner > level && *inner != GENERIC {
                *inner = if generalise { GENERIC } else { level };
            }
            Ok(())
        })
    }

    /// A copy with fresh variables for the generic ones, which `instance` lists.
    pub fn instantiate(
        &mut self,
        id: TypeId,
        level: u32,
        instance: &mut Instance<TypeId>,
    ) -> Result<TypeId, Clash> {
        self.copy(id, level, instance, 0)
    }

    fn copy(
        &mut self,
        id: TypeId,
        level: u32,
        instance: &mut Instance<TypeId>,
        depth: usize,
    ) -> Result<TypeId, Clash> {
        Ok(match self.open(id, depth)? {
            (id, Node::Variable(GENERIC)) => self.variable_for(id, level, instance),
            (id, Node::Applied(name, args)) => {
                let copies: Rc<[TypeId]> = args
                    .iter()
                    .map(|&arg| self.copy(arg, level, instance, depth + 1))
                    .collect::<Result<_, _>>()?;
                if copies == args { id } else { self.nodes.push(Node::Applied(name, copies)) }
            }
            (id, _) => id,
        })
    }

    /// The type as a tree, with what `variable` gives for each variable.
    pub fn resolve(
        &mut self,
        id: TypeId,
        variable: &mut impl FnMut(TypeId) -> Type,
    ) -> Result<Type, Clash> {
        let mut room = 4 * DEEPEST;
        self.tree(id, variable, 0, &mut room)
    }

    fn tree(
        &mut self,
        id: TypeId,
        variable: &mut impl FnMut(TypeId) -> Type,
        depth: usize,
        room: &mut usize,
    ) -> Result<Type, Clash> {
        let (tree, size) = match self.open(id, depth)? {
            (_, Node::Applied(name, args)) => (
                Type {
                    name,
                    args: args
                        .iter()
                        .map(|&arg| self.tree(arg, variable, depth + 1, room))
                        .collect::<Result<_, _>>()?,
                },
                1,
            ),
            (id, _) => {
                let tree = variable(id);
                let size = tree.size();
                (tree, size)
            }
        };
        *room = room.checked_sub(size).ok_or(Clash::TooLarge)?;
        Ok(tree)
    }

    /// Writes types with `'a`, `'b` and so on for their variables, the same in all of them.
    pub fn show<const N: usize>(&mut self, ids: [TypeId; N]) -> [String; N] {
        let mut names: FxHashMap<TypeId, usize> = FxHashMap::default();
        let mut name = |id: TypeId| {
            let count = names.len();
            let number = *names.entry(id).or_insert(count);
            let suffix = if number < 26 { String::new() } else { (number / 26).to_string() };
            Type::new(&format!("'{}{suffix}", char::from(b'a' + (number % 26) as u8)), [])
        };
        ids.map(|id| self.resolve(id, &mut name).map_or("…".to_owned(), |tree| tree.to_string()))
    }
}
