//! The caller's API: passing files, errors, stopping and cancelling.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use podium_sandbox::{Command, Ending, Error, Sandbox, memory_file};

use crate::probe::{OK, eventually, limits, shell, stdout};

#[test]
fn files_go_in_and_come_out() {
    let shown = tempfile::NamedTempFile::new().unwrap();
    fs::write(&shown, "shown ").unwrap();
    let (piped, mut pipe) = io::pipe().unwrap();
    pipe.write_all(b"piped").unwrap();
    drop(pipe);
    let mut command = shell(
        "cat in/placed shown /dev/stdin /dev/fd/4 /dev/fd/3 | tee out/all >/dev/stdout; echo said >/dev/stderr",
    );
    command
        .place("in/placed", memory_file(b"placed ").unwrap())
        .show(shown.path(), "shown")
        .stdin(memory_file(b"input ").unwrap())
        .descriptor(4, memory_file(b"sealed ").unwrap())
        .descriptor(3, piped)
        .folder("out");
    let report = Sandbox::new().run(command).unwrap();
    assert_eq!((&report.ending, &report.stderr[..]), (&OK, &b"said\n"[..]));
    let all = "placed shown input sealed piped";
    assert_eq!(stdout(&report), all);
    assert_eq!(
        report.folder.list().unwrap(),
        ["in/placed", "out/all"].map(Path::new)
    );
    let copy = tempfile::tempdir().unwrap();
    let copy = copy.path().join("new/all");
    report
        .folder
        .copy_file(Path::new("out/all"), &copy)
        .unwrap();
    assert_eq!(fs::read_to_string(copy).unwrap(), all);
}

#[test]
fn a_bad_command_is_a_host_error_that_names_the_cause() {
    let sandbox = Sandbox::new();
    let error = |command| sandbox.run(command).unwrap_err().to_string();
    assert!(error(Command::new("no-such-program", limits(64))).contains("start no-such-program"));
    let mut missing = shell("true");
    missing.show("/no/such/file", "file");
    assert!(error(missing).contains("/no/such/file"));
    let mut escaping = shell("true");
    escaping.folder("../usr");
    assert!(error(escaping).contains("leads out"));
    let mut unwritable = shell("echo lost");
    unwritable.stdout(memory_file(b"").unwrap());
    assert!(error(unwritable).contains("store a program's output"));
    assert_eq!(sandbox.run(shell("true")).unwrap().ending, OK);
}

#[test]
fn a_run_can_be_stopped_and_a_sandbox_cancelled() {
    let sandbox = Sandbox::new();
    let sleeper = || sandbox.spawn(shell("sleep 100"));
    let (stopped, cancelled) = (sleeper().unwrap(), sleeper().unwrap());
    stopped.stopper().stop();
    eventually("the run ended", || stopped.has_ended());
    assert_eq!(stopped.wait().unwrap().ending, Ending::Stopped);
    assert!(!cancelled.has_ended());

    sandbox.canceller().cancel();
    assert!(matches!(cancelled.wait(), Err(Error::Cancelled)));
    assert!(matches!(sleeper(), Err(Error::Cancelled)));
    sandbox.canceller().reset();
    assert_eq!(sandbox.run(shell("true")).unwrap().ending, OK);
}

#[test]
fn an_out_of_memory_message_turns_a_crash_into_the_memory_limit() {
    let sandbox = Sandbox::new();
    for (code, expected) in [(1, Ending::MemoryLimit), (0, OK)] {
        let mut command = shell(&format!("seq 30000 >&2; echo out of heap >&2; exit {code}"));
        command.out_of_memory_message("out of heap");
        assert_eq!(sandbox.run(command).unwrap().ending, expected);
    }
}

#[test]
fn queued_requests_each_arrive_whole() {
    let sandbox = Sandbox::new();
    let words: Vec<String> = (0..60).map(|index| "x".repeat(index * 37 % 500)).collect();
    let start = |word| sandbox.spawn(shell(&format!("echo {word}"))).unwrap();
    let runs: Vec<_> = words.iter().map(start).collect();
    for (run, word) in runs.into_iter().zip(&words) {
        assert_eq!(stdout(&run.wait().unwrap()).trim_end(), word);
    }
}
