//! Pairs input files with answer files by their names, under many naming conventions.
//!
//! A path is split into tokens. One token, the marker, says whether the file is an input or an
//! answer, as `in` does in `1.in`. The other tokens form a key, which the two files of a test
//! share.

use std::collections::BTreeMap;

use crate::package::{file_name_of, split_extension};
use crate::source_files::{is_header, language_of};
use crate::text::natural_order;

const INPUT_WORDS: &str = "in inp input inputs dat entrada entradas eingabe ingresso";
const ANSWER_WORDS: &str = "out outp output outputs ans answer answers expected exp correct \
    result results salida salidas saida ausgabe uscita";
/// Markers that mean an answer only as an extension, as in `01.a`.
const ANSWER_EXTENSIONS: [&str; 4] = ["a", "sol", "ok", "res"];
const OTHER_EXTENSIONS: &str = "bak bat class css doc docx eps exe gif htm html jar jpeg jpg md \
    markdown o odt pdf png sh svg swp tex xls xlsx zip";

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct TestPair<'a> {
    pub name: String,
    pub input: &'a str,
    pub answer: &'a str,
}

#[derive(Debug, Default)]
pub(crate) struct Pairing<'a> {
    /// In natural order.
    pub pairs: Vec<TestPair<'a>>,
    pub unpaired_inputs: Vec<&'a str>,
    pub unpaired_answers: Vec<&'a str>,
    /// Two files that are both the input, or both the answer, of one test.
    pub duplicates: Vec<[&'a str; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FileRole {
    Input,
    Answer,
    /// Has no marker. Counts as an input if an answer is named after the file, as `01.a` is after
    /// `01`.
    Unmarked,
}

struct CandidateFile<'a> {
    path: &'a str,
    role: FileRole,
    /// The index of the token that gave the role.
    marker: Option<usize>,
    tokens: Vec<PathToken<'a>>,
}

struct PathToken<'a> {
    /// The punctuation before the token.
    separator: &'a str,
    text: &'a str,
}

pub(crate) fn pair<'a>(paths: impl Iterator<Item = &'a str>) -> Pairing<'a> {
    let mut waiting: Vec<CandidateFile<'a>> = paths.filter_map(CandidateFile::new).collect();
    let mut pairing = Pairing::default();
    // The first pass drops only the marker from a key, which keeps `all_in.in` and `all_out.in`
    // apart. The loose pass also ignores other marker words, case, punctuation and leading zeros.
    for is_loose in [false, true] {
        let mut tests: BTreeMap<String, Vec<CandidateFile<'a>>> = BTreeMap::new();
        for file in waiting.drain(..) {
            tests.entry(file.key(is_loose)).or_default().push(file);
        }
        for files in tests.into_values() {
            if !pairing.add_test(&files) {
                waiting.extend(files);
            }
        }
    }
    for file in waiting {
        match file.role {
            FileRole::Input => pairing.unpaired_inputs.push(file.path),
            FileRole::Answer => pairing.unpaired_answers.push(file.path),
            FileRole::Unmarked => {}
        }
    }
    let mut uses: BTreeMap<String, usize> = BTreeMap::new();
    for pair in &pairing.pairs {
        *uses.entry(pair.name.clone()).or_default() += 1;
    }
    for pair in &mut pairing.pairs {
        if pair.name.is_empty() || uses[&pair.name] > 1 {
            pair.name = pair.input.to_owned();
        }
    }
    pairing
        .pairs
        .sort_by(|one, other| natural_order(&one.name, &other.name));
    pairing
}

impl<'a> Pairing<'a> {
    /// Adds a test if `files`, which share a key, hold an input and an answer. Returns whether they
    /// do.
    fn add_test(&mut self, files: &[CandidateFile<'a>]) -> bool {
        let with = |role| Vec::from_iter(files.iter().filter(|file| file.role == role));
        let (mut inputs, answers) = (with(FileRole::Input), with(FileRole::Answer));
        if inputs.is_empty() {
            inputs = with(FileRole::Unmarked);
        }
        let ([input, ..], [answer, ..]) = (&inputs[..], &answers[..]) else {
            return false;
        };
        self.pairs.push(TestPair {
            name: input.name(),
            input: input.path,
            answer: answer.path,
        });
        for side in [&inputs, &answers] {
            self.duplicates
                .extend(side[1..].iter().map(|other| [side[0].path, other.path]));
        }
        true
    }
}

impl<'a> CandidateFile<'a> {
    fn new(path: &'a str) -> Option<Self> {
        let name = file_name_of(path);
        let extension = split_extension(name).1;
        let is_hidden = path.split('/').any(|part| part.starts_with('.')) || name.ends_with('~');
        let is_source = language_of(path).is_some() || is_header(path);
        if is_hidden || is_source || is_among(extension, OTHER_EXTENSIONS) {
            return None;
        }
        let mut tokens = tokens_of(path);
        while tokens
            .last()
            .is_some_and(|it| it.separator == "." && is_among(it.text, "txt"))
        {
            tokens.pop();
        }
        let mut markers = tokens
            .iter()
            .enumerate()
            .rev()
            .filter_map(|(index, token)| {
                let is_extension = index + 1 == tokens.len() && token.separator == ".";
                let is_answer =
                    is_extension && ANSWER_EXTENSIONS.contains(&&*token.text.to_lowercase());
                Some((
                    index,
                    role_of(token.text).or(is_answer.then_some(FileRole::Answer))?,
                ))
            });
        // `.dat` says only that a file holds data, as in `output1.dat`.
        let marker = match markers.next() {
            Some(last) if is_among(tokens[last.0].text, "dat") => markers.next().or(Some(last)),
            last => last,
        };
        Some(Self {
            path,
            role: marker.map_or(FileRole::Unmarked, |(_, role)| role),
            marker: marker.map(|(index, _)| index),
            tokens,
        })
    }

