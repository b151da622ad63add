//! Checks facts about closed terms: each must follow from others by one step of reduction, or by
//! one transition.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Refusal, Rules, refuse};
use crate::budget::Budget;
use crate::hors::automaton::Automaton;
use crate::hors::evidence::{Atom, Claim, Facts, TermId, Terms};
use crate::hors::scheme::{Head, NodeId, Rule, Scheme};
use crate::ids::Table;

pub fn check(rules: Rules, evidence: &Facts, budget: &mut Budget) -> Result<(), Refusal> {
    let (Facts { terms, facts }, scheme) = (evidence, rules.scheme);
    let mut known: FxHashSet<(TermId, Atom)> = FxHashSet::default();
    if rules.claim == Claim::Accepted {
        known.extend(facts);
    }
    let mut nodes = Table::filled(scheme.nodes.len(), None);
    let mut reducts: FxHashMap<(TermId, NodeId), Option<TermId>> = FxHashMap::default();
    for (number, &(term, atom)) in (1..).zip(facts) {
        let args = terms.list(term);
        let has = |term: TermId, atom: Atom| known.contains(&(term, atom));
        let mut work = 1 + args.len();
        let follows = match terms.head(term) {
            Head::Constant(constant) => rules.constant(constant, atom),
            Head::Case if !args.is_empty() => {
                rules.case(args.len() - 1, |b| has(args[0], b), |i| has(args[1 + i], atom))
            }
            Head::Terminal(a) if args.len() == scheme.terminals[a].arity as usize => {
                rules.terminal(a, atom, |child, state| has(args[child], state))
            }
            Head::NonTerminal(f) if args.len() == scheme.arity(f) => {
                rules.choice(scheme.rules_of(f).map(|rule| {
                    let reduct = reducts.entry((term, rule.body())).or_insert_with(|| {
                        work += rule.nodes.len as usize;
                        substitute(scheme, terms, rule, args, &mut nodes)
                    });
                    reduct.is_some_and(|reduct| has(reduct, atom))
                }))
            }
            _ => false,
        };
        if !follows {
            return refuse(format!("fact {number} does not follow from the others"));
        }
        if rules.claim == Claim::Rejected {
            known.insert((term, atom));
        }
        budget.spend(work)?;
    }
    let start = terms.lookup(Head::NonTerminal(Scheme::START), &[]);
    if !start.is_some_and(|start| known.contains(&(start, Automaton::INITIAL.0))) {
        return refuse("no fact is about the start symbol and the initial state");
    }
    Ok(())
}

/// The rule's body with `args` for its parameters, if that is among the terms.
pub fn substitute(
    scheme: &Scheme,
    terms: &Terms,
    rule: &Rule,
    args: &[TermId],
    nodes: &mut Table<NodeId, Option<TermId>>,
) -> Option<TermId> {
    let mut parts = Vec::new();
    for node in rule.nodes.ids::<NodeId>() {
        let written = scheme.args(node);
        let first = written.first().and_then(|&arg| nodes[arg]).map(|arg| terms.head(arg));
        let (head, given) = match (scheme.nodes[node].head, first) {
            (Head::Param(position), _) if written.is_empty() => {
                nodes[node] = Some(args[position as usize]);
                continue;
            }
            (Head::Param(position), _) => {
                let function = args[position as usize];
                (terms.head(function), terms.list(function))
            }
            (Head::Case, Some(Head::Constant(constant))) => {
                nodes[node] = written.get(1 + constant as usize).and_then(|&branch| nodes[branch]);
                continue;
            }
            (head, _) => (head, &[][..]),
        };
        parts.clear();
        parts.extend(given.iter().copied().chain(written.iter().map_while(|&arg| nodes[arg])));
        let whole = parts.len() == given.len() + written.len();
        nodes[node] = whole.then(|| terms.lookup(head, &parts)).flatten();
    }
    nodes[rule.body()]
}
