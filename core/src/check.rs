//! The entry point: text → sorted scheme → engine → evidence → evidence check → report.

use crate::boolean;
use crate::budget::{Budget, Host};
use crate::engines::traversal::{Input, Optimisations};
use crate::engines::{self, Proposal};
use crate::explain::{self, Subject};
use crate::generators::{self, Property};
use crate::hors::automaton::Automaton;
use crate::hors::checker::{self, Refusal};
use crate::hors::evidence::certificate::Certificate;
use crate::hors::evidence::{Claim, Evidence, Witness};
use crate::hors::{Problem, subsets};
use crate::programs;
use crate::report::{Engine, Explanation, Reason, Report, Size};
use crate::source::{Fault, Language, Source, Span};

/// How to check.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Options {
    /// The engine that searches.
    pub engine: Engine,
    /// The traversal engine's optimisations. The other engines have no switches.
    pub optimisations: Optimisations,
    /// Whether refinement types may have extra parameters.
    pub extra_parameters: bool,
    /// For a generator, the one property to check. Without it, all are.
    pub property: Option<Property>,
    /// For a generator, candidate types with commas between them, in place of its own or inferred ones.
    pub candidates: Option<String>,
    /// Whether to make evidence and check it. Without it the verdict is the engine's word alone.
    pub evidence: bool,
    /// Whether the report carries the evidence as a certificate.
    pub certificate: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            engine: Engine::Auto,
            optimisations: Optimisations::default(),
            extra_parameters: true,
            property: None,
            candidates: None,
            evidence: true,
            certificate: false,
        }
    }
}

/// Decides whether a scheme's automaton accepts all its trees, whether all of a generator's code is
/// closed and well typed, or whether a program is safe.
pub fn check(source: &Source, options: &Options, host: &mut dyn Host) -> Report {
    check_within(source, options, &mut Budget::new(host))
}

pub(crate) fn check_within(source: &Source, options: &Options, budget: &mut Budget) -> Report {
    let language = source.language();
    let verify = match language {
        Language::Scheme => return verify_scheme(source, options, budget),
        Language::Boolean => boolean::verify::check,
        Language::Program => programs::verify::check,
        Language::Generator => generators::verify::check,
        Language::Staged => crate::classifiers::verify::check,
    };
    match misuse(language, options) {
        Some(cause) => Report::error(cause),
        None => verify(source, options, budget),
    }
}

/// [`check`] for a scheme. A binary that calls only this links no other language.
pub fn check_scheme(source: &Source, options: &Options, host: &mut dyn Host) -> Report {
    verify_scheme(source, options, &mut Budget::new(host))
}

fn verify_scheme(source: &Source, options: &Options, budget: &mut Budget) -> Report {
    if let Some(cause) = misuse(Language::Scheme, options) {
        return Report::error(cause);
    }
    if options.property.is_some() || options.candidates.is_some() {
        return Report::error(
            "A scheme takes no named property and no candidate types: its automaton is the property.",
        );
    }
    match read(source, options.engine) {
        Err(report) => *report,
        Ok(problem) => {
            let first = propose(Subject::of(source, &problem), &problem.automaton, options, budget);
            conclude(source, &problem, first, options, budget)
        }
    }
}

/// Why the options do not fit the language, if they do not.
fn misuse(language: Language, options: &Options) -> Option<String> {
    let fitting = Engine::fitting(language);
    if language != Language::Staged && !fitting.contains(&options.engine) {
        let names: Vec<String> = fitting.iter().map(|it| format!("`{}`", it.name())).collect();
        let (name, names) = (options.engine.name(), names.join(", "));
        return Some(format!(
            "The `{name}` engine does not take this language. Use one of {names}."
        ));
    }
    let names_a_property = options.property.is_some() || options.candidates.is_some();
    (names_a_property && fitting.contains(&Engine::Direct)).then(|| {
        "A program takes no named property and no candidate types: the property is that no run fails.".to_owned()
    })
}

/// Reads a problem, and refuses one that the engine cannot take.
pub(crate) fn read(source: &Source, engine: Engine) -> Result<Problem, Box<Report>> {
    let problem = Problem::read(source).map_err(Report::faulty)?;
    if engine == Engine::Traversal
        && let Some(span) = problem.automaton.first_choice()
    {
        let message =
            "the automaton chooses here, and the traversal engine needs a deterministic one";
        let hint = "use the `saturation` engine, or the default `auto`: both take any automaton";
        return Err(Report::faulty(vec![Fault::error(span, message, hint).locate(source)]).into());
    }
    Ok(problem)
}

/// Takes an engine's first proposal through the checker to a report.
pub(crate) fn conclude(
    source: &Source,
    problem: &Problem,
    first: Result<Proposal, Refusal>,
    options: &Options,
    budget: &mut Budget,
) -> Report {
    let mut report = first
        .and_then(|proposal| decide(source, problem, proposal, options, budget))
        .unwrap_or_else(Report::refused);
    let Problem { scheme, automaton, warnings, .. } = problem;
    let states = automaton.states.len() as u32;
    report.size = Some(Size { rules: scheme.written_rules, order: scheme.order(), states });
    report.diagnostics.splice(0..0, warnings.iter().cloned());
    report
}

