//! Infers classifiers, for a program whose plain types ML's inference has found.
//!
//! One walk gives each piece of code an unknown classifier, and turns each place where the rules allow
//! weakening into a constraint on the `order`. So no program ever writes a weakening.

mod definitions;
mod leak;
mod order;
mod polymorphism;
mod shapes;
mod simplify;
mod subtyping;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::evidence::{Evidence, Note};
use super::notation::Names;
use super::types::{Classifier, Head, OUTERMOST, Substitution, TypeId, Types};
use crate::budget::{Budget, Stop};
use crate::ids::Table;
use crate::ml::infer::{Typing, too_large};
use crate::ml::syntax::{BinderId, ExprId, ExprKind, Operator, Pattern, Program};
use crate::source::{Fault, Span};
use order::{Cell, Kind, Mark, Order, Role, Store};

/// Explaining a leak takes a search, so only the first few compete to be reported.
const MOST_LEAKS: usize = 8;

/// A derivation. If there is a leak it is the best attempt at one, and some step of it fails.
pub struct Attempt {
    pub evidence: Evidence,
    pub names: Names,
    pub leak: Option<Fault>,
}

pub enum Failure {
    IllTyped(Box<Fault>),
    Limit(Box<Fault>),
    Stopped(Stop),
}

impl From<Box<Fault>> for Failure {
    fn from(limit: Box<Fault>) -> Self {
        Failure::Limit(limit)
    }
}

type Inferred<T> = Result<T, Failure>;

struct Inference<'a> {
    program: &'a Program,
    text: &'a str,
    shapes: &'a mut Typing,
    spend: &'a mut dyn FnMut(usize) -> Result<(), Stop>,
    types: Types,
    order: Order,
    notes: Table<ExprId, Note>,
    binders: Table<BinderId, TypeId>,
    /// The type variables in scope, and the classifiers that annotations have named.
    variables: Vec<u32>,
    named: Vec<(Rc<str>, Classifier)>,
    /// For messages only.
    names: Names,
    roles: FxHashMap<u32, Role>,
    binder_spans: FxHashMap<Classifier, Span>,
    cell_names: FxHashMap<ExprId, BinderId>,
    leaks: Vec<Fault>,
}

pub fn infer(
    program: &Program,
    text: &str,
    shapes: &mut Typing,
    budget: &mut Budget,
) -> Inferred<Attempt> {
    let mut types = Types::default();
    let unit = types.make(Head::Unit, &[]);
    let mut inference = Inference {
        program,
        text,
        shapes,
        spend: &mut |steps| budget.spend(steps),
        types,
        order: Order::new(),
        notes: Table::filled(program.exprs.len(), Note::default()),
        binders: Table::filled(program.binders.len(), unit),
        variables: Vec::new(),
        named: Vec::new(),
        names: Names::default(),
        roles: FxHashMap::default(),
        binder_spans: FxHashMap::default(),
        cell_names: FxHashMap::default(),
        leaks: Vec::new(),
    };
    let start = inference.order.mark();
    inference.expr(program.main, None)?;
    inference.solve(start);
    inference.order.reunite_twins();
    Ok(inference.finish())
}

