//! Terms, from the loosest form to the tightest.

use super::lexer::Token;
use super::{Parsed, Parser};
use crate::boolean::sorts::{Sort, SortId};
use crate::boolean::syntax::{Kind, Operator, Statement, Symbol, TermId, VarId};
use crate::source::{Fault, Span, nearest, plural, quoted};

const LET: &str = "write `let x : Bool = value in body`; a definition ends with `;;` instead";
const FUN: &str = "a function is written `fun (x : Bool) -> body`";
const IF: &str = "write `if condition then a else b`";
const TUPLE: &str = "a tuple begins with its length, and has no commas: `(2 true (not x))`";
const PROJECTION: &str = "`t.(0/2)` is the first component of a pair";
const BRANCHES: &str = "all branches have one sort; `fail(s)` and `omega(s)` can have any";
const CONDITION: &str = "a condition is a Boolean";

/// The infix operators, the loosest first.
const INFIX: [(&str, Option<Operator>); 3] =
    [("<>", None), ("||", Some(Operator::Or)), ("&&", Some(Operator::And))];

impl<'a> Parser<'a> {
    pub(super) fn term(&mut self) -> Parsed<TermId> {
        self.nested(Self::block)
    }

    /// A chain of `let … in` and `assume …;`, with its last term.
    fn block(&mut self) -> Parsed<TermId> {
        let (start, mut statements, mut names) = (self.span(), Vec::new(), Vec::new());
        loop {
            if self.eat("let") {
                statements.push(self.binding(&mut names)?);
            } else if self.eat("assume") {
                let condition = self.term()?;
                self.require(condition, SortId::BOOL, CONDITION)?;
                self.expect(";", "write `assume condition; rest`")?;
                statements.push(Statement::Assume(condition));
            } else {
                break;
            }
        }
        let result = self.infix(0)?;
        names.into_iter().for_each(|name| self.unbind(name));
        if statements.is_empty() {
            return Ok(result);
        }
        self.add(Kind::Block(statements, result), start)
    }

    fn binding(&mut self, names: &mut Vec<&'a str>) -> Parsed<Statement> {
        let (name, span) = self.name(LET)?;
        let written = self.eat(":").then(|| self.sort()).transpose()?;
        self.expect("=", LET)?;
        let value = self.term()?;
        self.expect("in", LET)?;
        let sort = written.unwrap_or(self.program.sort(value));
        self.require(value, sort, "a variable has the sort that is written for it")?;
        names.push(name);
        Ok(Statement::Let(self.bind(name, span, sort), value))
    }

    fn bind(&mut self, name: &'a str, span: Span, sort: SortId) -> VarId {
        let variable = self.program.variables.push(Symbol { name: name.into(), span, sort });
        self.scope.entry(name).or_default().push(variable);
        variable
    }

    fn unbind(&mut self, name: &'a str) {
        self.scope.entry(name).or_default().pop();
    }

    fn infix(&mut self, level: usize) -> Parsed<TermId> {
        let Some(&(word, operator)) = INFIX.get(level) else { return self.operand() };
        let (start, mut operands) = (self.span(), vec![self.infix(level + 1)?]);
        while self.eat(word) {
            operands.push(self.infix(level + 1)?);
        }
        if let [only] = operands[..] { Ok(only) } else { self.chain(operator, operands, start) }
    }

    fn chain(
        &mut self,
        operator: Option<Operator>,
        operands: Vec<TermId>,
        start: Span,
    ) -> Parsed<TermId> {
        let (sort, hint) = match operator {
            Some(_) => (SortId::BOOL, "`&&` and `||` take Booleans"),
            None => (self.program.sort(operands[0]), BRANCHES),
        };
        operands.iter().try_for_each(|&operand| self.require(operand, sort, hint))?;
        match operator {
            Some(operator) => self.add(Kind::Operation(operator, operands), start),
            None => self.add(Kind::Choice(operands), start),
        }
    }

    fn operand(&mut self) -> Parsed<TermId> {
        let start = self.span();
        if self.is("let") || self.is("assume") {
            self.term()
        } else if self.eat("fun") {
            self.function(start)
        } else if self.eat("if") {
            self.conditional(start)
        } else if self.eat("not") {
            let operand = self.nested(Self::operand)?;
            self.require(operand, SortId::BOOL, "`not` takes a Boolean")?;
            self.add(Kind::Not(operand), start)
        } else {
            self.application()
        }
    }

    /// `fun (x : s) (y : t) -> u` is short for two functions.
    fn function(&mut self, start: Span) -> Parsed<TermId> {
        let opener = self.span();
        self.expect("(", FUN)?;
        let (name, span) = self.name(FUN)?;
        self.expect(":", FUN)?;
        let sort = self.sort()?;
        self.close(")", opener)?;
        let parameter = self.bind(name, span, sort);
        let body = if self.is("(") {
            self.nested(|parser| parser.function(parser.span()))?
        } else {
            if !self.eat(".") {
                self.expect("->", FUN)?;
            }
            self.term()?
        };
        self.unbind(name);
        self.add(Kind::Lambda(parameter, body), start)
    }

