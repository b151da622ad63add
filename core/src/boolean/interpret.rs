//! The reference semantics (Figure 3), as a machine whose stack is on the heap.

use super::syntax::{Kind, Operator, Program, Statement, TermId, VarId};
use crate::budget::{Budget, Stop};
use crate::ids::{Run, Table, id};
use crate::ml::data::Data;
use crate::ml::syntax::Type;
use crate::runs::Runnable;
use crate::source::{Source, Span, quoted};
use crate::trace::{Chooser, Ending, Event, LONGEST_VALUE, MOST_VARIABLES_SHOWN, Trace};

id!(
    /// The innermost binding of an environment ρ.
    Env
);

const EMPTY: Env = Env(0);

#[derive(Clone, Copy)]
enum Value {
    Bool(bool),
    Tuple(Run),
    /// `close p in ρ`. A function symbol is its definition in the empty environment.
    Closure(TermId, Env),
}

enum Task {
    Evaluate(TermId, Env),
    /// The values of the term's operands are on the stack.
    Reduce(TermId, Env),
    /// The value of this statement of a block is on the stack.
    Continue(TermId, usize, Env),
    /// Only a trace needs to know where a call returns.
    Return(Span, Env),
}

struct Machine<'a> {
    program: &'a Program,
    text: &'a str,
    chooser: &'a mut dyn Chooser,
    trace: &'a mut Trace,
    bindings: Table<Env, (VarId, Value, Env)>,
    heap: Vec<Value>,
    stack: Vec<Value>,
    tasks: Vec<Task>,
    work: usize,
}

impl Runnable for Program {
    fn parameters(&self) -> &[Type] {
        &[]
    }

    fn run(
        &self,
        source: &Source,
        _: &[Data],
        chooser: &mut dyn Chooser,
        trace: &mut Trace,
        budget: &mut Budget,
    ) -> Result<Ending, Stop> {
        let mut machine = Machine {
            program: self,
            text: source.text(),
            chooser,
            trace,
            bindings: Table::filled(1, (VarId(u32::MAX), Value::Bool(false), EMPTY)),
            heap: Vec::new(),
            stack: Vec::new(),
            tasks: vec![Task::Evaluate(self.main, EMPTY)],
            work: 0,
        };
        while let Some(task) = machine.tasks.pop() {
            budget.spend(1 + std::mem::take(&mut machine.work) / 8)?;
            if let Err(ending) = machine.perform(task) {
                return Ok(ending);
            }
        }
        let value = machine.pop();
        Ok(Ending::Value(machine.show(value)))
    }
}

