//! Hindley–Milner type inference, with let-polymorphism under the value restriction.

mod staged;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Dialect;
use super::syntax::{
    Arm, BinderId, ExceptionId, ExprId, ExprKind, Form, Item, Literal, Operator, Pattern,
    PatternKind, Program, Type,
};
use super::types::{Clash, Instance, TypeId, Types};
use crate::ids::Table;
use crate::source::{Fault, Span, plural};

pub struct Typing {
    pub types: Types,
    pub exprs: Table<ExprId, TypeId>,
    pub binders: Table<BinderId, TypeId>,
    /// For each use of a polymorphic variable, what its generic variables stand for.
    pub instances: FxHashMap<ExprId, Instance<TypeId>>,
    /// The variables that have such a use.
    pub polymorphic: FxHashSet<BinderId>,
}

type Inferred<T> = Result<T, Box<Fault>>;

struct Inference<'a> {
    program: &'a Program,
    typing: Typing,
    level: u32,
    /// The variables that annotations have named, in the current top-level definition.
    named: Instance<Rc<str>>,
    /// The operands that a staged program lifts or compares, with their types.
    constants: Vec<(Span, TypeId)>,
    /// The variables that a signature makes polymorphic in their own definitions.
    promised: FxHashMap<BinderId, TypeId>,
    /// Whether the program's own types disagreed, and not just grew past a limit.
    has_clashed: bool,
}

/// Brackets and escapes must have been translated away.
pub fn infer(program: &Program) -> Inferred<Typing> {
    judge(program)?
}

/// The inner error is a type error, and the outer one a limit.
pub fn judge(program: &Program) -> Inferred<Inferred<Typing>> {
    let mut types = Types::new(5_000_000 + 200 * program.exprs.len());
    let unit = types.apply("unit", &[]);
    let (exprs, binders) =
        (Table::filled(program.exprs.len(), unit), Table::filled(program.binders.len(), unit));
    let typing = Typing {
        types,
        exprs,
        binders,
        instances: FxHashMap::default(),
        polymorphic: FxHashSet::default(),
    };
    let mut inference = Inference {
        program,
        typing,
        level: 0,
        named: Vec::new(),
        constants: Vec::new(),
        promised: FxHashMap::default(),
        has_clashed: false,
    };
    match inference.expr(program.main).and_then(|_| inference.settle_constants()) {
        Ok(()) => Ok(Ok(inference.typing)),
        Err(fault) if inference.has_clashed => Ok(Err(fault)),
        Err(fault) => Err(fault),
    }
}

impl Typing {
    /// Each written variable with its type, in the order of the text.
    pub fn hovers(&mut self, program: &Program, text: &str) -> Vec<(Span, String)> {
        let binders =
            program.binders.iter().map(|(id, binder)| (binder.span, id, self.binders[id]));
        let uses = program.exprs.iter().filter_map(|(id, expr)| match expr.kind {
            ExprKind::Variable(binder) => Some((expr.span, binder, self.exprs[id])),
            _ => None,
        });
        let mut all: Vec<_> = binders
            .chain(uses)
            .filter(|&(span, binder, _)| {
                text[span.range()].trim_matches(['(', ')']) == &*program.binders[binder].name
            })
            .collect();
        all.sort_by_key(|(span, ..)| span.start);
        all.dedup_by_key(|(span, ..)| span.start);
        all.into_iter()
            .map(|(span, binder, of)| {
                (span, format!("{} : {}", program.binders[binder].name, self.types.show([of])[0]))
            })
            .collect()
    }
}

pub fn too_large(span: Span) -> Box<Fault> {
    Fault::error(
        span,
        "the types grow too large here",
        "nest fewer tuples and functions in one value",
    )
    .into()
}

