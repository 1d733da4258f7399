//! Turns a rendered statement into forms that need no script: Markdown, and HTML with MathML.

use percent_encoding::percent_decode_str;
use pulldown_latex::config::DisplayMode;
use pulldown_latex::{Parser, RenderConfig, Storage, push_mathml};

use super::html::{self, HtmlToken, StartTag, element_text, escape};

/// The page with its formulas as MathML. A formula that cannot be parsed stays as plain TeX.
/// `picture` gives the address for an asset's name.
pub fn with_mathml(page: &str, picture: &dyn Fn(&str) -> String) -> String {
    let (tokens, mut written, mut index) = (html::tokens(page), String::new(), 0);
    while let Some(token) = tokens.get(index) {
        let mut taken = 1;
        written += &match token {
            HtmlToken::Start(tag) if tag.has_class("math") => {
                let tex;
                (tex, taken) = element_text(&tokens[index..]);
                mathml(&tex, tag.has_class("display"))
                    .unwrap_or_else(|| format!("<code>{}</code>", escape(&tex)))
            }
            HtmlToken::Start(tag) if tag.name() == "img" => {
                let old = format!(
                    r#" src="{}""#,
                    escape(tag.attribute("src").unwrap_or_default())
                );
                let new = format!(r#" src="{}""#, escape(&picture(&asset_name(tag))));
                format!("<img{}>", tag.attributes_as_html().replacen(&old, &new, 1))
            }
            HtmlToken::Start(tag) => format!("<{}{}>", tag.name(), tag.attributes_as_html()),
            HtmlToken::End(name) => format!("</{name}>"),
            HtmlToken::Text(text) => escape(text),
        };
        index += taken;
    }
    written
}

fn asset_name(image: &StartTag) -> String {
    let address = image.attribute("src").unwrap_or_default();
    let name = address.strip_prefix("assets/").unwrap_or(address);
    percent_decode_str(name).decode_utf8_lossy().into_owned()
}

fn mathml(tex: &str, is_display: bool) -> Option<String> {
    const TAGS: &str = "math mi mn mo mtext mspace mrow mfrac msqrt mroot msub msup msubsup munder \
        mover munderover mtable mtr mtd mstyle mpadded mphantom";
    const ATTRIBUTES: &str = "display displaystyle scriptlevel mathvariant stretchy symmetric fence \
        largeop movablelimits lspace rspace minsize maxsize linethickness accent accentunder width \
        height depth class";
    // Macros can expand without end, and each level of nesting takes room on the stack.
    if ["\\def", "\\let", "command"]
        .iter()
        .any(|it| tex.contains(it))
        || tex.matches('{').count() > 200
    {
        return None;
    }
    let storage = Storage::new();
    let events = Parser::new(tex, &storage)
        .collect::<Result<Vec<_>, _>>()
        .ok()?;
    let config = RenderConfig {
        display_mode: if is_display {
            DisplayMode::Block
        } else {
            DisplayMode::Inline
        },
        ..RenderConfig::default()
    };
    let mut written = String::new();
    let events = events.into_iter().map(Ok::<_, std::fmt::Error>);
    push_mathml(&mut written, events, config).ok()?;
    // Safety does not depend on how the library escapes a formula's text.
    let mut cleaner = ammonia::Builder::empty();
    cleaner
        .add_tags(TAGS.split_whitespace())
        .add_generic_attributes(ATTRIBUTES.split_whitespace());
    Some(cleaner.clean(&written).to_string())
}

/// The page as pandoc's Markdown. `picture` gives the file for an asset's name, if there is one.
pub fn to_markdown(page: &str, picture: &dyn Fn(&str) -> Option<String>) -> String {
    let tokens = html::tokens(page);
    let mut converter = MarkdownWriter {
        rest: &tokens,
        picture,
    };
    let text = converter.children(0);
    let mut blocks = text
        .split("\n\n")
        .map(|it| it.trim_matches('\n'))
        .collect::<Vec<_>>();
    blocks.retain(|it| !it.trim().is_empty());
    blocks.join("\n\n").replace(KEPT_LINE, "") + "\n"
}

/// Marks an empty line of code, which is not a gap between blocks.
const KEPT_LINE: char = '\u{1}';
/// Deeper elements give only their text.
const MAX_DEPTH: usize = 40;

struct MarkdownWriter<'a> {
    rest: &'a [HtmlToken],
    picture: &'a dyn Fn(&str) -> Option<String>,
}

