//! Closes a program and takes its lists away, as Section 5 does: a list is its length, and a function
//! from an index to the element. The entry's arguments become the run's first choices.

use crate::ids::Table;
use crate::ml::data::Data;
use crate::ml::syntax::{self, Literal};
use crate::programs::simple::{Kind, Primitive, Simple, Statement, TermId, Type, TypeId, VarId};
use crate::source::Span;
use crate::trace::Chooser;

/// A list that is chosen ends here at the latest.
const LONGEST_LIST: usize = 10_000;

struct Encoding<'a> {
    old: &'a Simple,
    out: Simple,
    types: Table<TypeId, TypeId>,
    span: Span,
}

/// The argument that these choices make. It mirrors [`Encoding::any`].
pub fn argument(of: &syntax::Type, chooser: &mut dyn Chooser) -> Data {
    match &*of.name {
        "int" => Data::Literal(Literal::Int(chooser.choose(0))),
        "bool" => Data::Literal(Literal::Bool(chooser.choose(2) == 1)),
        "*" => Data::Tuple(of.args.iter().map(|part| argument(part, chooser)).collect()),
        "list" => Data::List(
            std::iter::from_fn(|| (chooser.choose(2) == 1).then(|| argument(&of.args[0], chooser)))
                .take(LONGEST_LIST)
                .collect(),
        ),
        _ => Data::Literal(Literal::Unit),
    }
}

pub fn encode(old: &Simple) -> Simple {
    let out = Simple { variables: old.variables.clone(), ..Simple::default() };
    let mut it = Encoding { old, out, types: Table::default(), span: Span::default() };
    for ty in old.types.all.values() {
        let encoded = match ty {
            Type::Bool | Type::Int => ty.clone(),
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(|&part| it.types[part]).collect()),
            Type::Arrow(from, to) => Type::Arrow(it.types[*from], it.types[*to]),
            Type::List(element) => Type::Tuple(vec![
                TypeId::INT,
                it.out.types.intern(Type::Arrow(TypeId::INT, it.types[*element])),
            ]),
        };
        it.types.push(it.out.types.intern(encoded));
    }
    it.out.variables.values_mut().for_each(|variable| variable.ty = it.types[variable.ty]);
    let arguments = old
        .parameters
        .iter()
        .map(|&parameter| Statement::Let(parameter, it.any(old.variables[parameter].ty)))
        .collect();
    let main = it.term(old.main);
    it.out.main = it.out.block(arguments, main, it.span);
    it.out
}

impl Encoding<'_> {
    fn add(&mut self, kind: Kind) -> TermId {
        self.out.add(kind, self.span)
    }

    fn var(&mut self, variable: VarId) -> TermId {
        self.out.variable(variable, self.span)
    }

    fn with_constant(&mut self, primitive: Primitive, left: TermId, right: i64) -> TermId {
        let right = self.add(Kind::Int(right));
        self.add(Kind::Primitive(primitive, vec![left, right]))
    }

    fn any(&mut self, old: TypeId) -> TermId {
        let kind = match &self.old.types[old] {
            Type::Bool => Kind::Primitive(Primitive::AnyBool, Vec::new()),
            Type::Int => Kind::Primitive(Primitive::AnyInt, vec![self.add(Kind::Int(0))]),
            Type::Tuple(parts) => Kind::Tuple(parts.iter().map(|&part| self.any(part)).collect()),
            Type::List(element) => {
                let ty = self.out.types.intern(Type::Arrow(TypeId::UNIT, self.types[old]));
                let (make, unit) =
                    (self.out.fresh("any_list", ty), self.out.fresh("_", TypeId::UNIT));
                let [rest, whole] = [0; 2].map(|_| {
                    let (make, unit) = (self.var(make), self.add(Kind::Tuple(Vec::new())));
                    self.add(Kind::Apply(make, vec![unit]))
                });
                let (goes_on, first) = (self.any(TypeId::BOOL), self.any(*element));
                let parts = [
                    goes_on,
                    self.list_operation(Primitive::Cons, &[first, rest]),
                    self.out.filler(self.types[old], self.span),
                ];
                let body = self.add(Kind::If(parts));
                Kind::Block(
                    vec![Statement::LetRec(vec![(make, self.add(Kind::Fun(vec![unit], body)))])],
                    whole,
                )
            }
            Type::Arrow(..) => unreachable!("the entry takes data"),
        };
        self.add(kind)
    }

    fn term(&mut self, id: TermId) -> TermId {
        let term = &self.old.terms[id];
        let parts: Vec<TermId> =
            term.kind.children().into_iter().map(|child| self.term(child)).collect();
        self.span = term.span;
        match term.kind {
            Kind::Primitive(Primitive::Nil, _) => self.out.filler(self.types[term.ty], term.span),
            Kind::Primitive(
                primitive
                @ (Primitive::Cons | Primitive::IsNil | Primitive::Head | Primitive::Tail),
                _,
            ) => self.list_operation(primitive, &parts),
            _ => self.out.add_typed(term.kind.with_children(parts), self.types[term.ty], term.span),
        }
    }

    /// The list is the last operand. No real one has a negative length, so that may be assumed.
    fn list_operation(&mut self, primitive: Primitive, operands: &[TermId]) -> TermId {
        let mut statements = Vec::new();
        let named: Vec<VarId> =
            operands.iter().map(|&operand| self.out.name(operand, &mut statements)).collect();
        let [length, elements] = [0, 1].map(|index| {
            let part = self.out.project(index, named[named.len() - 1], self.span);
            self.out.name(part, &mut statements)
        });
        let (index, shift) = (
            self.out.fresh("i", TypeId::INT),
            Primitive::Arithmetic(if primitive == Primitive::Cons { "+" } else { "-" }),
        );
        let element_at = |it: &mut Self, index: TermId| {
            let elements = it.var(elements);
            it.add(Kind::Apply(elements, vec![index]))
        };
        let [old_length, tested_length, i, tested_i] =
            [length, length, index, index].map(|variable| self.var(variable));
        let result = match primitive {
            Primitive::IsNil => self.with_constant(Primitive::Compare("="), old_length, 0),
            Primitive::Head => {
                let zero = self.add(Kind::Int(0));
                element_at(self, zero)
            }
            _ => {
                let old_index = self.with_constant(shift, i, -1);
                let mut body = element_at(self, old_index);
                if primitive == Primitive::Cons {
                    let parts = [
                        self.with_constant(Primitive::Compare("="), tested_i, 0),
                        self.var(named[0]),
                        body,
                    ];
                    body = self.add(Kind::If(parts));
                }
                let parts = vec![
                    self.with_constant(shift, old_length, 1),
                    self.add(Kind::Fun(vec![index], body)),
                ];
                self.add(Kind::Tuple(parts))
            }
        };
        let is_negative = self.with_constant(Primitive::Compare("<"), tested_length, 0);
        let impossible = self.out.add_typed(Kind::Diverge, self.out.ty(result), self.span);
        let result = self.add(Kind::If([is_negative, impossible, result]));
        self.out.block(statements, result, self.span)
    }
}
