//! A counterexample: a derivation of a failure from the obligations, with a value for each variable.
//!
//! Unfolded to a tree it has no recursion and no branch, and so it is the straightline program of
//! Section 4.2.

use rustc_hash::FxHashMap;

use super::horn::{Fact, Horn, Rule};
use crate::budget::{Budget, SolverError};
use crate::ids::Table;
use crate::refinement::formula::{Term, Var};
use crate::refinement::rules::obligations::{Atom, Clause, Instantiation, Obligations, Premise};
use crate::refinement::smt;

const EFFORT: u64 = 1_000_000;
const MOST_FACTS: usize = 2_000;
const MOST_IN_TREE: usize = 400;
const MOST_STEPS: usize = 100_000;

/// One use of an obligation.
pub struct Step {
    pub clause: usize,
    pub values: FxHashMap<Var, i64>,
    /// For each premise that is a predicate, by its index: the earlier step that concludes it.
    pub from: FxHashMap<usize, usize>,
}

/// The last step is the failure.
pub struct Counterexample {
    pub steps: Vec<Step>,
}

/// A step in the tree. It comes after its parent, whose premise of this index it concludes.
pub struct Node {
    pub step: usize,
    pub parent: Option<(usize, usize)>,
}

/// That the atom is one of these facts.
pub fn one_of(
    obligations: &Obligations,
    atom: &Atom,
    facts: impl Iterator<Item = impl AsRef<[i64]>>,
) -> Term {
    let vars = &obligations.predicates[atom.predicate].vars;
    let is = |((arg, &var), &value): ((&Term, &Var), &i64)| {
        arg.clone().equals(if obligations.vars[var].is_bool {
            Term::Bool(value == 1)
        } else {
            Term::Int(value)
        })
    };
    Term::any(facts.map(|fact| Term::all(atom.args.iter().zip(vars).zip(fact.as_ref()).map(is))))
}

impl Step {
    pub fn value(&self, term: &Term) -> Option<i64> {
        term.value(&|var| Some(self.values.get(&var).copied().unwrap_or(0)))
    }

    fn fact(&self, atom: &Atom) -> Option<Fact> {
        Some((atom.predicate, atom.args.iter().map(|arg| self.value(arg)).collect::<Option<_>>()?))
    }
}

/// The premises that a step of the tree must derive, with their indices.
pub fn needed(clause: &Clause) -> impl Iterator<Item = (usize, &Premise)> {
    clause.premises.iter().enumerate().filter(|(index, _)| !clause.repeated.contains(index))
}

impl Counterexample {
    /// The solver's proof is about clauses that it has rewritten. So only its facts are taken, and each
    /// is derived again from earlier ones.
    pub fn rebuild(
        horn: &Horn,
        mut open: Vec<Fact>,
        budget: &mut Budget,
    ) -> Result<Option<Counterexample>, SolverError> {
        let (obligations, mut steps, mut derived) =
            (horn.obligations, Vec::new(), Vec::<Fact>::new());
        smt::ask(budget, &(smt::afresh(EFFORT) + &obligations.declarations()))?;
        // How many facts there were when each rule last gave nothing.
        let mut tried: Vec<Option<usize>> = vec![None; horn.rules.len()];
        while open.len() <= MOST_FACTS {
            let before = derived.len();
            for (index, rule) in horn.rules.iter().enumerate() {
                let is_new = |since: usize| {
                    derived[since..]
                        .iter()
                        .any(|(of, _)| rule.atoms.iter().any(|atom| atom.predicate == *of))
                };
                if !tried[index].is_none_or(is_new) {
                    continue;
                }
                while let Some(step) = apply(horn, index, &derived, &open, budget)? {
                    let concluded = rule.head.as_ref().map(|head| step.fact(head));
                    steps.push(step);
                    let Some(concluded) = concluded else {
                        return Ok(Some(Counterexample { steps }));
                    };
                    let Some(place) = open.iter().position(|fact| Some(fact) == concluded.as_ref())
                    else {
                        return Ok(None);
                    };
                    derived.push(open.swap_remove(place));
                }
                tried[index] = Some(derived.len());
            }
            if derived.len() == before {
                break;
            }
        }
        Ok(None)
    }

