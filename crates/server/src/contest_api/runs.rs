//! The API's runs: the results of a judgement's tests. Only judges see runs, which are read from
//! the judgement's report.

use std::sync::Arc;

use podium_contest::{Judgement, Refusal};
use podium_rules::Verdict;
use podium_store::Store;
use serde::Deserialize;
use serde_json::{Value, json};

use super::names;

/// The part of a report that runs need.
#[derive(Deserialize)]
struct StoredReport {
    tests: Vec<StoredTest>,
}

#[derive(Deserialize)]
struct StoredTest {
    verdict: Option<Verdict>,
    time_ms: u64,
}

/// The runs of the judgement with this id, even if that judgement is not the current one.
pub async fn runs_of(store: &Store, id: &str) -> Result<Vec<Value>, Refusal> {
    let Some((number, time, contest_time)) = find(store, id) else {
        return Ok(Vec::new());
    };
    let report: Option<StoredReport> = store.report(number).await?;
    let tests = report.into_iter().flat_map(|it| it.tests).zip(1_usize..);
    let runs = tests.filter_map(|(test, ordinal)| {
        let verdict = test.verdict?;
        Some(json!({
            "id": format!("{id}-{ordinal}"),
            "judgement_id": id,
            "ordinal": ordinal,
            "judgement_type_id": names::judgement_type(verdict),
            "time": time,
            "contest_time": contest_time,
            "run_time": names::seconds(test.time_ms),
        }))
    });
    Ok(runs.collect())
}

/// A judgement's number, and its end as a time and as a contest time.
fn find(store: &Store, id: &str) -> Option<(u64, String, String)> {
    let state = store.read();
    let (stem, ended) = names::judgement_parts(id)?;
    let is_meant = |it: &&Arc<Judgement>| {
        let submission = || state.submissions.get(&it.submission);
        it.ended == ended && submission().is_some_and(|own| names::judgement_id(own, it) == id)
    };
    let judgement = match state.submission(&stem.parse().ok()?) {
        Ok(submission) => state.judgements_of(submission.number).rfind(is_meant),
        // The stem of a long id is a digest.
        Err(_) => state.judgements.values().rfind(is_meant),
    }?;
    let submission = state.submissions.get(&judgement.submission)?;
    let schedule = &state.contests.get(&submission.contest)?.schedule;
    let contest_time = names::contest_time(schedule, judgement.ended);
    Some((judgement.number, judgement.ended.to_string(), contest_time))
}
