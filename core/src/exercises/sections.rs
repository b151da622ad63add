//! What the two file formats have in common: a line with the format and its version, fields such as
//! `title: …`, and sections under headings such as `## hint`.

use super::text;
use crate::source::{Fault, Source, Span, quoted};

pub const VERSION: u32 = 1;
const HEADING: &str = "##";

/// A field or a section.
#[derive(Debug, Clone, Default)]
pub struct Entry {
    pub name: String,
    /// Where the name stands.
    pub span: Span,
    pub text: String,
    /// The line on which the text begins.
    pub line: u32,
    /// All of its lines.
    pub extent: Span,
}

pub struct Document {
    pub header: Span,
    pub fields: Vec<Entry>,
    pub sections: Vec<Entry>,
}

fn header_words(text: &str) -> Vec<String> {
    let first = text.trim_start().lines().next().unwrap_or_default();
    first.split_whitespace().take(4).map(str::to_lowercase).collect()
}

/// Whether a text claims to be in this format, of whichever version.
pub fn is_headed(text: &str, format: &str) -> bool {
    header_words(text).starts_with(&["horseplay".to_owned(), format.to_owned()])
}

fn header(text: &str, format: &str) -> Result<Span, Box<Fault>> {
    let start = text.len() - text.trim_start().len();
    let line = text[start..].lines().next().unwrap_or_default();
    let span = Span::new(start, start + line.len());
    let expected = format!("the first line is `horseplay {format} {VERSION}`");
    let version = match &header_words(text)[..] {
        [_, _, version] if is_headed(text, format) => version.parse::<u32>().ok(),
        _ => None,
    };
    let fault = match version {
        Some(VERSION) => return Ok(span),
        Some(later) if later > VERSION => Fault::error(
            span,
            format!("this file is in version {later} of the format"),
            format!("this Horseplay reads version {VERSION}; use a later one"),
        ),
        _ => Fault::error(span, format!("this is no {format} file"), expected),
    };
    Err(fault.into())
}

pub fn read(source: &Source, format: &str) -> Result<Document, Box<Fault>> {
    let text = source.text();
    let header = header(text, format)?;
    let (mut fields, mut sections) = (Vec::<Entry>::new(), Vec::<Entry>::new());
    let lines = (1..).zip(text::lines(text));
    for (number, (start, line)) in lines.skip_while(|(_, (at, _))| *at <= header.end as usize) {
        let line = line.trim_end();
        let span = Span::new(start, start + line.len());
        let entry = |name: &str, text: &str, line| {
            let (name, text) = (name.to_lowercase(), text.trim().to_owned());
            Entry { name, span, text, line, extent: span }
        };
        if let Some(heading) = line.strip_prefix(HEADING) {
            let words: Vec<&str> = heading.trim_matches('#').split_whitespace().collect();
            sections.push(entry(&words.join(" "), "", number + 1));
        } else if let Some(section) = sections.last_mut() {
            section.extent = section.extent.to(span);
            if section.text.is_empty() && line.is_empty() {
                section.line += 1;
            } else {
                section.text.extend([line, "\n"]);
            }
        } else if line.is_empty() || line.starts_with('#') {
            continue;
        } else if let Some(field) =
            fields.last_mut().filter(|_| line.starts_with(char::is_whitespace))
        {
            field.text = format!("{} {}", field.text, line.trim_start()).trim_start().to_owned();
            field.extent = field.extent.to(span);
        } else if let Some((name, value)) = line.split_once(':') {
            fields.push(entry(name.trim(), value, number));
        } else {
            let hint = "a field is written `name: value`, and a section begins with `## name`";
            let message = format!("{} is neither a field nor a heading", quoted(line));
            return Err(Fault::error(span, message, hint).into());
        }
    }
    sections.iter_mut().for_each(|section| section.text.truncate(section.text.trim_end().len()));
    Ok(Document { header, fields, sections })
}
