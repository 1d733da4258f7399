//! Packages as people save and pack them read the same as clean ones.

use std::fs;
use std::io::Write;

use podium_problem::BlobStore;
use zip::write::SimpleFileOptions;

use super::{cms, omegaup, open, plain, polygon, read, sio2};
use crate::archives::Entries;

pub const PACKAGES: [&Entries; 6] = [
    plain::PACKAGE,
    omegaup::PACKAGE,
    sio2::PACKAGE,
    polygon::PACKAGE,
    cms::ITALY,
    cms::TPS,
];

type Saver = fn(&str) -> Vec<u8>;

const SAVERS: [Saver; 4] = [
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
fn encodings_line_ends_wrapping_and_litter_change_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (path, blobs) = (
        folder.path().join("task.zip"),
        BlobStore::temporary().unwrap(),
    );
    for package in PACKAGES {
        let mut clean = read(package, &[]);
        // What contestants download is passed on byte for byte.
        clean.problem.attachments.clear();
        for save in SAVERS {
            let mut zip = zip::ZipWriter::new(fs::File::create(&path).unwrap());
            let mut add = |name: String, content: &[u8]| {
                zip.start_file(name, SimpleFileOptions::default()).unwrap();
                zip.write_all(content).unwrap();
            };
            for (name, text) in package {
                add(format!("mine/task/{name}").replace('/', "\\"), &save(text));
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
