//! Constructors and patterns.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;
use horseplay_core::Verdict::{Holds, Unknown, Violated};
use horseplay_core::{Engine, Explanation, Reason};

use crate::language::expect;
use crate::random::seeds;
use crate::{certify, check, check_with, problem};

const RISERS: &str = include_str!("../../../examples/schemes/13-risers.hrs");

fn lists(rules: &str) -> String {
    "%BEGIND Bit = O | I. Pair = Pair Bit Bit. List = Nil | Cons Bit List. %ENDD\n".to_owned()
        + &problem(rules, "q c -> . q b -> q.")
}

#[test]
fn a_failed_match_is_a_violation_that_names_its_function() {
    expect(Holds, RISERS);
    let broken = RISERS
        .replace("Risers (Cons x Nil) -> Run (Cons x Nil) None.", "Risers (Cons x Nil) -> None.");
    expect(Violated, &broken);
    let Some(Explanation::Path { steps, .. }) = check(&broken).explanation else {
        panic!("no path")
    };
    let line = broken.lines().nth(steps[0].location.unwrap().start.line as usize - 1).unwrap();
    assert!(steps[0].terminal == "no_match#Join" && line.starts_with("Join"), "{steps:?}");
}

#[test]
fn rules_that_overlap_are_a_choice() {
    expect(Holds, &lists("S -> F Nil. F Nil -> c. F (Cons _ _) -> bad."));
    expect(Violated, &lists("S -> F Nil. F Nil -> c. F other -> bad."));
}

#[test]
fn patterns_mix_with_numbers_cases_and_functions() {
    expect(Holds, &lists("S -> F 1 b I c. F 0 f x -> bad. F 1 f I -> f. F n f O -> bad."));
    expect(Holds, &lists("S -> G (Cons I). G k -> case(k (k Nil), bad, c)."));
    expect(Violated, &lists("S -> case(Tail Nil, c, c). Tail (Cons _ _) -> Nil."));
}

#[test]
fn variables_of_a_small_finite_sort_are_exact() {
    let swap = "Swap (Pair x y) -> Pair y x. F (Pair O I) -> c.";
    expect(Holds, &lists(&format!("S -> F (Swap (Pair I O)). {swap}")));
    expect(Violated, &lists(&format!("S -> F (Swap (Pair O I)). {swap}")));
}

#[test]
fn a_guess_never_refutes() {
    let text = lists(
        "S -> F (Cons O (Cons O (Cons O Nil))). F (Cons _ rest) -> G rest. G (Cons _ more) -> H more. H (Cons _ _) -> c.",
    );
    for &engine in Engine::fitting(horseplay_core::Language::Scheme) {
        let report = check_with(&text, engine, 1_000_000);
        assert_eq!(
            (report.verdict, report.reason),
            (Unknown, Some(Reason::Incomplete)),
            "{engine:?}"
        );
        assert!(report.diagnostics[0].message.contains("guessed"));
    }
    let tree = r#"{"format":"horseplay-certificate","version":1,"verdict":"violated","subsets":false,"states":["q"],
                   "evidence":{"counterexample":[["no_match#H",[0],[]]]}}"#;
    assert_ne!(certify(&text, tree).valid, Some(true));
}

/// A list of bits; `Err` is a failed match.
type Outcome = Result<Vec<bool>, ()>;

enum Term {
    Nil,
    Cons(bool, Box<Term>),
    Variable(usize),
    Call(usize, Box<[Term; 2]>),
}

/// The first bits, each fixed or not, and whether a variable takes the rest.
struct Pattern(Vec<Option<bool>>, bool);

/// Functions of two lists, and the fuel left for running them. Each calls only earlier ones.
struct Program(Vec<Vec<([Pattern; 2], Term)>>, Cell<u32>);

impl Pattern {
    fn random(rng: &mut Rng) -> Pattern {
        Pattern(
            (0..[0, 0, 1, 1, 2][rng.usize(..5)]).map(|_| rng.bool().then(|| rng.bool())).collect(),
            rng.u8(..4) > 0,
        )
    }

    fn is_variable(&self) -> bool {
        self.0.is_empty() && self.1
    }

    fn rest(&self, list: &[bool]) -> Option<Vec<bool>> {
        let rest = list.get(self.0.len()..).filter(|rest| self.1 || rest.is_empty())?;
        self.0
            .iter()
            .zip(list)
            .all(|(want, bit)| want.is_none_or(|want| want == *bit))
            .then(|| rest.to_vec())
    }

    fn text(&self, variable: usize) -> String {
        let end = if self.1 { format!("x{variable}") } else { "Nil".to_owned() };
        self.0.iter().rfold(end, |rest, bit| {
            format!("(Cons {} {rest})", bit.map_or("_", |bit| if bit { "I" } else { "O" }))
        })
    }
}

