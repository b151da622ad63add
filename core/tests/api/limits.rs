//! Huge and deep inputs are decided or clearly refused, on a stack smaller than a browser's.

use horseplay_core::{Engine, Options, Progress, Reason, Source, Stop, Verdict};

use crate::{alternating, certify, check, problem, tower};

const MILLION: usize = 1_000_000;
const AUTOMATON: &str = "q b -> q. q c -> .";

fn outcome(text: String) -> (Verdict, String) {
    let run = move || {
        let report = check(&text);
        (report.verdict, report.summary)
    };
    std::thread::Builder::new().stack_size(400 << 10).spawn(run).unwrap().join().unwrap()
}

fn nest(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

#[track_caller]
fn decided(verdict: Verdict, rules: String) {
    let (found, summary) = outcome(problem(&rules, AUTOMATON));
    assert_eq!(found, verdict, "{summary}");
}

#[track_caller]
fn refused(cause: &str, text: String) {
    let (verdict, summary) = outcome(text);
    assert!(verdict == Verdict::Error && summary.contains(cause), "{summary}");
}

#[test]
fn a_million_brackets_and_comments() {
    decided(Verdict::Holds, format!("S -> {}.", nest("(", "c", ")", MILLION)));
    decided(Verdict::Holds, format!("S -> c. {}", nest("/*", "", "*/", MILLION)));
    refused("never closed", problem(&format!("S -> {}.", nest("(", "c", "", MILLION)), AUTOMATON));
}

#[test]
fn a_million_terminals() {
    decided(Verdict::Holds, format!("S -> {}.", nest("b (", "c", ")", MILLION)));
    decided(Verdict::Violated, format!("S -> {}.", nest("b (", "bad", ")", MILLION)));
}

#[test]
fn deep_closures_and_cases() {
    let depth = MILLION / 10;
    decided(Verdict::Holds, format!("S -> {} c. T f x -> f (f x).", nest("T (", "b", ")", depth)));
    decided(
        Verdict::Violated,
        format!("S -> {} bad. T f x -> f (f x).", nest("T (", "b", ")", depth)),
    );
    decided(Verdict::Violated, format!("S -> {}.", nest("case(0, ", "bad", ", c)", depth)));
    decided(
        Verdict::Holds,
        format!("S -> case({}, c, bad). Z -> 0.", nest("case(", "Z", ", 0, 1)", depth)),
    );
}

#[test]
fn a_long_chain_of_rules() {
    assert_eq!(
        outcome(problem(&tower(20_000, "b"), "q b -> p. p b -> q. q end -> .")).0,
        Verdict::Holds
    );
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let rule = |body: String| problem(&format!("S -> c. F -> {body}. G k -> k c."), AUTOMATON);
    refused("takes 1000000 arguments", rule(nest("_fun x -> ", "c", "", MILLION)));
    refused("takes 1000000 arguments", rule(nest("(", "f", " c)", MILLION)));
    refused("grows past", rule(nest("G (_fun x -> ", "x", ")", MILLION / 10)));
    refused("has order", rule(nest("_fun k -> k (", "c", ")", 1000)));
    refused(
        "nests more than 200",
        alternating("S -> c.", &format!("q c -> {}.", nest("(", "true", ")", MILLION))),
    );
    let lists = |rules: String| {
        format!(
            "%BEGIND B = O | I. L = N | C B L. %ENDD {}",
            problem(&format!("S -> c. {rules}"), AUTOMATON)
        )
    };
    refused("nests more than 32", lists(format!("F {} -> c.", nest("(C O ", "N", ")", MILLION))));
    refused(
        "match on too much",
        lists(
            (0..30)
                .map(|i| format!("F{} O{} -> c.", " _".repeat(i), " _".repeat(29 - i)))
                .collect(),
        ),
    );
    refused("larger than 64 MB", " ".repeat(horseplay_core::MAX_SOURCE_BYTES + 1));
}

#[test]
fn the_greatest_order_and_the_deepest_formula_are_decided() {
    let chain: String = (2..=200).map(|i| format!("F{i} k -> k F{}.\n", i - 2)).collect();
    for (leaf, verdict) in [("c", Verdict::Holds), ("bad", Verdict::Violated)] {
        let text =
            problem(&format!("S -> F200 F199. F0 -> {leaf}. F1 x -> b x.\n{chain}"), AUTOMATON);
        assert_eq!(check(&text).size.unwrap().order, 200);
        assert_eq!(outcome(text.clone()).0, verdict);
        assert_eq!(certify(&text, &check(&text).certificate.unwrap()).verdict, verdict);
    }
    let formula = nest(r"((1,n) \/ (1,q) /\ ", "(1,q)", ")", 200);
    assert_eq!(outcome(alternating("S -> b S.", &format!("q b -> {formula}."))).0, Verdict::Holds);
}

#[test]
fn the_host_hears_of_progress_and_can_stop_a_run() {
    let source = Source::new(&problem(&tower(40, "b"), "q b -> q. q end -> ."));
    let mut options = Options::default();
    options.engine = Engine::Evaluation;
    for (stop, reason) in [
        (Stop::Time, Reason::Time),
        (Stop::Memory, Reason::Memory),
        (Stop::Cancelled, Reason::Cancelled),
    ] {
        let mut heard = Vec::new();
        let report = horseplay_core::check(&source, &options, &mut |progress: Progress| {
            heard.push(progress.steps);
            if heard.len() == 3 { Err(stop) } else { Ok(()) }
        });
        assert_eq!((report.verdict, report.reason), (Verdict::Unknown, Some(reason)));
        assert!(heard.len() == 3 && heard.is_sorted_by(|a, b| a < b));
    }
}

#[test]
fn a_token_of_any_length_is_read_without_recursion() {
    for piece in ["é", "𝒙a", "λ'", "7", "\u{a0} ", "_"] {
        let long = piece.repeat(MILLION / 10);
        let texts = [
            problem(&format!("S -> c{long}."), AUTOMATON),
            format!("let main x{long} = assert true"),
            format!("let x{long} : Bool = true in fail([]);;"),
        ];
        for text in texts {
            assert_ne!(outcome(text).0, Verdict::Unknown);
        }
    }
}
