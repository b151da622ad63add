//! Whether a type is the one that an annotation writes. A name that no `forall` binds may stand for
//! anything, but for one thing throughout the annotation.

use crate::classifiers::notation::names_outermost;
use crate::classifiers::types::{Classifier, Head, OUTERMOST, TypeId, Types};
use crate::ml::syntax::{CODE, FORALL, Type};

pub fn agrees(types: &Types, written: &Type, of: TypeId) -> bool {
    let mut matching = Matching { types, names: Vec::new() };
    let agrees = matching.agrees(written, of);
    let mut unclaimed =
        types.as_forall(of).map(|(quantifiers, _)| quantifiers.variables).unwrap_or_default();
    let is_general = written
        .quantifiers()
        .0
        .iter()
        .filter(|quantifier| quantifier[0].is_variable())
        .all(|quantifier| {
            let found = matching.names.iter().find(|(name, _)| quantifier[0].is(name));
            found.is_none_or(|&(_, head)| {
                unclaimed.extract_if(.., |&mut variable| head == Head::Variable(variable)).count()
                    > 0
            })
        });
    agrees && is_general
}

struct Matching<'a> {
    types: &'a Types,
    /// The head that each name stands for.
    names: Vec<(&'a str, Head)>,
}

impl<'a> Matching<'a> {
    fn means(&mut self, name: &'a str, head: Head) -> bool {
        match self.names.iter().rfind(|(known, _)| *known == name) {
            Some(&(_, known)) => known == head,
            None if names_outermost(name) => head == Head::Code(OUTERMOST),
            None => {
                self.names.insert(0, (name, head));
                true
            }
        }
    }

    fn agrees(&mut self, written: &'a Type, of: TypeId) -> bool {
        let (head, args) = (self.types.head(of), self.types.args(of));
        match (&*written.name, &written.args[..], head) {
            // A type variable leaves its classifiers open.
            (name, [], Head::Code(_)) if written.is_variable() => {
                self.means(name, Head::Code(OUTERMOST))
            }
            (name, [], _) if written.is_variable() => self.means(name, head),
            (FORALL, [body, name, ..], _) if name.is_variable() => self.agrees(body, of),
            (FORALL, [body, name, bound @ ..], Head::Forall(id))
                if self.types.quantifiers[id].variables.is_empty() =>
            {
                let quantifiers = &self.types.quantifiers[id];
                let [classifier] = quantifiers.classifiers[..] else { return false };
                let meaning = Head::Code(classifier);
                let bounds = |(&(inner, outer), bound): (&(Classifier, Classifier), &'a Type)| {
                    Head::Code(inner) == meaning && self.means(&bound.name, Head::Code(outer))
                };
                let is_bounded = quantifiers.order.len() == bound.len()
                    && quantifiers.order.iter().zip(bound).all(bounds);
                self.names.push((&name.name, meaning));
                let agrees = is_bounded && self.agrees(body, args[0]);
                self.names.pop();
                agrees
            }
            (_, _, Head::Forall(_)) => self.agrees(written, args[0]),
            (CODE, [inner, name @ ..], Head::Code(_)) => {
                name.iter().all(|name| self.means(&name.name, head)) && self.agrees(inner, args[0])
            }
            ("unit", _, Head::Unit) | ("bool", _, Head::Bool) | ("int", _, Head::Int) => true,
            ("->", parts, Head::Arrow)
            | ("*", parts, Head::Tuple)
            | ("list", parts, Head::List)
            | ("ref", parts, Head::Ref) => {
                parts.len() == args.len()
                    && parts.iter().zip(args).all(|(part, &arg)| self.agrees(part, arg))
            }
            _ => false,
        }
    }
}
