//! Turns the store's commits and the grader's progress into messages for the sockets.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use podium_contest::{Change, Clarification, Role, Sitting, State, Submission, Viewer};
use podium_grader_core::{Alarm, Grader};
use podium_link::Link;
use podium_rules::{Span, TeamId};
use podium_store::Store;
use tokio::time::sleep;

use crate::background::Background;
use crate::live::{Boards, Hub, ServerMessage, Topic};
use crate::maintenance::Alarms;
use crate::view::SubmissionView;

/// Changes that come within this time after a message are sent together.
const BATCH_INTERVAL: Duration = Duration::from_millis(40);
/// A batch that was quick to send is followed sooner.
const MIN_BATCH_INTERVAL: Duration = Duration::from_millis(10);
const GRADER_INTERVAL: Duration = Duration::from_millis(200);
const MAX_GRADER_INTERVAL: Duration = Duration::from_secs(2);
/// Finding the alarms looks at every job and judgement. It then rests this many times as long.
const ALARMS_REST_FACTOR: u32 = 50;
/// When more submissions than this change at once, clients are told to fetch them.
const MAX_SUBMISSIONS_SENT: usize = 300;

#[derive(Default)]
struct PendingChanges {
    submissions: BTreeSet<u64>,
    /// Submissions whose jobs have ended.
    ended: BTreeSet<u64>,
    clarifications: BTreeSet<u64>,
    /// The teams whose printouts have changed.
    printing_teams: BTreeSet<TeamId>,
    /// The teams whose own clocks may have changed.
    sitting_teams: BTreeSet<TeamId>,
    /// Sittings with an alert that no judge has dismissed.
    alerted: Vec<Arc<Sitting>>,
    topics: BTreeSet<Topic>,
    affects_access: bool,
}

impl PendingChanges {
    fn note(&mut self, change: &Change) {
        let topics: &[Topic] = match change {
            Change::Event(_) | Change::Runner(_) | Change::RunnerRevoked(_) => &[Topic::Host],
            Change::Contest(_) | Change::ContestRemoved(_) => &[
                Topic::Contests,
                Topic::Problems,
                Topic::Submissions,
                Topic::Balloons,
                Topic::Rejudges,
            ],
            Change::Entry(_) | Change::EntryRemoved(..) => &[Topic::Contests, Topic::Teams],
            Change::Sitting(it) => {
                self.sitting_teams.insert(it.team.clone());
                if it.alerts.last().is_some_and(|it| !it.is_seen) {
                    self.alerted.push(it.clone());
                }
                &[Topic::Sittings]
            }
            Change::SittingRemoved(..) => &[Topic::Sittings],
            Change::Team(_)
            | Change::TeamRemoved(_)
            | Change::Account(_)
            | Change::AccountRemoved(_) => &[Topic::Teams],
            Change::Submission(it) => {
                self.submissions.insert(it.number);
                &[Topic::Balloons]
            }
            Change::Job(it) => {
                self.submissions.insert(it.submission);
                &[]
            }
            Change::JobEnded(submission) => {
                self.ended.insert(*submission);
                &[]
            }
            Change::Judgement(it) if it.rejudge.is_some() || it.is_override() => &[Topic::Rejudges],
            Change::Session(_) | Change::SessionEnded(_) => &[Topic::Sessions],
            Change::Rejudge(_) => &[Topic::Rejudges],
            Change::Shadow(_) => &[Topic::Contests, Topic::Shadow],
            Change::Shadowed(_) => &[Topic::Shadow],
            Change::Collection(_) => &[Topic::Submissions],
            Change::Clarification(it) => {
                self.clarifications.insert(it.number);
                &[]
            }
            Change::Delivery(_) | Change::DeliveryRemoved(_) => &[Topic::Balloons],
            Change::Printout(it) => {
                self.printing_teams.insert(it.team.clone());
                &[Topic::Printouts]
            }
            Change::Judgement(_)
            | Change::Version(_)
            | Change::Seal(_)
            | Change::SealRemoved(_)
            | Change::TeamIdRetired(_)
            | Change::Opening(_)
            | Change::OpeningRemoved(_) => &[],
        };
        self.topics.extend(topics);
        self.affects_access |= matches!(change, Change::SessionEnded(_))
            || topics
                .iter()
                .any(|it| matches!(it, Topic::Contests | Topic::Teams | Topic::Sittings));
    }
}

