//! The parts of `problem.xml` that matter for judging.

use serde::Deserialize;

/// An element whose children are all of one kind.
#[derive(Deserialize)]
pub(super) struct List<T> {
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
pub(super) struct Description {
    pub names: List<Name>,
    pub statements: List<Statement>,
    pub judging: Judging,
    pub files: Files,
    pub assets: Assets,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Name {
    #[serde(rename = "@language")]
    pub language: String,
    #[serde(rename = "@value")]
    pub value: String,
    #[serde(rename = "@name")]
    pub name: String,
}

#[derive(Deserialize)]
pub(super) struct Statement {
    #[serde(rename = "@language", default)]
    pub language: String,
    #[serde(rename = "@path")]
    pub path: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Judging {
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
    pub tests: List<Test>,
    pub groups: List<Group>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct Test {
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
pub(super) struct Group {
    #[serde(rename = "@name")]
    pub name: String,
    #[serde(rename = "@points")]
    pub points: String,
    #[serde(rename = "@points-policy")]
    pub policy: String,
    pub dependencies: List<Dependency>,
}

#[derive(Deserialize)]
pub(super) struct Dependency {
    #[serde(rename = "@group")]
    pub group: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Files {
    pub resources: List<Resource>,
    pub attachments: List<Resource>,
    pub executables: List<Program>,
}

#[derive(Deserialize)]
pub(super) struct Resource {
    #[serde(rename = "@path")]
    pub path: String,
    /// Patterns such as `cpp.*`, with `;` between them.
    #[serde(rename = "@for-types", default)]
    pub for_types: String,
    #[serde(default)]
    pub stages: List<Name>,
    #[serde(default)]
    pub assets: List<Name>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Assets {
    pub checker: Option<Program>,
    pub interactor: Option<Program>,
    pub validator: Option<Program>,
    pub validators: List<Program>,
    pub solutions: List<Program>,
}

#[derive(Deserialize)]
pub(super) struct Program {
    #[serde(rename = "@tag", default)]
    pub tag: String,
    pub source: Source,
}

#[derive(Deserialize)]
pub(super) struct Source {
    #[serde(rename = "@path")]
    pub path: String,
    /// Such as `cpp.g++17`.
    #[serde(rename = "@type", default)]
    pub kind: String,
}
