//! Reads LaTeX one command, group or formula at a time.

use crate::statement::math::{self, Formula};

const VERBATIM: [&str; 5] = ["verbatim", "Verbatim", "lstlisting", "minted", "verbatim*"];
const MAX_OPTION_BYTES: usize = 500;

pub(super) enum LatexToken<'a> {
    /// The command's name without the backslash. `\begin{x}` and `\end{x}` are named `begin{x}` and
    /// `end{x}`.
    Command(&'a str),
    Formula(Formula<'a>),
    Verbatim {
        text: &'a str,
        is_block: bool,
    },
    Comment,
    Character(char),
}

pub(super) struct LatexCursor<'a> {
    pub rest: &'a str,
}

impl<'a> LatexCursor<'a> {
    /// The next token, and the source text of that token.
    pub fn next(&mut self) -> Option<(LatexToken<'a>, &'a str)> {
        let before = self.rest;
        let character = before.chars().next()?;
        let opens = character == '$' || before.starts_with("\\(") || before.starts_with("\\[");
        let token = if let Some(formula) = opens.then(|| math::at(before, 0)).flatten() {
            self.take(formula.range.end);
            LatexToken::Formula(formula)
        } else if character == '\\' {
            self.command()
        } else if character == '%' {
            self.until("\n");
            LatexToken::Comment
        } else {
            self.take(character.len_utf8());
            LatexToken::Character(character)
        };
        Some((token, &before[..before.len() - self.rest.len()]))
    }

    fn command(&mut self) -> LatexToken<'a> {
        self.take(1);
        let start = self.rest;
        let letters = start.bytes().take_while(u8::is_ascii_alphabetic).count();
        let first = start.chars().next().map_or(0, char::len_utf8);
        match self.take(letters.max(first)) {
            "verb" => {
                self.skip_star();
                let mark = self.take(self.rest.chars().next().map_or(0, char::len_utf8));
                let (text, is_block) = (self.until(mark), false);
                LatexToken::Verbatim { text, is_block }
            }
            word @ ("begin" | "end") if self.rest.starts_with('{') => {
                let environment = self.group();
                if word == "begin" && VERBATIM.contains(&environment) {
                    let (text, is_block) = (self.until(&format!("\\end{{{environment}}}")), true);
                    return LatexToken::Verbatim { text, is_block };
                }
                LatexToken::Command(&start[..start.len() - self.rest.len()])
            }
            name => LatexToken::Command(name),
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    /// Returns the text before `end`, and moves past `end`. Without an `end`, returns all that is
    /// left.
    pub fn until(&mut self, end: &str) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_once(end).unwrap_or((self.rest, ""));
        taken
    }

    pub fn skip_star(&mut self) {
        self.rest = self.rest.strip_prefix('*').unwrap_or(self.rest);
    }

    /// An argument in braces, or nothing if none follows.
    pub fn group(&mut self) -> &'a str {
        let Some(inside) = self.rest.trim_start().strip_prefix('{') else {
            return "";
        };
        let mut depth = 0;
        let mut bytes = inside.bytes().enumerate();
        while let Some((index, byte)) = bytes.next() {
            match byte {
                b'\\' => _ = bytes.next(),
                b'{' => depth += 1,
                b'}' if depth > 0 => depth -= 1,
                b'}' => {
                    self.rest = &inside[index + 1..];
                    return &inside[..index];
                }
                _ => {}
            }
        }
        self.rest = "";
        inside
    }

    /// An argument in square brackets, or nothing if none follows.
    pub fn option(&mut self) -> &'a str {
        let inside = self.rest.trim_start_matches(' ').strip_prefix('[');
        let found = inside.and_then(|inside| {
            let end = inside[..inside.floor_char_boundary(MAX_OPTION_BYTES)].find(']')?;
            Some((&inside[..end], &inside[end + 1..]))
        });
        let option;
        (option, self.rest) = found.unwrap_or(("", self.rest));
        option
    }
}
