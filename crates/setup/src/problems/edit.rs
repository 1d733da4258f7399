//! The changes that a judge can make to a problem.

use podium_contest::{Refusal, check_text};
use podium_problem_core::{
    BlobId, Evaluate, Limits, Markup, NamedFile, Prepare, Problem, Program, Run, Sample, Solution,
    Statement, StatementSource, SubmittedOutput, Test,
};
use podium_rules::Score;
use podium_rules::scoring::{Group, GroupMember, Scoring};
use serde::Deserialize;
use utoipa::ToSchema;

use super::History;
use super::merge::with_parts_of;
use super::placing::{self, FileRole};

/// One change to a problem. An edit refers to an uploaded file by its blob id.
#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[schema(as = ProblemEdit)]
pub enum Edit {
    Rename {
        name: String,
    },
    Limits {
        limits: Limits,
    },
    Scoring {
        scoring: Scoring,
    },
    /// Replaces the scoring: the tests share 100 points, and folders like `subtask1/` make groups.
    SharePoints,
    Evaluate {
        evaluate: Evaluate,
    },
    Run {
        run: Run,
    },
    Prepare {
        prepare: Prepare,
    },
    /// The programs that score a submission or control its judging. Only an admin may change the
    /// controller.
    Programs {
        grader: Option<Program>,
        summary: Option<Program>,
        controller: Option<Program>,
    },
    Solutions {
        solutions: Vec<Solution>,
    },
    Attachments {
        attachments: Vec<NamedFile>,
    },
    StatementText {
        language: String,
        markup: Markup,
        text: BlobId,
    },
    /// Null removes the PDF.
    StatementPdf {
        language: String,
        pdf: Option<BlobId>,
    },
    /// Adds a picture that the statement's text can refer to by this name.
    StatementPicture {
        language: String,
        name: String,
        picture: BlobId,
    },
    RemoveStatement {
        language: String,
    },
    /// A field that is absent is left unchanged.
    MendTest {
        index: usize,
        input: Option<BlobId>,
        answer: Option<BlobId>,
        is_sample: Option<bool>,
    },
    /// `group` is required if the problem has groups.
    AddTest {
        name: Option<String>,
        input: BlobId,
        answer: BlobId,
        is_sample: bool,
        group: Option<String>,
    },
    /// Says whether teams may send a test's output as a file. If so, its input is an attachment.
    TestOutput {
        index: usize,
        submitted_output: SubmittedOutput,
    },
    RemoveTest {
        index: usize,
    },
    /// Says what one of the content's `unused_files` is.
    PlaceFile {
        path: String,
        role: FileRole,
    },
    /// Goes back to the content of an earlier version.
    Revert {
        version: u64,
    },
    /// Goes back to the last imported package in some of the content's `edited_parts`.
    UsePackage {
        parts: Vec<String>,
    },
}

impl Edit {
    /// Applies the edit, and returns a short description of it.
    pub fn apply(self, problem: &mut Problem, history: &History) -> Result<String, Refusal> {
        let changed = match self {
            Self::Rename { name } => {
                problem.name = name.trim().to_owned();
                "the name"
            }
            Self::Limits { limits } => {
                problem.limits = limits;
                "the limits"
            }
            Self::Scoring { scoring } => {
                problem.scoring = scoring;
                "the scoring"
            }
            Self::SharePoints => {
                problem.scoring = super::points::shared(problem);
                return Ok("Shared 100 points among the tests".to_owned());
            }
            Self::Evaluate { evaluate } => {
                problem.evaluate = evaluate;
                "the checking"
            }
            Self::Run { run } => {
                problem.run = run;
                "how it runs"
            }
            Self::Prepare { prepare } => {
                problem.prepare = prepare;
                "how it compiles"
            }
            Self::Solutions { solutions } => {
                problem.solutions = solutions;
                "the solutions"
            }
            Self::Attachments { attachments } => {
                problem.attachments = attachments;
                "the attachments"
            }
            Self::Programs {
                grader,
                summary,
                controller,
            } => {
                (problem.grader, problem.summary, problem.controller) =
                    (grader, summary, controller);
                "the scoring programs"
            }
            Self::StatementText {
                language,
                markup,
                text,
            } => {
                statement(problem, &language)?.source =
                    Some(StatementSource { markup, blob: text });
                "the statement"
            }
            Self::StatementPdf { language, pdf } => {
                statement(problem, &language)?.pdf = pdf;
                "the statement"
            }
            Self::StatementPicture {
                language,
                name,
                picture,
            } => {
                check_text("A picture's name", &name, 200)?;
                statement(problem, &language)?.assets.insert(name, picture);
                "the statement"
            }
            Self::RemoveStatement { language } => {
                problem.statements.retain(|it| it.language != language);
                "the statement"
            }
            Self::MendTest {
                index,
                input,
                answer,
                is_sample,
            } => {
                let old = test(problem, index)?;
                let new = Test {
                    input: input.unwrap_or(old.input),
                    answer: answer.unwrap_or(old.answer),
                    is_sample: is_sample.unwrap_or(old.is_sample),
                    ..old.clone()
                };
                update_samples(problem, Some(&old), Some(&new));
                let handed_out = NamedFile::new(old.input_file(), old.input);
                for file in problem
                    .attachments
                    .iter_mut()
                    .filter(|it| **it == handed_out)
                {
                    file.blob = new.input;
                }
                problem.tests[index] = new;
                return Ok(format!("Mended test {}", old.name));
            }
            Self::AddTest {
                name,
                input,
                answer,
                is_sample,
                group,
            } => {
                let test = Test {
                    is_sample,
                    ..Test::new(name.unwrap_or_else(|| unused_name(problem)), input, answer)
                };
                let note = format!("Added test {}", test.name);
                return add_test(problem, test, group.as_deref()).map(|()| note);
            }
            Self::TestOutput {
                index,
                submitted_output,
            } => {
                let name = test(problem, index)?.name;
                if problem.is_output_only() {
                    return Err(Refusal::invalid(
                        "Every test of an output-only problem takes a file.",
                    ));
                }
                problem.set_submitted_output(index, submitted_output);
                return Ok(format!("Changed what answers test {name}"));
            }
            Self::RemoveTest { index } => {
                let old = test(problem, index)?;
                problem.set_submitted_output(index, SubmittedOutput::Never);
                update_samples(problem, Some(&old), None);
                problem.remove_test(index);
                return Ok(format!("Removed test {}", old.name));
            }
            Self::PlaceFile { path, role } => return placing::place(problem, &path, role),
            Self::Revert { version } => {
                *problem = history
                    .content_of(version)
                    .ok_or_else(|| Refusal::not_found("version", version))?;
                return Ok(format!("Went back to version {version}"));
            }
            Self::UsePackage { parts } => {
                let package = history
                    .last_import()
                    .ok_or_else(|| Refusal::conflict("This problem has no package."))?;
                // Parts are matched by the names of tests and groups, which must be unique.
                problem.validate().map_err(Refusal::invalid)?;
                *problem = with_parts_of(problem, &package.content, &parts);
                return Ok(format!("Went back to the package in {}", parts.join(", ")));
            }
        };
        Ok(format!("Changed {changed}"))
    }
}

