//! A compiler's limits and isolation, the speedups, and programs of several files.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::time::Duration;

use bytesize::ByteSize;
use podium_runner::{LanguageDefinition, LanguageSettings, Runner, SCRIPTS, SlotError, SourceFile};

use crate::harness::{assert_adds, build, compiled, has, limits, rejected, run, sample, slot};
use crate::program;

#[test]
fn a_compiler_is_bounded_in_time_memory_size_and_log_length() {
    let slot = slot();
    let mut slow = build("cpp", [program!("slow_constant.cpp")]);
    slow.limits.cpu = Duration::from_millis(500);
    assert!(rejected(&slot, &slow).contains("took more than 500ms"));

    let mut hungry = build("c", [program!("hungry.c")]);
    hungry.limits.memory = ByteSize::mib(64);
    assert!(rejected(&slot, &hungry).contains("of memory"));

    for mebibytes in [8, 400] {
        let mut huge = build("c", [program!("huge_array.c")]);
        huge.arguments.push(format!("-DMEBIBYTES={mebibytes}"));
        huge.limits.program = ByteSize::mib(4);
        let log = rejected(&slot, &huge);
        assert!(log.contains("limit is 4.0 MiB"), "{log}");
    }

    let log = rejected(&slot, &build("c", [program!("many_errors.c")]));
    assert!(
        log.contains("left out") && log.len() < 66_000,
        "{}",
        log.len()
    );
}

#[test]
fn a_compiler_sees_no_file_of_the_host() {
    let folder = tempfile::tempdir().unwrap();
    let marker = folder.path().join("answer");
    fs::write(&marker, "the_secret").unwrap();
    let slot = slot();
    for directive in [
        "#include \"MARKER\"\n",
        "asm(\".incbin \\\"MARKER\\\"\");\n",
    ] {
        let mut source = sample(&slot, "c");
        source.content.extend(
            directive
                .replace("MARKER", marker.to_str().unwrap())
                .bytes(),
        );
        let log = rejected(&slot, &build("c", [source]));
        assert!(
            log.contains("answer") && !log.contains("the_secret"),
            "{log}"
        );
    }
}

#[test]
fn an_added_compiler_works_through_two_links_and_shows_only_its_own_folder() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for (name, content) in [
        (
            "toolchain/bin/compiler",
            program!("copy_compiler.sh").content,
        ),
        ("toolchain/share/version", b"Copy 1.0\n".into()),
        ("toolchain/share/prelude", b"#!/bin/sh\n".into()),
        ("links/private", Vec::new()),
    ] {
        fs::create_dir_all(path(name).parent().unwrap()).unwrap();
        fs::write(path(name), content).unwrap();
        fs::set_permissions(path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }
    symlink(path("toolchain/bin/compiler"), path("links/second")).unwrap();
    symlink("second", path("links/first")).unwrap();
    let tool = path("links/first").display().to_string();
    let added = LanguageDefinition {
        id: "copy".into(),
        name: "Copy".into(),
        extensions: vec!["copy".into()],
        compile: format!("{tool} {{entry}}"),
        run: "{folder}/program".into(),
        version: format!("{tool} --version"),
        ..LanguageDefinition::default()
    };
    let settings = LanguageSettings {
        additions: vec![added],
        ..LanguageSettings::default()
    };
    let slot = Runner::with_cache(&settings, &path("cache"))
        .unwrap()
        .slot();
    assert_eq!(
        slot.runner().language("copy").unwrap().version(),
        "Copy 1.0"
    );
    let source = SourceFile::new("list.copy", format!("ls {}", folder.path().display()));
    let program = compiled(&slot, &build("copy", [source]));
    assert_eq!(run(&slot, &program, "", limits(64)).1, "toolchain");
}

#[test]
fn what_does_not_compile_plainly_does_not_compile_with_the_precompiled_header() {
    let slot = slot();
    assert_adds(&slot, &build("cpp", [sample(&slot, "cpp")]));
    for source in [
        program!("needs_header.cpp"),
        program!("continued_comment.cpp"),
    ] {
        assert!(rejected(&slot, &build("cpp", [source])).contains("is not a member of"));
    }
    let broken = build("cpp", [program!("breaks_header.cpp")]);
    assert!(rejected(&slot, &broken).contains("error"));
    let mut redefined = build("cpp", [sample(&slot, "cpp")]);
    redefined.arguments.push("-Dcomp_ellint_3l=1".into());
    assert!(rejected(&slot, &redefined).contains("error"));
}

#[test]
fn what_does_not_link_plainly_does_not_link_with_a_faster_linker() {
    let slot = slot();
    for (argument, reason) in [
        ("-DUNDEFINED", "undefined reference"),
        ("-DTOO_LARGE", "relocation truncated"),
        ("-DTOO_LARGE", "limit of 2 GiB"),
    ] {
        let mut unlinkable = build("cpp", [program!("unlinkable.cpp")]);
        unlinkable.arguments.push(argument.into());
        let log = rejected(&slot, &unlinkable);
        assert!(log.contains(reason), "{log}");
    }
}

#[test]
fn scripts_build_and_run_themselves() {
    let slot = slot();
    let script = String::from_utf8(program!("build.sh").content)
        .unwrap()
        .replace('\n', "\r\n");
    assert_adds(
        &slot,
        &build(
            SCRIPTS,
            [
                SourceFile::new("build", script.as_str()),
                sample(&slot, "c"),
            ],
        ),
    );
    assert_adds(
        &slot,
        &build(SCRIPTS, [SourceFile::new("check.sh", "echo 42")]),
    );
    assert!(rejected(&slot, &build(SCRIPTS, [SourceFile::new("build", script)])).contains("sum.c"));
    assert!(
        rejected(&slot, &build(SCRIPTS, [SourceFile::new("build", "true")])).contains("\"run\"")
    );
}

#[test]
fn several_files_make_one_program() {
    let slot = slot();
    let file = SourceFile::new;
    let c = [
        file(
            "grader.c",
            "#include <lib/answer.h>\nint main(void) { printf(\"%d\", answer()); }",
        ),
        file("lib/answer.h", "#include <stdio.h>\nint answer(void);"),
        file("-o answer.c", "int answer(void) { return 42; }"),
    ];
    assert_adds(&slot, &build("c", c));
    if has(&slot, "python3") {
        let files = [
            file("a.py", "ANSWER = 42"),
            file("b.py", "import a\nprint(a.ANSWER)"),
        ];
        let mut python = build("python3", files);
        python.entry = Some("b.py".into());
        assert_adds(&slot, &python);
    }
}

#[test]
fn a_compile_can_be_cancelled_and_an_unknown_language_is_named() {
    let slot = slot();
    let canceller = slot.canceller();
    let cancelling = std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(200));
        canceller.cancel();
    });
    let slow = build("cpp", [program!("slow_constant.cpp")]);
    assert!(matches!(slot.compile(&slow), Err(SlotError::Cancelled)));
    cancelling.join().unwrap();
    let unknown = slot
        .compile(&build("cobol", slow.files))
        .unwrap_err()
        .to_string();
    assert!(
        unknown.contains("\"cobol\"") && unknown.contains("python3"),
        "{unknown}"
    );
}
