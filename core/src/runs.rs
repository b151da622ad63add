//! Real runs of `.bool` and `.ml` programs. Every `violated` for them is made here, by replaying one.

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use crate::budget::{Budget, Stop};
use crate::hors::checker::Refusal;
use crate::hors::evidence::certificate::{FORMAT, VERSION, read_versioned};
use crate::ml::data::Data;
use crate::ml::syntax::Type;
use crate::report::{Choice, Explanation, Report, Verdict};
use crate::source::{Location, Source, Span, plural, quoted};
use crate::trace::{Chooser, Chosen, Ending, Trace};

/// A run that takes more steps than this is given up.
pub const MOST_STEPS: u64 = 50_000_000;

/// A program with its interpreter.
pub trait Runnable {
    /// The types of the entry's arguments.
    fn parameters(&self) -> &[Type];

    fn run(
        &self,
        source: &Source,
        arguments: &[Data],
        chooser: &mut dyn Chooser,
        trace: &mut Trace,
        budget: &mut Budget,
    ) -> Result<Ending, Stop>;
}

/// Follows given choices as far as they go and fit, then chooses by a seed, and records all.
pub struct Script<'a> {
    given: std::slice::Iter<'a, i64>,
    rng: Rng,
    pub made: Vec<i64>,
}

impl<'a> Script<'a> {
    pub fn new(given: &'a [i64], seed: u64) -> Self {
        Script { given: given.iter(), rng: Rng::with_seed(seed), made: Vec::new() }
    }
}

impl Chooser for Script<'_> {
    fn choose(&mut self, bound: i64) -> i64 {
        let given = self.given.next().filter(|choice| bound == 0 || (0..bound).contains(choice));
        let open = if bound == 0 { -8..9 } else { 0..bound };
        let choice = given.copied().unwrap_or_else(|| self.rng.i64(open));
        self.made.push(choice);
        choice
    }
}

/// The certificate of a `.bool` or `.ml` program. Each method has its own kind of `Proof`.
#[derive(Serialize, Deserialize)]
struct Certificate<Proof> {
    format: String,
    version: u32,
    verdict: Verdict,
    program: Evidence<Proof>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Evidence<Proof> {
    Run { arguments: Vec<String>, choices: Vec<i64> },
    Proof(Proof),
}

impl<Proof> Evidence<Proof> {
    fn verdict(&self) -> Verdict {
        match self {
            Evidence::Run { .. } => Verdict::Violated,
            Evidence::Proof(_) => Verdict::Holds,
        }
    }

    pub fn into_text(self) -> String
    where
        Proof: Serialize,
    {
        let (format, verdict) = (FORMAT.to_owned(), self.verdict());
        let certificate = Certificate { format, version: VERSION, verdict, program: self };
        serde_json::to_string(&certificate).expect("plain data has a JSON form") + "\n"
    }

