//! Time, memory, cancelling and progress.
//!
//! The core has no clock. Its loops count steps, and every so many steps the [`Host`] hears how
//! far the work has come and may end it. Engines take turns by steps, never by time, so one input
//! gives one output on every machine.

use serde::Serialize;

/// Why a run was ended from outside.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit passed.
    Time,
    /// The memory limit was reached.
    Memory,
    /// The user asked.
    Cancelled,
}

/// How far a run has come.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in words for the user.
    pub phase: &'static str,
    /// Units of work done so far.
    #[cfg_attr(feature = "typescript", ts(type = "number"))]
    pub steps: u64,
}

/// Why the SMT solver gave no answer.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolverError {
    /// There is none. The text is a sentence on how to get it.
    Missing(String),
    /// It broke. The text is a clause, such as "it ended with signal 9".
    Failed(String),
    /// The run was ended while the solver worked.
    Stopped(Stop),
}

impl From<Stop> for SolverError {
    fn from(stop: Stop) -> Self {
        SolverError::Stopped(stop)
    }
}

/// The world outside the core. Any `FnMut(Progress) -> Result<(), Stop>` is one.
pub trait Host {
    /// Called about once a millisecond; an error ends the run with the verdict `unknown`.
    fn poll(&mut self, progress: Progress) -> Result<(), Stop>;

    /// Gives SMT-LIB commands to Z3, and returns all that it prints, errors too. The solver keeps its
    /// state from one call to the next. Only programs over integers need one.
    fn solve(&mut self, commands: &str) -> Result<String, SolverError> {
        let _ = commands;
        Err(SolverError::Missing("The host provides none.".to_owned()))
    }
}

impl<F: FnMut(Progress) -> Result<(), Stop>> Host for F {
    fn poll(&mut self, progress: Progress) -> Result<(), Stop> {
        self(progress)
    }
}

const STEPS_BETWEEN_POLLS: u64 = 1 << 15;
pub(crate) const COUNTEREXAMPLE_NODES: usize = 20_000;

pub(crate) struct Budget<'host> {
    host: &'host mut dyn Host,
    progress: Progress,
    next_poll: u64,
    /// Where the innermost capped piece of work must end.
    cap: u64,
    /// Why the host ended the run, if it has.
    stop: Option<Stop>,
    /// How far a counterexample is unfolded. One can be a tower of exponentials long.
    pub counterexample_nodes: usize,
}

impl<'host> Budget<'host> {
    pub fn new(host: &'host mut dyn Host) -> Self {
        Budget {
            host,
            progress: Progress { phase: "reading", steps: 0 },
            next_poll: 0,
            cap: u64::MAX,
            stop: None,
            counterexample_nodes: COUNTEREXAMPLE_NODES,
        }
    }

    pub fn enter(&mut self, phase: &'static str) {
        self.progress.phase = phase;
    }

    pub fn steps(&self) -> u64 {
        self.progress.steps
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.progress.steps += steps as u64;
        if self.progress.steps < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// The host is polled first, since one query can take as long as many steps.
    pub fn solve(&mut self, commands: &str) -> Result<String, SolverError> {
        self.progress.steps += commands.len() as u64;
        self.poll()?;
        self.host.solve(commands)
    }

    /// Runs a piece of work that is worth only so many steps. `None` if it needs more.
    pub fn capped<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Budget) -> T,
    ) -> Result<Option<T>, Stop> {
        let (outer, cap) = (self.cap, self.steps().saturating_add(steps));
        (self.cap, self.next_poll, self.stop) = (outer.min(cap), self.next_poll.min(cap), None);
        let outcome = work(self);
        self.cap = outer;
        match self.stop {
            Some(stop) => Err(stop),
            None if self.steps() >= outer => Err(Stop::Time),
            None => Ok((self.steps() < cap).then_some(outcome)),
        }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Stop> {
        if self.steps() >= self.cap {
            return Err(Stop::Time);
        }
        self.next_poll = self.cap.min(self.steps() + STEPS_BETWEEN_POLLS);
        self.host.poll(self.progress).inspect_err(|&stop| self.stop = Some(stop))
    }
}
