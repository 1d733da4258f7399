//! Released names that still work. Most are types that belong to `podium_contest`.

use crate::Transaction;

// Aliases cannot stand in for functions, or for enums whose variants are imported.
#[deprecated(note = "use podium_contest::Eligibility")]
pub use podium_contest::Eligibility as Standing;
#[deprecated(note = "use the same name in podium_contest")]
pub use podium_contest::{
    BoardAccess, Change, Code, Feedback, RejudgeState, Role, SkipReason, check_text, sort_by_name,
};

#[deprecated(note = "use SubmissionReceipt")]
pub type Accepted = crate::SubmissionReceipt;
#[deprecated(note = "use podium_contest::Account")]
pub type Account = podium_contest::Account;
#[deprecated(note = "use podium_contest::AuditEntry")]
pub type AuditEntry = podium_contest::AuditEntry;
#[deprecated(note = "use podium_contest::Clarification")]
pub type Clarification = podium_contest::Clarification;
#[deprecated(note = "use podium_contest::Contest")]
pub type Contest = podium_contest::Contest;
#[deprecated(note = "use podium_contest::ContestProblem")]
pub type ContestProblem = podium_contest::ContestProblem;
#[deprecated(note = "use podium_contest::ContestSettings")]
pub type ContestSettings = podium_contest::ContestSettings;
#[deprecated(note = "use podium_contest::Delivery")]
pub type Delivery = podium_contest::Delivery;
#[deprecated(note = "use podium_contest::Participation")]
pub type Entry = podium_contest::Participation;
#[deprecated(note = "use podium_contest::Event")]
pub type Event = podium_contest::Event;
#[deprecated(note = "use podium_contest::Job")]
pub type Job = podium_contest::Job;
#[deprecated(note = "use podium_contest::Judgement")]
pub type Judgement = podium_contest::Judgement;
#[deprecated(note = "use podium_contest::Medals")]
pub type Medals = podium_contest::Medals;
#[deprecated(note = "use podium_contest::RosterMember")]
pub type Member = podium_contest::RosterMember;
#[deprecated(note = "use podium_contest::NewClarification")]
pub type NewClarification = podium_contest::NewClarification;
#[deprecated(note = "use podium_contest::NewRejudge")]
pub type NewRejudge = podium_contest::NewRejudge;
#[deprecated(note = "use podium_contest::NewSubmission")]
pub type NewSubmission = podium_contest::NewSubmission;
#[deprecated(note = "use podium_contest::NewVersion")]
pub type NewVersion = podium_contest::NewVersion;
#[deprecated(note = "use podium_contest::Opening")]
pub type Opening = podium_contest::Opening;
#[deprecated(note = "use podium_contest::Printout")]
pub type Printout = podium_contest::Printout;
#[deprecated(note = "use podium_contest::ProblemSettings")]
pub type ProblemSettings = podium_contest::ProblemSettings;
#[deprecated(note = "use podium_contest::Refusal")]
pub type Refusal = podium_contest::Refusal;
#[deprecated(note = "use podium_contest::Rejudge")]
pub type Rejudge = podium_contest::Rejudge;
#[deprecated(note = "use podium_contest::RejudgeItem")]
pub type RejudgeItem = podium_contest::RejudgeItem;
#[deprecated(note = "use podium_contest::RunnerAccount")]
pub type RunnerAccount = podium_contest::RunnerAccount;
#[deprecated(note = "use podium_contest::Selection")]
pub type Selection = podium_contest::Selection;
#[deprecated(note = "use podium_contest::Session")]
pub type Session = podium_contest::Session;
#[deprecated(note = "use podium_contest::Skip")]
pub type Skip = podium_contest::Skip;
#[deprecated(note = "use podium_contest::State")]
pub type State = podium_contest::State;
#[deprecated(note = "use podium_contest::Submission")]
pub type Submission = podium_contest::Submission;
#[deprecated(note = "use podium_contest::SubmittedFile")]
pub type SubmittedFile = podium_contest::SubmittedFile;
#[deprecated(note = "use podium_contest::Team")]
pub type Team = podium_contest::Team;
#[deprecated(note = "use podium_contest::Version")]
pub type Version = podium_contest::Version;

impl Transaction<'_> {
    #[deprecated(note = "use put_participations")]
    pub fn put_entries(
        &mut self,
        entries: Vec<podium_contest::Participation>,
    ) -> Result<(), podium_contest::Refusal> {
        self.put_participations(entries)
    }
}
