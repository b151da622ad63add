//! A generator's evidence, saved and read back.

use horseplay_core::Source;

use super::{check, example, source};
use crate::within;

fn is_valid(text: &str, certificate: &str) -> bool {
    horseplay_core::certify(&source(text), &Source::new(certificate), &mut within(20_000_000))
        .valid
        .unwrap()
}

#[test]
fn evidence_is_valid_for_its_own_generator_only() {
    let (sound, faulty) = (example("01-genpower.gen"), example("02-genpower-fake.gen"));
    for (text, other) in [(&sound, &faulty), (&faulty, &sound)] {
        let certificate = check(text).certificate.unwrap();
        assert!(is_valid(text, &certificate) && !is_valid(other, &certificate));
    }
    let proof = check(&sound).certificate.unwrap();
    assert!(!is_valid(&sound.replace("Int 1", "Bool true"), &proof));
    assert!(!is_valid(&sound, &proof.replace("\"closed\"", "\"automaton\"")));
    assert!(!is_valid(&sound, &proof.replacen("holds", "violated", 1)));
    assert!(!is_valid(&faulty, &check(&faulty).certificate.unwrap().replace("[\"1\"]", "[\"0\"]")));
}

/// These files are what users have stored: they are never made again.
#[test]
fn version_1_stays_valid() {
    let text = include_str!("stored/v1.gen");
    assert!(is_valid(text, include_str!("stored/v1-holds.json")));
    assert!(is_valid(
        &text.replace("Abs (x,", "Abs (gensym (),"),
        include_str!("stored/v1-violated.json")
    ));
}
