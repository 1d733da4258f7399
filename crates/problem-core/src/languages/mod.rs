//! The built-in languages, each a row of `languages.toml`.
//!
//! The lookups here need no compiler and know nothing of an event's settings. `podium_runner`
//! applies an organizer's overrides and additions, and finds the toolchains.

mod definition;

use std::sync::LazyLock;

use serde::Deserialize;

pub use definition::{
    CommentSyntax, Dependencies, Dialect, LanguageDefinition, MemoryError, Platform, Speedup,
};

/// Every built-in language, in the order in which users see them.
pub fn built_in() -> &'static [LanguageDefinition] {
    #[derive(Deserialize)]
    struct Table {
        language: Vec<LanguageDefinition>,
    }
    static TABLE: LazyLock<Table> = LazyLock::new(|| {
        toml::from_str(include_str!("languages.toml")).expect("the built-in languages are valid")
    });
    &TABLE.language
}

/// Every built-in language but the variants, in the order in which package readers prefer them.
pub fn by_package_rank() -> impl Iterator<Item = &'static LanguageDefinition> {
    let mut languages = Vec::from_iter(built_in().iter().filter(|it| it.variant_of.is_none()));
    languages.sort_by_key(|language| language.package_rank.unwrap_or(u32::MAX));
    languages.into_iter()
}

pub fn by_id(id: &str) -> Option<&'static LanguageDefinition> {
    built_in().iter().find(|language| language.id == id)
}

/// The name to show in a message. A language that is not built in goes by its id.
pub fn name_of(id: &str) -> &str {
    by_id(id).map_or(id, |language| &language.name)
}

/// The ids under which a problem's settings apply to a language: its own, and then that of the
/// language of which it is a variant.
pub fn ids_in_problems(id: &str) -> impl Iterator<Item = &str> {
    let base = by_id(id).and_then(|language| language.variant_of.as_deref());
    std::iter::once(id).chain(base)
}

/// `extension` has no dot. Case is ignored only when nothing matches exactly: `.c` is C, `.C` is
/// C++.
pub fn by_extension(extension: &str) -> Option<&'static LanguageDefinition> {
    let find = |matches: fn(&str, &str) -> bool| {
        built_in().iter().find(|language| {
            let mut extensions = language.extensions.iter();
            extensions.any(|own| matches(own, extension))
        })
    };
    find(str::eq).or_else(|| find(str::eq_ignore_ascii_case))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_extension_is_matched_exactly_before_case_is_ignored() {
        for (extension, expected) in [
            ("c", Some("c")),
            ("C", Some("cpp")),
            ("CPP", Some("cpp")),
            ("Pas", Some("pascal")),
            ("h", None),
            ("", None),
        ] {
            let found = by_extension(extension).map(|language| language.id.as_str());
            assert_eq!(found, expected, ".{extension}");
        }
    }

    #[test]
    fn package_readers_prefer_cpp_then_c_then_pascal() {
        let ids = by_package_rank().map(|language| language.id.as_str());
        assert_eq!(Vec::from_iter(ids.take(3)), ["cpp", "c", "pascal"]);
    }

    #[test]
    fn another_judge_gets_the_id_unless_the_row_has_a_name_for_it() {
        let python = by_id("python3").expect("Python is built in");
        assert_eq!(python.name_at("omegaup"), "py3");
        assert_eq!(python.name_at("tioj"), "python3");
    }

    #[test]
    fn every_row_has_a_sample_and_only_a_variant_shares_an_extension() {
        for language in built_in() {
            assert!(!language.sample.is_empty(), "{}", language.id);
            for extension in &language.extensions {
                let expected = language.variant_of.as_ref().unwrap_or(&language.id);
                let found = by_extension(extension).map(|it| &it.id);
                assert_eq!(found, Some(expected), ".{extension}");
            }
        }
    }
}
