//! Names beyond ASCII. The lexers' patterns leave them out: a class such as `\p{L}` makes a function
//! of 100 kB, and a browser takes a third of a second of a core to optimise that.

use logos::{Lexer, Logos};
use unicode_properties::{GeneralCategoryGroup as Group, UnicodeGeneralCategory};

pub fn begins_name(letter: char) -> bool {
    letter == '_' || letter.general_category_group() == Group::Letter
}

pub fn continues_name(letter: char) -> bool {
    matches!(letter, '_' | '\'')
        || matches!(letter.general_category_group(), Group::Letter | Group::Mark | Group::Number)
}

/// If the last token is the beginning of a name that is not all ASCII, makes it the whole name.
#[inline]
pub fn widen<'text, T: Logos<'text, Source = str>>(
    lexer: &mut Lexer<'text, T>,
    begins: fn(char) -> bool,
    continues: fn(char) -> bool,
) -> bool {
    let (text, token) = (lexer.source(), lexer.span());
    let is_wide = |offset| text.as_bytes().get(offset).is_some_and(|byte: &u8| !byte.is_ascii());
    if !is_wide(token.start) && !is_wide(token.end) {
        return false;
    }
    let name = name_at(&text[token.start..], begins, continues);
    if name.is_ascii() {
        return false;
    }
    lexer.bump(name.len() - token.len());
    true
}

#[cold]
fn name_at(text: &str, begins: fn(char) -> bool, continues: fn(char) -> bool) -> &str {
    let Some(tail) = text.strip_prefix(begins) else { return "" };
    &text[..text.len() - tail.trim_start_matches(continues).len()]
}
