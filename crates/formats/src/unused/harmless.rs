//! The files that a package may hold and a contest does not need.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use podium_problem_core::{BlobId, FileKind, Markup};

use super::kinds;
use crate::draft::ProblemDraft;
use crate::package::{Package, file_name_of, folder_of, split_extension};
use crate::pairing::{has_word, is_among};

const HARMLESS_STEMS: &str = "testlib makefile gnumakefile cmakelists license licence copying authors \
    changelog dockerfile";
/// What compilers, LaTeX and editors leave behind, and what statements are typeset with.
const HARMLESS_EXTENSIONS: &str = "aux log toc fls fdb_latexmk synctex dvi bak swp tmp o obj pyc \
    sty cls bib css ftl mk iml cbp";
/// A larger file is not compared with the used files of its size.
const MAX_COMPARED_BYTES: u64 = 4 << 20;

/// Where a format keeps things. Each list has blanks between its items.
pub(crate) struct Layout {
    /// The paths that the format defines for authors and their tools, such as generators and editorials.
    pub authoring: &'static str,
    /// The extensions of the format's notes on tests.
    pub notes: &'static str,
    /// The top-level folders whose files decide verdicts.
    pub judging: &'static str,
}

fn is_hidden(path: &str) -> bool {
    path.split('/').any(|it| it.starts_with('.')) || path.ends_with('~')
}

fn top_of(path: &str) -> &str {
    path.split('/').next().unwrap_or(path)
}

impl Layout {
    pub const NONE: Self = Self {
        authoring: "",
        notes: "",
        judging: "",
    };

    /// Whether the file is hidden, or is where the format keeps things for authors.
    pub(super) fn is_aside(&self, path: &str) -> bool {
        is_hidden(path) || self.is_authoring(path)
    }

    fn is_authoring(&self, path: &str) -> bool {
        let mut rests = self
            .authoring
            .split_whitespace()
            .filter_map(|it| path.strip_prefix(it));
        rests.any(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    /// Whether a link at `path` may stand for a folder of tests or programs. Nothing shows what
    /// such a link hides, so it must lead somewhere.
    pub(super) fn may_be_judging_folder(&self, path: &str) -> bool {
        let name = file_name_of(path);
        let is_for_authors =
            is_among(name, HARMLESS_STEMS) || has_word(name, "gen generator generators tools");
        is_among(top_of(path), self.judging) && !name.contains('.') && !is_for_authors
    }
}

/// The files that the reader has used.
pub(super) struct UsedFiles<'a> {
    package: &'a Package,
    paths: HashSet<&'a str>,
    stems: HashSet<&'a str>,
    by_size: HashMap<u64, Vec<&'a str>>,
    /// The hashes of the files in `by_size`, for the sizes that have been asked for.
    hashes: RefCell<HashMap<u64, HashSet<BlobId>>>,
    statement_paths: Vec<String>,
    /// The sources of all statements, in lower case.
    statement_text: String,
    has_statement: bool,
    has_judging_program: bool,
}

impl<'a> UsedFiles<'a> {
    pub fn of(package: &'a Package, draft: &ProblemDraft) -> Self {
        let statements = Vec::from_iter(draft.statement_files.iter().map(|it| &*it.path));
        let is_used = |path: &&str| package.was_read(path) || statements.contains(path);
        let paths: HashSet<&str> = package.files("").filter(is_used).collect();
        let mut by_size: HashMap<u64, Vec<&str>> = HashMap::new();
        for path in &paths {
            let size = package.size(path).unwrap_or_default().as_u64();
            by_size.entry(size).or_default().push(path);
        }
        let sources = statements.iter().filter(|it| Markup::of_file(it).is_some());
        let texts = sources.map(|path| package.peek(path, MAX_COMPARED_BYTES));
        let problem = &draft.problem;
        Self {
            package,
            stems: paths.iter().map(|path| stem_of(path)).collect(),
            paths,
            by_size,
            hashes: RefCell::default(),
            statement_paths: statements.iter().map(|it| (*it).to_owned()).collect(),
            statement_text: String::from_utf8_lossy(&texts.flatten().collect::<Vec<u8>>())
                .to_lowercase(),
            has_statement: !statements.is_empty() || !problem.statements.is_empty(),
            has_judging_program: !problem.programs().is_empty(),
        }
    }

