//! From a call-by-value program to the rules of the gensym language (Section 4).
//!
//! One pass copies polymorphic functions for each type that they are used at, abstracts, and goes to
//! continuation-passing style; `lift` then lifts the functions. A value becomes a list of terms:
//!
//! | Type | Terms |
//! |---|---|
//! | `int`, `float`, `unit` | none: a test on them is a choice |
//! | `bool`, `code` | one, exactly |
//! | a tuple | those of its parts |
//! | a function | one, which takes its argument's terms and a continuation |
//! | a list | whether it has elements, and a function that passes any one of them on |
//!
//! The pass always writes the body of one `current` function. A call ends that body, and the call's
//! continuation becomes current. So a long block needs no recursion.

mod functions;
mod lift;
mod matching;

use std::rc::Rc;

use functions::{Job, Template, TemplateId};
use lift::{Draft, Kind};

use super::rules::{FunctionId, Head, Rules, Term, Variable};
use crate::ids::{Table, id};
use crate::ml::infer::{Typing, too_large};
use crate::ml::syntax::{BinderId, ExprId, ExprKind, Literal, Operator, Pattern, Program, Type};
use crate::ml::types::TypeId;
use crate::ml::{DEEPEST, operators};
use crate::source::Fault;

type Translated<T> = Result<T, Box<Fault>>;
type Value = Vec<Term>;

id!(Env);

const MOST_FUNCTIONS: usize = 200_000;

#[derive(Clone, Default)]
struct Scope {
    env: Env,
    /// What the generic type variables stand for in this copy.
    types: Rc<[(TypeId, Type)]>,
}

#[derive(Clone)]
enum Bound<'a> {
    Value(Value),
    /// A member of a group of functions.
    Function(TemplateId, usize),
    /// A polymorphic value, which is made anew for each use.
    Generic(&'a Pattern, ExprId, Scope),
}

struct Cps<'a> {
    program: &'a Program,
    typing: Typing,
    drafts: Table<FunctionId, Draft>,
    variables: Table<Variable, Result<BinderId, &'static str>>,
    current: FunctionId,
    /// The source function being translated, which its helpers are named after.
    name: Rc<str>,
    bindings: Table<Env, (BinderId, Bound<'a>, Env)>,
    templates: Table<TemplateId, Template<'a>>,
    jobs: Vec<Job>,
    depth: usize,
}

pub fn translate(program: &Program, typing: Typing, parameters: &[Type]) -> Translated<Rules> {
    let mut cps = Cps {
        program,
        typing,
        drafts: Table::default(),
        variables: Table::default(),
        current: Rules::START,
        name: "S".into(),
        bindings: Table::filled(1, (BinderId(u32::MAX), Bound::Value(Vec::new()), Env(0))),
        templates: Table::default(),
        jobs: Vec::new(),
        depth: 0,
    };
    cps.draft(Kind::Function, Vec::new());
    cps.entry(parameters)?;
    while let Some(job) = cps.jobs.pop() {
        cps.define(job)?;
    }
    lift::lift(cps.drafts, cps.variables).ok_or_else(|| too_many(program, program.main))
}

fn too_many(program: &Program, at: ExprId) -> Box<Fault> {
    let hint = "each polymorphic function is copied for every type that it is used at";
    Fault::error(program.exprs[at].span, "the generator grows too large to translate", hint).into()
}

fn width(of: &Type) -> usize {
    match &*of.name {
        "bool" | "code" | "->" => 1,
        "list" => 2,
        "*" => of.args.iter().map(width).sum(),
        _ => 0,
    }
}

fn function(id: FunctionId) -> Term {
    Term::atom(Head::Function(id))
}

fn truth(value: bool) -> Value {
    vec![Term::atom(Head::Bool(value))]
}

fn terms(variables: &[Variable]) -> Value {
    variables.iter().map(|&variable| Term::atom(Head::Variable(variable))).collect()
}

impl<'a> Cps<'a> {
    /// Boolean arguments are chosen before anything else, so that the type guessed for a symbol can
    /// depend on them even where `gensym` comes before the test.
    fn entry(&mut self, parameters: &[Type]) -> Translated<()> {
        let ExprKind::Block(items, entry) = &self.program.exprs[self.program.main].kind else {
            unreachable!("a program is a block")
        };
        let mut args: Vec<Value> =
            parameters.iter().map(|of| self.arbitrary(of)).collect::<Translated<_>>()?;
        let mut scope = Scope::default();
        items.iter().try_for_each(|item| self.item(item, &mut scope))?;
        let code = self.apply(*entry, args.len(), &scope, &mut |_, index| {
            Ok(std::mem::take(&mut args[index]))
        })?;
        self.drafts[self.current].bodies = code;
        Ok(())
    }

