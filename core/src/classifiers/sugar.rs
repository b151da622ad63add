//! Brings a parsed program into the calculus: brackets and escapes become combinators, each `fun%`
//! gets one variable, and the unused prelude goes.

use rustc_hash::FxHashSet;

use crate::ml::DEEPEST;
use crate::ml::parser::Parsed;
use crate::ml::syntax::{
    BinderId, CODE, ExprId, ExprKind, FORALL, Item, Literal, Operator, Pattern, PatternKind,
    Program, Type,
};
use crate::source::{Fault, Span, quoted};

struct Desugaring<'a> {
    program: &'a mut Program,
    /// The variables that hold the code of a variable.
    later: FxHashSet<BinderId>,
    /// Those of them that a bracket binds.
    bracketed: FxHashSet<BinderId>,
}

pub fn remove(program: &mut Program) -> Parsed<()> {
    let main = program.main;
    Desugaring { program, later: FxHashSet::default(), bracketed: FxHashSet::default() }
        .now(main)?;
    drop_unused_prelude(program);
    Ok(())
}

fn drop_unused_prelude(program: &mut Program) {
    let ExprKind::Block(mut items, entry) = program.exprs[program.main].kind.clone() else {
        return;
    };
    let mut used = FxHashSet::default();
    let mut visit = |root: ExprId, defined: Option<BinderId>| {
        let is_needed = defined.is_none_or(|binder| used.contains(&binder));
        let exprs = if is_needed { program.preorder(root) } else { Vec::new() };
        used.extend(exprs.into_iter().filter_map(|expr| match program.exprs[expr].kind {
            ExprKind::Variable(binder) if program.is_built_in(binder) => Some(binder),
            _ => None,
        }));
        is_needed
    };
    visit(entry, None);
    items.reverse();
    items.retain(|item| {
        let defined = item.bindings[0].0.binder().filter(|&binder| program.is_built_in(binder));
        item.bindings.iter().all(|&(_, value)| visit(value, defined))
    });
    items.reverse();
    program.exprs[program.main].kind = ExprKind::Block(items, entry);
}

