//! A staged program's evidence as a file: its derivation, or its type error.

use serde::{Deserialize, Serialize};

use super::checker::{self, Refusal as Misstep};
use super::evidence::{Evidence, Note};
use super::types::{Head, Quantifiers, TypeId, Types};
use super::{Judged, Staged};
use crate::budget::Budget;
use crate::hors::checker::Refusal;
use crate::hors::evidence::certificate::{FORMAT, VERSION, read_versioned};
use crate::ids::Table;
use crate::ml::syntax::Program;
use crate::report::{Report, Verdict};
use crate::source::Source;

#[derive(Serialize, Deserialize)]
struct Certificate {
    format: String,
    version: u32,
    verdict: Verdict,
    staged: Body,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Body {
    Derivation {
        /// Each after its arguments.
        types: Vec<(Head, Vec<TypeId>)>,
        quantifiers: Vec<Quantifiers>,
        /// One for each expression, each before its parts.
        notes: Vec<Note>,
    },
    /// For the reader alone: a type error has no proof but to find it again.
    Error(String),
}

fn text(verdict: Verdict, staged: Body) -> String {
    let certificate = Certificate { format: FORMAT.to_owned(), version: VERSION, verdict, staged };
    serde_json::to_string(&certificate).expect("plain data has a JSON form") + "\n"
}

pub fn refuting(summary: &str) -> String {
    text(Verdict::Violated, Body::Error(summary.to_owned()))
}

/// Leaves out the types that inference made on the way.
pub fn proving(program: &Program, Evidence { types, notes }: &Evidence) -> String {
    let mut kept = Types::default();
    let mut notes: Vec<Note> =
        program.preorder(program.main).into_iter().map(|expr| notes[expr].clone()).collect();
    for note in &mut notes {
        [&mut note.own, &mut note.wanted]
            .into_iter()
            .chain(&mut note.types)
            .for_each(|of| *of = copy(types, *of, &mut kept));
        note.generalised = note.generalised.map(|id| kept.quantify(types.quantifiers[id].clone()));
    }
    let types = (0..kept.len() as u32)
        .map(TypeId)
        .map(|of| (kept.head(of), kept.args(of).to_vec()))
        .collect();
    text(
        Verdict::Holds,
        Body::Derivation {
            types,
            quantifiers: kept.quantifiers.values().cloned().collect(),
            notes,
        },
    )
}

fn copy(from: &Types, of: TypeId, to: &mut Types) -> TypeId {
    let args: Vec<TypeId> = from.args(of).iter().map(|&arg| copy(from, arg, to)).collect();
    let head = match from.head(of) {
        Head::Forall(id) => Head::Forall(to.quantify(from.quantifiers[id].clone())),
        head => head,
    };
    to.make(head, &args)
}

fn invalid<T>(cause: &str) -> Result<T, Refusal> {
    Err(Refusal::Invalid(cause.to_owned()))
}

pub fn confirm(
    source: &Source,
    staged: &Staged,
    certificate: &Source,
    budget: &mut Budget,
) -> Result<Report, Refusal> {
    let Certificate { verdict, staged: body, .. } =
        read_versioned(certificate.text()).map_err(Refusal::Invalid)?;
    let sentence = match (verdict, body) {
        (Verdict::Holds, Body::Derivation { types, quantifiers, notes }) => {
            let Some(evidence) = read(&staged.program, types, quantifiers, notes) else {
                return invalid("its tables are damaged, or it was made for another program");
            };
            match checker::check(&staged.program, &evidence, budget) {
                Ok(derivation) if derivation.first_failure().is_none() => {
                    "The certificate is valid: its derivation follows the rules. The program is well typed."
                }
                Ok(_) => {
                    return invalid(
                        "a weakening, a bound or an annotation in its derivation does not hold",
                    );
                }
                Err(Misstep::Stopped(stop)) => return Err(stop.into()),
                Err(Misstep::Invalid(span, cause)) => {
                    return invalid(&format!(
                        "on line {}, {cause}",
                        source.locate(span).start.line
                    ));
                }
            }
        }
        (Verdict::Violated, Body::Error(_)) => match staged.judge(source, budget) {
            Ok(Judged { error: Some(_), .. }) => {
                "The certificate is valid: inference finds a type error again."
            }
            Ok(_) => return invalid("the program is well typed"),
            Err(super::Unjudged::Stopped(stop)) => return Err(stop.into()),
            Err(_) => return invalid("the program's types cannot be inferred"),
        },
        _ => return invalid("its evidence is not for its verdict"),
    };
    Ok(Report::new(verdict, sentence.to_owned()))
}

fn read(
    program: &Program,
    rows: Vec<(Head, Vec<TypeId>)>,
    quantifiers: Vec<Quantifiers>,
    listed: Vec<Note>,
) -> Option<Evidence> {
    let mut types = Types::default();
    for (index, row) in quantifiers.into_iter().enumerate() {
        (types.quantify(row).0 as usize == index).then_some(())?;
    }
    let has_quantifiers = |types: &Types, id| types.quantifiers.get(id).is_some();
    for (index, (head, args)) in rows.into_iter().enumerate() {
        let arity = match head {
            Head::Forall(id) if !has_quantifiers(&types, id) => return None,
            Head::Tuple => args.len(),
            Head::Arrow => 2,
            Head::List | Head::Ref | Head::Code(_) | Head::Forall(_) => 1,
            _ => 0,
        };
        let is_formed = args.len() == arity && args.iter().all(|arg| (arg.0 as usize) < index);
        (is_formed && types.make(head, &args).0 as usize == index).then_some(())?;
    }
    let (exprs, mut notes) =
        (program.preorder(program.main), Table::filled(program.exprs.len(), Note::default()));
    (exprs.len() == listed.len()).then_some(())?;
    for (expr, note) in exprs.into_iter().zip(listed) {
        let has_types = [note.own, note.wanted]
            .iter()
            .chain(&note.types)
            .all(|of| (of.0 as usize) < types.len());
        (has_types && note.generalised.is_none_or(|id| has_quantifiers(&types, id)))
            .then_some(())?;
        notes[expr] = note;
    }
    Some(Evidence { types, notes })
}
