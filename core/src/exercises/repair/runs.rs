//! Required runs: `3 2 gives 8`, `may give true`, or `2 makes fun x -> x * (x * 1)`.

use rustc_hash::FxHashMap;

use crate::budget::{Host, Progress, Stop};
use crate::execute::{Outcome, execute};
use crate::exercises::format::Written;
use crate::generators::Generator;
use crate::generators::run::generate;
use crate::ml::lexer::{self, Token};
use crate::ml::syntax::{Expr, ExprKind, Operator};
use crate::ml::{Dialect, parser};
use crate::source::{Diagnostic, Language, Source, quoted};

/// A required run must end within so many steps, on every machine.
const MOST_STEPS: u64 = 1_000_000;
/// A run that chooses is made with so many seeds.
const SEEDS: u64 = 32;
const LONGEST_SHOWN: usize = 200;

pub struct Run {
    pub written: String,
    arguments: Vec<String>,
    /// Whether it speaks of the generated code, and not of a value.
    is_of_code: bool,
    /// Whether one way of choosing is enough to give it. The others must still end.
    is_one_of_several: bool,
    expected: String,
}

enum Ending {
    Gave(String),
    /// An assumption of the fixed part is false, so this run does not count.
    Blocked,
    /// With a sentence on why there is no result.
    Failed(String),
}

pub fn read(written: &Written, language: Language) -> Result<Vec<Run>, Vec<Diagnostic>> {
    let section = written.section("runs");
    let generates = matches!(language, Language::Generator | Language::Staged);
    let lines = section.text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty());
    let run = |(index, line): (usize, &str)| {
        let words = arguments(line);
        let is_verb = |at: &usize| match words[*at].as_str() {
            "give" => *at > 0 && words[at - 1] == "may",
            verb => verb == "gives" || (generates && verb == "makes"),
        };
        let Some(verb) = (0..words.len() - 1).find(is_verb) else {
            let hint = "write the arguments and the result, as in `3 [1; 2] gives true` or `3 may give 0`; \
                        for generated code also `2 makes fun x -> x * x`";
            return Err(written.error(written.line_of(&section, index), "this is no run", hint));
        };
        let is_one_of_several = words[verb] == "give";
        Ok(Run {
            is_one_of_several,
            written: words.join(" "),
            arguments: words[..verb - usize::from(is_one_of_several)].to_vec(),
            is_of_code: words[verb] == "makes",
            expected: words[verb + 1..].join(" "),
        })
    };
    lines.map(run).collect()
}

/// Cuts a line at the spaces that are in no brackets.
fn arguments(line: &str) -> Vec<String> {
    let mut depth = 0;
    let words = line.split(|letter: char| {
        depth += i32::from("([".contains(letter)) - i32::from(")]".contains(letter));
        depth <= 0 && letter.is_whitespace()
    });
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// The tokens of printed code, with each variable numbered by its binder.
fn canonical(code: &str) -> Vec<String> {
    let tokens = lexer::tokens(code, Dialect::Staged);
    let word = |index: usize| tokens.get(index).map_or("", |(_, span)| &code[span.range()]);
    let (mut numbers, mut is_binding) = (FxHashMap::default(), false);
    let canonical = |(index, &(token, _)): (usize, &(Token, _))| {
        match token {
            Token::Word("fun" | "let" | "rec") => is_binding = true,
            Token::Name if is_binding || word(index + 1) == "." => {
                numbers.insert(word(index), index);
            }
            _ => is_binding = false,
        }
        numbers.get(word(index)).map_or(word(index).to_owned(), |number| format!("#{number}"))
    };
    tokens.iter().enumerate().map(canonical).collect()
}

/// Tells a run that is too long, which is wrong, from one that the host ends, which is undecided.
struct Allowance<'a> {
    host: &'a mut dyn Host,
    is_spent: bool,
    stop: Option<Stop>,
}

