//! The small-step semantics of Figures 3 and 4.
//!
//! A configuration is the name heap, the store, and an expression: a redex inside an evaluation
//! context. The context is a stack of frames, and a substitution is kept as an environment until the
//! expression is printed. So a step takes constant time, and is exactly one reduction of the paper.

mod escape;
mod layout;
pub mod print;
mod reduce;

use std::fmt;

use fastrand::Rng;
use smallvec::SmallVec;

use crate::budget::{Budget, Stop};
use crate::ids::{Run, Table, id};
use crate::ml::data::Data;
use crate::ml::syntax::{BinderId, ExprId, ExprKind, Item, Literal, Operator, Program};
use crate::source::{Namer, Span};
pub use escape::Escape;

id!(
    /// The innermost binding of an environment; 0 is the empty one.
    Env
);
id!(Location);

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "ℓ{}", self.0 + 1)
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Value {
    Literal(Literal),
    Tuple(Run),
    Nil,
    /// The head and the tail.
    Cons(Run),
    /// A function that has been given so many of its parameters.
    Closure(ExprId, u32, Env),
    Location(Location),
    /// An expression of [`Machine::code`].
    Code(ExprId),
    /// `fix v`, for the value at this place in the heap. Only a variable stands for one.
    Fixpoint(u32),
}

#[derive(Clone, Copy)]
struct Binding {
    binder: BinderId,
    value: Value,
    outer: Env,
    /// A `let` made it, so a function in it is printed by name.
    is_definition: bool,
}

/// The items of a block from one on, and its result.
#[derive(Debug, Clone, Copy)]
pub struct Rest {
    block: ExprId,
    index: usize,
    env: Env,
}

#[derive(Debug, Clone, Copy)]
enum Focus {
    Term(ExprId, Env),
    Rest(Rest),
    Value(Value),
}

type Values = SmallVec<[Value; 2]>;

/// One layer of the evaluation context.
#[derive(Debug, Clone)]
enum Frame {
    /// The hole is the part after those that are done.
    Parts(ExprId, Env, Values),
    Item(Rest, Values),
    /// The hole is applied to this argument of an application, and to those after it.
    Arguments(ExprId, usize, Env),
    /// The hole is applied to a value from outside the program.
    Input(Value),
    Call(Value, Span),
    /// The hole is the guard of this arm. The second environment has the arm's variables.
    Guard(ExprId, usize, Value, Env, Env),
    /// The paper's λ̲y. □
    Binder(BinderId, Span),
    /// `□ @% e` and `⟨f⟩ @% □`, for a `let%`.
    LetFunction(Rest),
    LetArgument(Value, Span),
}

/// A name of the name heap.
#[derive(Debug, Clone, Copy)]
pub struct Name {
    pub is_open: bool,
    /// Its variable is `_`.
    is_unused: bool,
    /// How much had been made when its binder was opened. Nothing older can mention it.
    born: escape::Age,
}

/// Which reduction a step was.
#[derive(Debug, Clone, Copy)]
pub enum Event {
    Beta,
    Let,
    Sequence,
    If(bool),
    Match,
    Constant,
    Unfold,
    Open(BinderId),
    Close(BinderId),
    Build,
    Allocate(Location),
    Read(Location),
    Write(Location),
}

#[derive(Debug, Clone, Copy)]
pub enum Halt {
    /// No rule applies. A well-typed program never comes to this.
    Stuck(Span, &'static str),
    /// The program ends itself, as by a false assertion.
    Crash(Span, &'static str),
    TooLarge,
    Stopped(Stop),
}

pub struct Machine<'a> {
    program: &'a Program,
    /// The generated code. Its binders are the name heap.
    pub code: Program,
    /// The size of each piece of code as a tree.
    sizes: Table<ExprId, u32>,
    pub names: Table<BinderId, Name>,
    namer: Namer,
    pub store: Table<Location, Value>,
    bindings: Table<Env, Binding>,
    heap: Vec<Value>,
    frames: Vec<Frame>,
    focus: Focus,
    rng: Rng,
    pub steps: u32,
    /// Present if escapes are watched for.
    watch: Option<escape::Watch>,
    work: usize,
}

impl<'a> Machine<'a> {
    /// Starts on an expression of the program, applied to some arguments.
    pub fn new(program: &'a Program, root: ExprId, arguments: &[Data], seed: u64) -> Self {
        let empty = Binding {
            binder: BinderId(u32::MAX),
            value: Value::Nil,
            outer: Env(0),
            is_definition: false,
        };
        let mut machine = Machine {
            program,
            code: Program::default(),
            sizes: Table::default(),
            names: Table::default(),
            namer: Namer::default(),
            store: Table::default(),
            bindings: Table::filled(1, empty),
            heap: Vec::new(),
            frames: Vec::new(),
            focus: Focus::Term(root, Env(0)),
            rng: Rng::with_seed(seed),
            steps: 0,
            watch: None,
            work: 0,
        };
        machine.frames =
            arguments.iter().rev().map(|data| Frame::Input(machine.load(data))).collect();
        machine.find_redex();
        machine
    }

