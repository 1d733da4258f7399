//! Imports run one way, between crates and between the top-level modules of each.
#![cfg(test)]

use std::fs;
use std::path::{Path, PathBuf};

use podium_workspace_tests::ModuleGraph;

/// A crate may import only crates of earlier rows.
const LAYERS: [&[&str]; 11] = [
    &["rules", "sandbox-helper"],
    &["sandbox", "problem-core"],
    &["formats", "contest"],
    &["runner", "store"],
    &["grader-core", "results"],
    &["link"],
    &["setup"],
    &["server"],
    &["cli", "fuzz"],
    &["problem", "grader"],
    &["workspace-tests"],
];

/// Libraries, each with the only crate that may depend on it.
const CONFINED: [(&str, &str); 3] = [
    ("async-nats", "link"),
    ("axum", "server"),
    ("sqlx", "store"),
];

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Each crate's folder name, with its folder.
fn crates() -> Vec<(String, PathBuf)> {
    let folders = fs::read_dir(workspace().join("crates"))
        .unwrap()
        .map(Result::unwrap);
    folders
        .map(|it| (it.file_name().into_string().unwrap(), it.path()))
        .collect()
}

fn dependencies(folder: &Path) -> Vec<String> {
    let manifest: toml::Table = fs::read_to_string(folder.join("Cargo.toml"))
        .unwrap()
        .parse()
        .unwrap();
    manifest["dependencies"]
        .as_table()
        .unwrap()
        .keys()
        .cloned()
        .collect()
}

#[test]
fn no_crate_has_an_import_circle() {
    let sources = crates().into_iter().map(|(_, folder)| folder.join("src"));
    let mut circles = Vec::new();
    for source in sources.chain([workspace().join("src-tauri/src")]) {
        let roots = ["lib.rs", "main.rs"].map(|name| source.join(name));
        let graph = ModuleGraph::read(roots.iter().find(|it| it.exists()).unwrap()).unwrap();
        circles.extend(
            graph
                .circle()
                .map(|it| format!("{}: {}", source.display(), it.join(" -> "))),
        );
    }
    assert_eq!(circles, [""; 0]);
}

#[test]
fn a_circle_is_found_however_its_imports_are_written() {
    // `a` imports `b`. Each row is a file of `b`, and whether it closes a circle.
    for (file, text, is_circle) in [
        ("b.rs", "use crate::a::A;", true),
        ("b.rs", "use crate::{c::C, a};", true),
        ("b.rs", "use crate::Renamed;", true),
        ("b.rs", "fn f() { println!(\"{}\", super::a::N); }", true),
        ("b/deep.rs", "use super::super::a::A;", true),
        ("b/mod.rs", "mod tests { use super::super::a::A; }", true),
        ("b/deep.rs", "use super::a::A;", false),
        ("b/mod.rs", "mod tests { use super::a; }", false),
        ("b.rs", "// crate::a\nconst S: &str = \"crate::a\";", false),
        ("b.rs", "use crate::c::{a, A};", false),
    ] {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("b")).unwrap();
        let root = "mod a; mod b; mod c; pub use a::{A as Renamed};";
        for (name, content) in [("lib.rs", root), ("a.rs", "use crate::b::B;"), (file, text)] {
            fs::write(folder.path().join(name), content).unwrap();
        }
        let graph = ModuleGraph::read(&folder.path().join("lib.rs")).unwrap();
        assert_eq!(
            graph.circle(),
            is_circle.then(|| vec!["a", "b", "a"]),
            "{file}: {text}"
        );
    }
}

#[test]
fn a_crate_imports_only_from_lower_layers() {
    let layer = |name: &str| {
        let found = LAYERS.iter().position(|row| row.contains(&name));
        found.unwrap_or_else(|| panic!("give the crate {name} a place in LAYERS"))
    };
    for (name, folder) in crates() {
        let own = layer(&name);
        for dependency in dependencies(&folder) {
            let other = dependency.strip_prefix("podium-");
            assert!(
                other.is_none_or(|it| layer(it) < own),
                "{name} imports {dependency}"
            );
        }
    }
}

#[test]
fn the_broker_http_and_sql_each_stay_in_one_crate() {
    for (library, expected) in CONFINED {
        let users = crates()
            .into_iter()
            .filter(|(_, folder)| dependencies(folder).iter().any(|it| it == library));
        assert_eq!(
            Vec::from_iter(users.map(|(name, _)| name)),
            [expected],
            "{library}"
        );
    }
}
