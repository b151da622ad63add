//! The sections that describe an automaton.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::{Formula, Name, Rank, Target, Transition, is_capitalised};
use crate::hors::limits;
use crate::source::{Fault, quoted};

const RANK: &str = "a rank is written `a -> 2.`";
const TRANSITION: &str = "a transition is written `q a -> q1 q2.`; formulas need `%BEGINATA`";
const ALTERNATING: &str =
    "a transition is written `q a -> (1,q1) /\\ (2,q2) \\/ (1,q3).`, or with `true` or `false`";

impl Parser<'_> {
    pub fn rank(&mut self) -> Parsed<()> {
        let terminal = self.terminal(RANK)?;
        self.expect(Token::Arrow, "`->`", RANK)?;
        let arity = self.number("the number of children", RANK, limits::ARITY)?;
        self.expect(Token::Dot, "`.`", RANK)?;
        self.file.ranks.push(Rank { terminal, arity });
        Ok(())
    }

    pub fn transition(&mut self) -> Parsed<()> {
        let form = if self.file.alternating { ALTERNATING } else { TRANSITION };
        let state = self.name("a state", form)?;
        let terminal = self.terminal(form)?;
        let mut pieces = vec![self.expect(Token::Arrow, "`->`", form)?];
        let target = if self.file.alternating {
            let formula = self.disjunction(0)?;
            pieces = vec![self.cursor.previous];
            Target::Formula(formula)
        } else {
            let mut states = Vec::new();
            while self.cursor.token == Token::Name {
                states.push(self.name("a state", form)?);
            }
            if self.cursor.token != Token::Dot {
                pieces.extend(states.iter().map(|state| state.span));
            }
            Target::States(states)
        };
        if !self.cursor.eat(Token::Dot) {
            let runs_on = matches!(self.cursor.token, Token::Arrow | Token::Name | Token::End(_));
            let missing = self.missing_dot(pieces.into_iter()).filter(|_| runs_on);
            return Err(missing.unwrap_or_else(|| self.cursor.unexpected("`.`", form)).into());
        }
        let span = state.span.to(self.cursor.previous);
        self.file.transitions.push(Transition { state, terminal, target, span });
        Ok(())
    }

    fn terminal(&mut self, form: &str) -> Parsed<Name> {
        let name = self.name("a terminal", form)?;
        if is_capitalised(self.file.spelling(name)) {
            let message = format!("{} is not a terminal", quoted(self.file.spelling(name)));
            let hint = "an automaton reads terminals, and their names begin with a small letter";
            return Err(Fault::error(name.span, message, hint).into());
        }
        Ok(name)
    }

    fn disjunction(&mut self, depth: usize) -> Parsed<Formula> {
        let mut disjuncts = Vec::new();
        loop {
            let mut conjuncts = vec![self.literal(depth)?];
            while self.cursor.eat(Token::And) {
                conjuncts.push(self.literal(depth)?);
            }
            disjuncts.push(Formula::All(conjuncts));
            if !self.cursor.eat(Token::Or) {
                return Ok(Formula::Any(disjuncts));
            }
        }
    }

    fn literal(&mut self, depth: usize) -> Parsed<Formula> {
        let constant = match self.cursor.text(self.cursor.span) {
            "true" | "tt" => Some(Formula::All(Vec::new())),
            "false" | "ff" => Some(Formula::Any(Vec::new())),
            _ => None,
        };
        if let Some(constant) = constant {
            self.cursor.advance();
            return Ok(constant);
        }
        let opener = self.expect(Token::Open, "`(`, `true` or `false`", ALTERNATING)?;
        if self.cursor.token == Token::Number {
            let index = self.number("a child", ALTERNATING, limits::ARITY)?;
            self.expect(Token::Comma, "`,`", ALTERNATING)?;
            let state = self.name("a state", ALTERNATING)?;
            let span = opener.to(self.expect(Token::Close, "`)`", ALTERNATING)?);
            return Ok(Formula::Child { index, state, span });
        }
        if depth == limits::FORMULA_DEPTH {
            let message = format!("this formula nests more than {depth} brackets deep");
            let hint = "chains of `/\\` or of `\\/` need no brackets";
            return Err(Fault::error(opener, message, hint).into());
        }
        let inner = self.disjunction(depth + 1)?;
        self.expect(Token::Close, "`/\\`, `\\/` or `)`", ALTERNATING)?;
        Ok(inner)
    }
}
