//! Finds the outcome in what a testlib program wrote, and holds it against the exit code.
//!
//! The exit code alone is not enough: `_pc(n)` exits with n, which may be any other outcome's code.

use std::sync::LazyLock;

use regex::Regex;

use crate::judging::convention::shows_crash;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Outcome {
    Accepted,
    WrongAnswer,
    WrongFormat,
    Fail,
    /// From `quitp`, as written.
    Points(String),
    /// From `_pc`, as written.
    Partial(String),
}

#[derive(Debug, PartialEq)]
pub(super) enum Unreadable {
    Missing,
    /// The text has an outcome, and the exit code is another's.
    Contradicted,
    /// The text has different outcomes that each fit the exit code.
    Ambiguous,
}

/// An outcome, and the text to show the jury.
pub(super) type Found = (Result<Outcome, Unreadable>, String);

/// What `_pc(n)` adds to its exit code under the macro `TESTSYS`.
const TESTSYS_BASE: i32 = 50;

impl Outcome {
    /// Besides the usual codes, there are those of the macros `EJUDGE` and `CONTESTER`.
    fn fits(&self, code: i32) -> bool {
        match self {
            Self::Accepted => matches!(code, 0 | 0xAC),
            Self::WrongAnswer => matches!(code, 1 | 5 | 0xAB),
            Self::WrongFormat => matches!(code, 2 | 4 | 8 | 0xAA),
            Self::Fail => matches!(code, 3 | 6 | 0xA3),
            Self::Points(_) => code == 7,
            Self::Partial(points) => points.parse::<u16>().is_ok_and(|points| {
                [0, TESTSYS_BASE]
                    .iter()
                    .any(|base| (base + i32::from(points)) % 256 == code)
            }),
        }
    }

    /// The outcome that `text` starts with.
    fn at_start_of(text: &str) -> Option<Self> {
        let after = |words: &str| {
            let rest = text.strip_prefix(words)?;
            (rest.is_empty() || rest.starts_with(char::is_whitespace)).then_some(rest)
        };
        if let Some(rest) = text.strip_prefix("partially correct (") {
            return Some(Self::Partial(rest.split_once(')')?.0.to_owned()));
        }
        if let Some(rest) = after("points") {
            return Some(Self::Points(first_word(rest)));
        }
        [
            ("ok", Self::Accepted),
            ("wrong answer", Self::WrongAnswer),
            ("wrong output format", Self::WrongFormat),
            ("unexpected eof", Self::WrongFormat),
            ("FAIL", Self::Fail),
        ]
        .into_iter()
        .find_map(|(words, outcome)| after(words).map(|_| outcome))
    }
}

/// Reads the XML that testlib writes when it is given a report file and `-appes`.
pub(super) fn in_report(report: &str, code: i32) -> Found {
    static RESULT: LazyLock<Regex> = LazyLock::new(|| {
        let expression = r#"<result\s+outcome\s*=\s*"([^"]*)"(?:\s+(?:points|pctype)\s*=\s*"([^"]*)")?[^>]*>([^<]*)"#;
        Regex::new(expression).expect("the expression is valid")
    });
    let Some(found) = RESULT.captures(report) else {
        return (Err(Unreadable::Missing), report.to_owned());
    };
    let escapes = [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&amp;", "&"),
    ];
    let message = escapes
        .into_iter()
        .fold(found[3].to_owned(), |text, (from, to)| {
            text.replace(from, to)
        });
    // Before 2013, the points were only at the start of the message.
    let points = first_word(found.get(2).map_or(&message, |points| points.as_str()));
    let (words, outcome) = match &found[1] {
        "accepted" => ("ok".to_owned(), Outcome::Accepted),
        "wrong-answer" => ("wrong answer".to_owned(), Outcome::WrongAnswer),
        "presentation-error" => ("wrong output format".to_owned(), Outcome::WrongFormat),
        "unexpected-eof" => ("unexpected eof".to_owned(), Outcome::WrongFormat),
        "fail" => ("FAIL".to_owned(), Outcome::Fail),
        "points" | "relative-scoring" => ("points".to_owned(), Outcome::Points(points)),
        "partially-correct" => (
            format!("partially correct ({points})"),
            Outcome::Partial(points),
        ),
        _ => return (Err(Unreadable::Missing), report.to_owned()),
    };
    let outcome = Some(outcome).filter(|outcome| outcome.fits(code));
    (
        outcome.ok_or(Unreadable::Contradicted),
        format!("{words} {message}"),
    )
}

