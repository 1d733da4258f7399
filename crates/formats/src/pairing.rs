//! Pairs inputs with answers by their names, in the many ways that people name them.

use std::collections::BTreeMap;

use crate::package::{file_name_of, split_extension};
use crate::source_files::{is_header, language_of};
use crate::text::natural_order;

const INPUT_WORDS: &str = "in inp input inputs dat entrada entradas eingabe ingresso";
const ANSWER_WORDS: &str = "out outp output outputs ans answer answers expected exp correct \
    result results salida salidas saida ausgabe uscita";
/// These mean an answer only as an extension, as in `01.a`.
const ANSWER_EXTENSIONS: [&str; 4] = ["a", "sol", "ok", "res"];
const OTHER_EXTENSIONS: &str = "bak bat class css doc docx eps exe gif htm html jar jpeg jpg md \
    markdown o odt pdf png sh svg swp tex xls xlsx zip";

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Pair<'a> {
    pub name: String,
    pub input: &'a str,
    pub answer: &'a str,
}

#[derive(Debug, Default)]
pub(crate) struct Pairing<'a> {
    /// In natural order.
    pub pairs: Vec<Pair<'a>>,
    pub lone_inputs: Vec<&'a str>,
    pub lone_answers: Vec<&'a str>,
    /// Files that each claim the same side of one test.
    pub rivals: Vec<[&'a str; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Input,
    Answer,
    /// An input if an answer is named after it, as `01` is for `01.a`.
    Unmarked,
}

struct Candidate<'a> {
    path: &'a str,
    role: Role,
    /// The place among the path's words of the one that gave the role.
    mark: Option<usize>,
    words: Vec<Word<'a>>,
}

struct Word<'a> {
    /// The punctuation before it.
    gap: &'a str,
    text: &'a str,
}

