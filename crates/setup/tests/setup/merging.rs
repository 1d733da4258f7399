//! Edits that meet a newer version: a colleague's, or the package's.

use std::fs;
use std::path::Path;
use std::time::Duration;

use podium_contest::{Code, Refusal};
use podium_problem_core::{Limits, Markup, Problem};
use podium_rules::Score;
use podium_rules::scoring::{Group, Scorer, Scoring};
use podium_setup::problems::{Edit, Edited, ImportSummary, Revision};
use podium_store::Store;

use crate::problems::{current, edit, import, package, slot};
use crate::{event, main_contest};

pub fn write_test(folder: &Path, name: &str, input: &str, answer: &str) {
    fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
    fs::write(folder.join(format!("{name}.in")), input).unwrap();
    fs::write(folder.join(format!("{name}.ans")), answer).unwrap();
}

pub async fn import_one(store: &Store, folder: &Path) -> ImportSummary {
    import(store, vec![folder.into()]).await.unwrap().remove(0)
}

pub async fn edit_current(store: &Store, change: Edit) -> Edited {
    edit(store, current(store).number, change).await.unwrap()
}

pub fn time_limit(store: &Store, seconds: u64) -> Edit {
    let limits = Limits {
        time: Duration::from_secs(seconds),
        ..current(store).content.limits.clone()
    };
    Edit::Limits { limits }
}

pub fn statement(store: &Store, text: &str) -> Edit {
    Edit::StatementText {
        language: "en".into(),
        markup: Markup::Markdown,
        text: store.blobs().put_bytes(text.as_bytes()).unwrap(),
    }
}

pub fn add_test(store: &Store, input: &str, group: Option<&str>) -> Edit {
    let blob = store.blobs().put_bytes(input.as_bytes()).unwrap();
    Edit::AddTest {
        name: None,
        input: blob,
        answer: blob,
        is_sample: false,
        group: group.map(str::to_owned),
    }
}

pub fn mend(store: &Store, index: usize, answer: &str) -> Edit {
    Edit::MendTest {
        index,
        input: None,
        answer: Some(store.blobs().put_bytes(answer.as_bytes()).unwrap()),
        is_sample: None,
    }
}

pub fn groups(groups: &[(&str, &[usize])]) -> Edit {
    let groups = groups.iter().map(|(name, tests)| {
        Group::new(*name, Score::points(50), Scorer::Sum, tests.iter().copied())
    });
    let scoring = Scoring {
        groups: groups.collect(),
        ..Scoring::default()
    };
    Edit::Scoring { scoring }
}

async fn merge(store: &Store, base: u64, edit: Edit) -> Result<Edited, Refusal> {
    let problem = "sum".parse().unwrap();
    let revision = Revision::of_version(&store.read(), main_contest(), problem, base, vec![edit])?;
    revision
        .merging(true)
        .save(store, slot(), "test", false)
        .await
}

/// Each test as `name=answer`.
fn answers(store: &Store) -> Vec<String> {
    let problem = current(store).content.clone();
    let tests = problem.tests.iter().map(|test| {
        let answer = String::from_utf8(store.blobs().read(test.answer).unwrap()).unwrap();
        format!("{}={}", test.name, answer.trim())
    });
    tests.collect()
}

/// Each group as `name: tests`.
fn members(problem: &Problem) -> Vec<String> {
    let groups = problem.scoring.all_groups().into_iter().map(|group| {
        let tests = group.tests().into_iter();
        let names = Vec::from_iter(tests.map(|it| problem.tests[it].name.as_str()));
        format!("{}: {}", group.name, names.join(" "))
    });
    groups.collect()
}

#[tokio::test]
async fn edits_of_one_version_all_stay_unless_they_change_the_same_part() {
    let ((store, _folder), packages) = (event().await, tempfile::tempdir().unwrap());
    let folder = package(packages.path(), "sum");
    write_test(&folder, "2", "2 2\n", "4\n");
    write_test(&folder, "3", "3 2\n", "5\n");
    import_one(&store, &folder).await;
    let grouping = groups(&[("small", &[0, 1]), ("large", &[2])]);
    let base = edit_current(&store, grouping).await.version;

    for change in [
        Edit::RemoveTest { index: 0 },
        mend(&store, 2, "mended\n"),
        add_test(&store, "first\n", Some("small")),
        add_test(&store, "second\n", Some("large")),
        time_limit(&store, 7),
        statement(&store, "Add them."),
    ] {
        merge(&store, base, change).await.unwrap();
    }
    let merged = current(&store);
    assert_eq!(
        answers(&store),
        ["2=4", "3=mended", "4=first", "4-2=second"]
    );
    assert_eq!(members(&merged.content), ["small: 2 4", "large: 3 4-2"]);
    assert_eq!(merged.content.limits.time, Duration::from_secs(7));
    assert!(merged.content.statements[0].html.is_some());

    for (change, part) in [
        (mend(&store, 0, "gone\n"), "test 1"),
        (mend(&store, 2, "other\n"), "test 3"),
        (time_limit(&store, 8), "the time limit"),
        (statement(&store, "Sum them."), "the statement (en)"),
    ] {
        let refusal = merge(&store, base, change).await.err().unwrap();
        assert_eq!(refusal.code, Code::Conflict);
        assert!(refusal.message.contains(part), "{refusal} lacks {part}");
        assert_eq!(current(&store).number, merged.number);
    }
}

