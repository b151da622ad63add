//! Decides a generator's properties: by the model checker if it can, and else by a real run.

mod rejection;

use super::automata::Question;
use super::certificate::{Certificate, Proof, Run};
use super::inputs::Output;
use super::inspect::Flaw;
use super::sample::Guide;
use super::{Generator, Property, candidates};
use crate::budget::Budget;
use crate::check::{self, Options};
use crate::explain::Subject;
use crate::hors::Problem;
use crate::hors::checker::Refusal;
use crate::hors::evidence::{Claim, Evidence, Witness};
use crate::ml::parser;
use crate::ml::syntax::Type;
use crate::report::{Engine, Explanation, GeneratedCode, PropertyCheck, Reason, Report, Verdict};
use crate::source::{Source, plural};

/// How often the candidates are extended before giving up.
const ROUNDS: usize = 5;
/// Steps for each further attempt of the model checker.
const STEPS_PER_RETRY: u64 = 20_000_000;

enum Finding {
    /// The model checker's report.
    Proved(Report),
    Refuted(Output, Flaw),
    /// With code that the abstraction makes, and why that is all.
    Suspected(Option<(Output, Flaw)>, String),
}

struct Verifier<'a, 'host> {
    generator: &'a Generator,
    options: &'a Options,
    /// The candidates that the user has given.
    given: Option<Vec<Type>>,
    budget: &'a mut Budget<'host>,
}

pub fn check(source: &Source, options: &Options, budget: &mut Budget) -> Report {
    let generator = match Generator::read(source) {
        Ok(generator) => generator,
        Err(diagnostics) => return Report::faulty(diagnostics),
    };
    let mut report = match (
        properties(&generator, options),
        given_candidates(&generator, options.candidates.as_deref()),
    ) {
        (Err(cause), _) | (_, Err(cause)) => Report::error(cause),
        (Ok(properties), Ok(given)) => Verifier { generator: &generator, options, given, budget }
            .all(source, &properties)
            .unwrap_or_else(Report::refused),
    };
    report.diagnostics.clone_from(&generator.warnings);
    report
}

fn properties(generator: &Generator, options: &Options) -> Result<Vec<Property>, String> {
    match options.property {
        _ if options.engine == Engine::Traversal => {
            Err("The automata for generated code choose, so the traversal engine cannot take them. Use the `saturation` engine, or the default `auto`.".to_owned())
        }
        Some(property) if !generator.properties().contains(&property) => {
            Err("The generator has no automaton. Add one after the program, between `%BEGINA` and `%ENDA`.".to_owned())
        }
        Some(property) => Ok(vec![property]),
        None => Ok(generator.properties()),
    }
}

/// The option overrides the text.
pub(super) fn given_candidates(
    generator: &Generator,
    option: Option<&str>,
) -> Result<Option<Vec<Type>>, String> {
    let Some(text) = option.filter(|text| !text.trim().is_empty()) else {
        return Ok(generator.program.candidates.clone().map(candidates::with_parts));
    };
    let source = Source::new(text);
    match parser::candidates(source.text(), &generator.program) {
        Ok(types) => Ok(Some(candidates::with_parts(types))),
        Err(fault) => {
            let diagnostic = fault.locate(&source);
            Err(format!(
                "In the candidate types, at column {}: {}; {}.",
                diagnostic.location.start.column, diagnostic.message, diagnostic.hint
            ))
        }
    }
}

/// The scheme and the automaton that a property is first checked with.
pub fn stages(
    generator: &Generator,
    property: Property,
    candidates: Option<&str>,
    budget: &mut Budget,
) -> Result<[String; 2], String> {
    let options = Options { property: Some(property), ..Options::default() };
    properties(generator, &options)?;
    let mut verifier = Verifier {
        generator,
        options: &options,
        given: given_candidates(generator, candidates)?,
        budget,
    };
    let texts = verifier
        .first_question(property)
        .and_then(|question| Ok(question.texts(generator, verifier.budget)?));
    texts
        .map(|texts| [texts.scheme, texts.automaton])
        .map_err(|refusal| Report::refused(refusal).summary)
}

