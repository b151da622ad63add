//! Each bad generator beside what is said of it.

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
        "let main n = (Int 1",
        "let main n = if n then",
        "let main n = Int 1 (* never closed",
        "let main n = let x = 1",
        "let main n = Int 99999999999999999999",
        "let main n = ref (Int 1)",
        "let main n = try Int 1 with _ -> Int 2",
        "let main n = \"text\"",
        "let main n = { a = 1 }",
        "constructor C : foo -> int ;; Int 1",
        "S = F. F = Int 1",
    ]));
}

#[test]
fn stages() {
    insta::assert_snapshot!(errors(&[
        "let main n = .~n",
        "let main n = .< .< 1 >. >.",
        "let main n = .< fun x -> .~x >.",
        "let main n = let f x = x in .< f 1 >.",
        "let main n = .< 1 ",
        "let main n = .< 1 +. 2 >.",
    ]));
}

#[test]
fn names_and_types() {
    insta::assert_snapshot!(errors(&[
        "let power n = Int n let main n = powr n",
        "let main n = Tims (Int 1, Int 2)",
        "let main n = Times (Int 1)",
        "let main n = Times (1, Int 2)",
        "let main n = if n = 0 then Int 1 else 2",
        "let main f = f f",
        "let main n = n + 1",
        "let main c = Plus (c, c)",
        "let main n = main n",
        "Int 1\n%BEGINA q int -> q. %ENDA",
    ]));
}
