//! A paper's tables, with what is to be done for each row and what came of it. It is plain data.

use serde::{Deserialize, Serialize};

use super::facts::Fact;
use crate::report::{Engine, Verdict};
use crate::source::Language;

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Paper {
    /// One word, as after `horseplay reproduce`.
    pub name: String,
    pub title: String,
    /// The authors and the venue.
    pub credit: String,
    /// Where the paper's times were taken.
    pub machine: String,
    pub tables: Vec<PaperTable>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct PaperTable {
    pub title: String,
    pub note: String,
    /// The headings of the rows' `figures`.
    pub columns: Vec<String>,
    pub plot: Option<PlotLabels>,
    pub rows: Vec<PaperRow>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct PlotLabels {
    /// The stem of its file's name.
    pub name: String,
    pub title: String,
    pub axis: String,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct PaperRow {
    pub name: String,
    /// What the paper prints or claims.
    pub figures: Vec<String>,
    pub note: String,
    /// The curve that its time is on, and how far along.
    pub point: Option<(String, u32)>,
    pub task: Option<Task>,
    pub finding: Finding,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Task {
    pub input: TaskInput,
    /// The paper does not print this benchmark, so the input only stands in for it.
    pub is_stand_in: bool,
    pub method: Method,
    /// Cuts off a search that is known not to end soon.
    pub most_steps: Option<u32>,
    /// What to run the input on, if its code or value is asked for.
    pub arguments: Vec<String>,
    pub contest: Option<Contest>,
    pub expected: Vec<(Fact, String)>,
    /// Reported, and not compared.
    pub shown: Vec<Fact>,
    /// What is expected is not what the paper has. The row's note says why.
    pub departs: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct TaskInput {
    /// A path in `examples/`, or just a name if the text is generated or stands in the table.
    pub file: String,
    pub language: Language,
    pub text: String,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct Method {
    pub engine: Engine,
    pub candidates: Option<String>,
    pub no_extra_parameters: bool,
    pub no_revisit_avoidance: bool,
}

/// A claim that the task's method needs less work than a rival, and ever less as the input grows.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Contest {
    pub rival: Method,
    pub smaller: Option<TaskInput>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Finding {
    pub agreement: Agreement,
    pub verdict: Option<Verdict>,
    /// Our figures, in words.
    pub ours: String,
    /// What was expected instead, or why there is no verdict.
    pub remark: String,
    /// What the independent checker confirmed.
    pub evidence: Option<String>,
    /// The host fills this in.
    pub seconds: Option<f64>,
}

impl Finding {
    pub fn bare(agreement: Agreement) -> Finding {
        let (ours, remark) = Default::default();
        Finding { agreement, verdict: None, ours, remark, evidence: None, seconds: None }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Agreement {
    Agrees,
    /// Not the paper's result, but the one that we expect and explain.
    Departs,
    Differs,
    /// A limit or the want of a solver ended the check.
    NoAnswer,
    NotRun,
    NoInput,
}

impl Agreement {
    pub fn words(self) -> &'static str {
        match self {
            Agreement::Agrees => "agrees",
            Agreement::Departs => "departs",
            Agreement::Differs => "differs",
            Agreement::NoAnswer => "no answer",
            Agreement::NotRun => "not run",
            Agreement::NoInput => "no input",
        }
    }

    pub fn is_as_expected(self) -> bool {
        matches!(self, Agreement::Agrees | Agreement::Departs | Agreement::NoInput)
    }
}

impl Paper {
    pub fn rows(&self) -> impl Iterator<Item = &PaperRow> {
        self.tables.iter().flat_map(|table| &table.rows)
    }
}

/// How many rows there are of each kind, such as "16 rows: 12 agree, 4 without input".
pub fn tally(papers: &[Paper]) -> String {
    let rows = || papers.iter().flat_map(Paper::rows);
    let kinds = [
        (Agreement::Agrees, "agrees", "agree"),
        (Agreement::Departs, "departs as explained", "depart as explained"),
        (Agreement::Differs, "differs", "differ"),
        (Agreement::NoAnswer, "without answer", "without answer"),
        (Agreement::NotRun, "not run", "not run"),
        (Agreement::NoInput, "without input", "without input"),
    ];
    let counts = kinds.into_iter().filter_map(|(kind, one, several)| {
        let count = rows().filter(|row| row.finding.agreement == kind).count();
        (count > 0).then(|| format!("{count} {}", if count == 1 { one } else { several }))
    });
    let total = crate::source::plural(rows().count(), "row");
    format!("{total}: {}", counts.collect::<Vec<_>>().join(", "))
}
