//! Reads the directives at the start of a C++ source, to find the headers that can be read ahead.
//!
//! Reading stops at the first line that is not fully understood. The compiler still reads the whole
//! source, and skips the headers that it already has.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::recipe::{ORDER_FREE_HEADERS, Recipe, WHOLE_LIBRARY};
use super::vocabulary::{NameUse, names_in};

const MAX_SETTINGS_BYTES: usize = 4096;
/// The compiler's own macros that no pragma changes.
const STEADY_MACROS: [&str; 6] = [
    "__COUNTER__",
    "__FILE__",
    "__LINE__",
    "__PRETTY_FUNCTION__",
    "__VA_ARGS__",
    "__VA_OPT__",
];

/// The precompiled header that would do the most for `source`. `given` names the command line's
/// macros.
pub(super) fn recipe_for(
    source: &[u8],
    given: &[&str],
    use_of: &dyn Fn(&str) -> NameUse,
) -> Option<Recipe> {
    let text = without_comments(&String::from_utf8_lossy(source))?;
    let mut reader = Reader {
        given,
        use_of,
        recipe: Recipe::default(),
        defines: Vec::new(),
        tested: Vec::new(),
        keeps_defines: false,
        conditions: Vec::new(),
    };
    let mut lines = text.lines().map(str::trim).filter(|it| !it.is_empty());
    let stop = lines.find(|line| reader.read(line).is_none());
    if reader.recipe.has_pragmas()
        && (text.contains("_Pragma")
            || uses_processor_macro(&text)
            || reader.may_include(stop.into_iter().chain(lines)))
    {
        return None;
    }
    reader.finish()
}

/// Joins continued lines, and turns each comment into a space, as the compiler does first.
fn without_comments(source: &str) -> Option<String> {
    static PATTERNS: LazyLock<Option<[Regex; 2]>> = LazyLock::new(|| {
        // Literals are tokens too, so that nothing in one starts a comment. One that is not closed
        // runs to the end of its line. A number may hold quotes, as in 1'000.
        let token =
            r#"//[^\n]*|(?s:/\*.*?\*/)|[0-9]('?[\w.])*|\w+|"(\\.|[^"\\\n])*"?|'(\\.|[^'\\\n])*'?"#;
        Some([Regex::new(r"\\[ \t]*\n").ok()?, Regex::new(token).ok()?])
    });
    // These trigraphs are a backslash and a `#` in some modes of the compiler.
    if source.contains("??/") || source.contains("??=") {
        return None;
    }
    let [continuation, token] = PATTERNS.as_ref()?;
    let source = source.replace("\r\n", "\n").replace('\r', "\n");
    let blank = |found: &Captures| match &found[0] {
        comment if comment.starts_with('/') => " ".to_owned(),
        other => other.to_owned(),
    };
    let joined = continuation.replace_all(&source, "");
    Some(token.replace_all(&joined, blank).into_owned())
}

fn uses_processor_macro(text: &str) -> bool {
    names_in(text).any(|name| {
        let is_capitals = !name.contains(|it: char| it.is_lowercase());
        let is_reserved = name.len() > 4 && name.starts_with("__") && name.ends_with("__");
        is_reserved && is_capitals && !STEADY_MACROS.contains(&name)
    })
}

/// One open `#if`.
#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    Skipped,
    /// The whole `#if` lies in a skipped branch.
    Buried,
}

struct Reader<'a> {
    given: &'a [&'a str],
    use_of: &'a dyn Fn(&str) -> NameUse,
    recipe: Recipe,
    /// Each macro that the source has defined so far, with its line.
    defines: Vec<(&'a str, &'a str)>,
    /// The names that a condition or an `#undef` has looked at.
    tested: Vec<&'a str>,
    /// Whether the headers read one of `defines`. All are then settings, as one may use another.
    keeps_defines: bool,
    conditions: Vec<Branch>,
}

impl<'a> Reader<'a> {
    /// `None` if headers after this line cannot be read ahead of it.
    fn read(&mut self, line: &'a str) -> Option<()> {
        // A raw string, or `%:` for `#`, could hide where a directive or a skipped branch ends.
        if line.contains("R\"") || line.starts_with("%:") {
            return None;
        }
        let Some((keyword, rest)) = directive(line) else {
            return self.is_skipping().then_some(());
        };
        if keyword.starts_with("if") || keyword.starts_with("el") || keyword == "endif" {
            return self.follow_condition(keyword, rest);
        }
        match keyword {
            _ if self.is_skipping() => Some(()),
            "include" => self.include(rest),
            "define" => self.define(name_at_start(rest)?, line),
            "undef" => (!self.is_defined(rest)?).then_some(()),
            "pragma" => self.pragma(rest, line),
            _ => None,
        }
    }

