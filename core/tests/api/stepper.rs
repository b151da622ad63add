//! The stepper and the derivations that the playground draws.

use fastrand::Rng;
use horseplay_core::views::{self, Arrival, Derivation, Moment, Motion, Procedure, Role, Stepper};
use horseplay_core::{Engine, Explanation, Source, Verdict};
use serde_json::{Value, json};

use crate::random::{Kind, Problem, seeds};
use crate::traversal::without;
use crate::{check_with, problem, tower, within};

const G1: &str = include_str!("../../../examples/schemes/11-traversal.hrs");
const G2: &str = include_str!("../../../examples/schemes/12-union-types.hrs");

fn stepper(text: &str, switches: u64) -> Stepper {
    Stepper::new(&Source::new(text), without(switches)).unwrap()
}

fn go(stepper: &mut Stepper, motion: Motion) -> Moment {
    stepper.go(&motion, &mut within(20_000_000))
}

fn to(stepper: &mut Stepper, position: u32) -> Moment {
    go(stepper, Motion::To { position })
}

fn outline(derivation: &Derivation, index: u32, depth: usize) -> String {
    let line = &derivation.judgements[index as usize];
    let premises: String =
        line.premises.iter().map(|&premise| outline(derivation, premise, depth + 1)).collect();
    format!(
        "{}{}  [{}]\n{premises}",
        "  ".repeat(depth),
        line.text,
        line.rule.as_deref().unwrap_or("open")
    )
}

