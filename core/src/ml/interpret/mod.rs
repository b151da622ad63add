//! The reference semantics: by value, left to right. The program's stack is on the heap, so it can
//! recurse as deep as its budget allows.

mod control;
mod narration;
mod values;

use super::code::{Code, CodeId, Store};
use super::data::Data;
use super::syntax::{BinderId, ExceptionId, ExprId, ExprKind, Literal, Operator, Program};
use crate::budget::{Budget, Stop};
use crate::ids::{Run, Table, id};
use crate::source::Span;
use crate::trace::{Chooser, Ending, Event, Trace};
use narration::Names;

id!(
    /// The innermost binding of an environment; 0 is the empty one.
    Env
);

/// The text of a result is cut after so many bytes.
const LONGEST_RESULT: usize = 100_000;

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

/// What ends a run early.
#[derive(Clone, Copy)]
enum Problem {
    Assertion,
    Assumption,
    NoMatch,
    DivisionByZero,
    NegativeBound,
    Uncaught(Value),
    Overflow,
    Incomparable,
    TooMuchCode,
}

enum Halt {
    At(Span, Problem),
    Stopped(Stop),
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
    /// With the value that it carries, if any.
    Exception(ExceptionId, Run),
    Code(CodeId),
}

enum Task {
    Evaluate(ExprId, Env),
    /// The expression's operands are on the stack.
    Combine(ExprId, Env),
    /// Applies the top of the stack to the arguments from this one on.
    Arguments(ExprId, usize, Env),
    /// The stack holds a function and its argument.
    Call(Span, Env),
    /// Goes on with this item of a block; its values are on the stack if the flag is set.
    Item(ExprId, usize, bool, Env),
    /// Tries this arm and those after it, on a value.
    Arm(ExprId, usize, Value, Env),
    /// The guard of this arm is on the stack. The second environment has the arm's variables.
    Guard(ExprId, usize, Value, Env, Env),
    /// A `try` is under way, which began when the stack was so high.
    Handle(ExprId, usize, Env),
    /// Only a trace needs to know where a call returns.
    Return(Span, ExprId, Env),
}

struct Machine<'a> {
    program: &'a Program,
    text: &'a str,
    chooser: &'a mut dyn Chooser,
    trace: &'a mut Trace,
    names: Names,
    bindings: Table<Env, (BinderId, Value, Env)>,
    heap: Vec<Value>,
    stack: Vec<Value>,
    tasks: Vec<Task>,
    store: Store,
    work: usize,
    /// The user's last call of the prelude, which answers for whatever fails in there.
    prelude_call: (Span, Env),
    /// Where the last exception was raised.
    raised_at: Span,
}

/// Runs a well-typed program whose entry makes code of these arguments.
pub fn generate(
    program: &Program,
    args: &[Data],
    chooser: &mut impl Chooser,
    budget: &mut Budget,
) -> Result<Code, Failure> {
    let trace = &mut Trace::default();
    let mut machine = Machine::new(program, "", chooser, trace);
    let (span, problem) = match machine.entry(args, budget) {
        Ok(Value::Code(root)) => return Ok(Code { store: machine.store, root }),
        Ok(_) => unreachable!("the entry's type ends in code"),
        Err(Halt::Stopped(stop)) => return Err(stop.into()),
        Err(Halt::At(span, problem)) => (span, problem),
    };
    let what_it_does = match problem {
        Problem::Assertion | Problem::Assumption => "finds its condition false",
        Problem::NoMatch => "has no pattern for its value",
        Problem::DivisionByZero => "divides by zero",
        Problem::NegativeBound => "is given a negative bound",
        Problem::Uncaught(_) => "raises an exception",
        Problem::Overflow => "makes an integer of more than 64 bits",
        Problem::Incomparable => "compares functions, code, or values that are too large",
        Problem::TooMuchCode => return Err(Failure::TooLarge),
    };
    Err(Failure::At(span, what_it_does))
}

/// Runs a well-typed program, read from `text`, on arguments that fit its entry.
pub fn run(
    program: &Program,
    text: &str,
    args: &[Data],
    chooser: &mut dyn Chooser,
    trace: &mut Trace,
    budget: &mut Budget,
) -> Result<Ending, Stop> {
    let mut machine = Machine::new(program, text, chooser, trace);
    let (span, problem) = match machine.entry(args, budget) {
        Ok(value) => return Ok(Ending::Value(machine.show_up_to(value, LONGEST_RESULT))),
        Err(Halt::Stopped(stop)) => return Err(stop),
        Err(Halt::At(span, problem)) => (span, problem),
    };
    Ok(match problem {
        Problem::Assumption => Ending::Blocked(span, "an assumption is false"),
        Problem::Overflow => Ending::Unsupported(span, "an integer needs more than 64 bits"),
        Problem::Incomparable | Problem::TooMuchCode => {
            Ending::Unsupported(span, "the values are too large to compare")
        }
        _ => Ending::Violation(span, machine.violation(problem)),
    })
}

