//! Chooses the processors that judge, so that two runs of one program take the same time.

use std::collections::BTreeSet;
use std::fs;
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixDatagram};
use std::path::Path;

use nix::sched::{CpuSet, sched_getaffinity};
use nix::unistd::Pid;

/// One processor for each physical core of the fastest kind. With four cores or more, one core is
/// left free for other work.
pub fn judging_cores() -> Vec<usize> {
    let allowed = sched_getaffinity(Pid::this()).unwrap_or_default();
    let allowed: Vec<usize> = (0..CpuSet::count())
        .filter(|&cpu| allowed.is_set(cpu) == Ok(true))
        .collect();
    choose_cores(Path::new("/sys/devices"), &allowed)
}

fn choose_cores(devices: &Path, allowed: &[usize]) -> Vec<usize> {
    let read = |cpu: usize, name: &str| {
        fs::read_to_string(devices.join(format!("system/cpu/cpu{cpu}/{name}"))).ok()
    };
    let mut seen = BTreeSet::new();
    let mut cores = allowed.to_vec();
    cores.retain(|&cpu| {
        read(cpu, "topology/thread_siblings_list").is_none_or(|siblings| seen.insert(siblings))
    });
    let physical = cores.len();

    // Intel lists its efficiency cores. On other processors they have a lower capacity or top
    // speed.
    let efficient = fs::read_to_string(devices.join("cpu_atom/cpus")).unwrap_or_default();
    if !cores.iter().all(|&cpu| is_listed(&efficient, cpu)) {
        cores.retain(|&cpu| !is_listed(&efficient, cpu));
    }
    for measure in ["cpu_capacity", "cpufreq/cpuinfo_max_freq"] {
        let speed = |cpu| read(cpu, measure).and_then(|text| text.trim().parse::<u64>().ok());
        let fastest = cores
            .iter()
            .filter_map(|&cpu| speed(cpu))
            .max()
            .unwrap_or(0);
        // Cores of one kind differ by a few percent in how far they boost.
        cores.retain(|&cpu| speed(cpu).is_none_or(|speed| speed * 10 >= fastest * 9));
    }
    // Leave the first core free, because it handles most interrupts.
    if physical >= 4 && cores.len() == physical {
        cores.remove(0);
    }
    cores
}

/// Whether a list such as `0-3,8` holds `cpu`.
fn is_listed(list: &str, cpu: usize) -> bool {
    list.trim().split(',').any(|range| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        matches!((first.parse(), last.parse()), (Ok(first), Ok(last)) if (first..=last).contains(&cpu))
    })
}

/// A claim on one of [`judging_cores`], which every Podium process on the machine respects.
#[derive(Debug)]
pub struct Core {
    cpu: usize,
    /// The name of an abstract socket works as a lock that needs no file, and is released when its
    /// process exits.
    _name: UnixDatagram,
}

impl Core {
    /// `None` if every judging core is taken.
    pub fn claim() -> Option<Self> {
        judging_cores().into_iter().rev().find_map(|cpu| {
            let address = SocketAddr::from_abstract_name(format!("podium/core/{cpu}")).ok()?;
            let name = UnixDatagram::bind_addr(&address).ok()?;
            Some(Self { cpu, _name: name })
        })
    }

    pub fn cpu(&self) -> usize {
        self.cpu
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::choose_cores;

    /// Each processor is given as the list of threads on its core, and its top speed.
    fn slots(processors: &[(&str, u32)], efficient: &str, allowed: &[usize]) -> Vec<usize> {
        let devices = tempfile::tempdir().unwrap();
        let write = |name: String, text: String| {
            let path = devices.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text + "\n").unwrap();
        };
        for (cpu, (threads, speed)) in processors.iter().enumerate() {
            let folder = format!("system/cpu/cpu{cpu}");
            write(
                format!("{folder}/topology/thread_siblings_list"),
                threads.to_string(),
            );
            write(
                format!("{folder}/cpufreq/cpuinfo_max_freq"),
                speed.to_string(),
            );
        }
        write("cpu_atom/cpus".into(), efficient.into());
        choose_cores(devices.path(), allowed)
    }

    #[test]
    fn slots_are_physical_cores_of_one_kind() {
        let all: Vec<usize> = (0..8).collect();
        let threaded = ["0,4", "1,5", "2,6", "3,7"].repeat(2);
        let threaded: Vec<_> = threaded
            .into_iter()
            .map(|threads| (threads, 4000))
            .collect();
        assert_eq!(slots(&threaded, "", &all), [1, 2, 3]);
        assert_eq!(slots(&threaded, "", &[2, 3, 6]), [2, 3]);

        let hybrid = ["0-1", "0-1", "2-3", "2-3", "4", "5", "6", "7"].map(|list| (list, 4000));
        assert_eq!(slots(&hybrid, "4-7", &all), [0, 2]);
        assert_eq!(slots(&hybrid, "4-7", &[4, 5]), [4, 5]);

        let big_little = [("0", 1800), ("1", 1800), ("2", 2900), ("3", 3000)];
        assert_eq!(slots(&big_little, "", &all[..4]), [2, 3]);
        assert_eq!(slots(&[], "", &[0, 1]), [0, 1]);
        assert_eq!(slots(&[], "", &[0]), [0]);
    }
}
