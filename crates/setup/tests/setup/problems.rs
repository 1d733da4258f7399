//! Importing and editing problems.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use podium_contest::{Code, Refusal, Version};
use podium_problem_core::BlobId;
use podium_runner::{LanguageSettings, Runner, Slot, Watch};
use podium_setup::problems::{Edit, Edited, Import, ImportSummary, Revision};
use podium_store::Store;

use crate::{event, main_contest};

pub fn slot() -> Slot {
    Runner::new(&LanguageSettings::default()).unwrap().slot()
}

/// A plain folder with one test.
pub fn package(parent: &Path, name: &str) -> PathBuf {
    let folder = parent.join(name);
    fs::create_dir(&folder).unwrap();
    fs::write(folder.join("1.in"), "1 2\n").unwrap();
    fs::write(folder.join("1.ans"), "3\n").unwrap();
    folder
}

pub async fn import(store: &Store, packages: Vec<PathBuf>) -> Result<Vec<ImportSummary>, Refusal> {
    let import = Import {
        contest: main_contest(),
        packages,
        by: "test".into(),
        is_admin: true,
        links: false,
        discards_edits: false,
    };
    import.run(store, vec![slot()], Watch::default()).await
}

pub fn current(store: &Store) -> Arc<Version> {
    store
        .read()
        .problem(&main_contest(), &"sum".parse().unwrap())
        .unwrap()
        .1
        .clone()
}

pub async fn edit(store: &Store, base: u64, edit: Edit) -> Result<Edited, Refusal> {
    let problem = "sum".parse().unwrap();
    let revision = Revision::of_version(&store.read(), main_contest(), problem, base, vec![edit])?;
    revision.save(store, slot(), "test", false).await
}

fn answer(answer: BlobId) -> Edit {
    Edit::MendTest {
        index: 0,
        input: None,
        answer: Some(answer),
        is_sample: None,
    }
}

#[tokio::test]
async fn packages_are_imported_all_or_none() {
    let ((store, _folder), packages) = (event().await, tempfile::tempdir().unwrap());
    let (good, empty) = (
        package(packages.path(), "sum"),
        packages.path().join("empty"),
    );
    fs::create_dir(&empty).unwrap();
    let refusal = import(&store, vec![good.clone(), empty]).await.unwrap_err();
    assert!(
        refusal.message.starts_with("empty cannot be imported"),
        "{refusal}"
    );
    assert!(store.read().versions.is_empty());

    for is_update in [false, true] {
        let summary = import(&store, vec![good.clone()]).await.unwrap().remove(0);
        assert_eq!(
            (summary.problem.as_str(), summary.tests, summary.is_update),
            ("sum", 1, is_update)
        );
    }
}

#[tokio::test]
async fn an_edit_makes_a_version_and_a_bad_or_stale_edit_makes_none() {
    let ((store, _folder), packages) = (event().await, tempfile::tempdir().unwrap());
    import(&store, vec![package(packages.path(), "sum")])
        .await
        .unwrap();
    let first = current(&store);
    let four = store.blobs().put_bytes(b"4\n").unwrap();
    let second = edit(&store, first.number, answer(four))
        .await
        .unwrap()
        .version;
    assert_eq!(current(&store).content.tests[0].answer, four);

    for (base, change, code) in [
        (
            first.number,
            Edit::Rename {
                name: "Stale".into(),
            },
            Code::Conflict,
        ),
        (second, answer(four), Code::Conflict),
        (
            second,
            answer(BlobId::of(b"never uploaded")),
            Code::NotFound,
        ),
        (second, Edit::RemoveTest { index: 0 }, Code::Invalid),
    ] {
        assert_eq!(edit(&store, base, change).await.err().unwrap().code, code);
        assert_eq!(current(&store).number, second);
    }

    edit(
        &store,
        second,
        Edit::Revert {
            version: first.number,
        },
    )
    .await
    .unwrap();
    assert_eq!(current(&store).content, first.content);
}
