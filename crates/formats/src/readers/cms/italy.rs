//! CMS's `italy_yaml`: `task.yaml`, with `input/`, `output/`, `gen/`, `check/` and `sol/`.

use bytesize::ByteSize;
use podium_problem_core::{BlobId, Problem, Solution, Test};
use podium_rules::Score;

use super::generation::{self, GenFile};
use super::solutions::{self, MODEL_STEMS};
use super::{add_graders, add_samples, batch, communication, find_program, scoring, set_checker};
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::{Package, split_extension};
use crate::settings::SettingsFile;

const MANIFEST: &str = "task.yaml";

pub(crate) fn recognizes(package: &Package) -> bool {
    package.is_file(MANIFEST) || package.is_file("task.yaml.orig")
}

pub(crate) fn read(loader: &PackageLoader<'_>) -> Result<ProblemDraft, ReadError> {
    let package = loader.package;
    if !package.is_file(MANIFEST) || (package.is_file("gen/cases.gen") && !package.is_dir("input"))
    {
        let fault = "task-maker has yet to build this task; run it, and import the task again";
        return Err(ReadError::invalid(package.folder_name(), fault));
    }
    let task = SettingsFile::read(package, MANIFEST)?;
    for key in ["output_only_testcases", "output_optional_testcases"] {
        if task.get(key).texts()?.iter().any(|it| !it.is_empty()) {
            return Err(ReadError::Unsupported(format!(
                "the mixed task type ({key})"
            )));
        }
    }
    let name = task.get("name").or(task.get("nome_breve")).text()?;
    let name = name.unwrap_or_else(|| package.folder_name().to_owned());
    let title = task.get("title").or(task.get("nome")).text()?;
    let title = title.filter(|title| !title.is_empty());
    let mut draft = ProblemDraft::named("CMS italy_yaml", title.as_ref().unwrap_or(&name));
    let is_output_only = task.get("output_only").flag()?;
    read_limits(&task, is_output_only, &mut draft)?;
    read_task_type(loader, &task, &name, &mut draft.problem)?;

    let gen_file = package
        .is_file(generation::PATH)
        .then(|| package.text(generation::PATH));
    let gen_file = GenFile::parse(&gen_file.transpose()?.unwrap_or_default())?;
    read_tests(loader, &task, &gen_file, &mut draft)?;
    draft.fit_output_limit_to_answers(loader)?;
    let problem = &mut draft.problem;
    problem.scoring.groups = scoring::groups(&task, &gen_file, &problem.tests)?;
    problem.attachments = loader.raw_files("att")?;
    if is_output_only {
        problem.prepare = Default::default();
        super::make_output_only(problem);
    } else {
        solutions::read(loader, problem)?;
    }
    let total = problem.max_score();
    if !gen_file.subtasks.is_empty() && total != Score::HUNDRED {
        draft
            .warnings
            .push(format!("The subtasks add up to {total} points, not 100."));
    }
    add_samples(loader, &["att", "statement", "testo"], &mut draft)?;
    read_statements(package, &task, &mut draft)?;
    Ok(draft)
}

fn read_limits(
    task: &SettingsFile,
    is_output_only: bool,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let time = task.get("time_limit").or(task.get("timeout")).seconds()?;
    let memory = task.get("memory_limit").or(task.get("memlimit"));
    let memory = memory.size(ByteSize::mib(1), "MiB")?;
    let limits = &mut draft.problem.limits;
    limits.time = time.unwrap_or(limits.time);
    limits.memory = memory.unwrap_or(limits.memory);
    if !is_output_only && (time.is_none() || memory.is_none()) {
        draft.warnings.push(format!(
            "task.yaml lacks time_limit or memory_limit, so the limits are {:?} and {}.",
            limits.time, limits.memory
        ));
    }
    Ok(())
}

