//! The one problem model. It is stored as JSON, so a field that is added needs a default.

mod evaluate;
mod limits;
mod markup;
mod outputs;
mod prepare;
mod program;
mod run;
mod solution;
mod unused;
mod validate;

use std::collections::{BTreeMap, BTreeSet};

use podium_rules::Score;
use podium_rules::scoring::{Group, GroupMember, Scoring};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub use evaluate::{Blanks, Checker, Comparison, Convention, Evaluate, TokenRules};
pub use limits::{LimitOverride, Limits, RunLimits};
pub use markup::Markup;
pub use outputs::{OutputNames, SubmittedOutput};
pub use prepare::{ANY_LANGUAGE, Commands, Extras, Prepare};
pub use program::{NamedFile, OUTPUT_LANGUAGE, Program, SCRIPTS_LANGUAGE};
pub use run::{Interactor, Passes, Protocol, Run, RunMode};
pub use solution::{Expectation, Scope, ScoreRange, Solution};
pub use unused::{FileKind, UnusedFile};
pub use validate::Faults;

use crate::{BlobId, languages};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = ProblemModel)]
pub struct Problem {
    pub name: String,
    /// A balloon colour that the package suggests, as CSS.
    pub color: Option<String>,
    pub statements: Vec<Statement>,
    pub samples: Vec<Sample>,
    /// Files that contestants may download.
    pub attachments: Vec<NamedFile>,
    pub limits: Limits,
    pub tests: Vec<Test>,
    pub prepare: Prepare,
    pub run: Run,
    pub evaluate: Evaluate,
    pub scoring: Scoring,
    /// The legacy grader program, for groups whose legacy ICPC settings ask for one.
    pub grader: Option<Program>,
    /// A program that receives every test's result, and may replace the verdict and the score.
    pub summary: Option<Program>,
    /// A program that controls the whole judging, in place of the stages. Only an admin may import
    /// or enable a controller.
    pub controller: Option<Program>,
    pub solutions: Vec<Solution>,
    /// The package's files of which the jury has yet to say what they are.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unused_files: Vec<UnusedFile>,
}

/// A statement in one language: HTML, a PDF, or both.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = ProblemStatement)]
pub struct Statement {
    /// A language code such as `en`.
    pub language: String,
    pub source: Option<StatementSource>,
    /// Sanitized HTML, which names its pictures as `assets/NAME`.
    pub html: Option<BlobId>,
    pub pdf: Option<BlobId>,
    pub assets: BTreeMap<String, BlobId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct StatementSource {
    pub markup: Markup,
    pub blob: BlobId,
}

/// An example that contestants see. Judging uses only tests.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = ProblemSample)]
pub struct Sample {
    pub name: String,
    pub input: Option<BlobId>,
    pub output: Option<BlobId>,
    /// A transcript: lines that start with `>` are the solution's, lines that start with `<` are
    /// the interactor's, and `---` starts a pass.
    pub interaction: Option<BlobId>,
    /// Downloaded in place of `input`, which is then only shown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input_download: Option<BlobId>,
    /// Downloaded in place of `output`, which is then only shown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub output_download: Option<BlobId>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = ProblemTest)]
pub struct Test {
    pub name: String,
    pub input: BlobId,
    /// The empty blob if the checker needs no answer.
    pub answer: BlobId,
    /// Samples are run first.
    pub is_sample: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub limits: Vec<LimitOverride>,
    /// Command-line arguments for the solution.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub arguments: Vec<String>,
    /// Placed in the solution's working folder.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<NamedFile>,
    /// Arguments for the checker or interactor, after that program's own arguments.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub checker_arguments: Vec<String>,
    /// Replaces the problem's comparison for this test.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub comparison: Option<Comparison>,
    /// The submitted file that answers this test, if it takes one. See [`Test::output_file`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub output_name: Option<String>,
    /// The package's name for the test's group, which a testlib checker is told.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group: Option<String>,
    /// What the package tells judges of the test.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub description: String,
    /// Has no effect in an output-only problem, where every test takes a file.
    #[serde(skip_serializing_if = "SubmittedOutput::is_never")]
    pub submitted_output: SubmittedOutput,
}

impl Sample {
    pub fn downloaded_input(&self) -> Option<BlobId> {
        self.input_download.or(self.input)
    }

    pub fn downloaded_output(&self) -> Option<BlobId> {
        self.output_download.or(self.output)
    }
}

impl Test {
    pub fn new(name: impl Into<String>, input: BlobId, answer: BlobId) -> Self {
        Self {
            name: name.into(),
            input,
            answer,
            ..Self::default()
        }
    }

