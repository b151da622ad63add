//! The command line. Its names and exit codes are a contract with users.

use std::io;
use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use horseplay_core::{Engine, Language, Options, Property, UnfoldOptions};

const EXIT_CODES: &str = "\
Exit codes:
  0  holds     proved, and the evidence was checked
  1  violated  refuted, and the evidence was checked
  2  error     the input or the call is wrong
  3  unknown   no answer, for the reason given
With several files: error if any is, else unknown, else violated, else holds.";

/// A higher-order model checker whose every answer is independently checked.
#[derive(Parser)]
#[command(name = "horseplay", version, after_help = EXIT_CODES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    pub color: Color,
}

#[derive(Subcommand)]
pub enum Command {
    /// Decide whether a scheme's trees are accepted, a generator's code is well formed, or a program is safe
    #[command(after_help = EXIT_CODES)]
    Check(CheckArgs),
    /// Check saved evidence, without any search
    #[command(
        after_help = "Exits 0 for valid evidence, 1 for invalid, 2 for an error, and 3 at a limit."
    )]
    Certify(CertifyArgs),
    /// Mark students' answers to an exercise or a course, and print a CSV
    #[command(
        after_help = "Exits 2 if any row is an error, else 3 if any is unknown, else 1 if any is wrong or missing, else 0."
    )]
    Grade(GradeArgs),
    /// Run a program or a generator, or unfold the top of a scheme's tree
    Run(RunArgs),
    /// Check every file of DIR/expected.tsv and compare
    #[command(
        after_help = "Exits 0 when every answer is the expected one, 1 when not, and 2 for an error."
    )]
    Suite(SuiteArgs),
    /// Recompute the papers' tables and claims
    #[command(
        after_help = "Exits 0 when every answer is the expected one, 1 when not, and 2 for an error."
    )]
    Reproduce(crate::reproduce::ReproduceArgs),
    /// Stand in for HorSat2, with its flags and its output; a link named `horsat2` does the same
    Horsat2,
}

#[derive(Args)]
pub struct CheckArgs {
    /// Files to check; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Read in the language of this extension, such as `nj`; give several to compare their verdicts
    #[arg(long = "as", value_name = "EXTENSION", value_delimiter = ',', value_parser = language)]
    pub languages: Vec<(String, Language)>,
    /// Save the evidence, for `horseplay certify`
    #[arg(long, value_name = "OUT", conflicts_with = "no_evidence")]
    pub certificate: Option<PathBuf>,
    /// The one property of a generator to check; without it, all
    #[arg(long, value_name = "NAME", value_parser = named(Property::ALL, Property::name))]
    pub property: Option<Property>,
    /// Candidate types for a generator's code, such as "int, int -> int"; without it, inferred
    #[arg(long, value_name = "TYPES")]
    pub candidates: Option<String>,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct CertifyArgs {
    /// The scheme, generator or program; `-` is standard input
    pub file: PathBuf,
    /// Evidence saved by `horseplay check --certificate`
    pub certificate: PathBuf,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct GradeArgs {
    /// An exercise file, or a folder of `.exercise` files
    pub exercise: PathBuf,
    /// Downloaded answers, plain source files, or folders of either; `-` is standard input
    #[arg(required = true, value_name = "ANSWER")]
    pub answers: Vec<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct RunArgs {
    /// The scheme, generator or program; `-` is standard input
    pub file: PathBuf,
    /// Arguments, such as 3, true or "[1; 2]"; a staged program passes any further ones to its code
    #[arg(value_name = "ARG", allow_negative_numbers = true)]
    pub arguments: Vec<String>,
    /// Decides the choices that a program or a generator leaves open
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many levels of a tree to show
    #[arg(long, value_name = "N", default_value_t = UnfoldOptions::default().depth)]
    pub depth: u32,
    /// How many nodes to show at most
    #[arg(long, value_name = "N", default_value_t = UnfoldOptions::default().nodes)]
    pub nodes: u32,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct SuiteArgs {
    /// A folder with an expected.tsv that has the columns `file` and `verdict`
    pub dir: PathBuf,
    /// Only rows whose file name holds TEXT, or that have it as a tag; may repeat
    #[arg(long, value_name = "TEXT")]
    pub only: Vec<String>,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Search {
    /// The engine that searches
    #[arg(long, value_name = "NAME", default_value = Engine::default().name(), value_parser = named(Engine::ALL, Engine::name))]
    engine: Engine,
    /// Switch off optimisations of the traversal engine
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    without: Vec<Optimisation>,
    /// Infer refinement types without extra parameters
    #[arg(long)]
    no_extra_parameters: bool,
    /// Give the engine's bare verdict, unchecked, for timing
    #[arg(long)]
    no_evidence: bool,
    /// How many files to check at once; without it, one for each core
    #[arg(long, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,
}

#[derive(Args)]
pub struct Common {
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    /// Give up on a file after this long; `inf` for never
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,
    /// Give up on a file at this much memory
    #[arg(long, value_name = "MB", default_value_t = 4096)]
    pub memory: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Optimisation {
    RevisitAvoidance,
    CanonicalTypes,
    ReificationCaching,
    CutGuidedSearch,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Color {
    Auto,
    Always,
    Never,
}

impl Color {
    pub fn apply(self) {
        match self {
            Color::Auto => {}
            Color::Always => anstream::ColorChoice::Always.write_global(),
            Color::Never => anstream::ColorChoice::Never.write_global(),
        }
    }
}

impl Search {
    pub fn options(&self) -> io::Result<Options> {
        if !self.without.is_empty() && self.engine != Engine::Traversal {
            return Err(io::Error::other("--without applies only to --engine traversal"));
        }
        let mut options = Options::default();
        options.engine = self.engine;
        options.evidence = !self.no_evidence;
        options.extra_parameters = !self.no_extra_parameters;
        let switches = &mut options.optimisations;
        for optimisation in &self.without {
            match optimisation {
                Optimisation::RevisitAvoidance => switches.revisit_avoidance = false,
                Optimisation::CanonicalTypes => switches.canonical_types = false,
                Optimisation::ReificationCaching => switches.reification_caching = false,
                Optimisation::CutGuidedSearch => switches.cut_guided_search = false,
            }
        }
        Ok(options)
    }
}

fn named<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(move |text| {
        all.iter().copied().find(|&value| name(value) == text).ok_or("no such name")
    })
}

fn language(text: &str) -> Result<(String, Language), &'static str> {
    let extension = text.trim_start_matches('.');
    let language = Language::from_extension(extension)
        .ok_or("give an extension that Horseplay reads, such as hrs, gen or nj")?;
    Ok((extension.to_owned(), language))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    let seconds = seconds.ok_or("give a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