impl Inference<'_> {
    fn fresh(&mut self) -> TypeId {
        self.typing.types.fresh(self.level)
    }

    fn base(&mut self, name: &str) -> TypeId {
        self.typing.types.apply(name, &[])
    }

    fn arrows(&mut self, params: &[TypeId], result: TypeId) -> TypeId {
        params.iter().rfold(result, |to, &from| self.typing.types.apply("->", &[from, to]))
    }

    fn literal(&mut self, literal: Literal) -> TypeId {
        self.base(match literal {
            Literal::Unit => "unit",
            Literal::Bool(_) => "bool",
            Literal::Int(_) => "int",
            Literal::Float(_) => "float",
        })
    }

    fn annotation(&mut self, written: &Type) -> TypeId {
        self.typing.types.written(written, self.level.min(1), &mut self.named)
    }

    fn agree(&mut self, span: Span, found: TypeId, expected: TypeId) -> Inferred<()> {
        let Err(clash) = self.typing.types.unify(found, expected) else { return Ok(()) };
        let [found, expected] = self.typing.types.show([found, expected]);
        self.has_clashed = clash != Clash::TooLarge;
        let staged_hint = staged::hint(&found, &expected);
        let hint = match (clash, found.as_str(), expected.as_str()) {
            (Clash::TooLarge, ..) => return Err(too_large(span)),
            (Clash::Different, ..) if staged_hint.is_some() => staged_hint.unwrap_or_default(),
            (Clash::Infinite, ..) => {
                "no type can contain itself; is an argument missing, or one too many?"
            }
            (_, "int" | "float" | "bool", "code") => {
                "`Int n`, `Float r` and `Bool b` make code of a value"
            }
            (_, "code", "int" | "float" | "bool") => {
                "code is not run here; build on it with a constructor, or in brackets"
            }
            (_, "int", "float") | (_, "float", "int") => {
                "floats have their own operators, such as `+.`, and constants such as `1.0`"
            }
            (_, "unit", _) => "an `if` without `else` gives `unit`",
            _ if found.contains("->") && !expected.contains("->") => {
                "it is a function: is an argument missing?"
            }
            _ => "each expression has one type",
        };
        Err(Fault::error(
            span,
            format!("this has the type `{found}`, but `{expected}` is expected"),
            hint,
        )
        .into())
    }

    fn require(&mut self, expr: ExprId, expected: TypeId) -> Inferred<()> {
        let found = self.expr(expr)?;
        self.agree(self.program.exprs[expr].span, found, expected)
    }

    fn expr(&mut self, id: ExprId) -> Inferred<TypeId> {
        let program = self.program;
        let found = match &program.exprs[id].kind {
            ExprKind::Literal(literal) => self.literal(*literal),
            ExprKind::Variable(binder) => self.variable(id, *binder)?,
            ExprKind::Fun(params, body) => {
                let params: Vec<TypeId> =
                    params.iter().map(|param| self.pattern(param)).collect::<Inferred<_>>()?;
                let result = self.expr(*body)?;
                self.arrows(&params, result)
            }
            ExprKind::Apply(function, args) => self.application(*function, args)?,
            ExprKind::Operation(operator, operands) => {
                let (expected, result) = self.signature(*operator, operands);
                operands
                    .iter()
                    .zip(expected)
                    .try_for_each(|(&operand, of)| self.require(operand, of))?;
                result
            }
            ExprKind::Combinator(form) => self.combinator(form)?,
            ExprKind::Try(body, arms) => {
                let (result, exn) = (self.expr(*body)?, self.base("exn"));
                self.arms(exn, arms, result)?
            }
            ExprKind::If([condition, yes, no]) => {
                let (bool, result) = (self.base("bool"), self.fresh());
                let mut parts = [(*condition, bool), (*yes, result), (*no, result)];
                // The constant of `a && b` stands at the operator, so it is `b` that must fit.
                if program.exprs[*no].span.end <= program.exprs[*yes].span.start {
                    parts.swap(1, 2);
                }
                parts.into_iter().try_for_each(|(part, of)| self.require(part, of))?;
                result
            }
            ExprKind::Tuple(parts) => {
                let parts: Vec<TypeId> =
                    parts.iter().map(|&part| self.expr(part)).collect::<Inferred<_>>()?;
                self.typing.types.apply("*", &parts)
            }
            ExprKind::List(elements) => {
                let element = self.fresh();
                elements.iter().try_for_each(|&part| self.require(part, element))?;
                self.typing.types.apply("list", &[element])
            }
            ExprKind::Match(scrutinee, arms) => {
                let (matched, result) = (self.expr(*scrutinee)?, self.fresh());
                self.arms(matched, arms, result)?
            }
            ExprKind::Block(items, result) => {
                items.iter().try_for_each(|item| self.item(item))?;
                if items.iter().any(|item| item.is_combinator) {
                    self.code_of(*result)?
                } else {
                    self.expr(*result)?
                }
            }
            ExprKind::Annotated(inner, written) => {
                let written = self.annotation(written);
                self.require(*inner, written).map(|()| written)?
            }
            ExprKind::Construct(constructor, args) => {
                let (constructor, code) = (&program.constructors[*constructor], self.base("code"));
                let of_args = if constructor.form == Form::Literal {
                    self.annotation(&constructor.signatures[0].1)
                } else {
                    code
                };
                args.iter().try_for_each(|&arg| self.require(arg, of_args))?;
                self.arrows(&vec![code; constructor.arity().saturating_sub(args.len())], code)
            }
            ExprKind::Quote(_) | ExprKind::Escape(_) => unreachable!("staging comes before typing"),
        };
        self.typing.exprs[id] = found;
        Ok(found)
    }

    fn variable(&mut self, id: ExprId, binder: BinderId) -> Inferred<TypeId> {
        let scheme = self.promised.get(&binder).copied().unwrap_or(self.typing.binders[binder]);
        let mut instance = Vec::new();
        let found = self.typing.types.instantiate(scheme, self.level, &mut instance);
        if !instance.is_empty() {
            self.typing.instances.insert(id, instance);
            self.typing.polymorphic.insert(binder);
        }
        found.map_err(|_| too_large(self.program.exprs[id].span))
    }

    fn application(&mut self, function: ExprId, args: &[ExprId]) -> Inferred<TypeId> {
        let whole = self.expr(function)?;
        let mut result = whole;
        for (taken, &arg) in args.iter().enumerate() {
            let (param, rest) = (self.fresh(), self.fresh());
            let arrow = self.arrows(&[param], rest);
            if let Err(clash) = self.typing.types.unify(result, arrow) {
                self.has_clashed = clash != Clash::TooLarge;
                let [whole] = self.typing.types.show([whole]);
                let message = format!(
                    "this has the type `{whole}`, so it takes {}, but is given {}",
                    plural(taken, "argument"),
                    args.len()
                );
                return Err(Fault::error(
                    self.program.exprs[function].span,
                    message,
                    if whole.starts_with('⟨') {
                        "code is applied with `@%`"
                    } else {
                        "are brackets or a `;` missing?"
                    },
                )
                .into());
            }
            self.require(arg, param)?;
            result = rest;
        }
        Ok(result)
    }

    /// The types of an operator's operands, and of its result.
    fn signature(&mut self, operator: Operator, operands: &[ExprId]) -> ([TypeId; 2], TypeId) {
        let any = self.fresh();
        let is_false = |&operand: &ExprId| {
            matches!(self.program.exprs[operand].kind, ExprKind::Literal(Literal::Bool(false)))
        };
        let never_returns = operands.iter().all(is_false);
        let is_staged = self.program.dialect == Dialect::Staged;
        let mut simple = |operand: &str, result: &str| ([self.base(operand); 2], self.base(result));
        match operator {
            Operator::Infix("+" | "-" | "*" | "/" | "mod") | Operator::AnyInt => {
                simple("int", "int")
            }
            Operator::Infix("+." | "-." | "*." | "/.") => simple("float", "float"),
            Operator::Infix(_) if is_staged => ([self.constant(operands[0]); 2], self.base("bool")),
            Operator::Infix(_) => ([any; 2], self.base("bool")),
            Operator::Assert if never_returns => ([self.base("bool"); 2], any),
            Operator::Assert if is_staged => simple("bool", "bool"),
            Operator::Assert | Operator::Assume => simple("bool", "unit"),
            Operator::Gensym => simple("unit", "code"),
            Operator::AnyBool => simple("unit", "bool"),
            Operator::FloatOfInt => simple("int", "float"),
            Operator::Cons => {
                let list = self.typing.types.apply("list", &[any]);
                ([any, list], list)
            }
            Operator::GensymCont => {
                let code = self.base("code");
                let continuation = self.arrows(&[code], code);
                ([any; 2], self.arrows(&[continuation], code))
            }
            Operator::Raise => ([self.base("exn"); 2], any),
            Operator::Exception(exception) => ([self.payload(exception); 2], self.base("exn")),
            Operator::Ref => ([any; 2], self.typing.types.apply("ref", &[any])),
            Operator::Deref | Operator::Assign => {
                ([self.typing.types.apply("ref", &[any]), any], any)
            }
            Operator::Fix => {
                let result = self.fresh();
                let function = self.arrows(&[any], result);
                ([self.arrows(&[function], function); 2], function)
            }
            Operator::Lift => {
                let constant = self.constant(operands[0]);
                ([constant; 2], self.code(constant))
            }
            Operator::AssertPos => ([self.base("int"), any], any),
        }
    }

    fn payload(&mut self, exception: ExceptionId) -> TypeId {
        match &self.program.exceptions[exception].payload {
            Some(written) => self.annotation(written),
            None => self.base("unit"),
        }
    }

    fn arms(&mut self, matched: TypeId, arms: &[Arm], result: TypeId) -> Inferred<TypeId> {
        let bool = self.base("bool");
        for Arm { pattern, guard, body } in arms {
            self.require_pattern(pattern, matched)?;
            guard.iter().try_for_each(|&guard| self.require(guard, bool))?;
            self.require(*body, result)?;
        }
        Ok(result)
    }

    fn item(&mut self, item: &Item) -> Inferred<()> {
        if item.is_combinator {
            return self.code_item(item);
        }
        if self.level == 0 {
            self.named.clear();
        }
        self.level += 1;
        let bound: Vec<TypeId> = item
            .bindings
            .iter()
            .map(|(pattern, _)| self.defined(pattern))
            .collect::<Inferred<_>>()?;
        let promises = self.promise(item, &bound)?;
        item.bindings
            .iter()
            .zip(&bound)
            .try_for_each(|(&(_, value), &of)| self.require(value, of))?;
        self.level -= 1;
        for ((pattern, value), of) in item.bindings.iter().zip(bound) {
            let generalise = self.program.is_value(*value) && !self.program.is_by_name;
            self.typing
                .types
                .leave_let(of, self.level, generalise)
                .map_err(|_| too_large(pattern.span))?;
        }
        promises.into_iter().try_for_each(|promise| self.keep(promise))
    }

    fn require_pattern(&mut self, pattern: &Pattern, expected: TypeId) -> Inferred<()> {
        let found = self.pattern(pattern)?;
        self.agree(pattern.span, found, expected)
    }

    fn pattern(&mut self, pattern: &Pattern) -> Inferred<TypeId> {
        Ok(match &pattern.kind {
            PatternKind::Any => self.fresh(),
            PatternKind::Literal(literal) => self.literal(*literal),
            PatternKind::Bind(binder) => {
                self.typing.binders[*binder] = self.fresh();
                self.typing.binders[*binder]
            }
            PatternKind::Tuple(parts) => {
                let parts: Vec<TypeId> =
                    parts.iter().map(|part| self.pattern(part)).collect::<Inferred<_>>()?;
                self.typing.types.apply("*", &parts)
            }
            PatternKind::List(first, rest) => {
                let element = self.fresh();
                let list = self.typing.types.apply("list", &[element]);
                first.iter().try_for_each(|part| self.require_pattern(part, element))?;
                rest.iter().try_for_each(|rest| self.require_pattern(rest, list))?;
                list
            }
            PatternKind::Exception(exception, payload) => {
                let expected = self.payload(*exception);
                payload.iter().try_for_each(|payload| self.require_pattern(payload, expected))?;
                self.base("exn")
            }
            PatternKind::Annotated(inner, written) => {
                let written = self.annotation(written);
                self.require_pattern(inner, written).map(|()| written)?
            }
        })
    }
}
