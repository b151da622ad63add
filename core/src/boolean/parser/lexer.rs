//! The tokens of `.bool` files.

use logos::{FilterResult, Lexer, Logos};

use crate::source::{Span, skip_nested_comment};

#[derive(Logos, Debug, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[\s\u{FEFF}\u{200B}]+")]
pub enum Token {
    #[regex(r"[[\p{L}_]&&[^λΩ]][\p{L}\p{M}\p{N}_']*")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex("let|rec|in|fun|if|then|else|assume|true|false|not|fail|omega", priority = 9)]
    #[regex(r"\(|\)|\[|\]|,|;|;;|:|=|->|<>|&&|\|\||\.|/|λ|→|⊕|∧|∨|¬|Ω")]
    Word,
    #[token("(*", comment)]
    OpenComment,
    Invalid,
    End,
}

fn comment(lexer: &mut Lexer<Token>) -> FilterResult<(), ()> {
    let length = skip_nested_comment(lexer.remainder(), *b"(*", *b"*)");
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    if length.is_some() { FilterResult::Skip } else { FilterResult::Emit(()) }
}

/// The usual spelling of a word, which may be written as in the paper.
pub fn spelling(word: &str) -> &str {
    match word {
        "λ" => "fun",
        "→" => "->",
        "⊕" => "<>",
        "∧" => "&&",
        "∨" => "||",
        "¬" => "not",
        "Ω" => "omega",
        other => other,
    }
}

/// The last is [`Token::End`].
pub fn tokens(text: &str) -> Vec<(Token, Span)> {
    let mut tokens: Vec<(Token, Span)> = Token::lexer(text)
        .spanned()
        .map(|(token, at)| (token.unwrap_or(Token::Invalid), Span::new(at.start, at.end)))
        .collect();
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.push((Token::End, Span { start: end, end }));
    tokens
}
