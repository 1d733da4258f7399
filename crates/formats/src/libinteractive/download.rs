//! The zip with which a contestant builds and tries a solution on their own machine.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::result::ZipError;
use zip::write::SimpleFileOptions;

use super::{GlueLanguage, Idl, Side, fill};

const SCRIPT: &str = "run.sh";

/// What the downloads of all languages share.
pub(crate) struct Download<'a> {
    pub idl: &'a Idl,
    pub main_language: GlueLanguage,
    /// By path: the public `Main`, the files that it needs, and the examples.
    pub files: BTreeMap<String, Vec<u8>>,
}

pub(crate) fn file_name(idl: &Idl, language: GlueLanguage) -> String {
    format!("{}-{}.zip", idl.module, language.extension())
}

impl Download<'_> {
    /// The zip for solutions in `language`, which start from `template`.
    pub fn zip(&self, language: GlueLanguage, template: &str) -> Result<Vec<u8>, ZipError> {
        let (idl, main) = (self.idl, self.main_language);
        let source = language.source_name(idl, Side::Solution);
        let (build_main, run_main) = commands(idl, main, Side::Main);
        let (build_solution, run_solution) = commands(idl, language, Side::Solution);
        let values = [
            ("SOURCE", &*source),
            ("MAIN", &main.source_name(idl, Side::Main)),
            ("LANGUAGE", language.extension()),
            ("PROCESSES", &idl.processes().to_string()),
            ("BUILD_MAIN", &build_main),
            ("RUN_MAIN", &run_main),
            ("BUILD_SOLUTION", &build_solution),
            ("RUN_SOLUTION", &run_solution),
        ];
        let mut files = self.files.clone();
        for (name, text) in [
            (SCRIPT, include_str!("text/run.sh")),
            ("Makefile", include_str!("text/Makefile")),
            ("README.txt", include_str!("text/README.txt")),
        ] {
            files.insert(name.to_owned(), fill(text, &values).into_bytes());
        }
        let glue = main.glue(idl, Side::Main).into_iter();
        let glue = glue.chain(language.glue(idl, Side::Solution));
        files.extend(glue.map(|file| (file.name, file.text.into_bytes())));
        files.insert(source.clone(), template.into());

        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, content) in files {
            let mode = if name == SCRIPT { 0o755 } else { 0o644 };
            let options = SimpleFileOptions::default().unix_permissions(mode);
            zip.start_file(format!("{}/{name}", idl.module), options)?;
            zip.write_all(&content)?;
        }
        Ok(zip.finish()?.into_inner())
    }
}

/// The shell commands that build one side into the folder `$work`, and that run it.
fn commands(idl: &Idl, language: GlueLanguage, side: Side) -> (String, String) {
    let (source, glue) = (language.source_name(idl, side), language.glue_name(side));
    let stem = side.glue_stem();
    let built = format!("\"$work/{stem}\"");
    match language {
        GlueLanguage::C => (
            format!("${{CC:-gcc}} -std=gnu17 -O2 -g -I. -o {built} {source} {glue} -lm"),
            built,
        ),
        GlueLanguage::Cpp => (
            format!("${{CXX:-g++}} -std=gnu++2a -O2 -g -I. -o {built} {source} {glue}"),
            built,
        ),
        GlueLanguage::Java => (
            format!(
                "mkdir {built} && javac -encoding UTF-8 -cp {built} -d {built} {source} {glue}"
            ),
            format!("java -Xss64m -cp {built} {stem}"),
        ),
        GlueLanguage::Python => (
            "${PYTHON:-python3} -c ''".to_owned(),
            format!("${{PYTHON:-python3}} -B {glue}"),
        ),
    }
}
