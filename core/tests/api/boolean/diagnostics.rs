//! Each bad program beside what is said of it.

use horseplay_core::Verdict;

use super::{check, source};
use crate::diagnostics::described;

fn errors(inputs: &[&str]) -> String {
    let describe = |text: &&str| {
        let report = check(text);
        assert_eq!(report.verdict, Verdict::Error, "{text}");
        described(&source(text), &report)
    };
    inputs.iter().map(describe).collect()
}

#[test]
fn syntax() {
    insta::assert_snapshot!(errors(&[
        "",
        "let f : Bool -> Bool = fun (x : Bool) -> x;;",
        "let f = fun (x : Bool) -> x;; f true",
        "let f : Bool -> Bool = fun x -> x;; f true",
        "let x : Bool = true",
        "true;; false",
        "(true",
        "(true, false)",
        "assume true fail([])",
        "fail",
        "fail(Int)",
        "true (* never closed",
        "true & false",
        "(99999999999999999999999 true)",
    ]));
}

#[test]
fn names_and_sorts() {
    insta::assert_snapshot!(errors(&[
        "let held = true in hled",
        "let f : Bool = true;; f",
        "let f : Bool -> [] = fun (x : Bool) -> x;; f true",
        "let f : [] -> [] = fun (x : []) -> x;; let f : [] -> [] = fun (x : []) -> x;; f ()",
        "let x : [Bool] = true in x",
        "(fun (x : Bool) -> x) ()",
        "(3 true false)",
        "(2 true false).(2/2)",
        "(2 true false).(0/3)",
        "true <> fail([])",
        "if () then true else false",
        "not (1 true)",
    ]));
}
