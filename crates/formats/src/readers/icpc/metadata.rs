//! `problem.yaml`, and DOMjudge's `domjudge-problem.ini` and `.timelimit`.

use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{Passes, RunMode};
use serde_json::{Map, Value};

use super::{DOMJUDGE_METADATA, IcpcReader, METADATA};
use crate::draft::{Inference, ProblemDraft};
use crate::error::ReadError;
use crate::message::list_names;
use crate::package::Package;
use crate::settings::{Setting, SettingsFile, non_negative, seconds};

const TIME_LIMIT_FILE: &str = ".timelimit";
const KEYS: &str = "problem_format_version type name uuid version author credits source source_url license \
    rights_owner embargo_until limits validation validator_flags grading scoring keywords languages \
    allow_file_writing constants libraries";
const LIMIT_KEYS: &str = "time_limit time_multiplier time_multipliers time_safety_margin \
    time_resolution memory output code compilation_time compilation_memory validation_time \
    validation_memory validation_output validation_passes";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FormatVersion {
    Legacy,
    Draft,
    Final,
}

#[derive(Clone, Copy, Default)]
pub(super) struct ProblemType {
    pub is_scoring: bool,
    pub is_interactive: bool,
    pub is_multi_pass: bool,
    pub is_output_only: bool,
    pub has_validator: bool,
    /// Legacy's `validation: custom score`.
    pub validator_must_score: bool,
}

impl FormatVersion {
    pub fn of(metadata: &SettingsFile) -> Result<Self, ReadError> {
        let version = metadata.get("problem_format_version").parsed(
            "legacy, 2023-07-draft or 2025-09",
            |text| match text {
                "legacy" | "legacy-icpc" => Some(Self::Legacy),
                "2023-07-draft" | "2023-07" | "draft" => Some(Self::Draft),
                "2025-09" | "2025-09-draft" => Some(Self::Final),
                _ => None,
            },
        );
        Ok(version?.unwrap_or(Self::Legacy))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Legacy => "ICPC legacy",
            Self::Draft => "ICPC 2023-07 draft",
            Self::Final => "ICPC 2025-09",
        }
    }
}

impl ProblemType {
    pub fn of(metadata: &SettingsFile, package: &Package) -> Result<Self, ReadError> {
        let mut problem_type = Self::default();
        for (key, wanted) in [
            (
                "type",
                "pass-fail or scoring, and any of interactive, multi-pass and submit-answer",
            ),
            (
                "validation",
                "default, or custom and any of interactive, multi-pass and score",
            ),
        ] {
            let setting = metadata.get(key);
            for word in setting.texts()?.join(" ").split_whitespace() {
                match (key, word) {
                    ("type", "pass-fail") | ("validation", "default") => {}
                    ("type", "scoring") => problem_type.is_scoring = true,
                    ("type", "submit-answer") => problem_type.is_output_only = true,
                    ("validation", "custom") => problem_type.has_validator = true,
                    ("validation", "score") => problem_type.validator_must_score = true,
                    (_, "interactive") => problem_type.is_interactive = true,
                    (_, "multi-pass") => problem_type.is_multi_pass = true,
                    _ => return Err(setting.invalid(wanted)),
                }
            }
        }
        if problem_type.is_output_only
            && (problem_type.is_interactive || problem_type.is_multi_pass)
        {
            return Err(metadata
                .get("type")
                .invalid("submit-answer without interactive or multi-pass"));
        }
        if problem_type.validator_must_score && !problem_type.is_scoring {
            return Err(metadata
                .get("type")
                .invalid("scoring, since the validator gives scores"));
        }
        let is_unstated = !metadata.get("validation").is_set();
        let is_implied = package.is_dir("output_validator")
            || (package.is_dir("output_validators")
                && FormatVersion::of(metadata)? != FormatVersion::Legacy);
        problem_type.has_validator |= problem_type.is_interactive
            || problem_type.is_multi_pass
            || problem_type.validator_must_score
            || (is_unstated && is_implied);
        Ok(problem_type)
    }
}

