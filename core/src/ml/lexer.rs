//! OCaml's tokens, and the papers' symbols for some of them.

use logos::{FilterResult, Lexer, Logos};
use unicode_properties::GeneralCategory::{LowercaseLetter, OtherLetter, UppercaseLetter};
use unicode_properties::UnicodeGeneralCategory;

use super::Dialect;
use crate::source::wide_names::{continues_name, widen};
use crate::source::{Fault, Span, skip_nested_comment};

pub type Spelling = &'static str;

#[derive(Logos, Debug, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[\s\u{FEFF}\u{200B}]+")]
pub enum Token {
    #[regex("[a-z_][A-Za-z0-9_']*")]
    #[regex(r"[A-Z][A-Za-z0-9_]*\.[a-z_][A-Za-z0-9_']*")]
    Name,
    #[regex("[A-Z][A-Za-z0-9_']*")]
    Constructor,
    #[regex(r"'[a-z][A-Za-z0-9_]*")]
    TypeVariable,
    #[regex("[0-9][0-9_]*")]
    Int,
    #[regex(r"[0-9][0-9_]*(\.[0-9_]*([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)")]
    Float,
    #[regex(r#""([^"\\]|\\.)*""#)]
    Text,
    /// A keyword or a symbol, in its usual spelling.
    #[regex(
        "let|rec|letrec|and|in|fun|function|if|then|else|begin|end|match|with|when|true|false|assert|mod|_|try|exception|of",
        spelling,
        priority = 9
    )]
    #[regex(r"\(|\)|\[|\]|,|;|;;|:|::|\||\|\||&|&&|->|=|<>|==|!=|<|<=|>|>=|\+|-|\*|/|\+\.|-\.|\*\.|/\.|@|\.|\.<|>\.|\.~|~|λ|→|≤|≥|≠|⟨|⟩|∼|˜|∧|:=|!|\^|%|∀|≻", spelling)]
    Word(Spelling),
    /// OCaml that has no meaning here.
    #[regex(
        "while|for|open|module|external|lazy|mutable|object|class|as|val|include|struct",
        priority = 9
    )]
    #[regex(r"\{|\}|\[\||\|\]|<-|\|>|@@|'[^']'")]
    Foreign,
    /// A section of an automaton, which ends the program.
    #[regex("%BEGIN(A|R|ATA)")]
    Section,
    #[token("(*", comment)]
    OpenComment,
    Invalid,
    End,
}

const WORDS: &[&str] = &[
    "let",
    "rec",
    "letrec",
    "and",
    "in",
    "fun",
    "function",
    "if",
    "then",
    "else",
    "begin",
    "end",
    "match",
    "with",
    "when",
    "true",
    "false",
    "assert",
    "mod",
    "_",
    "(",
    ")",
    "[",
    "]",
    ",",
    ";",
    ";;",
    ":",
    "::",
    "|",
    "||",
    "&",
    "&&",
    "->",
    "=",
    "<>",
    "<",
    "<=",
    ">",
    ">=",
    "+",
    "-",
    "*",
    "/",
    "+.",
    "-.",
    "*.",
    "/.",
    "@",
    ".",
    ".<",
    ">.",
    ".~",
    "try",
    "exception",
    "of",
    ":=",
    "!",
    "^",
    "%",
    "∀",
];

fn spelling(lexer: &mut Lexer<Token>) -> Option<&'static str> {
    match lexer.slice() {
        "λ" => Some("fun"),
        "→" => Some("->"),
        "≤" => Some("<="),
        "≥" => Some(">="),
        "≠" | "!=" => Some("<>"),
        "==" => Some("="),
        "⟨" => Some(".<"),
        "⟩" => Some(">."),
        "~" | "∼" | "˜" => Some(".~"),
        "∧" => Some("&"),
        "≻" => Some(">"),
        other => WORDS.iter().copied().find(|&word| word == other),
    }
}

fn comment(lexer: &mut Lexer<Token>) -> FilterResult<(), ()> {
    let length = skip_nested_comment(lexer.remainder(), *b"(*", *b"*)");
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    if length.is_some() { FilterResult::Skip } else { FilterResult::Emit(()) }
}

