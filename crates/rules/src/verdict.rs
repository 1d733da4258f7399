//! The verdicts, with their codes and names.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The outcome of one test, one group or a whole submission.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
pub enum Verdict {
    #[serde(rename = "AC")]
    Accepted,
    #[serde(rename = "PA")]
    PartiallyAccepted,
    #[serde(rename = "PE")]
    PresentationError,
    #[serde(rename = "WA")]
    WrongAnswer,
    #[serde(rename = "TLE")]
    TimeLimit,
    #[serde(rename = "OLE")]
    OutputLimit,
    #[serde(rename = "MLE")]
    MemoryLimit,
    #[serde(rename = "RTE")]
    RuntimeError,
    #[serde(rename = "RFE")]
    RestrictedFunction,
    #[serde(rename = "CE")]
    CompileError,
    #[serde(rename = "JE")]
    JudgeError,
    #[serde(rename = "VE")]
    ValidatorError,
}

impl Verdict {
    pub const ALL: [Self; 12] = [
        Self::Accepted,
        Self::PartiallyAccepted,
        Self::PresentationError,
        Self::WrongAnswer,
        Self::TimeLimit,
        Self::OutputLimit,
        Self::MemoryLimit,
        Self::RuntimeError,
        Self::RestrictedFunction,
        Self::CompileError,
        Self::JudgeError,
        Self::ValidatorError,
    ];

    /// The short form used in JSON, in the database and on the command line.
    pub fn code(self) -> &'static str {
        match self {
            Self::Accepted => "AC",
            Self::PartiallyAccepted => "PA",
            Self::PresentationError => "PE",
            Self::WrongAnswer => "WA",
            Self::TimeLimit => "TLE",
            Self::OutputLimit => "OLE",
            Self::MemoryLimit => "MLE",
            Self::RuntimeError => "RTE",
            Self::RestrictedFunction => "RFE",
            Self::CompileError => "CE",
            Self::JudgeError => "JE",
            Self::ValidatorError => "VE",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Accepted => "Accepted",
            Self::PartiallyAccepted => "Partially accepted",
            Self::PresentationError => "Presentation error",
            Self::WrongAnswer => "Wrong answer",
            Self::TimeLimit => "Time limit exceeded",
            Self::OutputLimit => "Output limit exceeded",
            Self::MemoryLimit => "Memory limit exceeded",
            Self::RuntimeError => "Run-time error",
            Self::RestrictedFunction => "Restricted function",
            Self::CompileError => "Compile error",
            Self::JudgeError => "Judge error",
            Self::ValidatorError => "Validator error",
        }
    }

    /// Whether the host or the problem failed, not the team. Such a verdict counts as pending.
    pub fn is_host_fault(self) -> bool {
        matches!(self, Self::JudgeError | Self::ValidatorError)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.code())
    }
}

#[derive(Debug, thiserror::Error)]
#[error("\"{0}\" is not a verdict; use AC, PA, PE, WA, TLE, OLE, MLE, RTE, RFE, CE, JE or VE")]
pub struct UnknownVerdict(String);

impl FromStr for Verdict {
    type Err = UnknownVerdict;

    fn from_str(code: &str) -> Result<Self, Self::Err> {
        Self::ALL
            .into_iter()
            .find(|verdict| verdict.code() == code)
            .ok_or_else(|| UnknownVerdict(code.to_owned()))
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict;

    #[test]
    fn json_and_text_use_the_same_codes() {
        for verdict in Verdict::ALL {
            assert_eq!(serde_json::to_value(verdict).unwrap(), verdict.code());
            assert_eq!(verdict.code().parse::<Verdict>().unwrap(), verdict);
        }
    }
}
