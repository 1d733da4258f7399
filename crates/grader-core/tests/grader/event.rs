//! An event on disk with a running contest, and its grader. `podium_link`'s tests use this file
//! too.

use std::sync::Arc;
use std::time::Duration;

use podium_contest::{
    Account, ContestSettings, Judgement, NewRejudge, NewSubmission, NewVersion, Refusal, Role,
    RosterMember, SubmittedFile, Team,
};
use podium_grader_core::{Grader, GraderSettings};
use podium_problem_core::{Problem, Test};
use podium_rules::{ClockAction, ContestId, Schedule, Span};
use podium_runner::{LanguageOverride, LanguageSettings};
use podium_store::{Store, Transaction};
use tempfile::TempDir;

/// Only a failing test waits this long.
const TIMEOUT: Duration = Duration::from_secs(120);

pub const RIGHT: &str = include_str!("programs/double.c");
pub const WRONG: &str = include_str!("programs/square.c");

/// Has the contest `main`, with the problem `double` and the teams `ada` and `bob`.
pub struct TestEvent {
    pub store: Store,
    pub grader: Grader,
    folder: TempDir,
}

/// A submission to send. Scripted machines recognize its steps by `name`.
#[derive(Clone, Copy)]
pub struct TestSubmission {
    pub name: &'static str,
    pub source: &'static str,
    pub language: &'static str,
    pub contest: &'static str,
    pub problem: &'static str,
    pub team: &'static str,
    /// Sent after the contest's end.
    pub is_practice: bool,
}

pub fn submission(name: &'static str) -> TestSubmission {
    TestSubmission {
        name,
        source: RIGHT,
        language: "c",
        contest: "main",
        problem: "double",
        team: "ada",
        is_practice: false,
    }
}

/// Settings under which no language is installed except `kept`, so that a grader starts quickly.
pub fn only_language(kept: &str) -> Arc<LanguageSettings> {
    let absent = LanguageOverride {
        compile: Some("not-installed {files}".into()),
        run: Some("not-installed {folder}".into()),
        ..LanguageOverride::default()
    };
    let mut settings = LanguageSettings::default();
    for language in settings.definitions().unwrap() {
        if language.id != kept {
            settings.overrides.insert(language.id, absent.clone());
        }
    }
    Arc::new(settings)
}

pub fn settings(local_slots: usize) -> GraderSettings {
    GraderSettings {
        slots: Some(local_slots),
        deadline: Duration::from_secs(600),
        keeps_files: false,
        languages: only_language("c"),
    }
}

/// Fails the test, and names `what`, if the future does not resolve.
pub async fn within_timeout<T>(what: &str, future: impl Future<Output = T>) -> T {
    let result = tokio::time::timeout(TIMEOUT, future).await;
    result.unwrap_or_else(|_| panic!("timed out while waiting for {what}"))
}

impl TestEvent {
    /// The grader has no slot of its own, so jobs wait until a machine is attached.
    pub async fn new() -> Self {
        Self::with_settings(settings(0)).await
    }

