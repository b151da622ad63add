//! Names the constants of each declared sort, and writes a non-terminal for each constructor.

use super::classes::Classes;
use super::{Matching, failure_name};
use crate::hors::limits;
use crate::hors::lower::builder::Builder;
use crate::hors::lower::finish::Sorting;
use crate::hors::scheme::{Head, Scheme};
use crate::hors::sort::SortId;
use crate::hors::syntax::File;
use crate::ids::Id;
use crate::source::{Fault, Span};

impl Matching {
    pub(super) fn declare_constants(&self, file: &File, classes: &Classes, scheme: &mut Scheme) {
        for (id, all) in classes.classes.iter() {
            let failures = self.fallible.iter().map(|&culprit| failure_name(scheme, culprit));
            let constants =
                all.iter().map(|class| classes.name(file, class)).chain(failures).collect();
            let domain = &mut scheme.sorts.domains[id];
            domain.constants = constants;
            domain.size = domain.constants.len() as u32;
            scheme.most_constants = scheme.most_constants.max(domain.size);
        }
    }

    pub(super) fn define_constructors(
        &mut self,
        file: &File,
        sorting: &Sorting,
        classes: &Classes,
        builder: &mut Builder,
    ) -> Result<(), Box<Fault>> {
        for (domain, tables) in classes.tables.iter() {
            let mut heads = Vec::new();
            for ((written, table), &sort) in file.data[domain.index()]
                .constructors
                .iter()
                .zip(tables)
                .zip(&sorting.constructors[domain])
            {
                let (span, fields) =
                    (written.name.span, builder.scheme.sorts.params(sort).collect::<Vec<_>>());
                if fields.len() > limits::PATTERN_DEPTH {
                    let hint = format!("the limit is {}", limits::PATTERN_DEPTH);
                    return Err(
                        Fault::error(span, "this constructor has too many fields", hint).into()
                    );
                }
                if fields.is_empty() {
                    heads.push(Head::Constant(table[0].1));
                    continue;
                }
                let owner = builder.declare(file.spelling(written.name).to_owned(), sort, span);
                builder.unnamed_parameters(fields.len());
                self.tabulate(builder, &fields, 0, table, builder.scheme.sorts.result(sort), span)?;
                builder.end_rule(owner, span);
                heads.push(Head::NonTerminal(owner));
            }
            self.constructors.push(heads);
        }
        Ok(())
    }

    /// Nested cases on the fields from `position` on, which end in the table's classes.
    fn tabulate(
        &self,
        builder: &mut Builder,
        fields: &[SortId],
        position: usize,
        table: &[(Vec<u32>, u32)],
        sort: SortId,
        span: Span,
    ) -> Result<(), Box<Fault>> {
        let Some(&field) = fields.get(position) else {
            builder.leaf(Head::Constant(table[0].1), sort, span);
            return Ok(());
        };
        let base = builder.base();
        builder.leaf(Head::Param(position as u32), field, span);
        for rows in table.chunk_by(|a, b| a.0[position] == b.0[position]) {
            self.tabulate(builder, fields, position + 1, rows, sort, span)?;
        }
        self.end_case(builder, base, field, sort, span)
    }
}
