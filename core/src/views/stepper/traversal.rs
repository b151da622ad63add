//! The traversal behind a judgement (Theorem 3): each judgement on a whole term is a move at a λ,
//! and each judgement on a head is a move at that head.

use rustc_hash::FxHashMap;

use super::computation::{Computation, Spot};
use super::snapshot::Snapshot;
use crate::budget::{Budget, Progress, Stop};
use crate::engines::traversal::state::{Closing, Ground, JudgementId, Source};
use crate::engines::traversal::trace::Landmark;
use crate::engines::traversal::{Ending, Procedure};
use crate::hors::scheme::Head;
use crate::views::data::{Arrival, Produced, TraversalMove, TraversalView};

/// How far back to look for each node of the path.
const STEPS_PER_NODE: usize = 1000;

impl Snapshot<'_> {
    pub fn traversal(&self, limit: usize) -> TraversalView {
        // A step that is told as a jump shows where it lands.
        use Procedure::{CloseUnion, CloseVar, Replay, Revisit};
        let jumping = self
            .step
            .filter(|step| matches!(step.procedure, CloseVar | CloseUnion | Replay | Revisit));
        let opened = jumping
            .and_then(|_| self.new_entries().find_map(|entry| self.tree.entries[entry].opens));
        let last = opened.unwrap_or_else(|| self.focus());
        let (mut moves, earlier_moves) = self.moves_back_from(last, limit.max(1));
        moves.reverse();

        let computation = Computation::around(self, moves.iter().map(|&(id, ..)| id), limit);
        let indices: FxHashMap<(JudgementId, Spot), u32> =
            (0..).zip(&moves).map(|(index, &(id, spot, _))| ((id, spot), index)).collect();
        let view = |&(id, spot, arrival): &(JudgementId, Spot, Arrival)| {
            let judgement = &self.tree.judgements[id];
            TraversalMove {
                node: computation.index(id, spot),
                arrival,
                justifier: self
                    .justifier(id, spot)
                    .and_then(|justifier| indices.get(&justifier).copied()),
                state: matches!(judgement.r#type.result, Ground::State(_))
                    .then(|| self.ground(judgement.r#type.result)),
                position: judgement
                    .closed
                    .map_or(u32::MAX, |(step, _)| step + 1)
                    .min(self.stepper.position as u32),
            }
        };
        let moves = moves.iter().map(view).collect();
        let (path, earlier_path) = self.path(last, limit);
        TraversalView { tree: computation.nodes, moves, earlier_moves, path, earlier_path }
    }

    fn is_at_head(&self, id: JudgementId) -> bool {
        let judgement = &self.tree.judgements[id];
        judgement.applied == 0 || self.scheme.nodes[judgement.term].head == Head::Case
    }

    /// A judgement that is still open has not reached its head.
    fn has_reached_head(&self, id: JudgementId) -> bool {
        self.is_at_head(id)
            && (self.closing(id).is_some() || self.ending() == Some(Ending::Stuck(id)))
    }

    fn moves_back_from(
        &self,
        last: JudgementId,
        limit: usize,
    ) -> (Vec<(JudgementId, Spot, Arrival)>, bool) {
        let (mut moves, mut next) = (Vec::new(), Some(last));
        while let Some(id) = next.filter(|_| moves.len() < limit) {
            let (judgement, (before, arrival)) = (&self.tree.judgements[id], self.before(id));
            if self.has_reached_head(id) {
                moves.push((id, Spot::Head, Arrival::Down));
            }
            if judgement.applied == self.scheme.nodes[judgement.term].args.len {
                moves.push((id, Spot::Lambda, arrival));
            }
            next = before;
        }
        (moves, next.is_some())
    }

    /// The judgement whose closing opened this one, and how the traversal gets from there to here.
    fn before(&self, id: JudgementId) -> (Option<JudgementId>, Arrival) {
        let judgement = &self.tree.judgements[id];
        let Some(mut entry) = judgement.opened_by else {
            return (
                judgement.conclusion.or(self.tree.calls[self.tree.call_of(id)].caller),
                Arrival::Down,
            );
        };
        loop {
            match self.tree.entries[entry].source {
                Source::Widened(narrower) => entry = narrower,
                Source::Replay { follower, .. } => return (Some(follower), Arrival::Replay),
                Source::Transition(terminal, _)
                    if self.justifier(id, Spot::Lambda) == Some((terminal, Spot::Head)) =>
                {
                    return (Some(terminal), Arrival::Down);
                }
                Source::Judgement(from) | Source::Transition(from, _) => {
                    return (Some(from), Arrival::Jump);
                }
            }
        }
    }

    /// A variable points to its binder, and a λ to the head that it is a child of.
    fn justifier(&self, id: JudgementId, spot: Spot) -> Option<(JudgementId, Spot)> {
        let judgement = &self.tree.judgements[id];
        if spot == Spot::Head {
            let is_variable = matches!(self.scheme.nodes[judgement.term].head, Head::Param(_));
            return is_variable.then(|| (self.tree.nodes[judgement.node].root, Spot::Lambda));
        }
        let mut parent = judgement.conclusion.or(self.tree.calls[self.tree.call_of(id)].caller)?;
        while let (false, Some(Closing::Premises(operator, _))) =
            (self.is_at_head(parent), self.closing(parent))
        {
            parent = operator;
        }
        Some((parent, Spot::Head))
    }

    /// The latest nodes of the path, and whether there may be earlier ones.
    fn path(&self, last: JudgementId, limit: usize) -> (Vec<Produced>, bool) {
        let produced = |id: JudgementId, child: Option<u32>| Produced {
            terminal: self.term(id),
            state: self.ground(self.tree.judgements[id].r#type.result),
            child: child.map(|child| child + 1),
            stuck: self.ending() == Some(Ending::Stuck(id)),
            location: self.locate(id),
        };
        let is_terminal =
            matches!(self.scheme.nodes[self.tree.judgements[last].term].head, Head::Terminal(_));
        let mut path: Vec<Produced> = (is_terminal && self.has_reached_head(last))
            .then(|| produced(last, None))
            .into_iter()
            .collect();
        let (mut trace, mut is_whole) =
            (self.stepper.engine.trace(last, limit.saturating_mul(STEPS_PER_NODE)), false);
        let (mut latest, mut exact) = ((!path.is_empty()).then_some(last), path.len());
        while let Some(landmark) = trace.next() {
            match landmark {
                Landmark::Terminal(..) if path.len() >= limit => break,
                Landmark::Terminal(id, child) => {
                    path.push(produced(id, Some(child)));
                    latest = latest.or(Some(id));
                }
                Landmark::Choice(_) => {}
                Landmark::Start => is_whole = true,
            }
            exact = if trace.is_exact { path.len() } else { exact };
        }
        if exact < path.len() && !(is_whole && self.is_real(latest, path.len())) {
            path.truncate(exact);
            is_whole = false;
        }
        path.reverse();
        (path, !is_whole)
    }

    /// Whether reduction confirms the path of this length that ends at a judgement on a terminal.
    fn is_real(&self, end: Option<JudgementId>, length: usize) -> bool {
        const PATIENCE: u64 = 100_000;
        let mut host =
            |progress: Progress| if progress.steps > PATIENCE { Err(Stop::Time) } else { Ok(()) };
        let witness = end.and_then(|end| {
            self.stepper.engine.witness(self.scheme, end, &mut Budget::new(&mut host)).ok()?
        });
        witness.is_some_and(|witness| witness.len() == length)
    }
}
