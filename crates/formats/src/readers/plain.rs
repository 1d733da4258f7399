//! A plain folder of inputs and answers, with an optional statement, solutions and checker.

use std::collections::BTreeSet;
use std::time::Duration;

use podium_problem_core::{BlobId, Checker, Convention, Expectation, Markup, Solution, Test};
use podium_rules::Verdict;

use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::message::list_names;
use crate::package::{MANIFESTS, Package, file_name_of, folder_of, split_extension};
use crate::pairing::{self, Pairing, has_word, is_among};
use crate::source_files::language_of;
use crate::statement;

const TIME_LIMIT: Duration = Duration::from_secs(2);
const SAMPLE_WORDS: &str = "sample samples example examples ejemplo ejemplos exemplo esempio";
const STATEMENT_WORDS: &str = "statement problem task description enunciado testo readme";
const EDITORIAL_WORDS: &str = "solution solutions sol solucion soluzione editorial tutorial \
    analysis answer answers key notes";
const CORRECT_WORDS: &str = "solution sol solucion soluzione ac accepted correct model";
const INCORRECT_WORDS: &str = "wrong wa bad slow tle brute naive partial incorrect";
const CHECKERS: [&str; 3] = ["checker", "check", "chk"];
const OTHER_PROGRAMS: &str = "checker check chk gen generator generate validator validate";

pub(super) fn recognizes(package: &Package) -> bool {
    let pairing = pairing::pair(package.files(""));
    !pairing.pairs.is_empty()
        || pairing
            .unpaired_inputs
            .iter()
            .any(|path| is_surely_a_test(path))
        || !inner_packages(package).is_empty()
}

pub(super) fn read(loader: &PackageLoader<'_>) -> Result<ProblemDraft, ReadError> {
    let package = loader.package;
    let inner = inner_packages(package);
    if !inner.is_empty() {
        let fault = format!("it holds the packages {}; import each", list_names(&inner));
        return Err(ReadError::invalid(package.name(), fault));
    }
    let mut draft = ProblemDraft::named("plain folder", package.folder_name());
    let pairing = pairing::pair(package.files(""));
    check_pairing(loader, &pairing, &mut draft)?;
    for pair in &pairing.pairs {
        let mut test = Test::new(
            &pair.name,
            loader.data(pair.input)?,
            loader.data(pair.answer)?,
        );
        test.is_sample = has_word(pair.input, SAMPLE_WORDS);
        if test.is_sample {
            draft.add_sample(test.input, Some(test.answer));
        }
        draft.problem.tests.push(test);
    }
    let blank = draft
        .problem
        .tests
        .iter()
        .filter(|test| test.answer == BlobId::default());
    let blank = Vec::from_iter(blank.map(|test| &test.name));
    if !blank.is_empty() {
        draft.warnings.push(format!(
            "The answer is empty in test {}.",
            list_names(&blank)
        ));
    }
    draft.problem.tests.sort_by_key(|test| !test.is_sample);
    draft.problem.limits.time = TIME_LIMIT;
    draft.fit_output_limit_to_answers(loader)?;
    draft.warnings.push(format!(
        "A plain folder states no limits, so they are {TIME_LIMIT:?} and {}.",
        draft.problem.limits.memory
    ));
    read_statement(package, &mut draft)?;
    read_checker(loader, &mut draft)?;
    read_solutions(loader, &mut draft)?;
    Ok(draft)
}

fn inner_packages(package: &Package) -> Vec<&str> {
    let manifests = package
        .files("")
        .filter(|path| MANIFESTS.contains(&file_name_of(path)));
    let folders = manifests.map(folder_of);
    let visible = folders.filter(|folder| !folder.is_empty() && !folder.starts_with('.'));
    Vec::from_iter(visible.collect::<BTreeSet<_>>())
}

/// Tells a test input from a file such as `handed in late.txt`, whose name only contains "in".
fn is_surely_a_test(path: &str) -> bool {
    let (stem, extension) = split_extension(file_name_of(path));
    path.contains(|letter: char| letter.is_ascii_digit())
        || is_among(extension, "in inp")
        || has_word(stem, "input")
        || stem.ends_with(".in")
}

