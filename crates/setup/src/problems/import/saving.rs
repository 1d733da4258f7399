//! Carries out a prepared import.

use podium_contest::{NewVersion, Refusal};
use podium_store::{Store, blocking};
use serde::Serialize;
use utoipa::ToSchema;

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
    /// The problems and settings are one write. The teams follow, and have been checked before it.
    pub async fn save(&self, store: &Store, choices: Choices) -> Result<ImportReport, Refusal> {
        if !choices.skips_failures {
            self.check_is_whole()?;
        }
        let (prepared, reader, chosen) = (self.clone(), store.clone(), choices.clone());
        let versions = blocking(move || prepared.store_versions(&reader, &chosen)).await?;
        let (prepared, by) = (self.clone(), &self.import.by);
        let writing = store.write(by, move |it| {
            let (plan, actions) = prepared.rehearse(it.state, it.now, &choices, versions)?;
            actions
                .into_iter()
                .try_for_each(|action| it.perform(action))?;
            Ok(plan)
        });
        let plan = writing.await?;
        let planned = plan.contest.as_ref().and_then(|it| it.teams.as_ref());
        let source = self.contest.as_ref().and_then(|it| it.roster.as_ref());
        let Some(source) = source.filter(|_| planned.is_some_and(|it| it.is_taken)) else {
            return Ok(ImportReport { plan, roster: None });
        };
        let saved = teams::save(store, by, &self.import.contest, source).await;
        let roster = saved.map_err(|mut refusal| {
            refusal.message = format!("The problems were imported, but not the teams. {refusal}");
            refusal
        })?;
        let roster = Some(roster);
        Ok(ImportReport { plan, roster })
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
