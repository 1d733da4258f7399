//! Watching and steering the grader.

use std::collections::BTreeMap;

use axum::Json;
use axum::extract::State;
use podium_grader_core::{Alarm, GraderStatus};
use podium_rules::queue::Urgency;
use podium_rules::{Moment, Span};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::Routes;
use crate::app::App;
use crate::auth::{Judge, Staff};
use crate::error::{DONE, Done};

const HISTORY: Span = Span::hours(6);

pub fn routes() -> Routes {
    Routes::new()
        .routes(routes!(status, pause))
        .routes(routes!(history))
        .routes(routes!(alarms))
        .routes(routes!(summary))
}

#[derive(Deserialize, ToSchema)]
struct Pause {
    is_paused: bool,
}

/// The judging that ended in one minute. Waits are those of first judgements.
#[derive(Default, Serialize, ToSchema)]
struct JudgingMinute {
    start: Moment,
    judged: u32,
    rejudged: u32,
    mean_wait: Span,
    longest_wait: Span,
}

#[derive(Serialize, ToSchema)]
struct StatusReply {
    status: &'static str,
    grader: GraderSummary,
}

#[derive(Serialize, ToSchema)]
struct GraderSummary {
    running: bool,
    /// Each includes its slow queue.
    queue_length: BTreeMap<String, usize>,
    runners: SlotCounts,
}

#[derive(Serialize, ToSchema)]
struct SlotCounts {
    total: usize,
    available: usize,
}

#[utoipa::path(get, path = "/api/v1/grader", responses((status = 200, body = GraderStatus)))]
async fn status(_: Judge, State(app): State<App>) -> Json<GraderStatus> {
    Json(app.grader.status())
}

/// Pauses or resumes all judging. Submissions are still accepted.
#[utoipa::path(put, path = "/api/v1/grader", request_body = Pause, responses((status = 204)))]
async fn pause(Judge(judge): Judge, State(app): State<App>, Json(pause): Json<Pause>) -> Done {
    app.store
        .write(&judge.name, move |it| {
            it.pause_judging(pause.is_paused);
            Ok(())
        })
        .await?;
    DONE
}

#[utoipa::path(get, path = "/api/v1/alarms", responses((status = 200, body = Vec<Alarm>)))]
async fn alarms(_: Judge, State(app): State<App>) -> Json<Vec<Alarm>> {
    Json(app.alarms())
}

/// The last six hours, oldest first. Minutes in which nothing was judged are left out.
#[utoipa::path(get, path = "/api/v1/grader/history", responses((status = 200, body = Vec<JudgingMinute>)))]
async fn history(_: Judge, State(app): State<App>) -> Json<Vec<JudgingMinute>> {
    let (state, now) = (app.store.read(), app.store.now());
    let mut minutes: BTreeMap<i64, (JudgingMinute, Span)> = BTreeMap::new();
    let recent = state
        .judgements
        .values()
        .rev()
        .take_while(|it| now - it.ended <= HISTORY);
    for judgement in recent.filter(|it| it.overridden.is_none()) {
        let (minute, waited) = minutes
            .entry(Span(judgement.ended.0).whole_minutes())
            .or_default();
        match state.submissions.get(&judgement.submission) {
            Some(submission) if judgement.rejudge.is_none() => {
                let wait = judgement.started - submission.at;
                minute.judged += 1;
                minute.longest_wait = minute.longest_wait.max(wait);
                *waited = *waited + wait;
            }
            _ => minute.rejudged += 1,
        }
    }
    let minutes = minutes
        .into_iter()
        .map(|(number, (minute, waited))| JudgingMinute {
            start: Moment(Span::minutes(number).0),
            mean_wait: Span(waited.0 / i64::from(minute.judged.max(1))),
            ..minute
        });
    Json(minutes.collect())
}

#[utoipa::path(get, path = "/grader/status/", responses((status = 200, body = StatusReply)))]
async fn summary(_: Staff, State(app): State<App>) -> Json<StatusReply> {
    let status = app.grader.status();
    let length = |urgency: Urgency| {
        let queues = status
            .queues
            .iter()
            .filter(|it| it.queue.urgency == urgency);
        (urgency.name().to_owned(), queues.map(|it| it.waiting).sum())
    };
    Json(StatusReply {
        status: "ok",
        grader: GraderSummary {
            running: !status.is_paused && app.upkeep.findings().isolation.is_none(),
            queue_length: Urgency::ALL.map(length).into(),
            runners: SlotCounts {
                total: status.slots,
                available: status.available_slots,
            },
        },
    })
}
