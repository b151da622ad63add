//! "Predict the next steps": the traversal engine takes them, as in the playground's stepper.

use serde::Serialize;

use super::format::{Sheet, Written};
use super::{Marking, text};
use crate::budget::Host;
use crate::engines::traversal::{Optimisations, Procedure};
use crate::source::{Diagnostic, Fault, Language, Source, Span, plural, quoted};
use crate::views::{Motion, Stepper};

const LAST_STEP: u32 = 200;
const FORM: &str = "a step is a procedure and its judgement, such as `CloseVar x : q1`";

/// Each procedure, and what it works on.
const PROCEDURES: [(Procedure, &str); 9] = [
    (Procedure::CloseApp, "closes an application"),
    (Procedure::CloseNonTerm, "closes a non-terminal that stands alone"),
    (Procedure::CloseVar, "closes a parameter that stands alone"),
    (Procedure::CloseTerm, "closes a terminal that stands alone"),
    (Procedure::CloseCase, "closes a case"),
    (Procedure::CloseUnion, "closes a data constant"),
    (Procedure::Replay, "repeats an earlier visit to a parameter"),
    (Procedure::Revisit, "traverses a parameter that no earlier visit fits"),
    (Procedure::FindCut, "ends a round, once only non-terminals are open"),
];

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct PastStep {
    pub procedure: Procedure,
    /// Empty for the search for a cut.
    pub judgement: String,
    pub sentence: String,
}

pub struct Task {
    /// All steps up to the last that is asked for.
    steps: Vec<PastStep>,
    /// How many of them are shown.
    shown: usize,
}

struct Prediction<'a> {
    procedure: (Procedure, &'static str),
    judgement: Vec<&'a str>,
    span: Span,
}

/// `7`, or `7-9`.
fn range(text: &str) -> Option<(u32, u32)> {
    let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
    let (first, last) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
    (1 <= first && first <= last && last <= LAST_STEP).then_some((first, last))
}

impl Task {
    pub fn new(
        written: &Written,
        sheet: &mut Sheet,
        host: &mut dyn Host,
    ) -> Result<Task, Vec<Diagnostic>> {
        let (asked, given) = (written.field("steps"), written.section("given"));
        let refusal = |message: String, hint: &str| written.error(asked.span, message, hint);
        let (first, last) = range(&asked.text).ok_or_else(|| {
            let message =
                format!("{} is no range of steps from 1 to {LAST_STEP}", quoted(&asked.text));
            refusal(message, "write `steps: 7` or `steps: 7-9`")
        })?;
        let source = Source::new(&given.text).in_language(Language::Scheme);
        let mut stepper = Stepper::new(&source, Optimisations::default())
            .map_err(|report| text::moved(report.diagnostics, 1, given.line))?;
        let mut steps = Vec::new();
        for position in 1..=last {
            let moment = stepper.go(&Motion::To { position }, host);
            let Some(procedure) = moment.procedure.filter(|_| moment.position == position) else {
                let message = format!("the run stops after {}", plural(steps.len(), "step"));
                return Err(refusal(message, "the playground's stepper shows them all"));
            };
            let judgement = moment.judgement.unwrap_or_default().replace("Γ ⊢ ", "");
            if position >= first && judgement.contains(['…', '#']) {
                let message = format!("no answer can spell out step {position}, `{judgement}`");
                return Err(refusal(message, "use shorter terms, without `_fun` or patterns"));
            }
            steps.push(PastStep { procedure, judgement, sentence: moment.sentence });
        }
        let shown = first as usize - 1;
        sheet.history = steps[..shown].to_vec();
        Ok(Task { steps, shown })
    }

    pub fn mark(&self, answer: &str) -> Marking {
        let code = text::without_comments(answer, text::SCHEME_COMMENT);
        let lines = text::lines(&code).filter(|(_, line)| !line.trim().is_empty());
        let faulty = |fault: Fault| Marking::faulty(vec![fault.locate(&Source::new(answer))]);
        let predictions = match lines.map(prediction).collect::<Result<Vec<_>, _>>() {
            Ok(predictions) => predictions,
            Err(fault) => return faulty(*fault),
        };
        for (index, predicted) in (self.shown..self.steps.len()).zip(&predictions) {
            if let Some(message) = self.mistake(index, predicted) {
                return faulty(Fault::error(predicted.span, message, FORM));
            }
        }
        let asked = &self.steps[self.shown..];
        if predictions.len() != asked.len() {
            let (given, asked) = (plural(predictions.len(), "step"), asked.len());
            return Marking::wrong(format!("You give {given}, but the exercise asks for {asked}."));
        }
        let last = asked.last().map_or("", |step| &step.sentence);
        Marking::correct(format!("The engine does just that. Step {}: {last}", self.steps.len()))
    }

