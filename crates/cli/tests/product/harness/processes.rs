//! The processes that a test's own programs have started.

use std::fs;

use rustix::process::{Pid, Signal, kill_process};

/// The child processes of `parent`: its broker if `is_broker`, and otherwise its sandbox helpers.
pub fn children(parent: u32, is_broker: bool) -> Vec<u32> {
    let threads = fs::read_dir(format!("/proc/{parent}/task")).unwrap();
    let lists = threads.filter_map(|it| fs::read_to_string(it.ok()?.path().join("children")).ok());
    let lists = lists.collect::<Vec<_>>().join(" ");
    let is_wanted = |child: &u32| {
        if is_broker {
            let program = fs::read_link(format!("/proc/{child}/exe"));
            program.is_ok_and(|it| it.ends_with("nats-server"))
        } else {
            let arguments = fs::read(format!("/proc/{child}/cmdline"));
            arguments.is_ok_and(|it| it.starts_with(b"podium-sandbox\0"))
        }
    };
    let ids = lists.split_whitespace().map(|it| it.parse().unwrap());
    ids.filter(is_wanted).collect()
}

/// Sends SIGKILL. Returns false if the process had already ended.
pub fn kill(id: u32) -> bool {
    kill_process(Pid::from_raw(id as i32).unwrap(), Signal::KILL).is_ok()
}
