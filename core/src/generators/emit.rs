//! Writes the rules as text: in the gensym language, or as the rules of a scheme (Sections 3.2 and 3.3).

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::rules::{FunctionId, Head, Rules, Term, Variable};
use crate::ids::Table;
use crate::ml::syntax::{ConstructorId, Form, Program};
use crate::source::Namer;

/// The names that the checks use for themselves, and those that a scheme reserves.
const RESERVED: &[&str] = &[
    "Gensym", "Root", "True", "False", "gensym", "var", "ig", "oneof", "root", "case", "_case",
    "_fun",
];

/// The terminal for each constructor: its name with a small first letter.
pub fn terminals(program: &Program) -> Table<ConstructorId, String> {
    let mut namer = Namer::default();
    RESERVED.iter().for_each(|name| drop(namer.name(name)));
    let terminal = |name: &str| {
        let mut letters = name.chars();
        let small: String =
            letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
        if small.starts_with(char::is_uppercase) || small.starts_with("var_") {
            format!("c{small}")
        } else {
            small
        }
    };
    program
        .constructors
        .values()
        .map(|constructor| namer.name(&terminal(&constructor.name)))
        .collect()
}

pub fn gensym_program(program: &Program, rules: &Rules) -> String {
    Writer::new(program, rules, false).rules()
}

/// The scheme up to the end of its own rules, and the name of its start symbol.
pub fn scheme_rules(program: &Program, rules: &Rules) -> (String, String) {
    let writer = Writer::new(program, rules, true);
    (writer.rules(), writer.functions[Rules::START].clone())
}

struct Writer<'a> {
    program: &'a Program,
    rules: &'a Rules,
    is_scheme: bool,
    terminals: Table<ConstructorId, String>,
    functions: Table<FunctionId, String>,
}

impl<'a> Writer<'a> {
    fn new(program: &'a Program, rules: &'a Rules, is_scheme: bool) -> Self {
        let mut namer = Namer::default();
        RESERVED
            .iter()
            .copied()
            .chain(program.constructors.values().map(|c| &*c.name))
            .for_each(|name| drop(namer.name(name)));
        let capitalised = |name: &str| {
            let mut letters = name.chars().map(|letter| if letter == '.' { '_' } else { letter });
            let name: String =
                letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
            if name.starts_with(char::is_uppercase) { name } else { format!("F{name}") }
        };
        let functions = rules
            .functions
            .values()
            .map(|function| namer.name(&capitalised(&function.name)))
            .collect();
        Writer { program, rules, is_scheme, terminals: terminals(program), functions }
    }

    fn rules(&self) -> String {
        let (mut text, arrow) = (String::new(), if self.is_scheme { "->" } else { "=" });
        for (id, function) in self.rules.functions.iter() {
            let name = &self.functions[id];
            if function.rules.is_empty() {
                let params: String =
                    (0..function.arity).map(|index| format!(" v{index}")).collect();
                let _ = writeln!(text, "{name}{params} {arrow} {name}{params}.");
            }
            for rule in &function.rules {
                let mut namer = Namer::default();
                let names: Vec<(Variable, String)> = rule
                    .params
                    .iter()
                    .map(|&param| (param, self.parameter(param, &mut namer)))
                    .collect();
                text += name;
                names.iter().for_each(|(_, name)| text.extend([" ", name]));
                text.extend([" ", arrow, " "]);
                self.term(&rule.body, &names.into_iter().collect(), false, &mut text);
                text += ".\n";
            }
        }
        text
    }

    fn parameter(&self, variable: Variable, namer: &mut Namer) -> String {
        let wish = self.rules.variables[variable]
            .map_or_else(|name| name, |binder| &self.program.binders[binder].name);
        let wish = if wish.contains('.') || wish.starts_with("var_") { "v" } else { wish };
        loop {
            let name = namer.name(wish);
            if !RESERVED.contains(&name.as_str())
                && !self.terminals.values().any(|terminal| *terminal == name)
            {
                return name;
            }
        }
    }

    fn term(
        &self,
        term: &Term,
        names: &FxHashMap<Variable, String>,
        is_argument: bool,
        text: &mut String,
    ) {
        let mut args = &term.args[..];
        let head = match term.head {
            Head::Variable(variable) => names[&variable].clone(),
            Head::Function(function) => self.functions[function].clone(),
            Head::Constructor(constructor, ..) if self.is_scheme => {
                self.terminals[constructor].clone()
            }
            Head::Constructor(constructor, literal, _) => {
                match &self.program.constructors[constructor] {
                    constructor if constructor.form == Form::Literal => {
                        format!(
                            "{} {}",
                            constructor.name,
                            literal.map_or("*".to_owned(), |literal| literal.to_string())
                        )
                    }
                    constructor => constructor.name.to_string(),
                }
            }
            Head::Gensym(_) => if self.is_scheme { "Gensym" } else { "gensym" }.to_owned(),
            Head::Bool(value) if self.is_scheme => if value { "True" } else { "False" }.to_owned(),
            Head::Bool(value) => value.to_string(),
            Head::If => {
                let words = if self.is_scheme {
                    ["case(", ", ", ", ", ")"]
                } else {
                    ["(if ", " then ", " else ", ")"]
                };
                let mut whole = String::new();
                for (word, part) in words.iter().zip(&args[..3]) {
                    whole += word;
                    self.term(part, names, false, &mut whole);
                }
                args = &args[3..];
                whole + words[3]
            }
        };
        let is_bracketed =
            is_argument && (!args.is_empty() || (head.contains(' ') && !head.starts_with('(')));
        text.extend([if is_bracketed { "(" } else { "" }, &head]);
        for arg in args {
            text.push(' ');
            self.term(arg, names, true, text);
        }
        text.extend(is_bracketed.then_some(')'));
        text.extend((!is_bracketed && text.ends_with('*')).then_some(' '));
    }
}
