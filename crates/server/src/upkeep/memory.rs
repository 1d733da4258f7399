//! Keeps the C library from hoarding memory.

/// Left alone, glibc learns to keep the 19 MiB that a password's hash takes, and does so for each
/// of many threads: a thousand sign-ins would leave hundreds of megabytes behind. In the heap,
/// even a compressor's state leaves a hole that connections' small buffers then split up.
#[cfg(target_env = "gnu")]
#[allow(unsafe_code)]
pub fn give_back_large_blocks() {
    let settings = [
        (libc::M_MMAP_THRESHOLD, 128 << 10),
        (libc::M_TRIM_THRESHOLD, 8 << 20),
        (libc::M_ARENA_MAX, 2),
    ];
    for (setting, value) in settings {
        // SAFETY: it takes two numbers, and changes the allocator's settings under its lock.
        unsafe { libc::mallopt(setting, value) };
    }
}

#[cfg(not(target_env = "gnu"))]
pub fn give_back_large_blocks() {}
