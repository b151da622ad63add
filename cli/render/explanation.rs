//! The types, or the counterexample. A terminal shows less than `--json` does, and says so.

use std::io::{self, Write};

use horseplay_core::{Explanation, PathStep, TreeNode, Typing};

use super::{BAD, DIM, STATE, generator, run, tree};

const MOST_TYPINGS: usize = 24;
const MOST_STEPS: usize = 40;
const MOST_NODES: usize = 60;
const WIDEST_SUBJECT: usize = 32;

pub fn write(out: &mut impl Write, explanation: &Explanation, file: &str) -> io::Result<()> {
    match explanation {
        Explanation::Types { typings, abbreviations, omitted, .. } => {
            write_typings(out, typings, *omitted)?;
            write_abbreviations(out, &typings[..typings.len().min(MOST_TYPINGS)], abbreviations)
        }
        Explanation::Facts { typings, omitted, .. } => write_typings(out, typings, *omitted),
        Explanation::Path { steps, complete, .. } => write_path(out, steps, *complete, file),
        Explanation::Tree { nodes, complete, .. } => write_tree(out, nodes, *complete),
        Explanation::Generator { checks, code, .. } => {
            generator::write(out, checks, code.as_ref(), file)
        }
        Explanation::Run { arguments, choices, first_choices, failure, location, .. } => {
            run::write_inputs(out, arguments, first_choices, choices.len(), file)?;
            writeln!(out, "  {BAD}{failure}{BAD:#}{}", run::at(*location, file))
        }
        _ => Ok(()),
    }
}

fn write_typings(out: &mut impl Write, typings: &[Typing], omitted: u32) -> io::Result<()> {
    let shown = &typings[..typings.len().min(MOST_TYPINGS)];
    let widths = shown.iter().map(|typing| typing.subject.chars().count());
    let width = widths.filter(|&width| width <= WIDEST_SUBJECT).max().unwrap_or(0);
    for Typing { subject, r#type, .. } in shown {
        writeln!(out, "  {subject:width$} : {STATE}{type}{STATE:#}")?;
    }
    match typings.len() - shown.len() + omitted as usize {
        0 => Ok(()),
        more => writeln!(out, "  {DIM}… and {more} more; --certificate saves them all{DIM:#}"),
    }
}

/// Names are numbered as they are first needed, so the shown typings use only the first few.
fn write_abbreviations(
    out: &mut impl Write,
    shown: &[Typing],
    abbreviations: &[Typing],
) -> io::Result<()> {
    let is_used = |name: &Typing| {
        shown
            .iter()
            .any(|typing| typing.r#type.split(['(', ' ', ')']).any(|word| word == name.subject))
    };
    let used = abbreviations.iter().rposition(is_used).map_or(0, |last| last + 1);
    for Typing { subject, r#type, .. } in abbreviations.iter().take(used.min(MOST_TYPINGS)) {
        writeln!(out, "  {DIM}where{DIM:#} {subject} = {STATE}{type}{STATE:#}")?;
    }
    if used > MOST_TYPINGS {
        writeln!(out, "  {DIM}… and {} more names; --json lists them{DIM:#}", used - MOST_TYPINGS)?;
    }
    Ok(())
}

fn write_path(
    out: &mut impl Write,
    steps: &[PathStep],
    complete: bool,
    file: &str,
) -> io::Result<()> {
    let steps = if complete { steps } else { &steps[..steps.len().min(MOST_STEPS / 2)] };
    let hidden =
        if steps.len() > MOST_STEPS { MOST_STEPS / 2..steps.len() - MOST_STEPS / 2 } else { 0..0 };
    let shown = || steps.iter().enumerate().filter(|(index, _)| !hidden.contains(index));
    let width = |title: &str, field: fn(&PathStep) -> &str| {
        shown()
            .map(|(_, step)| field(step).chars().count())
            .fold(title.len(), usize::max)
            .min(WIDEST_SUBJECT)
    };
    let (states, terminals) =
        (width("state", |step| &step.state), width("reads", |step| &step.terminal));
    writeln!(out, "  {DIM}{:states$}  {:terminals$}  then{DIM:#}", "state", "reads")?;
    for (index, PathStep { terminal, state, child, location, .. }) in shown() {
        if index == hidden.end && !hidden.is_empty() {
            writeln!(out, "  {DIM}… {} nodes; --json lists them{DIM:#}", hidden.len())?;
        }
        write!(out, "  {STATE}{state:states$}{STATE:#}  {terminal:terminals$}  ")?;
        match (child, location) {
            (0, Some(at)) => {
                writeln!(out, "{BAD}stuck{BAD:#}, at {file}:{}:{}", at.start.line, at.start.column)?
            }
            (0, None) => writeln!(out, "{BAD}stuck{BAD:#}")?,
            _ => writeln!(out, "child {child}")?,
        }
    }
    if !complete {
        writeln!(out, "  {DIM}… and so on: this is how the path begins{DIM:#}")?;
    }
    Ok(())
}

fn write_tree(out: &mut impl Write, nodes: &[TreeNode], complete: bool) -> io::Result<()> {
    let drawn = nodes.iter().enumerate().map(|(index, node)| {
        if index >= MOST_NODES {
            return tree::Node { text: "…".to_owned(), children: Vec::new() };
        }
        tree::Node {
            text: node.terminal.clone() + &tree::states(&node.states),
            children: node.children.clone(),
        }
    });
    tree::write(out, &drawn.collect::<Vec<_>>(), "  ")?;
    let note = match (complete, nodes.len() > MOST_NODES) {
        (false, _) => "This is how the counterexample begins.",
        (true, true) => {
            "Beside each node are the states that reject it; --json has the nodes at each …."
        }
        (true, false) => {
            "Beside each node are the states that reject it, whatever stands at any _."
        }
    };
    writeln!(out, "  {DIM}{note}{DIM:#}")
}
