//! The inputs that a package holds or generates, and their answers.

use std::collections::BTreeMap;

use bytesize::ByteSize;
use podium_problem_core::{BlobId, NamedFile, Program, SCRIPTS_LANGUAGE, Test};

use super::names::TestName;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::executor::{Invocation, ProgramBatch};
use crate::loader::PackageLoader;
use crate::source_files::uses_includes;
use crate::text::natural_order;

/// Starts a shell-script generator in the folder `in/`, next to `prog/`.
const LAUNCHER: &str = "#!/bin/sh\nmkdir in && cd in && exec bash \"$PWD/../$1\"\n";
const MAX_SCRIPT_FILES: usize = 240;

/// The tests in natural order, still without answers.
pub(super) fn read_inputs(loader: &PackageLoader<'_>, id: &str) -> Result<Vec<Test>, ReadError> {
    let mut inputs = BTreeMap::new();
    for file in loader.package.list("in") {
        if file.name.ends_with(".in") && !file.name.starts_with('.') {
            let fault = || format!("this is no test's name; name it like {id}1a.in");
            let name = TestName::of_file(&file.name, id);
            let name = name.ok_or_else(|| ReadError::invalid(&file.path, fault()))?;
            inputs.insert(name.0.to_owned(), loader.data(&file.path)?);
        }
    }
    for file in generate(loader, id)? {
        let name = file.name.strip_prefix("in/").unwrap_or(&file.name);
        if let Some(name) = TestName::of_file(name, id) {
            inputs.insert(name.0.to_owned(), file.blob);
        }
    }
    if inputs.is_empty() {
        let fault = format!("it holds no tests; add {id}1a.in, or a generator prog/{id}ingen.cpp");
        return Err(ReadError::invalid("in", fault));
    }
    let test = |(name, input): (String, BlobId)| Test {
        is_sample: TestName(&name).is_example(),
        ..Test::new(name, input, BlobId::default())
    };
    let mut tests = Vec::from_iter(inputs.into_iter().map(test));
    tests.sort_by(|one, other| natural_order(&one.name, &other.name));
    Ok(tests)
}

/// Loads a generator or an input validator. sinol-make defines `_INGEN` or `_INWER` for these, and
/// its `oi.h` needs the definition.
fn tool(loader: &PackageLoader<'_>, path: &str, definition: &str) -> Result<Program, ReadError> {
    let mut program = loader.program(path, &[])?;
    if program.language.as_deref().is_some_and(uses_includes) {
        program.compiler_arguments.push(format!("-D{definition}"));
    }
    Ok(program)
}

fn generate(loader: &PackageLoader<'_>, id: &str) -> Result<Vec<NamedFile>, ReadError> {
    let script = format!("prog/{id}ingen.sh");
    let mut invocation = Invocation {
        subject: "the inputs".to_owned(),
        ..Invocation::default()
    };
    let (path, program) = if loader.package.is_file(&script) {
        invocation.arguments.push(script.clone());
        invocation.files = loader.sources("prog")?;
        if invocation.files.len() > MAX_SCRIPT_FILES {
            let fault = format!("a script can be run beside {MAX_SCRIPT_FILES} files; remove some");
            return Err(ReadError::invalid("prog", fault));
        }
        invocation
            .files
            .iter_mut()
            .for_each(|file| file.name.insert_str(0, "prog/"));
        let launcher = NamedFile::new("run", loader.blobs.put_bytes(LAUNCHER.as_bytes())?);
        let mut program = Program::new(vec![launcher]);
        program.language = Some(SCRIPTS_LANGUAGE.to_owned());
        (script, program)
    } else if let Some(path) = loader.find_source("prog", &[&format!("{id}ingen")]) {
        let program = loader.require_compilable(&path, tool(loader, &path, "_INGEN")?)?;
        (path, program)
    } else {
        return Ok(Vec::new());
    };
    let outputs = loader.run(&ProgramBatch {
        doing: "Generating tests",
        program,
        orders: vec![invocation],
        ..ProgramBatch::default()
    });
    let outputs = outputs.map_err(|error| error.into_read_error(&path))?;
    Ok(outputs
        .into_iter()
        .flat_map(|produced| produced.files)
        .collect())
}

pub(super) fn validate(
    loader: &PackageLoader<'_>,
    id: &str,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let Some(path) = loader.find_source("prog", &[&format!("{id}inwer")]) else {
        return Ok(());
    };
    let invocation = |test: &Test| Invocation {
        subject: format!("{id}{}.in", test.name),
        arguments: vec![format!("{id}{}.in", test.name)],
        input: Some(test.input),
        files: Vec::new(),
    };
    let batch = ProgramBatch {
        doing: "Validating inputs",
        program: tool(loader, &path, "_INWER")?,
        orders: draft.problem.tests.iter().map(invocation).collect(),
        ..ProgramBatch::default()
    };
    let outputs = loader.validate(&path, &batch, &mut draft.warnings)?;
    for (invocation, produced) in batch.orders.iter().zip(outputs) {
        let printed = loader.blobs.read_start(produced.output, ByteSize(200))?;
        // OIOIOI's workers require the output "OK". Its makefiles, which many packages were made
        // for, do not, so other output gives only a warning.
        if !printed.trim_ascii().is_empty() && !printed.starts_with(b"OK") {
            let (test, printed) = (&invocation.subject, String::from_utf8_lossy(&printed));
            draft.warnings.push(format!(
                "On {test}, {path} printed {:?}, not OK.",
                printed.trim()
            ));
            break;
        }
    }
    Ok(())
}

/// An answer that `out/` lacks is the model solution's output.
pub(super) fn read_answers(
    loader: &PackageLoader<'_>,
    id: &str,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let problem = &mut draft.problem;
    let mut missing = Vec::new();
    for (index, test) in problem.tests.iter_mut().enumerate() {
        let paths = ["in", "out"].map(|it| format!("{it}/{id}{}.{it}", test.name));
        test.answer = loader.answer_of(index, paths, &mut missing)?;
    }
    missing.retain(|_| !problem.is_interactive());
    let path = loader.find_source("prog", &[id]);
    let model = problem
        .solutions
        .iter()
        .find(|it| Some(&it.name) == path.as_ref());
    let model = model.cloned();
    loader.make_answers(draft, &missing, model)
}
