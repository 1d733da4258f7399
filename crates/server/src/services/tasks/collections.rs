//! The task that reads the contestants' folders, and its confirmation.

use podium_contest::{Code, Refusal};
use podium_runner::Watch;
use podium_setup::collect::{Collector, Summary};
use podium_store::blocking;
use serde::Deserialize;
use utoipa::ToSchema;

use super::{ImportRequest, Tasks};
use crate::auth::User;
use crate::view::{TaskKind, TaskResult, TaskState};

/// Whether a folder or an archive is taken for the contestants' work, and not for problems.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Collecting {
    #[default]
    Never,
    /// If several folders in it have a program for one of the contest's problems.
    IfRecognized,
    /// Only for an admin.
    Always,
}

impl Collecting {
    pub(super) fn task_kind(self, user: &User) -> Result<TaskKind, Refusal> {
        match self {
            Self::Always if user.is_admin() => Ok(TaskKind::Collection),
            Self::Always => Err(Refusal::forbidden("Only an admin can collect folders.")),
            _ => Ok(TaskKind::Import),
        }
    }
}

impl Tasks {
    /// Reads and holds the contestants' folders, if the request's path is taken for those.
    pub(super) async fn gather(
        &self,
        request: &ImportRequest,
        number: u64,
        watch: &Watch,
    ) -> Result<Option<TaskResult>, Refusal> {
        let (collects, path) = (request.collects, request.path.clone());
        if collects == Collecting::Never {
            return Ok(None);
        }
        let (store, runner) = (self.store.clone(), self.grader.runner());
        let (contest, watch) = (request.contest.clone(), watch.clone());
        let reading = blocking(move || {
            let collector = Collector {
                store: &store,
                runner: &runner,
                contest: &contest,
                watch: &watch,
            };
            match collects {
                Collecting::Always => collector.read(&path).map(Some),
                _ => Ok(collector.recognize(&path)),
            }
        });
        let Some(mut gathering) = reading.await? else {
            return Ok(None);
        };
        gathering.path.take_if(|_| request.upload.is_some());
        self.update_task(number, |task| task.kind = TaskKind::Collection);
        let earlier = self.registry.lock().gathering.replace((number, gathering));
        if let Some((earlier, _)) = earlier {
            self.update_task(earlier, |it| {
                (it.state, it.result) = (TaskState::Cancelled, None)
            });
        }
        Ok(Some(TaskResult::CollectionReview))
    }

    /// Saves the folders that task `number` holds. A preview only tells what that would do.
    pub async fn confirm_collection(
        &self,
        by: &str,
        number: u64,
        is_whole: bool,
        is_preview: bool,
    ) -> Result<Summary, Refusal> {
        let held = self.registry.lock().gathering.clone();
        let gone = "These folders have been graded or dropped already.";
        let held = held.filter(|it| it.0 == number);
        let (_, mut gathering) = held.ok_or_else(|| Refusal::new(Code::NotFound, gone))?;
        gathering.is_whole = is_whole;
        if is_preview {
            let (state, now) = (self.store.read().clone(), self.store.now());
            return blocking(move || Ok(gathering.preview(&state, now)?.0)).await;
        }
        let summary = gathering.save(&self.store, by).await?;
        self.registry.lock().gathering.take_if(|it| it.0 == number);
        let result = TaskResult::Collection {
            summary: summary.clone(),
        };
        self.update_task(number, |task| task.result = Some(result));
        Ok(summary)
    }
}
