//! Section 4.2.2: instantiations under which no past counterexample has a solution.
//!
//! By Farkas' lemma a system has none if some combination of its rows is a false constant. The products
//! of a row's multiplier with a template's factors are not linear. The paper bounds both as bit-vectors.
//! Here only the factors are bounded, so each product is a choice between a few multiples.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::path::Path;
use crate::budget::{Budget, SolverError};
use crate::refinement::formula::{Term, Var};
use crate::refinement::linear::Linear;
use crate::refinement::rules::obligations::{Instantiation, Obligations, Site, SiteId};
use crate::refinement::smt;

/// The factors are first sought up to 1, and then up to 4.
const BOUNDS: [i64; 2] = [1, 4];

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

fn factor(site: SiteId, index: usize) -> String {
    format!("f{}_{index}", site.0)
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
    let unknowns: Vec<(SiteId, usize)> = sites
        .iter()
        .flat_map(|&site| (0..instantiation[site].len()).map(move |index| (site, index)))
        .collect();
    for bound in BOUNDS.into_iter().filter(|_| !unknowns.is_empty()) {
        let mut script = smt::afresh(effort);
        for &(site, index) in &unknowns {
            let (name, preferred) = (factor(site, index), instantiation[site][index]);
            let cases: String =
                (-bound..=bound).map(|value| format!(" (= {name} {})", Term::Int(value))).collect();
            let weight = if index <= obligations.sites[site].captured { 2 } else { 3 };
            let _ = write!(
                script,
                "(declare-const {name} Real)(assert (or{cases}))(assert-soft (= {name} {preferred}) :weight {})",
                weight - preferred
            );
        }
        paths
            .iter()
            .enumerate()
            .for_each(|(number, path)| refute(path, number, bound, &mut script));
        if smt::ask(budget, &(script + "(check-sat)"))?.status() != "sat" {
            continue;
        }
        let names: String = unknowns
            .iter()
            .map(|&(site, index)| format!(" (to_int {})", factor(site, index)))
            .collect();
        let Some(values) = smt::ask(budget, &format!("(get-value ({names}))"))?.values() else {
            continue;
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
fn refute(path: &Path, number: usize, bound: i64, script: &mut String) {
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
            let (product, factor) = (format!("{multiplier}_{index}"), factor(*site, index));
            let _ = write!(script, "(declare-const {product} Real)");
            for value in -bound..=bound {
                let _ = write!(
                    script,
                    "(assert (=> (= {factor} {}) (= {product} (* {} {multiplier}))))",
                    Term::Int(value),
                    Term::Int(-value)
                );
            }
            add(&product, term);
        }
    }
    sums.values().for_each(|sum| _ = writeln!(script, "(assert (= (+ 0{sum}) 0))"));
}