impl<'a> MarkdownWriter<'a> {
    fn children(&mut self, depth: usize) -> String {
        self.parts(depth).concat()
    }

    /// Converts each node up to the end of the current element. Sanitized HTML closes every tag.
    fn parts(&mut self, depth: usize) -> Vec<String> {
        let mut parts = Vec::new();
        while let Some((token, rest)) = self.rest.split_first() {
            let from_here = std::mem::replace(&mut self.rest, rest);
            match token {
                HtmlToken::End(_) => break,
                HtmlToken::Text(text) => parts.push(escaped(text)),
                HtmlToken::Start(tag)
                    if is_verbatim(tag) || (depth > MAX_DEPTH && !is_void(tag)) =>
                {
                    let (text, taken) = element_text(from_here);
                    self.rest = &from_here[taken.min(from_here.len())..];
                    parts.push(verbatim(tag, &text));
                }
                HtmlToken::Start(tag) => parts.push(self.element(tag, depth + 1)),
            }
        }
        parts
    }

    /// The children that are not blank, each without outer blanks.
    fn items(&mut self, depth: usize) -> Vec<String> {
        let parts = self.parts(depth).into_iter();
        parts
            .map(|it| it.trim().to_owned())
            .filter(|it| !it.is_empty())
            .collect()
    }

    fn element(&mut self, tag: &'a StartTag, depth: usize) -> String {
        let block = |text: &str| format!("\n\n{}\n\n", text.trim());
        match tag.name() {
            "br" => "\\\n".to_owned(),
            "hr" => block("* * *"),
            "img" => {
                let name = asset_name(tag);
                match (self.picture)(&name) {
                    Some(file) => format!(
                        "![{}]({file})",
                        escaped(tag.attribute("alt").unwrap_or_default())
                    ),
                    None => escaped(&format!("[{name}]")),
                }
            }
            "a" => match (self.children(depth), tag.attribute("href")) {
                (text, Some(href)) if !href.contains(['<', '>']) => {
                    format!("[{}](<{href}>)", text.trim())
                }
                (text, _) => text,
            },
            "b" | "strong" => wrapped(&self.children(depth), "**"),
            "i" | "em" | "var" => wrapped(&self.children(depth), "*"),
            "s" | "del" => wrapped(&self.children(depth), "~~"),
            "sub" => wrapped(&self.children(depth).replace(' ', "\\ "), "~"),
            "sup" => wrapped(&self.children(depth).replace(' ', "\\ "), "^"),
            "ul" | "ol" => {
                let marker = if tag.name() == "ul" { "-   " } else { "1.  " };
                let items = self.items(depth).into_iter();
                let items = items.map(|it| format!("{marker}{}", it.replace('\n', "\n    ")));
                block(&Vec::from_iter(items).join("\n"))
            }
            "blockquote" => block(&format!(
                "> {}",
                self.children(depth).trim().replace('\n', "\n> ")
            )),
            "td" | "th" => format!("{} |", one_line(&self.children(depth))),
            "tr" => format!("| {}\n", self.items(depth).join(" ")),
            "table" => block(&table(&self.children(depth))),
            "p" | "div" | "figure" | "figcaption" | "caption" | "dt" | "dd" | "details"
            | "summary" => block(&self.children(depth)),
            _ => match tag.heading_level() {
                Some(level) => block(&format!(
                    "{} {}",
                    "#".repeat(level.into()),
                    one_line(&self.children(depth))
                )),
                None => self.children(depth),
            },
        }
    }
}

fn is_void(tag: &StartTag) -> bool {
    matches!(tag.name(), "br" | "hr" | "img")
}

fn is_verbatim(tag: &StartTag) -> bool {
    tag.has_class("math") || matches!(tag.name(), "pre" | "code" | "kbd" | "samp")
}