    /// The name under which a contestant submits this test's output.
    pub fn output_file(&self) -> String {
        let own_name = self.name.rsplit('/').next().unwrap_or_default();
        self.output_name
            .clone()
            .unwrap_or_else(|| format!("{own_name}.out"))
    }
}

impl Problem {
    /// A pass-fail problem with default limits and no tests yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    pub fn max_score(&self) -> Score {
        self.scoring.max_score()
    }

    pub fn has_controller(&self) -> bool {
        self.controller.is_some()
    }

    pub fn is_output_only(&self) -> bool {
        self.run.mode == RunMode::OutputOnly
    }

    pub fn is_interactive(&self) -> bool {
        matches!(self.run.mode, RunMode::Interactive(_))
    }

    /// Whether the interactor is omegaUp's `Main`, which is told the test's name and prints the
    /// output.
    pub fn is_libinteractive(&self) -> bool {
        matches!(&self.run.mode, RunMode::Interactive(it) if it.protocol == Protocol::Libinteractive)
    }

    /// Whether a submission may be in this language.
    pub fn allows(&self, language: &str) -> bool {
        if self.is_output_only() || language == OUTPUT_LANGUAGE {
            return self.takes_outputs() && language == OUTPUT_LANGUAGE;
        }
        let allowed = &self.prepare.languages;
        allowed.is_empty()
            || languages::ids_in_problems(language).any(|own| allowed.iter().any(|id| id == own))
    }

    /// The programs that take part in judging, each with its role.
    pub fn programs(&self) -> Vec<(&'static str, &Program)> {
        let interactor = match &self.run.mode {
            RunMode::Interactive(interactor) => Some(&interactor.program),
            _ => None,
        };
        let checkers = self.evaluate.checkers.iter();
        [
            ("source check", self.prepare.source_check.as_ref()),
            ("interactor", interactor),
            ("grader", self.grader.as_ref()),
            ("summary program", self.summary.as_ref()),
            ("controller", self.controller.as_ref()),
        ]
        .into_iter()
        .filter_map(|(role, program)| Some((role, program?)))
        .chain(checkers.map(|checker| ("checker", &checker.program)))
        .collect()
    }

    /// The blobs that judging can need.
    pub fn judging_blobs(&self) -> BTreeSet<BlobId> {
        let programs = self.programs().into_iter();
        let extras = self.prepare.extras.values();
        let files = programs
            .flat_map(|(_, program)| &program.files)
            .chain(extras.flat_map(|extras| extras.files.iter().chain(&extras.run_files)))
            .chain(self.tests.iter().flat_map(|test| &test.files));
        let data = self.tests.iter().flat_map(|test| [test.input, test.answer]);
        files.map(|file| file.blob).chain(data).collect()
    }

    /// Every blob that the problem names.
    pub fn blobs(&self) -> BTreeSet<BlobId> {
        let mut blobs = self.judging_blobs();
        for statement in &self.statements {
            let source = statement.source.map(|source| source.blob);
            blobs.extend([source, statement.html, statement.pdf].iter().flatten());
            blobs.extend(statement.assets.values());
        }
        for sample in &self.samples {
            let shown = [sample.input, sample.output, sample.interaction];
            let downloads = [sample.input_download, sample.output_download];
            blobs.extend(shown.iter().chain(&downloads).flatten());
        }
        let solutions = self.solutions.iter();
        let sources = solutions.flat_map(|solution| &solution.program.files);
        blobs.extend(sources.chain(&self.attachments).map(|file| file.blob));
        blobs.extend(self.unused_files.iter().flat_map(UnusedFile::blobs));
        blobs
    }

    /// Removes a test, and updates the test indices in groups and expectations.
    pub fn remove_test(&mut self, index: usize) {
        if index >= self.tests.len() {
            return;
        }
        self.tests.remove(index);
        for group in &mut self.scoring.groups {
            remove_from_group(group, index);
        }
        let solutions = self.solutions.iter_mut();
        for expectation in solutions.flat_map(|solution| &mut solution.expectations) {
            if let Scope::Tests(tests) = &mut expectation.scope {
                tests.retain_mut(|test| renumber(test, index));
            }
        }
    }
}

fn remove_from_group(group: &mut Group, removed: usize) {
    group.members.retain_mut(|member| match member {
        GroupMember::Test { test, .. } => renumber(test, removed),
        GroupMember::Group(inner) => {
            remove_from_group(inner, removed);
            true
        }
    });
}

/// Updates a test index after the removal of test `removed`. Returns `false` for the removed test
/// itself.
fn renumber(test: &mut usize, removed: usize) -> bool {
    let stays = *test != removed;
    *test -= usize::from(*test > removed);
    stays
}
