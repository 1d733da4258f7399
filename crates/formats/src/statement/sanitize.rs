//! Turns any HTML into the small, inert subset that the contestant site shows.

use std::collections::{HashMap, HashSet};

use ammonia::{Builder, UrlRelative};

use super::html::{self, HtmlToken, StartTag, element_text, escape, heading_level};
use super::links::{self, Links};
use super::math;
use super::pictures::Pictures;

const TAGS: &str = "a b blockquote br caption code dd del details div dl dt em figcaption figure \
    h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p pre q s samp small span strong sub summary \
    sup table tbody td tfoot th thead tr u ul var";
const OLD_TAGS: [(&str, &str); 3] = [("center", "div"), ("tt", "code"), ("strike", "s")];
const VERBATIM_TAGS: [&str; 4] = ["pre", "code", "kbd", "samp"];
/// The width of the text column, used to convert percentages to pixels.
const COLUMN_PIXELS: f64 = 720.0;

pub(super) struct Rewriter<'a, 'b> {
    /// The problem's title, if a heading that serves as the title is to be removed.
    pub title: Option<&'a str>,
    /// Whether the text still has formulas between delimiters such as `$`.
    pub finds_formulas: bool,
    pub pictures: &'a mut Pictures<'b>,
    pub links: &'a mut Links,
}

impl Rewriter<'_, '_> {
    /// Sanitizes the HTML both before and after rewriting it, so that safety never depends on the
    /// rewriting.
    pub fn apply(mut self, html: &str) -> String {
        let mut tokens = html::tokens(&clean_leniently(html));
        if let Some((_, range)) = self.title.and_then(|title| title_in(&tokens, title)) {
            tokens.drain(range);
        }
        let rewritten = self.rewrite(&tokens);
        let mut strict = allowed();
        strict.attribute_filter(|_, attribute, value| {
            let is_allowed = match attribute {
                "src" => value.starts_with("assets/"),
                "href" => links::is_kept(value),
                _ => true,
            };
            is_allowed.then_some(value.into())
        });
        let html = strict.clean(&rewritten).to_string();
        html.replace(r#" class="">"#, ">").trim().to_owned()
    }

    fn rewrite(&mut self, tokens: &[HtmlToken]) -> String {
        let top_level = headings(tokens).min().unwrap_or(2);
        let renamed = |name: &str| match heading_level(name) {
            Some(level) => format!("h{}", (level + 2).saturating_sub(top_level).min(6)),
            None => {
                let old = OLD_TAGS.iter().find(|(old, _)| *old == name);
                old.map_or(name, |(_, new)| new).to_owned()
            }
        };
        let mut html = String::new();
        let mut verbatim_depth = 0_usize;
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            let mut taken = 1;
            match token {
                HtmlToken::Start(tag) if tag.name() == "span" && tag.has_class("math") => {
                    let tex;
                    (tex, taken) = element_text(&tokens[index..]);
                    html += &formula(tag, tex.trim_start());
                }
                HtmlToken::Start(tag) if matches!(tag.name(), "img" | "embed") => {
                    html += &self.image(tag)
                }
                HtmlToken::Start(tag) if tag.name() == "a" => html += &self.links.start(tag),
                HtmlToken::End(name) if &**name == "a" => html += self.links.end(),
                HtmlToken::Start(tag) => {
                    let name = renamed(tag.name());
                    verbatim_depth += usize::from(VERBATIM_TAGS.contains(&name.as_str()));
                    html += &format!("<{name}{}{}>", layout(tag), tag.attributes_as_html());
                }
                HtmlToken::End(name) => {
                    let name = renamed(name);
                    let was_verbatim = VERBATIM_TAGS.contains(&name.as_str());
                    verbatim_depth = verbatim_depth.saturating_sub(was_verbatim.into());
                    html += &format!("</{name}>");
                }
                HtmlToken::Text(text) if self.finds_formulas && verbatim_depth == 0 => {
                    html += &math::prose_to_html(text);
                }
                HtmlToken::Text(text) => html += &escape(text),
            }
            index += taken;
        }
        html
    }

