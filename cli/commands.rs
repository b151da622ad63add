//! `check`, `certify` and `run`. Each returns its exit code.

use std::io;
use std::path::Path;
use std::time::Duration;

use horseplay_core::{Language, Options, Outcome, Reason, Report, Source, UnfoldOptions, Verdict};
use serde::Serialize;

use crate::args::{CertifyArgs, CheckArgs, Common, RunArgs};
use crate::host::Terminal;
use crate::{exit_code, input, parallel, render, worst_exit_code};

/// One file's report, as `--json` prints it.
#[derive(Serialize)]
pub struct Checked {
    #[serde(flatten)]
    pub report: Report,
    pub file: String,
    #[serde(rename = "seconds", serialize_with = "as_seconds")]
    pub elapsed: Duration,
    /// Absent if the file could not be read.
    #[serde(skip)]
    pub source: Option<Source>,
}

fn as_seconds<S: serde::Serializer>(elapsed: &Duration, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_f64(elapsed.as_secs_f64())
}

impl Checked {
    /// Standard input cannot be read again, so its answer stands.
    pub fn may_fare_better_alone(&self) -> bool {
        self.report.reason == Some(Reason::Memory) && !self.file.starts_with(input::STDIN)
    }

    fn failed(path: &Path, cause: String) -> Self {
        Checked {
            report: Report::error(cause),
            file: input::name(path),
            elapsed: Duration::ZERO,
            source: None,
        }
    }
}

pub fn check_file(path: &Path, options: &Options, limits: &Common) -> Checked {
    match input::problem(path) {
        Ok(source) => check_source(input::name(path), source, options, limits),
        Err(error) => Checked::failed(path, error.to_string()),
    }
}

/// One report for the file, or one for each language that it is to be read in.
fn check_as(path: &Path, options: &Options, args: &CheckArgs) -> Vec<Checked> {
    if let Some(cause) = misuse(args, path) {
        return vec![Checked::failed(path, cause)];
    }
    if args.languages.is_empty() {
        return vec![check_file(path, options, &args.common)];
    }
    let text = match input::text(path) {
        Ok(text) => text,
        Err(error) => return vec![Checked::failed(path, error.to_string())],
    };
    let in_language = |(extension, language): &(String, Language)| {
        let name = input::name(path)
            + &if args.languages.len() > 1 { format!(" as .{extension}") } else { String::new() };
        check_source(name, text.clone().in_language(*language), options, &args.common)
    };
    args.languages.iter().map(in_language).collect()
}

fn check_source(file: String, source: Source, options: &Options, limits: &Common) -> Checked {
    let mut host = Terminal::new(&file, limits);
    let report = horseplay_core::check(&source, options, &mut host);
    Checked { report, elapsed: host.finish(), file, source: Some(source) }
}

pub fn check(args: &CheckArgs) -> io::Result<u8> {
    let mut options = args.search.options()?;
    options.certificate = args.certificate.is_some();
    (options.property, options.candidates) = (args.property, args.candidates.clone());
    let mut verdicts = Vec::new();
    let count = args.files.len() * args.languages.len().max(1);
    let mut show = |mut checked: Checked| {
        let certificate = checked.report.certificate.take();
        if args.common.json {
            render::json(&checked)?;
        } else {
            render::checked(&checked, count == 1, args.files.len() == 1)?;
        }
        verdicts.push(checked.report.verdict);
        args.certificate
            .iter()
            .zip(certificate)
            .try_for_each(|(out, text)| input::write(out, &text))
    };
    parallel::in_order(
        &args.files,
        args.search.jobs,
        |path| check_as(path, &options, args),
        |reports| reports.iter().any(Checked::may_fare_better_alone),
        |_, reports| reports.into_iter().try_for_each(&mut show),
    )?;
    if verdicts.len() < count {
        verdicts.push(Verdict::Unknown);
    }
    Ok(worst_exit_code(&verdicts))
}

/// What is wrong with the call, for this file.
fn misuse(args: &CheckArgs, path: &Path) -> Option<String> {
    let cause = match &args.certificate {
        Some(_) if args.files.len() > 1 || args.languages.len() > 1 => {
            "--certificate takes the evidence for one file; check them one at a time"
        }
        Some(out) if input::is_stdin(out) => "--certificate needs the name of a file to write",
        Some(out) if input::is_same_file(out, path) => {
            "--certificate names the input, which would be overwritten"
        }
        _ => return None,
    };
    Some(cause.to_owned())
}

