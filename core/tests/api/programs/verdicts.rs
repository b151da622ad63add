//! The meaning of each form, by both engines and by the interpreter.

use horseplay_core::{Engine, Explanation, Language, Outcome, Source, Verdict};

use super::{certify, check, check_source, run, source};
use crate::diagnostics::described;

#[track_caller]
fn both_say(verdict: Verdict, text: &str) -> String {
    let [summary, _] = [Engine::Direct, Engine::Indirect].map(|engine| {
        let report = check_source(&source(text), engine, 100_000_000);
        assert_eq!((report.verdict, report.engine), (verdict, Some(engine)), "{}", report.summary);
        assert_eq!(certify(text, &report.certificate.unwrap()).verdict, verdict);
        report.summary
    });
    summary
}

#[track_caller]
fn holds(text: &str) {
    both_say(Verdict::Holds, text);
}

#[track_caller]
fn fails(cause: &str, text: &str) {
    let summary = both_say(Verdict::Violated, text);
    assert!(summary.contains(cause), "{summary}");
}

#[test]
fn each_kind_of_violation() {
    fails("the assertion fails on line 2", "let main a b =\n assert (a || b)");
    fails("no pattern matches", "let main b = match (b, ()) with (true, ()) -> ()");
    fails("no pattern matches", "let f true x = x let main b = let g = f b in ()");
    fails("no pattern matches", "let main () = let (true, unused) = (false, fun x -> x) in ()");
    fails("exception `E true`", "exception E of bool let main b = if b then raise (E b)");
    fails("exception `Failure`", "let main b = if b then failwith \"no\"");
    holds("let main a = assume a; assert a");
    holds("let rec forever () = forever () let main () = forever (); assert false");
}

#[test]
fn the_arguments_and_choices_are_reported() {
    let text = "let main (a, ()) b = let n = Random.int 3 in assert (a || not b || n <> 2)";
    let Some(Explanation::Run { arguments, choices, first_choices, .. }) = check(text).explanation
    else {
        panic!()
    };
    assert_eq!((arguments, choices), (vec!["(false, ())".to_owned(), "true".to_owned()], vec![2]));
    assert_eq!(first_choices[0].location.unwrap().start.column, 30);
}

#[test]
fn evaluation_goes_from_the_left_and_calls_as_soon_as_it_can() {
    let stop = "let stop () = assume false; true ";
    holds(&format!("{stop} let main () = (stop (), assert false)"));
    holds(&format!("{stop} let f x = stop (); fun y -> y let main () = f 1 (assert false); ()"));
    fails("assertion", &format!("{stop} let f x y = stop () let main () = f 1 (assert false)"));
    holds("let main b = assert (b || not b || assert false)");
}

#[test]
fn polymorphic_and_local_recursive_definitions() {
    holds(
        "let twice f x = f (f x) let main b = assert (twice twice not b = fst (twice (fun p -> p) (b, ())))",
    );
    holds(
        "let (f, g) = ((fun x -> x), fun y -> (y, y)) let main (b : bool) = assert (g (f b) = f (b, b))",
    );
    let parity = "let main start = let rec even b = if * then b = start else odd (not b) and odd b = even (not b) in";
    holds(&format!("{parity} assert (even start)"));
    fails("assertion", &format!("{parity} let later = odd in assert (later start)"));
    holds("let unused n = n + List.length [n] let main n = ignore n");
}

#[test]
fn handlers_catch_exceptions_and_no_other_violation() {
    let two = "exception A exception B of bool ";
    holds(&format!(
        "{two} let main b = assert (try (try raise (B b) with A -> false) with B c -> c = b)"
    ));
    fails("`B false`", &format!("{two} let main b = try raise (B b) with B true -> () | A -> ()"));
    holds(&format!(
        "{two} let main () = try raise A; assert false with e -> (try raise e with A -> ())"
    ));
    holds(&format!(
        "{two} let f x = if x then raise A else fun y -> y let main x = try assert (f x (not x)) with A -> assert x"
    ));
    fails("`A`", &format!("{two} let main () = (try fun () -> raise A with A -> ignore) ()"));
    fails("assertion", "let main () = try assert false with _ -> ()");
}

