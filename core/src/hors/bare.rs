//! An automaton that need not come with a scheme: a student's answer, or a generator's property.

use super::Problem;
use super::lower::lower_file;
use super::syntax::{self, File, Name, Rank, Rule, Term, TermId, TermKind};
use crate::ids::Run;
use crate::source::{Diagnostic, Fault, Source, Span, plural, quoted};

/// The labels that its trees are known to have.
pub struct Alphabet<'a> {
    pub ranks: &'a [(String, u32)],
    /// The error for any other label.
    pub refusal: &'a dyn Fn(&str, Span) -> Fault,
}

/// Reads from `start` on. Without an alphabet, the text alone says which labels there are.
pub fn read(
    source: &Source,
    start: usize,
    alphabet: Option<Alphabet>,
) -> Result<Problem, Vec<Diagnostic>> {
    let lowered = source.within_limit().and_then(|text| {
        let mut file = syntax::parse_sections(text, start)?;
        match file.rules.first() {
            None => add_barren_rule(&mut file),
            Some(rule) if start > 0 => {
                let (message, hint) = ("the program has no use for a scheme", "remove `%BEGING`");
                return Err(vec![Fault::error(rule.head.span, message, hint)]);
            }
            Some(_) => {}
        }
        if let Some(alphabet) = &alphabet {
            alphabet.admit(&file).map_err(|fault| vec![*fault])?;
            add_ranks(&mut file, alphabet.ranks);
        }
        lower_file(&file)
    });
    Problem::new(lowered.map_err(|faults| source.locate_all(faults))?, source)
}

impl Alphabet<'_> {
    fn admit(&self, file: &File) -> Result<(), Box<Fault>> {
        for (label, arity) in file.stated_arities() {
            let name = file.spelling(label);
            let Some(&(_, rank)) = self.ranks.iter().find(|(known, _)| known == name) else {
                return Err((self.refusal)(name, label.span).into());
            };
            if let Some(arity) = arity.filter(|&arity| arity != rank) {
                let message =
                    format!("{} has {}, not {arity}", quoted(name), plural(rank as usize, "child"));
                let hint = "a transition gives one state for each child";
                return Err(Fault::error(label.span, message, hint).into());
            }
        }
        Ok(())
    }
}

/// What is added stands nowhere in the text, and no error can come of it.
fn unwritten<'text>(file: &mut File<'text>, spelling: &'text str) -> Name {
    let known = file.symbols.iter().find(|&(_, &known)| known == spelling).map(|(id, _)| id);
    Name { symbol: known.unwrap_or_else(|| file.symbols.push(spelling)), span: Span::default() }
}

/// `S -> S`, under a name that no text can have.
fn add_barren_rule(file: &mut File) {
    let head @ Name { symbol, span } = unwritten(file, "S#");
    let first = file.terms.len();
    file.terms.push(Term { kind: TermKind::Global(symbol), span, first: TermId(first as u32) });
    let (params, terms) = (Run::between(0, 0), Run::between(first, first + 1));
    file.rules.push(Rule { head, params, patterns: Vec::new(), terms, span });
}

fn add_ranks<'text>(file: &mut File<'text>, ranks: &'text [(String, u32)]) {
    for (label, arity) in ranks {
        let terminal = unwritten(file, label);
        file.ranks.push(Rank { terminal, arity: *arity });
    }
}
