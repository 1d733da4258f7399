//! Precompiled headers for the ways in which sources start.

use std::path::Path;
use std::time::Duration;

use podium_runner::{Build, LanguageSettings, Runner, Slot, SourceFile};

use crate::harness::{COMPILE_TIME, assert_adds, build, compiled, rejected};

const MAIN: &str = "int main() { int a, b; scanf(\"%d %d\", &a, &b); printf(\"%d\", a + b); }\n";

/// With `-H` the compiler's log lists the headers that it reads.
fn slot_with(cache: &Path) -> Slot {
    let mut settings = LanguageSettings::default();
    settings.overrides.entry("cpp".into()).or_default().compile =
        Some("g++ -H -O1 -I. -o program {files} {arguments}".into());
    Runner::with_cache(&settings, cache).unwrap().slot()
}

fn source(start: &str, salt: usize) -> Build {
    let text = format!("{start}\n{MAIN}// {salt}\n");
    build("cpp", [SourceFile::new("sum.cpp", text)])
}

fn uses_precompiled(slot: &Slot, build: &Build) -> bool {
    assert_adds(slot, build);
    compiled(slot, build).log().contains(".gch")
}

#[test]
fn a_start_that_comes_again_is_precompiled_for_the_sources_that_share_it() {
    let cache = tempfile::tempdir().unwrap();
    let slot = slot_with(cache.path());
    for start in [
        "#pragma GCC optimize(\"O3\")\n#include <cstdio>",
        "#define NDEBUG\n#include <cassert>\n#include <cstdio>\nstatic_assert((assert(false), true));",
        "/* Sum */\n#define ll long\n#include <cstdio>\n#include <climits>",
    ] {
        let uses = [0, 1].map(|salt| uses_precompiled(&slot, &source(start, salt)));
        assert_eq!(uses, [false, true], "{start}");
    }
    let more = "#include <climits>\n#include <cassert>\n#include <cstdio>";
    assert!(uses_precompiled(&slot, &source(more, 0)));

    for (start, missing) in [
        ("#include <climits>", "scanf"),
        ("#include <cstdio>\nint a = INT_MAX;", "INT_MAX"),
        ("#include <cstdio>\n#include <climits>\nll a;", "ll"),
        (
            "#include <cassert>\n#include <cstdio>\nstatic_assert((assert(false), true));",
            "constant",
        ),
        (
            "#define fopen 1\n#include <cstdio>\n#include <climits>",
            "fopen",
        ),
    ] {
        let log = rejected(&slot, &source(start, 0));
        assert!(log.contains("error") && log.contains(missing), "{log}");
    }

    let mut shadowed = source("#include <cstdio>\n#include <climits>", 0);
    (shadowed.files).push(SourceFile::new("limits.h", "#error mine\n"));
    assert!(rejected(&slot, &shadowed).contains("#error mine"));
}

#[test]
fn a_host_precompiles_a_new_start_while_it_is_idle() {
    let cache = tempfile::tempdir().unwrap();
    let slot = slot_with(cache.path());
    slot.runner().warm_up(Vec::new());
    assert!(!uses_precompiled(&slot, &source("#include <cstdio>", 0)));
    let has_header = || {
        let mut entries = cache.path().join("entries").read_dir().unwrap().flatten();
        entries.any(|it| it.path().join("files/bits/stdc++.h.gch").exists())
    };
    let pause = Duration::from_millis(50);
    let mut tries = 0..COMPILE_TIME.div_duration_f32(pause) as u32;
    assert!(tries.any(|_| {
        std::thread::sleep(pause);
        has_header()
    }));
}
