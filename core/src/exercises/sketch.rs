//! The top of a tree, to draw or to print as a term.

use serde::Serialize;

/// The label of a part that is left out.
pub const ELIDED: &str = "…";

/// In a list of these the root comes first, and each node before its children.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct SketchNode {
    pub label: String,
    pub children: Vec<u32>,
    /// The reason is about this node.
    pub marked: bool,
}

/// Unfolds `root` level by level. Once there are `most` nodes, any further parent is elided.
pub fn grow<T>(root: T, most: usize, open: impl Fn(&T) -> (String, Vec<T>)) -> Vec<SketchNode> {
    let (mut places, mut nodes) = (vec![root], Vec::new());
    while let Some(place) = places.get(nodes.len()) {
        let (mut label, mut children) = open(place);
        if !children.is_empty() && places.len() + children.len() > most {
            (label, children) = (ELIDED.to_owned(), Vec::new());
        }
        let first = places.len() as u32;
        places.extend(children);
        let children = (first..places.len() as u32).collect();
        nodes.push(SketchNode { label, children, marked: false });
    }
    nodes
}

/// Such as `br (a end) …`.
pub fn term(nodes: &[SketchNode]) -> String {
    let mut terms = vec![String::new(); nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        let argument = |&child: &u32| match &terms[child as usize] {
            leaf if nodes[child as usize].children.is_empty() => format!(" {leaf}"),
            inner => format!(" ({inner})"),
        };
        terms[index] = node.label.clone() + &node.children.iter().map(argument).collect::<String>();
    }
    terms.into_iter().next().unwrap_or_default()
}
