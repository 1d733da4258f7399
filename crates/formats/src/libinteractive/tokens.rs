//! Splits an `.idl` file into words, numbers and signs.

use std::sync::LazyLock;

use regex::Regex;

use crate::pattern::pattern;

/// A fault in an `.idl` file.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {fault}")]
pub(crate) struct IdlError {
    line: usize,
    fault: String,
}

pub(super) struct Tokens<'a> {
    /// Each token with its line.
    tokens: Vec<(&'a str, usize)>,
    next: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Result<Self, IdlError> {
        static TOKEN: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"//[^\n]*|(?s:/\*.*?\*/)|/\*|-?\w+|\S"));
        let (mut tokens, mut line, mut counted) = (Vec::new(), 1, 0);
        for found in TOKEN.find_iter(source) {
            line += source[counted..found.start()].matches('\n').count();
            counted = found.start();
            match found.as_str() {
                "/*" => {
                    let fault = "this comment does not end; close it with */".to_owned();
                    return Err(IdlError { line, fault });
                }
                comment if comment.starts_with("//") || comment.starts_with("/*") => {}
                token => tokens.push((token, line)),
            }
        }
        Ok(Self { tokens, next: 0 })
    }

    pub fn peek(&self) -> Option<&'a str> {
        self.tokens.get(self.next).map(|(token, _)| *token)
    }

    /// Takes the next token if it is `wanted`.
    pub fn accept(&mut self, wanted: &str) -> bool {
        let is_wanted = self.peek() == Some(wanted);
        self.next += usize::from(is_wanted);
        is_wanted
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), IdlError> {
        self.read(&format!("\"{wanted}\""), |it| (it == wanted).then_some(()))
    }

    /// Takes the next token, which `convert` must accept. `expected` describes such a token.
    pub fn read<T>(
        &mut self,
        expected: &str,
        convert: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<T, IdlError> {
        let token = self.peek();
        self.next += usize::from(token.is_some());
        token.and_then(convert).ok_or_else(|| {
            self.error(match token {
                Some(token) => {
                    let start = &token[..token.floor_char_boundary(40)];
                    format!("expected {expected}, and found {start:?}")
                }
                None => format!("expected {expected}, and the file ends"),
            })
        })
    }

    /// An error on the line of the last token that was taken.
    pub fn error(&self, fault: impl Into<String>) -> IdlError {
        let last = self.tokens[..self.next].last();
        IdlError {
            line: last.map_or(1, |(_, line)| *line),
            fault: fault.into(),
        }
    }
}
