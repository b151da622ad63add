//! The entry point: text → sorted scheme → engine → evidence → evidence check → report.

use crate::budget::{Budget, Host};
use crate::engines::{self, Proposal};
use crate::explain::{self, Subject};
use crate::hors::automaton::Automaton;
use crate::hors::checker::{self, Refusal};
use crate::hors::evidence::certificate::Certificate;
use crate::hors::evidence::{Claim, Evidence, Witness};
use crate::hors::{Problem, subsets};
use crate::report::{Engine, Explanation, Reason, Report, Size, Verdict};
use crate::source::Source;

/// How to check.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Options {
    /// The engine that searches.
    pub engine: Engine,
    /// Whether to make evidence and check it. Without it the verdict is the engine's word alone.
    pub evidence: bool,
    /// Whether the report carries the evidence as a certificate.
    pub certificate: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options { engine: Engine::Auto, evidence: true, certificate: false }
    }
}

/// Decides whether the automaton in `source` accepts every tree of the scheme in it.
pub fn check(source: &Source, options: &Options, host: &mut dyn Host) -> Report {
    let problem = match Problem::read(source) {
        Ok(problem) => problem,
        Err(diagnostics) => return Report::faulty(diagnostics),
    };
    let Problem { scheme, automaton, warnings } = &problem;
    let subject = Subject { source, scheme, automaton };
    let mut report = decide(subject, options, &mut Budget::new(host)).unwrap_or_else(|refusal| match refusal {
        Refusal::Stopped(stop) => Report::stopped(stop),
        Refusal::Invalid(cause) => Report {
            reason: Some(Reason::Internal),
            ..Report::new(Verdict::Unknown, format!("Internal error: the checker refused the engine's evidence, because {cause}. Please report this input."))
        },
    });
    let states = automaton.states.len() as u32;
    report.size = Some(Size { rules: scheme.written_rules, order: scheme.order(), states });
    report.diagnostics.clone_from(warnings);
    report
}

fn decide(subject: Subject, options: &Options, budget: &mut Budget) -> Result<Report, Refusal> {
    let Subject { scheme, automaton, .. } = subject;
    let with_evidence = options.evidence || options.certificate;
    let mut proposal = engines::propose(scheme, automaton, options.engine, with_evidence, budget)?;
    let mut tracking = None;
    if may_mix_trees(subject, &proposal) {
        budget.enter("tracking sets of states");
        let tracking = tracking.insert(subsets::track_subsets(automaton, budget)?);
        proposal = engines::propose(scheme, tracking, options.engine, with_evidence, budget)?;
    }
    let Proposal { claim, engine, evidence, beginning } = proposal;
    let mut report = Report::new(claim.verdict(), explain::verdict(scheme, claim).to_owned());
    report.engine = Some(engine);
    let Some(evidence) = evidence else { return Ok(report) };

    // A counterexample is a real tree, so it answers to the automaton as written.
    let tracking = tracking.as_ref().filter(|_| !matches!(evidence, Evidence::Counterexample(_)));
    let judge: &Automaton = tracking.unwrap_or(automaton);
    budget.enter("checking the evidence");
    checker::check(scheme, judge, &evidence, budget)?;
    report.verdict = evidence.claim().verdict();
    report.evidence = Some(explain::confirmation(scheme, &evidence));
    if options.certificate {
        report.certificate =
            Some(Certificate::new(scheme, judge, tracking.is_some(), &evidence).to_text());
    }
    report.explanation = match &evidence {
        Evidence::Types(Claim::Accepted, types) => {
            Some(explain::types(Subject { automaton: judge, ..subject }, types))
        }
        Evidence::Facts(Claim::Accepted, facts) => {
            Some(explain::facts(Subject { automaton: judge, ..subject }, facts))
        }
        Evidence::Counterexample(witness) => Some(explain::counterexample(
            subject,
            witness,
            &checker::replay(scheme, witness, budget)?,
        )),
        Evidence::Types(..) | Evidence::Facts(..) => {
            // The verdict is checked by now, so a limit that strikes here costs only the picture.
            match show_beginning(subject, &beginning, budget) {
                Err(Refusal::Stopped(_)) => None,
                shown => shown?,
            }
        }
    };
    if claim == Claim::Rejected {
        report.summary += &format!(" {}", explain::failure(report.explanation.as_ref()));
    }
    Ok(report)
}

/// Whether a rejection might rest on reading different trees at one place; see `hors::subsets`.
fn may_mix_trees(subject: Subject, proposal: &Proposal) -> bool {
    proposal.claim == Claim::Rejected
        && !matches!(proposal.evidence, Some(Evidence::Counterexample(_)))
        && subject.scheme.has_choice()
        && !subject.automaton.is_separated()
}

fn show_beginning(
    subject: Subject,
    witness: &Witness,
    budget: &mut Budget,
) -> Result<Option<Explanation>, Refusal> {
    const WORTH_SHOWING: usize = 4;
    let Subject { scheme, automaton, .. } = subject;
    if witness.len() < WORTH_SHOWING && automaton.is_conjunctive() {
        let moves = engines::path_opening(scheme, automaton, budget)?;
        if !moves.is_empty() && moves.len() >= witness.len() {
            return Ok(Some(explain::opening(subject, &moves)));
        }
    }
    if witness.len() == 0 {
        return Ok(None);
    }
    Ok(Some(explain::beginning(subject, witness, &checker::replay(scheme, witness, budget)?)))
}
