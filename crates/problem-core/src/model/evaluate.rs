//! How a solution's output is judged: built-in comparisons and checkers.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Program;

/// How a solution's output is judged.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = EvaluateStage)]
pub struct Evaluate {
    /// Used when there is no checker.
    pub comparison: Comparison,
    /// An output is accepted only if every checker accepts it.
    pub checkers: Vec<Checker>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Comparison {
    /// Byte for byte. A difference in white space alone is PE.
    Exact,
    Tokens(TokenRules),
    /// Each line must have the same tokens. Case matters, and empty lines at the end do not.
    Lines {
        blanks: Blanks,
    },
    /// omegaUp's `token` and `token-caseless`: Unicode white space and case.
    UnicodeTokens {
        ignores_case: bool,
    },
    /// omegaUp's `token-numeric`: only runs of digits, `.` and `-` count.
    Numbers {
        tolerance: f64,
    },
    /// omegaUp's `literal`: the output's first token is the score, from 0 to 1.
    Literal,
}

/// The flags of the ICPC default validator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct TokenRules {
    pub case_sensitive: bool,
    pub space_sensitive: bool,
    pub absolute_tolerance: Option<f64>,
    pub relative_tolerance: Option<f64>,
}

/// What separates the tokens of a line, besides space, tab, VT and CR.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Blanks {
    /// Form feed.
    #[default]
    Cms,
    /// NUL.
    Sio2,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Checker {
    pub program: Program,
    pub convention: Convention,
    #[serde(default)]
    pub arguments: Vec<String>,
    /// As in CMS's BatchAndOutput, the convention's arguments are followed by `outputonly` for a test
    /// that only a file can answer, and otherwise by `batch`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub gets_test_kind: bool,
}

/// How a checker is called, and how it answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = CheckerConvention)]
pub enum Convention {
    Icpc,
    /// As `Icpc`, and the checker must write `score.txt` when it accepts.
    IcpcScored,
    /// The checker's points are out of the test's weight.
    Testlib,
    /// The checker's points are out of 100.
    TestlibPercent,
    Omegaup,
    Sio2,
    Cms,
    /// TIOJ's old special judge, which is called with arguments.
    Tioj,
    /// TIOJ's new special judge, which is called with a JSON file.
    TiojJson,
    /// Lemon's special judge, which writes the test's points to a file.
    Lemon,
}

impl Default for Comparison {
    fn default() -> Self {
        Self::Tokens(TokenRules::default())
    }
}

impl Comparison {
    pub const DEFAULT_TOLERANCE: f64 = 1e-6;

    /// Compares tokens, and case matters.
    pub fn tokens() -> Self {
        Self::Tokens(TokenRules {
            case_sensitive: true,
            ..TokenRules::default()
        })
    }

    /// Compares tokens. Numbers are equal within an absolute or relative tolerance.
    pub fn numeric(tolerance: f64) -> Self {
        Self::Tokens(TokenRules {
            absolute_tolerance: Some(tolerance),
            relative_tolerance: Some(tolerance),
            ..TokenRules::default()
        })
    }
}

impl Checker {
    pub fn new(program: Program, convention: Convention) -> Self {
        Self {
            program,
            convention,
            arguments: Vec::new(),
            gets_test_kind: false,
        }
    }
}
