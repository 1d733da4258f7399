//! The globs of `submissions.yaml`: `*` within a name, and choices in braces.

use regex::Regex;

pub(super) struct Glob(Regex);

impl Glob {
    /// `None` if the glob's braces do not pair up.
    pub fn new(glob: &str) -> Option<Self> {
        let mut expression = String::from("^(?:");
        let mut depth = 0_usize;
        for character in glob.trim_end_matches('/').chars() {
            match character {
                '*' => expression += "[^/]*",
                '{' => (depth, expression) = (depth + 1, expression + "(?:"),
                '}' => (depth, expression) = (depth.checked_sub(1)?, expression + ")"),
                ',' if depth > 0 => expression.push('|'),
                ' ' if depth > 0 => {}
                _ => expression += &regex::escape(character.encode_utf8(&mut [0; 4])),
            }
        }
        Regex::new(&(expression + ")(?:/|$)")).ok().map(Self)
    }

    /// Whether the glob matches `path` or a folder above it.
    pub fn covers(&self, path: &str) -> bool {
        self.0.is_match(path)
    }
}

#[cfg(test)]
mod tests {
    use super::Glob;

    #[test]
    fn a_glob_matches_whole_names_from_the_start() {
        for (glob, path, covers) in [
            ("accepted", "accepted/a.py", true),
            ("accept", "accepted/a.py", false),
            ("a.py", "accepted/a.py", false),
            ("*/a.py", "accepted/a.py", true),
            ("*.py", "accepted/a.py", false),
            ("*/a.py", "accepted/axpy", false),
            ("secret/{1,2{a,b}}-*", "secret/2b-large", true),
            ("secret/{1,2{a,b}}-*", "secret/2-large", false),
            ("secret/{ 1, 2 }", "secret/2", true),
            ("a,b", "a", false),
        ] {
            assert_eq!(
                Glob::new(glob).unwrap().covers(path),
                covers,
                "{glob} {path}"
            );
        }
        assert!(Glob::new("a{b").is_none() && Glob::new("a}{b").is_none());
    }
}
