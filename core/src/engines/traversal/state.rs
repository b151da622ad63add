//! The algorithm's state (𝒟, Θ): a tree of nodes with their pre-derivations, and the instantiation map.
//!
//! Nothing is ever removed or overwritten, and ids count up. So an [`Extent`] is all that it takes
//! to see the state as it was after an earlier step.

use smallvec::SmallVec;

use crate::hors::automaton::State;
use crate::hors::scheme::{NodeId as TermId, NonTerminalId, RuleId};
use crate::hors::sort::SortId;
use crate::ids::{Run, Table, id};

id!(
    /// A type variable: α for an argument, or β for data.
    Var
);
id!(EntryId);
id!(JudgementId);
id!(NodeId);
id!(CallId);

/// `α1 → … → αn → q`, or `… → β`. The variables are linked through [`Variable::next`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct OpenType {
    pub first: Option<Var>,
    pub result: Ground,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ground {
    State(State),
    Data(Var),
}

pub struct Variable {
    pub next: Option<Var>,
    pub sort: SortId,
    pub origin: Origin,
    /// Θ of this variable.
    pub entries: SmallVec<[EntryId; 2]>,
}

/// What AddDer does about a new entry, beyond recording it.
#[derive(Clone, Copy)]
pub enum Origin {
    /// Asks it of the operand of this application.
    Operand(JudgementId),
    /// Opens that branch of this case.
    Scrutinee(JudgementId),
    /// Adds it to a wider union as well. This keeps apart what one judgement contributes.
    PartOf(Var, JudgementId),
    /// Nothing: revisit avoidance made this variable in the image of another, and watches it.
    CopyOf(Var),
}

/// One member of Θ(α).
#[derive(Clone, Copy)]
pub struct Entry {
    pub var: Var,
    pub content: Content,
    pub source: Source,
    pub opens: Option<JudgementId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Type(OpenType),
    Constant(u32),
}

/// The move before an entry in its traversal.
#[derive(Clone, Copy)]
pub enum Source {
    /// CloseVar or CloseUnion.
    Judgement(JudgementId),
    /// CloseTerm, for this child.
    Transition(JudgementId, u32),
    Widened(EntryId),
    /// Revisit avoidance: `follower` does as the visit `leader` did when it made `original`.
    Replay {
        follower: JudgementId,
        leader: EntryId,
        original: EntryId,
    },
}

/// `Γ ⊢ t : θ`, where `t` is a head with its first `applied` arguments.
#[derive(Clone, Copy)]
pub struct Judgement {
    pub node: NodeId,
    pub term: TermId,
    pub applied: u32,
    pub r#type: OpenType,
    /// The judgement that this one is a premise of.
    pub conclusion: Option<JudgementId>,
    pub opened_by: Option<EntryId>,
    /// The step that closed it, and how.
    pub closed: Option<(u32, Closing)>,
}

#[derive(Clone, Copy)]
pub enum Closing {
    /// APP or CASE: the operator or scrutinee, and the variable whose entries open the other premises.
    Premises(JudgementId, Var),
    NonTerminal(CallId),
    Axiom,
    /// VAR, by the type of an earlier visit to the same parameter. It holds the next entry's id.
    Revisit(EntryId),
}

/// One use of a non-terminal, with one node for each of its rules.
pub struct Call {
    pub nonterminal: NonTerminalId,
    pub r#type: OpenType,
    pub params: Run,
    pub nodes: Run,
    pub caller: Option<JudgementId>,
    pub children: Vec<CallId>,
    /// Its nodes' judgements that are open, or that revisit avoidance has yet to settle.
    pub open: u32,
}

pub struct Node {
    pub call: CallId,
    pub rule: RuleId,
    pub root: JudgementId,
}

#[derive(Default)]
pub struct Tree {
    pub calls: Table<CallId, Call>,
    pub nodes: Table<NodeId, Node>,
    pub judgements: Table<JudgementId, Judgement>,
    pub vars: Table<Var, Variable>,
    pub entries: Table<EntryId, Entry>,
    pub params: Vec<Var>,
}

/// How far each table reached at some time.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub nodes: NodeId,
    pub judgements: JudgementId,
    pub vars: Var,
    pub entries: EntryId,
}

impl Tree {
    pub const ROOT: CallId = CallId(0);

    pub fn extent(&self) -> Extent {
        Extent {
            nodes: self.nodes.next_id(),
            judgements: self.judgements.next_id(),
            vars: self.vars.next_id(),
            entries: self.entries.next_id(),
        }
    }

    pub fn args(&self, r#type: OpenType) -> impl Iterator<Item = Var> {
        std::iter::successors(r#type.first, |&var| self.vars[var].next)
    }

    /// The variables of a type: its arguments, and its result if that is data.
    pub fn variables(&self, r#type: OpenType) -> impl Iterator<Item = Var> {
        let result = if let Ground::Data(var) = r#type.result { Some(var) } else { None };
        self.args(r#type).chain(result)
    }

    /// Θ of a variable, as it was before the entry `horizon`.
    pub fn entries_before(&self, var: Var, horizon: EntryId) -> &[EntryId] {
        let entries = &self.vars[var].entries;
        &entries[..entries.partition_point(|&entry| entry < horizon)]
    }

    pub fn call_of(&self, judgement: JudgementId) -> CallId {
        self.nodes[self.judgements[judgement].node].call
    }

    /// Γ(x): the variable of a parameter in a judgement's environment.
    pub fn parameter(&self, judgement: JudgementId, position: u32) -> Var {
        self.params[(self.calls[self.call_of(judgement)].params.start + position) as usize]
    }

    pub fn fresh(&mut self, sort: SortId, next: Option<Var>, origin: Origin) -> Var {
        self.vars.push(Variable { next, sort, origin, entries: SmallVec::new() })
    }
}

impl Content {
    /// Whether both ask the same at first: for one state, for data, or to be one constant.
    pub fn begins_like(self, other: Content) -> bool {
        match (self, other) {
            (Content::Type(a), Content::Type(b)) => {
                a.result == b.result
                    || matches!((a.result, b.result), (Ground::Data(_), Ground::Data(_)))
            }
            _ => self == other,
        }
    }
}
