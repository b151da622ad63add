//! Seeded properties of random well-sorted problems.

use fastrand::Rng;
use horseplay_core::{Engine, Options, Reason, Source, Verdict};
use serde_json::Value;

use crate::random::{Automaton, Kind, Problem, bounded_verdict, seeds};
use crate::{certify, check, check_with, within};

#[test]
fn the_engines_agree_with_each_other_and_with_bounded_unfolding() {
    let (mut holds, mut unfolded, mut evaluated, mut by_subsets) = (0, 0, 0, 0);
    for seed in seeds(3000) {
        let (problem, text) = (Problem::new(seed), Problem::new(seed).text());
        let saturation = check_with(&text, Engine::Saturation, 200_000_000);
        let context = format!("seed {seed}: {}\n{text}", saturation.summary);
        assert!(saturation.evidence.is_some(), "{context}");
        assert_eq!(check(&text).verdict, saturation.verdict, "{context}");

        let evaluation = check_with(&text, Engine::Evaluation, 30_000);
        if evaluation.reason != Some(Reason::Time) {
            assert_eq!(evaluation.verdict, saturation.verdict, "{context}");
            evaluated += 1;
        }
        if let Some(verdict) = bounded_verdict(&problem) {
            assert_eq!(verdict, saturation.verdict, "{context}");
            unfolded += 1;
        }
        let mut bare = Options::default();
        bare.evidence = false;
        let unchecked = horseplay_core::check(&Source::new(&text), &bare, &mut within(u64::MAX));
        assert_eq!(unchecked.verdict, saturation.verdict, "{context}");

        for certificate in [&saturation.certificate, &evaluation.certificate].into_iter().flatten()
        {
            let read_back = certify(&text, certificate);
            assert_eq!(
                (read_back.valid, read_back.verdict),
                (Some(true), saturation.verdict),
                "{context}"
            );
            by_subsets += u64::from(certificate.contains(r#""subsets":true"#));
        }
        holds += u64::from(saturation.verdict == Verdict::Holds);
    }
    // The sample must exercise what it claims to.
    let total = seeds(3000).end;
    assert!((total / 4..3 * total / 4).contains(&holds), "{holds} of {total} hold");
    assert!(
        unfolded > total / 3 && evaluated > total / 2,
        "{unfolded} unfolded, {evaluated} evaluated"
    );
    assert!(by_subsets > total / 200, "{by_subsets} by subsets");
}

fn certificates(text: &str) -> Vec<(Verdict, Value)> {
    let reports = [(Engine::Saturation, 200_000_000), (Engine::Evaluation, 30_000)]
        .map(|(e, steps)| check_with(text, e, steps));
    let parsed = |report: horseplay_core::Report| {
        Some((report.verdict, serde_json::from_str(&report.certificate?).unwrap()))
    };
    reports.into_iter().filter_map(parsed).collect()
}

/// Changes one number, or drops, repeats or swaps entries of one list.
fn tamper(value: &mut Value, rng: &mut Rng) {
    match value {
        Value::Object(fields) => {
            let index = rng.usize(..fields.len());
            tamper(fields.values_mut().nth(index).unwrap(), rng);
        }
        Value::Array(items) if items.is_empty() => items.push(rng.u32(..3).into()),
        Value::Array(items) => {
            let (index, other) = (rng.usize(..items.len()), rng.usize(..items.len()));
            match rng.u8(..10) {
                0 => drop(items.remove(index)),
                1 => items.push(items[index].clone()),
                2 => items.swap(index, other),
                _ => tamper(&mut items[index], rng),
            }
        }
        Value::String(name) => {
            *name = ["F0", "F1", "F2", "a", "b", "c", "e", "1", "_case"][rng.usize(..9)].to_owned()
        }
        Value::Number(_) if rng.u8(..8) == 0 => {
            *value = [Value::Null, u32::MAX.into()][rng.usize(..2)].clone()
        }
        _ => *value = (value.as_u64().unwrap_or(0) ^ (1 << rng.u8(..2))).into(),
    }
}

#[test]
fn evidence_never_proves_the_opposite_verdict() {
    for seed in seeds(600) {
        let (text, mut rng) = (Problem::new(seed).text(), Rng::with_seed(seed));
        for (verdict, mut certificate) in certificates(&text) {
            certificate["verdict"] =
                if verdict == Verdict::Holds { "violated" } else { "holds" }.into();
            for _ in 0..10 {
                assert_ne!(
                    certify(&text, &certificate.to_string()).valid,
                    Some(true),
                    "{text}\n{certificate}"
                );
                tamper(&mut certificate["evidence"], &mut rng);
            }
        }
    }
}

#[test]
fn evidence_is_refused_for_an_automaton_that_turns_the_verdict() {
    let mut refused = 0;
    for seed in seeds(900) {
        let mut problem = Problem::new(seed);
        let proofs = certificates(&problem.text());
        problem.automaton = Automaton::random(&mut Rng::with_seed(!seed), Kind::Alternating);
        let text = problem.text();
        let Some((truth, genuine)) = certificates(&text).into_iter().next() else { continue };
        for (_, mut certificate) in proofs.into_iter().filter(|(verdict, _)| *verdict != truth) {
            // With the right states, it is the checker that has to refuse it, and not the reader.
            certificate["states"] = genuine["states"].clone();
            certificate["subsets"] = genuine["subsets"].clone();
            assert_eq!(
                certify(&text, &certificate.to_string()).valid,
                Some(false),
                "{text}\n{certificate}"
            );
            refused += 1;
        }
    }
    assert!(refused > 300, "only {refused} were tried");
}

/// Some changes leave a proof, such as repeating a typing; those must still prove the truth.
#[test]
fn tampered_evidence_is_refused_or_still_true() {
    let (mut refused, mut tried) = (0, 0);
    for seed in seeds(600) {
        let (text, mut rng) = (Problem::new(seed).text(), Rng::with_seed(seed));
        for (verdict, genuine) in certificates(&text) {
            for _ in 0..10 {
                let mut certificate = genuine.clone();
                tamper(&mut certificate["evidence"], &mut rng);
                let outcome = certify(&text, &certificate.to_string());
                assert!(
                    outcome.valid != Some(true) || outcome.verdict == verdict,
                    "{text}\n{certificate}"
                );
                tried += u32::from(certificate != genuine);
                refused += u32::from(outcome.valid == Some(false));
            }
        }
    }
    assert!(refused > tried * 2 / 3, "only {refused} of {tried} were refused");
}

#[test]
fn damaged_text_gets_a_verdict_or_a_diagnostic() {
    const PIECES: [&str; 16] = [
        "(", ")", ".", ",", "->", "_fun", "_case", "case(", "/*", "*/", "%ENDG", "é", "7", " x0 ",
        " F1 ", "\0",
    ];
    for seed in seeds(4000) {
        let (mut text, mut rng) = (Problem::new(seed).text(), Rng::with_seed(seed));
        let start = rng.usize(..text.len());
        let end = (start + rng.usize(..4)).min(text.len());
        text.replace_range(
            start..end,
            if rng.bool() { "" } else { PIECES[rng.usize(..PIECES.len())] },
        );
        let report = check(&text);
        assert_ne!(report.verdict, Verdict::Unknown, "{}\n{text}", report.summary);
        assert!(
            report.verdict != Verdict::Error || !report.diagnostics[0].hint.is_empty(),
            "{text}"
        );
        let source = Source::new(&text);
        assert_eq!(horseplay_core::analyse(&source).diagnostics, report.diagnostics, "{text}");
        let parts = horseplay_core::split(&source);
        assert_eq!(parts.scheme + &parts.automaton, text);
    }
}
