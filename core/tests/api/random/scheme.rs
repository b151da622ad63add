//! Random schemes up to order 4, with data, cases, choice, `_fun` and bodies that are functions.

use std::fmt;
use std::rc::Rc;

use fastrand::Rng;

use super::TERMINALS;

const CONSTANTS: usize = 3;

#[derive(Clone, PartialEq)]
enum Sort {
    Tree,
    Data,
    Arrow(Rc<Sort>, Rc<Sort>),
}

pub enum Term {
    /// Numbered from the outermost binder.
    Variable(usize),
    NonTerminal(usize),
    Terminal(usize),
    Constant(usize),
    Apply(Rc<Term>, Rc<Term>),
    Fun(usize, Rc<Term>),
    Case(Rc<Term>, Vec<Rc<Term>>),
}

/// For each non-terminal, its rules as closed terms.
pub struct Scheme(pub Vec<Vec<Rc<Term>>>);

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// A few rules, which may have data and choice.
    Rich,
    /// More rules, with neither.
    Plain,
}

fn arrow(from: &Sort, to: &Sort) -> Sort {
    Sort::Arrow(Rc::new(from.clone()), Rc::new(to.clone()))
}

struct Generator<'a> {
    rng: &'a mut Rng,
    nonterminals: Vec<Sort>,
    scope: Vec<Sort>,
    /// How much likelier than a terminal each variable is.
    variable_weight: usize,
}

impl Scheme {
    pub fn random(rng: &mut Rng, style: Style) -> Scheme {
        let (tree, data) = (Sort::Tree, Sort::Data);
        let word = arrow(&tree, &tree);
        let mut params =
            vec![tree.clone(), tree.clone(), word.clone(), word.clone(), arrow(&word, &word)];
        params.extend([
            arrow(&tree, &word),
            arrow(&word, &tree),
            arrow(&arrow(&word, &word), &tree),
        ]);
        let is_rich = style == Style::Rich;
        let (with_data, with_choice) = (is_rich && rng.bool(), is_rich && rng.bool());
        if with_data {
            params.extend([data.clone(), data.clone(), arrow(&data, &tree), arrow(&data, &data)]);
        }
        params.truncate(if with_data { params.len() } else { rng.usize(3..=params.len()) });
        let mut nonterminals = vec![tree.clone()];
        for _ in 0..rng.usize(1..if is_rich { 6 } else { 13 }) {
            let result = if with_data && rng.u8(..4) == 0 { &data } else { &tree };
            let mut sort = result.clone();
            for _ in 0..rng.usize(..4) {
                sort = arrow(&params[rng.usize(..params.len())], &sort);
            }
            nonterminals.push(sort);
        }
        let mut generator = Generator {
            rng,
            nonterminals: nonterminals.clone(),
            scope: Vec::new(),
            variable_weight: 2,
        };
        let rules = nonterminals.iter().map(|sort| {
            let count = if with_choice && generator.rng.u8(..3) == 0 { 2 } else { 1 };
            (0..count).map(|_| generator.function(sort, 3)).collect()
        });
        Scheme(rules.collect())
    }

    /// Each rule calls only earlier ones, and the start symbol calls any.
    pub fn repetitive(rng: &mut Rng, style: Style) -> Scheme {
        let is_rich = style == Style::Rich;
        let (tree, data) = (Sort::Tree, Sort::Data);
        let word = arrow(&tree, &tree);
        let (numeral, continuation) = (arrow(&word, &word), arrow(&word, &tree));
        let mut params = vec![
            word.clone(),
            numeral.clone(),
            arrow(&numeral, &numeral),
            arrow(&continuation, &continuation),
        ];
        params.extend(
            (is_rich && rng.bool())
                .then(|| [arrow(&data, &data), arrow(&arrow(&data, &tree), &arrow(&data, &tree))])
                .into_iter()
                .flatten(),
        );
        let mut generator = Generator {
            rng,
            nonterminals: vec![tree.clone()],
            scope: Vec::new(),
            variable_weight: 12,
        };
        let mut rules = Vec::new();
        for _ in 0..generator.rng.usize(3..7) {
            let param = &params[generator.rng.usize(..params.len())];
            let sort = arrow(param, if generator.rng.bool() { param } else { &word });
            rules.push(
                (0..1 + usize::from(is_rich && generator.rng.u8(..5) == 0))
                    .map(|_| generator.function(&sort, 3))
                    .collect(),
            );
            generator.nonterminals.push(sort);
        }
        rules.insert(0, vec![generator.term(&tree, 4)]);
        Scheme(rules)
    }
}

