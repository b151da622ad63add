//! Refinement types, and the program with its extra parameters, in the user's own names.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula::{Op, Term, Var};
use super::linear::Linear;
use super::rules::obligations::{
    ArrowId, Instantiation, Obligations, PredicateId, Shape, Solution,
};
use crate::programs::simple::Simple;
use crate::source::{Span, shortened};

/// How tightly a form binds.
const IMPLICATION: u8 = 0;
const DISJUNCTION: u8 = 1;
const CONJUNCTION: u8 = 2;
const COMPARISON: u8 = 3;
const SUM: u8 = 4;
const ATOM: u8 = 5;

pub struct Notation<'a> {
    program: &'a Simple,
    obligations: &'a Obligations,
    names: FxHashMap<Var, String>,
    /// How an instantiation writes a result that has no name.
    calls: FxHashMap<Var, String>,
}

/// Two conjuncts that differ only in one `≤` and `≥` are one equation.
fn conjunction(mut parts: Vec<String>) -> (u8, String) {
    let mut index = 0;
    while let Some(part) = parts.get(index).cloned() {
        let with =
            |at: usize, symbol: &str| [&part[..at], symbol, &part[at + '≤'.len_utf8()..]].concat();
        let is_plain = !part.contains("if ") && !part.trim_start_matches('(').contains('(');
        let mut bounds = part.match_indices(['≤', '≥']).filter(|_| is_plain);
        let twin = bounds.find_map(|(at, symbol)| {
            Some((
                at,
                parts
                    .iter()
                    .position(|other| *other == with(at, if symbol == "≤" { "≥" } else { "≤" }))?,
            ))
        });
        if let Some((at, twin)) = twin {
            parts[index] = with(at, "=");
            parts.remove(twin);
        }
        index += 1;
    }
    (CONJUNCTION, parts.join(" ∧ "))
}

