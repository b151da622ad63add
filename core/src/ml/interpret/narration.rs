//! A run in words: its steps and its values.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Env, Machine, Problem, Task, Value};
use crate::ml::DEEPEST;
use crate::ml::syntax::{
    BinderId, Expr, ExprId, ExprKind, Literal, Operator, Pattern, PatternKind, Program,
};
use crate::source::{Span, quoted};
use crate::trace::{Event, LONGEST_VALUE, MOST_VARIABLES_SHOWN};

/// How far up an environment variables are looked for.
const FURTHEST_SHOWN: usize = 2000;

/// The functions that a `let` defines.
#[derive(Default)]
pub struct Names {
    of_function: FxHashMap<ExprId, BinderId>,
    binders: FxHashSet<BinderId>,
}

impl Names {
    pub fn of(program: &Program) -> Names {
        let mut of_function = FxHashMap::default();
        for expr in program.exprs.values() {
            let ExprKind::Block(items, _) = &expr.kind else { continue };
            for (pattern, value) in items.iter().flat_map(|item| &item.bindings) {
                if let (Some(binder), ExprKind::Fun(..)) =
                    (pattern.binder(), &program.exprs[*value].kind)
                {
                    of_function.insert(*value, binder);
                }
            }
        }
        Names { binders: of_function.values().copied().collect(), of_function }
    }
}

