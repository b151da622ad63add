//! A staged program's evidence, saved and read back.

use horseplay_core::Source;
use serde_json::Value;

use super::{check, example, source};
use crate::within;

fn is_valid(text: &str, certificate: &str) -> bool {
    horseplay_core::certify(&source(text), &Source::new(certificate), &mut within(20_000_000))
        .valid
        .unwrap()
}

#[test]
fn evidence_is_valid_for_its_own_program_only() {
    let (sound, faulty) = (example("09"), example("10"));
    for (text, other) in [(&sound, &faulty), (&faulty, &sound)] {
        let certificate = check(text).certificate.unwrap();
        assert!(is_valid(text, &certificate) && !is_valid(other, &certificate));
    }
    let proof = check(&example("08")).certificate.unwrap();
    assert!(!is_valid(&example("08").replace("g1 > g.", "g1."), &proof));
    assert!(!is_valid(&example("08"), &proof.replacen("holds", "violated", 1)));
}

fn numbers(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Number(_) => vec![value],
        Value::Array(all) => all.iter_mut().flat_map(numbers).collect(),
        Value::Object(fields) => fields.values_mut().flat_map(numbers).collect(),
        _ => Vec::new(),
    }
}

/// Each pair differs in one variable, so the derivation of the first is nearly one of the second.
#[test]
fn no_change_to_a_derivation_excuses_a_leak() {
    for (pattern, sound, leaking) in [
        ("let c = %1 let r = ref %0 ;; fun% x -> r := ?; x", "c", "x"),
        (
            "let c = %1 let r = ref %0 let set v = r := v +% v ;; fun% x -> let unused () = set ? in x",
            "c",
            "x",
        ),
        (
            "let c = %1 let r = ref c let f : forall g. <int>^g -> <int>^g = fun z -> r := ?",
            "c",
            "z",
        ),
    ] {
        let proof: Value =
            serde_json::from_str(&check(&pattern.replace('?', sound)).certificate.unwrap())
                .unwrap();
        let (text, mut rng) = (pattern.replace('?', leaking), fastrand::Rng::with_seed(1));
        for _ in 0..3000 {
            let mut changed = proof.clone();
            let mut places = numbers(&mut changed["staged"]);
            let (count, [from, to]) = (places.len(), [0; 2].map(|_| rng.u32(..14)));
            match rng.bool() {
                true => (0..rng.u8(1..4))
                    .for_each(|_| *places[rng.usize(..count)] = rng.u32(..14).into()),
                false => places
                    .iter_mut()
                    .filter(|place| ***place == from && rng.u8(..4) > 0)
                    .for_each(|place| **place = to.into()),
            }
            assert!(!is_valid(&text, &changed.to_string()), "{text}\n{changed}");
        }
    }
}

/// These files are what users have stored: they are never made again.
#[test]
fn version_1_stays_valid() {
    let text = include_str!("stored/v1.nj");
    assert!(is_valid(text, include_str!("stored/v1-holds.json")));
    assert!(is_valid(
        &text.replace("sum := z", "outer := z"),
        include_str!("stored/v1-violated.json")
    ));
}