impl Inference<'_> {
    fn solve(&mut self, mark: Mark) {
        if let Some(escape) = self.order.solve(mark).filter(|_| self.leaks.len() < MOST_LEAKS) {
            self.leaks.push(self.explain(escape));
        }
    }

    fn finish(self) -> Attempt {
        let Inference { mut types, order, mut notes, names, leaks, .. } = self;
        let mut solved: Table<TypeId, Option<TypeId>> = Table::filled(types.len(), None);
        for note in notes.values_mut() {
            for of in [&mut note.own, &mut note.wanted].into_iter().chain(&mut note.types) {
                *of = *solved[*of].get_or_insert_with(|| {
                    types.map(*of, &FxHashMap::default(), &mut |unknown| order.solution(unknown))
                });
            }
            note.classifiers.iter_mut().for_each(|unknown| *unknown = order.solution(*unknown));
            if let Some(id) = &mut note.generalised {
                *id = types
                    .quantify(types.quantifiers[*id].renamed(|unknown| order.solution(unknown)));
            }
        }
        let leak = leaks.into_iter().min_by_key(|leak| leak.span.start);
        Attempt { evidence: Evidence { types, notes }, names, leak }
    }

    fn ill_typed<T>(&self, at: ExprId, message: &str, hint: &str) -> Inferred<T> {
        Err(Failure::IllTyped(Fault::error(self.program.exprs[at].span, message, hint).into()))
    }

    /// Gives an expression the `wanted` type, or else its own.
    fn expr(&mut self, expr: ExprId, wanted: Option<TypeId>) -> Inferred<TypeId> {
        let scope = (self.variables.len(), self.named.len());
        let opened = wanted.map(|wanted| self.open(expr, wanted)).transpose()?;
        let own = self.rule(expr, opened, wanted)?;
        if !self.types.is_within_limits(own) {
            return Err(too_large(self.program.exprs[expr].span).into());
        }
        (self.spend)(self.types.measure(own).size as usize).map_err(Failure::Stopped)?;
        if self.types.measure(own).has_third_stage {
            return self.ill_typed(
                expr,
                "the type of this has code of code",
                "there are two stages, so generated code cannot make code",
            );
        }
        opened.map(|opened| self.weaken(own, opened, expr)).transpose()?;
        if opened != wanted {
            self.notes[expr].fresh.iter().for_each(|&rigid| self.order.leave(rigid));
            self.variables.truncate(scope.0);
            self.named.truncate(scope.1);
        }
        let note = &mut self.notes[expr];
        (note.own, note.wanted) = (own, wanted.unwrap_or(own));
        Ok(note.wanted)
    }

    /// (Gen): a value has a quantified type if it has it for new classifiers.
    fn open(&mut self, expr: ExprId, mut wanted: TypeId) -> Inferred<TypeId> {
        while let Some((quantifiers, body)) = self.types.as_forall(wanted) {
            if !self.program.is_value(expr) {
                let hint = "a computation could make a cell, and so only a value is generalised; write `fun z -> … z`";
                return self.ill_typed(
                    expr,
                    "this must be polymorphic, but it is not a value",
                    hint,
                );
            }
            self.variables.extend(quantifiers.variables);
            let mut substitution = Substitution::default();
            for written in quantifiers.classifiers {
                let rigid = self
                    .order
                    .enter(quantifiers.order.first().map_or(OUTERMOST, |&(_, bound)| bound));
                let name = Rc::clone(&self.names.classifiers[&written]);
                self.names.stand_in(rigid, &name, &self.named);
                self.named.push((name, rigid));
                self.notes[expr].fresh.push(rigid);
                substitution.classifiers.insert(written, rigid);
            }
            wanted = self.types.substitute(body, &substitution);
        }
        Ok(wanted)
    }

    /// The rule for the expression's form. `signature` is `wanted` with its quantifiers.
    fn rule(
        &mut self,
        expr: ExprId,
        wanted: Option<TypeId>,
        signature: Option<TypeId>,
    ) -> Inferred<TypeId> {
        let kind = &self.program.exprs[expr].kind;
        match kind {
            ExprKind::Variable(binder) => self.instance(expr, *binder),
            ExprKind::Fun(params, body) => self.function(expr, params, *body, wanted),
            ExprKind::Apply(function, args) => {
                let function = self.expr(*function, None)?;
                args.iter().try_fold(function, |function, &arg| {
                    let [param, result] = self.parts(function);
                    self.expr(arg, Some(param)).map(|_| result)
                })
            }
            ExprKind::Operation(operator, operands) => {
                self.operation(expr, *operator, operands, signature.zip(wanted))
            }
            ExprKind::Combinator(form) => self.combinator(expr, form, wanted),
            ExprKind::Block(items, result) => self.block(expr, items, *result, wanted),
            ExprKind::Annotated(inner, written) => {
                let base = self.unknown_type(expr)?;
                let annotated = self.annotation(written, base);
                self.expr(*inner, Some(annotated))
            }
            ExprKind::Tuple(parts) => {
                let parts: Vec<TypeId> =
                    parts.iter().map(|&part| self.expr(part, None)).collect::<Inferred<_>>()?;
                Ok(self.types.make(Head::Tuple, &parts))
            }
            _ => self.join(expr, kind, wanted),
        }
    }

    /// The forms whose parts all weaken to one type.
    fn join(&mut self, expr: ExprId, kind: &ExprKind, wanted: Option<TypeId>) -> Inferred<TypeId> {
        let own = wanted.map_or_else(|| self.unknown_type(expr), Ok)?;
        match kind {
            ExprKind::If([condition, yes, no]) => {
                for (part, wanted) in [(condition, None), (yes, Some(own)), (no, Some(own))] {
                    self.expr(*part, wanted)?;
                }
            }
            ExprKind::List(elements) => {
                let [element] = self.parts(own);
                elements.iter().try_for_each(|&part| self.expr(part, Some(element)).map(drop))?;
            }
            ExprKind::Match(scrutinee, arms) => {
                let matched = self.expr(*scrutinee, None)?;
                for arm in arms {
                    self.bind(&arm.pattern, matched, expr)?;
                    arm.guard.map(|guard| self.expr(guard, None)).transpose()?;
                    self.expr(arm.body, Some(own))?;
                }
            }
            _ => {}
        }
        Ok(own)
    }

    fn parts<const N: usize>(&self, of: TypeId) -> [TypeId; N] {
        self.types.args(of).try_into().expect("the plain types agree")
    }

    fn function(
        &mut self,
        expr: ExprId,
        params: &[Pattern],
        body: ExprId,
        mut wanted: Option<TypeId>,
    ) -> Inferred<TypeId> {
        let (mut shape, mut types) = (self.shapes.exprs[expr], Vec::new());
        for param in params {
            let (shapes, given) =
                (self.shape_args(shape, expr)?, wanted.map(|wanted| self.parts::<2>(wanted)));
            let of = match (self.declared(param, shapes[0], expr)?, given) {
                (Some(of), _) | (None, Some([of, _])) => of,
                (None, None) => self.decorate(shapes[0], Role::default(), expr)?,
            };
            self.bind(definitions::undeclared(param), of, expr)?;
            types.push(of);
            (shape, wanted) = (shapes[1], given.map(|[_, result]| result));
        }
        let result = self.expr(body, wanted)?;
        Ok(self.types.arrows(&types, result))
    }

    fn operation(
        &mut self,
        expr: ExprId,
        operator: Operator,
        operands: &[ExprId],
        wanted: Option<(TypeId, TypeId)>,
    ) -> Inferred<TypeId> {
        match (operator, wanted) {
            (Operator::Ref, _) => {
                let own = self.decorate(
                    self.shapes.exprs[expr],
                    Role { cell: Cell::MadeAt(expr), store: None },
                    expr,
                )?;
                let [content] = self.parts(own);
                self.expr(operands[0], Some(content)).map(|_| own)
            }
            (Operator::Deref | Operator::Assign, _) => {
                let cell = self.expr(operands[0], None)?;
                let [content] = self.parts(cell);
                operands.get(1).map(|&value| self.store(expr, value, content)).transpose()?;
                Ok(content)
            }
            (Operator::Fix, _) => {
                let is_polymorphic = |&(signature, _): &(TypeId, TypeId)| {
                    self.types.measure(signature).has_forall
                        && self.program.fixed_variable(expr).is_some()
                };
                let (itself, own) = match wanted.filter(is_polymorphic) {
                    Some(given) => given,
                    None => self.unknown_type(expr).map(|own| (own, own))?,
                };
                let functional = self.types.arrows(&[itself], own);
                self.expr(operands[0], Some(functional)).map(|_| own)
            }
            _ => {
                let own =
                    wanted.map_or_else(|| self.unknown_type(expr), |(_, wanted)| Ok(wanted))?;
                for (index, &operand) in operands.iter().enumerate() {
                    let wanted =
                        (operator == Operator::Cons).then(|| [self.parts::<1>(own)[0], own][index]);
                    self.expr(operand, wanted)?;
                }
                Ok(own)
            }
        }
    }

    /// The value passes through unknowns of its own, by which a leak is traced to this assignment.
    fn store(&mut self, assignment: ExprId, value: ExprId, content: TypeId) -> Inferred<()> {
        let role = Role { cell: Cell::No, store: Some(Store { at: assignment, through: None }) };
        let stored = self.decorate(self.shapes.exprs[value], role, value)?;
        self.expr(value, Some(stored))?;
        self.notes[value].wanted = content;
        self.weaken(stored, content, assignment)
    }

    /// A combinator takes and gives code of one classifier. `fun%` is (CAbs).
    fn combinator(
        &mut self,
        expr: ExprId,
        form: &ExprKind,
        wanted: Option<TypeId>,
    ) -> Inferred<TypeId> {
        let own = wanted.map_or_else(|| self.unknown_type(expr), Ok)?;
        let (classifier, inner) = self.types.as_code(own).expect("the plain types agree");
        if let ExprKind::Fun(params, body) = form {
            let ([param, result], named) = (self.parts(inner), self.named.len());
            let rigid = self.enter_binder(&params[0], param, classifier, *body)?;
            let result = self.types.make(Head::Code(rigid), &[result]);
            self.expr(*body, Some(result))?;
            self.order.leave(rigid);
            self.named.truncate(named);
            return Ok(own);
        }
        for operand in form.children() {
            let wanted = self.code_type(operand, classifier)?;
            self.expr(operand, Some(wanted))?;
        }
        Ok(own)
    }

    /// The type of an expression that is code, at this classifier.
    fn code_type(&mut self, expr: ExprId, classifier: Classifier) -> Inferred<TypeId> {
        let shape = self.shape_args(self.shapes.exprs[expr], expr)?[0];
        let inner = self.decorate(shape, Role::default(), expr)?;
        Ok(self.types.make(Head::Code(classifier), &[inner]))
    }

    /// Gives a variable of the generated code its classifier, which the note of `at` records.
    fn enter_binder(
        &mut self,
        pattern: &Pattern,
        of: TypeId,
        parent: Classifier,
        at: ExprId,
    ) -> Inferred<Classifier> {
        let rigid = self.order.enter(parent);
        self.names.after_variable(
            rigid,
            pattern.binder().map_or("_", |binder| &self.program.binders[binder].name),
        );
        self.binder_spans.insert(rigid, pattern.name_span());
        self.notes[at].binder = Some(rigid);
        let code = self.types.make(Head::Code(rigid), &[of]);
        self.bind(pattern, code, at).map(|()| rigid)
    }

    fn unknown(&mut self) -> Classifier {
        self.order.add(Kind::Unknown)
    }
}
