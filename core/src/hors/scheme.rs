//! A sorted scheme in the form of the traversal paper's Definition 1: every rule has all its
//! parameters, its body has a ground sort, and no `_fun` is left.

use super::sort::{SortId, Sorts};
use crate::ids::{Run, Table, id};
use crate::source::Span;

id!(NonTerminalId);
id!(TerminalId);
id!(RuleId);
id!(NodeId);

#[derive(Debug, Default)]
pub struct Scheme {
    pub nonterminals: Table<NonTerminalId, NonTerminal>,
    pub terminals: Table<TerminalId, Terminal>,
    pub rules: Table<RuleId, Rule>,
    pub nodes: Table<NodeId, Node>,
    pub sorts: Sorts,
    pub arguments: Vec<NodeId>,
    /// Where each rule's parameters are named; empty for one that the rule leaves unwritten.
    pub parameters: Vec<Span>,
    /// How many rules the file has.
    pub written_rules: u32,
    /// The size of the largest data sort, or of the widest case.
    pub most_constants: u32,
    /// Pattern variables whose value the constants do not tell. If there are any, this scheme has
    /// more trees than the written one, or fewer; see `lower::patterns`.
    pub guesses: Vec<Span>,
}

#[derive(Debug)]
pub struct NonTerminal {
    pub name: String,
    pub sort: SortId,
    /// More than one is a choice.
    pub rules: Run,
    pub span: Span,
}

#[derive(Debug)]
pub struct Terminal {
    pub name: String,
    pub arity: u32,
}

#[derive(Debug)]
pub struct Rule {
    pub params: Run,
    /// Each node follows its arguments, and the last is the body.
    pub nodes: Run,
    pub span: Span,
}

/// A head with its arguments.
#[derive(Debug, Clone, Copy)]
pub struct Node {
    pub head: Head,
    pub args: Run,
    pub sort: SortId,
    pub head_span: Span,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Param(u32),
    NonTerminal(NonTerminalId),
    Terminal(TerminalId),
    Constant(u32),
    /// The arguments are the scrutinee and then the branches, all of a ground sort.
    Case,
}

impl Rule {
    pub fn body(&self) -> NodeId {
        NodeId(self.nodes.start + self.nodes.len - 1)
    }
}

impl Scheme {
    pub const START: NonTerminalId = NonTerminalId(0);

    #[inline]
    pub fn args(&self, node: NodeId) -> &[NodeId] {
        &self.arguments[self.nodes[node].args.range()]
    }

    #[inline]
    pub fn rules_of(&self, nonterminal: NonTerminalId) -> impl DoubleEndedIterator<Item = &Rule> {
        self.nonterminals[nonterminal].rules.ids().map(|rule| &self.rules[rule])
    }

    pub fn arity(&self, nonterminal: NonTerminalId) -> usize {
        self.sorts.arity(self.nonterminals[nonterminal].sort) as usize
    }

    #[inline]
    pub fn is_ground(&self, node: NodeId) -> bool {
        self.sorts.arity(self.nodes[node].sort) == 0
    }

    /// Where a node's head stands with its first so many arguments.
    pub fn span_of(&self, node: NodeId, applied: usize) -> Span {
        let Node { head_span, span, args, .. } = self.nodes[node];
        match self.args(node)[..applied] {
            [] => head_span,
            // A lifted function's first arguments are its free variables, which stand elsewhere.
            [.., last] if applied < args.len as usize => {
                Span { end: self.nodes[last].span.end.max(head_span.end), ..head_span }
            }
            _ => span,
        }
    }

    pub fn has_choice(&self) -> bool {
        self.rules.len() > self.nonterminals.len()
    }

    pub fn order(&self) -> u32 {
        self.nonterminals.values().map(|f| self.sorts.order(f.sort)).max().unwrap_or(0)
    }
}
