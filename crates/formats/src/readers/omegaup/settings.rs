//! `settings.json`, as omegaUp's server writes it and as problem repositories do.

use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{Checker, Comparison, Convention, RunMode};
use podium_rules::scoring::Scorer;

use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::settings::{Setting, SettingsFile, non_negative, seconds};
use crate::source_files::{built_in_languages, language_named, language_of_extension};

const DEFAULT_MEMORY: ByteSize = ByteSize::mib(32);
/// What omegaUp's runners allow when a problem asks for no limit.
const MAX_MEMORY: ByteSize = ByteSize::mib(640);
const DEFAULT_OUTPUT: ByteSize = ByteSize::kib(10);
/// A checker that runs out of time gives VE, so a slower machine must not cut it short.
const MIN_CHECKER_TIME: Duration = Duration::from_secs(10);

pub(super) fn read_limits(
    settings: &SettingsFile,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let stated = settings.get("limits");
    // The solution's calls may use half of the time of a libinteractive problem's Main.
    let checker_factor = if draft.problem.is_interactive() { 2 } else { 1 };
    let limits = &mut draft.problem.limits;
    limits.time = duration(&stated.get("TimeLimit"))?.unwrap_or(Duration::from_secs(1));
    limits.memory = size(&stated.get("MemoryLimit"), MAX_MEMORY)?.unwrap_or(DEFAULT_MEMORY);
    limits.output = size(&stated.get("OutputLimit"), limits.output)?.unwrap_or(DEFAULT_OUTPUT);
    let checker = duration(&settings.get("validator").get("limits").get("TimeLimit"))?;
    limits.checker_time = checker
        .unwrap_or(limits.time)
        .saturating_mul(checker_factor)
        .max(MIN_CHECKER_TIME);
    if !stated.is_set() {
        draft.warnings.push(
            "The package states no limits, so they are omegaUp's defaults, 1 s and 32 MiB. \
             Limits that were typed into omegaUp's form are not in it."
                .to_owned(),
        );
    }
    Ok(())
}

/// Raises an unstated output limit so that a correct solution can print the answers, and warns if
/// the limit changed.
pub(super) fn check_output_limit(
    loader: &PackageLoader<'_>,
    settings: &SettingsFile,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let (longest, limit) = (draft.longest_answer(loader)?, draft.problem.limits.output);
    if !settings.get("limits").get("OutputLimit").is_set() {
        draft.fit_output_limit_to_answers(loader)?;
    }
    let raised = draft.problem.limits.output;
    if raised != limit {
        let warning = format!("An answer takes {longest}, so the output limit is {raised}.");
        draft.warnings.push(warning);
    }
    Ok(())
}

/// Milliseconds, or a text such as `1m30s`.
fn duration(setting: &Setting<'_>) -> Result<Option<Duration>, ReadError> {
    setting.parsed("milliseconds, or a time such as \"1.5s\"", |text| {
        if let Some(milliseconds) = non_negative(text) {
            return seconds(milliseconds / 1000.0);
        }
        let is_digit = |letter: char| letter.is_ascii_digit() || letter == '.';
        let (mut rest, mut total) = (text, None);
        while !rest.is_empty() {
            let (number, tail) = rest.split_at(rest.find(|it| !is_digit(it))?);
            let unit;
            (unit, rest) = tail.split_at(tail.find(is_digit).unwrap_or(tail.len()));
            let unit = match unit.trim() {
                "h" => 3600.0,
                "m" => 60.0,
                "s" => 1.0,
                "ms" => 1e-3,
                "us" | "µs" => 1e-6,
                "ns" => 1e-9,
                _ => return None,
            };
            *total.get_or_insert(0.0) += non_negative(number)? * unit;
        }
        seconds(total?)
    })
}

fn size(setting: &Setting<'_>, unlimited: ByteSize) -> Result<Option<ByteSize>, ReadError> {
    setting.parsed("a number of bytes", |text| {
        match (text, non_negative(text)) {
            ("-1", _) => Some(unlimited),
            (_, Some(bytes)) => Some(ByteSize(bytes as u64)),
            _ => text.parse().ok(),
        }
    })
}