impl Host for Allowance<'_> {
    fn poll(&mut self, progress: Progress) -> Result<(), Stop> {
        self.host.poll(progress).inspect_err(|&stop| self.stop = Some(stop))?;
        self.is_spent |= progress.steps > MOST_STEPS;
        if self.is_spent { Err(Stop::Time) } else { Ok(()) }
    }
}

/// With whether another seed might give another ending.
fn executed(
    program: &Source,
    arguments: &[String],
    seed: u64,
    host: &mut dyn Host,
) -> (Ending, bool) {
    let execution = execute(program, arguments, seed, host);
    let ending = match execution.value {
        Some(value) => Ending::Gave(value),
        None if execution.outcome == Outcome::Blocked => Ending::Blocked,
        None => Ending::Failed(execution.summary),
    };
    (ending, !execution.choices.is_empty())
}

/// A staged run does not list its choices, so its program must tell.
fn can_choose(staged: &Source) -> bool {
    let chooses = |expr: &Expr| {
        matches!(expr.kind, ExprKind::Operation(Operator::AnyBool | Operator::AnyInt, _))
    };
    parser::parse(staged.text(), Dialect::Staged).is_ok_and(|it| it.exprs.values().any(chooses))
}

impl Run {
    /// Why the program does not have this run, if it does not.
    pub fn shortfall(&self, program: &Source, host: &mut dyn Host) -> Result<Option<String>, Stop> {
        let unmet =
            |how: &str| Ok(Some(format!("The run `{}` is required, but {how}", self.written)));
        let mut is_met = false;
        for seed in 0..SEEDS {
            let mut allowance = Allowance { host, is_spent: false, stop: None };
            let (ending, chooses) = self.once(program, seed, &mut allowance);
            allowance.stop.map_or(Ok(()), Err)?;
            let yours = if seed == 0 { "yours" } else { "with some choices yours" };
            match ending {
                _ if allowance.is_spent => {
                    return unmet(&format!("{yours} does not end within a million steps."));
                }
                Ending::Gave(found) if canonical(&found) == canonical(&self.expected) => {
                    is_met = true
                }
                Ending::Gave(_) if self.is_one_of_several => {}
                Ending::Gave(found) => {
                    let verb = if self.is_of_code { "makes" } else { "gives" };
                    let found = found.split_whitespace().collect::<Vec<_>>().join(" ");
                    let shown = if found.len() > LONGEST_SHOWN {
                        quoted(&found)
                    } else {
                        format!("`{found}`")
                    };
                    return unmet(&format!("{yours} {verb} {shown}."));
                }
                Ending::Failed(cause) => return unmet(&format!("{yours} has no result. {cause}")),
                Ending::Blocked => {}
            }
            if !chooses {
                break;
            }
        }
        if is_met { Ok(None) } else { unmet("none of your runs that were tried has that result.") }
    }

    fn once(&self, program: &Source, seed: u64, host: &mut dyn Host) -> (Ending, bool) {
        let own = match program.language() {
            Language::Staged => self.arguments.len(),
            Language::Generator => Generator::read(program).map_or(0, |it| it.parameters.len()),
            _ => return executed(program, &self.arguments, seed, host),
        };
        let (own, later) = self.arguments.split_at(own.min(self.arguments.len()));
        let generation = generate(program, own, seed, host);
        let is_staged = program.language() == Language::Staged;
        let chooses = match &generation.code {
            _ if is_staged => can_choose(program),
            code => code.as_ref().is_some_and(|code| !code.choices.is_empty()),
        };
        let ending = match (generation.code, generation.value) {
            (Some(code), _) if self.is_of_code => Ending::Gave(code.text),
            (_, Some(value)) if !self.is_of_code => Ending::Gave(value),
            // A generator's code is printed as OCaml, so it can be run as a program.
            (Some(code), _) if !is_staged => {
                let later: String = later.iter().map(|argument| format!(" ({argument})")).collect();
                let applied = Source::new(&format!("({}){later}", code.text));
                executed(&applied.in_language(Language::Program), &[], seed, host).0
            }
            _ => Ending::Failed(generation.failure.unwrap_or(generation.summary)),
        };
        (ending, chooses)
    }
}
