//! Random generators, with an interpreter of their own.

use std::fmt::{self, Display, Formatter};

use fastrand::Rng;

use super::oracle::Code;

const FUNCTIONS: usize = 2;
type Test = fn(i64, bool) -> bool;
const TESTS: [(&str, Test); 5] = [
    ("b", |_, b| b),
    ("not b", |_, b| !b),
    ("n mod 2 = 0", |n, _| n % 2 == 0),
    ("n > 1", |n, _| n > 1),
    ("b && n = 2", |n, b| b && n == 2),
];

/// Each has the type `code`. Variables are numbered from the outside, and binders hold their number.
enum Expr {
    Var(usize),
    Gensym,
    Node(&'static str, Vec<Expr>),
    Let(usize, Box<[Expr; 2]>),
    If(usize, Box<[Expr; 2]>),
    /// A function in brackets.
    Quoted(usize, Box<Expr>),
    /// Applies a function twice, by a polymorphic combinator.
    Twice(usize, Box<[Expr; 2]>),
    /// Passes a test and the second expression, and gives the first when `n` has run out.
    Call(usize, usize, Box<[Expr; 2]>),
}

struct Maker {
    rng: Rng,
    /// How many expressions in a hundred are made with no regard for scopes and types.
    carelessness: u32,
    number: &'static str,
}

impl Maker {
    fn pair(&mut self, depth: u32, first: usize, second: usize) -> Box<[Expr; 2]> {
        Box::new([self.expr(depth, first), self.expr(depth, second)])
    }

    /// Code that is a number if all the variables are, unless the maker is careless.
    fn expr(&mut self, depth: u32, vars: usize) -> Expr {
        let (node, below) = (Expr::Node, depth.saturating_sub(1));
        if self.rng.u32(..100) < self.carelessness {
            let nodes = [
                ("Gensym", 0),
                ("Int 1", 0),
                ("Float 1.0", 0),
                ("Bool true", 0),
                ("Nil", 0),
                ("Car", 1),
                ("Cdr", 1),
                ("Quoted", 1),
                ("Abs", 2),
                ("Fix", 2),
                ("App", 2),
                ("Cons", 2),
            ];
            return match nodes[self.rng.usize(..if depth == 0 { 5 } else { nodes.len() })] {
                ("Gensym", _) => Expr::Gensym,
                ("Quoted", _) => Expr::Quoted(vars, self.expr(below, vars + 1).into()),
                (name, arity) => node(name, (0..arity).map(|_| self.expr(below, vars)).collect()),
            };
        }
        match self.rng.u32(..if depth == 0 { 3 } else { 15 }) {
            0 => node(self.number, vec![]),
            1 | 2 => Expr::Var(self.rng.usize(..vars)),
            3 | 4 => node(
                if self.rng.bool() { "Plus" } else { "Times" },
                Vec::from(*self.pair(below, vars, vars)),
            ),
            5 => Expr::Let(vars, self.pair(below, vars, vars + 1)),
            6 | 7 => Expr::If(self.rng.usize(..TESTS.len()), self.pair(below, vars, vars)),
            8 => node(
                "App",
                vec![Expr::Quoted(vars, self.expr(below, vars + 1).into()), self.expr(below, vars)],
            ),
            9 => {
                let function = node("Abs", vec![Expr::Var(vars), self.expr(below, vars + 1)]);
                let applied = node("App", vec![function, node(self.number, vec![])]);
                Expr::Let(vars, Box::new([Expr::Gensym, applied]))
            }
            10 => Expr::Twice(vars, self.pair(below / 2, vars + 1, vars)),
            11 => {
                node("Car", vec![node("Cons", vec![self.expr(below, vars), node("Nil", vec![])])])
            }
            12 => {
                let test = node("Leq", Vec::from(*self.pair(0, vars, vars)));
                node("Ifte", vec![test, self.expr(below, vars), self.expr(0, vars)])
            }
            _ => Expr::Call(
                self.rng.usize(..FUNCTIONS),
                self.rng.usize(..TESTS.len()),
                self.pair(below / 2, vars, vars),
            ),
        }
    }
}

pub struct Generator {
    functions: Vec<Expr>,
    main: Expr,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let mut maker = Maker {
            rng: Rng::with_seed(seed),
            carelessness: [0, 3, 8, 20][seed as usize % 4],
            number: if seed.is_multiple_of(3) { "Float 1.0" } else { "Int 1" },
        };
        let functions = (0..FUNCTIONS).map(|_| maker.expr(3, 1)).collect();
        Generator { functions, main: Expr::Quoted(0, maker.expr(4, 1).into()) }
    }