    fn is_skipping(&self) -> bool {
        self.conditions
            .last()
            .is_some_and(|it| *it != Branch::Taken)
    }

    fn follow_condition(&mut self, keyword: &str, rest: &'a str) -> Option<()> {
        let branch = match (keyword, self.conditions.last()) {
            ("endif", _) => return self.conditions.pop().map(drop),
            ("if" | "ifdef" | "ifndef", _) if self.is_skipping() => Branch::Buried,
            ("if" | "ifdef" | "ifndef", _) => match self.is_true(keyword, rest)? {
                true => Branch::Taken,
                false => Branch::Skipped,
            },
            (_, Some(Branch::Buried)) => return Some(()),
            ("else", _) => match self.conditions.pop()? {
                Branch::Taken => Branch::Skipped,
                _ => Branch::Taken,
            },
            _ => return None,
        };
        self.conditions.push(branch);
        Some(())
    }

    fn is_true(&mut self, keyword: &str, condition: &'a str) -> Option<bool> {
        match (keyword, condition) {
            ("ifdef", name) => self.is_defined(name),
            ("ifndef", name) => Some(!self.is_defined(name)?),
            (_, "0" | "1") => Some(condition == "1"),
            _ => {
                let negated = condition.strip_prefix('!').map(str::trim_start);
                let operand = negated.unwrap_or(condition).strip_prefix("defined")?;
                let bracketed = operand.trim().strip_prefix('(');
                let name = match bracketed {
                    Some(inner) => inner.strip_suffix(')')?,
                    None => operand.strip_prefix([' ', '\t'])?,
                };
                Some(self.is_defined(name.trim())? != negated.is_some())
            }
        }
    }

    /// `None` if the answer could change when the headers are read first.
    fn is_defined(&mut self, name: &'a str) -> Option<bool> {
        if name_at_start(name)? != name {
            return None;
        }
        self.tested.push(name);
        if self.given.contains(&name) || self.defines.iter().any(|it| it.0 == name) {
            return Some(true);
        }
        ((self.use_of)(name) != NameUse::Set).then_some(false)
    }

    fn include(&mut self, operand: &str) -> Option<()> {
        let between = |open, close| operand.strip_prefix(open)?.strip_suffix(close);
        let header = between('<', '>').or_else(|| between('"', '"'))?;
        let known = ORDER_FREE_HEADERS.split(' ').find(|it| *it == header)?;
        self.recipe.headers.insert(known.to_owned());
        Some(())
    }

    fn define(&mut self, name: &'a str, line: &'a str) -> Option<()> {
        if self.given.contains(&name) || self.defines.iter().any(|it| it.0 == name) {
            return None;
        }
        let is_setting = match (self.use_of)(name) {
            NameUse::Unused => self.keeps_defines,
            NameUse::Read => true,
            NameUse::Set => return None,
        };
        if is_setting && !self.recipe.headers.is_empty() {
            return None;
        }
        self.keeps_defines = is_setting;
        self.defines.push((name, line));
        Some(())
    }

    fn pragma(&mut self, rest: &str, line: &str) -> Option<()> {
        let mut words = names_in(rest);
        match (words.next()?, words.next()) {
            // These are for other compilers and for editors. GCC ignores them.
            ("comment" | "warning" | "region" | "endregion" | "optimize", _) => Some(()),
            ("GCC", Some("optimize" | "target")) if self.recipe.headers.is_empty() => {
                let setting = format!("#{}", line[1..].trim_start());
                self.recipe.settings.push(setting);
                // A macro in a pragma would need its definition too.
                let mut unquoted = rest.split('"').step_by(2).flat_map(names_in).skip(2);
                unquoted.all(|it| it.parse::<u8>().is_ok()).then_some(())
            }
            _ => None,
        }
    }

    /// Whether one of the lines after the preamble may include a file.
    fn may_include(&mut self, lines: impl Iterator<Item = &'a str>) -> bool {
        let mut is_followed = true;
        for (keyword, rest) in lines.filter_map(directive) {
            let is_skipped = is_followed && self.is_skipping();
            match keyword {
                "include" | "include_next" | "import" if !is_skipped => return true,
                "define" if !is_skipped => self.defines.extend(name_at_start(rest).zip(Some(""))),
                "undef" => is_followed = false,
                _ if keyword.starts_with("if") || keyword.starts_with('e') => {
                    is_followed = is_followed && self.follow_condition(keyword, rest).is_some();
                }
                _ => {}
            }
        }
        false
    }

