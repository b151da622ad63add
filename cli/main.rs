//! The `horseplay` command: a thin adapter from the core to the terminal.

mod args;
mod commands;
mod grade;
mod horsat2;
mod host;
mod input;
mod parallel;
mod render;
mod reproduce;
mod suite;
mod z3;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use clap::Parser;
use horseplay_core::Verdict;

use args::{Cli, Command};

fn main() -> ExitCode {
    // HorSat2's flags have one dash, which is not clap's way.
    let outcome = horsat2::arguments().map_or_else(|| run(&Cli::parse()), horsat2::run);
    ExitCode::from(outcome.unwrap_or_else(|error| {
        if error.kind() != ErrorKind::BrokenPipe {
            render::error(&error.to_string());
        }
        exit_code(Verdict::Error)
    }))
}

fn run(cli: &Cli) -> io::Result<u8> {
    cli.color.apply();
    match &cli.command {
        Command::Check(args) => commands::check(args),
        Command::Certify(args) => commands::certify(args),
        Command::Grade(args) => grade::run(args),
        Command::Run(args) => commands::run(args),
        Command::Suite(args) => suite::run(args),
        Command::Reproduce(args) => reproduce::run(args),
        Command::Horsat2 => horsat2::run(Vec::new()),
    }
}

/// For several answers: error if any is, else unknown, else violated, else holds.
fn worst_exit_code(verdicts: &[Verdict]) -> u8 {
    let worst_first = [Verdict::Error, Verdict::Unknown, Verdict::Violated];
    exit_code(worst_first.into_iter().find(|it| verdicts.contains(it)).unwrap_or(Verdict::Holds))
}

fn exit_code(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Holds => 0,
        Verdict::Violated => 1,
        Verdict::Error => 2,
        Verdict::Unknown => 3,
    }
}
