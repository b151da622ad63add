//! A counterexample, as a derivation that the automaton rejects it.

use crate::explain::{Subject, failing_states};
use crate::hors::automaton::{Automaton, State};
use crate::hors::checker::Replayed;
use crate::hors::evidence::{Witness, WitnessId};
use crate::hors::scheme::Scheme;
use crate::report::Typing;
use crate::views::data::{CertificateView, Derivation, Judgement, Mark};
use crate::views::derivation::grow;

const CAPTION: &str = "Each line says that a subtree of the counterexample is rejected from a state, \
                       written `¬q`. At the top the automaton has no transition.";

pub fn draw(
    subject: Subject,
    witness: &Witness,
    replayed: &Replayed,
    limit: u32,
) -> CertificateView {
    let Subject { source, scheme, automaton } = subject;
    let failing = failing_states(automaton, witness, true);
    let judgements = grow((WitnessId(0), Automaton::INITIAL), limit, |(id, state), key| {
        let (node, mut premises) = (&witness[id], Vec::new());
        let accepted = |child: u32, q: State| {
            node.children[child as usize].is_none_or(|child| !failing[child].contains(&q))
        };
        automaton.delta(state, node.terminal).reasons(false, &accepted, &mut |child, q| {
            premises.extend(node.children[child as usize].map(|child| (child, q)));
        });
        let children: String =
            node.children.iter().map(|child| if child.is_some() { " …" } else { " _" }).collect();
        let text = format!(
            "{}{children} : ¬{}",
            scheme.terminals[node.terminal].name, automaton.states[state]
        );
        let location = Some(source.locate(scheme.nodes[replayed[id]].head_span));
        let mark = premises.is_empty().then_some(Mark::Stuck);
        (Judgement { key, mark, ..Judgement::new(text, "TERM", location) }, premises)
    });
    let start = &scheme.nonterminals[Scheme::START];
    let r#type = format!("¬{}", automaton.states[Automaton::INITIAL]);
    CertificateView {
        caption: CAPTION.to_owned(),
        goals: vec![Typing {
            subject: start.name.clone(),
            r#type,
            location: Some(source.locate(start.span)),
        }],
        first_goal: 0,
        goal_count: 1,
        derivation: Derivation { legend: Vec::new(), judgements },
    }
}