    /// The result, once there is one.
    pub fn value(&self) -> Option<Value> {
        if let (Focus::Value(value), []) = (self.focus, &self.frames[..]) {
            Some(value)
        } else {
            None
        }
    }

    /// Takes one step. After an error, the configuration is the one before it.
    pub fn step(&mut self, budget: &mut Budget) -> Result<Event, Halt> {
        budget.spend(4 + std::mem::take(&mut self.work) / 4).map_err(Halt::Stopped)?;
        let event = self.reduce()?;
        self.steps += 1;
        self.find_redex();
        Ok(event)
    }

    /// `None` if it takes more steps than this.
    pub fn run(&mut self, most_steps: u32, budget: &mut Budget) -> Result<Option<Value>, Halt> {
        while self.value().is_none() && self.steps < most_steps {
            self.step(budget)?;
        }
        Ok(self.value())
    }

    /// Where the next redex is written.
    pub fn place(&self) -> Span {
        let span = |expr: ExprId| self.program.exprs[expr].span;
        let item = |rest: Rest| {
            self.item(rest).map_or(Span::default(), |item| {
                item.bindings[0].0.span.to(span(item.bindings[0].1))
            })
        };
        match (self.focus, self.frames.last()) {
            (Focus::Term(expr, _), _)
            | (Focus::Value(_), Some(&(Frame::Parts(expr, ..) | Frame::Guard(expr, ..)))) => {
                span(expr)
            }
            (Focus::Rest(rest), _) | (_, Some(&Frame::Item(rest, _))) => item(rest),
            (_, Some(&(Frame::Call(_, at) | Frame::Binder(_, at) | Frame::LetArgument(_, at)))) => {
                at
            }
            _ => Span::default(),
        }
    }

    fn item(&self, Rest { block, index, .. }: Rest) -> Option<&'a Item> {
        if let ExprKind::Block(items, _) = &self.program.exprs[block].kind {
            items.get(index)
        } else {
            None
        }
    }

    fn lookup(&self, binder: BinderId, mut env: Env) -> (Option<Binding>, usize) {
        let mut work = 0;
        while env != Env(0) && self.bindings[env].binder != binder {
            (env, work) = (self.bindings[env].outer, work + 1);
        }
        ((env != Env(0)).then(|| self.bindings[env]), work)
    }

    /// Moves the focus to the next redex. That is the focus itself, unless it is a value: then it is
    /// the innermost frame around it.
    fn find_redex(&mut self) {
        while let Some(next) = match self.focus {
            Focus::Term(expr, env) => self.descend(expr, env),
            Focus::Rest(rest) => self.enter(rest),
            Focus::Value(value) => self.ascend(value),
        } {
            self.focus = next;
            self.work += 1;
        }
    }

    fn descend(&mut self, expr: ExprId, env: Env) -> Option<Focus> {
        let kind = &self.program.exprs[expr].kind;
        Some(match kind {
            ExprKind::Literal(literal) => Focus::Value(Value::Literal(*literal)),
            ExprKind::Fun(..) => Focus::Value(Value::Closure(expr, 0, env)),
            ExprKind::Variable(binder) => {
                let (binding, work) = self.lookup(*binder, env);
                self.work += work;
                Focus::Value(
                    binding
                        .map(|binding| binding.value)
                        .filter(|value| !matches!(value, Value::Fixpoint(_)))?,
                )
            }
            ExprKind::Annotated(inner, _) => Focus::Term(*inner, env),
            ExprKind::Block(..) => Focus::Rest(Rest { block: expr, index: 0, env }),
            ExprKind::Apply(function, _) => {
                self.frames.push(Frame::Arguments(expr, 0, env));
                Focus::Term(*function, env)
            }
            _ if kind.code_function().is_some() => return None,
            _ => match part(kind, 0) {
                Some(first) => {
                    self.frames.push(Frame::Parts(expr, env, Values::new()));
                    Focus::Term(first, env)
                }
                None if matches!(kind, ExprKind::List(_)) => Focus::Value(Value::Nil),
                None => return None,
            },
        })
    }

