//! CMS's `italy_yaml`: `task.yaml`, with `input/`, `output/`, `gen/`, `check/` and `sol/`.

use bytesize::ByteSize;
use podium_problem_core::{Problem, RunMode, Test};
use podium_rules::Score;

use super::compiling::{self, GraderFolder};
use super::generation::{self, GenFile};
use super::solutions::{self, MODEL_STEMS};
use super::{add_samples, communication, find_program, mixed, scoring, set_checker, statements};
use crate::answers::MissingAnswer;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::Package;
use crate::settings::SettingsFile;
use crate::unused::Layout;

const MANIFEST: &str = "task.yaml";

pub(crate) const LAYOUT: Layout = Layout {
    authoring: "gen task.yaml.orig bin",
    notes: "",
    judging: "input output check cor",
};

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
    let name = task.get("name").or(task.get("nome_breve")).text()?;
    let name = name.unwrap_or_else(|| package.folder_name().to_owned());
    let title = task.get("title").or(task.get("nome")).text()?;
    let title = title.filter(|title| !title.is_empty());
    let mut draft = ProblemDraft::named("CMS italy_yaml", title.as_ref().unwrap_or(&name));
    let is_output_only = task.get("output_only").flag()?;
    read_limits(&task, is_output_only, &mut draft)?;
    read_task_type(loader, &task, &name, &mut draft.problem)?;
    compiling::define_eval(&mut draft.problem);

    let gen_file = package
        .is_file(generation::PATH)
        .then(|| package.text(generation::PATH));
    let gen_file = GenFile::parse(&gen_file.transpose()?.unwrap_or_default())?;
    let missing = read_tests(loader, &task, &gen_file, &mut draft)?;
    let problem = &mut draft.problem;
    problem.scoring.groups = scoring::groups(&task, &gen_file, &problem.tests)?;
    problem.attachments = loader.raw_files("att")?;
    solutions::read(loader, problem)?;
    let model = loader.find_source("sol", &MODEL_STEMS);
    let model = problem
        .solutions
        .iter()
        .find(|it| Some(&it.name) == model.as_ref());
    let model = model.cloned();
    loader.make_answers(&mut draft, &missing, model)?;
    super::fit_output_limit(loader, &mut draft)?;
    let problem = &mut draft.problem;
    if is_output_only {
        problem.solutions.clear();
        problem.prepare = Default::default();
        problem.run = Default::default();
        super::make_output_only(problem);
    }
    if matches!(problem.run.mode, RunMode::Streams | RunMode::Files { .. }) {
        let required = test_numbers(&task, "output_only_testcases", problem.tests.len())?;
        let optional = test_numbers(&task, "output_optional_testcases", problem.tests.len())?;
        if !(required.is_empty() && optional.is_empty()) {
            mixed::make_mixed(problem, &required, &optional);
        }
    }
    let total = problem.max_score();
    if !gen_file.subtasks.is_empty() && total != Score::HUNDRED {
        draft
            .warnings
            .push(format!("The subtasks add up to {total} points, not 100."));
    }
    add_samples(loader, &["att", "statement", "testo"], &mut draft)?;
    let primary = task.get("primary_language").text()?;
    statements::read(loader, primary.as_deref(), &mut draft)?;
    Ok(draft)
}

/// The tests that `key` lists, as a list or with commas between them.
fn test_numbers(task: &SettingsFile, key: &str, count: usize) -> Result<Vec<usize>, ReadError> {
    let setting = task.get(key);
    let text = setting.texts()?.join(",");
    let wanted = format!("numbers of tests below {count}, with commas between them");
    let number = |word: &str| word.parse().ok().filter(|number| *number < count);
    let words = text.split(',').map(str::trim).filter(|it| !it.is_empty());
    words
        .map(|word| number(word).ok_or_else(|| setting.invalid(&wanted)))
        .collect()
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
    let program =
        |places| Ok::<_, ReadError>(find_program(loader, places)?.map(compiling::with_eval));
    let folder = |stems| GraderFolder {
        path: "sol",
        stems,
        has_solutions: true,
    };
    let Some(manager) = program(&[("check", "manager"), ("cor", "manager")])? else {
        set_checker(
            problem,
            program(&[("check", "checker"), ("cor", "correttore")])?,
        );
        // CMS's loader has no key for this type.
        if task
            .get("task_type")
            .text()?
            .is_some_and(|it| it.eq_ignore_ascii_case("TwoSteps"))
        {
            return super::make_two_steps(loader, &folder(&["manager", "grader"]), name, problem);
        }
        let file = |key: &str, default: &str| {
            Ok::<_, ReadError>(task.get(key).text()?.unwrap_or_else(|| default.to_owned()))
        };
        let (input, output) = (file("infile", "input.txt")?, file("outfile", "output.txt")?);
        super::make_batch(problem, &input, &output);
        folder(&["grader"]).add_graders(loader, name, problem)?;
        return Ok(());
    };
    let has_stubs = folder(&["stub"]).add_graders(loader, name, problem)?;
    if !has_stubs {
        folder(&[]).add_headers(loader, problem)?;
    }
    let uses_fifos = task
        .get("user_io")
        .parsed("std_io or fifo_io", |text| match text {
            "std_io" => Some(false),
            "fifo_io" => Some(true),
            _ => None,
        })?;
    let uses_fifos = uses_fifos.unwrap_or(has_stubs);
    let processes = task.get("num_processes").count()?.unwrap_or(1);
    problem.run.mode = communication(loader, problem, manager, processes, uses_fifos)?;
    Ok(())
}

/// Reads the tests of a built task. For a source repository, which has no test files, generates the
/// inputs. Returns the answers that are still to be made.
fn read_tests(
    loader: &PackageLoader<'_>,
    task: &SettingsFile,
    gen_file: &GenFile,
    draft: &mut ProblemDraft,
) -> Result<Vec<MissingAnswer>, ReadError> {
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
    let mut missing = Vec::new();
    for (index, input) in inputs.into_iter().enumerate() {
        let answer = loader.answer_of(index, [input_of(index), output_of(index)], &mut missing)?;
        problem
            .tests
            .push(Test::new(format!("{index:03}"), input, answer));
    }
    missing.retain(|_| !problem.is_interactive());
    Ok(missing)
}
