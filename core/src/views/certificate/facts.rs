//! Facts about closed terms. Each fact about a call is a goal, derived up to the next calls.

use rustc_hash::FxHashMap;

use crate::explain::{Subject, terms};
use crate::hors::automaton::{Automaton, State};
use crate::hors::checker::substitute;
use crate::hors::evidence::{Atom, Claim, Facts, TermId, Terms};
use crate::hors::scheme::{Head, Scheme};
use crate::hors::sort::{SortId, Sorts};
use crate::ids::Table;
use crate::report::Typing;
use crate::views::data::{CertificateView, Derivation, Judgement};
use crate::views::derivation::grow;

const ACCEPTED: &str = "Each goal is a closed term that is accepted from a state. RED reduces it \
    once, and FACT stands for another goal. Goals may rest on one another in circles.";
const REJECTED: &str = "Each goal is a closed term that is rejected from a state, written `¬q`. RED \
    reduces it once, and FACT stands for another goal. No goal rests on itself, however indirectly.";

/// A term with an atom, and its sort; `None` for data whose sort does not show.
type Fact = (TermId, Atom, Option<SortId>);

struct Drawing<'a> {
    subject: Subject<'a>,
    claim: Claim,
    terms: &'a Terms,
    numbers: FxHashMap<(TermId, Atom), usize>,
}

pub fn draw(
    subject: Subject,
    claim: Claim,
    evidence: &Facts,
    goal: usize,
    limit: u32,
) -> CertificateView {
    let (Facts { terms, facts }, scheme) = (evidence, subject.scheme);
    let numbers = facts.iter().enumerate().rev().map(|(number, &fact)| (fact, number)).collect();
    let drawing = Drawing { subject, claim, terms, numbers };
    let call = |&(term, atom): &(TermId, Atom)| match terms.head(term) {
        Head::NonTerminal(f) => {
            Some((term, atom, Some(scheme.sorts.result(scheme.nonterminals[f].sort))))
        }
        _ => None,
    };
    let mut goals: Vec<Fact> = facts.iter().filter_map(call).collect();
    if claim == Claim::Rejected {
        goals.reverse();
    }
    goals.sort_by_key(|&(term, atom, _)| {
        (terms.head(term), atom) != (Head::NonTerminal(Scheme::START), Automaton::INITIAL.0)
    });
    let links: FxHashMap<_, u32> =
        (0..).zip(&goals).map(|(index, &(term, atom, _))| ((term, atom), index)).collect();

    let goal = goal.min(goals.len() - 1);
    let judgements = grow(goals[goal], limit, |fact, key| {
        let link = links.get(&(fact.0, fact.1)).copied().filter(|_| key > 0);
        let (rule, premises) =
            if link.is_some() { ("FACT", Vec::new()) } else { drawing.premises(fact) };
        let Typing { subject, r#type, location } = drawing.typing(fact);
        (
            Judgement {
                key,
                link,
                ..Judgement::new(format!("{subject} : {type}"), rule, location)
            },
            premises,
        )
    });
    let listed = super::listed(goal, goals.len());
    CertificateView {
        caption: if claim == Claim::Accepted { ACCEPTED } else { REJECTED }.to_owned(),
        first_goal: listed.start as u32,
        goal_count: goals.len() as u32,
        goals: goals[listed].iter().map(|&fact| drawing.typing(fact)).collect(),
        derivation: Derivation { legend: Vec::new(), judgements },
    }
}

impl Drawing<'_> {
    fn typing(&self, (term, atom, sort): Fact) -> Typing {
        let Subject { source, scheme, automaton } = self.subject;
        let (name, is_negated) = match sort {
            Some(Sorts::TREE) => {
                (automaton.states.get(State(atom)).cloned(), self.claim == Claim::Rejected)
            }
            _ => (
                sort.and_then(|sort| terms::name(scheme, Head::Constant(atom), sort)),
                self.claim == Claim::Accepted,
            ),
        };
        Typing {
            subject: terms::closed(scheme, self.terms, term, sort.unwrap_or(Sorts::TREE)),
            r#type: format!(
                "{}{}",
                if is_negated { "¬" } else { "" },
                name.unwrap_or_else(|| atom.to_string())
            ),
            location: if let Head::NonTerminal(f) = self.terms.head(term) {
                Some(source.locate(scheme.nonterminals[f].span))
            } else {
                None
            },
        }
    }

    fn premises(&self, (term, atom, sort): Fact) -> (&'static str, Vec<Fact>) {
        let (scheme, args, accepted) =
            (self.subject.scheme, self.terms.list(term), self.claim == Claim::Accepted);
        let own = self.numbers.get(&(term, atom));
        let has = |term: TermId, atom: Atom| {
            self.numbers.get(&(term, atom)).is_some_and(|number| accepted || Some(number) < own)
        };
        let mut premises = Vec::new();
        let rule = match self.terms.head(term) {
            Head::Constant(_) | Head::Param(_) => "BASE",
            Head::NonTerminal(f) => {
                let mut nodes = Table::filled(scheme.nodes.len(), None);
                let reducts = scheme
                    .rules_of(f)
                    .filter_map(|rule| substitute(scheme, self.terms, rule, args, &mut nodes));
                premises.extend(
                    reducts.filter(|&reduct| has(reduct, atom)).map(|reduct| (reduct, atom, sort)),
                );
                premises.truncate(if accepted { usize::MAX } else { 1 });
                "RED"
            }
            Head::Terminal(terminal) => {
                let is_accepted = |child: u32, q: State| has(args[child as usize], q.0) == accepted;
                let mut note =
                    |child: u32, q: State| premises.push((args[child as usize], q.0, sort));
                self.subject.automaton.delta(State(atom), terminal).reasons(
                    accepted,
                    &is_accepted,
                    &mut note,
                );
                "TERM"
            }
            Head::Case => {
                let data = if let Head::NonTerminal(f) = self.terms.head(args[0]) {
                    Some(scheme.sorts.result(scheme.nonterminals[f].sort))
                } else {
                    None
                };
                let mut ways = (0..)
                    .zip(&args[1..])
                    .map(|(b, &branch)| [(args[0], b, data), (branch, atom, sort)]);
                let holds = |&(term, atom, _): &Fact| has(term, atom);
                if accepted {
                    premises.extend(ways.filter_map(|way| way.into_iter().find(holds)));
                } else {
                    premises.extend(ways.find(|way| way.iter().all(holds)).into_iter().flatten());
                }
                "CASE"
            }
        };
        (rule, premises)
    }
}