impl IcpcReader<'_> {
    pub(super) fn read_metadata(&self, draft: &mut ProblemDraft) -> Result<(), ReadError> {
        let domjudge = self.domjudge_settings()?;
        let name = self.metadata.get("name");
        let first = name
            .entries()
            .ok()
            .and_then(|names| Some(names.first()?.1.clone()));
        let name = first.map_or(name.clone(), |first| name.get("en").or(first));
        let problem = &mut draft.problem;
        problem.name = name.or(domjudge.get("name")).text()?.unwrap_or_default();
        problem.color = domjudge
            .get("color")
            .text()?
            .filter(|color| !color.is_empty());
        for (key, usual) in [("special_run", "run"), ("special_compare", "compare")] {
            let program = domjudge.get(key).text()?.unwrap_or_default();
            if !self.problem_type.has_validator && !["", usual].contains(&&*program) {
                let fault = format!(
                    "{key} names \"{program}\", which is on a DOMjudge server and not in the package; \
                     put it in output_validators/, and set validation: custom in {METADATA}"
                );
                return Err(ReadError::invalid(DOMJUDGE_METADATA, fault));
            }
        }
        let languages = self.metadata.get("languages").texts()?.join(" ");
        let languages = languages.split_whitespace().filter(|code| *code != "all");
        problem.prepare.languages = languages.map(|code| language_id(code).to_owned()).collect();
        if self.problem_type.is_output_only {
            problem.run.mode = RunMode::OutputOnly;
        }
        self.read_limits(draft)?;
        self.read_time_limit(draft, &domjudge)?;

        let mut unknown = unknown_keys(&self.metadata.root(), KEYS)?;
        let limits = unknown_keys(&self.metadata.get("limits"), LIMIT_KEYS)?;
        unknown.extend(limits.iter().map(|key| format!("limits.{key}")));
        if !unknown.is_empty() {
            draft.warnings.push(format!(
                "{METADATA} has keys that mean nothing here: {}.",
                list_names(&unknown)
            ));
        }
        Ok(())
    }

    fn read_limits(&self, draft: &mut ProblemDraft) -> Result<(), ReadError> {
        let (stated, limits) = (self.metadata.get("limits"), &mut draft.problem.limits);
        let mebibytes = |key: &str| stated.get(key).size(ByteSize::mib(1), "MiB");
        limits.memory = mebibytes("memory")?.unwrap_or(ByteSize::gib(2));
        limits.output = mebibytes("output")?.unwrap_or(ByteSize::mib(8));
        limits.source = stated.get("code").size(ByteSize::kib(1), "KiB")?;
        limits.compile_time = stated.get("compilation_time").seconds()?;
        limits.compile_memory = mebibytes("compilation_memory")?;
        limits.checker_output = mebibytes("validation_output")?;
        limits.checker_time = stated
            .get("validation_time")
            .seconds()?
            .unwrap_or(limits.checker_time);
        limits.checker_memory = mebibytes("validation_memory")?.unwrap_or(limits.checker_memory);
        if self.problem_type.is_multi_pass {
            let at_most = stated.get("validation_passes").count()?.unwrap_or(2);
            draft.problem.run.passes = Passes::OnRequest { at_most };
        }
        Ok(())
    }

    fn read_time_limit(
        &self,
        draft: &mut ProblemDraft,
        domjudge: &SettingsFile,
    ) -> Result<(), ReadError> {
        let limits = self.metadata.get("limits");
        let stated = limits
            .get("time_limit")
            .or(domjudge.get("timelimit"))
            .seconds()?;
        let mut in_file = None;
        if self.package.is_file(TIME_LIMIT_FILE) {
            let time = non_negative(&self.package.text(TIME_LIMIT_FILE)?).and_then(seconds);
            let invalid = || {
                ReadError::invalid(
                    TIME_LIMIT_FILE,
                    "it should hold a number of seconds, such as 1.5",
                )
            };
            in_file = Some(time.ok_or_else(invalid)?);
        }
        if let Some((stated, in_file)) = stated
            .zip(in_file)
            .filter(|(stated, in_file)| stated != in_file)
        {
            draft.warnings.push(format!(
                "{TIME_LIMIT_FILE} says {in_file:?}, and is overruled: the time limit is {stated:?}."
            ));
        }
        match stated.or(in_file) {
            Some(time) => draft.problem.limits.time = time,
            None if self.problem_type.is_output_only => {}
            None => {
                let multiplier = limits.get("time_multipliers").get("ac_to_time_limit");
                let usual = if self.version == FormatVersion::Legacy {
                    5.0
                } else {
                    2.0
                };
                let resolution = limits.get("time_resolution").seconds()?;
                draft.inference = Some(Inference {
                    multiplier: multiplier
                        .or(limits.get("time_multiplier"))
                        .number()?
                        .unwrap_or(usual),
                    resolution: resolution
                        .filter(|it| !it.is_zero())
                        .unwrap_or(Duration::from_secs(1)),
                });
            }
        }
        Ok(())
    }

    fn domjudge_settings(&self) -> Result<SettingsFile, ReadError> {
        let mut fields = Map::new();
        if self.package.is_file(DOMJUDGE_METADATA) {
            let text = self.package.text(DOMJUDGE_METADATA)?;
            for (key, value) in text.lines().filter_map(|line| line.split_once('=')) {
                let value = value.trim();
                let quoted = ['"', '\'']
                    .into_iter()
                    .find_map(|mark| Some(value.strip_prefix(mark)?.rsplit_once(mark)?.0));
                let value =
                    quoted.unwrap_or_else(|| value.split(';').next().unwrap_or_default().trim());
                if !value.is_empty() {
                    fields.insert(key.trim().to_owned(), value.into());
                }
            }
        }
        SettingsFile::new(DOMJUDGE_METADATA, Value::Object(fields))
    }
}

fn unknown_keys(settings: &Setting<'_>, known: &str) -> Result<Vec<String>, ReadError> {
    let keys = settings.entries()?.into_iter().map(|(key, _)| key);
    let unknown = keys.filter(|key| !known.split_whitespace().any(|it| it == *key));
    Ok(unknown.map(str::to_owned).collect())
}

/// Podium's id for one of the format's language codes. The format has extra codes for a language
/// plus a library.
pub(super) fn language_id(code: &str) -> &str {
    match code {
        "cgmp" => "c",
        "cppgmp" => "cpp",
        "javaalgs4" => "java",
        "python3numpy" => "python3",
        other => other,
    }
}
