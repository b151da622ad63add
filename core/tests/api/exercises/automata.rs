//! The comparison of automata, on examples and against brute force.

use fastrand::Rng;
use horseplay_core::exercises::{Exercise, Grade, SketchNode};

use super::{course, expect, mark, read};

fn exercise(solution: &str) -> Exercise {
    read(&format!(
        "horseplay exercise 1\ntitle: t\nkind: automaton\n## statement\ns\n## solution\n{solution}"
    ))
}

#[test]
fn a_wrong_automaton_gets_a_smallest_tree_and_who_accepts_it() {
    let rings = course("two-rings");
    let accepts = "accepts the tree `ring (ring end)`, but the intended one rejects it";
    expect(&rings, &rings.sheet.starter, Grade::Wrong, accepts);
    expect(&rings, "%BEGINA top end -> . %ENDA", Grade::Wrong, accepts);
    expect(&rings, "%BEGINATA q end -> false. %ENDATA", Grade::Wrong, "rejects the tree `end`");
    expect(
        &rings,
        "%BEGINA q rnig -> q. %ENDA",
        Grade::Wrong,
        "Line 1, column 11: the trees have no label `rnig`",
    );
    expect(
        &rings,
        "%BEGINA\nq br -> q. %ENDA",
        Grade::Wrong,
        "Line 2, column 3: `br` has 2 children, not 1",
    );
    expect(&rings, "%BEGINA q end -> . /*", Grade::Wrong, "never ends");
    let declared = "%BEGINR br -> 1. %ENDR %BEGINATA q br -> (1,q). %ENDATA";
    expect(&rings, declared, Grade::Wrong, "column 9: `br` has 2 children, not 1");
    let partly_declared = "%BEGINR end -> 0. %ENDR %BEGINATA q br -> (2,q). %ENDATA";
    expect(&rings, partly_declared, Grade::Wrong, "Your automaton");
}

#[test]
fn only_the_language_counts() {
    let rings = course("two-rings");
    let solution = rings.sheet.solution.clone().unwrap();
    let with_dead_state = solution.replace("%ENDA", "rung ring -> dead. %ENDA");
    let (before, after) = rings.sheet.frame.clone().unwrap();
    for answer in [solution.replace("rung", "r"), with_dead_state, before + &solution + &after] {
        expect(&rings, &answer, Grade::Correct, "exactly");
    }
}

#[test]
fn automata_that_agree_on_all_finite_trees_can_differ() {
    let endless = exercise("%BEGINA p a -> p. p b -> q. q b -> q. %ENDA");
    let rejects = "rejects an infinite tree that begins `b …`";
    expect(&endless, "%BEGINA p a -> p. %ENDA", Grade::Wrong, rejects);
    let accepts = "accepts an infinite tree that begins `b (a …)`";
    expect(&endless, "%BEGINA p a -> p. p b -> p. %ENDA", Grade::Wrong, accepts);
}

const LABELS: [(&str, usize); 3] = [("c", 0), ("a", 1), ("f", 2)];
const STATES: usize = 3;

/// For each state and label: a disjunction of conjunctions of a child and its state.
type Automaton = Vec<[Vec<Vec<(usize, usize)>>; 3]>;
/// Each node is a label with its children, and the first is the root. A cycle is an infinite tree.
type Graph = Vec<(usize, [usize; 2])>;

fn transition(rng: &mut Rng, arity: usize) -> Vec<Vec<(usize, usize)>> {
    let way = |rng: &mut Rng| {
        let atoms = if arity == 0 { 0 } else { rng.usize(1..3) };
        (0..atoms).map(|_| (rng.usize(..arity), rng.usize(..STATES))).collect()
    };
    (0..rng.usize(..if arity == 0 { 2 } else { 3 })).map(|_| way(rng)).collect()
}

fn text(automaton: &Automaton) -> String {
    let mut text = "%BEGINR c -> 0. a -> 1. f -> 2. %ENDR %BEGINATA\n".to_owned();
    for (state, row) in automaton.iter().enumerate() {
        for (ways, (label, _)) in row.iter().zip(LABELS) {
            let atom = |(child, next): &(usize, usize)| format!(" /\\ ({},q{next})", child + 1);
            let way =
                |way: &Vec<_>| format!(" \\/ true{}", way.iter().map(atom).collect::<String>());
            text += &format!(
                "q{state} {label} -> false{}.\n",
                ways.iter().map(way).collect::<String>()
            );
        }
    }
    text + "%ENDATA"
}

