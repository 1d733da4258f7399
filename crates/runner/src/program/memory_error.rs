//! Tells a runtime's own report of a lack of memory from any other failure.

use bytesize::ByteSize;
use podium_problem_core::languages::MemoryError;
use podium_sandbox::OwnExit;
use regex::Regex;

use crate::language::template;

/// Whether a program that had `limit` of memory ended with `error`.
pub(super) fn is_reported(error: &MemoryError, exit: &OwnExit, limit: ByteSize) -> bool {
    let matches = |pattern: &str| {
        !pattern.is_empty() && Regex::new(pattern).is_ok_and(|it| it.is_match(&exit.stderr_end))
    };
    // A runtime keeps a part of its stack in reserve.
    let full_stack = ByteSize(template::stack(limit).0 / 10 * 9);
    (exit.is_crash || error.ends_thread)
        && (!error.is_stack_overflow || exit.memory >= full_stack)
        && matches(&error.pattern)
        && !matches(&error.unless)
}