/// The sentence that says what holds of all the code.
pub(super) fn claim(questions: &[Question]) -> String {
    let is_closed = questions.iter().any(|question| question.property == Property::Closed);
    let adjective = |question: &Question| match question.property {
        Property::Closed => "closed".to_owned(),
        Property::Automaton => "accepted by the automaton".to_owned(),
        Property::Typed => {
            let system = if has_intersections(&question.candidates) {
                " with intersection types"
            } else {
                ""
            };
            format!(
                "well typed{system}{}",
                if is_closed { "" } else { ", given types for any free symbols" }
            )
        }
    };
    let adjectives: Vec<String> = questions.iter().map(adjective).collect();
    let listed = match &adjectives[..] {
        [earlier @ .., last] if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
        only => only.concat(),
    };
    format!("Every program that the generator makes is {listed}.")
}

/// Then a symbol may have several types at once, and simple type inference refutes nothing.
pub(super) fn has_intersections(candidates: &[Type]) -> bool {
    candidates.iter().any(|candidate| candidate.is("&"))
}

impl Verifier<'_, '_> {
    fn all(&mut self, source: &Source, properties: &[Property]) -> Result<Report, Refusal> {
        let (mut checks, mut proved, mut proofs, mut doubt) =
            (Vec::new(), Vec::new(), Vec::new(), None);
        for &property in properties {
            let (question, finding) = self.decide(property)?;
            let candidates = question.candidates.iter().map(Type::to_string).collect();
            let note = |verdict: Verdict, summary: &str| {
                checks.push(PropertyCheck {
                    property,
                    verdict,
                    summary: summary.to_owned(),
                    candidates,
                });
            };
            match finding {
                Finding::Proved(report) => {
                    let (engine, evidence) = (
                        report.engine.unwrap_or_default().name(),
                        report.evidence.as_deref().unwrap_or("unchecked"),
                    );
                    note(
                        Verdict::Holds,
                        &format!("The scheme is accepted, by {engine}: {evidence}."),
                    );
                    proofs.extend(
                        report.certificate.map(|certificate| Proof::new(&question, &certificate)),
                    );
                    proved.push(question);
                }
                Finding::Refuted(output, flaw) => {
                    let shown = self.generator.shown(source, &output, Some(&flaw), true);
                    let summary = super::run::refutation(property, &shown);
                    note(Verdict::Violated, "The scheme is rejected, and a real run confirms it.");
                    let certificate = self
                        .options
                        .certificate
                        .then(|| Certificate::refuting(Run::new(property, &output)));
                    let evidence = Some(
                        "the run, replayed by the interpreter, and the fault in its code"
                            .to_owned(),
                    );
                    return Ok(Report {
                        evidence,
                        certificate,
                        ..explained(Report::new(Verdict::Violated, summary), checks, Some(shown))
                    });
                }
                Finding::Suspected(suspect, reason) => {
                    note(Verdict::Unknown, "The scheme is rejected, but no real run confirms it.");
                    let shown = suspect.map(|(output, flaw)| {
                        self.generator.shown(
                            source,
                            &output,
                            Some(&flaw),
                            self.generator.program.is_by_name,
                        )
                    });
                    doubt = doubt.or(Some((shown, reason)));
                }
            }
        }
        Ok(match doubt {
            Some((shown, reason)) => {
                explained(Report::unknown(Reason::Incomplete, reason), checks, shown)
            }
            None => {
                let evidence = (self.options.evidence || self.options.certificate).then(|| {
                    format!("the evidence for {}", plural(proved.len(), "accepted scheme"))
                });
                let certificate = self.options.certificate.then(|| Certificate::proving(proofs));
                Report {
                    evidence,
                    certificate,
                    ..explained(Report::new(Verdict::Holds, claim(&proved)), checks, None)
                }
            }
        })
    }

