//! CSV that is safe to open in a spreadsheet.

/// The text begins with a byte-order mark, without which Excel misreads UTF-8.
pub fn write<Row: IntoIterator<Item = String>>(rows: impl IntoIterator<Item = Row>) -> String {
    let mut text = "\u{FEFF}".to_owned();
    for row in rows {
        text += &row.into_iter().map(|text| cell(&text)).collect::<Vec<_>>().join(",");
        text += "\r\n";
    }
    text
}

/// Always in quotes. What could be read as a formula gets an apostrophe first, and so does what
/// follows a `;`, since some locales split there whatever the quotes say.
fn cell(text: &str) -> String {
    let text = text.replace(char::is_control, " ").replace('"', "\"\"");
    let guarded = text.split(';').map(|part| {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let is_formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        format!("{}{part}", if is_formula { "'" } else { "" })
    });
    format!("\"{}\"", guarded.collect::<Vec<_>>().join(";"))
}
