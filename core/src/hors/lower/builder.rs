//! Writes a sorted scheme, one rule at a time, and each node after its arguments.

use super::finish::Sorting;
use super::names::Names;
use crate::hors::scheme::{Head, Node, NodeId, NonTerminal, NonTerminalId, Rule, Scheme, Terminal};
use crate::hors::sort::{Sort, SortId};
use crate::hors::syntax::File;
use crate::ids::{Run, Table};
use crate::source::Span;

pub struct Builder {
    pub scheme: Scheme,
    /// The finished nodes that are not yet an argument of another.
    results: Vec<NodeId>,
    first_node: usize,
    first_parameter: usize,
    /// How many helpers each written non-terminal has.
    helpers: Table<NonTerminalId, u32>,
}

impl Builder {
    /// Takes the sorts out of `sorting`, and declares the written names.
    pub fn new(file: &File, names: &Names, sorting: &mut Sorting) -> Builder {
        let scheme = Scheme {
            terminals: (names.terminals.iter())
                .map(|(id, terminal)| Terminal {
                    name: file.spelling(terminal.name).to_owned(),
                    arity: sorting.sorts.arity(sorting.terminals[id]),
                })
                .collect(),
            most_constants: sorting
                .sorts
                .domains
                .values()
                .map(|domain| domain.size)
                .max()
                .unwrap_or(0),
            sorts: std::mem::take(&mut sorting.sorts),
            written_rules: file.rules.len() as u32,
            ..Scheme::default()
        };
        let helpers = Table::filled(names.nonterminals.len(), 0);
        let mut builder =
            Builder { scheme, results: Vec::new(), first_node: 0, first_parameter: 0, helpers };
        for (id, &name) in names.nonterminals.iter() {
            builder.declare(file.spelling(name).to_owned(), sorting.nonterminals[id], name.span);
        }
        builder
    }

    pub fn declare(&mut self, name: String, sort: SortId, span: Span) -> NonTerminalId {
        self.scheme.nonterminals.push(NonTerminal { name, sort, rules: Run::default(), span })
    }

    /// Declares `F#1`, `F#2` and so on for the written non-terminal `F`. Certificates use these names.
    pub fn helper(
        &mut self,
        origin: NonTerminalId,
        params: impl DoubleEndedIterator<Item = SortId>,
        result: SortId,
        span: Span,
    ) -> NonTerminalId {
        let sort =
            params.rfold(result, |result, param| self.scheme.sorts.add(Sort::Arrow(param, result)));
        self.helpers[origin] += 1;
        self.declare(
            format!("{}#{}", self.scheme.nonterminals[origin].name, self.helpers[origin]),
            sort,
            span,
        )
    }

    /// Gives the rule one more parameter, and returns its position.
    pub fn parameter(&mut self, name: Span) -> u32 {
        self.scheme.parameters.push(name);
        (self.scheme.parameters.len() - 1 - self.first_parameter) as u32
    }

    pub fn unnamed_parameters(&mut self, count: usize) {
        self.scheme.parameters.extend(std::iter::repeat_n(Span::default(), count));
    }

    /// The place where the arguments of a node that begins now will lie.
    pub fn base(&self) -> usize {
        self.results.len()
    }

    /// Makes a node of a head and the nodes finished since `base`.
    pub fn node(&mut self, head: Head, base: usize, sort: SortId, head_span: Span, span: Span) {
        let args = Run::append(&mut self.scheme.arguments, self.results.drain(base..));
        if head == Head::Case {
            self.scheme.most_constants = self.scheme.most_constants.max(args.len - 1);
        }
        self.results.push(self.scheme.nodes.push(Node { head, args, sort, head_span, span }));
    }

    pub fn leaf(&mut self, head: Head, sort: SortId, span: Span) {
        self.node(head, self.base(), sort, span, span);
    }

    /// The last node is the rule's body. A non-terminal's rules must follow one another.
    pub fn end_rule(&mut self, owner: NonTerminalId, span: Span) {
        let nodes = Run::between(self.first_node, self.scheme.nodes.len());
        let params = Run::between(self.first_parameter, self.scheme.parameters.len());
        (self.first_node, self.first_parameter) =
            (self.scheme.nodes.len(), self.scheme.parameters.len());
        self.results.clear();
        let rule = self.scheme.rules.push(Rule { params, nodes, span });
        let rules = &mut self.scheme.nonterminals[owner].rules;
        *rules = Run { start: rule.0 - rules.len, len: rules.len + 1 };
    }
}
