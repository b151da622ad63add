//! Diagnostics with the lines that they are about.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use horseplay_core::{Diagnostic, Location, Severity, Source};

/// A term can span a whole generated file, and its beginning is enough to find it by.
const LONGEST_MARK: usize = 200;

pub fn diagnostics(name: &str, source: &Source, diagnostics: &[Diagnostic]) {
    let marked = |location: Location| {
        let range = source.byte_range(location);
        let mut characters = source.text()[range.clone()].char_indices();
        range.start
            ..characters.nth(LONGEST_MARK).map_or(range.end, |(index, _)| range.start + index)
    };
    for diagnostic in diagnostics {
        let level =
            if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let related = diagnostic.related.iter().map(|label| {
            AnnotationKind::Context.span(marked(label.location)).label(&label.message)
        });
        let snippet = Snippet::source(source.text())
            .path(name)
            .annotation(AnnotationKind::Primary.span(marked(diagnostic.location)))
            .annotations(related);
        let hint = Level::HELP.with_name("hint").message(&diagnostic.hint);
        let group = level.primary_title(&diagnostic.message).element(snippet).element(hint);
        // Nothing is left to do if standard error is closed.
        let _ = writeln!(anstream::stderr(), "{}\n", Renderer::styled().render(&[group]));
    }
}
