//! Makes ids for new contests, problems and teams.

use std::str::FromStr;

use podium_contest::Refusal;
use podium_rules::{InvalidId, TeamId};

/// An id made from the letters and digits of a name. A number is added if that id is taken.
pub fn unused_id<Id: FromStr<Err = InvalidId>>(
    name: &str,
    is_taken: impl Fn(&Id) -> bool,
) -> Result<Id, Refusal> {
    let name = name.to_lowercase();
    let words = name
        .split(|c: char| !c.is_alphanumeric())
        .filter(|it| !it.is_empty());
    let stem: String = words
        .collect::<Vec<_>>()
        .join("-")
        .chars()
        .take(40)
        .collect();
    let stem = if stem.is_empty() { "untitled" } else { &stem };
    let mut id = stem.parse().map_err(Refusal::invalid)?;
    for number in 2.. {
        if !is_taken(&id) {
            break;
        }
        id = format!("{stem}-{number}")
            .parse()
            .map_err(Refusal::invalid)?;
    }
    Ok(id)
}

/// The lowest number from `first` on that is not taken as a team id.
pub fn unused_number(first: usize, is_taken: impl Fn(&TeamId) -> bool) -> Result<TeamId, Refusal> {
    let mut ids = (first..).filter_map(|number| number.to_string().parse().ok());
    ids.find(|id| !is_taken(id))
        .ok_or_else(|| Refusal::invalid("No team id is free."))
}
