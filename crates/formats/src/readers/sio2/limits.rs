//! Time and memory limits: for a test, a group or the whole task, and each of those for one
//! language.

use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{LimitOverride, Test};

use super::names::TestName;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::settings::{Setting, SettingsFile};
use crate::source_files::language_named;
use crate::statement::latex_argument;

const DEFAULT_TIME: Duration = Duration::from_secs(10);
const DEFAULT_MEMORY: ByteSize = ByteSize::kib(66_000);
const MIN_MEMORY: ByteSize = ByteSize::mib(1);
const OUTPUT_LIMIT: ByteSize = ByteSize::mib(50);

pub(super) fn read(
    config: &SettingsFile,
    latex: &str,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let problem = &mut draft.problem;
    let stated = latex_argument(latex, &["RAM"]).and_then(|it| it.parse::<u32>().ok());
    let stated =
        stated.map(|mib| ByteSize::kib((u64::from(mib) + u64::from(mib).div_ceil(32)) * 1000));
    let mut common = Vec::new();
    for test in &problem.tests {
        let own = of_test(&|key| config.get(key), test)?;
        common.push((
            own.time.unwrap_or(DEFAULT_TIME),
            own.memory.or(stated).unwrap_or(DEFAULT_MEMORY),
        ));
    }
    // Contestants are shown the problem's limits, so those are the largest of any test.
    problem.limits.time = common.iter().map(|it| it.0).max().unwrap_or(DEFAULT_TIME);
    problem.limits.memory = common.iter().map(|it| it.1).max().unwrap_or(DEFAULT_MEMORY);
    problem.limits.output = OUTPUT_LIMIT;
    let languages = config.get("override_limits").entries()?;
    for (test, (time, memory)) in problem.tests.iter_mut().zip(common) {
        let mut limits = vec![LimitOverride {
            language: None,
            time: (time != problem.limits.time).then_some(time),
            memory: (memory != problem.limits.memory).then_some(memory),
        }];
        for (extension, rules) in &languages {
            let language = language_named(extension).unwrap_or(extension);
            limits.push(LimitOverride {
                language: Some(language.to_owned()),
                ..of_test(&|key| rules.get(key), test)?
            });
        }
        limits.retain(|limit| limit.time.is_some() || limit.memory.is_some());
        test.limits = limits;
    }
    if !config
        .get("time_limit")
        .or(config.get("time_limits"))
        .is_set()
    {
        draft.warnings.push(format!(
            "config.yml states no time limit, so it is {DEFAULT_TIME:?}."
        ));
    }
    raise_tiny_memory(draft);
    warn_of_unused_keys(config, draft)
}

fn of_test<'a>(get: &dyn Fn(&str) -> Setting<'a>, test: &Test) -> Result<LimitOverride, ReadError> {
    let nearest = |one: &str, many: &str| {
        let by_name = get(many);
        if by_name.is_set() && !by_name.is_map() {
            return Err(by_name.invalid("groups and their limits, such as {1: 2000}"));
        }
        let own = by_name.get(&test.name);
        Ok(own
            .or(by_name.get(TestName(&test.name).number()))
            .or(get(one)))
    };
    Ok(LimitOverride {
        language: None,
        time: nearest("time_limit", "time_limits")?.milliseconds()?,
        memory: nearest("memory_limit", "memory_limits")?.size(ByteSize::kib(1), "KiB")?,
    })
}

fn raise_tiny_memory(draft: &mut ProblemDraft) {
    let problem = &mut draft.problem;
    let own = problem.tests.iter_mut().flat_map(|test| &mut test.limits);
    let all = own.filter_map(|limit| limit.memory.as_mut());
    let tiny = all.chain([&mut problem.limits.memory]);
    let mut is_raised = false;
    for memory in tiny.filter(|memory| **memory < MIN_MEMORY) {
        (*memory, is_raised) = (MIN_MEMORY, true);
    }
    if is_raised {
        let warning = "A memory limit below 1 MiB was raised to that. config.yml counts in KiB.";
        draft.warnings.push(warning.to_owned());
    }
}

fn warn_of_unused_keys(config: &SettingsFile, draft: &mut ProblemDraft) -> Result<(), ReadError> {
    for key in ["time_limits", "memory_limits"] {
        for (name, _) in config.get(key).entries()? {
            let mut tests = draft.problem.tests.iter();
            if !tests.any(|test| test.name == name || TestName(&test.name).number() == name) {
                let warning = format!("In config.yml, {key} names {name}, which has no tests.");
                draft.warnings.push(warning);
            }
        }
    }
    Ok(())
}
