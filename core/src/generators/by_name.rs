//! Takes the rules of the gensym language back out of the `let rec` that they were read as.

use rustc_hash::FxHashMap;

use super::rules::{Function, FunctionId, Head, Rule, Rules, Term, Variable};
use crate::ml::syntax::{BinderId, ExprId, ExprKind, Literal, Operator, Pattern, Program};

pub fn translate(program: &Program) -> Rules {
    let ExprKind::Block(items, _) = &program.exprs[program.main].kind else {
        unreachable!("the rules are one block")
    };
    let heads = || {
        items[0].bindings.iter().filter_map(|(pattern, value)| Some((pattern.binder()?, *value)))
    };
    let functions: FxHashMap<BinderId, FunctionId> =
        heads().map(|(binder, _)| binder).zip((0..).map(FunctionId)).collect();
    let function = |(binder, value): (BinderId, ExprId)| {
        let rule = |alternative: ExprId| match &program.exprs[alternative].kind {
            ExprKind::Fun(params, body) => {
                let params = params
                    .iter()
                    .filter_map(Pattern::binder)
                    .map(|binder| Variable(binder.0))
                    .collect();
                Rule { params, body: term(program, &functions, *body) }
            }
            _ => Rule { params: [].into(), body: term(program, &functions, alternative) },
        };
        Function {
            name: program.binders[binder].name.clone(),
            rules: alternatives(program, value).into_iter().map(rule).collect(),
            arity: 0,
        }
    };
    Rules {
        functions: heads().map(function).collect(),
        variables: program.binders.ids().map(Ok).collect(),
    }
}

fn alternatives(program: &Program, mut value: ExprId) -> Vec<ExprId> {
    let mut later = Vec::new();
    while let ExprKind::If([choice, earlier, last]) = program.exprs[value].kind
        && matches!(program.exprs[choice].kind, ExprKind::Operation(Operator::AnyBool, _))
    {
        later.push(last);
        value = earlier;
    }
    later.into_iter().chain([value]).rev().collect()
}

fn term(program: &Program, functions: &FxHashMap<BinderId, FunctionId>, expr: ExprId) -> Term {
    let (span, each) = (program.exprs[expr].span, |exprs: &[ExprId]| {
        exprs.iter().map(|&expr| term(program, functions, expr)).collect::<Vec<_>>()
    });
    match &program.exprs[expr].kind {
        ExprKind::Variable(binder) => Term::atom(
            functions
                .get(binder)
                .map_or(Head::Variable(Variable(binder.0)), |&f| Head::Function(f)),
        ),
        ExprKind::Apply(function, args) => term(program, functions, *function).applied(each(args)),
        ExprKind::If(parts) => Term::new(Head::If, each(parts)),
        ExprKind::Literal(value) => Term::atom(Head::Bool(*value == Literal::Bool(true))),
        ExprKind::Construct(constructor, args) => Term::atom(Head::Constructor(
            *constructor,
            args.first().and_then(|&arg| program.literal(arg)),
            span,
        )),
        _ => Term::atom(Head::Gensym(span)),
    }
}
