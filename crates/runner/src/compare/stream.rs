//! Reads a file in blocks, and splits it into tokens and the gaps between them.

use std::io::{self, Read};

/// A longer token is compared in pieces of this length, as text.
pub(super) const MAX_PIECE: usize = 16 << 10;
const BLOCK: usize = 128 << 10;

/// For each byte, whether it lies between tokens.
pub(super) struct Separators([bool; 256]);

impl Separators {
    pub const fn these(bytes: &[u8]) -> Self {
        Self::marking(bytes, true)
    }

    pub const fn all_but(bytes: &[u8]) -> Self {
        Self::marking(bytes, false)
    }

    const fn marking(bytes: &[u8], mark: bool) -> Self {
        let mut table = [!mark; 256];
        let mut index = 0;
        while index < bytes.len() {
            table[bytes[index] as usize] = mark;
            index += 1;
        }
        Self(table)
    }

    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }
}

pub(super) struct TokenStream<'a> {
    source: &'a mut dyn Read,
    separators: &'a Separators,
    buffer: Vec<u8>,
    position: usize,
    is_drained: bool,
    lines_dropped: usize,
}

impl<'a> TokenStream<'a> {
    pub fn new(source: &'a mut dyn Read, separators: &'a Separators) -> Self {
        Self {
            source,
            separators,
            buffer: Vec::new(),
            position: 0,
            is_drained: false,
            lines_dropped: 0,
        }
    }

    /// Reads until the window holds at least [`MAX_PIECE`] bytes, or all that is left.
    #[inline]
    pub fn fill(&mut self) -> io::Result<()> {
        if self.buffer.len() - self.position >= MAX_PIECE || self.is_drained {
            return Ok(());
        }
        self.read_block()
    }

    #[cold]
    fn read_block(&mut self) -> io::Result<()> {
        self.lines_dropped = self.line() - 1;
        self.buffer.drain(..self.position);
        self.position = 0;
        self.buffer.reserve(MAX_PIECE);
        let mut block = (&mut self.source).take(BLOCK as u64);
        self.is_drained = block.read_to_end(&mut self.buffer)? < BLOCK;
        Ok(())
    }

    #[inline]
    pub fn window(&self) -> &[u8] {
        &self.buffer[self.position..]
    }

    #[inline]
    pub fn advance(&mut self, length: usize) {
        self.position += length;
    }

    /// The start of the current token, up to [`MAX_PIECE`] bytes. It is empty in a gap and at the
    /// end of the file.
    #[inline]
    pub fn token(&self) -> &[u8] {
        self.run(false)
    }

    /// The start of the current gap, up to [`MAX_PIECE`] bytes.
    #[inline]
    pub fn gap(&self) -> &[u8] {
        self.run(true)
    }

    /// Moves to the next token or the end, and counts the line ends on the way.
    #[inline]
    pub fn skip_gap(&mut self) -> io::Result<usize> {
        let mut lines = 0;
        loop {
            self.fill()?;
            match self.buffer.get(self.position) {
                Some(&byte) if self.separators.has(byte) => lines += usize::from(byte == b'\n'),
                _ => return Ok(lines),
            }
            self.position += 1;
        }
    }

    /// The current line, counted from 1.
    pub fn line(&self) -> usize {
        let passed = &self.buffer[..self.position];
        1 + self.lines_dropped + memchr::memchr_iter(b'\n', passed).count()
    }

    #[inline]
    fn run(&self, of_separators: bool) -> &[u8] {
        let window = self.window();
        let window = &window[..window.len().min(MAX_PIECE)];
        let end = window
            .iter()
            .position(|&byte| self.separators.has(byte) != of_separators);
        &window[..end.unwrap_or(window.len())]
    }
}
