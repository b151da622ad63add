//! The stage check of Relaxed λ○, and its translation to constructors and `gensym ()` (Section 5).

use rustc_hash::FxHashSet;

use crate::ml::DEEPEST;
use crate::ml::syntax::{
    Binder, BinderId, ExprId, ExprKind, Item, Literal, Operator, Pattern, PatternKind, Program,
};
use crate::source::{Fault, Span, quoted};

type Staged<T> = Result<T, Box<Fault>>;

struct Stager<'a> {
    program: &'a mut Program,
    /// The variables of the generated code. In the translation each holds its symbol.
    later: FxHashSet<BinderId>,
}

/// Replaces each bracket by its translation.
pub fn translate(program: &mut Program) -> Staged<()> {
    let main = program.main;
    Stager { program, later: FxHashSet::default() }.now(main)
}

impl Stager<'_> {
    /// ⌊M⌋⁰
    fn now(&mut self, expr: ExprId) -> Staged<()> {
        let span = self.program.exprs[expr].span;
        match self.program.exprs[expr].kind {
            ExprKind::Quote(inner) => {
                let translated = self.quoted(inner)?;
                self.program.exprs[expr].kind = ExprKind::Block(Vec::new(), translated);
            }
            ExprKind::Escape(_) => {
                return Err(Fault::error(
                    span,
                    "this escape is outside any bracket",
                    "`.~` puts code into `.< … >.`; here the code itself will do",
                )
                .into());
            }
            ExprKind::Variable(binder) if self.later.contains(&binder) => {
                let name = &self.program.binders[binder].name;
                let message = format!(
                    "{} is a variable of the generated code, and has no value yet",
                    quoted(name)
                );
                return Err(self.misstaged(
                    span,
                    binder,
                    message,
                    format!("write `.< {name} >.` for the code of the variable"),
                ));
            }
            ref kind => kind.children().into_iter().try_for_each(|child| self.now(child))?,
        }
        let height = self.program.exprs[expr]
            .kind
            .children()
            .iter()
            .map(|&child| self.program.exprs[child].height)
            .max();
        self.program.exprs[expr].height = 1 + height.unwrap_or(0);
        if self.program.exprs[expr].height > 2 * DEEPEST { Err(too_deep(span)) } else { Ok(()) }
    }

    /// ⌊M⌋¹
    fn quoted(&mut self, expr: ExprId) -> Staged<ExprId> {
        let span = self.program.exprs[expr].span;
        let translated = match self.program.exprs[expr].kind.clone() {
            ExprKind::Escape(inner) => self.now(inner).map(|()| inner)?,
            ExprKind::Variable(binder) => self.variable(expr, binder)?,
            ExprKind::Literal(Literal::Int(_)) => self.make("Int", [expr], span),
            ExprKind::Literal(Literal::Float(_)) => self.make("Float", [expr], span),
            ExprKind::Literal(Literal::Bool(_)) => self.make("Bool", [expr], span),
            ExprKind::Fun(params, body) => {
                let symbols: Vec<BinderId> =
                    params.iter().map(|param| self.declare(param)).collect::<Staged<_>>()?;
                let body = self.quoted(body)?;
                symbols.into_iter().rfold(body, |body, symbol| self.bind("Abs", symbol, body, span))
            }
            ExprKind::Apply(function, args) => self.application(function, &args, span)?,
            ExprKind::Operation(operator, operands) => self.operation(operator, &operands, span)?,
            ExprKind::If(parts) => {
                let parts = self.each(&parts)?;
                self.make("Ifte", parts, span)
            }
            ExprKind::List(elements) => {
                let (elements, nil) = (self.each(&elements)?, self.make("Nil", [], span));
                elements.into_iter().rfold(nil, |tail, head| self.make("Cons", [head, tail], span))
            }
            ExprKind::Construct(constructor, args)
                if args.len() == self.program.constructors[constructor].arity() =>
            {
                let args = self.each(&args)?;
                self.program.add(ExprKind::Construct(constructor, args), span)
            }
            ExprKind::Construct(..) => {
                return Err(Fault::error(
                    span,
                    "this is already inside brackets",
                    "write the constant itself, or `.~(Int n)`",
                )
                .into());
            }
            ExprKind::Block(items, result) => self.block(&items, result, span)?,
            ExprKind::Quote(_) => {
                return Err(Fault::error(
                    span,
                    "brackets cannot nest",
                    "there are two stages; is a `.~` missing?",
                )
                .into());
            }
            ExprKind::Literal(Literal::Unit) => {
                return Err(no_code(span, "`()` and `if` without `else`"));
            }
            ExprKind::Tuple(_) => return Err(no_code(span, "tuples")),
            ExprKind::Match(..) => return Err(no_code(span, "`match` and `function`")),
            ExprKind::Annotated(..) => return Err(no_code(span, "annotations")),
            ExprKind::Try(..) | ExprKind::Combinator(_) => unreachable!("it is of another dialect"),
        };
        if self.program.exprs[translated].height > 2 * DEEPEST {
            Err(too_deep(span))
        } else {
            Ok(translated)
        }
    }

    fn each(&mut self, exprs: &[ExprId]) -> Staged<Vec<ExprId>> {
        exprs.iter().map(|&expr| self.quoted(expr)).collect()
    }

    fn variable(&self, expr: ExprId, binder: BinderId) -> Staged<ExprId> {
        if self.later.contains(&binder) {
            return Ok(expr);
        }
        let (name, span) = (&self.program.binders[binder].name, self.program.exprs[expr].span);
        let message = format!(
            "{} belongs to the generator, and will not exist when this code runs",
            quoted(name)
        );
        Err(self.misstaged(
            span,
            binder,
            message,
            format!("write `.~{name}` if it holds code, or `.~(Int {name})` for its value"),
        ))
    }

    fn misstaged(&self, span: Span, binder: BinderId, message: String, hint: String) -> Box<Fault> {
        let (fault, bound) = (Fault::error(span, message, hint), self.program.binders[binder].span);
        Box::new(if bound == Span::default() {
            fault
        } else {
            fault.with(bound, "it is bound here")
        })
    }

    fn application(&mut self, function: ExprId, args: &[ExprId], span: Span) -> Staged<ExprId> {
        let library = match self.program.exprs[function].kind {
            ExprKind::Variable(binder) => Some(self.program.binders[binder].clone())
                .filter(|binder| binder.span == Span::default()),
            _ => None,
        };
        let name = library
            .as_ref()
            .map(|binder| &*binder.name)
            .filter(|name| ["not", "List.hd", "List.tl"].contains(name));
        let function = name.is_none().then(|| self.quoted(function)).transpose()?;
        let args = self.each(args)?;
        let first = match (function, name) {
            (Some(function), _) => self.make("App", [function, args[0]], span),
            (_, Some("List.hd")) => self.make("Car", [args[0]], span),
            (_, Some("List.tl")) => self.make("Cdr", [args[0]], span),
            _ => self.negate(args[0], span),
        };
        Ok(args[1..].iter().fold(first, |function, &arg| self.make("App", [function, arg], span)))
    }

    fn operation(&mut self, operator: Operator, operands: &[ExprId], span: Span) -> Staged<ExprId> {
        let (name, is_swapped, is_negated) = match operator {
            Operator::Infix("+") => ("Plus", false, false),
            Operator::Infix("-") => ("Minus", false, false),
            Operator::Infix("*") => ("Times", false, false),
            Operator::Infix(word @ ("=" | "<>")) => ("Eq", false, word == "<>"),
            Operator::Infix(word @ ("<=" | ">")) => ("Leq", false, word == ">"),
            Operator::Infix(word @ (">=" | "<")) => ("Leq", true, word == "<"),
            Operator::Cons => ("Cons", false, false),
            // As `Plus`, it would pass for well typed on integers.
            Operator::Infix(word @ ("+." | "-." | "*.")) => {
                let hint =
                    format!("write `{}`: there it takes two integers or two floats", &word[..1]);
                return Err(Fault::error(
                    span,
                    format!("`{word}` cannot stand inside brackets"),
                    hint,
                )
                .into());
            }
            Operator::Infix(_) => return Err(no_code(span, "divisions")),
            _ => return Err(no_code(span, "assertions, choices, conversions and `gensym`")),
        };
        let mut operands = self.each(operands)?;
        operands.rotate_left(usize::from(is_swapped));
        let made = self.make(name, operands, span);
        Ok(if is_negated { self.negate(made, span) } else { made })
    }

    fn negate(&mut self, condition: ExprId, span: Span) -> ExprId {
        let [no, yes] = [false, true].map(|value| {
            let value = self.program.add(ExprKind::Literal(Literal::Bool(value)), span);
            self.make("Bool", [value], span)
        });
        self.make("Ifte", [condition, no, yes], span)
    }

    /// `let x = M in N` is `(λx. N) M`. With `rec`, `M` is `fix x. M`, and both `x` are one symbol.
    fn block(&mut self, items: &[Item], result: ExprId, span: Span) -> Staged<ExprId> {
        let mut definitions = Vec::new();
        for Item { is_recursive, bindings, .. } in items {
            let [(pattern, value)] = &bindings[..] else {
                return Err(no_code(span, "definitions with `and`"));
            };
            let (symbol, mut value) = (self.declare(pattern)?, self.quoted(*value)?);
            if *is_recursive {
                value = self.around("Fix", symbol, value, span);
            }
            definitions.push((symbol, value));
        }
        let body = self.quoted(result)?;
        Ok(definitions.into_iter().rfold(body, |body, (symbol, value)| {
            let function = self.around("Abs", symbol, body, span);
            let applied = self.make("App", [function, value], span);
            self.with_gensym(symbol, applied, span)
        }))
    }

    fn declare(&mut self, pattern: &Pattern) -> Staged<BinderId> {
        let symbol = match pattern.kind {
            PatternKind::Bind(binder) => binder,
            PatternKind::Any => {
                self.program.binders.push(Binder { name: "unused".into(), span: pattern.span })
            }
            _ => return Err(no_code(pattern.span, "patterns and annotations")),
        };
        self.later.insert(symbol);
        Ok(symbol)
    }

    /// `let x = gensym () in Abs (x, body)`
    fn bind(&mut self, constructor: &str, symbol: BinderId, body: ExprId, span: Span) -> ExprId {
        let bound = self.around(constructor, symbol, body, span);
        self.with_gensym(symbol, bound, span)
    }

    fn around(&mut self, constructor: &str, symbol: BinderId, body: ExprId, span: Span) -> ExprId {
        let variable =
            self.program.add(ExprKind::Variable(symbol), self.program.binders[symbol].span);
        self.make(constructor, [variable, body], span)
    }

    fn with_gensym(&mut self, symbol: BinderId, body: ExprId, span: Span) -> ExprId {
        let written = self.program.binders[symbol].span;
        let unit = self.program.add(ExprKind::Literal(Literal::Unit), written);
        let gensym = self.program.add(ExprKind::Operation(Operator::Gensym, vec![unit]), written);
        let bindings = vec![(Pattern { kind: PatternKind::Bind(symbol), span: written }, gensym)];
        self.program.add(ExprKind::Block(vec![Item::new(false, bindings)], body), span)
    }

    fn make(&mut self, name: &str, args: impl Into<Vec<ExprId>>, span: Span) -> ExprId {
        let (constructor, _) = self
            .program
            .constructors
            .iter()
            .find(|(_, known)| &*known.name == name)
            .expect("it is built in");
        self.program.add(ExprKind::Construct(constructor, args.into()), span)
    }
}

fn no_code(span: Span, what: &str) -> Box<Fault> {
    let hint = "generated code has functions, `let`, `if`, arithmetic, comparisons and lists; `constructor` declares more";
    Fault::error(span, format!("{what} cannot stand inside brackets"), hint).into()
}

fn too_deep(span: Span) -> Box<Fault> {
    Fault::error(
        span,
        "this code nests too deep",
        "build it from several brackets, and join them with `.~`",
    )
    .into()
}
