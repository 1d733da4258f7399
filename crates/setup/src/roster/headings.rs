//! What a column's heading means, by the table in `headings.toml`.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::str::FromStr;
use std::sync::LazyLock;

use serde::de::IntoDeserializer;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
use utoipa::ToSchema;

/// What a roster's column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = RosterColumn)]
pub enum Column {
    Id,
    /// A row's number, which identifies nobody.
    Number,
    TeamName,
    FullName,
    /// A whole name, or the half of one that no other column has.
    Name,
    FirstName,
    MiddleName,
    LastName,
    Username,
    Password,
    Organization,
    Group,
    Ranking,
    Location,
    Country,
    ExternalId,
    Ip,
    Shift,
    Unused,
}

impl Column {
    pub(super) fn is_name(self) -> bool {
        (Self::TeamName..=Self::LastName).contains(&self)
    }

    /// Whether several columns of this kind add up, as two surnames do.
    pub(super) fn can_repeat(self) -> bool {
        use Column::{Group, LastName, Location, MiddleName, Number, Unused};
        matches!(
            self,
            Group | LastName | Location | MiddleName | Number | Unused
        )
    }
}

impl FromStr for Column {
    type Err = serde::de::value::Error;

    fn from_str(word: &str) -> Result<Self, Self::Err> {
        Self::deserialize(word.replace('-', "_").into_deserializer())
    }
}

impl std::fmt::Display for Column {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(formatter)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Heading {
    pub column: Column,
    /// Set if its language writes the family name first: what stands between that and the rest.
    pub family_name_first: Option<String>,
}

#[derive(Deserialize)]
struct Language {
    family_name_first: Option<String>,
    #[serde(default)]
    total: String,
    #[serde(default)]
    also_a_name: String,
    #[serde(flatten)]
    headings: BTreeMap<Column, String>,
}

#[derive(Default)]
struct Words {
    headings: HashMap<String, Heading>,
    totals: HashSet<String>,
    names: HashSet<String>,
}

fn languages() -> BTreeMap<String, Language> {
    toml::from_str(include_str!("headings.toml")).expect("a test reads the table of headings")
}

static WORDS: LazyLock<Words> = LazyLock::new(|| {
    let mut words = Words::default();
    for language in languages().into_values() {
        words
            .totals
            .extend(language.total.split_terminator(',').map(key));
        words
            .names
            .extend(language.also_a_name.split_terminator(',').map(key));
        for (column, list) in language.headings {
            let heading = Heading {
                column,
                family_name_first: language.family_name_first.clone(),
            };
            let entries = list.split(',').map(|it| (key(it), heading.clone()));
            words.headings.extend(entries);
        }
    }
    words
});

/// A heading's letters in lower case. A short one keeps its accents, so that a team called Ten is
/// not the Vietnamese `Tên`.
fn key(heading: &str) -> String {
    let start = heading.chars().take(100).nfkc();
    let letters: String = start
        .flat_map(char::to_lowercase)
        .filter(|&c| (c.is_alphanumeric() || c == '#') && !"ʼـ".contains(c))
        .map(|c| if c == 'ı' { 'i' } else { c })
        .collect();
    let plain = letters.nfd().filter(|&c| !is_combining_mark(c));
    let plain = plain
        .collect::<String>()
        .replace('ł', "l")
        .replace('đ', "d");
    if plain.len() <= 3 { letters } else { plain }
}

/// Also reads a heading with a remark, or in two languages: `Name (in full)`, `Lớp / Class`.
pub(super) fn heading(text: &str) -> Option<Heading> {
    let known = |text: &str| WORDS.headings.get(&key(text));
    // Such a cell is a whole row, split at the wrong separator.
    if text.contains([';', '|', '\t']) {
        return None;
    }
    if let Some(whole) = known(text) {
        return Some(whole.clone());
    }
    if text.contains(',') && !text.ends_with([')', '）']) {
        let is_name = |part| known(part).is_some_and(|it| it.column.is_name());
        return text.split(',').all(is_name).then_some(Heading {
            column: Column::FullName,
            family_name_first: None,
        });
    }
    let mut parts = text.split(['/', '(', '（', '\n']).map(known);
    let mut found = parts.next()??.clone();
    for other in parts.flatten() {
        match (found.column, other.column) {
            (one, other) if one == other => {}
            (one, other) if one.is_name() && other.is_name() => found.column = Column::FullName,
            _ => return None,
        }
    }
    Some(found)
}

/// Whether a line is a header with only spaces between its columns, and passwords in the last.
pub(super) fn heads_passwords(line: &str) -> bool {
    let holds = |text: &str| heading(text).map(|it| it.column);
    let mut splits = line
        .match_indices(' ')
        .take(10)
        .map(|(at, _)| line.split_at(at));
    splits.clone().any(|(start, _)| holds(start).is_some())
        && splits.any(|(_, end)| holds(end) == Some(Column::Password))
}

pub(super) fn is_also_a_name(text: &str) -> bool {
    WORDS.names.contains(&key(text))
}

/// Whether a cell says `Total`, with or without the figure.
pub(super) fn is_total(text: &str) -> bool {
    let words = text.split([':', '：']).next().unwrap_or_default();
    let words = words.trim_end_matches(|c: char| c.is_numeric());
    WORDS.totals.contains(&key(words))
}

#[cfg(test)]
mod tests {
    use super::{Column, heading, languages};

    #[test]
    fn a_heading_has_one_meaning_in_all_languages() {
        let languages = languages();
        assert_eq!(languages.len(), 16);
        for (column, list) in languages.values().flat_map(|it| &it.headings) {
            for word in list.split(',') {
                assert_eq!(heading(word).map(|it| it.column), Some(*column), "{word}");
            }
        }
    }

    #[test]
    fn a_heading_is_known_however_it_is_spelled() {
        for (text, column) in [
            ("PRENOM :", Some(Column::FirstName)),
            ("ÖĞRENCİ NO", Some(Column::Id)),
            ("Nombre(s)", Some(Column::Name)),
            ("Nom / Prénom", Some(Column::FullName)),
            ("Lớp / Class", Some(Column::Group)),
            ("姓　名", Some(Column::FullName)),
            ("Імʼя", Some(Column::Name)),
            ("Name / Password", None),
            ("Name (in full),Password", None),
            ("Ten", None),
        ] {
            assert_eq!(heading(text).map(|it| it.column), column, "{text}");
        }
    }
}
