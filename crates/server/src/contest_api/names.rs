//! Podium's ids, verdicts and times, as the specification spells them.

use std::borrow::Cow;

use podium_contest::{Clarification, Judgement, Submission};
use podium_rules::{Moment, Schedule, Verdict};

const MAX_ID_CHARS: usize = 36;
const DIGEST_CHARS: usize = 12;
/// A run's id adds a time and an ordinal to the start of its submission's id.
const MAX_STEM_CHARS: usize = 18;

/// `text` itself if the specification allows it as an id, and otherwise its ASCII letters and
/// digits followed by a digest. The result depends only on `text`, so it is stable and reveals
/// nothing about other objects.
pub fn id(text: &str) -> String {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "_.-".contains(c);
    if (1..=MAX_ID_CHARS).contains(&text.len())
        && text.chars().all(is_allowed)
        && !text.starts_with(['-', '.'])
        && !text.ends_with('.')
    {
        return text.to_owned();
    }
    let letters = text.chars().filter(char::is_ascii_alphanumeric);
    with_digest(letters, text, MAX_ID_CHARS)
}

/// An id that was joined from a prefix and another id, cut to the longest that is allowed. The
/// prefix stays, since it tells a client what kind of award this is.
pub fn shortened(joined: &str) -> String {
    match joined.len() <= MAX_ID_CHARS {
        true => joined.to_owned(),
        false => with_digest(joined.chars(), joined, MAX_ID_CHARS),
    }
}

/// As much of `start` as fits into `length` before the digest of `text`.
fn with_digest(start: impl Iterator<Item = char>, text: &str, length: usize) -> String {
    let start: String = start.take(length - DIGEST_CHARS - 1).collect();
    let digest = blake3::hash(text.as_bytes()).to_hex();
    format!("{start}_{}", &digest[..DIGEST_CHARS])
}

/// Whether the client's id `given` names Podium's id `own`, either literally or as [`id`] converts
/// it.
pub fn matches_id(given: &str, own: &str) -> bool {
    given == own || given == id(own)
}

/// The id is made from the judgement's end time. The judgement's number would tell a team how many
/// other judgements there have been.
pub fn judgement_id(submission: &Submission, judgement: &Judgement) -> String {
    format!("{}-{:x}", stem(submission), judgement.ended.0)
}

/// The two parts of a [`judgement_id`].
pub fn judgement_parts(id: &str) -> Option<(&str, Moment)> {
    let (stem, ended) = id.rsplit_once('-')?;
    Some((stem, Moment(i64::from_str_radix(ended, 16).ok()?)))
}

/// What the ids of a submission's judgements and runs begin with. It is the submission's id, unless
/// another system chose a long one.
fn stem(submission: &Submission) -> Cow<'_, str> {
    match submission.id.as_str() {
        id if id.len() <= MAX_STEM_CHARS => id.into(),
        id => with_digest(id.chars(), id, MAX_STEM_CHARS).into(),
    }
}

/// Whether `id` can be that of the submission, of one of its judgements, or of one of their runs.
pub fn may_belong_to(id: &str, submission: &Submission) -> bool {
    let is_derived = || {
        let rest = id.strip_prefix(&*stem(submission));
        rest.is_some_and(|it| it.starts_with('-'))
    };
    id == submission.id.as_str() || is_derived()
}

pub fn clarification_id(it: &Clarification) -> String {
    let given = it.given_id.clone();
    given.unwrap_or_else(|| it.number.to_string())
}

pub fn judgement_type(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::RestrictedFunction => "SV",
        Verdict::ValidatorError => "JE",
        Verdict::PartiallyAccepted => "WA",
        other => other.code(),
    }
}

pub fn contest_time(schedule: &Schedule, at: Moment) -> String {
    format!("{:#}", schedule.contest_time(at))
}

pub fn seconds(milliseconds: u64) -> f64 {
    milliseconds as f64 / 1000.0
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::id;

    #[test]
    fn ids_stay_as_they_are_where_they_can_and_stay_apart_where_they_cannot() {
        for text in ["007", "team-1.a_b", &"x".repeat(36)] {
            assert_eq!(id(text), text);
        }
        let odd = ["a b", "a  b", "-a", "a.", "東京", "大阪", &"x".repeat(37)];
        let ids: HashSet<String> = odd.iter().map(|text| id(text)).collect();
        assert_eq!(ids.len(), odd.len());
        assert!(ids.iter().all(|it| id(it) == *it), "{ids:?}");
    }
}
