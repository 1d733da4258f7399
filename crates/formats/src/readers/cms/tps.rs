//! The export of IOI's Task Preparation System, as CMS loads it.

use std::collections::BTreeMap;

use bytesize::ByteSize;
use podium_problem_core::{Expectation, Problem, Solution, Test};
use podium_rules::Score;
use podium_rules::scoring::{Group, Scorer};

use super::compiling::{self, GraderFolder};
use super::{add_samples, communication, find_program, mixed, set_checker};
use crate::answers::MissingAnswer;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::{Package, folder_of, split_extension};
use crate::settings::{Setting, SettingsFile};
use crate::source_files::language_of;
use crate::unused::Layout;
use crate::unused::documents::is_language_code;

const MANIFEST: &str = "problem.json";

pub(crate) const LAYOUT: Layout = Layout {
    authoring: "gen validators validator solutions scripts solutions.json subtasks.json",
    notes: "",
    judging: "tests subtasks checker graders",
};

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
    let kind = kind.text()?.ok_or_else(|| {
        kind.invalid("Batch, BatchAndOutput, Communication, OutputOnly or TwoSteps")
    })?;
    let code = task.get("code").text()?;
    let code = code.unwrap_or_else(|| package.folder_name().to_owned());
    let name = task.get("name").text()?.filter(|name| !name.is_empty());
    let mut draft = ProblemDraft::named("TPS export", name.as_ref().unwrap_or(&code));
    let problem = &mut draft.problem;
    problem.attachments = loader.raw_files("attachments")?;
    let missing = read_tests(loader, problem)?;
    if kind.eq_ignore_ascii_case("OutputOnly") {
        set_checker(problem, find_program(loader, &[("checker", "checker")])?);
        super::make_output_only(problem);
    } else {
        read_task_type(loader, &task, &kind, &code, problem)?;
        compiling::define_eval(problem);
        let (time, memory) = (task.get("time_limit"), task.get("memory_limit"));
        problem.limits.time = time.seconds()?.ok_or_else(|| time.invalid("seconds"))?;
        let bytes = memory.size(ByteSize(1), "bytes")?;
        problem.limits.memory = bytes.ok_or_else(|| memory.invalid("a number of bytes"))?;
        read_solutions(loader, problem)?;
    }
    let subtasks = subtasks(package, &problem.tests)?;
    problem.scoring.groups = subtasks.groups;
    if kind.eq_ignore_ascii_case("BatchAndOutput") {
        mixed::make_mixed(problem, &subtasks.output_only, &subtasks.output_optional);
    }
    loader.make_answers(&mut draft, &missing, None)?;
    super::fit_output_limit(loader, &mut draft)?;
    add_samples(loader, &["attachments"], &mut draft)?;
    let mut statements = package.list("statements");
    statements.sort_by_key(|file| !file.name.starts_with("en"));
    for file in statements {
        let (language, extension) = split_extension(&file.name);
        if extension.eq_ignore_ascii_case("pdf") && is_language_code(language) {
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
    let parameters = Parameters::read(task, kind)?;
    let folder = |stems| GraderFolder {
        path: "graders",
        stems,
        has_solutions: false,
    };
    let add_graders = |compilation: Setting<'_>, problem: &mut Problem| {
        let is_alone = compilation.text()?.as_deref() == Some("alone");
        if is_alone || !folder(&["stub", "grader"]).add_graders(loader, code, problem)? {
            folder(&[]).add_headers(loader, problem)?;
        }
        Ok::<_, ReadError>(())
    };
    let checker = || find_program(loader, &[("checker", "checker")]);
    match kind.to_lowercase().as_str() {
        "batch" | "batchandoutput" => {
            add_graders(parameters.get("compilation", &[0]), problem)?;
            set_checker(problem, checker()?);
            let input = parameters.get("io_0_inputfile", &[1, 0]).text()?;
            let output = parameters.get("io_1_outputfile", &[1, 1]).text()?;
            super::make_batch(
                problem,
                &input.unwrap_or_default(),
                &output.unwrap_or_default(),
            );
        }
        "communication" => {
            add_graders(parameters.get("compilation", &[1]), problem)?;
            let manager = find_program(loader, &[("graders", "manager")])?;
            let fault = "a Communication task needs this file; add it";
            let manager =
                manager.ok_or_else(|| ReadError::invalid("graders/manager.cpp", fault))?;
            let processes = parameters.get("num_processes", &[0]).count()?.unwrap_or(1);
            let uses_fifos = parameters.get("user_io", &[2]).text()?.as_deref() == Some("fifo_io");
            problem.run.mode = communication(loader, problem, manager, processes, uses_fifos)?;
        }
        "twosteps" => {
            set_checker(problem, checker()?);
            super::make_two_steps(loader, &folder(&["grader", "manager"]), code, problem)?;
        }
        _ => return Err(ReadError::Unsupported(format!("CMS's task type {kind}"))),
    }
    Ok(())
}

