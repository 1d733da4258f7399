//! Short pieces of what programs wrote, for reports.

use std::fs::File;
use std::os::unix::fs::FileExt;

use podium_sandbox::RunReport;

use super::error::unreadable;
use crate::SlotError;

/// How much is kept of a message from one of the jury's programs.
pub(super) const MESSAGE_BYTES: usize = 2 << 10;

/// The start of a text, cut between characters.
pub(super) fn excerpt(bytes: &[u8], at_most: usize) -> String {
    cut(bytes, at_most).0
}

/// As [`excerpt`], and whether the text goes on.
pub(super) fn cut(bytes: &[u8], at_most: usize) -> (String, bool) {
    let mut text =
        String::from_utf8_lossy(&bytes[..bytes.len().min(at_most + 3)]).replace('\0', "\u{fffd}");
    let is_cut = text.len() > at_most;
    text.truncate(text.floor_char_boundary(at_most));
    (text, is_cut)
}

/// As [`excerpt`], whatever the file's offset.
pub(super) fn file_excerpt(file: &File, at_most: usize) -> Result<String, SlotError> {
    Ok(cut_file(file, at_most)?.0)
}

/// As [`cut`], whatever the file's offset.
pub(super) fn cut_file(file: &File, at_most: usize) -> Result<(String, bool), SlotError> {
    let length = file.metadata().map_err(unreadable)?.len();
    let mut bytes = vec![0; length.min(at_most as u64 + 3) as usize];
    file.read_exact_at(&mut bytes, 0).map_err(unreadable)?;
    Ok(cut(&bytes, at_most))
}

/// A sentence that says how one of the jury's programs ended, followed by the end of its standard
/// error.
pub(super) fn describe_failure(role: &str, run: &RunReport) -> String {
    let last = &run.stderr_end[run.stderr_end.len().saturating_sub(MESSAGE_BYTES)..];
    let text = excerpt(last, MESSAGE_BYTES);
    format!("The {role} {}.\n{text}", run.ending)
        .trim_end()
        .to_owned()
}
