//! Converts each change to a table row, and each row back to a change.

use podium_contest::Change;
use podium_rules::{ContestId, ProblemId, TeamId};
use serde::Serialize;
use serde_json::from_str;

pub struct TableRow {
    pub table: &'static str,
    pub key: String,
    /// `None` deletes the row.
    pub body: Option<String>,
}

type ParseRow = fn(&str) -> serde_json::Result<Change>;

/// The tables that are held in memory, in the order in which they are read.
pub const TABLES: [(&str, ParseRow); 22] = [
    ("event", |it| from_str(it).map(Change::Event)),
    ("contests", |it| from_str(it).map(Change::Contest)),
    ("seals", |it| from_str(it).map(Change::Seal)),
    ("collections", |it| from_str(it).map(Change::Collection)),
    ("shadows", |it| from_str(it).map(Change::Shadow)),
    ("shadowed", |it| from_str(it).map(Change::Shadowed)),
    ("versions", |it| from_str(it).map(Change::Version)),
    ("teams", |it| from_str(it).map(Change::Team)),
    ("retired_team_ids", |it| {
        from_str(it).map(Change::TeamIdRetired)
    }),
    ("entries", |it| from_str(it).map(Change::Entry)),
    ("sittings", |it| from_str(it).map(Change::Sitting)),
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

fn put(
    table: &'static str,
    key: impl ToString,
    record: impl Serialize,
) -> serde_json::Result<TableRow> {
    let (key, body) = (key.to_string(), Some(serde_json::to_string(&record)?));
    Ok(TableRow { table, key, body })
}

fn delete(table: &'static str, key: impl ToString) -> serde_json::Result<TableRow> {
    let (key, body) = (key.to_string(), None);
    Ok(TableRow { table, key, body })
}

fn cell_key(contest: &ContestId, team: &TeamId, problem: &ProblemId) -> String {
    format!("{contest}/{team}/{problem}")
}

/// No id contains a slash, so a key made of ids joined by slashes is unique.
pub fn row_of(change: &Change) -> serde_json::Result<TableRow> {
    match change {
        Change::Event(it) => put("event", "event", it),
        Change::Contest(it) => put("contests", &it.id, it),
        Change::ContestRemoved(id) => delete("contests", id),
        Change::Seal(it) => put("seals", &it.contest, it),
        Change::SealRemoved(id) => delete("seals", id),
        Change::Collection(it) => put("collections", &it.contest, it),
        Change::Shadow(it) => put("shadows", &it.contest, it),
        Change::Shadowed(it) => put("shadowed", format!("{}/{}", it.contest, it.theirs.id), it),
        Change::Version(it) => put("versions", it.number, it),
        Change::Team(it) => put("teams", &it.id, it),
        Change::TeamRemoved(id) => delete("teams", id),
        Change::TeamIdRetired(id) => put("retired_team_ids", id, id),
        Change::Entry(it) => put("entries", format!("{}/{}", it.contest, it.team), it),
        Change::EntryRemoved(contest, team) => delete("entries", format!("{contest}/{team}")),
        Change::Sitting(it) => put("sittings", format!("{}/{}", it.contest, it.team), it),
        Change::SittingRemoved(contest, team) => delete("sittings", format!("{contest}/{team}")),
        Change::Account(it) => put("accounts", it.username.to_lowercase(), it),
        Change::AccountRemoved(username) => delete("accounts", username.to_lowercase()),
        Change::Session(it) => put("sessions", &it.token_hash, it),
        Change::SessionEnded(token_hash) => delete("sessions", token_hash),
        Change::Opening(it) => put("openings", cell_key(&it.contest, &it.team, &it.problem), it),
        Change::OpeningRemoved(it) => delete("openings", cell_key(&it.0, &it.1, &it.2)),
        Change::Submission(it) => put("submissions", it.number, it),
        Change::Judgement(it) => put("judgements", it.number, it),
        Change::Job(it) => put("jobs", it.submission, it),
        Change::JobEnded(submission) => delete("jobs", submission),
        Change::Rejudge(it) => put("rejudges", it.number, it),
        Change::Clarification(it) => put("clarifications", it.number, it),
        Change::Delivery(it) => put(
            "deliveries",
            cell_key(&it.contest, &it.team, &it.problem),
            it,
        ),
        Change::DeliveryRemoved(it) => delete("deliveries", cell_key(&it.0, &it.1, &it.2)),
        Change::Printout(it) => put("printouts", it.number, it),
        Change::Runner(it) => put("runners", &it.id, it),
        Change::RunnerRevoked(id) => delete("runners", id),
    }
}
