//! A type environment. Each typing is a goal, derived by the rules of the traversal paper.

use super::typed_rule::TypedRules;
use crate::explain::notation::Notation;
use crate::explain::{Subject, terms};
use crate::hors::automaton::{Automaton, State};
use crate::hors::checker::Rules;
use crate::hors::evidence::{Atom, Claim, Environment, IntersectionId, TypeId, Types};
use crate::hors::scheme::{Head, NodeId, NonTerminalId, Rule, RuleId, Scheme, TerminalId};
use crate::hors::sort::{SortId, Sorts};
use crate::report::Typing;
use crate::views::data::{CertificateView, Definition, Derivation, Judgement};
use crate::views::derivation::{abbreviations, grow, listing, most_listed};

const ACCEPTED: &str = "Each goal is a typing of a non-terminal, derived for its rules. VAR on a \
    non-terminal assumes another goal. Goals may rest on one another in circles.";
const REJECTED: &str = "Each goal is a typing of a non-terminal, where `¬q` is a tree that is rejected \
    from `q`. VAR on a non-terminal assumes another goal, and no goal rests on itself, however indirectly.";

/// A binding's index, and the part of its type that is drawn as one goal.
type Goal = (usize, TypeId);

#[derive(Clone, Copy)]
enum Line<'a> {
    /// The goal itself, for a non-terminal with several rules.
    Choice,
    Abstraction(&'a Rule),
    /// A whole term, whose head has no type picked yet.
    Term(&'a Rule, NodeId, TypeId),
    /// A head with its first arguments, its type, and the atoms that are wanted of that.
    Spine {
        rule: &'a Rule,
        node: NodeId,
        applied: usize,
        head: TypeId,
        wanted: TypeId,
    },
}

struct Drawing<'a> {
    subject: Subject<'a>,
    claim: Claim,
    bindings: &'a [(NonTerminalId, TypeId)],
    goals: &'a [Goal],
    goal: (NonTerminalId, TypeId),
    typed: TypedRules<'a>,
    notation: Notation<'a>,
}

