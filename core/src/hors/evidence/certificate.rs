//! Evidence as a file. `docs/evidence.md` describes the format; a change to it needs a new version
//! and a reader for the old one.

use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Atom, Claim, Environment, Evidence, Facts, IntersectionId, TermId, TypeId, Types};
use super::{Terms, Witness, WitnessId, WitnessNode};
use crate::hors::automaton::Automaton;
use crate::hors::limits;
use crate::hors::scheme::{Head, Scheme};
use crate::ids::{Id, Table};
use crate::report::Verdict;
use crate::source::quoted;

pub const FORMAT: &str = "horseplay-certificate";
pub const VERSION: u32 = 1;

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u32,
}

#[derive(Serialize, Deserialize)]
pub struct Certificate {
    format: String,
    version: u32,
    pub verdict: Verdict,
    /// Whether the states are those of the automaton that tracks subsets.
    pub subsets: bool,
    states: Vec<String>,
    evidence: Body,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Body {
    Types {
        /// Each is its arguments, as indices of intersections, and its result.
        types: Vec<(Vec<u32>, Vec<Atom>)>,
        intersections: Vec<Vec<u32>>,
        bindings: Vec<(String, u32)>,
    },
    Facts {
        terms: Vec<(String, Vec<u32>)>,
        facts: Vec<(u32, Atom)>,
    },
    Counterexample(Vec<WrittenNode>),
}

/// A terminal, the choices that lead to it, and its children.
type WrittenNode = (String, Vec<u32>, Vec<Option<u32>>);

const CASE: &str = "_case";

impl Certificate {
    pub fn new(scheme: &Scheme, automaton: &Automaton, subsets: bool, evidence: &Evidence) -> Self {
        Certificate {
            format: FORMAT.to_owned(),
            version: VERSION,
            verdict: evidence.claim().verdict(),
            subsets,
            states: automaton.states.values().cloned().collect(),
            evidence: match evidence {
                Evidence::Types(_, environment) => write_types(scheme, environment),
                Evidence::Facts(_, facts) => write_facts(scheme, facts),
                Evidence::Counterexample(witness) => write_witness(scheme, witness),
            },
        }
    }

    pub fn to_text(&self) -> String {
        serde_json::to_string(self).expect("plain data has a JSON form") + "\n"
    }

    /// Resolves names and indices. Whether the evidence is any good is the checker's to say.
    pub fn evidence(&self, scheme: &Scheme, automaton: &Automaton) -> Result<Evidence, String> {
        let claim = match self.verdict {
            Verdict::Holds => Claim::Accepted,
            Verdict::Violated => Claim::Rejected,
            Verdict::Error | Verdict::Unknown => return Err("it claims no verdict".to_owned()),
        };
        let names = Names::new(scheme);
        match &self.evidence {
            Body::Counterexample(nodes) if claim == Claim::Rejected => read_witness(&names, nodes).map(Evidence::Counterexample),
            Body::Counterexample(_) => Err("a counterexample cannot show that the property holds".to_owned()),
            _ if !self.states.iter().eq(automaton.states.values()) => {
                Err("it was made for an automaton with other states, or with its states in another order".to_owned())
            }
            Body::Types { types, intersections, bindings } => {
                Ok(Evidence::Types(claim, read_types(&names, types, intersections, bindings)?))
            }
            Body::Facts { terms, facts } => Ok(Evidence::Facts(claim, read_facts(&names, terms, facts)?)),
        }
    }
}

/// Reads a certificate of any language, once its header shows that this release knows its form.
pub fn read_versioned<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    let unreadable = |error: serde_json::Error| format!("it cannot be read: {error}");
    match serde_json::from_str(text).map_err(unreadable)? {
        Header { format, .. } if format != FORMAT => {
            Err("it is not a Horseplay certificate".to_owned())
        }
        Header { version: VERSION, .. } => serde_json::from_str(text).map_err(unreadable),
        Header { version, .. } => Err(format!(
            "it has format version {version}, and this Horseplay reads version {VERSION}"
        )),
    }
}

fn write_types(scheme: &Scheme, Environment { types, bindings }: &Environment) -> Body {
    let arrow =
        |id: TypeId| (types.args(id).iter().map(|arg| arg.0).collect(), types.result(id).to_vec());
    let intersection =
        |id: IntersectionId| types.conjuncts(id).iter().map(|conjunct| conjunct.0).collect();
    Body::Types {
        types: types.arrows.ids().map(arrow).collect(),
        intersections: types.intersections.ids().map(intersection).collect(),
        bindings: bindings
            .iter()
            .map(|&(f, id)| (scheme.nonterminals[f].name.clone(), id.0))
            .collect(),
    }
}

