//! `podium files`.

use anyhow::Context;
use podium_problem_core::{Convention, FileKind, Protocol};
use podium_rules::{ContestId, ProblemId};
use podium_runner::Runner;
use podium_setup::Config;
use podium_setup::problems::{Edit, FileRole, Revision};
use podium_store::Store;
use serde::Serialize;

use crate::event::{Target, with_event_or_copy};
use crate::{say, say_json};

/// List the files of packages that import did not use, or say what they are
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    target: Target,
    /// A problem's id
    problem: Option<ProblemId>,
    /// Paths in the problem's package, as they are listed
    #[arg(value_name = "FILE", requires = "role")]
    paths: Vec<String>,
    /// What the files are
    #[arg(long = "as", value_enum, requires = "paths")]
    role: Option<RoleName>,
    /// How a checker or an interactor is called
    #[arg(long, value_enum, required_if_eq_any = [("role", "checker"), ("role", "interactor")])]
    convention: Option<ConventionName>,
    /// A statement's language
    #[arg(long, value_name = "CODE", default_value = "en")]
    language: String,
    /// The group that tests join, if the problem has groups
    #[arg(long)]
    group: Option<String>,
    /// Print the list as JSON
    #[arg(long, conflicts_with = "role")]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum RoleName {
    Checker,
    Interactor,
    /// Compiled with each submission
    Grader,
    Tests,
    Statement,
    /// Contestants may download it
    Attachment,
    /// A solution that must be accepted
    Accepted,
    /// A solution with no label
    Solution,
    /// The contest does not need it
    Nothing,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ConventionName {
    Icpc,
    Testlib,
    Cms,
    Sio2,
    Omegaup,
    Tioj,
}

#[derive(Serialize)]
struct ListedFile {
    problem: ProblemId,
    path: String,
    looks_like: FileKind,
}

impl Arguments {
    fn role(&self, name: RoleName) -> anyhow::Result<FileRole> {
        let convention = || self.convention.context("Give --convention.");
        Ok(match name {
            RoleName::Checker => FileRole::Checker {
                convention: match convention()? {
                    ConventionName::Icpc => Convention::Icpc,
                    ConventionName::Testlib => Convention::Testlib,
                    ConventionName::Cms => Convention::Cms,
                    ConventionName::Sio2 => Convention::Sio2,
                    ConventionName::Omegaup => Convention::Omegaup,
                    ConventionName::Tioj => Convention::Tioj,
                },
            },
            RoleName::Interactor => FileRole::Interactor {
                protocol: match convention()? {
                    ConventionName::Icpc => Protocol::Icpc,
                    ConventionName::Testlib => Protocol::Testlib,
                    ConventionName::Sio2 => Protocol::Sio2,
                    ConventionName::Cms => Protocol::Cms {
                        uses_fifos: false,
                        is_reversed: false,
                    },
                    _ => anyhow::bail!("An interactor's convention is icpc, testlib, cms or sio2."),
                },
            },
            RoleName::Grader => FileRole::Grader,
            RoleName::Tests => FileRole::Tests {
                group: self.group.clone(),
            },
            RoleName::Statement => FileRole::Statement {
                language: self.language.clone(),
            },
            RoleName::Attachment => FileRole::Attachment,
            RoleName::Accepted => FileRole::Solution { is_accepted: true },
            RoleName::Solution => FileRole::Solution { is_accepted: false },
            RoleName::Nothing => FileRole::Nothing,
        })
    }
}

pub async fn run(arguments: Arguments) -> anyhow::Result<()> {
    let only_reads = arguments.role.is_none();
    with_event_or_copy(&arguments.target.folder, only_reads, async |store| {
        let contest = arguments.target.contest(store)?;
        let Some((problem, role)) = arguments.problem.clone().zip(arguments.role) else {
            return list(store, &contest, &arguments);
        };
        let role = arguments.role(role)?;
        let edits = arguments.paths.iter().map(|path| Edit::PlaceFile {
            path: path.clone(),
            role: role.clone(),
        });
        let revision = {
            let state = store.read();
            let base = state.problem(&contest, &problem)?.1.number;
            Revision::of_version(
                &state,
                contest.clone(),
                problem.clone(),
                base,
                edits.collect(),
            )?
        };
        let slot = Runner::new(&Config::load(store.folder())?.languages)?.slot();
        let edited = revision.save(store, slot, "command line", true).await?;
        say(format!(
            "{}.",
            store.read().problem(&contest, &problem)?.1.note
        ));
        let warnings = edited.warnings.iter();
        warnings.for_each(|warning| say(format!("  warning: {warning}")));
        Ok(())
    })
    .await
}

fn list(store: &Store, contest: &ContestId, arguments: &Arguments) -> anyhow::Result<()> {
    let state = store.read();
    let all = state.contest(contest)?.problems.iter().map(|it| &it.id);
    let chosen = arguments.problem.as_ref();
    let mut listed = Vec::new();
    for id in chosen.map_or_else(|| all.collect(), |id| vec![id]) {
        let files = state.problem(contest, id)?.1.content.unused_files.iter();
        listed.extend(files.map(|it| ListedFile {
            problem: id.clone(),
            path: it.path.clone(),
            looks_like: it.looks_like,
        }));
    }
    if arguments.json {
        return say_json(&listed);
    }
    for file in &listed {
        let kind = serde_json::to_value(file.looks_like)?;
        let kind = kind.as_str().unwrap_or_default();
        say(format!("{}\t{}\t{kind}?", file.problem, file.path));
    }
    say(match listed.is_empty() {
        true => "Every file is used or harmless.",
        false => "To say what a file is: podium files DIR PROBLEM FILE --as ROLE",
    });
    Ok(())
}
