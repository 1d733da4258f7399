//! What the jury has told the similarity search to leave out.

use podium_problem_core::BlobId;
use podium_rules::{Moment, SubmissionId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// These belong to the whole event, since a school brings its template to every contest.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Exclusions {
    pub templates: Vec<Template>,
    pub dismissals: Vec<Dismissal>,
}

/// Code that teams may share, which the search leaves out of every source.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Template {
    pub name: String,
    pub text: BlobId,
    pub by: String,
    pub at: Moment,
}

/// A judge's finding that two teams' sources for one problem are alike for an honest reason.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Dismissal {
    /// The submissions that the judge compared.
    pub submissions: [SubmissionId; 2],
    pub reason: String,
    pub by: String,
    pub at: Moment,
    /// The number of the two teams' last submission to the problem at that time. The dismissal ends
    /// with their next one, which no judge has seen.
    pub last_submission: u64,
}
