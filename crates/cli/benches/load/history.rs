//! Creates an event with many judged submissions, written straight to its store.

use std::collections::HashMap;
use std::sync::Arc;

use futures_util::{StreamExt, stream};
use podium_contest::{NewSubmission, Submission, SubmittedFile};
use podium_rules::board::Outcome;
use podium_rules::{ClockAction, ContestId, Verdict};
use podium_runner::Runner;
use podium_runner::judging::{Judging, JudgingRequest, Report, Step, StepResult, TestReport};
use podium_store::{NewJudgement, PackedReport, Store};

use crate::harness::{Event, PASSWORD, program};

/// The first problem, which gets none of these submissions.
pub const UNTRIED: &str = "p00";
const PROBLEMS: usize = 15;

/// Each team's password, by its username.
pub type Passwords = HashMap<String, String>;

#[derive(Clone, Copy)]
pub enum Sources {
    /// One file stands for all, so that the first backup is soon over.
    Alike,
    Distinct,
}

pub fn team(number: usize) -> String {
    format!("team{number}")
}

/// An event with problems, an admin, and teams with generated passwords.
pub fn event(teams: usize) -> (Event, Passwords) {
    let event = Event::new(&["--freeze", "0:00:00"]);
    for name in (0..PROBLEMS).map(|number| format!("p{number:02}")) {
        event.write_package(&name);
        event.ok(&["import", "event", &name]);
    }
    event.write(
        "accounts.tsv",
        format!("accounts\t1\nadmin\tadmin\tadmin\t{PASSWORD}\n"),
    );
    event.ok(&["teams", "import", "event", "accounts.tsv"]);
    let passwords = add_teams(&event, teams, "");
    (event, passwords)
}

/// An empty `password` lets Podium generate one for each team.
pub fn add_teams(event: &Event, teams: usize, password: &str) -> Passwords {
    let rows = (0..teams)
        .map(team)
        .map(|id| format!("{id},Team {id},{id},{password}\n"));
    event.write(
        "teams.csv",
        format!("id,name,username,password\n{}", String::from_iter(rows)),
    );
    let accounts = event.json(&["teams", "import", "event", "teams.csv"]);
    let accounts = accounts.as_array().unwrap().iter();
    accounts
        .map(|it| ["username", "password"].map(|key| it[key].as_str().unwrap().to_owned()))
        .map(Into::into)
        .collect()
}

/// Adds `count` judged submissions, of which a third are accepted.
pub async fn add_submissions(event: &Event, count: usize, sources: Sources) {
    let store = &Store::open(&event.path("event")).await.unwrap();
    let contest: ContestId = "main".parse().unwrap();
    let (id, teams) = (contest.clone(), store.read().teams.len());
    let _ = store
        .write("", move |it| it.move_clock(&id, ClockAction::Start))
        .await;
    let runner = Runner::new(&Default::default()).unwrap();
    let digest = runner.language("c").unwrap().digest();
    let source = String::from_utf8(program("right.c")).unwrap();
    let file_of = |number: usize| {
        let source = format!("{source}// {number}\n");
        SubmittedFile {
            name: "a.c".into(),
            blob: store.blobs().put_bytes(source.as_bytes()).unwrap(),
            bytes: source.len() as u64,
        }
    };
    let (first, shared_file) = (store.read().submissions.len(), file_of(0));
    let adding = stream::iter(first..first + count).for_each_concurrent(256, |number| {
        let scattered = number.wrapping_mul(2_654_435_761) >> 8;
        let new = NewSubmission {
            contest: contest.clone(),
            team: team(number % teams).parse().unwrap(),
            problem: format!("p{:02}", 1 + scattered % (PROBLEMS - 1))
                .parse()
                .unwrap(),
            language: "c".into(),
            files: vec![match sources {
                Sources::Alike => shared_file.clone(),
                Sources::Distinct => file_of(number),
            }],
            entry: None,
            at: store.now(),
            upload_key: Some(format!("{scattered:032x}")),
            is_from_jury: false,
        };
        let verdict = match scattered % 3 {
            0 => Verdict::Accepted,
            _ => Verdict::WrongAnswer,
        };
        add(store, new, digest, verdict)
    });
    adding.await;
    store.close().await;
}

async fn add(store: &Store, new: NewSubmission, digest: &str, verdict: Verdict) {
    let receipt = store.write("", |it| it.submit(new)).await.unwrap();
    let report = report(store, &receipt.submission, digest, verdict);
    let judgement = NewJudgement {
        outcome: Outcome {
            verdict: report.verdict,
            score: report.score,
            max_score: report.max_score,
            subtasks: Vec::new(),
        },
        time_ms: report.time_ms,
        memory_kib: report.memory_kib,
        runners: vec!["host".into()],
        started: store.now(),
        flag: None,
        is_borderline: false,
        report: PackedReport::new(&report).unwrap(),
    };
    let judging = store.write("", move |it| {
        it.finish_job(&it.state.jobs[&receipt.submission.number], judgement)
    });
    judging.await.unwrap();
}

/// The report of a program that gets `verdict` on each test. A rejudge can reuse its results.
fn report(store: &Store, submission: &Submission, digest: &str, verdict: Verdict) -> Report {
    let state = store.read();
    let problem = state.problem(&submission.contest, &submission.problem);
    let request = JudgingRequest {
        problem: problem.unwrap().1.content.clone(),
        language: submission.language.clone(),
        files: submission.named_files(),
        entry: submission.entry.clone(),
        runs_all_tests: false,
    };
    let mut judging = Judging::new(Arc::new(request), digest, None);
    while let Some(next) = judging.next_step(false) {
        let result = match next.step {
            Step::Test { .. } => StepResult::Tested(Box::new(TestReport {
                verdict: Some(verdict),
                time_ms: 1,
                time_limit_ms: 1000,
                memory_kib: 1000,
                ..TestReport::default()
            })),
            _ => StepResult::Prepared {
                compile_log: String::new(),
            },
        };
        judging.record(next.step, result);
    }
    judging.report().unwrap()
}
