//! A plain folder of inputs and answers, with an optional statement, solutions and checker.

use std::collections::BTreeSet;
use std::time::Duration;

use podium_problem_core::{
    BlobId, Checker, Convention, Expectation, FileKind, Markup, Solution, Test,
};
use podium_rules::Verdict;

use crate::answers::MissingAnswer;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::message::list_names;
use crate::package::{MANIFESTS, Package, file_name_of, folder_of, split_extension};
use crate::pairing::{self, Pairing, has_word, is_among, words_of};
use crate::source_files::language_of;
use crate::statement;
use crate::subtasks::subtask_in;
use crate::text::{self, natural_order};
use crate::unused::documents::{has_editorial_heading, reads_like_statement, statement_language};
use crate::unused::kinds;

const TIME_LIMIT: Duration = Duration::from_secs(2);
const SAMPLE_WORDS: &str = "sample samples example examples ejemplo ejemplos exemplo esempio";
const CORRECT_WORDS: &str = "solution sol solucion soluzione ac accepted correct model";
const INCORRECT_WORDS: &str = "wrong wa bad slow tle mle rte brute bruteforce naive partial partially \
    incorrect rejected exceeded error fail failed buggy pts subtask";
const SECRET_WORDS: &str = "secret hidden private non not counter";
/// These name a solution, and do not say whether it is correct.
const SOLUTION_WORDS: &str = "solutions solve std submissions";
const MAX_DOCUMENT_BYTES: u64 = 1 << 20;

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
    let name = match is_among(package.folder_name(), "tests data testdata testcases") {
        true => package.name(),
        false => package.folder_name(),
    };
    let mut draft = ProblemDraft::named("plain folder", name);
    let pairing = pairing::pair(package.files(""));
    check_pairing(loader, &pairing, &mut draft)?;
    read_checker(loader, &mut draft)?;
    read_solutions(loader, &mut draft)?;
    read_tests(loader, &pairing, &mut draft)?;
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
    read_statements(package, &mut draft)?;
    Ok(draft)
}

/// Whether a statement or a checker lies at the top, where no other format has one.
pub(super) fn has_own_files(package: &Package) -> bool {
    let files = package.list("").into_iter().filter(|it| !it.is_dir);
    files
        .into_iter()
        .any(|file| match kinds::of(package, &file.path) {
            Some(FileKind::Document) => {
                statement_language(&file.path, package.folder_name()).is_some()
            }
            kind => kind == Some(FileKind::Checker),
        })
}

fn read_tests(
    loader: &PackageLoader<'_>,
    pairing: &Pairing<'_>,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let paired = pairing
        .pairs
        .iter()
        .map(|it| (it.name.clone(), it.input, Some(it.answer)));
    let mut found = Vec::from_iter(paired);
    for input in pairing
        .unpaired_inputs
        .iter()
        .filter(|it| is_surely_a_test(it))
    {
        let is_free = |name: &String| found.iter().all(|(other, ..)| other != name);
        let name = pairing::test_name(input).filter(is_free);
        found.push((name.unwrap_or_else(|| (*input).to_owned()), input, None));
    }
    found.sort_by(|one, other| natural_order(&one.0, &other.0));
    let mut missing = Vec::new();
    for (index, (name, input, answer)) in found.into_iter().enumerate() {
        let mut test = Test::new(name, loader.data(input)?, BlobId::default());
        test.is_sample = is_sample(input, loader.package);
        match answer {
            Some(answer) => test.answer = loader.data(answer)?,
            None => missing.push(MissingAnswer {
                test: index,
                input: input.to_owned(),
                answer: pairing::likely_answer(input, &pairing.pairs),
            }),
        }
        draft.problem.tests.push(test);
    }
    loader.make_answers(draft, &missing, None)?;
    let samples = draft.problem.tests.iter().filter(|it| it.is_sample);
    for (input, answer) in Vec::from_iter(samples.map(|it| (it.input, it.answer))) {
        draft.add_sample(input, Some(answer));
    }
    Ok(())
}

/// The tests of a problem called `sample-sort` may all carry its name.
fn is_sample(input: &str, package: &Package) -> bool {
    let (problem, mut input) = (package.folder_name(), input.to_owned());
    let is_own_word =
        |it: &&str| it.starts_with(char::is_alphabetic) && !is_among(it, SAMPLE_WORDS);
    if has_word(problem, SAMPLE_WORDS) && words_of(problem).iter().any(is_own_word) {
        input = input.replacen(problem, "", 1);
    }
    has_word(&input, SAMPLE_WORDS) && !has_word(&input, SECRET_WORDS)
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
    for [one, other] in &pairing.duplicates {
        if loader.data(one)? != loader.data(other)? {
            let fault = format!("{other} is for the same test and differs; remove one of them");
            return Err(ReadError::invalid(*one, fault));
        }
    }
    let doubtful = pairing
        .unpaired_inputs
        .iter()
        .filter(|it| !is_surely_a_test(it));
    let unpaired = Vec::from_iter(doubtful.chain(&pairing.unpaired_answers));
    unpaired
        .iter()
        .for_each(|path| loader.package.mark_read(path));
    if !unpaired.is_empty() {
        let names = list_names(&unpaired);
        draft.warnings.push(format!(
            "No test was made of {names}, for want of a partner."
        ));
    }
    let secret = pairing
        .pairs
        .iter()
        .filter(|pair| !is_sample(pair.input, loader.package));
    let folders: Vec<&str> = secret.map(|pair| folder_of(&pair.name)).collect();
    let mut distinct = Vec::from_iter(BTreeSet::from_iter(folders.iter().copied()));
    let are_subtasks = distinct
        .iter()
        .all(|it| it.is_empty() || subtask_in(&format!("{it}/")).is_some());
    if distinct.len() > 1 && distinct.len() < folders.len() && !are_subtasks {
        distinct.retain(|it| !it.is_empty());
        draft.warnings.push(format!(
            "The tests in the folders {} all belong to one problem. If those are separate \
             problems, import each folder.",
            list_names(&distinct)
        ));
    }
    Ok(())
}

