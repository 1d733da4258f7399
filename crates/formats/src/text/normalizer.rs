//! Converts the encoding and line ends of test data as a stream.

use std::io::{self, Read};

use super::sniff::{self, EncodingKind, WideDecoder};

const BLOCK_BYTES: usize = 64 * 1024;
/// Blanks and carriage returns are held back until it is known whether the line ends after them. A
/// longer run is written out, to bound memory.
const MAX_HELD_BYTES: usize = 1 << 20;

/// Streams test data as Linux programs expect it: no byte-order mark, UTF-8 in place of UTF-16,
/// and LF line ends. Binary data passes unchanged, and so do the letters of a legacy code page.
pub struct Normalizer<R> {
    source: R,
    state: NormalizerState,
    lines: LineConverter,
    ready: Vec<u8>,
    served: usize,
}

enum NormalizerState {
    Unread,
    Binary,
    Text(Option<WideDecoder>),
    Ended,
}

#[derive(Default)]
struct LineConverter {
    trims: bool,
    lone_return_ends_line: bool,
    after_return: bool,
    held: Vec<u8>,
    line_is_open: bool,
}

impl<R: Read> Normalizer<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            state: NormalizerState::Unread,
            lines: LineConverter::default(),
            ready: Vec::new(),
            served: 0,
        }
    }

    /// Also drops blanks at line ends and ends the last line, as an omegaUp upload does.
    #[must_use]
    pub fn trimming(mut self) -> Self {
        self.lines.trims = true;
        self
    }

    fn refill(&mut self) -> io::Result<()> {
        let mut buffer = Vec::with_capacity(BLOCK_BYTES);
        self.source
            .by_ref()
            .take(BLOCK_BYTES as u64)
            .read_to_end(&mut buffer)?;
        let is_last = buffer.len() < BLOCK_BYTES;
        let mut block = buffer.as_slice();
        let is_first = matches!(self.state, NormalizerState::Unread);
        if is_first {
            let (kind, mark_length) = sniff::detect(block);
            block = &block[mark_length..];
            self.state = match kind {
                EncodingKind::Narrow => NormalizerState::Text(None),
                EncodingKind::Wide(wide) => NormalizerState::Text(Some(wide.decoder())),
                EncodingKind::Binary => NormalizerState::Binary,
            };
        }
        self.ready.clear();
        self.served = 0;
        if let NormalizerState::Text(decoder) = &mut self.state {
            let mut decoded = String::new();
            if let Some(decoder) = decoder {
                decoder.decode(block, is_last, &mut decoded);
                block = decoded.as_bytes();
            }
            if is_first {
                self.lines.lone_return_ends_line = self.lines.trims || !block.contains(&b'\n');
            }
            self.lines.convert(block, &mut self.ready);
            if is_last {
                self.lines.finish(&mut self.ready);
            }
        } else {
            self.ready = buffer;
        }
        if is_last {
            self.state = NormalizerState::Ended;
        }
        Ok(())
    }
}

impl LineConverter {
    fn convert(&mut self, block: &[u8], output: &mut Vec<u8>) {
        let mut start = 0;
        if !self.trims && self.held.is_empty() && !self.after_return && !block.contains(&b'\r') {
            output.extend_from_slice(block);
            return;
        }
        for end in memchr::memchr2_iter(b'\r', b'\n', block) {
            self.text(&block[start..end], output);
            self.line_end(block[end], output);
            start = end + 1;
        }
        self.text(&block[start..], output);
    }

    fn text(&mut self, text: &[u8], output: &mut Vec<u8>) {
        if text.is_empty() {
            return;
        }
        self.after_return = false;
        self.line_is_open = true;
        let is_kept = |byte: &u8| !(self.trims && matches!(byte, b' ' | b'\t'));
        let (kept, blanks) = text.split_at(text.iter().rposition(is_kept).map_or(0, |at| at + 1));
        if !kept.is_empty() || self.held.len() > MAX_HELD_BYTES {
            output.append(&mut self.held);
            output.extend_from_slice(kept);
        }
        self.held.extend_from_slice(blanks);
    }

    fn line_end(&mut self, byte: u8, output: &mut Vec<u8>) {
        if byte == b'\r' && !self.lone_return_ends_line {
            if self.held.len() > MAX_HELD_BYTES {
                output.append(&mut self.held);
            }
            self.held.push(byte);
            return;
        }
        if byte == b'\r' || !self.after_return {
            output.push(b'\n');
        }
        self.held.clear();
        self.after_return = byte == b'\r';
        self.line_is_open = false;
    }

    fn finish(&mut self, output: &mut Vec<u8>) {
        if !self.trims {
            output.append(&mut self.held);
        } else if self.line_is_open {
            output.push(b'\n');
        }
    }
}

impl<R: Read> Read for Normalizer<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.served == self.ready.len() && !matches!(self.state, NormalizerState::Ended) {
            self.refill()?;
        }
        let count = (&self.ready[self.served..]).read(buffer)?;
        self.served += count;
        Ok(count)
    }
}
