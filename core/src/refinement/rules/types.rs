//! Refinement types as templates, with an unknown predicate wherever one may stand (Figure 6), and the
//! rules on functions: (App), (Inst), (Sf) and (S∀).

use std::rc::Rc;

use super::obligations::{
    Arrow, ArrowId, Atom, Predicate, PredicateId, Premise, Role, Shape, Site, Variable,
};
use super::{Ruled, Rules};
use crate::programs::simple::{Type, TypeId, VarId};
use crate::refinement::formula::{Op, Term, Var};
use crate::source::Span;

/// So many terms at most are offered for an extra parameter, of each kind.
const MOST_IN_BASIS: usize = 6;

/// A value with its type. That of a number or a Boolean is `{u | u = term}`, by (Vb).
#[derive(Clone)]
pub enum Value {
    Base(Term),
    Tuple(Vec<Value>),
    Function(Function),
}

#[derive(Clone)]
pub struct Function {
    pub arrow: ArrowId,
    /// What the arrow's scope stands for.
    pub scope: Rc<[Term]>,
    /// The integers in its closure. They only suggest instantiations.
    pub captured: Rc<[Term]>,
}

/// The type that a value must have: a shape, and a predicate of some terms and the value.
pub struct Goal {
    pub shape: Shape,
    /// How many extra integers come between the scope and the value.
    pub hidden: usize,
    pub predicate: Option<PredicateId>,
    pub scope: Vec<Term>,
    pub own: usize,
    pub repeated: std::ops::Range<usize>,
}

/// What a template is made for.
#[derive(Clone, Copy)]
pub struct Owner<'a> {
    pub name: &'a Rc<str>,
    pub span: Span,
}

impl Value {
    pub fn parts(&self) -> Vec<&Value> {
        if let Value::Tuple(parts) = self {
            parts.iter().flat_map(Value::parts).collect()
        } else {
            vec![self]
        }
    }

    pub fn terms(&self) -> Vec<Term> {
        self.parts()
            .into_iter()
            .filter_map(|part| if let Value::Base(term) = part { Some(term.clone()) } else { None })
            .collect()
    }

    pub fn functions(&self) -> Vec<Function> {
        self.parts()
            .into_iter()
            .filter_map(|part| {
                if let Value::Function(function) = part { Some(function.clone()) } else { None }
            })
            .collect()
    }

    /// A value of the shape. `all` ends with a term for each of its variables.
    pub fn of(shape: &Shape, all: &[Term], captured: &[Term]) -> Value {
        fn fill(
            shape: &Shape,
            own: &mut std::slice::Iter<Term>,
            scope: &Rc<[Term]>,
            captured: &Rc<[Term]>,
        ) -> Value {
            match shape {
                Shape::Base(_) => {
                    Value::Base(own.next().expect("each variable has a term").clone())
                }
                Shape::Tuple(parts) => Value::Tuple(
                    parts.iter().map(|part| fill(part, own, scope, captured)).collect(),
                ),
                Shape::Function(arrow) => Value::Function(Function {
                    arrow: *arrow,
                    scope: Rc::clone(scope),
                    captured: Rc::clone(captured),
                }),
            }
        }
        fill(
            shape,
            &mut all[all.len() - shape.vars().len()..].iter(),
            &all.into(),
            &captured.into(),
        )
    }
}

pub fn terms(vars: &[Var]) -> Vec<Term> {
    vars.iter().map(|&var| var.into()).collect()
}

