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

/// Always in quotes, since some locales also split at `;`. What could be read as a formula gets an
/// apostrophe first.
fn cell(text: &str) -> String {
    let text = text.replace(char::is_control, " ").replace('"', "\"\"");
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("\"{}{text}\"", if is_formula { "'" } else { "" })
}
