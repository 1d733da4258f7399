//! Statements and attachments, and the name that a statement gives the problem.

use podium_problem_core::Markup;

use super::IcpcReader;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::statement;
use crate::unused::documents::is_language_code;

/// DOMjudge keeps its statement at the top.
const FOLDERS: [&str; 3] = ["statement", "problem_statement", ""];
const EXTENSIONS: [&str; 5] = ["md", "tex", "html", "txt", "pdf"];

impl IcpcReader<'_> {
    pub(super) fn read_statements(&self, draft: &mut ProblemDraft) -> Result<(), ReadError> {
        let mut found = Vec::new();
        for (place, folder) in FOLDERS.iter().enumerate() {
            for file in self.list(folder).into_iter().filter(|entry| !entry.is_dir) {
                let (language, extension) = match file.name.split('.').collect::<Vec<_>>()[..] {
                    ["problem", extension] => ("en", extension),
                    ["problem", language, extension] if is_language_code(language) => {
                        (language, extension)
                    }
                    _ => continue,
                };
                if let Some(rank) = EXTENSIONS.iter().position(|known| *known == extension) {
                    found.push((
                        language != "en",
                        language.to_owned(),
                        place,
                        rank,
                        file.path,
                    ));
                }
            }
        }
        found.sort();
        for (_, language, _, _, path) in found {
            if let Some(markup) = Markup::of_file(&path).filter(|_| draft.problem.name.is_empty()) {
                draft.problem.name = title(markup, &self.package.text(&path)?).unwrap_or_default();
            }
            if Markup::of_file(&path).is_some() && !self.constants.is_empty() {
                let source = self.constants.fill_text(&self.package.text(&path)?);
                draft.statement_sources.insert(path.clone(), source);
            }
            draft.add_statement(&language, &path);
        }
        if draft.problem.name.is_empty() {
            self.package.name().clone_into(&mut draft.problem.name);
        }
        draft.problem.attachments = self.loader.raw_files("attachments")?;
        Ok(())
    }
}

/// A `plainproblemname:` comment, which gives the name without TeX, comes before the statement's
/// title.
fn title(markup: Markup, source: &str) -> Option<String> {
    let plain = source.lines().find_map(|line| {
        line.trim_start_matches(['%', ' '])
            .strip_prefix("plainproblemname:")
    });
    let title = plain
        .map(str::to_owned)
        .or_else(|| statement::title(markup, source))?;
    Some(title.trim().to_owned())
}
