//! A contest that was played elsewhere, which an unplayed contest takes over.

use podium_contest::{Action, Freeze, Judgement, Play};
use podium_problem_core::BlobId;
use podium_rules::{Schedule, Span};
use serde_json::json;

use super::model::{Model, ModelSubmission};
use super::system::{CONTESTS, EPOCH, ModelOutcome};

#[derive(Clone, Debug)]
pub struct Played {
    pub contest: usize,
    pub start: i64,
    pub duration: i64,
    pub freeze: i64,
    /// In order of arrival.
    pub submissions: Vec<PlayedSubmission>,
}

#[derive(Clone, Debug)]
pub struct PlayedSubmission {
    pub id: String,
    pub team: String,
    pub problem: String,
    pub at: i64,
    pub outcome: Option<ModelOutcome>,
    pub is_ignored: bool,
}

impl Played {
    /// Every submission gets the file `source`. The records come as a contest package holds them,
    /// with numbers that mean nothing here.
    pub fn action(&self, source: BlobId) -> Action {
        let mut schedule = Schedule::new(Span(self.duration), Span(self.freeze)).unwrap();
        schedule.start = Some(EPOCH + Span(self.start));
        let submissions = self.submissions.iter().map(|it| {
            let at = EPOCH + Span(it.at);
            let judgement = it.outcome.as_ref().map(|outcome| Judgement {
                number: 1,
                submission: 1,
                version: 99,
                rejudge: None,
                outcome: outcome.to_outcome(),
                time_ms: 1,
                memory_kib: 1,
                runners: Vec::new(),
                started: at,
                ended: at,
                flag: None,
                is_borderline: false,
                overridden: None,
            });
            let submission = json!({
                "number": 1, "id": it.id, "contest": "elsewhere", "team": it.team,
                "problem": it.problem, "language": "c", "at": at,
                "is_practice": false, "is_admitted": false,
                "files": [{"name": "a.c", "blob": source, "bytes": 1}],
                "ignored": it.is_ignored.then_some("Copied"),
            });
            podium_contest::PlayedSubmission {
                submission: serde_json::from_value(submission).unwrap(),
                judgement,
            }
        });
        let play = Play {
            collection: None,
            schedule,
            freeze: Freeze::default(),
            submissions: submissions.collect(),
            openings: Vec::new(),
            clarifications: Vec::new(),
            sittings: Vec::new(),
            shift_starts: Default::default(),
        };
        Action::RestorePlay(CONTESTS[self.contest].parse().unwrap(), Box::new(play))
    }
}

impl Model {
    pub fn is_unplayed(&self, contest: usize) -> bool {
        !self.contests[contest].has_started(self.now)
            && self.submissions.iter().all(|it| it.contest != contest)
    }

    pub(super) fn restore(&mut self, played: Played) {
        let contest_model = &mut self.contests[played.contest];
        contest_model.start = Some(played.start);
        (contest_model.duration, contest_model.freeze) = (played.duration, played.freeze);
        for it in played.submissions {
            let problem = self.contests[played.contest].problem_named(&it.problem);
            self.submissions.push(ModelSubmission {
                id: it.id,
                contest: played.contest,
                team: it.team,
                problem: problem.unwrap().serial,
                at: it.at,
                is_ignored: it.is_ignored,
                job: (it.outcome.is_none() && !it.is_ignored).then_some(None),
                ..ModelSubmission::default()
            });
            if let Some(outcome) = it.outcome {
                self.add_judgement(self.submissions.len() - 1, outcome, false, None);
            }
        }
    }
}