impl Desugaring<'_> {
    fn now(&mut self, expr: ExprId) -> Parsed<()> {
        let (mut kind, span) =
            (self.program.exprs[expr].kind.clone(), self.program.exprs[expr].span);
        match &mut kind {
            ExprKind::Quote(inner) => {
                self.quoted(*inner)?;
                return self.replace(expr, self.program.exprs[*inner].kind.clone());
            }
            ExprKind::Escape(_) => {
                return Err(Fault::error(
                    span,
                    "this escape is outside any bracket",
                    "`.~` puts code into `.< … >.`; here the code itself will do",
                )
                .into());
            }
            ExprKind::Variable(binder) if self.bracketed.contains(binder) => {
                let written = &self.program.binders[*binder];
                let message = format!(
                    "{} is a variable of the generated code, and has no value yet",
                    quoted(&written.name)
                );
                let hint = format!("write `.< {} >.` for the code of the variable", written.name);
                return Err(Fault::error(span, message, hint)
                    .with(written.span, "it is bound here")
                    .into());
            }
            ExprKind::Combinator(form) => {
                if let ExprKind::Fun(params, body) = &mut **form {
                    params.iter_mut().try_for_each(|param| self.declare(param, false))?;
                    self.now(*body)?;
                    return self.abstractions(expr, params, *body);
                }
            }
            ExprKind::Block(items, _) => {
                for item in items {
                    if item.is_combinator {
                        self.code_item(item, false)?;
                    } else {
                        item.bindings
                            .iter()
                            .try_for_each(|(pattern, _)| annotations(pattern, Place::Definition))?;
                    }
                }
            }
            ExprKind::Fun(params, _) => {
                params.iter().try_for_each(|param| annotations(param, Place::Parameter))?
            }
            ExprKind::Match(_, arms) => {
                arms.iter().try_for_each(|arm| annotations(&arm.pattern, Place::Inside))?
            }
            ExprKind::Annotated(_, written) => quantifiers(written, Place::Result, span)?,
            _ => {}
        }
        kind.children().into_iter().try_for_each(|child| self.now(child))?;
        self.tie_knots(&mut kind)?;
        self.replace(expr, kind)
    }

    fn quoted(&mut self, expr: ExprId) -> Parsed<()> {
        let (mut kind, span) =
            (self.program.exprs[expr].kind.clone(), self.program.exprs[expr].span);
        match &mut kind {
            ExprKind::Escape(inner) => {
                self.now(*inner)?;
                return self.replace(expr, self.program.exprs[*inner].kind.clone());
            }
            ExprKind::Variable(binder) if self.later.contains(binder) => return Ok(()),
            ExprKind::Variable(binder) if self.program.is_built_in(*binder) => {
                return Err(no_code(span, "the functions of the prelude"));
            }
            ExprKind::Variable(_) | ExprKind::Literal(_) => {
                let lifted = self.lifted(kind, span);
                return self.replace(expr, lifted);
            }
            ExprKind::Fun(params, body) => {
                params.iter_mut().try_for_each(|param| self.declare(param, true))?;
                self.quoted(*body)?;
                return self.abstractions(expr, params, *body);
            }
            ExprKind::Apply(function, args) => return self.applications(expr, *function, args),
            ExprKind::Block(items, _) => {
                items.iter_mut().try_for_each(|item| self.code_item(item, true))?
            }
            ExprKind::Annotated(_, written) => {
                *written = Type::new(CODE, [written.clone()]);
                quantifiers(written, Place::Inside, span)?;
            }
            ExprKind::Quote(_)
            | ExprKind::Combinator(_)
            | ExprKind::Operation(Operator::Lift, _) => {
                return Err(Fault::error(
                    span,
                    "this makes code, but is inside brackets already",
                    "there are two stages; is a `.~` missing?",
                )
                .into());
            }
            ExprKind::Match(..) | ExprKind::Try(..) | ExprKind::Construct(..) => {
                return Err(no_code(span, "`match` and `function`"));
            }
            ExprKind::Operation(Operator::AnyBool | Operator::AnyInt, _) => {
                return Err(no_code(span, "choices"));
            }
            ExprKind::Operation(..) | ExprKind::If(_) | ExprKind::Tuple(_) | ExprKind::List(_) => {}
        }
        kind.children().into_iter().try_for_each(|child| self.quoted(child))?;
        self.tie_knots(&mut kind)?;
        let is_combinator = !matches!(kind, ExprKind::Block(..) | ExprKind::Annotated(..));
        self.replace(expr, if is_combinator { combinator(kind) } else { kind })
    }

    fn replace(&mut self, expr: ExprId, kind: ExprKind) -> Parsed<()> {
        let height = 1 + kind
            .children()
            .iter()
            .map(|&child| self.program.exprs[child].height)
            .max()
            .unwrap_or(0);
        let replaced = &mut self.program.exprs[expr];
        (replaced.kind, replaced.height) = (kind, height);
        if height > DEEPEST + 1 {
            return Err(Fault::error(
                replaced.span,
                "this code nests too deep",
                "name some of its parts with `let`",
            )
            .into());
        }
        Ok(())
    }

    fn lifted(&mut self, constant: ExprKind, span: Span) -> ExprKind {
        ExprKind::Operation(Operator::Lift, vec![self.program.add(constant, span)])
    }

    fn abstractions(&mut self, expr: ExprId, params: &[Pattern], body: ExprId) -> Parsed<()> {
        let end = self.program.exprs[expr].span.end;
        let function =
            |param: &Pattern, body: ExprId| combinator(ExprKind::Fun(vec![param.clone()], body));
        let inner = params[1..].iter().rfold(body, |body, param| {
            self.program.add(function(param, body), Span { end, ..param.span })
        });
        self.replace(expr, function(&params[0], inner))
    }

    fn applications(&mut self, expr: ExprId, mut function: ExprId, args: &[ExprId]) -> Parsed<()> {
        let span = self.program.exprs[function].span;
        args.iter().try_for_each(|&arg| self.quoted(arg))?;
        if let (&ExprKind::Variable(binder), &[operand]) =
            (&self.program.exprs[function].kind, args)
            && self.program.is_built_in(binder)
            && &*self.program.binders[binder].name == "not"
        {
            let [no, yes] = [false, true].map(|value| {
                let lifted = self.lifted(ExprKind::Literal(Literal::Bool(value)), span);
                self.program.add(lifted, span)
            });
            return self.replace(expr, combinator(ExprKind::If([operand, no, yes])));
        }
        self.quoted(function)?;
        for &arg in args {
            let span = span.to(self.program.exprs[arg].span);
            function = self.program.add(combinator(ExprKind::Apply(function, vec![arg])), span);
        }
        self.replace(expr, self.program.exprs[function].kind.clone())
    }

    fn code_item(&mut self, item: &mut Item, is_bracketed: bool) -> Parsed<()> {
        let [(pattern, _)] = &mut item.bindings[..] else {
            return Err(no_code(item.bindings[1].0.span, "definitions with `and`"));
        };
        item.is_combinator = true;
        self.declare(pattern, is_bracketed)
    }

    /// `let% rec f = e` is `let% f = fix% (fun% f -> e)`.
    fn tie_knots(&mut self, kind: &mut ExprKind) -> Parsed<()> {
        let ExprKind::Block(items, _) = kind else { return Ok(()) };
        for item in items.iter_mut().filter(|item| item.is_combinator && item.is_recursive) {
            let (pattern, value) = &mut item.bindings[0];
            let span = pattern.span.to(self.program.exprs[*value].span);
            let function =
                self.program.add(combinator(ExprKind::Fun(vec![pattern.clone()], *value)), span);
            *value = self
                .program
                .add(combinator(ExprKind::Operation(Operator::Fix, vec![function])), span);
            item.is_recursive = false;
        }
        Ok(())
    }

    /// The variable holds code, so an annotation that is no type of code is put in brackets.
    fn declare(&mut self, pattern: &mut Pattern, is_bracketed: bool) -> Parsed<()> {
        match &mut pattern.kind {
            PatternKind::Any => {}
            PatternKind::Bind(binder) => {
                self.later.insert(*binder);
                self.bracketed.extend(Some(*binder).filter(|_| is_bracketed));
            }
            PatternKind::Literal(Literal::Unit) => {
                let any = Box::new(Pattern { kind: PatternKind::Any, span: pattern.span });
                pattern.kind =
                    PatternKind::Annotated(any, Type::new(CODE, [Type::new("unit", [])]));
            }
            PatternKind::Annotated(inner, written) => {
                if !written.is(CODE) {
                    *written = Type::new(CODE, [written.clone()]);
                }
                quantifiers(written, Place::Inside, pattern.span)?;
                self.declare(inner, is_bracketed)?;
            }
            _ => return Err(no_code(pattern.span, "patterns")),
        }
        Ok(())
    }
}

