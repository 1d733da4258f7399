//! The fields of a language's row.

use std::collections::BTreeMap;
use std::time::Duration;

use podium_rules::similarity::Syntax;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// How to compile and run one language. `docs/languages.md` describes each field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct LanguageDefinition {
    pub id: String,
    pub name: String,
    /// Without the dot. The first is the usual one.
    pub extensions: Vec<String>,
    /// Empty for a language with nothing to compile or check.
    pub compile: String,
    pub run: String,
    /// A command that prints the toolchain's version.
    pub version: String,
    pub time_factor: f64,
    pub memory_factor: f64,
    /// What a managed runtime may use for itself, beyond the problem's limit.
    pub runtime_memory_mib: u32,
    pub environment: BTreeMap<String, String>,
    /// What a program says on standard error when it runs out of memory.
    pub out_of_memory: Vec<String>,
    /// Which files make up the compiled program: a name, or `*` and an ending. Empty means
    /// `program` if the run command names it, and otherwise all.
    pub keep: String,
    /// More files and folders that the toolchain needs. A name may end in `*`.
    pub shows: Vec<String>,
    pub platform: Platform,
    /// Whether the compiler refuses text that is not UTF-8, so that it must be converted.
    pub utf8_sources: bool,
    /// What to call the file of a one-file submission, where its own name could get in the way.
    pub lone_file_name: String,
    /// A regular expression that finds the main file among several.
    pub entry_pattern: String,
    /// A regular expression that recognizes the language's text.
    pub signature: String,
    pub speedups: Vec<Speedup>,
    /// For the doctor: a program that prints the sum of the two numbers on a line.
    pub sample: String,
    pub install_hint: String,

    // The fields below are left out of JSON while they have their defaults, so that a stored
    // definition keeps its text and its size.
    /// Whether other languages' text can match `signature`, so that it is tried last.
    #[serde(skip_serializing_if = "is_default")]
    pub loose_signature: bool,
    /// The ids of other languages whose files a program may have. This language wins a tie with
    /// them when a language is guessed from file names.
    #[serde(skip_serializing_if = "is_default")]
    pub may_contain: Vec<String>,
    /// Whether a program's main file or class means anything, and the Contest API reports it.
    #[serde(skip_serializing_if = "is_true")]
    pub has_entry_point: bool,
    /// For the similarity search. Without a value, the file's extension decides.
    #[serde(skip_serializing_if = "is_default")]
    pub comments: Option<CommentSyntax>,
    /// The name of the editor's syntax mode. Empty means plain text.
    #[serde(skip_serializing_if = "is_default")]
    pub highlighting: String,
    /// How a package reader finds a program's other files. Without a value, there are none.
    #[serde(skip_serializing_if = "is_default")]
    pub dependencies: Option<Dependencies>,
    /// Where a package has one program in several languages, the lowest rank is read. A language
    /// without a rank comes last.
    #[serde(skip_serializing_if = "is_default")]
    pub package_rank: Option<u32>,
    /// The extensions, among `extensions`, that package readers do not treat as programs. A file
    /// with such an extension is ignored, even if it is named like a checker.
    #[serde(skip_serializing_if = "is_default")]
    pub not_in_packages: Vec<String>,
    /// What other judging systems call the language, keyed by system. See
    /// [`LanguageDefinition::name_at`].
    #[serde(skip_serializing_if = "is_default")]
    pub judge_names: BTreeMap<String, String>,
    /// How the runtime reports a lack of memory. Unlike `out_of_memory`, these tell the runtime's
    /// own report from the same words in a source line or a program's message.
    #[serde(skip_serializing_if = "is_default")]
    pub memory_errors: Vec<MemoryError>,
    /// The first that fits a program applies to it.
    #[serde(skip_serializing_if = "is_default")]
    pub dialects: Vec<Dialect>,
    /// The id of the language of which this is another implementation. A variant gets what a
    /// problem gives that language, and is never guessed while that language is on offer.
    #[serde(skip_serializing_if = "is_default")]
    pub variant_of: Option<String>,
    /// Whether an organizer's addition with the same id or extension takes this language's place.
    /// It is set where events may have added the language before it was built in.
    #[serde(skip_serializing_if = "is_default")]
    pub is_replaceable: bool,
}

/// One way in which a runtime reports a lack of memory.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = LanguageMemoryError)]
pub struct MemoryError {
    /// A regular expression that matches the end of standard error.
    pub pattern: String,
    /// A regular expression that matches where the program raised the error itself.
    pub unless: String,
    /// The error ends only its thread, so the program may exit with 0.
    pub ends_thread: bool,
    /// The error is a stack overflow. It counts only if the program has filled its memory, since a
    /// program can also choose a small stack.
    pub is_stack_overflow: bool,
}

