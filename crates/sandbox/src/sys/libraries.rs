//! Frees a helper of the shared libraries that only its executable's `main` would use.
//!
//! The desktop app loads some 170. Their mappings would be copied twice for every run, which makes
//! a small run three times as slow.

use std::ffi::c_void;
use std::ops::Range;
use std::path::Path;

use super::loaded::Object;

/// With this variable set, every symbol is bound at the start, and none is looked up later.
pub(crate) const BIND_NOW: &str = "LD_BIND_NOW";

/// The starts of the names of what a helper does use.
const NEEDED: [&str; 8] = [
    "ld-",
    "libc.",
    "libdl.",
    "libgcc_s.",
    "libm.",
    "libpthread.",
    "librt.",
    "linux-",
];

/// # Safety
/// The process was started with [`BIND_NOW`], no library's constructor has run, and only the
/// helper's code will.
pub(super) unsafe fn unmap_unused(objects: &[Object]) {
    let unused: Vec<Range<usize>> = objects.iter().filter_map(span_if_unused).collect();
    // A library that stands in for the C library's functions is in use after all.
    let allocator = libc::malloc as *const () as usize;
    if unused.iter().any(|span| span.contains(&allocator))
        || Path::new("/etc/ld.so.preload").exists()
    {
        return;
    }
    for span in unused {
        // SAFETY: by this function's contract, nothing refers to the library.
        unsafe { libc::munmap(span.start as *mut c_void, span.len()) };
    }
}

fn span_if_unused(library: &Object) -> Option<Range<usize>> {
    // The executable itself has no path here.
    let (_, name) = library.path.rsplit_once('/')?;
    let mut segments = library.segments(libc::PT_LOAD);
    let span = segments.next()?.start..segments.next_back()?.end;
    (!NEEDED.iter().any(|start| name.starts_with(start))).then_some(span)
}
