//! Deep and long programs end in an answer, on a stack no larger than a browser's.

use horseplay_core::{Reason, Verdict};

use super::{options, source, z3};
use crate::on_small_stack;

#[test]
fn deep_and_long_programs_are_decided_or_declined() {
    let nested = |open: &str, core: &str, close: &str, depth: usize| {
        open.repeat(depth) + core + &close.repeat(depth)
    };
    let chain = |line: &str, count: usize| {
        (0..count)
            .map(|i| line.replace("NEXT", &(i + 1).to_string()).replace("THIS", &i.to_string()))
            .collect::<String>()
    };
    for (text, must_hold) in [
        (format!("let main n = assert ({} > n)", nested("(1 + ", "n", ")", 90)), true),
        (
            format!(
                "let main n = assert (({}) >= 0)",
                nested("if n > 0 then 1 else ", "0", "", 180)
            ),
            true,
        ),
        (format!("let main (n : int) = ignore ({})", nested("n :: ", "[]", "", 190)), true),
        (
            format!("let main x0 = {} assert (x500 > x0)", chain("let xNEXT = xTHIS + 1 in ", 500)),
            true,
        ),
        (
            format!(
                "let main n = let f = {} in ignore f; assert (n <= n)",
                nested("fun x -> ", "n + 1", "", 150)
            ),
            false,
        ),
        (
            format!(
                "let f0 g x = g (x + 0) {} let main n = f10 ignore n",
                chain("let fNEXT g x = if x > x then fTHIS g x else fTHIS g 0 ", 10)
            ),
            true,
        ),
        (
            format!(
                "let f x = x + 1 let main x0 = {} assert (x3000 > x0)",
                chain("let xNEXT = f xTHIS in ", 3000)
            ),
            false,
        ),
    ] {
        let report = on_small_stack(move || {
            horseplay_core::check(&source(&text), &options(), &mut z3(5_000))
        });
        let is_declined = !must_hold && report.reason == Some(Reason::Incomplete);
        assert!(report.verdict == Verdict::Holds || is_declined, "{}", report.summary);
    }
}
