//! The search for a complete cut (Definition 4), breadth first.
//!
//! As in the paper's Example 8, a node on the cut may itself be open: its binding is justified by
//! the closed node that it repeats. The nodes for one call share a binding, and so share their fate.

use rustc_hash::FxHashMap;

use super::reify::Reifier;
use super::state::{CallId, Tree};
use crate::budget::{Budget, Stop};

#[derive(Clone, Default)]
pub struct Cut {
    /// The calls down to the cut.
    pub reached: Vec<Reached>,
    /// How many of those that repeat no other are not closed.
    pub open: usize,
}

#[derive(Clone, Copy)]
pub struct Reached {
    pub call: CallId,
    /// The first call with the same non-terminal and reified type.
    pub first: CallId,
}

impl Cut {
    pub fn find(tree: &Tree, reifier: &mut Reifier, budget: &mut Budget) -> Result<Cut, Stop> {
        let (mut cut, mut firsts) = (Cut::default(), FxHashMap::default());
        let mut queue = vec![Tree::ROOT];
        while let Some(&id) = queue.get(cut.reached.len()) {
            let call = &tree.calls[id];
            let r#type = reifier.reify(tree, call.r#type);
            let first = *firsts.entry((call.nonterminal, r#type)).or_insert(id);
            if first == id {
                cut.open += usize::from(call.open > 0);
                queue.extend_from_slice(&call.children);
            }
            cut.reached.push(Reached { call: id, first });
            budget.spend(1 + reifier.take_work())?;
        }
        Ok(cut)
    }

    pub fn is_complete(&self) -> bool {
        self.open == 0
    }

    /// The calls that repeat no other. Once they are all closed, their types are a complete environment.
    pub fn firsts(&self) -> impl Iterator<Item = &Reached> {
        self.reached.iter().filter(|reached| reached.first == reached.call)
    }
}
