//! One task of a LemonLime contest: a `.cdf` file, and the files in `data/` that it names.

mod binary;
mod programs;

use std::collections::{BTreeSet, HashMap};

use bytesize::ByteSize;
use podium_problem_core::{LimitOverride, NamedFile, Problem, RunMode, Test};
use podium_rules::scoring::{Group, Scorer};
use serde_json::Value;

use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::{Package, file_name_of, resolve, split_extension};
use crate::settings::{Setting, SettingsFile, parse_json};

pub(crate) const DATA: &str = "data";
/// Ends an item of `inputFiles` that is the number of a test case which this one depends on.
const DEPENDENCY: &str = "_lemon_SUbtaskDEPENDENCE_fLAg";

pub(crate) fn is_manifest(file: &str) -> bool {
    split_extension(file).1.eq_ignore_ascii_case("cdf")
}

fn manifest_of(package: &Package) -> Option<String> {
    let mut files = package.list("").into_iter().filter(|it| !it.is_dir);
    files.find(|it| is_manifest(&it.name)).map(|it| it.path)
}

pub(super) fn recognizes(package: &Package) -> bool {
    manifest_of(package).is_some()
}

/// The file's content as LemonLime writes it now, also for a file in Lemon's binary form.
pub(crate) fn read_manifest(package: &Package, path: &str) -> Result<Value, ReadError> {
    match package.bytes(path)?.strip_prefix(&binary::MAGIC) {
        Some(rest) => binary::read(rest).ok_or_else(|| {
            ReadError::invalid(
                path,
                "it is damaged; open it in LemonLime and save it again",
            )
        }),
        None => parse_json(path, &package.text(path)?),
    }
}

/// The path of a file that a task names. Windows, where most contests are made, ignores case.
fn path_of(package: &Package, name: &str) -> String {
    let path = resolve(DATA, name).unwrap_or_else(|| name.to_owned());
    if package.is_file(&path) {
        return path;
    }
    let other = package.files("").find(|it| it.eq_ignore_ascii_case(&path));
    other.map_or(path, str::to_owned)
}

/// The paths of all the files that reading `task` can need.
pub(crate) fn named_files(
    package: &Package,
    task: &Setting<'_>,
) -> Result<BTreeSet<String>, ReadError> {
    let mut paths = programs::named_files(package, task)?;
    for case in task.get("testCases").items() {
        let names = [
            case.get("inputFiles").texts()?,
            case.get("outputFiles").texts()?,
        ]
        .concat();
        let names = names.iter().filter(|it| !it.ends_with(DEPENDENCY));
        for path in names.map(|name| path_of(package, name)) {
            // Looking for a missing file is slow, and one is enough to refuse the task.
            let is_missing = !package.is_file(&path);
            paths.insert(path);
            if is_missing {
                return Ok(paths);
            }
        }
    }
    Ok(paths)
}

pub(super) fn read(loader: &PackageLoader<'_>) -> Result<ProblemDraft, ReadError> {
    let package = loader.package;
    let manifest = manifest_of(package).ok_or(ReadError::UnknownFormat)?;
    let file = SettingsFile::new(&manifest, read_manifest(package, &manifest)?)?;
    let tasks = file.get("tasks").items();
    let [task] = &tasks[..] else {
        let fault = format!("it has {} tasks; import it into an event", tasks.len());
        return Err(ReadError::invalid(manifest, fault));
    };
    let title = task.get("problemTitle").text()?.filter(|it| !it.is_empty());
    let mut draft = ProblemDraft::named("LemonLime", title.as_deref().unwrap_or(package.name()));
    let inputs = read_tests(loader, task, &mut draft.problem)?;
    let file_name = |stream: &str, name: &str| {
        let uses_stream = task.get(stream).flag()?;
        Ok::<_, ReadError>(task.get(name).text()?.filter(|_| !uses_stream))
    };
    draft.problem.run.mode = match (
        file_name("standardInputCheck", "inputFileName")?,
        file_name("standardOutputCheck", "outputFileName")?,
    ) {
        (None, None) => RunMode::Streams,
        (input, output) => RunMode::Files { input, output },
    };
    match task.get("taskType").count()?.unwrap_or(0) {
        0 => {}
        1 => make_output_only(task, &inputs, &mut draft.problem)?,
        2 => programs::add_grader(loader, task, &mut draft.problem)?,
        3 | 4 => {
            return Err(ReadError::Unsupported(
                "LemonLime's communication tasks".into(),
            ));
        }
        _ => return Err(task.get("taskType").invalid("a number from 0 to 4")),
    }
    programs::read_comparison(loader, task, &mut draft)?;
    draft.fit_output_limit_to_answers(loader)?;
    Ok(draft)
}

