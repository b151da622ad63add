//! Stored certificates stay valid, and each way of being wrong is refused.

use horseplay_core::Verdict;
use serde_json::{Value, json};

use super::certify;

const SAFE: &str = include_str!("stored/v1-safe.bool");
const UNSAFE: &str = include_str!("stored/v1-unsafe.bool");
const DIRECT: &str = include_str!("stored/v1-direct.json");
const INDIRECT: &str = include_str!("stored/v1-indirect.json");
const RUN: &str = include_str!("stored/v1-run.json");

#[test]
fn version_1_is_read() {
    let all = [
        (SAFE, DIRECT, Verdict::Holds),
        (SAFE, INDIRECT, Verdict::Holds),
        (UNSAFE, RUN, Verdict::Violated),
    ];
    for (text, certificate, verdict) in all {
        let outcome = certify(text, certificate);
        assert_eq!((outcome.valid, outcome.verdict), (Some(true), verdict), "{}", outcome.summary);
        assert_eq!(
            certify(if text == SAFE { UNSAFE } else { SAFE }, certificate).valid,
            Some(false)
        );
    }
}

#[track_caller]
fn refused(text: &str, certificate: &str, place: &str, value: Value, cause: &str) {
    let mut forged: Value = serde_json::from_str(certificate).unwrap();
    *forged.pointer_mut(place).unwrap() = value;
    let outcome = certify(text, &forged.to_string());
    assert!(outcome.valid == Some(false) && outcome.summary.contains(cause), "{}", outcome.summary);
}

#[test]
fn each_condition_of_theorem_3_is_checked() {
    let forge = |field: &str, value: Value, cause: &str| {
        refused(SAFE, DIRECT, &format!("/program/proof/environments/{field}"), value, cause)
    };
    let stored: Value = serde_json::from_str(DIRECT).unwrap();
    let type_of_f = &stored["program"]["proof"]["environments"]["functions"][0];
    forge(&format!("types/{type_of_f}"), json!({"arrows": []}), "has a type that it does not list");
    forge("arguments", json!([]), "is given an argument that it does not list");
    forge("term_flows", json!([]), "miss a function");
    forge("variable_flows", json!([]), "miss a function");
    forge("term_flows/0/1", json!([1]), "do not fit the sorts");
    forge("term_flows/0/1", json!([9999]), "another program");
    forge("types/0", json!({"bits": "10"}), "does not fit its sort");
    forge("functions", json!([9999]), "does not fit its sort");
    let bare = json!({"types": [], "functions": [], "arguments": [], "term_flows": [], "variable_flows": []});
    refused("fail([])", DIRECT, "/program/proof/environments", bare, "has the type `fail`");
}

#[test]
fn a_run_must_fail_with_just_its_choices() {
    refused(UNSAFE, RUN, "/program/run/choices", json!([0, 0]), "ends without failing");
    refused(UNSAFE, RUN, "/program/run/choices", json!([0, 1, 1]), "not those of its run");
    refused(UNSAFE, RUN, "/program/run/arguments", json!(["1"]), "takes 0 arguments");
    refused(UNSAFE, RUN, "/verdict", json!("holds"), "not for its verdict");
}
