//! libinteractive problems: `interactive/MODULE.idl`, and the jury's `Main` beside it.

use std::collections::BTreeMap;

use bytesize::ByteSize;
use podium_problem_core::{Extras, Interactor, NamedFile, Program, Protocol, RunMode};

use super::settings;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::libinteractive::download::{self, Download};
use crate::libinteractive::{self, GlueLanguage, Idl, Side};
use crate::loader::PackageLoader;
use crate::package::{Package, file_name_of, split_extension};
use crate::settings::SettingsFile;

const FOLDER: &str = "interactive";
const MAX_IDL_SIZE: ByteSize = ByteSize::mib(1);
/// Each download holds all the examples, and is built in memory.
const MAX_EXAMPLES_SIZE: ByteSize = ByteSize::mib(16);

/// A language's download, and the source in it that a contestant starts from.
pub(super) struct Template {
    pub language: GlueLanguage,
    pub download: String,
    pub source_name: String,
    pub source: String,
}

/// Makes the problem a libinteractive one if the package says so. Returns a template for each
/// language that the problem then takes, and none for any other problem.
pub(super) fn read(
    loader: &PackageLoader<'_>,
    settings: &SettingsFile,
    draft: &mut ProblemDraft,
) -> Result<Vec<Template>, ReadError> {
    let Some(idl) = read_idl(loader.package, settings)? else {
        return Ok(Vec::new());
    };
    let Some(main) = find_main(loader.package, "Main")? else {
        let fault = "the jury's program is missing; add Main.cpp, Main.c, Main.java or Main.py";
        return Err(ReadError::invalid(FOLDER, fault));
    };
    let languages = GlueLanguage::ALL.into_iter();
    let languages = Vec::from_iter(languages.filter(|it| draft.problem.allows(it.id())));
    if languages.is_empty() {
        let fault = "a libinteractive problem takes C, C++, Java or Python; allow one of them";
        return Err(ReadError::invalid("settings.json", fault));
    }

    let mut program = main.program(loader, &idl)?;
    let glue = stored_glue(loader, &idl, main.language, Side::Main)?;
    let is_replaced = |file: &NamedFile| glue.iter().any(|it| it.name == file.name);
    program.files.retain(|file| !is_replaced(file));
    program.files.extend(glue);
    program.entry = Some(main.language.glue_name(Side::Main));
    draft.problem.run.mode = RunMode::Interactive(Interactor {
        processes: idl.processes() as u32,
        ..Interactor::new(program, Protocol::Libinteractive)
    });
    let prepare = &mut draft.problem.prepare;
    prepare.languages = Vec::from_iter(languages.iter().map(|it| it.id().to_owned()));
    for language in &languages {
        let extras = Extras {
            files: stored_glue(loader, &idl, *language, Side::Solution)?,
            entry: Some(language.glue_name(Side::Solution)),
            rename_to: Some(language.source_name(&idl, Side::Solution)),
            ..Extras::default()
        };
        prepare.extras.insert(language.id().to_owned(), extras);
    }

    let download = public_files(loader, &idl, main, &mut draft.warnings)?;
    let add = |language| add_download(loader, &download, language, draft);
    languages.into_iter().map(add).collect()
}

fn read_idl(package: &Package, settings: &SettingsFile) -> Result<Option<Idl>, ReadError> {
    let mut files = package.list(FOLDER);
    files.retain(|file| file.name.ends_with(".idl") && !file.name.starts_with('.'));
    let path = match &files[..] {
        [] if !settings.get("interactive").is_map() => return Ok(None),
        [file] => &file.path,
        _ => {
            let count = files.len();
            let fault = format!("a libinteractive problem has one .idl file here, not {count}");
            return Err(ReadError::invalid(FOLDER, fault));
        }
    };
    if package.size(path) > Some(MAX_IDL_SIZE) {
        let fault = format!("it takes more than {MAX_IDL_SIZE}");
        return Err(ReadError::invalid(path, fault));
    }
    let module = split_extension(file_name_of(path)).0;
    if !libinteractive::is_module_name(module) {
        let fault = "its name is also the solution's, so use at most 100 ASCII letters, digits, \
                     _ and -, starting with a letter, and not Main or libinteractive";
        return Err(ReadError::invalid(path, fault));
    }
    let idl = libinteractive::parse(module, &package.text(path)?);
    Ok(Some(idl.map_err(|error| ReadError::invalid(path, error))?))
}

struct MainSource {
    path: String,
    language: GlueLanguage,
}

