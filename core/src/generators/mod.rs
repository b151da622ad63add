//! Code generators, after Suwa, Tsukada, Kobayashi and Igarashi, *Verification of Code Generators
//! via Higher-Order Model Checking* (PEPM 2017).
//!
//! ```text
//! two-stage program → program with `gensym ()` → rules of the gensym language → scheme and automaton
//!       staging                    cps                          emit, automata
//! ```
//!
//! An accepted scheme proves the property. A rejected one is only a suspicion, until a real run makes
//! code that `inspect` finds fault with.

mod automata;
mod by_name;
mod candidates;
pub mod certificate;
mod cps;
mod emit;
mod inputs;
mod inspect;
mod print;
mod rules;
pub mod run;
mod sample;
mod staging;
mod user_automaton;
pub mod verify;

use serde::{Deserialize, Serialize};

use rules::Rules;
use user_automaton::UserAutomaton;

use crate::ml::infer::{self, Typing};
use crate::ml::syntax::{Form, Program, Type};
use crate::ml::{Dialect, parser};
use crate::source::{Diagnostic, Fault, Source, Span};

const CONSTRUCTORS: &str = "
    constructor Abs : 'a * 'b -> 'a -> 'b
    constructor Fix : ('a -> 'b) * ('a -> 'b) -> 'a -> 'b
    constructor App : ('a -> 'b) * 'a -> 'b
    constructor Ifte : bool * 'a * 'a -> 'a
    constructor Int : int
    constructor Float : float
    constructor Bool : bool
    constructor Plus : int * int -> int | float * float -> float
    constructor Minus : int * int -> int | float * float -> float
    constructor Times : int * int -> int | float * float -> float
    constructor Leq : int * int -> bool | float * float -> bool
    constructor Eq : int * int -> bool | float * float -> bool
    constructor Nil : 'a list
    constructor Cons : 'a * 'a list -> 'a list
    constructor Car : 'a list -> 'a
    constructor Cdr : 'a list -> 'a list";

const FORMS: &[(&str, Form)] = &[
    ("Abs", Form::Binder),
    ("Fix", Form::Binder),
    ("Int", Form::Literal),
    ("Float", Form::Literal),
    ("Bool", Form::Literal),
];

/// What can be asked of all the code that a generator makes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Property {
    /// Every binder binds a symbol, and no symbol is free.
    Closed,
    /// It is simply typed, given some types for any free symbols.
    Typed,
    /// The automaton in the generator's file accepts it.
    Automaton,
}

impl Property {
    /// Every property, in the order in which they are checked.
    pub const ALL: &[Property] = &[Property::Closed, Property::Typed, Property::Automaton];

    /// The property's name, as in JSON and after `--property`.
    pub fn name(self) -> &'static str {
        match self {
            Property::Closed => "closed",
            Property::Typed => "typed",
            Property::Automaton => "automaton",
        }
    }
}

pub(crate) struct Generator {
    /// With its brackets translated away.
    program: Program,
    /// The types of the entry's arguments.
    pub parameters: Vec<Type>,
    rules: Rules,
    automaton: Option<UserAutomaton>,
    pub warnings: Vec<Diagnostic>,
}

impl Generator {
    pub fn read(source: &Source) -> Result<Generator, Vec<Diagnostic>> {
        let locate = |fault: Box<Fault>| vec![fault.locate(source)];
        let (program, mut typing) = typed(source).map_err(locate)?;
        let parameters = parameters(&program, &mut typing).map_err(locate)?;
        let rules = if program.is_by_name {
            by_name::translate(&program)
        } else {
            cps::translate(&program, typing, &parameters).map_err(locate)?
        };
        let (automaton, warnings) = program
            .automaton
            .map(|start| UserAutomaton::read(source, start, &program))
            .transpose()?
            .unzip();
        Ok(Generator {
            program,
            parameters,
            rules,
            automaton,
            warnings: warnings.unwrap_or_default(),
        })
    }

    pub fn properties(&self) -> Vec<Property> {
        Property::ALL
            .iter()
            .copied()
            .filter(|&property| property != Property::Automaton || self.automaton.is_some())
            .collect()
    }

    pub fn gensym_program(&self) -> String {
        emit::gensym_program(&self.program, &self.rules)
    }
}

pub(crate) fn parse(text: &str) -> Result<Program, Box<Fault>> {
    parser::parse_with(text, Dialect::Generator, CONSTRUCTORS, FORMS)
}

fn typed(source: &Source) -> Result<(Program, Typing), Box<Fault>> {
    let mut program = parse(source.within_limit().map_err(|mut faults| faults.remove(0))?)?;
    staging::translate(&mut program)?;
    let typing = infer::infer(&program)?;
    Ok((program, typing))
}

/// The type of each variable in the text, if it can be typed.
pub(crate) fn hovers(source: &Source) -> Option<Vec<(Span, String)>> {
    let (program, mut typing) = typed(source).ok()?;
    Some(typing.hovers(&program, source.text()))
}

/// The entry takes data, and gives code. A type that nothing constrains is `int`.
fn parameters(program: &Program, typing: &mut Typing) -> Result<Vec<Type>, Box<Fault>> {
    let (types, span, whole) =
        (&mut typing.types, program.exprs[program.main].span, typing.exprs[program.main]);
    let (mut params, mut result) = (Vec::new(), whole);
    while let Some((_, args)) =
        types.head(result).map_err(|_| infer::too_large(span))?.filter(|(name, _)| &**name == "->")
    {
        params.push(args[0]);
        result = args[1];
    }
    let code = types.apply("code", &[]);
    let gives_code = types.unify(result, code).is_ok();
    let params: Result<Vec<Type>, _> = params
        .into_iter()
        .map(|param| types.resolve(param, &mut |_| Type::new("int", [])))
        .collect();
    let (params, [whole]) = (params.map_err(|_| infer::too_large(span))?, types.show([whole]));
    let is_no_data =
        |part: &Type| !["unit", "bool", "int", "float", "*", "list"].contains(&&*part.name);
    let hint = if !gives_code {
        "a generator gives code: write `Int n`, or put the result in brackets `.< … >.`"
    } else if program.is_by_name && !params.is_empty() {
        "the first rule is the start, and takes no parameter"
    } else if params.iter().any(|param| param.has(&is_no_data)) {
        "its arguments can be numbers, Booleans, tuples and lists; define a `main` that supplies the rest"
    } else {
        return Ok(params);
    };
    Err(Fault::error(span, format!("the entry has the type `{whole}`"), hint).into())
}
