//! The walk over two files that every comparison shares.

use std::io::{self, Read};

use super::Compared;
use super::stream::{MAX_PIECE, Separators, TokenStream};

const QUOTED_BYTES: usize = 60;

/// How the white space between tokens is compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gaps {
    Ignored,
    /// The number of line ends must be equal, except after the last token.
    Lines,
    Exact,
    /// As `Exact`, but a difference in white space alone gives [`Compared::SpacedDifferently`].
    ReportedApart,
}

/// `agree` gets the output's token first, and must return true for identical tokens.
pub(super) fn walk(
    output: &mut dyn Read,
    answer: &mut dyn Read,
    separators: &Separators,
    mut gaps: Gaps,
    agree: impl Fn(&[u8], &[u8]) -> bool,
) -> io::Result<Compared> {
    let mut output = TokenStream::new(output, separators);
    let mut answer = TokenStream::new(answer, separators);
    let mut so_far = Compared::Same;
    loop {
        skip_identical(&mut output, &mut answer, separators, gaps)?;
        if matches!(gaps, Gaps::Exact | Gaps::ReportedApart)
            && !pass_same_gap(&mut output, &mut answer)?
        {
            let message = difference(&output, output.gap(), answer.gap(), "no more white space");
            if gaps == Gaps::Exact {
                return Ok(Compared::Different(message));
            }
            (so_far, gaps) = (Compared::SpacedDifferently(message), Gaps::Ignored);
        }
        let lines = (output.skip_gap()?, answer.skip_gap()?);
        let (found, expected) = (output.token(), answer.token());
        if found.is_empty() && expected.is_empty() {
            return Ok(so_far);
        }
        if found.is_empty() || expected.is_empty() {
            return Ok(Compared::Different(difference(
                &output, found, expected, "the end",
            )));
        }
        if gaps == Gaps::Lines && lines.0 != lines.1 {
            return Ok(Compared::Different(format!(
                "Line {}: found {}, where the answer's next token is on line {}.",
                output.line(),
                quoted(found, ""),
                answer.line()
            )));
        }
        let lengths = (found.len(), expected.len());
        if lengths.0 == MAX_PIECE || lengths.1 == MAX_PIECE {
            if !pass_long_tokens(&mut output, &mut answer, &agree)? {
                let message = format!("Line {}: a very long token differs.", output.line());
                return Ok(Compared::Different(message));
            }
        } else if agree(found, expected) {
            output.advance(lengths.0);
            answer.advance(lengths.1);
        } else {
            return Ok(Compared::Different(difference(
                &output, found, expected, "",
            )));
        }
    }
}

/// Moves both streams past the last separator before the first difference that may matter.
#[inline]
fn skip_identical(
    output: &mut TokenStream<'_>,
    answer: &mut TokenStream<'_>,
    separators: &Separators,
    gaps: Gaps,
) -> io::Result<()> {
    output.fill()?;
    answer.fill()?;
    let (mut found, mut expected) = (output.window(), answer.window());
    let gap = |bytes: &[u8]| {
        bytes
            .iter()
            .take_while(|&&byte| separators.has(byte))
            .count()
    };
    loop {
        let same = common_length(found, expected);
        let (found_gap, expected_gap) = (gap(&found[same..]), gap(&expected[same..]));
        if gaps == Gaps::Ignored && found_gap > 0 && expected_gap > 0 {
            (found, expected) = (&found[same + found_gap..], &expected[same + expected_gap..]);
            continue;
        }
        let last = found[..same].iter().rposition(|&byte| separators.has(byte));
        let passed = last.map_or(0, |last| last + 1);
        let left = (found.len() - passed, expected.len() - passed);
        output.advance(output.window().len() - left.0);
        answer.advance(answer.window().len() - left.1);
        return Ok(());
    }
}

#[inline]
fn common_length(one: &[u8], other: &[u8]) -> usize {
    let words = one.as_chunks::<8>().0.iter().zip(other.as_chunks::<8>().0);
    let mut length = 0;
    for (one, other) in words {
        let differing = u64::from_le_bytes(*one) ^ u64::from_le_bytes(*other);
        if differing != 0 {
            return length + differing.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    let rest = one[length..].iter().zip(&other[length..]);
    length + rest.take_while(|(one, other)| one == other).count()
}

fn pass_same_gap(output: &mut TokenStream<'_>, answer: &mut TokenStream<'_>) -> io::Result<bool> {
    loop {
        output.fill()?;
        answer.fill()?;
        let length = output.gap().len();
        if output.gap() != answer.gap() {
            return Ok(false);
        } else if length == 0 {
            return Ok(true);
        }
        output.advance(length);
        answer.advance(length);
    }
}

/// Compares very long tokens piece by piece, as text. No numeric tolerance applies.
#[cold]
fn pass_long_tokens(
    output: &mut TokenStream<'_>,
    answer: &mut TokenStream<'_>,
    agree: &impl Fn(&[u8], &[u8]) -> bool,
) -> io::Result<bool> {
    let ignores_case = agree(b"xa", b"xA");
    loop {
        output.fill()?;
        answer.fill()?;
        let (found, expected) = (output.token(), answer.token());
        let length = found.len();
        if !(found == expected || ignores_case && found.eq_ignore_ascii_case(expected)) {
            return Ok(false);
        } else if length == 0 {
            return Ok(true);
        }
        output.advance(length);
        answer.advance(length);
    }
}

fn difference(output: &TokenStream<'_>, found: &[u8], expected: &[u8], nothing: &str) -> String {
    let (found, expected) = (quoted(found, nothing), quoted(expected, nothing));
    format!(
        "Line {}: expected {expected}, found {found}.",
        output.line()
    )
}

fn quoted(bytes: &[u8], nothing: &str) -> String {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(QUOTED_BYTES)]);
    match bytes.len() {
        0 => nothing.to_owned(),
        1..=QUOTED_BYTES => format!("{start:?}"),
        _ => format!("{start:?}…"),
    }
}