impl Machine<'_> {
    pub(super) fn note(
        &mut self,
        event: Event,
        span: Span,
        env: Env,
        sentence: impl FnOnce(&Self) -> String,
    ) {
        if self.trace.wants(span) {
            let (sentence, variables) = (sentence(self), self.variables(env, |_| true));
            self.trace.record(event, span, sentence, variables);
        }
    }

    /// The user's variables that are in scope, but for the names of functions.
    fn variables(&self, env: Env, is_wanted: impl Fn(BinderId) -> bool) -> Vec<(String, String)> {
        let scope = std::iter::successors(Some(env), |&env| Some(self.bindings[env].2));
        let scope = scope.take_while(|&env| env != Env(0)).take(FURTHEST_SHOWN);
        let is_shown = |binder: BinderId| {
            self.program.binders[binder].span != Span::default()
                && !self.names.binders.contains(&binder)
        };
        scope
            .map(|env| self.bindings[env])
            .take_while(|&(binder, ..)| is_wanted(binder))
            .filter(|&(binder, ..)| is_shown(binder))
            .take(MOST_VARIABLES_SHOWN)
            .map(|(binder, value, _)| {
                (self.program.binders[binder].name.to_string(), self.show(value))
            })
            .collect()
    }

    /// A call from the prelude is shown at the function that it calls. One of the prelude is not shown.
    pub(super) fn note_call(&mut self, call: Span, function: ExprId, env: Env, caller: Env) {
        let definition = &self.program.exprs[function];
        let ExprKind::Fun(params, _) = &definition.kind else { return };
        if !self.trace.is_on() || definition.span == Span::default() {
            return;
        }
        let span = if call == Span::default() { definition.span } else { call };
        self.trace.enter(span);
        self.tasks.push(Task::Return(span, function, caller));
        self.note(Event::Call, span, env, |it| {
            let mut own = Vec::new();
            params.iter().for_each(|param| param.binders(&mut own));
            let given = it.variables(env, |binder| own.contains(&binder)).into_iter().rev();
            let given: Vec<String> =
                given.map(|(name, value)| format!("`{name}` = `{value}`")).collect();
            let with = if given.is_empty() { "" } else { ", with " };
            format!("Call `{}`{with}{}.", it.function(function), given.join(", "))
        });
    }

    pub(super) fn note_return(&mut self, span: Span, function: ExprId, env: Env) {
        let value = self.stack[self.stack.len() - 1];
        self.trace.leave();
        self.note(Event::Return, span, env, |it| {
            format!("`{}` returns `{}`.", it.function(function), it.show(value))
        });
    }

    pub(super) fn note_test(&mut self, condition: ExprId, truth: bool, env: Env) {
        let Expr { kind, span, .. } = &self.program.exprs[condition];
        // A choice has just been told.
        if !matches!(kind, ExprKind::Operation(Operator::AnyBool, _)) {
            self.note(Event::Test, *span, env, |it| format!("{} is {truth}.", it.quote(*span)));
        }
    }

    pub(super) fn note_binding(&mut self, pattern: &Pattern, expr: ExprId, value: Value, env: Env) {
        let is_dull = matches!(pattern.kind, PatternKind::Any | PatternKind::Literal(_))
            || matches!(self.program.unannotated(expr), ExprKind::Fun(..));
        if !is_dull && self.program.exprs[expr].span != Span::default() {
            let sentence =
                |it: &Self| format!("{} is `{}`.", it.quote(pattern.span), it.show(value));
            self.note(Event::Bind, pattern.span, env, sentence);
        }
    }

    pub(super) fn note_operation(
        &mut self,
        operator: Operator,
        result: Value,
        span: Span,
        env: Env,
    ) {
        match (operator, result) {
            (Operator::AnyBool | Operator::AnyInt, Value::Literal(chosen)) => {
                self.trace.chose(span, || format!("`{chosen}`"));
                self.note(Event::Choice, span, env, |_| format!("Choose `{chosen}`."));
            }
            (Operator::Assert, _) => {
                self.note(Event::Test, span, env, |_| "The assertion holds.".into())
            }
            (Operator::Assume, _) => {
                self.note(Event::Test, span, env, |_| "The assumption holds.".into())
            }
            _ => {}
        }
    }

    /// As a clause.
    pub(super) fn violation(&self, problem: Problem) -> String {
        match problem {
            Problem::Assertion => "the assertion fails",
            Problem::NoMatch => "no pattern matches",
            Problem::DivisionByZero => "the program divides by zero",
            Problem::NegativeBound => "`Random.int` is given a negative bound",
            Problem::Uncaught(exception) => {
                return format!(
                    "nothing catches the exception `{}` that is raised",
                    self.show(exception)
                );
            }
            _ => "the run stops",
        }
        .to_owned()
    }

    pub(super) fn quote(&self, span: Span) -> String {
        quoted(&self.text[span.range()])
    }

    fn function(&self, function: ExprId) -> String {
        match self.names.of_function.get(&function) {
            Some(&binder) => self.program.binders[binder].name.to_string(),
            None if !self.trace.is_on() || self.program.exprs[function].span == Span::default() => {
                "<fun>".to_owned()
            }
            None => self.quote(self.program.exprs[function].span).trim_matches('`').to_owned(),
        }
    }

    pub(super) fn show(&self, value: Value) -> String {
        self.show_up_to(value, LONGEST_VALUE)
    }

    pub(super) fn show_up_to(&self, value: Value, longest: usize) -> String {
        let mut text = String::new();
        self.write(value, &mut text, longest, 0);
        text
    }

    fn write(&self, value: Value, text: &mut String, longest: usize, depth: usize) {
        let mut sequence = |[open, separator, close]: [&str; 3],
                            parts: &mut dyn Iterator<Item = Value>| {
            text.push_str(open);
            for (index, part) in parts.enumerate() {
                text.push_str(if index > 0 { separator } else { "" });
                if text.len() > longest || depth > DEEPEST {
                    text.push('…');
                    break;
                }
                self.write(part, text, longest, depth + 1);
            }
            text.push_str(close);
        };
        match value {
            Value::Literal(literal) => drop(write!(text, "{literal}")),
            Value::Tuple(parts) => {
                sequence(["(", ", ", ")"], &mut self.heap[parts.range()].iter().copied())
            }
            Value::Nil | Value::Cons(_) => {
                let cell = |list: Value| {
                    if let Value::Cons(cell) = list { Some(cell.start as usize) } else { None }
                };
                let cells = std::iter::successors(cell(value), |&at| cell(self.heap[at + 1]));
                sequence(["[", "; ", "]"], &mut cells.map(|at| self.heap[at]))
            }
            Value::Exception(exception, payload) => {
                // A message has been read as `()`.
                let is_shown = |it: &Value| !matches!(it, Value::Literal(Literal::Unit));
                let carried = self.heap[payload.range()].iter().copied().find(is_shown);
                let (open, close) = match carried {
                    None => ("", ""),
                    Some(Value::Exception(..) | Value::Literal(Literal::Int(..0))) => (" (", ")"),
                    Some(_) => (" ", ""),
                };
                let open = format!("{}{open}", self.program.exceptions[exception].name);
                sequence([&open, "", close], &mut carried.into_iter())
            }
            Value::Closure(function, given, _) => {
                text.push_str(&self.function(function));
                text.push_str(&" …".repeat(given.min(3) * usize::from(self.trace.is_on())));
            }
            Value::Code(_) => text.push_str("<code>"),
        }
    }
}
