use regex::Regex;

/// A regular expression that is written in the source.
pub(crate) fn pattern(expression: &'static str) -> Regex {
    Regex::new(expression).expect("the expressions in the source are valid")
}

/// As [`pattern`], for text in any encoding.
pub(crate) fn byte_pattern(expression: &'static str) -> regex::bytes::Regex {
    regex::bytes::Regex::new(expression).expect("the expressions in the source are valid")
}
