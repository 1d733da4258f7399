//! Lays a problem out in the ICPC problem package format, version 2023-07, as problemtools reads it.
//!
//! That format cannot express every problem, so the folder also has `podium.json`, from which Podium
//! reads the problem back exactly. Each thing that other systems will miss is a *gap*.

mod data;
mod groups;
mod programs;
mod solutions;
mod statements;

use std::collections::{BTreeMap, HashSet};

use bytesize::ByteSize;
use podium_problem_core::{BlobId, BlobStore, Passes, Problem, Program, RunMode};
use serde_json::{Value, json};

use super::ExportError;
use super::layout::{ExportLayout, portable_name};
use super::manifest::{ExportManifest, MANIFEST};

/// Holds the files that only `podium.json` refers to.
const OWN_FOLDER: &str = "podium";

pub struct IcpcProblem {
    pub files: Vec<PackageFile>,
    /// What other systems will lack or judge differently, each as a sentence.
    pub gaps: Vec<String>,
}

pub struct PackageFile {
    /// Relative to the problem's folder.
    pub path: String,
    pub content: FileSource,
    pub is_executable: bool,
}

pub enum FileSource {
    Blob(BlobId),
    Text(String),
}

struct IcpcWriter<'a> {
    problem: &'a Problem,
    blobs: &'a BlobStore,
    files: Vec<PackageFile>,
    /// In lower case, since Windows and macOS ignore case.
    taken: HashSet<String>,
    gaps: Vec<String>,
}

impl PackageFile {
    pub fn new(path: &str, content: FileSource) -> Self {
        Self {
            path: path.to_owned(),
            content,
            is_executable: false,
        }
    }
}

impl IcpcProblem {
    /// The format requires an accepted solution, so `stand_in` is used if the jury has none.
    pub fn new(
        problem: &Problem,
        blobs: &BlobStore,
        stand_in: Option<&Program>,
    ) -> Result<Self, ExportError> {
        let mut writer = IcpcWriter {
            problem,
            blobs,
            files: Vec::new(),
            taken: HashSet::new(),
            gaps: Vec::new(),
        };
        writer.name_missing_features();
        let validator = writer.add_validator()?;
        writer.add_included_files();
        writer.add_data(&validator);
        writer.add_solutions(stand_in);
        let languages = writer.add_statements()?;
        writer.add_metadata(&languages);
        writer.add_manifest()?;
        Ok(Self {
            files: writer.files,
            gaps: writer.gaps,
        })
    }
}

