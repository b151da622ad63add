//! What is proved, what is refuted, and what is only suspected.

use horseplay_core::{Property, Verdict};

use super::{check, check_for, example, explained, source};

#[track_caller]
fn all(verdict: Verdict, texts: &[&str]) {
    for text in texts {
        let report = check(text);
        assert_eq!(report.verdict, verdict, "{text}\n{}", report.summary);
    }
}

#[test]
fn sound_generators_are_proved() {
    all(Verdict::Holds, &[
        "let id x = x let main () = let x = id (gensym ()) in Abs (x, id (fun c -> c) x)",
        "let main (a, b) = let (x, y) = (gensym (), gensym ()) in Abs (x, Abs (y, if a && not b then x else y))",
        "let rec even n x = if n = 0 then x else odd (n - 1) x and odd n x = even n (Plus (x, x))
         let main n = .< fun x -> .~(even n .< x >.) >.",
        "let main cs = .< fun x -> .~(List.fold_right (fun c rest -> .< .~(Float c) + x * .~rest >.) cs .< 0.0 >.) >.",
        "let main n = .< let rec f k = if k <= 0 then .~(Int n) else f (k - 1) in f 3 >.",
        "let main b = let one = if b then Int 1 else Float 1.0 in Plus (one, one)",
        "let main b c = if b = c then (if b then (if c then Int 1 else gensym ()) else Int 2) else Int 3",
        "let main n = ⟨λx. x * ~(if * then ⟨x⟩ else ⟨2⟩)⟩",
        "let rec main n = main n",
        "S = gensym F. F x = Abs x (L x). L x = Times x (L x).",
    ]);
}

#[test]
fn real_faults_are_violations() {
    all(
        Verdict::Violated,
        &[
            "gensym ()",
            "Abs (Int 1, Int 2)",
            "let x = gensym () in App (Abs (x, x), x)",
            "let x = gensym () in Abs (x, App (x, x))",
            "let main n = if n = 4711 then gensym () else Int n",
            "let main b c = Plus ((if b then Int 1 else Float 1.0), (if c then Int 1 else Float 1.0))",
            "let main l = List.fold_left (fun c _ -> Cons (Car c, c)) (Int 1) l",
            "Plus (Bool true, Bool false)",
            "let main b = if (b, 1) < (true, 0) then gensym () else Int 1",
            "let main l = match l with true :: false :: _ -> gensym () | _ -> Int 1",
            "S = Twice (gensym Id). Id x = x. Twice y = Abs y y.",
            "if Random.bool () then Int 1 else Car (Int 1)",
            "S = gensym F. F x = Abs x x. F x = x.",
            "constructor Zero : int constructor Both : (int & float) -> bool ;; Both Zero",
        ],
    );
}

#[test]
fn faults_that_no_run_shows_are_only_suspected() {
    for text in [
        "let main n = if n = n then Int 1 else gensym ()",
        "let main n = Plus ((if n > 0 then Int 1 else Float 1.0), (if n > 0 then Int 1 else Float 1.0))",
    ] {
        let report = check(text);
        assert_eq!(report.verdict, Verdict::Unknown, "{text}");
        let code = explained(&report).1.unwrap();
        assert!(!code.is_real && code.fault.is_some());
    }
}

#[test]
fn the_free_symbol_is_marked_and_linked_to_its_gensym() {
    let text = example("02-genpower-fake.gen");
    let report = check(&text);
    let code = explained(&report).1.unwrap();
    assert_eq!((&code.text[..], &code.arguments[..]), ("fun y -> x * 1", &["1".to_owned()][..]));
    let marked: Vec<_> =
        code.pieces.iter().filter(|piece| piece.marked).map(|piece| &piece.text).collect();
    assert_eq!(marked, ["x"]);
    let origin = source(&text).byte_range(code.origin.unwrap());
    assert!(text[..origin.end].ends_with("let x = gensym ()"));
}

#[test]
fn one_property_can_be_asked_alone() {
    let verdict = |text, property| check_for(text, Some(property), None).verdict;
    assert_eq!(verdict("Plus (gensym (), Int 1)", Property::Typed), Verdict::Holds);
    assert_eq!(verdict("Car (Int 1)", Property::Closed), Verdict::Holds);
    assert_eq!(verdict("Int 1", Property::Automaton), Verdict::Error);
}

#[test]
fn the_users_automaton_reads_the_code() {
    let swapped = example("14-own-automaton.gen")
        .replace(".~factor * .~(product (n - 1) factor)", ".~(product (n - 1) factor) * .~factor");
    let report = check(&swapped);
    assert_eq!(report.verdict, Verdict::Violated);
    assert_eq!(explained(&report).0.last().unwrap().property, Property::Automaton);
}

#[test]
fn a_scheme_after_the_automaton_is_refused() {
    let report = check("let main n = .< 1 >.\n%BEGINA q int -> . %ENDA\n%BEGING S -> int. %ENDG");
    let [error] = &report.diagnostics[..] else { panic!("{:?}", report.diagnostics) };
    assert!(error.location.start.line == 3 && error.message.contains("no use for a scheme"));
}

#[test]
fn an_unfinished_automaton_is_told_so_within_its_own_text() {
    for ending in ["q int -> .\n", "q int -> ", "q int", "", "q int -> . /* open"] {
        let report = check(&format!("let main n = .< 1 >.\n%BEGINA\n{ending}"));
        assert_eq!(report.verdict, Verdict::Error);
        for diagnostic in &report.diagnostics {
            assert!(diagnostic.location.end.line <= 3, "{diagnostic:?}");
            assert!(!diagnostic.message.contains("%BEGING"), "{diagnostic:?}");
        }
    }
}

#[test]
fn faulty_candidates_are_placed_in_the_text_without_its_marks() {
    for candidates in ["int, ?", "\u{FEFF}int, ?", "int,\r\n\r\n     ?"] {
        let report = check_for("let main n = .< 1 >.", None, Some(candidates));
        assert!(report.summary.contains("at column 6:"), "{}", report.summary);
    }
}
