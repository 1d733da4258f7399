//! A problem's pages: one for each language of its statement.

use bytesize::ByteSize;
use podium_contest::Refusal;
use podium_formats::export::icpc::{FileSource, PackageFile};
use podium_formats::export::portable_name;
use podium_formats::statement::with_mathml;
use podium_problem_core::{BlobId, NamedFile, Problem, Statement};

use super::SiteWriter;
use crate::html::escape;

/// A longer sample or source is only linked.
const MAX_SHOWN: ByteSize = ByteSize::kib(64);

pub(super) fn limits(problem: &Problem) -> String {
    let limits = &problem.limits;
    match problem.is_output_only() {
        true => "Output only".to_owned(),
        false => format!(
            "{} s, {} MiB",
            limits.time.as_secs_f64(),
            limits.memory.as_u64() >> 20
        ),
    }
}

fn page_name(index: usize) -> String {
    match index {
        0 => "index.html".to_owned(),
        _ => format!("statement-{}.html", index + 1),
    }
}

impl SiteWriter<'_> {
    pub(super) fn add_problem(
        &mut self,
        folder: &str,
        label: &str,
        problem: &Problem,
        has_solutions: bool,
    ) -> Result<(), Refusal> {
        let title = format!("{label}. {}", problem.name);
        let mut rest = self.samples(folder, problem)?;
        if !problem.attachments.is_empty() {
            let links = problem
                .attachments
                .iter()
                .map(|it| format!("<li>{}</li>", self.link(folder, &it.name, it.blob)));
            rest += &format!(
                "<h2>Attachments</h2>\n<ul>{}</ul>\n",
                String::from_iter(links)
            );
        }
        let accepted = problem
            .solutions
            .iter()
            .filter(|it| has_solutions && it.is_accepted_in(problem));
        let mut solutions = String::new();
        for solution in accepted {
            solutions += &format!("<h2>{}</h2>\n", escape(&solution.name));
            for NamedFile { name, blob } in &solution.program.files {
                solutions += &self.listing(folder, name, *blob)?;
            }
        }
        let mut links = Vec::new();
        if problem.statements.len() > 1 {
            let languages = problem.statements.iter().enumerate();
            links.extend(languages.map(|(index, it)| {
                format!(
                    "<a href=\"{}\">{}</a>",
                    page_name(index),
                    escape(&it.language)
                )
            }));
        }
        if !solutions.is_empty() {
            self.add_page(
                &format!("{folder}/solutions.html"),
                &format!("Solutions of {title}"),
                &solutions,
            );
            links.push("<a href=\"solutions.html\">Solutions</a>".to_owned());
        }
        let mut texts = Vec::new();
        for statement in &problem.statements {
            texts.push(self.statement(folder, statement)?);
        }
        texts.resize(
            texts.len().max(1),
            "<p>The statement was handed out separately.</p>\n".to_owned(),
        );
        let facts = [vec![limits(problem)], links].concat().join(" · ");
        for (index, text) in texts.iter().enumerate() {
            let body = format!("<article>\n<p>{facts}</p>\n{text}{rest}</article>\n");
            self.add_page(&format!("{folder}/{}", page_name(index)), &title, &body);
        }
        Ok(())
    }

    fn statement(&mut self, folder: &str, statement: &Statement) -> Result<String, Refusal> {
        let mut text = String::new();
        if let Some(pdf) = statement.pdf {
            text += &format!("<p>{}</p>\n", self.link(folder, "statement.pdf", pdf));
        }
        if let Some(html) = statement.html {
            let assets = statement.assets.iter();
            let addresses = Vec::from_iter(
                assets.map(|(name, blob)| (name, self.add_file(folder, name, *blob))),
            );
            let address = |name: &str| {
                let found = addresses.iter().find(|(own, _)| *own == name);
                found
                    .map(|(_, address)| address.clone())
                    .unwrap_or_default()
            };
            let page = with_mathml(&String::from_utf8_lossy(&self.blobs.read(html)?), &address);
            text += &format!(
                "<div lang=\"{}\" dir=\"auto\">\n{page}\n</div>\n",
                escape(&statement.language)
            );
        }
        Ok(text)
    }

    fn samples(&mut self, folder: &str, problem: &Problem) -> Result<String, Refusal> {
        let mut html = String::new();
        for (sample, number) in problem.samples.iter().zip(1..) {
            html += &format!("<h2>Sample {number}</h2>\n<div class=\"sample\">\n");
            for (ending, blob) in [
                ("in", sample.input),
                ("ans", sample.output),
                ("interaction", sample.interaction),
            ] {
                if let Some(blob) = blob {
                    html += &self.listing(folder, &format!("{number}.{ending}"), blob)?;
                }
            }
            html += "</div>\n";
        }
        Ok(html)
    }

    /// A link to the file, above its text.
    fn listing(&mut self, folder: &str, name: &str, blob: BlobId) -> Result<String, Refusal> {
        let text = match self.blobs.size(blob)? <= MAX_SHOWN {
            // A browser drops a line break that comes right after the tag.
            true => format!(
                "<pre>\n{}</pre>",
                escape(&String::from_utf8_lossy(&self.blobs.read(blob)?))
            ),
            false => String::new(),
        };
        Ok(format!(
            "<div>{}{text}</div>\n",
            self.link(folder, name, blob)
        ))
    }

    fn link(&mut self, folder: &str, name: &str, blob: BlobId) -> String {
        format!(
            "<a href=\"{}\">{}</a>",
            self.add_file(folder, name, blob),
            escape(name)
        )
    }

    /// Returns the file's address from a page in `folder`. Its own folder keeps it from others of
    /// its name.
    fn add_file(&mut self, folder: &str, name: &str, blob: BlobId) -> String {
        let name = portable_name(name.rsplit('/').next().unwrap_or(name));
        let address = format!("files/{}/{name}", self.files.len());
        self.files.push(PackageFile::new(
            &format!("{folder}/{address}"),
            FileSource::Blob(blob),
        ));
        address
    }
}
