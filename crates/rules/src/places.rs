//! Ranks and medals within any set of teams: a whole board, one category, or several contests.

use serde::Serialize;
use utoipa::ToSchema;

use crate::Score;
use crate::awards::{Medal, MedalPlaces};

/// How medals are given. Under every rule, teams that tie get the same medal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MedalRule {
    Places(MedalPlaces),
    /// At least a twelfth of the teams get gold, a quarter silver or better, and half a medal.
    Ioi,
    /// The least score for gold, silver and bronze. A medal without one is not given.
    Scores([Option<Score>; 3]),
}

/// A ranked team. Lower keys are better, and equal keys tie.
#[derive(Clone, Copy, Debug)]
pub struct Contender<'a> {
    pub key: &'a [i64],
    pub score: Score,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct Place {
    pub rank: u32,
    /// How many teams are ranked.
    pub among: u32,
    pub medal: Option<Medal>,
}

impl MedalRule {
    /// The places that earn each medal among teams with these scores.
    pub fn places(self, scores: &[Score]) -> MedalPlaces {
        let reached = match self {
            Self::Places(places) => return places,
            Self::Ioi => [12, 4, 2].map(|share| scores.len().div_ceil(share)),
            Self::Scores(cutoffs) => cutoffs.map(|cutoff| {
                let reaches = |score: &&Score| cutoff.is_some_and(|it| **score >= it);
                scores.iter().filter(reaches).count()
            }),
        };
        let mut given = 0;
        reached.map(|reached| {
            let count = reached.saturating_sub(given);
            given += count;
            count as u32
        })
    }
}

/// The place of each contender, in the order given.
pub fn places_of(contenders: &[Contender], rule: MedalRule) -> Vec<Place> {
    let mut keys = Vec::from_iter(contenders.iter().map(|it| it.key));
    keys.sort();
    let places = rule.places(&Vec::from_iter(contenders.iter().map(|it| it.score)));
    let place = |contender: &Contender| {
        let rank = keys.partition_point(|key| *key < contender.key) as u32 + 1;
        Place {
            rank,
            among: keys.len() as u32,
            medal: Medal::at(rank, places).filter(|_| contender.score > Score::ZERO),
        }
    };
    contenders.iter().map(place).collect()
}

impl Place {
    /// Whether fewer than half of the teams did better, which earns the IOI's honourable mention.
    pub fn is_in_upper_half(self) -> bool {
        2 * (self.rank - 1) < self.among
    }
}
