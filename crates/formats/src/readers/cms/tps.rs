//! The export of IOI's Task Preparation System, as CMS loads it.

use std::collections::BTreeMap;

use bytesize::ByteSize;
use podium_problem_core::{Expectation, Problem, Solution, Test};
use podium_rules::Score;
use podium_rules::scoring::{Group, Scorer};

use super::{add_graders, add_samples, batch, communication, find_program, set_checker};
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::{Package, folder_of};
use crate::settings::SettingsFile;
use crate::source_files::language_of;

const MANIFEST: &str = "problem.json";

pub(crate) fn recognizes(package: &Package) -> bool {
    package.is_file(MANIFEST)
}

pub(crate) fn read(loader: &PackageLoader<'_>) -> Result<ProblemDraft, ReadError> {
    let package = loader.package;
    let task = SettingsFile::read(package, MANIFEST)?;
    let kind = task.get("task_type");
    if !kind.is_set() && task.get("type").is_set() {
        let fault = "this is a TPS source repository; run \"tps gen\" and \"tps export CMS\", and \
                     import what they make";
        return Err(ReadError::invalid(MANIFEST, fault));
    }
    let kind = kind
        .text()?
        .ok_or_else(|| kind.invalid("Batch, Communication or OutputOnly"))?;
    let code = task.get("code").text()?;
    let code = code.unwrap_or_else(|| package.folder_name().to_owned());
    let name = task.get("name").text()?.filter(|name| !name.is_empty());
    let mut draft = ProblemDraft::named("TPS export", name.as_ref().unwrap_or(&code));
    let problem = &mut draft.problem;
    problem.attachments = loader.raw_files("attachments")?;
    problem.tests = tests(loader)?;
    if kind.eq_ignore_ascii_case("OutputOnly") {
        set_checker(problem, find_program(loader, &[("checker", "checker")])?);
        super::make_output_only(problem);
    } else {
        read_task_type(loader, &task, &kind, &code, problem)?;
        let (time, memory) = (task.get("time_limit"), task.get("memory_limit"));
        problem.limits.time = time.seconds()?.ok_or_else(|| time.invalid("seconds"))?;
        let bytes = memory.size(ByteSize(1), "bytes")?;
        problem.limits.memory = bytes.ok_or_else(|| memory.invalid("a number of bytes"))?;
        read_solutions(loader, problem)?;
    }
    problem.scoring.groups = subtasks(package, &problem.tests)?;
    draft.fit_output_limit_to_answers(loader)?;
    add_samples(loader, &["attachments"], &mut draft)?;
    let mut statements = package.list("statements");
    statements.sort_by_key(|file| !file.name.starts_with("en"));
    for file in statements {
        if let Some(language) = file.name.strip_suffix(".pdf") {
            draft.add_statement(&language.replace('_', "-"), &file.path);
        }
    }
    Ok(draft)
}

fn read_task_type(
    loader: &PackageLoader<'_>,
    task: &SettingsFile,
    kind: &str,
    code: &str,
    problem: &mut Problem,
) -> Result<(), ReadError> {
    let text = task.get("task_type_params").text()?.unwrap_or_default();
    let parameters = SettingsFile::from_json("task_type_params in problem.json", &text)?;
    let parameter = |name: &str| parameters.get(&format!("task_type_parameters_{kind}_{name}"));
    let compilation = parameter("compilation").text()?;
    if compilation.as_deref() != Some("alone") {
        add_graders(loader, "graders", &["stub", "grader"], code, problem)?;
    }
    problem.run.mode = match kind.to_lowercase().as_str() {
        "batch" => {
            set_checker(problem, find_program(loader, &[("checker", "checker")])?);
            let input = parameter("io_0_inputfile").text()?.unwrap_or_default();
            let output = parameter("io_1_outputfile").text()?.unwrap_or_default();
            batch(&input, &output)
        }
        "communication" => {
            let manager = find_program(loader, &[("graders", "manager")])?;
            let fault = "a Communication task needs this file; add it";
            let manager =
                manager.ok_or_else(|| ReadError::invalid("graders/manager.cpp", fault))?;
            let processes = parameter("num_processes").count()?.unwrap_or(1);
            let uses_fifos = parameter("user_io").text()?.as_deref() == Some("fifo_io");
            communication(loader, problem, manager, processes, uses_fifos)?
        }
        _ => return Err(ReadError::Unsupported(format!("CMS's task type {kind}"))),
    };
    Ok(())
}

fn tests(loader: &PackageLoader<'_>) -> Result<Vec<Test>, ReadError> {
    let mut tests = Vec::new();
    for file in loader.package.list("tests") {
        let Some(name) = file.name.strip_suffix(".in") else {
            continue;
        };
        let (input, answer) = (file.path, format!("tests/{name}.out"));
        if !loader.package.is_file(&answer) {
            return Err(ReadError::NoAnswer { input, answer });
        }
        tests.push(Test::new(name, loader.data(&input)?, loader.data(&answer)?));
    }
    tests.sort_by(|one, other| one.name.cmp(&other.name));
    Ok(tests)
}

/// Reads `subtasks/`, whose files are named like `01-small.json`.
fn subtasks(package: &Package, tests: &[Test]) -> Result<Vec<Group>, ReadError> {
    let places: BTreeMap<&str, usize> = tests.iter().map(|it| &*it.name).zip(0..).collect();
    let mut groups = Vec::new();
    for file in package.list("subtasks") {
        let Some(stem) = file.name.strip_suffix(".json") else {
            continue;
        };
        let subtask = SettingsFile::read(package, &file.path)?;
        let score = subtask.get("score");
        let points = score.score()?.ok_or_else(|| score.invalid("its points"))?;
        let mut members = Vec::new();
        for name in subtask.get("testcases").items() {
            let wanted = "the name of a test in tests/";
            members.extend(name.parsed(wanted, |name| places.get(name).copied())?);
        }
        groups.push(Group::new(stem, points, Scorer::Min, members));
    }
    if groups.is_empty() {
        groups.push(super::equal_shares(Score::HUNDRED, tests.len()));
    }
    Ok(groups)
}

/// The export sorts solutions into folders by their labels.
fn read_solutions(loader: &PackageLoader<'_>, problem: &mut Problem) -> Result<(), ReadError> {
    for path in loader
        .package
        .files("solutions")
        .filter(|path| language_of(path).is_some())
    {
        let label = folder_of(path).strip_prefix("solutions/").unwrap_or("");
        let is_correct = ["model_solution", "correct"].contains(&label);
        let accepted = Expectation::verdict([podium_rules::Verdict::Accepted]);
        problem.solutions.push(Solution {
            name: path.to_owned(),
            program: super::solution_program(loader, path, problem)?,
            label: label.to_owned(),
            expectations: Vec::from_iter(is_correct.then_some(accepted)),
            sets_time_limit: is_correct,
        });
    }
    Ok(())
}
