//! Section 4.2.2: instantiations under which no past counterexample has a solution.
//!
//! By Farkas' lemma a system has none if some combination of its rows is a false constant. The products
//! of a row's multiplier with a template's factors are not linear. The paper bounds both as bit-vectors.
//! Here only the factors are bounded, so each product is a choice between a few multiples.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::ops::RangeInclusive;

use super::path::Path;
use crate::budget::{Budget, SolverError};
use crate::refinement::formula::{Term, Var};
use crate::refinement::linear::Linear;
use crate::refinement::rules::obligations::{Instantiation, Obligations, Site, SiteId};
use crate::refinement::smt;

/// The templates that are tried, simplest first: how large a factor may be, and how many of one site
/// may be other than 0.
const STAGES: [Stage; 3] = [
    Stage { factors: 0..=1, most_terms: 1 },
    Stage { factors: -1..=1, most_terms: 2 },
    Stage { factors: -4..=4, most_terms: 4 },
];

struct Stage {
    factors: RangeInclusive<i64>,
    most_terms: usize,
}

pub fn zeros(obligations: &Obligations) -> Instantiation {
    obligations.sites.values().map(|site| vec![0; 1 + site.basis.len()]).collect()
}

/// Each extra parameter is one of the integers in its argument's closure. The search stays as close to
/// this as the counterexamples allow.
pub fn natural(obligations: &Obligations) -> Instantiation {
    let factors = |site: &Site| {
        (0..=site.basis.len())
            .map(|index| i64::from(index == site.slot + 1 && site.slot < site.captured))
            .collect()
    };
    obligations.sites.values().map(factors).collect()
}

/// The Boolean that says that a factor has this value, other than 0.
fn choice(site: SiteId, index: usize, value: i64) -> String {
    format!("f{}_{index}_{}{}", site.0, if value < 0 { "m" } else { "" }, value.abs())
}

impl Stage {
    fn values(&self) -> impl Iterator<Item = i64> + Clone {
        self.factors.clone().filter(|&value| value != 0)
    }

    fn declare(&self, id: SiteId, site: &Site, preferred: &[i64], script: &mut String) {
        let mut all = String::new();
        for (index, &preferred) in preferred.iter().enumerate() {
            let weight = if index <= site.captured { 2 } else { 3 };
            let mut own = String::new();
            for value in self.values() {
                let name = choice(id, index, value);
                let wish = if value == preferred {
                    format!("{name} :weight 1")
                } else {
                    format!("(not {name}) :weight {}", weight * value.abs())
                };
                let _ = write!(script, "(declare-const {name} Bool)(assert-soft {wish})");
                let _ = write!(own, " {name}");
            }
            let _ = write!(script, "(assert ((_ at-most 1){own}))");
            all += &own;
        }
        let _ = writeln!(script, "(assert ((_ at-most {}){all}))", self.most_terms);
    }
}

pub fn instantiation(
    obligations: &Obligations,
    paths: &[Path],
    effort: u64,
    budget: &mut Budget,
) -> Result<Option<Instantiation>, SolverError> {
    let sites: BTreeSet<SiteId> =
        paths.iter().flat_map(|path| &path.templates).map(|&(_, site, _)| site).collect();
    let mut instantiation = natural(obligations);
    for stage in STAGES.iter().filter(|_| !sites.is_empty()) {
        let mut script = smt::afresh(effort);
        sites.iter().for_each(|&id| {
            stage.declare(id, &obligations.sites[id], &instantiation[id], &mut script)
        });
        paths
            .iter()
            .enumerate()
            .for_each(|(number, path)| refute(path, number, stage, &mut script));
        match smt::ask(budget, &(script + "(check-sat)"))?.status() {
            "sat" => {}
            "unsat" => continue,
            _ => break,
        }
        let unknowns: Vec<(SiteId, usize)> = sites
            .iter()
            .flat_map(|&site| (0..instantiation[site].len()).map(move |index| (site, index)))
            .collect();
        let factor = |&(site, index): &(SiteId, usize)| {
            let cases: String = stage
                .values()
                .map(|value| {
                    format!(" (ite {} {} 0)", choice(site, index, value), Term::Int(value))
                })
                .collect();
            format!(" (+ 0{cases})")
        };
        let Some(values) = smt::ask(
            budget,
            &format!("(get-value ({}))", unknowns.iter().map(factor).collect::<String>()),
        )?
        .values() else {
            break;
        };
        unknowns
            .iter()
            .zip(values)
            .for_each(|(&(site, index), value)| instantiation[site][index] = value);
        return Ok(Some(instantiation));
    }
    Ok(None)
}

/// Asserts that the path's rows add up to -1 ≥ 0.
fn refute(path: &Path, number: usize, stage: &Stage, script: &mut String) {
    // The sum for each variable, and for the constants.
    let mut sums: BTreeMap<Option<Var>, String> = BTreeMap::from([(None, " 1".to_owned())]);
    let mut add = |multiplier: &str, row: &Linear| {
        for (column, value) in row
            .coefficients
            .iter()
            .map(|(&var, &value)| (Some(var), value))
            .chain([(None, row.constant)])
        {
            if value != 0 {
                let _ = write!(
                    sums.entry(column).or_default(),
                    " (* {} {multiplier})",
                    Term::Int(value)
                );
            }
        }
    };
    for (index, (row, is_equation)) in path.rows.iter().enumerate() {
        let multiplier = format!("r{number}_{index}");
        let _ = write!(script, "(declare-const {multiplier} Real)");
        if !is_equation {
            let _ = write!(script, "(assert (>= {multiplier} 0))");
        }
        add(&multiplier, row);
    }
    for (row, (extra, site, basis)) in path.templates.iter().enumerate() {
        let multiplier = format!("t{number}_{row}");
        let _ = write!(script, "(declare-const {multiplier} Real)");
        add(&multiplier, extra);
        for (index, term) in basis.iter().enumerate() {
            let product = format!("{multiplier}_{index}");
            let case = |rest: String, value: i64| {
                format!(
                    "(ite {} (* {} {multiplier}) {rest})",
                    choice(*site, index, value),
                    Term::Int(-value)
                )
            };
            let _ = write!(
                script,
                "(define-fun {product} () Real {})",
                stage.values().fold("0.0".to_owned(), case)
            );
            add(&product, term);
        }
    }
    sums.values().for_each(|sum| _ = writeln!(script, "(assert (= (+ 0{sum}) 0))"));
}