/// Leaves out the terms that no fact mentions. Constants stay, as a case may have used one up.
fn write_facts(scheme: &Scheme, Facts { terms, facts }: &Facts) -> Body {
    let is_constant = |term: TermId| matches!(terms.head(term), Head::Constant(_));
    let mut mentioned: Table<TermId, bool> = terms.ids().map(is_constant).collect();
    facts.iter().for_each(|&(term, _)| mentioned[term] = true);
    for term in terms.ids().rev() {
        if mentioned[term] {
            terms.list(term).iter().for_each(|&arg| mentioned[arg] = true);
        }
    }
    let (mut written, mut indices) = (Vec::new(), Table::filled(terms.len(), 0));
    for term in terms.ids().filter(|&term| mentioned[term]) {
        let head = match terms.head(term) {
            Head::NonTerminal(f) => scheme.nonterminals[f].name.clone(),
            Head::Terminal(a) => scheme.terminals[a].name.clone(),
            Head::Constant(constant) => constant.to_string(),
            Head::Case | Head::Param(_) => CASE.to_owned(),
        };
        indices[term] = written.len() as u32;
        written.push((head, terms.list(term).iter().map(|&arg| indices[arg]).collect()));
    }
    Body::Facts {
        terms: written,
        facts: facts.iter().map(|&(term, atom)| (indices[term], atom)).collect(),
    }
}

fn write_witness(scheme: &Scheme, witness: &Witness) -> Body {
    let node = |node: &WitnessNode| {
        let children = node.children.iter().map(|child| child.map(|id| id.0)).collect();
        (scheme.terminals[node.terminal].name.clone(), node.choices.clone(), children)
    };
    Body::Counterexample(witness.values().map(node).collect())
}

struct Names<'a>(FxHashMap<&'a str, Head>);

impl<'a> Names<'a> {
    fn new(scheme: &'a Scheme) -> Self {
        let nonterminals =
            scheme.nonterminals.iter().map(|(id, f)| (f.name.as_str(), Head::NonTerminal(id)));
        let terminals =
            scheme.terminals.iter().map(|(id, a)| (a.name.as_str(), Head::Terminal(id)));
        Names(nonterminals.chain(terminals).chain([(CASE, Head::Case)]).collect())
    }

    fn head(&self, name: &str) -> Result<Head, String> {
        let known = self.0.get(name).copied().or_else(|| name.parse().ok().map(Head::Constant));
        known
            .ok_or_else(|| format!("it speaks of {}, which the scheme does not have", quoted(name)))
    }
}

/// Indices may point only backwards, so that nothing contains itself.
fn earlier<T: Copy>(read: &[T], index: u32) -> Result<T, String> {
    read.get(index as usize)
        .copied()
        .ok_or_else(|| format!("the index {index} is not that of an earlier entry"))
}

fn read_types(
    names: &Names,
    arrows: &[(Vec<u32>, Vec<Atom>)],
    intersections: &[Vec<u32>],
    bindings: &[(String, u32)],
) -> Result<Environment, String> {
    let mut types = Types::default();
    // Each with its order, since the checker recurses that deep.
    let mut read: Vec<(TypeId, u32)> = Vec::new();
    let mut met: Vec<Option<(IntersectionId, u32)>> = vec![None; intersections.len()];
    for (args, result) in arrows {
        let (mut ids, mut order) = (Vec::new(), 0);
        for &arg in args {
            let (id, inner) = match earlier(&met, arg)? {
                Some(known) => known,
                None => {
                    let conjuncts =
                        intersections[arg as usize].iter().map(|&index| earlier(&read, index));
                    let conjuncts: Vec<(TypeId, u32)> = conjuncts.collect::<Result<_, _>>()?;
                    let inner = conjuncts.iter().map(|&(_, order)| order).max().unwrap_or(0);
                    *met[arg as usize]
                        .insert((types.intersection(conjuncts.iter().map(|&(id, _)| id)), inner))
                }
            };
            ids.push(id);
            order = order.max(inner + 1);
        }
        if order > limits::ORDER + 1 {
            return Err("a type has a higher order than any scheme".to_owned());
        }
        read.push((types.arrow(&ids, result.iter().copied()), order));
    }
    let binding = |(name, index): &(String, u32)| match names.head(name)? {
        Head::NonTerminal(f) => Ok((f, earlier(&read, *index)?.0)),
        _ => Err(format!("it gives a type to {}, which is no non-terminal", quoted(name))),
    };
    Ok(Environment {
        types,
        bindings: bindings.iter().map(binding).collect::<Result<_, String>>()?,
    })
}

fn read_facts(
    names: &Names,
    written: &[(String, Vec<u32>)],
    facts: &[(u32, Atom)],
) -> Result<Facts, String> {
    let (mut terms, mut read) = (Terms::default(), Vec::new());
    for (head, args) in written {
        let args: Vec<TermId> =
            args.iter().map(|&arg| earlier(&read, arg)).collect::<Result<_, _>>()?;
        read.push(terms.intern(names.head(head)?, &args).0);
    }
    let facts = facts.iter().map(|&(term, atom)| Ok((earlier(&read, term)?, atom)));
    Ok(Facts { terms, facts: facts.collect::<Result<_, String>>()? })
}

fn read_witness(names: &Names, nodes: &[WrittenNode]) -> Result<Witness, String> {
    let mut witness = Witness::default();
    for (name, choices, children) in nodes {
        let Head::Terminal(terminal) = names.head(name)? else {
            return Err(format!("its tree has a node {}, which is no terminal", quoted(name)));
        };
        let children =
            children.iter().map(|child| child.map(|index| WitnessId::from_index(index as usize)));
        witness.push(WitnessNode {
            terminal,
            choices: choices.clone(),
            children: children.collect(),
        });
    }
    Ok(witness)
}
