//! Runs a generator on given arguments, and shows its code.

use serde::Serialize;

use super::inputs::{Choices, Output};
use super::inspect::typing::{self, Judged, Scoping};
use super::inspect::{self, Flaw};
use super::{Generator, Property, print};
use crate::budget::{Budget, Host, Stop};
use crate::ml::code::MOST_NODES;
use crate::ml::data::Data;
use crate::ml::interpret::Failure;
use crate::report::{GeneratedCode, Report, SCHEMA};
use crate::source::{Diagnostic, Fault, Language, Source, Span, plural, quoted};

/// A run that takes more steps than this is given up.
const MOST_STEPS: u64 = 20_000_000;
/// Rules by name choose at random, and most runs of some never finish. So they get several.
const ATTEMPTS: u64 = 200;

/// What came of running a generator.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Generation {
    /// The version of this format.
    pub schema: u32,
    /// The code, if the run made any.
    pub code: Option<GeneratedCode>,
    /// For a staged program: the value of its code on the further arguments, or its own if that is no code.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub value: Option<String>,
    /// Why that code gave no value, if it was run and gave none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub failure: Option<String>,
    /// The code's type or its fault; or why there is no code.
    pub summary: String,
    /// Whether a limit ended the run.
    pub stopped: bool,
    /// Errors and warnings, and the place where a run failed.
    pub diagnostics: Vec<Diagnostic>,
}

/// Runs the generator in `source`. Each argument is a value in OCaml's syntax, and the `seed` decides
/// the choices that the generator leaves open. A staged program passes any further arguments to its code.
pub fn generate(
    source: &Source,
    arguments: &[String],
    seed: u64,
    host: &mut dyn Host,
) -> Generation {
    if source.language() == Language::Staged {
        return crate::classifiers::run::generate(source, arguments, seed, &mut Budget::new(host));
    }
    let failed = |summary: String, stopped: bool, diagnostics: Vec<Diagnostic>| Generation {
        schema: SCHEMA,
        code: None,
        value: None,
        failure: None,
        summary,
        stopped,
        diagnostics,
    };
    let generator = match Generator::read(source) {
        Ok(generator) => generator,
        Err(diagnostics) => {
            return failed(Report::faulty(diagnostics.clone()).summary, false, diagnostics);
        }
    };
    let arguments = match generator.arguments(arguments) {
        Ok(arguments) => arguments,
        Err(cause) => {
            return failed(format!("The arguments are wrong: {cause}."), false, Vec::new());
        }
    };
    let budget = &mut Budget::new(host);
    budget.enter("generating");
    match generator
        .finish(&arguments, seed, budget)
        .and_then(|output| Ok(generator.describe(source, &output, budget)?))
    {
        Ok((code, summary)) => {
            Generation { code: Some(code), ..failed(summary, false, generator.warnings) }
        }
        Err(Failure::Stopped(stop)) => failed(Report::stopped(stop).summary, true, Vec::new()),
        Err(Failure::TooLarge) => failed(
            format!("The code grew past {MOST_NODES} nodes, so the run was stopped."),
            true,
            Vec::new(),
        ),
        Err(Failure::At(_, ENDLESS)) => {
            failed(format!("The run {ENDLESS}, so it was stopped."), true, Vec::new())
        }
        Err(Failure::At(span, problem)) => {
            let place = (span != Span::default()).then(|| {
                Fault::error(span, format!("this {problem}"), "try other arguments").locate(source)
            });
            failed(
                format!("The run makes no code: a part of it {problem}."),
                false,
                place.into_iter().collect(),
            )
        }
    }
}

const ENDLESS: &str = "did not end within 20 million steps";

/// The sentence for a run whose code has a fault.
pub(super) fn refutation(property: Property, code: &GeneratedCode) -> String {
    let kind = match property {
        Property::Closed => "is not closed",
        Property::Typed => "is ill typed",
        Property::Automaton => "the automaton rejects",
    };
    let occasion = match &code.arguments[..] {
        [] => "The generator can make".to_owned(),
        [only] => format!("On the argument {}, the generator makes", quoted(only)),
        several => format!(
            "On the arguments {}, the generator makes",
            several.iter().map(|text| quoted(text)).collect::<Vec<_>>().join(", ")
        ),
    };
    format!("{occasion} code that {kind}: {}.", code.fault.as_deref().unwrap_or_default())
}

impl Generator {
    pub(super) fn arguments(&self, texts: &[String]) -> Result<Vec<Data>, String> {
        if texts.len() != self.parameters.len() {
            let types: Vec<String> = self.parameters.iter().map(|of| format!("`{of}`")).collect();
            let types =
                if types.is_empty() { String::new() } else { format!(" ({})", types.join(", ")) };
            return Err(format!(
                "the generator takes {}{types}, but is given {}",
                plural(self.parameters.len(), "argument"),
                texts.len()
            ));
        }
        texts.iter().zip(&self.parameters).map(|(text, of)| Data::read(text, of)).collect()
    }

    fn finish(
        &self,
        arguments: &[Data],
        seed: u64,
        budget: &mut Budget,
    ) -> Result<Output, Failure> {
        let attempts = if self.program.is_by_name { ATTEMPTS } else { 1 };
        for attempt in 0..attempts {
            let choices = Choices::new(seed.wrapping_mul(ATTEMPTS).wrapping_add(attempt), &[]);
            match budget.capped(MOST_STEPS / attempts, |budget| {
                self.generate(arguments.to_vec(), choices, budget)
            })? {
                Some(Err(Failure::TooLarge)) if attempt + 1 < attempts => {}
                Some(outcome) => return outcome,
                None => {}
            }
        }
        Err(Failure::At(Span::default(), ENDLESS))
    }

    fn describe(
        &self,
        source: &Source,
        output: &Output,
        budget: &mut Budget,
    ) -> Result<(GeneratedCode, String), Stop> {
        for property in self.properties() {
            if let Some(flaw) = inspect::flaw(self, property, &output.code, budget)? {
                let shown = self.shown(source, output, Some(&flaw), true);
                let summary = refutation(property, &shown);
                return Ok((shown, summary));
            }
        }
        let summary = match typing::judge(&self.program, &output.code, Scoping::ByBinder, budget)? {
            Judged::Typed(mut derivation) => {
                format!("The code is closed, and has the type `{}`.", derivation.whole())
            }
            _ => "The code is closed. Its type is too hard to infer.".to_owned(),
        };
        Ok((self.shown(source, output, None, true), summary))
    }

    pub(super) fn shown(
        &self,
        source: &Source,
        output: &Output,
        flaw: Option<&Flaw>,
        is_real: bool,
    ) -> GeneratedCode {
        let pieces = print::pieces(source, &self.program, &output.code, flaw.map(|flaw| flaw.at));
        let text = |only_marked: bool| {
            pieces
                .iter()
                .filter(|piece| piece.marked || !only_marked)
                .map(|piece| piece.text.as_str())
                .collect::<String>()
        };
        let origin = flaw
            .map(|flaw| output.code.piece(flaw.at).origin)
            .filter(|&span| span != Span::default());
        GeneratedCode {
            text: text(false),
            fault: flaw.map(|flaw| format!("{} {}", quoted(&text(true)), flaw.problem)),
            origin: origin.map(|span| source.locate(span)),
            pieces,
            is_real,
            arguments: output.arguments.iter().map(Data::to_string).collect(),
            choices: if is_real { output.choices.clone() } else { Vec::new() },
        }
    }
}
