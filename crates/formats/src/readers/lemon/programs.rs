//! How a LemonLime task compares outputs, and its special judge and grader.

use std::collections::BTreeSet;

use podium_problem_core::{
    Blanks, Checker, Comparison, Convention, Extras, NamedFile, Problem, Program, SCRIPTS_LANGUAGE,
};
use podium_rules::Score;
use podium_rules::scoring::{Group, GroupMember};

use super::{DATA, path_of};
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::{Package, file_name_of, folder_of, split_extension};
use crate::settings::Setting;
use crate::source_files::{is_header, language_of};

const LINES: Comparison = Comparison::Lines {
    blanks: Blanks::Cms,
};

/// The task's programs, with the sources and headers beside them that they may be made of.
pub(super) fn named_files(
    package: &Package,
    task: &Setting<'_>,
) -> Result<BTreeSet<String>, ReadError> {
    let mut paths = BTreeSet::new();
    for key in ["specialJudge", "interactor", "grader"] {
        let Some(name) = task.get(key).text()?.filter(|it| !it.is_empty()) else {
            continue;
        };
        let path = path_of(package, &name);
        let stem = split_extension(file_name_of(&path)).0;
        let beside = package.list(folder_of(&path)).into_iter();
        let beside = beside.filter(|it| is_header(&it.name) || split_extension(&it.name).0 == stem);
        paths.extend(beside.map(|it| it.path));
        paths.insert(path);
        let shared = package.list(DATA).into_iter().map(|it| it.path);
        paths.extend(shared.filter(|it| is_header(it)));
    }
    Ok(paths)
}

pub(super) fn read_comparison(
    loader: &PackageLoader<'_>,
    task: &Setting<'_>,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let (mode, problem) = (task.get("comparisonMode"), &mut draft.problem);
    problem.evaluate.comparison = match mode.count()?.unwrap_or(1) {
        0 => {
            draft.warnings.push(
                "LemonLime compares this task's lines exactly. Here the spaces within a line do \
                 not count; if they should, choose the exact comparison."
                    .to_owned(),
            );
            LINES
        }
        1 => LINES,
        2 => {
            let arguments = task.get("diffArguments").text()?.unwrap_or_default();
            draft.warnings.push(format!(
                "LemonLime compares this task's outputs with diff {arguments:.100}. Here each line \
                 must have the same tokens; choose another comparison if that differs."
            ));
            LINES
        }
        3 => {
            let digits = task.get("realPrecision").count()?.unwrap_or(3).min(18);
            Comparison::numeric(1.0 / 10_u64.pow(digits) as f64)
        }
        mode @ (4 | 5) => {
            let program = special_judge(loader, &task.get("specialJudge"))?;
            let convention = if mode == 4 {
                Convention::Lemon
            } else {
                Convention::Testlib
            };
            problem
                .evaluate
                .checkers
                .push(Checker::new(program, convention));
            if mode == 5 {
                weigh_tests_as_one(&mut problem.scoring.groups);
            }
            LINES
        }
        _ => return Err(mode.invalid("a number from 0 to 5")),
    };
    Ok(())
}

/// LemonLime takes the points of a testlib checker for a fraction of the test's.
fn weigh_tests_as_one(groups: &mut [Group]) {
    for member in groups.iter_mut().flat_map(|it| &mut it.members) {
        if let GroupMember::Test { weight, .. } = member {
            *weight = Score::ONE;
        }
    }
}

/// A task names its special judge as a compiled program. Its source is preferred.
fn special_judge(loader: &PackageLoader<'_>, setting: &Setting<'_>) -> Result<Program, ReadError> {
    let name = setting.text()?.filter(|it| !it.is_empty());
    let name = name.ok_or_else(|| setting.invalid("the special judge's path below data"))?;
    let path = path_of(loader.package, &name);
    let (folder, stem) = (folder_of(&path), split_extension(file_name_of(&path)).0);
    let source = language_of(&path).map(|_| path.clone());
    if let Some(source) = source.or_else(|| loader.find_source(folder, &[stem])) {
        return loader.jury_program(&source, &[DATA]);
    }
    let bytes = loader.package.bytes(&path)?;
    if !bytes.starts_with(b"\x7fELF") && !bytes.starts_with(b"#!") {
        let fault = format!(
            "this special judge does not run on Linux; put its source beside it as {stem}.cpp"
        );
        return Err(ReadError::invalid(path, fault));
    }
    Ok(Program {
        language: Some(SCRIPTS_LANGUAGE.to_owned()),
        ..Program::new(vec![NamedFile::new("run", loader.raw(&path)?)])
    })
}

/// In what LemonLime calls an interactive task, a C++ grader and a header are compiled with the
/// submission.
pub(super) fn add_grader(
    loader: &PackageLoader<'_>,
    task: &Setting<'_>,
    problem: &mut Problem,
) -> Result<(), ReadError> {
    let stated = |key: &str| {
        let setting = task.get(key);
        let name = setting.text()?.filter(|it| !it.is_empty());
        name.ok_or_else(|| setting.invalid("the file's name"))
    };
    let file = |name: String, key: &str| {
        let blob = loader.data(&path_of(loader.package, &stated(key)?))?;
        Ok::<_, ReadError>(NamedFile::new(name, blob))
    };
    let grader = "__grader.cpp".to_owned();
    let extras = Extras {
        files: vec![
            file(grader.clone(), "grader")?,
            file(stated("interactorName")?, "interactor")?,
        ],
        entry: Some(grader),
        ..Extras::default()
    };
    problem.prepare.extras.insert("cpp".to_owned(), extras);
    problem.prepare.languages.push("cpp".to_owned());
    Ok(())
}
