//! Making values, and operating on them.

use std::cmp::Ordering;

use super::{Machine, Problem, Value};
use crate::ids::Run;
use crate::ml::code::{CodeId, Shape};
use crate::ml::data::Data;
use crate::ml::operators;
use crate::ml::syntax::{ConstructorId, Form, Literal, Operator};
use crate::source::Span;

impl Machine<'_> {
    pub(super) fn operate(
        &mut self,
        operator: Operator,
        operands: &[Value],
        span: Span,
    ) -> Result<Value, Problem> {
        let mut stored = || Run::append(&mut self.heap, operands.iter().copied());
        Ok(Value::Literal(match (operator, operands) {
            (Operator::Gensym, _) => return Ok(Value::Code(self.store.gensym(span))),
            (Operator::Cons, _) => return Ok(Value::Cons(stored())),
            (Operator::Exception(exception), _) => {
                return Ok(Value::Exception(exception, stored()));
            }
            (Operator::Assert | Operator::Assume, [Value::Literal(Literal::Bool(true))]) => {
                Literal::Unit
            }
            (Operator::Assert, _) => return Err(Problem::Assertion),
            (Operator::Assume, _) => return Err(Problem::Assumption),
            (Operator::AnyBool, _) => Literal::Bool(self.chooser.choose(2) == 1),
            (Operator::AnyInt, &[Value::Literal(Literal::Int(bound @ 0..))]) => {
                Literal::Int(self.chooser.choose(bound))
            }
            (Operator::AnyInt, _) => return Err(Problem::NegativeBound),
            (Operator::FloatOfInt, &[Value::Literal(Literal::Int(value))]) => {
                Literal::Float(value as f64)
            }
            (Operator::Infix("/" | "mod"), [_, Value::Literal(Literal::Int(0))]) => {
                return Err(Problem::DivisionByZero);
            }
            (Operator::Infix(name), &[left, right]) => match (left, right) {
                (Value::Literal(a), Value::Literal(b)) if !operators::is_comparison(name) => {
                    operators::arithmetic(name, a, b).map_err(|_| Problem::Overflow)?
                }
                _ => Literal::Bool(operators::compares(name, self.order(left, right)?)),
            },
            _ => unreachable!("only staged programs have the other operators"),
        }))
    }

    pub(super) fn construct(
        &mut self,
        constructor: ConstructorId,
        args: &[Value],
        span: Span,
    ) -> Result<Value, Problem> {
        let literal = match (self.program.constructors[constructor].form, args) {
            (Form::Literal, [Value::Literal(literal)]) => Some(*literal),
            _ => None,
        };
        let children: Vec<CodeId> = args
            .iter()
            .filter_map(|arg| if let Value::Code(code) = arg { Some(*code) } else { None })
            .collect();
        let made = self.store.make(Shape::Made(constructor, literal), &children, span);
        made.map(Value::Code).ok_or(Problem::TooMuchCode)
    }

    /// Compares by structure, from the left.
    fn order(&mut self, left: Value, right: Value) -> Result<Option<Ordering>, Problem> {
        let mut pending = vec![(left, right)];
        while let Some(pair) = pending.pop() {
            self.work += 8;
            let order = match pair {
                (Value::Literal(a), Value::Literal(b)) => operators::order(a, b),
                (Value::Nil, Value::Nil) => continue,
                (Value::Nil, _) => Some(Ordering::Less),
                (_, Value::Nil) => Some(Ordering::Greater),
                (Value::Tuple(a), Value::Tuple(b)) | (Value::Cons(a), Value::Cons(b))
                    if self.work < 1 << 26 =>
                {
                    let (a, b) = (&self.heap[a.range()], &self.heap[b.range()]);
                    pending.extend(a.iter().copied().zip(b.iter().copied()).rev());
                    continue;
                }
                _ => return Err(Problem::Incomparable),
            };
            if order != Some(Ordering::Equal) {
                return Ok(order);
            }
        }
        Ok(Some(Ordering::Equal))
    }

    pub(super) fn list(&mut self, elements: Vec<Value>) -> Value {
        elements
            .into_iter()
            .rfold(Value::Nil, |tail, head| Value::Cons(Run::append(&mut self.heap, [head, tail])))
    }

    pub(super) fn load(&mut self, data: &Data) -> Value {
        match data {
            Data::Literal(literal) => Value::Literal(*literal),
            Data::Tuple(parts) | Data::List(parts) => {
                let parts: Vec<Value> = parts.iter().map(|part| self.load(part)).collect();
                if let Data::Tuple(_) = data {
                    Value::Tuple(Run::append(&mut self.heap, parts))
                } else {
                    self.list(parts)
                }
            }
        }
    }
}
