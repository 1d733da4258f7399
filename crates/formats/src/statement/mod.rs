//! Renders a statement as inert HTML that needs nothing from outside the host.
//!
//! Formulas become `<span class="math inline">` or `<span class="math display">` around bare TeX,
//! and pictures `<img src="assets/NAME">`. Only links to the web and to mail stay links. The title
//! is left out, since the page shows it.

mod exporting;
mod html;
mod latex;
mod links;
mod markdown;
mod math;
mod pictures;
mod sanitize;

use std::collections::BTreeMap;

use podium_problem_core::Markup;

pub(crate) use exporting::to_markdown;
pub use exporting::with_mathml;
pub(crate) use latex::argument_of as latex_argument;
use links::Links;
use pictures::Pictures;
use sanitize::Rewriter;

const MAX_BYTES: usize = 8 << 20;
/// The limit for all of a statement's pictures together.
pub const MAX_PICTURE_BYTES: usize = 64 << 20;
/// Bounds the time to parse HTML, which grows with the square of the nesting depth.
const MAX_TAGS: usize = 20_000;

/// A statement as its author wrote it, with what rendering needs to know about it.
#[derive(Clone, Copy)]
pub struct RenderInput<'a> {
    pub markup: Markup,
    pub source: &'a str,
    /// A language code such as `en`.
    pub language: &'a str,
    /// The problem's name, so that a heading which repeats it can be left out.
    pub title: &'a str,
}

#[non_exhaustive]
pub struct Rendered {
    pub html: String,
    /// A self-contained source: rendering it with `assets` as its files gives the same result.
    pub source: String,
    pub assets: BTreeMap<String, Vec<u8>>,
    /// What was lost in rendering, each as a clause about the statement.
    pub warnings: Vec<String>,
}

/// The files that a statement may name, by their paths from the statement's folder.
pub trait Files {
    fn read(&self, path: &str) -> Option<Vec<u8>>;
}

impl<F: Fn(&str) -> Option<Vec<u8>>> Files for F {
    fn read(&self, path: &str) -> Option<Vec<u8>> {
        self(path)
    }
}

/// The external converters, which must run in a sandbox. An error is a clause that says why a
/// converter failed.
pub trait Tools {
    fn latex_to_html(&self, latex: &str) -> Result<Converted, String>;
    fn drawing_to_png(&self, drawing: Drawing, bytes: &[u8]) -> Result<Vec<u8>, String>;
}

/// Pandoc's output, and its verbose log.
pub struct Converted {
    pub html: String,
    pub log: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drawing {
    Pdf,
    PostScript,
}

#[derive(Debug, thiserror::Error)]
#[error("a statement may hold 8 MiB and {MAX_TAGS} tags; shorten it, or give it as a PDF")]
pub struct TooLong;

pub fn render(
    input: RenderInput<'_>,
    files: &dyn Files,
    tools: &dyn Tools,
) -> Result<Rendered, TooLong> {
    if input.source.len() > MAX_BYTES {
        return Err(TooLong);
    }
    let mut warnings = Vec::new();
    let mut source = input.source.replace("\r\n", "\n");
    let html = match input.markup {
        Markup::Markdown => markdown::to_html(&source)?,
        Markup::Html => source.clone(),
        Markup::Text => markdown::plain_text_to_html(without_line(&source, input.title)),
        Markup::Latex => {
            source = latex::with_inputs(&source, files, &mut warnings);
            latex::to_html(&source, input.language, tools, &mut warnings)
        }
    };
    let mut pictures = Pictures::new(files, tools);
    let mut links = Links::default();
    let rewrite = Rewriter {
        title: (input.markup != Markup::Latex).then_some(input.title),
        finds_formulas: matches!(input.markup, Markup::Html | Markup::Text),
        pictures: &mut pictures,
        links: &mut links,
    };
    let html = rewrite.apply(check_tag_count(&html)?);
    warnings.append(&mut pictures.warnings);
    warnings.extend(links.warnings());
    Ok(Rendered {
        html,
        source,
        assets: pictures.assets,
        warnings,
    })
}

/// The title that a statement gives itself.
pub fn title(markup: Markup, source: &str) -> Option<String> {
    match markup {
        _ if source.len() > MAX_BYTES => None,
        Markup::Markdown => {
            sanitize::title(check_tag_count(&markdown::to_html(source).ok()?).ok()?)
        }
        Markup::Html => sanitize::title(check_tag_count(source).ok()?),
        Markup::Text => None,
        Markup::Latex => latex_argument(source, &["problemname", "begin{problem}", "title"]),
    }
}

fn check_tag_count(html: &str) -> Result<&str, TooLong> {
    let tags = html.matches('<').count();
    (tags <= MAX_TAGS).then_some(html).ok_or(TooLong)
}

fn without_line<'a>(text: &'a str, line: &str) -> &'a str {
    match text.trim_start().split_once('\n') {
        Some((first, rest)) if first.trim().to_lowercase() == line.to_lowercase() => rest,
        _ => text,
    }
}
