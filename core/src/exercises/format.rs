//! The exercise file: which fields and sections each kind has, and what a student is shown of them.

use serde::Serialize;

use super::sections::{self, Document, Entry};
use super::{LONGEST_TEXT, PastStep, SketchNode, text};
use crate::source::{Diagnostic, Fault, Language, Source, Span, nearest, quoted};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ExerciseKind {
    Automaton,
    Scheme,
    Repair,
    Types,
    Steps,
}

/// An exercise as it is shown.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Sheet {
    /// Names the exercise in a file of answers.
    pub id: String,
    pub title: String,
    pub kind: ExerciseKind,
    pub language: Language,
    pub credit: String,
    pub statement: String,
    pub hints: Vec<String>,
    /// The fixed texts before and after the answer. Either may be empty.
    pub given: String,
    pub after: String,
    pub starter: String,
    pub solution: Option<String>,
    /// The number of the answer's first line.
    pub first_line: u32,
    /// What stands around the answer to make a whole file. Without it, `given` is that file.
    pub frame: Option<(String, String)>,
    /// The labels of the trees that an automaton reads, each with its number of children.
    pub labels: Vec<(String, u32)>,
    /// The top of the tree that a scheme is to make.
    pub tree: Vec<SketchNode>,
    /// The runs that a repaired program must have.
    pub runs: Vec<String>,
    /// The steps before those to predict.
    pub history: Vec<PastStep>,
    /// The exercise's file, without its solution unless marking needs that.
    pub handout: String,
}

/// The parts of a file, for the reader of one kind.
pub struct Written<'a> {
    source: &'a Source,
    document: Document,
}

/// What a kind has besides the common parts. Sections are named with their `##`.
struct Layout {
    name: &'static str,
    kind: ExerciseKind,
    required: &'static [&'static str],
    optional: &'static [&'static str],
}

const REQUIRED: &[&str] = &["title", "kind", "## statement"];
const OPTIONAL: &[&str] = &["id", "credit", "## hint", "## starter", "## solution"];
const LAYOUTS: &[Layout] = &[
    Layout {
        name: "automaton",
        kind: ExerciseKind::Automaton,
        required: &["## solution"],
        optional: &["## given"],
    },
    Layout {
        name: "scheme",
        kind: ExerciseKind::Scheme,
        required: &["## solution"],
        optional: &["## given"],
    },
    Layout {
        name: "repair",
        kind: ExerciseKind::Repair,
        required: &["language", "## starter", "## after", "## runs"],
        optional: &["## given"],
    },
    Layout { name: "types", kind: ExerciseKind::Types, required: &["## given"], optional: &[] },
    Layout {
        name: "steps",
        kind: ExerciseKind::Steps,
        required: &["steps", "## given"],
        optional: &[],
    },
];