    pub async fn with_settings(settings: GraderSettings) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::create(folder.path(), "Cup").await.unwrap();
        let event = Self {
            grader: Grader::start(store.clone(), settings).await.unwrap(),
            store,
            folder,
        };
        event.add_contest("main", |_| {}).await;
        event
    }

    /// Stops the grader at once, and opens the event again from the disk.
    pub async fn restart(self) -> Self {
        self.grader.stop(Duration::ZERO).await;
        self.store.close().await;
        let store = Store::open(self.folder.path()).await.unwrap();
        Self {
            grader: Grader::start(store.clone(), settings(0)).await.unwrap(),
            store,
            folder: self.folder,
        }
    }

    pub async fn write<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Transaction) -> Result<T, Refusal> + Send + 'static,
    ) -> T {
        self.store.write("test", work).await.unwrap()
    }

    /// Starts a contest that has the same teams and problem as `main`.
    pub async fn add_contest(&self, name: &str, adjust: impl FnOnce(&mut ContestSettings)) {
        let mut settings = ContestSettings::new(name, None);
        (settings.submit_gap, settings.allows_practice) = (Span::ZERO, true);
        adjust(&mut settings);
        let schedule = Schedule::new(Span::hours(5), Span::ZERO).unwrap();
        let id: ContestId = name.parse().unwrap();
        let (added, started) = (id.clone(), id);
        self.write(move |it| it.add_contest(added, settings, schedule))
            .await;
        self.put_problem(name, "double", self.problem()).await;
        self.write(move |it| {
            it.put_members(Some(&started), ["ada", "bob"].map(team).into())?;
            it.move_clock(&started, ClockAction::Start)
        })
        .await;
    }

    /// Asks for twice a number. The first of its three tests is a sample.
    pub fn problem(&self) -> Problem {
        let mut problem = Problem::new("Double");
        problem.limits.time = Duration::from_secs(20);
        for number in [2, 3, 5] {
            let blob = |number: u32| {
                let text = format!("{number}\n");
                self.store.blobs().put_bytes(text.as_bytes()).unwrap()
            };
            let test = Test::new(number.to_string(), blob(number), blob(2 * number));
            problem.tests.push(test);
        }
        problem.tests[0].is_sample = true;
        problem
    }

    pub async fn put_problem(&self, contest: &str, id: &str, problem: Problem) {
        let version = NewVersion {
            problem: id.parse().unwrap(),
            content: problem.into(),
            note: String::new(),
            format: String::new(),
            warnings: Vec::new(),
            base: None,
            linked: None,
        };
        let contest = contest.parse().unwrap();
        self.write(move |it| it.put_versions(&contest, vec![version]))
            .await;
    }

    /// Returns the submission's number, once the grader has seen the job.
    pub async fn submit(&self, sent: TestSubmission) -> u64 {
        let delay = Span::hours(if sent.is_practice { 6 } else { 0 });
        let new = NewSubmission {
            contest: sent.contest.parse().unwrap(),
            team: sent.team.parse().unwrap(),
            problem: sent.problem.parse().unwrap(),
            language: sent.language.into(),
            files: vec![SubmittedFile {
                name: format!("{}.c", sent.name),
                blob: self.store.blobs().put(sent.source.as_bytes()).unwrap(),
                bytes: sent.source.len() as u64,
            }],
            entry: None,
            at: self.store.now() + delay,
            upload_key: None,
            is_from_jury: false,
        };
        let number = self.write(|it| it.submit(new)).await.submission.number;
        self.wait_until_seen(number).await;
        number
    }

    /// Rejudges one submission of `main`. A full rejudge reuses no earlier result.
    pub async fn rejudge(&self, submission: u64, is_full: bool) {
        let mut new = NewRejudge {
            is_full,
            ..NewRejudge::default()
        };
        let id = self.store.read().submissions[&submission].id.clone();
        new.selection.submissions.push(id);
        self.write(|it| it.start_rejudge(&"main".parse().unwrap(), new))
            .await;
        self.wait_until_seen(submission).await;
    }

    /// Waits until the submission's job has ended, and returns the latest judgement.
    pub async fn judgement(&self, submission: u64) -> Arc<Judgement> {
        let has_ended = || !self.has_job(submission) && self.grader.progress(submission).is_none();
        self.wait_until("a judgement", has_ended).await;
        let state = self.store.read();
        state.judgements_of(submission).last().unwrap().clone()
    }

    /// Such as `AC on first, second`.
    pub async fn result(&self, submission: u64) -> String {
        let judgement = self.judgement(submission).await;
        let machines = judgement.runners.join(", ");
        format!("{} on {machines}", judgement.outcome.verdict)
    }

    pub fn has_job(&self, submission: u64) -> bool {
        self.store.read().jobs.contains_key(&submission)
    }

    /// Checks the condition only when the grader announces a change, so a change that is not
    /// announced fails the test.
    pub async fn wait_until(&self, what: &str, condition: impl Fn() -> bool) {
        let mut changed = self.grader.watch();
        let waiting = async {
            while !condition() {
                changed.changed().await.unwrap();
            }
        };
        within_timeout(what, waiting).await;
    }

    async fn wait_until_seen(&self, submission: u64) {
        let is_seen = || self.grader.progress(submission).is_some() || !self.has_job(submission);
        self.wait_until("the grader to see a job", is_seen).await;
    }
}

fn team(name: &str) -> RosterMember {
    let team = Team::new(name.parse().unwrap(), name);
    let account = Account {
        username: name.into(),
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
