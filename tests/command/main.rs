//! End to end, through the command.

mod check;
mod generators;
mod grade;
mod horsat2;
mod known_answers;
mod others;
mod programs;
mod reproduce;
mod solver;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const HOLDS: &str =
    "%BEGING S -> F c. F x -> a x (F (b x)). %ENDG\n%BEGINA q a -> p q. p b -> p. p c -> . %ENDA\n";
const VIOLATED: &str =
    "%BEGING S -> F c. F x -> a x (F (b x)). %ENDG\n%BEGINA q a -> p q. p c -> . %ENDA\n";
const FAULTY: &str = "%BEGING\nS -> G c.\n%ENDG\n%BEGINA q c -> . %ENDA\n";

struct Output {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Output {
    fn lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in [("holds.hrs", HOLDS), ("violated.hors", VIOLATED), ("faulty.hrs", FAULTY)]
    {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn horseplay_with_input(folder: &Path, args: &str, input: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_horseplay"));
    command.args(args.split_whitespace()).current_dir(folder).env_remove("CLICOLOR_FORCE");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Output {
        code: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

fn horseplay(folder: impl AsRef<Path>, args: &str) -> Output {
    horseplay_with_input(folder.as_ref(), args, "")
}
