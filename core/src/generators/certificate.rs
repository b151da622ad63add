//! A generator's evidence as a file: a certificate for each scheme, or one run to repeat.

use serde::{Deserialize, Serialize};

use super::automata::Question;
use super::inputs::{Choices, Output};
use super::verify::{claim, given_candidates, has_intersections};
use super::{Generator, Property, inspect, run};
use crate::budget::Budget;
use crate::certify::confirmed;
use crate::hors::Problem;
use crate::hors::checker::Refusal;
use crate::hors::evidence::Claim;
use crate::hors::evidence::certificate::{FORMAT, VERSION, read_versioned};
use crate::ml::interpret::Failure;
use crate::ml::syntax::Type;
use crate::report::{Report, Verdict};
use crate::source::Source;

#[derive(Serialize, Deserialize)]
pub struct Certificate {
    format: String,
    version: u32,
    verdict: Verdict,
    generator: Body,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Body {
    Proofs(Vec<Proof>),
    Run(Run),
}

#[derive(Serialize, Deserialize)]
pub struct Proof {
    property: Property,
    candidates: Vec<String>,
    unfinished: bool,
    certificate: serde_json::Value,
}

#[derive(Serialize, Deserialize)]
pub struct Run {
    property: Property,
    arguments: Vec<String>,
    choices: Vec<i64>,
}

impl Proof {
    pub(super) fn new(question: &Question, certificate: &str) -> Proof {
        Proof {
            property: question.property,
            candidates: question.candidates.iter().map(Type::to_string).collect(),
            unfinished: question.excuses_unfinished,
            certificate: serde_json::from_str(certificate).expect("a certificate is JSON"),
        }
    }
}

impl Run {
    pub(super) fn new(property: Property, output: &Output) -> Run {
        Run {
            property,
            arguments: output.arguments.iter().map(ToString::to_string).collect(),
            choices: output.choices.clone(),
        }
    }
}

impl Certificate {
    pub(super) fn proving(proofs: Vec<Proof>) -> String {
        Certificate::text(Verdict::Holds, Body::Proofs(proofs))
    }

    pub(super) fn refuting(run: Run) -> String {
        Certificate::text(Verdict::Violated, Body::Run(run))
    }

    fn text(verdict: Verdict, generator: Body) -> String {
        let certificate =
            Certificate { format: FORMAT.to_owned(), version: VERSION, verdict, generator };
        serde_json::to_string(&certificate).expect("plain data has a JSON form") + "\n"
    }
}

fn invalid<T>(cause: &str) -> Result<T, Refusal> {
    Err(Refusal::Invalid(cause.to_owned()))
}

pub fn confirm(
    source: &Source,
    generator: &Generator,
    certificate: &Source,
    budget: &mut Budget,
) -> Result<Report, Refusal> {
    let (verdict, sentence) = match read_versioned(certificate.text()).map_err(Refusal::Invalid)? {
        Certificate { verdict: Verdict::Holds, generator: Body::Proofs(proofs), .. }
            if !proofs.is_empty() =>
        {
            let questions: Vec<Question> = proofs
                .iter()
                .map(|proof| confirm_proof(generator, proof, budget))
                .collect::<Result<_, _>>()?;
            (Verdict::Holds, claim(&questions))
        }
        Certificate { verdict: Verdict::Violated, generator: Body::Run(run), .. } => {
            (Verdict::Violated, confirm_run(source, generator, &run, budget)?)
        }
        _ => return invalid("its evidence is not for its verdict"),
    };
    Ok(Report::new(verdict, format!("The certificate is valid. {sentence}")))
}

fn confirm_proof(
    generator: &Generator,
    proof: &Proof,
    budget: &mut Budget,
) -> Result<Question, Refusal> {
    if !generator.properties().contains(&proof.property)
        || (proof.property == Property::Typed) == proof.candidates.is_empty()
    {
        return invalid("it is about a property that the generator does not have");
    }
    let listed = Some(proof.candidates.join(", ")).filter(|_| proof.property == Property::Typed);
    let candidates = listed
        .map(|listed| given_candidates(generator, Some(&listed)))
        .transpose()
        .map_err(|_| Refusal::Invalid("its candidates cannot be read".to_owned()))?;
    let question = Question {
        property: proof.property,
        candidates: candidates.flatten().unwrap_or_default(),
        excuses_unfinished: proof.unfinished,
    };
    let texts = question.texts(generator, budget)?;
    let Ok(problem) = Problem::read(&Source::new(&(texts.scheme + &texts.automaton))) else {
        return invalid("its scheme cannot be read");
    };
    match confirmed(&problem, &Source::new(&proof.certificate.to_string()), budget)?
        .evidence
        .claim()
    {
        Claim::Accepted => Ok(question),
        Claim::Rejected => invalid("a rejected scheme proves nothing"),
    }
}

fn confirm_run(
    source: &Source,
    generator: &Generator,
    run: &Run,
    budget: &mut Budget,
) -> Result<String, Refusal> {
    if run.property == Property::Typed
        && given_candidates(generator, None)
            .is_ok_and(|given| has_intersections(&given.unwrap_or_default()))
    {
        return invalid("with intersection types among the candidates, no run refutes typing");
    }
    let arguments = generator.arguments(&run.arguments).map_err(Refusal::Invalid)?;
    let output = match generator.generate(arguments, Choices::new(0, &run.choices), budget) {
        Ok(output) => output,
        Err(Failure::Stopped(stop)) => return Err(stop.into()),
        Err(_) => return invalid("its run makes no code"),
    };
    match inspect::flaw(generator, run.property, &output.code, budget)? {
        Some(flaw) => {
            Ok(run::refutation(run.property, &generator.shown(source, &output, Some(&flaw), true)))
        }
        None => invalid("the code of its run has no such fault"),
    }
}
