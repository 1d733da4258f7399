//! Parses YAML as leniently as the tools that packages are made for.
//!
//! A scalar keeps the text that was written, since arguments and constants are handed to programs:
//! `no`, `1.10` and `007` must not arrive as `false`, `1.1` and `7`. The setting that asks for a
//! flag or a number interprets the text.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_saphyr::Spanned;
use serde_saphyr::options::{DuplicateKeyPolicy, NonFiniteFloatPolicy};

use crate::error::ReadError;
use crate::package::Package;

/// An empty file is null. Keys become text. If a key is repeated, the last value wins, as in
/// PyYAML.
pub(crate) fn read(package: &Package, path: &str) -> Result<Value, ReadError> {
    parse(path, &package.text(path)?)
}

pub(crate) fn parse(path: &str, text: &str) -> Result<Value, ReadError> {
    let options = serde_saphyr::options! {
        duplicate_keys: DuplicateKeyPolicy::LastWins,
        non_finite_float_policy: NonFiniteFloatPolicy::PassThrough,
        with_snippet: false,
    };
    let text = text.trim_start_matches('\u{feff}');
    let root = serde_saphyr::from_str_with_options(text, options)
        .map_err(|error| ReadError::invalid(path, format!("this is not valid YAML: {error}")))?;
    Ok(to_value(root, text))
}

/// The value of a number in a notation that PyYAML has and JSON lacks: `1_000`, `0x10`, `0b11`,
/// octal `010`, or base 60 as in `1:30`.
pub(super) fn special_number(text: &str) -> Option<f64> {
    let text = text.strip_prefix('+').unwrap_or(text);
    if !text.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    let digits = text.replace('_', "");
    let in_radix = |(prefix, radix)| u64::from_str_radix(digits.strip_prefix(prefix)?, radix).ok();
    let prefixes = [("0x", 16), ("0b", 2), ("0o", 8), ("0", 8)];
    if let Some(number) = prefixes.into_iter().find_map(in_radix) {
        return Some(number as f64);
    }
    let mut places = digits.split(':').map(|place| place.parse::<f64>().ok());
    let first = places.next()??;
    places.try_fold(first, |total, place| {
        Some(total * 60.0 + place.filter(|it| (0.0..60.0).contains(it))?)
    })
}

enum Node {
    Null,
    Text(String),
    /// A scalar that the parser took for a boolean or a number.
    Typed,
    List(Vec<Spanned<Node>>),
    Map(Vec<(String, Spanned<Node>)>),
}

fn to_value(node: Spanned<Node>, source: &str) -> Value {
    match node.value {
        Node::Null => Value::Null,
        Node::Text(text) => Value::String(text),
        Node::Typed => {
            let text = written(&node, source);
            let typed = text.parse::<Value>().ok();
            let is_unchanged = |value: &Value| text.eq(&value.to_string());
            typed.filter(is_unchanged).unwrap_or_else(|| text.into())
        }
        Node::List(items) => Value::from_iter(items.into_iter().map(|item| {
            // In a list of arguments, `null` is a word like any other.
            match (&item.value, written(&item, source)) {
                (Node::Null, word @ ("null" | "Null" | "NULL")) => word.into(),
                _ => to_value(item, source),
            }
        })),
        Node::Map(entries) => {
            let entries = entries.into_iter();
            Value::from_iter(entries.map(|(key, value)| (key, to_value(value, source))))
        }
    }
}

/// A scalar's text in the file. It has quotes only if a tag such as `!!int` gave it its type.
fn written<'a>(node: &Spanned<Node>, source: &'a str) -> &'a str {
    let span = node.defined.span();
    let range = span.byte_offset().zip(span.byte_len());
    let text =
        range.and_then(|(start, length)| source.get(start as usize..(start + length) as usize));
    text.unwrap_or_default().trim_matches(['"', '\''])
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(NodeVisitor)
    }
}

struct NodeVisitor;

macro_rules! visit_typed {
    ($($method:ident: $type:ty),*) => {
        $(fn $method<E>(self, _: $type) -> Result<Node, E> {
            Ok(Node::Typed)
        })*
    };
}

impl<'de> Visitor<'de> for NodeVisitor {
    type Value = Node;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value, a list, or keys and values")
    }

    visit_typed!(visit_bool: bool, visit_f64: f64, visit_i64: i64, visit_u64: u64);
    visit_typed!(visit_i128: i128, visit_u128: u128);

    fn visit_unit<E>(self) -> Result<Node, E> {
        Ok(Node::Null)
    }

    fn visit_none<E>(self) -> Result<Node, E> {
        Ok(Node::Null)
    }

    fn visit_str<E>(self, text: &str) -> Result<Node, E> {
        Ok(Node::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Node, A::Error> {
        let items = std::iter::from_fn(|| list.next_element().transpose());
        items.collect::<Result<_, _>>().map(Node::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Node, A::Error> {
        let entries = std::iter::from_fn(|| map.next_entry().transpose());
        entries.collect::<Result<_, _>>().map(Node::Map)
    }
}
