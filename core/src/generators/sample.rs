//! Runs the rules of the gensym language, with real symbols (the reduction of Section 2).
//!
//! For a generator that is written as rules this is its meaning. For any other it is a run of the
//! abstraction, which shows what the model checker suspects.

use super::Property;
use super::inputs::Choices;
use super::rules::{Head, Rules, Term, Variable};
use crate::budget::Budget;
use crate::hors::evidence::{Witness, WitnessId};
use crate::ids::{Run, Table, id};
use crate::ml::code::{Code, CodeId, Shape, Store};
use crate::ml::interpret::Failure;
use crate::source::Span;
use crate::trace::Chooser;

id!(FrameId);

#[derive(Clone, Copy)]
enum Closure<'a> {
    Term(&'a Term, FrameId),
    Symbol(CodeId),
}

/// A counterexample of the model checker, whose choices the run is to repeat.
#[derive(Clone, Copy)]
pub struct Guide<'a> {
    pub witness: &'a Witness,
    pub property: Property,
}

/// A node of the guide, and how many of its choices are used.
type Cursor = Option<(WitnessId, usize)>;

enum Task<'a> {
    Reduce(Closure<'a>, Cursor),
    Make(Shape, usize, Span),
}

struct Machine<'a> {
    rules: &'a Rules,
    guide: Option<Guide<'a>>,
    choices: &'a mut Choices,
    frames: Table<FrameId, (&'a [Variable], Run)>,
    arguments: Vec<Closure<'a>>,
    store: Store,
    tasks: Vec<Task<'a>>,
    finished: Vec<CodeId>,
}

pub fn sample(
    rules: &Rules,
    guide: Option<Guide>,
    choices: &mut Choices,
    budget: &mut Budget,
) -> Result<Code, Failure> {
    let (start, cursor) = (
        Term::atom(Head::Function(Rules::START)),
        guide.filter(|guide| guide.witness.len() > 0).map(|_| (WitnessId(0), 0)),
    );
    let (frames, tasks) = (
        Table::filled(1, (&[][..], Run::default())),
        vec![Task::Reduce(Closure::Term(&start, FrameId(0)), cursor)],
    );
    let mut machine = Machine {
        rules,
        guide,
        choices,
        frames,
        arguments: Vec::new(),
        store: Store::default(),
        tasks,
        finished: Vec::new(),
    };
    while let Some(task) = machine.tasks.pop() {
        match task {
            Task::Reduce(closure, cursor) => machine.reduce(closure, cursor, budget)?,
            Task::Make(shape, arity, span) => {
                let children = machine.finished.split_off(machine.finished.len() - arity);
                machine
                    .finished
                    .push(machine.store.make(shape, &children, span).ok_or(Failure::TooLarge)?);
            }
        }
    }
    Ok(Code { root: machine.finished[0], store: machine.store })
}

impl<'a> Machine<'a> {
    /// Reduces to a symbol or a constructor, and leaves tasks for the constructor's children.
    fn reduce(
        &mut self,
        mut closure: Closure<'a>,
        mut cursor: Cursor,
        budget: &mut Budget,
    ) -> Result<(), Failure> {
        // The pending arguments, the first on top; and the `if`s that wait for their condition.
        let (mut stack, mut tests) = (Vec::new(), Vec::new());
        loop {
            let (term, frame) = match closure {
                Closure::Term(term, frame) => (term, frame),
                Closure::Symbol(symbol) => {
                    self.finished.push(symbol);
                    return Ok(());
                }
            };
            budget.spend(1 + term.args.len())?;
            stack.extend(term.args.iter().rev().map(|arg| self.close(arg, frame)));
            let mut pop = || stack.pop().expect("the rules are well typed");
            closure = match term.head {
                Head::Variable(variable) => self.lookup(variable, frame),
                Head::Function(function) => {
                    let rules = &self.rules.functions[function].rules;
                    let rule = rules
                        .get(self.choose(rules.len(), &mut cursor))
                        .ok_or(Failure::At(Span::default(), "never ends"))?;
                    let args = Run::append(&mut self.arguments, rule.params.iter().map(|_| pop()));
                    self.name_symbols(&rule.params, args);
                    Closure::Term(&rule.body, self.frames.push((&rule.params, args)))
                }
                Head::Gensym(span) => {
                    let continuation = pop();
                    stack.push(Closure::Symbol(self.store.gensym(span)));
                    self.pass_gensym(&mut cursor);
                    continuation
                }
                Head::If => {
                    let (condition, branches) = (pop(), [pop(), pop()]);
                    tests.push((branches, std::mem::take(&mut stack)));
                    condition
                }
                Head::Bool(value) => {
                    let ([yes, no], outer) = tests.pop().expect("only an `if` evaluates a Boolean");
                    stack = outer;
                    if value { yes } else { no }
                }
                Head::Constructor(constructor, literal, span) => {
                    let node =
                        self.guide.zip(cursor).map(|(guide, (node, _))| &guide.witness[node]);
                    let below = |child: usize| Some((node?.children.get(child).copied()??, 0));
                    self.tasks.push(Task::Make(
                        Shape::Made(constructor, literal),
                        stack.len(),
                        span,
                    ));
                    self.tasks.extend(
                        stack
                            .iter()
                            .zip((0..stack.len()).rev())
                            .map(|(&arg, child)| Task::Reduce(arg, below(child))),
                    );
                    return Ok(());
                }
            };
        }
    }

    fn close(&self, term: &'a Term, frame: FrameId) -> Closure<'a> {
        match term.head {
            Head::Variable(variable) if term.args.is_empty() => self.lookup(variable, frame),
            _ => Closure::Term(term, frame),
        }
    }

    fn lookup(&self, variable: Variable, frame: FrameId) -> Closure<'a> {
        let (params, args) = self.frames[frame];
        self.arguments[args.start as usize
            + params.iter().position(|&param| param == variable).expect("the rules are closed")]
    }

    fn name_symbols(&mut self, params: &[Variable], args: Run) {
        for (&param, &arg) in params.iter().zip(&self.arguments[args.range()]) {
            if let (Closure::Symbol(symbol), Ok(binder)) = (arg, self.rules.variables[param]) {
                self.store.name(symbol, binder);
            }
        }
    }

    fn choose(&mut self, count: usize, cursor: &mut Cursor) -> usize {
        if count < 2 {
            return 0;
        }
        if let (Some(guide), Some((node, used))) = (self.guide, cursor) {
            self.choices
                .script
                .extend(guide.witness[*node].choices.get(*used).map(|&rule| i64::from(rule)));
            *used += 1;
        }
        self.choices.choose(count as i64) as usize
    }

    /// Skips what the scheme's `Gensym` does: it chooses, or it branches.
    fn pass_gensym(&mut self, cursor: &mut Cursor) {
        let (Some(guide), Some((node, used))) = (self.guide, *cursor) else { return };
        *cursor = match guide.property {
            Property::Closed => Some((node, used + 1)),
            Property::Typed => {
                self.choices.any_of(&guide.witness[node].children).flatten().map(|child| (child, 0))
            }
            Property::Automaton => *cursor,
        };
    }
}
