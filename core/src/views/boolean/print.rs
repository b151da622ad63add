//! The beginning of a term, in the paper's notation.

use crate::boolean::sorts::Look;
use crate::boolean::syntax::{Kind, Operator, Program, Statement, TermId};

/// In bytes. What begins after so many is left out.
const LONGEST: usize = 36;

struct Printer<'a> {
    program: &'a Program,
    text: String,
}

/// A term after some statements.
pub fn print(program: &Program, statements: &[Statement], result: TermId) -> String {
    let mut printer = Printer { program, text: String::new() };
    printer.block(statements, result);
    printer.text
}

/// How tightly a form binds.
fn level(kind: &Kind) -> u8 {
    match kind {
        Kind::Lambda(..) | Kind::If(_) | Kind::Block(..) => 0,
        Kind::Choice(_) => 1,
        Kind::Operation(Operator::Or, _) => 2,
        Kind::Operation(Operator::And, _) => 3,
        Kind::Not(_) => 4,
        Kind::Apply(..) | Kind::Project(..) => 5,
        _ => 6,
    }
}

/// The integer of an ML program that a tuple of constants stands for.
fn integer(program: &Program, tuple: TermId) -> Option<String> {
    let Look::Integer(all) = program.sorts.looks.get(&program.sort(tuple))? else { return None };
    let bit = |term: TermId| usize::from(matches!(program.terms[term].kind, Kind::Bool(true)));
    let rank =
        program.terms[tuple].kind.children().into_iter().fold(0, |rank, it| rank << 1 | bit(it));
    Some(all.get(rank).map_or("int".to_owned(), i64::to_string))
}

impl Printer<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > LONGEST
    }

    fn after(&mut self, text: &str, term: TermId, context: u8) {
        self.text.push_str(text);
        self.term(term, context, 0);
    }

    fn block(&mut self, statements: &[Statement], result: TermId) {
        for statement in statements {
            match statement {
                _ if self.is_full() => return self.text.push('…'),
                Statement::Let(x, value) => {
                    self.after(&format!("let {} = ", self.program.variables[*x].name), *value, 0);
                    self.text.push_str(" in ");
                }
                Statement::Assume(condition) => {
                    self.after("assume ", *condition, 1);
                    self.text.push_str("; ");
                }
            }
        }
        self.term(result, 0, 0);
    }

    /// `depth` counts the terms that begin at the same place.
    fn all(&mut self, terms: &[TermId], separator: &str, context: u8, depth: usize) {
        for (index, &term) in terms.iter().enumerate() {
            self.text.push_str(if index > 0 { separator } else { "" });
            if self.is_full() {
                return self.text.push('…');
            }
            self.term(term, context, depth + 1);
        }
    }

    fn term(&mut self, id: TermId, context: u8, depth: usize) {
        let (program, kind) = (self.program, &self.program.terms[id].kind);
        if (self.is_full() || depth > LONGEST)
            && (level(kind) < 6 || matches!(kind, Kind::Tuple(_)))
        {
            return self.text.push('…');
        }
        let is_bracketed = level(kind) < context;
        self.text.push_str(if is_bracketed { "(" } else { "" });
        match kind {
            Kind::Bool(value) => self.text.push_str(if *value { "true" } else { "false" }),
            Kind::Variable(x) => self.text.push_str(&program.variables[*x].name),
            Kind::Function(f) => self.text.push_str(&program.functions[*f].symbol.name),
            Kind::Fail => self.text.push_str("fail"),
            Kind::Omega => self.text.push('Ω'),
            Kind::Lambda(x, body) => {
                self.after(&format!("λ{}. ", program.variables[*x].name), *body, 0)
            }
            Kind::Not(operand) => self.after("¬", *operand, 6),
            Kind::Project(index, tuple) => self.after(&format!("π{index} "), *tuple, 6),
            Kind::Operation(Operator::And, all) => self.all(all, " ∧ ", 4, depth),
            Kind::Operation(Operator::Or, all) => self.all(all, " ∨ ", 3, depth),
            Kind::Choice(all) => self.all(all, " ⊕ ", 2, depth),
            Kind::Tuple(_) if integer(program, id).is_some() => {
                self.text.extend(integer(program, id))
            }
            Kind::Tuple(all) => {
                self.text.push('⟨');
                self.all(all, ", ", 1, depth);
                self.text.push('⟩');
            }
            Kind::Apply(function, argument) => {
                self.term(*function, 5, depth + 1);
                self.after(" ", *argument, 6);
            }
            Kind::If(all) => ["if ", " then ", " else "]
                .iter()
                .zip(all)
                .for_each(|(word, &it)| self.after(word, it, 0)),
            Kind::Block(statements, result) => self.block(statements, *result),
        }
        self.text.push_str(if is_bracketed { ")" } else { "" });
    }
}
