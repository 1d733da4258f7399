//! The result of reading a package, and the steps that readers share to fill it in.

use std::collections::BTreeMap;
use std::sync::LazyLock;
use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::{BlobId, Problem, Sample};
use podium_rules::scoring::Scoring;
use regex::Regex;

use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::Package;
use crate::pattern::pattern;

/// A problem as a reader leaves it: its statements are not rendered, and its checkers are not
/// compiled.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct ProblemDraft {
    pub problem: Problem,
    /// The format's name as users see it, such as `ICPC legacy`.
    pub format: String,
    /// Full sentences for the jury.
    pub warnings: Vec<String>,
    /// The statement sources and PDFs that the caller must still render or store.
    pub statement_files: Vec<StatementFile>,
    /// By path, the text to render in place of a statement file's own.
    pub statement_sources: BTreeMap<String, String>,
    /// How to choose the time limit. Set only when the package states no time limit.
    pub inference: Option<Inference>,
    /// The groups as the package states them, even if they have no points. Set only when the
    /// checker may give points of its own, which the caller must then measure.
    pub stated_scoring: Option<Scoring>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatementFile {
    /// A language code such as `en`.
    pub language: String,
    pub path: String,
}

/// The time limit is the slowest run of the jury's solutions times `multiplier`, rounded up to a
/// multiple of `resolution`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inference {
    pub multiplier: f64,
    pub resolution: Duration,
}

impl ProblemDraft {
    pub(crate) fn named(format: &str, name: &str) -> Self {
        let mut draft = Self::default();
        format.clone_into(&mut draft.format);
        draft.problem.name = name.trim().to_owned();
        draft
    }

    /// Reduces the problem's name to one line of printable text, whatever was pasted into the
    /// package.
    pub(crate) fn with_plain_name(mut self) -> Self {
        self.problem.name = plain_line(&self.problem.name);
        self
    }

    pub(crate) fn add_statement(&mut self, language: &str, path: &str) {
        self.statement_files.push(StatementFile {
            language: language.to_owned(),
            path: path.to_owned(),
        });
    }

    /// A PDF is often a link to where it is built. No verdict depends on it, so the jury is told
    /// and the problem goes without.
    pub(crate) fn drop_unreachable_pdfs(&mut self, package: &Package) {
        self.statement_files.retain(|file| {
            let fault = package.check_is_reachable(&file.path).err();
            let fault = fault.filter(|_| file.path.to_lowercase().ends_with(".pdf"));
            let warning = |it| format!("The statement's PDF is left out: {it}.");
            self.warnings.extend(fault.as_ref().map(warning));
            fault.is_none()
        });
    }

    /// Adds a sample unless the problem already has an equal sample. Samples are numbered from 1.
    pub(crate) fn add_sample(&mut self, input: BlobId, output: Option<BlobId>) {
        let samples = &mut self.problem.samples;
        if !samples
            .iter()
            .any(|it| (it.input, it.output) == (Some(input), output))
        {
            samples.push(Sample {
                name: (samples.len() + 1).to_string(),
                input: Some(input),
                output,
                ..Sample::default()
            });
        }
    }

    /// Raises the output limit to twice the longest answer, for a package that states no output
    /// limit.
    pub(crate) fn fit_output_limit_to_answers(
        &mut self,
        loader: &PackageLoader<'_>,
    ) -> Result<(), ReadError> {
        let room = self.longest_answer(loader)?.as_u64().saturating_mul(2);
        let output = &mut self.problem.limits.output;
        *output = ByteSize(room).min(ByteSize::gib(4)).max(*output);
        Ok(())
    }

    pub(crate) fn longest_answer(&self, loader: &PackageLoader<'_>) -> Result<ByteSize, ReadError> {
        self.problem
            .tests
            .iter()
            .try_fold(ByteSize(0), |longest, test| {
                Ok(longest.max(loader.blobs.size(test.answer)?))
            })
    }
}

/// `text` as one line of printable text.
pub(crate) fn plain_line(text: &str) -> String {
    static COLOR_CODE: LazyLock<Regex> = LazyLock::new(|| pattern(r"\x1b\[[0-9;]*m"));
    let text = COLOR_CODE.replace_all(text, "");
    let words = text.split(|letter: char| letter.is_control() || letter.is_whitespace());
    Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ")
}
