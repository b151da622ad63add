//! Types in the paper's notation. A long function type inside another gets a name.

use rustc_hash::FxHashMap;

use super::sorts::{Look, Sort, SortId, Sorts};
use super::syntax::Program;
use super::types::{Arrow, Environments, Ty, Types};
use crate::report::{Explanation, Typing};
use crate::runs::place;
use crate::source::Source;

const MOST_TYPINGS: usize = 200;
const MOST_NAMES: usize = 400;
const LONGEST_UNNAMED: usize = 56;
/// The rest of a tuple or an intersection is left out once its text has so many bytes.
const LONGEST: usize = 600;

pub struct Notation<'a> {
    sorts: &'a Sorts,
    types: &'a Types,
    known: FxHashMap<(Ty, SortId), String>,
    pub longest_unnamed: usize,
    /// Each name with the type that it stands for.
    pub names: Vec<(String, String)>,
}

impl<'a> Notation<'a> {
    pub fn new(sorts: &'a Sorts, types: &'a Types) -> Self {
        Notation {
            sorts,
            types,
            known: FxHashMap::default(),
            longest_unnamed: LONGEST_UNNAMED,
            names: Vec::new(),
        }
    }

    pub fn show(&mut self, ty: Ty, sort: SortId) -> String {
        let (sorts, types) = (self.sorts, self.types);
        match &sorts[sort] {
            _ if ty == Ty::FAIL => "fail".to_owned(),
            Sort::Bool => (ty == Ty::TRUE).to_string(),
            _ if self.known.contains_key(&(ty, sort)) => self.known[&(ty, sort)].clone(),
            _ if sorts.looks.contains_key(&sort) => self.as_in_ml(ty, sort),
            Sort::Tuple(parts) => {
                let parts = parts.iter().enumerate();
                let parts =
                    parts.map(|(i, &of)| self.show(types.component(sorts, sort, ty, i), of));
                let text = format!("⟨{}⟩", joined(parts, ", "));
                self.known.insert((ty, sort), text.clone());
                text
            }
            Sort::Arrow(..) => {
                let mut text = self.intersection(types.arrows(ty), sort);
                if text.chars().count() > self.longest_unnamed {
                    text = self.name(text);
                }
                self.known.insert((ty, sort), text.clone());
                text
            }
        }
    }

    fn as_in_ml(&mut self, ty: Ty, sort: SortId) -> String {
        let (sorts, types) = (self.sorts, self.types);
        let part =
            |(ty, sort), index| (types.component(sorts, sort, ty, index), sorts.parts(sort)[index]);
        let names = match &sorts.looks[&sort] {
            Look::Integer(all) => {
                return all.get(ty.0 as usize).map_or("int".to_owned(), i64::to_string);
            }
            Look::Outcome(names) => names,
        };
        let [raised, exception, value] = [0, 1, 2].map(|index| part((ty, sort), index));
        match names.iter().find(|&&(_, flag, _)| part(exception, flag).0 == Ty::TRUE) {
            _ if raised.0 == Ty::FALSE => self.show(value.0, value.1),
            None => "raise _".to_owned(),
            Some((name, _, false)) => format!("raise {name}"),
            Some((name, flag, true)) => {
                let (carried, of) = part(exception, flag + 1);
                format!("raise ({name} {})", self.show(carried, of))
            }
        }
    }

    fn name(&mut self, text: String) -> String {
        if self.names.len() == MOST_NAMES {
            return "…".to_owned();
        }
        let name = format!("σ{}", self.names.len() + 1);
        self.names.push((name.clone(), text));
        name
    }

    fn intersection(&mut self, arrows: &[Arrow], sort: SortId) -> String {
        match arrows {
            [] => "⋀∅".to_owned(),
            [only] => self.arrow(*only, sort),
            _ => joined(arrows.iter().map(|&it| format!("({})", self.arrow(it, sort))), " ∧ "),
        }
    }

    /// `σ → τ`, for a function of this sort.
    pub fn arrow(&mut self, (given, result): Arrow, sort: SortId) -> String {
        let Sort::Arrow(from, to) = self.sorts[sort] else { unreachable!("it is a function's") };
        let (argument, result) = (self.show(given, from), self.show(result, to));
        // An intersection binds more tightly than an arrow.
        let is_one_arrow = matches!(self.sorts[from], Sort::Arrow(..))
            && self.types.arrows(given).len() == 1
            && argument.contains('→');
        if is_one_arrow {
            format!("({argument}) → {result}")
        } else {
            format!("{argument} → {result}")
        }
    }

    /// `{σ1, …}`.
    pub fn set(&mut self, types: impl IntoIterator<Item = Ty>, sort: SortId) -> String {
        format!("{{{}}}", joined(types.into_iter().map(|ty| self.show(ty, sort)), ", "))
    }
}

fn joined(parts: impl Iterator<Item = String>, separator: &str) -> String {
    let mut text = String::new();
    for part in parts {
        text.push_str(if text.is_empty() { "" } else { separator });
        if text.len() + part.len() > LONGEST {
            text.push('…');
            break;
        }
        text.push_str(&part);
    }
    text
}

/// Γ arrow by arrow, and then δ̂ for the parameters that the user has named.
pub fn explain(source: &Source, program: &Program, environments: &Environments) -> Explanation {
    let Environments { types, global, arguments, .. } = environments;
    let (mut notation, mut typings, mut all) = (Notation::new(&program.sorts, types), vec![], 0);
    let share = (MOST_TYPINGS / program.functions.len().max(1)).max(4);
    for (function, &ty) in program.functions.values().zip(global.values()) {
        let (symbol, arrows) = (&function.symbol, types.arrows(ty));
        all += arrows.len();
        for &arrow in arrows.iter().take(share.min(MOST_TYPINGS - typings.len())) {
            let (subject, r#type) = (symbol.name.to_string(), notation.arrow(arrow, symbol.sort));
            typings.push(Typing { subject, r#type, location: place(source, symbol.span) });
        }
    }
    for (symbol, arguments) in program.variables.values().zip(arguments.values()) {
        let location = (!arguments.is_empty()).then(|| place(source, symbol.span)).flatten();
        all += usize::from(location.is_some());
        if location.is_some() && typings.len() < 2 * MOST_TYPINGS {
            let r#type = notation.set(arguments.iter().copied(), symbol.sort);
            typings.push(Typing { subject: format!("δ({})", symbol.name), r#type, location });
        }
    }
    let name = |(subject, r#type)| Typing { subject, r#type, location: None };
    Explanation::Types {
        omitted: (all - typings.len()) as u32,
        typings,
        abbreviations: notation.names.into_iter().map(name).collect(),
    }
}