#[test]
fn few_integers_are_finite_data() {
    holds("let main () = let n = Random.int 5 in assert (n >= 0 && n < 5 && (n > -7) = (3 <= 3))");
    fails("assertion", "let main () = assert (max (Random.int 5) 2 <> 4)");
    holds("let main a b = assert (((a, 1) < (b, 1)) = (not a && b) && (a, 1) <> (a, 2))");
    fails("`0`", "let main n = ignore (read_int ()); ignore n; assert (Random.bool ())");
}

#[test]
fn types_show_integers_and_exceptions_as_the_program_has_them() {
    let Some(Explanation::Types { typings, .. }) =
        check(include_str!("stored/v1-safe.ml")).explanation
    else {
        panic!()
    };
    let arrows = typings.iter().filter(|it| it.subject == "check").map(|it| it.r#type.as_str());
    assert!(arrows.eq(["-1 → raise (Negative -1)", "0 → 0", "1 → 1", "2 → 2"]), "{typings:?}");
}

#[test]
fn runs_end_in_a_value_a_violation_or_neither() {
    let text = "let main xs n = assume (n <> 1); (List.map (fun x -> x * x / n) xs, fun x -> x)";
    assert_eq!(run(text, &["[3; -4]", "-2"], 0).value.unwrap(), "([-4; -8], <fun>)");
    let outcome = |arguments: &[&str]| run(text, arguments, 0).outcome;
    assert_eq!(outcome(&["[3]", "0"]), Outcome::Failed);
    assert_eq!(outcome(&["[3]", "1"]), Outcome::Blocked);
    assert_eq!(outcome(&["[9999999999]", "2"]), Outcome::Stopped);
    assert_eq!(outcome(&["3", "2"]), Outcome::Error);
    assert_eq!(run("try List.hd [] with Failure _ -> 7", &[], 0).value.unwrap(), "7");
    assert_eq!(run("\n List.nth [1] 3", &[], 0).location.unwrap().start.line, 2);
}

#[test]
fn the_content_tells_a_program_from_a_generator() {
    assert_eq!(Source::new("let main b = assert (Random.bool ())").language(), Language::Program);
    assert_eq!(Source::new("let main n = assert (n > 0); Int n").language(), Language::Generator);
}

#[test]
fn what_is_not_handled_is_named() {
    let describe = |text: &str| {
        let report = check(text);
        assert_eq!(report.verdict, Verdict::Error, "{text}");
        described(&source(text), &report)
    };
    let errors = [
        "let main f = assert (f true)",
        "let main () = assert (not = not)",
        "let main () = assert (1.5 > 1.0)",
        "exception E of exn let main () = try () with E _ -> ()",
        "exception E of (unit -> unit) let f () = raise Exit let main () = try f () with E g -> g ()",
    ];
    insta::assert_snapshot!(errors.map(describe).concat());
}

#[test]
fn version_1_certificates_are_read() {
    let (safe, failing) = (include_str!("stored/v1-safe.ml"), include_str!("stored/v1-unsafe.ml"));
    let (proof, run) = (include_str!("stored/v1-proof.json"), include_str!("stored/v1-run.json"));
    assert_eq!(certify(safe, proof).verdict, Verdict::Holds);
    assert_eq!(certify(failing, run).verdict, Verdict::Violated);
    assert_eq!(
        (certify(safe, run).valid, certify(failing, proof).valid),
        (Some(false), Some(false))
    );
}

#[test]
fn names_may_go_beyond_ascii_but_not_take_in_a_lambda() {
    holds("let inné x₁ = x₁ let 雪 f = f true let main b = assert (inné (雪 (λy. y)))");
    holds("exception Échec let main b = try raise Échec with Échec -> ()");
    assert_eq!(check("let fλ = true let main b = assert fλ").verdict, Verdict::Error);
}