    fn image(&mut self, tag: &StartTag) -> String {
        let source = tag.attribute("src").unwrap_or_default();
        let Some(address) = self.pictures.address(source) else {
            let name: String = source.chars().take(100).collect();
            return format!(r#"<span class="missing">[{}]</span>"#, escape(&name));
        };
        // Pandoc gives every picture this description.
        let description = tag.attribute("alt").filter(|text| *text != "image");
        let size = ["width", "height"].into_iter().find_map(|side| {
            let length = tag.style(side).or_else(|| tag.attribute(side))?;
            Some(format!(r#" {side}="{}""#, pixels(length)?))
        });
        let description = escape(description.unwrap_or_default());
        let size = size.unwrap_or_default();
        format!(r#"<img src="{address}" alt="{description}"{size}>"#)
    }
}

fn formula(tag: &StartTag, text: &str) -> String {
    let delimited = math::at(text, 0).filter(|found| found.range.end >= text.trim_end().len());
    let tex = delimited.map_or(text, |found| found.tex);
    math::span(&math::for_katex(tex), tag.has_class("display"))
}

/// Centring and alignment, as attributes that need no inline style.
fn layout(tag: &StartTag) -> String {
    let side = tag.style("text-align").or_else(|| tag.attribute("align"));
    match (tag.name(), side) {
        ("center", _) | ("div" | "p", Some("center")) => r#" class="center""#.to_owned(),
        ("td" | "th", Some(side @ ("left" | "center" | "right"))) => format!(r#" align="{side}""#),
        _ => String::new(),
    }
}

fn pixels(length: &str) -> Option<u32> {
    let digits = length.find(|c: char| !c.is_ascii_digit() && c != '.');
    let (number, unit) = length.split_at(digits.unwrap_or(length.len()));
    let unit_pixels = match unit.trim() {
        "" | "px" => 1.0,
        "%" => COLUMN_PIXELS / 100.0,
        "pt" => 96.0 / 72.0,
        "mm" => 96.0 / 25.4,
        "cm" => 96.0 / 2.54,
        "in" => 96.0,
        "em" => 16.0,
        _ => return None,
    };
    let pixels = (number.parse::<f64>().ok()? * unit_pixels).round();
    (1.0..=10_000.0).contains(&pixels).then_some(pixels as u32)
}

fn headings(tokens: &[HtmlToken]) -> impl Iterator<Item = u8> {
    tokens.iter().filter_map(|token| match token {
        HtmlToken::Start(tag) => tag.heading_level(),
        _ => None,
    })
}

/// The title's text and its range of tokens. A heading before any text is the title if it equals
/// `known`, or if it is the only `h1`.
fn title_in(tokens: &[HtmlToken], known: &str) -> Option<(String, std::ops::Range<usize>)> {
    let start = tokens.iter().position(|token| match token {
        HtmlToken::Start(tag) => tag.heading_level().is_some(),
        // A no-break space counts as text.
        HtmlToken::Text(text) => !text.trim().is_empty() || text.contains('\u{a0}'),
        HtmlToken::End(_) => false,
    })?;
    let HtmlToken::Start(tag) = &tokens[start] else {
        return None;
    };
    let (text, length) = element_text(&tokens[start..]);
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let is_alone = tag.name() == "h1" && headings(tokens).filter(|&level| level == 1).count() == 1;
    let is_title = is_alone || text.to_lowercase() == known.trim().to_lowercase();
    is_title.then_some((text, start..start + length))
}

pub(super) fn title(html: &str) -> Option<String> {
    title_in(&html::tokens(&clean_leniently(html)), "").map(|(title, _)| title)
}

/// The first sanitizing pass. Balances the tags, and keeps the attributes that the rewriting reads.
fn clean_leniently(html: &str) -> String {
    let mut builder = allowed();
    builder
        .add_tags(OLD_TAGS.map(|(old, _)| old))
        .add_tags(["embed"])
        .allowed_classes(HashMap::new())
        .add_generic_attributes(["class", "style", "align", "src", "width", "height"])
        .add_url_schemes(["data", "file"]);
    builder.clean(html).to_string()
}

fn allowed() -> Builder<'static> {
    let set = |names: &'static str| names.split_whitespace().collect::<HashSet<_>>();
    let cell = "align colspan rowspan";
    let mut builder = Builder::empty();
    builder
        .tags(set(TAGS))
        .clean_content_tags(set("script style title template noscript iframe svg"))
        .generic_attributes(HashSet::new())
        .tag_attributes(HashMap::from([
            ("a", set("href")),
            ("img", set("src alt width height")),
            ("ol", set("start type")),
            ("td", set(cell)),
            ("th", set(cell)),
        ]))
        .allowed_classes(HashMap::from([
            ("span", set("math inline display smallcaps missing")),
            ("div", set("center illustration")),
            ("p", set("center")),
        ]))
        .link_rel(None)
        .url_schemes(set("http https mailto"))
        .url_relative(UrlRelative::PassThrough);
    builder
}
