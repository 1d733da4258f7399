//! The tasks that import packages and contests, and the imports that wait to be confirmed.

use std::path::PathBuf;
use std::sync::Arc;

use podium_contest::{Code, Refusal};
use podium_rules::{ContestId, ProblemId};
use podium_runner::Watch;
use podium_setup::problems::{Choices, Import, ImportPlan, ImportReport, Opened, Prepared};
use podium_store::blocking;
use tempfile::TempDir;

use super::{Collecting, Tasks};
use crate::auth::User;
use crate::view::{TaskKind, TaskResult, TaskView};

const MAX_PATHS: usize = 200;

/// Empty once the import has been saved. The lock keeps it from being saved twice.
pub(super) type HeldImport = Arc<tokio::sync::Mutex<Option<Prepared>>>;

pub struct ImportRequest {
    pub user: User,
    pub contest: ContestId,
    pub path: PathBuf,
    /// The id of the one problem at `path`, if that is not its package's name.
    pub id: Option<ProblemId>,
    pub links: bool,
    /// An import that needs a review waits to be confirmed.
    pub asks: bool,
    pub collects: Collecting,
    /// The temporary folder that holds `path`, which is kept until the task has ended.
    pub upload: Option<TempDir>,
}

impl ImportRequest {
    pub fn new(user: &User, contest: &ContestId, path: PathBuf) -> Self {
        Self {
            user: user.clone(),
            contest: contest.clone(),
            path,
            id: None,
            links: false,
            asks: false,
            collects: Collecting::Never,
            upload: None,
        }
    }

    fn subject(&self) -> String {
        let name = self.path.file_name().unwrap_or_default();
        name.to_string_lossy().into_owned()
    }

    async fn open(&self) -> Result<Opened, Refusal> {
        let import = Import {
            contest: self.contest.clone(),
            packages: vec![self.path.clone()],
            by: self.user.name.clone(),
            is_admin: self.user.is_admin(),
            links: self.links,
            discards_edits: false,
        };
        import.open(self.id.clone()).await
    }
}

impl Tasks {
    /// Starts a task for each path. Where nobody is asked, each problem in a folder has its own, so
    /// that one which fails does not hold up the others.
    pub async fn import_paths(
        self: &Arc<Self>,
        requests: Vec<ImportRequest>,
    ) -> Result<Vec<TaskView>, Refusal> {
        if !(1..=MAX_PATHS).contains(&requests.len()) {
            return Err(Refusal::invalid("Import from 1 to 200 packages at a time."));
        }
        let mut tasks = Vec::new();
        for request in requests {
            self.store.read().contest(&request.contest)?;
            let opened = match !request.asks
                && request.collects == Collecting::Never
                && request.path.is_dir()
            {
                true => request.open().await.ok(),
                false => None,
            };
            let Some(opened) = opened else {
                tasks.push(self.import(request)?);
                continue;
            };
            for (name, part) in opened.split() {
                let (subject, this) = (name.unwrap_or_else(|| request.subject()), self.clone());
                let work = async move |number, watch| this.finish(part, false, number, watch).await;
                let contest = Some(request.contest.clone());
                tasks.push(self.start(TaskKind::Import, subject, contest, work)?);
            }
        }
        Ok(tasks)
    }

    /// Imports the folder that a problem is linked to again.
    pub fn reimport(
        self: &Arc<Self>,
        user: &User,
        contest: &ContestId,
        problem: &ProblemId,
    ) -> Result<TaskView, Refusal> {
        let linked = self
            .store
            .read()
            .problem(contest, problem)?
            .0
            .linked
            .clone();
        let folder =
            linked.ok_or_else(|| Refusal::conflict("This problem is linked to no folder."))?;
        self.import(ImportRequest {
            id: Some(problem.clone()),
            links: true,
            ..ImportRequest::new(user, contest, folder)
        })
    }

    pub fn import(self: &Arc<Self>, request: ImportRequest) -> Result<TaskView, Refusal> {
        let (subject, contest, tasks) = (request.subject(), request.contest.clone(), self.clone());
        let kind = request.collects.task_kind(&request.user)?;
        let work = async move |number, watch: Watch| {
            if let Some(review) = tasks.gather(&request, number, &watch).await? {
                return Ok(review);
            }
            watch.report("Opening the package", 0, 0);
            let opened = request.open().await?;
            let result = tasks.finish(opened, request.asks, number, watch).await;
            drop(request.upload);
            result
        };
        self.start(kind, subject, Some(contest), work)
    }

    /// Reads what task `number` has opened, and saves it or holds it for a review.
    async fn finish(
        &self,
        opened: Opened,
        asks: bool,
        number: u64,
        watch: Watch,
    ) -> Result<TaskResult, Refusal> {
        let prepared = opened.read(&self.store, self.spare_slots(), watch).await?;
        if asks && self.needs_review(&prepared).await {
            let is_admins = prepared.is_admins();
            let held = Arc::new(Some(prepared).into());
            self.registry.lock().held.insert(number, held);
            return Ok(TaskResult::ImportReview { is_admins });
        }
        let mut plan = prepared.save(&self.store, Choices::default()).await?.plan;
        let teams = plan.contest.as_ref().and_then(|it| it.teams.as_ref());
        if teams.is_some_and(|it| it.is_taken && it.made_passwords > 0) {
            let warning = "Some accounts came with no password. Make new passwords for them.";
            plan.warnings.push(warning.to_owned());
        }
        Ok(result_of(plan))
    }

    /// A plan that is refused is reviewed too, since other choices may get past the refusal.
    async fn needs_review(&self, prepared: &Prepared) -> bool {
        let plan = self.plan(prepared, Choices::default()).await;
        plan.map_or(prepared.is_contest(), |it| {
            prepared.needs_review(&it, &self.store.read(), self.store.now())
        })
    }

    async fn plan(&self, prepared: &Prepared, choices: Choices) -> Result<ImportPlan, Refusal> {
        let (prepared, store) = (prepared.clone(), self.store.clone());
        blocking(move || {
            let state = store.read().clone();
            prepared.plan(&state, store.now(), &choices)
        })
        .await
    }

    /// Saves the import that task `number` holds. A preview only tells what that would do.
    pub async fn confirm_import(
        &self,
        user: &User,
        number: u64,
        choices: Choices,
        is_preview: bool,
    ) -> Result<ImportReport, Refusal> {
        let gone = || {
            let message = "This import has been confirmed or dropped already.";
            Refusal::new(Code::NotFound, message)
        };
        let held = self.registry.lock().held.get(&number).cloned();
        let mut held = held.ok_or_else(gone)?.lock_owned().await;
        let prepared = held.as_ref().ok_or_else(gone)?;
        if prepared.is_admins() && !user.is_admin() {
            return Err(Refusal::forbidden(
                "Only an admin can confirm an admin's import.",
            ));
        }
        if is_preview {
            let plan = self.plan(prepared, choices).await?;
            return Ok(ImportReport { plan, roster: None });
        }
        let report = prepared.save(&self.store, choices).await?;
        *held = None;
        self.registry.lock().held.remove(&number);
        let result = result_of(report.plan.clone());
        self.update_task(number, |task| task.result = Some(result));
        Ok(report)
    }
}

fn result_of(mut plan: ImportPlan) -> TaskResult {
    let is_lone = plan.contest.is_none() && plan.failures.is_empty() && plan.problems.len() == 1;
    match plan.problems.pop_if(|_| is_lone) {
        Some(only) => TaskResult::Import {
            summary: only.summary,
        },
        None => TaskResult::Imports {
            plan: Box::new(plan),
        },
    }
}
