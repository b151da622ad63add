//! Confirms that environments prove a program safe (Theorem 3): the flow sets are acceptable, δ̂ has
//! every argument, Γ has every type of every definition, and the main term does not have `fail`.
//!
//! It types each term by the rules of Figure 4 with (Fun′), and takes no fixpoint.

mod blocks;
mod flows;
mod sets;

use rustc_hash::FxHashMap;

use super::syntax::{Kind, Operator, Program, TermId, VarId};
use super::types::{Environments, Ty};
use crate::budget::Budget;
use crate::hors::checker::Refusal;
use crate::ids::Table;
use crate::source::quoted;
use sets::{Set, Sets};

/// The reason is kept in the [`Checker`], so that results stay small.
struct Refused;

type Checked<T> = Result<T, Refused>;

struct Checker<'a, 'host> {
    program: &'a Program,
    given: &'a mut Environments,
    budget: &'a mut Budget<'host>,
    /// For each application, the parameters that its argument can be bound to.
    callees: Table<TermId, Vec<VarId>>,
    /// Δ. Every variable has one binder, so a binding is never undone.
    local: Table<VarId, Ty>,
    sets: Sets,
    /// The free variables of each term whose types are remembered.
    free: FxHashMap<TermId, Vec<VarId>>,
    remembered: FxHashMap<(TermId, Vec<Ty>), Set>,
    liveness: FxHashMap<TermId, blocks::Liveness>,
    /// Terms typed since the budget was last drawn on.
    work: usize,
    refusal: Option<Refusal>,
}

pub fn check(
    program: &Program,
    given: &mut Environments,
    budget: &mut Budget,
) -> Result<(), Refusal> {
    budget.enter("checking the evidence");
    flows::check(program, &given.flows, budget)?;
    let parameters = |function: TermId| {
        given.flows.terms[function].iter().filter_map(|&p| Some(program.lambda(p)?.0)).collect()
    };
    let callees = program.terms.values().map(|term| match term.kind {
        Kind::Apply(function, _) => parameters(function),
        _ => Vec::new(),
    });
    let mut checker = Checker {
        program,
        callees: callees.collect(),
        given,
        budget,
        local: Table::filled(program.variables.len(), Ty::default()),
        sets: Sets::default(),
        free: FxHashMap::default(),
        remembered: FxHashMap::default(),
        liveness: FxHashMap::default(),
        work: 0,
        refusal: None,
    };
    checker.all().map_err(|Refused| checker.refusal.expect("a refusal has its reason"))
}

impl Checker<'_, '_> {
    fn all(&mut self) -> Checked<()> {
        let (program, mut results) = (self.program, Vec::new());
        for (id, function) in program.functions.iter() {
            let (parameter, body) = program.lambda(function.lambda).expect("it is a function");
            for index in 0..self.given.arguments[parameter].len() {
                let argument = self.given.arguments[parameter][index];
                self.local[parameter] = argument;
                let set = self.term(body)?;
                results.clear();
                self.sets.add_to(&mut results, set);
                self.spend(results.len())?;
                let known = self.given.types.applied(self.given.global[id], argument);
                if results.iter().any(|&result| known.binary_search(&(argument, result)).is_err()) {
                    let name = quoted(&function.symbol.name);
                    return Err(self.refuse(format!("{name} has a type that it does not list")));
                }
            }
        }
        let main = self.term(program.main)?;
        if self.sets.members(main).contains(&Ty::FAIL) {
            return Err(self.refuse("the main term has the type `fail`".to_owned()));
        }
        Ok(())
    }

    #[cold]
    fn refuse(&mut self, cause: String) -> Refused {
        self.refusal = Some(Refusal::Invalid(cause));
        Refused
    }

    fn spend(&mut self, steps: usize) -> Checked<()> {
        self.budget.spend(1 + steps + std::mem::take(&mut self.work)).map_err(|stop| {
            self.refusal = Some(stop.into());
            Refused
        })
    }

