//! Terms as text. A long one is cut, which also bounds how deep printing recurses.

use crate::hors::evidence::{TermId, Terms};
use crate::hors::scheme::{Head, NodeId, Rule, Scheme};
use crate::hors::sort::{SortId, Sorts};
use crate::source::Source;

const LONGEST: usize = 72;

/// A node of a rule, with the first `applied` of its arguments.
pub fn in_rule(
    source: &Source,
    scheme: &Scheme,
    rule: &Rule,
    node: NodeId,
    applied: u32,
) -> String {
    let parts = |(node, applied): (NodeId, u32)| {
        let head = match scheme.nodes[node].head {
            Head::Param(position) => Some(parameter(source, scheme, rule, position)),
            head => name(scheme, head, scheme.nodes[node].sort),
        };
        let args = scheme.args(node)[..applied as usize].iter().take(LONGEST);
        (head, args.map(|&arg| (arg, scheme.nodes[arg].args.len)).collect())
    };
    let mut text = String::new();
    write((node, applied), &parts, false, &mut text);
    text
}

/// A parameter that the rule leaves unwritten is named by its position.
pub fn parameter(source: &Source, scheme: &Scheme, rule: &Rule, position: u32) -> String {
    match &source.text()[scheme.parameters[(rule.params.start + position) as usize].range()] {
        "" => format!("η{}", position + 1),
        name => name.to_owned(),
    }
}

/// `λx y`, or `λ` for a rule without parameters.
pub fn lambda(source: &Source, scheme: &Scheme, rule: &Rule) -> String {
    const MOST: u32 = 8;
    let names: Vec<String> = (0..rule.params.len.min(MOST))
        .map(|position| parameter(source, scheme, rule, position))
        .collect();
    format!("λ{}{}", names.join(" "), if rule.params.len > MOST { " …" } else { "" })
}

/// A closed term. Its sort serves only to name a constant.
pub fn closed(scheme: &Scheme, terms: &Terms, term: TermId, sort: SortId) -> String {
    let parts = |(term, sort): (TermId, SortId)| {
        let (head, args) = (terms.head(term), terms.list(term).iter().copied().take(LONGEST));
        let args = match head {
            Head::NonTerminal(f) => {
                args.zip(scheme.sorts.params(scheme.nonterminals[f].sort)).collect()
            }
            Head::Case => {
                args.zip(std::iter::once(Sorts::TREE).chain(std::iter::repeat(sort))).collect()
            }
            _ => args.zip(std::iter::repeat(Sorts::TREE)).collect(),
        };
        (name(scheme, head, sort), args)
    };
    let mut text = String::new();
    write((term, sort), &parts, false, &mut text);
    text
}

/// `None` for a case.
pub fn name(scheme: &Scheme, head: Head, sort: SortId) -> Option<String> {
    match head {
        Head::NonTerminal(f) => Some(scheme.nonterminals[f].name.clone()),
        Head::Terminal(a) => Some(scheme.terminals[a].name.clone()),
        Head::Constant(b) => {
            Some(scheme.sorts.domain(sort).map_or(b.to_string(), |domain| domain.constant(b)))
        }
        Head::Param(_) | Head::Case => None,
    }
}

fn write<T>(
    term: T,
    parts: &impl Fn(T) -> (Option<String>, Vec<T>),
    is_argument: bool,
    text: &mut String,
) {
    let (head, args) = parts(term);
    let (opening, separator, closing) = match &head {
        None => ("case(".to_owned(), ", ", ")"),
        Some(head) if is_argument && (!args.is_empty() || head.contains(' ')) => {
            (format!("({head}"), " ", ")")
        }
        Some(head) => (head.clone(), " ", ""),
    };
    *text += &opening;
    for (index, arg) in args.into_iter().enumerate() {
        *text += if index > 0 || head.is_some() { separator } else { "" };
        if text.len() > LONGEST {
            text.push('…');
            break;
        }
        write(arg, parts, head.is_some(), text);
    }
    *text += closing;
}