impl Rules<'_> {
    pub(super) fn var(&mut self, is_bool: bool) -> Var {
        self.out.vars.push(Variable { is_bool, name: None, call: None, is_extra: false })
    }

    pub(super) fn copies_of(&mut self, vars: &[Var]) -> Vec<Term> {
        vars.iter().map(|&var| self.var(self.out.vars[var].is_bool).into()).collect()
    }

    pub(super) fn has_function(&self, ty: TypeId) -> bool {
        self.has_functions[ty]
    }

    pub(super) fn predicate(
        &mut self,
        vars: Vec<Var>,
        role: Role,
        Owner { name, span }: Owner,
    ) -> PredicateId {
        self.out.predicates.push(Predicate { vars, role, owner: Rc::clone(name), span })
    }

    /// Adds the shape's variables to `scope`.
    pub(super) fn shape(
        &mut self,
        ty: TypeId,
        scope: &mut Vec<Var>,
        written: &[VarId],
        owner: Owner,
    ) -> Ruled<Shape> {
        let (first, mut pending) = (scope.len(), vec![ty]);
        while let Some(part) = pending.pop() {
            self.grow(1)?;
            match &self.program.types[part] {
                Type::Tuple(parts) => pending.extend(parts.iter().rev()),
                Type::Arrow(..) => {}
                base => scope.push(self.var(*base == Type::Bool)),
            }
        }
        self.shape_over(ty, &mut scope[first..].iter(), scope, written, owner)
    }

    fn shape_over(
        &mut self,
        ty: TypeId,
        own: &mut std::slice::Iter<Var>,
        scope: &[Var],
        written: &[VarId],
        owner: Owner,
    ) -> Ruled<Shape> {
        Ok(match &self.program.types[ty] {
            Type::Tuple(parts) => Shape::Tuple(
                parts
                    .iter()
                    .map(|&part| self.shape_over(part, own, scope, &[], owner))
                    .collect::<Ruled<_>>()?,
            ),
            Type::Arrow(..) => Shape::Function(self.arrow(ty, scope, written, owner)?),
            _ => Shape::Base(*own.next().expect("each base type has a variable")),
        })
    }

    /// `written` are the parameters that a definition has left. Each parameter with a function in it
    /// gets the extra parameters.
    pub(super) fn arrow(
        &mut self,
        ty: TypeId,
        scope: &[Var],
        written: &[VarId],
        owner: Owner,
    ) -> Ruled<ArrowId> {
        let Type::Arrow(from, to) = self.program.types[ty] else {
            unreachable!("it is a function's type")
        };
        self.grow(scope.len())?;
        let count = if self.has_function(from) { self.layout.extra_parameters } else { 0 };
        let extras: Vec<Var> = (0..count).map(|_| self.var(false)).collect();
        let mut vars = [scope, &extras].concat();
        let named = written
            .first()
            .map(|&param| &self.program.variables[param])
            .filter(|param| param.span != Span::default());
        let param = self.shape(
            from,
            &mut vars,
            &[],
            named.map_or(owner, |param| Owner { name: &param.name, span: param.span }),
        )?;
        let (before, rest) = (vars.clone(), written.get(1..).unwrap_or_default());
        let acts = rest.is_empty()
            && (self.acting.contains(&ty) || !matches!(self.program.types[to], Type::Arrow(..)));
        let count = if acts && self.has_function(to) { self.layout.extra_results } else { 0 };
        let hidden: Vec<Var> = (0..count).map(|_| self.var(false)).collect();
        vars.extend(&hidden);
        let result = self.shape(to, &mut vars, rest, owner)?;
        let predicates = acts.then(|| {
            [
                self.predicate(before, Role::Argument, owner),
                self.predicate(vars, Role::Result, owner),
            ]
        });
        Ok(self.out.arrows.push(Arrow {
            scope: scope.to_vec(),
            extras,
            param,
            hidden,
            result,
            predicates,
            written: written.first().copied(),
        }))
    }

    /// The integers that a value holds, in its closures too.
    pub(super) fn captured(&self, value: &Value) -> Vec<Term> {
        let number = |term: &Term| {
            if self.out.is_bool(term) {
                Op::Ite.of([term.clone(), Term::Int(1), Term::Int(0)])
            } else {
                term.clone()
            }
        };
        let of_part = |part: &Value| match part {
            Value::Base(term) => vec![number(term)],
            Value::Function(function) => function.captured.to_vec(),
            Value::Tuple(_) => Vec::new(),
        };
        value.parts().into_iter().flat_map(of_part).collect()
    }

    /// (Inst): any pure term will do, so which one is left open.
    pub(super) fn instantiate(&mut self, count: usize, argument: &Value, span: Span) -> Vec<Term> {
        if count == 0 {
            return Vec::new();
        }
        let mut captured = distinct(
            argument.functions().iter().flat_map(|function| function.captured.iter().cloned()),
            &[],
        );
        // Those that a type most often lacks come first. One beside the function in a tuple is in scope.
        let (beside, vars) = (argument.terms(), &self.out.vars);
        let is_nameless_result = |term: &Term| matches!(*term, Term::Var(var) if vars[var].call.is_some() && vars[var].name.is_none() && !vars[var].is_extra);
        captured.sort_by_key(|term| beside.contains(term) || is_nameless_result(term));
        let others = distinct(self.integers.iter().rev().map(|&var| var.into()), &captured);
        let site = |slot: usize| Site {
            span,
            basis: [&captured[..], &others].concat(),
            captured: captured.len(),
            slot,
        };
        let instance = |slot: usize| {
            let (var, site) = (self.var(false), self.out.sites.push(site(slot)));
            self.premises.push(Premise::Extra(var, site));
            var.into()
        };
        (0..count).map(instance).collect()
    }

    /// (App), with (Sub) on the argument.
    pub(super) fn apply(
        &mut self,
        function: &Function,
        extras: &[Term],
        argument: &Value,
        span: Span,
    ) -> Ruled<Value> {
        let arrow = &self.out.arrows[function.arrow];
        let (param, hidden, result, predicates) =
            (arrow.param.clone(), arrow.hidden.clone(), arrow.result.clone(), arrow.predicates);
        let scope = [&function.scope[..], extras].concat();
        let goal = Goal {
            shape: param,
            hidden: 0,
            predicate: predicates.map(|[pre, _]| pre),
            scope,
            own: self.own,
            repeated: 0..0,
        };
        self.give(argument, &goal, span)?;
        let (hidden, results) = (self.copies_of(&hidden), self.copies_of(&result.vars()));
        hidden
            .iter()
            .chain(&results)
            .for_each(|result| result.each_var(&mut |var| self.out.vars[var].call = Some(span)));
        hidden
            .iter()
            .for_each(|extra| extra.each_var(&mut |var| self.out.vars[var].is_extra = true));
        let captured = distinct(
            [&hidden[..], &self.captured(argument), &function.captured].concat().into_iter(),
            &[],
        );
        let args = [goal.scope, argument.terms(), hidden, results].concat();
        let value = Value::of(&result, &args, &captured);
        self.premises
            .extend(predicates.map(|[_, predicate]| Premise::Returned(Atom { predicate, args })));
        Ok(value)
    }

    /// (Sub): the value has the goal's type.
    pub(super) fn give(&mut self, value: &Value, goal: &Goal, span: Span) -> Ruled<()> {
        let args =
            [&goal.scope[..], &self.instantiate(goal.hidden, value, span), &value.terms()].concat();
        let wanted = Value::of(&goal.shape, &args, &[]).functions();
        if let Some(predicate) = goal.predicate {
            self.oblige(Some(Atom { predicate, args }), goal.own, goal.repeated.clone(), span)?;
        }
        value
            .functions()
            .iter()
            .zip(&wanted)
            .try_for_each(|(found, wanted)| self.subtype(found, wanted, span))
    }

    /// (Sf) and (S∀): on any argument that `wanted` allows, `found` gives what `wanted` promises.
    fn subtype(&mut self, found: &Function, wanted: &Function, span: Span) -> Ruled<()> {
        let (outside, own) = (self.premises.len(), self.own);
        let Arrow { extras, param, hidden, result, predicates, .. } =
            &self.out.arrows[wanted.arrow];
        let hidden = hidden.len();
        let (extras, param, result, predicates) =
            (extras.clone(), param.clone(), result.clone(), *predicates);
        let extras = self.copies_of(&extras);
        let scope = [&wanted.scope[..], &extras, &self.copies_of(&param.vars())].concat();
        if let Some([predicate, _]) = predicates {
            self.premises.push(Premise::Entered(Atom { predicate, args: scope.clone() }));
            self.own = self.premises.len();
        }
        let value = self.apply(found, &extras, &Value::of(&param, &scope, &extras), span)?;
        let goal = Goal {
            shape: result,
            hidden,
            predicate: predicates.map(|[_, post]| post),
            scope,
            own: self.own,
            repeated: outside..outside + 1,
        };
        self.give(&value, &goal, span)?;
        self.premises.truncate(outside);
        self.own = own;
        Ok(())
    }
}

/// The first few terms that are not `known`, variables before constants.
pub fn distinct(terms: impl Iterator<Item = Term>, known: &[Term]) -> Vec<Term> {
    let mut found = Vec::new();
    for term in terms.take(8 * MOST_IN_BASIS) {
        if !known.contains(&term) && !found.contains(&term) {
            found.push(term);
        }
    }
    found.sort_by_key(|term| matches!(term, Term::Int(_)));
    found.truncate(MOST_IN_BASIS);
    found
}
