//! (Let) and (Assume), for a whole chain at once.
//!
//! A `let` with several types splits the rest of the chain. So that a chain of them is not
//! exponential, the rest is typed once for each Δ, counting only the variables that it still uses.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::sets::Set;
use super::{Checked, Checker};
use crate::boolean::syntax::{Program, Statement, TermId, VarId};
use crate::boolean::types::Ty;

pub struct Liveness {
    /// The last statement that uses each variable; the result counts as one more statement.
    last_use: FxHashMap<VarId, usize>,
    /// For some statements, the variables that the chain has bound before it and uses after it.
    live: BTreeMap<usize, Vec<VarId>>,
}

impl Liveness {
    fn new(program: &Program, statements: &[Statement], result: TermId) -> Self {
        let terms = statements.iter().map(|statement| statement.term()).chain([result]);
        let uses = terms.enumerate().flat_map(|(index, term)| {
            program.free_variables(term).into_iter().map(move |variable| (variable, index))
        });
        Liveness { last_use: uses.collect(), live: BTreeMap::from([(0, Vec::new())]) }
    }

    fn after(&mut self, statements: &[Statement], index: usize) -> &[VarId] {
        let (&from, earlier) = self.live.range(..=index).next_back().expect("0 is always there");
        if from < index {
            let since = statements[from..index].iter().filter_map(|statement| match statement {
                Statement::Let(variable, _) => Some(variable),
                Statement::Assume(_) => None,
            });
            let is_live = |x: &VarId| self.last_use.get(x).is_some_and(|&last| last > index);
            let live = earlier.iter().chain(since).copied().filter(is_live).collect();
            self.live.insert(index, live);
        }
        &self.live[&index]
    }
}

impl Checker<'_, '_> {
    /// A chain that has split before is worth remembering.
    #[inline(never)]
    pub(super) fn block(
        &mut self,
        id: TermId,
        statements: &[Statement],
        result: TermId,
    ) -> Checked<Set> {
        match self.liveness.contains_key(&id) {
            true => self.once(id, |this| this.chain(id, statements, result)),
            false => self.chain(id, statements, result),
        }
    }

    fn chain(&mut self, id: TermId, statements: &[Statement], result: TermId) -> Checked<Set> {
        let (mut all, mut seen) = (Vec::new(), FxHashSet::default());
        // Each is a statement to go on from, after making one binding.
        let mut pending: Vec<(usize, VarId, Ty)> = Vec::new();
        let mut next = 0;
        loop {
            'path: {
                for (index, &statement) in statements.iter().enumerate().skip(next) {
                    let set = self.term(statement.term())?;
                    match (statement, set.value()) {
                        (Statement::Let(variable, _), Some(only)) => self.local[variable] = only,
                        (Statement::Assume(_), Some(Ty::TRUE)) => {}
                        (Statement::Assume(_), Some(_)) => break 'path,
                        (_, None) => {
                            let mut values = self.sets.members(set);
                            all.extend(values.pop_if(|last| *last == Ty::FAIL));
                            let Statement::Let(variable, _) = statement else {
                                if values.contains(&Ty::TRUE) { continue } else { break 'path }
                            };
                            let rest = self.rest(id, statements, result, index);
                            self.work += rest.len() + values.len();
                            if seen.insert((index, rest, set)) {
                                pending.extend(values.iter().map(|&ty| (index + 1, variable, ty)));
                            }
                            break 'path;
                        }
                    }
                }
                let (set, before) = (self.term(result)?, all.len());
                self.sets.add_to(&mut all, set);
                self.work += all.len() - before;
            }
            self.spend(statements.len().min(64))?;
            let Some((index, variable, ty)) = pending.pop() else {
                return Ok(self.sets.collect(all));
            };
            (next, self.local[variable]) = (index, ty);
        }
    }

    /// All that the rest of a chain can see of what came before a statement.
    fn rest(&mut self, id: TermId, chain: &[Statement], result: TermId, index: usize) -> Vec<Ty> {
        let liveness =
            self.liveness.entry(id).or_insert_with(|| Liveness::new(self.program, chain, result));
        liveness.after(chain, index).iter().map(|&variable| self.local[variable]).collect()
    }
}
