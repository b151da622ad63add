//! The tree 𝒟 of nodes, with the latest cut on it.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::snapshot::Snapshot;
use crate::engines::traversal::Ending;
use crate::engines::traversal::cut::Cut;
use crate::engines::traversal::state::{CallId, NodeId};
use crate::views::data::{NodeView, NodesView, Role};

impl<'a> Snapshot<'a> {
    pub fn latest_cut(&self) -> Option<&'a Cut> {
        let cuts = &self.stepper.cuts;
        cuts[..cuts.partition_point(|&(position, _)| position <= self.stepper.position)]
            .last()
            .map(|(_, cut)| cut)
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        let caller = self.tree.calls[self.tree.nodes[node].call].caller?;
        Some(self.tree.judgements[caller].node)
    }

    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let calls = self.tree.calls[self.tree.nodes[node].call].children.iter();
        let nodes = calls.flat_map(|&call| self.tree.calls[call].nodes.ids::<NodeId>());
        nodes
            .take_while(|&child| child < self.extent.nodes)
            .filter(move |&child| self.parent(child) == Some(node))
    }

    /// Shows the nodes nearest to `focus`. With several rules for the start there are several roots.
    pub fn nodes(&mut self, focus: NodeId, limit: usize) -> NodesView {
        let mut nearest = vec![if focus < self.extent.nodes { focus } else { NodeId(0) }];
        let mut shown = BTreeSet::from([nearest[0]]);
        let mut next = 0;
        while let Some(&node) = nearest.get(next).filter(|_| nearest.len() < limit) {
            next += 1;
            let roots = self.tree.calls[self.tree.nodes[node].call]
                .nodes
                .ids()
                .filter(|_| self.parent(node).is_none());
            let neighbours = self.parent(node).into_iter().chain(roots).chain(self.children(node));
            nearest.extend(
                neighbours
                    .filter(|&node| shown.len() < limit && shown.insert(node))
                    .collect::<Vec<_>>(),
            );
        }
        let reached = self.latest_cut().into_iter().flat_map(|cut| &cut.reached);
        let calls: FxHashSet<CallId> =
            shown.iter().map(|&node| self.tree.nodes[node].call).collect();
        let firsts: FxHashMap<CallId, CallId> = reached
            .filter(|reached| calls.contains(&reached.call))
            .map(|reached| (reached.call, reached.first))
            .collect();
        NodesView {
            nodes: shown.iter().map(|&node| self.node(node, &shown, &firsts)).collect(),
            total: self.extent.nodes.0,
            cut_is_complete: self.ending() == Some(Ending::CompleteCut),
        }
    }

    fn node(
        &mut self,
        id: NodeId,
        shown: &BTreeSet<NodeId>,
        firsts: &FxHashMap<CallId, CallId>,
    ) -> NodeView {
        let (tree, closed) = (self.tree, self.is_closed(id));
        let (node, call) = (&tree.nodes[id], &tree.calls[tree.nodes[id].call]);
        let role = match firsts.get(&node.call) {
            None => Role::Unseen,
            Some(&first) if first != node.call => {
                Role::Repeat { of: tree.calls[first].nodes.start + id.0 - call.nodes.start }
            }
            Some(_) if closed && self.children(id).next().is_none() => Role::Leaf,
            Some(_) => Role::Interior,
        };
        NodeView {
            id: id.0,
            parent: self.parent(id).map(|parent| parent.0),
            nonterminal: self.scheme.nonterminals[call.nonterminal].name.clone(),
            term: self.abstraction(id),
            open_type: self.open_type(call.r#type),
            reified_type: self.reified_type(call.r#type),
            closed,
            role,
            hidden_children: self.children(id).filter(|child| !shown.contains(child)).count()
                as u32,
            location: self.stepper.source.locate(self.rule(id).span),
        }
    }

    fn is_closed(&self, node: NodeId) -> bool {
        let mut pending = vec![self.tree.nodes[node].root];
        while let Some(judgement) = pending.pop() {
            if self.closing(judgement).is_none() {
                return false;
            }
            pending.extend(self.premises(judgement));
        }
        true
    }
}
