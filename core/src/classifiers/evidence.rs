//! A typing derivation, as the choices that the rules leave open at each expression.

use serde::{Deserialize, Serialize};

use super::types::{Classifier, QuantifiersId, TypeId, Types};
use crate::ids::Table;
use crate::ml::syntax::ExprId;

pub struct Evidence {
    pub types: Types,
    pub notes: Table<ExprId, Note>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Note {
    /// The type that the expression's own rule concludes.
    pub own: TypeId,
    /// The type that its context takes it at, after any weakening and generalisation.
    pub wanted: TypeId,
    /// The new classifiers that stand for those which `wanted` quantifies.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fresh: Vec<Classifier>,
    /// For a variable, what the quantified names of its type stand for, in their order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub types: Vec<TypeId>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub classifiers: Vec<Classifier>,
    /// For the value of a `let`, what is generalised. Recursive definitions share the first's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub generalised: Option<QuantifiersId>,
    /// For the body of a `fun%` and the value of a `let%`, the classifier of the variable.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub binder: Option<Classifier>,
}
