//! Confirms that a result of 0-CFA is acceptable (Figure 5), in one pass over the terms.

use crate::boolean::syntax::{Kind, Program, Statement, TermId};
use crate::boolean::types::Flows;
use crate::budget::Budget;
use crate::hors::checker::Refusal;

pub fn check(program: &Program, flows: &Flows, budget: &mut Budget) -> Result<(), Refusal> {
    let (cache, environment) = (&flows.terms, &flows.variables);
    for (label, term) in program.terms.iter() {
        let mut include = |larger: &[TermId], smaller: &[TermId]| {
            budget.spend(1 + smaller.len())?;
            match smaller.iter().all(|value| larger.binary_search(value).is_ok()) {
                true => Ok(()),
                false => Err(Refusal::Invalid("its flow sets miss a function".to_owned())),
            }
        };
        let here = &cache[label];
        // What flows must have the sort of the place, or the types of one would be read as another's.
        if here.iter().any(|&value| program.sort(value) != term.sort) {
            return Err(Refusal::Invalid("its flow sets do not fit the sorts".to_owned()));
        }
        match &term.kind {
            Kind::Lambda(..) => include(here, &[label])?,
            Kind::Tuple(_) if program.sorts.order(term.sort) > 0 => include(here, &[label])?,
            Kind::Function(function) => include(here, &[program.functions[*function].lambda])?,
            Kind::Variable(variable) => include(here, &environment[*variable])?,
            Kind::Project(index, tuple) => {
                for &value in &cache[*tuple] {
                    if let Kind::Tuple(parts) = &program.terms[value].kind {
                        include(here, &cache[parts[*index as usize]])?;
                    }
                }
            }
            Kind::Apply(function, argument) => {
                for (parameter, body) in cache[*function].iter().filter_map(|&p| program.lambda(p))
                {
                    include(&environment[parameter], &cache[*argument])?;
                    include(here, &cache[body])?;
                }
            }
            Kind::Choice(all) => all.iter().try_for_each(|&one| include(here, &cache[one]))?,
            Kind::If([_, both @ ..]) => {
                both.iter().try_for_each(|&one| include(here, &cache[one]))?
            }
            Kind::Block(statements, result) => {
                for statement in statements {
                    if let Statement::Let(variable, value) = *statement {
                        include(&environment[variable], &cache[value])?;
                    }
                }
                include(here, &cache[*result])?;
            }
            Kind::Bool(_) | Kind::Not(_) | Kind::Operation(..) | Kind::Tuple(_) => {}
            Kind::Fail | Kind::Omega => {}
        }
    }
    Ok(())
}
