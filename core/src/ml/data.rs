//! The values that a program can be given as arguments.

use std::fmt;

use super::parser;
use super::syntax::{ExprId, ExprKind, Literal, Program, Type};
use crate::source::quoted;

#[derive(Debug, Clone, PartialEq)]
pub enum Data {
    Literal(Literal),
    Tuple(Vec<Data>),
    List(Vec<Data>),
}

impl Data {
    /// Reads a value of a type, in OCaml's syntax.
    pub fn read(text: &str, of: &Type) -> Result<Data, String> {
        let data = parser::expression(text)
            .ok()
            .and_then(|program| Data::from_expr(&program, program.main, of));
        data.ok_or_else(|| format!("{} is not a value of the type `{of}`", quoted(text)))
    }

    fn from_expr(program: &Program, expr: ExprId, of: &Type) -> Option<Data> {
        match (&program.exprs[expr].kind, &*of.name) {
            (&ExprKind::Literal(Literal::Int(value)), "float") => {
                Some(Data::Literal(Literal::Float(value as f64)))
            }
            (&ExprKind::Literal(literal), name) => {
                let fits = matches!(
                    (literal, name),
                    (Literal::Unit, "unit")
                        | (Literal::Bool(_), "bool")
                        | (Literal::Int(_), "int")
                        | (Literal::Float(_), "float")
                );
                fits.then_some(Data::Literal(literal))
            }
            (ExprKind::Tuple(parts), "*") if parts.len() == of.args.len() => parts
                .iter()
                .zip(&of.args)
                .map(|(&part, of)| Data::from_expr(program, part, of))
                .collect::<Option<_>>()
                .map(Data::Tuple),
            (ExprKind::List(elements), "list") => elements
                .iter()
                .map(|&element| Data::from_expr(program, element, &of.args[0]))
                .collect::<Option<_>>()
                .map(Data::List),
            _ => None,
        }
    }
}

impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let joined = |parts: &[Data], separator: &str| {
            parts.iter().map(Data::to_string).collect::<Vec<_>>().join(separator)
        };
        match self {
            Data::Literal(literal) => write!(f, "{literal}"),
            Data::Tuple(parts) => write!(f, "({})", joined(parts, ", ")),
            Data::List(elements) => write!(f, "[{}]", joined(elements, "; ")),
        }
    }
}
