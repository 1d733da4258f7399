//! Compiles the regular expressions that are written in this crate.

use regex::Regex;

/// Panics if the expression is invalid, which is a bug in this crate.
pub(crate) fn pattern(expression: &'static str) -> Regex {
    Regex::new(expression).expect("the expressions in the source are valid")
}

/// As [`pattern`], for text in any encoding.
pub(crate) fn byte_pattern(expression: &'static str) -> regex::bytes::Regex {
    regex::bytes::Regex::new(expression).expect("the expressions in the source are valid")
}
