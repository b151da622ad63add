//! Times whole processes in turns, so that all meet the same noise, and takes their peak memory.

use std::error::Error;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use wait_timeout::ChildExt;
use wait4::Wait4;

pub type Outcome<T> = Result<T, Box<dyn Error>>;

#[derive(Clone, Copy)]
pub struct Cost {
    pub milliseconds: f64,
    pub megabytes: f64,
}

pub struct Contender {
    command: Command,
    costs: Vec<Cost>,
}

pub fn horseplay() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_horseplay"))
}

impl Contender {
    /// Makes a trial run, which must print `answer`. `None` if it outlasts our patience.
    pub fn enter(
        program: &Path,
        flags: &[&str],
        file: &Path,
        answer: &str,
        patience: Duration,
    ) -> Outcome<Option<Self>> {
        let mut command = Command::new(program);
        let mut trial = command.args(flags).arg(file).stdout(Stdio::piped()).spawn()?;
        let mut stdout = trial.stdout.take().ok_or("there is no output")?;
        let reader = thread::spawn(move || {
            let mut text = String::new();
            stdout.read_to_string(&mut text).map(|_| text)
        });
        if trial.wait_timeout(patience)?.is_none() {
            trial.kill()?;
            trial.wait()?;
            return Ok(None);
        }
        if !reader.join().map_err(|_| "the output was lost")??.contains(answer) {
            return Err(format!("{command:?} did not print {answer:?}").into());
        }
        command.stdout(Stdio::null());
        Ok(Some(Contender { command, costs: Vec::new() }))
    }

    fn run(&mut self) -> Outcome<()> {
        let started = Instant::now();
        let used = self.command.spawn()?.wait4()?;
        let milliseconds = started.elapsed().as_secs_f64() * 1000.0;
        self.costs.push(Cost { milliseconds, megabytes: used.rusage.maxrss as f64 / 1e6 });
        Ok(())
    }

    fn cost(mut self) -> Cost {
        self.costs.sort_by(|a, b| a.milliseconds.total_cmp(&b.milliseconds));
        let megabytes = self.costs.iter().map(|cost| cost.megabytes).fold(0.0, f64::max);
        Cost { megabytes, ..self.costs[self.costs.len() / 2] }
    }
}

/// The median time and the greatest memory of each contender.
pub fn race<const N: usize>(
    mut contenders: [Option<Contender>; N],
    rounds: usize,
) -> Outcome<[Option<Cost>; N]> {
    for _ in 0..rounds {
        contenders.iter_mut().flatten().try_for_each(Contender::run)?;
    }
    Ok(contenders.map(|contender| contender.map(Contender::cost)))
}
