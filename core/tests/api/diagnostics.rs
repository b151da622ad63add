//! Each bad input beside what is said of it.

use std::fmt::Write;

use horseplay_core::{Location, Report, Source, Verdict};

use crate::{alternating, check, problem};

pub fn described(source: &Source, report: &Report) -> String {
    let at = |at: Location| {
        format!("{}:{} {:?}", at.start.line, at.start.column, &source.text()[source.byte_range(at)])
    };
    let mut out = source.text().trim_end().replace('\n', " ⏎ ") + "\n";
    for diagnostic in &report.diagnostics {
        writeln!(
            out,
            "    {:?} at {}: {}",
            diagnostic.severity,
            at(diagnostic.location),
            diagnostic.message
        )
        .unwrap();
        for label in &diagnostic.related {
            writeln!(out, "      and at {}: {}", at(label.location), label.message).unwrap();
        }
        writeln!(out, "      hint: {}", diagnostic.hint).unwrap();
    }
    out + "\n"
}

fn rendered(inputs: &[String], verdict: Option<Verdict>) -> String {
    let describe = |text: &String| {
        let report = check(text);
        assert_eq!(report.verdict == Verdict::Error, verdict == Some(Verdict::Error), "{text}");
        described(&Source::new(text), &report)
    };
    inputs.iter().map(describe).collect()
}

fn errors(inputs: &[String]) -> String {
    rendered(inputs, Some(Verdict::Error))
}

fn rules(all: &[&str]) -> Vec<String> {
    all.iter().map(|rules| problem(rules, "q a -> q q. q b -> q. q c -> .")).collect()
}

#[test]
fn sections() {
    let inputs = [
        "",
        "S -> c.",
        "%BEGING %ENDG",
        "%BEGING S -> c. %ENDG",
        "%BEGING S -> c. %BEGINA q c -> . %ENDA",
        "%BEGING S -> c. %ENDG %BEGINA %ENDA",
        "%BEGING S -> c. %ENDG %BEGINX",
        "%BEGING S -> c. %ENDG %BEGING",
        "%BEGING S -> c. %ENDG %BEGINA q c -> . %ENDA more",
        "%BEGING S -> c. /* /* */ %ENDG",
        "%BEGING S -> b",
    ];
    insta::assert_snapshot!(errors(&inputs.map(str::to_owned)));
}

#[test]
fn syntax() {
    insta::assert_snapshot!(errors(&rules(&[
        "S -> F c\nF x -> x.",
        "S -> c",
        "S -> b (b c.",
        "S -> b c).",
        "S -> b ().",
        "S -> .",
        "S -> a(c, c).",
        "S -> c | b c.",
        "S –> c.",
        "S -> c. // remark",
        "S -> b \u{fffd}.",
        "S -> \u{1b}[31mc.",
        "s -> c.",
        "S -> F c. F X -> c.",
        "S -> _case x c c.",
        "S -> _case 3 0 c c.",
        "S -> _case 2 99999999999 c c.",
        "S -> b c).\nF -> (c.",
    ])));
}

#[test]
fn names_and_sorts() {
    insta::assert_snapshot!(errors(&rules(&[
        "S -> Twise b c. Twice f x -> f (f x).",
        "S -> F c c. F x x -> x.",
        "S x -> x.",
        "S -> b.",
        "S -> b c c.",
        "S -> a (b) c.",
        "S -> F c. F x y -> x.",
        "S -> a (I c) (I b c). I x -> x.",
        "S -> c. F x -> x x.",
        "S -> F b. F f -> g f.",
        "S -> b 0.",
        "S -> _case 2 c c c.",
        "S -> _case 2 0 c b.",
        "S -> _case 2 0 c c c.",
        "S -> F 2. F x -> _case 2 x c c.",
    ])));
}

#[test]
fn data() {
    let with =
        |data: &str, rules: &str| format!("%BEGIND {data} %ENDD\n{}", problem(rules, "q c -> ."));
    insta::assert_snapshot!(errors(&[
        with("Bool = True | False.", "S -> case(True, c, c, c)."),
        with("Bool = True | False.", "S -> F True. F x -> case(x, c, F 0)."),
        with("Bool = True | False. Mode = On | Off.", "S -> F True. F x -> case(x, c, F On)."),
        with("Bool = True | True.", "S -> c."),
        with("Bool = True False.", "S -> c."),
        with("Bool = S | c.", "S -> c."),
    ]));
}

#[test]
fn patterns() {
    let with = |rules: &str| {
        format!(
            "%BEGIND bit = o | i. List = Nil | Cons bit List. %ENDD\n{}",
            problem(rules, "q c -> .")
        )
    };
    insta::assert_snapshot!(errors(&[
        with("S -> c. F (Cons x) -> c."),
        with("S -> c. F Cons x y -> c."),
        with("S -> c. F (Cons x y -> c."),
        with("S -> c. F (Cons Nil y) -> c."),
        with("S -> c. F Nil -> c. F 0 -> c."),
        with("S -> c. F (Cons o y) -> c."),
        with("S -> c. F Nil -> 0."),
        with("S Nil -> c."),
        "%BEGIND Stream = More Stream. %ENDD ".to_owned() + &problem("S -> c.", "q c -> ."),
    ]));
}

#[test]
fn automata() {
    insta::assert_snapshot!(errors(&[
        problem("S -> c.", "q b -> q\nq c -> ."),
        problem("S -> c.", "q b -> q. p b -> q q."),
        problem("S -> c.", "q S -> q."),
        problem("S -> b c.", "q b -> (1,q)."),
        alternating("S -> b c.", "q b -> q."),
        alternating("S -> b c.", "q b -> (0,q) /\\ (2,q)."),
        alternating("S -> b c.", "q b -> (1,q)\nq c -> true."),
    ]));
}

#[test]
fn warnings() {
    let inputs = [
        problem("S -> b c.", "q b -> q. q b -> p. q c -> ."),
        problem("S -> read clsoe.", "q read -> q. q close -> ."),
        problem("S -> b c.", "q b -> top. top b -> q."),
        alternating("S -> b c.", "q b -> (1,top)."),
    ];
    insta::assert_snapshot!(rendered(&inputs, None));
}
