//! Types in the paper's notation.

use std::fmt::Write;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::types::{Classifier, Head, OUTERMOST, Quantifiers, TypeId, Types};

/// A longer type ends in an ellipsis.
const LONGEST: usize = 600;

pub fn names_outermost(name: &str) -> bool {
    ["g0", "γ0", "γ₀"].contains(&name)
}

/// Each top-level definition numbers its names afresh.
#[derive(Default)]
pub struct Names {
    pub classifiers: FxHashMap<Classifier, Rc<str>>,
    pub variables: FxHashMap<u32, Rc<str>>,
    counts: FxHashMap<String, usize>,
    weak_variables: usize,
}

impl Names {
    pub fn start_afresh(&mut self) {
        self.counts = FxHashMap::default();
    }

    fn count(&mut self, stem: &str) -> usize {
        let count = self.counts.entry(stem.to_owned()).or_default();
        *count += 1;
        *count
    }

    pub fn number(&mut self, classifier: Classifier) {
        let name = format!("γ{}", self.count("γ"));
        self.classifiers.insert(classifier, name.into());
    }

    pub fn after_variable(&mut self, classifier: Classifier, variable: &str) {
        let name = match self.count(variable) {
            1 => format!("γ{variable}"),
            count => format!("γ{variable}'{count}"),
        };
        self.classifiers.insert(classifier, name.into());
    }

    /// Names a classifier that stands for a quantified one, apart from those in scope.
    pub fn stand_in(
        &mut self,
        classifier: Classifier,
        name: &str,
        scope: &[(Rc<str>, Classifier)],
    ) {
        let primes = "'".repeat(scope.iter().filter(|(other, _)| &**other == name).count());
        self.classifiers.insert(classifier, format!("{name}{primes}").into());
    }

    pub fn letter(&mut self, variable: u32, is_generic: bool) {
        if self.variables.contains_key(&variable) {
            return;
        }
        self.weak_variables += usize::from(!is_generic);
        let (prefix, number) =
            if is_generic { ("'", self.count("'") - 1) } else { ("'_", self.weak_variables - 1) };
        let suffix = if number < 26 { String::new() } else { (number / 26).to_string() };
        self.variables.insert(
            variable,
            format!("{prefix}{}{suffix}", char::from(b'a' + (number % 26) as u8)).into(),
        );
    }

    pub fn classifier(&self, classifier: Classifier) -> &str {
        if classifier == OUTERMOST {
            "γ0"
        } else {
            self.classifiers.get(&classifier).map_or("γ", |name| name)
        }
    }

    pub fn variable(&self, variable: u32) -> &str {
        self.variables.get(&variable).map_or("'_", |name| name)
    }

    pub fn show(&self, types: &Types, of: TypeId) -> String {
        let mut text = String::new();
        self.write(&mut text, types, of, 0);
        if text.len() > LONGEST { text + " …" } else { text }
    }

    /// `context` is 1 to the left of an arrow, and 2 in a tuple or before the name of a type.
    fn write(&self, out: &mut String, types: &Types, of: TypeId, context: u8) {
        let (head, args) = (types.head(of), types.args(of));
        let level = match head {
            _ if out.len() > LONGEST => return,
            Head::Forall(id) if types.quantifiers[id].is_empty() => {
                return self.write(out, types, args[0], context);
            }
            Head::Arrow | Head::Forall(_) => 0,
            Head::Tuple => 1,
            _ => 2,
        };
        let (before, between, after) = match head {
            Head::Unit => ("unit".to_owned(), "", String::new()),
            Head::Bool => ("bool".to_owned(), "", String::new()),
            Head::Int => ("int".to_owned(), "", String::new()),
            Head::Variable(variable) | Head::Opaque(variable) => {
                (self.variable(variable).to_owned(), "", String::new())
            }
            Head::Arrow => (String::new(), " → ", String::new()),
            Head::Tuple => (String::new(), " * ", String::new()),
            Head::List => (String::new(), "", " list".to_owned()),
            Head::Ref => (String::new(), "", " ref".to_owned()),
            Head::Code(classifier) => {
                ("⟨".to_owned(), "", format!("⟩^{}", self.classifier(classifier)))
            }
            Head::Forall(id) => (self.quantifiers(&types.quantifiers[id]), "", String::new()),
        };
        *out += if level < context { "(" } else { "" };
        *out += &before;
        for (index, &arg) in args.iter().enumerate() {
            *out += if index > 0 && out.len() <= LONGEST { between } else { "" };
            let context = match head {
                Head::Arrow => u8::from(index == 0),
                Head::Code(_) | Head::Forall(_) => 0,
                _ => 2,
            };
            self.write(out, types, arg, context);
        }
        if out.len() <= LONGEST {
            *out += &after;
            *out += if level < context { ")" } else { "" };
        }
    }

    /// Each bound stands with the later of its two classifiers.
    fn quantifiers(&self, Quantifiers { variables, classifiers, order }: &Quantifiers) -> String {
        let mut text = String::new();
        if !variables.is_empty() {
            let names: Vec<&str> =
                variables.iter().map(|&variable| self.variable(variable)).collect();
            let _ = write!(text, "∀{}. ", names.join(" "));
        }
        for (index, &classifier) in classifiers.iter().enumerate().take(LONGEST / 8) {
            let is_known =
                |other: Classifier| other != OUTERMOST && !classifiers[index..].contains(&other);
            let mut bounds = [" ≻ ", " ≺ "].map(|symbol| (symbol, Vec::new()));
            for &(inner, outer) in order {
                if inner == classifier && is_known(outer) {
                    bounds[0].1.push(self.classifier(outer));
                } else if outer == classifier && (inner == OUTERMOST || is_known(inner)) {
                    bounds[1].1.push(self.classifier(inner));
                }
            }
            let _ = write!(text, "∀{}", self.classifier(classifier));
            for (symbol, mut names) in bounds.into_iter().filter(|(_, names)| !names.is_empty()) {
                names.sort_unstable();
                names.dedup();
                let _ = write!(text, "{symbol}{}", names.join(", "));
            }
            text += ". ";
        }
        text
    }
}
