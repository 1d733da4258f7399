//! Wording that errors and warnings share.

const MAX_NAMES_SHOWN: usize = 5;

/// The first few names, with commas between them, and a count of the rest.
pub(crate) fn list_names(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<&str> = names
        .iter()
        .take(MAX_NAMES_SHOWN)
        .map(AsRef::as_ref)
        .collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
