//! Z3 as a child process. It is started at the first query, and killed when this is dropped.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{env, thread};

use horseplay_core::{SolverError, Stop};

/// Z3 is asked to print this after each answer.
const END: &str = "end-of-answer";
const PATIENCE: Duration = Duration::from_millis(20);
const ADVICE: &str = "Install it with `scripts/install-z3` or `pip install z3-solver`, \
    and put `z3` on PATH or its path in HORSEPLAY_Z3.";

pub struct Z3 {
    child: Child,
    commands: Sender<String>,
    answers: Receiver<String>,
}

impl Z3 {
    pub fn start(megabytes: usize) -> Result<Z3, SolverError> {
        let program = env::var_os("HORSEPLAY_Z3").filter(|path| !path.is_empty());
        let mut child = Command::new(program.unwrap_or(OsString::from("z3")))
            .args(["-in".to_owned(), format!("-memory:{megabytes}")])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => SolverError::Missing(ADVICE.to_owned()),
                _ => SolverError::Failed(format!("it cannot be started: {error}")),
            })?;
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let ((commands, unwritten), (unread, answers)) =
            (mpsc::channel::<String>(), mpsc::channel());
        // A thread for each pipe, so that a solver that neither reads nor writes cannot hold up a limit.
        thread::spawn(move || {
            unwritten.iter().try_for_each(|text| input.write_all(text.as_bytes()))
        });
        thread::spawn(move || {
            let mut answer = String::new();
            for line in BufReader::new(output).lines().map_while(Result::ok) {
                if line.trim_matches('"') != END {
                    answer += &(line + "\n");
                } else if unread.send(std::mem::take(&mut answer)).is_err() {
                    return;
                }
            }
        });
        Ok(Z3 { child, commands, answers })
    }

    /// While it waits, `poll` is called now and then.
    pub fn ask(
        &mut self,
        commands: &str,
        mut poll: impl FnMut() -> Result<(), Stop>,
    ) -> Result<String, SolverError> {
        // If the writer has gone, so has the process, and the reader will say so.
        let _ = self.commands.send(format!("{commands}\n(echo \"{END}\")\n"));
        loop {
            match self.answers.recv_timeout(PATIENCE) {
                Ok(answer) => return Ok(answer),
                Err(RecvTimeoutError::Timeout) => poll().map_err(SolverError::Stopped)?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(poll().map_or_else(SolverError::Stopped, |()| self.death()));
                }
            }
        }
    }

    fn death(&mut self) -> SolverError {
        const OUT_OF_MEMORY: i32 = 101;
        thread::sleep(PATIENCE);
        match self.child.try_wait() {
            Ok(Some(status)) if status.code() == Some(OUT_OF_MEMORY) => {
                SolverError::Stopped(Stop::Memory)
            }
            Ok(Some(status)) => SolverError::Failed(format!("it ended with {status}")),
            _ => SolverError::Failed("it stopped answering".to_owned()),
        }
    }
}

impl Drop for Z3 {
    fn drop(&mut self) {
        // It may have ended by itself.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
