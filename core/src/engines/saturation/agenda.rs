//! What is left to do, in the order in which it is best done: callees first, a function's contexts
//! before its uses, and the newest context first.

use std::collections::BinaryHeap;

use super::apps::AppId;
use super::program::FunctionId;
use crate::ids::Table;

pub enum Task {
    Evaluate(AppId),
    /// Bring the function's applications up to date with its types.
    Publish(FunctionId),
}

/// A task is one word, whose order is that of the tasks. Its upper half is how early its function
/// comes. Its lower half is a context with this bit set, or else the function to publish.
const EVALUATE: u32 = 1 << 31;

pub struct Agenda {
    ranks: Table<FunctionId, u32>,
    tasks: BinaryHeap<u64>,
}

impl Agenda {
    pub fn new(ranks: Table<FunctionId, u32>) -> Self {
        Agenda { ranks, tasks: BinaryHeap::new() }
    }

    pub fn clear(&mut self) {
        self.tasks.clear();
    }

    #[inline]
    pub fn add(&mut self, function: FunctionId, task: Task) {
        let code = match task {
            Task::Evaluate(context) => EVALUATE | context.0,
            Task::Publish(function) => function.0,
        };
        self.tasks.push(u64::from(!self.ranks[function]) << 32 | u64::from(code));
    }

    #[inline]
    pub fn take(&mut self) -> Option<Task> {
        Some(match self.tasks.pop()? as u32 {
            code if code & EVALUATE == 0 => Task::Publish(FunctionId(code)),
            code => Task::Evaluate(AppId(code & !EVALUATE)),
        })
    }
}