#[derive(Clone)]
pub struct Publisher {
    pub store: Store,
    pub grader: Grader,
    pub link: Link,
    pub hub: Arc<Hub>,
    pub boards: Arc<Boards>,
    pub alarms: Alarms,
}

impl Publisher {
    pub fn start(self, background: &Background) {
        background.spawn(self.hub.clone().deliver());
        background.spawn(self.clone().follow_store());
        background.spawn(self.clone().follow_grader());
        background.spawn(self.clone().follow_audit_log());
        background.spawn(self.follow_link());
    }

    async fn follow_audit_log(self) {
        let mut log = self.store.watch_audit_log();
        while log.changed().await.is_ok() {
            self.hub.changed(Role::Judge, Topic::Audit);
            sleep(BATCH_INTERVAL).await;
        }
    }

    async fn follow_link(self) {
        let announce = || self.hub.changed(Role::Judge, Topic::Host);
        self.link.follow(announce).await;
    }

    async fn follow_store(self) {
        let (mut commits, mut progress) = (self.store.subscribe(), self.grader.subscribe());
        let mut checked = self.store.now();
        loop {
            let mut pending = PendingChanges::default();
            let next_change = self.store.read().next_clock_change(self.store.now());
            let next_own = self
                .store
                .read()
                .own_clock_changes(checked)
                .map(|it| it.0)
                .min();
            let next = next_change.into_iter().chain(next_own).min();
            let wait = next.map_or(Duration::MAX, |next| {
                (next - self.store.now()).to_duration()
            });
            tokio::select! {
                Some(changes) = commits.recv() => changes.iter().for_each(|it| pending.note(it)),
                Ok(submission) = progress.recv() => pending.submissions.extend([submission]),
                // Timers stand still while the machine sleeps, and the contest's clock does not.
                () = sleep(wait.min(Duration::from_secs(10))), if next.is_some() => {}
                else => return,
            }
            while let Ok(changes) = commits.try_recv() {
                changes.iter().for_each(|change| pending.note(change));
            }
            pending
                .submissions
                .extend(std::iter::from_fn(|| progress.try_recv().ok()));
            if next_change.is_some_and(|next_change| next_change <= self.store.now()) {
                pending.topics.extend([Topic::Contests, Topic::Problems]);
            }
            let since = std::mem::replace(&mut checked, self.store.now());
            for (_, team) in self
                .store
                .read()
                .own_clock_changes(since)
                .filter(|it| it.0 <= checked)
            {
                pending.sitting_teams.insert(team.clone());
                pending.topics.insert(Topic::Sittings);
            }
            let began = Instant::now();
            self.send(pending);
            // Skip the wait if a contest starts, freezes or ends during it.
            let next = self.store.read().next_clock_change(self.store.now());
            if next.is_none_or(|next| next - self.store.now() > Span::from(BATCH_INTERVAL * 2)) {
                sleep(began.elapsed().clamp(MIN_BATCH_INTERVAL, BATCH_INTERVAL)).await;
            }
        }
    }

    async fn follow_grader(self) {
        let (mut grader, mut health) = (self.grader.watch(), self.alarms.health.watch());
        let mut last_sent: Vec<Alarm> = Vec::new();
        loop {
            let began = Instant::now();
            if self.hub.has(|it| it.watches_grader) {
                let status = self.grader.status().into();
                self.hub
                    .send_to_grader_watchers(&ServerMessage::Grader { status });
            }
            let alarms = self.alarms.current();
            if alarms != last_sent {
                for alarm in alarms
                    .iter()
                    .filter(|it| last_sent.iter().all(|old| old.kind != it.kind))
                {
                    tracing::warn!("{}", alarm.message);
                    self.hub.notify("Podium needs attention", &alarm.message);
                }
                last_sent.clone_from(&alarms);
                self.hub
                    .send_to(Role::Judge, &ServerMessage::Alarms { alarms });
            }
            let rest = began.elapsed() * ALARMS_REST_FACTOR;
            sleep(rest.clamp(GRADER_INTERVAL, MAX_GRADER_INTERVAL)).await;
            tokio::select! {
                _ = grader.changed() => {}
                _ = health.changed() => {}
            }
        }
    }

