//! One run, step by step.

use serde::Serialize;

use super::stopped;
use crate::budget::{Budget, Host};
use crate::execute;
use crate::runs::{self, MOST_STEPS, Script};
use crate::source::{Location, Source, Span, quoted};
use crate::trace::{Step, Trace};
use crate::views::RunEvent;

/// A stretch of a run.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct RunSteps {
    /// How many steps the whole run has.
    pub length: u32,
    pub steps: Vec<RunStep>,
    /// The steps of the first choices, counted from 1.
    pub choices: Vec<u32>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct RunStep {
    pub event: RunEvent,
    pub sentence: String,
    pub location: Location,
    /// Names and values, the innermost first.
    pub variables: Vec<(String, String)>,
    /// The innermost of the `depth` calls that are under way.
    pub calls: Vec<(String, Location)>,
    pub depth: u32,
}

/// Replays a run, and describes `count` of its steps after the first `skipped`.
pub fn run_steps(
    source: &Source,
    arguments: &[String],
    choices: &[i64],
    (skipped, count): (u32, u32),
    host: &mut dyn Host,
) -> Result<RunSteps, String> {
    let program = execute::read(source).map_err(|report| report.summary)?;
    let arguments = runs::arguments(&*program, arguments)?;
    let window = skipped as usize..skipped.saturating_add(count.max(1)) as usize;
    let (mut script, mut trace) = (Script::new(choices, 0), Trace::of_steps(window));
    // A trace also takes a step for each return.
    let ending = Budget::new(host).capped(2 * MOST_STEPS, |budget| {
        program.run(source, &arguments, &mut script, &mut trace, budget)
    });
    ending.map_err(stopped)?.ok_or("The run is too long to follow.")?.map_err(stopped)?;
    let call = |span: Span| {
        (quoted(&source.text()[span.range()]).trim_matches('`').to_owned(), source.locate(span))
    };
    let describe = |Step { event, span, sentence, variables, calls, depth }| RunStep {
        event,
        sentence,
        location: source.locate(span),
        variables,
        calls: calls.into_iter().map(call).collect(),
        depth: depth as u32,
    };
    Ok(RunSteps {
        length: trace.length as u32,
        steps: trace.steps.into_iter().map(describe).collect(),
        choices: trace.choices.iter().map(|choice| choice.step as u32 + 1).collect(),
    })
}
