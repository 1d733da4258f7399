//! The exported files.

use std::io::{Cursor, Read};

use podium_contest::Code;
use podium_results::Content;
use podium_results::exports::{self, BoardSelection, ExportOptions};
use podium_store::Store;
use zip::ZipArchive;

use crate::contest;

fn bytes(content: Content) -> Vec<u8> {
    match content {
        Content::Bytes(bytes) => bytes,
        Content::File(_) => panic!("a small export is made in memory"),
    }
}

/// The name to save under, and the content.
fn export(store: &Store, file: &str, view: Option<BoardSelection>) -> (String, Vec<u8>) {
    let options = ExportOptions {
        view,
        ..ExportOptions::default()
    };
    let export = exports::of_contest(store, &contest::id(), file, &options).unwrap();
    (export.name, bytes(export.content))
}

fn column(csv: &[u8], heading: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(csv);
    let index = reader
        .headers()
        .unwrap()
        .iter()
        .position(|it| it == heading)
        .unwrap();
    reader
        .records()
        .map(|row| row.unwrap()[index].to_owned())
        .collect()
}

#[tokio::test]
async fn each_board_shows_only_what_its_audience_may_see() {
    let (store, _folder) = contest::ended().await;
    for (view, name, penalties) in [
        (
            None,
            "main-frozen-not-final-standings.csv",
            &["40", "0"][..],
        ),
        (
            Some(BoardSelection::Revealed),
            "main-not-final-standings.csv",
            &["40", "250"],
        ),
        (
            Some(BoardSelection::Jury),
            "main-not-final-standings.csv",
            &["40", "250", "0"],
        ),
    ] {
        let (saved_as, csv) = export(&store, "standings.csv", view);
        assert_eq!(saved_as, name);
        assert_eq!(column(&csv, "Penalty"), penalties, "{view:?}");
    }
    let verdicts = |view| column(&export(&store, "submissions.csv", view).1, "Verdict");
    assert_eq!(verdicts(None), ["WA", "AC", "WA", "AC"]);
    assert_eq!(verdicts(Some(BoardSelection::Public)), ["WA", "AC", ""]);
}

#[tokio::test]
async fn a_teams_name_stays_text_in_a_spreadsheet_and_in_a_page() {
    let (store, _folder) = contest::ended().await;
    let csv = export(&store, "standings.csv", None).1;
    assert_eq!(column(&csv, "Team"), ["'=Ada <b>", "Bo"]);
    let page = String::from_utf8(export(&store, "standings.html", None).1).unwrap();
    assert!(page.contains("<bdi>=Ada &lt;b&gt;</bdi>"), "{page}");
}

#[tokio::test]
async fn final_ranks_are_not_exported_from_a_frozen_board() {
    let (store, _folder) = contest::ended().await;
    let frozen = exports::of_contest(
        &store,
        &contest::id(),
        "results.tsv",
        &ExportOptions::default(),
    );
    assert_eq!(frozen.err().unwrap().code, Code::Conflict);
    let tsv = export(&store, "results.tsv", Some(BoardSelection::Revealed)).1;
    let rows = str::from_utf8(&tsv).unwrap().lines().skip(1);
    let ranks: Vec<Vec<_>> = rows.map(|row| row.split('\t').take(2).collect()).collect();
    assert_eq!(ranks, [["ada", "1"], ["bo", "2"]]);
}

#[tokio::test]
async fn the_zip_of_sources_holds_the_bytes_that_were_sent() {
    let (store, _folder) = contest::ended().await;
    let mut zip = ZipArchive::new(Cursor::new(export(&store, "sources.zip", None).1)).unwrap();
    let mut source = String::new();
    zip.by_name("ada/primes/2-AC/a.c")
        .unwrap()
        .read_to_string(&mut source)
        .unwrap();
    assert_eq!(source, contest::SIEVE);
}

#[tokio::test]
async fn an_exported_event_unpacks_to_one_that_opens() {
    let (store, _folder) = contest::ended().await;
    let export = exports::of_event(&store).await.unwrap();
    assert_eq!(export.name, "Spring_cup.zip");
    let target = tempfile::tempdir().unwrap();
    let mut zip = ZipArchive::new(Cursor::new(bytes(export.content))).unwrap();
    zip.extract(target.path()).unwrap();
    let folder = target.path().join("Spring_cup");
    assert!(!podium_store::is_backup(&folder));
    assert_eq!(
        Store::open(&folder).await.unwrap().read().submissions.len(),
        4
    );
}

#[tokio::test]
async fn every_file_says_that_it_is_not_final_until_it_is() {
    let (store, _folder) = contest::ended().await;
    let revealed = |file| export(&store, file, Some(BoardSelection::Revealed));
    let names = || ["standings.xlsx", "results.tsv", "sources.zip"].map(|it| revealed(it).0);
    let marks = || {
        let mut book = ZipArchive::new(Cursor::new(revealed("standings.xlsx").1)).unwrap();
        let sheets = std::io::read_to_string(book.by_name("xl/workbook.xml").unwrap()).unwrap();
        let page = |view| String::from_utf8(export(&store, "standings.html", view).1).unwrap();
        [sheets, page(None), page(Some(BoardSelection::Revealed))]
            .map(|it| it.contains("not final"))
    };
    assert_eq!(
        names(),
        [
            "main-not-final-standings.xlsx",
            "not-final-results.tsv",
            "main-not-final-sources.zip"
        ]
    );
    assert_eq!(marks(), [true; 3]);
    let finalizing = store.write("", |it| it.finalize(&contest::id()));
    finalizing.await.unwrap();
    assert_eq!(
        names(),
        ["main-standings.xlsx", "results.tsv", "main-sources.zip"]
    );
    assert_eq!(marks(), [false; 3]);
}

#[tokio::test]
async fn the_public_zip_of_sources_names_no_frozen_verdict() {
    let (store, _folder) = contest::ended().await;
    let (name, bytes) = export(&store, "sources.zip", Some(BoardSelection::Public));
    assert_eq!(name, "main-frozen-not-final-sources.zip");
    let mut zip = ZipArchive::new(Cursor::new(bytes)).unwrap();
    let frozen: Vec<_> = zip
        .file_names()
        .map(Result::unwrap)
        .filter(|it| it.starts_with("bo/"))
        .collect();
    assert_eq!(frozen, ["bo/primes/4-unjudged/a.c"]);
    let list = std::io::read_to_string(zip.by_name("submissions.csv").unwrap()).unwrap();
    for heading in ["Verdict", "Score", "Time (ms)", "Memory (KiB)"] {
        assert_eq!(column(list.as_bytes(), heading)[2], "", "{heading}");
    }
}
