//! A contest's problems, as teams and judges see them.

use podium_contest::{ContestProblem, ProblemSettings, Refusal, State, Version, Viewer};
use podium_problem_core::{Problem, RunMode, SubmittedOutput, Test};
use podium_rules::{ContestId, Moment, ProblemId, Score};
use podium_setup::problems::points;
use serde::Serialize;
use utoipa::ToSchema;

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
    /// Before a language's time factor is applied.
    time_limit_ms: u64,
    memory_limit_bytes: u64,
    max_source_bytes: u64,
    /// The ids of the languages that may be used. Empty for an output-only problem.
    languages: Vec<String>,
    is_interactive: bool,
    /// Unset for the standard stream.
    input_file: Option<String>,
    output_file: Option<String>,
    /// Standard input and output may be used in place of those files.
    allows_streams: bool,
    /// Set for an output-only problem: the files to submit.
    output_files: Option<Vec<String>>,
    /// In a problem that takes a program, output files or both: the files of the tests on which the
    /// program does not run.
    required_outputs: Vec<String>,
    /// In such a problem, the files that are judged in place of a run if they are sent.
    optional_outputs: Vec<String>,
    /// Only for judges.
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
    /// The linked folder, which is watched for changes.
    linked: Option<String>,
    has_changed_on_disk: bool,
    /// Submissions whose verdicts come from an earlier version.
    outdated_submissions: usize,
    /// Under IOI rules, the problem gives 100 points or none only because nobody has said otherwise.
    lacks_shared_points: bool,
}

impl ProblemView {
    /// The contest's problems, if the viewer may see them. `offered` are the host's languages,
    /// and `has_changed` tells whether a problem's linked folder is newer than its last import.
    pub fn list(
        state: &State,
        contest: &ContestId,
        viewer: Viewer,
        now: Moment,
        offered: &[String],
        has_changed: impl Fn(&ProblemId) -> bool,
    ) -> Result<Vec<Self>, Refusal> {
        viewer.check_sees_problems(state, contest, now)?;
        let views = state.contest(contest)?.problems.iter().map(|it| {
            let (problem, version) = state.problem(contest, &it.id)?;
            Ok(Self {
                jury: viewer
                    .is_judge()
                    .then(|| ProblemNotes::new(state, problem, version, &has_changed)),
                ..Self::new(state, contest, &it.id, offered)?
            })
        });
        views.collect()
    }

    fn new(
        state: &State,
        contest: &ContestId,
        id: &ProblemId,
        offered: &[String],
    ) -> Result<Self, Refusal> {
        let (problem, version) = state.problem(contest, id)?;
        let (content, settings): (&Problem, _) =
            (&version.content, &state.contest(contest)?.settings);
        let mut languages = offered.to_vec();
        languages.retain(|id| content.allows(id) && settings.allows(id));
        let (input_file, output_file) = match &content.run.mode {
            RunMode::Files { input, output } => (input.clone(), output.clone()),
            _ => (None, None),
        };
        let outputs = content.tests.iter().map(Test::output_file);
        let mixed_outputs = |kind| {
            let tests = content
                .mixed_tests()
                .filter(|it| it.submitted_output == kind);
            tests.map(Test::output_file).collect()
        };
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
            allows_streams: content.run.allows_streams,
            output_files: content.is_output_only().then(|| outputs.collect()),
            required_outputs: mixed_outputs(SubmittedOutput::Required),
            optional_outputs: mixed_outputs(SubmittedOutput::Optional),
            jury: None,
        })
    }
}

impl ProblemNotes {
    fn new(
        state: &State,
        problem: &ContestProblem,
        version: &Version,
        has_changed: impl Fn(&ProblemId) -> bool,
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
            lacks_shared_points: state.contest(&version.contest).is_ok_and(|it| {
                points::is_all_or_nothing(&version.format, &version.content, it.settings.rules)
            }),
            has_changed_on_disk: problem.linked.is_some() && has_changed(&problem.id),
            outdated_submissions: outdated.count(),
        }
    }
}
