//! Compiles the lists in `calls` to a seccomp filter.
//!
//! The filter is loaded for every run, at a cost that grows with its length, so it is a binary
//! search over ranges of numbers. `seccompiler` would emit a list several times as long.

use std::collections::BTreeMap;

use libc::{
    BPF_ABS, BPF_JEQ, BPF_JGE, BPF_JMP, BPF_JSET, BPF_LD, BPF_RET, BPF_W, c_long, sock_filter,
};

use crate::calls;

const ALLOW: u32 = libc::SECCOMP_RET_ALLOW;
/// Passes the call to the init, which decides and can report the name of the call.
const TRACE: u32 = libc::SECCOMP_RET_TRACE;
/// Skips the call, and reports success.
const IGNORE: u32 = fail(0);

// Offsets in the kernel's `struct seccomp_data`.
const NUMBER: u32 = 0;
const ARCHITECTURE: u32 = 4;

const fn fail(errno: i32) -> u32 {
    libc::SECCOMP_RET_ERRNO | errno as u32
}

/// The offset of an argument's low half. Both architectures are little-endian.
const fn argument(index: u32) -> u32 {
    16 + 8 * index
}

#[derive(Clone, PartialEq)]
enum FilterNode {
    Return(u32),
    /// Compares the word at `offset` with `value`, by a `BPF_J` operation.
    Test {
        offset: u32,
        operation: u32,
        value: u32,
        branches: Box<[FilterNode; 2]>,
    },
}

impl From<u32> for FilterNode {
    fn from(action: u32) -> Self {
        Self::Return(action)
    }
}

fn test(
    offset: u32,
    operation: u32,
    value: u32,
    yes: impl Into<FilterNode>,
    no: impl Into<FilterNode>,
) -> FilterNode {
    FilterNode::Test {
        offset,
        operation,
        value,
        branches: Box::new([yes.into(), no.into()]),
    }
}

fn any_of(offset: u32, values: &[i32], yes: u32, no: impl Into<FilterNode>) -> FilterNode {
    values.iter().fold(no.into(), |no, &value| {
        test(offset, BPF_JEQ, value as u32, yes, no)
    })
}

/// The calls whose arguments matter.
fn by_argument() -> [(c_long, FilterNode); 7] {
    let escaping_flags = libc::CLONE_NEWUSER
        | libc::CLONE_NEWNS
        | libc::CLONE_NEWPID
        | libc::CLONE_NEWNET
        | libc::CLONE_NEWIPC
        | libc::CLONE_NEWUTS
        | libc::CLONE_NEWCGROUP
        | libc::CLONE_UNTRACED;
    let locks = [
        libc::F_SETLK,
        libc::F_SETLKW,
        libc::F_OFD_SETLK,
        libc::F_OFD_SETLKW,
    ];
    let watches = any_of(
        argument(1),
        &[libc::F_SETLEASE, libc::F_NOTIFY],
        fail(libc::EINVAL),
        ALLOW,
    );
    // Output goes to a pipe, and must behave as a file does: a write takes every byte before it
    // returns. Node makes a pipe non-blocking, and then drops what is unwritten at its exit.
    let unless_output = || any_of(argument(0), &[1, 2], IGNORE, ALLOW);
    let flags = test(
        argument(1),
        BPF_JEQ,
        libc::F_SETFL as u32,
        unless_output(),
        watches,
    );
    let if_writable = test(
        argument(3),
        BPF_JSET,
        libc::MAP_NORESERVE as u32,
        ALLOW,
        TRACE,
    );
    let if_large = test(
        argument(2),
        BPF_JSET,
        libc::PROT_WRITE as u32,
        if_writable,
        ALLOW,
    );
    [
        // To look up a name, the C library asks a daemon on a Unix socket, and the kernel on a
        // netlink socket.
        (
            libc::SYS_socket,
            any_of(
                argument(0),
                &[libc::AF_UNIX, libc::AF_NETLINK],
                fail(libc::EACCES),
                TRACE,
            ),
        ),
        (
            libc::SYS_socketpair,
            any_of(argument(0), &[libc::AF_UNIX], ALLOW, TRACE),
        ),
        (
            libc::SYS_clone,
            test(argument(0), BPF_JSET, escaping_flags as u32, TRACE, ALLOW),
        ),
        (libc::SYS_fcntl, any_of(argument(1), &locks, IGNORE, flags)),
        (
            libc::SYS_ioctl,
            test(
                argument(1),
                BPF_JEQ,
                libc::FIONBIO as u32,
                unless_output(),
                ALLOW,
            ),
        ),
        // The init has the program's user id, so the program could otherwise lower the init's
        // limits.
        (
            libc::SYS_prlimit64,
            any_of(argument(0), &[1], fail(libc::EPERM), ALLOW),
        ),
        // The init notes a request for 4 GiB or more. If the kernel refuses it and the program
        // crashes, the cause is then known to be memory.
        (
            libc::SYS_mmap,
            any_of(argument(1) + 4, &[0], ALLOW, if_large),
        ),
    ]
}

