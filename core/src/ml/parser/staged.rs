//! What staged programs add: cells, the forms with `%`, and types with classifiers.

use super::expressions::is_atom;
use super::{Parsed, Parser, too_deep};
use crate::ml::lexer::Token;
use crate::ml::syntax::{CODE, ExprId, ExprKind, FORALL, Operator, Type};
use crate::ml::{DEEPEST, Dialect};
use crate::source::Span;

const SIGNATURE: &str = "write `forall g. t`, or `forall g1 > g. t`";

impl Parser<'_> {
    /// Reads a `%` that touches the token before it. After a space, it lifts what follows.
    pub fn eat_percent(&mut self) -> bool {
        self.tokens[self.next - 1].1.end == self.span().start && self.eat("%")
    }

    pub fn as_combinator(&mut self, form: ExprId) -> ExprId {
        let kind = &mut self.program.exprs[form].kind;
        *kind = ExprKind::Combinator(Box::new(kind.clone()));
        form
    }

    fn operator_form(
        &mut self,
        operator: Operator,
        operands: Vec<ExprId>,
        is_combinator: bool,
        start: Span,
    ) -> Parsed<ExprId> {
        let form = self.add(ExprKind::Operation(operator, operands), start)?;
        Ok(if is_combinator { self.as_combinator(form) } else { form })
    }

    pub fn assignment(&mut self) -> Parsed<ExprId> {
        let (start, cell) = (self.span(), self.tuple()?);
        if !self.eat(":=") {
            return Ok(cell);
        }
        let (is_combinator, value) = (self.eat_percent(), self.nested(Self::assignment)?);
        self.operator_form(Operator::Assign, vec![cell, value], is_combinator, start)
    }

    /// The operand of an operator that has just been read.
    pub fn prefix(&mut self, operator: Operator, start: Span) -> Parsed<ExprId> {
        let is_combinator = matches!(operator, Operator::Ref | Operator::Deref | Operator::Fix)
            && self.eat_percent();
        let operand =
            if self.is("!") || self.is("%") { self.nested(Self::atom)? } else { self.atom()? };
        self.operator_form(operator, vec![operand], is_combinator, start)
    }

    pub fn infix_combinator(
        &mut self,
        word: &'static str,
        span: Span,
        left: ExprId,
        right: ExprId,
    ) -> Parsed<ExprKind> {
        let mut form = if word == "@" {
            ExprKind::Apply(left, vec![right])
        } else {
            self.operation(word, span, left, right)?
        };
        // `&&` and `||` are an `if` with a constant branch.
        if let ExprKind::If(parts) = &mut form {
            for part in parts.iter_mut().filter(|part| ![left, right].contains(part)) {
                *part = self.program.add(ExprKind::Operation(Operator::Lift, vec![*part]), span);
            }
        }
        Ok(ExprKind::Combinator(Box::new(form)))
    }

    pub fn is_at_assert_pos(&self) -> bool {
        self.program.dialect == Dialect::Staged
            && self.word() == "assertPos"
            && is_atom(self.ahead(1))
    }

    pub fn assert_pos(&mut self) -> Parsed<ExprId> {
        let start = self.span();
        self.advance();
        let operands = vec![self.atom()?, self.atom()?];
        self.operator_form(Operator::AssertPos, operands, true, start)
    }

    /// `<t>^g`. Without `^g`, the classifier is inferred.
    pub fn code_type(&mut self) -> Parsed<Type> {
        let start = self.span();
        self.advance();
        let mut args = vec![self.r#type()?];
        if !self.eat(">.") {
            self.close(">", start)?;
        }
        if self.eat("^") {
            args.push(self.classifier()?);
        }
        Ok(Type::new(CODE, args))
    }

    fn classifier(&mut self) -> Parsed<Type> {
        if self.token() != Token::Name {
            return Err(
                self.unexpected("the name of a classifier", "a type of code is written `<int>^g`")
            );
        }
        Ok(Type::new(self.advance(), []))
    }

    /// At `forall`, or at OCaml's `'a 'b.`.
    pub fn is_at_forall(&self) -> bool {
        let variables = (0..).take_while(|&count| self.ahead(count) == Token::TypeVariable).count();
        self.program.dialect == Dialect::Staged
            && (self.is("∀")
                || self.word() == "forall"
                || variables > 0 && self.ahead(variables) == Token::Word("."))
    }

    pub fn forall(&mut self) -> Parsed<Type> {
        if self.token() != Token::TypeVariable {
            self.advance();
        }
        let mut quantifiers = Vec::new();
        while quantifiers.is_empty() || !self.eat(".") {
            if !matches!(self.token(), Token::Name | Token::TypeVariable) {
                return Err(self.unexpected("a classifier, a type variable or `.`", SIGNATURE));
            }
            let mut quantifier = vec![Type::new(self.advance(), [])];
            if !quantifier[0].is_variable() && self.eat(">") {
                quantifier.push(self.classifier()?);
            }
            quantifiers.push(quantifier);
            self.eat(",");
        }
        let (span, body) = (self.span(), self.r#type()?);
        if quantifiers.len() + body.size() > 2 * DEEPEST {
            return Err(too_deep(span));
        }
        Ok(quantifiers.into_iter().rfold(body, |body, mut quantifier| {
            quantifier.insert(0, body);
            Type::new(FORALL, quantifier)
        }))
    }
}