impl Term {
    fn random(rng: &mut Rng, depth: usize, functions: usize, variables: &[usize]) -> Term {
        match rng.u8(..6) {
            0 | 1 if depth > 0 => {
                Term::Cons(rng.bool(), Box::new(Term::random(rng, depth - 1, functions, variables)))
            }
            2 | 3 if depth > 0 && functions > 0 => Term::Call(
                rng.usize(..functions),
                Box::new([(); 2].map(|()| Term::random(rng, depth - 1, functions, variables))),
            ),
            _ => rng.choice(variables).map_or(Term::Nil, |&variable| Term::Variable(variable)),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Nil => write!(f, "Nil"),
            Term::Cons(bit, rest) => write!(f, "(Cons {} {rest})", if *bit { "I" } else { "O" }),
            Term::Variable(index) => write!(f, "x{index}"),
            Term::Call(function, args) => write!(f, "(F{function} {} {})", args[0], args[1]),
        }
    }
}

impl Program {
    /// An argument that is passed by name is the set of all that it can give.
    fn evaluate(&self, term: &Term, scope: &[BTreeSet<Outcome>; 2]) -> BTreeSet<Outcome> {
        self.1.set(self.1.get().saturating_sub(1));
        match term {
            _ if self.1.get() == 0 => BTreeSet::new(),
            Term::Nil => [Ok(Vec::new())].into(),
            Term::Cons(bit, rest) => self
                .evaluate(rest, scope)
                .into_iter()
                .map(|rest| Ok([vec![*bit], rest?].concat()))
                .collect(),
            Term::Variable(index) => scope[*index].clone(),
            Term::Call(function, args) => {
                let args = [0, 1].map(|column| self.evaluate(&args[column], scope));
                self.matching(
                    self.0[*function].iter().map(|rule| (rule, args.clone())).collect(),
                    &args,
                    0,
                )
            }
        }
    }

    fn matching(
        &self,
        rules: Vec<Candidate>,
        args: &[BTreeSet<Outcome>; 2],
        column: usize,
    ) -> BTreeSet<Outcome> {
        if rules.is_empty() {
            return [Err(())].into();
        }
        if column == 2 {
            return rules
                .iter()
                .flat_map(|((_, body), scope)| self.evaluate(body, scope))
                .collect();
        }
        if rules.iter().all(|((patterns, _), _)| patterns[column].is_variable()) {
            return self.matching(rules, args, column + 1);
        }
        let remaining = |list: &Vec<bool>| {
            let bind = |(rule, mut scope): Candidate<'_>| {
                if !rule.0[column].is_variable() {
                    scope[column] = [Ok(rule.0[column].rest(list)?)].into();
                }
                Some(scope)
            };
            rules
                .iter()
                .filter_map(|candidate| Some((candidate.0, bind(candidate.clone())?)))
                .collect()
        };
        args[column]
            .iter()
            .flat_map(|arg| {
                self.matching(arg.as_ref().map_or(Vec::new(), remaining), args, column + 1)
            })
            .collect()
    }
}

type Candidate<'a> = (&'a ([Pattern; 2], Term), [BTreeSet<Outcome>; 2]);

#[test]
fn lowering_agrees_with_running_the_program() {
    let mut counts = [0; 3];
    for seed in seeds(600) {
        let (mut rng, mut program, mut rules) =
            (Rng::with_seed(seed), Program(Vec::new(), Cell::new(20_000)), String::new());
        for function in 0..3 {
            let rule = |index: usize| {
                let patterns = [(); 2].map(|()| {
                    if index == 0 && seed % 3 > 0 {
                        Pattern(Vec::new(), true)
                    } else {
                        Pattern::random(&mut rng)
                    }
                });
                let variables: Vec<usize> = (0..2).filter(|&column| patterns[column].1).collect();
                let body = Term::random(&mut rng, 2, function, &variables);
                rules += &format!(
                    "F{function} {} {} -> {body}.\n",
                    patterns[0].text(0),
                    patterns[1].text(1)
                );
                (patterns, body)
            };
            program.0.push((0..3).map(rule).collect());
        }
        let (start, forbidden) = (
            Term::Call(2, Box::new([(); 2].map(|()| Term::random(&mut rng, 4, 2, &[])))),
            Pattern::random(&mut rng),
        );
        let text = lists(&format!(
            "S -> Test {start}. Test {} -> bad. Test Nil -> c. Test (Cons _ _) -> c.\n{rules}",
            forbidden.text(0)
        ));
        let is_bad = |outcome: &Outcome| {
            outcome.as_ref().ok().is_none_or(|list| forbidden.rest(list).is_some())
        };
        let truth = if program.evaluate(&start, &Default::default()).iter().any(is_bad) {
            Violated
        } else {
            Holds
        };
        if program.1.get() == 0 {
            continue;
        }
        let report = check(&text);
        assert!(
            report.verdict == truth || report.reason == Some(Reason::Incomplete),
            "seed {seed}: {}\n{text}",
            report.summary
        );
        counts[[Holds, Violated, Unknown]
            .iter()
            .position(|&verdict| verdict == report.verdict)
            .unwrap()] += 1;
    }
    let total = seeds(600).end;
    assert!(counts[0] > total / 8 && counts[1] > total / 8 && counts[2] < total / 8, "{counts:?}");
}
