//! The steps, the derivation and the classifiers, as the playground gets them.

use std::fmt::Write;

use horseplay_core::views::{
    Derivation, Mark, StagedRun, TermPiece, staged_derivation, staged_outline, staged_parameters,
};

use super::{example, source};
use crate::within;

fn stepped(text: &str) -> StagedRun {
    StagedRun::new(source(text), &[], 0, &mut within(10_000_000)).unwrap()
}

/// The redex stands in 【 】, and an escaped name has a `?`.
fn written(pieces: &[TermPiece]) -> String {
    let piece = |piece: &TermPiece| {
        let text = piece.text.clone() + if piece.escaped { "?" } else { "" };
        if piece.redex { format!("【{text}】") } else { text }
    };
    pieces
        .iter()
        .map(piece)
        .collect::<String>()
        .replace("】【", "")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

fn trace(text: &str) -> String {
    let (run, mut out) = (stepped(text), format!("{text}\n"));
    for moment in (0..=run.at(0, 200).length).map(|position| run.at(position, 200)) {
        let names: Vec<String> = moment
            .names
            .iter()
            .map(|name| name.name.clone() + if name.open { "(open)" } else { "" })
            .collect();
        let cells: Vec<String> = moment
            .cells
            .iter()
            .map(|cell| format!("{}:{}", cell.name, written(&cell.content)))
            .collect();
        let (rule, expression) = (moment.rule.unwrap_or_default(), written(&moment.expression));
        writeln!(out, "  {rule:6}{}; {}; {expression}", names.join(","), cells.join(",")).unwrap();
        for escape in moment.escapes.iter().filter(|escape| escape.position == moment.position) {
            writeln!(out, "        {}", escape.sentence).unwrap();
        }
    }
    out + &format!("  {}\n\n", run.at(0, 200).ending)
}

#[test]
fn the_reductions_of_section_2() {
    let texts = [
        "fun% x -> x +% %3",
        "let r = ref (2 + 3) in r := 0; !r",
        "let% r = ref% (%2 +% %3) in let% z = r :=% %0 in !% r",
        "let r = ref %0 in (fun% x -> r := x); !r",
        "let r = ref (fun z -> z) in (fun% x -> r := (fun z -> x; z); %0); !r",
        "fix (fun f n -> match n with 0 -> [n] | m when m > 0 -> f (m - 1)) 1",
        "%1 +% 2",
    ];
    insta::assert_snapshot!(texts.map(trace).concat());
}

#[test]
fn a_variable_that_is_taken_out_again_does_not_escape() {
    assert!(
        stepped("let r = ref %0 in fun% x -> r := x; r := %1; x").at(0, 200).escapes.is_empty()
    );
    assert!(stepped("fun% x -> let r = ref %0 in r := x").at(0, 200).escapes.is_empty());
}

fn drawn(derivation: &Derivation, index: u32, depth: usize, out: &mut String) {
    let judgement = &derivation.judgements[index as usize];
    let rule = judgement.rule.as_deref().unwrap_or(if judgement.mark == Some(Mark::Stuck) {
        "FAILS"
    } else {
        ""
    });
    writeln!(out, "{:depth$}{}  ({rule})", "", judgement.text).unwrap();
    judgement.premises.iter().for_each(|&premise| drawn(derivation, premise, depth + 2, out));
}

#[test]
fn the_derivations_of_section_3() {
    let mut out = String::new();
    for text in [
        "fun% a -> fun% b -> a +% b",
        "let r = ref %0 in (fun% x -> r := x); !r",
        "let u c = c +% c ;; let% y = %1 in u y",
    ] {
        let derivation =
            staged_derivation(&source(text), 0, 200, &mut within(10_000_000)).unwrap().derivation;
        drawn(&derivation, 0, 0, &mut out);
        derivation
            .legend
            .iter()
            .for_each(|entry| writeln!(out, "{} = {}", entry.name, entry.text).unwrap());
        out += "\n";
    }
    insta::assert_snapshot!(out);
}

#[test]
fn classifiers_form_a_tree() {
    let outline = staged_outline(&source(&example("08")), 100, &mut within(10_000_000)).unwrap();
    let tree: Vec<_> = outline
        .classifiers
        .iter()
        .map(|classifier| (classifier.name.as_str(), classifier.parent))
        .collect();
    assert_eq!(
        tree,
        [("γ0", None), ("g", Some(0)), ("γx", Some(1)), ("γu", Some(0)), ("g1", Some(3))]
    );
}

#[test]
fn parameters_are_known_with_or_without_types() {
    let typed = staged_parameters(&source(&example("12"))).unwrap();
    assert_eq!(typed.own, [Some("int".to_owned())]);
    assert_eq!(typed.later, ["int", "int"]);
    assert_eq!(staged_parameters(&source(&example("14"))).unwrap().own, [None]);
    assert!(staged_parameters(&source("let main =")).is_none());
}

#[test]
fn no_limit_cuts_the_way_to_the_failing_judgement() {
    let leak = source(&example("10"));
    let Derivation { judgements, .. } =
        staged_derivation(&leak, 0, 2, &mut within(10_000_000)).unwrap().derivation;
    assert_eq!(judgements.iter().filter(|it| it.mark == Some(Mark::Stuck)).count(), 1);
    let premises: usize = judgements.iter().map(|it| it.premises.len()).sum();
    assert_eq!(premises, judgements.len() - 1);
}
