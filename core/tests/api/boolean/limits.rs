//! Long, deep and wide programs, on a stack smaller than a browser's.

use horseplay_core::{Engine, Reason, Report, Verdict};

use super::{check_source, source};

fn outcome(text: String, engine: Engine, steps: u64) -> Report {
    let run = move || check_source(&source(&text), engine, steps);
    std::thread::Builder::new().stack_size(400 << 10).spawn(run).unwrap().join().unwrap()
}

#[track_caller]
fn decided(verdict: Verdict, text: String) {
    let report = outcome(text, Engine::Direct, 100_000_000);
    assert_eq!(report.verdict, verdict, "{}", report.summary);
}

#[test]
fn long_chains_are_flat_and_their_choices_do_not_multiply() {
    let lets = "let x = (not x <> x) in assume x || not x;\n".repeat(10_000);
    decided(Verdict::Holds, format!("let x = true in {lets} assume x && not x; fail([])"));
    decided(Verdict::Violated, format!("let x = true in {lets} assume not x; fail([])"));
    decided(
        Verdict::Holds,
        format!("assume false{}; fail([])", " && (true <> false)".repeat(10_000)),
    );
    decided(Verdict::Violated, format!("{}fail(Bool)", "true <> ".repeat(10_000)));
    let nested = "let x = true <> false in assume x || not x; let y = ".repeat(60);
    decided(Verdict::Holds, format!("{nested}true{}", " in y".repeat(60)));
}

#[test]
fn nesting_is_decided_up_to_its_limit_and_refused_beyond() {
    let forms =
        [("(", ")"), ("not ", ""), ("(1 ", ")"), ("fun (x : Bool) -> ", ""), ("let x = ", " in x")];
    for (open, close) in forms {
        let nest = |depth: usize| format!("{}true{}", open.repeat(depth), close.repeat(depth));
        // Passing continuations doubles the order, and a scheme's has a limit too.
        for (engine, depth) in [(Engine::Direct, 195), (Engine::Indirect, 95)] {
            let report = outcome(nest(depth), engine, 100_000_000);
            assert_eq!(report.verdict, Verdict::Holds, "{open}: {}", report.summary);
        }
        assert!(outcome(nest(50_000), Engine::Direct, 1000).summary.contains("200 levels"));
    }
    let calls = format!("{}x{}", "(fun (x : Bool) -> ".repeat(95), ") x".repeat(95));
    decided(Verdict::Violated, format!("let x = true in assume {calls}; fail([])"));
}

#[test]
fn wide_tuples_end_at_the_budget() {
    let choices = format!("(64{})", " (true <> false)".repeat(64));
    let doubled = format!("let x = true in {} x <> x", "let x = (2 x x) in ".repeat(150));
    for (text, engine) in [(&choices, Engine::Direct), (&doubled, Engine::Indirect)] {
        let report = outcome(text.clone(), engine, 3_000_000);
        assert_eq!(report.reason, Some(Reason::Time), "{}", report.summary);
    }
    decided(Verdict::Holds, doubled);
}
