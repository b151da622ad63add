//! The gensym language of the code generator paper's Section 2: rules `F x y = term.`, by name.
//!
//! The rules are read as one `let rec`, so that they are typed like any other program. Several rules
//! for one name become a chain of `if *`.

use rustc_hash::FxHashMap;

use super::{Parsed, Parser};
use crate::ml::lexer::Token;
use crate::ml::syntax::{
    BinderId, ExprId, ExprKind, Form, Item, Literal, Operator, Pattern, PatternKind,
};
use crate::source::{Fault, Span};

const RULE: &str = "a rule is written `F x y = term.`";

impl Parser<'_> {
    pub fn is_at_rule(&self) -> bool {
        self.is_head(self.next) && !self.scope.constructors.contains_key(self.word())
    }

    fn is_head(&self, index: usize) -> bool {
        let mut rest = self.tokens[index + 1..].iter().map(|&(token, _)| token);
        self.tokens[index].0 == Token::Constructor
            && matches!(rest.find(|&token| token != Token::Name), Some(Token::Word("=" | "->")))
    }

    pub fn rules(&mut self) -> Parsed<ExprId> {
        self.program.is_by_name = true;
        let (start, mut heads) = (self.span(), Vec::new());
        for index in self.next..self.tokens.len() - 1 {
            let span = self.tokens[index].1;
            if self.is_head(index) && self.lookup(&self.text[span.range()]).is_none() {
                heads.push(self.new_binder(&self.text[span.range()], span));
                self.bind(heads[heads.len() - 1]);
            }
        }
        let mut bodies: FxHashMap<BinderId, ExprId> = FxHashMap::default();
        while !self.is_at_end() {
            let (span, head) =
                (self.span(), self.lookup(self.word()).filter(|_| self.is_head(self.next)));
            let head = head.ok_or_else(|| self.unexpected("a rule", RULE))?;
            let mut body = self.rule()?;
            if let Some(&earlier) = bodies.get(&head) {
                let choice = self.any_bool(span);
                body = self.add(ExprKind::If([choice, earlier, body]), span)?;
            }
            bodies.insert(head, body);
        }
        let binding = |&head: &BinderId| {
            Some((
                Pattern { kind: PatternKind::Bind(head), span: self.program.binders[head].span },
                *bodies.get(&head)?,
            ))
        };
        let item = Item::new(true, heads.iter().filter_map(binding).collect());
        let entry = self.program.add(ExprKind::Variable(heads[0]), start);
        Ok(self.program.add(ExprKind::Block(vec![item], entry), start))
    }

    fn rule(&mut self) -> Parsed<ExprId> {
        let (start, mark, mut params) = (self.span(), self.scope.bound.len(), Vec::new());
        self.advance();
        while self.token() == Token::Name {
            params.push(self.simple_pattern()?);
        }
        self.bind_patterns(&params)?;
        self.advance();
        let body = self.term()?;
        self.close_scope(mark);
        // The dot of `Int 1.` was read as part of the number.
        let last = &self.tokens[self.next - 1];
        if !(last.0 == Token::Float && self.text[last.1.range()].ends_with('.') && !self.is(".")) {
            self.expect(".", RULE)?;
        }
        if params.is_empty() { Ok(body) } else { self.add(ExprKind::Fun(params, body), start) }
    }

    fn term(&mut self) -> Parsed<ExprId> {
        self.nested(|parser| {
            let (start, head, mut args) = (parser.span(), parser.rule_atom()?, Vec::new());
            let has_ended =
                |parser: &Self| parser.text[..parser.since(start).end as usize].ends_with('.');
            while matches!(
                parser.token(),
                Token::Name | Token::Constructor | Token::Word("(" | "true" | "false")
            ) && !has_ended(parser)
                && !parser.is_head(parser.next)
            {
                args.push(parser.rule_atom()?);
            }
            if args.is_empty() { Ok(head) } else { parser.add(ExprKind::Apply(head, args), start) }
        })
    }

    fn rule_atom(&mut self) -> Parsed<ExprId> {
        let (start, name) = (self.span(), self.word());
        let is_written = |&binder: &BinderId| self.program.binders[binder].span != Span::default();
        if let Some(binder) = self.lookup(name).filter(is_written) {
            self.advance();
            return self.add(ExprKind::Variable(binder), start);
        }
        let kind = match self.token() {
            Token::Constructor => return self.rule_constructor(start),
            Token::Word("true" | "false") => {
                ExprKind::Literal(Literal::Bool(self.advance() == "true"))
            }
            Token::Word("(") => {
                self.advance();
                let inner = self.term()?;
                return self.close(")", start).map(|()| inner);
            }
            Token::Word("if") => {
                self.advance();
                let condition = self.term()?;
                self.expect("then", "write `if b then x else y`")?;
                let yes = self.term()?;
                self.expect("else", "write `if b then x else y`")?;
                ExprKind::If([condition, yes, self.term()?])
            }
            Token::Name if name == "gensym" => {
                self.advance();
                if self.is("/") && self.ahead(1) == Token::Name {
                    self.next += 2;
                }
                ExprKind::Operation(Operator::GensymCont, Vec::new())
            }
            Token::Name => {
                return Err(Fault::error(
                    start,
                    format!("`{name}` is not a parameter of this rule"),
                    "a rule's name begins with a capital",
                )
                .into());
            }
            _ => return Err(self.unexpected("a term", RULE)),
        };
        self.add(kind, start)
    }

    /// A constructor takes its children one at a time here. `Int *` stands for any integer.
    fn rule_constructor(&mut self, start: Span) -> Parsed<ExprId> {
        let id = self.constructor()?;
        let mut args = Vec::new();
        if self.program.constructors[id].form == Form::Literal && !self.eat("*") {
            let (span, sign) = (self.span(), if self.eat("-") { -1 } else { 1 });
            let literal = match self.literal()? {
                Some(Literal::Float(value))
                    if self.program.constructors[id].signatures[0].1.is("int")
                        && value.fract() == 0.0 =>
                {
                    Literal::Int(sign * value as i64)
                }
                Some(Literal::Int(value)) => Literal::Int(sign * value),
                Some(Literal::Float(value)) => Literal::Float(sign as f64 * value),
                other => other
                    .ok_or_else(|| self.unexpected("a constant or `*`", "write such as `Int 1`"))?,
            };
            args.push(self.add(ExprKind::Literal(literal), span)?);
        }
        self.add(ExprKind::Construct(id, args), start)
    }
}
