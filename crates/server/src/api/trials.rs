//! A team tries its code on the samples or on its own input. Nothing is recorded.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, State};
use bytesize::ByteSize;
use podium_problem_core::{Problem, Test};
use podium_rules::scoring::Scoring;
use podium_rules::{ContestId, ProblemId, TeamId};
use podium_runner::Watch;
use podium_runner::judging::{self, Job, Report};
use podium_store::{Code, Feedback, Refusal};
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::submissions::source_files;
use crate::app::{App, lock};
use crate::auth::Contestant;
use crate::error::{ApiError, Reply, blocking};
use crate::http::body::{Upload, json_with_files};
use crate::intake::{Delivery, largest_submission};
use crate::view::report_for_team;

const MAX_INPUT: ByteSize = ByteSize::kib(256);
/// Since the event was opened.
const MAX_PER_TEAM: u32 = 2000;

pub fn routes() -> Routes {
    Routes::new().routes(routes!(try_out))
}

#[derive(Deserialize, ToSchema)]
struct TrialRequest {
    problem: ProblemId,
    language: Option<String>,
    files: Vec<Upload>,
    /// At most 256 KiB. Without it, the samples are run and checked.
    input: Option<String>,
}

/// For each team, how many trials it has begun, and a token that its current one holds.
#[derive(Default)]
pub struct Trials(Mutex<HashMap<TeamId, (u32, Arc<()>)>>);

impl Trials {
    fn begin(&self, team: &TeamId) -> Result<Arc<()>, Refusal> {
        let mut teams = lock(&self.0);
        let (count, token) = teams.entry(team.clone()).or_default();
        if Arc::strong_count(token) > 1 {
            return Err(Refusal::too_soon(
                "Your team's last trial has not ended yet.",
                1,
            ));
        }
        *count += 1;
        match *count <= MAX_PER_TEAM {
            true => Ok(token.clone()),
            false => Err(Refusal::forbidden("A team can make at most 2000 trials.")),
        }
    }
}

/// The problem with no test but its samples.
fn public_part(problem: &Problem) -> Problem {
    let mut tests: Vec<Test> = problem
        .tests
        .iter()
        .filter(|it| it.is_sample)
        .cloned()
        .collect();
    if tests.is_empty() {
        let samples = problem
            .samples
            .iter()
            .filter_map(|it| Some(Test::new(&it.name, it.input?, it.output?)));
        tests.extend(samples.map(|test| Test {
            is_sample: true,
            ..test
        }));
    }
    Problem {
        tests,
        scoring: Scoring::default(),
        grader: None,
        summary: None,
        solutions: Vec::new(),
        ..problem.clone()
    }
}

/// Answers when the trial has run, which is once a slot has no submission to judge.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/trials", request_body = TrialRequest, responses((status = 200, body = Report)))]
async fn try_out(
    Contestant(team): Contestant,
    State(app): State<App>,
    Path(contest): Path<ContestId>,
    body: Body,
) -> Reply<Report> {
    let limit = {
        let state = app.store.read();
        let found = state.contest(&contest)?;
        state.check_open(found, &team, app.store.now())?;
        if !found.settings.allows_trials {
            return Err(Refusal::forbidden("This contest has no trials.").into());
        }
        largest_submission(&state, &contest)?
    };
    let request: TrialRequest = json_with_files(body, limit + MAX_INPUT, "A trial").await?;
    if request
        .input
        .as_ref()
        .is_some_and(|it| it.len() as u64 > MAX_INPUT.as_u64())
    {
        return Err(Refusal::new(Code::TooLarge, "Your input can have at most 256 KiB.").into());
    }
    let token = app.trials.begin(&team)?;
    let delivery = Delivery {
        contest,
        team,
        problem: request.problem,
        language: request.language,
        files: source_files(&request.files)?,
        entry: None,
        upload_key: None,
        at: app.store.now(),
        judge: None,
    };
    let (preparer, has_input) = (app.clone(), request.input.is_some());
    let job = blocking(move || prepare(&preparer, delivery, has_input)).await?;
    let blobs = app.store.blobs().clone();
    let running = app.grader.errand(move |slot| {
        let _token = token;
        match request.input {
            Some(input) => judging::try_input(slot, &blobs, &job, input.as_bytes()).map(Some),
            None => judging::judge_all(
                std::slice::from_ref(slot),
                &blobs,
                vec![job],
                &Watch::default(),
            )
            .map(|mut it| it.pop()),
        }
    });
    let report = running
        .await
        .transpose()
        .map_err(ApiError::internal)?
        .flatten();
    let mut report =
        report.ok_or_else(|| Refusal::conflict("The trial was interrupted. Try again."))?;
    report
        .tests
        .iter_mut()
        .for_each(|test| test.is_sample = true);
    Ok(Json(report_for_team(report, Feedback::Tests)))
}

fn prepare(app: &App, delivery: Delivery, has_input: bool) -> Result<Job, ApiError> {
    let (new, files) = app.examine(delivery)?;
    let problem = {
        let state = app.store.read();
        state.check_program(&new)?;
        public_part(&state.problem(&new.contest, &new.problem)?.1.content)
    };
    if problem.is_output_only()
        || problem.has_controller()
        || (has_input && problem.is_interactive())
    {
        return Err(Refusal::invalid("This kind of problem cannot be tried that way.").into());
    }
    if problem.tests.is_empty() && !has_input {
        return Err(
            Refusal::invalid("This problem has no samples. Give an input of your own.").into(),
        );
    }
    app.shelve(&files)?;
    Ok(Job {
        problem: problem.into(),
        files: new.files.iter().map(Into::into).collect(),
        language: new.language,
        entry: None,
        runs_all_tests: true,
    })
}
