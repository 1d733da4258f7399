//! Feeds arbitrary input to Podium's parsers. `scripts/fuzz` builds this with libFuzzer.
//!
//! In an ordinary build, `podium-fuzz TARGET FILE...` gives the files to one target, which repeats
//! a finding.
#![cfg_attr(fuzzing, no_main)]

mod bundle;
mod contests;
mod targets;

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    static TARGET: std::sync::LazyLock<targets::Target> = std::sync::LazyLock::new(|| {
        let name = std::env::var("PODIUM_FUZZ_TARGET").unwrap_or_default();
        targets::named(&name).expect("PODIUM_FUZZ_TARGET names a target")
    });
    let _ = TARGET(input);
});

#[cfg(not(fuzzing))]
fn main() -> anyhow::Result<()> {
    let mut arguments = std::env::args().skip(1);
    let target = targets::named(&arguments.next().unwrap_or_default())?;
    for path in arguments {
        match target(&std::fs::read(&path)?) {
            Ok(()) => println!("{path}: accepted"),
            Err(error) => println!("{path}: refused: {error}"),
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::{Path, PathBuf};

    use crate::targets::ALL;

    fn files(folder: &str, target: &str) -> Vec<PathBuf> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
        let entries = fs::read_dir(folder.join(target)).into_iter().flatten();
        entries.map(|entry| entry.unwrap().path()).collect()
    }

    /// A seed that is refused leaves the fuzzer outside most of its parser.
    #[test]
    fn every_seed_is_accepted() {
        for (name, target) in ALL {
            let seeds = files("seeds", name);
            assert!(!seeds.is_empty(), "{name} has no seeds");
            for seed in seeds {
                let outcome = target(&fs::read(&seed).unwrap());
                assert!(outcome.is_ok(), "{seed:?}: {outcome:?}");
            }
        }
    }

    #[test]
    fn each_finding_is_now_handled_as_its_name_says() {
        for (name, target) in ALL {
            for finding in files("findings", name) {
                let outcome = target(&fs::read(&finding).unwrap());
                let is_good = finding.extension().is_some_and(|it| it == "accepted");
                assert_eq!(outcome.is_ok(), is_good, "{finding:?}: {outcome:?}");
            }
        }
    }
}
