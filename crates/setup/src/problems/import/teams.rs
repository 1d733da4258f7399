//! Hands an imported contest's teams and accounts to the roster's code.

use std::collections::BTreeMap;

use podium_contest::{Account, Action, Refusal, Role, RosterMember};
use podium_formats::contests::{Entrant, FoundContest, RosterSource};
use podium_rules::ContestId;
use podium_store::{Store, blocking};
use serde::Serialize;
use utoipa::ToSchema;

use super::rehearsal::Rehearsal;
use crate::roster::{Mapping, Plan, PlannedAccount, Roster, RosterFile};

/// What a contest's teams and accounts would change. It holds no passwords.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
pub struct TeamsPlan {
    pub is_taken: bool,
    /// The teams' names.
    pub added: Vec<String>,
    pub updated: Vec<String>,
    pub jury: Vec<JuryAccount>,
    /// How many accounts have no password in the files, and get one from Podium.
    pub made_passwords: usize,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = PlannedJuryAccount)]
pub struct JuryAccount {
    pub username: String,
    pub role: Role,
    pub is_new: bool,
}

impl TeamsPlan {
    /// Also enters the teams in the rehearsal, so that it refuses what the event would.
    pub(super) fn rehearse(
        rehearsal: &mut Rehearsal,
        contest: &ContestId,
        source: &RosterSource,
    ) -> Result<Self, Refusal> {
        let plan = roster_of(source)?.plan(&rehearsal.state, contest)?;
        let members = plan.accounts.iter().map(stand_in).collect();
        rehearsal.perform(Action::PutMembers(Some(contest.clone()), members))?;
        let names = |is_new| {
            let accounts = plan.accounts.iter().filter(|it| it.is_new == is_new);
            Vec::from_iter(accounts.filter_map(|it| Some(it.team.as_ref()?.name.clone())))
        };
        let jury = plan.accounts.iter().filter(|it| it.team.is_none());
        let jury = jury.map(|it| JuryAccount {
            username: it.username.clone(),
            role: it.role,
            is_new: it.is_new,
        });
        Ok(Self {
            is_taken: false,
            added: names(true),
            updated: names(false),
            jury: jury.collect(),
            made_passwords: plan
                .accounts
                .iter()
                .filter(|it| it.is_password_made)
                .count(),
            warnings: plan.warnings,
        })
    }

    /// Whether nobody who can sign in now is affected.
    pub(super) fn only_adds(&self) -> bool {
        self.updated.is_empty() && self.jury.iter().all(|it| it.is_new)
    }
}

/// Saves the logos and the roster, and returns the accounts with their passwords.
pub(super) async fn save(
    store: &Store,
    by: &str,
    contest: &ContestId,
    found: &FoundContest,
    source: &RosterSource,
) -> Result<Plan, Refusal> {
    if !found.logos.is_empty() {
        let (files, paths, blobs) = (
            found.files.clone(),
            found.logos.clone(),
            store.blobs().clone(),
        );
        let storing = blocking(move || {
            let mut logos = BTreeMap::new();
            for (name, path) in paths {
                let picture = files
                    .bytes(&path)
                    .map_err(|it| Refusal::invalid(it.to_string()))?;
                logos.insert(name, blobs.put_bytes(&picture)?);
            }
            blobs.make_durable(logos.values().copied())?;
            Ok(logos)
        });
        let action = Action::PutLogos(storing.await?);
        store.write(by, |it| it.perform(action)).await?;
    }
    let plan = roster_of(source)?.plan(&store.read(), contest)?;
    plan.carry_out(store, by, contest).await
}

/// The member that `planned` becomes, without the slow hash of its password.
fn stand_in(planned: &PlannedAccount) -> RosterMember {
    RosterMember {
        team: planned.team.clone(),
        account: Account {
            username: planned.username.clone(),
            role: planned.role,
            team: planned.team.as_ref().map(|it| it.id.clone()),
            password_hash: String::new(),
            seat_address: None,
        },
    }
}

fn roster_of(source: &RosterSource) -> Result<Roster, Refusal> {
    match source {
        RosterSource::Files(files) => {
            let read = files
                .iter()
                .map(|(name, bytes)| RosterFile::read(name, bytes));
            Roster::of(&read.collect::<Result<Vec<_>, _>>()?, &Mapping::default())
        }
        RosterSource::Entrants { file, entrants } => {
            Roster::read(file, &table_of(entrants).map_err(Refusal::internal)?)
        }
    }
}

/// The teams as CSV, with the columns that any of them has a value for.
fn table_of(teams: &[Entrant]) -> csv::Result<Vec<u8>> {
    type Cell = fn(&Entrant) -> &str;
    let all: [(&str, Cell); 6] = [
        ("team name", |it| &it.name),
        ("username", |it| &it.username),
        ("password", |it| &it.password),
        ("organization", |it| &it.organization),
        ("ranking", |it| if it.is_hidden { "secret" } else { "" }),
        ("ip", |it| &it.address),
    ];
    let is_used = |(_, cell): &(&str, Cell)| teams.iter().any(|it| !cell(it).is_empty());
    let columns = Vec::from_iter(all.into_iter().filter(is_used));
    let mut table = Vec::new();
    let mut writer = csv::WriterBuilder::new()
        .quote_style(csv::QuoteStyle::Always)
        .from_writer(&mut table);
    writer.write_record(columns.iter().map(|(heading, _)| heading))?;
    for team in teams {
        writer.write_record(columns.iter().map(|(_, cell)| cell(team)))?;
    }
    writer.flush()?;
    drop(writer);
    Ok(table)
}
