//! The parts of `problem.xml` that matter for judging.

use serde::Deserialize;

/// An element whose children are all of one kind.
#[derive(Deserialize)]
pub(crate) struct List<T> {
    #[serde(rename = "$value", default = "Vec::new")]
    pub items: Vec<T>,
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self { items: Vec::new() }
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct ProblemXml {
    pub names: List<NameElement>,
    pub statements: List<StatementElement>,
    pub judging: JudgingElement,
    pub files: FilesElement,
    pub assets: AssetsElement,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct NameElement {
    #[serde(rename = "@language")]
    pub language: String,
    #[serde(rename = "@value")]
    pub value: String,
    #[serde(rename = "@name")]
    pub name: String,
}

#[derive(Deserialize)]
pub(super) struct StatementElement {
    #[serde(rename = "@language", default)]
    pub language: String,
    #[serde(rename = "@path")]
    pub path: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct JudgingElement {
    #[serde(rename = "@input-file")]
    pub input_file: String,
    #[serde(rename = "@output-file")]
    pub output_file: String,
    #[serde(rename = "@run-count")]
    pub run_count: String,
    #[serde(rename = "@treat-points-from-checker-as-percent")]
    pub points_are_percent: String,
    #[serde(rename = "testset")]
    pub test_sets: Vec<TestSet>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub(super) struct TestSet {
    #[serde(rename = "@name")]
    pub name: String,
    pub time_limit: String,
    pub memory_limit: String,
    pub test_count: String,
    pub input_path_pattern: String,
    pub answer_path_pattern: String,
    pub tests: List<TestElement>,
    pub groups: List<GroupElement>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct TestElement {
    #[serde(rename = "@cmd")]
    pub command: String,
    #[serde(rename = "@from-file")]
    pub from_file: String,
    #[serde(rename = "@sample")]
    pub sample: String,
    #[serde(rename = "@group")]
    pub group: String,
    #[serde(rename = "@points")]
    pub points: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct GroupElement {
    #[serde(rename = "@name")]
    pub name: String,
    #[serde(rename = "@points")]
    pub points: String,
    #[serde(rename = "@points-policy")]
    pub policy: String,
    pub dependencies: List<DependencyElement>,
}

#[derive(Deserialize)]
pub(super) struct DependencyElement {
    #[serde(rename = "@group")]
    pub group: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct FilesElement {
    pub resources: List<ResourceElement>,
    pub attachments: List<ResourceElement>,
    pub executables: List<ProgramElement>,
}

#[derive(Deserialize)]
pub(super) struct ResourceElement {
    #[serde(rename = "@path")]
    pub path: String,
    /// Patterns such as `cpp.*`, with `;` between them.
    #[serde(rename = "@for-types", default)]
    pub for_types: String,
    #[serde(default)]
    pub stages: List<NameElement>,
    #[serde(default)]
    pub assets: List<NameElement>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct AssetsElement {
    pub checker: Option<ProgramElement>,
    pub interactor: Option<ProgramElement>,
    pub validator: Option<ProgramElement>,
    pub validators: List<ProgramElement>,
    pub solutions: List<ProgramElement>,
}

#[derive(Deserialize)]
pub(super) struct ProgramElement {
    #[serde(rename = "@tag", default)]
    pub tag: String,
    pub source: SourceElement,
}

#[derive(Deserialize)]
pub(super) struct SourceElement {
    #[serde(rename = "@path")]
    pub path: String,
    /// The compiler, such as `cpp.g++17`.
    #[serde(rename = "@type", default)]
    pub kind: String,
}