/// Podium's language id for an omegaUp language id, such as `cpp17-gcc`.
pub(super) fn language(id: &str) -> Option<&'static str> {
    let family = id.split('-').next().unwrap_or(id);
    let bare = family.trim_end_matches(|letter: char| letter.is_ascii_digit());
    language_named(family).or_else(|| language_named(bare))
}

/// The language of a file that ends in a usual extension or in one of omegaUp's ids.
pub(super) fn language_of_suffix(extension: &str) -> Option<&'static str> {
    language_of_extension(extension).or_else(|| language(extension))
}

pub(super) fn read_languages(
    settings: &SettingsFile,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let stated = settings
        .get("misc")
        .get("languages")
        .texts()?
        .join(",")
        .to_lowercase();
    let ids = Vec::from_iter(stated.split(',').map(str::trim).filter(|id| !id.is_empty()));
    match ids[..] {
        [] | ["all"] | ["none"] => return Ok(()),
        ["cat"] => {
            draft.problem.run.mode = RunMode::OutputOnly;
            return Ok(());
        }
        _ if ids.iter().all(|id| ["karel", "kp", "kj"].contains(id)) => {
            return Err(ReadError::Unsupported("Karel".to_owned()));
        }
        _ => {}
    }
    let named = |known: &&str| ids.iter().any(|id| language(id) == Some(*known));
    let allowed = built_in_languages().filter(named);
    draft.problem.prepare.languages = allowed.map(str::to_owned).collect();
    if draft.problem.prepare.languages.is_empty() {
        return Err(ReadError::Unsupported(format!("the language {stated}")));
    }
    Ok(())
}

pub(super) fn read_validator(
    loader: &PackageLoader<'_>,
    settings: &SettingsFile,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let validator = settings.get("validator");
    let name = validator.get("name");
    let mut files = loader.package.list("").into_iter().filter_map(|file| {
        let extension = file.name.strip_prefix("validator.")?;
        let language = language_of_suffix(extension)?;
        Some((language, file.path))
    });
    let (file, second) = (files.next(), files.next());
    if let Some((_, path)) = second {
        let fault = "a package has one validator; remove the others";
        return Err(ReadError::invalid(path, fault));
    }
    let evaluate = &mut draft.problem.evaluate;
    let tolerance = validator.get("tolerance").number()?;
    evaluate.comparison = Comparison::UnicodeTokens { ignores_case: true };
    match (name.text()?.map(|it| it.to_lowercase()).as_deref(), file) {
        (None | Some("custom"), Some((language, path))) => {
            let program =
                loader.require_compilable(&path, loader.program_in(Some(language), &path, &[])?)?;
            evaluate.checkers = vec![Checker::new(program, Convention::Omegaup)];
        }
        (Some(_), Some((_, path))) => {
            return Err(name.invalid(&format!("\"custom\", or remove {path}")));
        }
        (Some("custom"), None) => {
            let fault = "it asks for a custom validator, and there is none; add it as \
                         validator.cpp or validator.py";
            return Err(ReadError::invalid("settings.json", fault));
        }
        (None | Some("token-caseless"), None) => {}
        (Some("token"), None) => {
            evaluate.comparison = Comparison::UnicodeTokens {
                ignores_case: false,
            };
        }
        (Some("token-numeric"), None) => {
            let tolerance = tolerance.unwrap_or(Comparison::DEFAULT_TOLERANCE);
            evaluate.comparison = Comparison::Numbers { tolerance };
        }
        (Some("literal"), None) => evaluate.comparison = Comparison::Literal,
        (Some(_), None) => {
            return Err(name.invalid("token, token-caseless, token-numeric, literal or custom"));
        }
    }
    Ok(())
}

pub(super) fn scorer(settings: &SettingsFile) -> Result<Scorer, ReadError> {
    let validator = settings.get("validator");
    let policy = settings
        .get("misc")
        .get("group_score_policy")
        .or(validator.get("GroupScorePolicy"))
        .or(validator.get("group_score_policy"));
    let scorer = policy.parsed("sum-if-not-zero or min", |text| match text {
        "" | "sum-if-not-zero" => Some(Scorer::SumIfNotZero),
        "min" => Some(Scorer::Min),
        _ => None,
    });
    Ok(scorer?.unwrap_or(Scorer::SumIfNotZero))
}
