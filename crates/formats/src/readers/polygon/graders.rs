//! Resources that Polygon compiles with solutions, or puts in their working folder.

use podium_problem_core::{Extras, Problem};

use super::programs::{language, with_linux_formats};
use super::xml::{List, NameElement, ResourceElement};
use crate::error::ReadError;
use crate::loader::{PackageLoader, imported_modules};
use crate::source_files::{built_in_languages, is_header, language_of, uses_includes};

const GRADER: &str = "main.py";
/// A Python grader imports the submission under this name.
const MODULE: &str = "solution";

pub(super) fn read(
    loader: &PackageLoader<'_>,
    resources: &[ResourceElement],
    problem: &mut Problem,
) -> Result<(), ReadError> {
    let all = &mut problem.prepare.extras;
    for resource in resources.iter().filter(|it| has(&it.assets, "solution")) {
        let mut file = loader.source(&resource.path)?;
        if is_header(&file.name) || language_of(&file.name).is_some_and(uses_includes) {
            file.blob = with_linux_formats(loader, file.blob)?;
        }
        for language in built_in_languages().filter(|id| is_for(resource, id)) {
            let extras = all.entry(language.to_owned()).or_default();
            if has(&resource.stages, "compile") {
                extras.files.push(file.clone());
            }
            if has(&resource.stages, "run") {
                extras.run_files.push(file.clone());
            }
        }
    }
    all.get_mut("python3")
        .map_or(Ok(()), |extras| choose_entry_point(loader, extras))
}

fn has(list: &List<NameElement>, name: &str) -> bool {
    list.items
        .iter()
        .any(|it| it.name.eq_ignore_ascii_case(name))
}

fn is_for(resource: &ResourceElement, id: &str) -> bool {
    let mut patterns = resource.for_types.split([';', ',']).map(str::trim);
    patterns.any(|pattern| ["*", "*.*"].contains(&pattern) || language(pattern) == Some(id))
}

/// A Python grader is run in the submission's place. Polygon calls it `main.py`, and packages that
/// other tools wrote use other names. In other languages, the runner tells a grader from a library.
fn choose_entry_point(loader: &PackageLoader<'_>, extras: &mut Extras) -> Result<(), ReadError> {
    let mut graders = Vec::new();
    for file in extras.files.iter().filter(|it| it.name.ends_with(".py")) {
        let source = loader.blobs.read(file.blob)?;
        let imports_solution = imported_modules(&source).any(|it| it == MODULE);
        if imports_solution || file.name == GRADER {
            graders.push((&file.name, imports_solution));
        }
    }
    let first = graders.into_iter().min_by_key(|(name, _)| *name != GRADER);
    if let Some((name, imports_solution)) = first {
        extras.entry = Some(name.clone());
        extras.rename_to = imports_solution.then(|| format!("{MODULE}.py"));
    }
    Ok(())
}
