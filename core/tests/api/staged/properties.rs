//! Soundness (Theorems 1 and 2, Corollary 1) and the generality of inference, on random programs.

use horseplay_core::{Source, Verdict, generate};

use super::random::{Style, program};
use super::{check, source};
use crate::random::seeds;
use crate::within;

#[test]
fn well_typed_programs_make_closed_code_of_the_promised_type() {
    let (mut well_typed, mut with_open_code, mut refused, mut leaking) = (0, 0, 0, 0);
    for seed in seeds(1000) {
        let (text, promised) = program(seed, Style::Plain);
        // A cell that holds a function can make a loop.
        let (report, run) = (check(&text), generate(&source(&text), &[], 0, &mut within(300_000)));
        let context = format!("seed {seed}\n{text}\n{}\n{}", report.summary, run.summary);
        if report.verdict == Verdict::Violated {
            assert!(
                report.summary.contains("binder") || report.summary.contains("classifier"),
                "{context}"
            );
            refused += 1;
            leaking += usize::from(run.code.is_some_and(|code| code.fault.is_some()));
            continue;
        }
        assert_eq!(report.verdict, Verdict::Holds, "{context}");
        assert!(report.summary.contains("⟩^γ0`"), "{context}");
        let Some(code) = run.code.as_ref() else {
            assert!(run.stopped, "{context}");
            continue;
        };
        // Read as a program of its own, the code has every variable bound, and has the type.
        let again = check(&format!("(({}) : {})", code.text, promised.written()));
        assert!(
            again.verdict == Verdict::Holds || again.summary.contains("nests"),
            "{context}\n{}",
            again.summary
        );
        assert!(
            code.fault.is_none() && !run.failure.is_some_and(|failure| failure.contains("stuck")),
            "{context}"
        );
        well_typed += 1;
        with_open_code += usize::from(text.contains(":= v") || text.contains(":= ("));
    }
    let counts = format!(
        "{well_typed} well typed ({with_open_code} assign), {refused} refused ({leaking} leak when run)"
    );
    println!("{counts}");
    assert!(
        3 * well_typed > refused && 4 * with_open_code > well_typed && 20 * leaking > refused,
        "{counts}"
    );
}

#[test]
fn a_defined_helper_is_as_general_as_its_copies() {
    for seed in seeds(500) {
        let [defined, copied] = [Style::Plain, Style::Inlined].map(|style| program(seed, style).0);
        assert_eq!(check(&defined).verdict, check(&copied).verdict, "seed {seed}\n{defined}");
    }
}

#[test]
fn without_cells_nothing_leaks() {
    for seed in seeds(300) {
        let (text, _) = program(seed, Style::WithoutCells);
        assert_eq!(
            check(&text).verdict,
            Verdict::Holds,
            "seed {seed}\n{text}\n{}",
            check(&text).summary
        );
    }
}

/// Changing one variable keeps the shape of a program, so the old derivation can be offered for it.
#[test]
fn no_derivation_passes_for_a_program_that_leaks() {
    let mut offered = 0;
    for seed in seeds(300) {
        let (text, mut rng) = (program(seed, Style::Plain).0, fastrand::Rng::with_seed(seed));
        let report = check(&text);
        let names: Vec<&str> = text
            .split(|letter: char| !letter.is_alphanumeric())
            .filter(|word| word.starts_with('v') && *word != "value")
            .collect();
        for _ in (0..20).filter(|_| report.verdict == Verdict::Holds) {
            let [old, new] = [0; 2].map(|_| names[rng.usize(..names.len())]);
            let start = old.as_ptr() as usize - text.as_ptr() as usize;
            let changed = format!("{}{new}{}", &text[..start], &text[start + old.len()..]);
            if check(&changed).verdict == Verdict::Violated {
                let certificate = Source::new(report.certificate.as_ref().unwrap());
                let outcome = horseplay_core::certify(
                    &source(&changed),
                    &certificate,
                    &mut within(10_000_000),
                );
                assert_eq!(outcome.valid, Some(false), "seed {seed}\n{changed}");
                offered += 1;
            }
        }
    }
    assert!(offered > 30, "{offered}");
}
