//! What a program can see of the host, and what it can do to the host.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind};
use std::net::TcpListener;
use std::os::fd::AsRawFd;

use nix::fcntl::{FcntlArg, fcntl};
use podium_sandbox::Ending::{Exited, Forbidden, Signalled};
use podium_sandbox::{Command, Error, Sandbox};

use crate::probe::{OK, assert_endings, limits, probe, shell, stdout};
use crate::refuse::refuse;

#[test]
fn a_failure_at_any_setup_step_gives_a_remedy_and_runs_nothing() {
    for call in [
        libc::SYS_unshare,
        libc::SYS_sethostname,
        libc::SYS_mount,
        libc::SYS_open_tree,
        libc::SYS_mount_setattr,
        libc::SYS_move_mount,
        libc::SYS_pivot_root,
        libc::SYS_umount2,
        libc::SYS_setns,
        libc::SYS_fsmount,
        libc::SYS_close_range,
        libc::SYS_ptrace,
        libc::SYS_seccomp,
    ] {
        let output = tempfile::tempfile().unwrap();
        let mut command = shell("echo ran");
        command.stdout(output.try_clone().unwrap());
        let thread = std::thread::spawn(move || {
            refuse(call, libc::EPERM);
            Sandbox::new().run(command)
        });
        match thread.join().unwrap() {
            Err(Error::Isolation { detail, remedy }) => {
                assert!(
                    detail.starts_with("could not") && !remedy.is_empty(),
                    "{detail}"
                );
            }
            other => panic!("without call {call}: {other:?}"),
        }
        assert_eq!(output.metadata().unwrap().len(), 0);
    }
}

#[test]
fn a_program_sees_only_the_files_it_needs_and_cannot_change_them() {
    let data = tempfile::tempdir().unwrap();
    let marker = data.path().join("marker");
    fs::write(&marker, "secret").unwrap();
    let sandbox = Sandbox::new();
    let run = |arguments: &str| {
        let mut command = probe(arguments, limits(64));
        command
            .show(data.path(), "/data/shown")
            .show(&marker, "beside");
        sandbox.run(command).unwrap().ending
    };
    assert_eq!(
        run(&format!("open {}", marker.display())),
        Exited(libc::ENOENT)
    );
    for shown in ["/data/shown/marker", "beside"] {
        assert_eq!(run(&format!("open {shown}")), OK);
        assert_eq!(run(&format!("append {shown}")), Exited(libc::EROFS));
    }

    let script = "ls /; grep -E '^(CapEff|CapBnd|NoNewPrivs|Seccomp):' /proc/self/status; \
                  awk '$6 !~ /^ro/ { print \"writable\", $5 }' /proc/self/mountinfo | sort -u";
    let seen = stdout(&sandbox.run(shell(script)).unwrap());
    let expected = "CapEff:\t0000000000000000\nCapBnd:\t0000000000000000\nNoNewPrivs:\t1\n\
                    Seccomp:\t2\nwritable /box\nwritable /tmp\n";
    assert!(seen.ends_with(expected), "{seen}");
    assert!(
        !seen
            .lines()
            .any(|name| ["home", "root", "run", "sys", "var"].contains(&name)),
        "{seen}"
    );
}

#[test]
fn a_program_inherits_no_variables_descriptors_or_signal_settings() {
    let leaked = File::open("/dev/null").unwrap();
    fcntl(&leaked, FcntlArg::F_SETFD(nix::fcntl::FdFlag::empty())).unwrap();
    assert!(leaked.as_raw_fd() > 2);
    let mut command = probe("inheritance", limits(64));
    command.env("CHOSEN", "yes");
    assert_eq!(
        stdout(&Sandbox::new().run(command).unwrap()),
        "PATH=/usr/local/bin:/usr/bin:/bin\nHOME=/tmp\nLANG=C.UTF-8\n\
         USER=contestant\nLOGNAME=contestant\nCHOSEN=yes\n\
         descriptor 0\ndescriptor 1\ndescriptor 2\n"
    );
}

#[test]
fn no_connection_reaches_a_listener() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let arguments = format!("connect {}", listener.local_addr().unwrap().port());
    let sandbox = Sandbox::new();
    let run = |command: Command| sandbox.run(command).unwrap();
    assert_eq!(
        run(probe(&arguments, limits(64))).ending,
        Forbidden("socket".into())
    );
    let mut managed = probe(&arguments, limits(64));
    managed.allow_network_probe();
    assert_eq!(run(managed).ending, Forbidden("connect".into()));
    assert_eq!(listener.accept().unwrap_err().kind(), ErrorKind::WouldBlock);

    let own = fs::read_link("/proc/self/ns/net").unwrap();
    let inside = stdout(&run(shell("readlink /proc/self/ns/net")));
    assert!(inside.starts_with("net:") && inside.trim() != own.to_str().unwrap());
}

#[test]
fn calls_that_ignore_namespaces_are_refused() {
    let call = |number: libc::c_long| format!("call {number}");
    assert_endings(
        limits(64),
        &[
            (&call(libc::SYS_keyctl), Forbidden("keyctl".into())),
            (&call(libc::SYS_unshare), Forbidden("unshare".into())),
            (&call(libc::SYS_io_uring_setup), Exited(libc::ENOSYS)),
            (&call(libc::SYS_getpid), OK),
            ("disturb", Signalled(libc::SIGTERM)),
        ],
    );
}

#[test]
fn a_lock_on_a_shown_file_is_not_seen_outside() {
    let shared = tempfile::NamedTempFile::new().unwrap();
    let (reader, writer) = io::pipe().unwrap();
    let mut command = probe("lock shared", limits(64));
    command.show(shared.path(), "shared").stdout(writer);
    let _running = Sandbox::new().spawn(command).unwrap();
    assert_eq!(
        BufReader::new(reader).lines().next().unwrap().unwrap(),
        "locked"
    );
    let whole = libc::flock {
        l_type: libc::F_WRLCK as i16,
        l_whence: 0,
        l_start: 0,
        l_len: 0,
        l_pid: 0,
    };
    fcntl(shared.as_file(), FcntlArg::F_SETLK(&whole)).unwrap();
}

#[test]
fn crashes_leave_no_core() {
    let sandbox = Sandbox::new();
    for _ in 0..20 {
        let report = sandbox.run(probe("crash 0", limits(64))).unwrap();
        assert_eq!(report.ending, Signalled(libc::SIGSEGV));
        assert_eq!(report.folder.list().unwrap().len(), 1);
    }
    let (_, ceiling) =
        nix::sys::resource::getrlimit(nix::sys::resource::Resource::RLIMIT_CORE).unwrap();
    let limit = stdout(
        &sandbox
            .run(shell("awk '/core file/ { print $5 }' /proc/self/limits"))
            .unwrap(),
    );
    assert_eq!(limit.trim(), ceiling.min(1).to_string());
}
