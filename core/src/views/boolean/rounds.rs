//! How δ̂ and Γ grow in the rounds of Algorithm 1.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{boolean_program, stopped};
use crate::boolean::direct::{Change, Prepared, Saturation};
use crate::boolean::notation::Notation;
use crate::boolean::syntax::Symbol;
use crate::budget::{Budget, Host};
use crate::report::Typing;
use crate::runs::place;
use crate::source::{Location, Source};

const MOST_CHANGES: usize = 4000;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Rounds {
    /// The number of the last round. The first is 0.
    pub last: u32,
    pub is_safe: bool,
    /// δ̂, by parameter.
    pub arguments: Vec<RoundRow>,
    /// Γ, by definition.
    pub functions: Vec<RoundRow>,
    pub abbreviations: Vec<Typing>,
    /// The round in which the changes became too many to list.
    pub cut_in: Option<u32>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct RoundRow {
    pub name: String,
    pub location: Option<Location>,
    pub members: Vec<RoundMember>,
}

/// An argument type, or an arrow.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct RoundMember {
    pub text: String,
    /// The round that finds it.
    pub found: u32,
    /// The round in which a stronger arrow takes its place.
    pub superseded: Option<u32>,
}

pub fn rounds(source: &Source, host: &mut dyn Host) -> Result<Rounds, String> {
    let budget = &mut Budget::new(host);
    let program = boolean_program(source, budget)?;
    let Prepared { code, .. } = Prepared::new(&program, budget).map_err(stopped)?;
    let mut saturation = Saturation::new(&program, &code);
    saturation.history_room = MOST_CHANGES;
    let is_safe = saturation.is_safe(budget).map_err(stopped)?;

    let mut notation = Notation::new(&program.sorts, &saturation.types);
    let (mut arguments, mut functions) =
        (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    let mut places = BTreeMap::new();
    for &(round, change) in &saturation.history {
        let member = |text| RoundMember { text, found: round, superseded: None };
        match change {
            Change::Argument(x, ty) => {
                let text = notation.show(ty, program.variables[x].sort);
                arguments.entry(x).or_default().push(member(text));
            }
            Change::Arrow(f, arrow) => {
                let members = functions.entry(f).or_default();
                places.insert((f, arrow), members.len());
                members.push(member(notation.arrow(arrow, program.functions[f].symbol.sort)));
            }
            Change::Superseded(f, arrow) => {
                functions.entry(f).or_default()[places[&(f, arrow)]].superseded = Some(round)
            }
        }
    }
    let row = |symbol: &Symbol, members| RoundRow {
        name: symbol.name.to_string(),
        location: place(source, symbol.span),
        members,
    };
    let name = |(subject, r#type)| Typing { subject, r#type, location: None };
    Ok(Rounds {
        last: saturation.round,
        is_safe,
        arguments: arguments.into_iter().map(|(x, all)| row(&program.variables[x], all)).collect(),
        functions: (functions.into_iter())
            .map(|(f, all)| row(&program.functions[f].symbol, all))
            .collect(),
        abbreviations: notation.names.into_iter().map(name).collect(),
        cut_in: saturation.history.get(MOST_CHANGES - 1).map(|&(round, _)| round),
    })
}
