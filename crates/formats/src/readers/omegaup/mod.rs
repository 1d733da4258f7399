//! omegaUp's packages: `cases/`, a `testplan` and `settings.json`.

mod interactive;
mod markup;
mod settings;
mod solutions;
mod statements;
mod testplan;

use std::collections::BTreeMap;

use bytesize::ByteSize;
use podium_problem_core::{BlobId, Test};
use podium_rules::Score;
use podium_rules::scoring::{Group, GroupMember, Scorer, Scoring, VerdictRule, apportion};

use crate::answers::MissingAnswer;
use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::loader::PackageLoader;
use crate::message::list_names;
use crate::package::Package;
use crate::settings::SettingsFile;
use crate::unused::Layout;

pub(super) const LAYOUT: Layout = Layout {
    authoring: "solutions tests generators settings.distrib.json",
    notes: "",
    judging: "cases interactive",
};

pub(super) fn recognizes(package: &Package) -> bool {
    let has_answers_of_another_kind = package.files("cases").any(|path| path.ends_with(".ans"));
    let is_described = package.is_file("testplan")
        || (package.is_file("settings.json") && package.is_dir("statements"));
    let has_own_files = ["statements", "examples", "interactive", "settings.json"]
        .iter()
        .any(|it| package.is_dir(it) || package.is_file(it))
        || package
            .list("")
            .iter()
            .any(|it| it.name.starts_with("validator."));
    let is_plain =
        has_answers_of_another_kind || (!has_own_files && super::plain::has_own_files(package));
    is_described || (!cases(package, ".in").is_empty() && !is_plain)
}

/// The sorted names, without `ending`, of the files directly in `cases/` that have that ending.
fn cases<'a>(package: &'a Package, ending: &str) -> Vec<&'a str> {
    let names = package.files("cases").map(|path| &path["cases/".len()..]);
    let stems = names.filter_map(|name| name.strip_suffix(ending));
    let mut cases = Vec::from_iter(stems.filter(|it| !it.contains('/') && !it.starts_with('.')));
    cases.sort_by_key(|case| *case);
    cases
}

pub(super) fn read(loader: &PackageLoader<'_>) -> Result<ProblemDraft, ReadError> {
    let package = loader.package;
    let settings = SettingsFile::read(package, "settings.json")?;
    let title = settings.get("title").text()?.filter(|it| !it.is_empty());
    let mut draft =
        ProblemDraft::named("omegaUp", title.as_deref().unwrap_or(package.folder_name()));
    settings::read_languages(&settings, &mut draft)?;
    let templates = interactive::read(loader, &settings, &mut draft)?;
    settings::read_limits(&settings, &mut draft)?;
    settings::read_validator(loader, &settings, &mut draft)?;

    let names = cases(package, ".in");
    if names.is_empty() {
        let fault = "it holds no tests; add files such as cases/1.in and cases/1.out";
        return Err(ReadError::invalid("cases", fault));
    }
    let weights = testplan::weights(package, &settings, &names, &mut draft.warnings)?;
    let mut groups: BTreeMap<&str, Vec<(&str, f64)>> = BTreeMap::new();
    for (name, weight) in names.iter().zip(weights) {
        let group = groups.entry(testplan::group_of(name)).or_default();
        group.push((name, weight));
    }
    draft.problem.scoring = scoring(&groups, &settings::scorer(&settings)?);
    let ordered = Vec::from_iter(groups.values().flatten().map(|(name, _)| *name));
    read_tests(loader, &ordered, &mut draft)?;
    settings::check_output_limit(loader, &settings, &mut draft)?;
    statements::read(loader, &templates, &mut draft)?;
    Ok(draft)
}

fn read_tests(
    loader: &PackageLoader<'_>,
    names: &[&str],
    draft: &mut ProblemDraft,
) -> Result<(), ReadError> {
    let model = solutions::read(loader, draft)?;
    let mut answers = cases(loader.package, ".out");
    let mut missing = Vec::new();
    for (test, name) in names.iter().enumerate() {
        let (input, answer) = (format!("cases/{name}.in"), format!("cases/{name}.out"));
        let answer = if loader.package.is_file(&answer) {
            loader.trimmed_data(&answer)?
        } else {
            let input = input.clone();
            missing.push(MissingAnswer {
                test,
                input,
                answer,
            });
            BlobId::default()
        };
        let input = loader.trimmed_data(&input)?;
        if loader
            .blobs
            .read_start(input, ByteSize(256))?
            .trim_ascii()
            .starts_with(b"<ejecucion")
        {
            return Err(ReadError::Unsupported("Karel".to_owned()));
        }
        draft.problem.tests.push(Test::new(*name, input, answer));
    }
    answers.retain(|name| !loader.package.is_file(&format!("cases/{name}.in")));
    if !answers.is_empty() {
        let names = list_names(&answers);
        draft
            .warnings
            .push(format!("There is an answer but no input for {names}."));
    }
    loader.make_answers(draft, &missing, model)
}

/// Weights are shares of 100 points. The tests are numbered in the groups' order.
fn scoring(groups: &BTreeMap<&str, Vec<(&str, f64)>>, scorer: &Scorer) -> Scoring {
    // Large enough that equal weights stay equal to the last decimal of a score.
    const SCALE: f64 = 1e8;
    let total: f64 = groups.values().flatten().map(|(_, weight)| weight).sum();
    let scaled = |weight: f64| Score::from_f64(weight / total * SCALE).unwrap_or_default();
    let weights = |cases: &[(&str, f64)]| Vec::from_iter(cases.iter().map(|case| scaled(case.1)));
    let sums = Vec::from_iter(
        groups
            .values()
            .map(|cases| weights(cases).into_iter().sum()),
    );
    let mut first = 0;
    let all = groups.iter().zip(apportion(Score::HUNDRED, &sums));
    let groups = all.map(|((name, cases), points)| {
        let tests = first..first + cases.len();
        first = tests.end;
        let mut group = Group::new(*name, points, scorer.clone(), tests.clone());
        if *scorer == Scorer::SumIfNotZero && points > Score::ZERO {
            let shares = tests.zip(apportion(points, &weights(cases)));
            group.members =
                Vec::from_iter(shares.map(|(test, weight)| GroupMember::Test { test, weight }));
        }
        group
    });
    Scoring {
        groups: groups.collect(),
        verdict: VerdictRule::Worst,
        ..Scoring::default()
    }
}
