//! One step of reduction on interned closed terms, remembered.

use crate::hors::evidence::{TermId, Terms};
use crate::hors::scheme::{Head, NodeId, NonTerminalId, Scheme};
use crate::ids::{Id, Run, Table};

pub struct Reducer<'a> {
    scheme: &'a Scheme,
    pub terms: Terms,
    /// For each redex, what each rule of its head makes of it; empty until asked for.
    reducts: Vec<Run>,
    reduct_store: Vec<TermId>,
    instances: Table<NodeId, Instance>,
    order: Vec<NodeId>,
    parts: Vec<TermId>,
    args: Vec<TermId>,
    /// How deep non-terminals nest in each term.
    depths: Table<TermId, u32>,
    pub deepest: u32,
    /// Nodes built since this was last taken.
    pub work: usize,
}

/// What a node was last instantiated to.
#[derive(Clone, Copy, Default)]
struct Instance {
    term: TermId,
    /// The node has no parameter, so it is that term for good.
    closed: bool,
}

impl<'a> Reducer<'a> {
    pub fn new(scheme: &'a Scheme) -> Self {
        Reducer {
            scheme,
            terms: Terms::default(),
            reducts: Vec::new(),
            reduct_store: Vec::new(),
            instances: Table::filled(scheme.nodes.len(), Instance::default()),
            order: Vec::new(),
            parts: Vec::new(),
            args: Vec::new(),
            depths: Table::default(),
            deepest: 0,
            work: 0,
        }
    }

    pub fn start(&mut self) -> TermId {
        self.parts.clear();
        self.intern(Head::NonTerminal(Scheme::START))
    }

    /// The reducts of a term that [`Reducer::reduce`] has seen.
    pub fn reducts(&self, redex: TermId) -> &[TermId] {
        &self.reduct_store[self.reducts[redex.index()].range()]
    }

    pub fn reduce(&mut self, redex: TermId, head: NonTerminalId) {
        self.reducts.resize(self.terms.len(), Run::default());
        if self.reducts[redex.index()].len > 0 {
            return;
        }
        self.args.clear();
        self.args.extend_from_slice(self.terms.list(redex));
        let first = self.reduct_store.len();
        for rule in self.scheme.rules_of(head) {
            let reduct = self.instantiate(rule.body());
            self.reduct_store.push(reduct);
        }
        self.reducts[redex.index()] = Run::between(first, self.reduct_store.len());
    }

    /// Lists the nodes that are needed from the top down, then builds them from the bottom up.
    fn instantiate(&mut self, body: NodeId) -> TermId {
        self.order.clear();
        self.order.push(body);
        let mut next = 0;
        while let Some(&node) = self.order.get(next) {
            next += 1;
            let args = self.scheme.args(node);
            match self.known_branch(node) {
                _ if self.instances[node].closed => {}
                Some(branch) => self.order.extend([args[0], branch]),
                None => self.order.extend_from_slice(args),
            }
        }
        self.work += self.order.len();
        for index in (0..self.order.len()).rev() {
            let node = self.order[index];
            if !self.instances[node].closed {
                self.instances[node] = self.build(node);
            }
        }
        self.instances[body].term
    }

    /// The branch that a case takes, if a glance at its scrutinee tells.
    fn known_branch(&self, node: NodeId) -> Option<NodeId> {
        if self.scheme.nodes[node].head != Head::Case {
            return None;
        }
        let parts = self.scheme.args(node);
        match self.scheme.nodes[parts[0]].head {
            Head::Param(position) => {
                self.branch(parts, self.terms.head(self.args[position as usize]))
            }
            head => self.branch(parts, head),
        }
    }

    fn branch(&self, parts: &[NodeId], scrutinee: Head) -> Option<NodeId> {
        let Head::Constant(constant) = scrutinee else { return None };
        Some(parts[1 + constant as usize])
    }

    fn build(&mut self, node: NodeId) -> Instance {
        let (mut head, args) = (self.scheme.nodes[node].head, self.scheme.args(node));
        let mut closed = true;
        self.parts.clear();
        match head {
            Head::Param(position) => {
                let term = self.args[position as usize];
                if args.is_empty() {
                    return Instance { term, closed: false };
                }
                (head, closed) = (self.terms.head(term), false);
                self.parts.extend_from_slice(self.terms.list(term));
            }
            Head::Case => {
                let scrutinee = self.instances[args[0]];
                if let Some(branch) = self.branch(args, self.terms.head(scrutinee.term)) {
                    let Instance { term, closed } = self.instances[branch];
                    return Instance { term, closed: closed && scrutinee.closed };
                }
            }
            _ => {}
        }
        for &arg in args {
            self.parts.push(self.instances[arg].term);
            closed &= self.instances[arg].closed;
        }
        Instance { term: self.intern(head), closed }
    }

    fn intern(&mut self, head: Head) -> TermId {
        let (term, is_new) = self.terms.intern(head, &self.parts);
        if is_new {
            let below = self.parts.iter().map(|&part| self.depths[part]).max().unwrap_or(0);
            let depth = below + u32::from(matches!(head, Head::NonTerminal(_)));
            self.depths.push(depth);
            self.deepest = self.deepest.max(depth);
        }
        term
    }
}