impl Generator<'_> {
    /// Mostly binds every parameter, and sometimes leaves a body that is a function.
    fn function(&mut self, sort: &Sort, depth: usize) -> Rc<Term> {
        match sort {
            Sort::Arrow(from, to) if self.rng.u8(..8) > 0 => self.lambda(from, to, depth),
            _ => self.term(sort, depth),
        }
    }

    fn lambda(&mut self, from: &Sort, to: &Sort, depth: usize) -> Rc<Term> {
        self.scope.push(from.clone());
        let body = self.function(to, depth);
        self.scope.pop();
        Rc::new(Term::Fun(self.scope.len(), body))
    }

    fn term(&mut self, sort: &Sort, depth: usize) -> Rc<Term> {
        let has_data =
            self.scope.iter().chain(&self.nonterminals).any(|sort| result(sort) == &Sort::Data);
        if depth > 0 && has_data && self.rng.u8(..5) == 0 {
            let scrutinee = self.term(&Sort::Data, depth - 1);
            return Rc::new(Term::Case(
                scrutinee,
                (0..CONSTANTS).map(|_| self.term(sort, depth - 1)).collect(),
            ));
        }
        let mut heads = self.heads(sort);
        heads.retain(|(_, args)| depth > 0 || args.is_empty());
        if depth > 1 && heads.iter().any(|(_, args)| !args.is_empty()) {
            heads.retain(|(head, args)| !args.is_empty() || !matches!(head, Term::Terminal(_)));
        }
        match sort {
            Sort::Arrow(from, to) if heads.is_empty() || self.rng.u8(..6) == 0 => {
                self.lambda(from, to, depth.saturating_sub(1))
            }
            _ => {
                let (head, args) = heads.swap_remove(self.rng.usize(..heads.len()));
                args.iter().fold(Rc::new(head), |head, arg| {
                    Rc::new(Term::Apply(head, self.term(arg, depth - 1)))
                })
            }
        }
    }

    /// Every head that can give the sort, with the arguments that it needs for that.
    fn heads(&self, goal: &Sort) -> Vec<(Term, Vec<Sort>)> {
        let variables = (0..self.variable_weight)
            .flat_map(|_| self.scope.iter().enumerate())
            .map(|(i, s)| (Term::Variable(i), s.clone()));
        let named = (0..2).flat_map(|_| self.nonterminals.iter().enumerate().skip(1));
        let nonterminals = named.map(|(i, sort)| (Term::NonTerminal(i), sort.clone()));
        let terminals = TERMINALS.iter().enumerate().map(|(i, &(_, arity))| {
            (Term::Terminal(i), (0..arity).fold(Sort::Tree, |to, _| arrow(&Sort::Tree, &to)))
        });
        let constants = (0..CONSTANTS).map(|i| (Term::Constant(i), Sort::Data));
        let fit = |(head, mut sort): (Term, Sort)| {
            let mut args = Vec::new();
            while sort != *goal {
                let Sort::Arrow(from, to) = sort else { return None };
                args.push((*from).clone());
                sort = (*to).clone();
            }
            Some((head, args))
        };
        variables.chain(nonterminals).chain(terminals).chain(constants).filter_map(fit).collect()
    }
}

fn result(sort: &Sort) -> &Sort {
    match sort {
        Sort::Arrow(_, to) => result(to),
        ground => ground,
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Variable(index) => write!(f, "x{index}"),
            Term::NonTerminal(index) => write!(f, "F{index}"),
            Term::Terminal(index) => write!(f, "{}", TERMINALS[*index].0),
            Term::Constant(index) => write!(f, "{index}"),
            Term::Apply(head, arg) => write!(f, "({head} {arg})"),
            Term::Fun(index, body) => write!(f, "(_fun x{index} -> {body})"),
            Term::Case(scrutinee, branches) => {
                write!(f, "(_case {} {scrutinee}", branches.len())?;
                branches.iter().try_for_each(|branch| write!(f, " {branch}"))?;
                write!(f, ")")
            }
        }
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "%BEGING")?;
        for (index, rules) in self.0.iter().enumerate() {
            for mut body in rules {
                write!(f, "F{index}")?;
                while let Term::Fun(param, inner) = &**body {
                    write!(f, " x{param}")?;
                    body = inner;
                }
                writeln!(f, " -> {body}.")?;
            }
        }
        writeln!(f, "%ENDG")
    }
}
