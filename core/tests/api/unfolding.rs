//! The top of a scheme's tree.

use horseplay_core::{Growth, Source, UnfoldOptions, UnfoldedNode, unfold};

use crate::{problem, within};

fn nodes(text: &str, path: &[u32], depth: u32) -> Vec<UnfoldedNode> {
    let mut options = UnfoldOptions::default();
    (options.path, options.depth) = (path.to_vec(), depth);
    unfold(&Source::new(text), &options, &mut within(u64::MAX)).nodes
}

fn drawn(nodes: &[UnfoldedNode], index: u32) -> String {
    let node = &nodes[index as usize];
    let children: String =
        node.children.iter().map(|&child| format!(" {}", drawn(nodes, child))).collect();
    match node.growth {
        Growth::Terminal if children.is_empty() => node.label.clone(),
        Growth::Terminal => format!("({}{children})", node.label),
        Growth::Choice => format!("[{}:{children}]", node.label),
        other => format!("{other:?}"),
    }
}

#[test]
fn choice_and_divergence_show_as_such() {
    let text = "%BEGING S -> a Any (a Loop (Grow c)). Any -> c. Any -> b S. Loop -> Id Loop. Id x -> x. Grow x -> Grow (b x). %ENDG";
    assert_eq!(drawn(&nodes(text, &[], 3), 0), "(a [Any: c (b Cut)] (a Diverges Unfinished))");
    assert_eq!(drawn(&nodes(text, &[0, 1], 2), 0), "(b (a Cut Cut))");
    assert!(nodes(text, &[5], 2).is_empty());
}

#[test]
fn the_automaton_runs_along() {
    let nodes = nodes(&problem("S -> a c c.", "q a -> q p. q c -> ."), &[], 3);
    let states: Vec<_> =
        nodes.iter().map(|node| (node.states.concat(), node.stuck.concat())).collect();
    assert_eq!(
        states,
        [("q", ""), ("q", ""), ("p", "p")].map(|(a, b)| (a.to_owned(), b.to_owned()))
    );
}
