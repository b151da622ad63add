//! The loop of Figure 10, as the playground shows it.

use horseplay_core::views::{RefinementRound, RoundOutcome, refinement};

use super::{example, source, z3};

fn rounds(number: &str, extra_parameters: bool) -> Vec<RefinementRound> {
    refinement(&source(&example(number)), extra_parameters, 100, &mut z3(20_000)).rounds
}

fn text(round: &RefinementRound) -> String {
    round.program.iter().map(|piece| piece.text.as_str()).collect()
}

#[test]
fn figure_2_goes_from_zeros_to_the_instantiation_of_example_4_1() {
    let [first, second] = &rounds("02", true)[..] else { panic!() };
    assert_eq!([first.outcome, second.outcome], [RoundOutcome::Refined, RoundOutcome::Typed]);
    assert!(text(first).contains("wander [0] (not_below start) start"));
    assert!(
        first.counterexample.last().unwrap().sentence.contains("fails")
            && !first.predicates.is_empty()
    );
    for part in [
        "let rec wander [a] visit position",
        "wander [a] visit (position + 1)",
        "wander [start] (not_below start)",
    ] {
        assert!(text(second).contains(part), "{}", text(second));
    }
    let own: String = second
        .program
        .iter()
        .filter(|piece| !piece.inserted)
        .map(|piece| piece.text.as_str())
        .collect();
    assert_eq!(own, example("02"));
}

#[test]
fn without_extra_parameters_the_counterexample_stays() {
    let [only] = &rounds("02", false)[..] else { panic!() };
    assert_eq!((only.outcome, text(only)), (RoundOutcome::Unrefuted, example("02")));
}

#[test]
fn an_instantiation_can_be_a_sum() {
    assert!(text(rounds("10", true).last().unwrap()).contains("pass [3 * p + 5 * q]"));
}

#[test]
fn one_extra_parameter_is_not_enough_for_two_unrelated_numbers() {
    let two = "let both f g = assert (f 0 + f 1 = g ())
               let main p q = both (fun i -> if i = 0 then p else q) (fun () -> p + q)";
    let found = refinement(&source(two), true, 100, &mut z3(20_000));
    let last = found.rounds.last().unwrap();
    assert_eq!((last.outcome, last.extra_parameters), (RoundOutcome::Typed, 2));
}
