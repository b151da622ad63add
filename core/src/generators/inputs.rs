//! The arguments and choices that a generator is tried on. They are the same on every machine.

use std::collections::{BTreeSet, VecDeque};

use fastrand::Rng;

use super::Generator;
use super::sample::{Guide, sample};
use crate::budget::{Budget, Stop};
use crate::ml::code::Code;
use crate::ml::data::Data;
use crate::ml::interpret::{self, Failure};
use crate::ml::syntax::{ExprKind, Literal, Type};
use crate::source::Span;
use crate::trace::Chooser;

/// Follows a script as far as it goes, then chooses at random, and records all.
pub struct Choices {
    pub script: VecDeque<i64>,
    pub made: Vec<i64>,
    rng: Rng,
    /// The side that a choice between two mostly takes, if any. Fair choices make only short runs.
    leaning: Option<i64>,
}

impl Choices {
    pub fn new(seed: u64, script: &[i64]) -> Choices {
        Choices {
            script: script.iter().copied().collect(),
            made: Vec::new(),
            rng: Rng::with_seed(seed),
            leaning: None,
        }
    }

    /// A choice that is no part of the run.
    pub fn any_of<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| items[self.rng.u32(..items.len() as u32) as usize])
    }
}

impl Chooser for Choices {
    fn choose(&mut self, bound: i64) -> i64 {
        let scripted =
            self.script.pop_front().filter(|choice| bound == 0 || (0..bound).contains(choice));
        let scripted = scripted.or(self.leaning.filter(|_| bound == 2 && self.rng.u8(..8) > 0));
        self.made.push(
            scripted.unwrap_or_else(|| self.rng.i64(if bound == 0 { -2..7 } else { 0..bound })),
        );
        self.made[self.made.len() - 1]
    }
}

/// A finished run.
pub struct Output {
    pub arguments: Vec<Data>,
    pub choices: Vec<i64>,
    pub code: Code,
}

impl Generator {
    pub(super) fn generate(
        &self,
        arguments: Vec<Data>,
        mut choices: Choices,
        budget: &mut Budget,
    ) -> Result<Output, Failure> {
        let code = match self.program.is_by_name {
            true => sample(&self.rules, None, &mut choices, budget)?,
            false => interpret::generate(&self.program, &arguments, &mut choices, budget)?,
        };
        Ok(Output { arguments, choices: choices.made, code })
    }

    /// Outputs of the rules, smallest first: those that follow a guide, and some at random.
    pub(super) fn samples(
        &self,
        guide: Option<Guide>,
        budget: &mut Budget,
    ) -> Result<Vec<Output>, Stop> {
        const RUNS: u64 = 64;
        let mut outputs: Vec<Output> = Vec::new();
        for seed in 0..RUNS {
            let (mut choices, guide) = (Choices::new(seed, &[]), guide.filter(|_| seed % 2 == 0));
            choices.leaning = (seed % 8 > 5).then_some(seed as i64 / 8 % 2);
            let steps = if guide.is_some() { 50_000 } else { 3_000 };
            if let Some(Ok(code)) =
                budget.capped(steps, |budget| sample(&self.rules, guide, &mut choices, budget))?
                && outputs.iter().all(|known| known.choices != choices.made)
            {
                outputs.push(Output { arguments: Vec::new(), choices: choices.made, code });
            }
        }
        outputs.sort_by_key(|output| output.code.size());
        Ok(outputs)
    }

    /// Arguments to try, small ones first, and then those near the numbers in the text.
    pub(super) fn trials(&self) -> impl Iterator<Item = (Vec<Data>, u64)> {
        const TRIALS: u64 = 600;
        let mut integers = vec![0, 1, 2, 3, -1, 4, 5];
        for expr in self.program.exprs.values().filter(|expr| expr.span != Span::default()) {
            if let ExprKind::Literal(Literal::Int(value)) = expr.kind {
                integers.extend([value, value.saturating_add(1), value.saturating_sub(1)]);
            }
        }
        integers.extend((6..=33).chain([-2, -3, 64, 100]));
        let mut seen = BTreeSet::new();
        integers.retain(|&value| seen.insert(value));
        (0..TRIALS).map(move |trial| {
            // The reach widens as trials go on, and each number also gets a trial of its own.
            let (mut rng, reach) =
                (Rng::with_seed(trial), (1 + trial as usize / 8).min(integers.len()));
            let pool =
                if trial % 8 == 0 { &integers[reach - 1..reach] } else { &integers[..reach] };
            (
                self.parameters
                    .iter()
                    .map(|of| arbitrary(of, pool, reach.min(5) as u32, &mut rng))
                    .collect(),
                trial,
            )
        })
    }
}

fn arbitrary(of: &Type, integers: &[i64], longest: u32, rng: &mut Rng) -> Data {
    let integer = integers[rng.u32(..integers.len() as u32) as usize];
    Data::Literal(match &*of.name {
        "bool" => Literal::Bool(rng.bool()),
        "int" => Literal::Int(integer),
        "float" => Literal::Float(integer as f64 + if rng.u8(..4) == 0 { 0.5 } else { 0.0 }),
        "*" => {
            return Data::Tuple(
                of.args.iter().map(|part| arbitrary(part, integers, longest, rng)).collect(),
            );
        }
        "list" => {
            return Data::List(
                (0..rng.u32(..longest.max(1)))
                    .map(|_| arbitrary(&of.args[0], integers, longest - 1, rng))
                    .collect(),
            );
        }
        _ => Literal::Unit,
    })
}
