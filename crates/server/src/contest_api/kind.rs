//! The kinds of object in the Contest API, and their properties.

use serde::{Deserialize, Serialize};

/// An object refers only to objects whose kinds come earlier in this list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ObjectKind {
    Contest,
    JudgementTypes,
    Languages,
    Problems,
    Groups,
    Organizations,
    Teams,
    Persons,
    Accounts,
    State,
    Submissions,
    Judgements,
    Runs,
    Clarifications,
    Awards,
    Commentary,
}

impl ObjectKind {
    pub const ALL: [Self; 16] = [
        Self::Contest,
        Self::JudgementTypes,
        Self::Languages,
        Self::Problems,
        Self::Groups,
        Self::Organizations,
        Self::Teams,
        Self::Persons,
        Self::Accounts,
        Self::State,
        Self::Submissions,
        Self::Judgements,
        Self::Runs,
        Self::Clarifications,
        Self::Awards,
        Self::Commentary,
    ];

    pub fn named(name: &str) -> Option<Self> {
        serde_json::from_value(name.into()).ok()
    }

    pub fn of_collection(name: &str) -> Option<Self> {
        Self::named(name).filter(|kind| kind.is_collection())
    }

    pub fn is_collection(self) -> bool {
        !matches!(self, Self::Contest | Self::State)
    }

    /// The properties for which Podium can have a value.
    pub fn properties(self) -> impl Iterator<Item = &'static str> {
        let names = match self {
            Self::Contest => {
                "id name formal_name shortname start_time countdown_pause_time duration \
                 scoreboard_freeze_duration scoreboard_thaw_time scoreboard_type \
                 main_scoreboard_group_id penalty_time podium_rules podium_breaks"
            }
            Self::JudgementTypes => "id name penalty solved",
            Self::Languages => "id name entry_point_required extensions",
            Self::Problems => {
                "id label name ordinal rgb time_limit memory_limit output_limit code_limit \
                 test_data_count max_score statement attachments podium_points"
            }
            Self::Groups => "id name",
            Self::Organizations => "id name formal_name country",
            Self::Teams => {
                "id icpc_id name label organization_id group_ids hidden \
                 podium_extra_time podium_adjustment_minutes"
            }
            Self::Persons => "id name role",
            Self::Accounts => "id username type team_id",
            Self::State => "started frozen ended thawed finalized end_of_updates",
            Self::Submissions => {
                "id language_id problem_id team_id time contest_time entry_point files \
                 podium_time podium_passed_over podium_marks \
                 podium_counts podium_opened"
            }
            Self::Judgements => {
                "id submission_id judgement_type_id score start_time start_contest_time \
                 end_time end_contest_time max_run_time podium_outcome"
            }
            Self::Runs => "id judgement_id ordinal judgement_type_id time contest_time run_time",
            Self::Clarifications => {
                "id from_team_id to_team_id to_team_ids to_group_ids reply_to_id \
                 problem_id text time contest_time"
            }
            Self::Awards => "id citation team_ids",
            Self::Commentary => "id time contest_time message tags",
        };
        names.split(' ')
    }
}
