//! Reads LaTeX one command, group or formula at a time.

use crate::statement::math::{self, Formula};

const VERBATIM: [&str; 5] = ["verbatim", "Verbatim", "lstlisting", "minted", "verbatim*"];
const MAX_OPTION_BYTES: usize = 500;

pub(super) enum Piece<'a> {
    /// Its name without the backslash. `\begin{x}` and `\end{x}` are named `begin{x}` and `end{x}`.
    Command(&'a str),
    Formula(Formula<'a>),
    Verbatim {
        text: &'a str,
        is_block: bool,
    },
    Comment,
    Character(char),
}

pub(super) struct Cursor<'a> {
    pub rest: &'a str,
}

impl<'a> Cursor<'a> {
    /// The next piece, and the source that it took.
    pub fn next(&mut self) -> Option<(Piece<'a>, &'a str)> {
        let before = self.rest;
        let character = before.chars().next()?;
        let opens = character == '$' || before.starts_with("\\(") || before.starts_with("\\[");
        let piece = if let Some(formula) = opens.then(|| math::at(before, 0)).flatten() {
            self.take(formula.place.end);
            Piece::Formula(formula)
        } else if character == '\\' {
            self.command()
        } else if character == '%' {
            self.until("\n");
            Piece::Comment
        } else {
            self.take(character.len_utf8());
            Piece::Character(character)
        };
        Some((piece, &before[..before.len() - self.rest.len()]))
    }

    fn command(&mut self) -> Piece<'a> {
        self.take(1);
        let start = self.rest;
        let letters = start.bytes().take_while(u8::is_ascii_alphabetic).count();
        let first = start.chars().next().map_or(0, char::len_utf8);
        match self.take(letters.max(first)) {
            "verb" => {
                self.star();
                let mark = self.take(self.rest.chars().next().map_or(0, char::len_utf8));
                let (text, is_block) = (self.until(mark), false);
                Piece::Verbatim { text, is_block }
            }
            word @ ("begin" | "end") if self.rest.starts_with('{') => {
                let environment = self.group();
                if word == "begin" && VERBATIM.contains(&environment) {
                    let (text, is_block) = (self.until(&format!("\\end{{{environment}}}")), true);
                    return Piece::Verbatim { text, is_block };
                }
                Piece::Command(&start[..start.len() - self.rest.len()])
            }
            name => Piece::Command(name),
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    /// Everything before `end`, which is passed too; or all that is left.
    pub fn until(&mut self, end: &str) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_once(end).unwrap_or((self.rest, ""));
        taken
    }

    pub fn star(&mut self) {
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
