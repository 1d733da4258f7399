//! Decides which of a statement's links stay links.

use std::collections::BTreeSet;

use super::html::{StartTag, escape};

const MAX_NAMED: usize = 5;

/// Whether the address is a whole one, and so means the same on the contestant site.
pub(super) fn is_kept(address: &str) -> bool {
    let start = format!("{address:.8}").to_lowercase();
    ["http://", "https://", "mailto:"]
        .iter()
        .any(|it| start.starts_with(it))
}

#[derive(Default)]
pub(super) struct Links {
    /// For each link that has begun and not ended, whether it is kept.
    open: Vec<bool>,
    lost: BTreeSet<String>,
}

impl Links {
    pub fn start(&mut self, tag: &StartTag) -> String {
        let address = tag.attribute("href").unwrap_or_default().trim();
        self.open.push(is_kept(address));
        if is_kept(address) {
            return format!(r#"<a href="{}">"#, escape(address));
        }
        // A footnote's mark loses nothing as plain text.
        if !address.is_empty() && !address.starts_with('#') {
            self.lost.insert(format!("{address:.100}"));
        }
        String::new()
    }

    pub fn end(&mut self) -> &'static str {
        match self.open.pop() {
            Some(true) => "</a>",
            _ => "",
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.lost.iter().take(MAX_NAMED).map(|address| {
            format!("the link to {address} is plain text; teams get a file only as an attachment")
        })
    }
}
