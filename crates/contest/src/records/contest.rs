//! A contest, its settings and its problems.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use podium_problem_core::Problem;
use podium_rules::board::{IcpcRules, Rules};
use podium_rules::queue::Share;
use podium_rules::tokens::TokenSupply;
use podium_rules::{ContestId, Lengths, Moment, ProblemId, Schedule, Score, Span};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{AfterEnd, Awarding, ContestKind, Freeze, MachineRule, OwnTime};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contest {
    pub id: ContestId,
    pub settings: ContestSettings,
    pub schedule: Schedule,
    pub problems: Vec<ContestProblem>,
    pub created: Moment,
    /// When the results were made final. Set if and only if the contest has a seal.
    pub finalized: Option<Moment>,
    #[serde(default)]
    pub freeze: Freeze,
    /// The lengths that the contest had before it was ended early, until it gets new ones.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lengths_before_end: Option<Lengths>,
    /// What was left of the countdown when it was paused. It means nothing once a start is set.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub countdown_left: Option<Span>,
    /// When each shift started or will start, by its name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub shift_starts: BTreeMap<String, Moment>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct ContestSettings {
    pub name: String,
    /// With no kind, the console shows everything.
    #[serde(default)]
    pub kind: Option<ContestKind>,
    pub rules: Rules,
    /// Anyone on the LAN may register a team. Otherwise only listed teams take part.
    pub is_open: bool,
    /// The ids of the allowed languages. Empty allows all that are installed.
    pub languages: Vec<String>,
    /// The minimum time between a team's submissions to one problem.
    pub submit_gap: Span,
    /// How many submissions a team may make to each problem.
    #[serde(default)]
    pub max_submissions_per_problem: Option<u32>,
    /// How many submissions a team may make to all problems together.
    #[serde(default)]
    pub max_submissions: Option<u32>,
    #[serde(default)]
    #[schema(required)]
    pub counted: Counted,
    /// A token shows its team one submission as the feedback level `tests` would.
    #[serde(default)]
    pub tokens: Option<TokenSupply>,
    #[serde(default)]
    pub own_time: Option<OwnTime>,
    #[serde(default)]
    #[schema(required)]
    pub machine_rule: MachineRule,
    /// The limit on a submission's files together, unless the problem sets its own or is
    /// output-only.
    pub max_source_bytes: u64,
    pub feedback: Feedback,
    pub board: BoardAccess,
    /// The contest's submissions go to the urgent queue.
    pub is_urgent: bool,
    pub share: Share,
    /// Teams may submit after the end. Those submissions do not count on the board.
    pub allows_practice: bool,
    /// Teams may try their code on the samples or their own input.
    pub allows_trials: bool,
    pub allows_printing: bool,
    /// What a question can be about, besides a problem and the contest in general.
    #[serde(default)]
    #[schema(required)]
    pub question_categories: Vec<String>,
    /// A judge gives their password each time that they set a verdict by hand.
    #[serde(default)]
    #[schema(required)]
    pub overrides_need_password: bool,
    pub medals: Medals,
    #[serde(default)]
    #[schema(required)]
    pub awarding: Awarding,
    #[serde(default)]
    #[schema(required)]
    pub after_end: AfterEnd,
}

/// What a team learns of its own submission, beyond its verdict and the compiler's messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Feedback {
    /// Nothing, not even the verdict, until the results are revealed. Compile errors are shown.
    Hidden,
    /// The verdict and the score, and the results of the samples.
    Verdict,
    /// Also each group's result, with its first failed test.
    Groups,
    /// Also the verdict, time and memory of every test.
    Tests,
}

/// Among which of a team's submissions to a problem the IOI rules find its score. In a problem that
/// takes output files, all always count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Counted {
    #[default]
    All,
    /// The one that the team has chosen. All, if it has chosen none or that one does not compile.
    Chosen,
    /// Those with a token, and the last that compiles.
    TokenedAndLast,
}

/// Who sees the scoreboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum BoardAccess {
    Public,
    Teams,
    Jury,
}

/// How many medals of each kind are awarded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Medals {
    pub gold: u32,
    pub silver: u32,
    pub bronze: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ContestProblem {
    pub id: ProblemId,
    /// The number of the version in use.
    pub version: u64,
    pub settings: ProblemSettings,
    /// The folder that the problem was imported from, if that folder is watched for changes.
    pub linked: Option<PathBuf>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct ProblemSettings {
    pub label: String,
    /// As `#rrggbb`.
    pub color: String,
    /// The problem's points. They replace the default of one point under ICPC rules, and the
    /// package's own scale under IOI rules.
    pub points: Option<Score>,
    pub is_slow: bool,
    /// The problem's submissions are not judged while this is set.
    pub is_paused: bool,
}

/// One version of a problem, from an import or an edit. A version never changes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Version {
    /// Unique among all versions of all problems.
    pub number: u64,
    pub contest: ContestId,
    pub problem: ProblemId,
    pub created: Moment,
    pub by: String,
    /// Where the version came from, such as `Imported hello.zip`.
    pub note: String,
    pub format: String,
    pub warnings: Vec<String>,
    pub content: Arc<Problem>,
    /// This is the problem's first version. Any earlier versions with this problem id belong to a
    /// different, removed problem.
    #[serde(default)]
    pub is_first: bool,
}

impl ContestSettings {
    pub fn new(name: impl Into<String>, rules: Option<Rules>) -> Self {
        let rules = rules.unwrap_or(Rules::Icpc(IcpcRules::default()));
        Self {
            name: name.into(),
            kind: None,
            rules,
            is_open: false,
            languages: Vec::new(),
            submit_gap: Span::seconds(60),
            max_submissions_per_problem: None,
            max_submissions: None,
            counted: Counted::All,
            tokens: None,
            own_time: None,
            machine_rule: MachineRule::Any,
            max_source_bytes: 256 * 1024,
            feedback: match rules {
                Rules::Icpc(_) => Feedback::Verdict,
                Rules::Ioi(_) => Feedback::Groups,
            },
            board: BoardAccess::Public,
            is_urgent: false,
            share: Share::default(),
            allows_practice: false,
            allows_trials: true,
            allows_printing: false,
            question_categories: Vec::new(),
            overrides_need_password: false,
            medals: Medals {
                gold: 1,
                silver: 1,
                bronze: 1,
            },
            awarding: Awarding::default(),
            after_end: AfterEnd::default(),
        }
    }

    pub fn allows(&self, language: &str) -> bool {
        self.languages.is_empty() || self.languages.iter().any(|id| id == language)
    }
}

impl Contest {
    pub fn problem(&self, id: &ProblemId) -> Option<&ContestProblem> {
        self.problems.iter().find(|problem| problem.id == *id)
    }
}
