//! The jury's solutions, with what `tests/tests.json` expects of them.

use podium_problem_core::{Expectation, ScoreRange, Solution};
use podium_rules::{Score, Verdict};

use super::settings;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::resolve;
use crate::settings::{Setting, SettingsFile};

/// Covers the rounding of each group's points to millionths.
const SCORE_TOLERANCE: Score = Score::from_millionths(1000);

/// Adds the solutions to the problem, and also returns the model solution.
pub(super) fn read(
    loader: &PackageLoader<'_>,
    draft: &mut ProblemDraft,
) -> Result<Option<Solution>, ReadError> {
    let plan = SettingsFile::read(loader.package, "tests/tests.json")?;
    for listed in plan.get("solutions").items() {
        let name = listed.get("filename");
        let path = name.text()?.and_then(|name| resolve("tests", &name));
        let path = path.ok_or_else(|| name.invalid("the path of a file in the package"))?;
        if !loader.package.is_file(&path) {
            draft
                .warnings
                .push(format!("tests/tests.json names {path}, which is missing."));
            continue;
        }
        let language = listed.get("language").text()?;
        let language = language.and_then(|id| settings::language(&id));
        let solution = solution(loader, &path, language, expectation(&listed)?)?;
        draft.problem.solutions.push(solution);
    }
    let Some(path) = loader.find_source("solutions", &["solution"]) else {
        return Ok(None);
    };
    let model = solution(
        loader,
        &path,
        None,
        Expectation::verdict([Verdict::Accepted]),
    )?;
    if !draft
        .problem
        .solutions
        .iter()
        .any(|solution| solution.name == path)
    {
        draft.problem.solutions.insert(0, model.clone());
    }
    Ok(Some(model))
}

fn solution(
    loader: &PackageLoader<'_>,
    path: &str,
    language: Option<&str>,
    expectation: Expectation,
) -> Result<Solution, ReadError> {
    let verdict = expectation.verdicts.first().map(Verdict::to_string);
    let score = expectation.score.map(|range| {
        match (
            (range.min + SCORE_TOLERANCE).round(2),
            (range.max - SCORE_TOLERANCE).round(2),
        ) {
            (min, max) if min == max => format!("{min} points"),
            (min, max) => format!("{min} to {max} points"),
        }
    });
    let language = language.or_else(|| settings::language_of_suffix(path.rsplit_once('.')?.1));
    Ok(Solution {
        name: path.to_owned(),
        program: loader.program_in(language, path, &[])?,
        label: Vec::from_iter(verdict.into_iter().chain(score)).join(", "),
        sets_time_limit: expectation.verdicts == [Verdict::Accepted],
        expectations: vec![expectation],
    })
}

fn expectation(listed: &Setting<'_>) -> Result<Expectation, ReadError> {
    let verdict = listed
        .get("verdict")
        .parsed("a verdict such as AC", |text| {
            text.to_uppercase().parse().ok()
        })?;
    let range = listed.get("score_range");
    let ends = range
        .items()
        .iter()
        .map(Setting::number)
        .collect::<Result<Vec<_>, _>>()?;
    let points = |share: f64| Score::from_f64(share.min(1.0) * 100.0).unwrap_or_default();
    let score = match ends[..] {
        [] => None,
        [Some(min), Some(max)] if min <= max => Some(ScoreRange {
            min: points(min) - SCORE_TOLERANCE,
            max: points(max) + SCORE_TOLERANCE,
        }),
        _ => return Err(range.invalid("two numbers from 0 to 1, such as [0.2, 0.5]")),
    };
    let verdict = verdict.or(score.is_none().then_some(Verdict::Accepted));
    Ok(Expectation {
        score,
        ..Expectation::verdict(Vec::from_iter(verdict))
    })
}
