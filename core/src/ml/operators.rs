//! Arithmetic and comparison on constants.

use std::cmp::Ordering;

use super::syntax::Literal;

pub fn is_comparison(operator: &str) -> bool {
    operator.contains(['=', '<', '>'])
}

/// Division truncates, as in OCaml. An error says why there is no result.
pub fn arithmetic(operator: &str, left: Literal, right: Literal) -> Result<Literal, &'static str> {
    match (left, right) {
        (Literal::Int(_), Literal::Int(0)) if matches!(operator, "/" | "mod") => {
            Err("divides by zero")
        }
        (Literal::Int(a), Literal::Int(b)) => {
            let result = match operator {
                "+" => a.checked_add(b),
                "-" => a.checked_sub(b),
                "*" => a.checked_mul(b),
                "/" => a.checked_div(b),
                _ => a.checked_rem(b),
            };
            result.map(Literal::Int).ok_or("makes an integer of more than 64 bits")
        }
        (Literal::Float(a), Literal::Float(b)) => Ok(Literal::Float(match operator {
            "+." => a + b,
            "-." => a - b,
            "*." => a * b,
            _ => a / b,
        })),
        _ => unreachable!("arithmetic is on numbers of one type"),
    }
}

pub fn order(left: Literal, right: Literal) -> Option<Ordering> {
    match (left, right) {
        (Literal::Bool(a), Literal::Bool(b)) => a.partial_cmp(&b),
        (Literal::Int(a), Literal::Int(b)) => a.partial_cmp(&b),
        (Literal::Float(a), Literal::Float(b)) => a.partial_cmp(&b),
        _ => Some(Ordering::Equal),
    }
}

/// Whether a comparison is true of operands in this order.
pub fn compares(operator: &str, order: Option<Ordering>) -> bool {
    match order {
        Some(Ordering::Less) => matches!(operator, "<" | "<=" | "<>"),
        Some(Ordering::Equal) => matches!(operator, "=" | "<=" | ">="),
        Some(Ordering::Greater) => matches!(operator, ">" | ">=" | "<>"),
        None => operator == "<>",
    }
}
