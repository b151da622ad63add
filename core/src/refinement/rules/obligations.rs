//! What typing a program asks: implications between refinement predicates, and the types that those
//! predicates belong to.

use std::fmt::{self, Write};
use std::ops::Range;
use std::rc::Rc;

use crate::ids::{Table, id};
use crate::programs::simple::VarId;
use crate::refinement::formula::{Op, Term, Var};
use crate::source::Span;

id!(PredicateId);
id!(ArrowId);
id!(SiteId);

/// The definition of each predicate, over its own variables.
pub type Solution = Table<PredicateId, Term>;
/// The parameter substitution P: for each site, a constant and then a factor for each term of its basis.
pub type Instantiation = Table<SiteId, Vec<i64>>;

#[derive(Default)]
pub struct Obligations {
    pub vars: Table<Var, Variable>,
    pub predicates: Table<PredicateId, Predicate>,
    pub clauses: Vec<Clause>,
    pub sites: Table<SiteId, Site>,
    pub arrows: Table<ArrowId, Arrow>,
    /// Each named function with one of its types.
    pub typings: Vec<(VarId, ArrowId)>,
}

pub struct Variable {
    pub is_bool: bool,
    pub name: Option<Rc<str>>,
    /// The call that gave it, if it is a result.
    pub call: Option<Span>,
    /// It is an extra integer of that result.
    pub is_extra: bool,
}

pub struct Predicate {
    pub vars: Vec<Var>,
    pub role: Role,
    /// The function that it is about.
    pub owner: Rc<str>,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Argument,
    Result,
    /// The type of an `if` whose value is used.
    Join,
}

/// `∀extras. param → ∃hidden. result`, where `scope` are the variables that it may mention from outside.
///
/// A curried function does nothing until its last argument, so its earlier arrows need no predicates.
pub struct Arrow {
    pub scope: Vec<Var>,
    pub extras: Vec<Var>,
    pub param: Shape,
    /// In the paper's continuation-passing style, these are the extra parameters of the continuation.
    pub hidden: Vec<Var>,
    pub result: Shape,
    /// One of the scope, the extras and the parameter; and one of the result too.
    pub predicates: Option<[PredicateId; 2]>,
    /// The parameter as it is written, if this is a definition's arrow.
    pub written: Option<VarId>,
}

/// A function in a shape has all that shape's variables in its scope.
#[derive(Clone)]
pub enum Shape {
    Base(Var),
    Tuple(Vec<Shape>),
    Function(ArrowId),
}

/// A place where one extra parameter is instantiated (Section 4.1).
pub struct Site {
    /// The argument or the result that it stands before.
    pub span: Span,
    /// First the integers that the argument's closure holds, and then others in scope.
    pub basis: Vec<Term>,
    pub captured: usize,
    /// Which of the argument's extra parameters it is.
    pub slot: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Atom {
    pub predicate: PredicateId,
    pub args: Vec<Term>,
}

/// One part of ⟦Γ⟧. They stand in the order of the run.
#[derive(Debug, Clone)]
pub enum Premise {
    Fact(Term),
    Entered(Atom),
    Returned(Atom),
    Chosen(Var),
    Extra(Var, SiteId),
}

/// One use of (Sb): the premises imply the head, or contradict each other if there is none.
#[derive(Debug, Clone)]
pub struct Clause {
    pub premises: Vec<Premise>,
    pub head: Option<Atom>,
    /// The premises from here on belong to this call, or to this branch.
    pub own: usize,
    /// Whoever uses the head knows these premises already.
    pub repeated: Range<usize>,
    pub span: Span,
}

impl Premise {
    pub fn atom(&self) -> Option<&Atom> {
        if let Premise::Entered(atom) | Premise::Returned(atom) = self { Some(atom) } else { None }
    }
}

impl Shape {
    pub fn vars(&self) -> Vec<Var> {
        match self {
            Shape::Base(var) => vec![*var],
            Shape::Tuple(parts) => parts.iter().flat_map(Shape::vars).collect(),
            Shape::Function(_) => Vec::new(),
        }
    }
}

impl Site {
    pub fn term(&self, factors: &[i64]) -> Term {
        let multiples = self.basis.iter().zip(&factors[1..]).filter(|&(_, &factor)| factor != 0);
        let multiples =
            multiples.map(|(term, &factor)| Op::Mul.of([Term::Int(factor), term.clone()]));
        Op::Add.of([Term::Int(factors[0])].into_iter().chain(multiples))
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.args.is_empty() {
            return write!(f, "p{}", self.predicate.0);
        }
        write!(f, "(p{}", self.predicate.0)?;
        self.args.iter().try_for_each(|arg| write!(f, " {arg}"))?;
        f.write_str(")")
    }
}

impl Obligations {
    pub fn sort(&self, var: Var) -> &'static str {
        if self.vars[var].is_bool { "Bool" } else { "Int" }
    }

    /// For a term that is well sorted.
    pub fn is_bool(&self, term: &Term) -> bool {
        match term {
            Term::Int(_) | Term::Apply(Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod, _) => false,
            Term::Var(var) => self.vars[*var].is_bool,
            Term::Apply(Op::Ite, parts) => self.is_bool(&parts[1]),
            _ => true,
        }
    }

    pub fn is_well_sorted(&self, term: &Term) -> bool {
        let Term::Apply(op, parts) = term else { return true };
        let wants_bool = |index: usize| match op {
            Op::Not | Op::And | Op::Or | Op::Implies => true,
            Op::Eq => self.is_bool(&parts[0]),
            Op::Ite => index == 0 || self.is_bool(&parts[1]),
            _ => false,
        };
        parts.iter().enumerate().all(|(index, part)| {
            self.is_well_sorted(part) && self.is_bool(part) == wants_bool(index)
        })
    }

    /// `(v1 Int) (v2 Bool)`
    pub fn sorted(&self, vars: &[Var]) -> String {
        vars.iter().map(|&var| format!("({var} {})", self.sort(var))).collect()
    }

    pub fn declarations(&self) -> String {
        self.vars.ids().fold(String::new(), |mut text, var| {
            let _ = write!(text, "(declare-const {var} {})", self.sort(var));
            text
        })
    }

    /// The premises that mention no predicate.
    pub fn facts(&self, premises: &[Premise], instantiation: &Instantiation) -> Term {
        Term::all(premises.iter().filter_map(|premise| match premise {
            Premise::Fact(fact) => Some(fact.clone()),
            Premise::Extra(var, site) => {
                Some(Term::from(*var).equals(self.sites[*site].term(&instantiation[*site])))
            }
            _ => None,
        }))
    }

    /// A formula over the predicate's own variables, said of the atom's arguments.
    pub fn applied(&self, definition: &Term, atom: &Atom) -> Term {
        let vars = &self.predicates[atom.predicate].vars;
        definition.substitute(&|var| {
            vars.iter()
                .position(|&own| own == var)
                .map_or(var.into(), |index| atom.args[index].clone())
        })
    }
}
