//! Hands Horn clauses to Spacer, Z3's solver for them (Komuravelli, Gurfinkel and Chaki, CAV 2014).

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, SolverError};
use crate::ids::Table;
use crate::refinement::formula::{Term, Var};
use crate::refinement::rules::obligations::{
    Atom, Instantiation, Obligations, PredicateId, Premise, Solution,
};
use crate::refinement::smt::{self, Names, Node, Reply};

/// A predicate keeps all its arguments, and unless it may be inlined, it stays.
const KEEP_ARGUMENTS: &str =
    ":xform.slice false :xform.compress_unbound false :xform.subsumption_checker false";
const KEEP_PREDICATES: &str = ":xform.inline_linear false :xform.inline_eager false";

#[derive(Clone)]
pub struct Rule {
    pub facts: Term,
    pub atoms: Vec<Atom>,
    pub head: Option<Atom>,
}

#[derive(Clone)]
pub struct Horn<'a> {
    pub obligations: &'a Obligations,
    /// The predicate of the obligations whose variables each one has.
    pub predicates: Table<PredicateId, PredicateId>,
    pub rules: Vec<Rule>,
}

/// A predicate with constants for its arguments.
pub type Fact = (PredicateId, Vec<i64>);

pub enum Outcome {
    Solved(Solution),
    /// The facts of some derivation of a failure.
    Refuted(Vec<Fact>),
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Tactic {
    pub effort: u64,
    /// Global guidance (Vediramana Krishnan, Chen, Shoham and Gurfinkel, CAV 2020).
    pub is_guided: bool,
}

impl Rule {
    pub fn vars(&self) -> Vec<Var> {
        let mut vars = Vec::new();
        let args = self.atoms.iter().chain(&self.head).flat_map(|atom| &atom.args);
        args.chain([&self.facts]).for_each(|term| term.each_var(&mut |var| vars.push(var)));
        vars.sort_unstable();
        vars.dedup();
        vars
    }
}

impl<'a> Horn<'a> {
    /// One rule for each obligation, in their order.
    pub fn new(obligations: &'a Obligations, instantiation: &Instantiation) -> Self {
        let rules = obligations.clauses.iter().map(|clause| Rule {
            facts: obligations.facts(&clause.premises, instantiation),
            atoms: clause.premises.iter().filter_map(Premise::atom).cloned().collect(),
            head: clause.head.clone(),
        });
        Horn {
            obligations,
            predicates: obligations.predicates.ids().collect(),
            rules: rules.collect(),
        }
    }

    pub fn vars(&self, predicate: PredicateId) -> &'a [Var] {
        &self.obligations.predicates[self.predicates[predicate]].vars
    }

    /// The rule's body, with these definitions for its predicates.
    pub fn body(&self, rule: &Rule, solution: &Solution) -> Term {
        let atoms =
            rule.atoms.iter().map(|atom| self.obligations.applied(&solution[atom.predicate], atom));
        Term::all([rule.facts.clone()].into_iter().chain(atoms))
    }

