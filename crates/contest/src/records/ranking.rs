//! How medals are given, and rankings over several contests.

use podium_rules::places::MedalRule;
use podium_rules::{ContestId, Score};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Medals;

/// How a contest or a combined ranking gives medals, and which categories it ranks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Awarding {
    #[schema(required)]
    pub medals_by: MedalBasis,
    #[schema(required)]
    pub cutoffs: Cutoffs,
    /// Team groups, each of which gets its own ranks and medals.
    #[schema(required)]
    pub categories: Vec<String>,
    /// If this is off and there are categories, medals are given only within them.
    #[schema(required)]
    pub has_overall_medals: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum MedalBasis {
    /// The numbers in `medals`.
    Places,
    /// At least a twelfth of the teams get gold, a quarter silver or better, and half a medal.
    Ioi,
    /// The scores in `cutoffs`.
    Scores,
}

/// The least score for each medal. A medal without one is not given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Cutoffs {
    pub gold: Option<Score>,
    pub silver: Option<Score>,
    pub bronze: Option<Score>,
}

/// One result from several contests: the sum of each contest's score times its weight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct CombinedRanking {
    pub name: String,
    pub days: Vec<RankingDay>,
    pub medals: Medals,
    pub awarding: Awarding,
    /// Others than judges see the ranking, with only what its contests' boards show them.
    pub is_published: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct RankingDay {
    pub contest: ContestId,
    pub weight: Score,
}

impl Default for Awarding {
    fn default() -> Self {
        Self {
            medals_by: MedalBasis::Places,
            cutoffs: Cutoffs::default(),
            categories: Vec::new(),
            has_overall_medals: true,
        }
    }
}

impl Cutoffs {
    pub fn list(self) -> [Option<Score>; 3] {
        [self.gold, self.silver, self.bronze]
    }
}

impl Awarding {
    /// The rule within each category.
    pub fn rule(&self, medals: Medals) -> MedalRule {
        match self.medals_by {
            MedalBasis::Places => MedalRule::Places([medals.gold, medals.silver, medals.bronze]),
            MedalBasis::Ioi => MedalRule::Ioi,
            MedalBasis::Scores => MedalRule::Scores(self.cutoffs.list()),
        }
    }

    /// The rule among all teams.
    pub fn overall_rule(&self, medals: Medals) -> MedalRule {
        match self.has_overall_medals || self.categories.is_empty() {
            true => self.rule(medals),
            false => MedalRule::Places([0; 3]),
        }
    }
}

impl CombinedRanking {
    pub fn new(name: impl Into<String>, days: Vec<RankingDay>) -> Self {
        Self {
            name: name.into(),
            days,
            medals: Medals {
                gold: 1,
                silver: 1,
                bronze: 1,
            },
            awarding: Awarding::default(),
            is_published: false,
        }
    }
}
