//! Each bad staged program beside what is said of it.

use horseplay_core::Verdict;

use super::{check, source};
use crate::diagnostics::described;

fn reports(verdict: Verdict, inputs: &[&str]) -> String {
    let describe = |text: &&str| {
        let report = check(text);
        assert_eq!(report.verdict, verdict, "{text}");
        described(&source(text), &report)
    };
    inputs.iter().map(describe).collect()
}

#[test]
fn leaks() {
    insta::assert_snapshot!(reports(
        Verdict::Violated,
        &[
            "let r = ref %0 in (fun% x -> r := x); !r",
            "let r = ref %0 in fun% x -> r := %1; r := x +% %1; r := %2",
            "let r = ref %0 in fun% x -> let s = ref %0 in s := x; r := !s",
            "let r = ref %0 in .< let y = 1 in .~(r := .< y >.) >.",
            "let r = ref %0 let set c = r := c let other c = r := c ;; fun% x -> other %1; set x",
            "let put cell c = cell := c let r = ref %0 ;; fun% x -> put r x",
            "let f cell = fun% x -> cell := x",
            "let r = ref %0 in fun% x -> let unused () = r := x in x",
            "let r = ref (fun c -> c +% %1) in fun% x -> !r x",
            "let eta f = fun% x -> f x",
            "let rec f c = let% y = c in f y",
            "let r = ref %0 let f : forall g. <int>^g -> <int>^g = fun c -> r := c",
            "let f : forall g h. <int>^g -> <int>^h = fun c -> c",
        ]
    ));
}

#[test]
fn types() {
    insta::assert_snapshot!(reports(
        Verdict::Violated,
        &[
            "fun% x -> x + 1",
            "fun% x -> x +% 1",
            "fun% f -> f %1",
            "let r = ref 1 in r + 1",
            "fun b -> b = 1 && b",
            "%(fun x -> x)",
            "fun% x -> if x = x then x else x",
            "let f : forall 'a. 'a -> 'a = fun x -> x + 1",
            "let f (x : <<int>>) = x",
        ]
    ));
}

#[test]
fn syntax() {
    insta::assert_snapshot!(reports(
        Verdict::Error,
        &[
            "let% x = %1",
            "if% %true then %1",
            "%1.5",
            "assertPos",
            "fun% (a, b) -> a",
            ".< .< 1 >. >.",
            ".< fun x -> .~x >.",
            ".~(%1)",
            ".< match 1 with _ -> 2 >.",
            "let x = gensym () in Abs (x, x)",
            "try %1 with _ -> %2",
            "let f (x : (forall g. <int>^g) ref) = x",
            "let f (id : forall 'a. 'a -> 'a) = id",
            "let f : forall . int = 1",
        ]
    ));
}