    /// The choices of the run that it describes, in order.
    pub fn choices(&self, obligations: &Obligations) -> Vec<i64> {
        enum Task {
            /// With the flag, all that led to the call comes first.
            Expand(usize, bool),
            Choose(usize, Var),
        }
        let (mut choices, mut pending) =
            (Vec::new(), vec![Task::Expand(self.steps.len() - 1, true)]);
        for _ in 0..MOST_STEPS {
            match pending.pop() {
                None => break,
                Some(Task::Choose(step, var)) => {
                    choices.extend(self.steps[step].value(&var.into()))
                }
                Some(Task::Expand(number, with_callers)) => {
                    let (step, clause) =
                        (&self.steps[number], &obligations.clauses[self.steps[number].clause]);
                    let own = clause.premises.iter().enumerate().skip(clause.own).rev();
                    pending.extend(own.filter_map(|(index, premise)| match premise {
                        Premise::Chosen(var) => Some(Task::Choose(number, *var)),
                        _ => Some(Task::Expand(*step.from.get(&index)?, false)),
                    }));
                    let caller =
                        clause.own.checked_sub(1).and_then(|entered| step.from.get(&entered));
                    pending.extend(
                        caller.filter(|_| with_callers).map(|&caller| Task::Expand(caller, true)),
                    );
                }
            }
        }
        choices
    }

    /// The steps that the failure rests on.
    pub fn used(&self) -> Vec<&Step> {
        let mut is_used = vec![false; self.steps.len()];
        for (number, step) in self.steps.iter().enumerate().rev() {
            is_used[number] |= number + 1 == self.steps.len();
            if is_used[number] {
                step.from.values().for_each(|&earlier| is_used[earlier] = true);
            }
        }
        self.steps
            .iter()
            .zip(is_used)
            .filter(|&(_, is_used)| is_used)
            .map(|(step, _)| step)
            .collect()
    }

    /// `None` if it is too large.
    pub fn tree(&self, obligations: &Obligations) -> Option<Vec<Node>> {
        let (mut nodes, mut next) = (vec![Node { step: self.steps.len() - 1, parent: None }], 0);
        while let Some(step) = nodes.get(next).map(|node| &self.steps[node.step]) {
            let children = needed(&obligations.clauses[step.clause]).filter_map(|(index, _)| {
                Some(Node { step: *step.from.get(&index)?, parent: Some((next, index)) })
            });
            nodes.extend(children);
            next += 1;
            (nodes.len() <= MOST_IN_TREE).then_some(())?;
        }
        Some(nodes)
    }

    /// The tree as Horn clauses, with a copy of a predicate for each node.
    pub fn straightline<'a>(
        &self,
        obligations: &'a Obligations,
        instantiation: &Instantiation,
    ) -> Option<Horn<'a>> {
        let mut horn = Horn { obligations, predicates: Table::default(), rules: Vec::new() };
        let nodes = self.tree(obligations)?;
        for node in &nodes {
            let clause = &obligations.clauses[self.steps[node.step].clause];
            let premises: Vec<Premise> =
                needed(clause).map(|(_, premise)| premise.clone()).collect();
            let head = clause.head.as_ref().map(|head| Atom {
                predicate: horn.predicates.push(head.predicate),
                ..head.clone()
            });
            if let Some(((parent, index), head)) = node.parent.zip(head.as_ref()) {
                let used = obligations.clauses[self.steps[nodes[parent].step].clause].premises
                    [index]
                    .atom()?;
                horn.rules[parent].atoms.push(Atom { predicate: head.predicate, ..used.clone() });
            }
            horn.rules.push(Rule {
                facts: obligations.facts(&premises, instantiation),
                atoms: Vec::new(),
                head,
            });
        }
        Some(horn)
    }
}

/// Uses a rule on derived facts, to conclude an open one or the failure.
fn apply(
    horn: &Horn,
    index: usize,
    derived: &[Fact],
    open: &[Fact],
    budget: &mut Budget,
) -> Result<Option<Step>, SolverError> {
    let (rule, obligations) = (&horn.rules[index], horn.obligations);
    let among = |atom: &Atom, facts: &[Fact]| {
        one_of(
            obligations,
            atom,
            facts.iter().filter(|(of, _)| *of == atom.predicate).map(|(_, values)| values),
        )
    };
    let atoms = rule
        .atoms
        .iter()
        .map(|atom| among(atom, derived))
        .chain(rule.head.iter().map(|head| among(head, open)));
    let query = Term::all(atoms.chain([rule.facts.clone()]));
    if query == Term::Bool(false) {
        return Ok(None);
    }
    let (vars, is_possible) = (
        rule.vars(),
        smt::ask(budget, &format!("(push)(assert {query})(check-sat)"))?.status() == "sat",
    );
    let values = if is_possible {
        super::values(&vars.iter().map(|&var| var.into()).collect::<Vec<Term>>(), budget)?
    } else {
        None
    };
    smt::ask(budget, "(pop)")?;
    Ok(values.and_then(|values| {
        let mut step = Step {
            clause: index,
            values: vars.into_iter().zip(values).collect(),
            from: FxHashMap::default(),
        };
        for (place, premise) in obligations.clauses[index].premises.iter().enumerate() {
            if let Some(atom) = premise.atom() {
                let fact = step.fact(atom)?;
                step.from.insert(place, derived.iter().position(|known| *known == fact)?);
            }
        }
        Some(step)
    }))
}
