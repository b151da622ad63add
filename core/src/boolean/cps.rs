//! The indirect method (Section 1): from a program to a recursion scheme, by continuation passing.
//!
//! The scheme's tree has a node for each choice, and a leaf `fail` or `stop` for each run that ends.
//! A tuple becomes its components side by side. The translation is selective: an operator, a tuple or
//! a projection needs no continuation, and a call in tail position is given its caller's.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::sorts::{Sort, SortId};
use super::syntax::{Kind, Operator, Program, Statement, TermId, VarId};
use crate::budget::{Budget, Stop};
use crate::ids::Table;

const OPERATORS: &str = "Not x -> _case 2 x 1 0.
And x y -> _case 2 x 0 y.
Or x y -> _case 2 x y 1.
";

/// One term of the scheme for each Boolean and each function in a value.
type Atoms = Vec<String>;

struct Translation<'a, 'host> {
    program: &'a Program,
    budget: &'a mut Budget<'host>,
    variables: Table<VarId, Atoms>,
    /// The rest of the computation goes at the end of `text`. Then come the `closers`, last first.
    text: String,
    closers: Vec<String>,
    names: usize,
    arities: BTreeSet<usize>,
}

/// A scheme with an automaton, which accepts its tree exactly if the program is safe.
pub fn translate(program: &Program, budget: &mut Budget) -> Result<String, Stop> {
    budget.enter("translating to a scheme");
    let mut it = Translation {
        program,
        budget,
        variables: Table::filled(program.variables.len(), Vec::new()),
        text: String::new(),
        closers: Vec::new(),
        names: 0,
        arities: BTreeSet::new(),
    };
    let results = it.fresh(program.sort(program.main))?;
    let main = it.apart(|it| it.tail(program.main, "Done"))?;
    let mut scheme = format!("%BEGING\nMain -> {main}.\nDone{} -> stop.\n", spaced(&results));
    for (id, function) in program.functions.iter() {
        let (name, rule) = (&function.symbol.name, it.function(function.lambda)?);
        let _ = writeln!(scheme, "/* {name} */ F{}{rule}.", id.0);
    }
    let _ = write!(scheme, "{OPERATORS}%ENDG\n%BEGINA\nq stop -> .\n");
    for arity in it.arities {
        let _ = writeln!(scheme, "q choice{arity} ->{}.", " q".repeat(arity));
    }
    Ok(scheme + "%ENDA\n")
}

fn spaced(atoms: &[String]) -> String {
    atoms.iter().flat_map(|atom| [" ", atom]).collect()
}

impl Translation<'_, '_> {
    fn name(&mut self, letter: char) -> String {
        self.names += 1;
        format!("{letter}{}", self.names)
    }

    fn width(&mut self, sort: SortId) -> Result<usize, Stop> {
        self.budget.spend(1)?;
        match &self.program.sorts[sort] {
            Sort::Tuple(parts) => parts.iter().map(|&part| self.width(part)).sum(),
            _ => Ok(1),
        }
    }

    fn fresh(&mut self, sort: SortId) -> Result<Atoms, Stop> {
        (0..self.width(sort)?).map(|_| self.budget.spend(8).map(|()| self.name('x'))).collect()
    }

    /// Writes a whole computation by itself.
    fn apart(&mut self, write: impl FnOnce(&mut Self) -> Result<(), Stop>) -> Result<String, Stop> {
        let outer = (std::mem::take(&mut self.text), std::mem::take(&mut self.closers));
        write(self)?;
        self.text.extend(self.closers.drain(..).rev());
        self.closers = outer.1;
        self.budget.spend(self.text.len() / 8)?;
        Ok(std::mem::replace(&mut self.text, outer.0))
    }

    /// ` x1 x2 k -> body`.
    fn function(&mut self, lambda: TermId) -> Result<String, Stop> {
        let (parameter, body) = self.program.lambda(lambda).expect("it is a λ-abstraction");
        let (atoms, k) = (self.fresh(self.program.variables[parameter].sort)?, self.name('k'));
        let heading = format!("{} {k} -> ", spaced(&atoms));
        self.variables[parameter] = atoms;
        Ok(heading + &self.apart(|it| it.tail(body, &k))?)
    }

