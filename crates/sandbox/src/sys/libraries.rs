//! Frees a helper of the shared libraries that only its executable's `main` would use.
//!
//! The desktop app loads some 170. Their mappings would be copied twice for every run, which makes
//! a small run three times as slow.

use std::ffi::{CStr, c_int, c_void};
use std::ops::Range;
use std::path::Path;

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
pub(super) unsafe fn unmap_unused() {
    let mut unused: Vec<Range<usize>> = Vec::new();
    // SAFETY: the callback gets the vector that it expects, which outlives the call.
    unsafe { libc::dl_iterate_phdr(Some(note_if_unused), (&raw mut unused).cast()) };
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

unsafe extern "C" fn note_if_unused(
    library: *mut libc::dl_phdr_info,
    _size: usize,
    unused: *mut c_void,
) -> c_int {
    // SAFETY: the loader describes one library, with a name and that many headers.
    let (path, base, headers, unused) = unsafe {
        let library = &*library;
        (
            CStr::from_ptr(library.dlpi_name).to_string_lossy(),
            library.dlpi_addr as usize,
            std::slice::from_raw_parts(library.dlpi_phdr, library.dlpi_phnum.into()),
            &mut *unused.cast::<Vec<Range<usize>>>(),
        )
    };
    // The executable itself has no path here.
    let is_unused = (path.rsplit_once('/'))
        .is_some_and(|(_, name)| !NEEDED.iter().any(|start| name.starts_with(start)));
    let mut segments = headers.iter().filter(|it| it.p_type == libc::PT_LOAD);
    if is_unused && let (Some(first), Some(last)) = (segments.next(), segments.next_back()) {
        unused.push(base + first.p_vaddr as usize..base + (last.p_vaddr + last.p_memsz) as usize);
    }
    0
}
