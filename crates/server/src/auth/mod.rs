//! Signing in, and who is calling. What a caller may see is decided by `podium_contest::Viewer`.

mod authenticator;
mod caller;
mod throttle;

pub use authenticator::{Authenticator, Registration};
pub use caller::{Caller, User};
