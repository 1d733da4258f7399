//! The user and the machine that a program sees, and the files in which it looks up their names.

use crate::protocol::USER_NAME;

/// The user and group id that programs see as their own. It is not root's, so a program loses every
/// capability at `exec`.
pub(crate) const INSIDE_ID: u32 = 1000;
pub(crate) const HOST_NAME: &str = "podium";

/// Each file's path from the root, and its text.
pub(crate) fn name_files() -> [(&'static str, String); 4] {
    [
        (
            "etc/passwd",
            format!("{USER_NAME}:x:{INSIDE_ID}:{INSIDE_ID}::/tmp:/bin/sh\n"),
        ),
        ("etc/group", format!("{USER_NAME}:x:{INSIDE_ID}:\n")),
        ("etc/hosts", format!("127.0.0.1 localhost {HOST_NAME}\n")),
        // By default the C library asks a name server, and connecting to one is forbidden.
        (
            "etc/nsswitch.conf",
            "passwd: files\ngroup: files\nhosts: files\n".to_owned(),
        ),
    ]
}
