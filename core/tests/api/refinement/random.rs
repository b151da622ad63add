//! Random terminating expressions over two integers, with functions, lists, exceptions and choices.

use fastrand::Rng;

const LIBRARY: &str = "exception Out of int
let twice f x = f (f x)
let add a b = a + b
let rec repeat f k x = if k <= 0 then x else f (repeat f (k - 1) x)
let rec total = function [] -> 0 | x :: rest -> x + total rest
let choose c f g = if c then f else g\n";

struct Writer {
    rng: Rng,
    numbers: Vec<String>,
    functions: Vec<String>,
    names: usize,
}

/// Definitions that end with `value a b`.
pub fn definitions(seed: u64) -> String {
    let mut writer = Writer {
        rng: Rng::with_seed(seed),
        numbers: vec!["a".to_owned(), "b".to_owned()],
        functions: Vec::new(),
        names: 0,
    };
    format!("{LIBRARY}let value (a : int) (b : int) = try {} with Out k -> k\n", writer.number(3))
}

impl Writer {
    fn with_number(&mut self, depth: u32) -> (String, String) {
        self.names += 1;
        self.numbers.push(format!("v{}", self.names));
        let body = self.number(depth);
        (self.numbers.pop().unwrap(), body)
    }

    fn test(&mut self, depth: u32) -> String {
        match self.rng.u8(..8) {
            0 => "Random.bool ()".to_owned(),
            1 if depth > 0 => format!(
                "({} {} {})",
                self.test(0),
                ["&&", "||"][self.rng.usize(..2)],
                self.test(depth - 1)
            ),
            _ => format!(
                "({} {} {})",
                self.number(depth),
                ["<", "<=", "=", "<>"][self.rng.usize(..4)],
                self.number(0)
            ),
        }
    }

    fn function(&mut self, depth: u32) -> String {
        match self.rng.u8(..7) {
            0 | 1 if !self.functions.is_empty() => {
                self.functions[self.rng.usize(..self.functions.len())].clone()
            }
            2 => format!("(add {})", self.number(0)),
            3 if depth > 0 => format!("(twice {})", self.function(depth - 1)),
            4 if depth > 0 => format!(
                "(choose ({}) {} {})",
                self.test(0),
                self.function(depth - 1),
                self.function(0)
            ),
            _ => {
                let (name, body) = self.with_number(depth);
                format!("(fun {name} -> {body})")
            }
        }
    }

    fn number(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return if self.rng.u8(..4) == 0 {
                format!("({})", self.rng.i8(-3..4))
            } else {
                self.numbers[self.rng.usize(..self.numbers.len())].clone()
            };
        };
        match self.rng.u8(..16) {
            0 | 1 => format!(
                "({} {} {})",
                self.number(depth),
                ["+", "-"][self.rng.usize(..2)],
                self.number(depth)
            ),
            2 => format!(
                "({} {} ({}))",
                self.number(depth),
                ["*", "/", "mod"][self.rng.usize(..3)],
                [2, 3, -2][self.rng.usize(..3)]
            ),
            3 => format!(
                "({} {} (if b = 0 then 1 else b))",
                self.number(depth),
                ["*", "/", "mod"][self.rng.usize(..3)]
            ),
            4 | 5 => format!(
                "(if {} then {} else {})",
                self.test(depth.min(1)),
                self.number(depth),
                self.number(depth)
            ),
            6 => {
                let (value, (name, body)) = (self.number(depth), self.with_number(depth));
                format!("(let {name} = {value} in {body})")
            }
            7 | 8 => {
                let (value, name) = (self.function(depth), format!("f{}", self.functions.len()));
                self.functions.push(name.clone());
                let body = format!("{name} {} + {}", self.number(0), self.number(depth));
                self.functions.pop();
                format!("(let {name} = {value} in {body})")
            }
            9 => {
                format!("(repeat {} {} {})", self.function(0), self.rng.u8(..3), self.number(depth))
            }
            10 => format!("(total [{}; {}])", self.number(depth), self.number(0)),
            11 => format!(
                "(if {} then raise (Out {}) else {})",
                self.test(0),
                self.number(0),
                self.number(depth)
            ),
            12 => {
                let (body, (name, handler)) =
                    (self.number(depth + u32::from(depth == 0)), self.with_number(0));
                format!("(try {body} with Out {name} -> {handler})")
            }
            _ => format!("({} {})", self.function(depth), self.number(depth)),
        }
    }
}
