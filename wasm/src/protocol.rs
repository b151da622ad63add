//! What the page and the worker say to each other. The page's types are generated from these.

use std::collections::BTreeMap;

use horseplay_core::exercises::{Answers, Marking, Sheet};
use horseplay_core::reproduction::{Finding, Paper};
use horseplay_core::views::{
    AutomatonView, CertificateView, MethodProblem, Pipeline, Refinement, Rounds, RunSteps,
    Signature, StagedMoment, StagedOutline,
};
use horseplay_core::{
    Certification, Diagnostic, Engine, Generation, Hover, Language, Progress, Property, Report,
    UnfoldOptions, Unfolding,
};
use serde::{Deserialize, Serialize};

use crate::reproducing::{Exported, Suite, Trial};
use crate::stepping::{Frame, Step};

/// From the page. Each is answered by the [`Reply`] of the same name.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "bindings", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
#[expect(missing_docs, reason = "each variant explains its fields")]
pub enum Request {
    /// Decide `text` within `seconds`, and write out the `certificate` if asked. Only a generator
    /// takes a `property` and `candidates`, and only refinement types have `extra_parameters`.
    Check {
        text: String,
        language: Language,
        engine: Engine,
        property: Option<Property>,
        candidates: Option<String>,
        extra_parameters: bool,
        seconds: Option<f64>,
        certificate: bool,
    },
    /// Check the bytes of a `certificate` file against `text`, within `seconds`.
    Certify {
        text: String,
        language: Language,
        #[serde(with = "serde_bytes")]
        #[cfg_attr(feature = "bindings", ts(type = "Uint8Array"))]
        certificate: Vec<u8>,
        seconds: Option<f64>,
    },
    /// Find the errors and warnings of `text`, without any search.
    Analyse { text: String, language: Language },
    /// Describe the name at one position. A large text has too many to send them all.
    Hover { text: String, language: Language, line: u32, column: u32 },
    /// Decode a file and cut it into one part for each editor. If its `extension` names no language,
    /// its text decides.
    Read {
        extension: String,
        #[serde(with = "serde_bytes")]
        #[cfg_attr(feature = "bindings", ts(type = "Uint8Array"))]
        bytes: Vec<u8>,
    },
    /// Move the stepper, and describe where it then stands.
    Step { step: Step },
    /// Derive one `goal` of the certificate that `engine` gives, in at most `limit` judgements.
    Derive {
        text: String,
        language: Language,
        engine: Engine,
        seconds: Option<f64>,
        goal: u32,
        limit: u32,
    },
    /// Unfold a part of the generated tree.
    Unfold { text: String, options: UnfoldOptions, seconds: Option<f64> },
    /// List the rounds of refinement, each with at most `limit` events. There is no list if `engine`
    /// decides this program in another way.
    Refine {
        text: String,
        engine: Engine,
        extra_parameters: bool,
        limit: u32,
        seconds: Option<f64>,
    },
    /// Read each of these exercise files.
    Sheets { texts: Vec<String>, seconds: Option<f64> },
    /// Mark an `answer` to an `exercise`.
    Mark { exercise: String, answer: String, seconds: Option<f64> },
    /// Write a student's file of answers.
    Pack { answers: Answers },
    /// Read one.
    Unpack { text: String },
    /// Describe the automaton.
    Automaton { text: String },
    /// Give the types of a generator's or a staged program's arguments.
    Parameters { text: String, language: Language },
    /// Run either on `arguments`. The `seed` decides the choices that it leaves open.
    Generate {
        text: String,
        language: Language,
        arguments: Vec<String>,
        seed: u32,
        seconds: Option<f64>,
    },
    /// Show the stages that a generator goes through for one `property`.
    Pipeline { text: String, property: Property, candidates: Option<String>, seconds: Option<f64> },
    /// Describe `count` steps of the run with these `arguments` and `choices`, after those `skipped`.
    Replay {
        text: String,
        language: Language,
        arguments: Vec<String>,
        #[cfg_attr(feature = "bindings", ts(type = "Array<number>"))]
        choices: Vec<i64>,
        skipped: u32,
        count: u32,
        seconds: Option<f64>,
    },
    /// List what each round of the direct engine finds.
    Rounds { text: String, language: Language, seconds: Option<f64> },
    /// Give the problem that `engine` makes of a program, its report, and the seconds that it takes.
    Race { text: String, language: Language, engine: Engine, seconds: Option<f64> },
    /// Read the papers' tables from the `files` of `examples/`, by their paths there.
    Papers {
        #[cfg_attr(feature = "bindings", ts(type = "Record<string, string>"))]
        files: BTreeMap<String, String>,
    },
    /// Read the `table` of expected verdicts in the folder of this `name`.
    Suite {
        name: String,
        #[serde(with = "serde_bytes")]
        #[cfg_attr(feature = "bindings", ts(type = "Uint8Array"))]
        table: Vec<u8>,
    },
    /// Compute one row of a paper or a folder, and write out its `certificate` if asked.
    Recompute { trial: Trial, certificate: bool, seconds: Option<f64> },
    /// Write results from this `machine` as a file. A plot without points has none.
    Export { what: Exported, machine: String },
    /// List at most `limit` of a staged program's classifiers.
    Outline { text: String, limit: u32, seconds: Option<f64> },
    /// Describe a staged program's run on `arguments` at one `position`, as far as `limit` allows.
    Reduce { text: String, arguments: Vec<String>, position: u32, limit: u32, seconds: Option<f64> },
}

/// The answer to the [`Request`] of the same name.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "bindings", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
#[expect(missing_docs, reason = "each variant is explained by its request")]
pub enum Reply {
    Check { report: Report, seconds: f64 },
    Certify { certification: Certification },
    Analyse { diagnostics: Vec<Diagnostic> },
    Hover { hover: Option<Hover> },
    Read { language: Language, parts: Vec<String> },
    Step { frame: Result<Box<Frame>, Box<Report>> },
    Derive { proof: Result<CertificateView, String> },
    Unfold { unfolding: Unfolding },
    Refine { refinement: Option<Refinement> },
    Sheets { sheets: Vec<Result<Sheet, Vec<Diagnostic>>> },
    Mark { marking: Marking },
    Pack { text: String },
    Unpack { answers: Result<Answers, String> },
    Automaton { automaton: Option<AutomatonView> },
    Parameters { signature: Option<Signature> },
    Generate { generation: Generation },
    Pipeline { stages: Result<Pipeline, String> },
    Replay { run: Result<RunSteps, String> },
    Rounds { rounds: Result<Rounds, String> },
    Race { race: Result<(MethodProblem, (Report, f64)), String> },
    Papers { papers: Result<Vec<Paper>, String> },
    Suite { suite: Result<Suite, String> },
    Recompute { finding: Finding, certificate: Option<String> },
    Export { text: Option<String> },
    Outline { outline: Result<StagedOutline, String> },
    Reduce { moment: Result<StagedMoment, String> },
}

/// From the worker.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "bindings", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
#[expect(missing_docs, reason = "each variant explains its fields")]
pub enum Message {
    /// The request has been worked on for so many `seconds`.
    Working { progress: Progress, seconds: f64 },
    /// The request is done. A `spent` worker should be replaced: it holds much memory, or a broken Z3.
    Answered { reply: Box<Reply>, spent: bool },
    /// The request needs Z3. It should be sent again once this worker has started that.
    Unequipped,
    /// The request needs the whole module. It should be sent to a worker that has that.
    Declined,
    /// The core panicked, and this worker is of no further use.
    Panicked { message: String },
}
