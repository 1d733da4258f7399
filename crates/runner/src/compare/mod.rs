//! Compares an output with an answer, streaming, in constant memory.
//!
//! Every comparison is one pass over the tokens and the gaps between them. Bytes that are the same
//! in both files are skipped without being split into tokens.

mod number;
mod stream;
mod unicode;
mod walk;

use std::io::{self, Read};

use podium_problem_core::{Blanks, Comparison, TokenRules};
use stream::{Separators, TokenStream};
use unicode::Simplified;
use walk::{Gaps, walk};

const SPACE: Separators = Separators::these(b" \t\n\x0b\x0c\r");
const SIO2_SPACE: Separators = Separators::these(b" \t\n\x0b\0\r");
const UNICODE_SPACE: Separators = Separators::these(b" \t\n\x0b\x0c\r\x1c\x1d\x1e\x1f");
const NOT_NUMERIC: Separators = Separators::all_but(b"0123456789.-");

/// The text of a difference is a sentence for the jury, since it may quote the answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Compared {
    Same,
    Different(String),
    /// An exact comparison found the same tokens with different white space.
    SpacedDifferently(String),
    /// The output states its own score, from 0 to 1.
    Scored(f64),
}

pub fn compare(
    comparison: Comparison,
    output: &mut dyn Read,
    answer: &mut dyn Read,
) -> io::Result<Compared> {
    let identical = |found: &[u8], expected: &[u8]| found == expected;
    match comparison {
        Comparison::Exact => walk(output, answer, &SPACE, Gaps::ReportedApart, identical),
        Comparison::Tokens(rules) => tokens(rules, output, answer),
        Comparison::Lines { blanks } => {
            let separators = match blanks {
                Blanks::Cms => &SPACE,
                Blanks::Sio2 => &SIO2_SPACE,
            };
            walk(output, answer, separators, Gaps::Lines, identical)
        }
        Comparison::UnicodeTokens { ignores_case } => walk(
            &mut Simplified::new(output, ignores_case),
            &mut Simplified::new(answer, ignores_case),
            &UNICODE_SPACE,
            Gaps::Ignored,
            identical,
        ),
        Comparison::Numbers { tolerance } => {
            let are_close =
                |found: &[u8], expected: &[u8]| number::omegaup(found, expected, tolerance);
            walk(output, answer, &NOT_NUMERIC, Gaps::Ignored, are_close)
        }
        Comparison::Literal => Ok(Compared::Scored(literal(output)?.unwrap_or(0.0))),
    }
}

/// The first token as a number, clamped to between 0 and 1 and rounded as omegaUp rounds it.
pub(crate) fn literal(output: &mut dyn Read) -> io::Result<Option<f64>> {
    let mut simplified = Simplified::new(output, false);
    let mut stream = TokenStream::new(&mut simplified, &UNICODE_SPACE);
    stream.skip_gap()?;
    Ok(number::parse(stream.token()).map(|score| rounded_score(score.clamp(0.0, 1.0))))
}

/// omegaUp keeps a score as a fraction: the plain one that it is, or else the nearest 1024th. So a
/// tiny score is WA, and one just under 1 is AC.
fn rounded_score(score: f64) -> f64 {
    const PLAIN: [f64; 7] = [1.0, 100.0, 1000.0, 720.0, 5040.0, 40320.0, 3_628_800.0];
    let is_whole = |parts: f64| (parts - parts.round()).abs() <= 1e-6;
    let plain = PLAIN.into_iter().find(|parts| is_whole(score * parts));
    let parts = plain.unwrap_or(1024.0);
    (score * parts).round() / parts
}

fn tokens(rules: TokenRules, output: &mut dyn Read, answer: &mut dyn Read) -> io::Result<Compared> {
    let gaps = if rules.space_sensitive {
        Gaps::Exact
    } else {
        Gaps::Ignored
    };
    let is_numeric = rules
        .absolute_tolerance
        .or(rules.relative_tolerance)
        .is_some();
    walk(
        output,
        answer,
        &SPACE,
        gaps,
        |found, expected| match is_numeric
            .then(|| number::parse_strictly(expected))
            .flatten()
        {
            Some(expected) => number::parse_strictly(found)
                .is_some_and(|found| number::icpc(found, expected, &rules)),
            None if rules.case_sensitive => found == expected,
            None => found.eq_ignore_ascii_case(expected),
        },
    )
}
