//! Puts classifiers into the plain types that ML's inference has found: unknown ones, or those that an
//! annotation names.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::order::{Cell, Kind, Role};
use super::{Inference, Inferred};
use crate::classifiers::types::{Classifier, Head, OUTERMOST, Quantifiers, TypeId};
use crate::ml::infer::too_large;
use crate::ml::syntax::{CODE, ExprId, FORALL, Type};
use crate::ml::types::{Clash, TypeId as Shape};

impl Inference<'_> {
    fn limited<T>(&self, outcome: Result<T, Clash>, at: ExprId) -> Inferred<T> {
        Ok(outcome.map_err(|_| too_large(self.program.exprs[at].span))?)
    }

    pub(super) fn shape_args(&mut self, shape: Shape, at: ExprId) -> Inferred<Rc<[Shape]>> {
        let head = self.shapes.types.head(shape);
        Ok(self.limited(head, at)?.map(|(_, args)| args).unwrap_or_default())
    }

    /// The expression's type, with a new unknown for each classifier.
    pub(super) fn unknown_type(&mut self, expr: ExprId) -> Inferred<TypeId> {
        self.decorate(self.shapes.exprs[expr], Role::default(), expr)
    }

    pub(super) fn decorate(&mut self, shape: Shape, role: Role, at: ExprId) -> Inferred<TypeId> {
        let decorated = self.decorate_at(shape, role, 0);
        self.limited(decorated, at)
    }

    fn decorate_at(&mut self, shape: Shape, mut role: Role, depth: usize) -> Result<TypeId, Clash> {
        if depth > 2 * crate::ml::DEEPEST {
            return Err(Clash::TooLarge);
        }
        let Some((name, args)) = self.shapes.types.head(shape)? else {
            let (variable, is_generic) =
                self.shapes.types.variable(shape)?.ok_or(Clash::Different)?;
            self.names.letter(variable.0, is_generic);
            let known = self.roles.entry(variable.0).or_default();
            *known = Role { cell: known.cell.max(role.cell), store: known.store.or(role.store) };
            let head =
                if is_generic { Head::Variable(variable.0) } else { Head::Opaque(variable.0) };
            return Ok(self.types.make(head, &[]));
        };
        let head = match &*name {
            "unit" => Head::Unit,
            "bool" => Head::Bool,
            "int" => Head::Int,
            "->" => Head::Arrow,
            "*" => Head::Tuple,
            "list" => Head::List,
            "ref" => {
                role.cell = role.cell.max(Cell::Some);
                Head::Ref
            }
            _ => {
                let classifier = self.order.add(Kind::Unknown);
                self.order.nodes[classifier].role = role;
                Head::Code(classifier)
            }
        };
        let args: smallvec::SmallVec<[TypeId; 4]> = args
            .iter()
            .map(|&arg| self.decorate_at(arg, role, depth + 1))
            .collect::<Result<_, _>>()?;
        Ok(self.types.make(head, &args))
    }

    /// Adds the type variables of a value that no enclosing definition has generalised.
    pub(super) fn new_variables(&mut self, value: ExprId, found: &mut Vec<u32>) -> Inferred<()> {
        let mut pending = vec![self.shapes.exprs[value]];
        while let Some(shape) = pending.pop() {
            let variable = self.shapes.types.variable(shape);
            match self.limited(variable, value)? {
                Some((Shape(variable), true))
                    if !self.variables.contains(&variable) && !found.contains(&variable) =>
                {
                    self.names.letter(variable, true);
                    found.push(variable);
                }
                Some(_) => {}
                None => pending.extend(self.shape_args(shape, value)?.iter().rev()),
            }
        }
        Ok(())
    }

    /// What the type variables stand for at one use of a variable.
    pub(super) fn instance_shapes(&mut self, expr: ExprId) -> Inferred<FxHashMap<u32, Shape>> {
        let mut shapes = FxHashMap::default();
        for (generic, shape) in self.shapes.instances.remove(&expr).unwrap_or_default() {
            let variable = self.shapes.types.variable(generic);
            shapes.extend(self.limited(variable, expr)?.map(|(variable, _)| (variable.0, shape)));
        }
        Ok(shapes)
    }

    /// The written type. What it leaves open comes from `base`, which has its shape.
    pub(super) fn annotation(&mut self, written: &Type, base: TypeId) -> TypeId {
        let mut heads = Vec::new();
        let body = self.annotate(written, base, &mut heads);
        // The type variables share one `forall`, so that a recursive use can swap them.
        let mut variables = Vec::new();
        for quantifier in written.quantifiers().0 {
            if let Some((name, Head::Variable(id))) =
                heads.iter().find(|(name, _)| *name == quantifier[0].name)
                && !variables.contains(id)
            {
                self.names.variables.insert(*id, Rc::clone(name));
                variables.push(*id);
            }
        }
        if variables.is_empty() {
            body
        } else {
            self.forall(Quantifiers { variables, ..Quantifiers::default() }, body)
        }
    }

    fn annotate(
        &mut self,
        written: &Type,
        base: TypeId,
        variables: &mut Vec<(Rc<str>, Head)>,
    ) -> TypeId {
        match (&*written.name, &written.args[..], self.types.head(base)) {
            (_, _, Head::Forall(_)) => base,
            (_, _, head) if written.is_variable() => {
                variables.push((Rc::clone(&written.name), head));
                base
            }
            (FORALL, [body, variable, ..], _) if variable.is_variable() => {
                self.annotate(body, base, variables)
            }
            (FORALL, [body, name, bound @ ..], _) => {
                let bound = bound.first().map(|bound| self.named_classifier(&bound.name));
                let (classifier, place) = (self.order.add(Kind::Quantified), self.named.len());
                self.names.classifiers.insert(classifier, Rc::clone(&name.name));
                self.named.push((Rc::clone(&name.name), classifier));
                let body = self.annotate(body, base, variables);
                self.named.remove(place);
                let order = Vec::from_iter(bound.map(|bound| (classifier, bound)));
                self.forall(
                    Quantifiers { variables: Vec::new(), classifiers: vec![classifier], order },
                    body,
                )
            }
            (CODE, [inner, name], _) => {
                let (inner, classifier) = (
                    self.annotate(inner, self.types.args(base)[0], variables),
                    self.named_classifier(&name.name),
                );
                self.types.make(Head::Code(classifier), &[inner])
            }
            (_, args, head) => {
                let bases = self.types.args(base).to_vec();
                let args: Vec<TypeId> = args
                    .iter()
                    .zip(bases)
                    .map(|(arg, base)| self.annotate(arg, base, variables))
                    .collect();
                self.types.make(head, &args)
            }
        }
    }

    fn forall(&mut self, quantifiers: Quantifiers, body: TypeId) -> TypeId {
        let head = Head::Forall(self.types.quantify(quantifiers));
        self.types.make(head, &[body])
    }

    /// A name that no `forall` binds is an unknown, until the end of the definition or binder that
    /// first mentions it.
    fn named_classifier(&mut self, name: &Rc<str>) -> Classifier {
        match self.named.iter().rfind(|(known, _)| known == name) {
            Some(&(_, classifier)) => classifier,
            None if crate::classifiers::notation::names_outermost(name) => OUTERMOST,
            None => {
                let classifier = self.order.add(Kind::Unknown);
                self.named.push((Rc::clone(name), classifier));
                classifier
            }
        }
    }
}