#[test]
fn example_6_ends_in_the_environment_of_example_8() {
    use Procedure::*;
    let mut stepper = stepper(G2, 0);
    let expected = [
        (CloseCase, "case(H, G succ, G pred) : q0", ""),
        (FindCut, "", ""),
        (CloseNonTerm, "H : β1", ""),
        (CloseUnion, "b1 : β1", "β1 ∋ b1"),
        (CloseApp, "G succ : q0", ""),
        (FindCut, "", ""),
        (CloseNonTerm, "H : β1", ""),
        (CloseUnion, "b1 : β1", ""),
        (CloseNonTerm, "G : α2 → q0", ""),
        (CloseApp, "g zero : q0", ""),
        (CloseVar, "g : α3 → q0", "α2 ∋ α3 → q0"),
        (CloseTerm, "succ : α3 → q0", "α3 ∋ q1"),
        (CloseTerm, "zero : q1", ""),
        (FindCut, "", ""),
    ];
    for (position, (procedure, judgement, changes)) in (1..).zip(expected) {
        assert!(stepper.environment(10).is_none());
        let moment = to(&mut stepper, position);
        let made: String = moment
            .changes
            .iter()
            .map(|change| format!("{} ∋ {}", change.variable, change.added))
            .collect();
        let judged = moment.judgement.unwrap_or_default().replace("Γ ⊢ ", "");
        assert_eq!(
            (moment.procedure, judged.as_str(), made.as_str()),
            (Some(procedure), judgement, changes)
        );
    }
    let outcome = to(&mut stepper, u32::MAX).outcome.unwrap();
    assert!(outcome.verdict == Verdict::Holds && outcome.evidence.is_some());
    let Some(Explanation::Types { typings, .. }) = stepper.environment(10) else {
        panic!("no environment")
    };
    let environment: Vec<_> =
        typings.iter().map(|typing| format!("{} : {}", typing.subject, typing.r#type)).collect();
    assert_eq!(environment, ["S : q0", "H : b1", "G : (q1 → q0) → q0"]);

    // Table 2: the two nodes below `H -> H` repeat the two above.
    let tree = stepper.nodes(0, 100);
    let roles: Vec<_> = tree.nodes.iter().map(|node| (node.term.as_str(), node.role)).collect();
    let repeats = |of| Role::Repeat { of };
    assert_eq!(
        roles[1..],
        [
            ("b1", Role::Leaf),
            ("H", Role::Interior),
            ("b1", repeats(1)),
            ("H", repeats(2)),
            ("λg. g zero", Role::Leaf)
        ]
    );
    assert!(tree.cut_is_complete);
    insta::assert_snapshot!(
        [0, 1, 4, 5].map(|node| outline(&stepper.derivation(node, 100), 0, 0)).join("\n")
    );
}

#[test]
fn the_traversal_of_figure_1() {
    let mut stepper = stepper(G1, 0);
    for _ in 0..5 {
        go(&mut stepper, Motion::UntilProcedure { procedure: Procedure::CloseTerm });
        if stepper.traversal(100).path.len() == 3 {
            break;
        }
    }
    let view = stepper.traversal(100);
    let labels: Vec<_> =
        view.moves.iter().map(|step| view.tree[step.node as usize].label.as_str()).collect();
    assert_eq!(labels.join(" "), "λ @F λx c λ @F λx c λ x λ b");
    let pointers: Vec<_> = view.moves.iter().map(|step| step.justifier).collect();
    assert_eq!((pointers[9], pointers[10], pointers[11]), (Some(6), Some(5), None));
    assert_eq!(view.moves.iter().position(|step| step.arrival == Arrival::Jump), Some(10));
    let path: Vec<_> = view.path.iter().map(|node| (node.terminal.as_str(), node.child)).collect();
    assert_eq!(path, [("c", Some(2)), ("c", Some(1)), ("b", None)]);
    assert!(!view.earlier_moves && !view.earlier_path && stepper.traversal(2).earlier_moves);
}

#[test]
fn motions() {
    let mut stepper = stepper(G2, 0);
    let rounds: Vec<_> = (0..4).map(|_| go(&mut stepper, Motion::NextRound).position).collect();
    assert_eq!(rounds, [2, 6, 14, 14]);
    let rounds: Vec<_> = (0..4).map(|_| go(&mut stepper, Motion::PreviousRound).position).collect();
    assert_eq!(rounds, [6, 2, 0, 0]);
    assert_eq!(go(&mut stepper, Motion::UntilRule { nonterminal: "G".to_owned() }).position, 9);
    let past = go(&mut stepper, Motion::UntilRule { nonterminal: "H".to_owned() });
    assert!(past.position == 14 && past.notice.is_some());
}

#[test]
fn a_stopped_run_stays_where_it_got_to_and_goes_on() {
    let mut stepper = stepper(&problem(&tower(30, "b"), "q b -> q. q end -> ."), 1);
    let stopped = stepper.go(&Motion::To { position: u32::MAX }, &mut within(50_000));
    assert!(stopped.notice.is_some() && stopped.outcome.is_none() && stopped.position > 1000);
    assert_eq!(to(&mut stepper, stopped.position + 5).position, stopped.position + 5);
}

/// All that the page can see at a position, apart from what lies ahead of it.
fn everything(stepper: &mut Stepper, position: u32) -> Value {
    let mut moment = to(stepper, position);
    (moment.known, moment.outcome) = (0, None);
    let nodes = stepper.nodes(moment.node, 40);
    let derivations: Vec<_> =
        nodes.nodes.iter().map(|node| stepper.derivation(node.id, 200)).collect();
    json!([
        moment,
        nodes,
        derivations,
        stepper.instantiation(1000),
        stepper.traversal(30),
        stepper.environment(50)
    ])
}

#[test]
fn a_step_back_restores_the_state_exactly() {
    for seed in seeds(150) {
        let text = if seed % 2 == 0 {
            Problem::with_kind(seed, Kind::Deterministic)
        } else {
            Problem::repetitive(seed)
        }
        .text();
        let (mut stepper, mut rng) =
            (stepper(&text, if seed % 3 == 0 { seed % 16 } else { 0 }), Rng::with_seed(seed));
        let mut seen = Vec::new();
        while seen.len() < 50
            && (seen.is_empty()
                || to(&mut stepper, seen.len() as u32).position == seen.len() as u32)
        {
            seen.push(everything(&mut stepper, seen.len() as u32));
            let back = seen.len().saturating_sub(2);
            assert_eq!(
                everything(&mut stepper, back as u32),
                seen[back],
                "seed {seed}, step {back}\n{text}"
            );
        }
        to(&mut stepper, 2000);
        for position in (0..10).map(|_| rng.usize(..seen.len())) {
            assert_eq!(
                everything(&mut stepper, position as u32),
                seen[position],
                "seed {seed}, step {position}\n{text}"
            );
        }
    }
}

fn drawn(text: &str, engine: Engine, goal: u32, limit: u32) -> Option<views::CertificateView> {
    let certificate = check_with(text, engine, 3_000_000).certificate?;
    Some(
        views::certificate(
            &Source::new(text),
            &Source::new(&certificate),
            goal,
            limit,
            &mut within(u64::MAX),
        )
        .unwrap(),
    )
}

#[test]
fn each_kind_of_certificate_is_drawn() {
    let odd = problem(&tower(5, "a"), "q a -> p. p a -> q. p end -> .");
    let broken = G2.replace("H -> H.", "H -> b2.");
    let views = [
        (G2, Engine::Saturation, 0),
        (G2, Engine::Saturation, 2),
        (G2, Engine::Evaluation, 0),
        (&broken, Engine::Auto, 0),
        (&odd, Engine::Auto, 1),
    ];
    insta::assert_snapshot!(
        views
            .map(|(text, engine, goal)| outline(
                &drawn(text, engine, goal, 100).unwrap().derivation,
                0,
                0
            ))
            .join("\n")
    );
    let cut = drawn(G2, Engine::Saturation, 0, 2).unwrap().derivation;
    assert_eq!((cut.judgements.len(), cut.judgements[0].hidden), (2, 1));
}

#[test]
fn every_leaf_of_a_drawn_certificate_is_an_axiom_or_a_goal() {
    for seed in seeds(300) {
        let text = Problem::new(seed).text();
        for (engine, goal) in [Engine::Saturation, Engine::Evaluation, Engine::Traversal]
            .into_iter()
            .flat_map(|e| [(e, 0), (e, 1 + seed as u32 % 4)])
        {
            let Some(view) = drawn(&text, engine, goal, 5000) else { break };
            for leaf in view
                .derivation
                .judgements
                .iter()
                .filter(|line| line.premises.is_empty() && line.hidden == 0)
            {
                let is_sound = match leaf.rule.as_deref().unwrap() {
                    "VAR" if !leaf.text.starts_with("Γ ⊢ F") => true,
                    "VAR" | "FACT" => leaf.link.is_some_and(|goal| goal < view.goal_count),
                    "∨-INTRO" => leaf.text.contains('∨') || !leaf.text.contains(['q', '⊥']),
                    rule => ["TERM", "BASE"].contains(&rule),
                };
                assert!(is_sound, "seed {seed}, {engine:?}: {leaf:?}\n{text}");
            }
        }
    }
}

#[test]
fn the_automaton_lists_its_ways() {
    let view =
        views::automaton(&Source::new(&problem("S -> c.", "q a -> p top. q a -> q q. p c -> .")))
            .unwrap();
    assert_eq!(view.states, ["q", "p", "top"]);
    assert_eq!(view.transitions[0].ways, [[(1, 1), (2, 2)], [(1, 0), (2, 0)]]);
    assert_eq!(
        (view.transitions[1].text.as_str(), view.transitions[1].ways.len()),
        ("p c -> .", 1)
    );
}
