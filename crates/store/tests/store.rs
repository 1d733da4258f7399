//! Tests that need the store's own interface: submissions at chosen times, results that come twice
//! or too late, and writes that fail.
#![cfg(test)]

use std::sync::Arc;

use podium_contest::{
    Account, ContestSettings, Job, NewRejudge, NewSubmission, NewVersion, Refusal, RejudgeState,
    Role, RosterMember, SubmittedFile, Team,
};
use podium_problem_core::{BlobId, Problem, Test};
use podium_rules::board::{Audience, Outcome};
use podium_rules::{ClockAction, ContestId, Schedule, Score, Span, Verdict};
use podium_store::{NewJudgement, PackedReport, Store, StoreError};
use tempfile::TempDir;

fn main_contest() -> ContestId {
    "main".parse().unwrap()
}

fn version() -> Vec<NewVersion> {
    let mut problem = Problem::new("Sum");
    problem
        .tests
        .push(Test::new("1", BlobId::default(), BlobId::default()));
    vec![NewVersion {
        problem: "sum".parse().unwrap(),
        content: problem.into(),
        note: String::new(),
        format: String::new(),
        warnings: Vec::new(),
        base: None,
        linked: None,
    }]
}

/// A five-hour contest that has just started, with one problem and one team.
async fn contest() -> (Store, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::create(folder.path(), "Cup").await.unwrap();
    let (settings, schedule) = (
        ContestSettings::new("Cup", None),
        Schedule::new(Span::hours(5), Span::ZERO),
    );
    store
        .write("", |it| {
            it.add_contest(main_contest(), settings, schedule.unwrap())
        })
        .await
        .unwrap();
    store
        .write("", |it| it.put_versions(&main_contest(), version()))
        .await
        .unwrap();
    let team = Team::new("ada".parse().unwrap(), "Ada");
    let account = Account {
        username: "ada".into(),
        role: Role::Team,
        team: Some(team.id.clone()),
        password_hash: String::new(),
        seat_address: None,
    };
    let starting = store.write("", |it| {
        it.put_members(
            Some(&main_contest()),
            vec![RosterMember {
                team: Some(team),
                account,
            }],
        )?;
        it.move_clock(&main_contest(), ClockAction::Start)
    });
    starting.await.unwrap();
    (store, folder)
}

async fn submit(store: &Store, time: Span) -> Result<Arc<Job>, StoreError> {
    let new = NewSubmission {
        contest: main_contest(),
        team: "ada".parse().unwrap(),
        problem: "sum".parse().unwrap(),
        language: "c".into(),
        files: vec![SubmittedFile {
            name: "a.c".into(),
            blob: BlobId::of(b"x"),
            bytes: 1,
        }],
        entry: None,
        at: store.read().contests[&main_contest()]
            .schedule
            .start
            .unwrap()
            + time,
        upload_key: None,
        is_from_jury: false,
    };
    let accepted = store.write("", |it| it.submit(new)).await?;
    Ok(job_of(store, accepted.submission.number))
}

fn job_of(store: &Store, submission: u64) -> Arc<Job> {
    store.read().jobs[&submission].clone()
}

async fn finish(store: &Store, job: Arc<Job>, verdict: Verdict) {
    let judgement = NewJudgement {
        outcome: Outcome {
            verdict,
            score: Score::ZERO,
            max_score: Score::HUNDRED,
            subtasks: Vec::new(),
        },
        time_ms: 0,
        memory_kib: 0,
        runners: Vec::new(),
        started: store.now(),
        flag: None,
        is_borderline: false,
        report: PackedReport::new(&verdict).unwrap(),
    };
    store
        .write("", move |it| it.finish_job(&job, judgement))
        .await
        .unwrap();
}

async fn rejudge(store: &Store) -> u64 {
    let new = NewRejudge {
        applies_itself: true,
        ..NewRejudge::default()
    };
    store
        .write("", |it| it.start_rejudge(&main_contest(), new))
        .await
        .unwrap()
}

fn penalty(store: &Store) -> i64 {
    let state = store.read();
    state
        .standings(&state.contests[&main_contest()])
        .board(Audience::Public)[0]
        .penalty
}