/// With `--json`, even a file that cannot be read gets its line.
fn failure(path: &Path, error: io::Error, common: &Common) -> io::Result<u8> {
    if !common.json {
        return Err(error);
    }
    render::json(&Checked::failed(path, error.to_string()))?;
    Ok(exit_code(Verdict::Error))
}

pub fn certify(args: &CertifyArgs) -> io::Result<u8> {
    let both = input::problem(&args.file)
        .and_then(|source| Ok((source, input::certificate(&args.certificate)?)));
    let (source, certificate) = match both {
        Ok(both) => both,
        Err(error) => return failure(&args.file, error, &args.common),
    };
    let name = input::name(&args.file);
    let certification =
        horseplay_core::certify(&source, &certificate, &mut Terminal::new(&name, &args.common));
    if args.common.json {
        render::json(&certification)?;
    } else {
        render::diagnostics(&name, &source, &certification.diagnostics);
        render::certification(&certification)?;
    }
    Ok(certification.valid.map_or(exit_code(certification.verdict), |valid| u8::from(!valid)))
}

pub fn run(args: &RunArgs) -> io::Result<u8> {
    let source = match input::problem(&args.file) {
        Ok(source) if matches!(source.language(), Language::Generator | Language::Staged) => {
            return generate(args, &source);
        }
        Ok(source) if matches!(source.language(), Language::Boolean | Language::Program) => {
            return execute(args, &source);
        }
        Ok(source) if args.arguments.is_empty() => source,
        Ok(_) => {
            let cause = "a scheme takes no arguments; --depth and --nodes say how much to show";
            return failure(&args.file, io::Error::other(cause), &args.common);
        }
        Err(error) => return failure(&args.file, error, &args.common),
    };
    let (name, mut options) = (input::name(&args.file), UnfoldOptions::default());
    (options.depth, options.nodes) = (args.depth, args.nodes);
    let unfolding =
        horseplay_core::unfold(&source, &options, &mut Terminal::new(&name, &args.common));
    if args.common.json {
        render::json(&unfolding)?;
    } else {
        render::diagnostics(&name, &source, &unfolding.diagnostics);
        render::unfolding(&unfolding)?;
    }
    Ok(match unfolding.stopped {
        Some(_) => exit_code(Verdict::Unknown),
        None if unfolding.nodes.is_empty() => exit_code(Verdict::Error),
        None => 0,
    })
}

fn generate(args: &RunArgs, source: &Source) -> io::Result<u8> {
    let name = input::name(&args.file);
    let generation = horseplay_core::generate(
        source,
        &args.arguments,
        args.seed,
        &mut Terminal::new(&name, &args.common),
    );
    if args.common.json {
        render::json(&generation)?;
    } else {
        render::diagnostics(&name, source, &generation.diagnostics);
        render::generation(&generation, args.arguments.len())?;
    }
    let is_applied =
        generation.code.as_ref().is_some_and(|code| code.arguments.len() < args.arguments.len());
    Ok(match (&generation.code, &generation.value) {
        (_, Some(_)) => 0,
        (Some(_), None) if !is_applied => 0,
        _ if generation.stopped => exit_code(Verdict::Unknown),
        (Some(_), None) => exit_code(Verdict::Violated),
        (None, None) => exit_code(Verdict::Error),
    })
}

fn execute(args: &RunArgs, source: &Source) -> io::Result<u8> {
    let name = input::name(&args.file);
    let host = &mut Terminal::new(&name, &args.common);
    let execution = horseplay_core::execute(source, &args.arguments, args.seed, host);
    if args.common.json {
        render::json(&execution)?;
    } else {
        render::diagnostics(&name, source, &execution.diagnostics);
        render::execution(&execution, &name)?;
    }
    Ok(exit_code(match execution.outcome {
        Outcome::Returned => Verdict::Holds,
        Outcome::Failed => Verdict::Violated,
        Outcome::Error => Verdict::Error,
        _ => Verdict::Unknown,
    }))
}
