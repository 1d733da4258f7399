//! The compile cache, when several `Runner`s share it and when it is damaged on disk.

use std::fs;

use podium_runner::{Build, LanguageSettings, Runner, SCRIPTS, Slot, SourceFile};

use crate::harness::{build, compiled};

/// A build whose log differs each time that it really runs.
fn timestamped(salt: &str) -> Build {
    let script = format!("sleep 0.2; date +%s%N; touch run # {salt}");
    build(SCRIPTS, [SourceFile::new("build", script)])
}

/// A slot that runs no version commands, which would take seconds in every new cache.
fn slot_with(cache: &std::path::Path) -> Slot {
    let mut settings = LanguageSettings::default();
    for language in settings.definitions().unwrap() {
        settings.overrides.entry(language.id).or_default().version = Some(String::new());
    }
    Runner::with_cache(&settings, cache).unwrap().slot()
}

#[test]
fn runners_that_ask_for_the_same_program_compile_it_once() {
    let cache = tempfile::tempdir().unwrap();
    let compile = |salt: &str| compiled(&slot_with(cache.path()), &timestamped(salt));
    let programs = std::thread::scope(|scope| {
        ["a", "a", "a", "b"]
            .map(|salt| scope.spawn(move || compile(salt)))
            .map(|it| it.join().unwrap())
    });
    let same = |index: usize| {
        (
            programs[index].log() == programs[0].log(),
            programs[index].digest() == programs[0].digest(),
        )
    };
    assert_eq!(
        [1, 2, 3].map(same),
        [(true, true), (true, true), (false, false)]
    );
}

#[test]
fn a_deleted_cache_is_made_again_and_an_unwritable_one_is_the_hosts_fault() {
    let folder = tempfile::tempdir().unwrap();
    let cache = folder.path().join("cache");
    let slot = slot_with(&cache);
    let first = compiled(&slot, &timestamped("a"));
    fs::remove_dir_all(&cache).unwrap();
    assert_ne!(compiled(&slot, &timestamped("a")).log(), first.log());

    fs::remove_dir_all(cache.join("partial")).unwrap();
    fs::write(cache.join("partial"), "in the way").unwrap();
    let fault = slot.compile(&timestamped("b")).unwrap_err().to_string();
    assert!(fault.contains(cache.to_str().unwrap()), "{fault}");
}
