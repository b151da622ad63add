//! Definitions and calls. A function is translated when it is first used at a type.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lift::Kind;
use super::{Bound, Cps, Scope, Translated, Value, function, terms, width};
use crate::generators::rules::{FunctionId, Term, Variable};
use crate::ids::id;
use crate::ml::syntax::{BinderId, ExprId, ExprKind, Item, Type};
use crate::ml::types::TypeId;

id!(TemplateId);

/// The functions of one `let`, at one set of types.
pub struct Template<'a> {
    item: &'a Item,
    scope: Scope,
    instances: FxHashMap<Vec<(TypeId, Type)>, TemplateId>,
    members: FxHashMap<usize, Worker>,
}

/// A function that takes all its parameters at once, and then its continuation.
#[derive(Clone)]
pub struct Worker {
    id: FunctionId,
    params: Vec<Vec<Variable>>,
}

/// A body that is still to be translated.
pub struct Job {
    worker: Worker,
    lambda: ExprId,
    scope: Scope,
}

impl<'a> Cps<'a> {
    pub fn item(&mut self, item: &'a Item, scope: &mut Scope) -> Translated<()> {
        let (outer, mut template) = (scope.clone(), None);
        for (index, (pattern, value)) in item.bindings.iter().enumerate() {
            let mut binders = Vec::new();
            pattern.binders(&mut binders);
            if let (Some(binder), ExprKind::Fun(..)) =
                (pattern.binder(), self.program.unannotated(*value))
            {
                let template = *template.get_or_insert_with(|| self.template(item, outer.clone()));
                self.bind(binder, Bound::Function(template, index), scope);
            } else if binders.iter().any(|binder| self.typing.polymorphic.contains(binder)) {
                binders.into_iter().for_each(|binder| {
                    self.bind(binder, Bound::Generic(pattern, *value, outer.clone()), scope)
                });
            } else {
                let (of, value) = (self.type_of(*value, &outer)?, self.expr(*value, &outer)?);
                self.destructure(pattern, value, &of, None, scope)?;
            }
        }
        Ok(())
    }

    pub fn bind(&mut self, binder: BinderId, bound: Bound<'a>, scope: &mut Scope) {
        scope.env = self.bindings.push((binder, bound, scope.env));
    }

