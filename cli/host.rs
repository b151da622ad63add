//! Limits, Ctrl+C, the progress line and the solver.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once, OnceLock};
use std::time::{Duration, Instant};

use horseplay_core::{Host, Progress, SolverError, Stop};
use indicatif::{HumanCount, MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::args::Common;
use crate::z3::Z3;

/// Most checks end sooner than this, and never pay for a look at memory or for a signal handler.
const INTERVAL: Duration = Duration::from_millis(20);
const PROGRESS_AFTER: Duration = Duration::from_millis(200);

static INTERRUPTED: OnceLock<Arc<AtomicBool>> = OnceLock::new();
/// One line for each file that is being worked on.
static LINES: OnceLock<MultiProgress> = OnceLock::new();

pub struct Terminal<'a> {
    name: &'a str,
    limits: &'a Common,
    started: Instant,
    next_look: Duration,
    line: Option<ProgressBar>,
    progress: Option<Progress>,
    solver: Option<Z3>,
}

impl<'a> Terminal<'a> {
    pub fn new(name: &'a str, limits: &'a Common) -> Self {
        Terminal {
            name,
            limits,
            started: Instant::now(),
            next_look: INTERVAL,
            line: None,
            progress: None,
            solver: None,
        }
    }

    /// Clears the progress line, and tells how long the work took.
    pub fn finish(self) -> Duration {
        self.started.elapsed()
    }

    /// The line is drawn only if standard error is a terminal.
    fn show(&mut self, progress: Progress, elapsed: Duration, megabytes: usize) {
        let line = self.line.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}")
                .expect("the template is well formed");
            let line =
                ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear);
            LINES.get_or_init(MultiProgress::new).add(line)
        });
        let (steps, seconds) = (HumanCount(progress.steps), elapsed.as_secs_f64());
        line.set_message(format!(
            "{seconds:.1} s, {steps} steps, {megabytes} MB: {} {}",
            progress.phase, self.name
        ));
        line.tick();
    }
}

impl Host for Terminal<'_> {
    fn poll(&mut self, progress: Progress) -> Result<(), Stop> {
        self.progress = Some(progress);
        let elapsed = self.started.elapsed();
        if elapsed >= self.limits.timeout {
            return Err(Stop::Time);
        }
        if elapsed < self.next_look {
            return Ok(());
        }
        self.next_look = elapsed + INTERVAL;
        if INTERRUPTED.get_or_init(catch_interrupt).load(Ordering::Relaxed) {
            return Err(Stop::Cancelled);
        }
        let megabytes = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem >> 20);
        if megabytes > self.limits.memory {
            return Err(Stop::Memory);
        }
        if elapsed >= PROGRESS_AFTER {
            self.show(progress, elapsed, megabytes);
        }
        Ok(())
    }

    fn solve(&mut self, commands: &str) -> Result<String, SolverError> {
        // By default that signal would end this process at once, and leave the solver running.
        static TERMINATION: Once = Once::new();
        TERMINATION.call_once(|| catch(SIGTERM, INTERRUPTED.get_or_init(catch_interrupt)));
        let mut solver = self.solver.take().map_or_else(|| Z3::start(self.limits.memory), Ok)?;
        let answer =
            solver.ask(commands, || self.progress.map_or(Ok(()), |last| self.poll(last)))?;
        self.solver = Some(solver);
        Ok(answer)
    }
}

/// Takes the progress lines away while something is printed.
pub fn without_progress<T>(print: impl FnOnce() -> T) -> T {
    LINES.get_or_init(MultiProgress::new).suspend(print)
}

pub fn interrupted() -> bool {
    INTERRUPTED.get().is_some_and(|flag| flag.load(Ordering::Relaxed))
}

fn catch_interrupt() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    catch(SIGINT, &flag);
    flag
}

/// The first such signal ends the run with a report, and a second kills it. If the handler cannot be
/// set, the first kills it.
fn catch(signal: c_int, flag: &Arc<AtomicBool>) {
    let _ = signal_hook::flag::register_conditional_default(signal, Arc::clone(flag))
        .and_then(|_| signal_hook::flag::register(signal, Arc::clone(flag)));
}