/// `task_type_params`. The export's first protocol writes JSON in a string, with a key for each
/// parameter. The second writes CMS's own list.
struct Parameters<'a> {
    kind: &'a str,
    list: Option<Setting<'a>>,
    keyed: SettingsFile,
}

impl<'a> Parameters<'a> {
    fn read(task: &'a SettingsFile, kind: &'a str) -> Result<Self, ReadError> {
        let setting = task.get("task_type_params");
        let (list, text) = match setting.is_list() {
            true => (Some(setting), String::new()),
            false => (None, setting.text()?.unwrap_or_default()),
        };
        let keyed = SettingsFile::from_json("task_type_params in problem.json", &text)?;
        Ok(Self { kind, list, keyed })
    }

    /// `position` leads to the parameter through the list and the lists inside it.
    fn get(&self, name: &str, position: &[usize]) -> Setting<'_> {
        let step = |list: Setting<'a>, index: &usize| list.items().into_iter().nth(*index);
        let listed = self.list.clone();
        let listed = listed.and_then(|list| position.iter().try_fold(list, step));
        let key = format!("task_type_parameters_{}_{name}", self.kind);
        listed.unwrap_or_else(|| self.keyed.get(&key))
    }
}

/// Returns the answers that are still to be made.
fn read_tests(
    loader: &PackageLoader<'_>,
    problem: &mut Problem,
) -> Result<Vec<MissingAnswer>, ReadError> {
    let files = loader.package.list("tests");
    let mut names = Vec::from_iter(files.iter().filter_map(|it| it.name.strip_suffix(".in")));
    names.sort_unstable();
    let mut missing = Vec::new();
    for (index, name) in names.into_iter().enumerate() {
        let paths = ["in", "out"].map(|it| format!("tests/{name}.{it}"));
        let input = loader.data(&paths[0])?;
        let answer = loader.answer_of(index, paths, &mut missing)?;
        problem.tests.push(Test::new(name, input, answer));
    }
    Ok(missing)
}

#[derive(Default)]
struct Subtasks {
    groups: Vec<Group>,
    /// The tests of the subtasks that have the flag of that name.
    output_only: Vec<usize>,
    output_optional: Vec<usize>,
}

/// Reads `subtasks/`, whose files are named like `01-small.json`.
fn subtasks(package: &Package, tests: &[Test]) -> Result<Subtasks, ReadError> {
    let places: BTreeMap<&str, usize> = tests.iter().map(|it| &*it.name).zip(0..).collect();
    let mut subtasks = Subtasks::default();
    let groups = &mut subtasks.groups;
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
        if subtask.get("output_only").flag()? {
            subtasks.output_only.extend(&members);
        } else if subtask.get("output_optional").flag()? {
            subtasks.output_optional.extend(&members);
        }
        groups.push(Group::new(stem, points, Scorer::Min, members));
    }
    if groups.is_empty() {
        groups.push(super::equal_shares(Score::HUNDRED, tests.len()));
    }
    Ok(subtasks)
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
