//! Small damage to texts and to JSON. Most of it respects tokens, so that it gets past the lexer.

use fastrand::Rng;
use serde_json::Value;

const ODD_TOKENS: &[&str] = &[
    "0",
    "1",
    "-1",
    "10000",
    "4294967295",
    "4294967296",
    "4611686018427387904",
    "9223372036854775807",
    "-9223372036854775808",
    "99999999999999999999999",
    "1e999",
    "1.",
    "_",
    "'",
    "'a",
    "\"",
    "\\",
    "\0",
    "\r",
    "\t",
    "\u{a0}",
    "\u{feff}",
    "\u{2028}",
    "é",
    "𝒙",
    "λ",
    "→",
    "⟨",
    "⟩",
    "≤",
    "(*",
    "*)",
    "/*",
    "*/",
    "()",
    "[]",
    "%",
    "#",
    "|",
];

/// Words, runs of space, runs of operator characters, and single brackets.
fn tokens(text: &str) -> Vec<&str> {
    let class = |character: char| match character {
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | '"' => None,
        _ if character.is_whitespace() => Some(0),
        _ if is_word(character) => Some(1),
        _ => Some(2),
    };
    let (mut tokens, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let differs =
            |&(_, next): &(usize, char)| class(first).is_none() || class(next) != class(first);
        let end = rest.char_indices().skip(1).find(differs).map_or(rest.len(), |(end, _)| end);
        tokens.push(&rest[..end]);
        rest = &rest[end..];
    }
    tokens
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The bracketed group that opens at `start`, or else that token alone.
fn group(tokens: &[&str], start: usize) -> std::ops::Range<usize> {
    let mut depth = 0;
    let length = tokens[start..].iter().position(|&token| {
        depth += i32::from(token == "(") - i32::from(token == ")");
        depth <= 0
    });
    start..start + 1 + length.unwrap_or(0)
}

/// A few changes, with material from the text itself and from a `donor`.
pub fn text(text: &str, donor: &str, rng: &mut Rng) -> Vec<u8> {
    let (mut tokens, donor) = (tokens(text), tokens(donor));
    for _ in 0..[1, 1, 1, 2, 3, 6][rng.usize(..6)] {
        if !tokens.is_empty() && !donor.is_empty() {
            change(&mut tokens, &donor, rng);
        }
    }
    let mut bytes = tokens.concat().into_bytes();
    match rng.u8(..40) {
        0 => bytes.truncate(rng.usize(..=bytes.len())),
        1 => bytes.insert(rng.usize(..=bytes.len()), rng.u8(..)),
        2 => drop(bytes.splice(..0, [0xff, 0xfe])),
        _ => {}
    }
    bytes
}

fn change<'a>(tokens: &mut Vec<&'a str>, donor: &[&'a str], rng: &mut Rng) {
    let solid = |tokens: &[&str], rng: &mut Rng| {
        let index = rng.usize(..tokens.len());
        index - usize::from(index > 0 && tokens[index].trim().is_empty())
    };
    let (at, from, given) = (solid(tokens, rng), solid(tokens, rng), solid(donor, rng));
    let stretch =
        |start: usize, length: usize, rng: &mut Rng| start..length.min(start + 1 + rng.usize(..12));
    let (place, with): (_, Vec<&str>) = match rng.u8(..24) {
        0 | 1 => (group(tokens, at), Vec::new()),
        2 => (stretch(at, tokens.len(), rng), Vec::new()),
        3..=5 => (group(tokens, at), tokens[group(tokens, from)].to_vec()),
        6 | 7 => (group(tokens, at), donor[group(donor, given)].to_vec()),
        8 => (at..at, [&tokens[group(tokens, from)], &[" "]].concat()),
        9 => (at..at, donor[stretch(given, donor.len(), rng)].to_vec()),
        10 | 11 => {
            (at..at + usize::from(rng.bool()), vec![ODD_TOKENS[rng.usize(..ODD_TOKENS.len())]])
        }
        12 => (
            at..at,
            tokens[stretch(at, tokens.len(), rng)].repeat([2, 3, 300, 3000][rng.usize(..4)]),
        ),
        13 => {
            // Nests a group in itself, over and over.
            let (outer, times) = (group(tokens, at), [2, 30, 1500][rng.usize(..3)]);
            let inner = group(tokens, rng.usize(outer.clone()));
            let (before, after) = (outer.start..inner.start, inner.end..outer.end.max(inner.end));
            let times = times.min(20_000 / outer.len() + 1);
            let nested =
                [tokens[before].repeat(times), tokens[inner].to_vec(), tokens[after].repeat(times)];
            (outer, nested.concat())
        }
        14 | 15 => {
            let line_start = |tokens: &[&str], index: usize| {
                tokens[..index].iter().rposition(|token| token.contains('\n')).unwrap_or(0)
            };
            let (start, lent) = (line_start(tokens, at), line_start(donor, given));
            let length = donor[lent + 1..].iter().take_while(|token| !token.contains('\n')).count();
            (start..start, donor[lent..=lent + length].to_vec())
        }
        // A token of the same kind most often leaves a text that still means something.
        _ => {
            let kind = |token: &str| {
                let first = token.chars().next().unwrap_or(' ');
                (is_word(first), first.is_uppercase(), first.is_numeric(), token.trim().is_empty())
            };
            let near = &tokens[at.saturating_sub(60)..tokens.len().min(at + 60)];
            let alike: Vec<_> = near.iter().filter(|it| kind(it) == kind(tokens[at])).collect();
            (at..at + 1, vec![*alike[rng.usize(..alike.len())]])
        }
    };
    tokens.splice(place, with);
}

/// Changes one number or string, or drops, repeats or swaps entries of one list or object.
pub fn json(value: &mut Value, rng: &mut Rng) {
    match value {
        Value::Object(fields) if fields.is_empty() => *value = Value::Null,
        Value::Object(fields) => {
            // The larger fields are the evidence, and the others are soon covered.
            let weights: Vec<usize> =
                fields.values().map(|it| it.to_string().len().min(400)).collect();
            let mut left = rng.usize(..weights.iter().sum::<usize>());
            let index = weights
                .iter()
                .position(|&it| left.checked_sub(it).map(|rest| left = rest).is_none());
            json(fields.values_mut().nth(index.unwrap()).unwrap(), rng);
        }
        Value::Array(items) if items.is_empty() => items.push(rng.u32(..3).into()),
        Value::Array(items) => {
            let (index, other) = (rng.usize(..items.len()), rng.usize(..items.len()));
            match rng.u8(..14) {
                0 => drop(items.remove(index)),
                1 => items.push(items[index].clone()),
                2 => items.swap(index, other),
                3 => items.truncate(index),
                _ => json(&mut items[index], rng),
            }
        }
        Value::String(old) => *old = String::from_utf8_lossy(&text(old, old, rng)).into_owned(),
        Value::Bool(truth) => *truth = !*truth,
        _ => {
            let old = value.as_i64().unwrap_or(0);
            let extremes = [0, -1, 1 << 31, u32::MAX.into(), i64::MAX, i64::MIN];
            *value = match rng.u8(..10) {
                0 => Value::Null,
                1 | 2 => extremes[rng.usize(..extremes.len())].into(),
                3 | 4 => rng.i64(0..64).into(),
                _ => old.saturating_add(rng.i64(-3..=3)).into(),
            };
        }
    }
}
