//! `podium manual`, which writes the man pages and shell completions for the Debian packages.

use std::path::Path;

use anyhow::Context;
use clap::Command;
use clap_complete::Shell;

pub fn write(command: Command, folder: &Path) -> anyhow::Result<()> {
    let write = || {
        std::fs::create_dir_all(folder)?;
        for shell in [Shell::Bash, Shell::Fish, Shell::Zsh] {
            clap_complete::generate_to(shell, &mut command.clone(), "podium", folder)?;
        }
        clap_mangen::generate_to(command, folder)
    };
    write().with_context(|| format!("could not write the manual to {}", folder.display()))
}