fn find_main(package: &Package, stem: &str) -> Result<Option<MainSource>, ReadError> {
    let mut found = package.list(FOLDER).into_iter().filter_map(|file| {
        let (own_stem, suffix) = split_extension(&file.name);
        let id = settings::language_of_suffix(suffix).filter(|_| own_stem == stem)?;
        Some((file.path, id))
    });
    match (found.next(), found.next()) {
        (None, _) => Ok(None),
        (Some((path, id)), None) => match GlueLanguage::with_id(id) {
            Some(language) => Ok(Some(MainSource { path, language })),
            None => Err(ReadError::Unsupported(format!(
                "libinteractive for {id} to run {path}"
            ))),
        },
        (Some((first, _)), Some((second, _))) => Err(ReadError::invalid(
            second,
            format!("there is also {first}; keep one of them"),
        )),
    }
}

impl MainSource {
    /// The source, under the name that the glue expects, with the files that it needs.
    fn program(&self, loader: &PackageLoader<'_>, idl: &Idl) -> Result<Program, ReadError> {
        let program = loader.program_in(Some(self.language.id()), &self.path, &[])?;
        let mut program = loader.require_compilable(&self.path, program)?;
        let own_name = file_name_of(&self.path);
        for file in program.files.iter_mut().filter(|it| it.name == own_name) {
            file.name = self.language.source_name(idl, Side::Main);
        }
        // `import MODULE` means the glue, even if a solution of that name lies beside Main.
        let solution = self.language.source_name(idl, Side::Solution);
        program.files.retain(|file| file.name != solution);
        Ok(program)
    }
}

fn stored_glue(
    loader: &PackageLoader<'_>,
    idl: &Idl,
    language: GlueLanguage,
    side: Side,
) -> Result<Vec<NamedFile>, ReadError> {
    let mut stored = Vec::new();
    for file in language.glue(idl, side) {
        let blob = loader.blobs.put_bytes(file.text.as_bytes())?;
        stored.push(NamedFile::new(file.name, blob));
    }
    Ok(stored)
}

/// As at omegaUp, contestants get the real `Main` unless there is one for them.
fn public_files<'a>(
    loader: &PackageLoader<'_>,
    idl: &'a Idl,
    main: MainSource,
    warnings: &mut Vec<String>,
) -> Result<Download<'a>, ReadError> {
    let public = find_main(loader.package, "Main.distrib")?.unwrap_or_else(|| {
        warnings.push(format!(
            "Contestants can download {}, as at omegaUp. To keep it secret, add \
             {FOLDER}/Main.distrib.{} for them.",
            main.path,
            main.language.extension()
        ));
        main
    });
    let mut files = examples(loader, warnings)?;
    for file in public.program(loader, idl)?.files {
        files.insert(file.name, loader.blobs.read(file.blob)?);
    }
    Ok(Download {
        idl,
        main_language: public.language,
        files,
    })
}

/// The inputs in `interactive/examples`, or else those in `examples`.
fn examples(
    loader: &PackageLoader<'_>,
    warnings: &mut Vec<String>,
) -> Result<BTreeMap<String, Vec<u8>>, ReadError> {
    let (mut files, mut size) = (BTreeMap::new(), ByteSize(0));
    for folder in ["interactive/examples", "examples"] {
        let listed = loader.package.list(folder).into_iter();
        for file in listed.filter(|it| !it.is_dir && it.name.ends_with(".in")) {
            let blob = loader.trimmed_data(&file.path)?;
            size += loader.blobs.size(blob)?;
            if size > MAX_EXAMPLES_SIZE {
                let fault = format!("its inputs take more than {MAX_EXAMPLES_SIZE}; remove some");
                return Err(ReadError::invalid(folder, fault));
            }
            files.insert(format!("examples/{}", file.name), loader.blobs.read(blob)?);
        }
        if !files.is_empty() {
            return Ok(files);
        }
    }
    warnings.push(format!(
        "The contestants' downloads have no input to try. Add {FOLDER}/examples/sample.in."
    ));
    Ok(files)
}

fn add_download(
    loader: &PackageLoader<'_>,
    download: &Download<'_>,
    language: GlueLanguage,
    draft: &mut ProblemDraft,
) -> Result<Template, ReadError> {
    let idl = download.idl;
    let own = format!("{FOLDER}/{}.distrib.{}", idl.module, language.extension());
    let source = match loader.package.is_file(&own) {
        true => loader.package.text(&own)?,
        false => language.template(idl),
    };
    let zip = download.zip(language, &source);
    let zip = zip.map_err(|error| ReadError::invalid(FOLDER, error))?;
    let name = download::file_name(idl, language);
    let attachment = NamedFile::new(&name, loader.blobs.put_bytes(&zip)?);
    draft.problem.attachments.push(attachment);
    Ok(Template {
        language,
        download: name,
        source_name: language.source_name(idl, Side::Solution),
        source,
    })
}
