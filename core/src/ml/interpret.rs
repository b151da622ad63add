//! The reference semantics: by value, left to right. The program's stack is on the heap, so it can
//! recurse as deep as its budget allows.

use std::cmp::Ordering;

use super::code::{Code, CodeId, Shape, Store};
use super::data::Data;
use super::operators;
use super::syntax::{
    BinderId, ExprId, ExprKind, Form, Item, Literal, Operator, Pattern, PatternKind, Program,
};
use crate::budget::{Budget, Stop};
use crate::ids::{Run, Table, id};
use crate::source::Span;

id!(
    /// The innermost binding of an environment; 0 is the empty one.
    Env
);

/// What a run cannot decide by itself.
pub trait Chooser {
    /// A number from 0 up to `bound`, or any integer if `bound` is 0.
    fn choose(&mut self, bound: i64) -> i64;
}

/// Why a run made no code.
#[derive(Debug, Clone, Copy)]
pub enum Failure {
    /// What the program does at this place.
    At(Span, &'static str),
    TooLarge,
    Stopped(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Failure::Stopped(stop)
    }
}

#[derive(Clone, Copy)]
enum Value {
    Literal(Literal),
    Tuple(Run),
    Nil,
    /// The head and the tail.
    Cons(Run),
    /// A function that has been given so many of its parameters.
    Closure(ExprId, usize, Env),
    Code(CodeId),
}

enum Task {
    Evaluate(ExprId, Env),
    /// The expression's operands are on the stack.
    Combine(ExprId, Env),
    /// Applies the top of the stack to the arguments from this one on.
    Arguments(ExprId, usize, Env),
    /// The stack holds a function and its argument.
    Call(Span),
    /// Goes on with this item of a block; its values are on the stack if the flag is set.
    Item(ExprId, usize, bool, Env),
    /// Tries this arm and those after it, on a value.
    Arm(ExprId, usize, Value, Env),
    /// The guard of this arm is on the stack. The second environment has the arm's variables.
    Guard(ExprId, usize, Value, Env, Env),
}

struct Machine<'a, C> {
    program: &'a Program,
    chooser: &'a mut C,
    bindings: Table<Env, (BinderId, Value, Env)>,
    heap: Vec<Value>,
    stack: Vec<Value>,
    tasks: Vec<Task>,
    store: Store,
    work: usize,
}

/// Runs a well-typed program whose entry makes code of these arguments.
pub fn generate(
    program: &Program,
    args: &[Data],
    chooser: &mut impl Chooser,
    budget: &mut Budget,
) -> Result<Code, Failure> {
    let (bindings, store) =
        (Table::filled(1, (BinderId(u32::MAX), Value::Nil, Env(0))), Store::default());
    let mut machine = Machine {
        program,
        chooser,
        bindings,
        heap: Vec::new(),
        stack: Vec::new(),
        tasks: Vec::new(),
        store,
        work: 0,
    };
    machine.run(Task::Evaluate(program.main, Env(0)), budget)?;
    for arg in args {
        let arg = machine.load(arg);
        machine.stack.push(arg);
        machine.run(Task::Call(program.exprs[program.main].span), budget)?;
    }
    let Value::Code(root) = machine.pop() else { unreachable!("the entry's type ends in code") };
    Ok(Code { store: machine.store, root })
}

const NO_MATCH: &str = "has no pattern for its value";

