//! The error for a request that breaks a rule.

use std::fmt::Display;
use std::io::ErrorKind;

use podium_problem_core::BlobError;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The kind of a refusal, for programs to branch on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = ErrorCode)]
pub enum Code {
    Invalid,
    Unauthenticated,
    Forbidden,
    NotFound,
    Conflict,
    TooLarge,
    /// The gap between submissions has not passed, or there were too many requests.
    TooSoon,
    /// The contest has not started, is paused or has ended.
    NotOpen,
    LanguageNotAllowed,
    DiskFull,
    Internal,
}

/// The rule that a team's request broke, where the code alone does not tell. With it, a page can
/// give the refusal in another language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[schema(as = RefusalReason)]
#[non_exhaustive]
pub enum Reason {
    Paused,
    Ended,
    BlankText,
    TooManyCharacters {
        limit: usize,
    },
    TooManyLines {
        limit: usize,
    },
    TooManyBytes {
        limit: u64,
    },
    TooManyFiles {
        limit: usize,
    },
    /// The team has this many questions or printouts that nobody has dealt with.
    TooManyWaiting {
        limit: usize,
    },
    /// The team has sent all the requests of this kind that it may.
    QuotaUsed {
        limit: usize,
    },
    EmptySubmission,
    DuplicateFileName,
    InvalidFileName,
    DamagedZip,
    /// The request's body did not arrive whole. Sending it again may work.
    BrokenUpload,
    /// The standby has taken over, or may have. The request can succeed on the right host.
    NotHost,
    TrialRunning,
    TrialInterrupted,
    TrialUnsupported,
    TrialWithoutMachine,
    TeamNameTaken,
    UsernameTaken,
    AccountDisabled,
    InvalidUsername,
    AppealsClosed,
    /// The submission has an appeal that the jury has not answered.
    AppealWaiting,
    /// The team has made all the submissions that the contest allows, to the problem or in all.
    SubmissionsUsed {
        limit: u32,
    },
    NoTokenLeft,
    /// A token or a choice needs a submission that counts and compiles, and a token a judged one.
    UnfitSubmission,
    /// The jury starts this team's clock.
    StartedByJury,
    OtherMachine,
}

/// Why a request was not carried out: it breaks a rule, or the host failed. Nothing was changed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    pub code: Code,
    pub message: String,
    /// How long to wait before trying again.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub retry_after_seconds: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<Reason>,
}

impl Refusal {
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            retry_after_seconds: None,
            reason: None,
        }
    }

    pub fn because(self, reason: Reason) -> Self {
        Self {
            reason: Some(reason),
            ..self
        }
    }

    pub fn invalid(message: impl Display) -> Self {
        Self::new(Code::Invalid, message.to_string())
    }

    pub fn conflict(message: impl Into<String>) -> Self {
        Self::new(Code::Conflict, message)
    }

    pub fn forbidden(message: impl Into<String>) -> Self {
        Self::new(Code::Forbidden, message)
    }

    pub fn not_found(kind: &str, id: impl Display) -> Self {
        let message = format!("There is no {kind} \"{:.64}\".", id.to_string());
        Self::new(Code::NotFound, message)
    }

    /// The host failed, through no fault of the request.
    pub fn internal(cause: impl Display) -> Self {
        Self::new(Code::Internal, cause.to_string())
    }

    pub fn damaged_file() -> Self {
        Self::internal("A file that this needs is damaged on the host. The jury has been told.")
    }

    pub fn disk_full() -> Self {
        let message =
            "The host's disk is full, so nothing was saved. Free some space, then try again.";
        Self::new(Code::DiskFull, message)
    }

    pub fn too_soon(message: impl Into<String>, seconds: u64) -> Self {
        Self {
            retry_after_seconds: Some(seconds),
            ..Self::new(Code::TooSoon, message)
        }
    }
}

impl From<BlobError> for Refusal {
    fn from(error: BlobError) -> Self {
        match error.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Self::disk_full(),
            _ if error.damaged().is_some() => Self::damaged_file(),
            _ => Self::internal(error),
        }
    }
}

/// Refuses text that is blank or has more than `limit` characters. `what` names the text at the
/// start of the message, as in "A name".
pub fn check_text(what: &str, text: &str, limit: usize) -> Result<(), Refusal> {
    if text.trim().is_empty() {
        return Err(Refusal::invalid(format!("{what} cannot be empty.")).because(Reason::BlankText));
    }
    if text.chars().count() > limit {
        let message = format!("{what} can have at most {limit} characters.");
        return Err(
            Refusal::new(Code::TooLarge, message).because(Reason::TooManyCharacters { limit })
        );
    }
    Ok(())
}
