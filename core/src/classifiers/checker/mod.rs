//! Checks a derivation against the rules of Figure 7, and records each step for drawing.
//!
//! It infers nothing, and must not import from `infer`; a test sees to that. A weakening or a bound
//! that does not hold is recorded as a failed step, so that the attempt can be shown.

mod annotation;
mod binding;
mod constants;
mod context;
mod polymorphism;

use smallvec::SmallVec;

pub use context::{ContextId, Entry};

use super::evidence::{Evidence, Note};
use super::types::{Classifier, Head, TypeId, Types};
use crate::budget::{Budget, Stop};
use crate::ids::{Table, id};
use crate::ml::syntax::{BinderId, ExprId, ExprKind, Operator, Program};
use crate::source::Span;
use context::Context;

id!(StepId);

type Premises = SmallVec<[StepId; 4]>;

#[derive(Debug, Clone, Copy)]
pub enum Claim {
    /// Γ ⊢ e : t
    Typed(Span, TypeId),
    /// Γ ⊨ γ₂ ≻ γ₁
    Order(Classifier, Classifier),
    Subtype(TypeId, TypeId),
}

pub struct Step {
    pub rule: &'static str,
    pub claim: Claim,
    pub context: ContextId,
    pub premises: Premises,
    pub holds: bool,
}

pub struct Derivation {
    pub types: Types,
    /// Each comes after its premises.
    pub steps: Table<StepId, Step>,
    /// The last step for each expression.
    pub steps_of: Table<ExprId, StepId>,
    pub contexts: Table<ContextId, (Entry, ContextId)>,
}

pub enum Refusal {
    Invalid(Span, &'static str),
    Stopped(Stop),
}

type Checked<T> = Result<T, Refusal>;

struct Checker<'a> {
    program: &'a Program,
    notes: &'a Table<ExprId, Note>,
    spend: &'a mut dyn FnMut(usize) -> Result<(), Stop>,
    types: Types,
    context: Context,
    steps: Table<StepId, Step>,
    steps_of: Table<ExprId, StepId>,
}

impl Derivation {
    /// The program is well typed only if there is none.
    pub fn first_failure(&self) -> Option<StepId> {
        self.steps.iter().find(|(_, step)| !step.holds).map(|(id, _)| id)
    }
}

pub fn check(program: &Program, evidence: &Evidence, budget: &mut Budget) -> Checked<Derivation> {
    let mut checker = Checker {
        program,
        notes: &evidence.notes,
        spend: &mut |steps| budget.spend(steps),
        types: evidence.types.clone(),
        context: Context::new(),
        steps: Table::default(),
        steps_of: Table::filled(program.exprs.len(), StepId(0)),
    };
    checker.expr(program.main)?;
    let Checker { types, context, steps, steps_of, .. } = checker;
    Ok(Derivation { types, steps, steps_of, contexts: context.entries })
}