impl<C: Chooser> Machine<'_, C> {
    fn run(&mut self, first: Task, budget: &mut Budget) -> Result<(), Failure> {
        self.tasks.push(first);
        while let Some(task) = self.tasks.pop() {
            budget.spend(1 + std::mem::take(&mut self.work) / 8)?;
            match task {
                Task::Evaluate(expr, env) => self.evaluate(expr, env),
                Task::Combine(expr, env) => self.combine(expr, env)?,
                Task::Arguments(expr, index, env) => self.argument(expr, index, env),
                Task::Call(span) => self.call(span)?,
                Task::Item(block, index, is_evaluated, env) => {
                    self.item(block, index, is_evaluated, env)?
                }
                Task::Arm(expr, index, value, env) => self.arm(expr, index, value, env)?,
                Task::Guard(expr, index, value, env, inner) => {
                    let ExprKind::Match(_, arms) = &self.program.exprs[expr].kind else {
                        unreachable!("only a match has guards")
                    };
                    let next = if self.pop_truth() {
                        Task::Evaluate(arms[index].body, inner)
                    } else {
                        Task::Arm(expr, index + 1, value, env)
                    };
                    self.tasks.push(next);
                }
            }
        }
        Ok(())
    }

    fn pop(&mut self) -> Value {
        self.stack.pop().expect("each task leaves what the next one takes")
    }

    fn pop_truth(&mut self) -> bool {
        matches!(self.pop(), Value::Literal(Literal::Bool(true)))
    }

    fn evaluate(&mut self, expr: ExprId, env: Env) {
        let operands = match &self.program.exprs[expr].kind {
            ExprKind::Literal(literal) => return self.stack.push(Value::Literal(*literal)),
            ExprKind::Fun(..) => return self.stack.push(Value::Closure(expr, 0, env)),
            ExprKind::Variable(binder) => {
                let mut env = env;
                while self.bindings[env].0 != *binder {
                    (env, self.work) = (self.bindings[env].2, self.work + 1);
                }
                return self.stack.push(self.bindings[env].1);
            }
            ExprKind::Block(..) => return self.tasks.push(Task::Item(expr, 0, false, env)),
            ExprKind::Annotated(inner, _) => return self.tasks.push(Task::Evaluate(*inner, env)),
            ExprKind::Apply(function, _) => {
                return self
                    .tasks
                    .extend([Task::Arguments(expr, 0, env), Task::Evaluate(*function, env)]);
            }
            ExprKind::If([first, ..]) | ExprKind::Match(first, _) => std::slice::from_ref(first),
            ExprKind::Operation(_, all)
            | ExprKind::Tuple(all)
            | ExprKind::List(all)
            | ExprKind::Construct(_, all) => all,
            ExprKind::Try(..) | ExprKind::Combinator(_) => unreachable!("no generator has it"),
            ExprKind::Quote(_) | ExprKind::Escape(_) => {
                unreachable!("staging comes before running")
            }
        };
        self.tasks.push(Task::Combine(expr, env));
        self.tasks.extend(operands.iter().rev().map(|&operand| Task::Evaluate(operand, env)));
    }

    fn combine(&mut self, expr: ExprId, env: Env) -> Result<(), Failure> {
        let (kind, span) = (&self.program.exprs[expr].kind, self.program.exprs[expr].span);
        let mut take =
            |operands: &[ExprId]| self.stack.split_off(self.stack.len() - operands.len());
        let value = match kind {
            ExprKind::If([_, yes, no]) => {
                let branch = if self.pop_truth() { *yes } else { *no };
                self.tasks.push(Task::Evaluate(branch, env));
                return Ok(());
            }
            ExprKind::Tuple(parts) => Value::Tuple(Run::append(&mut self.heap, take(parts))),
            ExprKind::List(elements) => {
                let elements = take(elements);
                self.list(elements)
            }
            ExprKind::Operation(operator, operands) => {
                let operands = take(operands);
                self.operate(*operator, &operands, span)
                    .map_err(|fault| Failure::At(span, fault))?
            }
            ExprKind::Construct(constructor, args) => {
                let (args, is_literal) =
                    (take(args), self.program.constructors[*constructor].form == Form::Literal);
                let literal = if let (true, [Value::Literal(literal)]) = (is_literal, &args[..]) {
                    Some(*literal)
                } else {
                    None
                };
                let children: Vec<CodeId> = args
                    .iter()
                    .filter_map(|arg| if let Value::Code(code) = arg { Some(*code) } else { None })
                    .collect();
                Value::Code(
                    self.store
                        .make(Shape::Made(*constructor, literal), &children, span)
                        .ok_or(Failure::TooLarge)?,
                )
            }
            _ => {
                let scrutinee = self.pop();
                return self.arm(expr, 0, scrutinee, env);
            }
        };
        self.stack.push(value);
        Ok(())
    }

    fn operate(
        &mut self,
        operator: Operator,
        operands: &[Value],
        span: Span,
    ) -> Result<Value, &'static str> {
        Ok(Value::Literal(match (operator, operands) {
            (Operator::Gensym, _) => return Ok(Value::Code(self.store.gensym(span))),
            (Operator::Cons, _) => {
                return Ok(Value::Cons(Run::append(&mut self.heap, operands.iter().copied())));
            }
            (Operator::Assert | Operator::Assume, [Value::Literal(Literal::Bool(true))]) => {
                Literal::Unit
            }
            (Operator::Assert | Operator::Assume, _) => return Err("finds its condition false"),
            (Operator::AnyBool, _) => Literal::Bool(self.chooser.choose(2) == 1),
            (Operator::AnyInt, &[Value::Literal(Literal::Int(bound @ 0..))]) => {
                Literal::Int(self.chooser.choose(bound))
            }
            (Operator::FloatOfInt, &[Value::Literal(Literal::Int(value))]) => {
                Literal::Float(value as f64)
            }
            (Operator::Infix(name), &[left, right]) => match (left, right) {
                (Value::Literal(a), Value::Literal(b)) if !operators::is_comparison(name) => {
                    operators::arithmetic(name, a, b)?
                }
                _ => Literal::Bool(operators::compares(name, self.order(left, right)?)),
            },
            _ => return Err("is given a negative bound"),
        }))
    }

    /// Compares by structure, from the left.
    fn order(&mut self, left: Value, right: Value) -> Result<Option<Ordering>, &'static str> {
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
                    pending.extend(
                        self.heap[a.range()]
                            .iter()
                            .copied()
                            .zip(self.heap[b.range()].iter().copied())
                            .rev(),
                    );
                    continue;
                }
                _ => return Err("compares functions, code, or values that are too large"),
            };
            if order != Some(Ordering::Equal) {
                return Ok(order);
            }
        }
        Ok(Some(Ordering::Equal))
    }

    /// The last call leaves no task behind, so a loop takes no stack.
    fn argument(&mut self, expr: ExprId, index: usize, env: Env) {
        let ExprKind::Apply(_, args) = &self.program.exprs[expr].kind else {
            unreachable!("only an application has arguments")
        };
        self.tasks.extend((index + 1 < args.len()).then_some(Task::Arguments(
            expr,
            index + 1,
            env,
        )));
        self.tasks
            .extend([Task::Call(self.program.exprs[expr].span), Task::Evaluate(args[index], env)]);
    }

    fn call(&mut self, span: Span) -> Result<(), Failure> {
        let (arg, Value::Closure(function, given, env)) = (self.pop(), self.pop()) else {
            unreachable!("only a function is applied")
        };
        let ExprKind::Fun(params, body) = &self.program.exprs[function].kind else {
            unreachable!("a closure is of a function")
        };
        let env = self.bind(&params[given], arg, env).ok_or(Failure::At(span, NO_MATCH))?;
        if given + 1 == params.len() {
            self.tasks.push(Task::Evaluate(*body, env));
        } else {
            self.stack.push(Value::Closure(function, given + 1, env));
        }
        Ok(())
    }

    fn item(
        &mut self,
        block: ExprId,
        index: usize,
        is_evaluated: bool,
        mut env: Env,
    ) -> Result<(), Failure> {
        let ExprKind::Block(items, result) = &self.program.exprs[block].kind else {
            unreachable!("only a block has items")
        };
        match items.get(index) {
            None => self.tasks.push(Task::Evaluate(*result, env)),
            Some(item) if !is_evaluated => {
                self.tasks.push(Task::Item(block, index, true, env));
                self.tasks.extend(
                    item.bindings.iter().rev().map(|&(_, value)| Task::Evaluate(value, env)),
                );
            }
            Some(Item { is_recursive, bindings, .. }) => {
                let (values, first) = (
                    self.stack.split_off(self.stack.len() - bindings.len()),
                    self.bindings.next_id(),
                );
                for ((pattern, expr), value) in bindings.iter().zip(values) {
                    env = self
                        .bind(pattern, value, env)
                        .ok_or(Failure::At(self.program.exprs[*expr].span, NO_MATCH))?;
                }
                for binding in (first.0..=env.0).map(Env).filter(|_| *is_recursive) {
                    if let Value::Closure(.., captured) = &mut self.bindings[binding].1 {
                        *captured = env;
                    }
                }
                self.tasks.push(Task::Item(block, index + 1, false, env));
            }
        }
        Ok(())
    }

    fn arm(&mut self, expr: ExprId, index: usize, value: Value, env: Env) -> Result<(), Failure> {
        let ExprKind::Match(_, arms) = &self.program.exprs[expr].kind else {
            unreachable!("only a match has arms")
        };
        let arm = arms.get(index).ok_or(Failure::At(self.program.exprs[expr].span, NO_MATCH))?;
        match (self.bind(&arm.pattern, value, env), arm.guard) {
            (None, _) => self.tasks.push(Task::Arm(expr, index + 1, value, env)),
            (Some(inner), None) => self.tasks.push(Task::Evaluate(arm.body, inner)),
            (Some(inner), Some(guard)) => self.tasks.extend([
                Task::Guard(expr, index, value, env, inner),
                Task::Evaluate(guard, inner),
            ]),
        }
        Ok(())
    }

    fn bind(&mut self, pattern: &Pattern, mut value: Value, mut env: Env) -> Option<Env> {
        match (&pattern.kind, value) {
            (PatternKind::Any, _) => Some(env),
            (PatternKind::Annotated(inner, _), _) => self.bind(inner, value, env),
            (PatternKind::Bind(binder), _) => {
                if let Value::Code(code) = value {
                    self.store.name(code, *binder);
                }
                Some(self.bindings.push((*binder, value, env)))
            }
            (PatternKind::Literal(expected), Value::Literal(found)) => {
                (*expected == found).then_some(env)
            }
            (PatternKind::Tuple(parts), Value::Tuple(run)) => parts
                .iter()
                .zip(run.range())
                .try_fold(env, |env, (part, index)| self.bind(part, self.heap[index], env)),
            (PatternKind::List(first, rest), _) => {
                for element in first {
                    let Value::Cons(cell) = value else { return None };
                    env = self.bind(element, self.heap[cell.start as usize], env)?;
                    value = self.heap[cell.start as usize + 1];
                }
                match rest {
                    Some(rest) => self.bind(rest, value, env),
                    None => matches!(value, Value::Nil).then_some(env),
                }
            }
            _ => None,
        }
    }

    fn list(&mut self, elements: Vec<Value>) -> Value {
        elements
            .into_iter()
            .rfold(Value::Nil, |tail, head| Value::Cons(Run::append(&mut self.heap, [head, tail])))
    }

    fn load(&mut self, data: &Data) -> Value {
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
