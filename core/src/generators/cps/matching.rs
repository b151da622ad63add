//! Patterns. A test that fails goes on with the next arm, or diverges if there is none.

use super::lift::Kind;
use super::{Bound, Cps, Scope, Translated, Value, function, width};
use crate::generators::rules::{FunctionId, Head, Term};
use crate::ml::syntax::{Arm, ExprId, Literal, Pattern, PatternKind, Type};

impl Cps<'_> {
    pub fn arms(
        &mut self,
        id: ExprId,
        scrutinee: ExprId,
        arms: &[Arm],
        scope: &Scope,
    ) -> Translated<Value> {
        let (of, result) = (self.type_of(scrutinee, scope)?, width(&self.type_of(id, scope)?));
        let value = self.expr(scrutinee, scope)?;
        let (value, (join, results)) = (self.shareable(value), self.continuation(result));
        for Arm { pattern, guard, body } in arms {
            let (next, mut scope) = (self.draft(Kind::Branch, Vec::new()), scope.clone());
            self.destructure(pattern, value.clone(), &of, Some(next), &mut scope)?;
            if let Some(guard) = guard {
                let condition = self.condition(*guard, &scope)?;
                self.test(condition, true, Some(next));
            }
            let value = self.expr(*body, &scope)?;
            self.end(function(join).applied(value));
            self.current = next;
        }
        self.current = join;
        Ok(results)
    }

    pub fn destructure(
        &mut self,
        pattern: &Pattern,
        mut value: Value,
        of: &Type,
        otherwise: Option<FunctionId>,
        scope: &mut Scope,
    ) -> Translated<()> {
        match &pattern.kind {
            PatternKind::Any | PatternKind::Literal(Literal::Unit) => {}
            PatternKind::Exception(..) => unreachable!("it is of another dialect"),
            PatternKind::Annotated(inner, _) => {
                self.destructure(inner, value, of, otherwise, scope)?
            }
            PatternKind::Literal(literal) => {
                self.test(value.pop(), *literal != Literal::Bool(false), otherwise)
            }
            PatternKind::Bind(binder) => {
                let value = self.shareable(value);
                for term in &value {
                    if let Head::Variable(variable) = term.head {
                        self.variables[variable] = self.variables[variable].or(Ok(*binder));
                    }
                }
                self.bind(*binder, Bound::Value(value), scope);
            }
            PatternKind::Tuple(parts) => {
                for (part, of) in parts.iter().zip(&of.args) {
                    self.destructure(
                        part,
                        value.drain(..width(of)).collect(),
                        of,
                        otherwise,
                        scope,
                    )?;
                }
            }
            PatternKind::List(first, rest) => {
                // Only of the whole list is it known whether it is empty.
                let (pick, mut has_elements) = (value.remove(1), value.pop());
                for element in first {
                    self.test(has_elements.take(), true, otherwise);
                    let picked = self.call(pick.clone(), width(&of.args[0]));
                    self.destructure(element, picked, &of.args[0], otherwise, scope)?;
                }
                match rest.as_deref() {
                    None => self.test(has_elements, false, otherwise),
                    Some(Pattern { kind: PatternKind::Any, .. }) => {}
                    Some(rest) => {
                        let tail = [self.any_bool()?, vec![pick]].concat();
                        self.destructure(rest, tail, of, otherwise, scope)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn test(&mut self, condition: Option<Term>, expected: bool, otherwise: Option<FunctionId>) {
        let [yes, no] = self.fork(condition);
        let (passed, failed) = if expected { (yes, no) } else { (no, yes) };
        self.drafts[failed].bodies.extend(otherwise.map(function));
        self.current = passed;
    }

    /// Passes compound code to a function, since copying it to each use could double it each time.
    fn shareable(&mut self, value: Value) -> Value {
        if value.iter().all(|term| term.args.is_empty()) {
            return value;
        }
        let (next, names) = self.continuation(value.len());
        self.end(function(next).applied(value));
        self.current = next;
        names
    }
}