    fn first_question(&mut self, property: Property) -> Result<Question, Refusal> {
        let candidates = match (property, &self.given) {
            (Property::Typed, Some(given)) => given.clone(),
            (Property::Typed, None) => {
                self.budget.enter("sampling types");
                candidates::extended(
                    &[],
                    &self.generator.program,
                    &self.generator.samples(None, self.budget)?,
                    self.budget,
                )?
            }
            _ => Vec::new(),
        };
        Ok(Question { property, candidates, excuses_unfinished: false })
    }

    fn decide(&mut self, property: Property) -> Result<(Question, Finding), Refusal> {
        let (generator, mut question) = (self.generator, self.first_question(property)?);
        let mut answer = ask(generator, &question, self.options, self.budget)?;
        let mut suspects = Vec::new();
        for round in 0..=ROUNDS {
            let witness = match answer {
                Ok(report) => return Ok((question, Finding::Proved(report))),
                Err(witness) => witness,
            };
            self.budget.enter("looking for a real run");
            let guide = Some(Guide { witness: &witness, property })
                .filter(|_| !question.excuses_unfinished);
            suspects.extend(generator.samples(guide, self.budget)?);
            if let Some(refuted) = self.refute(&question, &suspects, round == 0)? {
                return Ok((question, refuted));
            }
            let Some(next) = self.next_question(&question, &suspects, round)? else { break };
            let retry = self
                .budget
                .capped(STEPS_PER_RETRY, |budget| ask(generator, &next, self.options, budget))?;
            let Some(retry) = retry else { break };
            (question, answer) = (next, retry?);
        }
        let suspicion = self.suspicion(&question, suspects)?;
        Ok((question, suspicion))
    }

    /// More candidates if that may help; at last, for rules by name, the exact question.
    fn next_question(
        &mut self,
        question: &Question,
        suspects: &[Output],
        round: usize,
    ) -> Result<Option<Question>, Refusal> {
        if question.property == Property::Typed && self.given.is_none() && round + 2 <= ROUNDS {
            let mut candidates = candidates::extended(
                &question.candidates,
                &self.generator.program,
                suspects,
                self.budget,
            )?;
            if candidates == question.candidates {
                candidates = candidates::widened(&candidates);
            }
            if candidates != question.candidates {
                return Ok(Some(Question { candidates, ..question.clone() }));
            }
        }
        Ok((self.generator.program.is_by_name && !question.excuses_unfinished)
            .then(|| Question { excuses_unfinished: true, ..question.clone() }))
    }
}

fn explained(report: Report, checks: Vec<PropertyCheck>, code: Option<GeneratedCode>) -> Report {
    Report { explanation: Some(Explanation::Generator { checks, code }), ..report }
}

/// The checked report if the scheme is accepted, or else as much of a counterexample as there is.
fn ask(
    generator: &Generator,
    question: &Question,
    options: &Options,
    budget: &mut Budget,
) -> Result<Result<Report, Witness>, Refusal> {
    let texts = question.texts(generator, budget)?;
    let source = Source::new(&(texts.scheme + &texts.automaton));
    let problem = Problem::read(&source).map_err(|diagnostics| {
        Refusal::Invalid(format!("the scheme cannot be read: {}", diagnostics[0].message))
    })?;
    let subject = Subject::of(&source, &problem);
    let (mut proposal, mut tracking) =
        (check::propose(subject, &problem.automaton, options, budget)?, None);
    // In continuation-passing style every choice is made before the code is, so there the automaton
    // never has to guess ahead, and tracking sets of states would gain nothing.
    if question.excuses_unfinished {
        (proposal, tracking) = check::make_exact(subject, proposal, options, budget)?;
    }
    Ok(match (proposal.claim, proposal.evidence.as_ref()) {
        (Claim::Accepted, _) => {
            Ok(check::judge(subject, proposal, tracking.as_ref(), options, budget)?)
        }
        (Claim::Rejected, Some(Evidence::Counterexample(witness))) => Err(witness.clone()),
        (Claim::Rejected, _) => Err(proposal.beginning),
    })
}
