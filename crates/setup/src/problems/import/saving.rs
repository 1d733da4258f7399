//! Carries out a prepared import.

use podium_contest::{NewVersion, Refusal};
use podium_store::{Store, blocking};
use serde::Serialize;
use utoipa::ToSchema;

use super::rehearsal::Rehearsal;
use super::{Choices, ImportPlan, Prepared, teams};
use crate::problems::{History, reimport};
use crate::roster::Plan;

/// What an import has changed.
#[derive(Debug, Serialize, ToSchema)]
pub struct ImportReport {
    pub plan: ImportPlan,
    /// The accounts that were saved, with their passwords, which are never shown again.
    pub roster: Option<Plan>,
}

impl Prepared {
    /// The problems and settings are one write. The teams follow, and then the submissions. Both have
    /// been checked before it.
    pub async fn save(&self, store: &Store, choices: Choices) -> Result<ImportReport, Refusal> {
        if !choices.skips_failures {
            self.check_is_whole()?;
        }
        let (prepared, reader, chosen) = (self.clone(), store.clone(), choices.clone());
        let versions = blocking(move || prepared.store_versions(&reader, &chosen)).await?;
        let (prepared, chosen, by) = (self.clone(), choices.clone(), &self.import.by);
        let writing = store.write(by, move |it| {
            let (plan, actions) = prepared.rehearse(it.state, it.now, &chosen, versions)?;
            actions
                .into_iter()
                .try_for_each(|action| it.perform(action))?;
            Ok(plan)
        });
        let mut plan = writing.await?;
        let planned = plan.contest.as_ref().and_then(|it| it.teams.as_ref());
        let source = self
            .contest
            .as_ref()
            .and_then(|it| Some((it, it.roster.as_ref()?)));
        let mut roster = None;
        if let Some((found, source)) = source.filter(|_| planned.is_some_and(|it| it.is_taken)) {
            let saved = teams::save(store, by, &self.import.contest, found, source).await;
            roster = Some(saved.map_err(|mut refusal| {
                refusal.message =
                    format!("The problems were imported, but not the teams. {refusal}");
                refusal
            })?);
        }
        let submissions = plan.contest.as_mut().and_then(|it| it.submissions.as_mut());
        let takes_submissions = submissions.as_ref().is_some_and(|it| it.is_taken);
        if roster.is_some() || takes_submissions {
            // A failure here must not lose the passwords that were just made.
            match self
                .restore(store, choices, roster.is_some(), takes_submissions)
                .await
            {
                Ok(()) => roster
                    .iter_mut()
                    .for_each(|it| self.played.withdraw_made_passwords(it)),
                Err(refusal) => {
                    submissions.into_iter().for_each(|it| it.is_taken = false);
                    plan.warnings.push(format!(
                        "The submissions and the teams' details are left out. {refusal}"
                    ));
                }
            }
        }
        Ok(ImportReport { plan, roster })
    }

    async fn restore(
        &self,
        store: &Store,
        choices: Choices,
        has_teams: bool,
        takes_submissions: bool,
    ) -> Result<(), Refusal> {
        if takes_submissions {
            let (prepared, blobs) = (self.clone(), store.blobs().clone());
            blocking(move || Ok(blobs.adopt(&prepared.staging, prepared.played.blobs())?)).await?;
        }
        let prepared = self.clone();
        let writing = store.write(&self.import.by, move |it| {
            let (played, contest) = (&prepared.played, &prepared.import.contest);
            let mut rehearsal = Rehearsal::new(it.state, it.now);
            if has_teams {
                played.restore_teams(&mut rehearsal, contest)?;
            }
            if takes_submissions {
                played.restore_play(&mut rehearsal, contest, &prepared.problem_ids(&choices))?;
            }
            rehearsal
                .actions
                .into_iter()
                .try_for_each(|action| it.perform(action))
        });
        Ok(writing.await?)
    }

    /// Moves the problems' files into the event, and returns the versions to add.
    fn store_versions(&self, store: &Store, choices: &Choices) -> Result<Vec<NewVersion>, Refusal> {
        let (contest, blobs) = (&self.import.contest, store.blobs());
        let versions = self.versions(&store.read(), choices)?;
        blobs.adopt(
            &self.staging,
            versions.iter().flat_map(|it| it.content.blobs()),
        )?;
        if self.import.discards_edits {
            return Ok(versions);
        }
        let rules = store.read().contest(contest)?.settings.rules;
        let mut with_edits = Vec::new();
        for version in versions {
            let history = History::of(&store.read(), contest, &version.problem);
            with_edits.extend(reimport::versions_for(version, &history, blobs, rules)?);
        }
        Ok(with_edits)
    }
}