    fn conditional(&mut self, start: Span) -> Parsed<TermId> {
        let condition = self.term()?;
        self.require(condition, SortId::BOOL, CONDITION)?;
        self.expect("then", IF)?;
        let yes = self.term()?;
        self.expect("else", IF)?;
        let no = self.term()?;
        self.require(no, self.program.sort(yes), BRANCHES)?;
        self.add(Kind::If([condition, yes, no]), start)
    }

    fn application(&mut self) -> Parsed<TermId> {
        let (start, mut function) = (self.span(), self.projections()?);
        while self.is_at_atom() {
            let Sort::Arrow(from, _) = self.program.sorts[self.program.sort(function)] else {
                let hint = "is an operator, a `;` or a `;;` missing after it?";
                return Err(self.misused(function, "so it takes no argument", hint));
            };
            let argument = self.projections()?;
            self.require(argument, from, "an argument has the sort of the parameter")?;
            function = self.add(Kind::Apply(function, argument), start)?;
        }
        Ok(function)
    }

    fn misused(&self, term: TermId, complaint: &str, hint: &str) -> Box<Fault> {
        let sort = self.program.sorts.show(self.program.sort(term));
        let message = format!("this has the sort `{sort}`, {complaint}");
        Fault::error(self.program.terms[term].span, message, hint).into()
    }

    fn is_at_atom(&self) -> bool {
        self.token() == Token::Name
            || ["(", "true", "false", "fail", "omega"].contains(&self.word())
    }

    fn projections(&mut self) -> Parsed<TermId> {
        let (start, mut tuple) = (self.span(), self.atom()?);
        while self.eat(".") {
            tuple = self.projection(tuple, start)?;
        }
        Ok(tuple)
    }

    fn projection(&mut self, tuple: TermId, start: Span) -> Parsed<TermId> {
        let opener = self.span();
        self.expect("(", PROJECTION)?;
        let index = self.number(PROJECTION)?;
        self.expect("/", PROJECTION)?;
        let length = self.number(PROJECTION)?;
        self.close(")", opener)?;
        if index >= length {
            let message = format!("a tuple of {length} has no component {index}");
            return Err(Fault::error(self.since(opener), message, "components count from 0").into());
        }
        if self.program.sorts.parts(self.program.sort(tuple)).len() != length {
            return Err(self.misused(tuple, &format!("which is no tuple of {length}"), PROJECTION));
        }
        self.add(Kind::Project(index as u32, tuple), start)
    }

    fn atom(&mut self) -> Parsed<TermId> {
        let start = self.span();
        if !self.is_at_atom() {
            let hint = if self.token() == Token::Number { TUPLE } else { "is something missing?" };
            return Err(self.unexpected("a term", hint));
        }
        match self.advance() {
            word @ ("true" | "false") => self.add(Kind::Bool(word == "true"), start),
            "fail" => self.bottom(Kind::Fail, start),
            "omega" => self.bottom(Kind::Omega, start),
            "(" if self.token() == Token::Number => self.nested(|parser| parser.tuple(start)),
            "(" if self.eat(")") => self.add(Kind::Tuple(Vec::new()), start),
            "(" => {
                let inner = self.term()?;
                if self.is(",") {
                    return Err(self.unexpected("`)`", TUPLE));
                }
                self.close(")", start).map(|()| inner)
            }
            name => self.variable(name, start),
        }
    }

    fn bottom(&mut self, kind: Kind, start: Span) -> Parsed<TermId> {
        let opener = self.span();
        self.expect("(", "give it a sort, as in `fail(Bool)` or `omega([])`")?;
        let sort = self.sort()?;
        self.close(")", opener)?;
        Ok(self.program.add_sorted(kind, sort, self.since(start)))
    }

    fn tuple(&mut self, start: Span) -> Parsed<TermId> {
        let (length, mut parts) = (self.number(TUPLE)?, Vec::new());
        while self.is_at_atom() {
            parts.push(self.projections()?);
        }
        self.expect(")", TUPLE).map_err(|fault| fault.with(start, "opened here"))?;
        if parts.len() != length {
            let message =
                format!("this tuple of {length} has {}", plural(parts.len(), "component"));
            let hint = "put brackets round each component that is more than a name";
            return Err(Fault::error(self.since(start), message, hint).into());
        }
        self.add(Kind::Tuple(parts), start)
    }

    fn variable(&mut self, name: &str, span: Span) -> Parsed<TermId> {
        if let Some(&variable) = self.scope.get(name).and_then(|all| all.last()) {
            return self.add(Kind::Variable(variable), span);
        }
        if let Some(&function) = self.functions.get(name) {
            return self.add(Kind::Function(function), span);
        }
        let visible = self.scope.iter().filter(|(_, all)| !all.is_empty()).map(|(name, _)| name);
        let visible = visible.chain(self.functions.keys()).copied().chain(["true", "false"]);
        let hint = match nearest(name, visible) {
            Some(other) => format!("did you mean {}?", quoted(other)),
            None => "only a definition that ends with `;;` can be used before its `in`".to_owned(),
        };
        Err(Fault::error(span, format!("{} is not defined", quoted(name)), hint).into())
    }
}
