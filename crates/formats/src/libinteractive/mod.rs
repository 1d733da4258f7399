//! Generates the glue code of omegaUp's libinteractive problems from their `.idl` file.
//!
//! The jury's `Main` and the solution call each other's functions, but are separate processes, and
//! may be in different languages. There is one process of the solution for each of its interfaces.
//! The glue on each side turns calls into messages on a pair of pipes:
//!
//! - A call is the function's tag, its single values in order, and then its arrays in order.
//! - A reply is the tag plus one, and the result if there is one.
//! - A tag takes four bytes. Values are little-endian, and a `bool` or a `char` takes one byte.
//!
//! A side that waits for a reply serves the calls that arrive first, so calls nest.
//!
//! [`idl`] is the description that [`parser`] reads. [`c`], [`java`] and [`python`] each add the
//! problem's functions to a fixed part in `text/`. [`download`] is what contestants get.

mod c;
pub(crate) mod download;
mod idl;
mod java;
mod parser;
mod python;
mod tokens;

pub(crate) use idl::Idl;
pub(crate) use parser::{is_module_name, parse};

/// No name in an `.idl` file starts with this, and all of the glue's own names do.
const PREFIX: &str = "libinteractive";

/// A language that has glue.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum GlueLanguage {
    C,
    Cpp,
    Java,
    Python,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Main,
    Solution,
}

pub(crate) struct GeneratedFile {
    pub name: String,
    pub text: String,
}

impl Side {
    /// The name of this side's glue file, without its extension.
    fn glue_stem(self) -> String {
        match self {
            Self::Main => format!("{PREFIX}_main"),
            Self::Solution => format!("{PREFIX}_solution"),
        }
    }
}

impl GlueLanguage {
    pub const ALL: [Self; 4] = [Self::Cpp, Self::C, Self::Java, Self::Python];

    pub fn with_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|language| language.id() == id)
    }

    pub fn id(self) -> &'static str {
        match self {
            Self::Python => "python3",
            _ => self.extension(),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::C => "C",
            Self::Cpp => "C++",
            Self::Java => "Java",
            Self::Python => "Python",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::C => "c",
            Self::Cpp => "cpp",
            Self::Java => "java",
            Self::Python => "py",
        }
    }

    /// The name under which the glue expects a side's own source.
    pub fn source_name(self, idl: &Idl, side: Side) -> String {
        match side {
            Side::Main => format!("Main.{}", self.extension()),
            Side::Solution => format!("{}.{}", idl.module, self.extension()),
        }
    }

    /// The name of the glue's source, which is the program's entry point.
    pub fn glue_name(self, side: Side) -> String {
        format!("{}.{}", side.glue_stem(), self.extension())
    }

    /// The files to compile with a side's own source.
    pub fn glue(self, idl: &Idl, side: Side) -> Vec<GeneratedFile> {
        let text = match self {
            Self::C | Self::Cpp => c::glue(idl, side),
            Self::Java => java::glue(idl, side),
            Self::Python => python::glue(idl, side),
        };
        let name = self.glue_name(side);
        let mut files = vec![GeneratedFile { name, text }];
        if matches!(self, Self::C | Self::Cpp) {
            files.push(c::header(idl));
        }
        files
    }

    /// A solution whose functions do nothing, for a contestant to fill in.
    pub fn template(self, idl: &Idl) -> String {
        match self {
            Self::C | Self::Cpp => c::template(idl),
            Self::Java => java::template(idl),
            Self::Python => python::template(idl),
        }
    }
}

/// Replaces each `@NAME@` in a fixed text.
fn fill(text: &str, values: &[(&str, &str)]) -> String {
    values.iter().fold(text.to_owned(), |text, (name, value)| {
        text.replace(&format!("@{name}@"), value)
    })
}

fn comma_separated(items: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(items).join(", ")
}

/// The lines, each indented and ended.
fn indented(spaces: usize, lines: impl IntoIterator<Item = String>) -> String {
    let lines = lines.into_iter();
    lines
        .map(|line| format!("{:spaces$}{line}\n", ""))
        .collect()
}
