//! `podium submit`. It runs the script that the contestants' site offers, so both behave alike.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::os::unix::process::CommandExt;
use std::process::Command;

use anyhow::anyhow;
use podium_server::SUBMIT_SCRIPT;

/// Submit as a contestant, and print the verdict
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub struct Arguments {
    /// The files, and the options that `podium submit --help` lists
    #[arg(
        value_name = "FILE",
        trailing_var_arg = true,
        allow_hyphen_values = true
    )]
    arguments: Vec<OsString>,
}

/// Replaces this process, and so returns only why it could not.
pub fn run(arguments: &Arguments) -> anyhow::Error {
    for python in ["python3", "pypy3"] {
        // With -I, a solution called json.py in the current folder is not imported.
        let mut command = Command::new(python);
        command.args(["-I", "-c", SUBMIT_SCRIPT]);
        let error = command.args(&arguments.arguments).exec();
        if error.kind() != ErrorKind::NotFound {
            return anyhow!(error).context(format!("cannot start {python}"));
        }
    }
    anyhow!("submitting needs python3 or pypy3, and neither is installed")
}
