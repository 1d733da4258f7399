//! A problem's whole content and its versions, for judges.

use std::sync::Arc;

use podium_contest::{Refusal, Version};
use podium_problem_core::Problem;
use podium_rules::{ContestId, Moment, ProblemId};
use podium_setup::problems::History;
use podium_store::Store;
use serde::Serialize;
use utoipa::ToSchema;

#[derive(Serialize, ToSchema)]
pub struct ContentView {
    /// The number of the version in use.
    version: u64,
    #[schema(value_type = Problem)]
    content: Arc<Problem>,
    /// The sizes of each test's input and answer.
    test_bytes: Vec<Vec<u64>>,
    /// Newest first.
    versions: Vec<VersionView>,
    /// The parts that differ from the last imported package, such as `the time limit`.
    edited_parts: Vec<String>,
}

#[derive(Serialize, ToSchema)]
struct VersionView {
    number: u64,
    created: Moment,
    by: String,
    note: String,
}

impl ContentView {
    pub fn new(store: &Store, contest: &ContestId, id: &ProblemId) -> Result<Self, Refusal> {
        let (current, history) = {
            let state = store.read();
            let current = state.problem(contest, id)?.1.clone();
            (current, History::of(&state, contest, id))
        };
        let describe = |it: &Arc<Version>| VersionView {
            number: it.number,
            created: it.created,
            by: it.by.clone(),
            note: it.note.clone(),
        };
        let size = |id| store.blobs().size(id).map_or(0, |size| size.as_u64());
        let tests = current.content.tests.iter();
        Ok(Self {
            version: current.number,
            test_bytes: tests
                .map(|it| vec![size(it.input), size(it.answer)])
                .collect(),
            content: current.content.clone(),
            versions: history.versions().iter().map(describe).collect(),
            edited_parts: history.edited_parts(),
        })
    }
}
