//! Creates an event with many judged submissions, written straight to its store.

use futures_util::{StreamExt, stream};
use podium_contest::{NewSubmission, SubmittedFile};
use podium_rules::board::Outcome;
use podium_rules::{ClockAction, ContestId, Score, Verdict};
use podium_store::{NewJudgement, PackedReport, Store};
use serde_json::json;

use crate::harness::{Event, PASSWORD, program};

/// The first problem, which gets none of these submissions.
pub const UNTRIED: &str = "p00";
const PROBLEMS: usize = 15;

pub fn team(number: usize) -> String {
    format!("team{number}")
}

pub fn event(teams: usize) -> Event {
    let event = Event::new(&["--freeze", "0:00:00"]);
    for name in (0..PROBLEMS).map(|number| format!("p{number:02}")) {
        event.write_package(&name);
        event.ok(&["import", "event", &name]);
    }
    let rows = (0..teams)
        .map(team)
        .map(|id| format!("{id},Team {id},{id},{PASSWORD}\n"));
    event.write(
        "teams.csv",
        format!("id,name,username,password\n{}", String::from_iter(rows)),
    );
    event.write(
        "accounts.tsv",
        format!("accounts\t1\nadmin\tadmin\tadmin\t{PASSWORD}\n"),
    );
    for roster in ["teams.csv", "accounts.tsv"] {
        event.ok(&["teams", "import", "event", roster]);
    }
    event
}

/// Adds `count` judged submissions, of which a third are accepted.
pub async fn add_submissions(event: &Event, count: usize) {
    let store = &Store::open(&event.path("event")).await.unwrap();
    let contest: ContestId = "main".parse().unwrap();
    let (id, teams) = (contest.clone(), store.read().teams.len());
    let _ = store
        .write("", move |it| it.move_clock(&id, ClockAction::Start))
        .await;
    let source = program("right.c");
    let file = SubmittedFile {
        name: "a.c".into(),
        blob: store.blobs().put_bytes(&source).unwrap(),
        bytes: source.len() as u64,
    };
    let first = store.read().submissions.len();
    let adding = stream::iter(first..first + count).for_each_concurrent(256, |number| {
        let scattered = number.wrapping_mul(2_654_435_761) >> 8;
        let new = NewSubmission {
            contest: contest.clone(),
            team: team(number % teams).parse().unwrap(),
            problem: format!("p{:02}", 1 + scattered % (PROBLEMS - 1))
                .parse()
                .unwrap(),
            language: "c".into(),
            files: vec![file.clone()],
            entry: None,
            at: store.now(),
            upload_key: Some(format!("{scattered:032x}")),
            is_from_jury: false,
        };
        add(store, new, scattered.is_multiple_of(3))
    });
    adding.await;
    store.close().await;
}

async fn add(store: &Store, new: NewSubmission, is_accepted: bool) {
    let number = store
        .write("", |it| it.submit(new))
        .await
        .unwrap()
        .submission
        .number;
    let judgement = NewJudgement {
        outcome: Outcome {
            verdict: if is_accepted {
                Verdict::Accepted
            } else {
                Verdict::WrongAnswer
            },
            score: if is_accepted {
                Score::HUNDRED
            } else {
                Score::ZERO
            },
            max_score: Score::HUNDRED,
            subtasks: Vec::new(),
        },
        time_ms: 1,
        memory_kib: 1000,
        runners: vec!["host".into()],
        started: store.now(),
        flag: None,
        is_borderline: false,
        report: PackedReport::new(&json!({})).unwrap(),
    };
    let judging = store.write("", move |it| {
        it.finish_job(&it.state.jobs[&number], judgement)
    });
    judging.await.unwrap();
}
