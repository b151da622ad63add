//! What a staged program can be run on, whether it is well typed or not.

use serde::Serialize;

use super::judged;
use crate::budget::Budget;
use crate::classifiers::verify::definitions;
use crate::ml::syntax::{ExprKind, Program};
use crate::source::Source;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Signature {
    /// The types of the program's arguments, each absent if the program has no types.
    pub own: Vec<Option<String>>,
    /// The types of those that its code then takes.
    pub later: Vec<String>,
}

/// Absent if the text cannot be read.
pub fn staged_parameters(source: &Source) -> Option<Signature> {
    let (staged, judged) = judged(source, &mut Budget::new(&mut |_| Ok(()))).ok()?;
    let Some(typed) = &judged.typed else {
        let own = vec![None; written_parameters(&staged.program)];
        return Some(Signature { own, later: Vec::new() });
    };
    let parameters = judged.parameters(&staged);
    Some(Signature {
        own: parameters.own.iter().map(|&of| Some(typed.show(of))).collect(),
        later: parameters.later.iter().map(|&of| typed.show(of)).collect(),
    })
}

/// How many parameters the entry is written with.
fn written_parameters(program: &Program) -> usize {
    let (mut definitions, mut rest, mut count) = (definitions(program), program.main, 0);
    loop {
        rest = match &program.exprs[rest].kind {
            ExprKind::Fun(patterns, body) => {
                count += patterns.len();
                *body
            }
            ExprKind::Block(_, inner) | ExprKind::Annotated(inner, _) => *inner,
            ExprKind::Variable(binder) => {
                let name = program.binders[*binder].span;
                match definitions.iter().position(|(pattern, _)| pattern.name_span() == name) {
                    // Each is followed once, since a recursive one may lead back to itself.
                    Some(index) => definitions.swap_remove(index).1,
                    None => return count,
                }
            }
            _ => return count,
        };
    }
}
