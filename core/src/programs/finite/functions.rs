//! Each named function becomes a global definition that takes one tuple: its free variables and all
//! its parameters. So it can be recursive, and it is typed only for the calls that are really made.

use std::rc::Rc;

use super::Translation;
use crate::boolean::sorts::{Sort, SortId};
use crate::boolean::syntax::{FunId, Function, Kind, Statement, Symbol, TermId, VarId};
use crate::budget::Stop;
use crate::programs::simple;
use crate::source::Span;

/// A function that has become global.
pub struct Lifted {
    function: FunId,
    free: Vec<simple::VarId>,
    parameters: Vec<simple::VarId>,
}

impl Translation<'_, '_> {
    pub(super) fn lift(&mut self, group: &[(simple::VarId, simple::TermId)]) -> Result<(), Stop> {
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

    /// A term with any number of arguments.
    pub(super) fn application(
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
}