pub fn draw(
    subject: Subject,
    claim: Claim,
    environment: Environment,
    goal: usize,
    limit: u32,
) -> CertificateView {
    let (Environment { mut types, bindings }, Subject { source, scheme, automaton }) =
        (environment, subject);
    let mut goals: Vec<Goal> = Vec::new();
    for (index, &(f, arrow)) in bindings.iter().enumerate() {
        goals.extend(
            split(scheme, claim, &mut types, arrow, scheme.nonterminals[f].sort)
                .into_iter()
                .map(|part| (index, part)),
        );
    }
    if claim == Claim::Rejected {
        goals.reverse();
    }
    goals.sort_by_key(|&(index, part)| {
        bindings[index].0 != Scheme::START || types.result(part) != [Automaton::INITIAL.0]
    });
    let goal = goal.min(goals.len() - 1);
    let (index, part) = goals[goal];
    let assumed = if claim == Claim::Accepted { &bindings[..] } else { &bindings[..index] };
    let typed =
        TypedRules::new(Rules { scheme, automaton, claim }, types, bindings[index], assumed);
    let notation = Notation::new(scheme, automaton, claim);
    let mut drawing = Drawing {
        subject,
        claim,
        bindings: &bindings,
        goals: &goals,
        goal: (bindings[index].0, part),
        typed,
        notation,
    };

    let root = match scheme.rules_of(drawing.goal.0).collect::<Vec<_>>()[..] {
        [only] => drawing.rule_line(only),
        _ => Line::Choice,
    };
    let judgements = grow(root, limit, |line, key| {
        let (judgement, premises) = drawing.expand(line);
        (Judgement { key, ..judgement }, premises)
    });
    let (context, listed) = (drawing.context(most_listed(limit)), super::listed(goal, goals.len()));
    let mut plain = Notation::new(scheme, automaton, claim).unabbreviated();
    let typing = |&(index, part): &Goal| {
        let (f, types) = (&scheme.nonterminals[bindings[index].0], &drawing.typed.types);
        let r#type = plain.arrows(types, types.args(part), types.result(part), f.sort).concat();
        Typing { subject: f.name.clone(), r#type, location: Some(source.locate(f.span)) }
    };
    CertificateView {
        caption: if claim == Claim::Accepted { ACCEPTED } else { REJECTED }.to_owned(),
        first_goal: listed.start as u32,
        goal_count: goals.len() as u32,
        goals: goals[listed].iter().map(typing).collect(),
        derivation: Derivation {
            legend: [context].into_iter().chain(abbreviations(&drawing.notation)).collect(),
            judgements,
        },
    }
}

/// One type for each atom, except that the atoms of accepted data are one union type together.
fn split(
    scheme: &Scheme,
    claim: Claim,
    types: &mut Types,
    arrow: TypeId,
    sort: SortId,
) -> Vec<TypeId> {
    if claim == Claim::Accepted && scheme.sorts.result(sort) != Sorts::TREE {
        return vec![arrow];
    }
    let (args, atoms) = (types.args(arrow).to_vec(), types.result(arrow).to_vec());
    atoms.into_iter().map(|atom| types.arrow(&args, [atom])).collect()
}

impl<'a> Drawing<'a> {
    fn rule_line(&mut self, rule: &'a Rule) -> Line<'a> {
        if rule.params.len > 0 {
            Line::Abstraction(rule)
        } else {
            Line::Term(rule, rule.body(), self.goal.1)
        }
    }

    fn expand(&mut self, line: Line<'a>) -> (Judgement, Vec<Line<'a>>) {
        let (Subject { source, scheme, .. }, (f, goal)) = (self.subject, self.goal);
        let atoms = self.typed.types.result(goal).to_vec();
        let (subject, rule, span, premises) = match line {
            Line::Term(rule, node, wanted) => return self.term(rule, node, wanted),
            Line::Spine { rule, node, applied, head, wanted } => {
                return self.spine(rule, node, applied, head, wanted);
            }
            Line::Choice => {
                let derived = scheme.rules_of(f).filter(|rule| {
                    atoms.iter().all(|&atom| self.typed.has_atom(rule.body(), atom))
                });
                let rules: Vec<&Rule> = derived
                    .take(if self.claim == Claim::Accepted { usize::MAX } else { 1 })
                    .collect();
                let premises = rules.into_iter().map(|rule| self.rule_line(rule)).collect();
                (
                    scheme.nonterminals[f].name.clone(),
                    "CHOICE",
                    scheme.nonterminals[f].span,
                    premises,
                )
            }
            Line::Abstraction(rule) => {
                let body = terms::in_rule(
                    source,
                    scheme,
                    rule,
                    rule.body(),
                    scheme.nodes[rule.body()].args.len,
                );
                let premise = Line::Term(rule, rule.body(), self.typed.types.arrow(&[], atoms));
                (
                    format!("{}. {body}", terms::lambda(source, scheme, rule)),
                    "ABS",
                    rule.span,
                    vec![premise],
                )
            }
        };
        let types = &self.typed.types;
        let r#type = self
            .notation
            .arrows(types, types.args(goal), types.result(goal), scheme.nonterminals[f].sort)
            .concat();
        (Judgement::new(format!("⊢ {subject} : {type}"), rule, Some(source.locate(span))), premises)
    }

    fn term(&mut self, rule: &'a Rule, node: NodeId, wanted: TypeId) -> (Judgement, Vec<Line<'a>>) {
        let (scheme, types) = (self.subject.scheme, &self.typed.types);
        let (rest, atoms, applied) =
            (types.args(wanted).to_vec(), types.result(wanted).to_vec(), scheme.args(node).len());
        let head = match (scheme.nodes[node].head, atoms.first()) {
            (Head::Terminal(terminal), Some(&state)) => {
                Some(self.terminal_type(node, terminal, &rest, state))
            }
            (Head::Param(_) | Head::NonTerminal(_), Some(&atom)) => {
                self.typed.head_type(node, &rest, atom)
            }
            _ => None,
        };
        let (name, premises) = match (head, scheme.nodes[node].head) {
            (None, Head::Case) => ("CASE", self.case_premises(rule, node, wanted)),
            (None, Head::Constant(_)) => ("BASE", Vec::new()),
            (None, _) => ("∨-INTRO", Vec::new()),
            (Some(head), _) => {
                let types = &mut self.typed.types;
                let (given, others): (Vec<Atom>, Vec<Atom>) =
                    atoms.iter().partition(|atom| types.result(head).contains(atom));
                if !others.is_empty() {
                    (
                        "∧-INTRO",
                        [given, others]
                            .map(|atoms| Line::Term(rule, node, types.arrow(&rest, atoms)))
                            .into(),
                    )
                } else if types.args(head)[applied..] == rest {
                    return self.spine(rule, node, applied, head, wanted);
                } else {
                    ("SUB", vec![Line::Spine { rule, node, applied, head, wanted }])
                }
            }
        };
        (self.judgement(rule, node, applied, &rest, &atoms, name), premises)
    }

    /// The terminal's type by a transition that the children allow.
    fn terminal_type(
        &mut self,
        node: NodeId,
        terminal: TerminalId,
        rest: &[IntersectionId],
        state: Atom,
    ) -> TypeId {
        let (Subject { scheme, automaton, .. }, accepted) =
            (self.subject, self.claim == Claim::Accepted);
        let mut children = vec![Vec::new(); scheme.terminals[terminal].arity as usize];
        let is_accepted = |child: u32, q: State| {
            self.typed.child_has(node, rest, child as usize, q.0) == accepted
        };
        automaton
            .delta(State(state), terminal)
            .reasons(accepted, &is_accepted, &mut |child, q| children[child as usize].push(q.0));
        let args: Vec<IntersectionId> =
            children.into_iter().map(|states| self.typed.types.ground(states)).collect();
        self.typed.types.arrow(&args, [state])
    }

    fn case_premises(&mut self, rule: &'a Rule, node: NodeId, wanted: TypeId) -> Vec<Line<'a>> {
        let (parts, typed) = (self.subject.scheme.args(node), &mut self.typed);
        let constants = 0..parts.len() as Atom - 1;
        let (known, mut taken): (Vec<Atom>, Vec<Atom>) =
            constants.partition(|&b| typed.has_atom(parts[0], b));
        let mut scrutinee = known.clone();
        if self.claim == Claim::Rejected {
            let leads_on = |&b: &Atom| {
                typed
                    .types
                    .result(wanted)
                    .iter()
                    .all(|&atom| typed.has_atom(parts[1 + b as usize], atom))
            };
            taken = known.into_iter().filter(leads_on).take(1).collect();
            scrutinee.clone_from(&taken);
        }
        let branches = taken.into_iter().map(|b| Line::Term(rule, parts[1 + b as usize], wanted));
        [Line::Term(rule, parts[0], typed.types.arrow(&[], scrutinee))]
            .into_iter()
            .chain(branches)
            .collect()
    }

    fn spine(
        &mut self,
        rule: &'a Rule,
        node: NodeId,
        applied: usize,
        head: TypeId,
        wanted: TypeId,
    ) -> (Judgement, Vec<Line<'a>>) {
        let (scheme, types) = (self.subject.scheme, &mut self.typed.types);
        let (args, atoms) = (types.args(head).to_vec(), types.result(wanted).to_vec());
        let mut premises = Vec::new();
        let (name, link) = match (applied.checked_sub(1), scheme.nodes[node].head) {
            (Some(last), _) => {
                let operand = scheme.args(node)[last];
                premises.push(Line::Spine { rule, node, applied: last, head, wanted });
                for conjunct in types.conjuncts(args[last]).to_vec() {
                    let parts =
                        split(scheme, self.claim, types, conjunct, scheme.nodes[operand].sort);
                    premises.extend(parts.into_iter().map(|part| Line::Term(rule, operand, part)));
                }
                ("APP", None)
            }
            (None, Head::Terminal(_)) => ("TERM", None),
            (None, Head::NonTerminal(f)) => {
                let is_used = |&(index, part): &Goal| {
                    self.bindings[index] == (f, head) && types.result(part).contains(&atoms[0])
                };
                ("VAR", self.goals.iter().position(is_used).map(|goal| goal as u32))
            }
            (None, _) => ("VAR", None),
        };
        (
            Judgement {
                link,
                ..self.judgement(rule, node, applied, &args[applied..], &atoms, name)
            },
            premises,
        )
    }

    fn judgement(
        &mut self,
        rule: &Rule,
        node: NodeId,
        applied: usize,
        args: &[IntersectionId],
        atoms: &[Atom],
        name: &str,
    ) -> Judgement {
        let Subject { source, scheme, .. } = self.subject;
        let (sort, unapplied) = (scheme.nodes[node].sort, &scheme.args(node)[applied..]);
        let sorts =
            unapplied.iter().map(|&arg| scheme.nodes[arg].sort).chain(scheme.sorts.params(sort));
        let r#type = self
            .notation
            .arrows_at(
                &self.typed.types,
                args.iter().copied().zip(sorts),
                atoms,
                scheme.sorts.result(sort),
            )
            .concat();
        let term = terms::in_rule(source, scheme, rule, node, applied as u32);
        Judgement::new(
            format!("Γ ⊢ {term} : {type}"),
            name,
            Some(source.locate(scheme.span_of(node, applied))),
        )
    }

    fn context(&mut self, most: usize) -> Definition {
        let (Subject { source, scheme, .. }, (f, goal), types) =
            (self.subject, self.goal, &self.typed.types);
        let params =
            (0..).zip(types.args(goal)).zip(scheme.sorts.params(scheme.nonterminals[f].sort));
        let rule = &scheme.rules[RuleId(scheme.nonterminals[f].rules.start)];
        let typings = params.map(|((position, &arg), sort)| {
            format!(
                "{} : {}",
                terms::parameter(source, scheme, rule, position),
                self.notation.argument(types, arg, sort)
            )
        });
        Definition {
            name: "Γ".to_owned(),
            text: listing(typings.chain(["the typings of the goals".to_owned()]), most),
            reified: None,
        }
    }
}