/// A form of a language that is compiled in its own way, such as Delphi's Pascal.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = LanguageDialect)]
pub struct Dialect {
    /// A program is in the dialect if a source has one of these extensions, or matches `pattern`.
    pub extensions: Vec<String>,
    pub pattern: String,
    /// Added to the compile command's `{arguments}`.
    pub arguments: Vec<String>,
    /// Replaces the language's `lone_file_name`.
    pub lone_file_name: String,
}

impl Default for LanguageDefinition {
    fn default() -> Self {
        Self {
            id: String::new(),
            name: String::new(),
            extensions: Vec::new(),
            compile: String::new(),
            run: String::new(),
            version: String::new(),
            time_factor: 1.0,
            memory_factor: 1.0,
            runtime_memory_mib: 0,
            environment: BTreeMap::new(),
            out_of_memory: Vec::new(),
            keep: String::new(),
            shows: Vec::new(),
            platform: Platform::Native,
            utf8_sources: false,
            lone_file_name: String::new(),
            entry_pattern: String::new(),
            signature: String::new(),
            speedups: Vec::new(),
            sample: String::new(),
            install_hint: String::new(),
            loose_signature: false,
            may_contain: Vec::new(),
            has_entry_point: true,
            comments: None,
            highlighting: String::new(),
            dependencies: None,
            package_rank: None,
            not_in_packages: Vec::new(),
            judge_names: BTreeMap::new(),
            memory_errors: Vec::new(),
            dialects: Vec::new(),
            variant_of: None,
            is_replaceable: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
#[schema(as = LanguagePlatform)]
pub enum Platform {
    /// The entry point is a file.
    Native,
    /// The entry point is the class that has a `main` method.
    Jvm,
    /// As `Jvm`, and each file is named after its public class.
    Java,
}

/// A way to compile faster, with the same result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
#[schema(as = LanguageSpeedup)]
pub enum Speedup {
    PrecompiledHeader,
    FastLinker,
    ClassArchive,
    GoCache,
}

/// How a language writes comments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
#[schema(as = LanguageComments)]
pub enum CommentSyntax {
    /// `//` and `/* */`.
    C,
    /// `#`.
    Python,
    /// `{ }`, `(* *)` and `//`.
    Pascal,
}

/// How a source file names the other files that it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
#[schema(as = LanguageDependencies)]
pub enum Dependencies {
    /// `#include "path"`, as in C.
    Includes,
    /// `import name` or `from name`, as in Python, for a file with the usual extension.
    Imports,
}

impl From<CommentSyntax> for Syntax {
    fn from(comments: CommentSyntax) -> Self {
        match comments {
            CommentSyntax::C => Self::C,
            CommentSyntax::Python => Self::Python,
            CommentSyntax::Pascal => Self::Pascal,
        }
    }
}

impl LanguageDefinition {
    /// The name that a checker written for the judging system `judge`, such as `omegaup`, expects
    /// for this language. It is the id unless `judge_names` has another name.
    pub fn name_at(&self, judge: &str) -> &str {
        self.judge_names.get(judge).unwrap_or(&self.id)
    }

    /// Every regular expression in the row.
    pub fn patterns(&self) -> impl Iterator<Item = &String> {
        let errors = self.memory_errors.iter();
        [&self.signature, &self.entry_pattern]
            .into_iter()
            .chain(errors.flat_map(|error| [&error.pattern, &error.unless]))
            .chain(self.dialects.iter().map(|dialect| &dialect.pattern))
    }

    /// A problem's time limit, multiplied by this language's factor.
    pub fn scale_time(&self, limit: Duration) -> Duration {
        Duration::try_from_secs_f64(limit.as_secs_f64() * self.time_factor).unwrap_or(Duration::MAX)
    }

    /// Whether a file that is there after compiling is part of the program.
    pub fn keeps(&self, name: &str) -> bool {
        match self.keep.strip_prefix('*') {
            Some(ending) => name.ends_with(ending),
            None => self.required_file().is_none_or(|required| name == required),
        }
    }

    /// The one file that compiling must leave, for a language that has such a file.
    pub fn required_file(&self) -> Option<&str> {
        match self.keep.as_str() {
            "" => self
                .run
                .split_whitespace()
                .any(|it| it == "{folder}/program")
                .then_some("program"),
            name => Some(name).filter(|name| !name.starts_with('*')),
        }
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn is_true(value: &bool) -> bool {
    *value
}
