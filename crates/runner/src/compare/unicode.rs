//! Reduces Unicode white space and case to what a comparison of bytes can handle.

use std::io::{self, Read};

const BLOCK: u64 = 32 << 10;

/// White space outside ASCII becomes a space. Bytes that are not UTF-8 pass unchanged.
pub(super) struct Simplified<'a> {
    source: &'a mut dyn Read,
    folds_case: bool,
    /// Bytes that are read but not yet simplified. Between blocks, this holds an incomplete
    /// character.
    raw: Vec<u8>,
    ready: Vec<u8>,
    served: usize,
}

impl<'a> Simplified<'a> {
    pub fn new(source: &'a mut dyn Read, folds_case: bool) -> Self {
        Self {
            source,
            folds_case,
            raw: Vec::new(),
            ready: Vec::new(),
            served: 0,
        }
    }

    fn simplify_block(&mut self) -> io::Result<()> {
        let is_last = ((&mut self.source).take(BLOCK).read_to_end(&mut self.raw)? as u64) < BLOCK;
        self.ready.clear();
        self.served = 0;
        if self.raw.is_ascii() {
            std::mem::swap(&mut self.raw, &mut self.ready);
            if self.folds_case {
                self.ready.make_ascii_lowercase();
            }
            return Ok(());
        }
        let mut held = 0;
        for chunk in self.raw.utf8_chunks() {
            for character in chunk.valid().chars() {
                let simple = match character {
                    _ if !character.is_ascii() && character.is_whitespace() => ' ',
                    _ if self.folds_case => folded(character),
                    _ => character,
                };
                self.ready.extend(simple.encode_utf8(&mut [0; 4]).bytes());
            }
            self.ready.extend(chunk.invalid());
            held = if is_last { 0 } else { chunk.invalid().len() };
        }
        self.ready.truncate(self.ready.len() - held);
        self.raw.drain(..self.raw.len() - held);
        Ok(())
    }
}

impl Read for Simplified<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.served == self.ready.len() {
            self.simplify_block()?;
        }
        let length = (&self.ready[self.served..]).read(into)?;
        self.served += length;
        Ok(length)
    }
}

/// Simple case folding, which maps one character to one character. The dotless i stays distinct
/// from i.
fn folded(character: char) -> char {
    fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
        (characters.len() == 1).then(|| characters.next()).flatten()
    }
    if character == 'ı' {
        return character;
    }
    let upper = only(character.to_uppercase()).unwrap_or(character);
    only(upper.to_lowercase()).unwrap_or(character)
}