    pub fn contains(&self, path: &str) -> bool {
        self.paths.contains(path)
    }

    /// `kind` is what [`kinds::of`] says of the file.
    pub fn is_harmless(&self, layout: &Layout, path: &str, kind: Option<FileKind>) -> bool {
        let Some(kind) = kind else { return true };
        let (stem, extension) = split_extension(file_name_of(path));
        let is_authoring = layout.is_authoring(path);
        if is_hidden(path) || is_among(stem, HARMLESS_STEMS) {
            return true;
        }
        if kind <= FileKind::Grader {
            let is_built_from_used =
                self.has_judging_program && kinds::may_be_built(path) && self.stems.contains(stem);
            // Authors' folders hold input validators, under the names that checkers have too.
            let is_validator = is_authoring && !is_surely_for_judging(stem);
            // A checker that is a copy of an attachment or a solution is still not in use.
            let is_copy = self.has_judging_program && self.is_copy(path);
            // Polygon puts `scripts/run-checker-tests.sh` into every package.
            let is_test = is_authoring && kinds::is_script(path) && has_word(stem, "test tests");
            return is_built_from_used || is_validator || is_copy || is_test;
        }
        // Authors keep their generators, and pictures of the tests, among the tests.
        let is_among_tests = top_of(path) == "data" && is_among("data", layout.judging);
        is_authoring
            || (is_among_tests && (kind == FileKind::Solution || kinds::is_picture(path)))
            || is_among(extension, HARMLESS_EXTENSIONS)
            || is_among(extension, layout.notes)
            || self.package.size(path).is_some_and(|it| it.as_u64() == 0)
            || kinds::is_script(path)
            || (kinds::may_be_built(path) && self.stems.contains(stem))
            || (self.has_statement && stem.eq_ignore_ascii_case("readme"))
            || self.is_part_of_statement(path)
            || self.is_copy(path)
    }

    /// Whether the file is a picture beside a statement, or is named in a statement's source.
    fn is_part_of_statement(&self, path: &str) -> bool {
        let (name, folder) = (file_name_of(path).to_lowercase(), folder_of(path));
        let (stem, extension) = split_extension(&name);
        let mut statements = self.statement_paths.iter();
        // A PDF's source has the PDF's name.
        if statements.clone().any(|it| {
            split_extension(it).0 == split_extension(path).0 && Markup::of_file(path).is_some()
        }) {
            return true;
        }
        let is_beside = !folder.is_empty() && statements.any(|it| top_of(it) == top_of(folder));
        let can_be_included = kinds::is_picture(path) || is_among(extension, "tex pdf tikz");
        let text = &self.statement_text;
        let ends = [format!("{stem}}}"), format!("{name}}}")];
        let is_in_braces = |end: &String| {
            ["{", "/"]
                .iter()
                .any(|it| text.contains(&format!("{it}{end}")))
        };
        (kinds::is_picture(path) && (is_beside || text.contains(&name)))
            || (can_be_included && ends.iter().any(is_in_braces))
    }

    fn is_copy(&self, path: &str) -> bool {
        let size = self.package.size(path).map(|it| it.as_u64());
        let size = size.filter(|it| *it <= MAX_COMPARED_BYTES);
        let Some((size, alike)) = size.and_then(|size| self.by_size.get_key_value(&size)) else {
            return false;
        };
        let hash = |path: &str| BlobId::of(&self.package.peek(path, MAX_COMPARED_BYTES));
        let mut hashes = self.hashes.borrow_mut();
        let known = hashes
            .entry(*size)
            .or_insert_with(|| alike.iter().map(|it| hash(it)).collect());
        known.contains(&hash(path))
    }
}

fn stem_of(path: &str) -> &str {
    split_extension(file_name_of(path)).0
}

fn is_surely_for_judging(stem: &str) -> bool {
    has_word(stem, "checker spj interactor grader")
}
