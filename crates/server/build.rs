//! Builds the pages that the server embeds, so that `cargo install` needs no other step.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const SOURCES: [&str; 11] = [
    "README.md",
    "docs",
    "package.json",
    "package-lock.json",
    "ui/index.html",
    "ui/manual-plugin.ts",
    "ui/public",
    "ui/svelte.config.js",
    "ui/tsconfig.json",
    "ui/vite.config.ts",
    "ui/src",
];

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join("../..");
    println!(
        "cargo::rerun-if-changed={}",
        root.join("problems").display()
    );
    println!("cargo::rerun-if-env-changed=PODIUM_PREBUILT_UI");
    let pages = match env::var_os("PODIUM_PREBUILT_UI").filter(|it| !it.is_empty()) {
        Some(folder) => {
            println!("cargo::rerun-if-changed={}", folder.display());
            fs::canonicalize(folder)?
        }
        None => build(&root)?,
    };
    println!("cargo::rustc-env=PODIUM_PAGES={}", pages.display());
    Ok(())
}

fn build(root: &Path) -> Result<PathBuf, Box<dyn Error>> {
    for source in SOURCES {
        println!("cargo::rerun-if-changed={}", root.join(source).display());
    }
    let modified = |path: &str| {
        fs::metadata(root.join(path))
            .and_then(|it| it.modified())
            .ok()
    };
    if modified("node_modules/.package-lock.json") < modified("package-lock.json") {
        npm(root, &["ci", "--no-audit", "--no-fund"])?;
    }
    let pages = PathBuf::from(env::var("OUT_DIR")?).join("pages");
    let folder = pages.to_string_lossy();
    npm(
        root,
        &["run", "build", "--", "--emptyOutDir", "--outDir", &folder],
    )?;
    Ok(pages)
}

fn npm(root: &Path, arguments: &[&str]) -> Result<(), Box<dyn Error>> {
    let status = Command::new("npm")
        .args(arguments)
        .current_dir(root)
        .status();
    let status =
        status.map_err(|error| format!("building Podium needs Node.js 20 and npm: {error}"))?;
    match status.success() {
        true => Ok(()),
        false => Err(format!("npm {} failed", arguments.join(" ")).into()),
    }
}
