//! A contest's life: its checklist, its clock, and making its results final.

use std::collections::HashSet;

use axum::Json;
use axum::extract::{Path, State};
use podium_contest::{Action, Disclosure};
use podium_rules::board::Audience;
use podium_rules::{ClockAction, ContestId, Moment, Phase, Schedule, Span};
use podium_store::Standing;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use super::board::{RankChange, rank_changes};
use crate::app::App;
use crate::auth::{Admin, Judge};
use crate::error::{DONE, Done, Reply, blocking};

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(overview))
        .routes(routes!(act))
        .routes(routes!(preview))
        .routes(routes!(reveal))
        .routes(routes!(finalize, reopen))
}

#[derive(Serialize, ToSchema)]
struct Overview {
    problems: usize,
    teams: usize,
    /// Teams that are signed in somewhere.
    teams_signed_in: usize,
    submissions: usize,
    /// Submissions that came after the end, and wait to be admitted.
    late_submissions: usize,
    /// Submissions that will have no verdict unless the jury acts.
    undecided_submissions: usize,
    open_questions: usize,
    /// What keeps the results from being made final, each as a sentence.
    obstacles: Vec<String>,
}

#[derive(Serialize, ToSchema)]
struct ClockPreview {
    schedule: Schedule,
    phase: Phase,
    ends: Option<Moment>,
    freezes: Option<Moment>,
    /// Submissions that would begin or cease to count.
    submissions_affected: usize,
    ranks: Vec<RankChange>,
    disclosure: Disclosure,
    /// The freeze would stay where it is, and not follow the schedule, so as to reveal nothing.
    holds_freeze: bool,
    /// The contest would run again after a thaw, which that takes back.
    freezes_again: bool,
}

#[utoipa::path(get, path = "/api/v1/contests/{contest}/overview", responses((status = 200, body = Overview)))]
async fn overview(_: Judge, State(app): State<App>, Path(id): Path<ContestId>) -> Reply<Overview> {
    let state = app.store.read();
    let contest = state.contest(&id)?;
    let accounts = state
        .sessions
        .values()
        .filter_map(|it| state.account(&it.username));
    let teams = accounts
        .filter_map(|it| it.team.as_ref())
        .filter(|it| state.entry(&id, it).is_some());
    let late = state
        .submissions_in(&id)
        .filter(|it| state.standing(contest, it) == Standing::Late);
    let undecided = state
        .submissions_in(&id)
        .filter(|it| state.needs_decision(contest, it));
    let questions = state
        .clarifications
        .values()
        .filter(|it| it.contest == id && it.awaits_answer());
    Ok(Json(Overview {
        problems: contest.problems.len(),
        teams: state.entries(&id).count(),
        teams_signed_in: teams.collect::<HashSet<_>>().len(),
        submissions: state.submissions_in(&id).count(),
        late_submissions: late.count(),
        undecided_submissions: undecided.count(),
        open_questions: questions.count(),
        obstacles: state.obstacles_to_finalizing(contest, app.store.now()),
    }))
}

#[utoipa::path(post, path = "/api/v1/contests/{contest}/clock", request_body = ClockAction, responses((status = 204)))]
async fn act(
    Admin(admin): Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(action): Json<ClockAction>,
) -> Done {
    app.store
        .write(&admin.name, move |it| it.move_clock(&id, action))
        .await?;
    DONE
}

/// What an action would do. It changes nothing.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/clock/preview", request_body = ClockAction, responses((status = 200, body = ClockPreview)))]
async fn preview(
    _: Admin,
    State(app): State<App>,
    Path(id): Path<ContestId>,
    Json(action): Json<ClockAction>,
) -> Reply<ClockPreview> {
    let previewing = blocking(move || {
        let (state, now) = (app.store.read(), app.store.now());
        let next = state.after([Action::MoveClock(id.clone(), action)], now)?;
        let (before, after) = (state.contest(&id)?, next.contest(&id)?);
        let affected = state
            .submissions_in(&id)
            .filter(|it| state.standing(before, it) != state.standing(after, it));
        let board = |contest| state.standings(contest).board(Audience::Jury);
        Ok(ClockPreview {
            schedule: after.schedule.clone(),
            phase: after.phase(now),
            ends: after.clock(Span::ZERO).ends(),
            freezes: after.freezes_at(),
            submissions_affected: affected.count(),
            ranks: rank_changes(&state, &board(before), &board(after)),
            disclosure: Disclosure::between(&state, &next, now),
            holds_freeze: after.freeze.hidden_since > before.freeze.hidden_since,
            freezes_again: after.schedule.thawed < before.schedule.thawed
                && after.freezes_at().is_some(),
        })
    });
    Ok(Json(previewing.await?))
}

/// Lets the freeze follow the schedule again, after an edit has held it where it was.
#[utoipa::path(post, path = "/api/v1/contests/{contest}/reveal", responses((status = 204)))]
async fn reveal(Admin(admin): Admin, State(app): State<App>, Path(id): Path<ContestId>) -> Done {
    let revealing = app
        .store
        .write(&admin.name, move |it| it.perform(Action::Reveal(id)));
    revealing.await?;
    DONE
}

#[utoipa::path(put, path = "/api/v1/contests/{contest}/final", responses((status = 204)))]
async fn finalize(Admin(admin): Admin, State(app): State<App>, Path(id): Path<ContestId>) -> Done {
    app.store
        .write(&admin.name, move |it| it.finalize(&id))
        .await?;
    DONE
}

#[utoipa::path(delete, path = "/api/v1/contests/{contest}/final", responses((status = 204)))]
async fn reopen(Admin(admin): Admin, State(app): State<App>, Path(id): Path<ContestId>) -> Done {
    app.store
        .write(&admin.name, move |it| it.reopen(&id))
        .await?;
    DONE
}
