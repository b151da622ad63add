//! The one result type, for the terminal and the page alike. It is plain data.

use serde::{Deserialize, Serialize};

use crate::budget::Stop;
use crate::generators::Property;
use crate::source::{Diagnostic, Language, Location, Severity};

/// The version of the JSON form of a [`Report`].
pub(crate) const SCHEMA: u32 = 1;

/// The answer to a check.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The property is proved.
    Holds,
    /// The property is refuted.
    Violated,
    /// The input or the call is wrong.
    Error,
    /// There is no answer, for the [`Reason`] given.
    Unknown,
}

impl Verdict {
    /// The verdict's word, as in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Holds => "holds",
            Verdict::Violated => "violated",
            Verdict::Error => "error",
            Verdict::Unknown => "unknown",
        }
    }
}

/// Why the verdict is `unknown`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Reason {
    /// The time limit passed.
    Time,
    /// The memory limit was reached.
    Memory,
    /// The user asked to stop.
    Cancelled,
    /// The method cannot tell: only an abstraction of the input is rejected.
    Incomplete,
    /// An engine's evidence was refused: a fault in Horseplay.
    Internal,
    /// The SMT solver is missing, or failed.
    Solver,
}

/// A way to search for the answer.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// Saturation and evaluation in turns; for a program, [`Engine::Direct`] if its data is finite, and
    /// else [`Engine::Refinement`].
    #[default]
    Auto,
    /// The least fixpoint of rejection types.
    Saturation,
    /// Lazy evaluation of closed terms.
    Evaluation,
    /// Typing derivations built along traversals. The automaton must be deterministic.
    Traversal,
    /// For programs: flow-guided saturation in direct style.
    Direct,
    /// For programs: translation to a scheme, which the default engine decides.
    Indirect,
    /// For ML programs: refinement types, with the SMT solver.
    Refinement,
}

impl Engine {
    /// Every engine, the default first.
    pub const ALL: &[Engine] = &[
        Engine::Auto,
        Engine::Saturation,
        Engine::Evaluation,
        Engine::Traversal,
        Engine::Direct,
        Engine::Indirect,
        Engine::Refinement,
    ];

    /// The engines that take a language, the default first.
    pub fn fitting(language: Language) -> &'static [Engine] {
        match language {
            Language::Boolean => &[Engine::Auto, Engine::Direct, Engine::Indirect],
            Language::Program => {
                &[Engine::Auto, Engine::Direct, Engine::Indirect, Engine::Refinement]
            }
            Language::Staged => &[Engine::Auto],
            Language::Scheme | Language::Generator => {
                &[Engine::Auto, Engine::Saturation, Engine::Evaluation, Engine::Traversal]
            }
        }
    }

    /// The engine's name, as in JSON and after `--engine`.
    pub fn name(self) -> &'static str {
        match self {
            Engine::Auto => "auto",
            Engine::Saturation => "saturation",
            Engine::Evaluation => "evaluation",
            Engine::Traversal => "traversal",
            Engine::Direct => "direct",
            Engine::Indirect => "indirect",
            Engine::Refinement => "refinement",
        }
    }
}

/// What a check found.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Report {
    /// The version of this format.
    pub schema: u32,
    /// The answer.
    pub verdict: Verdict,
    /// The answer as a plain sentence or two.
    pub summary: String,
    /// Why there is no answer, if there is none.
    pub reason: Option<Reason>,
    /// The engine that found the answer.
    pub engine: Option<Engine>,
    /// What the independent checker confirmed, in words; absent if no evidence was asked for.
    pub evidence: Option<String>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// The size of the problem.
    pub size: Option<Size>,
    /// The evidence, arranged for reading.
    pub explanation: Option<Explanation>,
    /// The evidence as the text of a certificate file, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "typescript", ts(optional))]
    pub certificate: Option<String>,
}

impl Report {
    /// The report for an input that never reached the core, such as a file that cannot be opened.
    pub fn error(summary: impl Into<String>) -> Report {
        Report::new(Verdict::Error, summary.into())
    }

    pub(crate) fn new(verdict: Verdict, summary: String) -> Report {
        Report {
            schema: SCHEMA,
            verdict,
            summary,
            reason: None,
            engine: None,
            evidence: None,
            diagnostics: Vec::new(),
            size: None,
            explanation: None,
            certificate: None,
        }
    }

    pub(crate) fn faulty(diagnostics: Vec<Diagnostic>) -> Report {
        let first = diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error);
        let summary = first.map_or_else(String::new, |Diagnostic { location, message, .. }| {
            format!("Line {}, column {}: {message}.", location.start.line, location.start.column)
        });
        Report { diagnostics, ..Report::error(summary) }
    }

    pub(crate) fn stopped(stop: Stop) -> Report {
        let (reason, summary) = match stop {
            Stop::Time => (Reason::Time, "The time limit passed before there was an answer."),
            Stop::Memory => {
                (Reason::Memory, "The memory limit was reached before there was an answer.")
            }
            Stop::Cancelled => {
                (Reason::Cancelled, "The work was stopped before there was an answer.")
            }
        };
        Report::unknown(reason, summary.to_owned())
    }

    pub(crate) fn unknown(reason: Reason, summary: String) -> Report {
        Report { reason: Some(reason), ..Report::new(Verdict::Unknown, summary) }
    }
}

