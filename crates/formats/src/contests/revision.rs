//! What a package's name says about which revision of a problem it is.

use std::sync::LazyLock;

use regex::Regex;

use crate::pattern::pattern;

/// The name without what Polygon, a browser or a person adds for a revision or a copy, as in
/// `sum-8$linux`, `sum (1)`, `sum_v2` or `sum - Copy`.
pub fn revision_stem(name: &str) -> &str {
    static ENDING: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"(?ix)
            (?: (?:-\d+)? (?:\$|%24) (?:linux|windows)
              | \x20?\(\d+\)
              | [-_.\x20]+ (?: (?:v|r|rev) \d+ (?:\.\d+)* | (?:copy|final|fixed|new|updated) \x20?\d* )
            )+$",
        )
    });
    match ENDING.find(name) {
        Some(ending) if ending.start() > 0 => &name[..ending.start()],
        _ => name,
    }
}
