//! What a contest package says beyond its problems and its roster: the submissions and verdicts of a
//! contest that was played and, if Podium wrote the package, the exact settings and teams.

mod foreign;
mod restoring;
mod sources;

use std::io::Read;

use podium_contest::{ContestRecord, Play, Refusal};
use podium_formats::contests::{Contents, RosterSource};
use podium_formats::package::Package;
use podium_problem_core::BlobStore;
use podium_runner::Watch;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use utoipa::ToSchema;

const MAX_JSON_BYTES: u64 = 512 << 20;

/// What would become of a contest's submissions.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct SubmissionsPlan {
    pub count: usize,
    /// Otherwise the plan's warnings say why not, unless the organizer left them out.
    pub is_taken: bool,
}

#[derive(Clone, Default)]
pub(super) struct Played {
    /// Set if Podium wrote the package.
    record: Option<ContestRecord>,
    /// Unset if the contest had not started.
    play: Option<Play>,
}

impl Played {
    /// Gives the problems and teams of a package that Podium wrote their own ids back.
    pub fn open(contents: &mut Contents) -> Result<Self, Refusal> {
        let Some(contest) = &mut contents.contest else {
            return Ok(Self::default());
        };
        #[derive(serde::Deserialize)]
        struct Version {
            podium_contest: u32,
        }
        let version: Option<Version> = read_json(&contest.files, ContestRecord::FILE)?;
        if version.is_some_and(|it| it.podium_contest > ContestRecord::VERSION) {
            return Err(Refusal::invalid(
                "a newer Podium wrote this package; update Podium",
            ));
        }
        let Some(mut record) = read_json::<ContestRecord>(&contest.files, ContestRecord::FILE)?
        else {
            let play = foreign::read(&contest.files).unwrap_or_else(|refusal| {
                contents
                    .warnings
                    .push(format!("The submissions are left out: {refusal}"));
                None
            });
            return Ok(Self { record: None, play });
        };
        for problem in &mut contents.problems {
            if let Some(listed) = record
                .problems
                .iter()
                .find(|it| it.package_id == problem.id)
            {
                problem.id = listed.id.to_string();
            }
        }
        contest.roster = (!record.teams.is_empty()).then(|| roster_of(&record));
        let submissions = std::mem::take(&mut record.play.submissions);
        let play = record.play.schedule.start.map(|_| Play {
            submissions,
            ..record.play.clone()
        });
        Ok(Self {
            record: Some(record),
            play,
        })
    }

    /// Stores the submissions' sources. Returns a warning if some are missing.
    pub fn store_sources(
        &mut self,
        files: &Package,
        blobs: &BlobStore,
        watch: &Watch,
    ) -> Result<Option<String>, Refusal> {
        let submissions = self.play.iter_mut().flat_map(|it| &mut it.submissions);
        sources::store(submissions.collect(), files, blobs, watch)
    }
}

/// The teams and their logins, as the Contest API's files would list them under Podium's own ids.
fn roster_of(record: &ContestRecord) -> RosterSource {
    let teams = record
        .teams
        .iter()
        .map(|it| json!({"id": it.team.id, "name": it.team.name}));
    let accounts = record.teams.iter().filter_map(|it| {
        let username = it.username.as_ref()?;
        Some(json!({"id": username, "username": username, "type": "team", "team_id": it.team.id}))
    });
    let file = |name: &str, objects: Value| (name.to_owned(), objects.to_string().into_bytes());
    RosterSource::Files(vec![
        file("teams.json", teams.collect()),
        file("accounts.json", accounts.collect()),
    ])
}

/// `None` if the package has no such file.
fn read_json<T: DeserializeOwned>(files: &Package, name: &str) -> Result<Option<T>, Refusal> {
    let Some(size) = files.size(name) else {
        return Ok(None);
    };
    let invalid = |cause: &dyn std::fmt::Display| Refusal::invalid(format!("{name}: {cause}"));
    if size.as_u64() > MAX_JSON_BYTES {
        return Err(invalid(&"it can have at most 512 MiB"));
    }
    let (mut file, mut bytes) = (files.reader(name).map_err(|it| invalid(&it))?, Vec::new());
    file.read_to_end(&mut bytes).map_err(|it| invalid(&it))?;
    serde_json::from_str(&podium_formats::text::decode(&bytes)).map_err(|it| invalid(&it))
}
