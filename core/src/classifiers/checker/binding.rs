//! The rules that extend Γ: (Abs), (CAbs), `let`, `let%` and `match`.

use super::context::{ContextId, Entry};
use super::{Checked, Checker, Claim, Premises, StepId, annotation, constants};
use crate::classifiers::types::{Classifier, Head, TypeId};
use crate::ml::syntax::{Arm, ExprId, Item, Pattern, PatternKind};
use crate::source::Span;

/// A link of a chain of definitions, whose last premise is the rest of the chain.
struct Link {
    rule: &'static str,
    span: Span,
    context: ContextId,
    premises: Premises,
    /// For `let%`: the classifier of its code, and the one that its place in the chain asks for.
    classifiers: Option<(Classifier, Option<Classifier>)>,
}

impl Checker<'_> {
    pub(super) fn abstraction(
        &mut self,
        at: ExprId,
        params: &[Pattern],
        body: ExprId,
        mut own: TypeId,
    ) -> Checked<Premises> {
        for param in params {
            let [from, to] = self.expect(
                self.types.parts(own, Head::Arrow),
                at,
                "a function has no function type",
            )?;
            self.bind(param, from, None, at)?;
            own = to;
        }
        Ok(Premises::from_slice(&[self.expr_of(body, own)?]))
    }

    pub(super) fn code_abstraction(
        &mut self,
        at: ExprId,
        param: &Pattern,
        body: ExprId,
        own: TypeId,
    ) -> Checked<Premises> {
        let parts = self
            .types
            .as_code(own)
            .and_then(|(parent, inner)| Some((parent, self.types.parts(inner, Head::Arrow)?)));
        let (parent, [from, to]) =
            self.expect(parts, at, "`fun%` does not give the code of a function")?;
        let classifier =
            self.enter_binder(param, from, parent, body, self.program.exprs[at].span)?;
        let wanted = self.types.make(Head::Code(classifier), &[to]);
        Ok(Premises::from_slice(&[self.expr_of(body, wanted)?]))
    }

    /// Γ, γ₁, γ₁ ≻ γ, x : ⟨t⟩γ₁
    fn enter_binder(
        &mut self,
        pattern: &Pattern,
        of: TypeId,
        parent: Classifier,
        at: ExprId,
        scope: Span,
    ) -> Checked<Classifier> {
        let classifier = self.expect(self.notes[at].binder, at, "a binder has no classifier")?;
        self.extend(Entry::Binder { classifier, parent, pattern: pattern.name_span(), scope }, at)?;
        let code = self.types.make(Head::Code(classifier), &[of]);
        self.bind(pattern, code, None, at).map(|()| classifier)
    }

    pub(super) fn cases(
        &mut self,
        scrutinee: ExprId,
        arms: &[Arm],
        own: TypeId,
    ) -> Checked<Premises> {
        let (mut premises, outside) =
            (Premises::from_slice(&[self.expr(scrutinee)?]), self.context.current);
        for Arm { pattern, guard, body } in arms {
            self.bind(pattern, self.notes[scrutinee].wanted, None, *body)?;
            let bool = self.types.make(Head::Bool, &[]);
            premises.extend(guard.map(|guard| self.expr_of(guard, bool)).transpose()?);
            premises.push(self.expr_of(*body, own)?);
            self.context.return_to(outside);
        }
        Ok(premises)
    }

    /// Walks the chain as a loop, and records it as the nested rules that it stands for.
    pub(super) fn block(
        &mut self,
        block: ExprId,
        items: &[Item],
        result: ExprId,
        own: TypeId,
    ) -> Checked<StepId> {
        let (mut links, mut innermost, end) =
            (Vec::new(), None, self.program.exprs[block].span.end);
        for item in items {
            let (pattern, value) = &item.bindings[0];
            let mut link = Link {
                rule: "Let",
                span: Span { end, ..pattern.span },
                context: self.context.current,
                premises: Premises::new(),
                classifiers: None,
            };
            if item.is_combinator {
                link.premises.push(self.expr(*value)?);
                let (parent, of) = self.expect(
                    self.types.as_code(self.notes[*value].wanted),
                    *value,
                    "`let%` is not given code",
                )?;
                (link.rule, link.classifiers) = ("CLet", Some((parent, innermost)));
                innermost = Some(self.enter_binder(pattern, of, parent, *value, link.span)?);
            } else {
                link.premises = self.item(item)?;
                link.rule = match &pattern.kind {
                    PatternKind::Any => "Seq",
                    _ if item.is_recursive => "LetRec",
                    _ => "Let",
                };
            }
            links.push(link);
        }
        let (mut step, mut of) = (self.expr(result)?, self.notes[result].wanted);
        let has_classifier = |innermost: Classifier| self.types.head(of) == Head::Code(innermost);
        self.require(
            innermost.is_none_or(has_classifier),
            result,
            "the body of `let%` is not code of its classifier",
        )?;
        if let Some(first) = links.first_mut() {
            first.span = self.program.exprs[block].span;
        }
        for Link { rule, span, context, mut premises, classifiers } in links.into_iter().rev() {
            self.context.return_to(context);
            premises.push(step);
            of = classifiers.map_or(of, |(parent, _)| self.reclassified(of, parent));
            step = self.record(rule, Claim::Typed(span, of), premises, true);
            if let Some((_, Some(enclosing))) = classifiers {
                let weaker = self.reclassified(of, enclosing);
                (step, of) = (self.weaken(step, of, weaker, span, block)?, weaker);
            }
        }
        self.require(of == own, block, "a `let` does not have the type of its body").map(|()| step)
    }

    fn reclassified(&mut self, code: TypeId, classifier: Classifier) -> TypeId {
        self.types.make(Head::Code(classifier), &[self.types.args(code)[0]])
    }

    fn item(&mut self, item: &Item) -> Checked<Premises> {
        let groups = item.bindings.chunks(if item.is_recursive { item.bindings.len() } else { 1 });
        let (mut premises, outside) = (Premises::new(), self.context.current);
        for group in groups.clone() {
            let (first, mut is_satisfiable) = (group[0].1, true);
            let quantifiers = self.notes[first]
                .generalised
                .map(|id| self.types.quantifiers[id].clone())
                .unwrap_or_default();
            if !quantifiers.is_empty() {
                self.require(
                    group.iter().all(|&(_, value)| self.program.is_value(value)),
                    first,
                    "only a value can be generalised",
                )?;
                is_satisfiable = self.is_satisfiable(&quantifiers);
                self.assume(&quantifiers, first)?;
            }
            for (pattern, value) in group.iter().filter(|_| item.is_recursive) {
                let is_known = self.context.knows(&self.types, self.notes[*value].wanted);
                self.require(is_known, *value, "a type has a name that is not in scope")?;
                self.bind(pattern, self.notes[*value].wanted, None, *value)?;
            }
            let steps: Premises =
                group.iter().map(|&(_, value)| self.expr(value)).collect::<Checked<_>>()?;
            self.context.return_to(outside);
            for (&(_, value), mut step) in group.iter().zip(steps) {
                if let Some(id) = self.notes[first].generalised.filter(|_| !quantifiers.is_empty())
                {
                    let scheme = self.types.make(Head::Forall(id), &[self.notes[value].wanted]);
                    step = self.record(
                        "Gen",
                        Claim::Typed(self.program.exprs[value].span, scheme),
                        Premises::from_slice(&[step]),
                        is_satisfiable,
                    );
                }
                self.steps_of[value] = step;
                premises.push(step);
            }
        }
        for group in groups {
            let quantifiers = self.notes[group[0].1]
                .generalised
                .filter(|&id| !self.types.quantifiers[id].is_empty());
            for (pattern, value) in group {
                self.bind(
                    pattern,
                    self.notes[*value].wanted,
                    quantifiers.map(Head::Forall),
                    *value,
                )?;
            }
        }
        Ok(premises)
    }

    /// Each variable of the pattern gets its part of the type, under any quantifiers.
    fn bind(
        &mut self,
        pattern: &Pattern,
        of: TypeId,
        forall: Option<Head>,
        at: ExprId,
    ) -> Checked<()> {
        const MISFIT: &str = "a pattern does not fit its type";
        let parts = self.types.args(of).to_vec();
        match (&pattern.kind, self.types.head(of)) {
            (PatternKind::Any, _) => Ok(()),
            (PatternKind::Literal(literal), head) => {
                self.require(constants::literal(*literal) == Some(head), at, MISFIT)
            }
            (PatternKind::Bind(binder), _) => {
                let scheme = forall.map_or(of, |forall| self.types.make(forall, &[of]));
                self.extend(Entry::Variable(*binder, scheme), at)
            }
            (PatternKind::Annotated(inner, written), _) => {
                if !annotation::agrees(&self.types, written, of) {
                    self.record(
                        "Annotation",
                        Claim::Typed(pattern.span, of),
                        Premises::new(),
                        false,
                    );
                }
                self.bind(inner, of, forall, at)
            }
            (PatternKind::Tuple(patterns), Head::Tuple) if patterns.len() == parts.len() => {
                patterns
                    .iter()
                    .zip(parts)
                    .try_for_each(|(pattern, part)| self.bind(pattern, part, forall, at))
            }
            (PatternKind::List(first, rest), Head::List) => {
                first.iter().try_for_each(|element| self.bind(element, parts[0], forall, at))?;
                rest.iter().try_for_each(|rest| self.bind(rest, of, forall, at))
            }
            _ => self.require(false, at, MISFIT),
        }
    }
}
