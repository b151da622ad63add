//! Runs a staged program, well typed or not, and then the code that it has generated.

use super::machine::{Escape, Halt, Machine, Value};
use super::types::{Head, TypeId, Types};
use super::{Judged, Staged};
use crate::budget::Budget;
use crate::generators::run::Generation;
use crate::ml::code::MOST_NODES;
use crate::ml::data::Data;
use crate::ml::syntax::{ExprId, Type};
use crate::report::{CodePiece, GeneratedCode, Report, SCHEMA};
use crate::source::{Diagnostic, Fault, Severity, Source, Span, plural, quoted};

const MOST_STEPS: u32 = 5_000_000;
/// Larger code is not linked piece by piece to its source, and a larger value is cut.
const MOST_LINKED: usize = 4_000;

/// The types of the arguments that a program takes, and of those that its code then takes.
#[derive(Default)]
pub struct Parameters {
    pub own: Vec<TypeId>,
    pub later: Vec<TypeId>,
    /// The type of the generated code.
    pub code: Option<TypeId>,
}

impl Parameters {
    pub fn of(types: &Types, entry: TypeId) -> Parameters {
        let spine = |mut rest: TypeId| {
            let params: Vec<TypeId> = std::iter::from_fn(|| {
                types.parts(rest, Head::Arrow).map(|[from, to]| (rest = to, from).1)
            })
            .collect();
            (params, rest)
        };
        let (own, result) = spine(entry);
        let code = types.as_code(result).map(|(_, inner)| inner);
        Parameters { own, later: code.map(|code| spine(code).0).unwrap_or_default(), code }
    }
}

/// The arguments of the program, and those of its code.
pub struct Arguments {
    pub own: Vec<Data>,
    later: Vec<Data>,
}

/// A type that is left open takes any constant.
fn read_argument(text: &str, types: &Types, of: Option<TypeId>) -> Result<Data, String> {
    fn written(types: &Types, of: TypeId, open: &str) -> Option<Type> {
        let name = match types.head(of) {
            Head::Unit => "unit",
            Head::Bool => "bool",
            Head::Int => "int",
            Head::Tuple => "*",
            Head::List => "list",
            Head::Variable(_) | Head::Opaque(_) => open,
            _ => return None,
        };
        Some(Type::new(
            name,
            types
                .args(of)
                .iter()
                .map(|&arg| written(types, arg, open))
                .collect::<Option<Vec<_>>>()?,
        ))
    }
    let read = |open: &str| {
        match of.map_or(Some(Type::new(open, [])), |of| written(types, of, open)) {
        Some(of) => Data::read(text, &of),
        None => Err("only numbers, Booleans, tuples and lists can be given; define a `main` that supplies the rest".to_owned()),
    }
    };
    read("int").or_else(|cause| read("bool").or_else(|_| read("unit")).map_err(|_| cause))
}

impl Judged {
    pub fn parameters(&self, staged: &Staged) -> Parameters {
        self.typed
            .as_ref()
            .map(|typed| Parameters::of(&typed.derivation.types, typed.of(staged.program.main)))
            .unwrap_or_default()
    }

    /// Without types, all arguments are the program's own.
    pub fn arguments(&self, staged: &Staged, texts: &[String]) -> Result<Arguments, String> {
        let Some(typed) = &self.typed else {
            let own = texts
                .iter()
                .map(|text| read_argument(text, &Types::default(), None))
                .collect::<Result<_, _>>()?;
            return Ok(Arguments { own, later: Vec::new() });
        };
        let Parameters { own, later, code } = self.parameters(staged);
        if texts.len() > own.len() + later.len() || (code.is_some() && texts.len() < own.len()) {
            let takes = |params: &[TypeId]| {
                let types: Vec<String> = params.iter().map(|&of| quoted(&typed.show(of))).collect();
                plural(params.len(), "argument")
                    + &if types.is_empty() {
                        String::new()
                    } else {
                        format!(" ({})", types.join(", "))
                    }
            };
            let then = if later.is_empty() {
                String::new()
            } else {
                format!(", and its code {}", takes(&later))
            };
            return Err(format!(
                "the program takes {}{then}, but is given {}",
                takes(&own),
                texts.len()
            ));
        }
        let read = |(text, &of): (&String, &TypeId)| {
            read_argument(text, &typed.derivation.types, Some(of))
        };
        let mut all: Vec<Data> =
            texts.iter().zip(own.iter().chain(&later)).map(read).collect::<Result<_, _>>()?;
        let later = all.split_off(own.len().min(all.len()));
        Ok(Arguments { own: all, later })
    }
}

fn nothing(summary: String, stopped: bool, diagnostics: Vec<Diagnostic>) -> Generation {
    Generation {
        schema: SCHEMA,
        code: None,
        value: None,
        failure: None,
        summary,
        stopped,
        diagnostics,
    }
}

/// Why a run has no value, as the rest of a sentence; and whether a limit was the cause.
pub fn ending(halt: Option<Halt>) -> (String, bool) {
    match halt {
        Some(Halt::Stuck(_, cause)) => (format!("is stuck: a part of it {cause}"), false),
        Some(Halt::Crash(_, cause)) => (format!("fails: a part of it {cause}"), false),
        Some(Halt::TooLarge) => {
            (format!("was stopped, as its code grew past {MOST_NODES} nodes"), true)
        }
        Some(Halt::Stopped(_)) => ("was stopped at a limit".to_owned(), true),
        None => (format!("was stopped after {} million steps", MOST_STEPS / 1_000_000), true),
    }
}

