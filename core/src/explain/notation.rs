//! Types in the notation of the traversal paper.

use rustc_hash::FxHashMap;

use crate::hors::automaton::{Automaton, State};
use crate::hors::evidence::{Atom, Claim, IntersectionId, Types};
use crate::hors::scheme::Scheme;
use crate::hors::sort::SortId;

/// An argument type longer than this gets a name, since sharing makes types exponentially long.
const LONGEST_INLINE: usize = 48;
const LONGEST_UNNAMED: usize = 400;

pub struct Notation<'a> {
    scheme: &'a Scheme,
    automaton: &'a Automaton,
    claim: Claim,
    /// Whether long types get names; if not, very long ones are cut.
    abbreviates: bool,
    shown: FxHashMap<(IntersectionId, SortId), String>,
    names: FxHashMap<String, usize>,
    /// What `σ1`, `σ2` and so on stand for.
    pub abbreviations: Vec<String>,
}

impl<'a> Notation<'a> {
    pub fn new(scheme: &'a Scheme, automaton: &'a Automaton, claim: Claim) -> Self {
        let (shown, names) = (FxHashMap::default(), FxHashMap::default());
        Notation {
            scheme,
            automaton,
            claim,
            abbreviates: true,
            shown,
            names,
            abbreviations: Vec::new(),
        }
    }

    /// For a place that has no room to say what names stand for.
    pub fn unabbreviated(self) -> Self {
        Notation { abbreviates: false, ..self }
    }

    /// Each name with what it stands for.
    pub fn names(&self) -> impl Iterator<Item = (String, String)> {
        (1..)
            .zip(&self.abbreviations)
            .map(|(number, text): (u32, _)| (format!("σ{number}"), text.clone()))
    }

    /// The results that a set of atoms stands for: one for each state, or one union of constants.
    pub fn results(&self, atoms: &[Atom], sort: SortId) -> Vec<String> {
        match (self.scheme.sorts.domain(sort), self.claim) {
            (None, Claim::Accepted) => {
                atoms.iter().map(|&q| self.automaton.states[State(q)].clone()).collect()
            }
            (None, Claim::Rejected) => {
                atoms.iter().map(|&q| format!("¬{}", self.automaton.states[State(q)])).collect()
            }
            (Some(domain), Claim::Rejected) => atoms.iter().map(|&b| domain.constant(b)).collect(),
            (Some(domain), Claim::Accepted) => {
                let possible = (0..domain.size).filter(|b| !atoms.contains(b));
                vec![join(possible.map(|b| domain.constant(b)).collect(), " ∨ ", "⊥")]
            }
        }
    }

    /// `σ1 → … → σn → a` for each result `a`.
    pub fn arrows(
        &mut self,
        types: &Types,
        args: &[IntersectionId],
        atoms: &[Atom],
        sort: SortId,
    ) -> Vec<String> {
        let sorts = &self.scheme.sorts;
        self.arrows_at(
            types,
            args.iter().copied().zip(sorts.params(sort)),
            atoms,
            sorts.result(sort),
        )
    }

    /// The same, given the sort of each argument and of the result.
    pub fn arrows_at(
        &mut self,
        types: &Types,
        args: impl Iterator<Item = (IntersectionId, SortId)>,
        atoms: &[Atom],
        result: SortId,
    ) -> Vec<String> {
        let prefix: String =
            args.map(|(arg, sort)| self.argument(types, arg, sort) + " → ").collect();
        self.results(atoms, result).iter().map(|result| format!("{prefix}{result}")).collect()
    }

    /// An intersection, in brackets unless it is one word.
    pub fn argument(
        &mut self,
        types: &Types,
        intersection: IntersectionId,
        sort: SortId,
    ) -> String {
        if let Some(shown) = self.shown.get(&(intersection, sort)) {
            return shown.clone();
        }
        let mut conjuncts = Vec::new();
        for &arrow in types.conjuncts(intersection) {
            conjuncts.extend(self.arrows(types, types.args(arrow), types.result(arrow), sort));
        }
        conjuncts.sort();
        conjuncts.dedup();
        if conjuncts.len() > 1 {
            conjuncts = conjuncts.into_iter().map(bracketed).collect();
        }
        let text = join(conjuncts, " ∧ ", "⊤");
        let shown = match text.chars().count() {
            length if self.abbreviates && length > LONGEST_INLINE => self.abbreviate(text),
            length if length > LONGEST_UNNAMED => {
                format!("({} …)", text.chars().take(LONGEST_UNNAMED).collect::<String>())
            }
            _ => bracketed(text),
        };
        self.shown.insert((intersection, sort), shown.clone());
        shown
    }

    fn abbreviate(&mut self, text: String) -> String {
        let number = *self.names.entry(text).or_insert_with_key(|text| {
            self.abbreviations.push(text.clone());
            self.abbreviations.len()
        });
        format!("σ{number}")
    }
}

fn bracketed(text: String) -> String {
    if text.contains(' ') { format!("({text})") } else { text }
}

fn join(parts: Vec<String>, separator: &str, empty: &str) -> String {
    if parts.is_empty() { empty.to_owned() } else { parts.join(separator) }
}
