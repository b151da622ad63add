//! Tries small arguments and choices, before any solver is asked.

use fastrand::Rng;

use crate::budget::{Budget, Stop};
use crate::ml::data::Data;
use crate::programs::Program;
use crate::programs::simple::Kind;
use crate::refinement::encode::argument;
use crate::runs::{Runnable, Script};
use crate::source::Source;
use crate::trace::{Chooser, Ending, Trace};

#[derive(Clone, Copy)]
struct Effort {
    runs: u64,
    steps_in_one: u64,
    steps_in_all: u64,
}

const SHORT: Effort = Effort { runs: 600, steps_in_one: 4_000, steps_in_all: 400_000 };
const LONG: Effort = Effort { runs: 72, steps_in_one: 5_000_000, steps_in_all: 20_000_000 };

/// A run that is a violation.
pub struct Run {
    pub arguments: Vec<Data>,
    pub choices: Vec<i64>,
}

/// Picks integers near 0, further out as the runs go on, and now and then near one of the program's.
struct Picker<'a> {
    rng: Rng,
    reach: i64,
    constants: &'a [i64],
    made: Vec<i64>,
}

impl Chooser for Picker<'_> {
    fn choose(&mut self, bound: i64) -> i64 {
        // Ranges of `usize` would differ between machines.
        let near = if self.reach > 2 && self.rng.u8(..4) == 0 {
            self.constants[self.rng.u32(..self.constants.len() as u32) as usize]
        } else {
            0
        };
        let reach = if near == 0 { self.reach } else { 1 };
        let any = near.saturating_add(self.rng.i64(-reach / 2..=reach));
        self.made.push(if bound == 0 {
            any
        } else if (0..bound).contains(&near) && near != 0 {
            near
        } else {
            self.rng.i64(0..bound)
        });
        self.made[self.made.len() - 1]
    }
}

fn arguments(program: &Program, chooser: &mut dyn Chooser) -> Vec<Data> {
    program.parameters().iter().map(|of| argument(of, chooser)).collect()
}

fn fails(
    source: &Source,
    program: &Program,
    arguments: &[Data],
    chooser: &mut dyn Chooser,
    steps: u64,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let ending = budget.capped(steps, |budget| {
        program.run(source, arguments, chooser, &mut Trace::default(), budget)
    })?;
    Ok(matches!(ending.transpose()?, Some(Ending::Violation(..))))
}

/// Runs the program again and again, with a `reach` for each seed.
fn sample(
    source: &Source,
    program: &Program,
    effort: Effort,
    reach: fn(u64) -> i64,
    budget: &mut Budget,
) -> Result<Option<Run>, Stop> {
    let constants = program
        .simple
        .terms
        .values()
        .filter_map(|term| if let Kind::Int(value) = term.kind { Some(value) } else { None });
    let (constants, start): (Vec<i64>, _) = (constants.chain([0]).collect(), budget.steps());
    for seed in 0..effort.runs {
        let mut picker = Picker {
            rng: Rng::with_seed(seed),
            reach: reach(seed),
            constants: &constants,
            made: Vec::new(),
        };
        let (arguments, for_arguments) = (arguments(program, &mut picker), picker.made.len());
        if fails(source, program, &arguments, &mut picker, effort.steps_in_one, budget)? {
            return Ok(Some(Run { arguments, choices: picker.made.split_off(for_arguments) }));
        }
        if picker.made.is_empty() || budget.steps() - start > effort.steps_in_all {
            break;
        }
    }
    Ok(None)
}

pub fn small(source: &Source, program: &Program, budget: &mut Budget) -> Result<Option<Run>, Stop> {
    budget.enter("trying small inputs");
    sample(source, program, SHORT, |seed| (seed.isqrt() as i64 + 1) / 2, budget)
}

/// For a failure that comes too late for the solver to reach.
pub fn large(source: &Source, program: &Program, budget: &mut Budget) -> Result<Option<Run>, Stop> {
    budget.enter("trying larger inputs");
    sample(source, program, LONG, |seed| 1 << (seed / 4), budget)
}

/// Step 3 of Figure 10. The first choices make the arguments, which are returned if the run is safe.
pub fn replay(
    source: &Source,
    program: &Program,
    choices: &[i64],
    budget: &mut Budget,
) -> Result<Result<Run, Vec<Data>>, Stop> {
    let mut script = Script::new(choices, 0);
    let (arguments, for_arguments) = (arguments(program, &mut script), script.made.len());
    let is_real = fails(source, program, &arguments, &mut script, SHORT.steps_in_all, budget)?;
    Ok(if is_real {
        Ok(Run { arguments, choices: script.made.split_off(for_arguments) })
    } else {
        Err(arguments)
    })
}
