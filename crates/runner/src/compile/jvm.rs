//! Lets a Java or Kotlin program run whatever its files and classes are called.

use std::borrow::Cow;
use std::path::Path;
use std::sync::LazyLock;

use podium_problem_core::languages::Platform;
use regex::{Captures, Regex};

use crate::language::SourceFile;

/// javac requires a file that has a public class to be named after that class.
pub(super) fn name_after_public_class(file: &mut SourceFile) {
    let source = str::from_utf8(&file.content).map(decode_escapes);
    if let Some(class) = source.as_deref().ok().and_then(public_class) {
        file.name = Path::new(&file.name)
            .with_file_name(format!("{class}.java"))
            .display()
            .to_string();
    }
}

/// javac replaces each `\uXXXX` before it looks for comments, literals and names.
fn decode_escapes(source: &str) -> Cow<'_, str> {
    // A pair of backslashes is matched too, so that its second cannot start an escape.
    static ESCAPE: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"\\\\|\\u+([[:xdigit:]]{4})").ok());
    let decode = |found: &Captures| {
        let code = found
            .get(1)
            .and_then(|it| u32::from_str_radix(it.as_str(), 16).ok());
        code.and_then(char::from_u32)
            .map_or_else(|| found[0].to_owned(), String::from)
    };
    ESCAPE
        .as_ref()
        .map_or(source.into(), |escape| escape.replace_all(source, decode))
}

/// The words and brackets of a source, without its comments.
fn tokens(source: &str) -> impl Iterator<Item = &str> {
    // Comments and literals are tokens too, so that nothing inside them counts.
    static TOKEN: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r#"//[^\r\n]*|(?s:/\*.*?\*/|"""(?:\\.|[^\\])*?""")|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[{}()]|[\w$]+"#).ok()
    });
    let found = TOKEN.iter().flat_map(move |it| it.find_iter(source));
    let tokens = found.map(|token| token.as_str());
    tokens.filter(|token| !token.starts_with('/'))
}

fn public_class(source: &str) -> Option<&str> {
    let mut tokens = tokens(source);
    let (mut depth, mut is_public) = (0, false);
    while let Some(token) = tokens.next() {
        match token {
            "{" | "(" => depth += 1,
            "}" | ")" => depth -= 1,
            _ if depth != 0 => {}
            "public" => is_public = true,
            "class" | "interface" | "enum" | "record" if is_public => return tokens.next(),
            _ => {}
        }
    }
    None
}

/// Chooses among the classes that have a `main` method. `wanted` may name a class or one of the
/// source `files`. Otherwise the names of the classes decide.
pub(super) fn choose_main(
    mut classes: Vec<String>,
    wanted: &str,
    files: &[SourceFile],
) -> Option<String> {
    let wanted_file = files.iter().find(|file| file.name == wanted);
    let is_named = |class: &str, stem: &str| {
        let class = class.rsplit('.').next().unwrap_or(class);
        class == stem
            || class
                .strip_suffix("Kt")
                .is_some_and(|it| it.eq_ignore_ascii_case(stem))
    };
    let package = wanted_file.map(package_of);
    let is_in_package = |class: &str| {
        Some(class.rsplit_once('.').map_or("", |(package, _)| package)) == package.as_deref()
    };
    classes.sort_by_cached_key(|class| {
        let preferences = [
            class == wanted,
            wanted_file.is_some_and(|file| declares(file, class) || is_named(class, file.stem()))
                && is_in_package(class),
            is_named(class, wanted_file.map_or(wanted, SourceFile::stem)),
            files.iter().any(|file| is_named(class, file.stem())),
            is_named(class, "Main"),
            !class.contains('$'),
        ];
        (preferences.map(|holds| !holds), class.clone())
    });
    classes.into_iter().next()
}

/// The class that [`choose_main`] will choose, as far as the sources tell before they are compiled.
pub(crate) fn main_class_in(
    mut files: Vec<SourceFile>,
    platform: Platform,
    wanted: &str,
) -> Option<String> {
    let mut wanted = wanted.to_owned();
    for file in files.iter_mut().filter(|_| platform == Platform::Java) {
        let is_wanted = file.name == wanted;
        name_after_public_class(file);
        if is_wanted {
            wanted.clone_from(&file.name);
        }
    }
    let mains = Vec::from_iter(files.iter().flat_map(|it| declared_mains(it, platform)));
    let has_static = mains.iter().any(|(_, is_static)| *is_static);
    let best = mains.into_iter().filter(|it| it.1 == has_static);
    choose_main(best.map(|it| it.0).collect(), &wanted, &files)
}

