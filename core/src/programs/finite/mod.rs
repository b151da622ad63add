//! From a simple program whose data is finite to a Boolean program with the same runs.
//!
//! Each named function becomes a global definition that takes one tuple: its free variables and all
//! its parameters. So it can be recursive, and it is typed only for the calls that are really made.
//! A run begins with one choice for each Boolean in the entry's arguments.

mod integers;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::simple::{self, Primitive, Simple, Type, TypeId};
use crate::boolean::sorts::{Look, Sort, SortId};
use crate::boolean::syntax::{FunId, Function, Kind, Program, Statement, Symbol, TermId, VarId};
use crate::budget::{Budget, Stop};
use crate::ids::Table;
use crate::ml::data::Data;
use crate::ml::syntax::{self, Literal};
use crate::source::Span;
pub use integers::{Infinite, Integers};

/// A function that has become global.
struct Lifted {
    function: FunId,
    free: Vec<simple::VarId>,
    parameters: Vec<simple::VarId>,
}

struct Translation<'a, 'host> {
    old: &'a Simple,
    integers: &'a Integers,
    budget: &'a mut Budget<'host>,
    out: Program,
    sorts: Table<TypeId, SortId>,
    /// The variables of the definition that is being translated.
    variables: FxHashMap<simple::VarId, VarId>,
    lifted: FxHashMap<simple::VarId, Rc<Lifted>>,
    /// A name for a constant is replaced by it, so that no function has to be passed it.
    constants: FxHashMap<simple::VarId, simple::TermId>,
}

pub fn translate(old: &Simple, integers: &Integers, budget: &mut Budget) -> Result<Program, Stop> {
    budget.enter("translating to a Boolean program");
    let mut it = Translation {
        old,
        integers,
        budget,
        out: Program::default(),
        sorts: Table::default(),
        variables: FxHashMap::default(),
        lifted: FxHashMap::default(),
        constants: FxHashMap::default(),
    };
    let integer = it.out.sorts.distinct(Sort::Tuple(vec![SortId::BOOL; integers.width()]));
    it.out.sorts.looks.insert(integer, Look::Integer(integers.values.clone()));
    for ty in old.types.all.values() {
        let sort = match ty {
            Type::Bool => Sort::Bool,
            Type::Int => {
                it.sorts.push(integer);
                continue;
            }
            Type::Tuple(parts) => Sort::Tuple(parts.iter().map(|&part| it.sorts[part]).collect()),
            Type::Arrow(from, to) => Sort::Arrow(it.sorts[*from], it.sorts[*to]),
            // Only code that has been dropped has lists.
            Type::List(_) => Sort::Tuple(Vec::new()),
        };
        it.sorts.push(it.out.sorts.intern(sort));
    }
    let outcome = |&ty: &TypeId| (it.sorts[ty], Look::Outcome(old.exceptions.clone()));
    it.out.sorts.looks.extend(old.outcomes.iter().map(outcome));
    let (span, mut statements) = (old.terms[old.main].span, Vec::new());
    for &parameter in &old.parameters {
        let value = it.arbitrary(old.variables[parameter].ty, span);
        statements.push(Statement::Let(it.declare(parameter), value));
    }
    let main = it.term(old.main)?;
    it.out.main = it.block(statements, main, span);
    Ok(it.out)
}

/// Takes the entry's arguments off the front of the choices of a run.
pub fn arguments(parameters: &[syntax::Type], choices: &mut std::slice::Iter<i64>) -> Vec<Data> {
    let argument = |of: &syntax::Type| match &*of.name {
        "bool" => Data::Literal(Literal::Bool(choices.next() == Some(&1))),
        "int" => Data::Literal(Literal::Int(0)),
        "*" => Data::Tuple(arguments(&of.args, choices)),
        _ => Data::Literal(Literal::Unit),
    };
    parameters.iter().map(argument).collect()
}