fn finish(machine: &mut Machine, budget: &mut Budget) -> Result<Value, Option<Halt>> {
    machine.run(MOST_STEPS, budget).map_err(Some)?.ok_or(None)
}

fn place_of(halt: Option<Halt>, source: &Source) -> Option<Diagnostic> {
    match halt? {
        Halt::Stuck(at, cause) | Halt::Crash(at, cause) if at != Span::default() => {
            Some(Fault::error(at, format!("this {cause}"), "the run ends here").locate(source))
        }
        _ => None,
    }
}

pub fn generate(source: &Source, texts: &[String], seed: u64, budget: &mut Budget) -> Generation {
    let staged = match Staged::read(source) {
        Ok(staged) => staged,
        Err(diagnostics) => {
            return nothing(Report::faulty(diagnostics.clone()).summary, false, diagnostics);
        }
    };
    let judged = match staged.judge(source, budget).map_err(|unjudged| unjudged.report(source)) {
        Ok(judged) => judged,
        Err(report) => return nothing(report.summary, report.reason.is_some(), report.diagnostics),
    };
    let arguments = match judged.arguments(&staged, texts) {
        Ok(arguments) => arguments,
        Err(cause) => {
            return nothing(format!("The arguments are wrong: {cause}."), false, Vec::new());
        }
    };
    budget.enter("generating");
    let mut machine = Machine::new(&staged.program, staged.program.main, &arguments.own, seed);
    if judged.error.is_some() {
        machine = machine.watching();
    }
    let mut generation = match finish(&mut machine, budget) {
        Ok(Value::Code(code)) => {
            let mut generation = describe(source, &staged, &judged, &machine, code, &arguments.own);
            let is_complete = judged.error.is_none()
                && arguments.later.len() == judged.parameters(&staged).later.len();
            if is_complete || !arguments.later.is_empty() {
                evaluate(
                    Machine::new(&machine.code, code, &arguments.later, seed),
                    &mut generation,
                    budget,
                );
            }
            generation
        }
        Ok(value) => {
            let value = Some(machine.show(value, MOST_LINKED).text());
            Generation {
                value,
                ..nothing("The result is a value, and no code.".to_owned(), false, Vec::new())
            }
        }
        Err(Some(Halt::Stopped(stop))) => nothing(Report::stopped(stop).summary, true, Vec::new()),
        Err(halt) => {
            let (ending, stopped) = ending(halt);
            nothing(format!("The run {ending}."), stopped, Vec::from_iter(place_of(halt, source)))
        }
    };
    if let Some(mut error) = judged.error {
        error.severity = Severity::Warning;
        generation.diagnostics.insert(0, error.locate(source));
        let escape = machine.escapes().iter().min_by_key(|escape| escape.step);
        let escape = escape.map_or(String::new(), |escape| {
            format!(" At step {}, {}.", escape.step, escape_clause(&machine, escape))
        });
        generation.summary =
            format!("The program is ill typed, and was run anyway.{escape} {}", generation.summary);
    }
    generation
}

pub fn escape_clause(
    machine: &Machine,
    Escape { name, cell, is_in_function, .. }: &Escape,
) -> String {
    let way = if *is_in_function { ", inside a function" } else { "" };
    format!("{} escapes into the cell {cell}{way}", quoted(&machine.code.binders[*name].name))
}

fn describe(
    source: &Source,
    staged: &Staged,
    judged: &Judged,
    machine: &Machine,
    code: ExprId,
    arguments: &[Data],
) -> Generation {
    let printed = machine.show_code(code);
    let (text, free) = (printed.text(), printed.pieces.iter().find(|piece| piece.is_escaped));
    let locate = |span: Span| (span != Span::default()).then(|| source.locate(span));
    let (fault, origin) = (
        free.map(|free| format!("{} has no binder", quoted(&free.text))),
        free.and_then(|free| locate(free.origin)),
    );
    let summary = match (
        &fault,
        judged
            .typed
            .as_ref()
            .filter(|_| judged.error.is_none())
            .zip(judged.parameters(staged).code),
    ) {
        (Some(fault), _) => format!("The code is not closed: {fault}."),
        (None, Some((typed, of))) => {
            format!("The code is closed, and has the type `{}`.", typed.show(of))
        }
        (None, None) => "The code is closed.".to_owned(),
    };
    let (is_linked, mut pieces) = (printed.pieces.len() <= MOST_LINKED, Vec::<CodePiece>::new());
    for piece in printed.pieces {
        match pieces.last_mut().filter(|last| !is_linked && last.marked == piece.is_escaped) {
            Some(last) => last.text += &piece.text,
            None => pieces.push(CodePiece {
                text: piece.text,
                marked: piece.is_escaped,
                location: locate(piece.origin).filter(|_| is_linked),
            }),
        }
    }
    let arguments = arguments.iter().map(Data::to_string).collect();
    let code = GeneratedCode {
        text,
        pieces,
        fault,
        origin,
        is_real: true,
        arguments,
        choices: Vec::new(),
    };
    Generation { code: Some(code), ..nothing(summary, false, Vec::new()) }
}

fn evaluate(mut machine: Machine, generation: &mut Generation, budget: &mut Budget) {
    budget.enter("running the generated code");
    match finish(&mut machine, budget) {
        Ok(value) => generation.value = Some(machine.show(value, MOST_LINKED).text()),
        Err(halt) => {
            let (ending, stopped) = ending(halt);
            (generation.failure, generation.stopped) =
                (Some(format!("The generated code {ending}.")), stopped);
        }
    }
}
