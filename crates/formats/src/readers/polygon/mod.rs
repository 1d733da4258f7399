//! Codeforces Polygon's packages, full and standard.

mod data;
mod graders;
mod programs;
mod scoring;
mod xml;

use bytesize::ByteSize;
use serde::de::DeserializeOwned;

pub(crate) use self::xml::{List, NameElement};
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::{Package, folder_of, join};
use crate::settings::{non_negative, seconds};
use crate::unused::Layout;
use xml::{ProblemXml, TestSet};

const MANIFEST: &str = "problem.xml";
const MAX_TESTS: usize = 20_000;

/// Polygon's names for the languages of statements, with their codes.
const STATEMENT_LANGUAGES: &str = "arabic=ar armenian=hy azerbaijani=az belarusian=be bulgarian=bg \
    chinese=zh croatian=hr czech=cs dutch=nl english=en estonian=et finnish=fi french=fr \
    georgian=ka german=de greek=el hebrew=he hungarian=hu indonesian=id italian=it japanese=ja \
    kazakh=kk korean=ko kyrgyz=ky latvian=lv lithuanian=lt persian=fa polish=pl portuguese=pt \
    romanian=ro russian=ru serbian=sr slovak=sk spanish=es swedish=sv tajik=tg thai=th turkish=tr \
    ukrainian=uk uzbek=uz vietnamese=vi";

pub(super) const LAYOUT: Layout = Layout {
    authoring: "files scripts solutions statements statement-sections stresses tags materials",
    notes: "",
    judging: "tests",
};

pub(super) fn recognizes(package: &Package) -> bool {
    package.is_file(MANIFEST)
}

pub(super) fn read(loader: &PackageLoader<'_>) -> Result<ProblemDraft, ReadError> {
    let description: ProblemXml = parse(MANIFEST, &loader.package.text(MANIFEST)?)?;
    let name = english_name(&description.names);
    let mut draft =
        ProblemDraft::named("Polygon full", name.unwrap_or(loader.package.folder_name()));

    let mut sets = description.judging.test_sets.iter();
    let set = sets.find(|set| set.name == "tests").ok_or_else(|| {
        ReadError::invalid(
            MANIFEST,
            "it has no testset named \"tests\"; build the package again",
        )
    })?;
    let missing = |element| ReadError::invalid(MANIFEST, format!("it lacks a {element}; add one"));
    let time = number("time-limit", &set.time_limit)?.and_then(|it| seconds(it / 1000.0));
    draft.problem.limits.time = time.ok_or_else(|| missing("time-limit"))?;
    let memory = number("memory-limit", &set.memory_limit)?.map(|it| ByteSize(it as u64));
    draft.problem.limits.memory = memory.ok_or_else(|| missing("memory-limit"))?;

    let listed = listed_tests(set)?;
    programs::read_judging(loader, &description, &mut draft.problem)?;
    scoring::read(loader, set, &listed, &mut draft)?;
    programs::read_solutions(loader, &description, &mut draft)?;
    let tests = data::TestReader {
        loader,
        description: &description,
        set,
        listed: &listed,
    };
    if !tests.read(&mut draft)? {
        draft.format = "Polygon standard".to_owned();
    }
    draft.fit_output_limit_to_answers(loader)?;
    read_statements(loader, &description, &mut draft)?;
    Ok(draft)
}

/// The English name, or else the first.
pub(crate) fn english_name(names: &List<NameElement>) -> Option<&str> {
    let english = names.items.iter().find(|name| name.language == "english");
    let name = english.or(names.items.first())?.value.as_str();
    (!name.trim().is_empty()).then_some(name)
}

pub(crate) fn parse<T: DeserializeOwned>(path: &str, text: &str) -> Result<T, ReadError> {
    if text.trim().is_empty() {
        return Err(ReadError::invalid(
            path,
            "it is empty; download the package again",
        ));
    }
    let mut reader = quick_xml::de::Deserializer::from_str(text);
    serde::Deserialize::deserialize(&mut reader).map_err(|error| {
        let source = reader.get_ref().get_ref();
        let position = match source.error_position() {
            0 => source.buffer_position(),
            start => start,
        } as usize;
        let before = &text.as_bytes()[..position.min(text.len())];
        let line = memchr::memchr_iter(b'\n', before).count() + 1;
        ReadError::invalid(path, format!("near line {line}: {error}"))
    })
}

/// `None` where the element or attribute is absent.
fn number(name: &str, text: &str) -> Result<Option<f64>, ReadError> {
    let fault = || format!("{name} is \"{text:.80}\"; write a number of at least 0");
    let number = (!text.trim().is_empty()).then(|| non_negative(text));
    number
        .map(|it| it.ok_or_else(|| ReadError::invalid(MANIFEST, fault())))
        .transpose()
}

fn is_true(text: &str) -> bool {
    text.trim().eq_ignore_ascii_case("true")
}

/// A test that `test-count` counts but the XML does not list is a manual test.
fn listed_tests(set: &TestSet) -> Result<Vec<xml::TestElement>, ReadError> {
    let mut tests = set.tests.items.clone();
    let count = number("test-count", &set.test_count)?.map_or(tests.len(), |it| it as usize);
    if count < tests.len() || count > MAX_TESTS {
        let listed = tests.len();
        let fault = format!("test-count is {count}; write the {listed} listed, up to {MAX_TESTS}");
        return Err(ReadError::invalid(MANIFEST, fault));
    }
    tests.resize(count, xml::TestElement::default());
    Ok(tests)
}

fn read_statements(
    loader: &PackageLoader<'_>,
    description: &ProblemXml,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let package = loader.package;
    let mut statements = Vec::from_iter(&description.statements.items);
    statements.retain(|statement| package.is_file(&statement.path));
    // Polygon's HTML repeats the title, the limits and the samples, so LaTeX comes first.
    statements.sort_by_key(|it| (it.language != "english", !it.path.ends_with(".tex")));
    for statement in &statements {
        let mut codes = STATEMENT_LANGUAGES
            .split(' ')
            .filter_map(|pair| pair.split_once('='));
        let code = codes.find(|(name, _)| *name == statement.language);
        draft.add_statement(code.map_or(&statement.language, |it| it.1), &statement.path);
    }
    // A statement may show other text for a sample than the test holds.
    let folder = statements.first().map_or("", |it| folder_of(&it.path));
    let samples = draft.problem.tests.iter().filter(|test| test.is_sample);
    for (test, number) in Vec::from_iter(samples.cloned()).into_iter().zip(1..) {
        let shown = |ending: &str| {
            let path = join(folder, &format!("example.{number:02}{ending}"));
            package
                .is_file(&path)
                .then(|| loader.data(&path))
                .transpose()
        };
        match (shown("")?, shown(".a")?) {
            (None, _) if draft.problem.is_interactive() => {}
            (input, output) => {
                draft.add_sample(input.unwrap_or(test.input), output.or(Some(test.answer)));
            }
        }
    }
    for file in &description.files.attachments.items {
        let name = crate::package::file_name_of(&file.path);
        draft
            .problem
            .attachments
            .push(podium_problem_core::NamedFile::new(
                name,
                loader.raw(&file.path)?,
            ));
    }
    Ok(())
}