impl Translation<'_, '_> {
    fn arbitrary(&mut self, ty: TypeId, span: Span) -> TermId {
        let kind = match &self.old.types[ty] {
            Type::Bool => {
                Kind::Choice([false, true].map(|b| self.out.add(Kind::Bool(b), span)).into())
            }
            Type::Tuple(parts) => {
                Kind::Tuple(parts.iter().map(|&it| self.arbitrary(it, span)).collect())
            }
            _ => return self.integer(0, span),
        };
        self.out.add(kind, span)
    }

    fn integer(&mut self, value: i64, span: Span) -> TermId {
        let bits =
            self.integers.bits(value).map(|bit| self.out.add(Kind::Bool(bit), span)).collect();
        self.out.add_sorted(Kind::Tuple(bits), self.sorts[TypeId::INT], span)
    }

    fn declare(&mut self, old: simple::VarId) -> VarId {
        let simple::Variable { name, span, ty } = self.old.variables[old].clone();
        let variable = self.out.variables.push(Symbol { name, span, sort: self.sorts[ty] });
        self.variables.insert(old, variable);
        variable
    }

    fn fresh(&mut self, name: &str, sort: SortId) -> VarId {
        self.out.variables.push(Symbol { name: name.into(), span: Span::default(), sort })
    }

    fn name(&mut self, term: TermId, statements: &mut Vec<Statement>) -> VarId {
        let variable = self.fresh("v", self.out.sort(term));
        statements.push(Statement::Let(variable, term));
        variable
    }

    fn block(&mut self, statements: Vec<Statement>, result: TermId, span: Span) -> TermId {
        if statements.is_empty() {
            result
        } else {
            self.out.add(Kind::Block(statements, result), span)
        }
    }

    fn terms(&mut self, all: &[simple::TermId]) -> Result<Vec<TermId>, Stop> {
        all.iter().map(|&term| self.term(term)).collect()
    }

    fn term(&mut self, id: simple::TermId) -> Result<TermId, Stop> {
        use simple::Kind as Old;
        self.budget.spend(8)?;
        let simple::Term { kind, ty, span, .. } = &self.old.terms[id];
        let kind = match kind {
            Old::Bool(value) => Kind::Bool(*value),
            Old::Int(value) => return Ok(self.integer(*value, *span)),
            Old::Variable(_) => return self.application(id, &[], *span),
            Old::Apply(function, arguments) => {
                return self.application(*function, arguments, *span);
            }
            Old::Fun(parameters, body) => {
                let parameters: Vec<VarId> = parameters.iter().map(|&x| self.declare(x)).collect();
                return self.term(*body).map(|body| self.lambdas(&parameters, body, *span));
            }
            Old::Primitive(primitive, operands) => {
                return self.primitive(*primitive, operands, *span);
            }
            Old::If(all) => self.terms(all).map(|all| Kind::If([all[0], all[1], all[2]]))?,
            Old::Tuple(parts) => Kind::Tuple(self.terms(parts)?),
            Old::Project(index, tuple) => Kind::Project(*index, self.term(*tuple)?),
            Old::Block(old, result) => {
                let mut statements = Vec::new();
                old.iter().try_for_each(|statement| self.statement(statement, &mut statements))?;
                return self.term(*result).map(|result| self.block(statements, result, *span));
            }
            Old::Fail => Kind::Fail,
            Old::Diverge => Kind::Omega,
            Old::Exceptional(_) => unreachable!("exceptions have been encoded"),
        };
        Ok(self.out.add_sorted(kind, self.sorts[*ty], *span))
    }

    fn lambdas(&mut self, parameters: &[VarId], body: TermId, span: Span) -> TermId {
        parameters.iter().rfold(body, |body, &x| self.out.add(Kind::Lambda(x, body), span))
    }

    fn statement(&mut self, old: &simple::Statement, out: &mut Vec<Statement>) -> Result<(), Stop> {
        let simple::Statement::Let(variable, value) = *old else {
            return self.lift(&old.bindings());
        };
        match self.old.terms[value].kind {
            simple::Kind::Fun(..) => self.lift(&[(variable, value)])?,
            simple::Kind::Bool(_) | simple::Kind::Int(_) => {
                self.constants.extend([(variable, value)])
            }
            _ => {
                let value = self.term(value)?;
                out.push(Statement::Let(self.declare(variable), value));
            }
        }
        Ok(())
    }

