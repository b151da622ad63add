//! Bounded unfolding, by a naive interpreter that tries every choice.

use std::collections::BTreeSet;
use std::rc::Rc;

use horseplay_core::Verdict;

use super::Problem;
use super::scheme::Term;

const DEPTH: usize = 7;
const REDUCTIONS_PER_NODE: usize = 60;
const REDUCTIONS_IN_ALL: usize = 20_000;

#[derive(Clone)]
struct Thunk(Rc<Term>, Rc<Vec<Thunk>>);

enum Normal {
    Terminal(usize, Vec<Thunk>),
    Constant(usize),
    Unknown,
}

/// For one tree: the states that surely accept it, and those that may.
type Bounds = (u32, u32);

struct Oracle<'a> {
    problem: &'a Problem,
    fuel: usize,
}

/// The verdict, if the top of the trees already decides it.
pub fn bounded_verdict(problem: &Problem) -> Option<Verdict> {
    let start = Thunk(Rc::new(Term::NonTerminal(0)), Rc::default());
    let trees = Oracle { problem, fuel: REDUCTIONS_IN_ALL }.trees(&start, DEPTH);
    if trees.iter().any(|(_, maybe)| maybe & 1 == 0) {
        return Some(Verdict::Violated);
    }
    trees.iter().all(|(surely, _)| surely & 1 == 1).then_some(Verdict::Holds)
}

impl Oracle<'_> {
    fn trees(&mut self, thunk: &Thunk, depth: usize) -> BTreeSet<Bounds> {
        let automaton = &self.problem.automaton;
        let mut trees = BTreeSet::new();
        for normal in
            self.reduce(thunk, Vec::new(), if depth == 0 { 0 } else { REDUCTIONS_PER_NODE })
        {
            let Normal::Terminal(terminal, children) = normal else {
                trees.insert((0, automaton.all_states()));
                continue;
            };
            let mut rows: Vec<Vec<Bounds>> = vec![Vec::new()];
            for child in children.iter().rev() {
                let options = self.trees(child, depth - 1);
                rows = rows
                    .iter()
                    .flat_map(|row| options.iter().map(|&b| [&row[..], &[b]].concat()))
                    .collect();
            }
            for row in rows {
                let (surely, maybe): (Vec<u32>, Vec<u32>) = row.into_iter().unzip();
                trees.insert((
                    automaton.accepting(terminal, &surely),
                    automaton.accepting(terminal, &maybe),
                ));
            }
        }
        trees
    }

    /// Every head normal form of a thunk applied to `args`, whose first is last.
    fn reduce(
        &mut self,
        Thunk(term, scope): &Thunk,
        mut args: Vec<Thunk>,
        steps: usize,
    ) -> Vec<Normal> {
        if steps == 0 || self.fuel == 0 {
            return vec![Normal::Unknown];
        }
        self.fuel -= 1;
        let close = |term: &Rc<Term>| Thunk(Rc::clone(term), Rc::clone(scope));
        match &**term {
            Term::Terminal(terminal) => vec![Normal::Terminal(*terminal, args)],
            Term::Constant(constant) => vec![Normal::Constant(*constant)],
            Term::Variable(index) => self.reduce(&scope[*index], args, steps - 1),
            Term::Apply(head, arg) => {
                args.push(close(arg));
                self.reduce(&close(head), args, steps - 1)
            }
            Term::Fun(_, body) => {
                let scope = scope.iter().cloned().chain(args.pop()).collect();
                self.reduce(&Thunk(Rc::clone(body), Rc::new(scope)), args, steps - 1)
            }
            Term::NonTerminal(index) => (self.problem.scheme.0[*index].iter())
                .flat_map(|rule| {
                    self.reduce(&Thunk(Rc::clone(rule), Rc::default()), args.clone(), steps - 1)
                })
                .collect(),
            Term::Case(scrutinee, branches) => {
                (self.reduce(&close(scrutinee), Vec::new(), steps - 1).into_iter())
                    .flat_map(|normal| match normal {
                        Normal::Constant(constant) => {
                            self.reduce(&close(&branches[constant]), args.clone(), steps - 1)
                        }
                        _ => vec![Normal::Unknown],
                    })
                    .collect()
            }
        }
    }
}
