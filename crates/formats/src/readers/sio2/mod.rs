//! SIO2's packages, as OIOIOI and sinol-make read them.

mod data;
mod limits;
mod names;
mod programs;
mod scoring;

use podium_problem_core::Markup;

use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::{Package, split_extension};
use crate::pairing;
use crate::settings::SettingsFile;
use crate::statement;
use crate::unused::Layout;
use crate::unused::documents::is_language_code;

pub(super) const LAYOUT: Layout = Layout {
    authoring: "doc",
    notes: "",
    judging: "in out prog",
};

pub(super) fn recognizes(package: &Package) -> bool {
    let ids = names::ids_in(package);
    let has_programs = package.is_dir("prog");
    let has_loose_tests = || {
        let pairs = pairing::pair(package.files("")).pairs;
        package.is_dir("cases") || (!pairs.is_empty() && !package.is_dir("in"))
    };
    match package.is_file("config.yml") {
        // Other judges keep a `config.yml` beside their tests.
        true => has_programs || !ids.is_empty() || !has_loose_tests(),
        false => !ids.is_empty() && (has_programs || ids.contains(package.folder_name())),
    }
}

pub(super) fn read(loader: &PackageLoader<'_>) -> Result<ProblemDraft, ReadError> {
    let package = loader.package;
    let config = SettingsFile::read(package, "config.yml")?;
    let id = names::task_id(package, config.get("sinol_task_id").text()?)?;
    let latex = format!("doc/{id}zad.tex");
    let latex = package.is_file(&latex).then(|| package.text(&latex));
    let latex = latex.transpose()?.unwrap_or_default();
    let title = config.get("title").text()?.filter(|it| !it.is_empty());
    let title = title.or_else(|| statement::title(Markup::Latex, &latex));
    let mut draft = ProblemDraft::named("SIO2", title.as_deref().unwrap_or(&id));

    programs::read_judging(loader, &config, &id, &mut draft.problem)?;
    draft.problem.tests = data::read_inputs(loader, &id)?;
    limits::read(&config, &latex, &mut draft)?;
    scoring::read(&config, &mut draft)?;
    programs::read_solutions(loader, &config, &id, &mut draft.problem)?;
    data::validate(loader, &id, &mut draft)?;
    data::read_answers(loader, &id, &mut draft)?;
    draft.fit_output_limit_to_answers(loader)?;

    // An interactor's input is not what a solution reads.
    if !draft.problem.is_interactive() {
        let examples = draft.problem.tests.iter().filter(|test| test.is_sample);
        for (input, answer) in Vec::from_iter(examples.map(|test| (test.input, test.answer))) {
            draft.add_sample(input, Some(answer));
        }
    }
    let attachments = &mut draft.problem.attachments;
    for folder in ["attachments", "dlazaw"] {
        let mut files = loader.raw_files(folder)?;
        files.retain(|file| attachments.iter().all(|other| other.name != file.name));
        attachments.extend(files);
    }
    read_statements(package, &id, &mut draft);
    Ok(draft)
}

/// `doc/IDzad.pdf` is Polish, and `doc/IDzad-en.pdf` English.
fn read_statements(package: &Package, id: &str, draft: &mut ProblemDraft) {
    let mut files = package.list("doc");
    files.sort_by_key(|file| (file.name.contains('-'), file.name.ends_with(".txt")));
    for file in files {
        let Some(rest) = file.name.strip_prefix(&format!("{id}zad")) else {
            continue;
        };
        if rest.ends_with(".html.zip") {
            let path = file.path;
            let warning = format!("{path} is left out. Unpack its page as doc/{id}zad.html.");
            draft.warnings.push(warning);
        } else if rest.ends_with(".pdf") || Markup::of_file(rest).is_some() {
            match split_extension(&file.name).0[id.len() + "zad".len()..].split_once('-') {
                Some(("", language)) if is_language_code(language) => {
                    draft.add_statement(language, &file.path)
                }
                None if rest.starts_with('.') => draft.add_statement("pl", &file.path),
                _ => {}
            }
        }
    }
}
