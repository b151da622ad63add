//! The rejection types learnt so far, each with its derivation. They stay true for good.

use super::program::{FunctionId, Slot};
use super::values::{Type, Values};
use crate::ids::{Run, Table, id};

id!(
    /// Bindings are numbered as they are learnt, and each rests only on earlier ones.
    BindingId
);

pub struct Binding {
    pub function: FunctionId,
    pub r#type: Type,
    derivation: Run,
    /// A later binding implies this one.
    pub superseded: bool,
}

/// One line of a derivation: what fills this slot has this type.
#[derive(Clone, Copy)]
pub struct Judgement {
    pub slot: Slot,
    pub r#type: Type,
    pub uses: Uses,
}

/// The type that a judgement on an application gives to its head.
#[derive(Clone, Copy)]
pub enum Uses {
    Nothing,
    Binding(BindingId),
    Parameter(Type),
}

#[derive(Clone, Default)]
pub struct Typings {
    pub types: Vec<Type>,
    pub bindings: Vec<BindingId>,
    /// Some of the types have yet to reach the function's applications.
    pub unpublished: bool,
}

pub struct Knowledge {
    pub bindings: Table<BindingId, Binding>,
    pub typings: Table<FunctionId, Typings>,
    judgements: Vec<Judgement>,
}

impl Knowledge {
    pub fn new(functions: usize) -> Self {
        let typings = Table::filled(functions, Typings::default());
        Knowledge { bindings: Table::default(), typings, judgements: Vec::new() }
    }

    pub fn learn(
        &mut self,
        function: FunctionId,
        r#type: Type,
        derivation: &[Judgement],
        values: &mut Values,
    ) {
        let typings = &mut self.typings[function];
        for (&old, &binding) in typings.types.iter().zip(&typings.bindings) {
            if values.is_subtype(r#type, old) {
                self.bindings[binding].superseded = true;
            }
        }
        let derivation = Run::append(&mut self.judgements, derivation.iter().copied());
        typings.types.push(r#type);
        typings.bindings.push(self.bindings.push(Binding {
            function,
            r#type,
            derivation,
            superseded: false,
        }));
    }

    pub fn derivation(&self, binding: BindingId) -> &[Judgement] {
        &self.judgements[self.bindings[binding].derivation.range()]
    }

    /// The judgements on one slot. A derivation is sorted by slot.
    pub fn judgements(&self, binding: BindingId, slot: Slot) -> &[Judgement] {
        let all = self.derivation(binding);
        let rest = &all[all.partition_point(|judgement| judgement.slot < slot)..];
        &rest[..rest.partition_point(|judgement| judgement.slot == slot)]
    }
}