impl Machine<'_> {
    fn perform(&mut self, task: Task) -> Result<(), Ending> {
        match task {
            Task::Evaluate(term, env) => self.evaluate(term, env)?,
            Task::Reduce(term, env) => self.reduce(term, env),
            Task::Continue(block, index, env) => self.statement(block, index, env)?,
            Task::Return(call, env) => {
                let value = self.stack[self.stack.len() - 1];
                self.trace.leave();
                self.note(Event::Return, call, env, |it| {
                    format!("{} returns `{}`.", it.quote(call), it.show(value))
                });
            }
        }
        Ok(())
    }

    fn pop(&mut self) -> Value {
        self.stack.pop().expect("each task leaves what the next one takes")
    }

    fn pop_truth(&mut self) -> bool {
        matches!(self.pop(), Value::Bool(true))
    }

    fn evaluate(&mut self, id: TermId, env: Env) -> Result<(), Ending> {
        let (term, program) = (&self.program.terms[id], self.program);
        match &term.kind {
            Kind::Bool(value) => self.stack.push(Value::Bool(*value)),
            Kind::Variable(variable) => {
                let mut env = env;
                while self.bindings[env].0 != *variable {
                    (env, self.work) = (self.bindings[env].2, self.work + 1);
                }
                self.stack.push(self.bindings[env].1);
            }
            Kind::Function(function) => {
                self.stack.push(Value::Closure(program.functions[*function].lambda, EMPTY))
            }
            Kind::Lambda(..) => self.stack.push(Value::Closure(id, env)),
            Kind::Not(first) | Kind::Project(_, first) | Kind::If([first, ..]) => {
                self.operands(id, &[*first], env)
            }
            Kind::Operation(_, all) | Kind::Tuple(all) => self.operands(id, all, env),
            Kind::Apply(function, argument) => self.operands(id, &[*function, *argument], env),
            Kind::Choice(branches) => {
                let branch = branches[self.chooser.choose(branches.len() as i64) as usize];
                let chosen = &self.text[program.terms[branch].span.range()];
                self.trace.chose(term.span, || quoted(chosen));
                self.note(Event::Choice, term.span, env, |_| format!("Choose {}.", quoted(chosen)));
                self.tasks.push(Task::Evaluate(branch, env));
            }
            Kind::Block(..) => self.begin_statement(id, 0, env),
            Kind::Fail => {
                self.note(Event::Fail, term.span, env, |_| "The run reaches `fail`.".to_owned());
                return Err(Ending::Violation(term.span, "the program reaches `fail`".to_owned()));
            }
            Kind::Omega => return Err(Ending::Blocked(term.span, "it reaches `omega`")),
        }
        Ok(())
    }

    fn operands(&mut self, term: TermId, operands: &[TermId], env: Env) {
        self.tasks.push(Task::Reduce(term, env));
        self.tasks.extend(operands.iter().rev().map(|&operand| Task::Evaluate(operand, env)));
    }

    fn reduce(&mut self, id: TermId, env: Env) {
        let term = &self.program.terms[id];
        let value = match &term.kind {
            Kind::Not(_) => Value::Bool(!self.pop_truth()),
            Kind::Operation(operator, operands) => {
                let trues = operands.iter().filter(|_| self.pop_truth()).count();
                Value::Bool(match operator {
                    Operator::And => trues == operands.len(),
                    Operator::Or => trues > 0,
                })
            }
            Kind::Tuple(parts) => {
                let parts = self.stack.drain(self.stack.len() - parts.len()..);
                Value::Tuple(Run::append(&mut self.heap, parts))
            }
            Kind::Project(index, _) => match self.pop() {
                Value::Tuple(parts) => self.heap[(parts.start + index) as usize],
                _ => unreachable!("only a tuple is projected"),
            },
            Kind::If([condition, yes, no]) => {
                let truth = self.test(*condition, env, ["so take `else`", "so take `then`"]);
                return self.tasks.push(Task::Evaluate(if truth { *yes } else { *no }, env));
            }
            _ => return self.call(term.span, env),
        };
        self.stack.push(value);
    }

    fn test(&mut self, condition: TermId, env: Env, consequences: [&str; 2]) -> bool {
        let (truth, span) = (self.pop_truth(), self.program.terms[condition].span);
        self.note(Event::Test, span, env, |it| {
            format!("{} is {truth}, {}.", it.quote(span), consequences[usize::from(truth)])
        });
        truth
    }

    fn call(&mut self, span: Span, caller: Env) {
        let (argument, Value::Closure(lambda, env)) = (self.pop(), self.pop()) else {
            unreachable!("only a function is applied")
        };
        let (parameter, body) = self.program.lambda(lambda).expect("a closure is of a function");
        let env = self.bindings.push((parameter, argument, env));
        // A function that only waits for its next argument is not worth a step.
        if self.trace.is_on() && self.program.lambda(body).is_none() {
            self.trace.enter(span);
            self.tasks.push(Task::Return(span, caller));
            self.note(Event::Call, span, env, |it| {
                let name = quoted(&it.program.variables[parameter].name);
                format!("Call {}, with {name} = `{}`.", it.function(lambda), it.show(argument))
            });
        }
        self.tasks.push(Task::Evaluate(body, env));
    }

    fn block(&self, block: TermId, index: usize) -> Result<Statement, TermId> {
        let Kind::Block(statements, result) = &self.program.terms[block].kind else {
            unreachable!("only a block has statements")
        };
        statements.get(index).copied().ok_or(*result)
    }

    fn begin_statement(&mut self, block: TermId, index: usize, env: Env) {
        let next = self.block(block, index).map(Statement::term);
        self.tasks.extend(next.is_ok().then_some(Task::Continue(block, index, env)));
        self.tasks.push(Task::Evaluate(next.unwrap_or_else(|result| result), env));
    }

    fn statement(&mut self, block: TermId, index: usize, mut env: Env) -> Result<(), Ending> {
        match self.block(block, index).expect("a statement was begun") {
            Statement::Let(variable, _) => {
                let (value, symbol) = (self.pop(), &self.program.variables[variable]);
                env = self.bindings.push((variable, value, env));
                self.note(Event::Bind, symbol.span, env, |it| {
                    format!("{} is `{}`.", quoted(&symbol.name), it.show(value))
                });
            }
            Statement::Assume(condition) => {
                if !self.test(condition, env, ["so the run stops", "as assumed"]) {
                    let span = self.program.terms[condition].span;
                    return Err(Ending::Blocked(span, "an assumption is false"));
                }
            }
        }
        self.begin_statement(block, index + 1, env);
        Ok(())
    }

    fn note(&mut self, event: Event, span: Span, env: Env, sentence: impl FnOnce(&Self) -> String) {
        if !self.trace.wants(span) {
            return;
        }
        let scope = std::iter::successors(Some(env), |&env| Some(self.bindings[env].2));
        let variables = scope.take_while(|&env| env != EMPTY).take(MOST_VARIABLES_SHOWN);
        let variables = variables.map(|env| {
            let (variable, value, _) = self.bindings[env];
            (self.program.variables[variable].name.to_string(), self.show(value))
        });
        let (sentence, variables) = (sentence(self), variables.collect());
        self.trace.record(event, span, sentence, variables);
    }

    fn quote(&self, span: Span) -> String {
        quoted(&self.text[span.range()])
    }

    /// The name of the definition that a function is, or is the rest of; else its text.
    fn function(&self, lambda: TermId) -> String {
        let rests =
            |first| std::iter::successors(Some(first), |&t| Some(self.program.lambda(t)?.1));
        match self.program.functions.values().find(|f| rests(f.lambda).any(|t| t == lambda)) {
            Some(function) => quoted(&function.symbol.name),
            None => self.quote(self.program.terms[lambda].span),
        }
    }

    fn show(&self, value: Value) -> String {
        let mut text = String::new();
        self.write(value, &mut text);
        text
    }

    fn write(&self, value: Value, text: &mut String) {
        match value {
            Value::Bool(value) => text.push_str(if value { "true" } else { "false" }),
            Value::Closure(lambda, _) => text.push_str(self.function(lambda).trim_matches('`')),
            Value::Tuple(parts) => {
                text.push('⟨');
                for (index, &part) in self.heap[parts.range()].iter().enumerate() {
                    text.push_str(if index > 0 { ", " } else { "" });
                    if text.len() > 2 * LONGEST_VALUE {
                        text.push('…');
                        break;
                    }
                    self.write(part, text);
                }
                text.push('⟩');
            }
        }
    }
}
