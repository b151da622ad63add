//! Times one engine on a program.

use horseplay_core::{Engine, Options, Report, Source, check};

use crate::limits::Limits;

/// A check that takes less than this is made several times, since the first pays for compiling it.
const BRIEF_SECONDS: f64 = 0.1;
const TRIALS: usize = 3;

/// The report, with the seconds of the fastest trial.
pub fn time(source: &Source, engine: Engine, time_limit: Option<f64>) -> (Report, f64) {
    let mut options = Options::default();
    options.engine = engine;
    let trial = || {
        let mut limits = Limits::new(time_limit);
        (check(source, &options, &mut limits), limits.elapsed())
    };
    let (report, first) = trial();
    let more = if first < BRIEF_SECONDS { TRIALS - 1 } else { 0 };
    (report, (0..more).map(|_| trial().1).fold(first, f64::min))
}
