//! Recognizes a run that may have failed because the machine has less memory than the problem allows.

use std::fs;
use std::path::Path;

use bytesize::ByteSize;
use podium_rules::Verdict;

use crate::SlotError;
use crate::judging::TestReport;

/// A small machine may judge every program that stays well within its memory. `limit` is the test's.
pub(super) fn check(test: &TestReport, limit: ByteSize) -> Result<(), SlotError> {
    let could_be_short = matches!(
        test.verdict,
        Some(Verdict::RuntimeError | Verdict::MemoryLimit | Verdict::TimeLimit)
    );
    if !could_be_short {
        return Ok(());
    }
    let used = ByteSize::kib(test.memory_kib);
    let reason = capacity(Path::new("/")).and_then(|it| shortfall(used, limit, it));
    reason.map_or(Ok(()), |reason| Err(SlotError::Limited(reason)))
}

fn shortfall(used: ByteSize, limit: ByteSize, capacity: ByteSize) -> Option<String> {
    (capacity < limit && used.0 >= capacity.0 / 2).then(|| {
        format!(
            "it has {capacity} of memory, and a program that may use {limit} failed after taking \
             {used}. Lower the limit, or add a larger machine"
        )
    })
}

/// The machine's memory, or less if a cgroup of this process allows less.
fn capacity(root: &Path) -> Option<ByteSize> {
    let read = |path: &Path| fs::read_to_string(root.join(path)).unwrap_or_default();
    let info = read("proc/meminfo".as_ref());
    let total = info.lines().find_map(|it| it.strip_prefix("MemTotal:"))?;
    let total = ByteSize::kib(total.split_whitespace().next()?.parse().ok()?);
    let cgroups = read("proc/self/cgroup".as_ref());
    let own = cgroups.lines().find_map(|it| it.strip_prefix("0::/"));
    let limits = Path::new(own.unwrap_or_default())
        .ancestors()
        .filter_map(|cgroup| {
            let path = Path::new("sys/fs/cgroup").join(cgroup).join("memory.max");
            read(&path).trim().parse().ok().map(ByteSize)
        });
    limits.chain([total]).min()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use bytesize::ByteSize;

    use super::{capacity, shortfall};

    #[test]
    fn only_a_large_program_on_a_machine_below_the_limit_is_in_doubt() {
        for (sizes, expected) in [
            ([600, 2048, 1024], true),
            ([100, 2048, 1024], false),
            ([1024, 1024, 1024], false),
        ] {
            let [used, limit, capacity] = sizes.map(ByteSize::mib);
            assert_eq!(
                shortfall(used, limit, capacity).is_some(),
                expected,
                "{sizes:?}"
            );
        }
    }

    #[test]
    fn the_capacity_is_the_least_of_the_memory_and_every_enclosing_cgroup() {
        let root = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        };
        write("proc/meminfo", "MemTotal:  4096 kB\n");
        write("proc/self/cgroup", "0::/lab/podium\n");
        write("sys/fs/cgroup/lab/podium/memory.max", "max\n");
        assert_eq!(capacity(root.path()), Some(ByteSize::mib(4)));
        write("sys/fs/cgroup/lab/memory.max", "1048576\n");
        assert_eq!(capacity(root.path()), Some(ByteSize::mib(1)));
    }
}
