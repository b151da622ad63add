//! The types of Figure 1, with the quantifiers of Section 3.3. They are interned.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::ids::{Interner, Table, id};
use crate::ml::DEEPEST;

id!(
    #[derive(Serialize, Deserialize)]
    Classifier
);
id!(
    #[derive(Serialize, Deserialize)]
    TypeId
);
id!(
    #[derive(Serialize, Deserialize)]
    QuantifiersId
);

/// γ₀, the classifier of closed code.
pub const OUTERMOST: Classifier = Classifier(0);

const MOST_NODES: u32 = 100_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Head {
    Unit,
    Bool,
    Int,
    Arrow,
    Tuple,
    List,
    Ref,
    Code(Classifier),
    Variable(u32),
    /// A type that nothing constrains and no `let` generalises.
    Opaque(u32),
    Forall(QuantifiersId),
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Quantifiers {
    pub variables: Vec<u32>,
    pub classifiers: Vec<Classifier>,
    /// The bounds, each as `(inner, outer)` for `inner ≻ outer`.
    pub order: Vec<(Classifier, Classifier)>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Measure {
    pub size: u32,
    depth: u32,
    pub has_code: bool,
    pub has_forall: bool,
    /// It has code of code, which two stages cannot make.
    pub has_third_stage: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Types {
    table: Interner<TypeId, Head, TypeId>,
    measures: Table<TypeId, Measure>,
    pub quantifiers: Table<QuantifiersId, Quantifiers>,
    quantifier_ids: FxHashMap<Quantifiers, QuantifiersId>,
}

#[derive(Default)]
pub struct Substitution {
    pub variables: FxHashMap<u32, TypeId>,
    pub classifiers: FxHashMap<Classifier, Classifier>,
}

impl Substitution {
    pub fn of(&self, classifier: Classifier) -> Classifier {
        self.classifiers.get(&classifier).copied().unwrap_or(classifier)
    }
}

impl Quantifiers {
    pub fn is_empty(&self) -> bool {
        self.variables.is_empty() && self.classifiers.is_empty() && self.order.is_empty()
    }

    pub fn renamed(&self, mut rename: impl FnMut(Classifier) -> Classifier) -> Quantifiers {
        let order = self.order.iter().map(|&(inner, outer)| (rename(inner), rename(outer)));
        Quantifiers { order: order.collect(), ..self.clone() }
    }
}

impl Types {
    pub fn make(&mut self, head: Head, args: &[TypeId]) -> TypeId {
        let (id, is_new) = self.table.intern(head, args);
        if is_new {
            let is_code = matches!(head, Head::Code(_));
            let has_forall = matches!(head, Head::Forall(_));
            let mut whole = Measure {
                size: 1,
                depth: 1,
                has_code: is_code,
                has_forall,
                has_third_stage: false,
            };
            for part in args.iter().map(|&arg| self.measures[arg]) {
                whole.size = whole.size.saturating_add(part.size);
                whole.depth = whole.depth.max(part.depth + 1);
                whole.has_code |= part.has_code;
                whole.has_forall |= part.has_forall;
                whole.has_third_stage |= part.has_third_stage || (is_code && part.has_code);
            }
            self.measures.push(whole);
        }
        id
    }

    pub fn quantify(&mut self, quantifiers: Quantifiers) -> QuantifiersId {
        let table = &mut self.quantifiers;
        *self.quantifier_ids.entry(quantifiers).or_insert_with_key(|new| table.push(new.clone()))
    }

    pub fn arrows(&mut self, params: &[TypeId], result: TypeId) -> TypeId {
        params.iter().rfold(result, |to, &from| self.make(Head::Arrow, &[from, to]))
    }

    pub fn head(&self, of: TypeId) -> Head {
        self.table.head(of)
    }

    pub fn args(&self, of: TypeId) -> &[TypeId] {
        self.table.list(of)
    }

    pub fn measure(&self, of: TypeId) -> Measure {
        self.measures[of]
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    /// Types are walked by recursion, as trees.
    pub fn is_within_limits(&self, of: TypeId) -> bool {
        self.measures[of].size <= MOST_NODES && self.measures[of].depth as usize <= 3 * DEEPEST
    }

    pub fn as_code(&self, of: TypeId) -> Option<(Classifier, TypeId)> {
        if let Head::Code(classifier) = self.head(of) {
            Some((classifier, self.args(of)[0]))
        } else {
            None
        }
    }

    pub fn as_forall(&self, of: TypeId) -> Option<(Quantifiers, TypeId)> {
        let Head::Forall(id) = self.head(of) else { return None };
        Some((self.quantifiers[id].clone(), self.args(of)[0]))
    }

    /// The arguments of a type, if it has this head.
    pub fn parts<const N: usize>(&self, of: TypeId, head: Head) -> Option<[TypeId; N]> {
        self.args(of).try_into().ok().filter(|_| self.head(of) == head)
    }

    /// Replaces variables, and each occurrence of a classifier. It takes no care of bound names.
    pub fn map(
        &mut self,
        of: TypeId,
        variables: &FxHashMap<u32, TypeId>,
        rename: &mut impl FnMut(Classifier) -> Classifier,
    ) -> TypeId {
        let measure = self.measures[of];
        let head = match self.head(of) {
            _ if variables.is_empty() && !measure.has_code && !measure.has_forall => return of,
            Head::Variable(variable) => return variables.get(&variable).copied().unwrap_or(of),
            Head::Code(classifier) => Head::Code(rename(classifier)),
            Head::Forall(id) => {
                Head::Forall(self.quantify(self.quantifiers[id].renamed(&mut *rename)))
            }
            head => head,
        };
        let mut args: smallvec::SmallVec<[TypeId; 4]> = self.args(of).into();
        args.iter_mut().for_each(|arg| *arg = self.map(*arg, variables, rename));
        self.make(head, &args)
    }

    pub fn substitute(&mut self, of: TypeId, substitution: &Substitution) -> TypeId {
        self.map(of, &substitution.variables, &mut |classifier| substitution.of(classifier))
    }

    /// Whether the type or any part of it passes the test.
    pub fn has(&self, of: TypeId, test: &mut impl FnMut(Head) -> bool) -> bool {
        test(self.head(of)) || self.args(of).iter().any(|&arg| self.has(arg, test))
    }
}
