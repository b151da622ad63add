//! Checks that an environment is complete (Definition 3 of the traversal paper), or that it is a
//! well-founded derivation of rejection.
//!
//! All that the assumptions say about a term is one value, worked out from the leaves up. The types
//! of a name are stored as a trie on their arguments, so that applying it visits only the types
//! that fit. A value has a type if applying it to the type's arguments gives the type's result;
//! that covers subtyping too.

use rustc_hash::FxHashMap;

use super::{Refusal, Rules, refuse};
use crate::budget::{Budget, Stop};
use crate::hors::automaton::Automaton;
use crate::hors::evidence::{Atom, Claim, Environment, IntersectionId, TypeId, Types};
use crate::hors::scheme::{Head, NodeId, NonTerminalId, Rule, Scheme, TerminalId};
use crate::ids::{Interner, Table, id};
use crate::source::quoted;

id!(Value);
id!(TrieId);

/// From one binding to the next. Tables that outgrow the processor's cache cost more than they save.
const MOST_VALUES_KEPT: usize = 20_000;

/// What a value's list holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    /// Atoms, in order.
    Ground,
    /// The places reached in tries.
    Function,
    /// The values of the children given so far.
    Terminal(TerminalId),
}

#[derive(Default)]
struct Trie {
    branches: Vec<(IntersectionId, TrieId)>,
    result: Vec<Atom>,
}

struct Checker<'a, 'host> {
    rules: Rules<'a>,
    types: &'a Types,
    budget: &'a mut Budget<'host>,
    /// The first tries are those of the non-terminals.
    tries: Table<TrieId, Trie>,
    edges: FxHashMap<(TrieId, IntersectionId), TrieId>,
    values: Interner<Value, Kind, u32>,
    assumed: Table<IntersectionId, Option<Value>>,
    memo: Memo,
    nodes: Table<NodeId, Value>,
}

#[derive(Default)]
struct Memo {
    applied: FxHashMap<(Value, Value), Value>,
    grounded: FxHashMap<Value, Value>,
    satisfied: FxHashMap<(Value, IntersectionId), bool>,
}

pub fn check(rules: Rules, environment: &Environment, budget: &mut Budget) -> Result<(), Refusal> {
    let Environment { types, bindings } = environment;
    let mut checker = Checker {
        rules,
        types,
        budget,
        tries: rules.scheme.nonterminals.ids().map(|_: NonTerminalId| Trie::default()).collect(),
        edges: FxHashMap::default(),
        values: Interner::default(),
        assumed: Table::filled(types.intersections.len(), None),
        memo: Memo::default(),
        nodes: Table::filled(rules.scheme.nodes.len(), Value::default()),
    };
    if rules.claim == Claim::Accepted {
        bindings.iter().for_each(|&(f, arrow)| checker.insert(TrieId(f.0), arrow));
    }
    for &(f, arrow) in bindings {
        checker.binding(f, arrow)?;
        if rules.claim == Claim::Rejected {
            checker.insert(TrieId(f.0), arrow);
            checker.memo = Memo::default();
        }
        if checker.values.len() > MOST_VALUES_KEPT + types.intersections.len() {
            checker.forget_values();
        }
    }
    if !checker.tries[TrieId(Scheme::START.0)].result.contains(&Automaton::INITIAL.0) {
        return refuse("the start symbol does not have the initial state as a type");
    }
    Ok(())
}

impl Checker<'_, '_> {
    fn forget_values(&mut self) {
        (self.values, self.memo) = Default::default();
        self.assumed.values_mut().for_each(|value| *value = None);
    }

    fn insert(&mut self, mut trie: TrieId, arrow: TypeId) {
        for &arg in self.types.args(arrow) {
            trie = *self.edges.entry((trie, arg)).or_insert_with(|| {
                let branch = self.tries.push(Trie::default());
                self.tries[trie].branches.push((arg, branch));
                branch
            });
        }
        self.tries[trie].result.extend(self.types.result(arrow));
    }

    /// ABS: the rules of `f` give the type's result when their parameters have its arguments.
    fn binding(&mut self, f: NonTerminalId, arrow: TypeId) -> Result<(), Refusal> {
        let (scheme, types) = (self.rules.scheme, self.types);
        let name = || quoted(&scheme.nonterminals[f].name);
        if types.args(arrow).len() != scheme.arity(f) {
            return refuse(format!("a type of {} has the wrong number of arguments", name()));
        }
        let params: Vec<Value> = types.args(arrow).iter().map(|&arg| self.assume(arg)).collect();
        let bodies: Vec<Value> =
            scheme.rules_of(f).map(|rule| self.body(rule, &params)).collect::<Result<_, _>>()?;
        let follows =
            |&atom: &Atom| self.rules.choice(bodies.iter().map(|&body| self.has(body, atom)));
        if !types.result(arrow).iter().all(follows) {
            return refuse(format!("a type of {} does not follow from its rules", name()));
        }
        Ok(())
    }

