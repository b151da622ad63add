//! OCaml's comparison by structure, written out for each type.

use super::{Lowered, Lowering, unsupported};
use crate::ml::syntax::ExprId;
use crate::programs::simple::{Kind, Primitive, Statement, TermId, Type, TypeId, VarId};
use crate::source::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    Equal,
    Less,
}

impl Lowering<'_> {
    pub(super) fn comparison(
        &mut self,
        name: &'static str,
        left: ExprId,
        operands: [TermId; 2],
        span: Span,
    ) -> Lowered<TermId> {
        if self.out.ty(operands[0]) == TypeId::INT {
            return Ok(self.primitive(Primitive::Compare(name), &operands, span));
        }
        let is_nil =
            |&it: &TermId| matches!(self.out.terms[it].kind, Kind::Primitive(Primitive::Nil, _));
        let nil = operands.iter().position(is_nil).filter(|_| matches!(name, "=" | "<>"));
        let positive = match nil {
            Some(nil) => self.primitive(Primitive::IsNil, &[operands[1 - nil]], span),
            None => {
                let ty = self.resolve(self.typing.exprs[left], span)?;
                if ty.has(&|part| part.is("->") || part.is("exn")) {
                    return Err(unsupported(span, "comparisons of functions or exceptions"));
                }
                let mut statements = Vec::new();
                let [a, b] = operands.map(|operand| self.out.name(operand, &mut statements));
                let result = match name {
                    "=" | "<>" => self.relate(Relation::Equal, [a, b], span),
                    "<" | ">=" => self.relate(Relation::Less, [a, b], span),
                    _ => self.relate(Relation::Less, [b, a], span),
                };
                self.out.block(statements, result, span)
            }
        };
        let is_negated = matches!(name, "<>" | ">=" | "<=");
        Ok(if is_negated { self.primitive(Primitive::Not, &[positive], span) } else { positive })
    }

    fn relate(&mut self, relation: Relation, both @ [a, b]: [VarId; 2], span: Span) -> TermId {
        let is_equal = relation == Relation::Equal;
        match self.out.types[self.out.variables[a].ty].clone() {
            Type::Int => {
                let both = both.map(|it| self.out.variable(it, span));
                self.primitive(Primitive::Compare(if is_equal { "=" } else { "<" }), &both, span)
            }
            Type::Bool => {
                let (a, same) = (self.out.variable(a, span), self.out.variable(b, span));
                let parts = match relation {
                    Relation::Equal => [a, same, self.primitive_on(Primitive::Not, b, span)],
                    Relation::Less => [a, self.out.add(Kind::Bool(false), span), same],
                };
                self.out.add(Kind::If(parts), span)
            }
            Type::Tuple(parts) => {
                let (mut statements, mut later) =
                    (vec![], self.out.add(Kind::Bool(is_equal), span));
                for index in (0..parts.len()).rev() {
                    let pair = both.map(|it| self.out.project(index, it, span));
                    let pair = pair.map(|it| self.out.name(it, &mut statements));
                    let rest = self.out.name(later, &mut statements);
                    let rest = self.out.variable(rest, span);
                    later = self.first_then(relation, pair, rest, span);
                }
                self.out.block(statements, later, span)
            }
            Type::List(_) => self.relate_lists(relation, both, span),
            Type::Arrow(..) => unreachable!("functions are not compared"),
        }
    }

    /// The first pair decides, unless it is equal.
    fn first_then(
        &mut self,
        relation: Relation,
        pair: [VarId; 2],
        rest: TermId,
        span: Span,
    ) -> TermId {
        let unequal = match relation {
            Relation::Equal => self.out.add(Kind::Bool(false), span),
            Relation::Less => self.relate(relation, pair, span),
        };
        let equal = self.relate(Relation::Equal, pair, span);
        self.out.add(Kind::If([equal, rest, unequal]), span)
    }

    fn relate_lists(&mut self, relation: Relation, both: [VarId; 2], span: Span) -> TermId {
        let list = self.out.variables[both[0]].ty;
        let ty = [list; 2]
            .iter()
            .fold(TypeId::BOOL, |to, &from| self.out.types.intern(Type::Arrow(from, to)));
        let (function, mut statements) = (self.out.fresh("compare", ty), Vec::new());
        let lists @ [xs, ys] = ["xs", "ys"].map(|name| self.out.fresh(name, list));
        let call = |it: &mut Self, arguments: [TermId; 2]| {
            let function = it.out.variable(function, span);
            it.out.add(Kind::Apply(function, arguments.to_vec()), span)
        };
        let heads = lists.map(|it| self.primitive_on(Primitive::Head, it, span));
        let heads = heads.map(|it| self.out.name(it, &mut statements));
        let tails = lists.map(|it| self.primitive_on(Primitive::Tail, it, span));
        let rest = call(self, tails);
        let cells = self.first_then(relation, heads, rest, span);
        let cells = self.out.block(statements, cells, span);
        let [xs_end, ys_end, mut both_end] =
            [xs, ys, ys].map(|it| self.primitive_on(Primitive::IsNil, it, span));
        if relation == Relation::Less {
            both_end = self.primitive(Primitive::Not, &[both_end], span);
        }
        let no = self.out.add(Kind::Bool(false), span);
        let xs_go_on = self.out.add(Kind::If([ys_end, no, cells]), span);
        let body = self.out.add(Kind::If([xs_end, both_end, xs_go_on]), span);
        let definition = self.out.add(Kind::Fun(lists.to_vec(), body), span);
        let both = both.map(|it| self.out.variable(it, span));
        let result = call(self, both);
        self.out.block(vec![Statement::LetRec(vec![(function, definition)])], result, span)
    }
}
