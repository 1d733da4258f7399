//! A contest's list of problems.

use axum::Json;
use axum::extract::{Path, State};
use podium_problem_core::{Problem, RunMode};
use podium_rules::{ContestId, ProblemId, Score};
use podium_store::{ContestProblem, ProblemSettings, Refusal, Version};
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::{Admin, Judge, Party};
use crate::error::{DONE, Done, Reply};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(list))
        .routes(routes!(reorder))
        .routes(routes!(edit, remove))
}

#[derive(Serialize, ToSchema)]
pub struct ProblemView {
    id: ProblemId,
    label: String,
    color: String,
    name: String,
    /// What the organizer has set in place of `max_score`.
    points: Option<Score>,
    max_score: Score,
    is_pass_fail: bool,
    /// Before a language's factor.
    time_limit_ms: u64,
    memory_limit_bytes: u64,
    max_source_bytes: u64,
    /// The ids of those that may be used. None for an output-only problem.
    languages: Vec<String>,
    is_interactive: bool,
    /// Unset for the standard stream.
    input_file: Option<String>,
    output_file: Option<String>,
    /// Set for an output-only problem: the files to submit.
    output_files: Option<Vec<String>>,
    /// For judges alone.
    jury: Option<ProblemNotes>,
}

#[derive(Serialize, ToSchema)]
struct ProblemNotes {
    settings: ProblemSettings,
    version: u64,
    format: String,
    warnings: Vec<String>,
    tests: usize,
    solutions: usize,
    /// The folder that is watched.
    linked: Option<String>,
    has_changed_on_disk: bool,
    /// Submissions whose verdicts come from an earlier version.
    outdated_submissions: usize,
}

impl ProblemView {
    pub fn new(
        app: &App,
        state: &podium_store::State,
        contest: &ContestId,
        id: &ProblemId,
        is_for_jury: bool,
    ) -> Result<Self, Refusal> {
        let (problem, version) = state.problem(contest, id)?;
        let (content, settings): (&Problem, _) =
            (&version.content, &state.contest(contest)?.settings);
        let mut languages = app.offered_languages();
        languages.retain(|id| content.allows(id) && settings.allows(id));
        let (input_file, output_file) = match &content.run.mode {
            RunMode::Files { input, output } => (input.clone(), output.clone()),
            _ => (None, None),
        };
        let outputs = content
            .tests
            .iter()
            .map(podium_problem_core::Test::output_file);
        Ok(Self {
            id: id.clone(),
            label: problem.settings.label.clone(),
            color: problem.settings.color.clone(),
            name: content.name.clone(),
            points: problem.settings.points,
            max_score: content.max_score(),
            is_pass_fail: content.scoring.is_pass_fail(),
            time_limit_ms: content.limits.time.as_millis() as u64,
            memory_limit_bytes: content.limits.memory.as_u64(),
            max_source_bytes: state.max_source_bytes(contest, id)?,
            languages,
            is_interactive: content.is_interactive(),
            input_file,
            output_file,
            output_files: content.is_output_only().then(|| outputs.collect()),
            jury: is_for_jury.then(|| ProblemNotes::new(app, state, problem, version)),
        })
    }
}

impl ProblemNotes {
    fn new(
        app: &App,
        state: &podium_store::State,
        problem: &ContestProblem,
        version: &Version,
    ) -> Self {
        let own = state
            .submissions_in(&version.contest)
            .filter(|it| it.problem == problem.id);
        let judgements = own.filter_map(|it| state.judgement_of(it));
        let outdated =
            judgements.filter(|it| it.version != version.number && it.overridden.is_none());
        Self {
            settings: problem.settings.clone(),
            version: version.number,
            format: version.format.clone(),
            warnings: version.warnings.clone(),
            tests: version.content.tests.len(),
            solutions: version.content.solutions.len(),
            linked: problem.linked.as_ref().map(|it| it.display().to_string()),
            has_changed_on_disk: problem
                .linked
                .as_ref()
                .is_some_and(|it| app.linked.has_changed(it)),
            outdated_submissions: outdated.count(),
        }
    }
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/problems", responses((status = 200, body = Vec<ProblemView>)))]
async fn list(
    Party(_, caller): Party,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<Vec<ProblemView>> {
    let state = app.store.read();
    caller
        .viewer()
        .check_sees_problems(&state, &id, app.store.now())?;
    let problems = state.contest(&id)?.problems.iter();
    let views = problems.map(|it| ProblemView::new(&app, &state, &id, &it.id, caller.is_judge()));
    Ok(Json(views.collect::<Result<_, _>>()?))
}

/// Labels stay in their places.
#[utoipa::path(put, path = "/api/v1/contests/{contest}/problem-order", request_body = Vec<ProblemId>, responses((status = 204)))]
async fn reorder(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(order): Json<Vec<ProblemId>>,
) -> Done {
    app.store
        .write(&admin.name, move |it| it.order_problems(&id, &order))
        .await?;
    DONE
}

#[utoipa::path(put, path = "/api/v1/contests/{contest}/problems/{problem}", request_body = ProblemSettings, responses((status = 204)))]
async fn edit(
    Judge(judge): Judge,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
    Json(settings): Json<ProblemSettings>,
) -> Done {
    app.store
        .write(&judge.name, move |it| {
            it.set_problem(&contest, &id, settings)
        })
        .await?;
    DONE
}

#[utoipa::path(delete, path = "/api/v1/contests/{contest}/problems/{problem}", responses((status = 204)))]
async fn remove(
    Admin(admin): Admin,
    State(app): State<App>,
    Path((contest, id)): Path<(ContestId, ProblemId)>,
) -> Done {
    app.store
        .write(&admin.name, move |it| it.remove_problem(&contest, &id))
        .await?;
    DONE
}
