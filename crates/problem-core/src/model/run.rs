//! How a solution is run on a test: its input and output, interactors and passes.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Program;

/// How a solution is run on a test.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = RunStage)]
pub struct Run {
    pub mode: RunMode,
    pub passes: Passes,
    /// As in CMS, standard input is also the file `input.txt`, and a solution may write
    /// `output.txt` in place of standard output.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub streams_are_files: bool,
    /// As on Windows, a solution may spell the named files in any letter case.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub ignores_name_case: bool,
    /// A solution may use standard input and output in place of the named files.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub allows_streams: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum RunMode {
    #[default]
    Streams,
    /// Files in the working folder. Where a name is missing, the standard stream is used.
    Files {
        input: Option<String>,
        output: Option<String>,
    },
    Interactive(Interactor),
    /// The submission is a file of output per test.
    OutputOnly,
    /// The solution runs twice, with the step's number from 0 and a path as its arguments. The first
    /// step reads the test and writes to the path. The second reads the path and prints the output.
    TwoSteps,
}

/// A program that talks to the solution while it runs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Interactor {
    pub program: Program,
    pub protocol: Protocol,
    /// How many copies of the solution run at once. The ICPC and testlib protocols take only one.
    pub processes: u32,
    #[serde(default)]
    pub arguments: Vec<String>,
    /// In the ICPC protocol, whether the interactor must write `score.txt` when it accepts.
    #[serde(default)]
    pub must_score: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[schema(as = InteractorProtocol)]
pub enum Protocol {
    Icpc,
    /// The problem's checkers, if any, then judge the file that the interactor wrote.
    Testlib,
    Sio2,
    Cms {
        /// The solution gets the paths of its pipes as arguments, not as its standard streams.
        uses_fifos: bool,
        /// As in old tasks, each side's two paths come in the opposite order.
        is_reversed: bool,
    },
    /// omegaUp's function calls, through glue in both programs. What the interactor prints is
    /// evaluated as the output.
    Libinteractive,
}

/// How often a solution is run on one test.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Passes {
    #[default]
    Single,
    /// An ICPC checker or interactor asks for another pass by writing that pass's input.
    OnRequest { at_most: u32 },
    /// Each pass reads the previous pass's output, or what the testlib interactor wrote.
    Chained { count: u32 },
    /// TIOJ's stages: as `Chained`, with the pass's number from 0 as an argument, and one time
    /// limit for all passes.
    Stages { count: u32 },
}

impl Interactor {
    pub fn new(program: Program, protocol: Protocol) -> Self {
        Self {
            program,
            protocol,
            processes: 1,
            arguments: Vec::new(),
            must_score: false,
        }
    }
}

impl Passes {
    pub fn at_most(self) -> u32 {
        match self {
            Self::Single => 1,
            Self::OnRequest { at_most: count }
            | Self::Chained { count }
            | Self::Stages { count } => count,
        }
    }
}
