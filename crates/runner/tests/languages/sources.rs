//! File names, encodings, and guessing the language of submitted sources.

use podium_runner::{LanguageSettings, SourceFile};

use crate::harness::{assert_adds, build, has, rejected, sample, slot};
use crate::program;

#[test]
fn java_runs_whatever_its_file_and_classes_are_called() {
    let slot = slot();
    if !has(&slot, "java") {
        return;
    }
    for (name, source) in [
        ("my solution (2).txt", program!("packaged.java")),
        ("Main.java", program!("unlisted.java")),
    ] {
        assert_adds(
            &slot,
            &build(
                "java",
                [SourceFile {
                    name: name.into(),
                    ..source
                }],
            ),
        );
    }
    let no_main = build(
        "java",
        [SourceFile::new("A.java", "class A { void run() {} }")],
    );
    assert!(rejected(&slot, &no_main).contains("static void main"));
}

#[test]
fn sources_from_old_editors_compile() {
    let slot = slot();
    for id in ["c", "java", "python3", "rust", "javascript", "go", "pascal"] {
        if !has(&slot, id) {
            continue;
        }
        let SourceFile { name, content } = sample(&slot, id);
        let text = String::from_utf8(content).unwrap().replace('\n', "\r\n");
        let comment: &[u8] = if id == "python3" { b"#" } else { b"//" };
        let marked = [
            b"\xef\xbb\xbf",
            text.as_bytes(),
            comment,
            b" caf\xe9 \xcf\xf0\xe8\xe2\xe5\xf2\r\n",
        ]
        .concat();
        assert_adds(&slot, &build(id, [SourceFile::new(&name, marked)]));
        if id == "c" {
            let wide: Vec<u8> = format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect();
            assert_adds(&slot, &build(id, [SourceFile::new(name, wide)]));
        }
    }
}

#[test]
fn a_python_file_may_be_named_after_a_module_that_it_imports() {
    let slot = slot();
    if has(&slot, "python3") {
        let source = SourceFile::new("random.py", "import random\nprint(random.randint(42, 42))");
        assert_adds(&slot, &build("python3", [source]));
    }
}

#[test]
fn unusable_file_names_are_rejected_by_name() {
    let slot = slot();
    for (names, reason) in [
        (&["../a.c"][..], "cannot be a file's name"),
        (&["/usr/a.c"], "cannot be a file's name"),
        (&["a\n.c"], "cannot be a file's name"),
        (&["a.c", "./a.c"], "Two files are called a.c"),
        (&["a.c", "a.c/b.c"], "both a file and a folder"),
        (&["a.txt", "b.txt"], "None of the files is C source"),
        (&[], "not 0"),
    ] {
        let files: Vec<_> = names
            .iter()
            .map(|&name| SourceFile::new(name, ""))
            .collect();
        let log = rejected(&slot, &build("c", files));
        assert!(log.contains(reason), "{names:?}: {log}");
    }
}

#[test]
fn a_language_is_guessed_from_names_and_then_from_text() {
    let slot = slot();
    let guess = |files: &[SourceFile]| {
        slot.runner()
            .guess_language(files)
            .map(|it| it.id().to_owned())
    };
    for (names, expected) in [
        (&["a.c"][..], Some("c")),
        (&["a.C"], Some("cpp")),
        (&["A.JAVA"], Some("java")),
        (&["grader.c", "a.cc", "a.h"], Some("cpp")),
        (&["notes.txt"], None),
    ] {
        let files: Vec<_> = names
            .iter()
            .map(|&name| SourceFile::new(name, ""))
            .collect();
        assert_eq!(guess(&files).as_deref(), expected, "{names:?}");
    }
    for language in LanguageSettings::default().definitions().unwrap() {
        for pattern in language.patterns() {
            regex::bytes::Regex::new(pattern).unwrap();
        }
        assert_eq!(
            guess(&[SourceFile::new("pasted", language.sample)]),
            Some(language.variant_of.unwrap_or(language.id))
        );
    }
}
