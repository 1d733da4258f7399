//! One submission, as its team or a judge sees it.

use podium_contest::{Contest, Counted, Eligibility, Judgement, State, Submission, Viewer};
use podium_grader_core::{Grader, JobState};
use podium_rules::board::{GroupPoints, Points, Subtask};
use podium_rules::{ContestId, Moment, ProblemId, Score, Span, SubmissionId, TeamId, Verdict};
use podium_runner::judging::{Step, TestReport};
use serde::Serialize;
use utoipa::ToSchema;

use super::report::sample_for_team;

#[derive(Debug, Serialize, ToSchema)]
pub struct SubmissionView {
    pub id: SubmissionId,
    pub contest: ContestId,
    pub team: TeamId,
    pub team_name: String,
    pub problem: ProblemId,
    pub language: String,
    pub at: Moment,
    /// On the team's own clock.
    pub contest_time: Span,
    pub standing: Eligibility,
    /// The team has used a token on the submission.
    pub has_token: bool,
    /// The contest scores by choice, and the team has chosen this submission.
    pub is_chosen: bool,
    pub stage: SubmissionStage,
    /// Unset until the submission is judged, and for a team from which verdicts are withheld.
    pub verdict: Option<Verdict>,
    /// On the package's own scale, as is `max_score`.
    pub score: Option<Score>,
    pub max_score: Option<Score>,
    /// The score on the contest's scale, as the board has it.
    pub points: Option<Points>,
    /// The samples' results: while the submission is running, and in the details of a submission
    /// whose verdict is withheld.
    pub samples: Option<Vec<TestReport>>,
    /// How many marks the viewer may read on this submission.
    pub marks: usize,
    /// Where the submission's latest appeal stands.
    pub appeal: Option<AppealState>,
    /// Only for judges.
    pub jury: Option<JuryNotes>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum SubmissionStage {
    Queued,
    Compiling,
    Running,
    Judged,
    /// The submission's job was cancelled, or its problem was removed, before it had a verdict.
    Cancelled,
}

#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum AppealState {
    Open,
    Upheld,
    Rejected,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct JuryNotes {
    /// Counts the event's submissions in order of arrival.
    pub number: u64,
    pub judgement: Option<JudgementView>,
    /// The rejudge for which the submission has an unfinished job.
    pub rejudge: Option<u64>,
    /// The submission was judged on a version of the problem that has been replaced.
    pub is_outdated: bool,
    /// The submission will have no verdict unless the jury acts.
    pub needs_decision: bool,
    /// The submission is a jury trial: the jury sent it before the start. Its team sees it only if
    /// a judge admits it.
    pub is_trial: bool,
    pub is_admitted: bool,
    pub ignored: Option<String>,
    pub handler: Option<String>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct JudgementView {
    pub number: u64,
    pub verdict: Verdict,
    /// On the package's own scale, as are `max_score` and `subtasks`.
    pub score: Score,
    pub max_score: Score,
    pub subtasks: Vec<Subtask>,
    /// On the contest's scale, as is `subtask_points`.
    pub points: Points,
    /// Every subtask of the version that was judged.
    pub subtask_points: Vec<GroupPoints>,
    pub time_ms: u64,
    pub memory_kib: u64,
    pub version: u64,
    pub rejudge: Option<u64>,
    pub runners: Vec<String>,
    pub started: Moment,
    pub ended: Moment,
    pub flag: Option<String>,
    /// Timing alone could change the verdict or the score.
    pub is_borderline: bool,
    pub overridden: Option<String>,
}

impl JudgementView {
    pub fn new(state: &State, it: &Judgement) -> Self {
        Self {
            number: it.number,
            verdict: it.outcome.verdict,
            score: it.outcome.score,
            max_score: it.outcome.max_score,
            subtasks: it.outcome.subtasks.clone(),
            points: state.points_of(it),
            subtask_points: state.subtask_points_of(it),
            time_ms: it.time_ms,
            memory_kib: it.memory_kib,
            version: it.version,
            rejudge: it.rejudge,
            runners: it.runners.clone(),
            started: it.started,
            ended: it.ended,
            flag: it.flag.clone(),
            is_borderline: it.is_borderline,
            overridden: it.overridden.clone(),
        }
    }
}

impl SubmissionView {
    /// The caller must have checked that the viewer may see the submission.
    pub fn new(grader: &Grader, state: &State, submission: &Submission, viewer: Viewer) -> Self {
        let contest = state.contests.get(&submission.contest);
        let stage = if contest.is_some_and(|it| state.is_being_judged(it, submission)) {
            stage_of_job(grader, submission.number)
        } else if submission.judgement.is_some() {
            SubmissionStage::Judged
        } else {
            SubmissionStage::Cancelled
        };
        let judgement = viewer.judgement(state, submission);
        let outcome = judgement.map(|it| &it.outcome);
        let samples =
            (stage == SubmissionStage::Running).then(|| grader.samples(submission.number));
        let team = state.teams.get(&submission.team);
        Self {
            id: submission.id.clone(),
            contest: submission.contest.clone(),
            team: submission.team.clone(),
            team_name: team.map(|team| team.name.clone()).unwrap_or_default(),
            problem: submission.problem.clone(),
            language: submission.language.clone(),
            at: submission.at,
            contest_time: contest.map_or(Span::ZERO, |it| {
                state.clock(it, &submission.team).elapsed(submission.at)
            }),
            has_token: submission.token.is_some(),
            is_chosen: submission.is_chosen
                && contest.is_some_and(|it| it.settings.counted == Counted::Chosen),
            standing: contest.map_or(Eligibility::Ignored, |it| state.eligibility(it, submission)),
            stage,
            verdict: outcome.map(|it| it.verdict),
            score: outcome.map(|it| it.score),
            max_score: outcome.map(|it| it.max_score),
            points: judgement.map(|it| state.points_of(it)),
            samples: samples
                .flatten()
                .map(|it| it.into_iter().map(sample_for_team).collect()),
            marks: match contest.is_some_and(|it| viewer.sees_marks(it, submission)) {
                true => submission.standing_marks().count(),
                false => 0,
            },
            appeal: submission.appeals.last().map(|it| match &it.answer {
                None => AppealState::Open,
                Some(answer) if answer.is_upheld => AppealState::Upheld,
                Some(_) => AppealState::Rejected,
            }),
            jury: contest
                .filter(|_| viewer.is_judge())
                .map(|it| JuryNotes::new(state, it, submission)),
        }
    }
}

impl JuryNotes {
    fn new(state: &State, contest: &Contest, submission: &Submission) -> Self {
        let judgement = state.judgement_of(submission);
        Self {
            number: submission.number,
            judgement: judgement.map(|it| JudgementView::new(state, it)),
            rejudge: state
                .jobs
                .get(&submission.number)
                .and_then(|job| job.rejudge),
            is_outdated: judgement.is_some_and(|it| state.is_outdated(it)),
            needs_decision: state.needs_decision(contest, submission),
            is_trial: submission.is_trial,
            is_admitted: submission.is_admitted,
            ignored: submission.ignored.clone(),
            handler: submission.handler.clone(),
        }
    }
}

fn stage_of_job(grader: &Grader, submission: u64) -> SubmissionStage {
    match grader.progress(submission) {
        Some(job) if job.steps.contains(&Step::Prepare) => SubmissionStage::Compiling,
        Some(job) if matches!(job.state, JobState::InProgress | JobState::Remote) => {
            SubmissionStage::Running
        }
        _ => SubmissionStage::Queued,
    }
}
