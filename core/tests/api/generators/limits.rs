//! Endless, huge and deep generators end in an answer, on a stack no larger than a browser's.

use horseplay_core::Verdict;

use super::{check, run};
use crate::on_small_stack;

fn outcome(text: String) -> (Verdict, String) {
    on_small_stack(move || {
        run(&text, &[]);
        let report = check(&text);
        (report.verdict, report.summary)
    })
}

#[test]
fn runs_stop_at_their_budget() {
    for text in [
        "let rec main n = main n",
        "let rec main n = Plus (main n, Int 1)",
        "let rec main n = if n = 0 then Int 1 else let c = main (n - 1) in Plus (c, c)",
        "let rec grow l = grow (0 :: l) let main n = grow [n]",
        "let rec grow f = grow (fun x -> f (f x)) let main n = grow succ",
    ] {
        assert!(on_small_stack(move || run(text, &["90"]).stopped), "{text}");
    }
}

#[test]
fn deep_code_is_made_typed_and_printed() {
    let text = "let rec main n = if n = 0 then Int 1 else Plus (Int 1, main (n - 1))";
    let summary = on_small_stack(|| run(text, &["50000"]).summary);
    assert!(summary.contains("`int`"), "{summary}");
}

#[test]
fn deep_texts_are_decided_or_refused() {
    for depth in [40, 90, 190, 100_000] {
        for (open, close) in [
            ("(", ")"),
            ("Plus (Int 1, ", ")"),
            ("let x = 1 in ", ""),
            ("(); ", ""),
            ("if * then Int 0 else ", ""),
            ("(fun c -> c) (", ")"),
            (".< 1 + .~(", ") >."),
            ("List.hd [", "]"),
        ] {
            let (verdict, summary) =
                outcome(format!("{}Int 1{}", open.repeat(depth), close.repeat(depth)));
            let is_refused = depth > 40 && verdict == Verdict::Error && summary.contains("deep");
            assert!(verdict == Verdict::Holds || is_refused, "{depth} {open}: {summary}");
        }
    }
}

#[test]
fn long_texts_are_decided_or_refused() {
    let definitions: String = (0..3000).map(|i| format!("let f{} c = f{i} c\n", i + 1)).collect();
    for text in [
        format!("Int (1{})", " + 1".repeat(100_000)),
        format!("Int (List.length [1{}])", "; 1".repeat(100_000)),
        format!("let f0 c = c\n{definitions};; f3000 (Int 1)"),
        format!(
            "let d x = (x, x) let e x = d (d (d (d x))) let f x = e (e (e (e x))) ;; {}; Int 1",
            "f (f (f 1))"
        ),
    ] {
        let (verdict, summary) = outcome(text);
        let is_refused = ["deep", "large"].iter().any(|word| summary.contains(word));
        assert!(
            verdict == Verdict::Holds || (verdict == Verdict::Error && is_refused),
            "{summary}"
        );
    }
}