fn combinator(form: ExprKind) -> ExprKind {
    ExprKind::Combinator(Box::new(form))
}

fn no_code(span: Span, what: &str) -> Box<Fault> {
    let hint =
        "generated code has functions, `let`, `if`, arithmetic, comparisons, cells and `assert`";
    Fault::error(span, format!("{what} cannot stand in generated code"), hint).into()
}

/// Where a type is written, which decides where it may have `forall`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Definition,
    Parameter,
    Result,
    Inside,
}

fn annotations(pattern: &Pattern, place: Place) -> Parsed<()> {
    match &pattern.kind {
        PatternKind::Annotated(inner, written) => {
            quantifiers(
                written,
                if inner.binder().is_some() { place } else { Place::Inside },
                pattern.span,
            )?;
            annotations(inner, Place::Inside)
        }
        PatternKind::Tuple(parts) => {
            parts.iter().try_for_each(|part| annotations(part, Place::Inside))
        }
        PatternKind::List(first, rest) => first
            .iter()
            .chain(rest.as_deref())
            .try_for_each(|part| annotations(part, Place::Inside)),
        _ => Ok(()),
    }
}

fn quantifiers(written: &Type, place: Place, span: Span) -> Parsed<()> {
    let refuse = |message: &str| {
        let hint =
            "write `let f : forall 'a g. t = …`, or `(f : forall g1 > g. t)` for a parameter";
        Err(Fault::error(span, message, hint).into())
    };
    match (&*written.name, place) {
        (FORALL, Place::Result | Place::Inside) => {
            refuse("`forall` can only begin the type of a definition or of a parameter")
        }
        (FORALL, Place::Parameter) if written.args[1].is_variable() => {
            refuse("a parameter can be polymorphic in classifiers, but not in types")
        }
        (FORALL, _) => quantifiers(&written.args[0], place, span),
        ("->", Place::Definition | Place::Parameter | Place::Result) => {
            quantifiers(&written.args[0], Place::Parameter, span)?;
            quantifiers(&written.args[1], Place::Result, span)
        }
        _ => written.args.iter().try_for_each(|arg| quantifiers(arg, Place::Inside, span)),
    }
}