    fn lift(&mut self, group: &[(simple::VarId, simple::TermId)]) -> Result<(), Stop> {
        let mut free = Vec::new();
        for used in group.iter().flat_map(|&(_, function)| self.old.free_variables(function)) {
            let own = self.variables.contains_key(&used).then_some(used);
            let inherited = self.lifted.get(&used).map_or(&[][..], |lifted| &lifted.free);
            self.budget.spend(1 + inherited.len())?;
            free.extend(own.iter().chain(inherited));
        }
        free.sort_unstable();
        free.dedup();
        let mut bodies = Vec::new();
        for &(name, function) in group {
            let simple::Kind::Fun(parameters, body) = self.old.terms[function].kind.clone() else {
                unreachable!("only functions are lifted")
            };
            let inputs =
                free.iter().chain(&parameters).map(|&x| self.sorts[self.old.variables[x].ty]);
            let from = match inputs.collect::<Vec<_>>() {
                only if only.len() == 1 => only[0],
                all => self.out.sorts.intern(Sort::Tuple(all)),
            };
            let sort = self.out.sorts.intern(Sort::Arrow(from, self.sorts[self.old.ty(body)]));
            let simple::Variable { name: text, span, .. } = self.old.variables[name].clone();
            let (symbol, lambda) = (Symbol { name: text, span, sort }, TermId::default());
            let function = self.out.functions.push(Function { symbol, lambda });
            let lifted = Rc::new(Lifted { function, free: free.clone(), parameters });
            self.budget.spend(free.len())?;
            self.lifted.insert(name, Rc::clone(&lifted));
            bodies.push((lifted, from, body));
        }
        let outer = std::mem::take(&mut self.variables);
        for (lifted, from, body) in bodies {
            self.out.functions[lifted.function].lambda = self.definition(&lifted, from, body)?;
        }
        self.variables = outer;
        Ok(())
    }

    fn definition(
        &mut self,
        lifted: &Lifted,
        from: SortId,
        body: simple::TermId,
    ) -> Result<TermId, Stop> {
        let (span, mut statements) = (self.old.terms[body].span, Vec::new());
        self.variables.clear();
        let inputs: Vec<VarId> =
            lifted.free.iter().chain(&lifted.parameters).map(|&x| self.declare(x)).collect();
        let parameter = if let [only] = inputs[..] { only } else { self.fresh("args", from) };
        for (index, &input) in (0..).zip(&inputs).filter(|_| inputs.len() > 1) {
            statements.push(Statement::Let(input, self.project(index, parameter, span)));
        }
        let body = self.term(body)?;
        let body = self.block(statements, body, span);
        Ok(self.lambdas(&[parameter], body, span))
    }

    fn project(&mut self, index: u32, tuple: VarId, span: Span) -> TermId {
        let tuple = self.out.add(Kind::Variable(tuple), span);
        self.out.add(Kind::Project(index, tuple), span)
    }

    /// A term with any number of arguments.
    fn application(
        &mut self,
        function: simple::TermId,
        arguments: &[simple::TermId],
        span: Span,
    ) -> Result<TermId, Stop> {
        let (head, at) = (&self.old.terms[function].kind, self.old.terms[function].span);
        let function = match *head {
            simple::Kind::Variable(name) => {
                match (self.lifted.get(&name), self.constants.get(&name)) {
                    (Some(lifted), _) => return self.call(&Rc::clone(lifted), arguments, span),
                    (_, Some(&constant)) => self.term(constant)?,
                    _ => self.out.add(Kind::Variable(self.variables[&name]), at),
                }
            }
            _ => self.term(function)?,
        };
        // All but the first argument are evaluated before any call, unless nobody could tell.
        if arguments.iter().skip(1).all(|&argument| self.old.is_pure(argument)) {
            return self.terms(arguments).map(|arguments| self.apply(function, &arguments, span));
        }
        let (all, mut statements) = ([vec![function], self.terms(arguments)?].concat(), Vec::new());
        let all = self.computed(all, &mut statements, span);
        let result = self.apply(all[0], &all[1..], span);
        Ok(self.block(statements, result, span))
    }

