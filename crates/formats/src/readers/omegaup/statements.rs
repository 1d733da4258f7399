//! omegaUp's Markdown, whose `||input` tables and `||examplefile` lines become the samples.

use std::collections::BTreeSet;
use std::io::Cursor;

use podium_problem_core::{BlobId, Markup, NamedFile};

use super::interactive::Template;
use super::markup::{Wording, code_block};
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::split_extension;
use crate::text::Normalizer;
use crate::unused::documents::is_language_code;

#[derive(Default)]
struct Example {
    file: String,
    input: String,
    output: String,
    description: String,
}

enum StatementPart {
    Prose(String),
    Examples(Vec<Example>),
}

/// Reads the statements and samples, once the tests have their answers.
pub(super) fn read(
    loader: &PackageLoader<'_>,
    templates: &[Template],
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let mut files = loader.package.list("statements");
    files.retain(|file| Markup::of_file(&file.name) == Some(Markup::Markdown));
    files.retain(|file| is_language_code(split_extension(&file.name).0));
    // omegaUp requires the Spanish statement, so its examples come first. Translations repeat them.
    files.sort_by_key(|file| !file.name.starts_with("es."));
    let mut shown = BTreeSet::new();
    for file in &files {
        let language = split_extension(&file.name).0;
        let wording = Wording::of(language);
        let mut markdown = String::new();
        for part in parts(&loader.package.text(&file.path)?) {
            match part {
                StatementPart::Prose(text) => {
                    markdown += &expand(&text, loader, &wording.downloads(templates))?;
                }
                // A libinteractive problem's table shows calls, which are no input for Main.
                StatementPart::Examples(examples)
                    if !templates.is_empty() && examples.iter().all(|it| it.file.is_empty()) =>
                {
                    let rows = examples
                        .iter()
                        .map(|it| [&*it.input, &it.output, &it.description]);
                    markdown += &wording.table(&Vec::from_iter(rows));
                }
                StatementPart::Examples(examples) => {
                    let mut notes = String::new();
                    for example in examples {
                        let number = example.add(loader, draft)?;
                        if !example.description.trim().is_empty() {
                            let label = number.map(|it| format!("**#{it}**\n\n"));
                            notes += &format!(
                                "\n{}{}\n",
                                label.unwrap_or_default(),
                                example.description
                            );
                        }
                        shown.insert(example.file.trim().to_owned());
                    }
                    if notes.is_empty() {
                        drop_last_heading(&mut markdown);
                    }
                    markdown += &notes;
                }
            }
        }
        draft.add_statement(language, &file.path);
        draft.statement_sources.insert(file.path.clone(), markdown);
    }
    for file in loader.package.list("examples") {
        if let Some(name) = file
            .name
            .strip_suffix(".in")
            .filter(|name| !shown.contains(*name))
        {
            add_file(loader, name, draft)?;
        }
    }
    let problem = &mut draft.problem;
    let is_output_only = problem.is_output_only();
    for test in &mut problem.tests {
        test.is_sample = problem
            .samples
            .iter()
            .any(|sample| sample.input == Some(test.input));
        if is_output_only {
            problem
                .attachments
                .push(NamedFile::new(format!("{}.in", test.name), test.input));
        }
    }
    Ok(())
}

/// Replaces omegaUp's `{{...}}` markers: those of downloads, and lines that name a source file
/// beside the statement.
fn expand(prose: &str, loader: &PackageLoader<'_>, downloads: &str) -> Result<String, ReadError> {
    let mut expanded = String::new();
    for line in prose.split_inclusive('\n') {
        let name = line.trim().strip_prefix("{{");
        let name = name.and_then(|rest| rest.strip_suffix("}}"));
        let path = name
            .filter(|name| !name.contains('/'))
            .map(|name| format!("statements/{name}"));
        expanded += &match path.filter(|path| loader.package.is_file(path)) {
            Some(path) => code_block(split_extension(&path).1, &loader.package.text(&path)?),
            None => line
                .replace("{{output-only:download}}", "")
                .replace("{{libinteractive:download}}", downloads),
        };
    }
    Ok(expanded)
}

fn parts(source: &str) -> Vec<StatementPart> {
    let mut parts = Vec::new();
    let mut prose = String::new();
    let mut examples: Vec<Example> = Vec::new();
    let mut field = "";
    let mut is_fenced = false;
    // A Markdown formatter takes an output of `-` for a list, and joins the next line to it.
    let source = source.replace("\n- ||description", "\n-\n||description");
    for line in source.lines().chain(["||end"]) {
        is_fenced ^= examples.is_empty() && line.trim_start().starts_with("```");
        let marker = line.trim().strip_prefix("||").map(str::trim);
        match (marker.filter(|_| !is_fenced), examples.last_mut()) {
            (Some(name @ ("input" | "examplefile")), _) => {
                examples.push(Example::default());
                field = name;
            }
            (Some(name @ ("output" | "description")), Some(_)) => field = name,
            (Some("end"), Some(_)) => {
                parts.push(StatementPart::Prose(std::mem::take(&mut prose)));
                parts.push(StatementPart::Examples(std::mem::take(&mut examples)));
            }
            (_, None) if marker == Some("end") => {}
            (_, None) => prose.extend([line, "\n"]),
            (_, Some(example)) => {
                let text = match field {
                    "examplefile" => &mut example.file,
                    "input" => &mut example.input,
                    "output" => &mut example.output,
                    _ => &mut example.description,
                };
                text.extend([line, "\n"]);
            }
        }
    }
    parts.push(StatementPart::Prose(prose));
    parts
}

/// Drops the heading above the examples, since the contestant site gives the samples its own
/// heading.
fn drop_last_heading(markdown: &mut String) {
    let start = markdown.trim_end().rfind('\n').map_or(0, |end| end + 1);
    if markdown[start..].starts_with('#') {
        markdown.truncate(start);
    }
}

impl Example {
    /// Adds the example as a sample, and returns the sample's number. `None` if its file is
    /// missing.
    fn add(
        &self,
        loader: &PackageLoader<'_>,
        draft: &mut ProblemDraft,
    ) -> Result<Option<usize>, ReadError> {
        if !self.file.trim().is_empty() {
            return add_file(loader, self.file.trim(), draft);
        }
        let store = |text: &str| {
            let lines = Normalizer::new(Cursor::new(text.trim_matches('\n'))).trimming();
            loader.blobs.put(lines)
        };
        Ok(Some(add(
            store(&self.input)?,
            Some(store(&self.output)?),
            draft,
        )))
    }
}

fn add_file(
    loader: &PackageLoader<'_>,
    name: &str,
    draft: &mut ProblemDraft,
) -> Result<Option<usize>, ReadError> {
    let stored = |extension: &str| {
        let path = format!("examples/{name}.{extension}");
        let file = loader.package.file_id(&path);
        file.map(|_| loader.trimmed_data(&path)).transpose()
    };
    let Some(input) = stored("in")? else {
        let warning = format!("The example examples/{name}.in is missing, so it is not shown.");
        draft.warnings.push(warning);
        return Ok(None);
    };
    let same = draft.problem.tests.iter().find(|test| test.input == input);
    let output = stored("out")?.or(same.map(|test| test.answer));
    Ok(Some(add(input, output, draft)))
}

fn add(input: BlobId, output: Option<BlobId>, draft: &mut ProblemDraft) -> usize {
    let samples = &draft.problem.samples;
    let place = samples
        .iter()
        .position(|sample| sample.input == Some(input));
    if place.is_none() {
        draft.add_sample(input, output);
    }
    place.map_or(draft.problem.samples.len(), |place| place + 1)
}
