//! The `horseplay` command: a thin adapter from the core to the terminal.

mod args;
mod commands;
mod host;
mod input;
mod render;
mod suite;
mod z3;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::Parser;
use horseplay_core::Verdict;

use args::{Cli, Command};

fn main() -> ExitCode {
    let cli = Cli::parse();
    cli.color.apply();
    let outcome = match &cli.command {
        Command::Check(args) => commands::check(args),
        Command::Certify(args) => commands::certify(args),
        Command::Run(args) => commands::run(args),
        Command::Suite(args) => suite::run(args),
    };
    ExitCode::from(outcome.unwrap_or_else(|error| {
        if error.kind() != ErrorKind::BrokenPipe {
            render::error(&error.to_string());
        }
        exit_code(Verdict::Error)
    }))
}

fn exit_code(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Holds => 0,
        Verdict::Violated => 1,
        Verdict::Error => 2,
        Verdict::Unknown => 3,
    }
}
