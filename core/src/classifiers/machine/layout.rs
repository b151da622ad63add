//! How each form is written. A variable shows as its value, as substitution would have it, except that
//! a function which `let` has named keeps that name.

use super::{Binding, Env, Focus, Frame, Machine, Rest, Value};
use crate::ml::syntax::{
    Arm, BinderId, ExprId, ExprKind, Item, Literal, Operator, Pattern, PatternKind, Program,
};

/// How tightly a form binds.
pub const OPEN: u8 = 0;
const BRANCH: u8 = 1;
const ASSIGNMENT: u8 = 2;
const COMPARISON: u8 = 3;
const SPLICE: u8 = 4;
const CONS: u8 = 5;
const SUM: u8 = 6;
const PRODUCT: u8 = 7;
const APPLICATION: u8 = 8;
const ATOM: u8 = 9;

/// A form is broken into lines if it is longer than this in the text, or has more nodes as code.
const WIDEST_TEXT: usize = 56;
const MOST_NODES_IN_LINE: u32 = 18;
/// A longer list begins with `::`, so that it can be cut.
const MOST_ELEMENTS: usize = 32;

#[derive(Clone, Copy)]
pub enum Node {
    Term(ExprId, Env),
    Rest(Rest),
    Value(Value),
    Code(ExprId),
    /// This frame with all that is inside it. Past the last frame lies the focus.
    Frame(usize),
}

pub enum Part {
    Text(String),
    /// It needs brackets unless it binds at least this tightly.
    Node(Node, u8),
    Name(BinderId),
    /// A space, or if the flag is set a new line.
    Break(bool),
    /// Each of these comes in pairs: on, and then off.
    Indent(bool),
    Redex(bool),
    Scope(BinderId, bool),
}

type Layout = (u8, Vec<Part>);

fn text(text: &str) -> Part {
    Part::Text(text.to_owned())
}

fn atom(written: String) -> Layout {
    (if written.starts_with('-') { BRANCH } else { ATOM }, vec![Part::Text(written)])
}

fn same_as(node: Node) -> Layout {
    (ATOM, vec![Part::Node(node, OPEN)])
}

fn indented(node: Node, context: u8, is_long: bool) -> [Part; 4] {
    [Part::Indent(true), Part::Break(is_long), Part::Node(node, context), Part::Indent(false)]
}

fn listed(open: &str, nodes: impl Iterator<Item = Node>, separator: &str, close: &str) -> Layout {
    let parts = nodes.flat_map(|node| [text(separator), Part::Node(node, COMPARISON)]).skip(1);
    (ATOM, [text(open)].into_iter().chain(parts).chain([text(close)]).collect())
}

fn applied(function: Node, args: impl IntoIterator<Item = Node>) -> Layout {
    let args = args.into_iter().flat_map(|arg| [text(" "), Part::Node(arg, ATOM)]);
    (APPLICATION, [Part::Node(function, APPLICATION)].into_iter().chain(args).collect())
}

fn infix(left: Node, operator: &str, right: Node, level: u8) -> Layout {
    let is_right = level == CONS || level == ASSIGNMENT;
    let (left_level, right_level) =
        (level + u8::from(is_right || level == COMPARISON), level + u8::from(!is_right));
    (
        level,
        vec![
            Part::Node(left, left_level),
            Part::Text(format!(" {operator} ")),
            Part::Node(right, right_level),
        ],
    )
}

