//! The meaning of each form, by both engines.

use horseplay_core::{Engine, Explanation, Language, Options, Outcome, Reason, Source, Verdict};

use super::{check, check_source, example, source};
use crate::within;

#[track_caller]
fn both_say(verdict: Verdict, text: &str) {
    for engine in [Engine::Direct, Engine::Indirect] {
        let report = check_source(&source(text), engine, 100_000_000);
        assert_eq!((report.verdict, report.engine), (verdict, Some(engine)), "{}", report.summary);
        assert!(report.evidence.is_some());
    }
}

#[test]
fn example_1_is_unsafe_and_example_2_is_safe() {
    both_say(Verdict::Violated, &example("01-choose-each-time.bool"));
    both_say(Verdict::Holds, &example("02-choose-once.bool"));
    let Some(Explanation::Run { choices, location, .. }) =
        check(&example("01-choose-each-time.bool")).explanation
    else {
        panic!()
    };
    assert_eq!((choices, location.unwrap().start.line), (vec![0, 1], 12));
}

#[test]
fn evaluation_is_by_value_from_the_left_and_operators_are_strict() {
    both_say(Verdict::Violated, "(fun (x : Bool) -> true) fail(Bool)");
    both_say(Verdict::Holds, "(fun (x : Bool) -> fail(Bool)) omega(Bool)");
    both_say(Verdict::Holds, "(2 omega(Bool) fail(Bool))");
    both_say(Verdict::Violated, "(2 fail(Bool) omega(Bool))");
    both_say(Verdict::Holds, "omega(Bool -> Bool) fail(Bool)");
    both_say(Verdict::Violated, "false && fail(Bool)");
    both_say(Verdict::Holds, "if false then fail(Bool) else true");
    both_say(Verdict::Holds, "fun (x : []) -> fail([])");
    both_say(Verdict::Holds, "let x = true <> false in assume x && not x; fail([])");
    both_say(Verdict::Violated, "assume false <> false <> true || false && false; fail([])");
    both_say(Verdict::Violated, "(λ(x : bool). assume ¬x ∨ x ∧ x; Ω([]) ⊕ fail([])) true");
}

#[test]
fn definitions_are_mutually_recursive_and_variables_shadow_them() {
    let parity = "let even : Bool -> Bool = fun (b : Bool) -> b <> odd (not b);;
                  let odd : Bool -> Bool = fun (b : Bool) -> even (not b);;";
    both_say(Verdict::Holds, &format!("{parity} assume even false; fail([])"));
    both_say(Verdict::Violated, &format!("{parity} assume odd false; fail([])"));
    both_say(Verdict::Violated, &format!("{parity} let even = true in assume even; fail([])"));
}

#[test]
fn tuples_too_wide_for_one_word_and_tuples_of_functions() {
    let wide = |last: &str| format!("(40 {}{last})", "true ".repeat(39));
    let ask = |last: &str| format!("assume (2 () {}).(1/2).(39/40); fail([])", wide(last));
    both_say(Verdict::Holds, &ask("false"));
    both_say(Verdict::Violated, &ask("(false <> true)"));
    let pair = "let p = (2 (fun (x : Bool) -> x) (fun (x : Bool) -> not x)) in";
    both_say(Verdict::Holds, &format!("{pair} assume p.(0/2) (p.(1/2) true); fail([])"));
    both_say(Verdict::Violated, &format!("{pair} assume p.(1/2) (p.(1/2) true); fail([])"));
}

#[test]
fn a_failing_run_that_is_a_tower_long_is_no_verdict() {
    let twice = (0..6).map(|i| {
        format!("let t{i} : (Bool -> Bool) -> Bool -> Bool = fun (f : Bool -> Bool) -> t{0} (t{0} f);;\n", i + 1)
    });
    let text = twice.collect::<String>()
        + "let t6 : (Bool -> Bool) -> Bool -> Bool = fun (f : Bool -> Bool) (x : Bool) -> f (f x);;
           assume t0 (fun (x : Bool) -> not x) true; fail([])";
    let report = check(&text);
    assert_eq!(report.reason, Some(Reason::Incomplete), "{}", report.summary);
    both_say(Verdict::Holds, &text.replace("true; fail", "false; fail"));
}

#[test]
fn options_that_do_not_fit_the_language_are_errors() {
    let report = check_source(&source("true"), Engine::Traversal, 1000);
    assert!(report.verdict == Verdict::Error && report.summary.contains("`direct`"));
    let scheme = crate::problem("S -> c.", "q c -> .");
    assert_eq!(crate::check_with(&scheme, Engine::Direct, 1000).verdict, Verdict::Error);
    let mut options = Options::default();
    options.candidates = Some("int".to_owned());
    let report = horseplay_core::check(&source("true"), &options, &mut within(1000));
    assert_eq!(report.verdict, Verdict::Error);
}

#[test]
fn the_content_tells_a_boolean_program_from_a_generator() {
    let language = |text: &str| Source::new(text).language();
    assert_eq!(language("assume true <> false; fail([])"), Language::Boolean);
    assert_eq!(language("(* a *) let x : Bool = true in x"), Language::Boolean);
    assert_eq!(language("(* x : Bool = *) let main b = List.hd [Bool b]"), Language::Generator);
}

#[test]
fn a_run_gives_a_value_or_fails_or_is_blocked() {
    let run =
        |text: &str, seed| horseplay_core::execute(&source(text), &[], seed, &mut within(99_999));
    assert_eq!(run("(2 (not true) ())", 0).value.unwrap(), "⟨false, ⟨⟩⟩");
    assert_eq!(run("assume false; true", 0).outcome, Outcome::Blocked);
    assert_eq!(run("let f : [] -> [] = fun (x : []) -> f x;; f ()", 0).outcome, Outcome::Stopped);
    for seed in 0..8 {
        let execution = run("true <> fail(Bool)", seed);
        assert_eq!(execution.outcome == Outcome::Failed, execution.choices == [1]);
    }
}

#[test]
fn names_may_go_beyond_ascii() {
    both_say(
        Verdict::Violated,
        "(λ(inné : bool). (λ(é₁ : bool). assume ¬é₁∧inné; fail([])) false) true",
    );
}