/// Takes, for each language, one page and one PDF whose paths say that they are statements. With no
/// such page, takes the only one whose text shows that it is a statement.
fn read_statements(package: &Package, draft: &mut ProblemDraft) -> Result<(), ReadError> {
    let problem = package.folder_name();
    let text_of = |path: &str| text::decode(&package.peek(path, MAX_DOCUMENT_BYTES));
    let is_page = |path: &str| Markup::of_file(path).is_some();
    let is_document = |path: &&str| is_page(path) || is_among(split_extension(path).1, "pdf");
    let documents = package.files("").filter(is_document);
    let documents = documents.filter(|path| !path.starts_with('.') && !package.was_read(path));
    let documents = Vec::from_iter(documents);
    let named = documents
        .iter()
        .filter_map(|it| Some((statement_language(it, problem)?, *it)));
    let mut found = Vec::from_iter(named);
    if !found.iter().any(|(_, path)| is_page(path)) {
        let is_statement = |path: &&&str| reads_like_statement(path, &text_of(path), problem);
        let pages = documents
            .iter()
            .filter(|it| is_page(it) && !it.contains('/'));
        if let [only] = Vec::from_iter(pages.filter(is_statement))[..] {
            found.push(("en".to_owned(), only));
            let warning = format!("{only} is taken for the statement. Contestants see all of it.");
            draft.warnings.push(warning);
        }
    }
    let place =
        |(language, path): &(String, &str)| (language != "en", language.clone(), !is_page(path));
    found.sort_by_key(|it| (place(it), it.1.len()));
    found.dedup_by_key(|it| place(it));
    let mut titles = Vec::new();
    for (language, path) in found {
        draft.add_statement(&language, path);
        let Some(markup) = Markup::of_file(path) else {
            continue;
        };
        let text = package.text(path)?;
        titles.extend(statement::title(markup, &text));
        if has_editorial_heading(&text) {
            draft.warnings.push(format!(
                "{path} is the statement, and has a section that is called a solution. Contestants see all of it."
            ));
        }
    }
    let mut titles = titles.into_iter();
    if let Some(title) = titles.find(|it| (1..=200).contains(&it.chars().count())) {
        draft.problem.name = title;
    }
    Ok(())
}

/// The sources that look like `kind`.
fn sources_of_kind(package: &Package, kind: FileKind) -> Vec<&str> {
    let sources = package.files("").filter(|path| language_of(path).is_some());
    let visible = sources.filter(|path| !path.starts_with('.'));
    visible
        .filter(|path| kinds::of(package, path) == Some(kind))
        .collect()
}

/// Only testlib says how a checker is called. Any other checker is left for the jury to describe,
/// and so is the checker of an interactor.
fn read_checker(loader: &PackageLoader<'_>, draft: &mut ProblemDraft) -> Result<(), ReadError> {
    let package = loader.package;
    let mut checkers = sources_of_kind(package, FileKind::Checker);
    checkers.retain(|path| kinds::is_testlib_checker(package, path));
    if let [path] = checkers[..]
        && sources_of_kind(package, FileKind::Interactor).is_empty()
    {
        let program = loader.jury_program(path, &[""])?;
        draft.problem.evaluate.checkers = vec![Checker::new(program, Convention::Testlib)];
    }
    Ok(())
}

fn read_solutions(loader: &PackageLoader<'_>, draft: &mut ProblemDraft) -> Result<(), ReadError> {
    let package = loader.package;
    let mut sources = sources_of_kind(package, FileKind::Solution);
    sources.retain(|path| !package.was_read(path) && package.file_id(path).is_some());
    let is_named = |path: &&str| {
        let stem = split_extension(file_name_of(path)).0;
        [CORRECT_WORDS, INCORRECT_WORDS, SOLUTION_WORDS]
            .iter()
            .any(|words| has_word(path, words))
            || stem.eq_ignore_ascii_case(package.folder_name())
    };
    let guessed = Vec::from_iter(sources.iter().copied().filter(|it| !is_named(it)));
    if !guessed.is_empty() {
        draft.warnings.push(format!(
            "Taken for the jury's solutions: {}. If one is a checker, an interactor or a grader, put that word in its name, and import the folder again.",
            list_names(&guessed)
        ));
    }
    for path in sources {
        // `sol_30.cpp` is named after its points, and `sol2.cpp` is only another solution.
        let is_points = |pair: &[&str]| {
            let points = pair[1].parse::<u8>().unwrap_or_default();
            is_among(pair[0], CORRECT_WORDS) && (10..100).contains(&points) && points % 5 == 0
        };
        let is_correct = has_word(path, CORRECT_WORDS)
            && !has_word(path, INCORRECT_WORDS)
            && !words_of(file_name_of(path)).windows(2).any(is_points);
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