impl IcpcWriter<'_> {
    fn add(&mut self, path: &str, content: FileSource) {
        let parts = path.split('/').map(|it| match it {
            ".timelimit" => it.to_owned(),
            _ => portable_name(it),
        });
        let mut path = Vec::from_iter(parts).join("/");
        while !self.taken.insert(path.to_lowercase()) {
            path.insert(path.rfind('/').map_or(0, |it| it + 1), '_');
        }
        self.files.push(PackageFile {
            is_executable: path.ends_with("/build") || path.ends_with("/run"),
            path,
            content,
        });
    }

    fn add_blob(&mut self, path: &str, blob: BlobId) {
        self.add(path, FileSource::Blob(blob));
    }

    fn add_text(&mut self, path: &str, text: impl Into<String>) {
        self.add(path, FileSource::Text(text.into()));
    }

    fn gap(&mut self, sentence: impl Into<String>) {
        let sentence = sentence.into();
        if !self.gaps.contains(&sentence) {
            self.gaps.push(sentence);
        }
    }

    fn name_missing_features(&mut self) {
        let Problem {
            run, tests, limits, ..
        } = self.problem;
        let features = [
            (
                matches!(run.mode, RunMode::Files { .. }),
                "solutions that read and write named files",
            ),
            (
                run.mode == RunMode::TwoSteps,
                "solutions that run in two steps",
            ),
            (
                matches!(run.passes, Passes::Chained { .. } | Passes::Stages { .. }),
                "runs that read the previous run's output",
            ),
            (
                self.problem.is_mixed(),
                "tests that take either a program or an output file",
            ),
            (
                tests.iter().any(|it| !it.limits.is_empty()),
                "limits for single tests",
            ),
            (!limits.overrides.is_empty(), "limits for single languages"),
            (
                self.problem.prepare.source_check.is_some(),
                "a check of the source",
            ),
            (self.problem.summary.is_some(), "a summary program"),
            (self.problem.has_controller(), "a controller"),
        ];
        for (_, feature) in features.into_iter().filter(|(is_used, _)| *is_used) {
            self.gap(format!(
                "The format has no place for {feature}, so other systems will judge differently."
            ));
        }
        if self.problem.is_output_only() {
            self.gap("It is output-only, which the format has and problemtools does not support.");
        }
    }

    fn add_metadata(&mut self, languages: &[String]) {
        let problem = self.problem;
        let limits = &problem.limits;
        let seconds = limits.time.as_millis() as f64 / 1000.0;
        let mebibytes = |size: ByteSize| size.as_u64().div_ceil(1 << 20);
        let passes = match problem.run.passes {
            Passes::OnRequest { at_most } => Some(at_most.max(2)),
            _ => None,
        };
        let types = [
            Some(if problem.scoring.is_pass_fail() {
                "pass-fail"
            } else {
                "scoring"
            }),
            programs::is_written_as_interactive(problem).then_some("interactive"),
            passes.map(|_| "multi-pass"),
            problem.is_output_only().then_some("submit-answer"),
        ];
        let names = languages.iter().map(|language| (language, &problem.name));
        let allowed = problem
            .prepare
            .languages
            .iter()
            .map(|it| programs::language_code(it));
        let mut allowed = Vec::from_iter(allowed);
        allowed.dedup();
        let mut text = String::from_iter(
            self.gaps
                .iter()
                .map(|it| format!("# {}\n", it.replace(char::is_control, " "))),
        );
        text += &yaml(
            "",
            [
                ("problem_format_version", json!("2023-07-draft")),
                ("type", json!(Vec::from_iter(types.into_iter().flatten()))),
                ("name", json!(BTreeMap::from_iter(names))),
                ("uuid", json!(uuid_of(problem))),
                ("languages", json!((!allowed.is_empty()).then_some(allowed))),
            ],
        );
        text += "limits:\n";
        text += &yaml(
            "  ",
            [
                ("time_limit", json!(seconds)),
                (
                    "time_resolution",
                    json!((seconds.fract() != 0.0).then_some(seconds)),
                ),
                // The limit is the contest's, whatever margin it leaves the solutions.
                (
                    "time_multipliers",
                    json!({"ac_to_time_limit": 1, "time_limit_to_tle": 1}),
                ),
                ("memory", json!(mebibytes(limits.memory))),
                ("output", json!(mebibytes(limits.output))),
                (
                    "code",
                    json!(limits.source.map(|it| it.as_u64().div_ceil(1024))),
                ),
                (
                    "validation_time",
                    json!(limits.checker_time.as_millis().div_ceil(1000) as u64),
                ),
                ("validation_memory", json!(mebibytes(limits.checker_memory))),
                ("validation_passes", json!(passes)),
            ],
        );
        self.add_text("problem.yaml", text);
        self.add_text(".timelimit", format!("{seconds}\n"));
    }

    fn add_manifest(&mut self) -> Result<(), ExportError> {
        let hashes = self.files.iter().map(|file| {
            let hash = match &file.content {
                FileSource::Blob(blob) => *blob,
                FileSource::Text(text) => BlobId::of(text.as_bytes()),
            };
            (file.path.clone(), hash)
        });
        let icpc_files = BTreeMap::from_iter(hashes);
        let (mut manifest, blobs) = ExportManifest::of(self.problem)?;
        let mut layout = ExportLayout::new(self.blobs, blobs).beside(&icpc_files);
        layout.place(&mut manifest.problem, &[OWN_FOLDER.to_owned()])?;
        manifest.icpc_files = icpc_files;
        self.add_text(MANIFEST, serde_json::to_string_pretty(&manifest)?);
        let own = layout.files.iter();
        self.files
            .extend(own.map(|(path, blob)| PackageFile::new(path, FileSource::Blob(*blob))));
        Ok(())
    }
}

/// A YAML mapping without the null values. Each value is written as JSON, which is YAML too.
fn yaml<'a>(indent: &str, fields: impl IntoIterator<Item = (&'a str, Value)>) -> String {
    let stated = fields.into_iter().filter(|(_, value)| !value.is_null());
    stated
        .map(|(key, value)| format!("{indent}{key}: {value}\n"))
        .collect()
}

/// Made from the name and the first test, so that every export of a problem has the same one.
fn uuid_of(problem: &Problem) -> String {
    let first = problem.tests.first().map(|it| it.input).unwrap_or_default();
    let hex = BlobId::of(format!("{first}{}", problem.name).as_bytes()).to_string();
    let part = |from: usize, to: usize| &hex[from..to];
    format!(
        "{}-{}-8{}-8{}-{}",
        part(0, 8),
        part(8, 12),
        part(12, 15),
        part(15, 18),
        part(18, 30)
    )
}
