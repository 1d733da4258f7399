//! Simulated teams. They send the problems' own right and wrong solutions, as real submissions.

use std::sync::Arc;
use std::time::Duration;

use podium_contest::{BoardKind, Contest};
use podium_problem_core::Solution;
use podium_rules::board::Row;
use podium_rules::{Phase, ProblemId};
use podium_runner::SourceFile;
use podium_store::Store;
use rand::seq::IndexedRandom;

use crate::http::error::log_if_internal;
use crate::live::Boards;
use crate::services::intake::{IncomingSubmission, Intake};

/// These teams are not simulated, so that people can sign in as them.
const HUMANS: [&str; 2] = ["1", "2"];
/// No simulated team submits while this many jobs wait, so that a slow machine keeps up.
const MAX_BACKLOG: usize = 8;

pub async fn play(intake: Intake, boards: Arc<Boards>) {
    loop {
        if let Some(incoming) = next_submission(&intake.store, &boards)
            && let Err(error) = intake.submit(incoming).await
        {
            log_if_internal(&error);
            tracing::debug!(%error, "a simulated team's submission was refused");
        }
        // Submit more often at first, so that the board fills quickly.
        let pace = if intake.store.read().submissions.len() < 25 {
            300..1500
        } else {
            3000..12_000
        };
        tokio::time::sleep(Duration::from_millis(rand::random_range(pace))).await;
    }
}

fn next_submission(store: &Store, boards: &Boards) -> Option<IncomingSubmission> {
    let (state, now) = (store.read(), store.now());
    let mut contests = state
        .contests
        .values()
        .filter(|_| state.jobs.len() < MAX_BACKLOG);
    let contest = contests.find(|it| it.phase(now) == Phase::Running)?;
    let board = boards.get(&state, contest, BoardKind::Jury);
    let players = board
        .view
        .rows
        .iter()
        .filter(|it| !HUMANS.contains(&it.team.as_str()));
    let row = *players.collect::<Vec<_>>().choose(&mut rand::rng())?;
    let (position, problem) = next_problem(contest, row)?;
    // Teams differ in skill, and later problems are harder.
    let skill = 0.55 + f64::from(row.ordinal * 7 % 5) / 10.0 - position as f64 / 16.0;
    let is_right = rand::random_bool(skill.clamp(0.05, 0.95));
    let solutions = &state
        .problem(&contest.id, problem)
        .ok()?
        .1
        .content
        .solutions;
    let fitting: Vec<&Solution> = solutions
        .iter()
        .filter(|it| (it.label == "accepted") == is_right)
        .collect();
    let program = &fitting.choose(&mut rand::rng())?.program;
    let files = program
        .files
        .iter()
        .map(|it| Some(SourceFile::new(&it.name, store.blobs().read(it.blob).ok()?)));
    Some(IncomingSubmission {
        contest: contest.id.clone(),
        team: row.team.clone(),
        problem: problem.clone(),
        language: program.language.clone(),
        files: files.collect::<Option<_>>()?,
        entry: program.entry.clone(),
        upload_key: None,
        at: now,
        judge: None,
    })
}

/// One of the first three problems that the team has neither solved nor is waiting for.
fn next_problem<'a>(contest: &'a Contest, row: &Row) -> Option<(usize, &'a ProblemId)> {
    let cells = contest.problems.iter().zip(&row.cells).enumerate();
    let open = cells.filter(|(_, (_, cell))| !cell.solved && cell.pending == 0);
    let first: Vec<_> = open
        .take(3)
        .map(|(position, (problem, _))| (position, &problem.id))
        .collect();
    first.choose(&mut rand::rng()).copied()
}
