//! One submission in full: its sources, its report and its judgements.

use bytesize::ByteSize;
use podium_contest::{BoardChoice, Breakdown, Refusal, State, Submission, Viewer};
use podium_formats::text::Excerpt;
use podium_grader_core::{Grader, JobProgress};
use podium_results::assessment::{AppealView, Assessments, MarkView};
use podium_rules::SubmissionId;
use podium_rules::board::{GroupPoints, Scale};
use podium_runner::judging::Report;
use podium_store::{Store, blocking};
use serde::Serialize;
use utoipa::ToSchema;

use super::report::{report_with_tests, samples_for_team, with_override};
use super::submission::JudgementView;
use super::{SubmissionView, report_for_team};

/// The limit for all of a submission's files together.
const MAX_SOURCE_SHOWN: ByteSize = ByteSize::mib(1);

#[derive(Serialize, ToSchema)]
pub struct SubmissionDetail {
    submission: SubmissionView,
    files: Vec<SourceView>,
    /// The report of the current judgement. A team gets what the contest's feedback level allows.
    /// If the verdict was set by hand, a team gets the report of its program's last run, with the
    /// judge's verdict.
    report: Option<Report>,
    /// The scores of the report's groups, on the contest's scale.
    group_points: Vec<GroupPoints>,
    /// Only for judges, as are `last_run` and `job`. Oldest first.
    judgements: Vec<JudgementView>,
    /// The latest judgement in effect that came from running the program. It differs from the
    /// current one if the verdict was set by hand.
    last_run: Option<u64>,
    job: Option<JobProgress>,
    #[serde(flatten)]
    assessment: Assessment,
}

#[derive(Serialize, ToSchema)]
struct Assessment {
    marks: Vec<MarkView>,
    appeals: Vec<AppealView>,
    /// Only for judges: how the team's score on this problem adds up.
    breakdown: Option<Breakdown>,
}

impl Assessment {
    fn new(state: &State, submission: &Submission, viewer: Viewer) -> Result<Self, Refusal> {
        let assessments = Assessments::new(state, &submission.contest, viewer)?;
        let results = viewer
            .is_judge()
            .then(|| state.results(&submission.contest))
            .transpose()?;
        let mut breakdowns = results
            .iter()
            .flat_map(|it| it.breakdown(&submission.team, BoardChoice::Jury));
        Ok(Self {
            marks: assessments.marks_of(submission),
            appeals: assessments.appeals_of(submission),
            breakdown: breakdowns.find(|it| it.problem == submission.problem),
        })
    }
}

/// The report of any judgement, for a judge.
#[derive(Serialize, ToSchema)]
pub struct JudgementReport {
    #[serde(flatten)]
    report: Report,
    /// The scores of the report's groups, on the contest's scale.
    group_points: Vec<GroupPoints>,
}

#[derive(Serialize, ToSchema)]
struct SourceView {
    name: String,
    /// Empty if the file is damaged.
    content: Excerpt,
    /// The stored file is missing, or is no longer what was sent.
    is_damaged: bool,
}

impl SubmissionDetail {
    pub async fn read(
        store: &Store,
        grader: &Grader,
        id: &SubmissionId,
        viewer: Viewer<'_>,
    ) -> Result<Self, Refusal> {
        let is_judge = viewer.is_judge();
        let (assessment, shows_tests);
        let (submission, mut view, judgements, contest, shown, last_run) = {
            let state = store.read();
            let submission = viewer.submission(&state, id, store.now())?;
            let judgements = state.judgements_of(submission.number).filter(|_| is_judge);
            let (contest, now) = (state.contest(&submission.contest)?, store.now());
            assessment = Assessment::new(&state, submission, viewer)?;
            shows_tests = state.after_end(contest, now).shows_tests;
            (
                submission.clone(),
                SubmissionView::new(grader, &state, submission, viewer),
                judgements
                    .map(|it| JudgementView::new(&state, it))
                    .collect(),
                state.as_shown_to_teams(contest, now),
                viewer.judgement(&state, submission).cloned(),
                state.last_run_judgement(submission).map(|it| it.number),
            )
        };
        let reported = match is_judge {
            true => submission.judgement,
            false => last_run,
        };
        let report = match reported {
            Some(number) => store.report::<Report>(number).await?,
            None => None,
        };
        let report = match (report, shown) {
            (Some(report), _) if is_judge => Some(report),
            (Some(report), Some(shown)) if shows_tests => {
                Some(report_with_tests(with_override(report, &shown.outcome)))
            }
            (Some(report), Some(shown)) => Some(report_for_team(
                with_override(report, &shown.outcome),
                contest.feedback_on(&submission),
            )),
            (Some(report), None) => {
                view.samples.get_or_insert(samples_for_team(report));
                None
            }
            (None, _) => None,
        };
        let scale = contest.scale_for(&submission);
        let group_points = report
            .iter()
            .flat_map(|it| group_points(it, scale))
            .collect();
        let job = grader.progress(submission.number).filter(|_| is_judge);
        let blobs = store.blobs().clone();
        let files = blocking(move || {
            let limit = ByteSize(MAX_SOURCE_SHOWN.as_u64() / submission.files.len().max(1) as u64);
            let files = submission.files.iter().map(|file| {
                let content = match Excerpt::of(&blobs, file.blob, limit) {
                    Err(error) if error.damaged().is_some() => None,
                    read => Some(read?),
                };
                Ok(SourceView {
                    name: file.name.clone(),
                    is_damaged: content.is_none(),
                    content: content.unwrap_or(Excerpt {
                        text: String::new(),
                        bytes: file.bytes,
                        is_cut: true,
                    }),
                })
            });
            files.collect()
        });
        Ok(Self {
            submission: view,
            files: files.await?,
            report,
            group_points,
            judgements,
            last_run: last_run.filter(|_| is_judge),
            job,
            assessment,
        })
    }
}

impl JudgementReport {
    pub async fn read(store: &Store, number: u64) -> Result<Self, Refusal> {
        let missing = || Refusal::not_found("report of judgement", number);
        let report: Report = store.report(number).await?.ok_or_else(missing)?;
        let state = store.read();
        let judgement = state.judgements.get(&number);
        let submission = judgement.and_then(|it| state.submissions.get(&it.submission));
        let submission = submission.ok_or_else(missing)?;
        let scale = state.contest(&submission.contest)?.scale_for(submission);
        let group_points = group_points(&report, scale).collect();
        Ok(Self {
            report,
            group_points,
        })
    }
}

fn group_points(report: &Report, scale: Scale) -> impl Iterator<Item = GroupPoints> {
    report.groups.iter().map(move |it| GroupPoints {
        name: it.name.clone(),
        score: scale.apply(it.score, report.max_score),
        max_score: scale.apply(it.max_score, report.max_score),
    })
}
