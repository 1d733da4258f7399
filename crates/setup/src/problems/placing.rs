//! Puts a package's unused file to the use that the jury names.

use std::collections::HashSet;

use podium_contest::Refusal;
use podium_problem_core::{
    Checker, Convention, Expectation, Interactor, Markup, NamedFile, Problem, Program, Protocol,
    RunMode, Solution, StatementSource, UnusedFile, languages,
};
use podium_rules::Verdict;
use serde::Deserialize;
use utoipa::ToSchema;

use super::edit::{add_test, statement};

/// What the jury says that an unused file is.
#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum FileRole {
    Checker {
        convention: Convention,
    },
    Interactor {
        protocol: Protocol,
    },
    /// Compiled with each submission in its language. Other languages are then not allowed.
    Grader,
    /// `group` is required if the problem has groups.
    Tests {
        group: Option<String>,
    },
    Statement {
        language: String,
    },
    /// Contestants may download it.
    Attachment,
    Solution {
        is_accepted: bool,
    },
    /// The contest does not need it.
    Nothing,
}

/// Returns a short description of the change.
pub(super) fn place(problem: &mut Problem, path: &str, role: FileRole) -> Result<String, Refusal> {
    let index = problem.unused_files.iter().position(|it| it.path == path);
    let index = index.ok_or_else(|| Refusal::not_found("unused file", path))?;
    let file = problem.unused_files.remove(index);
    let taken_as = match role {
        FileRole::Nothing => return Ok(format!("Left out {path}")),
        FileRole::Checker { convention } => {
            problem.evaluate.checkers = vec![Checker::new(program(&file)?, convention)];
            "the checker"
        }
        FileRole::Interactor { protocol } => {
            problem.run.mode = RunMode::Interactive(Interactor::new(program(&file)?, protocol));
            // The tests' inputs are now the interactor's secrets.
            problem.samples.retain(|it| it.interaction.is_some());
            "the interactor"
        }
        FileRole::Grader => {
            add_grader(problem, program(&file)?);
            "a grader"
        }
        FileRole::Tests { group } => {
            add_tests(problem, file, group.as_deref())?;
            "tests"
        }
        FileRole::Statement { language } => {
            let (blob, statement) = (content(&file)?.blob, statement(problem, &language)?);
            match Markup::of_file(path) {
                Some(markup) => statement.source = Some(StatementSource { markup, blob }),
                None if path.to_lowercase().ends_with(".pdf") => statement.pdf = Some(blob),
                None => {
                    return Err(Refusal::invalid(format!(
                        "A statement is a PDF, Markdown, LaTeX, HTML or text. Save {path} as a PDF, or hand it out as an attachment."
                    )));
                }
            }
            "the statement"
        }
        FileRole::Attachment => {
            let attachment = content(&file)?.clone();
            problem.attachments.retain(|it| it.name != attachment.name);
            problem.attachments.push(attachment);
            "an attachment"
        }
        FileRole::Solution { is_accepted } => {
            let expectation = is_accepted.then(|| Expectation::verdict([Verdict::Accepted]));
            problem.solutions.push(Solution {
                name: path.to_owned(),
                program: program(&file)?,
                label: if is_accepted { "accepted" } else { "" }.to_owned(),
                expectations: Vec::from_iter(expectation),
                sets_time_limit: is_accepted,
            });
            "a solution"
        }
    };
    Ok(format!("Took {path} as {taken_as}"))
}

fn content(file: &UnusedFile) -> Result<&NamedFile, Refusal> {
    file.files.first().ok_or_else(|| {
        Refusal::invalid(match file.tests.is_empty() {
            true => format!(
                "{} was not kept: it is too large, or a link that leads out of the package. Upload it in the problem's editor.",
                file.path
            ),
            false => format!("{} holds tests. Take it as tests, or leave it out.", file.path),
        })
    })
}

fn program(file: &UnusedFile) -> Result<Program, Refusal> {
    let name = &content(file)?.name;
    let extension = name.rsplit_once('.').unwrap_or_default().1;
    let language = languages::by_extension(extension).ok_or_else(|| {
        Refusal::invalid(format!(
            "{name} is not a source in a language that Podium has, so it cannot be run. Upload its source in the problem's editor."
        ))
    })?;
    Ok(Program {
        language: Some(language.id.clone()),
        entry: (file.files.len() > 1).then(|| name.clone()),
        ..Program::new(file.files.clone())
    })
}

fn add_grader(problem: &mut Problem, grader: Program) {
    let (prepare, language) = (&mut problem.prepare, grader.language.unwrap_or_default());
    if !prepare.languages.contains(&language) {
        prepare.languages.push(language.clone());
    }
    let extras = prepare.extras.entry(language).or_default();
    extras.entry = grader.files.first().map(|it| it.name.clone());
    let is_replaced = |old: &NamedFile| grader.files.iter().any(|new| new.name == old.name);
    extras.files.retain(|old| !is_replaced(old));
    extras.files.extend(grader.files);
}

fn add_tests(problem: &mut Problem, file: UnusedFile, group: Option<&str>) -> Result<(), Refusal> {
    if file.tests.is_empty() {
        return Err(Refusal::invalid(format!(
            "No tests were found in {}. Unpack it, and add its tests in the problem's editor.",
            file.path
        )));
    }
    let mut names: HashSet<String> = problem.tests.iter().map(|it| it.name.clone()).collect();
    for mut test in file.tests {
        while !names.insert(test.name.clone()) {
            test.name.push('+');
        }
        add_test(problem, test, group)?;
    }
    Ok(())
}
