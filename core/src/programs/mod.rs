//! ML programs with assertions. The question is whether any run, on any arguments, is a violation.
//!
//! ```text
//! text → typed syntax → simple program → … without exceptions → Boolean program, if data is finite
//!             ml             lower            exceptions            finite
//! ```
//!
//! A proof is about the simple program. A violation is a run of the typed syntax, by the interpreter.

mod exceptions;
pub mod finite;
mod lower;
pub mod simple;
pub mod verify;

use crate::budget::{Budget, Stop};
use crate::ml::data::Data;
use crate::ml::infer::{self, Typing};
use crate::ml::syntax::{self, Type};
use crate::ml::{Dialect, interpret, parser};
use crate::runs::Runnable;
use crate::source::{Diagnostic, Fault, Source, Span};
use crate::trace::{Chooser, Ending, Trace};
use simple::Simple;

pub struct Program {
    syntax: syntax::Program,
    /// The types of the entry's arguments.
    parameters: Vec<Type>,
    pub simple: Simple,
}

impl Program {
    pub fn read(source: &Source) -> Result<Program, Vec<Diagnostic>> {
        let read = || -> Result<Program, Box<Fault>> {
            let (syntax, mut typing) = typed(source)?;
            let parameters = parameters(&syntax, &mut typing)?;
            let simple = exceptions::encode(lower::lower(&syntax, typing, &parameters)?)?;
            Ok(Program { syntax, parameters, simple })
        };
        read().map_err(|fault| vec![fault.locate(source)])
    }
}

impl Runnable for Program {
    fn parameters(&self) -> &[Type] {
        &self.parameters
    }

    fn run(
        &self,
        source: &Source,
        arguments: &[Data],
        chooser: &mut dyn Chooser,
        trace: &mut Trace,
        budget: &mut Budget,
    ) -> Result<Ending, Stop> {
        interpret::run(&self.syntax, source.text(), arguments, chooser, trace, budget)
    }
}

fn typed(source: &Source) -> Result<(syntax::Program, Typing), Box<Fault>> {
    let text = source.within_limit().map_err(|mut faults| faults.remove(0))?;
    let program = parser::parse(text, Dialect::Program)?;
    if let Some(start) = program.automaton {
        let hint = "a program states its property with `assert`";
        return Err(
            Fault::error(Span::new(start, start + 1), "a program has no automaton", hint).into()
        );
    }
    let typing = infer::infer(&program)?;
    Ok((program, typing))
}

/// The type of each variable in the text, if it can be typed.
pub fn hovers(source: &Source) -> Option<Vec<(Span, String)>> {
    let (program, mut typing) = typed(source).ok()?;
    Some(typing.hovers(&program, source.text()))
}

/// The entry takes data. Where any type would do, it takes integers, which can be in any order.
fn parameters(program: &syntax::Program, typing: &mut Typing) -> Result<Vec<Type>, Box<Fault>> {
    let (types, span, whole) =
        (&mut typing.types, program.exprs[program.main].span, typing.exprs[program.main]);
    let ([shown], mut parameters, mut rest) = (types.show([whole]), Vec::new(), whole);
    let too_large = |_| infer::too_large(span);
    while let Some((_, args)) = types.head(rest).map_err(too_large)?.filter(|it| &*it.0 == "->") {
        let parameter = types.resolve(args[0], &mut |_| Type::new("int", [])).map_err(too_large)?;
        let written = types.written(&parameter, 0, &mut Vec::new());
        types.unify(args[0], written).map_err(too_large)?;
        parameters.push(parameter);
        rest = args[1];
    }
    let is_no_data = |part: &Type| !["unit", "bool", "int", "*", "list"].contains(&&*part.name);
    if parameters.iter().any(|parameter| parameter.has(&is_no_data)) {
        let hint = "its arguments can be integers, Booleans, tuples and lists; define a `main` that supplies the rest";
        return Err(Fault::error(span, format!("the entry has the type `{shown}`"), hint).into());
    }
    Ok(parameters)
}