    /// Says what is wrong with a prediction, and does not give the step away.
    fn mistake(&self, index: usize, predicted: &Prediction) -> Option<String> {
        let (step, number) = (&self.steps[index], index + 1);
        let (procedure, purpose) = predicted.procedure;
        let fits = |step: &PastStep| {
            let words = text::words(&step.judgement, 0);
            let words: Vec<&str> = words.iter().map(|word| word.text).collect();
            let ([term, r#type], [said_term, said_type]) =
                (sides(&words), sides(&predicted.judgement));
            (spells(said_term, term), spells(said_type, r#type))
        };
        let earlier = self.steps[..index].iter().rposition(|step| fits(step) == (true, true));
        Some(match fits(step) {
            (true, true) if procedure == step.procedure => return None,
            _ if procedure == Procedure::FindCut && step.procedure == procedure => {
                format!("step {number} is FindCut, but that works on no judgement")
            }
            _ if procedure == Procedure::FindCut || step.procedure == Procedure::FindCut => {
                format!(
                    "step {number} is not {procedure:?}; a round ends just when only non-terminals are open"
                )
            }
            (true, true) => {
                format!("step {number} works on that judgement, but {procedure:?} {purpose}")
            }
            _ if predicted.judgement.is_empty() => format!("step {number} needs its judgement too"),
            (true, false) => format!("step {number} works on that term, but at another type"),
            (false, _) => match earlier {
                Some(earlier) => format!(
                    "that judgement was closed in step {}, and step {number} works on another",
                    earlier + 1
                ),
                None => format!(
                    "step {number} works on another term; the newest open judgement comes first, and a non-terminal waits for the next round"
                ),
            },
        })
    }
}

/// A line may begin with the step's number, and its judgement with `Γ ⊢`.
fn prediction((offset, line): (usize, &str)) -> Result<Prediction<'_>, Box<Fault>> {
    let words = text::words(line, offset);
    let span = words[0].span.to(words[words.len() - 1].span);
    let is_numbering = |text: &str| text.chars().all(|c| c.is_ascii_digit() || ".:)".contains(c));
    let mut rest = words.iter().skip_while(|word| is_numbering(word.text));
    let name = rest.next().map_or("", |word| word.text);
    let is_named = |(it, _): &(Procedure, _)| format!("{it:?}").eq_ignore_ascii_case(name);
    let Some(procedure) = PROCEDURES.into_iter().find(is_named) else {
        let names = PROCEDURES.map(|(procedure, _)| format!("{procedure:?}")).join(", ");
        let hint = format!("{FORM}; the procedures are {names}");
        return Err(Fault::error(span, "this line names no procedure", hint).into());
    };
    let mut judgement: Vec<&str> = rest.map(|word| word.text).collect();
    judgement.drain(..judgement.iter().position(|&word| word == "⊢").map_or(0, |at| at + 1));
    judgement.pop_if(|last| *last == ".");
    Ok(Prediction { procedure, judgement, span })
}

/// The term and the type, each without brackets around the whole.
fn sides<'w, 'a>(judgement: &'w [&'a str]) -> [&'w [&'a str]; 2] {
    let colon = judgement.iter().position(|&word| word == ":").unwrap_or(judgement.len());
    [&judgement[..colon], judgement.get(colon + 1..).unwrap_or_default()].map(|side| match side {
        ["(", inner @ .., ")"] => inner,
        _ => side,
    })
}

/// A keyboard has no α or β, so `a1` and `alpha1` do for `α1`.
fn spells(said: &[&str], expected: &[&str]) -> bool {
    const LETTERS: [(char, &str); 4] = [('α', "a"), ('α', "alpha"), ('β', "b"), ('β', "beta")];
    let same = |(said, expected): (&&str, &&str)| {
        let in_latin = |&(greek, latin): &(char, &str)| {
            expected
                .strip_prefix(greek)
                .is_some_and(|number| said.strip_prefix(latin) == Some(number))
        };
        said == expected || LETTERS.iter().any(in_latin)
    };
    said.len() == expected.len() && said.iter().zip(expected).all(same)
}
