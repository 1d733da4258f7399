//! One submission in full: its sources, its judgements and its runs.

use axum::Json;
use axum::extract::{Path, State};
use axum::response::Response;
use bytesize::ByteSize;
use podium_grader_core::JobProgress;
use podium_problem_core::{BlobId, RunMode, Test};
use podium_rules::SubmissionId;
use podium_runner::judging::{self, Report};
use podium_store::Refusal;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::{Judge, Party};
use crate::error::{ApiError, Reply, blocking};
use crate::http::download::{BYTES, attachment, blob_body};
use crate::view::{
    Excerpt, JudgementView, SubmissionView, report_for_team, samples_for_team, under_ruling,
};

/// Of all of a submission's files together.
const SOURCE_SHOWN: ByteSize = ByteSize::mib(1);
const TEST_SHOWN: ByteSize = ByteSize::kib(16);

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(show))
        .routes(routes!(source_file))
        .routes(routes!(report))
        .routes(routes!(test))
        .routes(routes!(test_file))
        .routes(routes!(rerun))
}

#[derive(Serialize, ToSchema)]
struct SubmissionDetail {
    submission: SubmissionView,
    files: Vec<SourceView>,
    /// Of the judgement that stands. A team gets what the contest's feedback allows, and under a
    /// ruling that of its program's run.
    report: Option<Report>,
    /// For judges, as is `job`. Oldest first.
    judgements: Vec<JudgementView>,
    job: Option<JobProgress>,
}

#[derive(Serialize, ToSchema)]
struct SourceView {
    name: String,
    content: Excerpt,
}

/// A test as it was when the judgement was made. What the program wrote is in the report.
#[derive(Serialize, ToSchema)]
struct TestView {
    name: String,
    input: Excerpt,
    answer: Excerpt,
    /// Then the program's output went to the interactor, and none is kept.
    is_interactive: bool,
}

#[derive(Serialize, ToSchema)]
struct Rerun {
    /// It can be downloaded from `/api/v1/blobs/{blob}`.
    blob: BlobId,
    output: Excerpt,
}

#[utoipa::path(get, path = "/api/v1/submissions/{submission}", responses((status = 200, body = SubmissionDetail)))]
async fn show(
    Party(_, caller): Party,
    State(app): State<App>,
    Path(id): Path<SubmissionId>,
) -> Reply<SubmissionDetail> {
    let (viewer, is_judge) = (caller.viewer(), caller.is_judge());
    let (submission, mut view, judgements, feedback, shown, reported) = {
        let state = app.store.read();
        let submission = viewer.submission(&state, &id, app.store.now())?;
        let judgements = state.judgements_of(submission.number).filter(|_| is_judge);
        let reported = match is_judge {
            true => state.judgement_of(submission),
            false => state.run_behind(submission),
        };
        (
            submission.clone(),
            SubmissionView::new(&app, &state, submission, viewer),
            judgements.map(|it| it.as_ref().into()).collect(),
            state.contest(&submission.contest)?.settings.feedback,
            viewer.judgement(&state, submission).cloned(),
            reported.map(|it| it.number),
        )
    };
    let report = match reported {
        Some(number) => app.store.report::<Report>(number).await?,
        None => None,
    };
    let report = match (report, shown) {
        (Some(report), _) if is_judge => Some(report),
        (Some(report), Some(shown)) => Some(report_for_team(
            under_ruling(report, &shown.outcome),
            feedback,
        )),
        (Some(report), None) => {
            view.samples.get_or_insert(samples_for_team(report));
            None
        }
        (None, _) => None,
    };
    let job = app.grader.progress(submission.number).filter(|_| is_judge);
    let files = blocking(move || {
        let limit = ByteSize(SOURCE_SHOWN.as_u64() / submission.files.len().max(1) as u64);
        let files = submission.files.iter().map(|file| {
            let content = Excerpt::of(app.store.blobs(), file.blob, limit)?;
            Ok(SourceView {
                name: file.name.clone(),
                content,
            })
        });
        files.collect()
    });
    Ok(Json(SubmissionDetail {
        submission: view,
        files: files.await?,
        report,
        judgements,
        job,
    }))
}

