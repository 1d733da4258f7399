//! Reads one contest over HTTP, as the jury, the public and each team.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;

use podium_results::Replay;
use podium_rules::Score;
use podium_rules::board::{Row, Subtask};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use zip::ZipArchive;

use super::server_system::path_of;
use super::simulation::system::{
    CONTESTS, JuryObservation, ModelOutcome, Observation, RANKING, TeamObservation, Totals,
    board_of,
};
use crate::harness::{Client, PASSWORD, pluck};

const EXPORTS: [&str; 9] = [
    "/exports/standings.csv?view=jury",
    "/exports/standings.csv?view=revealed",
    "/exports/standings.xlsx?view=revealed",
    "/exports/standings.html?view=revealed",
    "/exports/results.tsv?view=revealed",
    "/exports/submissions.csv",
    "/exports/sources.zip",
    "/statistics",
    "/resolver",
];

/// Keyed by column.
type SheetRow = BTreeMap<String, String>;

fn read<T: DeserializeOwned>(value: &Value) -> T {
    T::deserialize(value).unwrap_or_else(|error| panic!("{value}: {error}"))
}

fn each(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

pub fn outcome_in(judgement: &Value) -> Option<ModelOutcome> {
    let subtasks: Vec<Subtask> = read(judgement.get("subtasks")?);
    Some(ModelOutcome::of(
        read(&judgement["verdict"]),
        read(&judgement["score"]),
        &subtasks,
    ))
}

pub fn totals_in(totals: &Value) -> Totals {
    Totals {
        rank: read(&totals["rank"]),
        score: read::<Score>(&totals["score"]).millionths(),
        penalty: read(&totals["penalty"]),
    }
}

pub async fn observe(admin: &Client, contest: usize, teams: &[(String, String)]) -> Observation {
    let get = async |rest: &str| admin.get(&path_of(contest, rest)).await;
    let mut public = admin.clone();
    public.headers.clear();
    let public = public.get(&path_of(contest, "/board")).await;
    let listed = get("/submissions").await;
    let submissions = each(&listed["submissions"]).map(|it| {
        (
            read(&it["id"]),
            JuryObservation {
                outcome: outcome_in(&it["jury"]["judgement"]),
                points: read::<Option<Score>>(&it["points"]["score"]).map(Score::millionths),
                problem: read(&it["problem"]),
                is_waiting: it["stage"] == "queued",
                needs_decision: read(&it["jury"]["needs_decision"]),
            },
        )
    });
    let rejudges = get("/rejudges").await;
    let applied = each(&rejudges).filter(|it| it["state"] == "applied");
    let view = get("").await;
    let mut seen = Observation {
        lengths: (
            read(&view["schedule"]["duration"]),
            read(&view["schedule"]["freeze"]),
        ),
        jury_board: board_of(&read::<Vec<Row>>(&get("/board?kind=jury").await["rows"])),
        public_board: board_of(&read::<Vec<Row>>(&public["rows"])),
        public_problems: each(&public["problems"]).count(),
        public_verdicts: public_verdicts(admin, contest, view["is_frozen"] == true).await,
        submissions: submissions.collect(),
        applied_rejudges: applied.map(|it| read(&it["number"])).collect(),
        rankings: [ranking(admin, "jury").await, ranking(admin, "public").await],
        replay: Some(replay(admin, contest).await),
        ..Observation::default()
    };
    seen.applied_rejudges.sort();
    for (id, username) in teams {
        let sees = observe_team(&admin.clone().with_basic_auth(username, PASSWORD), contest).await;
        seen.teams.extend(sees.map(|it| (id.clone(), it)));
    }
    if !view["finalized"].is_null() {
        for export in EXPORTS {
            seen.exports
                .push(admin.bytes(&path_of(contest, export)).await);
        }
    }
    seen
}

async fn ranking(admin: &Client, view: &str) -> Option<BTreeMap<String, i64>> {
    let path = format!("/api/v1/rankings/{RANKING}?view={view}");
    let (status, table) = admin.call("GET", &path, Value::Null).await;
    let score = |row: &Value| {
        (
            read(&row["team"]["id"]),
            read::<Score>(&row["score"]).millionths(),
        )
    };
    (status != 404).then(|| each(&table["rows"]).map(score).collect())
}

/// The submissions of the public export, and whether it gives their results.
async fn public_verdicts(
    admin: &Client,
    contest: usize,
    is_frozen: bool,
) -> BTreeMap<String, bool> {
    let export = async |name: &str| {
        let path = path_of(contest, &format!("/exports/{name}?view=public"));
        admin.bytes(&path).await
    };
    let sheet = export("submissions.csv").await;
    let mut reader = csv::Reader::from_reader(&sheet[..]);
    let rows: Vec<SheetRow> = reader.deserialize().map(Result::unwrap).collect();
    if is_frozen {
        check_sources(export("sources.zip").await, &rows);
    }
    let shows = |row: &SheetRow| !row["Verdict"].is_empty() || !row["Score"].is_empty();
    rows.iter()
        .map(|it| (it["Id"].clone(), shows(it)))
        .collect()
}

fn check_sources(zip: Vec<u8>, rows: &[SheetRow]) {
    let expected = rows.iter().map(|row| match &*row["Verdict"] {
        "" => format!("{}-unjudged", row["Number"]),
        verdict => format!("{}-{verdict}", row["Number"]),
    });
    let sources = ZipArchive::new(Cursor::new(zip)).unwrap();
    let paths = sources.file_names().map(Result::unwrap);
    let folders = paths.filter_map(|it| Some(it.split('/').nth(2)?.to_owned()));
    assert_eq!(
        BTreeSet::from_iter(folders),
        expected.collect(),
        "rule 1: the public sources.zip names only the verdicts that the public sheet has"
    );
}

async fn observe_team(team: &Client, contest: usize) -> Option<TeamObservation> {
    let get = async |rest: &str| team.get(&path_of(contest, rest)).await;
    let view = Some(get("").await).filter(|it| it["takes_part"] == true)?;
    let (own, messages) = (get("/submissions").await, get("/clarifications").await);
    let problems = team
        .call("GET", &path_of(contest, "/problems"), Value::Null)
        .await;
    let standing = match problems.0 {
        200 => get("/standing").await["problems"].take(),
        _ => json!([]),
    };
    let standing = each(&standing).map(|it| {
        let score = read::<Score>(&it["score"]).millionths();
        (read(&it["judged"]), read(&it["pending"]), score)
    });
    Some(TeamObservation {
        standing: standing.collect(),
        phase: read(&view["phase"]),
        has_problems: problems.0 == 200,
        verdicts: each(&own["submissions"])
            .map(|it| (read(&it["id"]), read(&it["verdict"])))
            .collect(),
        messages: each(&messages)
            .map(|it| (read(&it["text"]), read(&it["problem"])))
            .collect(),
    })
}

/// The rows and awards from replaying the feed, and those that the Contest API serves.
async fn replay(admin: &Client, contest: usize) -> [String; 2] {
    let api = format!("/api/contests/{}", CONTESTS[contest]);
    let feed = admin.bytes(&format!("{api}/event-feed?stream=false")).await;
    let replayed = Replay::read(&feed).unwrap().json([1, 1, 1]);
    let mut served = admin.get(&format!("{api}/scoreboard")).await;
    served["awards"] = admin.get(&format!("{api}/awards")).await;
    [replayed, served].map(|board| {
        let rows = each(&board["rows"]).map(|row| {
            let cells = ["num_judged", "num_pending", "score", "time"]
                .map(|it| pluck(&row["problems"], it));
            json!([row["rank"], row["team_id"], row["score"], cells])
        });
        json!([
            rows.collect::<Value>(),
            pluck(&board["awards"], "id"),
            pluck(&board["awards"], "team_ids")
        ])
        .to_string()
    })
}
