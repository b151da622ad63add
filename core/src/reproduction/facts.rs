//! What can be asked of a row's runs. Each fact is a short text, so all are compared alike.

use serde::{Deserialize, Serialize};

use crate::generators::Property;
use crate::generators::run::Generation;
use crate::report::{Explanation, PropertyCheck, Report};
use crate::source::{Severity, Source};
use crate::views::Rounds;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Fact {
    Verdict,
    /// Words that the report's sentence holds.
    Says,
    /// A generator's verdict for one property.
    Closed,
    Typed,
    /// How many candidate types were used.
    Candidates,
    Order,
    Rules,
    /// The typings of the proof, sorted.
    Types,
    /// The direct engine's last Γ.
    Arrows,
    /// How many stand before each function parameter in the proof.
    ExtraParameters,
    /// The text at which a type error is reported.
    Blame,
    /// What a run on the row's arguments gives.
    Code,
    Fault,
    Value,
    /// Whether the row's method takes `fewer` steps than its rival.
    Steps,
    /// Whether that lead `grows` from the smaller input to the row's.
    Lead,
}

/// The rival's steps for each of ours. It may have been given up, and so need more.
#[derive(Clone, Copy)]
pub struct Lead {
    pub factor: f64,
    pub is_exact: bool,
}

/// All that was run for one row.
pub struct Observed<'a> {
    pub source: &'a Source,
    pub report: Report,
    pub generation: Option<Generation>,
    pub rounds: Option<Rounds>,
    pub lead: Option<Lead>,
    pub smaller_lead: Option<Lead>,
}

impl Observed<'_> {
    /// Only [`Fact::Says`] looks at what is `wanted`.
    pub fn value(&self, fact: Fact, wanted: &str) -> Option<String> {
        let report = &self.report;
        let code = || self.generation.as_ref()?.code.as_ref();
        let either = |is: bool, yes: &str, no: &str| if is { yes } else { no }.to_owned();
        Some(match fact {
            Fact::Verdict => report.verdict.name().to_owned(),
            Fact::Says => either(report.summary.contains(wanted), wanted, &report.summary),
            Fact::Closed => self.property(Property::Closed)?.verdict.name().to_owned(),
            Fact::Typed => self.property(Property::Typed)?.verdict.name().to_owned(),
            Fact::Candidates => self.property(Property::Typed)?.candidates.len().to_string(),
            Fact::Order => report.size?.order.to_string(),
            Fact::Rules => report.size?.rules.to_string(),
            Fact::Types => {
                let Some(Explanation::Types { typings, .. }) = &report.explanation else {
                    return None;
                };
                sorted(typings.iter().map(|it| format!("{} : {}", it.subject, it.r#type)))
            }
            Fact::Arrows => sorted(self.rounds.as_ref()?.functions.iter().flat_map(|row| {
                let last = row.members.iter().filter(|member| member.superseded.is_none());
                last.map(|member| format!("{} : {}", row.name, member.text))
            })),
            Fact::ExtraParameters => {
                let proof: serde_json::Value =
                    serde_json::from_str(report.certificate.as_ref()?).ok()?;
                proof.pointer("/program/proof/refinements/extra_parameters")?.to_string()
            }
            Fact::Blame => {
                let error = report.diagnostics.iter().find(|it| it.severity == Severity::Error)?;
                self.source.text()[self.source.byte_range(error.location)].to_owned()
            }
            Fact::Code => code()?.text.split_whitespace().collect::<Vec<_>>().join(" "),
            Fact::Fault => code()?.fault.clone()?,
            Fact::Value => self.generation.as_ref()?.value.clone()?,
            Fact::Steps => either(self.lead?.factor > 1.0, "fewer", "no fewer"),
            Fact::Lead => {
                let before = self.smaller_lead.filter(|lead| lead.is_exact)?;
                either(self.lead?.factor > before.factor, "grows", "does not grow")
            }
        })
    }

    /// The figures behind a fact that compares them.
    pub fn detail(&self, fact: Fact) -> Option<String> {
        let times = |Lead { factor, is_exact }| {
            format!("{}{factor:.1} times", if is_exact { "" } else { "over " })
        };
        match fact {
            Fact::Steps => Some(format!("the rival takes {} as many", times(self.lead?))),
            Fact::Lead => Some(format!("from {} on the smaller input", times(self.smaller_lead?))),
            _ => None,
        }
    }

    fn property(&self, property: Property) -> Option<&PropertyCheck> {
        let Some(Explanation::Generator { checks, .. }) = &self.report.explanation else {
            return None;
        };
        checks.iter().find(|check| check.property == property)
    }
}

fn sorted(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<String> = items.collect();
    items.sort();
    items.join(", ")
}

impl Fact {
    pub(super) fn phrase(self, value: &str) -> String {
        match self {
            Fact::Verdict | Fact::Fault => value.to_owned(),
            Fact::Says => format!("“{value}”"),
            Fact::Closed => format!("C: {value}"),
            Fact::Typed => format!("WT: {value}"),
            Fact::Candidates => format!("#T = {value}"),
            Fact::Order => format!("O = {value}"),
            Fact::Rules => format!("S = {value}"),
            Fact::ExtraParameters => format!("#E = {value}"),
            Fact::Types | Fact::Arrows | Fact::Code => format!("`{value}`"),
            Fact::Blame => format!("refused at `{value}`"),
            Fact::Value => format!("value `{value}`"),
            Fact::Steps => format!("{value} steps"),
            Fact::Lead => format!("the lead {value}"),
        }
    }
}
