//! A problem's warnings follow its edits.

use std::fs;

use podium_setup::problems::Edit;
use podium_store::Store;

use crate::event;
use crate::merging::{
    add_test, edit_current, groups, import_one, mend, statement, time_limit, write_test,
};
use crate::problems::{current, package};

#[track_caller]
fn assert_warns_of(store: &Store, phrases: &[&str]) {
    let warnings = &current(store).warnings;
    let is_given = |phrase: &&str| warnings.iter().any(|it| it.contains(phrase));
    assert!(
        warnings.len() == phrases.len() && phrases.iter().all(is_given),
        "{warnings:?} are not about {phrases:?}"
    );
}

#[tokio::test]
async fn each_edit_settles_its_own_warning_and_going_back_brings_them_back() {
    let ((store, _folder), packages) = (event().await, tempfile::tempdir().unwrap());
    let folder = package(packages.path(), "sum");
    write_test(&folder, "2", "2 2\n", "");
    fs::write(folder.join("3.ans"), "5\n").unwrap();
    import_one(&store, &folder).await;
    let version = current(&store).number;
    let all = [
        "no statement",
        "no limits",
        "answer is empty",
        "want of a partner",
    ];
    assert_warns_of(&store, &all);

    let edits = [
        statement(&store, "Add them."),
        time_limit(&store, 7),
        mend(&store, 1, "4\n"),
        add_test(&store, "5\n", None),
    ];
    for (edit, settled) in edits.into_iter().zip(1..) {
        edit_current(&store, edit).await;
        assert_warns_of(&store, &all[settled..]);
    }
    edit_current(&store, Edit::Revert { version }).await;
    assert_warns_of(&store, &all);
}

#[tokio::test]
async fn a_limit_settles_the_warning_of_a_package_that_states_none() {
    let ((store, _folder), packages) = (event().await, tempfile::tempdir().unwrap());
    let folder = packages.path().join("sum");
    write_test(&folder, "data/secret/1", "1 2\n", "3\n");
    fs::write(folder.join("problem.yaml"), "name: Sum\nflavour: mint\n").unwrap();
    import_one(&store, &folder).await;
    assert_warns_of(&store, &["no time limit", "no statement", "flavour"]);
    edit_current(&store, time_limit(&store, 7)).await;
    assert_warns_of(&store, &["no statement", "flavour"]);
}

#[tokio::test]
async fn an_edit_raises_a_warning_that_stays_until_it_is_mended() {
    let ((store, _folder), packages) = (event().await, tempfile::tempdir().unwrap());
    let folder = package(packages.path(), "sum");
    write_test(&folder, "2", "2 2\n", "4\n");
    write_test(&folder, "3", "3 2\n", "5\n");
    import_one(&store, &folder).await;
    edit_current(&store, time_limit(&store, 7)).await;

    let saved = edit_current(&store, statement(&store, "![](map.svg)")).await;
    assert_eq!(saved.warnings, current(&store).warnings);
    assert_warns_of(&store, &["map.svg is left out"]);
    edit_current(&store, groups(&[("all", &[0])])).await;
    assert_warns_of(
        &store,
        &["map.svg is left out", "Tests 2, 3 are in no group"],
    );

    let picture = Edit::StatementPicture {
        language: "en".into(),
        name: "map.svg".into(),
        picture: store.blobs().put_bytes(b"<svg></svg>").unwrap(),
    };
    edit_current(&store, picture).await;
    assert_warns_of(&store, &["Tests 2, 3 are in no group"]);
    edit_current(&store, groups(&[("all", &[0, 1, 2])])).await;
    assert_warns_of(&store, &[]);
}
