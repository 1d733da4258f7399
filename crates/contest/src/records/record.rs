//! A contest as it is handed from one event to another.

use std::collections::BTreeMap;

use podium_rules::{Moment, ProblemId, Schedule, Span, TeamId};
use serde::{Deserialize, Serialize};

use super::{
    Awarding, Clarification, Collection, ContestSettings, Counted, Freeze, Judgement, Opening,
    ProblemSettings, Sitting, Submission, Team,
};

/// All that a contest's board rests on, but for the problems' content. Contest packages hold it as
/// JSON, so a field that is added needs a default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ContestRecord {
    /// Raised by a change that an older Podium would misread.
    pub podium_contest: u32,
    pub settings: ContestSettings,
    pub problems: Vec<RecordedProblem>,
    pub teams: Vec<RecordedTeam>,
    pub play: Play,
    pub is_final: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RecordedProblem {
    pub id: ProblemId,
    /// The id in the package's other files, which allow fewer characters.
    pub package_id: String,
    pub settings: ProblemSettings,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RecordedTeam {
    pub team: Team,
    pub username: Option<String>,
    /// Set only if the organizer asked for passwords.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub password_hash: Option<String>,
    pub extra_time: Span,
    pub adjustment_minutes: i64,
}

/// What happened in a contest. Its records get new numbers, and the contest that restores them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Play {
    pub schedule: Schedule,
    pub freeze: Freeze,
    /// In order of arrival.
    pub submissions: Vec<PlayedSubmission>,
    pub openings: Vec<Opening>,
    /// In order of their numbers.
    pub clarifications: Vec<Clarification>,
    /// The teams' own starts and shifts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sittings: Vec<Sitting>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub shift_starts: BTreeMap<String, Moment>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub collection: Option<Collection>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlayedSubmission {
    pub submission: Submission,
    /// The judgement in effect. A submission that has none is queued, unless it is ignored.
    pub judgement: Option<Judgement>,
}

impl ContestRecord {
    pub const VERSION: u32 = 2;
    /// The file of a contest package that holds the record.
    pub const FILE: &str = "podium-contest.json";

    /// The oldest version that can hold this record, so that an older Podium reads what it can.
    pub fn least_version(&self) -> u32 {
        let mut submissions = self.play.submissions.iter().map(|it| &it.submission);
        let settings = &self.settings;
        let is_plain = (settings.own_time, settings.tokens, settings.counted)
            == (None, None, Counted::All)
            && self.settings.awarding == Awarding::default()
            && self.play.collection.is_none()
            && submissions.all(|it| it.marks.is_empty() && it.appeals.is_empty());
        if is_plain { 1 } else { 2 }
    }
}

impl Play {
    pub fn teams(&self) -> impl Iterator<Item = &TeamId> {
        let messages = self.clarifications.iter();
        let submitted = self.submissions.iter().map(|it| &it.submission.team);
        submitted
            .chain(self.openings.iter().map(|it| &it.team))
            .chain(self.sittings.iter().map(|it| &it.team))
            .chain(messages.flat_map(|it| it.from_team.iter().chain(&it.to_team)))
    }

    /// The time of the last thing that happened.
    pub fn latest_moment(&self) -> Option<Moment> {
        let judgements = self.submissions.iter().flat_map(|it| &it.judgement);
        let submitted = self.submissions.iter().map(|it| it.submission.at);
        let breaks = self
            .schedule
            .breaks
            .iter()
            .map(|it| it.to.unwrap_or(it.from));
        submitted
            .chain(judgements.map(|it| it.ended))
            .chain(self.submissions.iter().flat_map(|it| it.submission.token))
            .chain(self.sittings.iter().flat_map(|it| it.started))
            .chain(breaks)
            .chain(
                [
                    self.schedule.start,
                    self.schedule.thawed,
                    self.freeze.shown_until,
                ]
                .into_iter()
                .flatten(),
            )
            .max()
    }
}
