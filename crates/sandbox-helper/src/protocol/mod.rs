//! The messages between the caller, the helper and its children, and the socket that carries them.
//!
//! The caller embeds the helper, so both always have the same version of this protocol.

mod channel;
mod clock;
mod ending;
mod error;
mod limits;
mod messages;

use std::ffi::CStr;

pub use channel::Channel;
pub use clock::MonotonicTime;
pub use ending::Ending;
pub use error::{HelperContext, HelperError};
pub use limits::SandboxLimits;
pub use messages::{
    BindMount, HelperSetup, Launch, Part, RunOutcome, RunReply, RunRequest, StreamKind,
};

/// Where a program starts: an empty, writable folder in memory.
pub const WORK_FOLDER: &str = "/box";

/// The name of the user that programs run as.
pub const USER_NAME: &str = "contestant";

/// The name that `ps` shows for the helper and its inits.
pub const PROCESS_NAME: &CStr = c"podium-sandbox";
