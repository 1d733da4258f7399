//! Podium's ids, verdicts and times, as the specification spells them.

use podium_contest::{Judgement, Submission};
use podium_rules::{Moment, Schedule, Verdict};

const MAX_ID_CHARS: usize = 36;
const DIGEST_CHARS: usize = 12;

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
    let letters: String = letters.take(MAX_ID_CHARS - DIGEST_CHARS - 1).collect();
    let digest = blake3::hash(text.as_bytes()).to_hex();
    format!("{letters}_{}", &digest[..DIGEST_CHARS])
}

/// Whether the client's id `given` names Podium's id `own`, either literally or as [`id`] converts
/// it.
pub fn matches_id(given: &str, own: &str) -> bool {
    given == own || given == id(own)
}

/// The id is made from the judgement's end time. The judgement's number would tell a team how many
/// other judgements there have been.
pub fn judgement_id(submission: &Submission, judgement: &Judgement) -> String {
    format!("{}-{:x}", submission.id, judgement.ended.0)
}

/// The submission id with which the id of a judgement or a run begins.
pub fn submission_in(id: &str) -> &str {
    id.split_once('-').map_or(id, |(submission, _)| submission)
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
