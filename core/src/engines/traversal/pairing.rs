//! Lays one visit to a parameter beside an earlier one, for revisit avoidance.
//!
//! A visit `x : α1 → … → αn → q` is a dialogue. The actual parameter puts *questions* in the αs; the
//! arguments of `x` put *responses* in the variables of those questions; and so on, in turns, down
//! to ground sort. The actual parameter is the same in both visits. So while the follower's
//! arguments respond as the leader's did, it will ask the follower what it asked the leader.

use rustc_hash::FxHashMap;

use super::state::{Content, EntryId, OpenType, Tree, Var};
use crate::hors::sort::Sorts;

/// For a follower's variable and a leader's question, the copy that was made of it.
pub type Copies = FxHashMap<(Var, EntryId), EntryId>;

#[derive(Default)]
pub struct Pairing {
    /// The leader's earliest question that the follower lacks, and where it belongs.
    missing: Option<(EntryId, Var)>,
    /// The leader's earliest response that the follower has not given.
    unmatched: Option<EntryId>,
    /// The follower has given a response that the leader has not.
    strays: bool,
    /// Each of the leader's questions with its copy.
    pub questions: Vec<(EntryId, EntryId)>,
    /// Each of the leader's responses with the follower's, and the questions that they answer.
    pub responses: Vec<Response>,
    /// The variables of both that were looked at.
    pub variables: Vec<Var>,
}

#[derive(Clone, Copy)]
pub struct Response {
    pub leader: EntryId,
    pub follower: EntryId,
    pub question: (EntryId, EntryId),
}

impl Pairing {
    /// Entries from `horizon` on are ignored.
    pub fn new(
        tree: &Tree,
        copies: &Copies,
        leader: OpenType,
        follower: OpenType,
        horizon: EntryId,
    ) -> Pairing {
        let mut walk = Walk { tree, copies, horizon, pairing: Pairing::default() };
        walk.questions(Content::Type(leader), Content::Type(follower));
        walk.pairing
    }

    /// Whether the leader's type is a subtype of the follower's, so that VAR closes both.
    pub fn covers(&self) -> bool {
        self.missing.is_none() && !self.strays
    }

    /// A question can depend only on the responses before it. If the follower has given all those,
    /// a real traversal would ask it too, and so no replay leads to a false alarm.
    pub fn next_question(&self) -> Option<(EntryId, Var)> {
        self.missing
            .filter(|&(question, _)| self.unmatched.is_none_or(|response| question < response))
    }
}

/// Whether a question's arguments are all trees. Its responses then end the dialogue, so one copy
/// serves for all questions that begin alike.
pub fn is_simple(tree: &Tree, question: Content) -> bool {
    match question {
        Content::Type(r#type) => tree.args(r#type).all(|var| tree.vars[var].sort == Sorts::TREE),
        Content::Constant(_) => true,
    }
}

/// Recurses on sorts, so no deeper than the scheme's order.
struct Walk<'a> {
    tree: &'a Tree,
    copies: &'a Copies,
    horizon: EntryId,
    pairing: Pairing,
}

impl<'a> Walk<'a> {
    fn side_by_side(&mut self, leader: Content, follower: Content) -> Vec<(&'a [EntryId], Var)> {
        let (Content::Type(leader), Content::Type(follower)) = (leader, follower) else {
            return Vec::new();
        };
        let pairs = self.tree.variables(leader).zip(self.tree.variables(follower));
        let note = |(leader, follower): (Var, Var)| {
            self.pairing.variables.extend([leader, follower]);
            (self.tree.entries_before(leader, self.horizon), follower)
        };
        pairs.map(note).collect()
    }

    fn content(&self, entry: EntryId) -> Content {
        self.tree.entries[entry].content
    }

    fn alike(
        &self,
        entries: &'a [EntryId],
        model: EntryId,
    ) -> impl Iterator<Item = EntryId> + use<'a> {
        let (tree, model) = (self.tree, self.content(model));
        entries.iter().copied().filter(move |&entry| tree.entries[entry].content.begins_like(model))
    }

    fn questions(&mut self, leader: Content, follower: Content) {
        for (questions, var) in self.side_by_side(leader, follower) {
            for &question in questions {
                let copy = if is_simple(self.tree, self.content(question)) {
                    self.alike(self.tree.entries_before(var, self.horizon), question).next()
                } else {
                    self.copies.get(&(var, question)).copied().filter(|&copy| copy < self.horizon)
                };
                match copy {
                    Some(copy) => self.responses(question, copy),
                    None => {
                        self.pairing.missing =
                            self.pairing.missing.into_iter().chain([(question, var)]).min()
                    }
                }
            }
        }
    }

    /// Among responses that begin alike, the first goes with the first, the second with the second,
    /// and any further ones of the leader with the follower's last.
    fn responses(&mut self, question: EntryId, copy: EntryId) {
        self.pairing.questions.push((question, copy));
        for (expected, var) in self.side_by_side(self.content(question), self.content(copy)) {
            let (given, mut matched) = (self.tree.entries_before(var, self.horizon), 0);
            for (index, &leader) in expected.iter().enumerate() {
                let rank = self.alike(&expected[..index], leader).count();
                let Some((reached, follower)) =
                    self.alike(given, leader).take(rank + 1).enumerate().last()
                else {
                    self.pairing.unmatched =
                        self.pairing.unmatched.into_iter().chain([leader]).min();
                    continue;
                };
                matched += usize::from(reached == rank);
                self.pairing.responses.push(Response {
                    leader,
                    follower,
                    question: (question, copy),
                });
                self.questions(self.content(leader), self.content(follower));
            }
            self.pairing.strays |= matched < given.len();
        }
    }
}
