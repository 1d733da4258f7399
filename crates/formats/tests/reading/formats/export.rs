//! Exporting a problem and importing it again.

use std::collections::HashSet;
use std::fs::File;
use std::path::Path;

use podium_formats::export;
use podium_problem_core::{BlobStore, Markup, NamedFile, Problem, Statement, Test};
use proptest::prelude::proptest;

use super::cms::ITALY;
use super::encodings::PACKAGES;
use super::{assert_refused, blob, open, read};
use crate::archives;

/// Exports the problem and imports it into an empty store, as another machine would. Also returns
/// the names in the zip.
fn round_trip(problem: &Problem, blobs: &BlobStore, folder: &Path) -> (Problem, Vec<String>) {
    let path = folder.join("export.zip");
    export::write(problem, blobs, File::create(&path).unwrap()).unwrap();
    let elsewhere = BlobStore::temporary().unwrap();
    let again = open(&path, &elsewhere).unwrap().problem;
    assert!(again.blobs().into_iter().all(|id| elsewhere.contains(id)));
    let zip = zip::ZipArchive::new(File::open(path).unwrap()).unwrap();
    let names = zip
        .file_names_raw()
        .map(|name| String::from_utf8(name.to_vec()).unwrap());
    (again, names.collect())
}

#[test]
fn a_problem_of_each_format_survives_export_and_import() {
    let mixed = [
        ITALY,
        &[("task.yaml", "output_only_testcases: 1\noutfile: ''")],
    ]
    .concat();
    for package in PACKAGES.into_iter().chain([&mixed[..]]) {
        let (folder, blobs) = (
            tempfile::tempdir().unwrap(),
            BlobStore::temporary().unwrap(),
        );
        let draft = open(&archives::folder(folder.path(), package), &blobs).unwrap();
        let (again, _) = round_trip(&draft.problem, &blobs, folder.path());
        assert_eq!(again, draft.problem);
    }
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { cases: 48, ..crate::seeded() })]

    #[test]
    fn any_test_is_exported_under_a_name_that_every_system_accepts(
        names in proptest::collection::btree_set(r"(a|A|é|CON|\.git|\.\.|\.|\.in|[/\\:?* ]){1,4}", 1..8),
        content in r"(\r\n|\x{feff}|\x00|x){0,6}",
    ) {
        let (folder, blobs) = (tempfile::tempdir().unwrap(), BlobStore::temporary().unwrap());
        let mut problem = Problem::new("Names");
        for name in &names {
            let [input, answer] = [&content, name].map(|it| blobs.put_bytes(it.as_bytes()).unwrap());
            problem.tests.push(Test::new(name, input, answer));
        }
        let (again, paths) = round_trip(&problem, &blobs, folder.path());
        assert_eq!(again, problem);
        let distinct: HashSet<String> = paths.iter().map(|path| path.to_lowercase()).collect();
        assert_eq!(distinct.len(), 2 * names.len() + 1);
        for part in distinct.iter().flat_map(|path| path.split('/')) {
            assert!(part.is_ascii() && !part.contains(['\\', ':', '?', '*']), "{part}");
            assert!(!part.ends_with(['.', ' ']) && part.split('.').next() != Some("con"), "{part}");
        }
    }
}

#[test]
fn exported_files_have_readable_names_and_html_is_exported_only_as_a_source() {
    let (folder, blobs) = (
        tempfile::tempdir().unwrap(),
        BlobStore::temporary().unwrap(),
    );
    let script = blobs.put_bytes(b"<script>").unwrap();
    let mut problem = Problem::new("Sum");
    problem.tests.push(Test::new("secret/1", script, script));
    problem.attachments.push(NamedFile::new("lib.h", script));
    problem.statements.push(Statement {
        language: "en".to_owned(),
        html: Some(script),
        ..Statement::default()
    });
    let (again, mut paths) = round_trip(&problem, &blobs, folder.path());
    paths.sort();
    let expected = "attachments/lib.h podium.json statements/en/statement.html \
        tests/secret/1.ans tests/secret/1.in";
    assert_eq!(paths.join(" "), expected);
    assert_eq!(again.statements[0].html, None);
    assert_eq!(again.statements[0].source.unwrap().markup, Markup::Html);
}

#[test]
fn an_edited_export_is_normalized_and_may_name_only_its_own_files() {
    let manifest = r#"{"podium_package": 1, "problem": {"name": "Sum",
        "tests": [{"name": "1", "input": {"$file": "1.in"}}]}}"#;
    let package = [("podium.json", manifest), ("1.in", "1\r\n")];
    assert_eq!(read(&package, &[]).problem.tests[0].input, blob("1\n"));
    let foreign = format!("\"{}\"", blob("a team's source"));
    for (from, to, words) in [
        (r#"{"$file": "1.in"}"#, &*foreign, "is not in the package"),
        ("1.in", "../1.in", "../1.in is missing"),
        (": 1,", ": 2,", "a newer Podium"),
    ] {
        assert_refused(
            &package,
            &[("podium.json", &manifest.replace(from, to))],
            words,
        );
    }
}
