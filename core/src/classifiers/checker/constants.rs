//! The types of the constants (Figure 2), and of the forms that are typed like them.

use crate::classifiers::types::{Head, TypeId, Types};
use crate::ml::operators::is_comparison;
use crate::ml::syntax::{ExprKind, Literal, Operator, Program};

pub fn literal(literal: Literal) -> Option<Head> {
    match literal {
        Literal::Unit => Some(Head::Unit),
        Literal::Bool(_) => Some(Head::Bool),
        Literal::Int(_) => Some(Head::Int),
        Literal::Float(_) => None,
    }
}

/// Whether a form gives `result` when its parts have these types.
pub fn fits(
    program: &Program,
    types: &Types,
    form: &ExprKind,
    parts: &[TypeId],
    result: TypeId,
) -> bool {
    match (form, parts) {
        (ExprKind::Literal(value), []) => literal(*value) == Some(types.head(result)),
        (ExprKind::Annotated(..), &[inner]) => inner == result,
        (ExprKind::If(_), &[condition, yes, no]) => {
            types.head(condition) == Head::Bool && [yes, no] == [result; 2]
        }
        (ExprKind::Tuple(_), _) => types.head(result) == Head::Tuple && types.args(result) == parts,
        (ExprKind::List(_), _) => types
            .parts(result, Head::List)
            .is_some_and(|[element]| parts.iter().all(|&part| part == element)),
        (ExprKind::Apply(..), [function, args @ ..]) => {
            let apply = |function: TypeId, &arg: &TypeId| {
                types
                    .parts(function, Head::Arrow)
                    .filter(|&[param, _]| param == arg)
                    .map(|[_, result]| result)
            };
            args.iter().try_fold(*function, apply) == Some(result)
        }
        (ExprKind::Operation(Operator::Assert, operands), &[condition]) => {
            let never_returns = program.literal(operands[0]) == Some(Literal::Bool(false));
            types.head(condition) == Head::Bool && (condition == result || never_returns)
        }
        (ExprKind::Operation(operator, _), _) => operation(types, *operator, parts, result),
        // A combinator is its form with each type in brackets, all under one classifier.
        (ExprKind::Combinator(form), _) => {
            types.as_code(result).is_some_and(|(classifier, result)| {
                let inner =
                    |&part: &TypeId| types.parts(part, Head::Code(classifier)).map(|[inner]| inner);
                parts
                    .iter()
                    .map(inner)
                    .collect::<Option<Vec<_>>>()
                    .is_some_and(|parts| fits(program, types, form, &parts, result))
            })
        }
        _ => false,
    }
}

fn operation(types: &Types, operator: Operator, operands: &[TypeId], result: TypeId) -> bool {
    let is = |of: TypeId, head: Head| types.head(of) == head;
    let is_constant = |of: TypeId| matches!(types.head(of), Head::Unit | Head::Bool | Head::Int);
    let holds = |cell: TypeId, content: TypeId| types.parts(cell, Head::Ref) == Some([content]);
    match (operator, operands) {
        (Operator::Infix(name), &[a, b]) if is_comparison(name) => {
            a == b && is_constant(a) && is(result, Head::Bool)
        }
        (Operator::Infix(_), &[a, b]) => [a, b] == [result; 2] && is(result, Head::Int),
        (Operator::Lift, &[value]) => {
            is_constant(value) && types.as_code(result).is_some_and(|(_, inner)| inner == value)
        }
        (Operator::Ref, &[value]) => holds(result, value),
        (Operator::Deref, &[cell]) => holds(cell, result),
        (Operator::Assign, &[cell, value]) => holds(cell, value) && value == result,
        (Operator::Fix, &[functional]) => {
            is(result, Head::Arrow) && types.parts(functional, Head::Arrow) == Some([result; 2])
        }
        (Operator::AssertPos, &[number, value]) => is(number, Head::Int) && value == result,
        (Operator::Cons, &[head, tail]) => {
            types.parts(result, Head::List) == Some([head]) && tail == result
        }
        (Operator::AnyBool, &[unit]) => is(unit, Head::Unit) && is(result, Head::Bool),
        (Operator::AnyInt, &[bound]) => bound == result && is(result, Head::Int),
        _ => false,
    }
}
