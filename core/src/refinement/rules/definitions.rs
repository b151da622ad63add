//! Definition 3.5: each function's body has its result type, given its parameters.
//!
//! A function is typed as if it were lambda lifted: its type can mention the integers and Booleans that
//! it uses from outside, and nothing else. A function that takes functions gets a type for each use, so
//! its whole type is an intersection.

use std::rc::Rc;

use super::obligations::{ArrowId, Atom, Premise, Shape};
use super::types::{Function, Goal, Owner, Value, distinct, terms};
use super::{Binding, Environment, Ruled, Rules};
use crate::programs::simple::{Kind, TermId, Type, VarId};
use crate::refinement::formula::{Term, Var};
use crate::source::Span;

/// One function, or all of a `let rec`.
pub struct Definition {
    members: Vec<(Option<VarId>, TermId)>,
    is_recursive: bool,
    outside: Environment,
    scope: Vec<Var>,
    captured: Rc<[Term]>,
    /// The members' first types, once there is a use.
    first: Option<Vec<ArrowId>>,
}

/// A body that has yet to be typed.
pub struct Body {
    function: TermId,
    arrow: ArrowId,
    outside: Environment,
}

impl Rules<'_> {
    /// The part of the environment that some terms use, and the variables in it.
    pub(super) fn used_by(
        &mut self,
        users: impl Iterator<Item = TermId>,
    ) -> Ruled<(Environment, Vec<Var>, Vec<Term>)> {
        let (mut used, mut scope, mut captured) = (Environment::default(), Vec::new(), Vec::new());
        for user in users {
            self.grow(self.program.within(user).count() / 8)?;
            for variable in self.program.free_variables(user) {
                let Some(binding) = self.environment.get(&variable) else { continue };
                match binding {
                    Binding::Value(value) => {
                        let functions = value.functions();
                        let in_types = functions
                            .iter()
                            .flat_map(|function| function.scope.iter().chain(&*function.captured));
                        value
                            .terms()
                            .iter()
                            .chain(in_types)
                            .for_each(|term| term.each_var(&mut |var| scope.push(var)));
                        captured.extend(self.captured(value));
                    }
                    Binding::Defined(index, _) => {
                        scope.extend(&self.definitions[*index].scope);
                        captured.extend(self.definitions[*index].captured.iter().cloned());
                    }
                }
                used.insert(variable, binding.clone());
            }
        }
        scope.sort_unstable();
        scope.dedup();
        Ok((used, scope, captured))
    }

    pub(super) fn define(
        &mut self,
        members: Vec<(Option<VarId>, TermId)>,
        is_recursive: bool,
    ) -> Ruled<usize> {
        let (outside, scope, captured) =
            self.used_by(members.iter().map(|&(_, function)| function))?;
        for (index, &(name, _)) in members.iter().enumerate() {
            self.environment
                .extend(name.map(|name| (name, Binding::Defined(self.definitions.len(), index))));
        }
        let captured = distinct(captured.into_iter(), &[]).into();
        self.definitions.push(Definition {
            members,
            is_recursive,
            outside,
            scope,
            captured,
            first: None,
        });
        Ok(self.definitions.len() - 1)
    }

    /// (Vf). A function that is never used gets no type, and needs none.
    pub(super) fn use_of(&mut self, definition: usize, member: usize) -> Ruled<Value> {
        let Definition { members, first, .. } = &self.definitions[definition];
        let arrows = match first.clone() {
            Some(first)
                if self.copied >= self.layout.most_copied
                    || !self.takes_function(members[member].1) =>
            {
                first
            }
            earlier => {
                let size: usize = members
                    .iter()
                    .map(|&(_, function)| self.program.within(function).count())
                    .sum();
                self.copied += earlier.map_or(0, |_| size);
                self.new_types(definition)?
            }
        };
        Ok(self.function(definition, arrows[member]))
    }

    fn takes_function(&self, function: TermId) -> bool {
        let mut rest = self.program.ty(function);
        while let Type::Arrow(from, to) = self.program.types[rest] {
            if self.has_function(from) {
                return true;
            }
            rest = to;
        }
        false
    }

    fn function(&self, definition: usize, arrow: ArrowId) -> Value {
        let Definition { scope, captured, .. } = &self.definitions[definition];
        Value::Function(Function {
            arrow,
            scope: terms(scope).into(),
            captured: Rc::clone(captured),
        })
    }

    fn new_types(&mut self, definition: usize) -> Ruled<Vec<ArrowId>> {
        let Definition { members, is_recursive, outside, scope, .. } =
            &self.definitions[definition];
        let (members, is_recursive, mut outside, scope) =
            (members.clone(), *is_recursive, outside.clone(), scope.clone());
        let (program, anonymous, mut arrows): (_, Rc<str>, _) =
            (self.program, "fun".into(), Vec::new());
        for &(name, function) in &members {
            let Kind::Fun(params, _) = &program.terms[function].kind else {
                unreachable!("only a function is defined")
            };
            let named = name.map(|name| &program.variables[name]);
            let owner = named
                .map_or(Owner { name: &anonymous, span: program.terms[function].span }, |it| {
                    Owner { name: &it.name, span: it.span }
                });
            let arrow = self.arrow(program.ty(function), &scope, params, owner)?;
            self.out
                .typings
                .extend(name.filter(|_| owner.span != Span::default()).map(|name| (name, arrow)));
            outside.extend(
                name.filter(|_| is_recursive)
                    .map(|name| (name, Binding::Value(self.function(definition, arrow)))),
            );
            arrows.push(arrow);
        }
        self.bodies.extend(members.iter().zip(&arrows).map(|(&(_, function), &arrow)| Body {
            function,
            arrow,
            outside: outside.clone(),
        }));
        self.definitions[definition].first.get_or_insert_with(|| arrows.clone());
        Ok(arrows)
    }

    pub(super) fn body(&mut self, Body { function, mut arrow, outside }: Body) -> Ruled<()> {
        let Kind::Fun(params, body) = &self.program.terms[function].kind else {
            unreachable!("only a function has a body")
        };
        let mut vars = self.out.arrows[arrow].scope.clone();
        self.environment = outside;
        for (index, &param) in params.iter().enumerate() {
            if let (1.., &Shape::Function(next)) = (index, &self.out.arrows[arrow].result) {
                arrow = next;
            }
            let own = &self.out.arrows[arrow];
            vars.extend(own.extras.iter().copied().chain(own.param.vars()));
            let value = Value::of(&own.param, &terms(&vars), &terms(&own.extras));
            self.bind(param, value);
        }
        let last = &self.out.arrows[arrow];
        let ([pre, post], scope) =
            (last.predicates.expect("a function acts on its last argument"), terms(&vars));
        self.integers = vars.into_iter().filter(|&var| !self.out.vars[var].is_bool).collect();
        (self.premises, self.own) =
            (vec![Premise::Entered(Atom { predicate: pre, args: scope.clone() })], 1);
        self.tail(
            *body,
            Some(&Goal {
                shape: last.result.clone(),
                hidden: last.hidden.len(),
                predicate: Some(post),
                scope,
                own: 1,
                repeated: 0..1,
            }),
        )
    }
}
