//! The model-checking problem for a property: what `Gensym` does, and the automaton.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::rc::Rc;

use super::{Generator, Property, emit};
use crate::budget::{Budget, Stop};
use crate::ml::syntax::{Constructor, Form, Type};

/// One question for the model checker.
#[derive(Clone)]
pub struct Question {
    pub property: Property,
    /// 𝒯, closed under taking parts. Only typing has any.
    pub candidates: Vec<Type>,
    /// Whether to accept each tree that is never finished. Only rules by name can make one.
    pub excuses_unfinished: bool,
}

/// The scheme and the automaton, in the syntax of a scheme file.
pub struct Texts {
    pub scheme: String,
    pub automaton: String,
}

/// The state that accepts just the trees that are infinite or have a part that diverges.
const UNFINISHED: &str = "unfinished";

impl Question {
    pub fn texts(&self, generator: &Generator, budget: &mut Budget) -> Result<Texts, Stop> {
        let program = &generator.program;
        let (rules, start) = emit::scheme_rules(program, &generator.rules);
        let terminals = emit::terminals(program);
        let constructors: Vec<(&str, &Constructor)> =
            terminals.values().map(String::as_str).zip(program.constructors.values()).collect();
        let mut ranks: Vec<(String, usize)> = constructors
            .iter()
            .map(|&(name, constructor)| (name.to_owned(), constructor.arity()))
            .collect();
        let (gensym, mut transitions) = match (self.property, &generator.automaton) {
            (Property::Typed, _) => {
                let symbols: Vec<String> =
                    (0..self.candidates.len()).map(|index| format!("var_{index}")).collect();
                let guesses: String =
                    symbols.iter().map(|symbol| format!(" (k {symbol})")).collect();
                ranks.extend(
                    symbols
                        .into_iter()
                        .map(|symbol| (symbol, 0))
                        .chain([("oneof".to_owned(), self.candidates.len())]),
                );
                (
                    format!("Gensym k -> oneof{guesses}.\n"),
                    typed(&self.candidates, &constructors, budget)?,
                )
            }
            (Property::Automaton, Some(automaton)) => {
                ranks.push(("var".to_owned(), 0));
                ("Gensym k -> k var.\n".to_owned(), automaton.transitions())
            }
            _ => {
                ranks.extend([("var".to_owned(), 0), ("ig".to_owned(), 0)]);
                ("Gensym k -> k var.\nGensym k -> k ig.\n".to_owned(), closed(&constructors))
            }
        };
        let mut root = String::new();
        if self.excuses_unfinished {
            root = format!("Root -> root {start}.\n");
            excuse_unfinished(&mut transitions, &ranks);
            ranks.push(("root".to_owned(), 1));
        }
        let legend: String = self
            .candidates
            .iter()
            .enumerate()
            .map(|(index, candidate)| format!("/* t{index} is {candidate} */\n"))
            .collect();
        let ranks: Vec<String> =
            ranks.iter().map(|(terminal, arity)| format!("{terminal} -> {arity}.")).collect();
        let ranks: String = ranks.chunks(6).map(|line| line.join("  ") + "\n").collect();
        let data = if rules.contains("True") || rules.contains("False") {
            "%BEGIND\nBool = True | False.\n%ENDD\n"
        } else {
            ""
        };
        let mut automaton = format!("{legend}%BEGINR\n{ranks}%ENDR\n%BEGINATA\n");
        for Transition { state, terminal, formula } in transitions {
            let _ = writeln!(automaton, "{state} {terminal} -> {formula}.");
        }
        Ok(Texts {
            scheme: format!("{data}%BEGING\n{root}{rules}{gensym}%ENDG\n"),
            automaton: automaton + "%ENDATA\n",
        })
    }
}

/// The state of the first one is initial.
pub struct Transition {
    pub state: String,
    pub terminal: String,
    pub formula: String,
}

fn transition(state: &str, terminal: &str, formula: impl Into<String>) -> Transition {
    Transition { state: state.to_owned(), terminal: terminal.to_owned(), formula: formula.into() }
}

fn joined(parts: impl IntoIterator<Item = String>, connective: &str, unit: &str) -> String {
    let parts: Vec<String> = parts.into_iter().collect();
    if parts.is_empty() { unit.to_owned() } else { parts.join(connective) }
}

pub fn all(parts: impl IntoIterator<Item = String>) -> String {
    joined(parts, r" /\ ", "true")
}

pub fn any(parts: impl IntoIterator<Item = String>) -> String {
    joined(parts, r" \/ ", "false")
}

fn children(arity: usize, state: &str) -> impl Iterator<Item = String> {
    (1..=arity).map(move |child| format!("({child},{state})"))
}

/// 𝒜_cls. Each symbol is `var` or `ig`, and `var` must stand below a binder of `var`.
fn closed(constructors: &[(&str, &Constructor)]) -> Vec<Transition> {
    let mut transitions = Vec::new();
    for state in ["free", "bound"] {
        for &(terminal, constructor) in constructors {
            let formula = match constructor.form {
                Form::Binder => format!(r"(1,is_var) /\ (2,bound) \/ (1,is_ig) /\ (2,{state})"),
                _ => all(children(constructor.arity(), state)),
            };
            transitions.push(transition(state, terminal, formula));
        }
        transitions.push(transition(state, "ig", "true"));
    }
    transitions.extend(
        [("bound", "var"), ("is_var", "var"), ("is_ig", "ig")]
            .map(|(state, terminal)| transition(state, terminal, "true")),
    );
    transitions
}