    fn body(&mut self, rule: &Rule, params: &[Value]) -> Result<Value, Stop> {
        let scheme = self.rules.scheme;
        for node in rule.nodes.ids::<NodeId>() {
            self.budget.spend(1)?;
            let mut value = match scheme.nodes[node].head {
                Head::Param(position) => params[position as usize],
                Head::NonTerminal(f) => self.value(Kind::Function, &[f.0]),
                Head::Terminal(terminal) => self.value(Kind::Terminal(terminal), &[]),
                Head::Constant(constant) => {
                    self.atoms_of(node, |checker, atom| checker.rules.constant(constant, atom))?
                }
                Head::Case => {
                    self.nodes[node] = self.case(node)?;
                    continue;
                }
            };
            for &arg in scheme.args(node) {
                value = self.apply(value, self.nodes[arg])?;
            }
            self.nodes[node] = if scheme.is_ground(node) { self.ground(value)? } else { value };
        }
        Ok(self.nodes[rule.body()])
    }

    fn case(&mut self, node: NodeId) -> Result<Value, Stop> {
        let parts = self.rules.scheme.args(node);
        self.atoms_of(node, |checker, atom| {
            let part_has = |part: usize, atom: Atom| checker.has(checker.nodes[parts[part]], atom);
            checker.rules.case(parts.len() - 1, |b| part_has(0, b), |i| part_has(1 + i, atom))
        })
    }

    /// The value with those atoms of a ground node's sort that pass a test.
    fn atoms_of(
        &mut self,
        node: NodeId,
        test: impl Fn(&Self, Atom) -> bool,
    ) -> Result<Value, Stop> {
        let Rules { scheme, automaton, .. } = self.rules;
        let count = match scheme.sorts.domain(scheme.nodes[node].sort) {
            Some(_) => scheme.most_constants,
            None => automaton.states.len() as u32,
        };
        self.budget.spend(count as usize)?;
        let atoms: Vec<Atom> = (0..count).filter(|&atom| test(self, atom)).collect();
        Ok(self.value(Kind::Ground, &atoms))
    }

    fn value(&mut self, kind: Kind, list: &[u32]) -> Value {
        self.values.intern(kind, list).0
    }

    fn has(&self, ground: Value, atom: Atom) -> bool {
        self.values.list(ground).binary_search(&atom).is_ok()
    }

    /// VAR: the value of a variable with these types.
    fn assume(&mut self, intersection: IntersectionId) -> Value {
        self.assumed[intersection].unwrap_or_else(|| {
            let trie = self.tries.push(Trie::default());
            self.types.conjuncts(intersection).iter().for_each(|&arrow| self.insert(trie, arrow));
            let value = self.value(Kind::Function, &[trie.0]);
            *self.assumed[intersection].insert(value)
        })
    }

    /// APP: keeps the types whose first argument the operand has.
    fn apply(&mut self, operator: Value, operand: Value) -> Result<Value, Stop> {
        if let Some(&known) = self.memo.applied.get(&(operator, operand)) {
            return Ok(known);
        }
        let (kind, mut list) = (self.values.head(operator), self.values.list(operator).to_vec());
        self.budget.spend(1 + list.len())?;
        match kind {
            Kind::Ground => list.clear(),
            Kind::Terminal(_) => list.push(self.ground(operand)?.0),
            Kind::Function => {
                for trie in std::mem::take(&mut list).into_iter().map(TrieId) {
                    for index in 0..self.tries[trie].branches.len() {
                        let (arg, branch) = self.tries[trie].branches[index];
                        if self.satisfies(operand, arg)? {
                            list.push(branch.0);
                        }
                    }
                }
            }
        }
        let applied = self.value(kind, &list);
        self.memo.applied.insert((operator, operand), applied);
        Ok(applied)
    }

    fn satisfies(&mut self, value: Value, intersection: IntersectionId) -> Result<bool, Stop> {
        self.budget.spend(1)?;
        if self.assumed[intersection] == Some(value) {
            return Ok(true);
        }
        if let Some(&known) = self.memo.satisfied.get(&(value, intersection)) {
            return Ok(known);
        }
        let (types, mut satisfied) = (self.types, true);
        for &arrow in types.conjuncts(intersection) {
            let mut result = value;
            for &arg in types.args(arrow) {
                let arg = self.assume(arg);
                result = self.apply(result, arg)?;
            }
            let result = self.ground(result)?;
            satisfied = types.result(arrow).iter().all(|&atom| self.has(result, atom));
            if !satisfied {
                break;
            }
        }
        self.memo.satisfied.insert((value, intersection), satisfied);
        Ok(satisfied)
    }

    /// The atoms of a value that needs no more arguments.
    fn ground(&mut self, value: Value) -> Result<Value, Stop> {
        if let Some(&known) = self.memo.grounded.get(&value) {
            return Ok(known);
        }
        let (list, Rules { scheme, automaton, .. }) = (self.values.list(value), self.rules);
        let mut atoms: Vec<Atom> = match self.values.head(value) {
            Kind::Ground => return Ok(value),
            Kind::Function => {
                list.iter().flat_map(|&t| &self.tries[TrieId(t)].result).copied().collect()
            }
            Kind::Terminal(a) if list.len() != scheme.terminals[a].arity as usize => Vec::new(),
            Kind::Terminal(a) => (0..automaton.states.len() as Atom)
                .filter(|&q| self.rules.terminal(a, q, |child, q| self.has(Value(list[child]), q)))
                .collect(),
        };
        self.budget.spend(1 + automaton.states.len() + atoms.len())?;
        atoms.sort_unstable();
        atoms.dedup();
        let ground = self.value(Kind::Ground, &atoms);
        self.memo.grounded.insert(value, ground);
        Ok(ground)
    }
}
