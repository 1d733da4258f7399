//! A roster's bytes as text.

use encoding_rs::Encoding;
use podium_formats::text;

use super::table;

/// The code pages in which spreadsheets save the languages of `headings.toml`.
const CODE_PAGES: [&str; 11] = [
    "windows-1252",
    "windows-1250",
    "windows-1251",
    "windows-1254",
    "windows-1256",
    "windows-1258",
    "gbk",
    "big5",
    "shift_jis",
    "euc-kr",
    "ibm866",
];
/// Holds the header, and the titles above it.
const TOP_BYTES: usize = 4096;
const REMEDY: &str = "save the file as CSV UTF-8, or as xlsx";

/// Markdown code fences, as around rows copied from a chat, become empty lines.
pub fn text_in(bytes: &[u8], warnings: &mut Vec<String>) -> Result<String, String> {
    let (mut text, guess) = text::decode_noting_guess(bytes);
    if text.contains('\0') || text.starts_with("%PDF") || text.starts_with("{\\rtf") {
        return Err("it is neither text nor a spreadsheet; save it as CSV or xlsx".to_owned());
    }
    if let Some(guess) = guess.and_then(|it| Encoding::for_label(it.as_bytes())) {
        let page = code_page(bytes, guess);
        text = text::decode(page.decode_without_bom_handling(bytes).0.as_bytes());
        let words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic());
        let sample = words.rev().find(|it| !it.is_ascii()).unwrap_or_default();
        warnings.push(format!(
            "The file does not say how its letters are stored, and was read as {}. If \"{sample:.40}\" or \
             another name is wrong, {REMEDY}.",
            page.name()
        ));
    }
    let is_damaged = |c| matches!(c, char::REPLACEMENT_CHARACTER | '\u{80}'..='\u{9f}');
    if let Some(index) = text.lines().position(|line| line.contains(is_damaged)) {
        return Err(format!(
            "line {} has a damaged letter; type it again, and {REMEDY}",
            index + 1
        ));
    }
    let lines = text
        .split('\n')
        .map(|line| if line.starts_with("```") { "" } else { line });
    Ok(lines.collect::<Vec<_>>().join("\n"))
}

/// A short list gives too few letters for a good guess, so a code page that makes sense of more
/// headings is preferred.
fn code_page(bytes: &[u8], guess: &'static Encoding) -> &'static Encoding {
    // Only Excel's "CSV (Macintosh)" ends its lines so.
    let is_mac = bytes.contains(&b'\r') && !bytes.contains(&b'\n') && guess.is_single_byte();
    let first = if is_mac {
        encoding_rs::MACINTOSH
    } else {
        guess
    };
    let others = CODE_PAGES
        .iter()
        .filter_map(|it| Encoding::for_label(it.as_bytes()));
    let top = &bytes[..bytes.len().min(TOP_BYTES)];
    let pages = [first, guess].into_iter().chain(others).rev();
    let best = pages.max_by_key(|page| {
        let text = page.decode_without_bom_handling(top).0;
        table::best_separator(&text.replace('\r', "\n")).1
    });
    best.unwrap_or(guess)
}
