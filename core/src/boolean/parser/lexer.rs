//! The tokens of `.bool` files.

use logos::{FilterResult, Lexer, Logos};

use crate::source::wide_names::{begins_name, continues_name, widen};
use crate::source::{Span, skip_nested_comment};

#[derive(Logos, Debug, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[\s\u{FEFF}\u{200B}]+")]
pub enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_']*")]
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
    let begins = |letter| begins_name(letter) && !matches!(letter, 'λ' | 'Ω');
    let (mut lexer, mut tokens) = (Token::lexer(text), Vec::new());
    while let Some(token) = lexer.next() {
        let is_name = widen(&mut lexer, begins, continues_name);
        let token = if is_name { Token::Name } else { token.unwrap_or(Token::Invalid) };
        tokens.push((token, Span::new(lexer.span().start, lexer.span().end)));
    }
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.push((Token::End, Span { start: end, end }));
    tokens
}
