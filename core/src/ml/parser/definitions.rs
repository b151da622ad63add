//! `let`, `fun`, `function` and `match`: all that binds variables.

use super::{Parsed, Parser, too_deep};
use crate::ml::lexer::Token;
use crate::ml::syntax::{Arm, ExprId, ExprKind, Item, Pattern, PatternKind};
use crate::ml::{DEEPEST, Dialect};
use crate::source::{Fault, Span, quoted};

const LET: &str = "a definition is written `let f x = body`";

impl Parser<'_> {
    /// Reads `let …` without its `in`, and brings its variables into scope.
    pub fn item(&mut self) -> Parsed<Item> {
        let (keyword, is_combinator) = (self.advance(), self.eat_percent());
        let is_recursive = keyword == "letrec" || self.eat("rec");
        let mut names = if is_recursive { self.bind_recursive_names() } else { Vec::new() };
        let mut bindings = Vec::new();
        while bindings.is_empty() || self.eat("and") {
            let is_function =
                self.token() == Token::Name && !matches!(self.ahead(1), Token::Word("," | "::"));
            let mut pattern = match names.pop().filter(|name: &Pattern| name.span == self.span()) {
                Some(name) => {
                    self.advance();
                    name
                }
                None if is_recursive => return Err(self.unexpected("the name of a function", LET)),
                None if is_function => self.simple_pattern()?,
                None => self.pattern()?,
            };
            if self.program.dialect == Dialect::Staged && self.eat(":") {
                let (span, written) = (pattern.span, self.r#type()?);
                pattern =
                    Pattern { kind: PatternKind::Annotated(Box::new(pattern), written), span };
            }
            let value = self.function("=", LET)?;
            if is_recursive && !matches!(self.program.unannotated(value), ExprKind::Fun(..)) {
                return Err(Fault::error(
                    pattern.span,
                    "`let rec` can define only functions",
                    "give it a parameter, such as `()`",
                )
                .into());
            }
            bindings.push((pattern, value));
        }
        if !is_recursive {
            self.bind_patterns(bindings.iter().map(|(pattern, _)| pattern))?;
        }
        Ok(Item { is_recursive, is_combinator, bindings })
    }

    /// Looks ahead for the names that `and` adds, since each body can use them all. The first is last.
    fn bind_recursive_names(&mut self) -> Vec<Pattern> {
        let (mut names, mut open_lets) = (Vec::new(), 0);
        for index in self.next..self.tokens.len() {
            let ((before, _), (token, span)) = (self.tokens[index - 1], self.tokens[index]);
            match token {
                Token::Name
                    if open_lets == 0 && (index == self.next || before == Token::Word("and")) =>
                {
                    let binder = self.new_binder(&self.text[span.range()], span);
                    self.bind(binder);
                    names.push(Pattern { kind: PatternKind::Bind(binder), span });
                }
                // A `let` right after a whole expression begins the next definition.
                Token::Word("let" | "letrec") if ends_expression(before) => break,
                Token::Word("let" | "letrec") => open_lets += 1,
                Token::Word("in") if open_lets > 0 => open_lets -= 1,
                Token::Word("in" | ";;" | "exception") => break,
                _ => {}
            }
        }
        names.reverse();
        names
    }

    /// Reads any parameters, a result type, the `separator` and a body.
    pub fn function(&mut self, separator: &'static str, hint: &str) -> Parsed<ExprId> {
        let (start, mark, mut params) = (self.span(), self.scope.bound.len(), Vec::new());
        while self.is_at_simple_pattern() {
            params.push(self.simple_pattern()?);
            self.bind_patterns(params.last())?;
            if params.len() > DEEPEST {
                return Err(too_deep(self.span()));
            }
        }
        let annotation = (separator == "=" && self.eat(":")).then(|| self.r#type()).transpose()?;
        // The papers write `λx. e`.
        if !(separator == "->" && self.eat(".")) {
            self.expect(separator, hint)?;
        }
        let (body_start, mut body) = (self.span(), self.expression()?);
        self.close_scope(mark);
        if let Some(annotation) = annotation {
            body = self.add(ExprKind::Annotated(body, annotation), body_start)?;
        }
        match params.is_empty() {
            true if separator == "=" => Ok(body),
            true => Err(Fault::error(start, "this function has no parameter", hint).into()),
            false => self.add(ExprKind::Fun(params, body), start),
        }
    }

    /// The papers' `fix f. λx. e`.
    pub fn fixpoint(&mut self) -> Parsed<ExprId> {
        let (start, mark) = (self.span(), self.scope.bound.len());
        self.advance();
        let name = self.simple_pattern()?;
        self.bind_patterns([&name])?;
        self.advance();
        let (value, binder) = (self.expression()?, self.scope.bound[mark]);
        self.close_scope(mark);
        if !matches!(self.program.unannotated(value), ExprKind::Fun(..)) {
            return Err(Fault::error(
                start,
                "`fix` can define only a function",
                "write `fix f. λx. body`",
            )
            .into());
        }
        let result = self.program.add(ExprKind::Variable(binder), name.span);
        self.add(ExprKind::Block(vec![Item::new(true, vec![(name, value)])], result), start)
    }

    /// `function …` is `fun x -> match x with …`.
    pub fn function_by_cases(&mut self, start: Span) -> Parsed<ExprId> {
        let binder = self.new_binder("arg", Span::default());
        let scrutinee = self.program.add(ExprKind::Variable(binder), start);
        let body = self.r#match(scrutinee, start)?;
        self.add(
            ExprKind::Fun(vec![Pattern { kind: PatternKind::Bind(binder), span: start }], body),
            start,
        )
    }

    pub fn r#match(&mut self, scrutinee: ExprId, start: Span) -> Parsed<ExprId> {
        let arms = self.arms()?;
        self.add(ExprKind::Match(scrutinee, arms), start)
    }

    pub fn arms(&mut self) -> Parsed<Vec<Arm>> {
        let mut arms = Vec::new();
        while self.eat("|") || arms.is_empty() {
            let (mark, pattern) = (self.scope.bound.len(), self.pattern()?);
            if self.is("|") {
                return Err(self.unsupported(self.span(), "or-patterns"));
            }
            self.bind_patterns([&pattern])?;
            let guard = self.eat("when").then(|| self.expression()).transpose()?;
            self.expect("->", "a case is written `| pattern -> body`")?;
            arms.push(Arm { pattern, guard, body: self.expression()? });
            self.close_scope(mark);
        }
        Ok(arms)
    }

    pub fn bind_patterns<'p>(
        &mut self,
        patterns: impl IntoIterator<Item = &'p Pattern>,
    ) -> Parsed<()> {
        let mut binders = Vec::new();
        patterns.into_iter().for_each(|pattern| pattern.binders(&mut binders));
        for &binder in &binders {
            let written = &self.program.binders[binder];
            if self.lookup(&written.name).is_some_and(|other| binders.binary_search(&other).is_ok())
            {
                return Err(Fault::error(
                    written.span,
                    format!("{} is bound twice here", quoted(&written.name)),
                    "rename one of them",
                )
                .into());
            }
            self.bind(binder);
        }
        Ok(())
    }
}

fn ends_expression(token: Token) -> bool {
    match token {
        Token::Word(word) => [")", "]", ">.", "end", "true", "false"].contains(&word),
        _ => true,
    }
}
