//! Random schemes through every engine, and through HorSat2 if `HORSAT2` names it.

use std::collections::BTreeMap;
use std::io::{Write, read_to_string};
use std::process::{Command, Stdio};
use std::time::Duration;

use horseplay_core::{Engine, Reason, Verdict};
use wait_timeout::ChildExt;

use crate::check_with;
use crate::random::{Problem, seeds};

const PATIENCE: Duration = Duration::from_secs(1);

/// The verdict, or else how HorSat2 ended.
fn horsat2(program: &str, flags: &[&str], text: &str) -> Result<Verdict, String> {
    let mut command = Command::new(program);
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = piped.arg("-noce").args(flags).spawn().unwrap();
    child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    let Some(status) = child.wait_timeout(PATIENCE).unwrap() else {
        child.kill().and_then(|()| child.wait()).unwrap();
        return Err(format!("no answer in {PATIENCE:?}"));
    };
    match read_to_string(child.stdout.take().unwrap()).unwrap().lines().nth(6) {
        Some("The property is satisfied.") => Ok(Verdict::Holds),
        Some("The property is NOT satisfied.") => Ok(Verdict::Violated),
        _ => Err(status.to_string()),
    }
}

/// Says how HorSat2's answer relates to ours. A difference is explained if its other mode gives our answer.
/// Or else HorSat2 must drop its answer once the automaton is written with formulas, and we must give
/// that answer once repeated transitions are joined by "and".
fn compare(program: &str, seed: u64, problem: &Problem, ours: Verdict) -> Result<String, String> {
    let flags: &[&str] = if (seed / 5).is_multiple_of(2) { &[] } else { &["-merge"] };
    let Problem { scheme, automaton } = problem;
    let text = format!("{scheme}{}", automaton.without_ranks());
    let theirs = match horsat2(program, flags, &text) {
        Ok(theirs) if theirs == ours => return Ok(format!("HorSat2 agrees: {}", ours.name())),
        Ok(theirs) => theirs,
        Err(cause) => {
            println!("seed {seed}, {flags:?}: {cause}");
            return Ok(format!("HorSat2 fails: {cause}"));
        }
    };
    if !flags.is_empty() && horsat2(program, &[], &text) == Ok(ours) {
        println!("seed {seed}: `-merge` changes HorSat2's verdict");
        return Ok("HorSat2 agrees, but not with `-merge`".to_owned());
    }
    let joined = format!("{scheme}{}", automaton.without_choice());
    let is_explained = check_with(&joined, Engine::Auto, u64::MAX).verdict == theirs
        && horsat2(program, flags, &format!("{scheme}{}", automaton.with_formulas())) != Ok(theirs);
    if is_explained {
        return Ok("HorSat2 requires all of the repeated transitions".to_owned());
    }
    Err(format!(
        "seed {seed}: {} here, but not by HorSat2 {flags:?}\n{}",
        ours.name(),
        problem.text()
    ))
}

#[test]
fn all_engines_agree_on_plain_schemes() {
    let peer = std::env::var("HORSAT2").ok();
    let (mut tally, mut unexplained) = (BTreeMap::<String, u64>::new(), Vec::new());
    let mut count = |outcome: String| *tally.entry(outcome).or_default() += 1;
    for seed in seeds(500) {
        let (problem, text) = (Problem::plain(seed), Problem::plain(seed).text());
        let ours = check_with(&text, Engine::Auto, 2_000_000_000);
        assert!(ours.evidence.is_some(), "seed {seed}: {}\n{text}", ours.summary);
        count(format!("order {}", ours.size.unwrap().order));
        let steps = [20_000_000, 30_000, 100_000];
        for (engine, steps) in
            [Engine::Saturation, Engine::Evaluation, Engine::Traversal].into_iter().zip(steps)
        {
            let report = check_with(&text, engine, steps);
            let outcome = match (report.verdict, report.reason) {
                (_, Some(Reason::Time)) => "runs out of steps",
                (Verdict::Error, _) if engine == Engine::Traversal => {
                    "takes no automaton that chooses"
                }
                (verdict, _) if verdict == ours.verdict => "agrees",
                _ => panic!("seed {seed}, {engine:?}: {}\n{text}", report.summary),
            };
            count(format!("{} {outcome}", engine.name()));
        }
        match peer.as_ref().map(|program| compare(program, seed, &problem, ours.verdict)) {
            Some(Ok(outcome)) => count(outcome),
            Some(Err(difference)) => unexplained.push(difference),
            None => {}
        }
    }
    tally.iter().for_each(|(outcome, count)| println!("{count:7}  {outcome}"));
    unexplained.sort_by_key(String::len);
    assert!(unexplained.is_empty(), "{} differ, such as {}", unexplained.len(), unexplained[0]);
    for engine in ["saturation", "evaluation", "traversal"] {
        assert!(tally[&format!("{engine} agrees")] > seeds(500).count() as u64 / 3, "{tally:?}");
    }
}
