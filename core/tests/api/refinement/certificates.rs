//! Refinement types, saved and read back.

use horseplay_core::{Source, certify};
use serde_json::{Value, json};

use super::{check, example, source, z3};
use crate::within;

fn is_valid(text: &str, certificate: &str) -> bool {
    certify(&source(text), &Source::new(certificate), &mut z3(100)).valid.unwrap()
}

#[test]
fn each_part_of_a_proof_is_checked() {
    let (text, proof) = (example("02"), check(&example("02")).certificate.unwrap());
    assert!(
        is_valid(&text, &proof)
            && !is_valid(&example("03"), &proof)
            && !is_valid(&example("04"), &proof)
    );
    let proof: Value = serde_json::from_str(&proof).unwrap();
    let changed = |field: &str, index: usize, value: Value| {
        let mut changed = proof.clone();
        changed["program"]["proof"]["refinements"][field][index] = value;
        changed.to_string()
    };
    let predicates = proof["program"]["proof"]["refinements"]["predicates"].as_array().unwrap();
    let needed: Vec<usize> =
        (0..predicates.len()).filter(|&index| predicates[index] != "true").collect();
    assert!(needed.len() >= 3);
    for &index in &needed {
        assert!(
            !is_valid(&text, &changed("predicates", index, json!("true")))
                && !is_valid(&text, &changed("predicates", index, json!("false")))
        );
    }
    for faulty in [
        "v9",
        "(+ v0 1)",
        "(>= v0 true)",
        "true)(assert false)(define-fun q () Bool true",
        "(exists ((x Int)) true)",
        "",
    ] {
        assert!(!is_valid(&text, &changed("predicates", needed[0], json!(faulty))), "{faulty}");
    }
    assert!(!is_valid(&text, &changed("instantiations", 0, json!([0, 0]))));
}

#[test]
fn without_a_solver_a_proof_is_neither_valid_nor_invalid() {
    let outcome = certify(
        &source(include_str!("stored/v1.ml")),
        &Source::new(include_str!("stored/v1.json")),
        &mut within(1_000_000),
    );
    assert!(outcome.valid.is_none() && outcome.summary.contains("Z3"));
}

/// This file is what users have stored: it is never made again.
#[test]
fn version_1_stays_valid() {
    assert!(is_valid(include_str!("stored/v1.ml"), include_str!("stored/v1.json")));
}