    fn computed(
        &mut self,
        terms: Vec<TermId>,
        statements: &mut Vec<Statement>,
        span: Span,
    ) -> Vec<TermId> {
        let computed = |term: TermId| match self.out.terms[term].kind {
            Kind::Variable(_) | Kind::Bool(_) => term,
            _ => {
                let variable = self.name(term, statements);
                self.out.add(Kind::Variable(variable), span)
            }
        };
        terms.into_iter().map(computed).collect()
    }

    fn apply(&mut self, function: TermId, arguments: &[TermId], span: Span) -> TermId {
        arguments.iter().fold(function, |f, &argument| self.out.add(Kind::Apply(f, argument), span))
    }

    /// With too few arguments, this makes a function that waits for the rest.
    fn call(
        &mut self,
        lifted: &Lifted,
        given: &[simple::TermId],
        span: Span,
    ) -> Result<TermId, Stop> {
        let (arity, mut statements) = (lifted.parameters.len(), Vec::new());
        let mut given = self.terms(given)?;
        if given.len() != arity {
            given = self.computed(given, &mut statements, span);
        }
        let extra = given.split_off(arity.min(given.len()));
        let missing = lifted.parameters[given.len()..].iter().map(|&x| &self.old.variables[x]);
        let missing: Vec<VarId> = missing.map(|x| self.fresh(&x.name, self.sorts[x.ty])).collect();
        self.budget.spend(8 * lifted.free.len())?;
        let free: Vec<VarId> = lifted.free.iter().map(|x| self.variables[x]).collect();
        let [free, waited] = [&free, &missing]
            .map(|all| all.iter().map(|&x| self.out.add(Kind::Variable(x), span)).collect());
        let input = match [free, given, waited].concat() {
            only if only.len() == 1 => only[0],
            all => self.out.add(Kind::Tuple(all), span),
        };
        let function = self.out.add(Kind::Function(lifted.function), span);
        let result = self.apply(function, &[vec![input], extra].concat(), span);
        let result = self.lambdas(&missing, result, span);
        Ok(self.block(statements, result, span))
    }

    fn primitive(
        &mut self,
        of: Primitive,
        old: &[simple::TermId],
        span: Span,
    ) -> Result<TermId, Stop> {
        let (operands, mut statements) = (self.terms(old)?, Vec::new());
        let result = match of {
            Primitive::Not => self.out.add(Kind::Not(operands[0]), span),
            Primitive::AnyBool => self.arbitrary(TypeId::BOOL, span),
            Primitive::AnyInt => {
                self.name(operands[0], &mut statements);
                let count = self.integers.branches(&self.old.terms[old[0]].kind);
                self.budget.spend(8 * count as usize)?;
                let branches = (0..count).map(|value| self.integer(value, span)).collect();
                self.out.add(Kind::Choice(branches), span)
            }
            Primitive::Compare(name) => {
                let both = [0, 1].map(|side| self.name(operands[side], &mut statements));
                self.compare(name, both, span)
            }
            _ => unreachable!("finite data has neither arithmetic nor lists"),
        };
        Ok(self.block(statements, result, span))
    }

    /// The highest bit that differs decides.
    fn compare(&mut self, name: &str, [a, b]: [VarId; 2], span: Span) -> TermId {
        use std::cmp::Ordering::{Equal, Greater, Less};
        let answer = |it: &mut Self, order| {
            it.out.add(Kind::Bool(crate::ml::operators::compares(name, Some(order))), span)
        };
        let all_equal = answer(self, Equal);
        (0..self.integers.width() as u32).rfold(all_equal, |lower, bit| {
            let [x, y, not_y, again] = [a, b, b, a].map(|it| self.project(bit, it, span));
            let not_y = self.out.add(Kind::Not(not_y), span);
            let same = self.out.add(Kind::If([x, y, not_y]), span);
            let parts = [again, answer(self, Greater), answer(self, Less)];
            let decided = self.out.add(Kind::If(parts), span);
            self.out.add(Kind::If([same, lower, decided]), span)
        })
    }
}
