//! Measures how time and memory grow on the towers of order 2 to 4, evidence included. It prints a
//! Markdown table, fails if a target is missed, and leaves the schemes in `target/tmp/towers`.

mod process;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

use horseplay_core::reproduction::families::tower;
use process::{Contender, Cost, Outcome, horseplay, race};

const FOLDER: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/towers");
const WRITE: &str = "--write";
const ORDERS: [usize; 3] = [2, 3, 4];
const LENGTHS: [usize; 3] = [1_000, 10_000, 100_000];
const ROUNDS: usize = 7;
const PATIENCE: Duration = Duration::from_secs(60);
/// What ten times the rules may cost, in time and in memory.
const GREATEST_GROWTH: f64 = 15.0;

fn file(order: usize, length: usize) -> PathBuf {
    Path::new(FOLDER).join(format!("exp{order}-{length}.hrs"))
}

fn write_schemes() -> Outcome<()> {
    fs::create_dir_all(FOLDER)?;
    let mut all = ORDERS.into_iter().flat_map(|order| LENGTHS.map(|length| (order, length)));
    Ok(all.try_for_each(|(order, length)| fs::write(file(order, length), tower(order, length)))?)
}

fn measure(order: usize) -> Outcome<Vec<Cost>> {
    let enter =
        |length| Contender::enter(horseplay(), &["check"], &file(order, length), "holds", PATIENCE);
    let [small, middle, large] = LENGTHS.map(enter);
    let costs: Option<Vec<Cost>> = race([small?, middle?, large?], ROUNDS)?.into_iter().collect();
    Ok(costs.ok_or(format!("a tower of order {order} got no answer in {PATIENCE:?}"))?)
}

fn main() -> Outcome<()> {
    if env::args().any(|argument| argument == WRITE) {
        return write_schemes();
    }
    // A child's peak memory counts its parent's, so this process must never hold a large scheme.
    if !Command::new(env::current_exe()?).arg(WRITE).status()?.success() {
        return Err("the schemes could not be written".into());
    }
    println!("| Family | 1,000 rules | 10,000 | 100,000 | Growth of time | of memory |");
    println!("|---|--:|--:|--:|--:|--:|");
    let mut misses = Vec::new();
    for order in ORDERS {
        let costs = measure(order)?;
        let growth = |of: fn(Cost) -> f64| [1, 2].map(|i| of(costs[i]) / of(costs[i - 1]));
        let growths = [growth(|cost| cost.milliseconds), growth(|cost| cost.megabytes)];
        let cell = |cost: &Cost| format!("{:.0} ms, {:.0} MB", cost.milliseconds, cost.megabytes);
        let cells = costs.iter().map(cell).collect::<Vec<_>>().join(" | ");
        let [time, memory] = growths.map(|[first, second]| format!("{first:.1}, {second:.1}"));
        println!("| exp{order} | {cells} | {time} | {memory} |");
        if growths.as_flattened().iter().any(|&growth| growth > GREATEST_GROWTH) {
            misses.push(order);
        }
    }
    if misses.is_empty() { Ok(()) } else { Err(format!("orders {misses:?} grow too fast").into()) }
}
