//! Opening folders and archives: wrapping folders, links, limits, names and damage.

use std::fs;

use bytesize::ByteSize;
use podium_formats::package::{Package, PackageLimits};
use proptest::prelude::{any, proptest};

use crate::archives::{self, ALL, ARCHIVES, FileList, Packer};

fn opened(pack: Packer, files: &FileList, check: impl Fn(&Package)) {
    let scratch = tempfile::tempdir().unwrap();
    check(&Package::open(&pack(scratch.path(), files)).unwrap());
}

fn open_error(pack: Packer, files: &FileList, limits: PackageLimits) -> String {
    let scratch = tempfile::tempdir().unwrap();
    let opened = Package::open_within(&pack(scratch.path(), files), limits);
    opened.err().expect("an error").to_string()
}

fn open_bytes(bytes: &[u8]) -> Result<Package, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    Package::open(file.path()).map_err(|error| error.to_string())
}

#[test]
fn wrapping_folders_system_files_and_backslashes_make_no_difference() {
    let files = [
        ("outer/inner/a.txt", "A"),
        ("outer/inner/data\\1.in", "one"),
        ("outer/inner/.timelimit", "2"),
        ("outer/inner/._a.txt", "fork"),
        ("outer/.DS_Store", "view"),
        ("__MACOSX/outer/a.txt", "fork"),
    ];
    for pack in ALL {
        opened(pack, &files, |package| {
            assert_eq!((package.name(), package.folder_name()), ("task", "inner"));
            let files: Vec<_> = package.files("").collect();
            assert_eq!(files, [".timelimit", "a.txt", "data/1.in"]);
            assert_eq!(package.text("data/1.in").unwrap(), "one");
            let folders: Vec<_> = package.list("").iter().map(|entry| entry.is_dir).collect();
            assert_eq!(folders, [false, false, true]);
        });
    }
}

#[test]
fn a_single_cases_folder_is_not_a_wrapping_folder() {
    opened(archives::zip, &[("p/cases/1.in", "")], |package| {
        assert!(package.is_file("cases/1.in"));
    });
}

#[test]
fn links_inside_lead_to_the_same_file() {
    let names: Vec<String> = (0..2000)
        .map(|number| format!("many/{number}.in"))
        .collect();
    let mut files = vec![
        ("a/1.in", "one"),
        ("b/2.in", "-> ../a/1.in"),
        ("c", "-> b"),
        ("d.in", "-> c/../a/./1.in"),
        ("gone", "-> nothing"),
    ];
    files.extend(names.iter().map(|name| (name.as_str(), "-> ../c/2.in")));
    for pack in ALL {
        opened(pack, &files, |package| {
            for path in ["b/2.in", "c/2.in", "d.in", "many/1999.in"] {
                assert_eq!(package.text(path).unwrap(), "one");
                assert_eq!(package.file_id(path), package.file_id("a/1.in"));
            }
            let error = package.text("gone").unwrap_err().to_string();
            assert!(error.contains("gone leads to nothing"), "{error}");
        });
    }
}

#[test]
fn links_that_leave_or_loop_cannot_be_read() {
    let cases: [(&FileList, &str); 6] = [
        (
            &[("x", ""), ("l", "-> ../secret")],
            "link l leads to ../secret, outside",
        ),
        (
            &[("x", ""), ("l", "-> /dev/null")],
            "link l leads to /dev/null, outside",
        ),
        (
            &[("w/x", ""), ("w/l", "-> ../secret")],
            "link l leads to ../secret, outside",
        ),
        (&[("x", ""), ("l", "-> l")], "link l leads back"),
        (&[("x", ""), ("d/l", "-> ..")], "link d/l leads back"),
        (&[("a/l", "-> ../b"), ("b/l", "-> ../a")], "leads back"),
    ];
    for pack in ALL {
        for (files, expected) in cases {
            opened(pack, files, |package| {
                let errors = package
                    .files("")
                    .filter_map(|path| package.text(path).err());
                let errors = Vec::from_iter(errors.map(|it| it.to_string()));
                assert!(errors.iter().any(|it| it.contains(expected)), "{errors:?}");
            });
        }
    }
}

#[test]
fn paths_that_leave_are_refused_by_name() {
    for pack in ARCHIVES {
        for name in ["../x", "a/../../x", "/x", "..\\x", "C:\\x"] {
            let error = open_error(pack, &[(name, "")], PackageLimits::default());
            assert!(error.contains(&format!("path {name} leaves")), "{error}");
        }
    }
}

#[test]
fn each_limit_is_enforced() {
    let mut limits = PackageLimits::default();
    (limits.size, limits.entries, limits.depth) = (ByteSize(10), 8, 2);
    let names = ["1", "2", "3", "4", "5", "6", "7", "8", "9"].map(|name| (name, ""));
    let multiplied = [
        ("a/1", ""),
        ("a/2", ""),
        ("b/1", "-> ../a"),
        ("b/2", "-> ../a"),
        ("c", "-> b"),
    ];
    let cases: [(&FileList, &str); 4] = [
        (&[("big", "12345678901")], "limit of 10 B, unpacked, at big"),
        (&names, "more than 8 files"),
        (&multiplied, "more than 8 files"),
        (&[("a/b/c/d", "")], "a/b/c/d lies more than 2 folders deep"),
    ];
    for pack in ALL {
        for (files, expected) in cases {
            let error = open_error(pack, files, limits);
            assert!(error.contains(expected), "{error}");
        }
    }
}

#[test]
fn names_in_legacy_code_pages_are_read() {
    let cases: [(&[u8], &str); 4] = [
        (b"a\xa4o.in", "año.in"),
        (b"gr\x94\xe1eres.in", "größeres.in"),
        (
            b"\xe3\xe1\xab\xae\xa2\xa8\xa5 \xa7\xa0\xa4\xa0\xe7\xa8.txt",
            "условие задачи.txt",
        ),
        (
            b"\x83\x65\x83\x58\x83\x67\x83\x5c\x81\x5b\x83\x58.in",
            "テストソース.in",
        ),
    ];
    for (raw, expected) in cases {
        let stand_in = "Q".repeat(raw.len());
        let mut bytes = archives::zip_bytes(&[(&stand_in, "x")]);
        while let Some(at) = bytes
            .windows(raw.len())
            .position(|w| w == stand_in.as_bytes())
        {
            bytes[at..at + raw.len()].copy_from_slice(raw);
        }
        let package = open_bytes(&bytes).unwrap();
        assert_eq!(package.files("").collect::<Vec<_>>(), [expected]);
    }
}

#[test]
fn a_file_of_another_kind_is_refused_with_a_remedy() {
    let error = open_bytes(b"Rar!\x1a\x07").err().unwrap();
    assert!(error.contains("unpack it and import its folder"), "{error}");
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_damaged_archive_never_yields_wrong_content(
        is_zip: bool, at in any::<proptest::sample::Index>(), flip in 1..=255_u8,
    ) {
        let content = "the quick brown fox ".repeat(20);
        let scratch = tempfile::tempdir().unwrap();
        let pack = if is_zip { archives::zip } else { archives::tar_gz };
        let mut bytes = fs::read(pack(scratch.path(), &[("1.in", &content)])).unwrap();
        *at.get_mut(&mut bytes) ^= flip;
        if let Ok(package) = open_bytes(&bytes) {
            assert!(package.text("1.in").ok().is_none_or(|text| text == content));
        }
    }
}
