//! Splits a source into tokens, ignoring its names, literals, comments and layout.

/// Only this many tokens of a source are compared.
const MAX_TOKENS: usize = 20_000;

/// The kind of an operator or punctuation mark is its ASCII code, so other kinds start at 128.
const NAME: u8 = 128;
const NUMBER: u8 = 129;
const TEXT: u8 = 130;
const FIRST_KEYWORD: u8 = 131;

/// How a language writes comments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// `//` and `/* */`.
    C,
    /// `#`.
    Python,
    /// `{ }`, `(* *)` and `//`. Case does not matter.
    Pascal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: u8,
    /// Counts from 1.
    pub line: u32,
}

impl Syntax {
    pub fn of_file(name: &str) -> Self {
        let extension = name.rsplit('.').next().unwrap_or_default();
        match extension.to_ascii_lowercase().as_str() {
            "py" | "py3" | "rb" | "sh" | "pl" => Self::Python,
            "pas" | "pp" | "dpr" => Self::Pascal,
            _ => Self::C,
        }
    }

    /// The length of the comment or import that `rest` begins with.
    fn ignored_length(self, rest: &[u8]) -> Option<usize> {
        let (opening, closing): (usize, &[u8]) = match (self, rest) {
            (Self::Python, [b'#', ..]) | (Self::C | Self::Pascal, [b'/', b'/', ..]) => (1, b"\n"),
            (Self::Python, [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..]) => (3, &rest[..3]),
            (Self::C, [b'/', b'*', ..]) => (2, b"*/"),
            (Self::Pascal, [b'{', ..]) => (1, b"}"),
            (Self::Pascal, [b'(', b'*', ..]) => (2, b"*)"),
            (_, [b'#' | b'i', ..])
                if rest.starts_with(b"#include") || rest.starts_with(b"import ") =>
            {
                (1, b"\n")
            }
            _ => return None,
        };
        let end = rest[opening..]
            .windows(closing.len())
            .position(|it| it == closing);
        Some(end.map_or(rest.len(), |end| opening + end + closing.len()))
    }

    /// The length of the quoted text that `rest` begins with.
    fn quoted_length(self, rest: &[u8]) -> Option<usize> {
        let quote = *rest
            .first()
            .filter(|it| matches!(it, b'"' | b'\'' | b'`'))?;
        // Rust's lifetime `'a` does not start a quoted text.
        if (self, quote) == (Self::C, b'\'') && is_lifetime(rest) {
            return None;
        }
        let mut at = 1;
        while rest.get(at).is_some_and(|&it| it != quote && it != b'\n') {
            at += 1 + usize::from(rest[at] == b'\\' && self != Self::Pascal);
        }
        Some((at + 1).min(rest.len()))
    }
}

fn is_lifetime(rest: &[u8]) -> bool {
    matches!(rest, [_, letter, b'>' | b',' | b' ' | b':', ..] if letter.is_ascii_lowercase())
        || rest.starts_with(b"'static ")
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$') || !byte.is_ascii()
}

/// The token kind of a word. Control keywords have kinds of their own. Types count as names,
/// because they are as easy to change.
fn word_kind(word: &[u8]) -> Option<u8> {
    let keyword = match word {
        b"begin" | b"end" | b"std" => return None,
        [b'0'..=b'9', ..] => return Some(NUMBER),
        b"if" => 0,
        b"else" => 1,
        b"elif" => 2,
        b"for" => 3,
        b"while" => 4,
        b"do" | b"loop" | b"repeat" => 5,
        b"switch" | b"match" | b"when" => 6,
        b"case" => 7,
        b"break" => 8,
        b"continue" => 9,
        b"return" => 10,
        b"def" | b"fn" | b"fun" | b"func" | b"function" | b"procedure" | b"lambda" => 11,
        b"class" | b"struct" | b"record" => 12,
        b"new" => 13,
        b"in" | b"to" | b"downto" => 14,
        b"and" => 15,
        b"or" => 16,
        b"not" => 17,
        b"then" => 18,
        b"until" => 19,
        b"try" => 20,
        _ => return Some(NAME),
    };
    Some(FIRST_KEYWORD + keyword)
}

pub fn tokens(source: &str, syntax: Syntax) -> Vec<Token> {
    let lowered = (syntax == Syntax::Pascal).then(|| source.to_ascii_lowercase());
    let mut rest = lowered.as_deref().unwrap_or(source).as_bytes();
    let (mut tokens, mut line) = (Vec::<Token>::new(), 1);
    while let Some(&first) = rest.first().filter(|_| tokens.len() < MAX_TOKENS) {
        let (length, kind) = if let Some(length) = syntax.ignored_length(rest) {
            (length, None)
        } else if let Some(length) = syntax.quoted_length(rest) {
            (length, Some(TEXT))
        } else if is_word_byte(first) {
            let length = rest.iter().take_while(|&&it| is_word_byte(it)).count();
            (length, word_kind(&rest[..length]))
        } else if rest.starts_with(b"::") {
            (2, None)
        } else {
            let is_layout = first <= b' ' || matches!(first, b'{' | b'}' | b';' | b'\\');
            (1, (!is_layout).then_some(first))
        };
        // `long long x` and `ll x` are the same.
        let repeats = kind == Some(NAME) && tokens.last().is_some_and(|it| it.kind == NAME);
        tokens.extend(kind.filter(|_| !repeats).map(|kind| Token { kind, line }));
        line += rest[..length].iter().filter(|&&it| it == b'\n').count() as u32;
        rest = &rest[length..];
    }
    tokens
}
