//! A team runs its code on the samples or on its own input. Nothing is recorded.

use std::collections::HashMap;
use std::sync::Arc;

use bytesize::ByteSize;
use parking_lot::Mutex;
use podium_contest::{Code, Feedback, Reason, Refusal};
use podium_grader_core::{Grader, TrialError};
use podium_problem_core::{Problem, SubmittedOutput, Test};
use podium_rules::scoring::{Group, GroupMember, Scorer, Scoring, VerdictRule};
use podium_rules::{ContestId, Score, TeamId, Verdict};
use podium_runner::judging::{JudgingRequest, Report};
use podium_store::{Store, blocking};

use super::intake::{IncomingSubmission, Intake, largest_submission};
use crate::services::sources;
use crate::view::report_for_team;

const MAX_INPUT: ByteSize = ByteSize::kib(256);
/// The most trials that one team may run. The count restarts when the event is opened.
const MAX_PER_TEAM: usize = 2000;

pub struct Trials {
    store: Store,
    grader: Grader,
    intake: Intake,
    /// For each team, how many trials it has begun, and a token. A running trial holds a clone of
    /// the token, so the reference count shows whether the team has a trial running.
    by_team: Mutex<HashMap<TeamId, (usize, Arc<()>)>>,
}

/// A team's one running trial. The team may begin another once this is dropped.
pub struct Trial {
    token: Arc<()>,
    input: Option<String>,
}

impl Trials {
    pub fn new(store: Store, grader: Grader, intake: Intake) -> Arc<Self> {
        Arc::new(Self {
            store,
            grader,
            intake,
            by_team: Mutex::default(),
        })
    }

    /// How large a trial's files and input may be together. Refuses a team that may not run trials.
    pub fn size_limit(&self, contest: &ContestId, team: &TeamId) -> Result<ByteSize, Refusal> {
        let state = self.store.read();
        let found = state.contest(contest)?;
        state.check_open(found, team, self.store.now())?;
        if !found.settings.allows_trials {
            return Err(Refusal::forbidden("This contest has no trials."));
        }
        Ok(largest_submission(&state, contest)? + MAX_INPUT)
    }

    /// Counts a trial against the team's limits. Without `input`, the trial will run the samples.
    pub fn begin(&self, team: &TeamId, input: Option<String>) -> Result<Trial, Refusal> {
        if input
            .as_ref()
            .is_some_and(|it| it.len() as u64 > MAX_INPUT.as_u64())
        {
            let refusal = Refusal::new(Code::TooLarge, "Your input can have at most 256 KiB.");
            let limit = MAX_INPUT.as_u64();
            return Err(refusal.because(Reason::TooManyBytes { limit }));
        }
        let mut teams = self.by_team.lock();
        let (count, token) = teams.entry(team.clone()).or_default();
        if Arc::strong_count(token) > 1 {
            let refusal = Refusal::too_soon("Your team's last trial has not ended yet.", 1);
            return Err(refusal.because(Reason::TrialRunning));
        }
        *count += 1;
        match *count <= MAX_PER_TEAM {
            true => Ok(Trial {
                token: token.clone(),
                input,
            }),
            false => Err(
                Refusal::forbidden("A team can make at most 2000 trials.").because(
                    Reason::QuotaUsed {
                        limit: MAX_PER_TEAM,
                    },
                ),
            ),
        }
    }

    /// Runs the trial on any machine's slot that has no submission to judge.
    pub async fn run(
        self: &Arc<Self>,
        trial: Trial,
        incoming: IncomingSubmission,
    ) -> Result<Report, Refusal> {
        let Trial { token, input } = trial;
        let (trials, has_input) = (self.clone(), input.is_some());
        let request = blocking(move || trials.prepare(incoming, has_input)).await?;
        let report = self.grader.run_trial(request, input).await;
        drop(token);
        let mut report = report.map_err(|error| match error {
            TrialError::NoMachine => Refusal::conflict(
                "No machine can run this trial at the moment. You can still submit.",
            )
            .because(Reason::TrialWithoutMachine),
            TrialError::Interrupted => Refusal::conflict("The trial was interrupted. Try again.")
                .because(Reason::TrialInterrupted),
            TrialError::Damaged => Refusal::damaged_file(),
        })?;
        report
            .tests
            .iter_mut()
            .for_each(|test| test.is_sample = true);
        if !report.groups.is_empty() {
            // A trial only passes or fails.
            report.groups.clear();
            report.subtasks.clear();
            report.max_score = Score::HUNDRED;
            report.score = match report.verdict {
                Verdict::Accepted => Score::HUNDRED,
                _ => Score::ZERO,
            };
        }
        Ok(report_for_team(report, Feedback::Tests))
    }

    fn prepare(
        &self,
        incoming: IncomingSubmission,
        has_input: bool,
    ) -> Result<JudgingRequest, Refusal> {
        let (mut new, mut files) = self.intake.check(incoming)?;
        let problem = {
            let state = self.store.read();
            state.check_program(&new)?;
            let content = &state.problem(&new.contest, &new.problem)?.1.content;
            let outputs = content.output_names();
            new.files.retain(|file| !outputs.is_output(&file.name));
            files.retain(|file| !outputs.is_output(&file.name));
            public_part(content)
        };
        let unsupported = |message| Refusal::invalid(message).because(Reason::TrialUnsupported);
        if problem.is_output_only()
            || problem.has_controller()
            || (has_input && problem.is_interactive())
        {
            return Err(unsupported(
                "This kind of problem cannot be tried that way.",
            ));
        }
        if files.is_empty() {
            return Err(unsupported("A trial runs a program. Send its source."));
        }
        if problem.tests.is_empty() && !has_input {
            return Err(unsupported(
                "This problem has no samples. Give an input of your own.",
            ));
        }
        sources::save(self.store.blobs(), &files)?;
        Ok(JudgingRequest {
            problem: problem.into(),
            files: new.files.iter().map(Into::into).collect(),
            language: new.language,
            entry: new.entry,
            runs_all_tests: true,
        })
    }
}

/// A copy of the problem whose only tests are its samples.
fn public_part(problem: &Problem) -> Problem {
    let mut tests: Vec<Test> = problem
        .tests
        .iter()
        .filter(|it| it.is_sample)
        .map(|test| Test {
            submitted_output: SubmittedOutput::Never,
            ..test.clone()
        })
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
    let scoring = sample_scoring(problem, &tests);
    Problem {
        tests,
        scoring,
        grader: None,
        summary: None,
        solutions: Vec::new(),
        ..problem.clone()
    }
}

/// A checker may score the samples of a scored problem, which a pass-fail problem would make VE.
/// Each sample keeps its weight, by which part of its points is PA.
fn sample_scoring(problem: &Problem, samples: &[Test]) -> Scoring {
    if problem.scoring.is_pass_fail() {
        return Scoring::default();
    }
    let members = samples.iter().enumerate().map(|(test, sample)| {
        let index = problem
            .tests
            .iter()
            .position(|it| it.is_sample && it.name == sample.name);
        let place = index.and_then(|index| problem.scoring.places_of(index).pop());
        let weight = place.map_or(Score::ZERO, |(_, weight)| weight);
        GroupMember::Test { test, weight }
    });
    Scoring {
        groups: vec![Group {
            name: "sample".to_owned(),
            scorer: Scorer::Sum,
            members: members.collect(),
            ..Group::default()
        }],
        verdict: VerdictRule::FirstFailure,
        is_open_ended: true,
    }
}
