//! The helper's main loop: after its setup, it forks one init for each run.

use std::io::{self, PipeReader};
use std::os::fd::AsFd;
use std::process::ExitCode;

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sched::CloneFlags;

use crate::protocol::{Channel, HelperContext, HelperError, HelperSetup, RunReply};
use crate::setup::HelperState;
use crate::{init, sys};

/// Acts as the helper until the caller closes its socket, which is this process's standard input.
/// The process must have a single thread, and must exit when this function returns.
pub fn serve_standard_input() -> ExitCode {
    let Ok(control) = io::stdin().as_fd().try_clone_to_owned().map(Channel) else {
        return ExitCode::FAILURE;
    };
    let Ok(Some((setup, _))) = control.receive::<HelperSetup>() else {
        return ExitCode::FAILURE;
    };
    let state = HelperState::set_up(setup, &control);
    match (control.send(&state.as_ref().map(drop), &[]), state) {
        (Ok(()), Ok(state)) => {
            serve(&state, &control);
            ExitCode::SUCCESS
        }
        _ => ExitCode::FAILURE,
    }
}

/// Keeps two spare inits queued for requests on `control`. Preparing an init takes longer than a
/// tiny run, so with a single spare, each tiny run would have to wait for its init.
fn serve(state: &HelperState, control: &Channel) {
    let mut first = None;
    for run_number in 0.. {
        let second = fork_spare(state, control, first.as_ref(), run_number);
        if let Some(first) = first.take() {
            init::wait_until_taken(&first);
        }
        match second {
            Ok(second) => first = Some(second),
            Err(error) => init::refuse(control, &RunReply::CannotIsolate(error)),
        }
        if has_hung_up(control) {
            break;
        }
    }
    // With SIGCHLD ignored, `wait` returns once every init has exited.
    let _ = sys::restart(nix::sys::wait::wait);
}

/// Forks an init, and returns a pipe that closes once the init has taken a request or exited.
fn fork_spare(
    state: &HelperState,
    control: &Channel,
    previous_spare: Option<&PipeReader>,
    run_number: u64,
) -> Result<PipeReader, HelperError> {
    let (reader, open_while_spare) = io::pipe().step("make a pipe")?;
    let namespaces = CloneFlags::CLONE_NEWPID | CloneFlags::CLONE_NEWIPC;
    sys::fork(namespaces, None, move || {
        init::main(state, control, previous_spare, open_while_spare, run_number)
    })
    .step("make a process namespace")?;
    Ok(reader)
}

fn has_hung_up(control: &Channel) -> bool {
    let hang_up = PollFlags::from_bits_retain(libc::POLLRDHUP);
    poll(
        &mut [PollFd::new(control.as_fd(), hang_up)],
        PollTimeout::ZERO,
    ) != Ok(0)
}
