//! Signing in, and who is calling. What a caller may see is decided by `podium_contest::Viewer`.

mod arrivals;
mod authenticator;
mod caller;
mod hashing;
mod throttle;

pub use arrivals::{Arrivals, MAX_PARCEL_BYTES};
pub use authenticator::{Authenticator, Registration};
pub use caller::{Caller, User};
