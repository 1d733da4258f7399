//! A program's processes, files and output, and the limits on them.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use bytesize::ByteSize;
use podium_sandbox::Ending::{Exited, OutputLimit, ProcessLimit, Signalled};
use podium_sandbox::{Sandbox, SandboxLimits};

use crate::probe::{OK, assert_endings, limits, probe, program, shell, stdout};

#[test]
fn a_run_finds_nothing_that_the_previous_run_left() {
    assert_endings(limits(64), &[("leave", OK), ("find", OK)]);
    // Within a single run, `find` does find what `leave` left, so the check above can fail.
    let mut together = shell("./probe leave; ./probe find");
    together.place("probe", program());
    let found = Sandbox::new().run(together).unwrap().ending;
    assert_eq!(found, Exited(4));
}

#[test]
fn only_a_regular_file_is_collected() {
    let marker = tempfile::NamedTempFile::new().unwrap();
    fs::write(&marker, "secret").unwrap();
    let sandbox = Sandbox::new();
    for arguments in [
        &format!("link {}", marker.path().display()),
        "link probe",
        "fifo",
        "folder",
    ] {
        let report = sandbox.run(probe(arguments, limits(64))).unwrap();
        assert_eq!(report.ending, OK, "{arguments}");
        assert_eq!(
            report.folder.read("output", ByteSize::mib(1)).unwrap(),
            None,
            "{arguments}"
        );
        assert_eq!(report.folder.list().unwrap(), [Path::new("probe")]);
        assert!(report.folder.open(marker.path()).unwrap().is_none());
        assert!(report.folder.open("../tmp").unwrap().is_none());
    }
    let huge = sandbox.run(probe("sparse 1000000", limits(64))).unwrap();
    assert_eq!(huge.ending, OutputLimit);
    let large = sandbox.run(probe("sparse 60", limits(64))).unwrap();
    assert_eq!(
        large.folder.read("output", ByteSize(10)).unwrap(),
        Some(vec![0; 10])
    );
}

#[test]
fn input_cannot_be_changed() {
    let input = tempfile::NamedTempFile::new().unwrap();
    fs::write(&input, "original").unwrap();
    let permissions = input.as_file().metadata().unwrap().permissions();
    let sandbox = Sandbox::new();
    for (arguments, expected) in [("rewrite", ""), ("copy", "original")] {
        let mut command = probe(arguments, limits(64));
        command.stdin(File::options().read(true).write(true).open(&input).unwrap());
        let report = sandbox.run(command).unwrap();
        assert_eq!((&report.ending, stdout(&report).as_str()), (&OK, expected));
    }
    assert_eq!(
        input.as_file().metadata().unwrap().permissions(),
        permissions
    );
}

#[test]
fn output_and_files_of_every_kind_stop_at_their_limits() {
    let tight = SandboxLimits {
        output: ByteSize::mib(2),
        disk: ByteSize::mib(4),
        files: 50,
        ..limits(64)
    };
    let floods = [
        "stdout 100",
        "stderr 100",
        "file 100",
        "files 40M",
        "files 51",
        "files 5000",
    ];
    assert_endings(tight, &floods.map(|arguments| (arguments, OutputLimit)));
    let exact = ["stdout 2", "stderr 2", "file 4", "files 4M", "files 50"];
    assert_endings(tight, &exact.map(|arguments| (arguments, OK)));
    let flood = Sandbox::new().run(probe("stdout 100", tight)).unwrap();
    assert_eq!(flood.stdout.metadata().unwrap().len(), tight.output.0);
}

#[test]
fn abort_is_reported_as_its_signal() {
    assert_endings(limits(64), &[("abort", Signalled(libc::SIGABRT))]);
}

#[test]
fn children_are_capped_counted_and_ended() {
    assert_endings(
        SandboxLimits {
            processes: 16,
            ..limits(256)
        },
        &[
            ("forks 200", ProcessLimit),
            ("zombies 200", ProcessLimit),
            ("succession 200", OK),
        ],
    );
    let sandbox = Sandbox::new();
    for arguments in ["busy_children 100", "busy_threads 100"] {
        let report = sandbox.run(probe(arguments, limits(64))).unwrap();
        assert!(
            report.ending == OK && report.cpu.as_millis() >= 300,
            "{arguments}: {report:?}"
        );
    }

    // The detached sleeper holds the pipe open for as long as it lives.
    let (mut reader, writer) = io::pipe().unwrap();
    let mut command = probe("leave", limits(64));
    command.stdout(writer);
    let started = std::time::Instant::now();
    assert_eq!(sandbox.run(command).unwrap().ending, OK);
    assert_eq!(reader.read(&mut [0]).unwrap(), 0);
    assert!(started.elapsed().as_secs() < 30);
}