#[tokio::test]
async fn an_import_keeps_the_jurys_edits_and_says_where_the_package_changed_too() {
    let ((store, _folder), packages) = (event().await, tempfile::tempdir().unwrap());
    let folder = package(packages.path(), "sum");
    fs::write(folder.join("statement.md"), "Add.").unwrap();
    import_one(&store, &folder).await;
    let name = "Addition".to_owned();
    edit_current(&store, Edit::Rename { name }).await;
    edit_current(&store, statement(&store, "Add two numbers.")).await;
    edit_current(&store, time_limit(&store, 7)).await;
    let edited = current(&store).content.clone();

    write_test(&folder, "2", "2 2\n", "4\n");
    let summary = import_one(&store, &folder).await;
    let kept = ["the name", "the statement (en)", "the time limit"];
    assert_eq!(summary.kept_edits, kept);
    assert_eq!(summary.warnings, [""; 0]);
    assert_eq!((&*summary.name, summary.time_limit_ms), ("Addition", 7000));
    assert_eq!(current(&store).content.statements, edited.statements);
    assert_eq!(answers(&store), ["1=3", "2=4"]);

    edit_current(&store, mend(&store, 1, "jury\n")).await;
    write_test(&folder, "1", "1 2\n", "disk\n");
    write_test(&folder, "2", "2 2\n", "disk\n");
    let warnings = import_one(&store, &folder).await.warnings;
    assert_eq!(answers(&store), ["1=disk", "2=jury"]);
    assert!(
        matches!(&warnings[..], [only] if only.contains("both changed test 2.")),
        "{warnings:?}"
    );

    edit_current(&store, time_limit(&store, 8)).await;
    assert_eq!(current(&store).warnings, warnings);
    let parts = vec!["test 2".to_owned()];
    edit_current(&store, Edit::UsePackage { parts }).await;
    assert_eq!(answers(&store), ["1=disk", "2=disk"]);
    assert_eq!(current(&store).warnings, [""; 0]);
    assert_eq!(current(&store).content.name, "Addition");
}

#[tokio::test]
async fn edited_groups_keep_their_tests_when_the_package_gains_an_earlier_one() {
    let ((store, _folder), packages) = (event().await, tempfile::tempdir().unwrap());
    let folder = package(packages.path(), "sum");
    write_test(&folder, "2", "2 2\n", "4\n");
    import_one(&store, &folder).await;
    edit_current(&store, groups(&[("small", &[0]), ("large", &[1])])).await;

    write_test(&folder, "0", "0 0\n", "0\n");
    let warnings = import_one(&store, &folder).await.warnings;
    assert_eq!(members(&current(&store).content), ["small: 1", "large: 2"]);
    assert!(
        warnings
            .iter()
            .any(|it| it.starts_with("Test 0 is in no group"))
    );

    let before = current(&store).number;
    for file in ["2.in", "2.ans"] {
        fs::remove_file(folder.join(file)).unwrap();
    }
    let refusal = import(&store, vec![folder]).await.unwrap_err();
    assert!(
        refusal
            .message
            .contains("\"large\" has points but no tests"),
        "{refusal}"
    );
    assert_eq!(current(&store).number, before);
}

#[tokio::test]
async fn another_problem_under_the_same_id_takes_none_of_the_edits() {
    let ((store, _folder), packages) = (event().await, tempfile::tempdir().unwrap());
    let folder = package(packages.path(), "sum");
    import_one(&store, &folder).await;
    let edited = edit_current(&store, time_limit(&store, 7)).await.version;

    fs::write(folder.join("statement.md"), "# Product\n\nMultiply.").unwrap();
    write_test(&folder, "1", "3 4\n", "12\n");
    let summary = import_one(&store, &folder).await;
    assert_eq!(summary.kept_edits, [""; 0]);
    let mention = format!("version {edited} still has");
    assert!(summary.warnings.iter().any(|it| it.contains(&mention)));
}
