//! Decides a Boolean program by either method, and has the evidence checked.

use super::certificate::{Proof, SAFE, Written};
use super::direct::{Prepared, Saturation};
use super::syntax::Program;
use super::{checker, cps, notation};
use crate::budget::Budget;
use crate::check::{self, Options};
use crate::explain::Subject;
use crate::hors::Problem;
use crate::hors::checker::Refusal;
use crate::hors::evidence::{self, Claim, Witness, WitnessId};
use crate::report::{Engine, Reason, Report, Verdict};
use crate::runs::{self, Evidence, MOST_STEPS};
use crate::source::{Source, plural};

/// What an engine found.
enum Finding {
    /// The branch that a failing run takes at each choice. It has yet to be replayed.
    Fails(Vec<i64>),
    /// Any other answer. A `holds` has been checked, if the options ask for evidence.
    Settled(Box<Report>),
}

impl From<Report> for Finding {
    fn from(report: Report) -> Self {
        Finding::Settled(Box::new(report))
    }
}

pub fn check(source: &Source, options: &Options, budget: &mut Budget) -> Report {
    let program = match super::read(source) {
        Ok(program) => program,
        Err(diagnostics) => return Report::faulty(diagnostics),
    };
    conclude(source, &program, options, budget, |choices, budget| {
        runs::refute(source, &program, &[], choices, options.certificate, budget)
    })
}

/// Decides a program whose spans lie in `source`. `refute` replays the choices of a failing run.
pub fn conclude(
    source: &Source,
    program: &Program,
    options: &Options,
    budget: &mut Budget,
    refute: impl FnOnce(&[i64], &mut Budget) -> Result<Report, Refusal>,
) -> Report {
    let engine = if options.engine == Engine::Indirect { Engine::Indirect } else { Engine::Direct };
    let finding = match engine {
        Engine::Indirect => indirect(program, options, budget),
        _ => direct(source, program, options, budget),
    };
    let report = finding.and_then(|finding| match finding {
        Finding::Fails(choices) => {
            let start = budget.steps();
            match refute(&choices, budget) {
                Err(Refusal::Invalid(_)) if budget.steps() - start >= MOST_STEPS => Ok(too_long()),
                replayed => replayed,
            }
        }
        Finding::Settled(report) => Ok(*report),
    });
    let mut report = report.unwrap_or_else(Report::refused);
    report.engine = Some(engine).filter(|_| report.verdict != Verdict::Unknown);
    report
}

fn bare(is_safe: bool) -> Report {
    match is_safe {
        true => Report::new(Verdict::Holds, SAFE.to_owned()),
        false => Report::new(Verdict::Violated, "Some run of the program fails.".to_owned()),
    }
}

fn direct(
    source: &Source,
    program: &Program,
    options: &Options,
    budget: &mut Budget,
) -> Result<Finding, Refusal> {
    let Prepared { flows, code } = Prepared::new(program, budget)?;
    let mut saturation = Saturation::new(program, &code);
    let is_safe = saturation.is_safe(budget)?;
    let mut report = bare(is_safe);
    if !options.evidence && !options.certificate {
        return Ok(report.into());
    }
    if !is_safe {
        return failing_run(&mut saturation, budget);
    }
    let mut environments = saturation.into_environments(flows);
    checker::check(program, &mut environments, budget)?;
    let arrows = environments.global.values().map(|&ty| environments.types.arrows(ty).len());
    let arguments = environments.arguments.values().map(Vec::len);
    report.evidence = Some(format!(
        "{} and {}, closed under the rules",
        plural(arrows.sum(), "typing"),
        plural(arguments.sum(), "argument type")
    ));
    report.explanation = Some(notation::explain(source, program, &environments));
    let proof = || Evidence::Proof(Proof::Environments(Written::new(program, &environments)));
    report.certificate = options.certificate.then(|| proof().into_text());
    Ok(report.into())
}

fn failing_run(saturation: &mut Saturation, budget: &mut Budget) -> Result<Finding, Refusal> {
    // The interpreter takes several steps for each of these.
    let choices =
        budget.capped(MOST_STEPS / 8, |budget| saturation.choices(budget))?.transpose()?;
    Ok(choices.map_or_else(|| too_long().into(), Finding::Fails))
}

fn too_long() -> Report {
    let summary = "The main term has the type `fail`, but the run that shows it takes millions of steps, too many to replay.";
    Report::unknown(Reason::Incomplete, summary.to_owned())
}

fn indirect(program: &Program, options: &Options, budget: &mut Budget) -> Result<Finding, Refusal> {
    let scheme = Source::new(&cps::translate(program, budget)?);
    let problem = match Problem::read(&scheme) {
        Ok(problem) => problem,
        Err(diagnostics) => {
            let cause = &diagnostics[0].message;
            let summary =
                format!("The program's scheme is too large: {cause}. Try the `direct` engine.");
            return Ok(Report::unknown(Reason::Incomplete, summary).into());
        }
    };
    let (subject, options) =
        (Subject::of(&scheme, &problem), &Options { engine: Engine::Auto, ..options.clone() });
    let proposal = check::propose(subject, subject.automaton, options, budget)?;
    match (proposal.claim, &proposal.evidence) {
        (claim, None) => Ok(bare(claim == Claim::Accepted).into()),
        (_, Some(evidence::Evidence::Counterexample(path))) => Ok(Finding::Fails(branches(path))),
        // The path is too long for the scheme engines to give, so the direct one finds a run.
        (Claim::Rejected, _) => {
            let prepared = Prepared::new(program, budget)?;
            let mut saturation = Saturation::new(program, &prepared.code);
            match saturation.is_safe(budget)? {
                true => Err(Refusal::Invalid("the two methods disagree".to_owned())),
                false => failing_run(&mut saturation, budget),
            }
        }
        (Claim::Accepted, _) => {
            let judged = check::judge(subject, proposal, None, options, budget)?;
            let certificate = judged.certificate.map(|text| {
                let inner = serde_json::from_str(&text).expect("a certificate is JSON");
                Evidence::Proof(Proof::Scheme(inner)).into_text()
            });
            let evidence = judged.evidence.map(|what| format!("for the program's scheme, {what}"));
            Ok(Report { evidence, certificate, ..bare(true) }.into())
        }
    }
}

/// The child that a path takes at each node.
fn branches(path: &Witness) -> Vec<i64> {
    let (mut node, mut taken) = (WitnessId(0), Vec::new());
    while let Some((index, child)) =
        (0..).zip(&path[node].children).find_map(|(i, c)| Some((i, (*c)?)))
    {
        taken.push(index);
        node = child;
    }
    taken
}
