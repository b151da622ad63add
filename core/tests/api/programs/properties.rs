//! Random programs with patterns, polymorphism and exceptions: the two engines work on the translated
//! program, the interpreter on the text, and all three must agree.

use fastrand::Rng;
use horseplay_core::{Engine, Outcome, Verdict};

use super::{check_source, run, source};
use crate::random::seeds;

const HEADING: &str = "exception A exception B of bool exception C of int * bool
    let id x = x let twice f x = f (f x) let pick a b = if Random.bool () then a else b
    let main a b = assert";

#[derive(Clone, PartialEq)]
enum Type {
    Bool,
    Int,
    Pair(Box<[Type; 2]>),
    Arrow(Box<[Type; 2]>),
}

struct Maker {
    rng: Rng,
    scope: Vec<(String, Type)>,
    names: u32,
}

impl Maker {
    fn ty(&mut self, depth: u32, may_be_function: bool) -> Type {
        let kind = self.rng.u8(..if depth == 0 { 3 } else { 4 + 2 * u8::from(may_be_function) });
        let mut two = || Box::new([0; 2].map(|_| self.ty(depth - 1, may_be_function)));
        match kind {
            0 | 1 => Type::Bool,
            2 => Type::Int,
            3 => Type::Pair(two()),
            _ => Type::Arrow(two()),
        }
    }

    fn bind(&mut self, ty: &Type) -> String {
        self.names += 1;
        self.scope.push((format!("x{}", self.names), ty.clone()));
        format!("x{}", self.names)
    }

    /// One pattern in `odds` is a constant.
    fn pattern(&mut self, ty: &Type, odds: u8) -> String {
        match (ty, self.rng.u8(..odds)) {
            (Type::Bool, 0) => self.rng.bool().to_string(),
            (Type::Int, 0) => self.rng.u8(..3).to_string(),
            (Type::Pair(parts), _) if self.rng.bool() => {
                format!("({}, {})", self.pattern(&parts[0], odds), self.pattern(&parts[1], odds))
            }
            _ => self.bind(ty),
        }
    }

    fn scoped(&mut self, make: impl FnOnce(&mut Self) -> String) -> String {
        let mark = self.scope.len();
        let text = make(self);
        self.scope.truncate(mark);
        text
    }

    fn literal(&mut self, ty: &Type, depth: u32) -> String {
        match (ty, self.rng.u8(..4)) {
            (Type::Bool, 0) => "Random.bool ()".to_owned(),
            (Type::Bool, _) => self.rng.bool().to_string(),
            (Type::Int, 0) => "Random.int 2".to_owned(),
            (Type::Int, _) => self.rng.i8(-1..3).to_string(),
            (Type::Pair(it), _) => {
                format!("{}, {}", self.expr(&it[0], depth), self.expr(&it[1], depth))
            }
            (Type::Arrow(it), _) => self.scoped(|this| {
                let (mut patterns, mut result) = (this.pattern(&it[0], 30), &it[1]);
                if let (Type::Arrow(next), true) = (result, this.rng.bool()) {
                    (patterns, result) = (patterns + " " + &this.pattern(&next[0], 30), &next[1]);
                }
                format!("fun {patterns} -> {}", this.expr(result, depth))
            }),
        }
    }

    fn applied_variable(&mut self, ty: &Type, depth: u32) -> Option<String> {
        let (mut text, mut has) = self.scope[self.rng.usize(..self.scope.len())].clone();
        while has != *ty {
            (text, has) = match has {
                Type::Arrow(it) if depth > 0 => {
                    (format!("{text} {}", self.expr(&it[0], depth - 1)), it[1].clone())
                }
                Type::Pair(it) => {
                    let side = self.rng.usize(..2);
                    (format!("{} ({text})", ["fst", "snd"][side]), it[side].clone())
                }
                _ => return None,
            };
        }
        Some(text)
    }

    fn arm(&mut self, pattern: impl FnOnce(&mut Self) -> String, ty: &Type, depth: u32) -> String {
        self.scoped(|it| {
            let (pattern, is_guarded) = (pattern(it), it.rng.u8(..4) == 0);
            let guard = if is_guarded {
                format!("when {}", it.expr(&Type::Bool, depth))
            } else {
                "".into()
            };
            format!("| {pattern} {guard} -> {}", it.expr(ty, depth))
        })
    }

