//! The jury's solutions under `submissions/`, with the rules of `submissions.yaml`.

use bytesize::ByteSize;
use podium_problem_core::{Expectation, Program, Scope, ScoreRange, Solution};
use podium_rules::Verdict;

use super::data::DataFolder;
use super::glob::Glob;
use super::metadata::{FormatVersion, language_id};
use super::{IcpcReader, labels};
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::message::list_names;
use crate::package::{DirEntry, split_extension};
use crate::settings::{Setting, boolean};
use crate::source_files::{is_built_in, language_of};

const RULES: &str = "submissions/submissions.yaml";
const KEYS: [&str; 9] = [
    "permitted",
    "required",
    "score",
    "message",
    "language",
    "entrypoint",
    "authors",
    "model_solution",
    "use_for_time_limit",
];
/// The extensions of files that are not solutions: built programs, notes and data.
const NOT_SOURCES: [&str; 15] = [
    "", "ans", "class", "exe", "h", "in", "json", "log", "md", "o", "out", "pdf", "pyc", "txt",
    "yaml",
];
/// How much of the start of a source is searched for tags.
const TAG_SEARCH_SIZE: ByteSize = ByteSize::kib(256);

impl IcpcReader<'_> {
    pub(super) fn read_solutions(
        &self,
        draft: &mut ProblemDraft,
        data: &DataFolder,
    ) -> Result<(), ReadError> {
        let settings = self.settings(RULES)?;
        let rules = settings.root().entries()?.into_iter();
        let rules = rules.map(|(key, rule)| Ok((key, glob(key)?, rule)));
        let rules = rules.collect::<Result<Vec<_>, ReadError>>()?;
        let mut skipped = Vec::new();
        for folder in self.list("submissions").iter().filter(|entry| entry.is_dir) {
            for entry in self.list(&folder.path) {
                let is_source = !NOT_SOURCES.contains(&split_extension(&entry.name).1);
                if !(entry.is_dir || is_source || self.problem_type.is_output_only)
                    || entry.name == "__pycache__"
                {
                    skipped.push(entry.path);
                    continue;
                }
                let mut solution =
                    self.solution(&folder.name, &entry, draft.problem.scoring.is_open_ended)?;
                let name = solution.name.clone();
                let mut uses = None;
                for (key, _, rule) in rules.iter().filter(|(_, glob, _)| glob.covers(&name)) {
                    apply_rule(&mut solution, rule, *key == folder.name, data, draft)?;
                    uses = rule.get("use_for_time_limit").text()?.or(uses);
                }
                let forbids_time_limit = |it: &Expectation| {
                    it.scope == Scope::Submission
                        && !it.permitted.is_empty()
                        && !it.permitted.contains(&Verdict::TimeLimit)
                };
                solution.sets_time_limit = match uses.as_deref() {
                    Some(word) if word == "upper" || boolean(word) == Some(false) => false,
                    Some("lower") => true,
                    _ => {
                        folder.name == "accepted"
                            || solution.expectations.iter().any(forbids_time_limit)
                    }
                };
                solution.expectations.retain(|it| {
                    *it != Expectation {
                        scope: it.scope.clone(),
                        ..Expectation::default()
                    }
                });
                draft.problem.solutions.push(solution);
            }
        }
        if !skipped.is_empty() {
            draft.warnings.push(format!(
                "These are not sources, so they are not judged as solutions: {}.",
                list_names(&skipped)
            ));
        }
        Ok(())
    }

    /// The solution's first expectation is the one that its folder gives. [`apply_rule`] relies on
    /// that.
    fn solution(
        &self,
        label: &str,
        entry: &DirEntry,
        is_open_ended: bool,
    ) -> Result<Solution, ReadError> {
        let mut program = Program::new(self.sources(&entry.path)?);
        if !self.problem_type.is_output_only {
            program.language = self.unsupported_language(&program)?;
        }
        let is_strict = self.version == FormatVersion::Final
            || (self.version == FormatVersion::Draft && self.package.is_file(RULES));
        let overall = labels::overall(label).map(|verdicts| match verdicts {
            // Without a maximum score, a passing solution is AC whatever it scores.
            [Verdict::PartiallyAccepted] if is_open_ended => {
                Expectation::verdict([Verdict::Accepted, Verdict::PartiallyAccepted])
            }
            _ => Expectation::verdict(verdicts),
        });
        let own = if is_strict {
            labels::per_test(label).or(overall)
        } else {
            overall.or(labels::per_test(label))
        };
        let mut expectations = vec![own.unwrap_or_default()];
        for file in &program.files {
            let source = self.loader.blobs.read_start(file.blob, TAG_SEARCH_SIZE)?;
            let source = String::from_utf8_lossy(&source);
            if let Some(tagged) = labels::tagged_results(&source)
                .filter(|_| !labels::STANDARD_FOLDERS.contains(&label))
            {
                expectations[0] = tagged;
            }
            expectations
                .extend(labels::tagged_score(&source).filter(|_| self.problem_type.is_scoring));
        }
        Ok(Solution {
            name: format!("{label}/{}", entry.name),
            program,
            label: label.to_owned(),
            expectations,
            sets_time_limit: false,
        })
    }

    /// The program's language, if that is not built in. The runner guesses a built-in language from
    /// the files.
    pub(super) fn unsupported_language(
        &self,
        program: &Program,
    ) -> Result<Option<String>, ReadError> {
        let mut languages = Vec::new();
        for file in &program.files {
            let start = self.loader.blobs.read_start(file.blob, ByteSize(100))?;
            let start = String::from_utf8_lossy(&start);
            let first_line = start.lines().next().unwrap_or_default();
            languages.extend(match language_of(&file.name) {
                Some("python3")
                    if first_line.starts_with("#!") && first_line.contains("python2") =>
                {
                    return Ok(Some("python2".to_owned()));
                }
                language => language,
            });
        }
        let has_built_in = languages.iter().any(|id| is_built_in(id));
        Ok(languages
            .first()
            .filter(|_| !has_built_in)
            .map(|&id| id.to_owned()))
    }
}

