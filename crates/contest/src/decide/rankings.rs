//! Saving and removing combined rankings, and checking how medals are given.

use std::collections::HashSet;

use podium_rules::{ContestId, RankingId, Score};

use super::{DecisionBuilder, check_name, require};
use crate::{Awarding, CombinedRanking, MedalBasis, Medals, Refusal};

const MAX_RANKINGS: usize = 50;
const MAX_DAYS: usize = 30;
const MAX_CATEGORIES: usize = 100;
const MAX_WEIGHT: Score = Score::points(1000);

impl Awarding {
    pub(super) fn check(&self, medals: Medals) -> Result<(), Refusal> {
        require(
            [medals.gold, medals.silver, medals.bronze]
                .iter()
                .all(|&count| count <= 10_000),
            "There can be at most 10000 medals of a kind.",
        )?;
        require(
            self.categories.len() <= MAX_CATEGORIES,
            &format!("There can be at most {MAX_CATEGORIES} categories."),
        )?;
        let mut seen = HashSet::new();
        for category in &self.categories {
            check_name(category)?;
            require(
                seen.insert(category),
                &format!("The category \"{category}\" is listed twice."),
            )?;
        }
        let cutoffs = Vec::from_iter(self.cutoffs.list().into_iter().flatten());
        if self.medals_by == MedalBasis::Scores {
            require(
                !cutoffs.is_empty(),
                "Give the least score for at least one medal.",
            )?;
            require(
                cutoffs.is_sorted_by(|a, b| a > b) && cutoffs.iter().all(|&it| it > Score::ZERO),
                "Gold must need more points than silver, silver more than bronze, and each more than 0.",
            )?;
        }
        Ok(())
    }
}

impl DecisionBuilder<'_> {
    pub(super) fn put_ranking(
        &mut self,
        id: RankingId,
        mut ranking: CombinedRanking,
    ) -> Result<(), Refusal> {
        let rankings = &self.state.event.rankings;
        check_name(&ranking.name)?;
        ranking.name = ranking.name.trim().to_owned();
        ranking.awarding.check(ranking.medals)?;
        require(
            rankings.contains_key(&id) || rankings.len() < MAX_RANKINGS,
            &format!("An event can have at most {MAX_RANKINGS} rankings."),
        )?;
        require(
            (1..=MAX_DAYS).contains(&ranking.days.len()),
            &format!("A ranking needs from 1 to {MAX_DAYS} contests."),
        )?;
        let (mut seen, mut days) = (HashSet::new(), Vec::new());
        for day in &ranking.days {
            let name = &self
                .state
                .contest(&day.contest)
                .map_err(Refusal::invalid)?
                .settings
                .name;
            require(
                seen.insert(&day.contest),
                &format!("\"{name}\" is listed twice."),
            )?;
            require(
                day.weight > Score::ZERO && day.weight <= MAX_WEIGHT,
                &format!("The weight of \"{name}\" must be above 0, and at most {MAX_WEIGHT}."),
            )?;
            days.push(format!("{name} × {}", day.weight));
        }
        let shown = if ranking.is_published {
            "published"
        } else {
            "for the jury"
        };
        self.audit(
            "ranking.save",
            format!("{}, {shown}: {}", ranking.name, days.join(" + ")),
        );
        self.edit_event(|it| drop(it.rankings.insert(id, ranking)));
        Ok(())
    }

    pub(super) fn remove_ranking(&mut self, id: &RankingId) -> Result<(), Refusal> {
        self.audit("ranking.remove", &self.state.ranking(id)?.name);
        self.edit_event(|it| drop(it.rankings.remove(id)));
        Ok(())
    }

    pub(super) fn check_is_in_no_ranking(&self, contest: &ContestId) -> Result<(), Refusal> {
        let mut rankings = self.state.event.rankings.values();
        match rankings.find(|it| it.days.iter().any(|day| day.contest == *contest)) {
            Some(CombinedRanking { name, .. }) => Err(Refusal::conflict(format!(
                "The ranking \"{name}\" counts this contest. Take it out of the ranking first."
            ))),
            None => Ok(()),
        }
    }
}