impl Written<'_> {
    /// An absent one is empty, and stands at the header.
    pub fn field(&self, name: &str) -> Entry {
        self.entry(&self.document.fields, name)
    }

    pub fn section(&self, name: &str) -> Entry {
        self.entry(&self.document.sections, name)
    }

    fn entry(&self, entries: &[Entry], name: &str) -> Entry {
        let absent = || Entry { span: self.document.header, line: 1, ..Entry::default() };
        entries.iter().find(|entry| entry.name == name).cloned().unwrap_or_else(absent)
    }

    pub fn error(&self, span: Span, message: impl Into<String>, hint: &str) -> Vec<Diagnostic> {
        vec![Fault::error(span, message, hint).locate(self.source)]
    }

    /// Where the line of that index in a section stands.
    pub fn line_of(&self, section: &Entry, index: usize) -> Span {
        let line = text::lines(self.source.text()).nth(section.line as usize - 1 + index);
        line.map_or(section.span, |(start, line)| Span::new(start, start + line.len()))
    }

    fn entries(&self) -> impl Iterator<Item = (String, &Entry)> {
        let Document { fields, sections, .. } = &self.document;
        let headed = sections.iter().map(|section| (format!("## {}", section.name), section));
        fields.iter().map(|field| (field.name.clone(), field)).chain(headed)
    }

    fn layout(&self) -> Result<&'static Layout, Vec<Diagnostic>> {
        let Entry { text, span, .. } = self.field("kind");
        LAYOUTS.iter().find(|layout| text.eq_ignore_ascii_case(layout.name)).ok_or_else(|| {
            let message = match text.as_str() {
                "" => "the exercise has no `kind`".to_owned(),
                _ => format!("{} is no kind of exercise", quoted(&text)),
            };
            self.error(span, message, "write `kind:` and automaton, scheme, repair, types or steps")
        })
    }

    fn misfits(&self, layout: &Layout) -> Vec<Fault> {
        let known = [REQUIRED, layout.required, OPTIONAL, layout.optional].concat();
        let (mut faults, mut seen) = (Vec::new(), Vec::new());
        for (name, entry) in self.entries() {
            let is_needed = REQUIRED.iter().chain(layout.required).any(|&needed| needed == name);
            if !known.contains(&name.as_str()) {
                let hint = match nearest(&name, known.iter().copied()) {
                    Some(other) => format!("did you mean `{other}`?"),
                    None => format!("it can have `{}`", known.join("`, `")),
                };
                let message =
                    format!("an exercise of the kind `{}` has no {}", layout.name, quoted(&name));
                faults.push(Fault::error(entry.span, message, hint));
            } else if name != "## hint" && seen.contains(&name) {
                let message = format!("`{name}` comes twice");
                faults.push(Fault::error(entry.span, message, "only `## hint` may repeat"));
            } else {
                if entry.text.is_empty() && (is_needed || name == "## hint") {
                    faults.push(Fault::error(
                        entry.span,
                        format!("`{name}` is empty"),
                        "fill it in",
                    ));
                }
                faults.extend(self.undecoded(&name, entry));
                seen.push(name);
            }
        }
        for name in REQUIRED.iter().chain(layout.required) {
            if !seen.iter().any(|found| found == name) {
                let hint = format!("an exercise of the kind `{}` needs it", layout.name);
                faults.push(Fault::error(
                    self.document.header,
                    format!("`{name}` is missing"),
                    hint,
                ));
            }
        }
        faults
    }

    /// Code may have bytes of another encoding in its comments, but prose may not.
    fn undecoded(&self, name: &str, entry: &Entry) -> Option<Fault> {
        let is_prose = !name.starts_with('#') || ["## statement", "## hint"].contains(&name);
        let found = self.source.text()[entry.extent.range()].find(char::REPLACEMENT_CHARACTER);
        let start = entry.extent.start as usize + found.filter(|_| is_prose)?;
        let span = Span::new(start, start + char::REPLACEMENT_CHARACTER.len_utf8());
        Some(Fault::error(span, "these bytes are not UTF-8 text", "save the file as UTF-8"))
    }

    fn language(&self, kind: ExerciseKind) -> Result<Language, Vec<Diagnostic>> {
        let Entry { text, span, .. } = self.field("language");
        match Language::from_extension(text.trim_start_matches('.')) {
            _ if kind != ExerciseKind::Repair => Ok(Language::Scheme),
            Some(language) if language != Language::Scheme => Ok(language),
            _ => Err(self.error(
                span,
                format!("{} is no language of programs", quoted(&text)),
                "write ml, bool, gen or nj",
            )),
        }
    }

    fn id(&self) -> Result<String, Vec<Diagnostic>> {
        let named = Some(self.field("id")).filter(|id| !id.text.is_empty());
        let Entry { text, span, .. } = named.unwrap_or_else(|| self.field("title"));
        let lower = text.to_lowercase();
        let words: Vec<&str> =
            lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        if words.is_empty() {
            let hint = "add a field such as `id: week-1`, which names it in the students' answers";
            return Err(self.error(span, "this has no letter or digit", hint));
        }
        Ok(words.join("-"))
    }
}

pub fn read(source: &Source) -> Result<(Sheet, Written<'_>), Vec<Diagnostic>> {
    if source.text().len() > LONGEST_TEXT {
        let message = format!("the exercise is larger than {} MB", LONGEST_TEXT >> 20);
        let fault = Fault::error(Span::default(), message, "is this the right file?");
        return Err(vec![fault.locate(source)]);
    }
    let document =
        sections::read(source, "exercise").map_err(|fault| vec![fault.locate(source)])?;
    let written = Written { source, document };
    let layout = written.layout()?;
    let mut faults = written.misfits(layout);
    if !faults.is_empty() {
        faults.truncate(20);
        return Err(source.locate_all(faults));
    }
    let (solution, mut handout) = (written.section("solution"), source.text().to_owned());
    if !layout.required.contains(&"## solution") {
        handout.replace_range(solution.extent.range(), "");
    }
    let hints = written.document.sections.iter().filter(|section| section.name == "hint");
    let sheet = Sheet {
        id: written.id()?,
        title: written.field("title").text,
        kind: layout.kind,
        language: written.language(layout.kind)?,
        credit: written.field("credit").text,
        statement: written.section("statement").text,
        hints: hints.map(|hint| hint.text.clone()).collect(),
        given: written.section("given").text,
        after: written.section("after").text,
        starter: written.section("starter").text,
        solution: Some(solution.text).filter(|text| !text.is_empty()),
        first_line: 1,
        frame: None,
        labels: Vec::new(),
        tree: Vec::new(),
        runs: Vec::new(),
        history: Vec::new(),
        handout,
    };
    Ok((sheet, written))
}
