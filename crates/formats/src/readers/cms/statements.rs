//! The statements of an `italy_yaml` task, whose files are named after their languages.

use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::package::{DirEntry, split_extension};
use crate::unused::documents::is_language_code;

/// The names that CMS knows, each with its code.
const LANGUAGES: &str = "afrikaans:af arabic:ar armenian:hy azerbaijani:az belarusian:be \
    bengali:bn bosnian:bs bulgarian:bg catalan:ca chinese:zh croatian:hr czech:cs danish:da \
    dutch:nl english:en estonian:et filipino:fil finnish:fi french:fr georgian:ka german:de \
    greek:el hebrew:he hindi:hi hungarian:hu icelandic:is indonesian:id irish:ga italian:it \
    japanese:ja kazakh:kk korean:ko kyrgyz:ky latvian:lv lithuanian:lt luxembourgish:lb \
    macedonian:mk malay:ms mongolian:mn norwegian:no other:other persian:fa polish:pl \
    portuguese:pt romanian:ro russian:ru serbian:sr sinhala:si slovak:sk slovene:sl spanish:es \
    swedish:sv tajik:tg tamil:ta thai:th turkish:tr turkmen:tk ukrainian:uk urdu:ur uzbek:uz \
    vietnamese:vi";
/// The stems that name no language, each with the language that is assumed.
const PLAIN_STEMS: [(&str, &str); 2] = [("statement", "en"), ("testo", "it")];
const SOURCE_EXTENSIONS: [&str; 3] = ["md", "tex", "html"];

/// Takes the PDFs, or the statements' sources if no PDF was built. The primary language comes
/// first.
pub(super) fn read(
    loader: &PackageLoader<'_>,
    primary: Option<&str>,
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let mut files = PLAIN_STEMS
        .map(|(dir, _)| loader.package.list(dir))
        .concat();
    // As in CMS, a file that names its language wins over `statement.pdf`.
    files.sort_by_key(|file| plain_language(&name_parts(file).0).is_some());
    let language_of = |file: &DirEntry| {
        let stem = name_parts(file).0;
        let plain = plain_language(&stem).map(|assumed| primary.unwrap_or(assumed));
        plain.map(str::to_owned).or_else(|| named_language(&stem))
    };
    let pdfs = || files.iter().filter(|file| name_parts(file).1 == "pdf");

    let (mut taken, mut left_out) = (Vec::new(), Vec::new());
    for file in pdfs() {
        let Some(language) = language_of(file) else {
            let advice = "name it after its language, such as german.pdf";
            left_out.push((file, advice.to_owned()));
            continue;
        };
        let (blob, is_plain) = (loader.raw(&file.path)?, plain_language(&name_parts(file).0));
        if is_plain.is_some() && taken.contains(&blob) {
            continue;
        }
        let mut statements = draft.statement_files.iter();
        match statements.find(|it| it.language == language) {
            Some(other) => left_out.push((file, format!("{} has its language", other.path))),
            None => {
                draft.add_statement(&language, &file.path);
                taken.push(blob);
            }
        }
    }
    if taken.is_empty() {
        let is_source = |file: &&DirEntry| SOURCE_EXTENSIONS.contains(&&*name_parts(file).1);
        for file in files.iter().filter(is_source) {
            let Some(language) = language_of(file) else {
                continue;
            };
            draft.add_statement(&language, &file.path);
            // A PDF that a source names is one of its pictures.
            let source = loader.package.text(&file.path)?;
            left_out.retain(|(pdf, _)| !source.contains(split_extension(&pdf.name).0));
        }
    }
    let warning = |(file, why): (&DirEntry, String)| format!("{} is left out: {why}.", file.path);
    draft.warnings.extend(left_out.into_iter().map(warning));
    draft
        .statement_files
        .sort_by_key(|it| Some(&*it.language) != primary);
    Ok(())
}

/// The stem and the extension, in lower case.
fn name_parts(file: &DirEntry) -> (String, String) {
    let (stem, extension) = split_extension(&file.name);
    (stem.to_lowercase(), extension.to_lowercase())
}

fn plain_language(stem: &str) -> Option<&'static str> {
    let mut stems = PLAIN_STEMS.into_iter();
    stems.find_map(|(plain, language)| (plain == stem).then_some(language))
}

/// The code of a language that `stem` gives by its English name or by its code.
fn named_language(stem: &str) -> Option<String> {
    let mut known = LANGUAGES.split(' ').filter_map(|it| it.split_once(':'));
    let code = known.find_map(|(name, code)| [name, code].contains(&stem).then_some(code));
    code.or(is_language_code(stem).then_some(stem))
        .map(str::to_owned)
}