    /// Every τ with `Γ, Δ ⊢ term : τ`. The leaves are typed in line, because most terms are leaves.
    #[inline(always)]
    fn term(&mut self, id: TermId) -> Checked<Set> {
        let terms = &self.program.terms;
        match terms[id].kind {
            Kind::Variable(variable) => Ok(Set::of(self.local[variable])),
            Kind::Project(index, tuple) => match terms[tuple].kind {
                Kind::Variable(variable) => Ok(self.project(index, tuple, self.local[variable])),
                _ => self.compound(id),
            },
            _ => self.compound(id),
        }
    }

    fn compound(&mut self, id: TermId) -> Checked<Set> {
        self.work += 1;
        match &self.program.terms[id].kind {
            Kind::Bool(value) => Ok(Set::of(Ty(u32::from(*value)))),
            Kind::Variable(variable) => Ok(Set::of(self.local[*variable])),
            Kind::Function(function) => Ok(Set::of(self.given.global[*function])),
            Kind::Fail => Ok(Set::of(Ty::FAIL)),
            Kind::Omega => Ok(Set::EMPTY),
            Kind::Not(operand) => self.then(*operand, |_, b| Ok(Set::of(Ty(b.0 ^ 1)))),
            Kind::Project(index, tuple) => {
                self.then(*tuple, |this, whole| Ok(this.project(*index, *tuple, whole)))
            }
            Kind::Operation(operator, operands) => self.operation(*operator, operands),
            Kind::Tuple(parts) => self.tuple(id, parts),
            Kind::Apply(function, argument) => self.apply(id, *function, *argument),
            Kind::If([condition, yes, no]) => {
                self.then(*condition, |this, b| this.term(if b == Ty::TRUE { *yes } else { *no }))
            }
            Kind::Choice(branches) => self.choice(branches),
            Kind::Lambda(parameter, body) => self.lambda(id, *parameter, *body),
            Kind::Block(statements, result) => self.block(id, statements, *result),
        }
    }

    #[inline(always)]
    fn then(
        &mut self,
        term: TermId,
        rest: impl FnMut(&mut Self, Ty) -> Checked<Set>,
    ) -> Checked<Set> {
        let first = self.term(term)?;
        self.each(first, rest)
    }

    /// Goes on from each value type, and lets `fail` through: the rules whose names end in -F.
    #[inline(always)]
    fn each(
        &mut self,
        first: Set,
        mut rest: impl FnMut(&mut Self, Ty) -> Checked<Set>,
    ) -> Checked<Set> {
        match first.value() {
            Some(only) => rest(self, only),
            None => self.each_of_several(first, rest),
        }
    }

    #[inline(never)]
    fn each_of_several(
        &mut self,
        first: Set,
        mut rest: impl FnMut(&mut Self, Ty) -> Checked<Set>,
    ) -> Checked<Set> {
        let mut all = Vec::new();
        for ty in self.sets.members(first) {
            let (set, before) =
                (if ty == Ty::FAIL { Set::of(ty) } else { rest(self, ty)? }, all.len());
            self.sets.add_to(&mut all, set);
            self.spend(all.len() - before)?;
        }
        Ok(self.sets.collect(all))
    }

    fn has_a_value(&self, set: Set) -> bool {
        set != Set::EMPTY && set != Set::of(Ty::FAIL)
    }

    #[inline(always)]
    fn project(&self, index: u32, tuple: TermId, whole: Ty) -> Set {
        let (sorts, sort) = (&self.program.sorts, self.program.sort(tuple));
        Set::of(self.given.types.component(sorts, sort, whole, index as usize))
    }

    fn operation(&mut self, operator: Operator, operands: &[TermId]) -> Checked<Set> {
        let is_and = operator == Operator::And;
        let combine =
            move |a: Ty, b: Ty| Ok(Set::of(Ty(if is_and { a.0 & b.0 } else { a.0 | b.0 })));
        let mut so_far = Set::of(Ty(u32::from(is_and)));
        self.work += operands.len();
        for &operand in operands {
            if !self.has_a_value(so_far) {
                break;
            }
            let next = self.term(operand)?;
            so_far = self.each(so_far, |this, a| this.each(next, |_, b| combine(a, b)))?;
        }
        Ok(so_far)
    }

