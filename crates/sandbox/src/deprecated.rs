//! Names from earlier releases, kept so that code that uses them still compiles.

use podium_sandbox_helper::protocol::{MonotonicTime, SandboxLimits};

use crate::report::RunReport;

#[deprecated(note = "use SandboxLimits")]
pub type Limits = SandboxLimits;

#[deprecated(note = "use MonotonicTime")]
pub type Moment = MonotonicTime;

#[deprecated(note = "use RunReport")]
pub type Report = RunReport;
