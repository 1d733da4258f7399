//! A source on a sheet, with each comment below the last line that it is about.

use bytesize::ByteSize;
use podium_contest::{Refusal, SubmittedFile};
use podium_formats::text::Excerpt;
use podium_problem_core::BlobStore;
use podium_rules::Score;

use crate::assessment::{MarkView, source_lines};
use crate::html::escape;

const MAX_SOURCE: ByteSize = ByteSize::kib(64);
const MAX_LINES: usize = 1000;
/// A longer line may be broken across pages. Kept whole, it could be taller than one.
const LONG_LINE_CHARS: usize = 400;

/// `marks` are those about this file. One whose lines are not printed follows the code.
pub fn source(
    blobs: &BlobStore,
    file: &SubmittedFile,
    marks: &[&MarkView],
) -> Result<String, Refusal> {
    let (mut lines, mut note) = match Excerpt::of(blobs, file.blob, MAX_SOURCE) {
        Ok(it) => (source_lines(&it.text), it.is_cut.then_some(CUT)),
        Err(error) if error.damaged().is_some() => {
            (Vec::new(), Some("This file is damaged on the host."))
        }
        Err(error) => return Err(error.into()),
    };
    if lines.len() > MAX_LINES {
        lines.truncate(MAX_LINES);
        note = Some(CUT);
    }
    let ranges = || {
        marks
            .iter()
            .filter_map(|&it| Some((it.lines?.from as usize..=it.lines?.to as usize, it)))
    };
    let mut html = format!("<h5><bdi>{}</bdi></h5>\n", escape(&file.name));
    for (number, line) in (1..).zip(&lines) {
        let marked = if ranges().any(|it| it.0.contains(&number)) {
            " marked"
        } else {
            ""
        };
        let long = if line.len() > LONG_LINE_CHARS {
            " long"
        } else {
            ""
        };
        let text = escape(line).replace(|c: char| c.is_control() && c != '\t', "�");
        html += &format!("<div class=\"line{marked}{long}\"><small>{number}</small>{text}</div>\n");
        html.extend(
            ranges()
                .filter(|it| *it.0.end() == number)
                .map(|it| mark(it.1)),
        );
    }
    html.extend(note.map(|it| format!("<p class=\"message\">{it}</p>\n")));
    html.extend(
        ranges()
            .filter(|it| *it.0.end() > lines.len())
            .map(|it| mark(it.1)),
    );
    Ok(html)
}

const CUT: &str = "The rest of this file is not printed.";

pub fn mark(mark: &MarkView) -> String {
    let uncounted = if mark.counts { "" } else { ", not counted" };
    let points = (mark.points != Score::ZERO)
        .then(|| format!("<b>{} by hand{uncounted}</b> ", mark.points.signed()));
    let lines = mark.lines.map(|it| format!("<small>{it}</small> "));
    let (points, lines) = (points.unwrap_or_default(), lines.unwrap_or_default());
    format!(
        "<p class=\"remark\">{points}{lines}<bdi>{}</bdi></p>\n",
        escape(&mark.text)
    )
}