/// A form with no binder. `percent` follows its operator.
fn form(kind: &ExprKind, parts: &[Node], percent: &str, is_long: bool) -> Layout {
    let prefix = |word: &str| {
        let operands = parts.iter().flat_map(|&part| [text(" "), Part::Node(part, ATOM)]);
        (APPLICATION, [text(word)].into_iter().chain(operands).collect())
    };
    match kind {
        ExprKind::Combinator(inner) => form(inner, parts, "%", is_long),
        ExprKind::Literal(literal) => atom(literal.to_string()),
        ExprKind::Apply(..) if percent.is_empty() => applied(parts[0], parts[1..].iter().copied()),
        ExprKind::Apply(..) => infix(parts[0], "@%", parts[1], SPLICE),
        ExprKind::If(_) => {
            let test =
                [Part::Text(format!("if{percent} ")), Part::Node(parts[0], BRANCH), text(" then")];
            let branches = indented(parts[1], ASSIGNMENT, is_long)
                .into_iter()
                .chain([Part::Break(is_long), text("else")]);
            (
                BRANCH,
                test.into_iter()
                    .chain(branches)
                    .chain(indented(parts[2], BRANCH, is_long))
                    .collect(),
            )
        }
        ExprKind::Tuple(_) => listed("(", parts.iter().copied(), &format!(",{percent} "), ")"),
        ExprKind::List(_) => listed(&format!("[{percent}"), parts.iter().copied(), "; ", "]"),
        ExprKind::Operation(Operator::Infix(word), _) => {
            let level = match *word {
                "+" | "-" => SUM,
                "*" | "/" | "mod" => PRODUCT,
                _ => COMPARISON,
            };
            infix(parts[0], &format!("{word}{percent}"), parts[1], level)
        }
        ExprKind::Operation(Operator::Cons, _) => {
            infix(parts[0], &format!("::{percent}"), parts[1], CONS)
        }
        ExprKind::Operation(Operator::Assign, _) => {
            infix(parts[0], &format!(":={percent}"), parts[1], ASSIGNMENT)
        }
        ExprKind::Operation(Operator::Deref, _) if percent.is_empty() => {
            (ATOM, vec![text("!"), Part::Node(parts[0], ATOM)])
        }
        ExprKind::Operation(Operator::Deref, _) => prefix("!%"),
        ExprKind::Operation(Operator::Lift, _) => {
            (ATOM, vec![text("%"), Part::Node(parts[0], ATOM)])
        }
        ExprKind::Operation(Operator::Ref, _) => prefix(&format!("ref{percent}")),
        ExprKind::Operation(Operator::Fix, _) => prefix(&format!("fix{percent}")),
        ExprKind::Operation(Operator::Assert, _) => prefix(&format!("assert{percent}")),
        ExprKind::Operation(Operator::AssertPos, _) => prefix("assertPos"),
        ExprKind::Operation(Operator::AnyBool, _) => prefix("Random.bool"),
        ExprKind::Operation(..) => prefix("Random.int"),
        _ => same_as(parts[0]),
    }
}

fn pattern(program: &Program, written: &Pattern) -> String {
    let each = |parts: &[Pattern], separator: &str| {
        parts.iter().map(|part| pattern(program, part)).collect::<Vec<_>>().join(separator)
    };
    match &written.kind {
        PatternKind::Any | PatternKind::Exception(..) => "_".to_owned(),
        PatternKind::Bind(binder) => program.binders[*binder].name.to_string(),
        PatternKind::Literal(Literal::Int(value @ ..0)) => format!("({value})"),
        PatternKind::Literal(literal) => literal.to_string(),
        PatternKind::Tuple(parts) => format!("({})", each(parts, ", ")),
        PatternKind::List(first, None) => format!("[{}]", each(first, "; ")),
        PatternKind::List(first, Some(rest)) => {
            format!("({} :: {})", each(first, " :: "), pattern(program, rest))
        }
        PatternKind::Annotated(inner, _) => pattern(program, inner),
    }
}

