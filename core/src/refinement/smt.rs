//! Reads what an SMT solver prints. Its proofs nest deep, so they lie in a table.

use rustc_hash::FxHashMap;

use super::formula::{Op, Term, Var};
use crate::budget::{Budget, SolverError};

/// A formula that is deeper or larger than this, with its `let`s written out, is not read.
const DEEPEST: usize = 150;
const MOST_NODES: usize = 20_000;

pub enum Node {
    Word(String),
    List(Vec<usize>),
}

/// A sequence of S-expressions.
pub struct Reply {
    /// Each comes after its parts.
    pub nodes: Vec<Node>,
    pub answers: Vec<usize>,
}

/// Z3 counts its work, so a bound on that gives the same answer on every machine.
pub fn afresh(effort: u64) -> String {
    // Options outlive a reset, and the Horn engine fails under this one.
    format!(
        "(reset)(set-option :rlimit {effort})(set-option :produce-unsat-cores false)(set-option :smt.core.minimize false)\n"
    )
}

/// Runs commands that must not fail. If the solver runs out of effort, or its Horn engine gives up,
/// that is no failure: the answer is `unknown`.
pub fn ask(budget: &mut Budget, commands: &str) -> Result<Reply, SolverError> {
    let text = budget.solve(commands)?;
    let is_excused = |line: &str| {
        ["resource limit", "canceled", "query failed", "spacer.global"]
            .iter()
            .any(|excuse| line.contains(excuse))
    };
    let is_failure = |line: &&str| line.starts_with("(error") && !is_excused(line);
    if let Some(line) = text.lines().find(is_failure) {
        return Err(SolverError::Failed(format!(
            "it refused a query with {}",
            crate::source::quoted(line)
        )));
    }
    let answers: Vec<&str> = text.lines().filter(|line| !line.starts_with("(error")).collect();
    Reply::read(&answers.join("\n"))
        .ok_or_else(|| SolverError::Failed("its answer cannot be read".to_owned()))
}

/// What the names in a formula stand for, each with its size.
pub type Names<'a> = FxHashMap<&'a str, (Term, usize)>;

impl Reply {
    pub fn read(text: &str) -> Option<Reply> {
        let (mut nodes, mut open) = (Vec::new(), vec![Vec::new()]);
        for word in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
            match word {
                "(" => {
                    open.push(Vec::new());
                    continue;
                }
                ")" => nodes.push(Node::List(open.pop()?)),
                _ => nodes.push(Node::Word(word.to_owned())),
            }
            open.last_mut()?.push(nodes.len() - 1);
        }
        Some(Reply { nodes, answers: open.pop().filter(|_| open.is_empty())? })
    }

    pub fn word(&self, node: usize) -> &str {
        if let Node::Word(word) = &self.nodes[node] { word } else { "" }
    }

    pub fn list(&self, node: usize) -> &[usize] {
        if let Node::List(parts) = &self.nodes[node] { parts } else { &[] }
    }

    /// The first answer, such as `sat`.
    pub fn status(&self) -> &str {
        self.answers.first().map_or("", |&first| self.word(first))
    }

    /// An integer, or a Boolean as 0 or 1.
    pub fn constant(&self, node: usize) -> Option<i64> {
        match (self.word(node), self.list(node)) {
            ("true", _) => Some(1),
            ("false", _) => Some(0),
            (_, &[minus, number]) if self.word(minus) == "-" => {
                self.word(number).parse::<i64>().ok()?.checked_neg()
            }
            (number, _) => number.parse().ok(),
        }
    }

    /// The answer to `get-value`.
    pub fn values(&self) -> Option<Vec<i64>> {
        self.list(*self.answers.last()?)
            .iter()
            .map(|&pair| self.constant(*self.list(pair).get(1)?))
            .collect()
    }

    /// A formula over these variables, by the names that they print as.
    pub fn formula(text: &str, vars: &[Var]) -> Option<Term> {
        let (reply, names) =
            (Reply::read(text)?, vars.iter().map(Var::to_string).collect::<Vec<_>>());
        let names: Names =
            names.iter().zip(vars).map(|(name, &var)| (name.as_str(), (var.into(), 1))).collect();
        let [only] = reply.answers[..] else { return None };
        Some(reply.term(only, &names, 0)?.0)
    }

    /// Returns the term with its size.
    pub fn term<'a>(
        &'a self,
        node: usize,
        names: &Names<'a>,
        depth: usize,
    ) -> Option<(Term, usize)> {
        let found = match (self.word(node), self.list(node)) {
            _ if depth > DEEPEST => return None,
            (word @ ("true" | "false"), _) => (Term::Bool(word == "true"), 1),
            _ if self.constant(node).is_some() => (Term::Int(self.constant(node)?), 1),
            (word, []) => names.get(word)?.clone(),
            (_, &[keyword, bindings, body]) if self.word(keyword) == "let" => {
                let mut inner = names.clone();
                for &binding in self.list(bindings) {
                    let &[name, value] = self.list(binding) else { return None };
                    inner.insert(self.word(name), self.term(value, names, depth + 1)?);
                }
                // A name can hide any depth, so each `let` counts for several levels.
                self.term(body, &inner, depth + 5)?
            }
            (_, [head, operands @ ..]) => {
                let op = Op::named(self.word(*head)).filter(|op| op.takes(operands.len()))?;
                let (operands, sizes): (Vec<Term>, Vec<usize>) = operands
                    .iter()
                    .map(|&operand| self.term(operand, names, depth + 1))
                    .collect::<Option<_>>()?;
                (op.of(operands), 1 + sizes.iter().sum::<usize>())
            }
        };
        Some(found).filter(|&(_, size)| size <= MOST_NODES)
    }
}
