//! A problem's limits on time, memory and output, and their overrides.

use std::time::Duration;

use bytesize::ByteSize;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Test;
use crate::{languages, units};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = ProblemLimits)]
pub struct Limits {
    /// CPU time per test.
    #[serde(rename = "time_ms", with = "units::millis")]
    #[schema(value_type = u64)]
    pub time: Duration,
    #[serde(rename = "memory_bytes", with = "units::bytes")]
    #[schema(value_type = u64)]
    pub memory: ByteSize,
    #[serde(rename = "output_bytes", with = "units::bytes")]
    #[schema(value_type = u64)]
    pub output: ByteSize,
    /// The limit for all of a submission's files together, if the package states one.
    #[serde(rename = "source_bytes", with = "units::optional_bytes")]
    #[schema(value_type = Option<u64>)]
    pub source: Option<ByteSize>,
    #[serde(rename = "compile_time_ms", with = "units::optional_millis")]
    #[schema(value_type = Option<u64>)]
    pub compile_time: Option<Duration>,
    /// The memory for compiling a submission, if the package states it.
    #[serde(rename = "compile_memory_bytes", with = "units::optional_bytes")]
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<u64>)]
    pub compile_memory: Option<ByteSize>,
    /// The time for one run of a checker, or of any other jury program.
    #[serde(rename = "checker_time_ms", with = "units::millis")]
    #[schema(value_type = u64)]
    pub checker_time: Duration,
    #[serde(rename = "checker_memory_bytes", with = "units::bytes")]
    #[schema(value_type = u64)]
    pub checker_memory: ByteSize,
    /// What a jury program may print and write, where that is more than usual.
    #[serde(rename = "checker_output_bytes", with = "units::optional_bytes")]
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<u64>)]
    pub checker_output: Option<ByteSize>,
    pub overrides: Vec<LimitOverride>,
}

/// Limits that replace the problem's, for one language or for all.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct LimitOverride {
    pub language: Option<String>,
    #[serde(rename = "time_ms", with = "units::optional_millis")]
    #[schema(value_type = Option<u64>)]
    pub time: Option<Duration>,
    #[serde(rename = "memory_bytes", with = "units::optional_bytes")]
    #[schema(value_type = Option<u64>)]
    pub memory: Option<ByteSize>,
}

/// The limits of one run, before the language's factors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RunLimits {
    pub time: Duration,
    pub memory: ByteSize,
    pub output: ByteSize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            time: Duration::from_secs(1),
            memory: ByteSize::mib(256),
            output: ByteSize::mib(64),
            source: None,
            compile_time: None,
            compile_memory: None,
            checker_time: Duration::from_secs(60),
            checker_memory: ByteSize::gib(2),
            checker_output: None,
            overrides: Vec::new(),
        }
    }
}

impl Limits {
    /// The limits for one test and language. An override for the language takes precedence over an
    /// override for all languages, and then a test's override over the problem's.
    pub fn of(&self, test: &Test, language: &str) -> RunLimits {
        let naming = |language: Option<&str>| -> Vec<&LimitOverride> {
            let all = test.limits.iter().chain(&self.overrides);
            all.filter(|limit| limit.language.as_deref() == language)
                .collect()
        };
        let names = languages::ids_in_problems(language).map(Some).chain([None]);
        let overrides = Vec::from_iter(names.flat_map(naming));
        RunLimits {
            time: overrides
                .iter()
                .find_map(|limit| limit.time)
                .unwrap_or(self.time),
            memory: overrides
                .iter()
                .find_map(|limit| limit.memory)
                .unwrap_or(self.memory),
            output: self.output,
        }
    }
}
