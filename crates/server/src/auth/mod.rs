//! Who is calling, and what they may do.

mod caller;
mod gate;
pub mod passwords;
mod throttle;

pub use caller::{Admin, Caller, Contestant, Judge, Member, Party, Staff, User};
pub use gate::Gate;
