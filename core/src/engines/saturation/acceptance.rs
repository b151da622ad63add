//! Reads acceptance types off a graph in which every demand stands.
//!
//! An application has the type "if my arguments meet my needs, I meet what is wanted of me". A
//! ground argument's type is its needs, and a function's is that of all the calls in its cell.

use smallvec::SmallVec;

use super::Saturation;
use super::apps::{AppId, Callee, CellId};
use crate::budget::{Budget, Stop};
use crate::hors::evidence::{Environment, IntersectionId, TypeId, Types};
use crate::hors::scheme::NonTerminalId;
use crate::hors::sort::SortId;
use crate::ids::Table;

struct Reader<'a> {
    engine: &'a Saturation<'a>,
    types: Types,
    cells: Table<CellId, Option<IntersectionId>>,
}

impl Saturation<'_> {
    pub(super) fn acceptance_types(&self, budget: &mut Budget) -> Result<Environment, Stop> {
        let cells = Table::filled(self.graph.cell_keys.len(), None);
        let mut reader = Reader { engine: self, types: Types::default(), cells };
        let mut bindings = Vec::new();
        for (id, app) in self.graph.apps.iter().filter(|(_, app)| !app.wanted.is_empty()) {
            budget.spend(8)?;
            let Callee::Function(function) = app.callee else { continue };
            // The checker types a terminal by its transitions, so its function needs no binding.
            if let Some(nonterminal) = self.scheme.nonterminals.get(NonTerminalId(function.0)) {
                debug_assert_eq!(app.missing, 0);
                bindings
                    .push((NonTerminalId(function.0), reader.application(id, nonterminal.sort)));
            }
        }
        bindings.sort_unstable();
        bindings.dedup();
        Ok(Environment { types: reader.types, bindings })
    }
}

impl Reader<'_> {
    fn application(&mut self, app: AppId, callee: SortId) -> TypeId {
        let Saturation { scheme, graph, values, .. } = self.engine;
        let args = scheme.sorts.params(callee).zip(graph.apps.args(app)).zip(graph.apps.needs(app));
        let args: SmallVec<[IntersectionId; 8]> = args
            .map(|((sort, &value), &needs)| match graph.cell_keys.lookup((sort, value), &[]) {
                Some(cell) => self.cell(cell),
                None => self.types.ground(values.sets.atoms(needs)),
            })
            .collect();
        let (wanted, lost) = (graph.apps[app].wanted, graph.apps[app].value.set());
        self.types.arrow(
            &args,
            values.sets.atoms(wanted).filter(|&atom| !values.sets.contains(lost, atom)),
        )
    }

    /// Recurses on the sorts of arguments, so no deeper than the scheme's order.
    fn cell(&mut self, cell: CellId) -> IntersectionId {
        self.cells[cell].unwrap_or_else(|| {
            let graph = &self.engine.graph;
            let (sort, _) = graph.cell_keys.head(cell);
            let calls: Vec<TypeId> =
                graph.calls(cell).iter().map(|&call| self.application(call, sort)).collect();
            *self.cells[cell].insert(self.types.intersection(calls))
        })
    }
}
