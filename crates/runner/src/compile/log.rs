//! What a team reads after compiling: the compiler's messages, and the limit that it hit, if any.

use podium_sandbox::{Ending, RunReport};

use crate::program::CompileLimits;

const MAX_LOG_BYTES: usize = 64 * 1024;
/// What GNU ld says when an address does not fit in the 32 bits that the compiler left for it.
const ADDRESS_OVERFLOW: &str = "relocation truncated to fit";
/// What a compiler's driver says when SIGXFSZ has ended its assembler or linker.
const FILE_OVERFLOW: &str = "File size limit exceeded";

/// Whether something outside the sandbox killed the compiler, as the kernel does when the machine
/// runs out of memory. The sandbox's own limits give other endings.
pub(super) fn was_killed(report: &RunReport) -> bool {
    const SIGKILL: i32 = 9;
    match report.ending {
        Ending::Signalled(signal) => signal == SIGKILL,
        Ending::Exited(_) => ends_with_killed_child(&String::from_utf8_lossy(&report.stderr_end)),
        _ => false,
    }
}

/// A source can make GCC quote these words, but only with more around them.
fn ends_with_killed_child(log: &str) -> bool {
    let line = log.strip_suffix("\ncompilation terminated.\n");
    let line = line.and_then(|it| it.lines().last()).unwrap_or_default();
    let names = line.split_once(": fatal error: Killed signal terminated program ");
    names.is_some_and(|(driver, child)| !driver.contains([' ', ':']) && !child.contains(' '))
}

pub(super) fn of(report: &RunReport, limits: CompileLimits) -> String {
    let mut log = String::from_utf8_lossy(&report.stderr).replace('\0', "");
    let is_cut = report.stderr.len() >= MAX_LOG_BYTES || log.len() > MAX_LOG_BYTES;
    if is_cut {
        log.truncate(log.floor_char_boundary(MAX_LOG_BYTES));
        log += "\n[The rest is left out.]\n";
    }
    let too_large = || {
        format!(
            "The compiled program is too large. The limit is {}.\n",
            limits.program
        )
    };
    log += &match &report.ending {
        Ending::Exited(0) => String::new(),
        Ending::Exited(_) if log.contains(ADDRESS_OVERFLOW) => {
            "The program's global arrays pass the linker's limit of 2 GiB.\n".to_owned()
        }
        Ending::Exited(_) if log.contains(FILE_OVERFLOW) => too_large(),
        Ending::Exited(_) if !log.is_empty() => String::new(),
        Ending::CpuLimit | Ending::WallLimit => {
            format!("Compiling took more than {:?}.\n", limits.cpu)
        }
        Ending::MemoryLimit => format!("Compiling took more than {} of memory.\n", limits.memory),
        Ending::OutputLimit if is_cut => format!(
            "The compiler wrote more than {} of messages.\n",
            report.limits.output
        ),
        Ending::OutputLimit => too_large(),
        other => format!("The compiler {other}.\n"),
    };
    log
}
