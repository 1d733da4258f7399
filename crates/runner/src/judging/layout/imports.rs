//! Finds the other files that a source names, in languages where a file's name is a module's name.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;

use podium_problem_core::languages::LanguageDefinition;
use regex::Regex;

/// Python's own modules, and libraries that judges often install.
const PYTHON_MODULES: &str = include_str!("python_modules.txt");
/// The system's headers that a source may name in quotes.
const SYSTEM_HEADERS: &str = "alloca assert complex ctype dirent errno fcntl fenv float gmp gmpxx \
    immintrin inttypes iso646 limits locale malloc math memory poll pthread sched semaphore setjmp \
    signal stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib string strings tgmath \
    threads time uchar unistd wchar wctype x86intrin";

/// A text in quotes, on one line.
const LITERAL: &str = r#""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'"#;

/// How a language names its modules.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Modules {
    C,
    JavaScript,
    Pascal,
    Python,
    Rust,
}

/// A file that a source asks for, and that the language does not bring.
pub(super) struct Import {
    pub file: String,
    /// Whether the source cannot do without it: the import is under no condition.
    pub is_certain: bool,
}

impl Modules {
    /// Goes by the extension, so that an organizer's own C++ or Python counts too.
    pub fn of(language: &LanguageDefinition) -> Option<Self> {
        Some(match language.extensions.first()?.as_str() {
            "c" | "cpp" | "cc" => Self::C,
            "js" => Self::JavaScript,
            "pas" => Self::Pascal,
            "py" => Self::Python,
            "rs" => Self::Rust,
            _ => return None,
        })
    }

    /// Whether a file with this stem would hide one of the language's own modules.
    pub fn is_standard(self, stem: &str) -> bool {
        let is_in = |names: &str| names.split_whitespace().any(|name| name == stem);
        self == Self::Python
            && stem != "__main__"
            && (stem.starts_with('_') || is_in(PYTHON_MODULES))
    }

    pub fn imports(self, source: &str) -> Vec<Import> {
        match self {
            Self::C => includes(&without_comments(source)),
            Self::JavaScript => javascript_imports(&without_comments(source)),
            Self::Pascal => pascal_includes(source),
            Self::Python => python_imports(source),
            Self::Rust => rust_modules(&without_comments(source)),
        }
    }
}

/// The name in a Pascal source's heading `unit NAME;`, in lower case.
pub(super) fn pascal_unit(source: &str) -> Option<String> {
    static HEADING: LazyLock<Regex> = LazyLock::new(|| {
        let gap = r"(?:[\s\x{feff}]|//[^\n]*\n|\{[^}]*\}|\(\*(?:[^*]|\*+[^*)])*\*+\))";
        pattern(&format!(
            r"(?i)\A{gap}*unit{gap}+([a-z_][a-z0-9_.]{{0,99}})"
        ))
    });
    Some(HEADING.captures(source)?[1].to_ascii_lowercase())
}

/// The classes and functions that a Java or Kotlin source declares at its top level.
pub(super) fn declared_names(source: &str) -> BTreeSet<String> {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        let declaration = r"\b(?:class|object|enum|interface|record|fun)\s+(?:class\s+)?([\w$]+)";
        pattern(&format!("{LITERAL}|[{{}}]|{declaration}"))
    });
    let (mut depth, mut names) = (0, BTreeSet::new());
    for found in TOKEN.captures_iter(&without_comments(source)) {
        match &found[0] {
            "{" => depth += 1,
            "}" => depth -= 1,
            _ => names.extend(
                found
                    .get(1)
                    .filter(|_| depth == 0)
                    .map(|it| it.as_str().to_owned()),
            ),
        }
    }
    names
}

/// The source without `//` and `/* */` comments.
pub(super) fn without_comments(source: &str) -> String {
    static TOKEN: LazyLock<Regex> =
        LazyLock::new(|| pattern(&format!(r"({LITERAL})|//[^\n]*|(?s:/\*.*?\*/)")));
    TOKEN.replace_all(source, "$1").into_owned()
}

pub(super) fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the pattern is valid")
}

impl Import {
    fn new(file: impl Into<String>, is_certain: bool) -> Self {
        let file = file.into();
        Self { file, is_certain }
    }
}

/// A header under `#if` is left out: it is usually one that only the author's computer has.
fn includes(source: &str) -> Vec<Import> {
    static DIRECTIVE: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r#"(?m)^[ \t]*#[ \t]*(if|endif|include[ \t]*"([\w-]+)\.([\w+]+)")"#)
    });
    let (mut depth, mut imports) = (0, Vec::new());
    for found in DIRECTIVE.captures_iter(source) {
        match &found[1] {
            "if" => depth += 1,
            "endif" => depth -= 1,
            _ if depth > 0 => {}
            _ if &found[3] == "h"
                && SYSTEM_HEADERS.split_whitespace().any(|it| *it == found[2]) => {}
            _ => imports.push(Import::new(format!("{}.{}", &found[2], &found[3]), true)),
        }
    }
    imports
}