pub(super) fn statement<'a>(
    problem: &'a mut Problem,
    language: &str,
) -> Result<&'a mut Statement, Refusal> {
    let is_code = (2..=16).contains(&language.len())
        && language
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '-');
    let index = match problem
        .statements
        .iter()
        .position(|it| it.language == language)
    {
        Some(index) => index,
        None if is_code => {
            let language = language.to_owned();
            problem.statements.push(Statement {
                language,
                ..Statement::default()
            });
            problem.statements.len() - 1
        }
        None => {
            return Err(Refusal::invalid(
                "Give the statement's language as a code, such as en or es.",
            ));
        }
    };
    Ok(&mut problem.statements[index])
}

fn test(problem: &Problem, index: usize) -> Result<Test, Refusal> {
    problem
        .tests
        .get(index)
        .cloned()
        .ok_or_else(|| Refusal::not_found("test", index))
}

fn unused_name(problem: &Problem) -> String {
    let mut names = (problem.tests.len() + 1..).map(|number| number.to_string());
    names
        .find(|name| problem.tests.iter().all(|it| it.name != *name))
        .unwrap_or_default()
}

pub(super) fn add_test(
    problem: &mut Problem,
    test: Test,
    group: Option<&str>,
) -> Result<(), Refusal> {
    let (index, is_pass_fail) = (problem.tests.len(), problem.scoring.is_pass_fail());
    match group.and_then(|name| group_named(problem.scoring.groups.iter_mut().collect(), name)) {
        Some(group) => {
            let weight = group
                .members
                .last()
                .map_or(group.points.max(Score::ONE), GroupMember::weight);
            group.members.push(GroupMember::Test {
                test: index,
                weight,
            });
        }
        None if is_pass_fail => {}
        None => {
            return Err(Refusal::invalid(
                "Name one of the problem's groups for the new test.",
            ));
        }
    }
    update_samples(problem, None, Some(&test));
    problem.tests.push(test);
    Ok(())
}

fn group_named<'a>(mut groups: Vec<&'a mut Group>, name: &str) -> Option<&'a mut Group> {
    while let Some(group) = groups.pop() {
        if group.name == name {
            return Some(group);
        }
        groups.extend(group.members.iter_mut().filter_map(|member| match member {
            GroupMember::Group(inner) => Some(inner),
            GroupMember::Test { .. } => None,
        }));
    }
    None
}

/// Updates the samples that contestants are shown, after a test was changed, added or removed.
fn update_samples(problem: &mut Problem, old: Option<&Test>, new: Option<&Test>) {
    let old = old.filter(|it| it.is_sample);
    let shown = old.and_then(|old| {
        problem
            .samples
            .iter()
            .position(|it| it.input == Some(old.input))
    });
    // An interactive problem's input is for the interactor only, so contestants must not see it.
    let new = new
        .filter(|it| it.is_sample && !problem.is_interactive())
        .map(|test| Sample {
            name: test.name.clone(),
            input: Some(test.input),
            output: Some(test.answer),
            ..Sample::default()
        });
    match (shown, new) {
        (Some(index), Some(sample)) => problem.samples[index] = sample,
        (Some(index), None) if !problem.is_interactive() => drop(problem.samples.remove(index)),
        (None, Some(sample)) => problem.samples.push(sample),
        _ => {}
    }
}
