//! What the views draw. All text is plain, and every list that is cut for size says so.

use serde::{Deserialize, Serialize};

use crate::engines::traversal::Procedure;
use crate::report::{Report, Typing};
use crate::source::Location;

/// A proof tree, in any language.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Derivation {
    /// What the contexts and abbreviations in the judgements stand for.
    pub legend: Vec<Definition>,
    /// The conclusion comes first, and each judgement before its premises.
    pub judgements: Vec<Judgement>,
}

/// A name that judgements use.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Definition {
    pub name: String,
    pub text: String,
    /// The same with open types reified.
    pub reified: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Judgement {
    /// Stays the same from step to step, and when more is shown.
    pub key: u32,
    pub text: String,
    /// The same with open types reified, in a derivation that has them.
    pub reified: Option<String>,
    /// The rule that closes it; absent while it is open.
    pub rule: Option<String>,
    /// Indices into the derivation's judgements.
    pub premises: Vec<u32>,
    /// How many premises are left out for size. A higher limit shows them.
    pub hidden: u32,
    pub mark: Option<Mark>,
    /// Where the assumption that it uses is justified: a node of the traversal's tree, or a goal of
    /// the certificate.
    pub link: Option<u32>,
    pub location: Option<Location>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    /// The last step worked on it.
    Current,
    /// The last step opened it.
    New,
    /// The automaton has no transition for it.
    Stuck,
}

/// One derivation of a certificate, and the list of all that it has.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct CertificateView {
    /// A sentence or two on how to read it.
    pub caption: String,
    /// The goals from the number `first_goal` on, around the one shown. Goal 0 is the start symbol's.
    pub goals: Vec<Typing>,
    pub first_goal: u32,
    pub goal_count: u32,
    pub derivation: Derivation,
}

/// The automaton as it is written.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct AutomatonView {
    /// The first is initial.
    pub states: Vec<String>,
    pub transitions: Vec<TransitionView>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct TransitionView {
    /// An index into the states.
    pub state: u32,
    pub terminal: String,
    /// The ways to accept the node: one, unless the formula has a disjunction, and none if it is
    /// false. Each lists children, from 1, with the indices of their states.
    pub ways: Vec<Vec<(u32, u32)>>,
    /// There are more ways than those listed.
    pub more_ways: bool,
    /// The transition's text. It is the only full account if the ways are too many to list.
    pub text: String,
    pub location: Location,
}

/// Where to move the stepper.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Motion {
    /// To the state after so many steps, or the last state if the run is shorter.
    To {
        position: u32,
    },
    /// To the end of the next round that ends.
    NextRound,
    PreviousRound,
    /// To the next step of this procedure.
    UntilProcedure {
        procedure: Procedure,
    },
    /// To the next step that enters the rules of this non-terminal.
    UntilRule {
        nonterminal: String,
    },
}

/// The stepper's position, and the step that led to it.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Moment {
    /// How many steps have been taken; 0 is the initial state.
    pub position: u32,
    /// How many steps the engine has taken so far. It is the run's length once there is an `outcome`.
    pub known: u32,
    pub round: u32,
    /// Absent at position 0.
    pub procedure: Option<Procedure>,
    /// The judgement that the step worked on.
    pub judgement: Option<String>,
    pub sentence: String,
    /// The step's calls of AddDer.
    pub changes: Vec<Change>,
    /// The node that the step worked in.
    pub node: u32,
    pub location: Option<Location>,
    /// The checked verdict, once the engine has come to its end, wherever the stepper stands.
    pub outcome: Option<Report>,
    /// Why the motion fell short of its goal, if it did.
    pub notice: Option<String>,
}

/// One addition to the instantiation map.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Change {
    pub variable: String,
    pub added: String,
    /// The judgement that this opens, if any.
    pub opens: Option<String>,
}

/// The instantiation map Θ.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct InstantiationView {
    /// Those that the last step touched, and then the newest, in order of their numbers.
    pub variables: Vec<VariableView>,
    pub hidden: u32,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct VariableView {
    pub name: String,
    /// The argument or scrutinee whose types it collects.
    pub term: String,
    /// Its set of open types or constants.
    pub open: String,
    pub reified: String,
    /// The last step made it or added to it.
    pub changed: bool,
    pub location: Option<Location>,
}

/// A connected part of the tree of nodes, around one of them.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct NodesView {
    /// The topmost comes first, and each before its children.
    pub nodes: Vec<NodeView>,
    /// How many nodes the whole tree has.
    pub total: u32,
    /// The last step found a complete cut.
    pub cut_is_complete: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct NodeView {
    pub id: u32,
    /// It may be out of view.
    pub parent: Option<u32>,
    pub nonterminal: String,
    /// The rule's right-hand side.
    pub term: String,
    pub open_type: String,
    pub reified_type: String,
    /// Its pre-derivation has no open judgement.
    pub closed: bool,
    /// What the latest search for a cut made of it.
    pub role: Role,
    pub hidden_children: u32,
    pub location: Location,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Role {
    /// The search did not reach it: it is newer, or below the cut.
    Unseen,
    /// The first with its binding, and above the cut.
    Interior,
    /// The first with its binding, and on the cut since it has no children.
    Leaf,
    /// On the cut, since that node has the same reified binding.
    Repeat { of: u32 },
}

/// The traversal that leads to the last step's judgement, on the computation tree.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct TraversalView {
    /// The root comes first, and each node before its children.
    pub tree: Vec<ComputationNode>,
    /// The latest moves, oldest first.
    pub moves: Vec<TraversalMove>,
    /// There are earlier moves. A higher limit shows them.
    pub earlier_moves: bool,
    /// The latest nodes of the tree path that the traversal has produced.
    pub path: Vec<Produced>,
    /// The path has earlier nodes. A higher limit shows them, unless replays have hidden them.
    pub earlier_path: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ComputationNode {
    pub kind: ComputationKind,
    /// Such as `λx`, `@F`, `x` or `c`.
    pub label: String,
    pub children: Vec<u32>,
    pub location: Option<Location>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ComputationKind {
    Lambda,
    Apply,
    Variable,
    Terminal,
    Case,
    Constant,
    /// A part of the tree that these moves do not visit.
    Elided,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct TraversalMove {
    /// An index into the tree.
    pub node: u32,
    pub arrival: Arrival,
    /// The index of the move that its justification pointer leads to, if it has one in view.
    pub justifier: Option<u32>,
    /// The automaton's state; absent while data is evaluated.
    pub state: Option<String>,
    /// The stepper's position at which this move is made.
    pub position: u32,
}

/// How a move follows the one before.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Arrival {
    /// Down one edge of the tree.
    Down,
    Jump,
    /// Revisit avoidance skipped the moves in between.
    Replay,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Produced {
    pub terminal: String,
    pub state: String,
    /// The child taken next, from 1; absent where the path ends so far.
    pub child: Option<u32>,
    /// The automaton has no transition here.
    pub stuck: bool,
    pub location: Location,
}
