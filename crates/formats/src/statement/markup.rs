//! Walks HTML that ammonia wrote: every tag is closed, and every attribute is in double quotes.

use std::sync::LazyLock;

use regex::Regex;

use crate::pattern::pattern;

#[derive(Clone, Copy)]
pub(super) enum Token<'a> {
    Open(Tag<'a>),
    Close(&'a str),
    /// Still escaped.
    Text(&'a str),
}

#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    pub name: &'a str,
    pub attributes: &'a str,
}

pub(super) fn tokens(html: &str) -> Vec<Token<'_>> {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| pattern(r#"<(?:[^>"]|"[^"]*")*>|[^<]+"#));
    let pieces = TOKEN.find_iter(html).map(|found| found.as_str());
    pieces.map(token).collect()
}

fn token(piece: &str) -> Token<'_> {
    let Some(inside) = piece
        .strip_prefix('<')
        .and_then(|tag| tag.strip_suffix('>'))
    else {
        return Token::Text(piece);
    };
    if let Some(name) = inside.strip_prefix('/') {
        return Token::Close(name);
    }
    let (name, attributes) = inside.split_at(inside.find(' ').unwrap_or(inside.len()));
    Token::Open(Tag { name, attributes })
}

impl Tag<'_> {
    pub fn attribute(self, name: &str) -> Option<String> {
        let mut parts = self.attributes.split('"');
        while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
            if key.trim().strip_suffix('=') == Some(name) {
                return Some(unescape(value));
            }
        }
        None
    }

    pub fn has_class(self, class: &str) -> bool {
        let classes = self.attribute("class").unwrap_or_default();
        classes.split_whitespace().any(|found| found == class)
    }

    /// The value of one property in the `style` attribute.
    pub fn style(self, property: &str) -> Option<String> {
        let style = self.attribute("style")?;
        let mut rules = style.split(';').filter_map(|rule| rule.split_once(':'));
        let (_, value) = rules.find(|(name, _)| name.trim().eq_ignore_ascii_case(property))?;
        Some(value.trim().to_owned())
    }

    pub fn heading_level(self) -> Option<u8> {
        heading_level(self.name)
    }
}

pub(super) fn heading_level(name: &str) -> Option<u8> {
    name.strip_prefix('h')?.parse().ok()
}

/// The text of the element that `tokens` begins with, and how many tokens the element takes.
pub(super) fn element_text(tokens: &[Token<'_>]) -> (String, usize) {
    let mut text = String::new();
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            Token::Open(tag) if open.first().is_none_or(|name| *name == tag.name) => {
                open.push(tag.name);
            }
            Token::Close(name) if open.last() == Some(name) => _ = open.pop(),
            Token::Text(escaped) => text += &unescape(escaped),
            _ => {}
        }
        if open.is_empty() {
            return (text, index + 1);
        }
    }
    (text, tokens.len())
}

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

pub(super) fn unescape(html: &str) -> String {
    html.replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&quot;", "\"")
        .replace("&nbsp;", "\u{a0}")
        .replace("&amp;", "&")
}