pub(crate) fn pair<'a>(paths: impl Iterator<Item = &'a str>) -> Pairing<'a> {
    let mut waiting: Vec<Candidate<'a>> = paths.filter_map(Candidate::new).collect();
    let mut pairing = Pairing::default();
    // `all_in.in` and `all_out.in` differ only while their other marks count.
    for is_loose in [false, true] {
        let mut tests: BTreeMap<String, Vec<Candidate<'a>>> = BTreeMap::new();
        for file in waiting.drain(..) {
            tests.entry(file.key(is_loose)).or_default().push(file);
        }
        for files in tests.into_values() {
            if !pairing.take(&files) {
                waiting.extend(files);
            }
        }
    }
    for file in waiting {
        match file.role {
            Role::Input => pairing.lone_inputs.push(file.path),
            Role::Answer => pairing.lone_answers.push(file.path),
            Role::Unmarked => {}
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
    (pairing.pairs).sort_by(|one, other| natural_order(&one.name, &other.name));
    pairing
}

impl<'a> Pairing<'a> {
    /// Whether the files, which have one key, make a test.
    fn take(&mut self, files: &[Candidate<'a>]) -> bool {
        let with = |role| Vec::from_iter(files.iter().filter(|file| file.role == role));
        let (mut inputs, answers) = (with(Role::Input), with(Role::Answer));
        if inputs.is_empty() {
            inputs = with(Role::Unmarked);
        }
        let ([input, ..], [answer, ..]) = (&inputs[..], &answers[..]) else {
            return false;
        };
        self.pairs.push(Pair {
            name: input.name(),
            input: input.path,
            answer: answer.path,
        });
        for side in [&inputs, &answers] {
            (self.rivals).extend(side[1..].iter().map(|other| [side[0].path, other.path]));
        }
        true
    }
}

impl<'a> Candidate<'a> {
    fn new(path: &'a str) -> Option<Self> {
        let name = file_name_of(path);
        let extension = split_extension(name).1;
        let is_hidden = path.split('/').any(|part| part.starts_with('.')) || name.ends_with('~');
        let is_source = language_of(path).is_some() || is_header(path);
        if is_hidden || is_source || is_among(extension, OTHER_EXTENSIONS) {
            return None;
        }
        let mut words = words_of(path);
        while (words.last()).is_some_and(|it| it.gap == "." && is_among(it.text, "txt")) {
            words.pop();
        }
        let mut marks = words.iter().enumerate().rev().filter_map(|(place, word)| {
            let is_extension = place + 1 == words.len() && word.gap == ".";
            let is_answer = is_extension && ANSWER_EXTENSIONS.contains(&&*word.text.to_lowercase());
            Some((
                place,
                role_of(word.text).or(is_answer.then_some(Role::Answer))?,
            ))
        });
        // `.dat` says only that a file holds data, as in `output1.dat`.
        let mark = match marks.next() {
            Some(last) if is_among(words[last.0].text, "dat") => marks.next().or(Some(last)),
            last => last,
        };
        Some(Self {
            path,
            role: mark.map_or(Role::Unmarked, |(_, role)| role),
            mark: mark.map(|(place, _)| place),
            words,
        })
    }

    fn key(&self, is_loose: bool) -> String {
        let words = self.words.iter().enumerate().filter(|(place, word)| {
            Some(*place) != self.mark && !(is_loose && role_of(word.text).is_some())
        });
        let spelled = words.map(|(_, word)| match is_loose {
            true => format!("/{}", word.text.to_lowercase().trim_start_matches('0')),
            false => format!("{}{}", word.gap, word.text),
        });
        spelled.collect()
    }

    /// The path without its mark, and without folders that are only marks.
    fn name(&self) -> String {
        let (mut name, mut opens_folder) = (String::new(), false);
        for (place, word) in self.words.iter().enumerate() {
            let next = self.words.get(place + 1);
            let is_folder = next.is_some_and(|next| next.gap.contains('/'));
            opens_folder |= word.gap.contains('/');
            let is_extension = next.is_none() && word.gap == ".";
            let is_only_a_mark = (is_folder || is_extension) && role_of(word.text).is_some();
            if Some(place) == self.mark || is_only_a_mark {
                continue;
            }
            if !name.is_empty() {
                name += if opens_folder { "/" } else { word.gap };
            }
            name += word.text;
            opens_folder = false;
        }
        name
    }
}

fn role_of(word: &str) -> Option<Role> {
    let input = is_among(word, INPUT_WORDS).then_some(Role::Input);
    input.or(is_among(word, ANSWER_WORDS).then_some(Role::Answer))
}

pub(crate) fn is_among(word: &str, list: &str) -> bool {
    (list.split_whitespace()).any(|known| known.eq_ignore_ascii_case(word))
}

pub(crate) fn has_word(path: &str, list: &str) -> bool {
    words_of(path).iter().any(|word| is_among(word.text, list))
}

/// Runs of letters and runs of digits. A capital after a small letter starts a word.
fn words_of(path: &str) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    let mut rest = path;
    while let Some(start) = rest.find(char::is_alphanumeric) {
        let (gap, tail) = rest.split_at(start);
        let mut neighbours = tail.chars().zip(tail.char_indices().skip(1));
        let end = neighbours.find(|(before, (_, letter))| {
            !letter.is_alphanumeric()
                || letter.is_numeric() != before.is_numeric()
                || (letter.is_uppercase() && before.is_lowercase())
        });
        let text;
        (text, rest) = tail.split_at(end.map_or(tail.len(), |(_, (place, _))| place));
        words.push(Word { gap, text });
    }
    words
}

/// The name that the answer to `input` would have, going by the pairs that were found.
pub(crate) fn likely_answer(input: &str, pairs: &[Pair<'_>]) -> String {
    let like = |pair: &Pair<'_>| {
        let own = Candidate::new(input)?.name();
        let (before, after) = pair.input.split_once(&pair.name)?;
        let (start, end) = pair.answer.split_once(&pair.name)?;
        (input == format!("{before}{own}{after}")).then(|| format!("{start}{own}{end}"))
    };
    let usual = || Some(format!("{}.out", input.strip_suffix(".in")?));
    let found = pairs.iter().take(100).find_map(like).or_else(usual);
    found.unwrap_or_else(|| "an answer named like the other tests' answers".to_owned())
}
