//! Configurations, values and generated code as text. Nothing here recurses on a term.

use super::layout::{Node, OPEN, Part};
use super::{Focus, Machine, Value};
use crate::ids::Table;
use crate::ml::syntax::{BinderId, ExprId};
use crate::source::Span;

/// Deeper lines are indented no further.
const MOST_INDENTS: usize = 16;

#[derive(Debug, Clone, PartialEq)]
pub struct Piece {
    pub text: String,
    pub is_redex: bool,
    /// It is a name that stands outside its binder.
    pub is_escaped: bool,
    /// Where the program made it.
    pub origin: Span,
}

#[derive(Default)]
pub struct Printed {
    pub pieces: Vec<Piece>,
    /// Some part is left out for size.
    pub is_cut: bool,
}

impl Printed {
    pub fn text(&self) -> String {
        self.pieces.iter().map(|piece| piece.text.as_str()).collect()
    }
}

impl Machine<'_> {
    /// The whole expression: about `limit` nodes each before the redex, in it, and after it.
    pub fn configuration(&self, limit: usize) -> Printed {
        let first = self.frames.len().saturating_sub(1 + limit / 8);
        let mut printed = self.print(Node::Frame(first), limit, true);
        if first > 0 {
            let gap = |text: &str| Piece {
                text: text.to_owned(),
                is_redex: false,
                is_escaped: false,
                origin: Span::default(),
            };
            printed.pieces.insert(0, gap("… "));
            printed.pieces.push(gap(" …"));
            printed.is_cut = true;
        }
        printed
    }

    pub fn show(&self, value: Value, limit: usize) -> Printed {
        self.print(Node::Value(value), limit, false)
    }

    /// Without its brackets.
    pub fn show_code(&self, code: ExprId) -> Printed {
        self.print(Node::Code(code), usize::MAX, true)
    }

    fn is_redex(&self, node: Node) -> bool {
        let Node::Frame(index) = node else { return false };
        index + usize::from(matches!(self.focus, Focus::Value(_))) == self.frames.len()
    }

    fn print(&self, root: Node, limit: usize, has_lines: bool) -> Printed {
        let (mut printed, mut pending) =
            (Printed::default(), vec![(Part::Node(root, OPEN), Span::default())]);
        let mut binders: Table<BinderId, u32> = Table::filled(self.names.len(), 0);
        let (mut room, mut indent, mut is_redex) = (limit, 0, false);
        while let Some((part, origin)) = pending.pop() {
            let (text, is_escaped) = match part {
                Part::Node(node, _) if room == 0 && !matches!(node, Node::Frame(_)) => {
                    printed.is_cut = true;
                    ("…".to_owned(), false)
                }
                Part::Node(node, context) => {
                    let ((level, parts), origin) =
                        (self.layout(node), self.origin(node).unwrap_or(origin));
                    let bracket =
                        |text: &str| (level < context).then(|| Part::Text(text.to_owned()));
                    let mark = |is_on: bool| self.is_redex(node).then_some(Part::Redex(is_on));
                    // A hole has no form of its own, so what fills it decides on the brackets.
                    let parts = match parts[..] {
                        [Part::Node(only, _)] => vec![Part::Node(only, context)],
                        _ => bracket("(").into_iter().chain(parts).chain(bracket(")")).collect(),
                    };
                    pending.extend(
                        mark(true)
                            .into_iter()
                            .chain(parts)
                            .chain(mark(false))
                            .rev()
                            .map(|part| (part, origin)),
                    );
                    room = room.saturating_sub(1);
                    continue;
                }
                Part::Redex(is_on) => {
                    (is_redex, room) = (is_on, limit);
                    continue;
                }
                Part::Scope(name, is_entered) => {
                    binders[name] = if is_entered { binders[name] + 1 } else { binders[name] - 1 };
                    continue;
                }
                Part::Indent(is_deeper) => {
                    indent = if is_deeper { indent + 1 } else { indent - 1 };
                    continue;
                }
                Part::Text(text) => (text, false),
                Part::Break(true) if has_lines => {
                    (format!("\n{}", "  ".repeat(MOST_INDENTS.min(indent))), false)
                }
                Part::Break(_) => (" ".to_owned(), false),
                Part::Name(name) => (
                    self.code.binders[name].name.to_string(),
                    binders[name] == 0 && !self.names[name].is_open,
                ),
            };
            match printed.pieces.last_mut() {
                Some(last)
                    if (last.is_redex, last.is_escaped, last.origin)
                        == (is_redex, is_escaped, origin) =>
                {
                    last.text += &text
                }
                _ => printed.pieces.push(Piece { text, is_redex, is_escaped, origin }),
            }
        }
        printed
    }

    fn origin(&self, node: Node) -> Option<Span> {
        match node {
            Node::Term(expr, _) => Some(self.program.exprs[expr].span),
            Node::Code(code) => Some(self.code.exprs[code].span),
            Node::Frame(_) => {
                Some(if self.is_redex(node) { self.place() } else { Span::default() })
            }
            _ => None,
        }
    }
}
