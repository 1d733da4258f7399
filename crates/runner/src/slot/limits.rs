//! The limits (`ulimit`) that this process was started under, and that no sandbox can lift.

use bytesize::ByteSize;
use podium_sandbox::{Command, SandboxLimits};
use rustix::process::{Resource, getrlimit};

use super::{Slot, SlotError};

/// What the sandbox allows a program, and what a compiler may use.
const OPEN_FILES: u64 = 512;
const PROCESSES: u64 = 512;

/// The most that a program in the sandbox can get. `None` is no limit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct InheritedLimits {
    stack: Option<u64>,
    file_size: Option<u64>,
    address_space: Option<u64>,
    data: Option<u64>,
    cpu_seconds: Option<u64>,
    open_files: Option<u64>,
    processes: Option<u64>,
}

/// The sandbox sets some limits itself, up to their hard values. The others are inherited.
pub(crate) fn inherited_limits() -> InheritedLimits {
    InheritedLimits {
        stack: getrlimit(Resource::Stack).maximum,
        file_size: getrlimit(Resource::Fsize).maximum,
        open_files: getrlimit(Resource::Nofile).maximum,
        address_space: getrlimit(Resource::As).current,
        data: getrlimit(Resource::Data).current,
        cpu_seconds: getrlimit(Resource::Cpu).current,
        processes: getrlimit(Resource::Nproc).current,
    }
}

impl InheritedLimits {
    /// Describes the first limit that a program could reach before it reaches one of `wanted`.
    pub(crate) fn shortfall(&self, wanted: &SandboxLimits) -> Option<String> {
        let memory = wanted.memory.0;
        // Each thread reserves a stack as large as the memory limit.
        let reserved = memory.saturating_mul(u64::from(wanted.processes) + 1);
        let seconds = wanted.cpu.as_secs().saturating_mul(2).saturating_add(1);
        let size: fn(u64) -> String = |bytes| ByteSize(bytes).to_string();
        let time: fn(u64) -> String = |seconds| format!("{seconds} s");
        let count: fn(u64) -> String = |count| count.to_string();
        let rows = [
            ("the stack", 's', self.stack, memory, size),
            ("a file", 'f', self.file_size, wanted.disk.0, size),
            ("virtual memory", 'v', self.address_space, reserved, size),
            ("data", 'd', self.data, reserved, size),
            ("CPU time", 't', self.cpu_seconds, seconds, time),
            ("open files", 'n', self.open_files, OPEN_FILES, count),
            ("processes", 'u', self.processes, PROCESSES, count),
        ];
        rows.into_iter()
            .find_map(|(what, flag, limit, need, show)| {
                let (limit, need) = (show(limit.filter(|it| *it < need)?), show(need));
                Some(format!(
                    "`ulimit -{flag}` limits {what} to {limit}, and a program may need {need}. \
                 Start Podium without that limit"
                ))
            })
    }
}

impl Slot {
    /// Fails with [`SlotError::Limited`] if this machine cannot grant the command's limits.
    pub(crate) fn check_limits(&self, command: &Command) -> Result<(), SlotError> {
        let shortfall = inherited_limits().shortfall(&command.limits());
        shortfall.map_or(Ok(()), |reason| Err(SlotError::Limited(reason)))
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use bytesize::{ByteSize, GIB, MIB};
    use podium_sandbox::SandboxLimits;

    use super::InheritedLimits;

    #[test]
    fn a_limit_is_named_only_if_a_program_could_reach_it() {
        type Field = fn(&mut InheritedLimits) -> &mut Option<u64>;
        let wanted = SandboxLimits::new(Duration::from_secs(2), ByteSize::mib(256));
        let cases: [(Field, &str, u64, u64); 7] = [
            (|it| &mut it.stack, "-s", 255 * MIB, 256 * MIB),
            (|it| &mut it.file_size, "-f", MIB, 64 * MIB),
            (|it| &mut it.address_space, "-v", GIB, 32 * GIB),
            (|it| &mut it.data, "-d", GIB, 32 * GIB),
            (|it| &mut it.cpu_seconds, "-t", 2, 5),
            (|it| &mut it.open_files, "-n", 64, 1024),
            (|it| &mut it.processes, "-u", 64, 1024),
        ];
        for (field, flag, too_low, enough) in cases {
            let mut limits = InheritedLimits::default();
            *field(&mut limits) = Some(too_low);
            assert!(limits.shortfall(&wanted).unwrap().contains(flag));
            *field(&mut limits) = Some(enough);
            assert_eq!(limits.shortfall(&wanted), None, "{flag}");
        }
    }
}
