//! Opens a problem for a team, and packs one for export.

use std::fs::File;
use std::io::Seek;
use std::sync::Arc;

use podium_contest::Refusal;
use podium_problem_core::Problem;
use podium_rules::{ContestId, ProblemId};
use podium_store::Store;

use crate::auth::Caller;

/// The problem, if the caller may see it. The first time that a team opens it is recorded, since
/// rules can count time from that moment.
pub async fn open(
    store: &Store,
    caller: &Caller,
    contest: ContestId,
    id: ProblemId,
) -> Result<Arc<Problem>, Refusal> {
    let (content, first_time) = {
        let state = store.read();
        caller
            .viewer()
            .check_sees_problems(&state, &contest, store.now())?;
        let first_time = caller
            .team()
            .filter(|team| state.awaits_opening(&contest, team, &id));
        (
            state.problem(&contest, &id)?.1.content.clone(),
            first_time.cloned(),
        )
    };
    if let Some(team) = first_time {
        let noting = store.write("", move |it| {
            it.note_opening(contest, team, id);
            Ok(())
        });
        // Ignore a failed write, so that a team can read the problem even if the disk is full.
        let _ = noting.await;
    }
    Ok(content)
}

/// Writes the problem's current version as a package, in a temporary file.
pub fn export(store: &Store, contest: &ContestId, id: &ProblemId) -> Result<File, Refusal> {
    let problem = store.read().problem(contest, id)?.1.content.clone();
    let mut file = store.scratch_file()?;
    podium_formats::export::write(&problem, store.blobs(), &mut file).map_err(Refusal::internal)?;
    file.rewind().map_err(Refusal::internal)?;
    Ok(file)
}
