//! Splits HTML into tags and text with html5ever's tokenizer, and escapes text for writing HTML.

use std::cell::RefCell;

use html5ever::tendril::StrTendril;
use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{
    BufferQueue, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts,
};
use html5ever::{Attribute, LocalName};

/// Names are in lower case, and character references are decoded.
pub(super) enum HtmlToken {
    Start(StartTag),
    End(LocalName),
    /// All the text between two tags.
    Text(String),
}

pub(super) struct StartTag {
    name: LocalName,
    attributes: Vec<Attribute>,
}

/// The tags and text as written: an element that is not closed gets no end tag. Comments and
/// doctypes are left out.
pub(super) fn tokens(html: &str) -> Vec<HtmlToken> {
    let options = TokenizerOpts {
        discard_bom: false,
        ..TokenizerOpts::default()
    };
    let tokenizer = Tokenizer::new(TokenCollector::default(), options);
    let input = BufferQueue::default();
    input.push_back(StrTendril::from_slice(html));
    // The tokenizer pauses only when its sink asks it to, so one call reads the whole input.
    let _ = tokenizer.feed(&input);
    tokenizer.end();
    tokenizer.sink.0.into_inner()
}

#[derive(Default)]
struct TokenCollector(RefCell<Vec<HtmlToken>>);

impl TokenCollector {
    /// The tokenizer delivers text in pieces, and a formula must be found across them.
    fn push_text(&self, text: &str) {
        let mut tokens = self.0.borrow_mut();
        match tokens.last_mut() {
            Some(HtmlToken::Text(earlier)) => *earlier += text,
            _ => tokens.push(HtmlToken::Text(text.to_owned())),
        }
    }
}

impl TokenSink for TokenCollector {
    type Handle = ();

    fn process_token(&self, token: Token, _line: u64) -> TokenSinkResult<()> {
        match token {
            Token::TagToken(tag) if tag.kind == TagKind::StartTag => {
                let state = state_inside(&tag.name);
                self.0.borrow_mut().push(HtmlToken::Start(StartTag {
                    name: tag.name,
                    attributes: tag.attrs,
                }));
                return state;
            }
            Token::TagToken(tag) => self.0.borrow_mut().push(HtmlToken::End(tag.name)),
            Token::CharacterTokens(text) => self.push_text(&text),
            Token::NullCharacterToken => self.push_text("\0"),
            Token::CommentToken(_)
            | Token::DoctypeToken(_)
            | Token::ParseError(_)
            | Token::EOFToken => {}
        }
        TokenSinkResult::Continue
    }
}

/// The HTML standard leaves it to the tokenizer's caller to say which elements hold only text.
fn state_inside(element: &str) -> TokenSinkResult<()> {
    match element {
        "script" => TokenSinkResult::RawData(RawKind::ScriptData),
        "textarea" | "title" => TokenSinkResult::RawData(RawKind::Rcdata),
        "iframe" | "noembed" | "noframes" | "noscript" | "style" | "xmp" => {
            TokenSinkResult::RawData(RawKind::Rawtext)
        }
        "plaintext" => TokenSinkResult::Plaintext,
        _ => TokenSinkResult::Continue,
    }
}

impl StartTag {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|it| &*it.name.local == name)?;
        Some(&found.value)
    }

    /// Every attribute as ` name="value"`.
    pub fn attributes_as_html(&self) -> String {
        let write = |it: &Attribute| format!(r#" {}="{}""#, &*it.name.local, escape(&it.value));
        self.attributes.iter().map(write).collect()
    }

    pub fn has_class(&self, class: &str) -> bool {
        let classes = self.attribute("class").unwrap_or_default();
        classes.split_whitespace().any(|found| found == class)
    }

    /// The value of one property in the `style` attribute.
    pub fn style(&self, property: &str) -> Option<&str> {
        let style = self.attribute("style")?;
        let mut rules = style.split(';').filter_map(|rule| rule.split_once(':'));
        let (_, value) = rules.find(|(name, _)| name.trim().eq_ignore_ascii_case(property))?;
        Some(value.trim())
    }

    pub fn opens_raw_text(&self) -> bool {
        state_inside(self.name()) != TokenSinkResult::Continue
    }

    pub fn heading_level(&self) -> Option<u8> {
        heading_level(self.name())
    }
}

