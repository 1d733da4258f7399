//! How the helper process starts and ends.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::PathBuf;
use std::process::Stdio;

use nix::fcntl::{FcntlArg, SealFlag, fcntl};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use podium_sandbox::{Error, Sandbox};

use crate::probe::{OK, eventually, shell};
use crate::refuse::{refuse, refuse_executable_memory_files};

/// Runs a program in a new sandbox, and returns the path of the helper's executable.
fn working_helper_path() -> PathBuf {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(shell("true")).unwrap().ending, OK);
    fs::read_link(format!("/proc/{}/exe", sandbox.helper_id().unwrap())).unwrap()
}

fn machine_forbids_executable_memory_files() -> bool {
    let forbids = fs::read_to_string("/proc/sys/vm/memfd_noexec").is_ok_and(|level| level == "2\n");
    if forbids {
        eprintln!("skipped: vm.memfd_noexec is 2");
    }
    forbids
}

#[test]
fn the_helper_is_named_podium_sandbox() {
    let sandbox = Sandbox::new();
    let helper = sandbox.helper_id().unwrap();
    let read = |name| fs::read_to_string(format!("/proc/{helper}/{name}")).unwrap();
    assert_eq!(read("comm"), "podium-sandbox\n");
    assert_eq!(read("cmdline"), "podium-sandbox\0");
}

#[test]
fn the_helper_runs_from_a_sealed_memory_file() {
    if machine_forbids_executable_memory_files() {
        return;
    }
    let sandbox = Sandbox::new();
    let executable = File::open(format!("/proc/{}/exe", sandbox.helper_id().unwrap())).unwrap();
    let seals = SealFlag::from_bits_truncate(fcntl(executable, FcntlArg::F_GET_SEALS).unwrap());
    assert!(
        seals.contains(SealFlag::F_SEAL_WRITE | SealFlag::F_SEAL_GROW | SealFlag::F_SEAL_SHRINK)
    );
}

#[test]
fn the_helper_starts_on_a_kernel_without_the_flag_for_executable_memory_files() {
    let old_kernel = std::thread::spawn(|| {
        refuse_executable_memory_files(libc::EINVAL);
        working_helper_path()
    });
    old_kernel.join().unwrap();
}

/// The test starts itself again, in a mount namespace where its own `TMPDIR` is `noexec`.
#[test]
fn without_executable_memory_files_the_helper_starts_from_a_folder_that_allows_it() {
    if std::env::var_os("PODIUM_TEST_NOEXEC").is_some() {
        refuse_executable_memory_files(libc::EACCES);
        let allowed = std::env::var_os("XDG_RUNTIME_DIR").unwrap();
        let helper = working_helper_path();
        assert!(helper.starts_with(&allowed), "{helper:?}");
        assert_eq!(fs::read_dir(allowed).unwrap().count(), 0);
        return;
    }
    let (noexec, allowed) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let script = r#"mount -t tmpfs -o noexec test "$TMPDIR" &&
                    mount -t tmpfs test "$XDG_RUNTIME_DIR" && exec "$@""#;
    let inner = std::process::Command::new("unshare")
        .args([
            "--user",
            "--map-root-user",
            "--mount",
            "sh",
            "-c",
            script,
            "sh",
        ])
        .arg(std::env::current_exe().unwrap())
        .arg("without_executable_memory_files")
        .env("PODIUM_TEST_NOEXEC", "1")
        .env("PODIUM_MEASURE", "sampling")
        .env("TMPDIR", noexec.path())
        .env("XDG_RUNTIME_DIR", allowed.path().canonicalize().unwrap())
        .output()
        .unwrap();
    let output = String::from_utf8_lossy(&inner.stdout);
    assert!(output.contains("1 passed"), "{inner:?}");
}

#[test]
fn a_helper_that_cannot_be_executed_gives_each_cause_and_a_remedy() {
    let restricted = std::thread::spawn(|| {
        refuse(libc::SYS_execve, libc::EACCES);
        Sandbox::new().run(shell("true"))
    });
    let result = restricted.join().unwrap();
    let Err(Error::Isolation { detail, remedy }) = result else {
        panic!("{result:?}");
    };
    for place in ["memory", &std::env::temp_dir().display().to_string()] {
        assert!(
            detail.contains(&format!("from {place}: Permission denied")),
            "{detail}"
        );
    }
    assert!(
        remedy.contains("vm.memfd_noexec") && remedy.contains("TMPDIR"),
        "{remedy}"
    );
}

#[test]
fn the_helper_outlives_the_thread_that_started_it() {
    let sandbox = Sandbox::new();
    let first =
        std::thread::scope(|scope| scope.spawn(|| sandbox.helper_id().unwrap()).join()).unwrap();
    assert_eq!(sandbox.run(shell("sleep 0.1")).unwrap().ending, OK);
    assert_eq!(sandbox.helper_id().unwrap(), first);
}

fn is_alive(process: u32) -> bool {
    fs::read_to_string(format!("/proc/{process}/status"))
        .is_ok_and(|status| !status.contains("State:\tZ"))
}

/// The test starts itself again to have a parent that it can kill.
#[test]
fn the_helper_ends_with_its_parent() {
    if std::env::var_os("PODIUM_TEST_PARENT").is_some() {
        let sandbox = Sandbox::new();
        let running = sandbox.spawn(shell("sleep 100")).unwrap();
        eprintln!("{}", sandbox.helper_id().unwrap());
        running.wait().unwrap();
        return;
    }
    let mut parent = std::process::Command::new(std::env::current_exe().unwrap())
        .args(["--nocapture", "the_helper_ends_with_its_parent"])
        .env("PODIUM_TEST_PARENT", "1")
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first_line = BufReader::new(parent.stderr.take().unwrap()).lines().next();
    let helper: u32 = first_line.unwrap().unwrap().parse().unwrap();
    assert!(is_alive(helper));
    parent.kill().unwrap();
    parent.wait().unwrap();
    eventually("the helper ended", || !is_alive(helper));
}

#[test]
fn a_dead_helper_is_replaced() {
    let sandbox = Sandbox::new();
    let (mut reader, writer) = io::pipe().unwrap();
    let mut command = shell("echo; sleep 100");
    command.stdout(writer);
    let running = sandbox.spawn(command).unwrap();
    reader.read_exact(&mut [0]).unwrap();
    let helper = sandbox.helper_id().unwrap();
    kill(Pid::from_raw(helper as i32), Signal::SIGKILL).unwrap();
    assert!(running.wait().is_err());
    // Each spare that was forked just as the helper died can still serve one run.
    for _ in 0..3 {
        eventually("a run succeeded", || sandbox.run(shell("true")).is_ok());
    }
    assert_ne!(sandbox.helper_id().unwrap(), helper);
}
