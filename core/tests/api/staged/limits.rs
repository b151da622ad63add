//! Endless, huge and deep staged programs end in an answer, on a stack no larger than a browser's.

use horseplay_core::Verdict;
use horseplay_core::views::{StagedRun, staged_derivation, staged_outline};

use super::{check, example, run, source};
use crate::{on_small_stack, within};

#[test]
fn runs_stop_at_their_budget() {
    for text in [
        "let rec main n = main n",
        "let main n = fix (fun f n -> %1 +% f n) (n + 1)",
        "let rec main n = if n = 0 then %1 else let c = main (n - 1) in c +% c",
        "let main n = .< let rec loop k = 1 + loop k in loop n >.",
    ] {
        assert!(on_small_stack(move || run(text, &["90"]).stopped), "{text}");
    }
}

#[test]
fn deep_code_is_made_printed_and_run() {
    let power = on_small_stack(|| run(&example("01"), &["50000", "1"]));
    assert_eq!(power.value.unwrap(), "1");
    let shared = on_small_stack(|| run(&example("12"), &["20000", "0", "0"]));
    assert_eq!(shared.value.unwrap(), "0");
}

#[test]
fn deep_texts_are_decided_or_refused() {
    let nested = |open: &str, core: &str, close: &str, depth: usize| {
        open.repeat(depth) + core + &close.repeat(depth)
    };
    for depth in [60, 95, 190, 100_000] {
        for text in [
            nested("fun% x -> ", "x", "", depth),
            nested("(%1 +% ", "%1", ")", depth),
            nested("!", "r", "", depth).replace('r', "(ref 1)"),
            nested("ref (", "%1", ")", depth),
            nested("let f c = ", "c +% c", " in f c", depth).replace("c +% c in f c", "c in f %1"),
            nested(".< .~(", "%1", ") >.", depth),
            format!(".< fun f -> f{} >.", " 1".repeat(depth)),
            format!("fun%{} -> %1", " _".repeat(depth)),
            format!("let f (x : {}) = x", nested("<", "int", ">", depth)),
            format!("let f : {} int = 1", "forall g. ".repeat(depth)),
            format!("let r = ref 0 in {}1", "r := ".repeat(depth)),
        ] {
            let report = on_small_stack(move || {
                run(&text, &[]);
                check(&text)
            });
            assert!(
                report.verdict != Verdict::Unknown
                    && (depth < 1000 || report.verdict == Verdict::Error),
                "{}",
                report.summary
            );
        }
    }
}

fn chain(lines: usize) -> String {
    let line =
        |i: usize| format!("let% x{i} = x{} +% x{} in let f{i} c = c *% x{i} in\n", i - 1, i / 2);
    format!("fun% x0 ->\n{}f{lines} x0", (1..=lines).map(line).collect::<String>())
}

#[test]
fn long_chains_do_not_count_as_nesting() {
    assert_eq!(on_small_stack(|| check(&chain(10_000)).verdict), Verdict::Holds);
}

#[test]
fn the_views_of_a_long_program_are_cut() {
    on_small_stack(|| {
        let (long, host) = (source(&chain(3_000)), &mut within(100_000_000));
        assert!(staged_outline(&long, 100, host).unwrap().hidden > 2_000);
        assert!(staged_derivation(&long, 0, 100, host).unwrap().derivation.judgements.len() <= 100);
        let moment = StagedRun::new(long, &[], 0, host).unwrap().at(4_000, 200);
        assert!(
            moment.is_cut
                && moment.expression.iter().any(|piece| piece.redex)
                && moment.expression.len() < 5_000
        );
    });
}
