//! What another system has said of a contest that is judged here a second time. The other system's
//! ids are plain strings, since Podium's rules for ids do not bind it.

use std::collections::BTreeMap;

use podium_rules::board::{Rules, Subtask};
use podium_rules::{
    ContestId, Lengths, Moment, ProblemId, Score, Span, SubmissionId, TeamId, Verdict,
};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// Makes a contest the shadow of another system's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shadow {
    pub contest: ContestId,
    pub source: ShadowSource,
    /// The host reads the source whenever the event is open.
    pub is_following: bool,
    /// Unset until the source has described its contest.
    pub theirs: Option<TheirContest>,
    /// The jury's choices, by the other system's ids. They come before any match by id or name.
    pub chosen_problems: BTreeMap<String, ProblemId>,
    pub chosen_languages: BTreeMap<String, String>,
    /// The other system's own scoreboard, unless a submission has changed there since.
    pub scoreboard: Option<BTreeMap<String, ShadowTotals>>,
    /// By the key of the difference. A key holds both results, so a new result needs a new
    /// explanation.
    pub explanations: BTreeMap<String, Explanation>,
}

/// Where the other system's contest is read. The password is in no record.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct ShadowSource {
    /// The URL of a contest in a Contest API, or the absolute path of a contest package.
    pub address: String,
    pub username: Option<String>,
    /// The SHA-256 fingerprint of a certificate that the jury has chosen to trust.
    pub certificate: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TheirContest {
    pub id: String,
    pub name: String,
    pub start: Option<Moment>,
    pub lengths: Lengths,
    pub rules: Rules,
    pub problems: BTreeMap<String, TheirProblem>,
    pub languages: BTreeMap<String, TheirLanguage>,
    pub teams: BTreeMap<String, TheirTeam>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TheirProblem {
    pub label: String,
    pub name: String,
    pub points: Option<Score>,
    /// The problem here that has its id or its name.
    pub matched: Option<ProblemId>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TheirLanguage {
    pub name: String,
    /// The language here that has its id or its name.
    pub matched: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TheirTeam {
    pub ours: TeamId,
    /// The other system lists the team on its scoreboard.
    pub is_ranked: bool,
}

/// The latest that the other system has said of a submission.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TheirSubmission {
    pub id: String,
    pub sent: Sent,
    pub is_deleted: bool,
    /// Set if the other system says whether it counts. Otherwise its time decides.
    pub counts: Option<bool>,
    pub judgement: Option<TheirJudgement>,
    /// Why the other system's words about it cannot be read.
    pub fault: Option<String>,
}

/// Who sent what and when, in the other system's ids.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sent {
    pub team: String,
    pub problem: String,
    pub language: String,
    pub time: Span,
    pub entry: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TheirJudgement {
    /// The id of the judgement type, such as `WA`.
    pub code: String,
    /// A verdict that does to a board what the judgement type does.
    pub effect: Verdict,
    pub score: Option<Score>,
    pub max_score: Option<Score>,
    pub subtasks: Vec<Subtask>,
    pub time_ms: Option<u64>,
    /// The first test that failed, as the other system numbers it.
    pub failed_test: Option<i64>,
}

/// A submission of the other system, and what has become of it here.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shadowed {
    pub contest: ContestId,
    pub theirs: TheirSubmission,
    pub twin: Option<Twin>,
    /// Why its source could not be taken.
    pub obstacle: Option<String>,
}

/// The submission here that stands for one of the other system's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Twin {
    pub submission: SubmissionId,
    pub placing: Placing,
}

/// A submission's team, problem and language here.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Placing {
    pub team: TeamId,
    pub problem: ProblemId,
    pub language: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct ShadowTotals {
    pub rank: u32,
    /// Under ICPC rules, the number of solved problems.
    pub score: Score,
    pub penalty: i64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[schema(as = ShadowExplanation)]
pub struct Explanation {
    pub reason: String,
    pub by: String,
    pub at: Moment,
}

impl Shadow {
    /// The problem here for one of the other system's.
    pub fn problem_for(&self, id: &str) -> Option<&ProblemId> {
        let matched = self.theirs.as_ref()?.problems.get(id)?.matched.as_ref();
        self.chosen_problems.get(id).or(matched)
    }

    /// The language here for one of the other system's.
    pub fn language_for(&self, id: &str) -> Option<&String> {
        let matched = self.theirs.as_ref()?.languages.get(id)?.matched.as_ref();
        self.chosen_languages.get(id).or(matched)
    }
}
