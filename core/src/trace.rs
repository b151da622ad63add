//! What the interpreters have in common: choices going in, and steps and an ending coming out.

use std::ops::Range;

use serde::Serialize;

use crate::source::Span;

const MOST_CHOICES_DESCRIBED: usize = 200;
const MOST_CALLS_SHOWN: usize = 12;
pub const MOST_VARIABLES_SHOWN: usize = 24;
/// A value's text is cut after so many bytes.
pub const LONGEST_VALUE: usize = 120;

/// What a run cannot decide by itself.
pub trait Chooser {
    /// A number from 0 up to `bound`, or any integer if `bound` is 0.
    fn choose(&mut self, bound: i64) -> i64;
}

/// How a run ends. Each text but the value's is a clause, such as "the assertion fails".
#[derive(Debug, Clone)]
pub enum Ending {
    Value(String),
    Violation(Span, String),
    /// A false assumption, or a term that stands for divergence. The run counts for nothing.
    Blocked(Span, &'static str),
    /// The interpreter cannot follow the program any further, as at a 64-bit overflow.
    Unsupported(Span, &'static str),
}

/// What a step does.
#[expect(missing_docs, reason = "the names say it")]
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "RunEvent"))]
#[serde(rename_all = "lowercase")]
pub enum Event {
    Call,
    Return,
    Bind,
    Choice,
    Test,
    Raise,
    Catch,
    Fail,
}

#[derive(Debug, Clone)]
pub struct Step {
    pub event: Event,
    pub span: Span,
    pub sentence: String,
    /// The variables in scope with their values, the innermost first.
    pub variables: Vec<(String, String)>,
    /// The innermost calls under way, and how many there are in all.
    pub calls: Vec<Span>,
    pub depth: usize,
}

/// The record of a run. It counts every step, and keeps those in a window.
#[derive(Debug, Default)]
pub struct Trace {
    window: Range<usize>,
    calls: Vec<Span>,
    pub length: usize,
    pub steps: Vec<Step>,
    /// Only the first are kept.
    pub choices: Vec<Chosen>,
}

#[derive(Debug)]
pub struct Chosen {
    pub span: Span,
    /// The value or the branch, in backquotes.
    pub text: String,
    /// How many steps come before it.
    pub step: usize,
}

impl Trace {
    pub fn of_steps(window: Range<usize>) -> Self {
        Trace { window, ..Trace::default() }
    }

    /// While it is on, even a tail call is seen to return.
    pub fn is_on(&self) -> bool {
        !self.window.is_empty()
    }

    /// Counts a step, and says whether to [`record`](Trace::record) it. The prelude has no steps.
    pub fn wants(&mut self, span: Span) -> bool {
        if span == Span::default() {
            return false;
        }
        self.length += 1;
        self.window.contains(&(self.length - 1))
    }

    pub fn record(
        &mut self,
        event: Event,
        span: Span,
        sentence: String,
        variables: Vec<(String, String)>,
    ) {
        let calls = self.calls.iter().rev().take(MOST_CALLS_SHOWN).copied().collect();
        self.steps.push(Step { event, span, sentence, variables, calls, depth: self.calls.len() });
    }

    pub fn enter(&mut self, call: Span) {
        self.calls.push(call);
    }

    pub fn leave(&mut self) {
        self.calls.pop();
    }

    pub fn chose(&mut self, span: Span, chosen: impl FnOnce() -> String) {
        if self.choices.len() < MOST_CHOICES_DESCRIBED {
            self.choices.push(Chosen { span, text: chosen(), step: self.length });
        }
    }
}
