//! Summaries of the grader's work.

use std::collections::BTreeMap;

use podium_contest::State;
use podium_grader_core::GraderStatus;
use podium_rules::queue::Urgency;
use podium_rules::{Moment, Span};
use serde::Serialize;
use utoipa::ToSchema;

const HISTORY: Span = Span::hours(6);

/// The judgements that ended in one minute. Waiting times count only each submission's first
/// judgement.
#[derive(Default, Serialize, ToSchema)]
pub struct JudgingMinute {
    start: Moment,
    judged: u32,
    rejudged: u32,
    mean_wait: Span,
    longest_wait: Span,
}

#[derive(Serialize, ToSchema)]
pub struct StatusReply {
    status: &'static str,
    grader: GraderSummary,
}

#[derive(Serialize, ToSchema)]
struct GraderSummary {
    running: bool,
    /// By urgency. Each count includes that urgency's slow queue.
    queue_length: BTreeMap<String, usize>,
    runners: SlotCounts,
}

#[derive(Serialize, ToSchema)]
struct SlotCounts {
    total: usize,
    available: usize,
}

impl JudgingMinute {
    /// The last six hours, oldest first, without the minutes in which nothing was judged.
    pub fn history(state: &State, now: Moment) -> Vec<Self> {
        let mut minutes: BTreeMap<i64, (Self, Span)> = BTreeMap::new();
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
        let minutes = minutes.into_iter().map(|(number, (minute, waited))| Self {
            start: Moment(Span::minutes(number).0),
            mean_wait: Span(waited.0 / i64::from(minute.judged.max(1))),
            ..minute
        });
        minutes.collect()
    }
}

impl StatusReply {
    pub fn new(status: &GraderStatus, lacks_isolation: bool) -> Self {
        let length = |urgency: Urgency| {
            let queues = status
                .queues
                .iter()
                .filter(|it| it.queue.urgency == urgency);
            (urgency.name().to_owned(), queues.map(|it| it.waiting).sum())
        };
        Self {
            status: "ok",
            grader: GraderSummary {
                running: !status.is_paused && !lacks_isolation,
                queue_length: Urgency::ALL.map(length).into(),
                runners: SlotCounts {
                    total: status.slots,
                    available: status.available_slots,
                },
            },
        }
    }
}