/// Each test case is a group, which earns its lowest score, also among the cases that it depends
/// on. Returns the path of each test's input.
fn read_tests(
    loader: &PackageLoader<'_>,
    task: &Setting<'_>,
    problem: &mut Problem,
) -> Result<Vec<String>, ReadError> {
    let (mut paths, mut members) = (Vec::new(), HashMap::<u32, BTreeSet<usize>>::new());
    for (case, number) in task.get("testCases").items().iter().zip(1..) {
        let (stated, answers) = (case.get("inputFiles"), case.get("outputFiles").texts()?);
        let (dependencies, inputs): (Vec<_>, Vec<_>) = stated
            .texts()?
            .into_iter()
            .partition(|it| it.ends_with(DEPENDENCY));
        if inputs.len() != answers.len() {
            return Err(stated.invalid("one input for each of the outputFiles"));
        }
        let mut own = BTreeSet::new();
        for dependency in dependencies {
            let earlier = dependency.trim_end_matches(DEPENDENCY).parse().ok();
            let tests = earlier.and_then(|it| members.get(&it));
            own.extend(tests.ok_or_else(|| stated.invalid("dependencies on earlier cases only"))?);
        }
        let time = case.get("timeLimit").milliseconds()?;
        let memory = case.get("memoryLimit").size(ByteSize::mib(1), "MiB")?;
        let limits = &mut problem.limits;
        if number == 1 {
            limits.time = time.unwrap_or(limits.time);
            limits.memory = memory.unwrap_or(limits.memory);
        }
        let differing = LimitOverride {
            language: None,
            time: time.filter(|it| *it != limits.time),
            memory: memory.filter(|it| *it != limits.memory),
        };
        for ((input, answer), place) in inputs.iter().zip(&answers).zip(1..) {
            let [input, answer] = [input, answer].map(|it| path_of(loader.package, it));
            let name = match inputs.len() {
                1 => number.to_string(),
                _ => format!("{number}.{place}"),
            };
            let mut test = Test::new(name, loader.data(&input)?, loader.data(&answer)?);
            test.limits
                .extend((differing != LimitOverride::default()).then(|| differing.clone()));
            own.insert(problem.tests.len());
            problem.tests.push(test);
            paths.push(input);
        }
        let points = case.get("fullScore");
        let points = points
            .score()?
            .ok_or_else(|| points.invalid("the case's points"))?;
        let group = Group::new(number.to_string(), points, Scorer::Min, own.iter().copied());
        problem.scoring.groups.push(group);
        members.insert(number, own);
    }
    Ok(paths)
}

/// A contestant's answer is named after the input.
fn make_output_only(
    task: &Setting<'_>,
    inputs: &[String],
    problem: &mut Problem,
) -> Result<(), ReadError> {
    let extension = task.get("answerFileExtension").text()?;
    let extension = extension.unwrap_or_else(|| "out".to_owned());
    problem.run.mode = RunMode::OutputOnly;
    for (test, path) in problem.tests.iter_mut().zip(inputs) {
        let name = file_name_of(path);
        test.output_name = Some(format!("{}.{extension}", split_extension(name).0));
        if problem.attachments.iter().all(|file| file.name != name) {
            problem.attachments.push(NamedFile::new(name, test.input));
        }
    }
    Ok(())
}