fn verbatim(tag: &StartTag, text: &str) -> String {
    let longest = text
        .split(|it| it != '`')
        .map(str::len)
        .max()
        .unwrap_or_default();
    let fence = "`".repeat(longest + 1);
    match tag.name() {
        "pre" => {
            let lines = Vec::from_iter(
                text.trim_matches('\n')
                    .lines()
                    .map(|it| format!("{KEPT_LINE}{it}")),
            );
            format!("\n\n``{fence}\n{}\n``{fence}\n\n", lines.join("\n"))
        }
        _ if text.trim().is_empty() => String::new(),
        _ if tag.has_class("display") => format!("$${}$$", one_line(text)),
        _ if tag.has_class("math") => format!("${}$", one_line(text)),
        _ if !is_verbatim(tag) => escaped(text),
        _ if longest > 0 => format!("{fence} {} {fence}", one_line(text)),
        _ => format!("`{}`", one_line(text)),
    }
}

fn one_line(text: &str) -> String {
    Vec::from_iter(text.replace("\\\n", " ").split_ascii_whitespace()).join(" ")
}

/// Markdown's marks must touch the words that they enclose.
fn wrapped(text: &str, mark: &str) -> String {
    match text.trim() {
        "" => text.to_owned(),
        words => text.replacen(words, &format!("{mark}{words}{mark}"), 1),
    }
}

/// Puts the line that marks a table below the first row.
fn table(content: &str) -> String {
    let lines = content.lines().map(str::trim).filter(|it| !it.is_empty());
    let (rows, caption): (Vec<&str>, Vec<&str>) = lines.partition(|it| it.starts_with('|'));
    let width = |row: &&str| row.matches(" |").count();
    let columns = rows.iter().map(width).max().unwrap_or_default();
    let mut rows = Vec::from_iter(
        rows.iter()
            .map(|it| format!("{it}{}", " |".repeat(columns - width(it)))),
    );
    if !rows.is_empty() {
        rows.insert(1, format!("|{}", "---|".repeat(columns)));
    }
    format!("{}\n\n{}", caption.join(" "), rows.join("\n"))
}

fn escaped(text: &str) -> String {
    let mut written = String::new();
    for letter in text.chars() {
        match letter {
            '\n' | '\t' | ' ' if written.ends_with(' ') => {}
            '\n' | '\t' => written.push(' '),
            _ if "\\`*_[]<>$#|~^@&{}".contains(letter) => written.extend(['\\', letter]),
            _ => written.push(letter),
        }
    }
    written
}

#[cfg(test)]
mod tests {
    use super::{to_markdown, with_mathml};

    #[test]
    fn markdown_keeps_the_structure_and_escapes_the_text() {
        let page = "<h2>Input</h2>\n<p>Pay <b>$5 </b>for <span class=\"math inline\"> a_i &lt; n</span>.\
            <img src=\"assets/a%20b.png\" alt=\"\"></p><ul><li>one</li>\n<li><code>x*y</code></li></ul>\
            <pre>1\n\n2\n</pre><table><tbody><tr><th>a</th><th>b</th></tr><tr><td></td><td>1</td></tr></tbody></table>";
        let expected = "## Input\n\nPay **\\$5** for $a_i < n$.![](a-b.png)\n\n-   one\n-   `x*y`\n\n\
            ```\n1\n\n2\n```\n\n| a | b |\n|---|---|\n| | 1 |\n";
        assert_eq!(
            to_markdown(page, &|name| Some(name.replace(' ', "-"))),
            expected
        );
    }

    #[test]
    fn formulas_become_mathml_and_their_text_stays_text() {
        let page = |tex: &str| {
            with_mathml(
                &format!("<span class=\"math inline\">{tex}</span>"),
                &str::to_owned,
            )
        };
        assert!(page("10^9").contains("<msup><mn>10</mn><mn>9</mn></msup>"));
        assert!(page("a &lt; b").contains("<mo>&lt;</mo>"));
        assert_eq!(page("\\unknown{&lt;}"), "<code>\\unknown{&lt;}</code>");
        assert!(!page("\\text{&lt;script&gt;x&lt;/script&gt;}").contains("<script"));
    }
}
