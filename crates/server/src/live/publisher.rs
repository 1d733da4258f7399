//! Turns what happens into messages.

use std::collections::BTreeSet;
use std::time::Duration;

use podium_contest::Viewer;
use podium_grader_core::Alarm;
use podium_rules::Span;
use podium_store::{Change, Clarification, Role, State, Submission};
use tokio::time::sleep;

use super::{ServerMessage, Topic};
use crate::app::App;
use crate::view::SubmissionView;

/// What happens within this time after a message shares the next one.
const PAUSE: Duration = Duration::from_millis(40);
const GRADER_PAUSE: Duration = Duration::from_millis(200);
/// Past this many at once, listeners are told to fetch them.
const MAX_SUBMISSIONS_SENT: usize = 300;

#[derive(Default)]
struct News {
    submissions: BTreeSet<u64>,
    /// Submissions whose jobs have ended.
    ended: BTreeSet<u64>,
    clarifications: BTreeSet<u64>,
    topics: BTreeSet<Topic>,
    affects_access: bool,
}

pub fn publish(app: &App) {
    app.spawn(follow_store(app.clone()));
    app.spawn(follow_grader(app.clone()));
    app.spawn(follow_link(app.clone()));
}

async fn follow_link(app: App) {
    let tell = || app.hub.changed(Role::Judge, Topic::Host);
    app.link.follow(tell).await;
}

async fn follow_store(app: App) {
    let (mut commits, mut progress) = (app.store.subscribe(), app.grader.subscribe());
    loop {
        let mut news = News::default();
        let turn = app.store.read().next_turn(app.store.now());
        let wait = turn.map_or(Duration::MAX, |turn| (turn - app.store.now()).to_duration());
        tokio::select! {
            Some(changes) = commits.recv() => changes.iter().for_each(|it| news.note(it)),
            Ok(submission) = progress.recv() => news.submissions.extend([submission]),
            // Timers stand still while the machine sleeps, and the contest's clock does not.
            () = sleep(wait.min(Duration::from_secs(10))), if turn.is_some() => {}
            else => return,
        }
        while let Ok(changes) = commits.try_recv() {
            changes.iter().for_each(|change| news.note(change));
        }
        news.submissions
            .extend(std::iter::from_fn(|| progress.try_recv().ok()));
        if turn.is_some_and(|turn| turn <= app.store.now()) {
            news.topics.extend([Topic::Contests, Topic::Problems]);
        }
        news.tell(&app);
        // A turn that comes within the pause must not be slept through.
        let next = app.store.read().next_turn(app.store.now());
        if next.is_none_or(|next| next - app.store.now() > Span::from(PAUSE * 2)) {
            sleep(PAUSE).await;
        }
    }
}

impl News {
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
            Change::Judgement(it) if it.rejudge.is_some() || it.is_ruling() => &[Topic::Rejudges],
            Change::Rejudge(_) => &[Topic::Rejudges],
            Change::Clarification(it) => {
                self.clarifications.insert(it.number);
                &[]
            }
            Change::Delivery(_) | Change::DeliveryRemoved(_) => &[Topic::Balloons],
            Change::Printout(_) => &[Topic::Printouts],
            Change::Judgement(_)
            | Change::Version(_)
            | Change::Session(_)
            | Change::SessionEnded(_)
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
                .any(|it| matches!(it, Topic::Contests | Topic::Teams));
    }

    fn tell(mut self, app: &App) {
        let state = app.store.read();
        if self.affects_access {
            app.hub.review(&state);
        }
        let touched: Vec<&u64> = self.submissions.union(&self.ended).collect();
        if touched.len() > MAX_SUBMISSIONS_SENT {
            self.topics.insert(Topic::Submissions);
        } else {
            for submission in touched
                .into_iter()
                .filter_map(|it| state.submissions.get(it))
            {
                let has_only_ended = !self.submissions.contains(&submission.number);
                tell_submission(app, &state, submission, has_only_ended);
            }
        }
        app.refresh_boards(&state);
        for clarification in self
            .clarifications
            .iter()
            .filter_map(|it| state.clarifications.get(it))
        {
            tell_clarification(app, &state, clarification);
        }
        for topic in self.topics {
            match topic {
                Topic::Contests | Topic::Problems => {
                    app.hub.send(&ServerMessage::Changed { topic }, |_| true)
                }
                Topic::Submissions => app.hub.changed(Role::Team, topic),
                Topic::Balloons | Topic::Printouts => app.hub.changed(Role::Staff, topic),
                Topic::Teams | Topic::Rejudges | Topic::Host => app.hub.changed(Role::Judge, topic),
            }
        }
    }
}

fn tell_submission(app: &App, state: &State, submission: &Submission, has_only_ended: bool) {
    let message = |viewer| ServerMessage::Submission {
        submission: SubmissionView::new(app, state, submission, viewer).into(),
    };
    app.hub.send_to(Role::Judge, &message(Viewer::Judge));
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
    if !is_of_rejudge && team.sees_submission(state, submission, app.store.now()) {
        app.hub
            .send(&message(team), |it| it.caller.viewer() == team);
    }
}

fn tell_clarification(app: &App, state: &State, clarification: &Clarification) {
    let message = |it: Clarification| ServerMessage::Clarification {
        clarification: it.into(),
    };
    app.hub
        .send_to(Role::Judge, &message(clarification.clone()));
    let shown = state.clarification_for_teams(clarification, app.store.now());
    app.hub.send(&message(shown), |it| {
        !it.caller.is_judge() && it.caller.viewer().reads(state, clarification)
    });
    if let Some(team) = clarification
        .from_team
        .as_ref()
        .and_then(|it| state.teams.get(it))
        && clarification.awaits_answer()
        && clarification.handler.is_none()
    {
        app.hub.notify(
            format!("A question from {}", team.name),
            format!("{:.200}", clarification.text),
        );
    }
}

async fn follow_grader(app: App) {
    let (mut grader, mut upkeep) = (app.grader.watch(), app.upkeep.watch());
    let mut told: Vec<Alarm> = Vec::new();
    loop {
        if app.hub.has(|it| it.watches_grader) {
            let status = app.grader.status().into();
            app.hub
                .send(&ServerMessage::Grader { status }, |it| it.watches_grader);
        }
        let alarms = app.alarms();
        if alarms != told {
            for alarm in alarms
                .iter()
                .filter(|it| told.iter().all(|old| old.kind != it.kind))
            {
                tracing::warn!("{}", alarm.message);
                app.hub.notify("Podium needs attention", &alarm.message);
            }
            told.clone_from(&alarms);
            app.hub
                .send_to(Role::Judge, &ServerMessage::Alarms { alarms });
        }
        sleep(GRADER_PAUSE).await;
        tokio::select! {
            _ = grader.changed() => {}
            _ = upkeep.changed() => {}
        }
    }
}