/// `λ` stands for `fun`, so it is no part of a variable.
fn widened(token: Token, lexer: &mut Lexer<Token>) -> Token {
    let is_small = |letter: char| match letter {
        '_' => true,
        'λ' => false,
        _ => matches!(letter.general_category(), LowercaseLetter | OtherLetter),
    };
    if widen(lexer, is_small, |letter| continues_name(letter) && letter != 'λ') {
        Token::Name
    } else if widen(lexer, |letter| letter.general_category() == UppercaseLetter, continues_name) {
        Token::Constructor
    } else {
        token
    }
}

/// What a token is to a dialect that may not have it.
fn admitted(token: Token, dialect: Dialect) -> Token {
    use Token::{Foreign, Invalid, Section, Word};
    match (token, dialect) {
        (Word("try" | "exception" | "of"), Dialect::Generator | Dialect::Staged)
        | (Word(":=" | "!" | "^"), Dialect::Generator | Dialect::Program)
        | (Word(".<" | ">." | ".~"), Dialect::Program) => Foreign,
        (Word("%" | "∀"), Dialect::Generator | Dialect::Program)
        | (Section, Dialect::Program | Dialect::Staged) => Invalid,
        _ => token,
    }
}

/// The tokens up to the end of the program, and that end: [`Token::End`] or [`Token::Section`].
pub fn tokens(text: &str, dialect: Dialect) -> Vec<(Token, Span)> {
    let (mut lexer, mut tokens) = (Token::lexer(text), Vec::new());
    while let Some(token) = lexer.next() {
        let token = admitted(widened(token.unwrap_or(Token::Invalid), &mut lexer), dialect);
        tokens.push((token, Span::new(lexer.span().start, lexer.span().end)));
        if token == Token::Section {
            return tokens;
        }
    }
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.push((Token::End, Span { start: end, end }));
    tokens
}

/// The error for a token that is wrong wherever it stands.
pub fn refusal(token: Token, span: Span, text: &str, dialect: Dialect) -> Option<Fault> {
    let word = &text[span.range()];
    let construct = match (token, word) {
        (Token::OpenComment, _) => {
            let hint = "close it with `*)`; comments nest, so each `(*` inside needs its own";
            return Some(Fault::error(
                Span { end: span.start + 2, ..span },
                "this comment never ends",
                hint,
            ));
        }
        (Token::Invalid, _) => {
            return Some(Fault::stray_character(text, span, "a comment is written `(* … *)`"));
        }
        (Token::Text, _) | (Token::Foreign | Token::Word(_), "^") => "strings",
        (Token::Foreign, "try" | "exception") => "exceptions",
        (Token::Foreign, "while" | "for") => "loops",
        (Token::Foreign, "open" | "module" | "include" | "struct" | "external" | "val") => {
            "modules"
        }
        (Token::Foreign, "{" | "}" | "mutable") => "records",
        (Token::Foreign, "[|" | "|]" | "<-") => "arrays",
        (Token::Foreign, "!" | ":=") => "references",
        (Token::Foreign, "object" | "class") => "objects",
        (Token::Foreign, "lazy") => "lazy values",
        (Token::Foreign, "as") => "`as` patterns",
        (Token::Foreign, "of") => "variant types",
        (Token::Foreign, "|>" | "@@") => "application operators",
        (Token::Foreign, "~") => "labelled arguments",
        (Token::Foreign, _) if !word.starts_with('\'') => "brackets and escapes",
        (Token::Foreign, _) => "characters",
        _ => return None,
    };
    Some(dialect.unsupported(span, construct))
}

impl Dialect {
    pub fn unsupported(self, span: Span, construct: &str) -> Fault {
        let hint = match self {
            Dialect::Generator => {
                "the language has functions, integers, floats, Booleans, tuples, lists and code"
            }
            Dialect::Program => {
                "the language has functions, integers, Booleans, tuples, lists and exceptions"
            }
            Dialect::Staged => {
                "the language has functions, integers, Booleans, tuples, lists, cells and code"
            }
        };
        Fault::error(span, format!("{construct} are not supported"), hint)
    }
}
