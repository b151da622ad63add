//! A tree, one node a line.

use std::io::{self, Write};

use super::{DIM, STATE};

/// Deeper branches are not indented further, or the output would grow with the square of the depth.
const DEEPEST_INDENT: usize = 60;

pub struct Node {
    pub text: String,
    /// `None` is a subtree that does not matter.
    pub children: Vec<Option<u32>>,
}

pub fn states(states: &[String]) -> String {
    if states.is_empty() {
        String::new()
    } else {
        format!("  {STATE}{}{STATE:#}", states.join(", "))
    }
}

/// An only child stands right under its parent, so that a word reads as a column.
pub fn write(out: &mut impl Write, nodes: &[Node], margin: &str) -> io::Result<()> {
    let mut pending: Vec<(Option<u32>, String, String)> = Vec::new();
    pending.extend(nodes.first().map(|_| (Some(0), margin.to_owned(), margin.to_owned())));
    while let Some((node, lead, indent)) = pending.pop() {
        let Some(node) = node.map(|index| &nodes[index as usize]) else {
            writeln!(out, "{DIM}{lead}_{DIM:#}")?;
            continue;
        };
        writeln!(out, "{DIM}{lead}{DIM:#}{}", node.text)?;
        for (index, &child) in node.children.iter().enumerate().rev() {
            let (branch, trunk) = match node.children.len() {
                1 => ("", ""),
                count if index + 1 == count => ("└─ ", "   "),
                _ => ("├─ ", "│  "),
            };
            let trunk = if indent.chars().count() < 3 * DEEPEST_INDENT { trunk } else { "" };
            pending.push((child, format!("{indent}{branch}"), format!("{indent}{trunk}")));
        }
    }
    Ok(())
}
