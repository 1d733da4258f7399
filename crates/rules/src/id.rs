//! The text ids of contests, rankings, problems, teams and submissions.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

const MAX_CHARS: usize = 64;

#[derive(Debug, thiserror::Error)]
#[error(
    "{text:?} cannot be a {kind}: use 1 to {MAX_CHARS} characters, not only dots, \
     with no slashes, line breaks or outer blanks"
)]
pub struct InvalidId {
    kind: &'static str,
    text: String,
}

/// Ids appear as segments of URLs and of paths in exports, so none may look like a path.
fn check(kind: &'static str, text: &str) -> Result<Arc<str>, InvalidId> {
    let valid = text.chars().count() <= MAX_CHARS
        && text.trim() == text
        && text.chars().any(|c| c != '.')
        && !text.contains(|c: char| c.is_control() || c == '/' || c == '\\');
    if valid {
        return Ok(text.into());
    }
    let text = text.chars().take(2 * MAX_CHARS).collect();
    Err(InvalidId { kind, text })
}

macro_rules! text_id {
    ($(#[$doc:meta])* $name:ident, $kind:literal) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema)]
        #[serde(try_from = "String")]
        #[schema(value_type = String)]
        pub struct $name(Arc<str>);

        impl $name {
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl FromStr for $name {
            type Err = InvalidId;

            fn from_str(text: &str) -> Result<Self, InvalidId> {
                check($kind, text).map(Self)
            }
        }

        impl TryFrom<String> for $name {
            type Error = InvalidId;

            fn try_from(text: String) -> Result<Self, InvalidId> {
                text.parse()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(&self.0)
            }
        }
    };
}

text_id!(ContestId, "contest id");
text_id!(RankingId, "ranking id");
text_id!(
    /// Unique within one contest.
    ProblemId,
    "problem id"
);
text_id!(
    /// The roster's own id, kept as text so that `007` stays `007`.
    TeamId,
    "team id"
);
text_id!(
    /// Random, so that an id reveals nothing about other teams' submissions.
    SubmissionId,
    "submission id"
);

#[cfg(test)]
mod tests {
    use super::TeamId;

    #[test]
    fn ids_keep_their_text_and_never_look_like_paths() {
        for text in ["007", "équipe 1", "a.b"] {
            assert_eq!(text.parse::<TeamId>().unwrap().as_str(), text);
        }
        for text in ["", "..", "a/b", "a\\b", "a\nb", " a", &"x".repeat(65)] {
            assert!(text.parse::<TeamId>().is_err(), "{text:?}");
        }
    }
}
