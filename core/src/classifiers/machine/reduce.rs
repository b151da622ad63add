//! The primitive reductions of Figure 3, and those of the combinators in Figure 4.

use super::{Binding, Env, Event, Focus, Frame, Halt, Machine, Name, Rest, Value};
use crate::ml::code::MOST_NODES;
use crate::ml::operators;
use crate::ml::syntax::{
    Binder, BinderId, ExprId, ExprKind, Item, Literal, Operator, Pattern, PatternKind,
};
use crate::source::Span;

type Reduced = Result<(Event, Focus), Halt>;

const NO_MATCH: &str = "has no pattern for its value";

impl Machine<'_> {
    pub(super) fn reduce(&mut self) -> Result<Event, Halt> {
        let at = self.place();
        let (event, focus) = match self.focus {
            Focus::Term(expr, env) => self.reduce_term(expr, env, at)?,
            Focus::Rest(rest) => {
                let pattern = &self.item(rest).expect("a `let%` stopped the search").bindings[0].0;
                self.frames.push(Frame::LetFunction(rest));
                let (name, env) = self.open(pattern, rest.env, at);
                (Event::Open(name), Focus::Rest(Rest { index: rest.index + 1, env, ..rest }))
            }
            Focus::Value(value) => {
                let frame = self.frames.pop().ok_or(Halt::Stuck(at, "is a value already"))?;
                self.reduce_frame(&frame, value, at)
                    .inspect_err(|_| self.frames.push(frame.clone()))?
            }
        };
        self.focus = focus;
        Ok(event)
    }

    fn reduce_term(&mut self, expr: ExprId, env: Env, at: Span) -> Reduced {
        let kind = &self.program.exprs[expr].kind;
        if let Some((param, body)) = kind.code_function() {
            let (name, env) = self.open(param, env, at);
            return Ok((Event::Open(name), Focus::Term(body, env)));
        }
        match kind {
            ExprKind::Variable(binder) => match self.lookup(*binder, env).0 {
                Some(Binding { value: value @ Value::Fixpoint(place), .. }) => {
                    Ok((Event::Unfold, self.call(self.heap[place as usize], value, at)?))
                }
                _ => Err(Halt::Stuck(at, "is a variable that has no binder")),
            },
            _ => self.reduce_form(kind, expr, env, &[], at),
        }
    }

    fn reduce_frame(&mut self, frame: &Frame, value: Value, at: Span) -> Reduced {
        let with = |done: &[Value]| done.iter().copied().chain([value]).collect::<super::Values>();
        match frame {
            Frame::Parts(expr, env, done) => {
                self.reduce_form(&self.program.exprs[*expr].kind, *expr, *env, &with(done), at)
            }
            Frame::Item(rest, done) => self.define(*rest, &with(done), at),
            Frame::Call(function, _) => Ok((Event::Beta, self.call(*function, value, at)?)),
            &Frame::Guard(expr, index, matched, env, inner) => {
                match (&self.program.exprs[expr].kind, truth(value, at)?) {
                    (ExprKind::Match(_, arms), true) => {
                        Ok((Event::Match, Focus::Term(arms[index].body, inner)))
                    }
                    _ => self.arms(expr, index + 1, matched, env, at),
                }
            }
            &Frame::Binder(name, _) => {
                let kind = if self.names[name].is_unused {
                    PatternKind::Any
                } else {
                    PatternKind::Bind(name)
                };
                let function = self
                    .build(ExprKind::Fun(vec![Pattern { kind, span: at }], code(value, at)?), at)?;
                self.names[name].is_open = false;
                self.look_for_escape(name);
                Ok((Event::Close(name), Focus::Value(Value::Code(function))))
            }
            &Frame::LetArgument(function, _) => {
                let applied =
                    self.build(ExprKind::Apply(code(function, at)?, vec![code(value, at)?]), at)?;
                Ok((Event::Build, Focus::Value(Value::Code(applied))))
            }
            Frame::Arguments(..) | Frame::Input(_) | Frame::LetFunction(_) => {
                unreachable!("the search goes on past it")
            }
        }
    }

    fn reduce_form(
        &mut self,
        kind: &ExprKind,
        expr: ExprId,
        env: Env,
        parts: &[Value],
        at: Span,
    ) -> Reduced {
        match kind {
            ExprKind::If([_, yes, no]) => truth(parts[0], at)
                .map(|truth| (Event::If(truth), Focus::Term(if truth { *yes } else { *no }, env))),
            ExprKind::Match(..) => self.arms(expr, 0, parts[0], env, at),
            ExprKind::Operation(operator, _) => self.operate(*operator, parts, at),
            ExprKind::Combinator(form) => {
                let parts: Vec<ExprId> =
                    parts.iter().map(|&part| code(part, at)).collect::<Result<_, _>>()?;
                Ok((Event::Build, Focus::Value(Value::Code(self.combine(form, parts, at)?))))
            }
            _ => unreachable!("no other form is a redex"),
        }
    }

    /// λ̲x. e ⇝ λ̲y. e[x := ⟨y⟩]
    fn open(&mut self, pattern: &Pattern, env: Env, at: Span) -> (BinderId, Env) {
        let (binder, born) = (pattern.binder(), self.age());
        let text = self.namer.name(binder.map_or("_", |binder| &self.program.binders[binder].name));
        let name = self.code.binders.push(Binder { name: text.into(), span: pattern.span });
        self.names.push(Name { is_open: true, is_unused: binder.is_none(), born });
        self.frames.push(Frame::Binder(name, at));
        self.sizes.push(1);
        let value = Value::Code(self.code.add(ExprKind::Variable(name), pattern.span));
        (
            name,
            binder.map_or(env, |binder| {
                self.bindings.push(Binding { binder, value, outer: env, is_definition: false })
            }),
        )
    }

    fn build(&mut self, kind: ExprKind, origin: Span) -> Result<ExprId, Halt> {
        let size = kind.children().into_iter().try_fold(1, |size, child| {
            Some(size + self.sizes[child]).filter(|&size| size <= MOST_NODES)
        });
        self.sizes.push(size.ok_or(Halt::TooLarge)?);
        Ok(self.code.add(kind, origin))
    }

    fn combine(&mut self, form: &ExprKind, parts: Vec<ExprId>, at: Span) -> Result<ExprId, Halt> {
        let kind = match form {
            ExprKind::If(_) => ExprKind::If([parts[0], parts[1], parts[2]]),
            ExprKind::Apply(..) => ExprKind::Apply(parts[0], vec![parts[1]]),
            ExprKind::Tuple(_) => ExprKind::Tuple(parts),
            // ⟨assert (e₁ > 0); e₂⟩
            ExprKind::Operation(Operator::AssertPos, _) => {
                let zero = self.build(ExprKind::Literal(Literal::Int(0)), at)?;
                let test = self
                    .build(ExprKind::Operation(Operator::Infix(">"), vec![parts[0], zero]), at)?;
                let assertion =
                    self.build(ExprKind::Operation(Operator::Assert, vec![test]), at)?;
                let rest = self.build(
                    ExprKind::Fun(vec![Pattern { kind: PatternKind::Any, span: at }], parts[1]),
                    at,
                )?;
                ExprKind::Apply(rest, vec![assertion])
            }
            ExprKind::Operation(operator, _) => ExprKind::Operation(*operator, parts),
            _ => ExprKind::List(parts),
        };
        self.build(kind, at)
    }

    fn operate(&mut self, operator: Operator, operands: &[Value], at: Span) -> Reduced {
        let constant = |literal: Literal| (Event::Constant, Value::Literal(literal));
        let (event, value) = match (operator, operands) {
            (Operator::Fix, &[functional]) => {
                self.heap.push(functional);
                return Ok((
                    Event::Unfold,
                    self.call(functional, Value::Fixpoint(self.heap.len() as u32 - 1), at)?,
                ));
            }
            (Operator::Lift, &[Value::Literal(literal)]) => {
                (Event::Build, Value::Code(self.build(ExprKind::Literal(literal), at)?))
            }
            (Operator::Ref, &[value]) => {
                let cell = self.store.push(value);
                (Event::Allocate(cell), Value::Location(cell))
            }
            (Operator::Deref, &[Value::Location(cell)]) => (Event::Read(cell), self.store[cell]),
            (Operator::Assign, &[Value::Location(cell), value]) => {
                self.store[cell] = value;
                self.note_write(cell, value, at);
                (Event::Write(cell), value)
            }
            (Operator::Assert, &[value]) if truth(value, at)? => (Event::Constant, value),
            (Operator::Assert, _) => return Err(Halt::Crash(at, "finds its condition false")),
            (Operator::AnyBool, _) => constant(Literal::Bool(self.rng.bool())),
            (Operator::AnyInt, &[Value::Literal(Literal::Int(..0))]) => {
                return Err(Halt::Crash(at, "is given a negative bound"));
            }
            (Operator::AnyInt, &[Value::Literal(Literal::Int(bound))]) => {
                constant(Literal::Int(self.rng.i64(if bound == 0 { -9..10 } else { 0..bound })))
            }
            (Operator::Infix(name), &[Value::Literal(a), Value::Literal(b)])
                if operators::is_comparison(name)
                    && std::mem::discriminant(&a) == std::mem::discriminant(&b) =>
            {
                constant(Literal::Bool(operators::compares(name, operators::order(a, b))))
            }
            (
                Operator::Infix(name),
                &[Value::Literal(a @ Literal::Int(_)), Value::Literal(b @ Literal::Int(_))],
            ) => {
                constant(operators::arithmetic(name, a, b).map_err(|cause| Halt::Crash(at, cause))?)
            }
            _ => return Err(Halt::Stuck(at, "is given a value of the wrong kind")),
        };
        Ok((event, Focus::Value(value)))
    }

    fn call(&mut self, function: Value, argument: Value, at: Span) -> Result<Focus, Halt> {
        let Value::Closure(function, given, env) = function else {
            return Err(Halt::Stuck(at, "applies a value that is no function"));
        };
        let ExprKind::Fun(params, body) = &self.program.exprs[function].kind else {
            unreachable!("a closure is of a function")
        };
        let env = self
            .bind(&params[given as usize], argument, env, false)
            .ok_or(Halt::Crash(at, NO_MATCH))?;
        let is_saturated = given as usize + 1 == params.len();
        Ok(if is_saturated {
            Focus::Term(*body, env)
        } else {
            Focus::Value(Value::Closure(function, given + 1, env))
        })
    }

    fn define(&mut self, rest: Rest, values: &[Value], at: Span) -> Reduced {
        let Item { is_recursive, bindings, .. } =
            self.item(rest).expect("its values were evaluated");
        let (mut env, first) = (rest.env, self.bindings.next_id());
        for ((pattern, _), &value) in bindings.iter().zip(values) {
            env = self.bind(pattern, value, env, true).ok_or(Halt::Crash(at, NO_MATCH))?;
        }
        for binding in (first.0..=env.0).map(Env).filter(|_| *is_recursive) {
            if let Value::Closure(.., captured) = &mut self.bindings[binding].value {
                *captured = env;
            }
        }
        let event = if env == rest.env { Event::Sequence } else { Event::Let };
        Ok((event, Focus::Rest(Rest { index: rest.index + 1, env, ..rest })))
    }

    fn arms(&mut self, expr: ExprId, first: usize, value: Value, env: Env, at: Span) -> Reduced {
        let ExprKind::Match(_, arms) = &self.program.exprs[expr].kind else {
            unreachable!("only a match has arms")
        };
        let mut candidates = arms.iter().enumerate().skip(first);
        let found = candidates.find_map(|(index, arm)| {
            Some((index, arm, self.bind(&arm.pattern, value, env, false)?))
        });
        let (index, arm, inner) = found.ok_or(Halt::Crash(at, NO_MATCH))?;
        self.frames.extend(arm.guard.map(|_| Frame::Guard(expr, index, value, env, inner)));
        Ok((Event::Match, Focus::Term(arm.guard.unwrap_or(arm.body), inner)))
    }

    fn bind(
        &mut self,
        pattern: &Pattern,
        mut value: Value,
        mut env: Env,
        is_definition: bool,
    ) -> Option<Env> {
        self.work += 1;
        match (&pattern.kind, value) {
            (PatternKind::Any, _) => Some(env),
            (PatternKind::Annotated(inner, _), _) => self.bind(inner, value, env, is_definition),
            (&PatternKind::Bind(binder), _) => {
                Some(self.bindings.push(Binding { binder, value, outer: env, is_definition }))
            }
            (PatternKind::Literal(expected), Value::Literal(found)) => {
                (*expected == found).then_some(env)
            }
            (PatternKind::Tuple(parts), Value::Tuple(run)) if parts.len() == run.len as usize => {
                parts.iter().zip(run.range()).try_fold(env, |env, (part, index)| {
                    self.bind(part, self.heap[index], env, is_definition)
                })
            }
            (PatternKind::List(first, rest), _) => {
                for element in first {
                    let Value::Cons(cell) = value else { return None };
                    env = self.bind(element, self.heap[cell.start as usize], env, is_definition)?;
                    value = self.heap[cell.start as usize + 1];
                }
                match rest {
                    Some(rest) => self.bind(rest, value, env, is_definition),
                    None => matches!(value, Value::Nil).then_some(env),
                }
            }
            _ => None,
        }
    }
}

fn truth(value: Value, at: Span) -> Result<bool, Halt> {
    if let Value::Literal(Literal::Bool(truth)) = value {
        Ok(truth)
    } else {
        Err(Halt::Stuck(at, "tests a value that is no Boolean"))
    }
}

fn code(value: Value, at: Span) -> Result<ExprId, Halt> {
    if let Value::Code(code) = value {
        Ok(code)
    } else {
        Err(Halt::Stuck(at, "is given a value that is no code"))
    }
}
