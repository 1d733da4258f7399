//! What the host does by itself while an event is open.

mod alarms;
mod backups;
mod health;
mod linked_folders;
mod mending;
mod sleep;

pub use alarms::Alarms;
pub use backups::Backups;
pub use health::{BackupStatus, Health};
pub use linked_folders::LinkedFolders;
pub use mending::Mending;
pub use sleep::keep_awake;
