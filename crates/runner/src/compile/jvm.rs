//! Lets a Java or Kotlin program run whatever its files and classes are called.

use std::borrow::Cow;
use std::path::Path;
use std::sync::LazyLock;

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

fn public_class(source: &str) -> Option<&str> {
    // Comments and literals are tokens too, so that nothing inside them counts.
    static TOKEN: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r#"//[^\r\n]*|(?s:/\*.*?\*/|"""(?:\\.|[^\\])*?""")|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[{}()]|[\w$]+"#).ok()
    });
    let tokens = TOKEN
        .as_ref()?
        .find_iter(source)
        .map(|token| token.as_str());
    let mut tokens = tokens.filter(|token| !token.starts_with('/'));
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
    use super::{decode_escapes, public_class};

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