impl<'a> Machine<'a> {
    fn new(
        program: &'a Program,
        text: &'a str,
        chooser: &'a mut dyn Chooser,
        trace: &'a mut Trace,
    ) -> Self {
        Machine {
            program,
            text,
            chooser,
            names: if trace.is_on() { Names::of(program) } else { Names::default() },
            trace,
            bindings: Table::filled(1, (BinderId(u32::MAX), Value::Nil, Env(0))),
            heap: Vec::new(),
            stack: Vec::new(),
            tasks: Vec::new(),
            store: Store::default(),
            work: 0,
            prelude_call: (Span::default(), Env(0)),
            raised_at: Span::default(),
        }
    }

    fn entry(&mut self, args: &[Data], budget: &mut Budget) -> Result<Value, Halt> {
        self.run(Task::Evaluate(self.program.main, Env(0)), budget)?;
        for arg in args {
            let arg = self.load(arg);
            self.stack.push(arg);
            self.run(Task::Call(self.program.exprs[self.program.main].span, Env(0)), budget)?;
        }
        Ok(self.pop())
    }

    fn run(&mut self, first: Task, budget: &mut Budget) -> Result<(), Halt> {
        self.tasks.push(first);
        while let Some(task) = self.tasks.pop() {
            budget.spend(1 + std::mem::take(&mut self.work) / 8).map_err(Halt::Stopped)?;
            match task {
                Task::Evaluate(expr, env) => self.evaluate(expr, env),
                Task::Combine(expr, env) => self.combine(expr, env)?,
                Task::Arguments(expr, index, env) => self.argument(expr, index, env),
                Task::Call(span, env) => self.call(span, env)?,
                Task::Item(block, index, is_evaluated, env) => {
                    self.item(block, index, is_evaluated, env)?
                }
                Task::Arm(expr, index, value, env) => self.arm(expr, index, value, env)?,
                Task::Guard(expr, index, value, env, inner) => {
                    if self.pop_truth() {
                        self.enter_arm(expr, index, value, inner);
                    } else {
                        self.tasks.push(Task::Arm(expr, index + 1, value, env));
                    }
                }
                Task::Handle(..) => {}
                Task::Return(span, function, env) => self.note_return(span, function, env),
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

    fn halt(&mut self, span: Span, env: Env, problem: Problem) -> Halt {
        let (span, env) = if span == Span::default() { self.prelude_call } else { (span, env) };
        self.note(Event::Fail, span, env, |it| format!("Here {}.", it.violation(problem)));
        Halt::At(span, problem)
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
                let tasks = [Task::Arguments(expr, 0, env), Task::Evaluate(*function, env)];
                return self.tasks.extend(tasks);
            }
            ExprKind::Try(body, _) => {
                let handle = Task::Handle(expr, self.stack.len(), env);
                return self.tasks.extend([handle, Task::Evaluate(*body, env)]);
            }
            ExprKind::If([first, ..]) | ExprKind::Match(first, _) => std::slice::from_ref(first),
            ExprKind::Operation(_, all)
            | ExprKind::Tuple(all)
            | ExprKind::List(all)
            | ExprKind::Construct(_, all) => all,
            ExprKind::Quote(_) | ExprKind::Escape(_) | ExprKind::Combinator(_) => {
                unreachable!("staging comes before running")
            }
        };
        self.tasks.push(Task::Combine(expr, env));
        self.tasks.extend(operands.iter().rev().map(|&operand| Task::Evaluate(operand, env)));
    }

    fn combine(&mut self, expr: ExprId, env: Env) -> Result<(), Halt> {
        let (kind, span) = (&self.program.exprs[expr].kind, self.program.exprs[expr].span);
        let mut take =
            |operands: &[ExprId]| self.stack.split_off(self.stack.len() - operands.len());
        let value = match kind {
            ExprKind::If([condition, yes, no]) => {
                let truth = self.pop_truth();
                self.note_test(*condition, truth, env);
                self.tasks.push(Task::Evaluate(if truth { *yes } else { *no }, env));
                return Ok(());
            }
            ExprKind::Tuple(parts) => Ok(Value::Tuple(Run::append(&mut self.heap, take(parts)))),
            ExprKind::List(elements) => {
                let elements = take(elements);
                Ok(self.list(elements))
            }
            ExprKind::Operation(Operator::Raise, _) => {
                let exception = self.pop();
                return self.raise(exception, span, env);
            }
            ExprKind::Operation(operator, operands) => {
                let operands = take(operands);
                self.operate(*operator, &operands, span)
                    .inspect(|&value| self.note_operation(*operator, value, span, env))
            }
            ExprKind::Construct(constructor, args) => {
                let args = take(args);
                self.construct(*constructor, &args, span)
            }
            _ => {
                let scrutinee = self.pop();
                return self.arm(expr, 0, scrutinee, env);
            }
        };
        let value = value.map_err(|problem| self.halt(span, env, problem))?;
        self.stack.push(value);
        Ok(())
    }
}