#[tokio::test]
async fn an_early_rejection_that_turns_accepted_lowers_the_time() {
    let (store, _folder) = contest().await;
    for (minute, verdict) in [
        (10, Verdict::TimeLimit),
        (20, Verdict::TimeLimit),
        (30, Verdict::Accepted),
    ] {
        finish(
            &store,
            submit(&store, Span::minutes(minute)).await.unwrap(),
            verdict,
        )
        .await;
    }
    rejudge(&store).await;
    for submission in 1..=3 {
        assert_eq!(penalty(&store), 70);
        finish(&store, job_of(&store, submission), Verdict::Accepted).await;
    }
    assert_eq!(penalty(&store), 10);
}

#[tokio::test]
async fn a_job_that_ran_twice_or_on_an_old_version_counts_once() {
    let (store, _folder) = contest().await;
    let stale = submit(&store, Span::minutes(1)).await.unwrap();
    store
        .write("", |it| it.put_versions(&main_contest(), version()))
        .await
        .unwrap();
    let current = job_of(&store, 1);
    finish(&store, stale, Verdict::WrongAnswer).await;
    tokio::join!(
        finish(&store, current.clone(), Verdict::Accepted),
        finish(&store, current, Verdict::RuntimeError)
    );
    let judgements: Vec<_> = store
        .read()
        .judgements_of(1)
        .map(|it| (it.version, it.outcome.verdict))
        .collect();
    assert_eq!(judgements, [(2, Verdict::Accepted)]);
    assert_eq!(store.report(1).await.unwrap(), Some(Verdict::Accepted));
}

#[tokio::test]
async fn a_rejudge_waits_for_a_judge_after_a_fault_and_keeps_a_ruling_made_meanwhile() {
    let (store, _folder) = contest().await;
    for minute in [10, 20] {
        finish(
            &store,
            submit(&store, Span::minutes(minute)).await.unwrap(),
            Verdict::Accepted,
        )
        .await;
    }
    let number = rejudge(&store).await;
    finish(&store, job_of(&store, 1), Verdict::Accepted).await;
    let id = store.read().submissions[&1].id.clone();
    store
        .write("", move |it| {
            it.override_verdict(&id, Verdict::WrongAnswer, None, "Copied")
        })
        .await
        .unwrap();
    finish(&store, job_of(&store, 2), Verdict::JudgeError).await;
    assert_eq!(
        (store.read().rejudges[&number].state, penalty(&store)),
        (RejudgeState::Open, 40)
    );
    store
        .write("", move |it| it.apply_rejudge(number))
        .await
        .unwrap();
    assert_eq!(penalty(&store), 0);
    store
        .write("", move |it| it.undo_rejudge(number))
        .await
        .unwrap();
    assert_eq!(penalty(&store), 40);
}

#[tokio::test]
async fn the_submit_gap_the_end_and_the_grace_period_are_exact() {
    let (store, _folder) = contest().await;
    let end = Span::hours(5);
    let times = [
        (Span(-1), None),
        (Span::ZERO, Some(true)),
        (Span(59_999), None),
        (Span(60_000), Some(true)),
        (end - Span(1), Some(true)),
        (end + Span(299_999), Some(false)),
        (end + Span::minutes(6), None),
    ];
    for (time, counts) in times {
        let counted = |store: &Store| {
            let state = store.read();
            state
                .standings(&state.contests[&main_contest()])
                .attempts
                .len()
        };
        let before = counted(&store);
        let submitted = submit(&store, time).await.ok();
        assert_eq!(
            submitted.map(|_| counted(&store) > before),
            counts,
            "{time:#}"
        );
    }
}

#[tokio::test]
async fn a_refused_write_leaves_nothing_and_the_rest_of_its_commit_is_saved() {
    let (store, folder) = contest().await;
    let refused = store.write("", |it| {
        it.pause_judging(true);
        Err::<(), _>(Refusal::invalid("no"))
    });
    let (refused, kept) = tokio::join!(refused, submit(&store, Span::ZERO));
    assert!(refused.is_err());
    store.close().await;
    let reopened = Store::open(folder.path()).await.unwrap();
    assert!(!reopened.read().event.is_judging_paused);
    assert_eq!(job_of(&reopened, 1), kept.unwrap());
}

