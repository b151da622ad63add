//! Certificates written out in full: good ones of version 1, which every release must accept, and
//! bad proofs, each with one flaw.

use horseplay_core::Verdict;
use serde_json::{Value, json};

use crate::{certify, problem};

fn certificate(verdict: &str, states: &[&str], evidence: Value) -> String {
    json!({ "format": "horseplay-certificate", "version": 1, "verdict": verdict, "subsets": false,
            "states": states, "evidence": evidence })
    .to_string()
}

#[track_caller]
fn proves(verdict: Verdict, text: &str, certificate: &str) {
    let outcome = certify(text, certificate);
    assert_eq!((outcome.valid, outcome.verdict), (Some(true), verdict), "{}", outcome.summary);
}

#[track_caller]
fn refused(cause: &str, text: &str, certificate: &str) {
    let outcome = certify(text, certificate);
    assert!(outcome.valid == Some(false) && outcome.summary.contains(cause), "{}", outcome.summary);
    assert_eq!(outcome.verdict, Verdict::Unknown);
}

/// Over one state: type 0 is `q`, type 1 is `q → q`, and type 2 is `⊤ → q`.
fn typings(verdict: &str, bindings: Value) -> String {
    let types = json!({ "types": [[[], [0]], [[0], [0]], [[1], [0]]], "intersections": [[0], []], "bindings": bindings });
    certificate(verdict, &["q"], json!({ "types": types }))
}

#[test]
fn acceptance_types() {
    let text = problem("S -> F c. F x -> a x (F (b x)).", "q a -> q q. q b -> q. q c -> .");
    proves(Verdict::Holds, &text, &typings("holds", json!([["S", 0], ["F", 1]])));
    refused("`F` does not follow", &text, &typings("holds", json!([["S", 0], ["F", 2]])));
    refused("`S` does not follow", &text, &typings("holds", json!([["S", 0]])));
    refused("start symbol", &text, &typings("holds", json!([["F", 1]])));
    refused("number of arguments", &text, &typings("holds", json!([["F", 0], ["S", 0]])));
    refused("`G`", &text, &typings("holds", json!([["G", 0]])));
    refused("no non-terminal", &text, &typings("holds", json!([["a", 0]])));
    refused("index 7", &text, &typings("holds", json!([["S", 7]])));
}

#[test]
fn acceptance_needs_every_rule_and_rejection_one() {
    let text = problem("S -> c. S -> bad.", "q c -> .");
    refused("does not follow", &text, &typings("holds", json!([["S", 0]])));
    proves(Verdict::Violated, &text, &typings("violated", json!([["S", 0]])));
}

#[test]
fn rejection_types_may_not_be_circular() {
    let text = problem("S -> F bad. F x -> b x.", "q b -> q.");
    proves(Verdict::Violated, &text, &typings("violated", json!([["F", 1], ["S", 0]])));
    refused("does not follow", &text, &typings("violated", json!([["S", 0], ["F", 1]])));
    refused(
        "does not follow",
        &problem("S -> b S.", "q b -> q."),
        &typings("violated", json!([["S", 0]])),
    );
}

#[test]
fn facts() {
    let text = problem("S -> b S.", "q b -> q.");
    let facts = |verdict: &str, facts: Value| {
        certificate(
            verdict,
            &["q"],
            json!({ "facts": { "terms": [["S", []], ["b", [0]]], "facts": facts } }),
        )
    };
    proves(Verdict::Holds, &text, &facts("holds", json!([[0, 0], [1, 0]])));
    refused("fact 1", &text, &facts("holds", json!([[0, 0]])));
    refused("start symbol", &text, &facts("holds", json!([])));
    refused("fact 1", &text, &facts("violated", json!([[1, 0], [0, 0]])));
}

#[test]
fn counterexamples() {
    let text = problem("S -> b Any. Any -> c. Any -> bad.", "q b -> q. q c -> .");
    let tree = |nodes: Value| certificate("violated", &["q"], json!({ "counterexample": nodes }));
    proves(Verdict::Violated, &text, &tree(json!([["b", [], [1]], ["bad", [1], []]])));
    refused("is `c`", &text, &tree(json!([["b", [], [1]], ["bad", [0], []]])));
    refused("picks no rule", &text, &tree(json!([["b", [], [1]], ["bad", [2], []]])));
    refused("does not reject", &text, &tree(json!([["b", [], [1]], ["c", [0], []]])));
    refused("does not reject", &text, &tree(json!([["b", [], [null]]])));
    refused("later node", &text, &tree(json!([["b", [], [0]]])));
    refused("empty", &text, &tree(json!([])));
}

#[test]
fn a_derivation_that_mixes_two_trees_refutes_nothing() {
    let text = problem("S -> b Any. Any -> c. Any -> e.", "q b -> l. q b -> r. l c -> . r e -> .");
    let types = json!({ "types": [[[], [0]], [[], [1, 2]]], "intersections": [], "bindings": [["Any", 1], ["S", 0]] });
    refused(
        "mix several trees",
        &text,
        &certificate("violated", &["q", "l", "r"], json!({ "types": types })),
    );
}

#[test]
fn sets_of_states_and_lifted_functions_have_stable_names() {
    let text = problem(
        "S -> b (F (_fun x -> x)). F k -> k c. F k -> k e.",
        "q b -> l. q b -> r. l c -> . r e -> .",
    );
    let types = json!({ "types": [[[], [0]], [[], [1]], [[0], [1]], [[1], [1]]], "intersections": [[1], [2]],
                        "bindings": [["S", 0], ["F", 3], ["S#1", 2]] });
    let tracked = certificate("holds", &["q", "{l,r}"], json!({ "types": types }));
    proves(Verdict::Holds, &text, &tracked.replace(r#""subsets":false"#, r#""subsets":true"#));
}

#[test]
fn files_that_are_no_certificate() {
    let (text, good) = (problem("S -> c.", "q c -> ."), typings("holds", json!([["S", 0]])));
    proves(Verdict::Holds, &text, &good);
    refused("cannot be read", &text, &good[..good.len() / 2]);
    refused("cannot be read", &text, &"[".repeat(1_000_000));
    refused("version 99", &text, &good.replace(r#""version":1"#, r#""version":99"#));
    refused("not a Horseplay certificate", &text, &good.replace("horseplay", "other"));
    refused("other states", &text, &good.replace(r#"["q"]"#, r#"["p"]"#));
    let circular =
        json!({ "types": { "types": [[[0], [0]]], "intersections": [[0]], "bindings": [] } });
    refused("earlier entry", &text, &certificate("holds", &["q"], circular));
}