/// Applies one rule of `submissions.yaml`. If the rule's key is the solution's folder, its
/// `permitted` and `required` replace the folder's defaults.
fn apply_rule(
    solution: &mut Solution,
    rule: &Setting<'_>,
    is_own_folder: bool,
    data: &DataFolder,
    draft: &ProblemDraft,
) -> Result<(), ReadError> {
    let program = &mut solution.program;
    program.language = rule
        .get("language")
        .text()?
        .map(|code| language_id(&code).to_owned())
        .or(program.language.take());
    program.entry = rule.get("entrypoint").text()?.or(program.entry.take());
    if let Some(usual) = solution.expectations.first_mut().filter(|_| is_own_folder) {
        if rule.get("permitted").is_set() {
            usual.permitted.clear();
        }
        if rule.get("required").is_set() {
            usual.required.clear();
        }
    }
    solution
        .expectations
        .push(expectation(rule, Scope::Submission)?);
    for (key, inner) in rule
        .entries()?
        .into_iter()
        .filter(|(key, _)| !KEYS.contains(key))
    {
        let glob = glob(key)?;
        let tests = data
            .tests()
            .into_iter()
            .filter(|(name, _)| glob.covers(name));
        let tests: Vec<usize> = tests.map(|(_, index)| index).collect();
        let mut of_tests = expectation(&inner, Scope::Tests(tests))?;
        if let Some(score) = of_tests.score.take() {
            let groups = draft
                .problem
                .scoring
                .outline()
                .into_iter()
                .map(|group| &group.name);
            let named = groups.filter(|name| {
                glob.covers(name) && name.matches('/').count() == key.matches('/').count()
            });
            let mut scopes: Vec<Scope> = named.cloned().map(Scope::Group).collect();
            if scopes.is_empty() && key == "secret" {
                scopes.push(Scope::Submission);
            }
            let scored = scopes.into_iter().map(|scope| Expectation {
                scope,
                score: Some(score),
                ..Expectation::default()
            });
            solution.expectations.extend(scored);
        }
        solution.expectations.push(of_tests);
    }
    Ok(())
}

fn expectation(rule: &Setting<'_>, scope: Scope) -> Result<Expectation, ReadError> {
    let verdicts = |key: &str| -> Result<Vec<Verdict>, ReadError> {
        let codes = rule.get(key).items().into_iter();
        let each = codes.map(|code| code.parsed("AC, WA, TLE or RTE", labels::verdicts_of));
        Ok(each
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .flatten()
            .flatten()
            .copied()
            .collect())
    };
    let scores = rule
        .get("score")
        .items()
        .into_iter()
        .map(|score| score.score());
    let score = match scores.collect::<Result<Vec<_>, _>>()?[..] {
        [] => None,
        [Some(score)] => Some(ScoreRange::exactly(score)),
        [Some(min), Some(max)] => Some(ScoreRange { min, max }),
        _ => {
            return Err(rule
                .get("score")
                .invalid("a score, or the lowest and the highest"));
        }
    };
    Ok(Expectation {
        scope,
        verdicts: Vec::new(),
        permitted: verdicts("permitted")?,
        required: verdicts("required")?,
        score,
        message: rule.get("message").text()?,
    })
}

fn glob(key: &str) -> Result<Glob, ReadError> {
    Glob::new(key).ok_or_else(|| {
        ReadError::invalid(
            RULES,
            format!("the braces of {key:.100} do not pair up; mend them"),
        )
    })
}
