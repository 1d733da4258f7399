//! Keeps a helper's forks from copying its executable's tables of addresses.
//!
//! The loader fills over a megabyte of these in, and then makes them read-only. A fork copies the
//! page table of such memory, and an exit takes it apart. For a mapped file, neither does.

use std::ffi::{c_int, c_void};
use std::num::NonZeroUsize;
use std::ops::Range;

use nix::sys::mman::{MapFlags, ProtFlags, mmap};
use nix::unistd::{SysconfVar, sysconf};

use crate::sealed::memory_file;

/// Puts a file with the same content in the tables' place. If there can be none, forks are slower.
pub(super) fn move_to_file() -> Option<()> {
    let mut tables: Range<usize> = 0..0;
    // SAFETY: the callback gets the range that it expects, which outlives the call.
    unsafe { libc::dl_iterate_phdr(Some(note_tables), (&raw mut tables).cast()) };
    let page = usize::try_from(sysconf(SysconfVar::PAGE_SIZE).ok()??).ok()?;
    let pages = tables.start.next_multiple_of(page)..tables.end / page * page;
    let length = NonZeroUsize::new(pages.len())?;
    // SAFETY: these whole pages are mapped, and nothing writes to them once the loader is done.
    let content = unsafe { std::slice::from_raw_parts(pages.start as *const u8, length.get()) };
    let file = memory_file(content).ok()?;
    let (start, flags) = (pages.start, MapFlags::MAP_PRIVATE | MapFlags::MAP_FIXED);
    let start = NonZeroUsize::new(start);
    // SAFETY: every byte stays as it was, and the file is sealed against change.
    unsafe { mmap(start, length, ProtFlags::PROT_READ, flags, file, 0) }
        .ok()
        .map(drop)
}

/// The executable comes first, so this ends the search there.
unsafe extern "C" fn note_tables(
    object: *mut libc::dl_phdr_info,
    _size: usize,
    tables: *mut c_void,
) -> c_int {
    // SAFETY: the loader describes one object, with that many headers.
    let (base, headers, tables) = unsafe {
        let object = &*object;
        (
            object.dlpi_addr as usize,
            std::slice::from_raw_parts(object.dlpi_phdr, object.dlpi_phnum.into()),
            &mut *tables.cast::<Range<usize>>(),
        )
    };
    if let Some(header) = headers.iter().find(|it| it.p_type == libc::PT_GNU_RELRO) {
        let start = base + header.p_vaddr as usize;
        *tables = start..start + header.p_memsz as usize;
    }
    1
}