/// The full name of each class in the file that declares `main`, and whether that is static.
fn declared_mains(file: &SourceFile, platform: Platform) -> Vec<(String, bool)> {
    let (source, package) = (String::from_utf8_lossy(&file.content), package_of(file));
    let source = decode_escapes(&source);
    // Each open brace, with the name of the class whose body it begins.
    let mut open: Vec<Option<&str>> = Vec::new();
    let (mut previous, mut declared, mut is_static, mut mains) = ("", None, false, Vec::new());
    for token in tokens(&source) {
        match (previous, token) {
            (_, "{") => open.push(declared.take()),
            (_, "}") => drop(open.pop()),
            (_, "static" | "JvmStatic") => is_static = true,
            (_, "fun") => declared = None,
            ("class" | "interface" | "enum" | "record" | "object", _) => declared = Some(token),
            ("void" | "fun", "main") => {
                let classes = Vec::from_iter(open.iter().flatten().copied());
                let class = match platform {
                    _ if !classes.is_empty() => classes.join("$"),
                    Platform::Java => file.stem().to_owned(),
                    _ => kotlin_file_class(file.stem(), &source),
                };
                let name = format!("{package}.{class}");
                let name = name.trim_start_matches('.').to_owned();
                mains.push((name, is_static || classes.is_empty()));
            }
            _ => {}
        }
        is_static &= !matches!(token, "{" | "}");
        previous = token;
    }
    mains
}

/// The class in which Kotlin puts a file's top-level functions.
fn kotlin_file_class(stem: &str, source: &str) -> String {
    let head = Vec::from_iter(tokens(source).take(32));
    if let Some(named) = head.windows(4).find(|it| it[..2] == ["file", "JvmName"]) {
        return named[3].trim_matches('"').to_owned();
    }
    let mut name = stem.replace(|it: char| !it.is_alphanumeric(), "_");
    if name.starts_with(char::is_numeric) {
        name.insert(0, '_');
    }
    if let Some(first) = name.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    name + "Kt"
}

/// Empty for a file in the default package.
fn package_of(file: &SourceFile) -> String {
    static PACKAGE: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"(?m)^\s*package\s+([\w.]+)").ok());
    let source = String::from_utf8_lossy(&file.content);
    let found = PACKAGE.as_ref().and_then(|it| it.captures(&source));
    found.map_or(String::new(), |found| found[1].to_owned())
}

/// Whether the file declares the class, or the class that it is nested in.
fn declares(file: &SourceFile, class: &str) -> bool {
    let name = class.rsplit('.').next().and_then(|it| it.split('$').next());
    let name = regex::escape(name.unwrap_or_default());
    let keyword = r#"\b(?:(?:class|object|enum|interface|record)\s+|JvmName\(")"#;
    regex::bytes::Regex::new(&format!(r"{keyword}{name}\b"))
        .is_ok_and(|it| it.is_match(&file.content))
}

/// Whether a class file declares a method that the launcher could start.
pub(super) fn has_main(class: &[u8]) -> bool {
    ClassReader(class).find_main().unwrap_or(false)
}

/// Reads the class file format, which is big-endian.
struct ClassReader<'class>(&'class [u8]);

impl<'class> ClassReader<'class> {
    fn find_main(&mut self) -> Option<bool> {
        const PUBLIC_STATIC: usize = 0x9;
        const JAVA_25: usize = 69;
        self.take(6)?;
        let version = self.number(2)?;
        let texts = self.constant_texts()?;
        self.take(6)?;
        let interfaces = self.number(2)?;
        self.take(2 * interfaces)?;
        for _field in 0..self.number(2)? {
            self.member()?;
        }
        for _method in 0..self.number(2)? {
            let [access, name, signature] = self.member()?;
            let is_runnable = match *texts.get(signature)? {
                b"([Ljava/lang/String;)V" => {
                    access & PUBLIC_STATIC == PUBLIC_STATIC || version >= JAVA_25
                }
                b"()V" => version >= JAVA_25,
                _ => false,
            };
            if is_runnable && *texts.get(name)? == b"main" {
                return Some(true);
            }
        }
        Some(false)
    }