impl Machine<'_> {
    pub(super) fn layout(&self, node: Node) -> Layout {
        match node {
            Node::Term(expr, env) => self.term(expr, env, &[]),
            Node::Rest(rest) => self.rest(rest, &[]),
            Node::Value(value) => self.value_layout(value),
            Node::Code(code) => self.code_layout(code),
            Node::Frame(index) => self.frame(index),
        }
    }

    fn is_long(&self, expr: ExprId) -> bool {
        self.program.exprs[expr].span.range().len() > WIDEST_TEXT
    }

    /// `first` stand in place of its first parts.
    fn term(&self, expr: ExprId, env: Env, first: &[Node]) -> Layout {
        let kind = &self.program.exprs[expr].kind;
        if let Some((param, body)) = kind.code_function() {
            return self.function("fun%", std::slice::from_ref(param), body, env);
        }
        match kind {
            ExprKind::Variable(binder) => match self.lookup(*binder, env).0 {
                None
                | Some(
                    Binding { is_definition: true, value: Value::Closure(..), .. }
                    | Binding { value: Value::Fixpoint(_), .. },
                ) => atom(self.program.binders[*binder].name.to_string()),
                Some(binding) => same_as(Node::Value(binding.value)),
            },
            ExprKind::Fun(params, body) => self.function("fun", params, *body, env),
            ExprKind::Block(..) => self.rest(Rest { block: expr, index: 0, env }, &[]),
            ExprKind::Match(scrutinee, arms) => self.cases(
                first.first().copied().unwrap_or(Node::Term(*scrutinee, env)),
                arms,
                env,
                None,
            ),
            _ => {
                let later = kind
                    .children()
                    .into_iter()
                    .skip(first.len())
                    .map(|child| Node::Term(child, env));
                form(
                    kind,
                    &first.iter().copied().chain(later).collect::<Vec<_>>(),
                    "",
                    self.is_long(expr),
                )
            }
        }
    }

    fn function(&self, keyword: &str, params: &[Pattern], body: ExprId, env: Env) -> Layout {
        let params: Vec<String> = params.iter().map(|param| pattern(self.program, param)).collect();
        let head = Part::Text(format!("{keyword} {} ->", params.join(" ")));
        (
            OPEN,
            [head]
                .into_iter()
                .chain(indented(Node::Term(body, env), OPEN, self.is_long(body)))
                .collect(),
        )
    }

    /// `guard` is the first arm's guard and environment, while that is evaluated.
    fn cases(
        &self,
        scrutinee: Node,
        arms: &[Arm],
        env: Env,
        mut guard: Option<(Node, Env)>,
    ) -> Layout {
        let mut parts = vec![text("match "), Part::Node(scrutinee, BRANCH), text(" with")];
        for arm in arms {
            let (test, env) = guard
                .take()
                .map_or((arm.guard.map(|test| Node::Term(test, env)), env), |(test, env)| {
                    (Some(test), env)
                });
            parts.extend([
                Part::Break(true),
                Part::Text(format!("| {}", pattern(self.program, &arm.pattern))),
            ]);
            parts.extend(
                test.into_iter().flat_map(|test| [text(" when "), Part::Node(test, BRANCH)]),
            );
            parts.push(text(" ->"));
            parts.extend(indented(Node::Term(arm.body, env), BRANCH, self.is_long(arm.body)));
        }
        (OPEN, parts)
    }

    fn rest(&self, rest: Rest, first: &[Node]) -> Layout {
        let Some(Item { is_recursive, is_combinator, bindings }) = self.item(rest) else {
            let ExprKind::Block(_, result) = self.program.exprs[rest.block].kind else {
                unreachable!("only a block has items")
            };
            return same_as(Node::Term(result, rest.env));
        };
        let value = |index: usize| {
            first.get(index).copied().unwrap_or(Node::Term(bindings[index].1, rest.env))
        };
        let mut parts = Vec::new();
        if let ([(Pattern { kind: PatternKind::Any, .. }, _)], false) =
            (&bindings[..], is_combinator)
        {
            parts.extend([Part::Node(value(0), BRANCH), text(";")]);
        } else {
            for (index, (defined, _)) in bindings.iter().enumerate() {
                let keyword =
                    [(index > 0, " and"), (*is_combinator, "let%"), (*is_recursive, "let rec")]
                        .into_iter()
                        .find(|(is, _)| *is);
                parts.push(Part::Text(format!(
                    "{} {} = ",
                    keyword.map_or("let", |(_, keyword)| keyword),
                    pattern(self.program, defined)
                )));
                parts.push(Part::Node(value(index), OPEN));
            }
            parts.push(text(" in"));
        }
        let is_long = rest.block == self.program.main || self.is_long(rest.block);
        parts.extend([
            Part::Break(is_long),
            Part::Node(Node::Rest(Rest { index: rest.index + 1, ..rest }), OPEN),
        ]);
        (OPEN, parts)
    }

    fn value_layout(&self, value: Value) -> Layout {
        match value {
            Value::Literal(literal) => atom(literal.to_string()),
            Value::Tuple(run) => {
                listed("(", self.heap[run.range()].iter().map(|&part| Node::Value(part)), ", ", ")")
            }
            Value::Nil => atom("[]".to_owned()),
            Value::Cons(run) => {
                let next = |&list: &Value| {
                    if let Value::Cons(run) = list {
                        Some(self.heap[run.start as usize + 1])
                    } else {
                        None
                    }
                };
                let tails: Vec<Value> =
                    std::iter::successors(Some(value), next).take(MOST_ELEMENTS).collect();
                let head = |&list: &Value| {
                    if let Value::Cons(run) = list {
                        Some(Node::Value(self.heap[run.start as usize]))
                    } else {
                        None
                    }
                };
                match tails.last() {
                    Some(Value::Nil) => listed("[", tails.iter().filter_map(head), "; ", "]"),
                    _ => infix(
                        Node::Value(self.heap[run.start as usize]),
                        "::",
                        Node::Value(tails[1]),
                        CONS,
                    ),
                }
            }
            Value::Location(cell) => atom(cell.to_string()),
            Value::Code(code) => {
                (ATOM, vec![text("⟨"), Part::Node(Node::Code(code), OPEN), text("⟩")])
            }
            Value::Fixpoint(place) => (
                APPLICATION,
                vec![text("fix "), Part::Node(Node::Value(self.heap[place as usize]), ATOM)],
            ),
            Value::Closure(function, given, env) => {
                let ExprKind::Fun(params, body) = &self.program.exprs[function].kind else {
                    unreachable!("a closure is of a function")
                };
                self.function("fun", &params[given as usize..], *body, env)
            }
        }
    }

    /// A function that is applied at once reads better as `let`.
    fn code_layout(&self, code: ExprId) -> Layout {
        let (kind, is_long) =
            (&self.code.exprs[code].kind, |code: ExprId| self.sizes[code] > MOST_NODES_IN_LINE);
        let function = |code: ExprId| {
            if let ExprKind::Fun(params, body) = &self.code.exprs[code].kind {
                Some((&params[0], *body))
            } else {
                None
            }
        };
        let is_let = |code: ExprId| matches!(self.code.exprs[code].kind, ExprKind::Apply(head, _) if function(head).is_some());
        let (argument, abstraction) = match kind {
            ExprKind::Variable(name) => return (ATOM, vec![Part::Name(*name)]),
            ExprKind::Apply(head, args) => (Some(args[0]), function(*head)),
            _ => (None, function(code)),
        };
        let Some((param, body)) = abstraction else {
            return form(
                kind,
                &kind.children().into_iter().map(Node::Code).collect::<Vec<_>>(),
                "",
                is_long(code),
            );
        };
        let (name, scope) = (pattern(&self.code, param), |is_entered: bool| {
            param.binder().map(|name| Part::Scope(name, is_entered))
        });
        let rest = [Part::Break(is_long(code) || is_let(body)), Part::Node(Node::Code(body), OPEN)];
        let (head, body): (_, Vec<Part>) = match (argument, param.binder()) {
            (Some(argument), None) => {
                (vec![Part::Node(Node::Code(argument), BRANCH), text(";")], rest.into())
            }
            (Some(argument), _) => (
                vec![
                    Part::Text(format!("let {name} = ")),
                    Part::Indent(true),
                    Part::Node(Node::Code(argument), if is_let(argument) { BRANCH } else { OPEN }),
                    Part::Indent(false),
                    text(" in"),
                ],
                rest.into(),
            ),
            (None, _) if function(body).is_some() => (
                vec![Part::Text(format!("fun {name} -> "))],
                vec![Part::Node(Node::Code(body), OPEN)],
            ),
            (None, _) => (
                vec![Part::Text(format!("fun {name} ->"))],
                indented(Node::Code(body), OPEN, is_long(code) || is_let(body)).into(),
            ),
        };
        (OPEN, head.into_iter().chain(scope(true)).chain(body).chain(scope(false)).collect())
    }

    fn frame(&self, index: usize) -> Layout {
        let hole = Node::Frame(index + 1);
        let filled = |done: &[Value]| {
            done.iter().map(|&value| Node::Value(value)).chain([hole]).collect::<Vec<_>>()
        };
        match (self.frames.get(index), self.focus) {
            (None, Focus::Term(expr, env)) => same_as(Node::Term(expr, env)),
            (None, Focus::Rest(rest)) => same_as(Node::Rest(rest)),
            (None, Focus::Value(value)) => same_as(Node::Value(value)),
            (Some(Frame::Parts(expr, env, done)), _) => self.term(*expr, *env, &filled(done)),
            (Some(Frame::Item(rest, done)), _) => self.rest(*rest, &filled(done)),
            (Some(&Frame::Arguments(expr, next, env)), _) => applied(
                hole,
                self.program.exprs[expr]
                    .kind
                    .children()
                    .into_iter()
                    .skip(1 + next)
                    .map(|arg| Node::Term(arg, env)),
            ),
            (Some(&Frame::Input(argument)), _) => applied(hole, [Node::Value(argument)]),
            (Some(&Frame::Call(function, _)), _) => applied(Node::Value(function), [hole]),
            (Some(&Frame::Guard(expr, arm, value, env, inner)), _) => {
                let ExprKind::Match(_, arms) = &self.program.exprs[expr].kind else {
                    unreachable!("only a match has guards")
                };
                self.cases(Node::Value(value), &arms[arm..], env, Some((hole, inner)))
            }
            (Some(&Frame::Binder(name, at)), _) => {
                let head = Part::Text(format!("fun% ⟨{}⟩ ->", self.code.binders[name].name));
                (
                    OPEN,
                    [head]
                        .into_iter()
                        .chain(indented(hole, OPEN, at.range().len() > WIDEST_TEXT))
                        .collect(),
                )
            }
            (Some(&Frame::LetFunction(rest)), _) => {
                let value = self.item(rest).expect("it is at a `let%`").bindings[0].1;
                infix(hole, "@%", Node::Term(value, rest.env), SPLICE)
            }
            (Some(&Frame::LetArgument(function, _)), _) => {
                infix(Node::Value(function), "@%", hole, SPLICE)
            }
        }
    }
}