#[tokio::test]
async fn a_transaction_reads_its_own_writes() {
    let (store, _folder) = contest().await;
    let second: ContestId = "second".parse().unwrap();
    let id = second.clone();
    let writing = store.write("", move |it| {
        it.add_contest(
            id.clone(),
            ContestSettings::new("Plate", None),
            Schedule::new(Span::hours(1), Span::ZERO).unwrap(),
        )?;
        it.put_versions(&id, version())?;
        it.put_versions(&main_contest(), version())?;
        it.move_clock(&id, ClockAction::Start)?;
        let again = it.move_clock(&id, ClockAction::Start);
        Ok((again.is_err(), it.current().versions.len()))
    });
    assert_eq!(writing.await.unwrap(), (true, 3));
    let state = store.read();
    let contest = &state.contests[&second];
    assert_eq!(
        (
            contest.problems[0].version,
            contest.schedule.start.is_some()
        ),
        (2, true)
    );
}

#[tokio::test]
async fn a_write_that_panics_leaves_nothing_and_the_writer_goes_on() {
    let (store, _folder) = contest().await;
    let panicking = store.write("", |it| -> Result<(), Refusal> {
        it.pause_judging(true);
        panic!("on purpose")
    });
    let (before, panicked, after) = tokio::join!(
        submit(&store, Span::ZERO),
        panicking,
        submit(&store, Span::minutes(1))
    );
    assert!(matches!(panicked, Err(StoreError::Panicked)));
    assert_eq!([before, after].map(|it| it.unwrap().submission), [1, 2]);
    assert_eq!(
        submit(&store, Span::minutes(2)).await.unwrap().submission,
        3
    );
    assert!(!store.read().event.is_judging_paused);
}

#[tokio::test]
async fn a_duplicate_has_every_record_and_file_under_an_id_of_its_own() {
    let (store, _folder) = contest().await;
    let blob = store.blobs().put_bytes(b"x").unwrap();
    submit(&store, Span::minutes(1)).await.unwrap();
    let place = tempfile::tempdir().unwrap();
    let folder = place.path().join("copy");
    assert!(store.duplicate(&folder, " ").await.is_err());
    assert!(!folder.exists());

    store.duplicate(&folder, "Next cup").await.unwrap();
    let refusal = store.duplicate(&folder, "Again").await;
    assert!(matches!(refusal, Err(StoreError::NotEmpty(_))));
    let copy = Store::open(&folder).await.unwrap();
    assert!(copy.blobs().file(blob).is_ok());
    let (copy, original) = (copy.read(), store.read());
    assert_eq!((&*copy.event.name, copy.submissions.len()), ("Next cup", 1));
    assert_eq!(original.event.name, "Cup");
    assert_ne!(copy.event.id, original.event.id);
}

#[tokio::test]
async fn a_backup_of_more_files_than_one_batch_is_whole_and_skips_a_damaged_file() {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::create(folder.path(), "Cup").await.unwrap();
    let put = |it: &[u8]| store.blobs().put_bytes(it).unwrap();
    let blobs = Vec::from_iter((0..270_u32).map(|it| put(&it.to_le_bytes())));
    let damaged = put(b"damaged").to_string();
    let inner = format!("blobs/{}/{}", &damaged[..2], &damaged[2..]);
    std::fs::remove_file(store.folder().join(&inner)).unwrap();
    std::fs::write(store.folder().join(&inner), "changed").unwrap();
    let place = tempfile::tempdir().unwrap();
    let [backup, restored] = ["backup", "restored"].map(|it| place.path().join(it));

    store.back_up(&backup).await.unwrap();
    assert!(!backup.join(&inner).exists());
    podium_store::restore(&backup, &restored).unwrap();
    let copy = Store::open(&restored).await.unwrap();
    for (blob, number) in blobs.into_iter().zip(0_u32..) {
        assert_eq!(copy.blobs().read(blob).unwrap(), number.to_le_bytes());
    }
}
