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
    /// All must accept.
    pub checkers: Vec<Checker>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Comparison {
    /// Byte for byte. A difference in white space alone is PE.
    Exact,
    Tokens(TokenRules),
    /// The same tokens on each line. Case matters, and empty lines at the end do not.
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
}

/// How a checker is called, and how it answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = CheckerConvention)]
pub enum Convention {
    Icpc,
    /// As `Icpc`, and it must write `score.txt` when it accepts.
    IcpcScored,
    /// Its points are out of the test's weight.
    Testlib,
    /// Its points are out of 100.
    TestlibPercent,
    Omegaup,
    Sio2,
    Cms,
    /// The old special judge, with arguments.
    Tioj,
    /// The new special judge, with a JSON file.
    TiojJson,
}

impl Default for Comparison {
    fn default() -> Self {
        Self::Tokens(TokenRules::default())
    }
}

impl Comparison {
    pub const DEFAULT_TOLERANCE: f64 = 1e-6;

    /// Tokens in which case matters.
    pub fn tokens() -> Self {
        Self::Tokens(TokenRules {
            case_sensitive: true,
            ..TokenRules::default()
        })
    }

    /// Tokens, with numbers equal within an absolute or relative tolerance.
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
        }
    }
}