/// Reads standard error, where the outcome and its message follow whatever the program logged.
pub(super) fn in_log(log: &str, code: i32) -> Found {
    let log = log.trim_end();
    let (mut fitting, mut is_contradicted) = (Vec::new(), false);
    let mut start = 0;
    for line in log.split_inclusive('\n') {
        match Outcome::at_start_of(line) {
            Some(outcome) if outcome.fits(code) && start + line.len() == log.len() => {
                return (Ok(outcome), line.to_owned());
            }
            Some(outcome) if outcome.fits(code) => fitting.push((outcome, start)),
            Some(_) => is_contradicted = true,
            None => {
                let inside = scores_inside(line).filter(|(outcome, _)| outcome.fits(code));
                fitting.extend(inside.map(|(outcome, offset)| (outcome, start + offset)));
            }
        }
        start += line.len();
    }
    let outcome = match (&fitting[..], code) {
        (_, 1..) if shows_crash(log) => Err(Unreadable::Missing),
        ([earlier @ .., (last, start)], _) if earlier.iter().all(|(it, _)| it == last) => {
            return (Ok(last.clone()), log[*start..].to_owned());
        }
        ([_, ..], _) => Err(Unreadable::Ambiguous),
        _ if is_contradicted => Err(Unreadable::Contradicted),
        (_, 0) => Ok(Outcome::Accepted),
        (_, 1) => Ok(Outcome::WrongAnswer),
        (_, 2 | 4 | 8) => Ok(Outcome::WrongFormat),
        _ => Err(Unreadable::Missing),
    };
    let kept = log.len().saturating_sub(super::MESSAGE_BYTES);
    (outcome, log[log.ceil_char_boundary(kept)..].to_owned())
}

/// The outcomes with a number that are inside `line`, with their offsets. A log that lacks its last
/// line break leaves the outcome there.
fn scores_inside(line: &str) -> impl Iterator<Item = (Outcome, usize)> {
    static SCORE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"points -?[0-9]|partially correct \([0-9]").expect("the expression is valid")
    });
    let offsets = SCORE.find_iter(line).map(|found| found.start());
    offsets.filter_map(|offset| Some((Outcome::at_start_of(&line[offset..])?, offset)))
}

fn first_word(text: &str) -> String {
    text.split_whitespace().take(1).collect()
}

#[cfg(test)]
mod tests {
    use super::Outcome::{Accepted, Fail, WrongAnswer, WrongFormat};
    use super::Unreadable::{Ambiguous, Contradicted, Missing};
    use super::*;

    fn points(text: &str) -> Result<Outcome, Unreadable> {
        Ok(Outcome::Points(text.to_owned()))
    }

    fn partial(text: &str) -> Result<Outcome, Unreadable> {
        Ok(Outcome::Partial(text.to_owned()))
    }

    #[test]
    fn the_outcome_follows_the_log_and_fits_the_exit_code() {
        for (log, code, expected) in [
            ("", 0, Ok(Accepted)),
            ("expected 5", 1, Ok(WrongAnswer)),
            ("okay, no", 1, Ok(WrongAnswer)),
            ("reading\npartially correct (0) no\n", 0, partial("0")),
            ("ok so far\npartially correct (0) no", 0, partial("0")),
            ("partially correct (0) so far\nok", 0, Ok(Accepted)),
            ("it took partially correct (0) no", 0, partial("0")),
            ("partially correct (1) no\nit took 3 s", 1, partial("1")),
            ("partially correct (7) points 100", 7, partial("7")),
            ("partially correct (300)", 44, partial("300")),
            ("partially correct (3)", 53, partial("3")),
            ("points 100 at most\npoints 2.5 fair", 7, points("2.5")),
            ("points 2.5 of points 100", 7, points("2.5")),
            ("read 1points 2.5 fair\nbut slow", 7, points("2.5")),
            ("wrong answer found:\nok\npoints 100", 1, Ok(WrongAnswer)),
            ("wrong answer found Traceback", 1, Ok(WrongAnswer)),
            ("wrong answer", 5, Ok(WrongAnswer)),
            ("ok", 0xAC, Ok(Accepted)),
            ("unexpected eof", 8, Ok(WrongFormat)),
            ("FAIL bad answer", 6, Ok(Fail)),
            ("points 1\npoints 2\nthe end", 7, Err(Ambiguous)),
            ("best: points 9 got: points 2", 7, Err(Ambiguous)),
            ("wrong answer 1 for 2", 0, Err(Contradicted)),
            ("partially correct (5)", 0, Err(Contradicted)),
            ("points 10", 0, Err(Contradicted)),
            ("FAIL bad answer", 1, Err(Contradicted)),
            ("", 5, Err(Missing)),
            ("half", 7, Err(Missing)),
            ("reading\nTraceback (most recent call", 1, Err(Missing)),
            ("Exception in thread \"main\" x", 1, Err(Missing)),
            ("panic: x\n\ngoroutine 1 [running]:", 2, Err(Missing)),
        ] {
            assert_eq!(in_log(log, code).0, expected, "{log:?}");
        }
    }

    #[test]
    fn a_report_gives_the_outcome_whatever_its_message_says() {
        for (attributes, message, code, expected) in [
            (r#""accepted""#, "points 5", 0, Ok(Accepted)),
            (r#""points" points = "2.5""#, "9", 7, points("2.5")),
            (r#""points""#, "2.5 fair", 7, points("2.5")),
            (r#""partially-correct" pctype = "0""#, "ok", 0, partial("0")),
            (r#""accepted""#, "", 1, Err(Contradicted)),
            (r#""reserved""#, "", 0, Err(Missing)),
        ] {
            let report = format!("<?xml?><result outcome = {attributes}>{message}</result>");
            assert_eq!(in_report(&report, code).0, expected, "{report}");
        }
        let report = r#"<result outcome = "wrong-answer">1 &lt; 2 &amp;lt;</result>"#;
        assert_eq!(in_report(report, 1).1, "wrong answer 1 < 2 &lt;");
    }
}
