//! Random staged programs whose plain types agree. Nothing here looks at classifiers, so some leak.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Number,
    Test,
    Function,
    /// A function on code, at the generator's own stage.
    Helper,
    List,
    Cell,
    HelperCell,
}

impl Type {
    pub fn written(self) -> &'static str {
        match self {
            Type::Number => "int",
            Type::Test => "bool",
            _ => "int -> int",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    /// The same program, with each use of a defined helper replaced by its definition.
    Inlined,
    WithoutCells,
}

struct Writer {
    rng: Rng,
    style: Style,
    /// How to use each variable in scope.
    scope: Vec<(String, Type)>,
    names: usize,
}

const PRELUDE: &str =
    "let eta (f : forall g1 > g. <'a>^g1 -> <'b>^g1) : <'a -> 'b>^g = fun% x -> f x
let put cell value = cell := value
let rec times n f c = if n = 0 then c else times (n - 1) f (f c)\n";

pub fn program(seed: u64, style: Style) -> (String, Type) {
    let mut writer = Writer { rng: Rng::with_seed(seed), style, scope: Vec::new(), names: 0 };
    let result = [Type::Number, Type::Test, Type::Function, Type::Function][writer.rng.usize(..4)];
    let mut text = PRELUDE.to_owned();
    for of in [Type::Cell, Type::HelperCell].into_iter().filter(|_| style != Style::WithoutCells) {
        let (name, value) = (writer.name(), writer.expr(of, 0));
        text += &format!("let {name} = {value}\n");
        writer.scope.push((name, of));
    }
    (format!("{text}let main = {}", writer.expr(result, 5)), result)
}

impl Writer {
    fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names)
    }

    fn under(&mut self, variable: &str, has: Type, of: Type, depth: u32) -> String {
        self.scope.push((variable.to_owned(), has));
        let body = self.expr(of, depth);
        self.scope.pop();
        body
    }

    /// Mostly one of the latest.
    fn variable(&mut self, of: Type) -> Option<String> {
        let mut candidates = self.scope.iter().rev().filter(|(_, has)| *has == of);
        candidates.find(|_| self.rng.u8(..3) > 0).map(|(name, _)| name.clone())
    }

    fn helper(&mut self, depth: u32) -> String {
        let name = self.name();
        format!("(fun {name} -> {})", self.under(&name, Type::Number, Type::Number, depth))
    }

    fn expr(&mut self, of: Type, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return self.variable(of).unwrap_or_else(|| self.made(of, 0));
        };
        let (name, has_cells) = (self.name(), self.style != Style::WithoutCells);
        match self.rng.u8(..14) {
            0 => {
                let has = [Type::Number, Type::Function, Type::List][self.rng.usize(..3)];
                format!(
                    "(let {name} = {} in {})",
                    self.expr(has, depth),
                    self.under(&name, has, of, depth)
                )
            }
            1 | 2 => {
                let helper = self.helper(depth);
                let used = if self.style == Style::Inlined { &helper } else { &name };
                format!("(let {name} = {helper} in {})", self.under(used, Type::Helper, of, depth))
            }
            3 | 4 if has_cells => {
                let has = if self.rng.u8(..4) == 0 { Type::HelperCell } else { Type::Cell };
                format!(
                    "(let {name} = {} in {})",
                    self.made(has, depth / 2),
                    self.under(&name, has, of, depth)
                )
            }
            5..=7 if has_cells => {
                let (cell, content) = if self.rng.u8(..4) == 0 {
                    (Type::HelperCell, Type::Helper)
                } else {
                    (Type::Cell, Type::Number)
                };
                let (cell, value, rest) =
                    (self.expr(cell, 0), self.expr(content, depth / 2), self.expr(of, depth));
                if self.rng.bool() {
                    format!("({cell} := {value}; {rest})")
                } else {
                    format!("(put {cell} {value}; {rest})")
                }
            }
            8 if !matches!(of, Type::Helper) => format!(
                "(if {} then {} else {})",
                self.rng.bool(),
                self.expr(of, depth),
                self.expr(of, depth / 2)
            ),
            9 if matches!(of, Type::Number | Type::Test | Type::Function) => {
                format!(
                    "(let% {name} = {} in {})",
                    self.expr(Type::Number, depth / 2),
                    self.under(&name, Type::Number, of, depth)
                )
            }
            _ => self.made(of, depth),
        }
    }

    fn made(&mut self, of: Type, depth: u32) -> String {
        let (name, has_cells) = (self.name(), self.style != Style::WithoutCells);
        match (of, self.rng.u8(..if depth == 0 { 2 } else { 10 })) {
            (Type::Number, 0) if has_cells => {
                self.variable(Type::Cell).map_or("%0".to_owned(), |cell| format!("(!{cell})"))
            }
            (Type::Number, 0 | 1) => {
                self.variable(of).unwrap_or_else(|| format!("%{}", self.rng.u8(1..9)))
            }
            (Type::Number, 2) => {
                format!("({} +% {})", self.expr(of, depth), self.expr(of, depth / 2))
            }
            (Type::Number, 3 | 4) => {
                format!("({} @% {})", self.expr(Type::Function, depth), self.expr(of, depth / 2))
            }
            (Type::Number, 5) => format!(
                "(if% {} then {} else {})",
                self.expr(Type::Test, 1),
                self.expr(of, depth),
                self.expr(of, 1)
            ),
            (Type::Number, 6) => format!(
                "(List.fold_left (fun a b -> a -% b) {} {})",
                self.expr(of, 0),
                self.expr(Type::List, depth)
            ),
            (Type::Number, 7) => {
                format!("(times 2 {} {})", self.expr(Type::Helper, 0), self.expr(of, depth))
            }
            (Type::Number, _) => {
                format!("({} {})", self.expr(Type::Helper, 0), self.expr(of, depth))
            }
            (Type::Test, _) => format!(
                "({} <% {})",
                self.expr(Type::Number, depth),
                self.expr(Type::Number, depth / 2)
            ),
            (Type::Function, 1 | 2) => format!("(eta {})", self.helper(depth)),
            (Type::Function, _) => {
                format!("(fun% {name} -> {})", self.under(&name, Type::Number, Type::Number, depth))
            }
            (Type::Helper, 0) if has_cells => self
                .variable(Type::HelperCell)
                .map_or("(fun c -> c)".to_owned(), |cell| format!("(!{cell})")),
            (Type::Helper, _) => self.helper(depth),
            (Type::List, 0 | 1) => format!("[{}]", self.expr(Type::Number, 0)),
            (Type::List, _) => {
                format!("({} :: {})", self.expr(Type::Number, depth), self.expr(of, depth / 2))
            }
            (Type::Cell, _) => format!("(ref {})", self.expr(Type::Number, depth)),
            (Type::HelperCell, _) => format!("(ref {})", self.helper(depth)),
        }
    }
}