pub(crate) fn build() -> Vec<sock_filter> {
    let mut special = BTreeMap::from(by_argument());
    special.extend(calls::forbidden().map(|&(number, _)| (number, TRACE.into())));
    special.extend(
        calls::UNAVAILABLE
            .iter()
            .map(|&number| (number, fail(libc::ENOSYS).into())),
    );
    special.extend(calls::IGNORED.iter().map(|&number| (number, IGNORE.into())));

    let mut ranges: Vec<(u32, FilterNode)> = (0..=calls::NEWEST)
        .map(|number| {
            (
                number as u32,
                special.remove(&number).unwrap_or(ALLOW.into()),
            )
        })
        .collect();
    ranges.push((calls::NEWEST as u32 + 1, fail(libc::ENOSYS).into()));
    ranges.push((calls::X32_START, TRACE.into()));
    ranges.dedup_by(|next, previous| next.1 == previous.1);
    emit(
        &test(
            ARCHITECTURE,
            BPF_JEQ,
            calls::ARCHITECTURE,
            search(&ranges),
            TRACE,
        ),
        None,
    )
}

/// Each range starts at its number, and ends where the next one starts.
fn search(ranges: &[(u32, FilterNode)]) -> FilterNode {
    match ranges.split_at(ranges.len() / 2) {
        ([], only) => only[0].1.clone(),
        (lower, upper) => test(NUMBER, BPF_JGE, upper[0].0, search(upper), search(lower)),
    }
}

/// `loaded` is the offset of the word that is already in the accumulator.
fn emit(decision: &FilterNode, loaded: Option<u32>) -> Vec<sock_filter> {
    let instruction = |code: u32, k: u32, jt: u8| sock_filter {
        code: code as u16,
        jt,
        jf: 0,
        k,
    };
    match decision {
        FilterNode::Return(action) => vec![instruction(BPF_RET, *action, 0)],
        FilterNode::Test {
            offset,
            operation,
            value,
            branches,
        } => {
            let [yes, no] = branches
                .each_ref()
                .map(|branch| emit(branch, Some(*offset)));
            let mut code = Vec::new();
            if loaded != Some(*offset) {
                code.push(instruction(BPF_LD | BPF_W | BPF_ABS, *offset, 0));
            }
            let jump = u8::try_from(no.len()).expect("half of the filter fits in a short jump");
            code.push(instruction(BPF_JMP | operation, *value, jump));
            code.into_iter().chain(no).chain(yes).collect()
        }
    }
}

#[cfg(test)]
mod tests {
    use libc::{BPF_JEQ, BPF_JGE, BPF_JMP, BPF_LD, BPF_RET, c_long};

    use super::{ALLOW, IGNORE, TRACE, build, calls, fail};