    /// The constant pool. Constants other than strings are left empty.
    fn constant_texts(&mut self) -> Option<Vec<&'class [u8]>> {
        let count = self.number(2)?;
        let mut texts = vec![&[][..]];
        while texts.len() < count {
            let tag = self.number(1)?;
            let length = match tag {
                1 => self.number(2)?,
                7 | 8 | 16 | 19 | 20 => 2,
                15 => 3,
                5 | 6 => 8,
                _ => 4,
            };
            let bytes = self.take(length)?;
            texts.push(if tag == 1 { bytes } else { &[] });
            // A long or a double takes two positions in the pool.
            if matches!(tag, 5 | 6) {
                texts.push(&[]);
            }
        }
        Some(texts)
    }

    /// A field's or method's access flags, name and signature.
    fn member(&mut self) -> Option<[usize; 3]> {
        let head = [self.number(2)?, self.number(2)?, self.number(2)?];
        for _attribute in 0..self.number(2)? {
            self.take(2)?;
            let length = self.number(4)?;
            self.take(length)?;
        }
        Some(head)
    }

    fn take(&mut self, length: usize) -> Option<&'class [u8]> {
        self.0.split_off(..length)
    }

    fn number(&mut self, width: usize) -> Option<usize> {
        Some(
            self.take(width)?
                .iter()
                .fold(0, |value, &byte| value << 8 | usize::from(byte)),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::{Platform, SourceFile, decode_escapes, main_class_in, public_class};

    #[test]
    fn the_main_class_is_found_in_the_sources() {
        let found = |name: &str, source: &str| {
            let platform = match name.ends_with(".java") {
                true => Platform::Java,
                false => Platform::Jvm,
            };
            main_class_in(vec![SourceFile::new(name, source)], platform, "")
        };
        for (name, source, expected) in [
            ("a.java", "public class Sum { MAIN }", Some("Sum")),
            (
                "a.java",
                "package x.y; class A {} class B { MAIN }",
                Some("x.y.B"),
            ),
            ("a.java", "class A { static class B { MAIN } }", Some("A$B")),
            (
                "a.java",
                "class A { MAIN } public class B { MAIN }",
                Some("B"),
            ),
            (
                "A.java",
                "class A { void main() {} } class B { MAIN }",
                Some("B"),
            ),
            (
                "a.java",
                "class A { Object o = f(B.class); MAIN }",
                Some("A"),
            ),
            (
                "a.java",
                "class A { /* MAIN */ String s = \"MAIN\"; }",
                None,
            ),
            (
                "two-sum.kt",
                "class P(val x: Int)\nfun main() {}",
                Some("Two_sumKt"),
            ),
            ("1.kt", "package p\nfun main() {}", Some("p._1Kt")),
            ("a.kt", "@file:JvmName(\"Go\")\nfun main() {}", Some("Go")),
            (
                "a.kt",
                "class A { companion object { @JvmStatic fun main(a: Array<String>) {} } }",
                Some("A"),
            ),
        ] {
            let source = source.replace("MAIN", "public static void main(String[] a) {}");
            assert_eq!(found(name, &source).as_deref(), expected, "{source}");
        }
    }

    #[test]
    fn only_a_top_level_public_type_names_the_file() {
        for (source, expected) in [
            ("public class A {}", Some("A")),
            (r"// sum \u000d public class \uu0041b {}", Some("Ab")),
            (r"// C:\\u000d public class A {}", None),
            ("class A { public class B {} }", None),
            (
                "class A { char c = '{'; String s = \"}}\"; } public final class B$1 {}",
                Some("B$1"),
            ),
            (
                "// public class A\n/* public class B */ public /* c */ record Größe(int x) {}",
                Some("Größe"),
            ),
            ("@Uses(A.class) public @Uses(B.class) enum C {}", Some("C")),
            (
                "class A { String s = \"\"\"\n} \" public class B\"\"\"; }",
                None,
            ),
        ] {
            assert_eq!(public_class(&decode_escapes(source)), expected, "{source}");
        }
    }
}
