//! What the names of collected files and folders say.

use std::sync::LazyLock;

use podium_contest::{Contest, State};
use podium_problem_core::{Problem, RunMode};
use podium_rules::ProblemId;
use regex::Regex;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub(super) fn pattern(expression: &'static str) -> Regex {
    Regex::new(expression).expect("the expressions in the source are valid")
}

/// A name's words in lower case, without accents, and its numbers without leading zeros.
pub(super) fn words(name: &str) -> Vec<String> {
    let mut plain = String::new();
    for letter in name.nfkd().flat_map(char::to_lowercase) {
        match letter {
            'ß' => plain.push_str("ss"),
            'ł' => plain.push('l'),
            'đ' => plain.push('d'),
            'ø' => plain.push('o'),
            'ı' => plain.push('i'),
            '\'' | '’' => {}
            _ if is_combining_mark(letter) => {}
            _ => plain.push(letter),
        }
    }
    let words = plain.split(|it: char| !it.is_alphanumeric());
    let words = words
        .filter(|it| !it.is_empty())
        .map(|word| match word.parse::<u64>() {
            Ok(number) => number.to_string(),
            Err(_) => word.to_owned(),
        });
    words.collect()
}

/// A name as it is compared: its [`words`], joined.
pub(super) fn key(name: &str) -> String {
    words(name).concat()
}

/// Whether one key is a slip of the pen for the other.
pub(super) fn is_near(one: &str, other: &str) -> bool {
    let slips = match one.chars().count().max(other.chars().count()) {
        0..3 => 0,
        3..8 => 1,
        _ => 2,
    };
    strsim::osa_distance(one, other) <= slips
}

pub(super) fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

pub(super) fn folder_of(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |it| it.0)
}

/// The name of a folder or a file's stem, without what Windows adds to a copy.
pub(super) fn without_copy_mark(name: &str) -> &str {
    static MARKED: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"(?ix) ^(?: copy\ of\ )? (.+?)
              (?: \s*\(\d+\) | \s+(?: [-–—]\s* )? (?: copy|copia|copie|kopie|kopia|cópia|копия|副本 ) (?:\s\d+)? )* \s*$",
        )
    });
    let found = MARKED.captures(name).and_then(|it| it.get(1));
    found.map_or(name, |it| it.as_str())
}

/// A file's name, read as its author meant it.
pub(super) struct FileName<'a> {
    pub stem: &'a str,
    pub extension: String,
    /// The name is not as it was meant: it has the mark of a copy, or a second extension.
    pub is_mangled: bool,
}

impl<'a> FileName<'a> {
    /// Windows hides extensions, so Notepad saves `sum.cpp.txt`, and an editor `sum.cpp.cpp`.
    pub fn of(path: &'a str) -> Self {
        let split = |name: &'a str| name.trim().rsplit_once('.').unwrap_or((name, ""));
        let (whole_stem, outer) = split(file_name(path));
        let mut name = (without_copy_mark(whole_stem), outer);
        let inner = split(name.0);
        let is_doubled = inner.1.eq_ignore_ascii_case(outer);
        let is_code = podium_problem_core::languages::by_extension(&inner.1.to_lowercase());
        if is_doubled || (outer.eq_ignore_ascii_case("txt") && is_code.is_some()) {
            name = (without_copy_mark(inner.0), inner.1);
        }
        // On Windows `SUM.C` is C. Only beside a stem in lower case does `.C` mean C++.
        let is_cpp = name.1 == "C" && name.0.contains(char::is_lowercase);
        Self {
            stem: name.0,
            extension: if is_cpp {
                "C".into()
            } else {
                name.1.to_lowercase()
            },
            is_mangled: name.0 != whole_stem,
        }
    }

    /// A name that a submission's file may have.
    pub fn plain(&self) -> String {
        let stem = self.stem.replace(char::is_control, "_");
        format!(
            "{:.40}.{:.8}",
            stem,
            self.extension.replace(char::is_control, "_")
        )
    }
}

/// Whether a folder's name is one that an editor, Windows or a tidy pupil gives, and no person's.
pub(super) fn is_common_folder(name: &str) -> bool {
    static COMMON: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"^(?:src|sources?|code|main|java|app|lib|include|bin|obj|debug|release|build|out|target|x|desktop|documents|downloads|repos|projects?|consoleapp(?:lication)?|untitled|newfolder|v|version|try|final|new|tests?|solutions?|submissions|problems?|tasks?|exercises?|work|accepted|wronganswer)\d*$",
        )
    });
    COMMON.is_match(&key(name)) || is_backup_folder(name)
}