    fn lookup(&self, binder: BinderId, scope: &Scope) -> Bound<'a> {
        let mut env = scope.env;
        while self.bindings[env].0 != binder {
            env = self.bindings[env].2;
        }
        self.bindings[env].1.clone()
    }

    /// Within a `let rec`, the functions stand for this very copy.
    fn template(&mut self, item: &'a Item, mut scope: Scope) -> TemplateId {
        let id = self.templates.next_id();
        for (index, (pattern, _)) in item.bindings.iter().enumerate().filter(|_| item.is_recursive)
        {
            pattern
                .binder()
                .into_iter()
                .for_each(|binder| self.bind(binder, Bound::Function(id, index), &mut scope));
        }
        self.templates.push(Template {
            item,
            scope,
            instances: FxHashMap::default(),
            members: FxHashMap::default(),
        })
    }

    /// What a use of a polymorphic variable puts for its generic type variables.
    fn instance(&mut self, variable: ExprId, scope: &Scope) -> Translated<Vec<(TypeId, Type)>> {
        let instance = self.typing.instances.get(&variable).cloned().unwrap_or_default();
        instance
            .into_iter()
            .map(|(generic, of)| Ok((generic, self.resolve(of, variable, scope)?)))
            .collect()
    }

    fn member(
        &mut self,
        mut template: TemplateId,
        index: usize,
        variable: ExprId,
        scope: &Scope,
    ) -> Translated<Worker> {
        let types = self.instance(variable, scope)?;
        if !types.is_empty() {
            let (generic, Template { item, scope, instances, .. }) =
                (template, &self.templates[template]);
            template = match instances.get(&types) {
                Some(&known) => known,
                None => self.template(item, scope.with(&types)),
            };
            self.templates[generic].instances.insert(types, template);
        }
        let Template { item, scope, members, .. } = &self.templates[template];
        if let Some(known) = members.get(&index) {
            return Ok(known.clone());
        }
        let (pattern, lambda) = &item.bindings[index];
        let name = pattern.binder().map(|binder| Rc::clone(&self.program.binders[binder].name));
        let worker = self.declare(*lambda, name, scope.clone())?;
        self.templates[template].members.insert(index, worker.clone());
        Ok(worker)
    }

    fn declare(
        &mut self,
        lambda: ExprId,
        name: Option<Rc<str>>,
        scope: Scope,
    ) -> Translated<Worker> {
        let ExprKind::Fun(patterns, _) = self.program.unannotated(lambda) else {
            unreachable!("it is a function")
        };
        let whole = self.type_of(lambda, &scope)?;
        let params: Vec<_> = patterns
            .iter()
            .zip(arrows(&whole))
            .map(|(_, (from, _))| self.fresh(Err("v"), width(from)))
            .collect();
        let k = self.fresh(Err("k"), 1);
        let id = self.draft(Kind::Function, [params.concat(), k].concat());
        name.into_iter().for_each(|name| self.drafts[id].name = name);
        self.jobs.push(Job { worker: Worker { id, params: params.clone() }, lambda, scope });
        Ok(Worker { id, params })
    }

    pub fn define(&mut self, Job { worker, lambda, mut scope }: Job) -> Translated<()> {
        let ExprKind::Fun(patterns, body) = self.program.unannotated(lambda) else {
            unreachable!("it is a function")
        };
        (self.current, self.name) = (worker.id, Rc::clone(&self.drafts[worker.id].name));
        let (whole, k) = (
            self.type_of(lambda, &scope)?,
            terms(&self.drafts[worker.id].params).pop().expect("the continuation is last"),
        );
        for ((pattern, params), (of, _)) in patterns.iter().zip(&worker.params).zip(arrows(&whole))
        {
            self.destructure(pattern, terms(params), of, None, &mut scope)?;
        }
        let result = self.expr(*body, &scope)?;
        self.end(k.applied(result));
        Ok(())
    }

    /// A worker as a value, which takes one argument at a time.
    fn curried(&mut self, worker: &Worker) -> Value {
        if worker.params.len() == 1 {
            return vec![function(worker.id)];
        }
        let params: Vec<Vec<Variable>> =
            worker.params.iter().map(|params| self.fresh(Err("v"), params.len())).collect();
        let mut next: Option<FunctionId> = None;
        for group in params.iter().rev() {
            let k = self.fresh(Err("k"), 1);
            let step = self.draft(Kind::Function, [&group[..], &k].concat());
            self.drafts[step].name = Rc::clone(&self.drafts[worker.id].name);
            self.drafts[step].bodies = vec![match next {
                Some(next) => terms(&k).remove(0).applied([function(next)]),
                None => function(worker.id).applied(terms(&[params.concat(), k].concat())),
            }];
            next = Some(step);
        }
        next.map(function).into_iter().collect()
    }

    pub fn lambda(&mut self, lambda: ExprId, scope: &Scope) -> Translated<Value> {
        self.declare(lambda, None, scope.clone()).map(|worker| self.curried(&worker))
    }

    pub fn variable(&mut self, id: ExprId, binder: BinderId, scope: &Scope) -> Translated<Value> {
        match self.lookup(binder, scope) {
            Bound::Value(value) => Ok(value),
            Bound::Function(template, index) => {
                self.member(template, index, id, scope).map(|worker| self.curried(&worker))
            }
            Bound::Generic(pattern, value, home) => {
                let mut home = home.with(&self.instance(id, scope)?);
                let (of, value) = (self.type_of(value, &home)?, self.expr(value, &home)?);
                self.destructure(pattern, value, &of, None, &mut home)?;
                self.variable(id, binder, &home)
            }
        }
    }

    /// A named function that is given all its parameters is called directly.
    pub fn apply(
        &mut self,
        operator: ExprId,
        count: usize,
        scope: &Scope,
        argument: &mut dyn FnMut(&mut Self, usize) -> Translated<Value>,
    ) -> Translated<Value> {
        let whole = self.type_of(operator, scope)?;
        let results: Vec<usize> = arrows(&whole).map(|(_, to)| width(to)).collect();
        let mut worker = None;
        if let ExprKind::Variable(binder) = self.program.exprs[operator].kind
            && let Bound::Function(template, index) = self.lookup(binder, scope)
        {
            worker = Some(self.member(template, index, operator, scope)?)
                .filter(|worker| worker.params.len() <= count);
        }
        let (mut value, given) = match worker {
            None => (self.expr(operator, scope)?, 0),
            Some(Worker { id, params }) => {
                let args: Vec<Value> = (0..params.len())
                    .map(|index| argument(self, index))
                    .collect::<Translated<_>>()?;
                (
                    self.call(function(id).applied(args.concat()), results[params.len() - 1]),
                    params.len(),
                )
            }
        };
        for (index, &result) in results.iter().enumerate().take(count).skip(given) {
            let callee: Term = value.remove(0).applied(argument(self, index)?);
            value = self.call(callee, result);
        }
        Ok(value)
    }
}

impl Scope {
    fn with(&self, types: &[(TypeId, Type)]) -> Scope {
        Scope { env: self.env, types: [types, &self.types].concat().into() }
    }
}

/// Each parameter of a function's type, with the result after it.
fn arrows(mut of: &Type) -> impl Iterator<Item = (&Type, &Type)> {
    std::iter::from_fn(move || {
        let [from, to] = &of.args[..] else { return None };
        std::mem::replace(&mut of, to).is("->").then_some((from, to))
    })
}