    fn arbitrary(&mut self, of: &Type) -> Translated<Value> {
        Ok(match &*of.name {
            "bool" => self.any_bool()?,
            "*" => of
                .args
                .iter()
                .map(|part| self.arbitrary(part))
                .collect::<Translated<Vec<_>>>()?
                .concat(),
            "list" => {
                let (has_elements, k) = (self.any_bool()?, self.fresh(Err("k"), 1));
                let (outer, pick) = (self.current, self.draft(Kind::Function, k.clone()));
                self.current = pick;
                let element = self.arbitrary(&of.args[0])?;
                self.end(terms(&k).remove(0).applied(element));
                self.current = outer;
                [has_elements, vec![function(pick)]].concat()
            }
            _ => Vec::new(),
        })
    }

    fn type_of(&mut self, expr: ExprId, scope: &Scope) -> Translated<Type> {
        self.resolve(self.typing.exprs[expr], expr, scope)
    }

    fn resolve(&mut self, id: TypeId, at: ExprId, scope: &Scope) -> Translated<Type> {
        let mut variable = |id: TypeId| {
            scope
                .types
                .iter()
                .find(|(generic, _)| *generic == id)
                .map_or(Type::new("int", []), |(_, of)| of.clone())
        };
        self.typing
            .types
            .resolve(id, &mut variable)
            .map_err(|_| too_large(self.program.exprs[at].span))
    }

    fn expr(&mut self, id: ExprId, scope: &Scope) -> Translated<Value> {
        let program = self.program;
        if self.drafts.len() > MOST_FUNCTIONS || self.depth > 2 * DEEPEST + 8 {
            return Err(too_many(program, id));
        }
        self.depth += 1;
        let value = match &program.exprs[id].kind {
            ExprKind::Literal(Literal::Bool(value)) => Ok(truth(*value)),
            ExprKind::Literal(_) => Ok(Vec::new()),
            ExprKind::Variable(binder) => self.variable(id, *binder, scope),
            ExprKind::Fun(..) => self.lambda(id, scope),
            ExprKind::Apply(operator, args) => {
                self.apply(*operator, args.len(), scope, &mut |cps, index| {
                    cps.expr(args[index], scope)
                })
            }
            ExprKind::Operation(operator, operands) => {
                self.operation(id, *operator, operands, scope)
            }
            ExprKind::If(parts) => self.conditional(id, parts, scope),
            ExprKind::Tuple(parts) => self.each(parts, scope).map(|parts| parts.concat()),
            ExprKind::List(elements) => {
                self.each(elements, scope).map(|elements| self.list(elements, None))
            }
            ExprKind::Match(scrutinee, arms) => self.arms(id, *scrutinee, arms, scope),
            ExprKind::Block(items, result) => {
                let mut scope = scope.clone();
                items
                    .iter()
                    .try_for_each(|item| self.item(item, &mut scope))
                    .and_then(|()| self.expr(*result, &scope))
            }
            ExprKind::Annotated(inner, _) => self.expr(*inner, scope),
            ExprKind::Construct(constructor, args) => self.each(args, scope).map(|mut children| {
                let literal = args.first().and_then(|&arg| program.literal(arg));
                children.truncate(program.constructors[*constructor].arity());
                vec![Term::new(
                    Head::Constructor(*constructor, literal, program.exprs[id].span),
                    children.concat(),
                )]
            }),
            ExprKind::Quote(_) | ExprKind::Escape(_) => unreachable!("staging comes first"),
            ExprKind::Try(..) | ExprKind::Combinator(_) => unreachable!("it is of another dialect"),
        };
        self.depth -= 1;
        value
    }

    fn each(&mut self, exprs: &[ExprId], scope: &Scope) -> Translated<Vec<Value>> {
        exprs.iter().map(|&expr| self.expr(expr, scope)).collect()
    }

    fn conditional(
        &mut self,
        id: ExprId,
        &[condition, yes, no]: &[ExprId; 3],
        scope: &Scope,
    ) -> Translated<Value> {
        let (condition, result) =
            (self.condition(condition, scope)?, width(&self.type_of(id, scope)?));
        self.either(condition, result, &mut |cps, is_true| {
            cps.expr(if is_true { yes } else { no }, scope)
        })
    }

    /// `None` if the abstraction cannot tell.
    fn condition(&mut self, expr: ExprId, scope: &Scope) -> Translated<Option<Term>> {
        match &self.program.exprs[expr].kind {
            ExprKind::Operation(Operator::AnyBool | Operator::Infix(_), operands)
                if !self.type_of(operands[0], scope)?.is("bool") =>
            {
                self.each(operands, scope).map(|_| None)
            }
            _ => self.expr(expr, scope).map(|mut value| value.pop()),
        }
    }

