//! Simple type inference for generated code. Overloaded constructors are settled by search.

use std::collections::BTreeSet;

use super::{Flaw, scoping};
use crate::budget::{Budget, Stop};
use crate::ids::Table;
use crate::ml::code::{Code, Occurrence, Shape, SymbolId};
use crate::ml::syntax::{Constructor, Form, Program, Type};
use crate::ml::types::{Clash, TypeId, Types};

/// How many times the search may try a signature before it gives up.
const PATIENCE: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scoping {
    /// Each binder gives its symbol a type of its own, as in any programming language.
    ByBinder,
    /// Each symbol has one type throughout, which is all that the automaton can check.
    BySymbol,
}

pub enum Judged {
    Typed(Derivation),
    IllTyped(Flaw),
    TooHard,
}

/// The types of all subterms in one derivation; the whole code's is first.
pub struct Derivation {
    types: Types,
    subterms: Vec<(Occurrence, TypeId)>,
}

/// A use of an overloaded constructor, with the types of its children and then its own.
struct Overloading<'a> {
    at: Occurrence,
    constructor: &'a Constructor,
    /// Several for a child that some signature asks an intersection of.
    children: Vec<Vec<TypeId>>,
    result: TypeId,
}

enum Task {
    Check(Occurrence, TypeId),
    /// Gives a symbol this type from here on.
    Assume(SymbolId, Option<TypeId>),
}

/// Why inference ended early.
enum Halt {
    IllTyped(Flaw),
    TooHard,
    Stopped(Stop),
}

struct Inference<'a> {
    types: Types,
    subterms: Vec<(Occurrence, TypeId)>,
    overloadings: Vec<Overloading<'a>>,
    tries: usize,
}

pub fn judge(
    program: &Program,
    code: &Code,
    scoping_rule: Scoping,
    budget: &mut Budget,
) -> Result<Judged, Stop> {
    if let Some(flaw) = scoping(program, code, false) {
        return Ok(Judged::IllTyped(flaw));
    }
    let types = Types::new(5_000_000 + 200 * code.size() as usize);
    let mut inference =
        Inference { types, subterms: Vec::new(), overloadings: Vec::new(), tries: 0 };
    match inference
        .constrain(program, code, scoping_rule, budget)
        .and_then(|()| inference.settle(budget))
    {
        Ok(()) => {
            Ok(Judged::Typed(Derivation { types: inference.types, subterms: inference.subterms }))
        }
        Err(Halt::IllTyped(flaw)) => Ok(Judged::IllTyped(flaw)),
        Err(Halt::TooHard) => Ok(Judged::TooHard),
        Err(Halt::Stopped(stop)) => Err(stop),
    }
}

impl Derivation {
    pub fn whole(&mut self) -> String {
        let [whole] = self.types.show([self.subterms[0].1]);
        whole
    }

    /// Each distinct type with a subterm that has it, with `int` for whatever is left open.
    pub fn ground_types(&mut self) -> Vec<(Type, Occurrence)> {
        let mut seen = BTreeSet::new();
        let ground = |&(at, of): &(Occurrence, TypeId)| {
            Some((self.types.resolve(of, &mut |_| Type::new("int", [])).ok()?, at))
        };
        self.subterms.iter().filter_map(ground).filter(|(of, _)| seen.insert(of.clone())).collect()
    }
}

impl<'a> Inference<'a> {
    /// Goes from the top down and left to right, so that a clash shows at the later of two uses.
    fn constrain(
        &mut self,
        program: &'a Program,
        code: &Code,
        scoping_rule: Scoping,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        let free: Table<SymbolId, TypeId> =
            code.store.symbols.ids().map(|_| self.types.fresh(0)).collect();
        let (mut bound, mut tasks) =
            (Table::filled(free.len(), None), vec![Task::Check(code.top(), self.types.fresh(0))]);
        while let Some(task) = tasks.pop() {
            budget.spend(8).map_err(Halt::Stopped)?;
            let (at, expected) = match task {
                Task::Check(at, expected) => (at, expected),
                Task::Assume(symbol, of) => {
                    bound[symbol] = of;
                    continue;
                }
            };
            self.subterms.push((at, expected));
            let constructor = match code.piece(at).shape {
                Shape::Made(constructor, _) => &program.constructors[constructor],
                Shape::Symbol(symbol) => {
                    self.agree(at, bound[symbol].unwrap_or(free[symbol]), expected)?;
                    continue;
                }
            };
            let (children, types) =
                (code.children(at), self.child_types(at, constructor, expected)?);
            let checks = children
                .iter()
                .zip(&types)
                .flat_map(|(&child, types)| types.iter().map(move |&of| Task::Check(child, of)));
            let binder = children.first().and_then(|first| code.store.symbol(first.piece));
            match binder
                .filter(|_| constructor.form == Form::Binder && scoping_rule == Scoping::ByBinder)
            {
                Some(symbol) => {
                    tasks.push(Task::Assume(symbol, bound[symbol].replace(types[0][0])));
                    tasks.extend(checks.rev());
                }
                None => tasks.extend(checks.rev()),
            }
        }
        Ok(())
    }

