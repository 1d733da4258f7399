//! Setting a contest's start, pausing its countdown, and thawing its board.

use podium_contest::Refusal;
use podium_results::parse_time;
use podium_rules::{ClockAction, Span};
use podium_store::StoreError;
use serde_json::Value;

use crate::auth::Caller;
use crate::contest_api::projection::Projection;
use crate::contest_api::{ContestApi, names};

/// The specification forbids setting or moving a start at shorter notice than this.
const START_NOTICE: Span = Span::seconds(30);

fn clock_action(projection: &Projection, patch: &Value) -> Result<ClockAction, Refusal> {
    let time =
        |value: &Value| parse_time(value.as_str().unwrap_or_default()).map_err(Refusal::invalid);
    let schedule = &projection.contest.schedule;
    match (patch.get("start_time"), patch.get("scoreboard_thaw_time")) {
        (Some(start), None) => {
            let start = (!start.is_null()).then(|| time(start)).transpose()?;
            let mut starts = start.iter().chain(&schedule.start);
            match starts.any(|&it| it < projection.now + START_NOTICE) {
                true => Err(Refusal::forbidden(
                    "The old start and the new one must both be at least 30 seconds away.",
                )),
                false => match (start, &patch["countdown_pause_time"]) {
                    (_, Value::Null) => Ok(ClockAction::Plan { start }),
                    (None, left) => Ok(ClockAction::PauseCountdown {
                        left: countdown(left)?,
                    }),
                    (Some(_), _) => Err(Refusal::invalid(
                        "A paused countdown has no start. Set \"start_time\" to null.",
                    )),
                },
            }
        }
        (None, Some(_)) if schedule.thawed.is_some() => {
            Err(Refusal::forbidden("The board has already thawed."))
        }
        (None, Some(thaw)) => match time(thaw)? <= projection.now + Span::seconds(1) {
            true => Ok(ClockAction::Thaw),
            false => Err(Refusal::forbidden(
                "A thaw cannot be planned. Ask when it is due.",
            )),
        },
        _ => Err(Refusal::invalid(
            "Give either \"start_time\" or \"scoreboard_thaw_time\".",
        )),
    }
}

fn countdown(left: &Value) -> Result<Span, Refusal> {
    let left = left.as_str().and_then(|it| it.parse().ok());
    left.filter(|&it| it >= Span::ZERO).ok_or_else(|| {
        Refusal::invalid("Write \"countdown_pause_time\" as H:MM:SS, for example 0:03:00.")
    })
}

impl ContestApi {
    /// Changes the start or thaws the board, and returns the contest's object.
    pub async fn set_times(
        &self,
        by: &str,
        caller: &Caller,
        contest: &str,
        patch: &Value,
    ) -> Result<Value, Refusal> {
        let (id, action) = self.with_projection(caller, contest, |projection| {
            let id = projection.contest.id.clone();
            match patch["id"].as_str() {
                Some(given) if !names::matches_id(given, id.as_str()) => Err(Refusal::conflict(
                    "\"id\" is not the contest's in the address.",
                )),
                _ => Ok((id, clock_action(projection, patch)?)),
            }
        })?;
        let moving = self.store.write(by, move |it| it.move_clock(&id, action));
        moving.await.map_err(|error| match error {
            StoreError::Refused(refusal) => Refusal::forbidden(refusal.message),
            other => Refusal::from(other),
        })?;
        self.contest(caller, contest)
    }
}
