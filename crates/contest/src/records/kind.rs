//! The kinds of contest. A kind gives a new contest its defaults, and tells the console what to
//! show. No rule depends on it.

use podium_rules::board::{IcpcRules, IoiRules, Rules};
use podium_rules::{Lengths, Span};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{BoardAccess, ContestSettings, Feedback, MachineRule, MedalBasis};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ContestKind {
    Icpc,
    Olympiad,
    Exam,
    Practice,
}

impl ContestKind {
    pub const ALL: [Self; 4] = [Self::Icpc, Self::Olympiad, Self::Exam, Self::Practice];

    /// The settings that a contest of this kind begins with. `rules` replaces the kind's own.
    pub fn settings(self, name: impl Into<String>, rules: Option<Rules>) -> ContestSettings {
        let usual = match self {
            Self::Icpc => Rules::Icpc(IcpcRules::default()),
            _ => Rules::Ioi(IoiRules::default()),
        };
        let mut settings = ContestSettings::new(name, rules.or(Some(usual)));
        settings.kind = Some(self);
        if matches!(self, Self::Olympiad | Self::Exam) {
            settings.board = BoardAccess::Jury;
        }
        if matches!(self, Self::Exam | Self::Practice) {
            settings.feedback = Feedback::Tests;
            settings.submit_gap = Span::seconds(10);
            let medals = &mut settings.medals;
            (medals.gold, medals.silver, medals.bronze) = (0, 0, 0);
        }
        if self == Self::Olympiad {
            settings.awarding.medals_by = MedalBasis::Ioi;
        }
        // Appeals hold up final results, so in a class they wait until the teacher asks for them.
        settings.after_end.shows_results = matches!(self, Self::Olympiad | Self::Exam);
        settings.after_end.takes_appeals = self == Self::Olympiad;
        if self == Self::Exam {
            settings.machine_rule = MachineRule::First;
        }
        settings.allows_practice = self == Self::Practice;
        settings
    }

    pub fn lengths(self) -> Lengths {
        let (duration, freeze) = match self {
            Self::Icpc => (Span::hours(5), Span::hours(1)),
            Self::Olympiad => (Span::hours(5), Span::ZERO),
            Self::Exam => (Span::minutes(90), Span::ZERO),
            Self::Practice => (Span::hours(2), Span::ZERO),
        };
        Lengths { duration, freeze }
    }
}

impl std::str::FromStr for ContestKind {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "icpc" => Ok(Self::Icpc),
            "olympiad" => Ok(Self::Olympiad),
            "exam" => Ok(Self::Exam),
            "practice" => Ok(Self::Practice),
            _ => Err("the kinds are icpc, olympiad, exam and practice".to_owned()),
        }
    }
}