    fn child_types(
        &mut self,
        at: Occurrence,
        constructor: &'a Constructor,
        expected: TypeId,
    ) -> Result<Vec<Vec<TypeId>>, Halt> {
        if let [(args, result)] = &constructor.signatures[..] {
            let mut variables = Vec::new();
            let result = self.types.written(result, 0, &mut variables);
            self.agree(at, result, expected)?;
            return Ok(args
                .iter()
                .map(|arg| {
                    arg.conjuncts()
                        .iter()
                        .map(|of| self.types.written(of, 0, &mut variables))
                        .collect()
                })
                .collect());
        }
        let widest = |child: usize| {
            constructor
                .signatures
                .iter()
                .map(|(args, _)| args[child].conjuncts().len())
                .max()
                .unwrap_or(1)
        };
        let children: Vec<Vec<TypeId>> = (0..constructor.arity())
            .map(|child| (0..widest(child)).map(|_| self.types.fresh(0)).collect())
            .collect();
        self.overloadings.push(Overloading {
            at,
            constructor,
            children: children.clone(),
            result: expected,
        });
        Ok(children)
    }

    fn agree(&mut self, at: Occurrence, found: TypeId, expected: TypeId) -> Result<(), Halt> {
        let Err(clash) = self.types.unify(found, expected) else { return Ok(()) };
        let [found, expected] = self.types.show([found, expected]);
        Err(match clash {
            Clash::TooLarge => Halt::TooHard,
            Clash::Infinite => Halt::IllTyped(Flaw {
                at,
                problem: format!("has the type `{found}`, which would have to be `{expected}`"),
            }),
            Clash::Different => Halt::IllTyped(Flaw {
                at,
                problem: format!("has the type `{found}`, but `{expected}` is expected"),
            }),
        })
    }

    /// Takes a signature for an overloading. If it does not fit, nothing has changed.
    fn try_signature(&mut self, index: usize, signature: usize) -> Result<bool, Halt> {
        self.tries += 1;
        let (Overloading { constructor, children, result, .. }, mark) =
            (&self.overloadings[index], self.types.mark());
        let ((args, of), mut variables) = (&constructor.signatures[signature], Vec::new());
        let pairs = children
            .iter()
            .zip(args)
            .flat_map(|(types, arg)| types.iter().zip(arg.conjuncts().iter().cycle()));
        for (&found, written) in pairs.chain([(result, of)]) {
            let expected = self.types.written(written, 0, &mut variables);
            match self.types.unify(found, expected) {
                Ok(()) if self.tries <= PATIENCE => {}
                Ok(()) | Err(Clash::TooLarge) => return Err(Halt::TooHard),
                Err(_) => {
                    self.types.undo(mark);
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Settles each overloading that only one signature fits, and guesses only when none is left.
    fn settle(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        // Each guess holds what to go back to: the state, the open overloadings, and other signatures.
        let mut guesses: Vec<(usize, Vec<usize>, Vec<usize>)> = Vec::new();
        let (mut open, mut first_flaw): (Vec<usize>, _) =
            ((0..self.overloadings.len()).rev().collect(), None);
        loop {
            match self.propagate(&mut open, budget)? {
                Ok(None) => return Ok(()),
                Ok(Some(signatures)) => guesses.push((self.types.mark(), open.clone(), signatures)),
                Err(flaw) => first_flaw = first_flaw.or(Some(flaw)),
            }
            loop {
                let Some((mark, then_open, signatures)) = guesses.last_mut() else {
                    return Err(first_flaw.map_or(Halt::TooHard, Halt::IllTyped));
                };
                let Some(signature) = signatures.pop() else {
                    guesses.pop();
                    continue;
                };
                self.types.undo(*mark);
                open.clone_from(then_open);
                self.try_signature(open.remove(0), signature)?;
                break;
            }
        }
    }

    /// Gives the signatures that fit the first open overloading, the first one last; or a flaw.
    fn propagate(
        &mut self,
        open: &mut Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Result<Option<Vec<usize>>, Flaw>, Halt> {
        loop {
            let (mut still_open, mut first) = (Vec::new(), None);
            for &index in open.iter() {
                budget.spend(16).map_err(Halt::Stopped)?;
                let (mark, mut fitting) = (self.types.mark(), Vec::new());
                for signature in (0..self.overloadings[index].constructor.signatures.len()).rev() {
                    fitting.extend(self.try_signature(index, signature)?.then_some(signature));
                    self.types.undo(mark);
                }
                match fitting[..] {
                    [] => return Ok(Err(self.misfit(index))),
                    [only] => drop(self.try_signature(index, only)?),
                    _ => {
                        still_open.push(index);
                        first = first.or(Some(fitting));
                    }
                }
            }
            if std::mem::replace(open, still_open).len() == open.len() {
                return Ok(Ok(first));
            }
            // What is learnt travels up the code in one pass, and down in the next.
            open.reverse();
        }
    }

    fn misfit(&mut self, index: usize) -> Flaw {
        let Overloading { at, constructor, children, result } = &self.overloadings[index];
        let types: Vec<TypeId> = children.iter().map(|types| types[0]).collect();
        let given = if let [only] = types[..] { only } else { self.types.apply("*", &types) };
        let [given, result] = self.types.show([given, *result]);
        let name = &constructor.name;
        let problem = match (types.is_empty(), result.starts_with('\'') && !result.contains(' ')) {
            (true, _) => format!("is used as `{result}`, which is no type of `{name}`"),
            (false, true) => {
                format!("gives `{name}` the arguments `{given}`, which fit none of its types")
            }
            (false, false) => {
                format!("uses `{name}` as `{given} -> {result}`, which is none of its types")
            }
        };
        Flaw { at: *at, problem }
    }
}