/// The greatest fixpoint. A label past the last is a hole, which every state accepts.
fn accepts(automaton: &Automaton, graph: &Graph) -> bool {
    let mut accepted = vec![[true; STATES]; graph.len()];
    loop {
        let holds = |&(label, children): &(usize, [usize; 2]), state: usize| {
            let is_met =
                |way: &Vec<(usize, usize)>| way.iter().all(|&(at, q)| accepted[children[at]][q]);
            automaton[state].get(label).is_none_or(|ways| ways.iter().any(is_met))
        };
        let next: Vec<[bool; STATES]> =
            graph.iter().map(|node| std::array::from_fn(|state| holds(node, state))).collect();
        if next == accepted {
            return accepted[0][0];
        }
        accepted = next;
    }
}

fn graphs_of_three_nodes() -> Vec<Graph> {
    let unary = (0..3).map(|child| (1, [child, 0]));
    let binary = (0..9).map(|pair| (2, [pair / 3, pair % 3]));
    let nodes: Vec<_> = [(0, [0, 0])].into_iter().chain(unary).chain(binary).collect();
    let count = nodes.len();
    (0..count.pow(3))
        .map(|n| [n, n / count, n / count / count].map(|n| nodes[n % count]).to_vec())
        .collect()
}

fn trees_of_size(size: usize) -> Vec<Graph> {
    let below = |tree: &Graph, by: usize| -> Graph {
        tree.iter().map(|&(label, children)| (label, children.map(|child| child + by))).collect()
    };
    if size == 1 {
        return vec![vec![(0, [0, 0])]];
    }
    let mut trees: Vec<Graph> = trees_of_size(size - 1)
        .iter()
        .map(|only| [vec![(1, [1, 0])], below(only, 1)].concat())
        .collect();
    for left in (1..size - 1).flat_map(trees_of_size) {
        for right in trees_of_size(size - 1 - left.len()) {
            let second = 1 + left.len();
            trees.push([vec![(2, [1, second])], below(&left, 1), below(&right, second)].concat());
        }
    }
    trees
}

fn graph(nodes: &[SketchNode]) -> Graph {
    let node = |node: &SketchNode| {
        let label = LABELS.iter().position(|(name, _)| *name == node.label).unwrap_or(LABELS.len());
        (label, [0, 1].map(|at| node.children.get(at).map_or(0, |&child| child as usize)))
    };
    nodes.iter().map(node).collect()
}

#[test]
fn the_comparison_agrees_with_brute_force() {
    let (graphs, trees) =
        (graphs_of_three_nodes(), (1..=6).flat_map(trees_of_size).collect::<Vec<_>>());
    let seeds = std::env::var("HORSEPLAY_SEEDS").map_or(400, |seeds| seeds.parse().unwrap());
    let (mut equal, mut finite, mut infinite) = (0, 0, 0);
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let intended: Automaton =
            (0..STATES).map(|_| LABELS.map(|it| transition(rng, it.1))).collect();
        let (mut answer, label) = (intended.clone(), rng.usize(..LABELS.len()));
        answer[rng.usize(..STATES)][label] = transition(rng, LABELS[label].1);

        let marking = mark(&exercise(&text(&intended)), &text(&answer));
        let differs = |graph: &&Graph| accepts(&answer, graph) != accepts(&intended, graph);
        let smallest = trees.iter().find(differs).map(Vec::len);
        if marking.grade == Grade::Correct {
            assert!(smallest.is_none() && !graphs.iter().any(|it| differs(&it)), "seed {seed}");
            equal += 1;
            continue;
        }
        assert_eq!(marking.grade, Grade::Wrong, "seed {seed}");
        let (witness, yours) =
            (graph(&marking.tree), marking.reason.starts_with("Your automaton accepts"));
        assert_eq!(
            (accepts(&answer, &witness), accepts(&intended, &witness)),
            (yours, !yours),
            "seed {seed}"
        );
        if marking.reason.contains("infinite") {
            assert!(smallest.is_none(), "seed {seed}");
            // Its holes can be filled: some small tree shows the same, or the witness is larger than those.
            let shows = |it: &Graph| differs(&it) && accepts(&answer, it) == yours;
            infinite += usize::from(graphs.iter().any(shows));
            assert!(graphs.iter().any(shows) || witness.len() > 3, "seed {seed}");
        } else {
            assert_eq!(smallest, Some(witness.len()).filter(|&size| size <= 6), "seed {seed}");
            finite += 1;
        }
    }
    assert!(equal >= 20 && finite >= 20 && infinite >= 10, "{equal} {finite} {infinite}");
}