    fn send(&self, mut pending: PendingChanges) {
        let state = self.store.read();
        if pending.affects_access {
            self.hub.recheck_access(&state, self.store.now());
        }
        let touched: Vec<&u64> = pending.submissions.union(&pending.ended).collect();
        if touched.len() > MAX_SUBMISSIONS_SENT {
            pending.topics.insert(Topic::Submissions);
        } else {
            for submission in touched
                .into_iter()
                .filter_map(|it| state.submissions.get(it))
            {
                let has_only_ended = !pending.submissions.contains(&submission.number);
                self.send_submission(&state, submission, has_only_ended);
            }
        }
        self.boards.refresh(&state);
        for clarification in pending
            .clarifications
            .iter()
            .filter_map(|it| state.clarifications.get(it))
        {
            self.send_clarification(&state, clarification);
        }
        for team in &pending.printing_teams {
            let topic = Topic::Printouts;
            self.hub
                .send_to_team(team, &ServerMessage::Changed { topic });
        }
        if !pending.sitting_teams.is_empty() {
            let topic = Topic::Contests;
            self.hub.send(&ServerMessage::Changed { topic }, |it| {
                let team = it.caller.team();
                it.caller.is_judge() || team.is_some_and(|it| pending.sitting_teams.contains(it))
            });
        }
        for sitting in &pending.alerted {
            self.announce_alert(&state, sitting);
        }
        for topic in pending.topics {
            match topic {
                Topic::Contests | Topic::Problems => {
                    self.hub.send(&ServerMessage::Changed { topic }, |_| true)
                }
                Topic::Submissions => self.hub.changed(Role::Team, topic),
                Topic::Balloons | Topic::Printouts => self.hub.changed(Role::Staff, topic),
                Topic::Teams
                | Topic::Sessions
                | Topic::Sittings
                | Topic::Rejudges
                | Topic::Shadow
                | Topic::Host
                | Topic::Audit => self.hub.changed(Role::Judge, topic),
            }
        }
    }

    fn send_submission(&self, state: &State, submission: &Submission, has_only_ended: bool) {
        let message = |viewer| ServerMessage::Submission {
            submission: SubmissionView::new(&self.grader, state, submission, viewer).into(),
        };
        self.hub.send_to(Role::Judge, &message(Viewer::Judge));
        // Teams are not told of a rejudge before it is applied.
        let is_of_rejudge = match state.jobs.get(&submission.number) {
            Some(job) => job.rejudge.is_some(),
            None => {
                has_only_ended
                    && state
                        .judgement_of(submission)
                        .is_some_and(|it| it.is_verdict())
            }
        };
        let team = Viewer::Team(&submission.team);
        if !is_of_rejudge && team.sees_submission(state, submission, self.store.now()) {
            self.hub.send_to_team(&submission.team, &message(team));
        }
    }

    fn announce_alert(&self, state: &State, sitting: &Sitting) {
        if let Some((team, alert)) = state.teams.get(&sitting.team).zip(sitting.alerts.last()) {
            let text = format!("The account was used at {}.", alert.address);
            self.hub
                .notify(format!("A second sign-in by {}", team.name), text);
        }
    }

    fn send_clarification(&self, state: &State, clarification: &Clarification) {
        let message = |it: Clarification| ServerMessage::Clarification {
            clarification: it.into(),
        };
        self.hub
            .send_to(Role::Judge, &message(clarification.clone()));
        // Teams that have not begun get the message without its problem, if they get it at all.
        let now = self.store.now();
        let shown = state.clarification_for_teams(clarification, now);
        for problem in BTreeSet::from([shown.problem.clone(), None]) {
            let copy = Clarification {
                problem,
                ..shown.clone()
            };
            self.hub.send(&message(copy.clone()), |it| {
                let own = || it.caller.viewer().clarification(state, clarification, now);
                !it.caller.is_judge() && own().as_ref() == Some(&copy)
            });
        }
        if let Some(team) = clarification
            .from_team
            .as_ref()
            .and_then(|it| state.teams.get(it))
            && clarification.awaits_answer()
            && clarification.handler.is_none()
        {
            self.hub.notify(
                format!("A question from {}", team.name),
                format!("{:.200}", clarification.text),
            );
        }
    }
}