fn javascript_imports(source: &str) -> Vec<Import> {
    static IMPORT: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r#"\b(?:require|import|from)\s*\(?\s*["'`]\./([\w-]+)(\.[cm]?js)?["'`]"#)
    });
    let modules = IMPORT.captures_iter(source).map(|found| {
        let ending = found.get(2).map_or(".js", |it| it.as_str());
        Import::new(format!("{}{ending}", &found[1]), true)
    });
    modules.chain(quoted_files(source, "js")).collect()
}

fn pascal_includes(source: &str) -> Vec<Import> {
    static INCLUDE: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?i)\{\$(?:i|include)\s+'?([\w-]+\.\w+)'?\s*\}"));
    let found = INCLUDE.captures_iter(source);
    found.map(|found| Import::new(&found[1], false)).collect()
}

fn python_imports(source: &str) -> Vec<Import> {
    static TOKEN: LazyLock<Regex> =
        LazyLock::new(|| pattern(&format!(r#"(?s:""".*?"""|'''.*?''')|({LITERAL})|#[^\n]*"#)));
    static IMPORT: LazyLock<Regex> = LazyLock::new(|| {
        let statement = r"(?:from[ \t]+([\w.]+)[ \t]+import\b|import[ \t]+([\w., \t]+))";
        let call = r#"(?:import_module|__import__|run_module)\(\s*["'](\w+)["']"#;
        pattern(&format!(r"(?m)(^[ \t]*|[;:][ \t]*){statement}|{call}"))
    });
    let source = TOKEN.replace_all(source.trim_start_matches('\u{feff}'), "$1");
    let mut imports = Vec::from_iter(quoted_files(&source, "py"));
    for found in IMPORT.captures_iter(&source) {
        let is_certain = found.get(1).is_some_and(|indent| indent.is_empty());
        let names = (2..=4).find_map(|group| found.get(group));
        for name in names.map_or("", |it| it.as_str()).split(',') {
            let module = name
                .trim()
                .split([' ', '\t', '.'])
                .next()
                .unwrap_or_default();
            if !["", "__main__"].contains(&module) && !Modules::Python.is_standard(module) {
                imports.push(Import::new(format!("{module}.py"), is_certain));
            }
        }
    }
    imports
}

fn rust_modules(source: &str) -> Vec<Import> {
    static MODULE: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r#"(?:path\s*=\s*"([^"]+)"\s*\]\s*(?:pub\s+)?)?\bmod\s+(\w+)\s*;"#)
    });
    let modules = MODULE
        .captures_iter(source)
        .filter(|found| found.get(1).is_none());
    let modules = modules.map(|found| Import::new(format!("{}.rs", &found[2]), true));
    let quoted = quoted_files(source, "rs").map(|import| Import::new(import.file, true));
    modules.chain(quoted).collect()
}

/// Texts that are a source's name, as in `exec(open("solution.py").read())`.
fn quoted_files(source: &str, extension: &str) -> impl Iterator<Item = Import> {
    static QUOTED: LazyLock<Regex> = LazyLock::new(|| pattern(r#"["']\.?/?([\w-]+\.\w+)["']"#));
    let files = QUOTED.captures_iter(source);
    files
        .map(|found| Import::new(&found[1], false))
        .filter(move |it| {
            Path::new(&it.file)
                .extension()
                .is_some_and(|it| it == extension)
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A file that is imported under a condition is followed by `?`.
    #[test]
    fn only_files_that_the_language_lacks_are_imports() {
        use Modules::{C, JavaScript, Pascal, Python, Rust};
        for (modules, source, expected) in [
            (
                Python,
                "import os, a as b, c.d\nfrom e import f\nfrom math import *",
                "a.py c.py e.py",
            ),
            (
                Python,
                "'''\nimport a\n'''\n# import b\nimport numpy, __main__\nx = '#'",
                "",
            ),
            (
                Python,
                "try: import a\nexcept ImportError:\n    import b",
                "a.py? b.py?",
            ),
            (
                Python,
                "exec(open('a.py').read())\nimportlib.import_module(\"b\")",
                "a.py? b.py?",
            ),
            (
                C,
                "#include \"stdio.h\"\n#include \"bits/stdc++.h\"\n#include \"a.h\"\n// #include \"b.h\"",
                "a.h",
            ),
            (
                C,
                "#ifdef LOCAL\n#include \"debug.h\"\n#endif\n#include \"a.cpp\"",
                "a.cpp",
            ),
            (
                JavaScript,
                "require('fs'); require('./a'); import b from \"./b.mjs\"",
                "a.js b.mjs",
            ),
            (
                Rust,
                "mod a;\nmod inner {}\n// mod b;\n#[path = \"c.rs\"] mod d;",
                "a.rs c.rs",
            ),
            (Pascal, "{$I-}{$include a.pas}", "a.pas?"),
        ] {
            let imports = modules.imports(source).into_iter();
            let shown = imports.map(|it| it.file + if it.is_certain { "" } else { "?" });
            assert_eq!(Vec::from_iter(shown).join(" "), expected, "{source}");
        }
    }

    #[test]
    fn a_unit_is_known_by_its_heading() {
        assert_eq!(
            pascal_unit("{$mode objfpc} (* a *) // b\nUnit Sum;").as_deref(),
            Some("sum")
        );
        assert_eq!(pascal_unit("{ unit a; } program unit_test;"), None);
        assert_eq!(pascal_unit("// unit a;\nbegin end."), None);
    }
}
