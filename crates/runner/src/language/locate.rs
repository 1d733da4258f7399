//! Finds a tool on the host, and the smallest set of paths that the sandbox must show for the tool
//! to work.

use std::env;
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use directories::BaseDirs;
use podium_sandbox::SEARCH_PATH;

/// An executable on the host.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tool {
    /// What to run inside the sandbox.
    pub path: PathBuf,
    /// The path with all symbolic links resolved.
    pub resolved: PathBuf,
}

impl Tool {
    /// Every installed tool that `names`, such as `pypy3|python3`, could mean, best first.
    pub fn candidates(names: &str) -> Vec<Self> {
        let mut folders: Vec<PathBuf> =
            env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
        folders.extend(env::split_paths(SEARCH_PATH));
        // A desktop session's PATH often lacks what a shell profile adds.
        folders.extend(env::home_dir().map(|home| home.join(".cargo/bin")));
        folders.push("/usr/local/go/bin".into());
        folders.retain(|folder| folder.is_absolute());

        let mut tools: Vec<Self> = Vec::new();
        for name in names.split('|') {
            for tool in folders
                .iter()
                .filter_map(|folder| Self::at(folder.join(name)))
            {
                if !tools.iter().any(|known| known.resolved == tool.resolved) {
                    tools.push(tool);
                }
            }
        }
        tools
    }

    fn at(path: PathBuf) -> Option<Self> {
        let mut resolved = fs::canonicalize(&path).ok()?;
        if resolved
            .with_file_name("rustup")
            .metadata()
            .is_ok_and(|rustup| is_same_file(&rustup, &resolved))
        {
            resolved = rustup_toolchain()?
                .join("bin")
                .join(path.file_name()?)
                .canonicalize()
                .ok()?;
            return Some(Self {
                path: resolved.clone(),
                resolved,
            });
        }
        let metadata = resolved.metadata().ok()?;
        if !metadata.is_file()
            || metadata.permissions().mode() & 0o111 == 0
            || resolved.ends_with("ccache")
        {
            return None;
        }
        // Some tools depend on the name that they are called by, so keep the link's path if the
        // sandbox shows that path.
        let is_visible = is_system(&resolved) && is_system(&path);
        Some(Self {
            path: if is_visible { path } else { resolved.clone() },
            resolved,
        })
    }

    /// The folder that the tool was installed into, unless that folder could also hold the
    /// organizer's files.
    pub fn home(&self) -> Option<&Path> {
        let folder = self
            .resolved
            .parent()
            .filter(|folder| folder.ends_with("bin"))?;
        folder.parent().filter(|home| is_safe_to_show(home))
    }

    /// The path that the sandbox must show for this tool, beyond the system's folders.
    pub fn shown(&self) -> Option<PathBuf> {
        (!is_system(&self.resolved)).then(|| self.home().unwrap_or(&self.resolved).to_owned())
    }

    /// Changes when the tool is replaced.
    pub fn stamp(&self) -> String {
        let state = self
            .resolved
            .metadata()
            .map(|it| (it.len(), it.mtime(), it.ctime()));
        format!("{:?} {:?}", self.resolved, state.ok())
    }
}

fn is_same_file(one: &fs::Metadata, other: &Path) -> bool {
    other
        .metadata()
        .is_ok_and(|other| (other.dev(), other.ino()) == (one.dev(), one.ino()))
}

pub(crate) fn is_system(path: &Path) -> bool {
    ["/usr", "/bin", "/sbin", "/lib", "/lib64"]
        .iter()
        .any(|root| path.starts_with(root))
}

/// Whether a folder is deep enough, and far enough from the organizer's own folders, to be safe to
/// show.
fn is_safe_to_show(folder: &Path) -> bool {
    let holds = |own: &Path| {
        own.canonicalize()
            .as_deref()
            .unwrap_or(own)
            .starts_with(folder)
    };
    let holds_own = BaseDirs::new().is_some_and(|own| {
        [
            own.home_dir(),
            own.data_dir(),
            own.cache_dir(),
            own.config_dir(),
        ]
        .into_iter()
        .any(holds)
    });
    folder.components().count() > 2 && !holds_own
}

/// The folder of rustup's default toolchain. Podium uses that folder directly, since rustup's
/// proxies would need all of rustup's home in the sandbox.
fn rustup_toolchain() -> Option<PathBuf> {
    let home = env::var_os("RUSTUP_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(env::home_dir()?.join(".rustup")))?;
    let settings: toml::Table = fs::read_to_string(home.join("settings.toml"))
        .ok()?
        .parse()
        .ok()?;
    let name = settings.get("default_toolchain")?.as_str()?;
    matching(&format!("{}/toolchains/{name}*", home.display()))
        .into_iter()
        .next()
}

/// The existing paths that match a pattern. Only the pattern's last character may be a `*`.
pub(crate) fn matching(pattern: &str) -> Vec<PathBuf> {
    let mut paths = match pattern
        .strip_suffix('*')
        .and_then(|start| start.rsplit_once('/'))
    {
        Some((folder, start)) => fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .filter(|entry| entry.file_name().to_string_lossy().starts_with(start))
            .map(|entry| entry.path())
            .collect(),
        None => vec![PathBuf::from(pattern)],
    };
    paths.retain(|path| {
        path.canonicalize()
            .is_ok_and(|resolved| is_safe_to_show(&resolved))
    });
    paths.sort();
    paths
}
