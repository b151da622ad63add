//! Walks a traversal backwards from a judgement, to read off the path that it has produced.
//!
//! A replay stands for moves that were never made. They are the leader's moves since its last
//! response, so the walk crosses to the leader, at that response crosses to the follower's, at the
//! question before that crosses back, and so on. Each side may be in the middle of replays of its
//! own, which wait while the walk is on the other side.
//!
//! That is exact while there are no responses, as at order 1, and each question is the leader's own.
//! Otherwise two visits may have reached one move by different routes, and now and then the walk
//! mixes them. So reduction has to confirm the path before it is used.

use super::Traversal;
use super::pairing::{Pairing, Response, is_simple};
use super::state::{Closing, Content, EntryId, JudgementId, Source, Tree};
use crate::budget::{Budget, COUNTEREXAMPLE_NODES, Stop};
use crate::engines::witness::STEPS_PER_NODE;
use crate::hors::checker;
use crate::hors::evidence::{Witness, WitnessId, WitnessNode};
use crate::hors::scheme::{Head, Scheme};

const MOST_STEPS: usize = STEPS_PER_NODE * COUNTEREXAMPLE_NODES;

#[derive(Clone, Copy)]
pub enum Landmark {
    /// CloseTerm on this judgement went on to this child.
    Terminal(JudgementId, u32),
    /// A non-terminal with several rules used this one.
    Choice(u32),
    Start,
}

pub struct Trace<'a> {
    traversal: &'a Traversal,
    at: Place,
    crossings: Vec<Crossing>,
    fuel: usize,
    /// Whether the walk so far needs no confirming.
    pub is_exact: bool,
}

#[derive(Clone, Copy)]
enum Place {
    Judgement(JudgementId),
    Entry(EntryId),
    /// Just before an entry was made.
    Before(EntryId),
    Start,
    End,
}

/// A replay that the walk is inside.
struct Crossing {
    follower: JudgementId,
    leader: EntryId,
    pairing: Pairing,
    /// While the walk is on the follower's side: the leader's question that is being answered, and
    /// its copy.
    answering: Option<(EntryId, EntryId)>,
    /// The crossings inside this one, on the other side.
    waiting: Vec<Crossing>,
}

impl Traversal {
    /// The landmarks before a judgement, the latest first. They end early if the fuel does.
    pub fn trace(&self, from: JudgementId, fuel: usize) -> Trace<'_> {
        Trace {
            traversal: self,
            at: Place::Judgement(from),
            crossings: Vec::new(),
            fuel,
            is_exact: true,
        }
    }

    /// The path to a judgement on a terminal, unless it is too long or cannot be confirmed.
    pub fn witness(
        &self,
        scheme: &Scheme,
        last: JudgementId,
        budget: &mut Budget,
    ) -> Result<Option<Witness>, Stop> {
        let mut trace = self.trace(last, 4 * MOST_STEPS);
        let witness = self.spell_out(scheme, last, &mut trace);
        budget.spend(4 * MOST_STEPS - trace.fuel)?;
        let Some(witness) = witness else { return Ok(None) };
        let replays = |budget: &mut Budget| checker::replay(scheme, &witness, budget).is_ok();
        let is_real = budget.capped(16 * MOST_STEPS as u64, replays)?;
        debug_assert!(is_real != Some(false) || !trace.is_exact);
        Ok((is_real == Some(true)).then_some(witness))
    }

    fn spell_out(&self, scheme: &Scheme, last: JudgementId, trace: &mut Trace) -> Option<Witness> {
        let node = |judgement: JudgementId, child: Option<u32>| {
            let Head::Terminal(terminal) = scheme.nodes[self.tree.judgements[judgement].term].head
            else {
                return None;
            };
            let children = (0..scheme.terminals[terminal].arity)
                .map(|index| (Some(index) == child).then_some(WitnessId(0)));
            Some(WitnessNode { terminal, choices: Vec::new(), children: children.collect() })
        };
        let mut backwards = vec![node(last, None)?];
        loop {
            match trace.next().filter(|_| backwards.len() <= COUNTEREXAMPLE_NODES)? {
                Landmark::Terminal(judgement, child) => {
                    backwards.push(node(judgement, Some(child))?)
                }
                Landmark::Choice(rule) => backwards.last_mut()?.choices.push(rule),
                Landmark::Start => break,
            }
        }
        let mut witness: Witness = backwards.into_iter().rev().collect();
        for (next, node) in (1..).zip(witness.values_mut()) {
            node.choices.reverse();
            node.children.iter_mut().flatten().for_each(|child| *child = WitnessId(next));
        }
        Some(witness)
    }
}

impl Iterator for Trace<'_> {
    type Item = Landmark;

    fn next(&mut self) -> Option<Landmark> {
        loop {
            self.fuel = self.fuel.checked_sub(1)?;
            let landmark;
            (self.at, landmark) = match self.at {
                Place::Judgement(id) => self
                    .leave_early(id)
                    .map_or_else(|| self.before_judgement(id), |place| (place, None)),
                Place::Entry(id) => (self.cross(id), None),
                Place::Before(id) => self.before_entry(id),
                Place::Start => (Place::End, Some(Landmark::Start)),
                Place::End => return None,
            };
            if landmark.is_some() {
                return landmark;
            }
        }
    }
}

