//! Measures Horseplay beside HorSat2 on the corpus files tagged `timed`, prints a Markdown table, and
//! fails if a target is missed.
//!
//! `HORSAT2` names the other binary, and `HORSEPLAY_CORPUS` the corpus if it is not in the usual place.

mod process;

use std::env;
use std::path::{Path, PathBuf};
use std::time::Duration;

use process::{Contender, Cost, Outcome, horseplay, race};
use serde::Deserialize;

const ROUNDS: usize = 9;
/// A mode of HorSat2 that takes this long is given up.
const PATIENCE: Duration = Duration::from_secs(10);

const MEAN_SPEEDUP: f64 = 10.0;
const LEAST_SPEEDUP: f64 = 1.5;
const GREATEST_EVIDENCE_FACTOR: f64 = 3.0;

#[derive(Deserialize)]
struct Row {
    file: String,
    verdict: String,
    tags: String,
}

/// HorSat2, HorSat2 with `-merge`, Horseplay without evidence, and Horseplay with it.
fn measure(horsat2: &Path, file: &Path, verdict: &str) -> Outcome<[Option<Cost>; 4]> {
    let theirs = if verdict == "holds" { "is satisfied" } else { "is NOT satisfied" };
    let contenders = [
        Contender::enter(horsat2, &["-noce"], file, theirs, PATIENCE)?,
        Contender::enter(horsat2, &["-noce", "-merge"], file, theirs, PATIENCE)?,
        Contender::enter(horseplay(), &["check", "--no-evidence"], file, verdict, PATIENCE)?,
        Contender::enter(horseplay(), &["check"], file, verdict, PATIENCE)?,
    ];
    race(contenders, ROUNDS)
}

fn time(cost: Option<Cost>) -> String {
    cost.map_or(format!("> {} s", PATIENCE.as_secs()), |cost| {
        format!("{:.1} ms", cost.milliseconds)
    })
}

fn main() -> Outcome<()> {
    let horsat2 =
        PathBuf::from(env::var_os("HORSAT2").ok_or("set HORSAT2 to the path of a HorSat2 binary")?);
    let corpus =
        PathBuf::from(env::var_os("HORSEPLAY_CORPUS").unwrap_or("../shared/corpus".into()));
    let mut table =
        csv::ReaderBuilder::new().delimiter(b'\t').from_path(corpus.join("expected.tsv"))?;
    println!(
        "| File | HorSat2 | with `-merge` | Horseplay | Times faster | With evidence | HorSat2's memory | Horseplay's |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let (mut logarithms, mut misses) = (Vec::new(), Vec::new());
    for row in table.deserialize() {
        let Row { file, verdict, tags } = row?;
        if !tags.split(',').any(|tag| tag == "timed") {
            continue;
        }
        let costs = measure(&horsat2, &corpus.join(&file), &verdict)?;
        let [default, merged, Some(bare), Some(checked)] = costs else {
            return Err(format!("Horseplay gave no answer on {file}").into());
        };
        let least = |of: fn(Cost) -> f64| {
            [default, merged].into_iter().flatten().map(of).fold(f64::NAN, f64::min)
        };
        let speedup = least(|cost| cost.milliseconds) / bare.milliseconds;
        let (theirs, ours) = (least(|cost| cost.megabytes), checked.megabytes.max(bare.megabytes));
        let is_cheap = checked.milliseconds <= GREATEST_EVIDENCE_FACTOR * bare.milliseconds;
        logarithms.push(speedup.ln());
        let [default, merged, bare, checked] = costs.map(time);
        let name = file.rsplit('/').next().unwrap_or(&file);
        println!(
            "| {name} | {default} | {merged} | {bare} | {speedup:.1} | {checked} | {theirs:.1} MB | {ours:.1} MB |"
        );
        if !(speedup >= LEAST_SPEEDUP && ours < theirs && is_cheap) {
            misses.push(file);
        }
    }
    let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
    println!("| **Geometric mean** | | | | **{mean:.1}** | | | |");
    misses.extend((mean < MEAN_SPEEDUP).then(|| "the mean".to_owned()));
    if misses.is_empty() { Ok(()) } else { Err(format!("targets are missed on {misses:?}").into()) }
}
