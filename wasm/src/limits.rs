//! The core's host in the browser: it keeps a run within time and memory, and reports progress.

use horseplay_core::{Host, Progress, SolverError, Stop};

use crate::{Message, scope, solver};

/// Half of what wasm32 can address, so that a table can still double before the next poll.
const MEMORY_LIMIT: u32 = 2 << 30;
const MEMORY_WORTH_RETURNING: u32 = 256 << 20;
const SECONDS_BETWEEN_REPORTS: f64 = 0.1;

pub struct Limits {
    started: f64,
    time_limit: Option<f64>,
    next_report: f64,
}

impl Limits {
    pub fn new(time_limit: Option<f64>) -> Self {
        Limits { started: scope::seconds_now(), time_limit, next_report: 0.0 }
    }

    pub fn elapsed(&self) -> f64 {
        scope::seconds_now() - self.started
    }

    fn seconds_left(&self) -> f64 {
        self.time_limit.map_or(f64::INFINITY, |limit| limit - self.elapsed())
    }
}

impl Host for Limits {
    fn poll(&mut self, progress: Progress) -> Result<(), Stop> {
        let seconds = self.elapsed();
        if self.time_limit.is_some_and(|limit| seconds >= limit) {
            return Err(Stop::Time);
        }
        if scope::memory_bytes() >= MEMORY_LIMIT {
            return Err(Stop::Memory);
        }
        if seconds >= self.next_report {
            self.next_report = seconds + SECONDS_BETWEEN_REPORTS;
            scope::post(&Message::Working { progress, seconds });
        }
        Ok(())
    }

    fn solve(&mut self, commands: &str) -> Result<String, SolverError> {
        let answer = solver::ask(commands, self.seconds_left())?;
        // What Z3 says once it has been interrupted is no answer.
        if self.seconds_left() <= 0.0 { Err(Stop::Time.into()) } else { Ok(answer) }
    }
}

pub fn bloated() -> bool {
    scope::memory_bytes() >= MEMORY_WORTH_RETURNING
}
