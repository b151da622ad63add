//! Times Horseplay beside HorSat2 on the corpus files tagged `timed`, and prints a Markdown table.
//!
//! `HORSAT2` names the other binary, and `HORSEPLAY_CORPUS` the corpus if it is not in the usual
//! place. Whole processes are timed, in turns, so that both meet the same noise.

use std::env;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde::Deserialize;
use wait_timeout::ChildExt;

const ROUNDS: usize = 8;
/// A run that takes this long is timed only once.
const SLOW: Duration = Duration::from_secs(2);
/// A mode of HorSat2 that takes this long is given up.
const PATIENCE: Duration = Duration::from_secs(10);

type Outcome<T> = Result<T, Box<dyn Error>>;

#[derive(Deserialize)]
struct Row {
    file: String,
    verdict: String,
    tags: String,
}

struct Contender {
    command: Command,
    times: Vec<Duration>,
}

impl Contender {
    /// Makes a trial run, which must print `answer`. `None` if it outlasts our patience.
    fn enter(program: &Path, flags: &[&str], file: &Path, answer: &str) -> Outcome<Option<Self>> {
        let (mut command, started) = (Command::new(program), Instant::now());
        let mut trial = command.args(flags).arg(file).stdout(Stdio::piped()).spawn()?;
        if trial.wait_timeout(PATIENCE)?.is_none() {
            trial.kill()?;
            trial.wait()?;
            return Ok(None);
        }
        if !String::from_utf8_lossy(&trial.wait_with_output()?.stdout).contains(answer) {
            return Err(format!("{command:?} did not print {answer:?}").into());
        }
        command.stdout(Stdio::null());
        Ok(Some(Contender { command, times: vec![started.elapsed()] }))
    }

    fn run(&mut self) -> Outcome<()> {
        if self.times[0] > SLOW {
            return Ok(());
        }
        let started = Instant::now();
        self.command.status()?;
        self.times.push(started.elapsed());
        Ok(())
    }

    fn median_milliseconds(mut self) -> f64 {
        self.times.sort();
        self.times[self.times.len() / 2].as_secs_f64() * 1000.0
    }
}

/// HorSat2, HorSat2 with `-merge`, Horseplay without evidence, and Horseplay with it.
fn race(horsat2: &Path, file: &Path, verdict: &str) -> Outcome<[Option<f64>; 4]> {
    let horseplay = Path::new(env!("CARGO_BIN_EXE_horseplay"));
    let theirs = if verdict == "holds" { "is satisfied" } else { "is NOT satisfied" };
    let mut contenders = [
        Contender::enter(horsat2, &["-noce"], file, theirs)?,
        Contender::enter(horsat2, &["-noce", "-merge"], file, theirs)?,
        Contender::enter(horseplay, &["check", "--no-evidence"], file, verdict)?,
        Contender::enter(horseplay, &["check"], file, verdict)?,
    ];
    for _ in 0..ROUNDS {
        contenders.iter_mut().flatten().try_for_each(Contender::run)?;
    }
    Ok(contenders.map(|contender| contender.map(Contender::median_milliseconds)))
}

fn main() -> Outcome<()> {
    let horsat2 =
        PathBuf::from(env::var_os("HORSAT2").ok_or("set HORSAT2 to the path of a HorSat2 binary")?);
    let corpus =
        PathBuf::from(env::var_os("HORSEPLAY_CORPUS").unwrap_or("../shared/corpus".into()));
    let mut table =
        csv::ReaderBuilder::new().delimiter(b'\t').from_path(corpus.join("expected.tsv"))?;
    println!("| File | HorSat2 | with `-merge` | Horseplay | Times faster | With evidence |");
    println!("|---|--:|--:|--:|--:|--:|");
    let mut logarithms = Vec::new();
    for row in table.deserialize() {
        let Row { file, verdict, tags } = row?;
        if !tags.split(',').any(|tag| tag == "timed") {
            continue;
        }
        let times = race(&horsat2, &corpus.join(&file), &verdict)?;
        let [default, merged, bare, _] =
            times.map(|time| time.unwrap_or(PATIENCE.as_secs_f64() * 1000.0));
        let speedup = default.min(merged) / bare;
        logarithms.push(speedup.ln());
        let [default, merged, bare, checked] = times.map(|time| {
            time.map_or(format!("> {} s", PATIENCE.as_secs()), |time| format!("{time:.1} ms"))
        });
        let name = file.rsplit('/').next().unwrap_or(&file);
        println!("| {name} | {default} | {merged} | {bare} | {speedup:.1} | {checked} |");
    }
    let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
    println!("| **Geometric mean** | | | | **{mean:.1}** | |");
    Ok(())
}
