//! Tidies what the translation drafted, and lifts it: each function takes its free variables first.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::generators::rules::{Function, FunctionId, Head, Rule, Rules, Term, Variable};
use crate::ids::Table;
use crate::ml::syntax::BinderId;

/// How many branches deep to write branches in place.
const DEEPEST_INLINING: usize = 12;
const MOST_CAPTURES: usize = 2_000_000;

/// A function that may have free variables.
pub struct Draft {
    pub name: Rc<str>,
    pub kind: Kind,
    pub params: Vec<Variable>,
    pub bodies: Vec<Term>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Function,
    Continuation,
    Branch,
}

type Drafts = Table<FunctionId, Draft>;

/// `None` if the result would be too large.
pub fn lift(
    mut drafts: Drafts,
    variables: Table<Variable, Result<BinderId, &'static str>>,
) -> Option<Rules> {
    skip_forwarders(&mut drafts);
    inline_branches(&mut drafts);
    let order = reachable(&drafts);
    let captured = free_variables(&drafts, &order)?;
    let mut numbers = Table::filled(drafts.len(), Rules::START);
    order.iter().zip(0..).for_each(|(&id, number)| numbers[id] = FunctionId(number));
    let function = |&id: &FunctionId| {
        let params: Rc<[Variable]> =
            captured[id].iter().chain(&drafts[id].params).copied().collect();
        let rule = |body: &Term| Rule {
            params: Rc::clone(&params),
            body: closed(body, &numbers, &captured),
        };
        Function {
            name: Rc::clone(&drafts[id].name),
            rules: drafts[id].bodies.iter().map(rule).collect(),
            arity: params.len(),
        }
    };
    Some(Rules { functions: order.iter().map(function).collect(), variables })
}

/// Replaces each continuation `K x = k x` by `k`. That is what makes a tail call one.
fn skip_forwarders(drafts: &mut Drafts) {
    let target = |draft: &Draft| match &draft.bodies[..] {
        [Term { head: head @ (Head::Variable(_) | Head::Function(_)), args }]
            if draft.kind == Kind::Continuation =>
        {
            let params = || draft.params.iter().map(|&param| Term::atom(Head::Variable(param)));
            (params().eq(args.iter().cloned()) && params().all(|param| param.head != *head))
                .then_some(*head)
        }
        _ => None,
    };
    let mut targets: Table<FunctionId, Option<Head>> = drafts.values().map(target).collect();
    fn redirect(term: &mut Term, targets: &mut Table<FunctionId, Option<Head>>) {
        let first = term.head;
        while let Head::Function(id) = term.head
            && let Some(target) = targets[id]
        {
            term.head = target;
        }
        if let (Head::Function(id), true) = (first, first != term.head) {
            targets[id] = Some(term.head);
        }
        term.args.iter_mut().for_each(|arg| redirect(arg, targets));
    }
    drafts
        .values_mut()
        .flat_map(|draft| &mut draft.bodies)
        .for_each(|body| redirect(body, &mut targets));
}

/// Writes a branch in place if nothing else goes to it, and if a choice in it can stay a choice of rules.
fn inline_branches(drafts: &mut Drafts) {
    let mut uses = Table::filled(drafts.len(), 0);
    for id in reachable(drafts) {
        callees(&drafts[id], &mut |callee| uses[callee] += 1);
    }
    fn expand(
        mut term: Term,
        is_body: bool,
        depth: usize,
        drafts: &mut Drafts,
        uses: &Table<FunctionId, u32>,
    ) -> Vec<Term> {
        match term.head {
            Head::Function(id)
                if drafts[id].kind == Kind::Branch
                    && uses[id] == 1
                    && depth < DEEPEST_INLINING
                    && (is_body || drafts[id].bodies.len() == 1) =>
            {
                std::mem::take(&mut drafts[id].bodies)
                    .into_iter()
                    .flat_map(|body| expand(body, is_body, depth + 1, drafts, uses))
                    .collect()
            }
            Head::If => {
                term.args = term
                    .args
                    .into_iter()
                    .flat_map(|arg| expand(arg, false, depth, drafts, uses))
                    .collect();
                vec![term]
            }
            _ => vec![term],
        }
    }
    for id in reachable(drafts) {
        let bodies = std::mem::take(&mut drafts[id].bodies);
        drafts[id].bodies =
            bodies.into_iter().flat_map(|body| expand(body, true, 0, drafts, &uses)).collect();
    }
}

fn callees(draft: &Draft, visit: &mut impl FnMut(FunctionId)) {
    for body in &draft.bodies {
        body.heads(&mut |head| {
            if let Head::Function(callee) = head {
                visit(callee)
            }
        });
    }
}

/// The start, and then each function after one that mentions it.
fn reachable(drafts: &Drafts) -> Vec<FunctionId> {
    let (mut order, mut seen, mut next) =
        (vec![Rules::START], Table::filled(drafts.len(), false), 0);
    while let Some(&id) = order.get(next) {
        next += 1;
        callees(&drafts[id], &mut |callee| {
            order.extend((!std::mem::replace(&mut seen[callee], true)).then_some(callee))
        });
    }
    order
}

/// A function needs the variables that it mentions, and those that the functions it mentions need.
fn free_variables(
    drafts: &Drafts,
    order: &[FunctionId],
) -> Option<Table<FunctionId, BTreeSet<Variable>>> {
    let (mut callers, mut needs) = (Table::filled(drafts.len(), Vec::new()), Vec::new());
    for &id in order {
        callees(&drafts[id], &mut |callee| callers[callee].push(id));
        for body in &drafts[id].bodies {
            body.heads(&mut |head| {
                if let Head::Variable(variable) = head {
                    needs.push((id, variable))
                }
            });
        }
    }
    let (mut captured, mut room) = (Table::filled(drafts.len(), BTreeSet::new()), MOST_CAPTURES);
    while let Some((id, variable)) = needs.pop() {
        if !drafts[id].params.contains(&variable) && captured[id].insert(variable) {
            room = room.checked_sub(callers[id].len())?;
            needs.extend(callers[id].iter().map(|&caller| (caller, variable)));
        }
    }
    Some(captured)
}

fn closed(
    term: &Term,
    numbers: &Table<FunctionId, FunctionId>,
    captured: &Table<FunctionId, BTreeSet<Variable>>,
) -> Term {
    let function = match term.head {
        Head::Function(id) => Term::atom(Head::Function(numbers[id]))
            .applied(captured[id].iter().map(|&free| Term::atom(Head::Variable(free)))),
        head => Term::atom(head),
    };
    function.applied(term.args.iter().map(|arg| closed(arg, numbers, captured)))
}
