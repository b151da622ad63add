//! On random programs, each verdict agrees with running them.

use horseplay_core::{Reason, Verdict, execute};

use super::random::definitions;
use super::{options, source, z3};
use crate::random::seeds;
use crate::within;

/// The inputs that matter lie far from 0 and from every literal, so the solver has to do the work.
fn program(definitions: &str, claim: &str) -> String {
    format!(
        "{definitions}let main n m = let a = n - 977 * 1013 and b = m + 1009 * 991 in
             if -2 <= a && a <= 2 && -2 <= b && b <= 2 then let v = value a b in assert ({claim})"
    )
}

/// What `value` gives on each of those inputs, under some choices.
fn values(definitions: &str) -> Vec<i64> {
    let text = source(&format!("{definitions}let main a b = value a b"));
    let runs = if definitions.contains("Random") { 24 } else { 1 };
    let value = |number: i64| {
        let arguments = [number % 5 - 2, number / 5 % 5 - 2].map(|argument| argument.to_string());
        let run = execute(&text, &arguments, number as u64, &mut within(1_000_000));
        run.value.expect(&run.summary).parse().unwrap()
    };
    (0..25 * runs).map(value).collect()
}

#[test]
fn a_bound_is_proved_only_if_no_run_breaks_it() {
    let (mut proved, mut refuted, mut unknown) = (0, 0, 0);
    for seed in seeds(16) {
        let definitions = definitions(seed);
        let (values, is_tight) = (values(&definitions), seed % 2 == 0);
        let (least, most) = (values.iter().min().unwrap(), values.iter().max().unwrap());
        let claim = [
            format!("({least}) <= v && v <= ({most})"),
            format!("({least}) < v"),
            format!("v <= ({most})"),
            format!("v < ({most})"),
        ];
        let text = program(&definitions, &claim[seed as usize % 4]);
        let report = horseplay_core::check(&source(&text), &options(), &mut z3(600));
        let context = format!("seed {seed}\n{text}\n{}", report.summary);
        match (report.verdict, report.reason) {
            (Verdict::Holds, _) if is_tight => proved += 1,
            // The runs above may have missed some choices.
            (Verdict::Violated, _) if !is_tight || text.contains("Random") => refuted += 1,
            (Verdict::Unknown, Some(Reason::Time | Reason::Incomplete)) => unknown += 1,
            _ => panic!("{context}"),
        }
    }
    let counts = format!("{proved} proved, {refuted} refuted, {unknown} unknown");
    println!("{counts}");
    assert!(proved > unknown / 2 && refuted > unknown / 2, "{counts}");
}