    /// The same problem, where each body also knows these invariants.
    pub fn strengthened(&self, invariants: &Solution) -> Horn<'a> {
        Horn {
            rules: self
                .rules
                .iter()
                .map(|rule| Rule { facts: self.body(rule, invariants), ..rule.clone() })
                .collect(),
            ..self.clone()
        }
    }

    /// Which predicates some chain of rules concludes, whatever their facts say.
    fn derivable(&self) -> Table<PredicateId, bool> {
        let (mut derivable, mut pending) =
            (Table::filled(self.predicates.len(), false), self.rules.iter().collect::<Vec<_>>());
        loop {
            let ready: Vec<&Rule> = pending
                .extract_if(.., |rule| rule.atoms.iter().all(|atom| derivable[atom.predicate]))
                .collect();
            if ready.is_empty() {
                return derivable;
            }
            ready
                .iter()
                .flat_map(|rule| &rule.head)
                .for_each(|head| derivable[head.predicate] = true);
        }
    }

    pub fn solve(&self, tactic: Tactic, budget: &mut Budget) -> Result<Outcome, SolverError> {
        let derivable = self.derivable();
        let mut solution: Solution =
            derivable.values().map(|&is_derivable| Term::Bool(is_derivable)).collect();
        let options = format!(
            "{KEEP_PREDICATES} {}",
            if tactic.is_guided { ":spacer.global true" } else { "" }
        );
        let Some(reply) = self.query(&derivable, tactic.effort, &options, budget)? else {
            return Ok(Outcome::Solved(solution));
        };
        Ok(match reply.status() {
            "sat" => Outcome::Refuted(self.facts(&reply)),
            "unsat" if self.read_definitions(&reply, &derivable, &mut solution).is_some() => {
                Outcome::Solved(solution)
            }
            _ => Outcome::Unknown,
        })
    }

    /// The facts about those predicates that the solver has not inlined.
    pub fn refute_with_inlining(
        &self,
        effort: u64,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Fact>>, SolverError> {
        let reply = self.query(&self.derivable(), effort, "", budget)?;
        Ok(reply.filter(|reply| reply.status() == "sat").map(|reply| self.facts(&reply)))
    }

    /// `None` if no failure can be derived, whatever the facts say.
    fn query(
        &self,
        derivable: &Table<PredicateId, bool>,
        effort: u64,
        options: &str,
        budget: &mut Budget,
    ) -> Result<Option<Reply>, SolverError> {
        let rules: Vec<&Rule> = self
            .rules
            .iter()
            .filter(|rule| rule.atoms.iter().all(|atom| derivable[atom.predicate]))
            .collect();
        if rules.iter().all(|rule| rule.head.is_some()) {
            return Ok(None);
        }
        let mut script = smt::afresh(effort) + "(declare-rel fail ())";
        for id in self.predicates.ids() {
            let sorts: Vec<&str> =
                self.vars(id).iter().map(|&var| self.obligations.sort(var)).collect();
            let _ = write!(script, "(declare-rel p{} ({}))", id.0, sorts.join(" "));
        }
        for rule in rules {
            let atoms: String = rule.atoms.iter().map(|atom| format!(" {atom}")).collect();
            let implication = format!(
                "(=> (and {}{atoms}) {})",
                rule.facts,
                rule.head.as_ref().map_or("fail".to_owned(), Atom::to_string)
            );
            let _ = match &rule.vars()[..] {
                [] => writeln!(script, "(rule {implication})"),
                vars => writeln!(
                    script,
                    "(rule (forall ({}) {implication}))",
                    self.obligations.sorted(vars)
                ),
            };
        }
        smt::ask(budget, &format!("{script}(query fail :engine spacer {KEEP_ARGUMENTS} {options} :print_certificate true)")).map(Some)
    }

    /// `p3` or `(p3 …)`.
    fn atom<'r>(&self, reply: &'r Reply, node: usize) -> Option<(PredicateId, &'r [usize])> {
        let (name, args) =
            reply.list(node).split_first().map_or((node, &[][..]), |(&name, args)| (name, args));
        let id = PredicateId(reply.word(name).strip_prefix('p')?.parse().ok()?);
        self.predicates.get(id).filter(|_| self.vars(id).len() == args.len()).map(|_| (id, args))
    }

    fn facts(&self, reply: &Reply) -> Vec<Fact> {
        let fact = |node: usize| {
            let (predicate, args) = self.atom(reply, node)?;
            Some((predicate, args.iter().map(|&arg| reply.constant(arg)).collect::<Option<_>>()?))
        };
        let mut facts: Vec<Fact> = (0..reply.nodes.len()).filter_map(fact).collect();
        facts.sort();
        facts.dedup();
        facts
    }

    /// Finds each `(= (p3 A B) …)`, wherever the solver's `let`s and quantifiers have put it.
    fn read_definitions(
        &self,
        reply: &Reply,
        derivable: &Table<PredicateId, bool>,
        solution: &mut Solution,
    ) -> Option<()> {
        let mut pending = vec![(*reply.answers.get(1)?, Vec::new())];
        while let Some((node, mut lets)) = pending.pop() {
            match *reply.list(node) {
                [equals, atom, body] if reply.word(equals) == "=" => {
                    let Some((id, args)) = self.atom(reply, atom).filter(|&(id, _)| derivable[id])
                    else {
                        continue;
                    };
                    let mut names: Names = args
                        .iter()
                        .zip(self.vars(id))
                        .map(|(&arg, &var)| (reply.word(arg), (var.into(), 1)))
                        .collect::<FxHashMap<_, _>>();
                    for binding in lets.iter().flat_map(|&bindings| reply.list(bindings)) {
                        let &[name, value] = reply.list(*binding) else { return None };
                        names.extend(
                            reply.term(value, &names, 0).map(|term| (reply.word(name), term)),
                        );
                    }
                    solution[id] = reply.term(body, &names, 0)?.0;
                }
                [keyword, bindings, body] if reply.word(keyword) == "let" => {
                    pending.extend(
                        reply.list(bindings).iter().filter_map(|&binding| {
                            Some((*reply.list(binding).get(1)?, lets.clone()))
                        }),
                    );
                    lets.push(bindings);
                    pending.push((body, lets));
                }
                ref parts => pending.extend(
                    parts
                        .iter()
                        .filter(|&&part| matches!(reply.nodes[part], Node::List(_)))
                        .map(|&part| (part, lets.clone())),
                ),
            }
        }
        Some(())
    }
}