fn check_pairing(
    loader: &PackageLoader<'_>,
    pairing: &Pairing<'_>,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    if let Some(input) = pairing
        .unpaired_inputs
        .iter()
        .find(|path| is_surely_a_test(path))
    {
        return Err(ReadError::NoAnswer {
            input: (*input).to_owned(),
            answer: pairing::likely_answer(input, &pairing.pairs),
        });
    }
    for [one, other] in &pairing.duplicates {
        if loader.data(one)? != loader.data(other)? {
            let fault = format!("{other} is for the same test and differs; remove one of them");
            return Err(ReadError::invalid(*one, fault));
        }
    }
    let unpaired = [&pairing.unpaired_inputs[..], &pairing.unpaired_answers].concat();
    if !unpaired.is_empty() {
        let names = list_names(&unpaired);
        draft.warnings.push(format!(
            "No test was made of {names}, for want of a partner."
        ));
    }
    let secret = pairing
        .pairs
        .iter()
        .filter(|pair| !has_word(pair.input, SAMPLE_WORDS));
    let folders: Vec<&str> = secret.map(|pair| folder_of(&pair.name)).collect();
    let distinct = Vec::from_iter(BTreeSet::from_iter(folders.iter().copied()));
    if distinct.len() > 1 && distinct.len() < folders.len() {
        draft.warnings.push(format!(
            "The tests in the folders {} all belong to one problem. If those are separate \
             problems, import each folder.",
            list_names(&distinct)
        ));
    }
    Ok(())
}

/// Takes at most one markup file and one PDF. For each kind, the file must be named like a
/// statement, or be the only one and not be named like an editorial.
fn read_statement(package: &Package, draft: &mut ProblemDraft) -> Result<(), ReadError> {
    let is_named =
        |path: &&str| has_word(path, STATEMENT_WORDS) && !has_word(path, EDITORIAL_WORDS);
    let documents: Vec<&str> = package
        .files("")
        .filter(|path| folder_of(path).is_empty() || is_among(folder_of(path), STATEMENT_WORDS))
        .filter(|path| !path.starts_with('.'))
        .collect();
    let is_pdf = |path: &&str| is_among(split_extension(path).1, "pdf");
    let is_page = |path: &&str| match Markup::of_file(path) {
        Some(Markup::Text) => is_among(split_extension(file_name_of(path)).0, STATEMENT_WORDS),
        markup => markup.is_some(),
    };
    for is_kind in [&is_page as &dyn Fn(&&str) -> bool, &is_pdf] {
        let mut found: Vec<&str> = documents.iter().copied().filter(is_kind).collect();
        let is_alone = found.len() == 1 && !has_word(found[0], EDITORIAL_WORDS);
        found.retain(|path| is_alone || is_named(path));
        found.sort_by_key(|path| has_word(path, "readme"));
        let Some(path) = found.first() else { continue };
        draft.add_statement("en", path);
        if let Some(markup) = Markup::of_file(path)
            && let Some(title) = statement::title(markup, &package.text(path)?)
            && (1..=200).contains(&title.chars().count())
        {
            draft.problem.name = title;
        }
    }
    Ok(())
}

fn read_checker(loader: &PackageLoader<'_>, draft: &mut ProblemDraft) -> Result<(), ReadError> {
    let Some(path) = loader.find_source("", &CHECKERS) else {
        return Ok(());
    };
    let program = loader.jury_program(&path, &[])?;
    if !loader.includes_testlib(&program)? {
        let fault = "nothing says how to call this checker; remove it, import the folder, and add \
                     it in the problem's editor with its convention";
        return Err(ReadError::invalid(path, fault));
    }
    draft.problem.evaluate.checkers = vec![Checker::new(program, Convention::Testlib)];
    Ok(())
}

fn read_solutions(loader: &PackageLoader<'_>, draft: &mut ProblemDraft) -> Result<(), ReadError> {
    let sources = loader
        .package
        .files("")
        .filter(|path| language_of(path).is_some());
    for path in sources.filter(|path| !has_word(path, OTHER_PROGRAMS) && !path.starts_with('.')) {
        let is_correct = has_word(path, CORRECT_WORDS) && !has_word(path, INCORRECT_WORDS);
        draft.problem.solutions.push(Solution {
            name: path.to_owned(),
            program: loader.program(path, &[])?,
            label: if is_correct { "accepted" } else { "" }.to_owned(),
            expectations: Vec::from_iter(
                is_correct.then(|| Expectation::verdict([Verdict::Accepted])),
            ),
            sets_time_limit: is_correct,
        });
    }
    Ok(())
}
