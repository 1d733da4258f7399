//! Steps that the readers share.

use std::sync::LazyLock;

use bytesize::ByteSize;
use podium_problem_core::{BlobId, Sample};
use regex::Regex;

use super::{Draft, ReadError, Shelf, StatementFile};
use crate::pattern::pattern;

/// How many names a message lists.
const NAMES_SHOWN: usize = 5;

impl Draft {
    pub(super) fn named(format: &str, name: &str) -> Self {
        let mut draft = Self::default();
        format.clone_into(&mut draft.format);
        draft.problem.name = name.trim().to_owned();
        draft
    }

    /// A name is one line of printable text, whatever was pasted into the package.
    pub(super) fn with_plain_name(mut self) -> Self {
        static COLOR_CODE: LazyLock<Regex> = LazyLock::new(|| pattern(r"\x1b\[[0-9;]*m"));
        let name = COLOR_CODE.replace_all(&self.problem.name, "");
        let words = name.split(|letter: char| letter.is_control() || letter.is_whitespace());
        self.problem.name = Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ");
        self
    }

    pub(super) fn add_statement(&mut self, language: &str, path: &str) {
        self.statement_files.push(StatementFile {
            language: language.to_owned(),
            path: path.to_owned(),
        });
    }

    /// Samples are numbered from 1, and one that is there already is not repeated.
    pub(super) fn add_sample(&mut self, input: BlobId, output: Option<BlobId>) {
        let samples = &mut self.problem.samples;
        if !(samples.iter()).any(|it| (it.input, it.output) == (Some(input), output)) {
            samples.push(Sample {
                name: (samples.len() + 1).to_string(),
                input: Some(input),
                output,
                interaction: None,
            });
        }
    }

    /// For a format that states no output limit: twice the longest answer always fits.
    pub(super) fn make_room_for_answers(&mut self, shelf: &Shelf<'_>) -> Result<(), ReadError> {
        let room = self.longest_answer(shelf)?.as_u64().saturating_mul(2);
        let output = &mut self.problem.limits.output;
        *output = ByteSize(room).min(ByteSize::gib(4)).max(*output);
        Ok(())
    }

    pub(super) fn longest_answer(&self, shelf: &Shelf<'_>) -> Result<ByteSize, ReadError> {
        (self.problem.tests.iter()).try_fold(ByteSize(0), |longest, test| {
            Ok(longest.max(shelf.blobs.size(test.answer)?))
        })
    }
}

/// The first few names, for a message.
pub(super) fn listed(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<&str> = names.iter().take(NAMES_SHOWN).map(AsRef::as_ref).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
