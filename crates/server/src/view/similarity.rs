//! Similar submissions, as the jury sees them.

use podium_contest::{Dismissal, Template};
use podium_rules::similarity::Passage;
use serde::Serialize;
use utoipa::ToSchema;

use super::SubmissionView;

#[derive(Serialize, ToSchema)]
pub struct SimilarityReport {
    /// How many submissions were looked at.
    pub submissions: usize,
    /// How many pairs were found, without the dismissed ones. At most 500 are listed.
    pub total: usize,
    /// The most alike first. Two teams appear at most once for a problem.
    pub pairs: Vec<SimilarPairView>,
    /// The pairs that were found, and that a judge has dismissed.
    pub dismissed: Vec<SimilarPairView>,
    /// The code that was left out of every source.
    pub templates: Vec<Template>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = SimilarPair)]
pub struct SimilarPairView {
    /// The earlier submission.
    pub first: SubmissionView,
    pub second: SubmissionView,
    /// From 60 to 100.
    pub percent: u32,
    pub dismissal: Option<Dismissal>,
}

#[derive(Serialize, ToSchema)]
pub struct SideBySide {
    pub first: ComparedSource,
    pub second: ComparedSource,
    /// Without the templates' code.
    pub passages: Vec<Passage>,
    pub dismissal: Option<Dismissal>,
}

#[derive(Serialize, ToSchema)]
pub struct ComparedSource {
    pub submission: SubmissionView,
    /// The submission's files, one after another, up to 64 KiB.
    pub text: String,
    pub is_cut: bool,
}
