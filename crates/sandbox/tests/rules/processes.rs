use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::process::Stdio;

use bytesize::ByteSize;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use podium_sandbox::Ending::{Exited, OutputLimit, ProcessLimit, Signalled};
use podium_sandbox::{Limits, Sandbox};

use crate::probe::{OK, assert_endings, eventually, limits, probe, program, shell, stdout};

#[test]
fn rule_20_nothing_outlives_a_run() {
    assert_endings(limits(64), &[("leave", OK), ("find", OK)]);
    // In one run, the search does find what was left.
    let mut together = shell("./probe leave; ./probe find");
    together.place("probe", program());
    let found = Sandbox::new().run(together).unwrap().ending;
    assert_eq!(found, Exited(4));
}

#[test]
fn rule_21_only_a_regular_file_is_collected() {
    let marker = tempfile::NamedTempFile::new().unwrap();
    fs::write(&marker, "secret").unwrap();
    let sandbox = Sandbox::new();
    for words in [
        &format!("link {}", marker.path().display()),
        "link probe",
        "fifo",
        "folder",
    ] {
        let report = sandbox.run(probe(words, limits(64))).unwrap();
        assert_eq!(report.ending, OK, "{words}");
        assert_eq!(
            report.folder.read("output", ByteSize::mib(1)).unwrap(),
            None,
            "{words}"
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
fn rule_22_input_cannot_be_changed() {
    let input = tempfile::NamedTempFile::new().unwrap();
    fs::write(&input, "original").unwrap();
    let permissions = input.as_file().metadata().unwrap().permissions();
    let sandbox = Sandbox::new();
    for (words, expected) in [("rewrite", ""), ("copy", "original")] {
        let mut command = probe(words, limits(64));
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
fn rule_23_every_kind_of_flood_ends_at_its_limit() {
    let tight = Limits {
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
    assert_endings(tight, &floods.map(|words| (words, OutputLimit)));
    let exact = ["stdout 2", "stderr 2", "file 4", "files 4M", "files 50"];
    assert_endings(tight, &exact.map(|words| (words, OK)));
    let flood = Sandbox::new().run(probe("stdout 100", tight)).unwrap();
    assert_eq!(flood.stdout.metadata().unwrap().len(), tight.output.0);
}

#[test]
fn rule_24_abort_is_reported_as_its_signal() {
    assert_endings(limits(64), &[("abort", Signalled(libc::SIGABRT))]);
}

#[test]
fn rule_25_children_are_capped_counted_and_ended() {
    assert_endings(
        Limits {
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
    for words in ["busy_children 100", "busy_threads 100"] {
        let report = sandbox.run(probe(words, limits(64))).unwrap();
        assert!(
            report.ending == OK && report.cpu.as_millis() >= 300,
            "{words}: {report:?}"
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

#[test]
fn rule_26_the_helper_outlives_the_thread_that_started_it() {
    let sandbox = Sandbox::new();
    let first =
        std::thread::scope(|scope| scope.spawn(|| sandbox.helper_id().unwrap()).join()).unwrap();
    assert_eq!(sandbox.run(shell("sleep 0.1")).unwrap().ending, OK);
    assert_eq!(sandbox.helper_id().unwrap(), first);
}

fn is_alive(process: u32) -> bool {
    fs::read_to_string(format!("/proc/{process}/status")).is_ok_and(|it| !it.contains("State:\tZ"))
}

/// The test starts itself again to have a parent that it can kill.
#[test]
fn rule_26_the_helper_ends_with_its_parent() {
    if std::env::var_os("PODIUM_TEST_PARENT").is_some() {
        let sandbox = Sandbox::new();
        let running = sandbox.spawn(shell("sleep 100")).unwrap();
        eprintln!("{}", sandbox.helper_id().unwrap());
        running.wait().unwrap();
        return;
    }
    let mut parent = std::process::Command::new(std::env::current_exe().unwrap())
        .args(["--nocapture", "rule_26_the_helper_ends_with_its_parent"])
        .env("PODIUM_TEST_PARENT", "1")
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let said = BufReader::new(parent.stderr.take().unwrap()).lines().next();
    let helper: u32 = said.unwrap().unwrap().parse().unwrap();
    assert!(is_alive(helper));
    parent.kill().unwrap();
    parent.wait().unwrap();
    eventually("the helper ended", || !is_alive(helper));
}

#[test]
fn rule_10_a_dead_helper_is_replaced() {
    let sandbox = Sandbox::new();
    let (mut said, says) = io::pipe().unwrap();
    let mut command = shell("echo; sleep 100");
    command.stdout(says);
    let running = sandbox.spawn(command).unwrap();
    said.read_exact(&mut [0]).unwrap();
    let helper = sandbox.helper_id().unwrap();
    kill(Pid::from_raw(helper as i32), Signal::SIGKILL).unwrap();
    assert!(running.wait().is_err());
    // Each spare that was forked just as the helper died can still serve one run.
    for _ in 0..3 {
        eventually("a run succeeded", || sandbox.run(shell("true")).is_ok());
    }
    assert_ne!(sandbox.helper_id().unwrap(), helper);
}
