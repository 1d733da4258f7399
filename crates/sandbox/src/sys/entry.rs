//! How any executable that links this crate becomes a helper.

use std::ffi::{CStr, c_char, c_int};
use std::os::fd::{FromRawFd, OwnedFd};

const HELPER_ARGUMENT: &str = "--sandbox-helper";

/// The C library calls this before `main`, and before the constructors of shared libraries. One of
/// WebKit's starts a thread, and a process with two cannot enter a user namespace.
#[used]
#[unsafe(link_section = ".preinit_array")]
static ENTRY: unsafe extern "C" fn(c_int, *const *const c_char) = enter_if_helper;

/// # Safety
/// The parameters are those of a C `main`.
unsafe extern "C" fn enter_if_helper(count: c_int, arguments: *const *const c_char) {
    // SAFETY: there are `count` arguments, and each is a C string.
    if count == 2 && unsafe { CStr::from_ptr(*arguments.add(1)) }.to_str() == Ok(HELPER_ARGUMENT) {
        let objects = super::loaded::objects();
        // SAFETY: a sandbox starts its helper so, and this function does not return.
        unsafe { super::libraries::unmap_unused(&objects) };
        super::relocations::move_to_file(&objects);
        // SAFETY: a helper's standard input is its socket, and `main` never runs to use it.
        let socket = unsafe { OwnedFd::from_raw_fd(0) };
        crate::helper::main(socket);
        super::exit(0);
    }
}

/// As its only argument, this makes the executable a helper.
pub(crate) fn helper_argument() -> &'static str {
    // A use of the entry, so that no linker leaves it out.
    std::hint::black_box(&ENTRY);
    HELPER_ARGUMENT
}
