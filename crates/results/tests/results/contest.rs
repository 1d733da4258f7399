//! A five-hour ICPC contest on one problem, which has ended and is still frozen.
//!
//! | Minute | Team | Verdict | Source |
//! |---|---|---|---|
//! | 10 | ada | WA | `guess.c` |
//! | 20 | ada | AC | `sieve.c` |
//! | 30 | cy | WA | an empty program; cy is a secret team |
//! | 250 | bo | AC | `sieve_renamed.c`, during the freeze |

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use podium_contest::{
    Account, ContestSettings, NewSubmission, NewVersion, Role, RosterMember, SubmittedFile, Team,
};
use podium_problem_core::{BlobId, Problem, Test};
use podium_rules::board::{Outcome, Ranking};
use podium_rules::{ClockAction, ContestId, Moment, Schedule, Score, Span, Verdict};
use podium_store::{NewJudgement, PackedReport, Store};
use tempfile::TempDir;

pub const SIEVE: &str = include_str!("programs/sieve.c");
const RENAMED: &str = include_str!("programs/sieve_renamed.c");
const GUESS: &str = include_str!("programs/guess.c");

pub fn id() -> ContestId {
    "main".parse().unwrap()
}

pub async fn ended() -> (Store, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::create(folder.path(), "Spring cup").await.unwrap();
    let start = store.now() + Span::hours(1);
    store.close().await;
    drop(store);
    let minute = Arc::new(AtomicI64::new(0));
    let clock = minute.clone();
    let now = move || start + Span::minutes(clock.load(Ordering::SeqCst));
    let store = Store::open_with_clock(folder.path(), now).await.unwrap();
    let data = store.blobs().put_bytes(b"7\n").unwrap();
    let starting = store.write("test", move |it| {
        let schedule = Schedule::new(Span::hours(5), Span::hours(1)).unwrap();
        it.add_contest(id(), ContestSettings::new("Cup", None), schedule)?;
        it.put_versions(&id(), vec![problem(data)])?;
        let teams = vec![
            member("ada", "=Ada <b>", Ranking::Ranked),
            member("bo", "Bo", Ranking::Ranked),
            member("cy", "Cy", Ranking::Secret),
        ];
        it.put_members(Some(&id()), teams)?;
        it.move_clock(&id(), ClockAction::Start)
    });
    starting.await.unwrap();
    for (at, team, verdict, source) in [
        (10, "ada", Verdict::WrongAnswer, GUESS),
        (20, "ada", Verdict::Accepted, SIEVE),
        (30, "cy", Verdict::WrongAnswer, "int main(void) {}"),
        (250, "bo", Verdict::Accepted, RENAMED),
    ] {
        minute.store(at, Ordering::SeqCst);
        submit(&store, team, verdict, source).await;
    }
    minute.store(301, Ordering::SeqCst);
    (store, folder)
}

fn problem(data: BlobId) -> NewVersion {
    let mut problem = Problem::new("Primes");
    problem.tests.push(Test::new("1", data, data));
    NewVersion {
        problem: "primes".parse().unwrap(),
        content: problem.into(),
        note: String::new(),
        format: String::new(),
        warnings: Vec::new(),
        base: None,
        linked: None,
    }
}

fn member(id: &str, name: &str, ranking: Ranking) -> RosterMember {
    let team = Team {
        ranking,
        ..Team::new(id.parse().unwrap(), name)
    };
    let account = Account {
        username: id.into(),
        role: Role::Team,
        team: Some(team.id.clone()),
        password_hash: String::new(),
        seat_address: None,
    };
    RosterMember {
        team: Some(team),
        account,
    }
}

async fn submit(store: &Store, team: &str, verdict: Verdict, source: &str) {
    let at: Moment = store.now();
    let file = SubmittedFile {
        name: "a.c".into(),
        blob: store.blobs().put_bytes(source.as_bytes()).unwrap(),
        bytes: source.len() as u64,
    };
    let new = NewSubmission {
        contest: id(),
        team: team.parse().unwrap(),
        problem: "primes".parse().unwrap(),
        language: "c".into(),
        files: vec![file],
        entry: None,
        at,
        upload_key: None,
        is_from_jury: false,
    };
    let receipt = store.write("test", |it| it.submit(new)).await.unwrap();
    let job = store.read().jobs[&receipt.submission.number].clone();
    let score = if verdict == Verdict::Accepted {
        Score::HUNDRED
    } else {
        Score::ZERO
    };
    let judgement = NewJudgement {
        outcome: Outcome {
            verdict,
            score,
            max_score: Score::HUNDRED,
            subtasks: Vec::new(),
        },
        time_ms: 1,
        memory_kib: 1,
        runners: Vec::new(),
        started: at,
        flag: None,
        is_borderline: false,
        report: PackedReport::new(&()).unwrap(),
    };
    store
        .write("test", move |it| it.finish_job(&job, judgement))
        .await
        .unwrap();
}