    /// Writes a term that hands its value to the continuation `k`.
    fn tail(&mut self, id: TermId, k: &str) -> Result<(), Stop> {
        let text = match &self.program.terms[id].kind {
            Kind::Fail => "fail".to_owned(),
            Kind::Omega => "stop".to_owned(),
            Kind::Apply(function, argument) => format!("{} {k}", self.call(*function, *argument)?),
            Kind::Choice(branches) => {
                self.arities.insert(branches.len());
                format!("choice{}{}", branches.len(), self.branches(branches, k)?)
            }
            Kind::If([condition, yes, no]) => {
                let condition = self.value(*condition)?.concat();
                format!("_case 2 {condition}{}", self.branches(&[*no, *yes], k)?)
            }
            Kind::Block(statements, result) => {
                statements.iter().try_for_each(|&statement| self.statement(statement))?;
                return self.tail(*result, k);
            }
            _ => format!("{k}{}", spaced(&self.value(id)?)),
        };
        self.text += &text;
        Ok(())
    }

    fn call(&mut self, function: TermId, argument: TermId) -> Result<String, Stop> {
        Ok(self.value(function)?.concat() + &spaced(&self.value(argument)?))
    }

    fn branches(&mut self, branches: &[TermId], k: &str) -> Result<String, Stop> {
        let branch = |&branch| Ok(format!(" ({})", self.apart(|it| it.tail(branch, k))?));
        branches.iter().map(branch).collect()
    }

    fn statement(&mut self, statement: Statement) -> Result<(), Stop> {
        let atoms = self.value(statement.term())?;
        let Statement::Let(variable, _) = statement else {
            self.text += &format!("_case 2 {} stop (", atoms.concat());
            self.closers.push(")".to_owned());
            return Ok(());
        };
        // A term that is more than a name gets one, so that its uses share it.
        for atom in atoms {
            let name = if atom.starts_with('(') { self.name('x') } else { atom.clone() };
            if name != atom {
                self.text += &format!("(_fun {name} -> ");
                self.closers.push(format!(") {atom}"));
            }
            self.variables[variable].push(name);
        }
        Ok(())
    }

    /// Writes what a term does, and gives its value to whatever is written next.
    fn value(&mut self, id: TermId) -> Result<Atoms, Stop> {
        let term = &self.program.terms[id];
        let atoms = match &term.kind {
            Kind::Bool(value) => vec![u8::from(*value).to_string()],
            Kind::Variable(variable) => self.variables[*variable].clone(),
            Kind::Function(function) => vec![format!("F{}", function.0)],
            Kind::Lambda(..) => vec![format!("(_fun{})", self.function(id)?)],
            Kind::Not(operand) => vec![format!("(Not {})", self.value(*operand)?.concat())],
            Kind::Operation(operator, operands) => {
                let opener = if *operator == Operator::And { "(And " } else { "(Or " };
                let (mut all, more) = (self.values(operands)?, operands.len() - 1);
                all[..more].iter_mut().for_each(|operand| *operand = format!("{opener}{operand} "));
                vec![all.concat() + &")".repeat(more)]
            }
            Kind::Tuple(parts) => self.values(parts)?,
            Kind::Project(index, tuple) => {
                let earlier =
                    &self.program.sorts.parts(self.program.sort(*tuple))[..*index as usize];
                let start =
                    earlier.iter().map(|&part| self.width(part)).sum::<Result<usize, _>>()?;
                let end = start + self.width(term.sort)?;
                self.value(*tuple)?.drain(start..end).collect()
            }
            Kind::Block(statements, result) => {
                statements.iter().try_for_each(|&statement| self.statement(statement))?;
                self.value(*result)?
            }
            _ => self.continued(id)?,
        };
        self.budget.spend(1 + 4 * atoms.len())?;
        Ok(atoms)
    }

    fn values(&mut self, terms: &[TermId]) -> Result<Atoms, Stop> {
        let all = terms.iter().map(|&term| self.value(term));
        Ok(all.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// A term that needs a continuation: the rest is written as that.
    fn continued(&mut self, id: TermId) -> Result<Atoms, Stop> {
        let head = match self.program.terms[id].kind {
            Kind::Apply(function, argument) => self.call(function, argument)?,
            _ => {
                let k = self.name('k');
                format!("(_fun {k} -> {})", self.apart(|it| it.tail(id, &k))?)
            }
        };
        let results = self.fresh(self.program.sort(id))?;
        self.text += &match results.is_empty() {
            true => format!("{head} ("),
            false => format!("{head} (_fun{} -> ", spaced(&results)),
        };
        self.closers.push(")".to_owned());
        Ok(results)
    }
}
