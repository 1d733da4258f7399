//! What the loader has mapped: the executable, and then its shared libraries.

use std::ffi::{CStr, c_int, c_void};
use std::ops::Range;

pub(super) struct Object {
    /// The executable's is empty.
    pub path: String,
    /// Each with its `PT_` type, and its addresses in this process.
    segments: Vec<(u32, Range<usize>)>,
}

impl Object {
    pub fn segments(&self, kind: u32) -> impl DoubleEndedIterator<Item = &Range<usize>> {
        let of_kind = self.segments.iter().filter(move |(own, _)| *own == kind);
        of_kind.map(|(_, addresses)| addresses)
    }
}

pub(super) fn objects() -> Vec<Object> {
    let mut objects: Vec<Object> = Vec::new();
    // SAFETY: the callback gets the vector that it expects, which outlives the call.
    unsafe { libc::dl_iterate_phdr(Some(note), (&raw mut objects).cast()) };
    objects
}

unsafe extern "C" fn note(
    object: *mut libc::dl_phdr_info,
    _size: usize,
    objects: *mut c_void,
) -> c_int {
    // SAFETY: the loader describes one object, with a name and that many headers.
    let (path, base, headers, objects) = unsafe {
        let object = &*object;
        (
            CStr::from_ptr(object.dlpi_name).to_string_lossy(),
            object.dlpi_addr as usize,
            std::slice::from_raw_parts(object.dlpi_phdr, object.dlpi_phnum.into()),
            &mut *objects.cast::<Vec<Object>>(),
        )
    };
    let segments = headers.iter().map(|header| {
        let start = base + header.p_vaddr as usize;
        (header.p_type, start..start + header.p_memsz as usize)
    });
    objects.push(Object {
        path: path.into_owned(),
        segments: segments.collect(),
    });
    0
}