    pub fn read(certificate: &Source) -> Result<Self, Refusal>
    where
        Proof: serde::de::DeserializeOwned,
    {
        let Certificate { verdict, program, .. } =
            read_versioned(certificate.text()).map_err(Refusal::Invalid)?;
        if verdict != program.verdict() {
            return Err(Refusal::Invalid("its evidence is not for its verdict".to_owned()));
        }
        Ok(program)
    }
}

/// Reads one value in OCaml's syntax for each parameter.
pub fn arguments(program: &dyn Runnable, texts: &[String]) -> Result<Vec<Data>, String> {
    let parameters = program.parameters();
    if texts.len() != parameters.len() {
        let types: Vec<String> = parameters.iter().map(|of| format!("`{of}`")).collect();
        let types =
            if types.is_empty() { String::new() } else { format!(" ({})", types.join(", ")) };
        let takes = plural(parameters.len(), "argument");
        return Err(format!("the program takes {takes}{types}, but is given {}", texts.len()));
    }
    texts.iter().zip(parameters).map(|(text, of)| Data::read(text, of)).collect()
}

/// Where something stands, unless that is in the prelude.
pub fn place(source: &Source, span: Span) -> Option<Location> {
    (span != Span::default()).then(|| source.locate(span))
}

/// Replays a run, and gives the report `violated` with its explanation and certificate. If the run
/// is no violation, the refusal says what it does.
pub fn refute(
    source: &Source,
    program: &dyn Runnable,
    arguments: &[Data],
    choices: &[i64],
    with_certificate: bool,
    budget: &mut Budget,
) -> Result<Report, Refusal> {
    budget.enter("replaying the run");
    let (mut script, mut trace) = (Script::new(choices, 0), Trace::default());
    let run = |budget: &mut Budget| program.run(source, arguments, &mut script, &mut trace, budget);
    let instead = match budget.capped(MOST_STEPS, run)?.transpose()? {
        Some(Ending::Violation(span, failure)) => {
            let arguments: Vec<String> = arguments.iter().map(Data::to_string).collect();
            let mut report = violated(source, &arguments, script.made, &trace, span, failure);
            if let (true, Some(Explanation::Run { choices, .. })) =
                (with_certificate, &report.explanation)
            {
                let run = Evidence::<()>::Run { arguments, choices: choices.clone() };
                report.certificate = Some(run.into_text());
            }
            return Ok(report);
        }
        Some(Ending::Value(_)) => "ends without failing".to_owned(),
        Some(Ending::Blocked(_, cause) | Ending::Unsupported(_, cause)) => {
            format!("stops where {cause}")
        }
        None => format!("does not end within {} million steps", MOST_STEPS / 1_000_000),
    };
    Err(Refusal::Invalid(format!("its run {instead}")))
}

fn violated(
    source: &Source,
    arguments: &[String],
    choices: Vec<i64>,
    trace: &Trace,
    span: Span,
    failure: String,
) -> Report {
    let listed = arguments.iter().map(|text| quoted(text)).collect::<Vec<_>>().join(", ");
    let inputs = match arguments.len() {
        0 => None,
        1 => Some(format!("the argument {listed}")),
        _ => Some(format!("the arguments {listed}")),
    };
    let occasion = match (inputs, choices.len()) {
        (None, 0) => "In the only run".to_owned(),
        (None, count) => format!("After {}", plural(count, "choice")),
        (Some(inputs), 0) => format!("On {inputs}"),
        (Some(inputs), count) => format!("On {inputs} and after {}", plural(count, "choice")),
    };
    let location = place(source, span);
    let line = location.map_or(String::new(), |at| format!(" on line {}", at.start.line));
    let describe = |Chosen { span, text, .. }: &Chosen| Choice {
        chosen: text.clone(),
        location: place(source, *span),
    };
    Report {
        evidence: Some("the run, replayed by the interpreter".to_owned()),
        summary: format!("{occasion}, {failure}{line}."),
        explanation: Some(Explanation::Run {
            arguments: arguments.to_vec(),
            choices,
            first_choices: trace.choices.iter().map(describe).collect(),
            failure,
            location,
        }),
        ..Report::new(Verdict::Violated, String::new())
    }
}

/// Checks the run of a certificate. It must list exactly the choices that the run makes.
pub fn confirm(
    source: &Source,
    program: &dyn Runnable,
    texts: &[String],
    given: &[i64],
    budget: &mut Budget,
) -> Result<Report, Refusal> {
    let arguments = arguments(program, texts).map_err(Refusal::Invalid)?;
    let report = refute(source, program, &arguments, given, false, budget)?;
    if !matches!(&report.explanation, Some(Explanation::Run { choices, .. }) if choices == given) {
        return Err(Refusal::Invalid("its choices are not those of its run".to_owned()));
    }
    Ok(Report::new(Verdict::Violated, format!("The certificate is valid. {}", report.summary)))
}
