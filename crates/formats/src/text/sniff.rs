//! Tells from a file's first bytes how it is encoded.

use encoding_rs::{UTF_16BE, UTF_16LE};

const SAMPLE_BYTES: usize = 4096;

#[derive(Clone, Copy)]
pub(super) enum EncodingKind {
    /// UTF-8, or a code page that agrees with ASCII.
    Narrow,
    Wide(WideEncoding),
    Binary,
}

#[derive(Clone, Copy)]
pub(super) enum WideEncoding {
    Utf16Little,
    Utf16Big,
    Utf32Little,
    Utf32Big,
}

/// UTF-32 comes first, since its little-endian mark begins with UTF-16's.
const MARKS: [(WideEncoding, &[u8]); 4] = [
    (WideEncoding::Utf32Little, b"\xff\xfe\0\0"),
    (WideEncoding::Utf32Big, b"\0\0\xfe\xff"),
    (WideEncoding::Utf16Little, b"\xff\xfe"),
    (WideEncoding::Utf16Big, b"\xfe\xff"),
];

/// The encoding of a file that begins with `start`, and the length of its byte-order mark.
pub(super) fn detect(start: &[u8]) -> (EncodingKind, usize) {
    let sample = &start[..start.len().min(SAMPLE_BYTES)];
    if sample.starts_with(b"\xef\xbb\xbf") {
        return (EncodingKind::Narrow, 3);
    }
    for (wide, mark) in MARKS {
        let body = sample.strip_prefix(mark);
        if body.is_some_and(|body| wide.as_text(body).is_some()) {
            return (EncodingKind::Wide(wide), mark.len());
        }
    }
    if !sample.iter().any(|&byte| is_binary(byte.into())) {
        return (EncodingKind::Narrow, 0);
    }
    let unmarked = MARKS.into_iter().find(|(wide, _)| {
        wide.as_text(sample).is_some_and(|text| {
            let ascii = text.chars().filter(char::is_ascii).count();
            ascii >= 2 && ascii * 2 > text.chars().count()
        })
    });
    (
        unmarked.map_or(EncodingKind::Binary, |(wide, _)| EncodingKind::Wide(wide)),
        0,
    )
}

fn is_binary(character: char) -> bool {
    matches!(character, '\0'..='\x08' | '\x0e'..='\x19')
}

impl WideEncoding {
    fn as_text(self, sample: &[u8]) -> Option<String> {
        let mut text = String::new();
        self.decoder().decode(sample, false, &mut text);
        let is_odd = |c| is_binary(c) || c == char::REPLACEMENT_CHARACTER;
        (!text.contains(is_odd)).then_some(text)
    }

    pub(super) fn decoder(self) -> WideDecoder {
        match self {
            Self::Utf16Little => WideDecoder::Utf16(UTF_16LE.new_decoder_without_bom_handling()),
            Self::Utf16Big => WideDecoder::Utf16(UTF_16BE.new_decoder_without_bom_handling()),
            Self::Utf32Little => WideDecoder::Utf32(u32::from_le_bytes, Vec::new()),
            Self::Utf32Big => WideDecoder::Utf32(u32::from_be_bytes, Vec::new()),
        }
    }
}

pub(super) enum WideDecoder {
    Utf16(encoding_rs::Decoder),
    /// The function for the byte order, and the bytes of an incomplete character at the end of the
    /// last block.
    Utf32(fn([u8; 4]) -> u32, Vec<u8>),
}

impl WideDecoder {
    pub(super) fn decode(&mut self, block: &[u8], is_last: bool, text: &mut String) {
        match self {
            Self::Utf16(decoder) => {
                text.reserve(decoder.max_utf8_buffer_length(block.len()).unwrap_or(0));
                // With room for the worst case, the decoder takes the whole block.
                let _ = decoder.decode_to_string(block, text, is_last);
            }
            Self::Utf32(number, held) => {
                held.extend_from_slice(block);
                let (units, rest) = held.as_chunks::<4>();
                let characters = units.iter().map(|&unit| char::from_u32(number(unit)));
                text.extend(characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)));
                *held = rest.to_vec();
            }
        }
    }
}
