//! The statements, as Markdown that is made from the pages that contestants saw, and the attachments.

use podium_problem_core::Statement;

use super::IcpcWriter;
use crate::export::ExportError;
use crate::export::layout::portable_name;
use crate::package::split_extension;
use crate::pairing::is_among;
use crate::statement;

impl IcpcWriter<'_> {
    /// Returns the statements' languages.
    pub(super) fn add_statements(&mut self) -> Result<Vec<String>, ExportError> {
        let mut languages = Vec::new();
        for statement in &self.problem.statements {
            match language_code(&statement.language).filter(|it| !languages.contains(it)) {
                Some(code) => {
                    self.add_statement(statement, &code)?;
                    languages.push(code);
                }
                None => self.gap(format!(
                    "The format has no code for the statement's language \"{}\".",
                    statement.language
                )),
            }
        }
        if languages.is_empty() {
            self.gap("It has no statement, so a line that says so stands in for one.");
            self.add_text(
                "statement/problem.en.md",
                "The statement was handed out separately.\n",
            );
            languages.push("en".to_owned());
        }
        for file in &self.problem.attachments {
            self.add_blob(
                &format!("attachments/{}", file.name.replace('/', "-")),
                file.blob,
            );
        }
        Ok(languages)
    }

    fn add_statement(&mut self, statement: &Statement, code: &str) -> Result<(), ExportError> {
        if let Some(pdf) = statement.pdf {
            self.add_blob(&format!("statement/problem.{code}.pdf"), pdf);
        }
        let path = format!("statement/problem.{code}.md");
        let Some(html) = statement.html else {
            self.gap("A statement is only a PDF, which problemtools does not read. A line that names the PDF stands in for its text.");
            self.add_text(
                &path,
                format!("The statement is in `problem.{code}.pdf`.\n"),
            );
            return Ok(());
        };
        let html = String::from_utf8_lossy(&self.blobs.read(html)?).into_owned();
        let file_of = |name: &str| {
            let number = statement
                .assets
                .keys()
                .position(|it| it == name)
                .unwrap_or_default();
            format!(
                "{code}-{number}.{}",
                portable_name(split_extension(name).1).to_lowercase()
            )
        };
        let is_allowed = |name: &str| is_among(split_extension(name).1, "png jpg jpeg");
        let picture = |name: &str| is_allowed(name).then(|| file_of(name));
        self.add_text(&path, statement::to_markdown(&html, &picture));
        for (name, blob) in &statement.assets {
            self.add_blob(&format!("statement/{}", file_of(name)), *blob);
            if !is_allowed(name) {
                self.gap(format!(
                    "The picture {name} is not a PNG or a JPEG, so the statement only names it."
                ));
            }
        }
        Ok(())
    }
}

/// Two or three letters, or a language and a country as in `pt-BR`.
fn language_code(language: &str) -> Option<String> {
    let mut parts = language.split(['-', '_']);
    let (code, country) = (
        parts.next()?.to_lowercase(),
        parts.next().unwrap_or_default(),
    );
    let is_plain = |part: &str| part.bytes().all(|it| it.is_ascii_alphabetic());
    match (code.len(), country.len()) {
        _ if !is_plain(&code) => None,
        (2, 2) if is_plain(country) => Some(format!("{code}-{}", country.to_uppercase())),
        (2 | 3, _) => Some(code),
        _ => None,
    }
}
