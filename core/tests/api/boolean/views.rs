//! What the playground draws: rounds, flow sets, derivations, runs and the two problems.

use horseplay_core::views::{self, Derivation, RoundRow};
use horseplay_core::{Engine, Explanation, Language, Source, analyse};

use super::random::Program;
use super::{check, check_source, example, source};
use crate::random::seeds;
use crate::within;

/// Each name with what the rounds up to this one have found for it.
fn after(round: u32, rows: &[RoundRow]) -> Vec<(&str, Vec<&str>)> {
    fn found(round: u32, row: &RoundRow) -> Vec<&str> {
        row.members.iter().filter(|it| it.found <= round).map(|it| it.text.as_str()).collect()
    }
    rows.iter().map(|row| (row.name.as_str(), found(round, row))).collect()
}

#[test]
fn example_1_goes_through_the_rounds_of_section_4_3() {
    let text = source(&example("01-choose-each-time.bool"));
    let rounds = views::rounds(&text, &mut within(100_000)).unwrap();
    let both = "(true → false) ∧ (true → true)";
    let delta_0 = [("y", vec!["⋀∅", both]), ("x", vec!["true"])];
    let arrow = format!("{both} → fail");
    let gamma_1 = [("f", vec![arrow.as_str()])];
    // Round 0 finds δ̂0 and Γ1. Round 1 changes neither, and derives `fail` for the main term.
    for round in [0, 1] {
        assert_eq!(after(round, &rounds.arguments), delta_0);
        assert_eq!(after(round, &rounds.functions), gamma_1);
    }
    assert_eq!((rounds.last, rounds.is_safe), (1, false));
}

fn hover(source: &Source, line: u32, name: &str) -> String {
    let hovers = analyse(source).hovers.into_iter();
    let mut named = hovers.filter(|it| it.location.start.line == line && it.text.starts_with(name));
    views::with_flows(source, named.next().unwrap(), &mut within(u64::MAX)).text
}

#[test]
fn a_hover_has_the_flow_sets() {
    let text = source(&example("02-choose-once.bool"));
    let expected =
        "y : Bool -> Bool\n0-CFA: fun (x : Bool) -> w on line 16\nδ: {true → true, true → false}";
    assert_eq!(hover(&text, 11, "y"), expected);
    let program = Source::new("let apply f x = f x\nlet main b = assert (apply not (b && false))");
    let program = program.in_language(Language::Program);
    assert_eq!(hover(&program, 1, "x"), "x : 'a\nδ: {false}");
}

fn outline(derivation: &Derivation, index: u32, depth: usize) -> String {
    let judgement = &derivation.judgements[index as usize];
    let (rule, link) = (judgement.rule.as_ref().unwrap(), judgement.link);
    let link = link.map_or(String::new(), |goal| format!(", goal {goal}"));
    let premises = judgement.premises.iter().map(|&it| outline(derivation, it, depth + 2));
    format!("{:depth$}{}  ({rule}{link})\n{}", "", judgement.text, premises.collect::<String>())
}

#[test]
fn the_derivation_of_fail_for_example_1() {
    let text = source(&example("01-choose-each-time.bool"));
    let goal = |goal| views::direct_derivation(&text, goal, 1000, &mut within(100_000)).unwrap();
    insta::assert_snapshot!([0, 1].map(|it| outline(&goal(it).derivation, 0, 0)).join("\n"));
}

#[test]
fn every_failure_has_a_derivation_and_a_run_that_end_in_fail() {
    let mut failures = 0;
    for seed in seeds(300) {
        let text = Program::new(seed).to_string();
        let Some(Explanation::Run { choices, .. }) = check(&text).explanation else { continue };
        let (text, host) = (source(&text), &mut within(u64::MAX));
        let proof = views::direct_derivation(&text, 0, 100_000, host).unwrap();
        assert!(proof.derivation.judgements[0].text.ends_with(": fail"), "seed {seed}");
        for goal in 0..proof.goal_count.min(4) {
            let all =
                views::direct_derivation(&text, goal, 100_000, host).unwrap().derivation.judgements;
            // A rule that lets a failure through does so from its last premise.
            for it in all.iter().filter(|it| it.rule.as_ref().unwrap().ends_with("-F")) {
                assert!(
                    all[*it.premises.last().unwrap() as usize].text.ends_with(": fail"),
                    "seed {seed}"
                );
            }
        }
        let run = views::run_steps(&text, &[], &choices, (0, 100_000), host).unwrap();
        assert_eq!(run.steps.last().unwrap().event, views::RunEvent::Fail, "seed {seed}");
        let chosen = run.choices.iter().map(|&step| run.steps[step as usize - 1].event);
        assert!(chosen.eq(vec![views::RunEvent::Choice; choices.len()]), "seed {seed}");
        failures += 1;
    }
    assert!(failures > 50);
}

#[test]
fn a_run_of_an_ml_program_in_words() {
    let text = "exception Stop of int
let check n = if n = 2 then raise (Stop n) else n
let main b =
  let (n, _) = (Random.int 3, b) in
  assert (try check n >= 0 with Stop m -> b && m < 2)";
    let text = Source::new(text).in_language(Language::Program);
    let Some(Explanation::Run { arguments, choices, .. }) =
        check_source(&text, Engine::Auto, 1_000_000).explanation
    else {
        panic!()
    };
    let run =
        views::run_steps(&text, &arguments, &choices, (0, 100), &mut within(100_000)).unwrap();
    let line = |it: &views::RunStep| {
        format!("{} {}: {} {:?}\n", it.depth, it.location.start.line, it.sentence, it.variables)
    };
    insta::assert_snapshot!(run.steps.iter().map(line).collect::<String>());
}

#[test]
fn passing_continuations_raises_the_order() {
    let text = source(&example("06-complement.bool"));
    let [direct, indirect] = [Engine::Direct, Engine::Indirect]
        .map(|engine| views::method_problem(&text, engine, &mut within(1_000_000)).unwrap());
    assert!(direct.order == 1 && indirect.order > 1 && indirect.size > direct.size);
    assert_eq!(crate::check(&indirect.text.unwrap()).verdict, horseplay_core::Verdict::Holds);
}
