//! Turns a package's statement files into the problem's statements.

use std::collections::BTreeMap;

use bytesize::ByteSize;
use podium_formats::loader::PackageLoader;
use podium_formats::package::{Package, resolve};
use podium_formats::readers::{ProblemDraft, ReadError, StatementFile};
use podium_formats::statement::{self, Files, RenderInput};
use podium_formats::text;
use podium_problem_core::{BlobStore, Markup, Statement, StatementSource};

use super::BuildError;
use super::converters::Converters;
use crate::Slot;

const MAX_LANGUAGES: usize = 100;
/// A PDF's signature may be anywhere in this many bytes from the start.
const PDF_HEAD: ByteSize = ByteSize::kib(1);

/// Renders the statement's source again, with its assets as the files beside it. Each warning is a
/// sentence about something that was lost.
pub fn render_statement(
    slot: &Slot,
    blobs: &BlobStore,
    statement: &mut Statement,
) -> Result<Vec<String>, BuildError> {
    render_stored(Some(slot), blobs, statement, "")
}

pub(super) fn complete(
    draft: &mut ProblemDraft,
    loader: &PackageLoader<'_>,
    slot: Option<&Slot>,
) -> Result<(), BuildError> {
    let (problem, warnings) = (&mut draft.problem, &mut draft.warnings);
    let mut languages: Vec<(String, Vec<StatementFile>)> = Vec::new();
    for file in std::mem::take(&mut draft.statement_files) {
        match languages
            .iter_mut()
            .find(|(language, _)| *language == file.language)
        {
            Some((_, files)) => files.push(file),
            None => languages.push((file.language.clone(), vec![file])),
        }
        if languages.len() + problem.statements.len() > MAX_LANGUAGES {
            break;
        }
    }
    if languages.len() + problem.statements.len() > MAX_LANGUAGES {
        let fault = format!("a problem may have {MAX_LANGUAGES} languages; remove some");
        return Err(ReadError::invalid("the statements", fault).into());
    }
    for statement in problem.statements.iter_mut().filter(|it| it.html.is_none()) {
        warnings.extend(render_stored(slot, loader.blobs, statement, &problem.name)?);
    }
    for (language, files) in languages {
        let mut statement = Statement {
            language,
            ..Statement::default()
        };
        for StatementFile { path, .. } in &files {
            match Markup::of_file(path) {
                Some(markup) if statement.html.is_none() => {
                    let source = match draft.statement_sources.remove(path) {
                        Some(source) => source,
                        None => loader.package.text(path).map_err(ReadError::from)?,
                    };
                    let beside = |name: &str| file_beside(loader.package, path, name);
                    let page = StatementPage {
                        markup,
                        source: &source,
                        title: &problem.name,
                        files: &beside,
                    };
                    warnings.extend(page.render(slot, loader.blobs, &mut statement)?);
                }
                None if statement.pdf.is_none() => statement.pdf = Some(loader.raw(path)?),
                _ => {}
            }
        }
        problem.statements.push(statement);
    }
    for statement in &mut problem.statements {
        warnings.extend(drop_invalid_pdf(loader.blobs, statement)?);
    }
    problem
        .statements
        .retain(|statement| statement.html.is_some() || statement.pdf.is_some());
    Ok(())
}

fn render_stored(
    slot: Option<&Slot>,
    blobs: &BlobStore,
    statement: &mut Statement,
    title: &str,
) -> Result<Vec<String>, BuildError> {
    let Some(source) = statement.source else {
        return Ok(Vec::new());
    };
    let at_most = ByteSize(statement::MAX_PICTURE_BYTES as u64 + 1);
    let assets = statement.assets.clone();
    let page = StatementPage {
        markup: source.markup,
        source: &text::decode(&blobs.read_start(source.blob, at_most)?),
        title,
        files: &|name: &str| blobs.read_start(*assets.get(name)?, at_most).ok(),
    };
    page.render(slot, blobs, statement)
}

struct StatementPage<'a> {
    markup: Markup,
    source: &'a str,
    title: &'a str,
    files: &'a dyn Files,
}

impl StatementPage<'_> {
    fn render(
        &self,
        slot: Option<&Slot>,
        blobs: &BlobStore,
        statement: &mut Statement,
    ) -> Result<Vec<String>, BuildError> {
        let input = RenderInput {
            markup: self.markup,
            source: self.source,
            language: &statement.language,
            title: self.title,
        };
        let converters = Converters::new(slot);
        let rendered = statement::render(input, self.files, &converters)?;
        converters.finish()?;
        let mut assets = BTreeMap::new();
        for (name, bytes) in rendered.assets {
            assets.insert(name, blobs.put_bytes(&bytes)?);
        }
        statement.html = Some(blobs.put_bytes(rendered.html.as_bytes())?);
        statement.source = Some(StatementSource {
            markup: self.markup,
            blob: blobs.put_bytes(rendered.source.as_bytes())?,
        });
        statement.assets = assets;
        let sentence = |clause: &String| warning(statement, clause);
        Ok(rendered.warnings.iter().map(sentence).collect())
    }
}

fn warning(statement: &Statement, clause: &str) -> String {
    format!("In the statement ({}), {clause}.", statement.language)
}

/// Drops a PDF that is not really a PDF. For example, a clone made without Git LFS has a few lines
/// of text in its place.
fn drop_invalid_pdf(
    blobs: &BlobStore,
    statement: &mut Statement,
) -> Result<Option<String>, BuildError> {
    let Some(pdf) = statement.pdf else {
        return Ok(None);
    };
    if memchr::memmem::find(&blobs.read_start(pdf, PDF_HEAD)?, b"%PDF").is_some() {
        return Ok(None);
    }
    statement.pdf = None;
    let clause = "the PDF is left out, since its file is not a PDF; save it again";
    Ok(Some(warning(statement, clause)))
}

/// Finds a file that a statement names. Authors on Windows spell names in any case, and LaTeX is
/// often run from the package's root.
fn file_beside(package: &Package, statement: &str, name: &str) -> Option<Vec<u8>> {
    let folder = statement.rsplit_once('/').map_or("", |(folder, _)| folder);
    let paths = [folder, ""].map(|folder| resolve(folder, name));
    let exact = paths.iter().flatten().find(|path| package.is_file(path));
    let caseless = || {
        let wanted = paths[0].as_ref()?;
        let mut files = package.files(folder).take(1000);
        files.find(|path| path.eq_ignore_ascii_case(wanted))
    };
    package
        .bytes(exact.map(String::as_str).or_else(caseless)?)
        .ok()
}