    fn evaluate(architecture: u32, number: c_long, arguments: &[u64]) -> u32 {
        let mut words = vec![number as u32, architecture, 0, 0];
        words.extend(
            arguments
                .iter()
                .flat_map(|&value| [value as u32, (value >> 32) as u32]),
        );
        words.resize(16, 0);
        let (filter, mut at, mut word) = (build(), 0, 0);
        loop {
            let step = filter[at];
            at += 1;
            match u32::from(step.code) & 7 {
                BPF_LD => word = words[step.k as usize / 4],
                BPF_RET => return step.k,
                _ => {
                    let holds = match u32::from(step.code) - BPF_JMP {
                        BPF_JEQ => word == step.k,
                        BPF_JGE => word >= step.k,
                        _ => word & step.k != 0,
                    };
                    at += usize::from(if holds { step.jt } else { step.jf });
                }
            }
        }
    }

    #[test]
    fn the_filter_gives_each_call_its_action() {
        let cases: &[(c_long, &[u64], u32)] = &[
            (libc::SYS_read, &[], ALLOW),
            (libc::SYS_execve, &[], ALLOW),
            (libc::SYS_futex_waitv, &[], ALLOW),
            (libc::SYS_keyctl, &[], TRACE),
            (libc::SYS_socket, &[libc::AF_VSOCK as u64], TRACE),
            (libc::SYS_socket, &[libc::AF_INET6 as u64], TRACE),
            (
                libc::SYS_socket,
                &[libc::AF_UNIX as u64],
                fail(libc::EACCES),
            ),
            (libc::SYS_socketpair, &[libc::AF_UNIX as u64], ALLOW),
            (libc::SYS_socketpair, &[libc::AF_TIPC as u64], TRACE),
            (libc::SYS_io_uring_setup, &[], fail(libc::ENOSYS)),
            (libc::SYS_clone, &[libc::SIGCHLD as u64], ALLOW),
            (libc::SYS_clone, &[libc::CLONE_NEWUSER as u64], TRACE),
            (libc::SYS_clone, &[libc::CLONE_UNTRACED as u64], TRACE),
            (libc::SYS_flock, &[], IGNORE),
            (libc::SYS_fcntl, &[3, libc::F_OFD_SETLK as u64], IGNORE),
            (
                libc::SYS_fcntl,
                &[3, libc::F_SETLEASE as u64],
                fail(libc::EINVAL),
            ),
            (libc::SYS_fcntl, &[3, libc::F_GETFL as u64], ALLOW),
            (libc::SYS_fcntl, &[1, libc::F_SETFL as u64], IGNORE),
            (libc::SYS_fcntl, &[0, libc::F_SETFL as u64], ALLOW),
            (libc::SYS_ioctl, &[2, libc::FIONBIO], IGNORE),
            (libc::SYS_ioctl, &[3, libc::FIONBIO], ALLOW),
            (libc::SYS_ioctl, &[1, libc::TCGETS], ALLOW),
            (libc::SYS_prlimit64, &[1 << 32 | 1], fail(libc::EPERM)),
            (libc::SYS_mmap, &[0, 1 << 30, 3], ALLOW),
            (libc::SYS_mmap, &[0, 1 << 33, 0], ALLOW),
            (libc::SYS_mmap, &[0, 1 << 33, 3], TRACE),
            (calls::NEWEST + 1, &[], fail(libc::ENOSYS)),
            (0x4000_0001, &[], TRACE),
        ];
        for &(number, arguments, expected) in cases {
            let action = evaluate(calls::ARCHITECTURE, number, arguments);
            assert_eq!(action, expected, "call {number} with {arguments:?}");
        }
        for (number, name) in calls::forbidden() {
            assert_eq!(evaluate(calls::ARCHITECTURE, *number, &[]), TRACE, "{name}");
        }
        let i386 = 0x4000_0003;
        assert_eq!(evaluate(i386, libc::SYS_read, &[]), TRACE);
    }
}