    fn expr(&mut self, ty: &Type, depth: u32) -> String {
        let (below, bool, other) = (depth.saturating_sub(1), &Type::Bool, self.ty(2, true));
        let carried = Type::Pair(Box::new([Type::Int, Type::Bool]));
        let text = match if depth == 0 { 0 } else { self.rng.u8(..30) } {
            0..9 => (0..3)
                .find_map(|_| self.applied_variable(ty, depth))
                .unwrap_or_else(|| self.literal(ty, below)),
            9 | 10 => format!(
                "if {} then {} else {}",
                self.expr(bool, below),
                self.expr(ty, below),
                self.expr(ty, below)
            ),
            11..14 => self.scoped(|it| {
                let value = it.expr(&other, below);
                format!("let {} = {value} in {}", it.pattern(&other, 30), it.expr(ty, below))
            }),
            14 | 15 => self.scoped(|it| {
                let function = Type::Arrow(Box::new([other, ty.clone()]));
                format!(
                    "let rec {} = {} in {}",
                    it.bind(&function),
                    it.literal(&function, below),
                    it.expr(ty, below)
                )
            }),
            16 | 17 => {
                let arms = [2, 2, 9].map(|odds| self.arm(|it| it.pattern(&other, odds), ty, below));
                format!("match {} with {}", self.expr(&other, below), arms.concat())
            }
            18..21 => {
                let first = self.arm(|it| format!("B {}", it.pattern(bool, 3)), ty, below);
                let second = self.arm(|it| format!("C {}", it.pattern(&carried, 3)), ty, below);
                let last = self.arm(|it| ["A", "_"][it.rng.usize(..2)].to_owned(), ty, below);
                format!("try {} with {first} {second} {last}", self.expr(ty, depth))
            }
            21 => "raise A".to_owned(),
            22 => format!("raise (B {})", self.expr(bool, below)),
            23 => format!("raise (C {})", self.expr(&carried, below)),
            24 => format!("assume {}; id {}", self.expr(bool, below), self.expr(ty, below)),
            25 => format!("pick {} {}", self.expr(ty, below), self.expr(ty, below)),
            26 => {
                let function = Type::Arrow(Box::new([ty.clone(), ty.clone()]));
                format!("twice {} {}", self.expr(&function, below), self.expr(ty, below))
            }
            _ if ty == bool => {
                let (of, name) =
                    (self.ty(1, false), ["=", "<>", "<", "<=", ">", ">="][self.rng.usize(..6)]);
                format!("{} {name} {}", self.expr(&of, below), self.expr(&of, below))
            }
            _ => self.literal(ty, below),
        };
        format!("({text})")
    }
}

#[test]
fn the_engines_and_the_interpreter_agree() {
    let (mut all, mut safe) = (0, 0);
    for seed in seeds(300) {
        let scope = ["a", "b"].map(|name| (name.to_owned(), Type::Bool)).to_vec();
        let body = Maker { rng: Rng::with_seed(seed), scope, names: 0 }.expr(&Type::Bool, 3);
        let caught = ["A", "_"][seed as usize % 2];
        let text = format!("{HEADING} (try ignore (a && b); {body} with {caught} -> true)");
        // A `violated` has been replayed by the interpreter.
        let [direct, indirect] = [Engine::Direct, Engine::Indirect]
            .map(|engine| check_source(&source(&text), engine, 20_000_000));
        let context = format!("seed {seed}: {} {}\n{text}", direct.summary, indirect.summary);
        assert!(direct.evidence.is_some() && direct.verdict == indirect.verdict, "{context}");
        for trial in (0..12).filter(|_| direct.verdict == Verdict::Holds) {
            let arguments =
                [trial & 1, trial & 2].map(|bit| if bit == 0 { "false" } else { "true" });
            assert_ne!(run(&text, &arguments, trial).outcome, Outcome::Failed, "{context}");
        }
        (all, safe) = (all + 1, safe + u64::from(direct.verdict == Verdict::Holds));
    }
    assert!(safe > all / 5 && safe < all * 4 / 5, "{safe} of {all} are safe");
}