    fn enter(&mut self, rest: Rest) -> Option<Focus> {
        let ExprKind::Block(items, result) = &self.program.exprs[rest.block].kind else {
            unreachable!("only a block has items")
        };
        let Some(item) = items.get(rest.index) else { return Some(Focus::Term(*result, rest.env)) };
        if item.is_combinator {
            return None;
        }
        self.frames.push(Frame::Item(rest, Values::new()));
        Some(Focus::Term(item.bindings[0].1, rest.env))
    }

    fn ascend(&mut self, value: Value) -> Option<Focus> {
        let (program, frame) = (self.program, self.frames.last_mut()?);
        match frame {
            Frame::Parts(expr, env, done) => {
                let kind = &program.exprs[*expr].kind;
                if let Some(next) = part(kind, done.len() + 1) {
                    done.push(value);
                    return Some(Focus::Term(next, *env));
                }
                matches!(
                    kind,
                    ExprKind::Tuple(_) | ExprKind::List(_) | ExprKind::Operation(Operator::Cons, _)
                )
                .then_some(())?;
                let parts: Vec<Value> = done.iter().copied().chain([value]).collect();
                self.frames.pop();
                Some(Focus::Value(match kind {
                    ExprKind::Tuple(_) => Value::Tuple(Run::append(&mut self.heap, parts)),
                    ExprKind::List(_) => self.list(parts),
                    _ => Value::Cons(Run::append(&mut self.heap, parts)),
                }))
            }
            Frame::Item(rest, done) => {
                let ExprKind::Block(items, _) = &program.exprs[rest.block].kind else {
                    return None;
                };
                let &(_, next) = items[rest.index].bindings.get(done.len() + 1)?;
                done.push(value);
                Some(Focus::Term(next, rest.env))
            }
            &mut Frame::Arguments(expr, index, env) => {
                let ExprKind::Apply(_, args) = &program.exprs[expr].kind else { return None };
                self.frames.pop();
                self.frames.extend((index + 1 < args.len()).then_some(Frame::Arguments(
                    expr,
                    index + 1,
                    env,
                )));
                self.frames.push(Frame::Call(value, program.exprs[expr].span));
                Some(Focus::Term(args[index], env))
            }
            &mut Frame::Input(argument) => {
                *frame = Frame::Call(value, Span::default());
                Some(Focus::Value(argument))
            }
            &mut Frame::LetFunction(rest) => {
                let (pattern, code) = &self.item(rest)?.bindings[0];
                *self.frames.last_mut()? =
                    Frame::LetArgument(value, pattern.span.to(program.exprs[*code].span));
                Some(Focus::Term(*code, rest.env))
            }
            Frame::Call(..) | Frame::Guard(..) | Frame::Binder(..) | Frame::LetArgument(..) => None,
        }
    }

    fn list(&mut self, elements: Vec<Value>) -> Value {
        elements
            .into_iter()
            .rfold(Value::Nil, |tail, head| Value::Cons(Run::append(&mut self.heap, [head, tail])))
    }

    fn load(&mut self, data: &Data) -> Value {
        let mut each =
            |parts: &[Data]| parts.iter().map(|part| self.load(part)).collect::<Vec<_>>();
        match data {
            Data::Literal(literal) => Value::Literal(*literal),
            Data::Tuple(parts) => {
                let parts = each(parts);
                Value::Tuple(Run::append(&mut self.heap, parts))
            }
            Data::List(elements) => {
                let elements = each(elements);
                self.list(elements)
            }
        }
    }
}

/// The parts of a form that are evaluated before it reduces. A combinator waits for all of its own.
fn part(kind: &ExprKind, index: usize) -> Option<ExprId> {
    match kind {
        ExprKind::If([first, ..]) | ExprKind::Match(first, _) => (index == 0).then_some(*first),
        ExprKind::Operation(_, all) | ExprKind::Tuple(all) | ExprKind::List(all) => {
            all.get(index).copied()
        }
        ExprKind::Combinator(form) if matches!(**form, ExprKind::Tuple(_) | ExprKind::List(_)) => {
            part(form, index)
        }
        _ => kind.children().get(index).copied(),
    }
}
