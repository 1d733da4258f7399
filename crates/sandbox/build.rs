//! Builds the helper's executable, which `src/helper/executable.rs` embeds.
//!
//! Stable Cargo cannot depend on another package's executable, so this script runs a second Cargo.
//! Whatever the outer profile, the helper is optimized, stripped and, where possible, static.
//!
//! The second Cargo works offline, on a small package written to `OUT_DIR`. Podium's own workspace
//! would not do: a project that depends on this crate has not downloaded the rest of Podium's
//! dependencies. It has downloaded the helper's, because this crate also uses the helper's library.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs, io};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const STATIC_FLAG: &str = "-Ctarget-feature=+crt-static";

/// The compiler flags that the helper takes from the outer build, because linking or a reproducible
/// build may need them. Others, such as those for coverage or sanitizers, would break the helper.
const INHERITED_FLAGS: [&str; 4] = ["-Clink", "-L", "--sysroot", "--remap-path-prefix"];

fn main() -> ExitCode {
    match HelperBuild::from_environment().and_then(|build| build.run()) {
        Ok(executable) => {
            println!("cargo::rustc-env=HELPER_EXECUTABLE={executable}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("could not build the sandbox's helper: {error}");
            ExitCode::FAILURE
        }
    }
}

struct HelperBuild {
    /// The folder of the package `podium-sandbox-helper`.
    helper_folder: String,
    out_folder: PathBuf,
    target: String,
}

impl HelperBuild {
    fn from_environment() -> Result<Self> {
        Ok(Self {
            helper_folder: variable("DEP_PODIUM_SANDBOX_HELPER_FOLDER")?,
            out_folder: variable("OUT_DIR")?.into(),
            target: variable("TARGET")?,
        })
    }

    /// Returns the path of the executable.
    fn run(&self) -> Result<String> {
        println!("cargo::rerun-if-changed={}/src", self.helper_folder);
        println!("cargo::rerun-if-changed={}/Cargo.toml", self.helper_folder);
        fs::write(self.out_folder.join("Cargo.toml"), self.manifest())?;
        let config_folder = self.resolve_dependencies()?;
        let mut flags = inherited_flags();
        if self.can_link_statically(&flags)? {
            flags.push(STATIC_FLAG.to_owned());
        }
        let mut build = self.cargo("build", config_folder)?;
        build
            .args(["--locked", "--profile", "helper"])
            .env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
        run(&mut build)?;
        let folder = self.out_folder.join("target").join(&self.target);
        Ok(format!("{}/helper/podium-sandbox", folder.display()))
    }

    fn manifest(&self) -> String {
        let folder = self.helper_folder.replace('\\', r"\\").replace('"', "\\\"");
        format!(
            r#"
            [package]
            name = "podium-sandbox-executable"
            edition = "2024"

            [[bin]]
            name = "podium-sandbox"
            path = "{folder}/src/main.rs"

            [dependencies]
            podium-sandbox-helper = {{ path = "{folder}" }}

            [profile.helper]
            inherits = "release"
            opt-level = 3
            lto = true
            codegen-units = 1
            panic = "abort"
            strip = true

            [workspace]
            "#
        )
    }

    /// Writes a lock file whose crates are all on this machine, and returns the folder from which
    /// Cargo found them.
    ///
    /// The versions are those in the lock file above the helper's package. Another project may have
    /// downloaded different versions, and then the newest downloaded ones are used. If it vendors
    /// its dependencies, the `.cargo/config.toml` that says so is above one of the two folders.
    fn resolve_dependencies(&self) -> Result<&Path> {
        let helper_folder = Path::new(&self.helper_folder);
        let outer_lock = helper_folder
            .ancestors()
            .map(|folder| folder.join("Cargo.lock"))
            .find(|path| path.is_file());
        let mut pinned_versions = String::new();
        if let Some(path) = outer_lock {
            println!("cargo::rerun-if-changed={}", path.display());
            pinned_versions = fs::read_to_string(path)?;
        }
        let mut errors = Vec::new();
        for lock in [pinned_versions.as_str(), ""] {
            for folder in [&self.out_folder, helper_folder] {
                fs::write(self.out_folder.join("Cargo.lock"), lock)?;
                match run(&mut self.cargo("fetch", folder)?) {
                    Ok(()) => return Ok(folder),
                    Err(error) => errors.push(error.to_string()),
                }
            }
        }
        errors.dedup();
        Err(errors.join("\n").into())
    }

    /// A static helper has fewer mappings for each fork to copy. Some distributions do not install
    /// the static C library with the compiler.
    fn can_link_statically(&self, flags: &[String]) -> Result<bool> {
        fs::write(self.out_folder.join("empty.rs"), "fn main() {}")?;
        let mut rustc = Command::new(variable("RUSTC")?);
        rustc
            .args(["empty.rs", "--target", &self.target, STATIC_FLAG])
            .args(flags)
            .current_dir(&self.out_folder);
        Ok(rustc.output()?.status.success())
    }

    /// The command inherits `CARGO_MAKEFLAGS`, so it shares the outer build's limit on jobs.
    fn cargo(&self, subcommand: &str, config_folder: &Path) -> Result<Command> {
        let target_folder = self.out_folder.join("target");
        let mut cargo = Command::new(variable("CARGO")?);
        cargo
            // With `--target`, the compiler flags do not reach procedural macros.
            .args([subcommand, "--offline", "--target", &self.target])
            .arg("--manifest-path")
            .arg(self.out_folder.join("Cargo.toml"))
            .current_dir(config_folder)
            // The outer Cargo holds the locks on its own folders.
            .env("CARGO_TARGET_DIR", &target_folder)
            .env("CARGO_BUILD_BUILD_DIR", &target_folder)
            // Turn off Clippy and coverage tools. An empty value also overrides config files.
            .env("RUSTC_WRAPPER", "")
            .env("RUSTC_WORKSPACE_WRAPPER", "");
        Ok(cargo)
    }
}

fn inherited_flags() -> Vec<String> {
    // A flag and its value may be separate words. Join them, so that each flag is one word.
    let mut encoded = format!(
        "\x1f{}",
        env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default()
    );
    for (separate, joined) in [
        ("-C", "-C"),
        ("-L", "-L"),
        ("--sysroot", "--sysroot="),
        ("--remap-path-prefix", "--remap-path-prefix="),
    ] {
        encoded = encoded.replace(&format!("\x1f{separate}\x1f"), &format!("\x1f{joined}"));
    }
    let linker = env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}"));
    let flags = encoded
        .split('\x1f')
        .filter(|flag| INHERITED_FLAGS.iter().any(|start| flag.starts_with(start)));
    linker.into_iter().chain(flags.map(str::to_owned)).collect()
}

fn variable(name: &str) -> Result<String> {
    Ok(env::var(name).map_err(|error| format!("{name}: {error}"))?)
}

/// Captures the output, because Cargo reads a build script's standard output as instructions.
fn run(command: &mut Command) -> io::Result<()> {
    let output = command.output()?;
    if output.status.success() {
        Ok(())
    } else {
        Err(io::Error::other(String::from_utf8_lossy(&output.stderr)))
    }
}
