//! The traversal engine.

use horseplay_core::{Engine, Optimisations, Options, Reason, Report, Source, Verdict};

use crate::random::{Kind, Problem, seeds};
use crate::{alternating, check, problem, within};

fn traverse(text: &str, optimisations: Optimisations, steps: u64) -> Report {
    let mut options = Options::default();
    (options.engine, options.optimisations) = (Engine::Traversal, optimisations);
    horseplay_core::check(&Source::new(text), &options, &mut within(steps))
}

/// Each bit switches one optimisation off.
pub fn without(bits: u64) -> Optimisations {
    let mut all = Optimisations::default();
    let switches = [
        &mut all.revisit_avoidance,
        &mut all.canonical_types,
        &mut all.reification_caching,
        &mut all.cut_guided_search,
    ];
    switches.into_iter().enumerate().for_each(|(bit, switch)| *switch = bits >> bit & 1 == 0);
    all
}

#[test]
fn it_agrees_with_the_other_engines_under_every_set_of_switches() {
    let (mut unknown, mut unknown_without) = (0, 0);
    for seed in seeds(3000) {
        let text = if seed % 2 == 0 {
            Problem::with_kind(seed, Kind::Deterministic)
        } else {
            Problem::repetitive(seed)
        }
        .text();
        let expected = check(&text).verdict;
        for (optimisations, unknown) in
            [(without(0), &mut unknown), (without(1 + seed / 2 % 15), &mut unknown_without)]
        {
            let report = traverse(&text, optimisations, 500_000);
            if report.reason == Some(Reason::Time) {
                *unknown += 1;
            } else {
                assert_eq!(
                    report.verdict, expected,
                    "seed {seed}, {optimisations:?}: {}\n{text}",
                    report.summary
                );
            }
        }
    }
    let total = seeds(3000).end;
    assert!(
        unknown <= total / 200 && unknown_without <= total / 20,
        "{unknown} and {unknown_without} gave up"
    );
}

/// Towers of the given order, with enough levels that their path could never be walked.
fn tower_of_order(order: usize, levels: usize, parity: &str) -> String {
    let args = |count: usize| (0..count).map(|i| format!(" x{i}")).collect::<String>();
    let starters: String = (0..order).rev().map(|i| format!(" G{i}")).collect();
    let mut rules = format!("S -> F0{starters}.\nG0 -> c.\nG1 x -> a x.\n");
    for level in 0..levels {
        rules += &format!("F{level} f{0} -> F{1} (F{1} f){0}.\n", args(order - 1), level + 1);
    }
    rules += &format!("F{levels} f{0} -> G{order} f{0}.\n", args(order - 1));
    for i in 2..=order {
        rules += &format!("G{i} f z{0} -> f (f z){0}.\n", args(i - 2));
    }
    problem(&rules, &format!("even a -> odd. odd a -> even. {parity} c -> ."))
}

#[test]
fn revisit_avoidance_reaches_beyond_order_one() {
    for (order, levels) in [(2, 8), (3, 5), (4, 1)] {
        for (parity, verdict) in [("even", Verdict::Holds), ("odd", Verdict::Violated)] {
            let report = traverse(&tower_of_order(order, levels, parity), without(0), 100_000_000);
            assert_eq!(report.verdict, verdict, "order {order}: {}", report.summary);
        }
        assert_eq!(
            traverse(&tower_of_order(order, levels, "even"), without(1), 5_000_000).reason,
            Some(Reason::Time)
        );
    }
}

/// Sharing the two visits to `k` blindly would send `Skip` where only `b` leads.
#[test]
fn visits_whose_arguments_differ_are_kept_apart() {
    let rules = "S -> F Use. F k -> a (k b c) (k Skip e). Use f x -> f x. Skip x -> x.";
    assert_eq!(
        traverse(&problem(rules, "q a -> q q. q b -> p. p c -> . q e -> ."), without(0), 10_000)
            .verdict,
        Verdict::Holds
    );
}

#[test]
fn a_question_that_is_older_than_its_leader_still_gives_the_real_path() {
    let rules = "S -> b (F G e).  G g h x -> g b (h x).
        F f x -> f (f (f (_fun y -> b))) b (f (_fun y -> y) stuck x).";
    let text = problem(rules, "q0 b -> q1.  q1 b -> q1.");
    let report = traverse(&text, Optimisations::default(), 1_000_000);
    assert!(report.summary.contains("After 6 nodes"), "{}", report.summary);
}

#[test]
fn an_automaton_that_chooses_is_sent_to_another_engine() {
    for text in [
        problem("S -> b S.", "q b -> q. q b -> p."),
        alternating("S -> b S.", r"q b -> (1,q) \/ (1,p)."),
    ] {
        let report = traverse(&text, without(0), 10_000);
        assert_eq!(
            (report.verdict, report.diagnostics[0].location.start.line),
            (Verdict::Error, 5)
        );
        assert!(report.diagnostics[0].hint.contains("`saturation`"));
    }
    assert_eq!(
        traverse(
            &alternating("S -> b S.", r"q b -> (1,q) /\ (1,p). p b -> true."),
            without(0),
            10_000
        )
        .verdict,
        Verdict::Holds
    );
}
