//! Proofs of safety as they are saved, and their check. `docs/evidence.md` describes the format.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::sorts::{Sort, SortId, Sorts};
use super::syntax::{Program, TermId};
use super::types::{Environments, Flows, Ty, Types};
use super::{checker, cps};
use crate::budget::Budget;
use crate::certify::confirmed;
use crate::hors::Problem;
use crate::hors::checker::Refusal;
use crate::hors::evidence::Claim;
use crate::ids::{Id, Table};
use crate::report::{Report, Verdict};
use crate::runs::{self, Evidence};
use crate::source::Source;

pub const SAFE: &str = "No run of the program fails.";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Proof {
    Environments(Written),
    /// The certificate of the program's scheme.
    Scheme(serde_json::Value),
}

/// Lists of numbers for some of the terms, or of the variables.
type Sparse = Vec<(u32, Vec<u32>)>;

#[derive(Serialize, Deserialize)]
pub struct Written {
    types: Vec<WrittenType>,
    functions: Vec<u32>,
    arguments: Sparse,
    term_flows: Sparse,
    variable_flows: Sparse,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum WrittenType {
    Bits(String),
    Tuple(Vec<u32>),
    /// No result is `fail`.
    Arrows(Vec<(u32, Option<u32>)>),
}

fn invalid<T>(cause: &str) -> Result<T, Refusal> {
    Err(Refusal::Invalid(cause.to_owned()))
}

struct Writer<'a> {
    sorts: &'a Sorts,
    types: &'a Types,
    written: Vec<WrittenType>,
    indices: FxHashMap<(Ty, SortId), u32>,
}

impl Writer<'_> {
    fn index(&mut self, ty: Ty, sort: SortId) -> u32 {
        if let Some(&index) = self.indices.get(&(ty, sort)) {
            return index;
        }
        let (sorts, types) = (self.sorts, self.types);
        let written = match (sorts.width(sort), &sorts[sort]) {
            (Some(width), _) => {
                let bit = |place: u32| if ty.0 >> place & 1 == 1 { '1' } else { '0' };
                WrittenType::Bits((0..width).rev().map(bit).collect())
            }
            (_, &Sort::Arrow(from, to)) => {
                let arrows = types.arrows(ty).iter().map(|&(argument, result)| {
                    (
                        self.index(argument, from),
                        (result != Ty::FAIL).then(|| self.index(result, to)),
                    )
                });
                WrittenType::Arrows(arrows.collect())
            }
            _ => {
                let parts = types.wide_parts(ty).iter().zip(sorts.parts(sort));
                WrittenType::Tuple(parts.map(|(&part, &of)| self.index(part, of)).collect())
            }
        };
        self.written.push(written);
        self.indices.insert((ty, sort), self.written.len() as u32 - 1);
        self.written.len() as u32 - 1
    }
}

struct Reader<'a, 'host> {
    sorts: &'a Sorts,
    written: &'a [WrittenType],
    types: Types,
    known: FxHashMap<(u32, SortId), Ty>,
    budget: &'a mut Budget<'host>,
}

impl Reader<'_, '_> {
    /// Recurses on the sort, so it also confirms that the type refines it.
    fn ty(&mut self, index: u32, sort: SortId) -> Result<Ty, Refusal> {
        self.budget.spend(1)?;
        if let Some(&ty) = self.known.get(&(index, sort)) {
            return Ok(ty);
        }
        let ty = match (self.written.get(index as usize), self.sorts.width(sort), &self.sorts[sort])
        {
            (Some(WrittenType::Bits(bits)), Some(width), _)
                if bits.len() == width as usize && bits.bytes().all(|bit| b"01".contains(&bit)) =>
            {
                Ty(bits.bytes().fold(0, |so_far, bit| so_far << 1 | u32::from(bit == b'1')))
            }
            (Some(WrittenType::Tuple(parts)), None, Sort::Tuple(of)) if parts.len() == of.len() => {
                let parts = parts.iter().zip(of).map(|(&part, &of)| self.ty(part, of));
                let parts = parts.collect::<Result<Vec<_>, _>>()?;
                self.types.wide_tuple(&parts)
            }
            (Some(WrittenType::Arrows(arrows)), _, &Sort::Arrow(from, to)) => {
                let arrows = arrows.iter().map(|&(argument, result)| {
                    let result = result.map_or(Ok(Ty::FAIL), |result| self.ty(result, to))?;
                    Ok((self.ty(argument, from)?, result))
                });
                let arrows = arrows.collect::<Result<_, Refusal>>()?;
                self.types.function(arrows)
            }
            _ => return invalid("one of its types does not fit its sort"),
        };
        self.known.insert((index, sort), ty);
        Ok(ty)
    }
}

