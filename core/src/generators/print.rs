//! Generated code in ordinary syntax.

use crate::ids::Table;
use crate::ml::code::{Code, Occurrence, Shape, SymbolId};
use crate::ml::syntax::{Literal, Program};
use crate::report::CodePiece;
use crate::source::{Namer, Source, Span};

/// Larger code is not linked piece by piece to its source, apart from the marked part.
const MOST_LINKED: u32 = 2_000;

/// How tightly a form binds.
const OPEN: u8 = 0;
const COMPARISON: u8 = 1;
const CONS: u8 = 2;
const SUM: u8 = 3;
const PRODUCT: u8 = 4;
const APPLICATION: u8 = 5;
const ATOM: u8 = 6;

enum Part {
    Text(String),
    /// A subterm, which needs brackets unless it binds at least this tightly.
    Code(Occurrence, u8),
}

struct Printer<'a> {
    program: &'a Program,
    code: &'a Code,
    marked: Option<Occurrence>,
    names: Table<SymbolId, Option<String>>,
    namer: Namer,
}

pub fn pieces(
    source: &Source,
    program: &Program,
    code: &Code,
    marked: Option<Occurrence>,
) -> Vec<CodePiece> {
    let mut printer = Printer {
        program,
        code,
        marked,
        names: Table::filled(code.store.symbols.len(), None),
        namer: Namer::default(),
    };
    let (mut runs, mut pending) =
        (Vec::<(String, bool, Span)>::new(), vec![(code.top(), Part::Code(code.top(), OPEN))]);
    while let Some((owner, part)) = pending.pop() {
        match part {
            Part::Code(at, context) => {
                let (level, parts) = printer.layout(at);
                let bracket =
                    |bracket: &str| (level < context).then(|| (at, Part::Text(bracket.to_owned())));
                pending.extend(
                    bracket(")")
                        .into_iter()
                        .chain(parts.into_iter().rev().map(|part| (at, part)))
                        .chain(bracket("(")),
                );
            }
            Part::Text(text) => {
                let within = marked.filter(|&marked| code.contains(marked, owner));
                let origin = if code.size() <= MOST_LINKED { Some(owner) } else { within }
                    .map_or(Span::default(), |at| code.piece(at).origin);
                match runs.last_mut() {
                    Some((run, is_marked, span))
                        if (*is_marked, *span) == (within.is_some(), origin) =>
                    {
                        *run += &text
                    }
                    _ => runs.push((text, within.is_some(), origin)),
                }
            }
        }
    }
    let piece = |(text, marked, span): (String, bool, Span)| CodePiece {
        text,
        marked,
        location: (span != Span::default()).then(|| source.locate(span)),
    };
    runs.into_iter().map(piece).collect()
}

impl Printer<'_> {
    fn layout(&mut self, at: Occurrence) -> (u8, Vec<Part>) {
        let (text, children) = (|text: &str| Part::Text(text.to_owned()), self.code.children(at));
        let child = |index: usize, context: u8| Part::Code(children[index], context);
        let infix = |operator: &str, level: u8, left: u8, right: u8| {
            (level, vec![child(0, left), text(operator), child(1, right)])
        };
        let (name, literal) = match self.code.piece(at).shape {
            Shape::Symbol(symbol) => return (ATOM, vec![Part::Text(self.name(symbol))]),
            Shape::Made(constructor, literal) => {
                (&*self.program.constructors[constructor].name, literal)
            }
        };
        match name {
            "Int" | "Float" | "Bool" => {
                let shown = literal
                    .map_or(format!("<{}>", name.to_lowercase()), |literal: Literal| {
                        literal.to_string()
                    });
                (if shown.starts_with('-') { OPEN } else { ATOM }, vec![Part::Text(shown)])
            }
            "Abs" => (OPEN, vec![text("fun "), child(0, ATOM), text(" -> "), child(1, OPEN)]),
            "Fix" => (OPEN, vec![text("fix "), child(0, ATOM), text(". "), child(1, OPEN)]),
            "App" => match self.definition(children[0]) {
                Some([symbol, body]) => (
                    OPEN,
                    vec![
                        text("let "),
                        Part::Code(symbol, ATOM),
                        text(" = "),
                        child(1, OPEN),
                        text(" in "),
                        Part::Code(body, OPEN),
                    ],
                ),
                None => infix(" ", APPLICATION, APPLICATION, ATOM),
            },
            "Ifte" => (
                OPEN,
                vec![
                    text("if "),
                    child(0, OPEN),
                    text(" then "),
                    child(1, COMPARISON),
                    text(" else "),
                    child(2, OPEN),
                ],
            ),
            "Plus" => infix(" + ", SUM, SUM, PRODUCT),
            "Minus" => infix(" - ", SUM, SUM, PRODUCT),
            "Times" => infix(" * ", PRODUCT, PRODUCT, APPLICATION),
            "Leq" => infix(" <= ", COMPARISON, CONS, CONS),
            "Eq" => infix(" = ", COMPARISON, CONS, CONS),
            "Cons" => infix(" :: ", CONS, SUM, CONS),
            "Nil" => (ATOM, vec![text("[]")]),
            "Car" => (APPLICATION, vec![text("List.hd "), child(0, ATOM)]),
            "Cdr" => (APPLICATION, vec![text("List.tl "), child(0, ATOM)]),
            _ if children.is_empty() => (ATOM, vec![text(name)]),
            _ if children.len() == 1 => (APPLICATION, vec![text(name), text(" "), child(0, ATOM)]),
            _ => {
                let args = (0..children.len()).flat_map(|index| {
                    [text(if index == 0 { " (" } else { ", " }), child(index, COMPARISON)]
                });
                (APPLICATION, [text(name)].into_iter().chain(args).chain([text(")")]).collect())
            }
        }
    }

    /// The symbol and body of a function that is applied at once, unless it is to be marked as one.
    fn definition(&self, function: Occurrence) -> Option<[Occurrence; 2]> {
        let Shape::Made(constructor, _) = self.code.piece(function).shape else { return None };
        let is_plain =
            &*self.program.constructors[constructor].name == "Abs" && self.marked != Some(function);
        self.code.children(function).try_into().ok().filter(|_| is_plain)
    }

    fn name(&mut self, symbol: SymbolId) -> String {
        let binder = self.code.store.symbols[symbol].map(|binder| &self.program.binders[binder]);
        let wish = binder
            .filter(|binder| binder.span != Span::default())
            .map_or("s", |binder| &binder.name);
        self.names[symbol].get_or_insert_with(|| self.namer.name(wish)).clone()
    }
}