fn read_task_type(
    loader: &PackageLoader<'_>,
    task: &SettingsFile,
    name: &str,
    problem: &mut Problem,
) -> Result<(), ReadError> {
    let Some(manager) = find_program(loader, &[("check", "manager"), ("cor", "manager")])? else {
        let file = |key: &str, default: &str| {
            Ok::<_, ReadError>(task.get(key).text()?.unwrap_or_else(|| default.to_owned()))
        };
        problem.run.mode = batch(
            &file("infile", "input.txt")?,
            &file("outfile", "output.txt")?,
        );
        let places = [("check", "checker"), ("cor", "correttore")];
        set_checker(problem, find_program(loader, &places)?);
        return add_graders(loader, "sol", &["grader"], name, problem);
    };
    add_graders(loader, "sol", &["stub"], name, problem)?;
    let uses_fifos = task
        .get("user_io")
        .parsed("std_io or fifo_io", |text| match text {
            "std_io" => Some(false),
            "fifo_io" => Some(true),
            _ => None,
        })?;
    let uses_fifos = uses_fifos.unwrap_or(!problem.prepare.extras.is_empty());
    let processes = task.get("num_processes").count()?.unwrap_or(1);
    problem.run.mode = communication(loader, problem, manager, processes, uses_fifos)?;
    Ok(())
}

/// Reads the tests of a built task. For a source repository, which has no test files, generates the
/// inputs and answers.
fn read_tests(
    loader: &PackageLoader<'_>,
    task: &SettingsFile,
    gen_file: &GenFile,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let (package, problem) = (loader.package, &mut draft.problem);
    let input_of = |index: usize| format!("input/input{index}.txt");
    let output_of = |index: usize| format!("output/output{index}.txt");
    let is_numbered = |path: &&str| path.starts_with("input/input") && path.ends_with(".txt");
    let present = package.files("input").filter(is_numbered).count();
    let stated = task.get("n_input").count()?.map(|count| count as usize);
    let count = match (stated, gen_file.tests.len()) {
        (Some(stated), planned) if planned == 0 || task.get("score_type").is_set() => stated,
        (_, 0) => present,
        (_, planned) => planned,
    };
    let inputs = match present {
        0 if !gen_file.tests.is_empty() => gen_file.generate(loader)?,
        _ => (0..count)
            .map(|index| loader.data(&input_of(index)))
            .collect::<Result<_, _>>()?,
    };
    if present > count {
        let warning = format!("input/ holds {present} tests, of which the task uses {count}.");
        draft.warnings.push(warning);
    }
    let model = loader.find_source("sol", &MODEL_STEMS);
    let model = model.filter(|_| !package.is_file(&output_of(0)) && !problem.is_interactive());
    let model = model.filter(|_| !package.files("output").any(|path| path.ends_with(".txt")));
    for (index, input) in inputs.into_iter().enumerate() {
        let answer = match package.is_file(&output_of(index)) {
            true => loader.data(&output_of(index))?,
            false if model.is_some() || problem.is_interactive() => BlobId::default(),
            false => {
                let (input, answer) = (input_of(index), output_of(index));
                return Err(ReadError::NoAnswer { input, answer });
            }
        };
        problem
            .tests
            .push(Test::new(format!("{index:03}"), input, answer));
    }
    let Some(path) = model else { return Ok(()) };
    let model = Solution {
        program: loader
            .require_compilable(&path, super::solution_program(loader, &path, problem)?)?,
        name: path,
        ..Solution::default()
    };
    loader.solve(problem, &model, &Vec::from_iter(0..problem.tests.len()))
}

/// Takes the PDFs, or the statements' sources if no PDF was built.
fn read_statements(
    package: &Package,
    task: &SettingsFile,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let primary = task.get("primary_language").text()?;
    let files = [package.list("statement"), package.list("testo")].concat();
    for extensions in [&["pdf"][..], &["md", "tex", "html"]] {
        for file in &files {
            let (stem, extension) = split_extension(&file.name);
            let language = match stem {
                "statement" => primary.as_deref().unwrap_or("en"),
                "testo" => primary.as_deref().unwrap_or("it"),
                "english" => "en",
                "italian" => "it",
                code if code.len() == 2 => code,
                _ => continue,
            };
            if extensions.contains(&extension) {
                draft.add_statement(language, &file.path);
            }
        }
        if !draft.statement_files.is_empty() {
            break;
        }
    }
    Ok(())
}
