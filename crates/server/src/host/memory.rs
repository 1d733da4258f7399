//! Keeps the C library's allocator from holding on to freed memory.

/// Makes glibc map large blocks separately, so that freeing one returns it to the system.
///
/// By default glibc raises its `mmap` threshold until each of its many arenas keeps the 19 MiB that
/// a password hash takes: a thousand sign-ins would leave hundreds of megabytes allocated. Even a
/// compressor's state would fragment the heap, because small buffers fill the space that is freed.
#[cfg(target_env = "gnu")]
#[allow(unsafe_code)]
pub fn tune_allocator() {
    let settings = [
        (libc::M_MMAP_THRESHOLD, 128 << 10),
        (libc::M_TRIM_THRESHOLD, 8 << 20),
        (libc::M_ARENA_MAX, 2),
    ];
    for (setting, value) in settings {
        // SAFETY: `mallopt` takes two integers, and changes the allocator's settings under its
        // lock.
        unsafe { libc::mallopt(setting, value) };
    }
}

#[cfg(not(target_env = "gnu"))]
pub fn tune_allocator() {}
