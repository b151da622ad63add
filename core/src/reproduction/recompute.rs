//! Runs the real checkers for one row, and compares with what the row expects.

use super::facts::{Fact, Lead, Observed};
use super::sheet::{Agreement, Finding, Method, Task, TaskInput};
use crate::budget::{Budget, Host, Stop};
use crate::check::{Options, check_within};
use crate::generators::run::generate;
use crate::report::{Reason, Report, Verdict};
use crate::source::Source;
use crate::views;

/// A rival is given up at so many times our steps. To see a lead grow takes more room.
const CLEAR_LEAD: u64 = 10;
const WIDEST_LEAD: u64 = 100;

/// The finding, and the certificate if that is asked for and there is one.
pub fn recompute(task: &Task, certificate: bool, host: &mut dyn Host) -> (Finding, Option<String>) {
    let source = task.input.source();
    match observe(task, &source, certificate, host) {
        Ok(observed) => {
            (compare(task, &observed), observed.report.certificate.filter(|_| certificate))
        }
        Err(report) => (Finding::of(&report, Agreement::NoAnswer), None),
    }
}

impl TaskInput {
    fn source(&self) -> Source {
        Source::new(&self.text).in_language(self.language)
    }
}

impl Method {
    fn options(&self) -> Options {
        let mut options = Options {
            engine: self.engine,
            candidates: self.candidates.clone(),
            extra_parameters: !self.no_extra_parameters,
            ..Options::default()
        };
        options.optimisations.revisit_avoidance = !self.no_revisit_avoidance;
        options
    }
}

impl Finding {
    pub(super) fn of(report: &Report, agreement: Agreement) -> Finding {
        let is_decided = matches!(report.verdict, Verdict::Holds | Verdict::Violated);
        let is_type_error = report.verdict == Verdict::Violated && report.evidence.is_none();
        Finding {
            verdict: Some(report.verdict),
            ours: report.verdict.name().to_owned(),
            remark: if is_decided { String::new() } else { report.summary.clone() },
            evidence: report.evidence.clone().or(is_type_error.then(|| "the type error".into())),
            ..Finding::bare(agreement)
        }
    }
}

impl From<Stop> for Box<Report> {
    fn from(stop: Stop) -> Self {
        Report::stopped(stop).into()
    }
}

/// An `unknown` that the method itself arrives at is an answer, and one that a limit forces is not.
fn answered(report: Report) -> Result<Report, Box<Report>> {
    match report.reason {
        None | Some(Reason::Incomplete | Reason::Internal) => Ok(report),
        Some(_) => Err(report.into()),
    }
}

fn observe<'a>(
    task: &Task,
    source: &'a Source,
    certificate: bool,
    host: &mut dyn Host,
) -> Result<Observed<'a>, Box<Report>> {
    let asked = || task.expected.iter().map(|(fact, _)| fact).chain(&task.shown);
    let asks = |facts: &[Fact]| asked().any(|fact| facts.contains(fact));
    let certificate = certificate || asks(&[Fact::ExtraParameters]);
    let options = Options { certificate, ..task.method.options() };
    let budget = &mut Budget::new(host);
    let report = answered(match task.most_steps {
        None => check_within(source, &options, budget),
        Some(most) => {
            let report =
                budget.capped(most.into(), |budget| check_within(source, &options, budget));
            let summary = format!("The search was cut off after {most} steps.");
            report?.unwrap_or(Report::unknown(Reason::Incomplete, summary))
        }
    })?;
    let generation = asks(&[Fact::Code, Fact::Fault, Fact::Value])
        .then(|| generate(source, &task.arguments, 0, host));
    if let Some(stopped) = generation.as_ref().filter(|generation| generation.stopped) {
        return Err(Report::unknown(Reason::Time, stopped.summary.clone()).into());
    }
    let rounds = asks(&[Fact::Arrows]).then(|| views::rounds(source, host).ok()).flatten();
    let (mut lead, mut smaller_lead) = (None, None);
    if let Some(contest) = &task.contest {
        let most = if contest.smaller.is_some() { WIDEST_LEAD } else { CLEAR_LEAD };
        lead = race(source, &task.method, &contest.rival, most, host)?;
        if let Some(smaller) = &contest.smaller {
            smaller_lead = race(&smaller.source(), &task.method, &contest.rival, most, host)?;
        }
    }
    Ok(Observed { source, report, generation, rounds, lead, smaller_lead })
}

/// Counts steps, which unlike times are the same on every machine. There is no lead over a rival
/// with another verdict.
fn race(
    source: &Source,
    ours: &Method,
    rival: &Method,
    most: u64,
    host: &mut dyn Host,
) -> Result<Option<Lead>, Box<Report>> {
    let budget = &mut Budget::new(host);
    let verdict = answered(check_within(source, &ours.options(), budget))?.verdict;
    let steps = budget.steps().max(1);
    let theirs =
        budget.capped(steps * most, |budget| check_within(source, &rival.options(), budget))?;
    Ok(match theirs {
        None => Some(Lead { factor: most as f64, is_exact: false }),
        Some(report) => (report.verdict == verdict).then(|| Lead {
            factor: budget.steps().saturating_sub(steps) as f64 / steps as f64,
            is_exact: true,
        }),
    })
}

fn compare(task: &Task, observed: &Observed) -> Finding {
    let (mut ours, mut missed) = (Vec::new(), Vec::new());
    for (fact, wanted) in &task.expected {
        let value = observed.value(*fact, wanted);
        if value.as_ref() != Some(wanted) {
            missed.push(fact.phrase(wanted));
        }
        let detail = observed.detail(*fact).map_or(String::new(), |detail| format!(" ({detail})"));
        // The remark has the whole sentence.
        ours.extend(value.filter(|_| *fact != Fact::Says).map(|it| fact.phrase(&it) + &detail));
    }
    let shown = task.shown.iter().filter_map(|&fact| Some(fact.phrase(&observed.value(fact, "")?)));
    let shown = shown.collect::<Vec<_>>().join(", ");
    ours.extend((!shown.is_empty()).then(|| format!("not compared: {shown}")));
    let is_faulty = observed.report.reason == Some(Reason::Internal);
    let agreement = match (missed.is_empty() && !is_faulty, task.departs) {
        (false, _) => Agreement::Differs,
        (true, true) => Agreement::Departs,
        (true, false) => Agreement::Agrees,
    };
    let mut finding = Finding::of(&observed.report, agreement);
    if !ours.is_empty() {
        finding.ours = ours.join("; ");
    }
    if !missed.is_empty() {
        finding.remark = format!("Expected {}. {}", missed.join("; "), observed.report.summary);
    }
    finding
}
