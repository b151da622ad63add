//! Calls, definitions, matching and exceptions.

use super::{Env, Halt, Machine, Problem, Task, Value};
use crate::ml::syntax::{Arm, ExprId, ExprKind, Item, Pattern, PatternKind};
use crate::source::Span;
use crate::trace::Event;

impl<'a> Machine<'a> {
    /// The last call leaves no task behind, so a loop takes no stack.
    pub(super) fn argument(&mut self, expr: ExprId, index: usize, env: Env) {
        let (ExprKind::Apply(_, args), span) =
            (&self.program.exprs[expr].kind, self.program.exprs[expr].span)
        else {
            unreachable!("only an application has arguments")
        };
        let rest = (index + 1 < args.len()).then_some(Task::Arguments(expr, index + 1, env));
        self.tasks.extend(rest);
        self.tasks.extend([Task::Call(span, env), Task::Evaluate(args[index], env)]);
    }

    pub(super) fn call(&mut self, span: Span, caller: Env) -> Result<(), Halt> {
        let (arg, Value::Closure(function, given, env)) = (self.pop(), self.pop()) else {
            unreachable!("only a function is applied")
        };
        let ExprKind::Fun(params, body) = &self.program.exprs[function].kind else {
            unreachable!("a closure is of a function")
        };
        if span != Span::default() && self.program.exprs[function].span == Span::default() {
            self.prelude_call = (span, caller);
        }
        let Some(env) = self.bind(&params[given], arg, env) else {
            return Err(self.halt(span, caller, Problem::NoMatch));
        };
        if given + 1 == params.len() {
            self.note_call(span, function, env, caller);
            self.tasks.push(Task::Evaluate(*body, env));
        } else {
            self.stack.push(Value::Closure(function, given + 1, env));
        }
        Ok(())
    }

    pub(super) fn item(
        &mut self,
        block: ExprId,
        index: usize,
        is_evaluated: bool,
        mut env: Env,
    ) -> Result<(), Halt> {
        let ExprKind::Block(items, result) = &self.program.exprs[block].kind else {
            unreachable!("only a block has items")
        };
        match items.get(index) {
            None => self.tasks.push(Task::Evaluate(*result, env)),
            Some(item) if !is_evaluated => {
                self.tasks.push(Task::Item(block, index, true, env));
                self.tasks.extend(
                    item.bindings.iter().rev().map(|&(_, value)| Task::Evaluate(value, env)),
                );
            }
            Some(Item { is_recursive, bindings, .. }) => {
                let values = self.stack.split_off(self.stack.len() - bindings.len());
                let first = self.bindings.next_id();
                for ((pattern, expr), value) in bindings.iter().zip(values) {
                    let span = self.program.exprs[*expr].span;
                    let bound = self.bind(pattern, value, env);
                    env = bound.ok_or_else(|| self.halt(span, env, Problem::NoMatch))?;
                    self.note_binding(pattern, *expr, value, env);
                }
                for binding in (first.0..=env.0).map(Env).filter(|_| *is_recursive) {
                    if let Value::Closure(.., captured) = &mut self.bindings[binding].1 {
                        *captured = env;
                    }
                }
                self.tasks.push(Task::Item(block, index + 1, false, env));
            }
        }
        Ok(())
    }

    /// The arms of a `match` or a `try`, and whether it is a `try`.
    fn arms(&self, expr: ExprId) -> (&'a [Arm], bool) {
        match &self.program.exprs[expr].kind {
            ExprKind::Match(_, arms) => (arms, false),
            ExprKind::Try(_, arms) => (arms, true),
            _ => unreachable!("nothing else has arms"),
        }
    }

    pub(super) fn arm(
        &mut self,
        expr: ExprId,
        index: usize,
        value: Value,
        env: Env,
    ) -> Result<(), Halt> {
        let (arms, is_handler) = self.arms(expr);
        let Some(arm) = arms.get(index) else {
            return match is_handler {
                true => self.unwind(value, env),
                false => Err(self.halt(self.program.exprs[expr].span, env, Problem::NoMatch)),
            };
        };
        match (self.bind(&arm.pattern, value, env), arm.guard) {
            (None, _) => self.tasks.push(Task::Arm(expr, index + 1, value, env)),
            (Some(inner), None) => self.enter_arm(expr, index, value, inner),
            (Some(inner), Some(guard)) => self.tasks.extend([
                Task::Guard(expr, index, value, env, inner),
                Task::Evaluate(guard, inner),
            ]),
        }
        Ok(())
    }

    pub(super) fn enter_arm(&mut self, expr: ExprId, index: usize, value: Value, env: Env) {
        let (arms, is_handler) = self.arms(expr);
        let (event, verb) =
            if is_handler { (Event::Catch, "catches") } else { (Event::Test, "matches") };
        if self.program.exprs[expr].span != Span::default() {
            let span = arms[index].pattern.span;
            self.note(event, span, env, |it| {
                format!("{} {verb} `{}`.", it.quote(span), it.show(value))
            });
        }
        self.tasks.push(Task::Evaluate(arms[index].body, env));
    }

    pub(super) fn raise(&mut self, exception: Value, span: Span, env: Env) -> Result<(), Halt> {
        let (span, env) = if span == Span::default() { self.prelude_call } else { (span, env) };
        self.raised_at = span;
        self.note(Event::Raise, span, env, |it| format!("Raise `{}`.", it.show(exception)));
        self.unwind(exception, env)
    }

    fn unwind(&mut self, exception: Value, env: Env) -> Result<(), Halt> {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Handle(expr, height, env) => {
                    self.stack.truncate(height);
                    self.tasks.push(Task::Arm(expr, 0, exception, env));
                    return Ok(());
                }
                Task::Return(..) => self.trace.leave(),
                _ => {}
            }
        }
        Err(self.halt(self.raised_at, env, Problem::Uncaught(exception)))
    }

    fn bind(&mut self, pattern: &Pattern, mut value: Value, mut env: Env) -> Option<Env> {
        match (&pattern.kind, value) {
            (PatternKind::Any, _) => Some(env),
            (PatternKind::Annotated(inner, _), _) => self.bind(inner, value, env),
            (PatternKind::Bind(binder), _) => {
                if let Value::Code(code) = value {
                    self.store.name(code, *binder);
                }
                Some(self.bindings.push((*binder, value, env)))
            }
            (PatternKind::Literal(expected), Value::Literal(found)) => {
                (*expected == found).then_some(env)
            }
            (PatternKind::Tuple(parts), Value::Tuple(run)) => parts
                .iter()
                .zip(run.range())
                .try_fold(env, |env, (part, index)| self.bind(part, self.heap[index], env)),
            (PatternKind::Exception(expected, payload), Value::Exception(found, run))
                if *expected == found =>
            {
                let carried =
                    |inner: &Pattern| self.bind(inner, self.heap[run.start as usize], env);
                payload.as_deref().map_or(Some(env), carried)
            }
            (PatternKind::List(first, rest), _) => {
                for element in first {
                    let Value::Cons(cell) = value else { return None };
                    env = self.bind(element, self.heap[cell.start as usize], env)?;
                    value = self.heap[cell.start as usize + 1];
                }
                match rest {
                    Some(rest) => self.bind(rest, value, env),
                    None => matches!(value, Value::Nil).then_some(env),
                }
            }
            _ => None,
        }
    }
}