impl HtmlToken {
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Start(_) | Self::End(_) => None,
        }
    }
}

pub(super) fn heading_level(name: &str) -> Option<u8> {
    name.strip_prefix('h')?.parse().ok()
}

/// The text of the element that `tokens` begins with, and the number of the element's tokens. An
/// element that is not closed runs to the end.
pub(super) fn element_text(tokens: &[HtmlToken]) -> (String, usize) {
    let mut text = String::new();
    let mut open: Vec<&LocalName> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            HtmlToken::Start(tag) if open.first().is_none_or(|name| **name == tag.name) => {
                open.push(&tag.name);
            }
            HtmlToken::End(name) if open.last() == Some(&name) => _ = open.pop(),
            HtmlToken::Text(piece) => text += piece,
            _ => {}
        }
        if open.is_empty() {
            return (text, index + 1);
        }
    }
    (text, tokens.len())
}

/// The result is safe as text and as an attribute's value in double quotes.
pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::{HtmlToken, element_text, tokens};

    /// The tokens with `|` between them: `+p` is a start tag and `-p` an end tag.
    fn outline(html: &str) -> String {
        let parts = tokens(html).into_iter().map(|token| match token {
            HtmlToken::Start(tag) => format!("+{}{}", tag.name(), tag.attributes_as_html()),
            HtmlToken::End(name) => format!("-{}", &*name),
            HtmlToken::Text(text) => text,
        });
        Vec::from_iter(parts).join("|")
    }

    #[test]
    fn comments_are_left_out_with_the_tags_in_them() {
        assert_eq!(outline("<!DOCTYPE html>a<!-- <b> > \" -->b<i>"), "ab|+i");
        assert_eq!(outline("a<!-- never closed <b>"), "a");
    }

    #[test]
    fn an_attribute_may_hold_a_bracket_in_any_quotes() {
        assert_eq!(
            outline(r#"<IMG alt='a > "b"' Title="c>d" width=5 alt=again>e"#),
            r#"+img alt="a &gt; &quot;b&quot;" title="c&gt;d" width="5"|e"#
        );
    }

    #[test]
    fn raw_text_elements_hold_no_tags() {
        for (html, expected) in [
            (
                "<script>a<b>&lt;</script><i>",
                "+script|a<b>&lt;|-script|+i",
            ),
            ("<style>a<b>&lt;</style><i>", "+style|a<b>&lt;|-style|+i"),
            (
                "<textarea>a<b>&lt;</textarea><i>",
                "+textarea|a<b><|-textarea|+i",
            ),
            ("<plaintext></plaintext>", "+plaintext|</plaintext>"),
        ] {
            assert_eq!(outline(html), expected);
        }
    }

    #[test]
    fn unclosed_tags_and_stray_brackets_lose_no_text_before_them() {
        assert_eq!(outline("a < b <p>c<img alt=\"d"), "a < b |+p|c");
        assert_eq!(element_text(&tokens("<h1>a<b>c")), ("ac".to_owned(), 4));
    }

    #[test]
    fn character_references_are_decoded_once_into_one_text() {
        assert_eq!(outline("$a&lt;b&le;&#99;&amp;lt;\n$"), "$a<b≤c&lt;\n$");
    }

    #[test]
    fn an_element_ends_at_its_own_end_tag() {
        let tokens = tokens("<span>a<span>b</span><br>c</span>d");
        assert_eq!(element_text(&tokens), ("abc".to_owned(), 8));
    }
}
