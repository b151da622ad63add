//! What to do next: rounds (Remark 3), and the work that cut-guided search has put aside.

use super::state::{CallId, JudgementId, Tree};
use crate::ids::Table;

#[derive(Clone, Copy)]
pub enum Task {
    Close(JudgementId),
    /// Lay a revisit beside the visits that it follows.
    Follow(JudgementId),
}

#[derive(Default)]
pub struct Agenda {
    /// A stack, so that a round follows one traversal at a time.
    this_round: Vec<Task>,
    next_round: Vec<Task>,
    calls: Table<CallId, Standing>,
    /// Counts the cuts that have guided the search.
    cuts: u32,
    pub parked: usize,
}

struct Standing {
    /// The latest cut that the call was above, or newer than.
    above: u32,
    parked: Vec<Task>,
}

impl Task {
    fn call(self, tree: &Tree) -> CallId {
        let (Task::Close(judgement) | Task::Follow(judgement)) = self;
        tree.call_of(judgement)
    }
}

impl Agenda {
    pub fn admit(&mut self, call: CallId) {
        debug_assert_eq!(call, self.calls.next_id());
        self.calls.push(Standing { above: self.cuts, parked: Vec::new() });
    }

    pub fn is_active(&self, call: CallId) -> bool {
        self.calls[call].above == self.cuts
    }

    pub fn push(&mut self, task: Task) {
        self.this_round.push(task);
    }

    pub fn defer(&mut self, task: Task) {
        self.next_round.push(task);
    }

    pub fn park(&mut self, call: CallId, task: Task) {
        self.calls[call].parked.push(task);
        self.parked += 1;
    }

    pub fn pop(&mut self, tree: &Tree) -> Option<Task> {
        loop {
            let task = self.this_round.pop()?;
            if self.is_active(task.call(tree)) {
                return Some(task);
            }
            self.park(task.call(tree), task);
        }
    }

    /// Whether the next round has anything to do.
    pub fn has_next_round(&mut self, tree: &Tree) -> bool {
        while let Some(&task) =
            self.next_round.last().filter(|task| !self.is_active(task.call(tree)))
        {
            self.next_round.pop();
            self.park(task.call(tree), task);
        }
        !self.next_round.is_empty()
    }

    pub fn begin_round(&mut self) {
        self.this_round.extend(self.next_round.drain(..).rev());
    }

    /// Cut-guided search: from now on, works only in these calls and in new ones.
    pub fn confine_to(&mut self, calls: impl Iterator<Item = CallId>) {
        self.cuts += 1;
        for call in calls {
            let standing = &mut self.calls[call];
            standing.above = self.cuts;
            self.parked -= standing.parked.len();
            self.next_round.append(&mut standing.parked);
        }
    }
}
