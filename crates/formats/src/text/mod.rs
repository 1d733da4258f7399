//! Decodes text files: byte-order marks, UTF-16, Windows line ends and legacy code pages.
//!
//! [`decode`] is for small files that are read whole. [`Normalizer`] streams test data.

mod excerpt;
mod normalizer;
mod order;
mod sniff;

use std::sync::LazyLock;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;
use regex::bytes::Regex;

use crate::pattern::byte_pattern;
pub use excerpt::Excerpt;
pub use normalizer::Normalizer;
pub use order::natural_order;
use sniff::EncodingKind;

/// The text in `bytes`, with LF line ends. A legacy code page is guessed, as browsers do.
pub fn decode(bytes: &[u8]) -> String {
    decode_noting_guess(bytes).0
}

/// As [`decode`], and also returns the code page's name if it had to be guessed.
pub fn decode_noting_guess(bytes: &[u8]) -> (String, Option<&'static str>) {
    let mut guess = None;
    let (kind, mark_length) = sniff::detect(bytes);
    let body = &bytes[mark_length..];
    let text = match kind {
        EncodingKind::Wide(wide) => {
            let mut text = String::new();
            wide.decoder().decode(body, true, &mut text);
            text
        }
        EncodingKind::Narrow | EncodingKind::Binary if mark_length > 0 || is_mostly_utf8(body) => {
            String::from_utf8_lossy(body).into_owned()
        }
        EncodingKind::Narrow | EncodingKind::Binary => {
            let page =
                declared_code_page(body).unwrap_or_else(|| *guess.insert(guess_code_page(body)));
            page.decode_without_bom_handling(body).0.into_owned()
        }
    };
    // DOS editors end a file with Ctrl-Z, and some tools write a second byte-order mark.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    (text.replace('\r', "\n"), guess.map(Encoding::name))
}

/// The legacy code page that a LaTeX, XML or HTML file declares.
fn declared_code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
        byte_pattern(
            r#"(?im-u)^[^%\n]*\[([\w-]+)\]\{inputenc\}|<(?:\?xml|meta)[^>]*(?:encoding|charset)=["']?([\w-]+)"#,
        )
    });
    let found = DECLARATION.captures(&bytes[..bytes.len().min(4096)])?;
    let page = Encoding::for_label(found.get(1).or(found.get(2))?.as_bytes())?;
    (page.is_ascii_compatible() && page != encoding_rs::UTF_8).then_some(page)
}

/// One stray byte should not turn a whole UTF-8 file into another alphabet.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    bad * 3 <= good
}

pub(crate) fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    const MAX_SAMPLE_BYTES: usize = 1 << 20;
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(
        &bytes[..bytes.len().min(MAX_SAMPLE_BYTES)],
        bytes.len() <= MAX_SAMPLE_BYTES,
    );
    detector.guess(None, Utf8Detection::Deny)
}
