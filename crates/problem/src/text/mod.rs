//! Text as people save it: byte-order marks, UTF-16, Windows line ends and legacy code pages.
//!
//! [`decode`] is for small files that are read whole. [`Normalizer`] streams test data.

mod normalizer;
mod order;
mod sniff;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

pub use normalizer::Normalizer;
pub use order::natural_order;
use sniff::Form;

/// The text in `bytes`, with LF line ends. A legacy code page is guessed, as browsers do.
pub fn decode(bytes: &[u8]) -> String {
    let (form, mark_length) = sniff::form(bytes);
    let body = &bytes[mark_length..];
    let text = match form {
        Form::Wide(wide) => {
            let mut text = String::new();
            wide.decoder().decode(body, true, &mut text);
            text
        }
        Form::Narrow | Form::Binary if mark_length > 0 || is_mostly_utf8(body) => {
            String::from_utf8_lossy(body).into_owned()
        }
        Form::Narrow | Form::Binary => {
            let (text, _) = guess_code_page(body).decode_without_bom_handling(body);
            text.into_owned()
        }
    };
    // DOS editors end a file with Ctrl-Z, and some tools write a second mark.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// One stray byte should not turn a whole UTF-8 file into another alphabet.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    bad * 8 <= good
}

pub(crate) fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    const ENOUGH: usize = 1 << 20;
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(ENOUGH)], bytes.len() <= ENOUGH);
    detector.guess(None, Utf8Detection::Deny)
}