    fn finish(mut self) -> Option<Recipe> {
        if self.keeps_defines {
            // The source defines these again. It would take another branch if it tested one first.
            let defines = self.defines.iter().filter(|(_, line)| !line.is_empty());
            for (name, line) in defines {
                if self.tested.contains(name) {
                    return None;
                }
                self.recipe.settings.push((*line).to_owned());
            }
        }
        let mut recipe = self.recipe;
        // Fewer recipes then differ, and the source finds most of the others already read.
        if recipe.headers.contains(WHOLE_LIBRARY) && !recipe.has_pragmas() {
            (recipe.headers).retain(|it| it == WHOLE_LIBRARY || it.starts_with("ext/"));
        }
        let settings_bytes: usize = recipe.settings.iter().map(String::len).sum();
        (!recipe.headers.is_empty() && settings_bytes <= MAX_SETTINGS_BYTES).then_some(recipe)
    }
}

/// A directive's keyword, and what follows it.
fn directive(line: &str) -> Option<(&str, &str)> {
    let line = line.strip_prefix('#')?.trim_start();
    let keyword = name_at_start(line).unwrap_or_default();
    Some((keyword, line[keyword.len()..].trim_start()))
}

fn name_at_start(text: &str) -> Option<&str> {
    names_in(text).next().filter(|name| text.starts_with(name))
}

#[cfg(test)]
mod tests {
    use super::super::vocabulary::Vocabulary;
    use super::recipe_for;

    /// Sources and recipes have `|` for a line break. `+a` stands for `#include <a>`.
    #[test]
    fn headers_are_read_ahead_only_while_nothing_before_them_could_change_them() {
        let vocabulary = Vocabulary::from_output("#define EOF (-1)\nlong rep;", "#undef NDEBUG");
        for (source, expected) in [
            ("+vector|+iostream|int a;|+map", "iostream vector"),
            (
                "/* a|+map|*/ # include\"set\" // b\\ |+list|+array",
                "array set",
            ),
            ("+set|+immintrin.h|+map", "set"),
            ("+bits/stdc++.h|+vector|+ext/rope", "bits/stdc++.h ext/rope"),
            (
                "#define ll long|#pragma comment(a)|#undef NDEBUG|+set",
                "set",
            ),
            (
                "#define A '\"' /*|+map|*/|#define B 1'0 /*|+list|*/|+set",
                "set",
            ),
            (
                "#define ll long|#define rep ll|+set",
                "#define ll long|#define rep ll|set",
            ),
            ("+set|#define NDEBUG|+cassert", "set"),
            ("#define NDEBUG|+set|#undef NDEBUG|+cassert", ""),
            ("#ifndef NDEBUG|#define NDEBUG|#else|int a;|#endif|+set", ""),
            ("#define EOF 1|+set", ""),
            ("#ifdef EOF|#endif|+set", ""),
            (
                "#ifdef LOCAL|+map|#if A|#else|+list|#endif|#else|+set|#endif",
                "set",
            ),
            (
                "#if !defined(GIVEN)|+map|#endif|#if defined GIVEN|+set|#endif",
                "set",
            ),
            ("#if 0|#elif A|+map|#else|+set|#endif", ""),
            ("#if 0|R\"(|#else|+set|)\"|#endif", ""),
            ("#if A > 1|+set|#endif", ""),
            ("// a ??/|+set", ""),
            (
                "# pragma GCC optimize(3)|+set",
                "#pragma GCC optimize(3)|set",
            ),
            ("+set|#pragma GCC optimize(3)|+map", "set"),
            ("#pragma GCC optimize(LEVEL)|+set", ""),
            ("#pragma pack(1)|+set", ""),
            ("#pragma GCC target(\"avx2\")|+set|int a;|+map", ""),
            (
                "#pragma GCC target(\"avx2\")|+set|#ifdef __AVX2__|#endif",
                "",
            ),
            (
                "#pragma GCC optimize(2)|+set|int a;|#define B|#ifdef B|+map|#endif",
                "",
            ),
            (
                "#pragma GCC target(\"avx2\")|+set|int a;|#ifdef LOCAL|+debug.h|#endif",
                "#pragma GCC target(\"avx2\")|set",
            ),
        ] {
            let line = |line: &str| match line.strip_prefix('+') {
                Some(header) => format!("#include <{header}>\r\n"),
                None => format!("{line}\r\n"),
            };
            let text: String = source.split('|').map(line).collect();
            let recipe = recipe_for(text.as_bytes(), &["GIVEN"], &|it| vocabulary.use_of(it));
            let found = recipe.map_or(String::new(), |mut recipe| {
                recipe
                    .settings
                    .push(Vec::from_iter(recipe.headers).join(" "));
                recipe.settings.join("|")
            });
            assert_eq!(found, expected, "{source}");
        }
    }
}
