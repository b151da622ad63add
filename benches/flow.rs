//! Times the direct and the indirect engine on the Flow programs, as in Figure 8 of Terao, Tsukada
//! and Kobayashi. It prints a Markdown table, and draws `docs/flow.svg`.

use std::error::Error;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use horseplay_core::reproduction::families::flow;
use horseplay_core::reproduction::{Curve, Plot};
use serde::Deserialize;

const WIDEST: usize = 20;
const ROUNDS: usize = 5;
/// An engine that needs more seconds than this is not tried on wider programs.
const PATIENCE: &str = "20";
const MEGABYTES: &str = "2048";
/// A run that takes so many seconds is timed only once.
const SLOW: f64 = 2.0;

type Outcome<T> = Result<T, Box<dyn Error>>;

#[derive(Deserialize)]
struct Checked {
    verdict: String,
    seconds: f64,
}

/// The seconds that the command reports, or `None` at a limit.
fn run(program: &str, flags: &[&str]) -> Outcome<Option<f64>> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_horseplay"));
    command
        .args(["check", "-", "--json", "--timeout", PATIENCE, "--memory", MEGABYTES])
        .args(flags);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    child.stdin.take().ok_or("no standard input")?.write_all(program.as_bytes())?;
    let Checked { verdict, seconds } = serde_json::from_slice(&child.wait_with_output()?.stdout)?;
    match verdict.as_str() {
        "holds" => Ok(Some(seconds)),
        "unknown" => Ok(None),
        other => Err(format!("a Flow program got the verdict {other}").into()),
    }
}

fn median(program: &str, flags: &[&str]) -> Outcome<Option<f64>> {
    let mut times = Vec::new();
    while times.len() < ROUNDS && times.iter().all(|&time| time < SLOW) {
        let Some(time) = run(program, flags)? else { return Ok(None) };
        times.push(time);
    }
    times.sort_by(f64::total_cmp);
    Ok(Some(times[times.len() / 2]))
}

/// The times from n = 1 on, as far as there are any.
fn series(flags: &[&str]) -> Outcome<Vec<f64>> {
    (1..=WIDEST).map_while(|n| median(&flow(n), flags).transpose()).collect()
}

fn main() -> Outcome<()> {
    let direct = series(&["--engine", "direct"])?;
    let bare = series(&["--engine", "direct", "--no-evidence"])?;
    let indirect = series(&["--engine", "indirect"])?;
    println!("| n | Direct | without evidence | Indirect |\n|--:|--:|--:|--:|");
    for n in 1..=WIDEST {
        let [direct, bare, indirect] = [&direct, &bare, &indirect].map(|times| {
            times.get(n - 1).map_or("–".to_owned(), |time| format!("{:.1} ms", time * 1000.0))
        });
        println!("| {n} | {direct} | {bare} | {indirect} |");
    }
    let figure = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/flow.svg");
    let curve = |name: &str, times| Curve { name: name.into(), points: (1..).zip(times).collect() };
    let plot = Plot {
        title: "Time to decide Flow-n".into(),
        axis: "n, the number of bits".into(),
        curves: vec![curve("direct", direct), curve("indirect", indirect)],
    };
    Ok(std::fs::write(figure, plot.svg("Measured by cargo bench --bench flow"))?)
}