impl Checker<'_> {
    fn expect<T>(&self, found: Option<T>, at: ExprId, otherwise: &'static str) -> Checked<T> {
        found.ok_or(Refusal::Invalid(self.program.exprs[at].span, otherwise))
    }

    fn require(&self, condition: bool, at: ExprId, otherwise: &'static str) -> Checked<()> {
        self.expect(condition.then_some(()), at, otherwise)
    }

    fn extend(&mut self, entry: Entry, at: ExprId) -> Checked<()> {
        let is_well_formed = self.context.push(entry);
        self.require(is_well_formed, at, "a name is not new, or its bound is not in scope")
    }

    fn record(
        &mut self,
        rule: &'static str,
        claim: Claim,
        premises: Premises,
        holds: bool,
    ) -> StepId {
        self.steps.push(Step { rule, claim, context: self.context.current, premises, holds })
    }

    fn order(&mut self, inner: Classifier, outer: Classifier) -> StepId {
        let holds = self.context.entails(inner, outer);
        self.record("Order", Claim::Order(inner, outer), Premises::new(), holds)
    }

    fn expr_of(&mut self, expr: ExprId, wanted: TypeId) -> Checked<StepId> {
        self.require(
            self.notes[expr].wanted == wanted,
            expr,
            "a premise does not have the type that its rule needs",
        )?;
        self.expr(expr)
    }

    /// Derives the type that the expression's note wants: its own rule, then (Sub0), then (Gen).
    fn expr(&mut self, expr: ExprId) -> Checked<StepId> {
        const UNKNOWN: &str = "a type has a name that is not in scope";
        (self.spend)(1 + std::mem::take(&mut self.context.work)).map_err(Refusal::Stopped)?;
        let (note, span, outside) =
            (&self.notes[expr], self.program.exprs[expr].span, self.context.current);
        let is_known = self.context.knows(&self.types, note.wanted);
        self.require(is_known, expr, UNKNOWN)?;
        let opened = self.open(note.wanted, &note.fresh, expr)?;
        let is_known = note.own == opened || self.context.knows(&self.types, note.own);
        self.require(is_known && self.types.as_forall(note.own).is_none(), expr, UNKNOWN)?;
        let step = self.rule(expr, note)?;
        let mut step = self.weaken(step, note.own, opened, span, expr)?;
        self.context.return_to(outside);
        if opened != note.wanted {
            step = self.record(
                "Gen",
                Claim::Typed(span, note.wanted),
                Premises::from_slice(&[step]),
                true,
            );
        }
        self.steps_of[expr] = step;
        Ok(step)
    }

    fn weaken(
        &mut self,
        step: StepId,
        found: TypeId,
        wanted: TypeId,
        span: Span,
        at: ExprId,
    ) -> Checked<StepId> {
        let (rule, side) = match (self.types.as_code(found), self.types.as_code(wanted)) {
            _ if found == wanted => return Ok(step),
            (Some((outer, this)), Some((inner, that))) if this == that => {
                ("Sub0", self.order(inner, outer))
            }
            _ => {
                let holds = self.is_subtype(found, wanted, at)?;
                ("Sub", self.record("Order", Claim::Subtype(found, wanted), Premises::new(), holds))
            }
        };
        Ok(self.record(rule, Claim::Typed(span, wanted), Premises::from_slice(&[step, side]), true))
    }

    fn rule(&mut self, expr: ExprId, note: &Note) -> Checked<StepId> {
        let (kind, outside) = (&self.program.exprs[expr].kind, self.context.current);
        let (rule, premises) = match kind {
            ExprKind::Block(items, result) => return self.block(expr, items, *result, note.own),
            ExprKind::Variable(binder) => ("Var", self.variable(expr, *binder, note)?),
            ExprKind::Fun(params, body) => {
                ("Abs", self.abstraction(expr, params, *body, note.own)?)
            }
            ExprKind::Match(scrutinee, arms) => ("Match", self.cases(*scrutinee, arms, note.own)?),
            // The function may use itself at the type that (Gen) is about to give it.
            ExprKind::Operation(Operator::Fix, operands)
                if self.types.as_forall(note.wanted).is_some()
                    && self.program.fixed_variable(expr).is_some() =>
            {
                self.require(
                    self.types.head(note.own) == Head::Arrow,
                    expr,
                    "`fix` does not give a function",
                )?;
                let functional = self.types.arrows(&[note.wanted], note.own);
                ("Fix", Premises::from_slice(&[self.expr_of(operands[0], functional)?]))
            }
            _ => match kind.code_function() {
                Some((param, body)) => {
                    ("CAbs", self.code_abstraction(expr, param, body, note.own)?)
                }
                None => self.constant(expr, kind, note.own)?,
            },
        };
        self.context.return_to(outside);
        let holds = !matches!(kind, ExprKind::Annotated(_, written) if !annotation::agrees(&self.types, written, note.own));
        Ok(self.record(
            rule,
            Claim::Typed(self.program.exprs[expr].span, note.own),
            premises,
            holds,
        ))
    }

    fn constant(
        &mut self,
        expr: ExprId,
        kind: &ExprKind,
        own: TypeId,
    ) -> Checked<(&'static str, Premises)> {
        let children = kind.children();
        let parts: Vec<TypeId> = children.iter().map(|&child| self.notes[child].wanted).collect();
        self.require(
            constants::fits(self.program, &self.types, kind, &parts, own),
            expr,
            "the types do not fit the rule",
        )?;
        let rule = match kind {
            ExprKind::Apply(..) => "App",
            ExprKind::If(_) => "If",
            ExprKind::Annotated(..) => "Annotation",
            _ if children.is_empty() => "Const",
            _ => "Const, App",
        };
        Ok((rule, children.into_iter().map(|child| self.expr(child)).collect::<Checked<_>>()?))
    }

    /// (Var), with the bounds of any quantifiers as premises.
    fn variable(&mut self, expr: ExprId, binder: BinderId, note: &Note) -> Checked<Premises> {
        let mut of =
            self.expect(self.context.lookup(binder), expr, "a variable is not in scope")?;
        let (mut types, mut classifiers, mut premises) =
            (note.types.iter(), note.classifiers.iter(), Premises::new());
        while self.types.as_forall(of).is_some() {
            let (instance, bounds) = self.instantiate(of, &mut types, &mut classifiers, expr)?;
            premises.extend(
                bounds
                    .into_iter()
                    .filter(|(inner, outer)| inner != outer)
                    .map(|(inner, outer)| self.order(inner, outer)),
            );
            of = instance;
        }
        self.require(of == note.own, expr, "a variable is not used at an instance of its type")
            .map(|()| premises)
    }
}