    fn key(&self, is_loose: bool) -> String {
        let tokens = self.tokens.iter().enumerate().filter(|(index, token)| {
            Some(*index) != self.marker && !(is_loose && role_of(token.text).is_some())
        });
        let spelled = tokens.map(|(_, token)| match is_loose {
            true => format!("/{}", token.text.to_lowercase().trim_start_matches('0')),
            false => format!("{}{}", token.separator, token.text),
        });
        spelled.collect()
    }

    /// The test's name: the path without the marker, and without a folder or an extension that is
    /// only a marker word.
    fn name(&self) -> String {
        let (mut name, mut opens_folder) = (String::new(), false);
        for (index, token) in self.tokens.iter().enumerate() {
            let next = self.tokens.get(index + 1);
            let is_folder = next.is_some_and(|next| next.separator.contains('/'));
            opens_folder |= token.separator.contains('/');
            let is_extension = next.is_none() && token.separator == ".";
            let is_only_a_marker = (is_folder || is_extension) && role_of(token.text).is_some();
            if Some(index) == self.marker || is_only_a_marker {
                continue;
            }
            if !name.is_empty() {
                name += if opens_folder { "/" } else { token.separator };
            }
            name += token.text;
            opens_folder = false;
        }
        name
    }
}

fn role_of(token: &str) -> Option<FileRole> {
    let input = is_among(token, INPUT_WORDS).then_some(FileRole::Input);
    input.or(is_among(token, ANSWER_WORDS).then_some(FileRole::Answer))
}

pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace()
        .any(|known| known.eq_ignore_ascii_case(word))
}

pub(crate) fn has_word(path: &str, list: &str) -> bool {
    tokens_of(path)
        .iter()
        .any(|token| is_among(token.text, list))
}

pub(crate) fn words_of(text: &str) -> Vec<&str> {
    tokens_of(text).iter().map(|token| token.text).collect()
}

/// Splits a path into runs of letters and runs of digits. A capital after a small letter starts a
/// new token.
fn tokens_of(path: &str) -> Vec<PathToken<'_>> {
    let mut tokens = Vec::new();
    let mut rest = path;
    while let Some(start) = rest.find(char::is_alphanumeric) {
        let (separator, tail) = rest.split_at(start);
        let mut neighbours = tail.chars().zip(tail.char_indices().skip(1));
        let end = neighbours.find(|(before, (_, letter))| {
            !letter.is_alphanumeric()
                || letter.is_numeric() != before.is_numeric()
                || (letter.is_uppercase() && before.is_lowercase())
        });
        let text;
        (text, rest) = tail.split_at(end.map_or(tail.len(), |(_, (index, _))| index));
        tokens.push(PathToken { separator, text });
    }
    tokens
}

pub(crate) fn test_name(input: &str) -> Option<String> {
    Some(CandidateFile::new(input)?.name()).filter(|name| !name.is_empty())
}

/// The name that the answer to `input` would have, following the pattern of the pairs that were
/// found.
pub(crate) fn likely_answer(input: &str, pairs: &[TestPair<'_>]) -> String {
    let like = |pair: &TestPair<'_>| {
        let own = CandidateFile::new(input)?.name();
        let (before, after) = pair.input.split_once(&pair.name)?;
        let (start, end) = pair.answer.split_once(&pair.name)?;
        (input == format!("{before}{own}{after}")).then(|| format!("{start}{own}{end}"))
    };
    let usual = || Some(format!("{}.out", input.strip_suffix(".in")?));
    let found = pairs.iter().take(100).find_map(like).or_else(usual);
    found.unwrap_or_else(|| "an answer named like the other tests' answers".to_owned())
}
