//! What a rejected scheme means: a run that confirms it, or the reason why none does.

use super::{Finding, Verifier, has_intersections};
use crate::generators::Property;
use crate::generators::automata::Question;
use crate::generators::inputs::{Choices, Output};
use crate::generators::inspect::typing::{self, Judged, Scoping};
use crate::generators::inspect::{self, Flaw};
use crate::hors::checker::Refusal;
use crate::source::quoted;

const STEPS_PER_TRIAL: u64 = 20_000;

impl Verifier<'_, '_> {
    /// Rules by name are their own abstraction, so their samples are real. Other generators are run.
    pub(super) fn refute(
        &mut self,
        question: &Question,
        suspects: &[Output],
        is_first: bool,
    ) -> Result<Option<Finding>, Refusal> {
        let generator = self.generator;
        if has_intersections(&question.candidates) {
            return Ok(None);
        }
        let real = suspects
            .iter()
            .filter(|_| generator.program.is_by_name)
            .map(|output| (Vec::new(), Choices::new(0, &output.choices), u64::MAX));
        let trials = generator
            .trials()
            .filter(|_| is_first)
            .map(|(arguments, seed)| (arguments, Choices::new(seed, &[]), STEPS_PER_TRIAL));
        let mut tried = Vec::new();
        for (arguments, choices, steps) in real.chain(trials) {
            if tried.contains(&arguments) {
                continue;
            }
            let Some(Ok(output)) = self
                .budget
                .capped(steps, |budget| generator.generate(arguments.clone(), choices, budget))?
            else {
                tried.extend((!arguments.is_empty()).then_some(arguments));
                continue;
            };
            if let Some(flaw) =
                inspect::flaw(generator, question.property, &output.code, self.budget)?
            {
                return Ok(Some(Finding::Refuted(output, flaw)));
            }
            tried.extend(output.choices.is_empty().then_some(arguments));
        }
        Ok(None)
    }

    pub(super) fn suspicion(
        &mut self,
        question: &Question,
        mut suspects: Vec<Output>,
    ) -> Result<Finding, Refusal> {
        let (generator, property) = (self.generator, question.property);
        suspects.sort_by_key(|output| output.code.size());
        let mut weaker = None;
        for output in suspects {
            if let Some(flaw) = inspect::flaw(generator, property, &output.code, self.budget)? {
                let reason = if has_intersections(&question.candidates) {
                    "This code is not simply typed, and the candidates do not type it either. Other intersection types might."
                } else {
                    "The generator might make this faulty code, but no run that was tried did. Its integers and lists were abstracted, so the code may be impossible."
                };
                return Ok(Finding::Suspected(Some((output, flaw)), reason.to_owned()));
            }
            if weaker.is_none() && property == Property::Typed {
                weaker = self.beyond_the_automaton(question, output)?;
            }
        }
        let reason = match property {
            Property::Typed => {
                "No faulty code was found, but the candidates do not suffice. A symbol gets its type when it is made, so that type cannot depend on a later test on integers."
            }
            _ => "The scheme is rejected, but no finished run that was tried makes faulty code.",
        };
        Ok(weaker.unwrap_or(Finding::Suspected(None, reason.to_owned())))
    }

    /// The two sources of incompleteness at the end of Section 3.3, if this well-typed code shows one.
    fn beyond_the_automaton(
        &mut self,
        question: &Question,
        output: Output,
    ) -> Result<Option<Finding>, Refusal> {
        let (flaw, reason) = match typing::judge(
            &self.generator.program,
            &output.code,
            Scoping::BySymbol,
            self.budget,
        )? {
            Judged::TooHard => return Ok(None),
            Judged::IllTyped(flaw) => (
                flaw,
                "This code is well typed, but only because two binders give one symbol different types. The check gives each symbol one type.",
            ),
            Judged::Typed(mut derivation) => {
                let missing = derivation
                    .ground_types()
                    .into_iter()
                    .filter(|(of, _)| !question.candidates.contains(of));
                let Some((of, at)) = missing.min_by_key(|(of, _)| of.size()) else {
                    return Ok(None);
                };
                let reason = match self.given {
                    Some(_) => {
                        "This code is well typed, but not with the given candidates alone. Add to them, or let them be inferred."
                    }
                    None => {
                        "This code is well typed, but the types keep growing, and the check needs a finite set of candidates."
                    }
                };
                (
                    Flaw {
                        at,
                        problem: format!(
                            "can have the type {}, which is no candidate",
                            quoted(&of.to_string())
                        ),
                    },
                    reason,
                )
            }
        };
        Ok(Some(Finding::Suspected(Some((output, flaw)), reason.to_owned())))
    }
}