    fn operation(
        &mut self,
        id: ExprId,
        operator: Operator,
        operands: &[ExprId],
        scope: &Scope,
    ) -> Translated<Value> {
        let mut values = self.each(operands, scope)?;
        match operator {
            Operator::Gensym => {
                Ok(self.call(Term::atom(Head::Gensym(self.program.exprs[id].span)), 1))
            }
            Operator::AnyBool => self.any_bool(),
            Operator::Cons => {
                let pick = values.pop().and_then(|mut tail| tail.pop());
                Ok(self.list(values, pick))
            }
            // A run that fails makes no code, and so is as good as one that never ends.
            Operator::Assert | Operator::Assume => {
                let result = width(&self.type_of(id, scope)?);
                let [passed, _] = self.fork(values[0].pop());
                self.current = passed;
                Ok(if result == 0 { Vec::new() } else { self.diverge(result) })
            }
            Operator::Infix(name) if operators::is_comparison(name) => {
                if !self.type_of(operands[0], scope)?.is("bool") {
                    return self.any_bool();
                }
                self.either(values[0].pop(), 1, &mut |cps, left| {
                    cps.either(values[1].last().cloned(), 1, &mut |_, right| {
                        Ok(truth(operators::compares(name, left.partial_cmp(&right))))
                    })
                })
            }
            Operator::Infix(_) | Operator::AnyInt | Operator::FloatOfInt | Operator::GensymCont => {
                Ok(Vec::new())
            }
            _ => unreachable!("it is of another dialect"),
        }
    }

    /// A list of these elements, and of those that `more` picks.
    fn list(&mut self, elements: Vec<Value>, more: Option<Term>) -> Value {
        let (has_elements, k) = (truth(!elements.is_empty()), self.fresh(Err("k"), 1));
        let (pick, k) = (self.draft(Kind::Function, k.clone()), terms(&k).remove(0));
        let bodies = elements.into_iter().map(|element| k.clone().applied(element));
        self.drafts[pick].bodies =
            bodies.chain(more.map(|more| more.applied([k.clone()]))).collect();
        [has_elements, vec![function(pick)]].concat()
    }

    fn any_bool(&mut self) -> Translated<Value> {
        self.either(None, 1, &mut |_, value| Ok(truth(value)))
    }

    fn either(
        &mut self,
        condition: Option<Term>,
        result: usize,
        branch: &mut dyn FnMut(&mut Self, bool) -> Translated<Value>,
    ) -> Translated<Value> {
        let (branches, (join, results)) = (self.fork(condition), self.continuation(result));
        for (start, is_true) in branches.into_iter().zip([true, false]) {
            self.current = start;
            let value = branch(self, is_true)?;
            self.end(function(join).applied(value));
        }
        self.current = join;
        Ok(results)
    }

    /// Ends the current body in a test or a choice, and returns where true and false go on.
    fn fork(&mut self, condition: Option<Term>) -> [FunctionId; 2] {
        let branches = [(); 2].map(|()| self.draft(Kind::Branch, Vec::new()));
        let [yes, no] = branches.map(function);
        self.drafts[self.current].bodies = match condition {
            None => vec![yes, no],
            Some(Term { head: Head::Bool(value), .. }) => vec![if value { yes } else { no }],
            Some(condition) => vec![Term::new(Head::If, [condition, yes, no])],
        };
        branches
    }

    /// Ends the current body by passing a continuation to `callee`, and returns what that is given.
    fn call(&mut self, callee: Term, result: usize) -> Value {
        let (next, results) = self.continuation(result);
        self.end(callee.applied([function(next)]));
        self.current = next;
        results
    }

    /// Leaves the current function without a body, and goes on in one that nothing calls.
    fn diverge(&mut self, result: usize) -> Value {
        let (next, results) = self.continuation(result);
        self.current = next;
        results
    }

    fn continuation(&mut self, result: usize) -> (FunctionId, Value) {
        let params = self.fresh(Err("v"), result);
        let results = terms(&params);
        (self.draft(Kind::Continuation, params), results)
    }

    fn end(&mut self, body: Term) {
        self.drafts[self.current].bodies = vec![body];
    }

    fn draft(&mut self, kind: Kind, params: Vec<Variable>) -> FunctionId {
        self.drafts.push(Draft { name: Rc::clone(&self.name), kind, params, bodies: Vec::new() })
    }

    fn fresh(&mut self, name: Result<BinderId, &'static str>, count: usize) -> Vec<Variable> {
        (0..count).map(|_| self.variables.push(name)).collect()
    }
}
