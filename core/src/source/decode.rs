//! From the bytes of a file to text, whichever editor saved it.

use std::borrow::Cow;

pub fn to_unicode(bytes: &[u8]) -> Cow<'_, str> {
    // Without a byte-order mark, the zero bytes of the first ASCII character give the width away.
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes).into(),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => utf32(bytes, u32::from_be_bytes).into(),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes).into(),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes).into(),
        _ => std::str::from_utf8(bytes).map_or_else(|_| legacy(bytes).into(), Cow::Borrowed),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, odd_byte) = bytes.as_chunks::<2>();
    let mut text = String::from_utf16_lossy(&units.iter().map(|&u| unit(u)).collect::<Vec<_>>());
    text.extend(odd_byte.iter().map(|_| char::REPLACEMENT_CHARACTER));
    text
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, _) = bytes.as_chunks::<4>();
    units.iter().map(|&u| char::from_u32(unit(u)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// A legacy encoding cannot be told from its bytes, so its letters are marked and not guessed:
/// harmless in a comment, and an error anywhere else. No such encoding reuses `*` or `/` inside a
/// letter, so comments end where they should.
fn legacy(bytes: &[u8]) -> String {
    const NO_BREAK_SPACE: u8 = 0xA0;
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        match chunk.invalid() {
            [] => {}
            [NO_BREAK_SPACE] => text.push('\u{A0}'),
            _ => text.push(char::REPLACEMENT_CHARACTER),
        }
    }
    text
}

/// Drops a byte-order mark and the end-of-file mark of DOS, and ends every line with `\n`.
pub fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    }
}