    #[inline(never)]
    fn tuple(&mut self, id: TermId, parts: &[TermId]) -> Checked<Set> {
        let (mut current, mut open, mut all) = (Vec::with_capacity(parts.len()), vec![], vec![]);
        for &part in parts {
            let set = self.term(part)?;
            if let Some(only) = set.value() {
                current.push(only);
                continue;
            }
            let mut values = self.sets.members(set);
            all.extend(values.pop_if(|last| *last == Ty::FAIL));
            let Some(&first) = values.first() else { return Ok(self.sets.collect(all)) };
            open.push((current.len(), values, 0));
            current.push(first);
        }
        // Counts through the product of the components that have several values.
        'product: loop {
            self.spend(parts.len())?;
            all.push(self.given.types.tuple(&self.program.sorts, self.program.sort(id), &current));
            for (place, values, digit) in open.iter_mut().rev() {
                *digit = (*digit + 1) % values.len();
                current[*place] = values[*digit];
                if *digit > 0 {
                    continue 'product;
                }
            }
            return Ok(self.sets.collect(all));
        }
    }

    /// (App), and its side condition in Figure 6.
    fn apply(&mut self, id: TermId, function: TermId, argument: TermId) -> Checked<Set> {
        let functions = self.term(function)?;
        if !self.has_a_value(functions) {
            return Ok(functions);
        }
        let arguments = self.term(argument)?;
        if let (Some(function), Some(argument)) = (functions.value(), arguments.value()) {
            return self.call(id, function, argument);
        }
        self.each(functions, |this, function| {
            this.each(arguments, |this, argument| this.call(id, function, argument))
        })
    }

    #[inline(always)]
    fn call(&mut self, id: TermId, function: Ty, argument: Ty) -> Checked<Set> {
        self.work += self.callees[id].len();
        for &parameter in &self.callees[id] {
            if self.given.arguments[parameter].binary_search(&argument).is_err() {
                return Err(self.refuse_argument(parameter));
            }
        }
        Ok(match self.given.types.applied(function, argument) {
            [(_, only)] => Set::of(*only),
            several => self.sets.collect(several.iter().map(|arrow| arrow.1).collect()),
        })
    }

    #[cold]
    fn refuse_argument(&mut self, parameter: VarId) -> Refused {
        let name = quoted(&self.program.variables[parameter].name);
        self.refuse(format!("{name} is given an argument that it does not list"))
    }

    #[inline(never)]
    fn choice(&mut self, branches: &[TermId]) -> Checked<Set> {
        let mut all = Vec::new();
        for &branch in branches {
            let set = self.term(branch)?;
            self.sets.add_to(&mut all, set);
        }
        self.spend(all.len())?;
        Ok(self.sets.collect(all))
    }

    /// (Fun′).
    #[inline(never)]
    fn lambda(&mut self, id: TermId, parameter: VarId, body: TermId) -> Checked<Set> {
        self.once(id, |this| {
            let mut arrows = Vec::new();
            for argument in this.given.arguments[parameter].clone() {
                this.local[parameter] = argument;
                let results = this.term(body).map(|set| this.sets.members(set))?;
                this.spend(results.len())?;
                arrows.extend(results.into_iter().map(|result| (argument, result)));
            }
            Ok(Set::of(this.given.types.function(arrows)))
        })
    }

    /// A term's types depend only on those of its free variables.
    fn once(&mut self, id: TermId, types: impl FnOnce(&mut Self) -> Checked<Set>) -> Checked<Set> {
        let free = self.free.entry(id).or_insert_with(|| self.program.free_variables(id));
        let key = (id, free.iter().map(|&variable| self.local[variable]).collect::<Vec<_>>());
        self.work += key.1.len();
        if let Some(&known) = self.remembered.get(&key) {
            return Ok(known);
        }
        let set = types(self)?;
        self.remembered.insert(key, set);
        Ok(set)
    }
}
