//! The changes that actions make, which the store saves and the state applies.

use std::sync::Arc;

use podium_rules::{ContestId, TeamId};

use crate::records::CellKey;
use crate::{
    Account, Clarification, Collection, Contest, Delivery, Event, Job, Judgement, Opening,
    Participation, Printout, Rejudge, RunnerAccount, Seal, Session, Shadow, Shadowed, Sitting,
    Submission, Team, Version,
};

/// A record that was added, replaced or removed.
#[derive(Clone, Debug)]
pub enum Change {
    Event(Arc<Event>),
    Contest(Arc<Contest>),
    ContestRemoved(ContestId),
    Seal(Arc<Seal>),
    SealRemoved(ContestId),
    Collection(Arc<Collection>),
    Shadow(Arc<Shadow>),
    Shadowed(Arc<Shadowed>),
    Version(Arc<Version>),
    Team(Arc<Team>),
    TeamRemoved(TeamId),
    /// The id of a removed team, which is not given out again.
    TeamIdRetired(TeamId),
    Entry(Arc<Participation>),
    EntryRemoved(ContestId, TeamId),
    Sitting(Arc<Sitting>),
    SittingRemoved(ContestId, TeamId),
    Account(Arc<Account>),
    AccountRemoved(String),
    Session(Arc<Session>),
    /// Holds the hash of the session's token.
    SessionEnded(String),
    Opening(Arc<Opening>),
    OpeningRemoved(CellKey),
    Submission(Arc<Submission>),
    Judgement(Arc<Judgement>),
    Job(Arc<Job>),
    /// Holds the number of the job's submission.
    JobEnded(u64),
    Rejudge(Arc<Rejudge>),
    Clarification(Arc<Clarification>),
    Delivery(Arc<Delivery>),
    DeliveryRemoved(CellKey),
    Printout(Arc<Printout>),
    Runner(Arc<RunnerAccount>),
    RunnerRevoked(String),
}
