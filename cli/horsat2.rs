//! The command line and the output of HorSat2, for the tools that call it. They read lines by
//! number, so anything else that there is to say goes to standard error.

use std::env;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use horseplay_core::horsat2::{Answer, Wanted, answer};
use horseplay_core::{Language, Verdict};

use crate::args::Common;
use crate::host::Terminal;
use crate::{exit_code, input, render};

const NAME: &str = "horsat2";
/// HorSat2's status for a call or an input that it cannot read.
const REFUSED: u8 = 255;
const USAGE: &str = "\
Usage: horsat2 [-noce] [-cert] [-o FILE] [-merge] [-gfp] [FILE]

  -noce         print no counterexample
  -cert         print the types that prove the property
  -o FILE       also write SATISFIED, or VIOLATED and the counterexample, to FILE
  -merge, -gfp  accepted and ignored: Horseplay has no modes to choose

Without a FILE, standard input is read.";

struct Call {
    input: Option<PathBuf>,
    output: Option<PathBuf>,
    wanted: Wanted,
}

/// The arguments, if this is `horseplay horsat2` or a link with that name.
pub fn arguments() -> Option<Vec<OsString>> {
    let mut arguments = env::args_os();
    let is_link = Path::new(&arguments.next()?).file_stem().is_some_and(|stem| stem == NAME);
    (is_link || arguments.next()? == NAME).then(|| arguments.collect())
}

pub fn run(arguments: Vec<OsString>) -> io::Result<u8> {
    let mut out = io::stdout();
    let version = env!("CARGO_PKG_VERSION");
    writeln!(out, "HorSat2 0.95: this is Horseplay {version}, which stands in for it")?;
    if arguments.iter().any(|argument| ["-h", "-help", "--help"].iter().any(|it| argument == it)) {
        return writeln!(out, "{USAGE}").map(|()| 0);
    }
    let call = match Call::read(arguments) {
        Ok(call) => call,
        Err(cause) => return refuse(&format!("Invalid options\n\n{USAGE}"), &cause),
    };

    let path = call.input.as_deref().unwrap_or(Path::new("-"));
    let name = input::name(path);
    if input::is_stdin(path) {
        writeln!(out, "reading standard input ...")?;
    }
    let source = match input::text(path) {
        Ok(source) => source.in_language(Language::Scheme),
        Err(error) => return refuse(&format!("Cannot open file: {name}"), &error.to_string()),
    };
    if !input::is_stdin(path) {
        writeln!(out, "analyzing {name}...")?;
    }

    // The callers have limits of their own, as HorSat2 has none.
    let limits = Common { json: false, timeout: Duration::MAX, memory: usize::MAX };
    let mut host = Terminal::new(&name, &limits);
    let answer = answer(&source, call.wanted, &mut host);
    let elapsed = host.finish();
    render::diagnostics(&name, &source, &answer.report.diagnostics);
    match answer.report.verdict {
        Verdict::Error => writeln!(out, "Parse error").map(|()| REFUSED),
        Verdict::Unknown => {
            render::error(&answer.report.summary);
            Ok(exit_code(Verdict::Unknown))
        }
        Verdict::Holds | Verdict::Violated => {
            // A caller may read the file as soon as it sees the verdict.
            call.output.iter().try_for_each(|output| save(output, &answer))?;
            print(&answer, elapsed).map(|()| 0)
        }
    }
}

impl Call {
    fn read(arguments: Vec<OsString>) -> Result<Call, String> {
        let wanted = Wanted { counterexample: true, types: false };
        let (mut call, mut arguments) =
            (Call { input: None, output: None, wanted }, arguments.into_iter());
        while let Some(argument) = arguments.next() {
            match &*argument.to_string_lossy() {
                "-noce" => call.wanted.counterexample = false,
                "-cert" => call.wanted.types = true,
                "-merge" | "-gfp" => {}
                "-o" => call.output = Some(arguments.next().ok_or("-o needs a file")?.into()),
                flag if flag.starts_with('-') && flag != "-" => {
                    return Err(format!("there is no option {}", input::name(Path::new(flag))));
                }
                _ if call.input.is_some() => return Err("give one file at a time".to_owned()),
                _ => call.input = Some(argument.into()),
            }
        }
        match (&call.input, &call.output) {
            (Some(input), Some(output)) if input::is_same_file(input, output) => {
                Err("-o names the input, which would be overwritten".to_owned())
            }
            _ => Ok(call),
        }
    }
}

fn refuse(line: &str, cause: &str) -> io::Result<u8> {
    render::error(cause);
    writeln!(io::stdout(), "{line}").map(|()| REFUSED)
}

fn print(answer: &Answer, elapsed: Duration) -> io::Result<()> {
    let ([rules, symbols, states], mut out) = (answer.sizes, io::BufWriter::new(io::stdout()));
    writeln!(out, "The number of rewrite rules: {rules}")?;
    writeln!(out, "The size of recursion scheme: {symbols}")?;
    writeln!(out, "The number of states: {states}")?;
    // Horseplay builds no abstract configuration graph. The line keeps the verdict in its place.
    writeln!(out, "size of ACG: 0")?;
    let not = if answer.report.verdict == Verdict::Holds { "" } else { "NOT " };
    writeln!(out, "The property is {not}satisfied.")?;
    if let Some(counterexample) = &answer.counterexample {
        writeln!(out, "A counterexample is:\n{counterexample}")?;
    }
    write!(out, "{}", answer.types.as_deref().unwrap_or_default())?;
    writeln!(out, "Elapsed Time: {:.6}sec", elapsed.as_secs_f64())?;
    out.flush()
}

fn save(output: &Path, answer: &Answer) -> io::Result<()> {
    let verdict = if answer.report.verdict == Verdict::Holds { "SATISFIED" } else { "VIOLATED" };
    let lines = [Some(verdict), answer.counterexample.as_deref()].into_iter().flatten();
    input::write(output, &lines.map(|line| format!("{line}\n")).collect::<String>())
}