fn sparse<I: Id, T>(table: &Table<I, Vec<T>>, mut number: impl FnMut(I, &T) -> u32) -> Sparse {
    let rows = table.iter().filter(|(_, row)| !row.is_empty());
    rows.map(|(id, row)| (id.index() as u32, row.iter().map(|it| number(id, it)).collect()))
        .collect()
}

fn dense<I: Id, T: Clone + Ord>(
    sparse: &Sparse,
    length: usize,
    mut item: impl FnMut(I, u32) -> Result<T, Refusal>,
) -> Result<Table<I, Vec<T>>, Refusal> {
    let mut table = Table::filled(length, Vec::new());
    for (index, numbers) in sparse {
        if *index as usize >= length {
            return invalid("it is about another program");
        }
        let id = I::from_index(*index as usize);
        table[id] = numbers.iter().map(|&number| item(id, number)).collect::<Result<_, _>>()?;
        table[id].sort_unstable();
    }
    Ok(table)
}

impl Written {
    pub fn new(program: &Program, environments: &Environments) -> Written {
        let Environments { types, flows, global, arguments } = environments;
        let (sorts, indices) = (&program.sorts, FxHashMap::default());
        let mut writer = Writer { sorts, types, written: Vec::new(), indices };
        let functions = program.functions.iter();
        Written {
            functions: functions.map(|(id, f)| writer.index(global[id], f.symbol.sort)).collect(),
            arguments: sparse(arguments, |x, &ty| writer.index(ty, program.variables[x].sort)),
            term_flows: sparse(&flows.terms, |_, value| value.0),
            variable_flows: sparse(&flows.variables, |_, value| value.0),
            types: writer.written,
        }
    }

    fn read(&self, program: &Program, budget: &mut Budget) -> Result<Environments, Refusal> {
        let (terms, variables) = (program.terms.len(), program.variables.len());
        let term = |label: u32| match (label as usize) < terms {
            true => Ok(TermId(label)),
            false => invalid("it is about another program"),
        };
        if self.functions.len() != program.functions.len() {
            return invalid("it is about another program");
        }
        let flows = Flows {
            terms: dense(&self.term_flows, terms, |_, label| term(label))?,
            variables: dense(&self.variable_flows, variables, |_, label| term(label))?,
        };
        let (sorts, types, known) = (&program.sorts, Types::default(), FxHashMap::default());
        let mut reader = Reader { sorts, written: &self.types, types, known, budget };
        let global = self.functions.iter().zip(program.functions.values());
        let global =
            global.map(|(&ty, f)| reader.ty(ty, f.symbol.sort)).collect::<Result<_, _>>()?;
        let arguments =
            dense(&self.arguments, variables, |x, ty| reader.ty(ty, program.variables[x].sort))?;
        Ok(Environments { types: reader.types, flows, global, arguments })
    }
}

impl Proof {
    pub fn confirm(&self, program: &Program, budget: &mut Budget) -> Result<Report, Refusal> {
        match self {
            Proof::Environments(written) => {
                checker::check(program, &mut written.read(program, budget)?, budget)?
            }
            Proof::Scheme(certificate) => {
                let scheme = Source::new(&cps::translate(program, budget)?);
                let Ok(problem) = Problem::read(&scheme) else {
                    return invalid("the program's scheme is beyond the limits");
                };
                let certificate = Source::new(&certificate.to_string());
                if confirmed(&problem, &certificate, budget)?.evidence.claim() != Claim::Accepted {
                    return invalid("a rejected scheme proves nothing");
                }
            }
        }
        Ok(Report::new(Verdict::Holds, format!("The certificate is valid. {SAFE}")))
    }
}

pub fn confirm(
    source: &Source,
    program: &Program,
    certificate: &Source,
    budget: &mut Budget,
) -> Result<Report, Refusal> {
    match Evidence::<Proof>::read(certificate)? {
        Evidence::Run { arguments, choices } => {
            runs::confirm(source, program, &arguments, &choices, budget)
        }
        Evidence::Proof(proof) => proof.confirm(program, budget),
    }
}