impl<'a> Notation<'a> {
    /// A variable that the user has not named gets a letter that the program does not use: `a`, `b`, …
    /// for extra parameters, `u`, `v`, … for arguments, and `r`, `s`, … for results.
    pub fn new(text: &str, program: &'a Simple, obligations: &'a Obligations) -> Self {
        let taken: FxHashSet<&str> = program
            .variables
            .values()
            .filter(|it| it.span != Span::default())
            .map(|it| &*it.name)
            .collect();
        let mut names: FxHashMap<Var, String> = FxHashMap::default();
        let mut name_all = |vars: &[Var], letters: &dyn Fn(Var) -> &'static str| {
            for (index, &var) in vars.iter().enumerate() {
                if names.contains_key(&var) {
                    continue;
                }
                let is_free =
                    |name: &String| vars[..index].iter().all(|other| names[other] != *name);
                let stems: Vec<String> = obligations.vars[var].name.as_ref().map_or_else(
                    || letters(var).chars().map(String::from).collect(),
                    |own| vec![own.to_string()],
                );
                let mut candidates = (0..).flat_map(|count| {
                    stems.iter().map(move |stem| {
                        if count == 0 { stem.clone() } else { format!("{stem}{count}") }
                    })
                });
                let name = candidates.find(|name| {
                    is_free(name)
                        && (obligations.vars[var].name.as_deref() == Some(name)
                            || !taken.contains(name.as_str()))
                });
                names.insert(var, name.unwrap_or_default());
            }
        };
        // An arrow comes after those inside it, and names go from the outside in.
        let mut arrows: Vec<_> = obligations.arrows.values().collect();
        arrows.sort_by_key(|arrow| {
            arrow
                .extras
                .iter()
                .chain(&arrow.hidden)
                .chain(&arrow.param.vars())
                .chain(&arrow.result.vars())
                .min()
                .copied()
        });
        for arrow in arrows {
            let (params, results) = (arrow.param.vars(), arrow.result.vars());
            let letters = |var: Var| {
                if arrow.extras.contains(&var) || arrow.hidden.contains(&var) {
                    "abcde"
                } else if params.contains(&var) {
                    "uvw"
                } else if results.contains(&var) {
                    "rst"
                } else {
                    "z"
                }
            };
            name_all(
                &[&arrow.scope[..], &arrow.extras, &params, &arrow.hidden, &results].concat(),
                &letters,
            );
        }
        obligations.predicates.values().for_each(|predicate| name_all(&predicate.vars, &|_| "rst"));
        let mut calls = FxHashMap::default();
        for (var, variable) in obligations.vars.iter() {
            name_all(&[var], &|_| "z");
            let call =
                variable.call.filter(|&call| variable.name.is_none() && call != Span::default());
            let prefix = if variable.is_extra { "∃" } else { "" };
            calls.extend(
                call.map(|call| (var, format!("{prefix}{}", shortened(&text[call.range()])))),
            );
        }
        Notation { program, obligations, names, calls }
    }

    pub fn name(&self, var: Var) -> &str {
        &self.names[&var]
    }

    pub fn formula(&self, term: &Term) -> String {
        self.write(term, true, IMPLICATION)
    }

    fn sum(&self, sum: &Linear) -> String {
        let mut multiples: Vec<(i64, &str)> =
            sum.coefficients.iter().map(|(&var, &factor)| (factor, self.name(var))).collect();
        multiples.sort_by_key(|&(factor, _)| factor < 0);
        let constant = (sum.constant != 0 || multiples.is_empty()).then_some((sum.constant, ""));
        let part = |(index, (factor, name)): (usize, (i64, &str))| {
            let sign = [["", "-"], [" + ", " - "]][usize::from(index > 0)][usize::from(factor < 0)];
            match (factor.unsigned_abs(), name) {
                (size, "") => format!("{sign}{size}"),
                (1, _) => format!("{sign}{name}"),
                (size, _) => format!("{sign}{size} * {name}"),
            }
        };
        multiples.into_iter().chain(constant).enumerate().map(part).collect()
    }

    /// The newest variable stands alone on the left, as the one that is refined.
    fn comparison(&self, op: Op, parts: &[Term], is_true: bool) -> Option<String> {
        let mut rest = Linear::of(&parts[1])?.plus(-1, &Linear::of(&parts[0])?)?;
        let (var, factor) = rest.coefficients.pop_last()?;
        let (left, mut right) =
            (Linear::var(var).times(factor.checked_abs()?)?, rest.times(-factor.signum())?);
        let (is_above, mut is_strict) = (
            matches!(op, Op::Ge | Op::Gt) == ((factor < 0) == is_true),
            matches!(op, Op::Lt | Op::Gt) == is_true,
        );
        // x > y - 1 is x ≥ y, and x ≥ y + 1 is x > y.
        if op != Op::Eq && right.constant == if is_above == is_strict { -1 } else { 1 } {
            (right.constant, is_strict) = (0, !is_strict);
        }
        let symbol = if op == Op::Eq {
            ["≠", "="][usize::from(is_true)]
        } else {
            [["≤", "<"], ["≥", ">"]][usize::from(is_above)][usize::from(is_strict)]
        };
        Some(format!("{} {symbol} {}", self.sum(&left), self.sum(&right)))
    }

    /// The term, or if not `is_true` its negation.
    fn write(&self, term: &Term, is_true: bool, context: u8) -> String {
        let joined = |parts: &[Term], is_true: bool, symbol: &str, level: u8| {
            parts
                .iter()
                .map(|part| self.write(part, is_true, level))
                .collect::<Vec<_>>()
                .join(symbol)
        };
        let (level, text) = match term {
            Term::Bool(value) => (ATOM, (*value == is_true).to_string()),
            Term::Var(var) => {
                (ATOM, format!("{}{}", if is_true { "" } else { "¬" }, self.name(*var)))
            }
            Term::Apply(Op::Not, only) => return self.write(&only[0], !is_true, context),
            Term::Apply(op @ (Op::And | Op::Or), parts) if (*op == Op::And) == is_true => {
                conjunction(
                    parts.iter().map(|part| self.write(part, is_true, CONJUNCTION)).collect(),
                )
            }
            Term::Apply(Op::And | Op::Or, parts) => {
                (DISJUNCTION, joined(parts, is_true, " ∨ ", COMPARISON))
            }
            Term::Apply(Op::Implies, parts) => {
                return self.write(&parts[0].clone().implies(parts[1].clone()), is_true, context);
            }
            Term::Apply(Op::Ite, parts) => {
                let (condition, branches) = (
                    self.write(&parts[0], true, DISJUNCTION),
                    joined(&parts[1..], is_true, " else ", DISJUNCTION),
                );
                (IMPLICATION, format!("if {condition} then {branches}"))
            }
            Term::Apply(op @ (Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt), parts) => {
                let symbols = [
                    (Op::Le, [" > ", " ≤ "]),
                    (Op::Lt, [" ≥ ", " < "]),
                    (Op::Ge, [" < ", " ≥ "]),
                    (Op::Gt, [" ≤ ", " > "]),
                ];
                let symbol = symbols
                    .iter()
                    .find(|(known, _)| known == op)
                    .map_or([" ≠ ", " = "], |&(_, symbols)| symbols)[usize::from(is_true)];
                (
                    COMPARISON,
                    self.comparison(*op, parts, is_true)
                        .unwrap_or_else(|| joined(parts, true, symbol, SUM)),
                )
            }
            Term::Apply(op, parts) => match (Linear::of(term), op) {
                (Some(sum), _) => (
                    if sum.coefficients.len() == 1 && sum.constant == 0 { ATOM } else { SUM },
                    self.sum(&sum),
                ),
                (None, Op::Sub) if parts.len() == 1 => {
                    (SUM, format!("-{}", self.write(&parts[0], true, ATOM)))
                }
                (None, _) => {
                    let symbols =
                        [(Op::Add, " + "), (Op::Sub, " - "), (Op::Mul, " * "), (Op::Div, " div ")];
                    (
                        SUM,
                        joined(
                            parts,
                            true,
                            symbols
                                .iter()
                                .find(|(known, _)| known == op)
                                .map_or(" mod ", |(_, symbol)| symbol),
                            ATOM,
                        ),
                    )
                }
            },
            Term::Int(value) => (ATOM, value.to_string()),
        };
        if level < context { format!("({text})") } else { text }
    }

    /// A definition that has several types has their intersection.
    pub fn typings(&self, solution: &Solution) -> Vec<(Span, String, Vec<String>)> {
        let mut typings: BTreeMap<u32, (Span, String, Vec<String>)> = BTreeMap::new();
        for &(variable, arrow) in &self.obligations.typings {
            let (variable, text) = (&self.program.variables[variable], self.arrow(arrow, solution));
            let (.., types) = typings
                .entry(variable.span.start)
                .or_insert_with(|| (variable.span, variable.name.to_string(), Vec::new()));
            types.extend(Some(text).filter(|text| !types.contains(text)));
        }
        typings.into_values().collect()
    }

    fn arrow(&self, id: ArrowId, solution: &Solution) -> String {
        let arrow = &self.obligations.arrows[id];
        let mut mentioned = FxHashSet::default();
        self.mentioned(&Shape::Function(id), solution, &mut mentioned);
        let quantified = |symbol: char, vars: &[Var]| {
            vars.iter()
                .filter(|var| mentioned.contains(var))
                .map(|&var| format!("{symbol}{}. ", self.name(var)))
                .collect::<String>()
        };
        let (extras, hidden) = (quantified('∀', &arrow.extras), quantified('∃', &arrow.hidden));
        let [pre, post] = [0, 1].map(|side| arrow.predicates.map(|both| both[side]));
        let name = arrow.written.map(|param| &self.program.variables[param]).filter(|param| {
            param.span != Span::default() && !matches!(arrow.param, Shape::Base(_))
        });
        let param = name.map_or(String::new(), |param| format!("{}:", param.name))
            + &self.shape(&arrow.param, solution, &mentioned, true);
        let result = self.shape(
            &arrow.result,
            solution,
            &mentioned,
            post.is_some_and(|post| solution[post] != Term::Bool(true)),
        );
        format!(
            "{extras}{} → {hidden}{}",
            self.refined(param, pre, solution),
            self.refined(result, post, solution)
        )
    }

    fn mentioned(&self, shape: &Shape, solution: &Solution, found: &mut FxHashSet<Var>) {
        match shape {
            Shape::Base(_) => {}
            Shape::Tuple(parts) => {
                parts.iter().for_each(|part| self.mentioned(part, solution, found))
            }
            Shape::Function(id) => {
                let arrow = &self.obligations.arrows[*id];
                arrow.predicates.iter().flatten().for_each(|&predicate| {
                    solution[predicate].each_var(&mut |var| _ = found.insert(var))
                });
                [&arrow.param, &arrow.result]
                    .into_iter()
                    .for_each(|part| self.mentioned(part, solution, found));
            }
        }
    }

    fn refined(
        &self,
        shape: String,
        predicate: Option<PredicateId>,
        solution: &Solution,
    ) -> String {
        match predicate.map(|predicate| &solution[predicate]) {
            None | Some(Term::Bool(true)) => shape,
            Some(formula) => format!("{{{shape} | {}}}", self.formula(formula)),
        }
    }

    fn shape(
        &self,
        shape: &Shape,
        solution: &Solution,
        mentioned: &FxHashSet<Var>,
        is_enclosed: bool,
    ) -> String {
        match shape {
            Shape::Base(var) => {
                let variable = &self.obligations.vars[*var];
                let name = if mentioned.contains(var) || variable.name.is_some() {
                    format!("{}:", self.name(*var))
                } else {
                    String::new()
                };
                name + if variable.is_bool { "bool" } else { "int" }
            }
            Shape::Tuple(parts) if parts.is_empty() => "unit".to_owned(),
            Shape::Tuple(parts) => format!(
                "({})",
                parts
                    .iter()
                    .map(|part| self.shape(part, solution, mentioned, true))
                    .collect::<Vec<_>>()
                    .join(" * ")
            ),
            Shape::Function(arrow) if is_enclosed => format!("({})", self.arrow(*arrow, solution)),
            Shape::Function(arrow) => self.arrow(*arrow, solution),
        }
    }

    /// What to insert before each function parameter and each function argument, by offset. Where a
    /// function has several types, `|` separates what its copies have.
    pub fn insertions(&self, instantiation: &Instantiation) -> BTreeMap<u32, String> {
        let mut all: BTreeMap<u32, Vec<Vec<String>>> = BTreeMap::new();
        let mut add = |span: Span, slot: usize, text: String| {
            let slots = all.entry(span.start).or_default();
            slots.resize(slots.len().max(slot + 1), Vec::new());
            if span != Span::default() && !slots[slot].contains(&text) {
                slots[slot].push(text);
            }
        };
        for arrow in self.obligations.arrows.values() {
            let Some(param) = arrow.written else { continue };
            arrow.extras.iter().enumerate().for_each(|(slot, &var)| {
                add(self.program.variables[param].span, slot, self.name(var).to_owned())
            });
        }
        let names =
            self.names.iter().chain(&self.calls).map(|(&var, name)| (var, name.clone())).collect();
        let with_calls = Notation { names, calls: FxHashMap::default(), ..*self };
        for (id, site) in self.obligations.sites.iter() {
            let multiples =
                site.basis.iter().zip(&instantiation[id][1..]).filter(|&(_, &factor)| factor != 0);
            let term = match (instantiation[id][0], &multiples.collect::<Vec<_>>()[..]) {
                (0, [(only, 1)]) => (*only).clone(),
                _ => site.term(&instantiation[id]),
            };
            add(site.span, site.slot, with_calls.formula(&term));
        }
        let written = |slots: Vec<Vec<String>>| {
            slots
                .iter()
                .filter(|slot| !slot.is_empty())
                .map(|slot| format!("[{}] ", slot.join(" | ")))
                .collect::<String>()
        };
        all.into_iter()
            .map(|(offset, slots)| (offset, written(slots)))
            .filter(|(_, text)| !text.is_empty())
            .collect()
    }
}