    /// The code, unless it takes too long to make.
    pub fn run(&self, n: i64, b: bool) -> Option<Code> {
        Run { generator: self, symbols: 0, fuel: 1_000_000 }.eval(&self.main, n, b, &[])
    }
}

struct Run<'a> {
    generator: &'a Generator,
    symbols: usize,
    fuel: usize,
}

fn size(code: &Code) -> usize {
    match code {
        Code::Symbol(_) => 1,
        Code::Node(_, args) => 1 + args.iter().map(size).sum::<usize>(),
    }
}

impl Run<'_> {
    fn eval(&mut self, expr: &Expr, n: i64, b: bool, vars: &[Code]) -> Option<Code> {
        let with = |code: Code| [vars, &[code]].concat();
        let code = match expr {
            Expr::Var(var) => vars[*var].clone(),
            Expr::Gensym => {
                self.symbols += 1;
                Code::Symbol(self.symbols)
            }
            Expr::Node(name, args) => Code::Node(
                name,
                args.iter().map(|arg| self.eval(arg, n, b, vars)).collect::<Option<_>>()?,
            ),
            Expr::Let(_, parts) => {
                let value = self.eval(&parts[0], n, b, vars)?;
                self.eval(&parts[1], n, b, &with(value))?
            }
            Expr::If(test, parts) => {
                self.eval(&parts[usize::from(!TESTS[*test].1(n, b))], n, b, vars)?
            }
            Expr::Quoted(_, body) => {
                let symbol = self.eval(&Expr::Gensym, n, b, vars)?;
                Code::Node("Abs", vec![symbol.clone(), self.eval(body, n, b, &with(symbol))?])
            }
            Expr::Twice(_, parts) => {
                let start = self.eval(&parts[1], n, b, vars)?;
                let once = self.eval(&parts[0], n, b, &with(start))?;
                self.eval(&parts[0], n, b, &with(once))?
            }
            Expr::Call(_, _, parts) if n <= 0 => self.eval(&parts[0], n, b, vars)?,
            Expr::Call(function, test, parts) => {
                let argument = self.eval(&parts[1], n, b, vars)?;
                self.eval(
                    &self.generator.functions[*function],
                    n - 1,
                    TESTS[*test].1(n, b),
                    &[argument],
                )?
            }
        };
        self.fuel = self.fuel.checked_sub(size(&code))?;
        Some(code)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Expr::Var(var) => write!(f, "x{var}"),
            Expr::Gensym => write!(f, "(gensym ())"),
            Expr::Node(name, args) if args.is_empty() => write!(f, "({name})"),
            Expr::Node(name, args) => write!(
                f,
                "({name} ({}))",
                args.iter().map(Expr::to_string).collect::<Vec<_>>().join(", ")
            ),
            Expr::Let(var, parts) => write!(f, "(let x{var} = {} in {})", parts[0], parts[1]),
            Expr::If(test, parts) => {
                write!(f, "(if {} then {} else {})", TESTS[*test].0, parts[0], parts[1])
            }
            Expr::Quoted(var, body) => {
                write!(f, "(.< fun y -> .~(let x{var} = .< y >. in {body}) >.)")
            }
            Expr::Twice(var, parts) => {
                write!(f, "(twice (fun x{var} -> {}) {})", parts[0], parts[1])
            }
            Expr::Call(function, test, parts) => write!(
                f,
                "(if n <= 0 then {} else f{function} (n - 1) ({}) {})",
                parts[0], TESTS[*test].0, parts[1]
            ),
        }
    }
}

impl Display for Generator {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "let twice f x = f (f x)")?;
        for (i, body) in self.functions.iter().enumerate() {
            writeln!(
                f,
                "{} f{i} (n : int) (b : bool) (x0 : code) = {body}",
                if i == 0 { "let rec" } else { "and" }
            )?;
        }
        writeln!(f, "let main (n : int) b = let b = twice not b in {}", self.main)
    }
}
