//! The earlier names of public items. Each module re-exports its own.

use crate::similarity::{SimilarPair, Source, similar_pairs};

#[deprecated(note = "use ResolverStep")]
pub use crate::resolver::ResolverStep as Step;
#[deprecated(note = "use GroupMember")]
pub use crate::scoring::GroupMember as Member;

#[deprecated(note = "use TeamLine")]
pub type Line = crate::board::TeamLine;

#[deprecated(note = "use LegacyGrader")]
pub type Grader = crate::scoring::LegacyGrader;

#[deprecated(note = "use ScoredResult")]
pub type Standing = crate::scoring::ScoredResult;

#[deprecated(note = "use SimilarPair")]
pub type Likeness = SimilarPair;

#[deprecated(note = "use similar_pairs")]
pub fn likenesses(sources: &[Source], min_similarity: f64) -> Vec<SimilarPair> {
    similar_pairs(sources, min_similarity)
}
