//! Seeded properties of random higher-order programs.

use fastrand::Rng;
use horseplay_core::{Engine, Verdict};
use serde_json::Value;

use super::random::Program;
use super::{certify, check, check_source, source};
use crate::random::seeds;

#[test]
fn direct_indirect_and_bounded_execution_agree() {
    let (mut all, mut safe, mut executed, mut beyond_execution) = (0, 0, 0, 0);
    for seed in seeds(1000) {
        let program = Program::new(seed);
        let text = program.to_string();
        let [direct, indirect] = [Engine::Direct, Engine::Indirect]
            .map(|engine| check_source(&source(&text), engine, 20_000_000));
        let context = format!("seed {seed}: {} {}\n{text}", direct.summary, indirect.summary);
        assert_eq!(direct.verdict, indirect.verdict, "{context}");
        for report in [&direct, &indirect] {
            let read_back = certify(&text, report.certificate.as_ref().expect(&context));
            assert_eq!(
                (read_back.valid, read_back.verdict),
                (Some(true), direct.verdict),
                "{context}"
            );
        }
        let holds = direct.verdict == Verdict::Holds;
        match program.is_safe() {
            Some(is_safe) => {
                assert_eq!(holds, is_safe, "{context}");
                executed += 1;
            }
            None => beyond_execution += 1,
        }
        (all, safe) = (all + 1, safe + u64::from(holds));
    }
    assert!(safe > all / 5 && safe < all * 4 / 5, "{safe} of {all} are safe");
    assert!(executed > all / 2 && beyond_execution > all / 50, "{executed} of {all} were executed");
}

/// Changes one number, or drops one entry of a list.
fn tamper(value: &mut Value, rng: &mut Rng) {
    match value {
        Value::Array(items) if !items.is_empty() => {
            let index = rng.usize(..items.len());
            if rng.u8(..3) == 0 {
                drop(items.remove(index))
            } else {
                tamper(&mut items[index], rng)
            }
        }
        Value::Object(fields) => {
            let index = rng.usize(..fields.len());
            tamper(fields.values_mut().nth(index).unwrap(), rng)
        }
        Value::String(bits) => *bits = bits.replacen(if rng.bool() { "1" } else { "0" }, "1", 1),
        _ => *value = rng.u8(..6).into(),
    }
}

/// A proof for a safe program is tried on that program with one constant flipped, which keeps every
/// label. Whatever else is done to the proof, it must not prove a program that fails.
#[test]
fn no_evidence_proves_a_failing_program_safe() {
    let mut attempts = 0;
    for seed in seeds(1000) {
        let (text, mut rng) = (Program::new(seed).to_string(), Rng::with_seed(seed));
        let Some(proof) = check(&text).certificate.filter(|it| it.contains("environments")) else {
            continue;
        };
        let twins = text.match_indices("false").take(6);
        let twins = twins.map(|(at, _)| format!("{}true{}", &text[..at], &text[at + 5..]));
        for twin in twins.filter(|twin| check(twin).verdict == Verdict::Violated) {
            let mut forged: Value = serde_json::from_str(&proof).unwrap();
            for _ in 0..12 {
                let outcome = certify(&twin, &forged.to_string());
                assert_eq!(outcome.valid, Some(false), "seed {seed}\n{twin}\n{forged}");
                tamper(&mut forged["program"]["proof"]["environments"], &mut rng);
                attempts += 1;
            }
        }
    }
    assert!(attempts > 500, "{attempts}");
}