pub(crate) fn propose(
    subject: Subject,
    automaton: &Automaton,
    options: &Options,
    budget: &mut Budget,
) -> Result<Proposal, Refusal> {
    let (scheme, with_evidence) = (subject.scheme, options.evidence || options.certificate);
    Ok(match options.engine {
        Engine::Traversal => engines::traverse(
            Input { scheme, automaton },
            options.optimisations,
            with_evidence,
            budget,
        )?,
        engine => engines::propose(scheme, automaton, engine, with_evidence, budget)?,
    })
}

fn decide(
    source: &Source,
    problem: &Problem,
    first: Proposal,
    options: &Options,
    budget: &mut Budget,
) -> Result<Report, Refusal> {
    let mut subject = Subject::of(source, problem);
    let (mut proposal, mut tracking) = make_exact(subject, first, options, budget)?;
    if let (Claim::Rejected, Some(certain)) = (proposal.claim, &problem.certain) {
        subject.scheme = certain;
        let second = propose(subject, subject.automaton, options, budget)?;
        (proposal, tracking) = make_exact(subject, second, options, budget)?;
        if proposal.claim == Claim::Accepted {
            return Ok(only_a_suspicion(subject));
        }
    }
    judge(subject, proposal, tracking.as_ref(), options, budget)
}

/// An abstraction never refutes.
fn only_a_suspicion(Subject { source, scheme, .. }: Subject) -> Report {
    let summary = "There may be a violation, but every run that shows one rests on a guess about a pattern variable, so it may not be real.";
    let hint = "data is known only as deep as the patterns look; match deeper, or pass a non-terminal that chooses the values you mean";
    let warn = |&span: &Span| {
        Fault::warning(span, "the value of this variable is guessed", hint).locate(source)
    };
    Report {
        diagnostics: scheme.guesses.iter().map(warn).collect(),
        ..Report::unknown(Reason::Incomplete, summary.to_owned())
    }
}

/// Where both scheme and automaton choose, a rejection might rest on reading different trees at one
/// place. Then the problem is decided again, with an automaton that tracks sets of states.
pub(crate) fn make_exact(
    subject: Subject,
    first: Proposal,
    options: &Options,
    budget: &mut Budget,
) -> Result<(Proposal, Option<Automaton>), Refusal> {
    let is_doubtful = first.claim == Claim::Rejected
        && !matches!(first.evidence, Some(Evidence::Counterexample(_)))
        && subject.scheme.has_choice()
        && !subject.automaton.is_separated();
    if !is_doubtful {
        return Ok((first, None));
    }
    budget.enter("tracking sets of states");
    let tracking = subsets::track_subsets(subject.automaton, budget)?;
    Ok((propose(subject, &tracking, options, budget)?, Some(tracking)))
}

pub(crate) fn judge(
    subject: Subject,
    proposal: Proposal,
    tracking: Option<&Automaton>,
    options: &Options,
    budget: &mut Budget,
) -> Result<Report, Refusal> {
    let (Proposal { claim, engine, evidence, beginning }, scheme) = (proposal, subject.scheme);
    let mut report = Report::new(claim.verdict(), explain::verdict(scheme, claim).to_owned());
    report.engine = Some(engine);
    let Some(evidence) = evidence else { return Ok(report) };
    if evidence.claim() != claim {
        return Err(Refusal::Invalid("it is for the other verdict".to_owned()));
    }

    // A counterexample is a real tree, so it answers to the automaton as written.
    let tracking = tracking.filter(|_| !matches!(evidence, Evidence::Counterexample(_)));
    let judged = Subject { automaton: tracking.unwrap_or(subject.automaton), ..subject };
    budget.enter("checking the evidence");
    checker::check(scheme, judged.automaton, &evidence, budget)?;
    report.evidence = Some(explain::confirmation(scheme, &evidence));
    if options.certificate {
        report.certificate = Some(
            Certificate::new(scheme, judged.automaton, tracking.is_some(), &evidence).to_text(),
        );
    }
    report.explanation = match &evidence {
        Evidence::Types(Claim::Accepted, types) => Some(explain::types(judged, types)),
        Evidence::Facts(Claim::Accepted, facts) => Some(explain::facts(judged, facts)),
        Evidence::Counterexample(witness) => Some(explain::counterexample(
            subject,
            witness,
            &checker::replay(scheme, witness, budget)?,
        )),
        // The verdict is checked by now, so a limit that strikes here costs only the picture.
        Evidence::Types(..) | Evidence::Facts(..) => {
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

impl Report {
    pub(crate) fn refused(refusal: Refusal) -> Report {
        match refusal {
            Refusal::Stopped(stop) => Report::stopped(stop),
            Refusal::Invalid(cause) => {
                let summary = format!(
                    "Internal error: the checker refused the engine's evidence, because {cause}. Please report this input."
                );
                Report::unknown(Reason::Internal, summary)
            }
        }
    }
}