impl Trace<'_> {
    fn before_judgement(&mut self, id: JudgementId) -> (Place, Option<Landmark>) {
        let tree = &self.traversal.tree;
        let (judgement, call) = (&tree.judgements[id], &tree.calls[tree.call_of(id)]);
        let within_node =
            judgement.opened_by.map(Place::Entry).or(judgement.conclusion.map(Place::Judgement));
        if let Some(place) = within_node {
            return (place, None);
        }
        let choice =
            (call.nodes.len > 1).then(|| Landmark::Choice(judgement.node.0 - call.nodes.start));
        (call.caller.map_or(Place::Start, Place::Judgement), choice)
    }

    fn before_entry(&mut self, id: EntryId) -> (Place, Option<Landmark>) {
        let Traversal { tree, revisits, .. } = self.traversal;
        match tree.entries[id].source {
            Source::Judgement(judgement) => (Place::Judgement(judgement), None),
            Source::Transition(judgement, child) => {
                (Place::Judgement(judgement), Some(Landmark::Terminal(judgement, child)))
            }
            Source::Widened(narrower) => (Place::Entry(narrower), None),
            Source::Replay { follower, leader, original } => {
                let Content::Type(of_leader) = tree.entries[leader].content else {
                    unreachable!("a leader is a visit")
                };
                let pairing = Pairing::new(
                    tree,
                    &revisits.copies,
                    of_leader,
                    tree.judgements[follower].r#type,
                    id,
                );
                self.fuel = self.fuel.saturating_sub(pairing.variables.len());
                // A partial application shares variables with its caller, whose questions are older.
                self.is_exact &= original >= beginning(tree, leader);
                self.crossings.push(Crossing {
                    follower,
                    leader,
                    pairing,
                    answering: None,
                    waiting: Vec::new(),
                });
                (Place::Entry(original), None)
            }
        }
    }

    /// A leader that was once a follower made some of its moves before it had an entry.
    fn leave_early(&mut self, id: JudgementId) -> Option<Place> {
        let tree = &self.traversal.tree;
        let Some((_, Closing::Revisit(_))) = tree.judgements[id].closed else { return None };
        self.fuel = self.fuel.saturating_sub(self.crossings.len());
        let depth = self.crossings.iter().rposition(|crossing| {
            crossing.answering.is_none() && matches!(tree.entries[crossing.leader].source, Source::Judgement(leader) if leader == id)
        })?;
        Some(self.leave(depth))
    }

    fn leave(&mut self, depth: usize) -> Place {
        let follower = self.crossings[depth].follower;
        self.crossings.truncate(depth);
        Place::Judgement(follower)
    }

    /// Changes sides in the innermost crossing that has this entry on its border.
    fn cross(&mut self, id: EntryId) -> Place {
        let (tree, innermost) = (&self.traversal.tree, self.crossings.len().saturating_sub(1));
        // Where the visit began whose moves are being walked, if it is one inside the crossing at hand.
        let mut borrowed_from = None;
        for depth in (0..self.crossings.len()).rev() {
            let Crossing { leader, pairing, answering, .. } = &mut self.crossings[depth];
            self.fuel = self.fuel.saturating_sub(1 + pairing.responses.len() / 8);
            let place = match *answering {
                None if *leader == id => return self.leave(depth),
                None => {
                    // A visit that began after the question is part of the response, and knows of no crossing.
                    let is_border = |response: &&Response| {
                        response.leader == id
                            && borrowed_from.is_none_or(|began| began <= response.question.0)
                    };
                    let response = pairing.responses.iter().find(is_border);
                    borrowed_from = borrowed_from.or(Some(beginning(tree, *leader)));
                    *answering = response.map(|response| response.question);
                    self.is_exact &= response.is_none();
                    response.map(|response| response.follower)
                }
                Some((question, copy)) if is_simple(tree, tree.entries[question].content) => {
                    answering.take_if(|_| depth == innermost && copy == id).map(|_| question)
                }
                Some(_) => {
                    let question = pairing.questions.iter().find(|&&(_, copy)| copy == id);
                    answering.take_if(|_| question.is_some());
                    question.map(|&(question, _)| question)
                }
            };
            if let Some(entry) = place {
                let inner = self.crossings.split_off(depth + 1);
                let resumed = std::mem::replace(&mut self.crossings[depth].waiting, inner);
                self.crossings.extend(resumed);
                return Place::Entry(entry);
            }
        }
        Place::Before(id)
    }
}

/// The first entry that can be among a leader's moves.
fn beginning(tree: &Tree, leader: EntryId) -> EntryId {
    match tree.entries[leader].source {
        Source::Judgement(visit) => match tree.judgements[visit].closed {
            Some((_, Closing::Revisit(began))) => began,
            _ => leader,
        },
        _ => leader,
    }
}
