//! The unit of writing, and the row that each becomes.

use std::sync::Arc;

use podium_rules::{ContestId, TeamId};
use serde::Serialize;
use serde_json::from_str;

use crate::{
    Account, Clarification, Contest, Delivery, Entry, Event, Job, Judgement, Opening, Printout,
    Rejudge, RunnerAccount, Session, Submission, Team, Version,
};

/// A record that was added, replaced or removed.
#[derive(Clone, Debug)]
pub enum Change {
    Event(Arc<Event>),
    Contest(Arc<Contest>),
    ContestRemoved(ContestId),
    Version(Arc<Version>),
    Team(Arc<Team>),
    TeamRemoved(TeamId),
    Entry(Arc<Entry>),
    EntryRemoved(ContestId, TeamId),
    Account(Arc<Account>),
    AccountRemoved(String),
    Session(Arc<Session>),
    /// By its token's hash.
    SessionEnded(String),
    Opening(Arc<Opening>),
    Submission(Arc<Submission>),
    Judgement(Arc<Judgement>),
    Job(Arc<Job>),
    /// By its submission's number.
    JobEnded(u64),
    Rejudge(Arc<Rejudge>),
    Clarification(Arc<Clarification>),
    Delivery(Arc<Delivery>),
    Printout(Arc<Printout>),
    Runner(Arc<RunnerAccount>),
    RunnerRevoked(String),
}

pub struct Row {
    pub table: &'static str,
    pub key: String,
    /// Unset to delete the row.
    pub body: Option<String>,
}

type Parse = fn(&str) -> serde_json::Result<Change>;

/// The tables that are held in memory, in the order in which they are read.
pub const TABLES: [(&str, Parse); 16] = [
    ("event", |it| from_str(it).map(Change::Event)),
    ("contests", |it| from_str(it).map(Change::Contest)),
    ("versions", |it| from_str(it).map(Change::Version)),
    ("teams", |it| from_str(it).map(Change::Team)),
    ("entries", |it| from_str(it).map(Change::Entry)),
    ("accounts", |it| from_str(it).map(Change::Account)),
    ("sessions", |it| from_str(it).map(Change::Session)),
    ("openings", |it| from_str(it).map(Change::Opening)),
    ("submissions", |it| from_str(it).map(Change::Submission)),
    ("judgements", |it| from_str(it).map(Change::Judgement)),
    ("jobs", |it| from_str(it).map(Change::Job)),
    ("rejudges", |it| from_str(it).map(Change::Rejudge)),
    ("clarifications", |it| {
        from_str(it).map(Change::Clarification)
    }),
    ("deliveries", |it| from_str(it).map(Change::Delivery)),
    ("printouts", |it| from_str(it).map(Change::Printout)),
    ("runners", |it| from_str(it).map(Change::Runner)),
];

fn put(table: &'static str, key: impl ToString, record: impl Serialize) -> serde_json::Result<Row> {
    let (key, body) = (key.to_string(), Some(serde_json::to_string(&record)?));
    Ok(Row { table, key, body })
}

fn delete(table: &'static str, key: impl ToString) -> serde_json::Result<Row> {
    let (key, body) = (key.to_string(), None);
    Ok(Row { table, key, body })
}

impl Change {
    pub(crate) fn can_move_a_board(&self) -> bool {
        matches!(
            self,
            Self::Contest(_)
                | Self::Team(_)
                | Self::Entry(_)
                | Self::EntryRemoved(..)
                | Self::Opening(_)
                | Self::Submission(_)
        )
    }

    /// No id contains a slash, so keys that are joined by one are unique.
    pub(crate) fn row(&self) -> serde_json::Result<Row> {
        match self {
            Self::Event(it) => put("event", "event", it),
            Self::Contest(it) => put("contests", &it.id, it),
            Self::ContestRemoved(id) => delete("contests", id),
            Self::Version(it) => put("versions", it.number, it),
            Self::Team(it) => put("teams", &it.id, it),
            Self::TeamRemoved(id) => delete("teams", id),
            Self::Entry(it) => put("entries", format!("{}/{}", it.contest, it.team), it),
            Self::EntryRemoved(contest, team) => delete("entries", format!("{contest}/{team}")),
            Self::Account(it) => put("accounts", it.username.to_lowercase(), it),
            Self::AccountRemoved(username) => delete("accounts", username.to_lowercase()),
            Self::Session(it) => put("sessions", &it.token_hash, it),
            Self::SessionEnded(token_hash) => delete("sessions", token_hash),
            Self::Opening(it) => {
                let key = format!("{}/{}/{}", it.contest, it.team, it.problem);
                put("openings", key, it)
            }
            Self::Submission(it) => put("submissions", it.number, it),
            Self::Judgement(it) => put("judgements", it.number, it),
            Self::Job(it) => put("jobs", it.submission, it),
            Self::JobEnded(submission) => delete("jobs", submission),
            Self::Rejudge(it) => put("rejudges", it.number, it),
            Self::Clarification(it) => put("clarifications", it.number, it),
            Self::Delivery(it) => {
                let key = format!("{}/{}/{}", it.contest, it.team, it.problem);
                put("deliveries", key, it)
            }
            Self::Printout(it) => put("printouts", it.number, it),
            Self::Runner(it) => put("runners", &it.id, it),
            Self::RunnerRevoked(id) => delete("runners", id),
        }
    }
}