/// 𝒜_wt. The state `t3` accepts the trees of the fourth candidate type, `is_3` a symbol of that type,
/// and `any` the trees of any of them.
fn typed(
    candidates: &[Type],
    constructors: &[(&str, &Constructor)],
    budget: &mut Budget,
) -> Result<Vec<Transition>, Stop> {
    let index = |of: &Type| {
        candidates
            .iter()
            .position(|candidate| candidate == of)
            .expect("the candidates are closed under parts")
    };
    let (mut initial, mut others) =
        (vec![transition("any", "oneof", any(children(candidates.len(), "any")))], Vec::new());
    for &(terminal, constructor) in constructors {
        let mut every_way = BTreeSet::new();
        for (number, result) in candidates.iter().enumerate().filter(|(_, result)| !result.is("&"))
        {
            let mut ways = Vec::new();
            for (args, of) in &constructor.signatures {
                ways.extend(instances(candidates, args, of, result, budget)?.into_iter().map(
                    |children| {
                        all((1..).zip(children).flat_map(|(child, types): (usize, Vec<&Type>)| {
                            let is_symbol = child == 1 && constructor.form == Form::Binder;
                            let types: Vec<&Type> = if is_symbol {
                                types
                            } else {
                                types.into_iter().flat_map(Type::conjuncts).collect()
                            };
                            types.into_iter().map(move |of| {
                                format!(
                                    "({child},{}{})",
                                    if is_symbol { "is_" } else { "t" },
                                    index(of)
                                )
                            })
                        }))
                    },
                ));
            }
            every_way.extend(ways.iter().cloned());
            others.extend(
                (!ways.is_empty()).then(|| transition(&format!("t{number}"), terminal, any(ways))),
            );
        }
        initial
            .extend((!every_way.is_empty()).then(|| transition("any", terminal, any(every_way))));
    }
    for (number, candidate) in candidates.iter().enumerate() {
        let (symbol, is_symbol, has_type) =
            (format!("var_{number}"), format!("is_{number}"), format!("t{number}"));
        initial.push(transition("any", &symbol, "true"));
        others.extend(
            candidate
                .conjuncts()
                .iter()
                .map(|of| transition(&format!("t{}", index(of)), &symbol, "true")),
        );
        others.push(transition(&is_symbol, &symbol, "true"));
        others.extend(
            [is_symbol, has_type]
                .map(|state| transition(&state, "oneof", any(children(candidates.len(), &state)))),
        );
    }
    others.sort_by(|a, b| (a.state.len(), &a.state).cmp(&(b.state.len(), &b.state)));
    initial.extend(others);
    Ok(initial)
}

type Substitution<'a> = Vec<(&'a Rc<str>, &'a Type)>;

/// The ways in which a signature gives `result`: for each child, the candidates that it must have.
fn instances<'a>(
    candidates: &'a [Type],
    args: &'a [Type],
    of: &'a Type,
    result: &'a Type,
    budget: &mut Budget,
) -> Result<Vec<Vec<Vec<&'a Type>>>, Stop> {
    let mut start = Substitution::new();
    let mut partial = if fits(of, result, &mut start) {
        vec![(start, vec![Vec::new(); args.len()])]
    } else {
        Vec::new()
    };
    for (child, conjunct) in args
        .iter()
        .enumerate()
        .flat_map(|(child, arg)| arg.conjuncts().iter().map(move |conjunct| (child, conjunct)))
    {
        let mut next = Vec::new();
        for ((substitution, children), candidate) in
            partial.iter().flat_map(|way| candidates.iter().map(move |candidate| (way, candidate)))
        {
            budget.spend(8)?;
            let mut substitution = substitution.clone();
            if fits(conjunct, candidate, &mut substitution) {
                let mut children: Vec<Vec<&Type>> = children.clone();
                children[child].push(candidate);
                next.push((substitution, children));
            }
        }
        partial = next;
    }
    Ok(partial.into_iter().map(|(_, children)| children).collect())
}

fn fits<'a>(pattern: &'a Type, ground: &'a Type, substitution: &mut Substitution<'a>) -> bool {
    if !pattern.is_variable() {
        let mut pairs = pattern.args.iter().zip(&ground.args);
        return pattern.name == ground.name
            && pattern.args.len() == ground.args.len()
            && pairs.all(|(pattern, ground)| fits(pattern, ground, substitution));
    }
    let known = substitution
        .iter()
        .find(|(name, _)| **name == pattern.name)
        .map(|&(_, known)| known == ground);
    substitution.extend(known.is_none().then_some((&pattern.name, ground)));
    known.unwrap_or(true)
}

/// Only finished trees are code. A finished run is a tree that is finished under every child of each
/// `oneof`, so the excuse never applies to it.
fn excuse_unfinished(transitions: &mut Vec<Transition>, ranks: &[(String, usize)]) {
    let initial = &transitions[0].state;
    transitions
        .insert(0, transition("start", "root", format!(r"(1,{initial}) \/ (1,{UNFINISHED})")));
    for (terminal, arity) in ranks.iter().filter(|(_, arity)| *arity > 0) {
        transitions.push(transition(UNFINISHED, terminal, any(children(*arity, UNFINISHED))));
    }
}