/// The bytes that were sent.
#[utoipa::path(get, path = "/api/v1/submissions/{submission}/files/{index}", responses((status = 200, content_type = "application/octet-stream")))]
async fn source_file(
    Party(_, caller): Party,
    State(app): State<App>,
    Path((id, index)): Path<(SubmissionId, usize)>,
) -> Result<Response, ApiError> {
    let state = app.store.read();
    let submission = caller.viewer().submission(&state, &id, app.store.now())?;
    let file = submission
        .files
        .get(index)
        .ok_or_else(|| Refusal::not_found("file", index))?;
    Ok(attachment(
        &file.name,
        BYTES,
        blob_body(app.store.blobs(), file.blob)?,
    ))
}

#[utoipa::path(get, path = "/api/v1/judgements/{number}", responses((status = 200, body = Report)))]
async fn report(_: Judge, State(app): State<App>, Path(number): Path<u64>) -> Reply<Report> {
    let report = app.store.report(number).await?;
    Ok(Json(report.ok_or_else(|| {
        Refusal::not_found("report of judgement", number)
    })?))
}

/// The job that a judgement came from, and one of its tests.
fn run_of(app: &App, number: u64, index: usize) -> Result<(judging::Job, Test), Refusal> {
    let state = app.store.read();
    let found = state.judgements.get(&number).and_then(|judgement| {
        (state.submissions.get(&judgement.submission)).zip(state.versions.get(&judgement.version))
    });
    let (submission, version) = found.ok_or_else(|| Refusal::not_found("judgement", number))?;
    let test = version
        .content
        .tests
        .get(index)
        .ok_or_else(|| Refusal::not_found("test", index))?;
    let job = judging::Job {
        problem: version.content.clone(),
        language: submission.language.clone(),
        files: submission.named_files(),
        entry: submission.entry.clone(),
        runs_all_tests: false,
    };
    Ok((job, test.clone()))
}

#[utoipa::path(get, path = "/api/v1/judgements/{number}/tests/{index}", responses((status = 200, body = TestView)))]
async fn test(
    _: Judge,
    State(app): State<App>,
    Path((number, index)): Path<(u64, usize)>,
) -> Reply<TestView> {
    let (job, test) = run_of(&app, number, index)?;
    Ok(Json(TestView {
        name: test.name,
        is_interactive: matches!(job.problem.run.mode, RunMode::Interactive(_)),
        input: Excerpt::of(app.store.blobs(), test.input, TEST_SHOWN)?,
        answer: Excerpt::of(app.store.blobs(), test.answer, TEST_SHOWN)?,
    }))
}

/// `part` is `input` or `answer`.
#[utoipa::path(get, path = "/api/v1/judgements/{number}/tests/{index}/{part}", responses((status = 200, content_type = "application/octet-stream")))]
async fn test_file(
    _: Judge,
    State(app): State<App>,
    Path((number, index, part)): Path<(u64, usize, String)>,
) -> Result<Response, ApiError> {
    let (_, test) = run_of(&app, number, index)?;
    let (blob, extension) = match part.as_str() {
        "input" => (test.input, "in"),
        "answer" => (test.answer, "ans"),
        _ => return Err(Refusal::not_found("part of a test", part).into()),
    };
    Ok(attachment(
        &format!("{}.{extension}", test.name),
        BYTES,
        blob_body(app.store.blobs(), blob)?,
    ))
}

/// Runs the submission on one test again, to get all that it writes. No judgement changes.
#[utoipa::path(post, path = "/api/v1/judgements/{number}/outputs/{index}", responses((status = 200, body = Rerun)))]
async fn rerun(
    _: Judge,
    State(app): State<App>,
    Path((number, index)): Path<(u64, usize)>,
) -> Reply<Rerun> {
    let (job, _) = run_of(&app, number, index)?;
    let running = blocking(move || {
        let blobs = app.store.blobs();
        let output = judging::produce_output(&app.grader.runner().slot(), blobs, &job, index);
        let blob = output
            .map_err(ApiError::internal)?
            .map_err(|cause| Refusal::conflict(format!("The run gave no output: {cause}")))?;
        blobs.make_durable([blob])?;
        Ok(Rerun {
            blob,
            output: Excerpt::of(blobs, blob, TEST_SHOWN)?,
        })
    });
    Ok(Json(running.await?))
}
