//! A package reads the same whatever its encodings, line ends and wrapping folders.

use std::fs;
use std::io::{self, Read, Write};

use podium_problem_core::BlobStore;
use zip::write::SimpleFileOptions;

use super::{cms, omegaup, open, plain, polygon, read, sio2};
use crate::archives::FileList;

pub const PACKAGES: [&FileList; 6] = [
    plain::PACKAGE,
    omegaup::PACKAGE,
    sio2::PACKAGE,
    polygon::PACKAGE,
    cms::ITALY,
    cms::TPS,
];

type Encoder = fn(&str) -> Vec<u8>;

const ENCODERS: [Encoder; 4] = [
    |text| text.replace('\n', "\r\n").into(),
    |text| format!("\u{feff}{text}").into(),
    |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes),
    |text| utf16(text, u16::to_be_bytes),
];

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    marked.encode_utf16().flat_map(order).collect()
}

#[test]
fn encodings_line_ends_wrapping_folders_and_system_files_change_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (path, blobs) = (
        folder.path().join("task.zip"),
        BlobStore::temporary().unwrap(),
    );
    for package in PACKAGES {
        let mut clean = read(package, &[]);
        // Attachments are kept byte for byte, so they differ between encodings.
        clean.problem.attachments.clear();
        for encode in ENCODERS {
            let mut zip = zip::ZipWriter::new(fs::File::create(&path).unwrap());
            let mut add = |name: String, content: &[u8]| {
                zip.start_file(name, SimpleFileOptions::default()).unwrap();
                zip.write_all(content).unwrap();
            };
            for (name, text) in package {
                add(
                    format!("mine/task/{name}").replace('/', "\\"),
                    &encode(text),
                );
                add(format!("__MACOSX/mine/task/{name}"), b"\0\x05");
            }
            zip.finish().unwrap();
            let mut saved = open(&path, &blobs).unwrap();
            saved.problem.attachments.clear();
            assert_eq!(saved.problem, clean.problem);
            assert_eq!(saved.warnings, clean.warnings);
            assert_eq!(saved.statement_sources, clean.statement_sources);
        }
    }
}

#[test]
fn a_note_beside_the_wrapping_folder_does_not_hide_the_package() {
    for package in &PACKAGES[1..] {
        let paths = Vec::from_iter(package.iter().map(|(path, _)| format!("inner/{path}")));
        let wrapped = paths.iter().zip(*package).map(|(path, it)| (&**path, it.1));
        let draft = read(&Vec::from_iter(wrapped), &[("README.txt", "Enjoy.")]);
        assert_eq!(draft.problem, read(package, &[]).problem);
    }
}

#[test]
fn a_declared_code_page_is_used_and_a_guessed_one_is_reported() {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in [
        (
            "declared.tex",
            &b"%\\usepackage[cp1251]{inputenc}\n\\usepackage[latin2]{inputenc} \xb1"[..],
        ),
        (
            "declared.xml",
            b"<?xml version='1.0' encoding='KOI8-R'?> \xd1",
        ),
        ("guessed.yml", b"title: Pi\xf9 citt\xe0"),
        ("stray.md", b"\xc3\xa9t\xc3\xa9 \xff\xc3\xa0"),
    ] {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let package = podium_formats::package::Package::open(folder.path()).unwrap();
    let last = |path| package.text(path).unwrap().pop().unwrap();
    assert_eq!(String::from_iter(package.files("").map(last)), "ąяàà");
    let warnings = package.guessed_code_pages();
    assert_eq!(warnings.len(), 1);
    assert!(warnings[0].starts_with("guessed.yml is not UTF-8, and was read as windows-1252"));
}

#[test]
fn a_pasted_title_becomes_one_printable_line() {
    let settings = r#"{"title": " \u001b[32mTwo\u001b[0m\n\tlines\u0000"}"#;
    let draft = read(omegaup::PACKAGE, &[("settings.json", settings)]);
    assert_eq!(draft.problem.name, "Two lines");
}

#[test]
fn a_test_of_one_huge_line_is_streamed() {
    const MIB: u64 = 160;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("task.tar");
    let mut tar = tar::Builder::new(fs::File::create(&path).unwrap());
    for (name, length) in [("cases/1.in", MIB << 20), ("cases/1.out", 1)] {
        let mut header = tar::Header::new_gnu();
        header.set_size(length);
        tar.append_data(&mut header, name, io::repeat(b'7').take(length))
            .unwrap();
    }
    tar.finish().unwrap();
    let blobs = BlobStore::temporary().unwrap();
    let input = open(&path, &blobs).unwrap().problem.tests[0].input;
    assert_eq!(blobs.size(input).unwrap().as_u64(), (MIB << 20) + 1);
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let mut words = status
        .split_whitespace()
        .skip_while(|word| *word != "VmHWM:");
    let peak_kib: u64 = words.nth(1).unwrap().parse().unwrap();
    assert!(peak_kib < MIB << 10, "{peak_kib} KiB");
}
