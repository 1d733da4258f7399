//! What a judge can do to one submission.

use podium_contest::{Action, Override, Refusal, State, Submission};
use podium_grader_core::Grader;
use podium_rules::board::Subtask;
use podium_rules::{Score, SubmissionId, Verdict};
use podium_store::{Store, Transaction};
use serde::Deserialize;
use utoipa::ToSchema;

#[derive(Deserialize, ToSchema)]
pub struct RulingRequest {
    #[serde(flatten)]
    ruling: Ruling,
    /// If given, the ruling is refused with `conflict` unless the submission is still like this.
    base: Option<RulingBase>,
    /// Where the contest has `overrides_need_password`, an override needs this or Basic
    /// authentication. The ruling is recorded under this account.
    pub signature: Option<Signature>,
}

/// A judge's username and password.
#[derive(Deserialize, ToSchema)]
pub struct Signature {
    pub username: String,
    pub password: String,
}

/// The submission as the judge saw it, in the fields of its `jury` notes.
#[derive(Deserialize, ToSchema)]
struct RulingBase {
    /// The number of the current judgement.
    judgement: Option<u64>,
    ignored: Option<String>,
    is_admitted: bool,
    /// Only a claim is checked against this, and against nothing else.
    handler: Option<String>,
}

#[derive(Deserialize, ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
enum Ruling {
    /// Without `score`, the score is full for AC, unchanged for PA, and zero otherwise.
    Override {
        verdict: Verdict,
        score: Option<Score>,
        /// New points for these subtasks. The others keep theirs, and the score is the sum.
        #[serde(default)]
        subtasks: Vec<Subtask>,
        /// `score` or `subtasks` is on the contest's scale, and not on the package's.
        #[serde(default)]
        is_scaled: bool,
        reason: String,
    },
    Ignore {
        reason: String,
    },
    /// Undoes `ignore`.
    Count,
    /// Lets a late or practice submission count, or takes that back.
    Admit {
        is_admitted: bool,
    },
    /// Shows other judges that the caller is handling the submission, or releases that claim.
    Claim {
        is_claimed: bool,
    },
    /// Cancels the submission's job.
    Cancel,
    /// Queues a submission that was cancelled, or has JE or VE.
    Enqueue,
    MoveToFront,
}

impl RulingBase {
    fn check(&self, ruling: &Ruling, now: &Submission) -> Result<(), Refusal> {
        let change = match ruling {
            Ruling::Claim { .. } if self.handler == now.handler => return Ok(()),
            Ruling::Claim { .. } => "has been taken or let go",
            _ if self.judgement != now.judgement => "has had another verdict",
            _ if self.ignored != now.ignored => "has been ignored or counted again",
            _ if self.is_admitted != now.is_admitted => "has had its admission changed",
            _ => return Ok(()),
        };
        Err(Refusal::conflict(format!(
            "Submission {} {change} meanwhile. Look at it again.",
            now.number
        )))
    }
}

impl RulingRequest {
    /// Whether being signed in is not enough for this ruling.
    pub fn needs_password(&self, state: &State, id: &SubmissionId) -> Result<bool, Refusal> {
        let contest = state.contest(&state.submission(id)?.contest)?;
        Ok(matches!(self.ruling, Ruling::Override { .. })
            && contest.settings.overrides_need_password)
    }

    pub async fn apply(
        self,
        store: &Store,
        grader: Grader,
        by: &str,
        id: SubmissionId,
    ) -> Result<(), Refusal> {
        let writing = store.write(by, move |it| {
            if let Some(base) = self.base {
                base.check(&self.ruling, it.state.submission(&id)?)?;
            }
            self.ruling.perform(it, &grader, id)
        });
        Ok(writing.await?)
    }
}

impl Ruling {
    fn perform(
        self,
        it: &mut Transaction,
        grader: &Grader,
        id: SubmissionId,
    ) -> Result<(), Refusal> {
        match self {
            Self::Override {
                verdict,
                score,
                subtasks,
                is_scaled,
                reason,
            } => {
                let mut ruling = Override {
                    verdict,
                    score,
                    subtasks,
                    reason,
                };
                if is_scaled {
                    ruling = it.state.unscale(it.state.submission(&id)?, ruling)?;
                }
                it.perform(Action::Override(id, ruling))
            }
            Self::Ignore { reason } => it.ignore(&id, Some(reason)),
            Self::Count => it.ignore(&id, None),
            Self::Admit { is_admitted } => it.admit(&id, is_admitted),
            Self::Claim { is_claimed } => it.handle_submission(&id, is_claimed),
            Self::Cancel => it.cancel_job(&id),
            Self::Enqueue => it.enqueue(&id),
            Self::MoveToFront => {
                let number = it.state.submission(&id)?.number;
                if !it.state.jobs.contains_key(&number) {
                    return Err(Refusal::conflict("This submission is not waiting."));
                }
                grader.move_to_front(number);
                it.audit("job.front", format!("Submission {number}"));
                Ok(())
            }
        }
    }
}
