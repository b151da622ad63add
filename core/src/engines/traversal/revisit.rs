//! Actual parameter revisit avoidance, at every order.
//!
//! A second visit to a parameter in the same state *follows* the first: it is asked the questions
//! that the first was asked, without a traversal. At order 1, the paper's case, that is all there
//! is to it. At higher orders the questions depend on how the arguments respond (see `pairing`), so
//! a follower may find that no earlier visit fits, and is then traversed after all.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::agenda::Task;
use super::pairing::{Copies, Pairing, is_simple};
use super::state::{Content, EntryId, Ground, JudgementId, OpenType, Origin, Source, Var};
use super::{Input, Traversal};

#[derive(Default)]
pub struct Revisits {
    followers: FxHashMap<JudgementId, Follower>,
    /// Those that no leader covers, and that have nothing to replay for now.
    pub waiting: BTreeSet<JudgementId>,
    watchers: FxHashMap<Var, Vec<JudgementId>>,
    watched: FxHashSet<(Var, JudgementId)>,
    pub copies: Copies,
}

struct Follower {
    parameter: Var,
    status: Status,
    since_round: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    /// It is on the agenda, to be laid beside its leaders again.
    Due,
    Waiting,
    Covered,
}

impl Traversal {
    /// Makes a judgement on a parameter follow earlier visits, if there are any.
    pub(super) fn follow(&mut self, id: JudgementId, parameter: Var) -> bool {
        let r#type = self.tree.judgements[id].r#type;
        if self.leaders(parameter, r#type).next().is_none() {
            return false;
        }
        if self.tree.variables(r#type).next().is_some() {
            let follower = Follower { parameter, status: Status::Covered, since_round: self.round };
            self.revisits.followers.insert(id, follower);
            self.wake(id);
        }
        true
    }

    fn leaders(
        &self,
        parameter: Var,
        r#type: OpenType,
    ) -> impl Iterator<Item = (EntryId, OpenType)> {
        self.tree.vars[parameter].entries.iter().filter_map(move |&entry| {
            match self.tree.entries[entry].content {
                content @ Content::Type(leader) if content.begins_like(Content::Type(r#type)) => {
                    Some((entry, leader))
                }
                _ => None,
            }
        })
    }

    pub(super) fn wake_followers(&mut self, var: Var) {
        if let Some(mut watchers) = self.revisits.watchers.remove(&var) {
            self.work += watchers.len();
            watchers.retain(|&follower| self.wake(follower));
            self.revisits.watchers.insert(var, watchers);
        }
    }

    /// False if it follows no longer.
    fn wake(&mut self, id: JudgementId) -> bool {
        let Some(follower) = self.revisits.followers.get_mut(&id) else { return false };
        let call = self.tree.call_of(id);
        match std::mem::replace(&mut follower.status, Status::Due) {
            Status::Due => return true,
            Status::Waiting => drop(self.revisits.waiting.remove(&id)),
            Status::Covered => self.tree.calls[call].open += 1,
        }
        self.agenda.push(Task::Follow(id));
        true
    }

    /// Lays a follower beside its leaders. True if that led to a replay.
    pub(super) fn examine(&mut self, input: Input, id: JudgementId) -> bool {
        let Some(&Follower { parameter, .. }) = self.revisits.followers.get(&id) else {
            return false;
        };
        let (tree, r#type) = (&self.tree, self.tree.judgements[id].r#type);
        let mut pairings = Vec::new();
        for (entry, leader) in self.leaders(parameter, r#type).collect::<Vec<_>>() {
            let pairing =
                Pairing::new(tree, &self.revisits.copies, leader, r#type, tree.entries.next_id());
            self.work += 2 * (pairing.variables.len() + pairing.responses.len());
            if pairing.covers() {
                let call = tree.call_of(id);
                self.tree.calls[call].open -= 1;
                self.rest(id, Status::Covered, pairing.variables);
                return false;
            }
            pairings.push((entry, pairing));
        }
        if let Some((leader, (original, var))) =
            pairings.iter().find_map(|(entry, p)| Some((*entry, p.next_question()?)))
        {
            self.agenda.push(Task::Follow(id));
            self.replay(input, var, Source::Replay { follower: id, leader, original }, original);
            return true;
        }
        self.revisits.waiting.insert(id);
        self.rest(
            id,
            Status::Waiting,
            pairings.into_iter().flat_map(|(_, pairing)| pairing.variables).chain([parameter]),
        );
        false
    }

    fn rest(
        &mut self,
        id: JudgementId,
        status: Status,
        until_change_in: impl IntoIterator<Item = Var>,
    ) {
        let Revisits { followers, watched, watchers, .. } = &mut self.revisits;
        followers.entry(id).and_modify(|follower| follower.status = status);
        for var in until_change_in.into_iter().filter(|&var| watched.insert((var, id))) {
            watchers.entry(var).or_default().push(id);
        }
    }

    /// Asks a question again, with variables of its own for the responses.
    fn replay(&mut self, input: Input, var: Var, source: Source, original: EntryId) {
        let mut content = self.tree.entries[original].content;
        if !is_simple(&self.tree, content) {
            self.revisits.copies.insert((var, original), self.tree.entries.next_id());
        }
        if let Content::Type(r#type) = &mut content {
            let args: Vec<Var> = self.tree.args(*r#type).collect();
            let mut copy = |var: Var, next: Option<Var>| {
                self.tree.fresh(self.tree.vars[var].sort, next, Origin::CopyOf(var))
            };
            r#type.first = args.into_iter().rfold(None, |next, var| Some(copy(var, next)));
            if let Ground::Data(beta) = &mut r#type.result {
                *beta = copy(*beta, None);
            }
        }
        self.add_der(input, var, content, source);
    }

    /// The waiting follower to give up on: the latest, since earlier ones may be waiting for it.
    /// While other work goes on, only one that has waited for half the run.
    pub(super) fn hopeless_follower(&mut self, is_idle: bool) -> Option<JudgementId> {
        const PATIENCE: u32 = 32;
        loop {
            let id = *if is_idle {
                self.revisits.waiting.last()
            } else {
                self.revisits.waiting.first()
            }?;
            if !self.agenda.is_active(self.tree.call_of(id)) {
                self.revisits.waiting.remove(&id);
                self.rest(id, Status::Due, []);
                self.agenda.park(self.tree.call_of(id), Task::Follow(id));
                continue;
            }
            let since = self.revisits.followers[&id].since_round;
            return (is_idle || self.round > PATIENCE + 2 * since).then_some(id);
        }
    }

    /// Traverses a follower's parameter after all.
    pub(super) fn revisit(&mut self, input: Input, id: JudgementId) {
        self.revisits.waiting.remove(&id);
        if let Some(Follower { parameter, .. }) = self.revisits.followers.remove(&id) {
            let call = self.tree.call_of(id);
            self.tree.calls[call].open -= 1;
            self.visit(input, id, parameter);
        }
    }
}
