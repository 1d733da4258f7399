use regex::Regex;

/// A regular expression that is written in the source.
pub(crate) fn pattern(expression: &'static str) -> Regex {
    Regex::new(expression).expect("the expressions in the source are valid")
}