/// The size of a model-checking problem.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Size {
    /// The number of rules, as written.
    pub rules: u32,
    /// The greatest order of a non-terminal's sort.
    pub order: u32,
    /// The number of states of the automaton.
    pub states: u32,
}

/// Evidence arranged for reading. What is cut for size is counted; the certificate has it all.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Explanation {
    /// Intersection types for the non-terminals or the functions, closed under the rules.
    #[non_exhaustive]
    Types {
        /// Each non-terminal with one of its types.
        typings: Vec<Typing>,
        /// Names for the long parts of those types: `subject` stands for `type`.
        abbreviations: Vec<Typing>,
        /// How many typings are left out.
        omitted: u32,
    },
    /// Closed terms with the states that accept them, closed under reduction.
    #[non_exhaustive]
    Facts {
        /// Each term with its states.
        typings: Vec<Typing>,
        /// How many terms are left out.
        omitted: u32,
    },
    /// A path from the root to a node where the automaton is stuck.
    #[non_exhaustive]
    Path {
        /// The nodes, from the root down.
        steps: Vec<PathStep>,
        /// False if this is only how the path begins.
        complete: bool,
    },
    /// A finite top part of the tree on which the automaton has no run.
    #[non_exhaustive]
    Tree {
        /// The root comes first, and each node before its children.
        nodes: Vec<TreeNode>,
        /// False if this is only how the subtree begins.
        complete: bool,
    },
    /// What was found of a code generator.
    #[non_exhaustive]
    Generator {
        /// Each property that was looked at.
        checks: Vec<PropertyCheck>,
        /// The faulty code, or the suspect code.
        code: Option<GeneratedCode>,
    },
    /// A run of a program that fails.
    #[non_exhaustive]
    Run {
        /// The entry's arguments.
        arguments: Vec<String>,
        /// Every choice, in order: a branch from 0, a Boolean as 0 or 1, or an integer.
        #[cfg_attr(feature = "typescript", ts(type = "Array<number>"))]
        choices: Vec<i64>,
        /// The first of them, for reading.
        first_choices: Vec<Choice>,
        /// What goes wrong, as a clause.
        failure: String,
        /// Where it does.
        location: Option<Location>,
    },
}

/// One choice of a run.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Choice {
    /// The value or the branch, in backquotes.
    pub chosen: String,
    /// Where the program chooses.
    pub location: Option<Location>,
}

/// A name or term with a type.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Typing {
    /// What has the type.
    pub subject: String,
    /// The type, in the papers' notation.
    pub r#type: String,
    /// Where the subject is defined.
    pub location: Option<Location>,
}

/// One node of a counterexample path.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PathStep {
    /// The node's label.
    pub terminal: String,
    /// The state in which the automaton reads it.
    pub state: String,
    /// The child taken next, from 1; 0 at the node where the automaton is stuck.
    pub child: u32,
    /// The rule taken at each choice between the node before and this one, from 0.
    pub choices: Vec<u32>,
    /// The occurrence of the terminal that made this node, if that is known.
    pub location: Option<Location>,
}

/// One node of a counterexample tree.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct TreeNode {
    /// The node's label.
    pub terminal: String,
    /// The states that the automaton tries here and that reject it.
    pub states: Vec<String>,
    /// Indices of the children; none for a child that does not matter or is not shown.
    pub children: Vec<Option<u32>>,
    /// The rule taken at each choice between its parent and this node, from 0.
    pub choices: Vec<u32>,
    /// The occurrence of the terminal that made this node.
    pub location: Option<Location>,
}

/// What was found of one property of a generator.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PropertyCheck {
    /// The property.
    pub property: Property,
    /// The answer for it alone.
    pub verdict: Verdict,
    /// How that came about, as a sentence.
    pub summary: String,
    /// For typing, the candidate types that were used last.
    pub candidates: Vec<String>,
}

/// One output of a generator.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct GeneratedCode {
    /// The code in ordinary syntax.
    pub text: String,
    /// The same text, cut where its origin or its marking changes.
    pub pieces: Vec<CodePiece>,
    /// What is wrong with the marked part.
    pub fault: Option<String>,
    /// Where the generator made the marked part.
    pub origin: Option<Location>,
    /// False if only the abstraction is known to make it. A value that it forgot shows as `<int>`.
    pub is_real: bool,
    /// The arguments of a real run.
    pub arguments: Vec<String>,
    /// The choices of a real run, in order.
    #[cfg_attr(feature = "typescript", ts(type = "Array<number>"))]
    pub choices: Vec<i64>,
}

/// A stretch of generated code.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[non_exhaustive]
pub struct CodePiece {
    /// Its text.
    pub text: String,
    /// Whether it belongs to the faulty part.
    pub marked: bool,
    /// Where the generator made it.
    pub location: Option<Location>,
}
