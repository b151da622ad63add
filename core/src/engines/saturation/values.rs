//! Rejection types, and values: all the types that a term is known to have.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::sets::{Set, Sets};
use crate::hors::evidence::Atom;
use crate::ids::{Interner, id};

id!(
    /// `σ1 → … → σn → a`: with arguments that have `σ1 … σn`, the result has the atom `a`.
    Type
);
id!(FunctionId);

/// An intersection of types in one word: a [`Set`] at ground sort, or an interned list of types
/// none of which implies another. At every sort, 0 is the value of which nothing is known.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Value(u64);

const FUNCTION: u64 = 1 << 63;

impl Value {
    pub const NOTHING: Value = Value(0);

    #[inline]
    pub fn set(self) -> Set {
        Set(self.0)
    }

    #[inline]
    pub fn is_function(self) -> bool {
        self.0 >= FUNCTION
    }
}

impl From<Set> for Value {
    #[inline]
    fn from(set: Set) -> Value {
        Value(set.0)
    }
}

/// What a type asks of one argument. A type lists only the arguments that it asks anything of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Premise {
    /// How many arguments follow this one; unlike its position, applying the type keeps that.
    pub followers: u32,
    pub value: Value,
}

pub type TypeList = SmallVec<[Type; 16]>;

#[derive(Default)]
pub struct Values {
    pub sets: Sets,
    /// An atom with its premises, from the first argument on.
    types: Interner<Type, Atom, Premise>,
    functions: Interner<FunctionId, (), Type>,
    entailments: FxHashMap<(u32, u32), bool>,
    /// Types compared since this was last taken.
    pub work: usize,
}

impl Values {
    pub fn make_type(&mut self, premises: &[Premise], atom: Atom) -> Type {
        self.types.intern(atom, premises).0
    }

    #[inline]
    pub fn atom(&self, of: Type) -> Atom {
        self.types.head(of)
    }

    #[inline]
    pub fn premises(&self, of: Type) -> &[Premise] {
        self.types.list(of)
    }

    /// The types of a function's value.
    #[inline]
    pub fn types(&self, function: Value) -> &[Type] {
        if function.is_function() {
            self.functions.list(FunctionId(function.0 as u32))
        } else {
            &[]
        }
    }

    /// The types of a value of any sort.
    pub fn conjuncts(&mut self, value: Value) -> TypeList {
        if value.is_function() {
            return self.types(value).into();
        }
        self.sets.atoms(value.set()).map(|atom| self.make_type(&[], atom)).collect()
    }

    /// The ground value with these types.
    pub fn ground(&mut self, types: &[Type]) -> Value {
        self.sets.collect(types.iter().map(|&of| self.types.head(of))).into()
    }

    /// Whether a term with `value` has every type of `required`.
    #[inline]
    pub fn entails(&mut self, value: Value, required: Value) -> bool {
        match (value.is_function(), required.is_function()) {
            (false, false) => self.sets.includes(value.set(), required.set()),
            (true, true) => value == required || self.function_entails(value, required),
            (has_types, _) => has_types,
        }
    }

    fn function_entails(&mut self, value: Value, required: Value) -> bool {
        let key = (value.0 as u32, required.0 as u32);
        if let Some(&known) = self.entailments.get(&key) {
            return known;
        }
        let entails = (0..self.types(required).len()).all(|index| {
            let goal = self.types(required)[index];
            self.types(value).binary_search(&goal).is_ok()
                || (0..self.types(value).len())
                    .any(|index| self.is_subtype(self.types(value)[index], goal))
        });
        self.entailments.insert(key, entails);
        entails
    }

    #[inline]
    pub fn is_subtype(&mut self, stronger: Type, weaker: Type) -> bool {
        self.work += 1;
        self.atom(stronger) == self.atom(weaker) && self.asks_no_more(stronger, 0, weaker)
    }

    /// Whether the premises of `other` cover those of `of`, from the index `first` on.
    fn asks_no_more(&mut self, of: Type, first: usize, other: Type) -> bool {
        let mut offer = 0;
        (first..self.premises(of).len()).all(|index| {
            let asked = self.premises(of)[index];
            let offers = &self.premises(other)[offer..];
            offer += offers.iter().take_while(|offer| offer.followers > asked.followers).count();
            match self.premises(other).get(offer) {
                Some(&Premise { followers, value }) if followers == asked.followers => {
                    self.entails(value, asked.value)
                }
                _ => false,
            }
        })
    }

    /// If the arguments meet the type's premises for them, the number of those premises.
    /// `missing` more arguments would saturate the function.
    #[inline]
    pub fn admits(&mut self, of: Type, args: &[Value], missing: u32) -> Option<usize> {
        self.work += 1;
        let last = args.len() + missing as usize;
        let mut index = 0;
        while let Some(&premise) = self.premises(of).get(index).filter(|p| p.followers >= missing) {
            if !self.entails(args[last - 1 - premise.followers as usize], premise.value) {
                return None;
            }
            index += 1;
        }
        Some(index)
    }

    /// Whether a function of the type `of` has the type `goal` once it is applied.
    pub fn yields(&mut self, of: Type, args: &[Value], missing: u32, goal: Type) -> bool {
        self.atom(of) == self.atom(goal)
            && self.admits(of, args, missing).is_some_and(|met| self.asks_no_more(of, met, goal))
    }

    /// Adds to `known` whatever a function with these types gives when it is applied.
    pub fn apply(&mut self, known: Value, types: &[Type], args: &[Value], missing: u32) -> Value {
        if missing == 0 {
            let mut atoms = known.set();
            for &of in types {
                if !self.sets.contains(atoms, self.atom(of)) && self.admits(of, args, 0).is_some() {
                    let atom = self.atom(of);
                    self.sets.insert(&mut atoms, atom);
                }
            }
            return atoms.into();
        }
        let mut results = TypeList::new();
        for &of in types {
            match self.admits(of, args, missing) {
                None => {}
                Some(0) => results.push(of),
                Some(met) => {
                    let rest: SmallVec<[Premise; 8]> = self.premises(of)[met..].into();
                    results.push(self.make_type(&rest, self.atom(of)));
                }
            }
        }
        self.extend(known, &results)
    }

    /// Adds types to a function's value.
    pub fn extend(&mut self, function: Value, more: &[Type]) -> Value {
        if more.is_empty() {
            return function;
        }
        let (mut types, mut changed) = (TypeList::from(self.types(function)), false);
        for &new in more {
            if !types.contains(&new) && !types.iter().any(|&old| self.is_subtype(old, new)) {
                types.retain(|old| !self.is_subtype(new, *old));
                types.push(new);
                changed = true;
            }
        }
        if !changed {
            return function;
        }
        types.sort_unstable();
        Value(FUNCTION | u64::from(self.functions.intern((), &types).0.0))
    }
}
