//! The results of the paper. Its Table 1 is tested with the other papers' tables.

use horseplay_core::{Property, Verdict, views};

use super::{check, check_for, example, explained, source};
use crate::within;

#[test]
fn too_few_candidates_are_no_violation() {
    let report = check_for(&example("03-genpower-option.gen"), None, Some("int -> int"));
    assert_eq!(report.verdict, Verdict::Unknown);
    assert!(report.summary.contains("given candidates"), "{}", report.summary);
}

#[test]
fn the_incomplete_cases_of_section_3_3_are_unknown_and_say_why() {
    for (file, reason) in
        [("11-growing-types.gen", "keep growing"), ("12-one-symbol-twice.gen", "one type")]
    {
        let report = check(&example(file));
        assert_eq!(report.verdict, Verdict::Unknown);
        assert!(report.summary.contains(reason), "{}", report.summary);
        assert!(explained(&report).1.is_some());
        for candidates in ["int", "(int -> int) -> int", "float -> int -> int"] {
            assert_eq!(check_for(&example(file), None, Some(candidates)).verdict, Verdict::Unknown);
        }
    }
}

#[test]
fn each_stage_of_the_pipeline_can_be_checked_by_itself() {
    for (file, property, verdict) in [
        ("02-genpower-fake.gen", Property::Closed, Verdict::Violated),
        ("03-genpower-option.gen", Property::Typed, Verdict::Holds),
        ("06-gentranspose.gen", Property::Typed, Verdict::Holds),
        ("07-rules.gen", Property::Closed, Verdict::Holds),
        ("09-let-insertion.gen", Property::Closed, Verdict::Holds),
        ("10-ill-typed.gen", Property::Typed, Verdict::Violated),
        ("14-own-automaton.gen", Property::Automaton, Verdict::Holds),
    ] {
        let stages =
            views::pipeline(&source(&example(file)), property, None, &mut within(100_000_000))
                .unwrap();
        let scheme = stages.scheme + &stages.automaton;
        assert_eq!(crate::check(&scheme).verdict, verdict, "{file}");
        if property != Property::Automaton {
            let report = check_for(&stages.gensym_program, Some(property), None);
            assert_eq!(report.verdict, verdict, "{file}: {}", report.summary);
        }
    }
}