pub(super) fn is_backup_folder(name: &str) -> bool {
    let words = words(name);
    let is_mark = |it: &String| ["old", "backup", "backups", "bak", "history"].contains(&&**it);
    words.iter().any(is_mark)
}

/// Such as `7B`, `10-a` or `Class 3`.
pub(super) fn is_class_folder(name: &str) -> bool {
    static CLASS: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"^(?:\d{1,2}\p{L}|(?:class|grade|form|year|group|room|lab|school|klasse|klasa|clase|classe|grupo|turma|lop|класс)(?:\d+\p{L}?|\p{L})|\d{1,2}\p{L}?(?:class|grade|класс))$",
        )
    });
    CLASS.is_match(&key(name))
}

/// The names by which a contest's problems are known.
pub(super) struct ProblemNames<'a>(Vec<NamedProblem<'a>>);

struct NamedProblem<'a> {
    id: &'a ProblemId,
    content: &'a Problem,
    /// The keys of its id, its name, its files' stem and its label. An earlier one weighs more.
    keys: [String; 4],
}

const LABEL: usize = 3;

impl<'a> ProblemNames<'a> {
    pub fn of(state: &'a State, contest: &'a Contest) -> Self {
        let named = contest.problems.iter().filter_map(|problem| {
            let content = &*state.versions.get(&problem.version)?.content;
            let file = match &content.run.mode {
                RunMode::Files { input, .. } => input.as_deref().unwrap_or_default(),
                _ => "",
            };
            let (id, label) = (&problem.id, &problem.settings.label);
            let keys = [id.as_str(), &content.name, FileName::of(file).stem, label].map(key);
            Some(NamedProblem { id, content, keys })
        });
        Self(named.collect())
    }

    /// The one problem that has this name, and whether the name is only its label.
    pub fn named(&self, name: &str) -> Option<(&'a ProblemId, bool)> {
        let key = Some(key(name)).filter(|it| !it.is_empty())?;
        (0..=LABEL).find_map(|kind| {
            let found = only(self.0.iter().filter(|it| it.keys[kind] == key))?;
            Some((found.id, kind == LABEL))
        })
    }

    /// The problem that a name which matches none was probably meant for.
    pub fn likely(&self, name: &str) -> Option<&'a ProblemId> {
        static NUMBERED: LazyLock<Regex> = LazyLock::new(|| {
            pattern(
                r"^(?:problema?|prob|task|zad(?:anie)?|aufgabe|ex(?:ercise)?|bai|задача|p|q|t|z)?(\d+|\p{L})$",
            )
        });
        let (words, whole) = (words(name), key(name));
        let any = |test: &dyn Fn(&str) -> bool| {
            let fits =
                |it: &&NamedProblem| it.keys[..LABEL].iter().any(|it| !it.is_empty() && test(it));
            only(self.0.iter().filter(fits)).map(|it| it.id)
        };
        let by_place = || {
            let place = NUMBERED.captures(&whole)?.get(1)?.as_str();
            let at = |number: usize| self.0.get(number.checked_sub(1)?).map(|it| it.id);
            (self.named(place).map(|it| it.0)).or_else(|| at(place.parse().ok()?))
        };
        (self.named(name).map(|it| it.0))
            .or_else(|| any(&|key| words.iter().any(|it| it == key)))
            .or_else(|| any(&|key| key.len() >= 3 && whole.contains(key)))
            .or_else(|| {
                any(&|key| is_near(key, &whole) || (whole.len() >= 3 && key.starts_with(&whole)))
            })
            .or_else(by_place)
    }

    pub fn lone(&self) -> Option<&'a ProblemId> {
        only(self.0.iter()).map(|it| it.id)
    }

    /// The problems that take an output file of this name, each with its own spelling of the name.
    pub fn taking_output(&self, path: &str) -> Vec<(&'a ProblemId, String)> {
        let taking = self.0.iter().filter(|it| it.content.takes_outputs());
        let found = taking.filter_map(|NamedProblem { id, content, .. }| {
            let tests = content.tests.iter();
            let tests =
                tests.filter(|it| content.is_output_only() || !it.submitted_output.is_never());
            let mut names = tests.map(|it| it.output_file());
            Some((
                *id,
                names.find(|it| it.eq_ignore_ascii_case(file_name(path)))?,
            ))
        });
        found.collect()
    }
}

pub(super) fn only<T>(items: impl IntoIterator<Item = T>) -> Option<T> {
    let mut items = items.into_iter();
    items.next().filter(|_| items.next().is_none())
}
