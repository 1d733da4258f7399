//! `podium import`.

use std::path::PathBuf;

use anyhow::bail;
use podium_rules::ProblemId;
use podium_runner::Runner;
use podium_setup::Config;
use podium_setup::problems::{
    Choices, ContestPlan, Import, ImportPlan, ImportReport, Taking, TeamsPlan,
};

use crate::event::{Target, with_event_or_copy};
use crate::package::{ProgressLine, printable};
use crate::problems::scoring_warnings;
use crate::{say_json, teams};

/// Add problems, or a whole contest with its settings and teams: all of it, or nothing
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    target: Target,
    /// Folders or archives. One whose name is a problem's id becomes its new version
    #[arg(required = true, value_name = "PACKAGE")]
    packages: Vec<PathBuf>,
    /// The id of the one problem. By default, its package's name
    #[arg(long)]
    id: Option<ProblemId>,
    /// Import the others without this problem. Can be repeated
    #[arg(long, value_name = "ID")]
    leave_out: Vec<String>,
    /// Say what would change, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Take a contest's settings, labels and teams even though the contest has started
    #[arg(long)]
    replace_settings: bool,
    /// Take only a contest's problems, without its settings and teams
    #[arg(long, conflicts_with = "replace_settings")]
    problems_only: bool,
    /// Take a contest that was played without its submissions and its clock
    #[arg(long)]
    no_submissions: bool,
    /// Watch the folders, and offer a new version in the console when one changes
    #[arg(long)]
    link: bool,
    /// Take a new version as it is. By default it keeps what was edited in the console
    #[arg(long)]
    discard_edits: bool,
    /// Print what changes as JSON
    #[arg(long)]
    json: bool,
}

pub async fn run(arguments: Arguments) -> anyhow::Result<()> {
    with_event_or_copy(&arguments.target.folder, arguments.dry_run, async |store| {
        let import = Import {
            contest: arguments.target.contest(store)?,
            packages: arguments.packages.clone(),
            by: "command line".to_owned(),
            is_admin: true,
            links: arguments.link,
            discards_edits: arguments.discard_edits,
        };
        let slots = Runner::new(&Config::load(store.folder())?.languages)?.slots(None);
        let meter = ProgressLine::new("Importing".as_ref())?;
        meter.watch.report("Opening the package", 0, 0);
        let mut opened = import.open(arguments.id.clone()).await?;
        opened.leave_out(&arguments.leave_out)?;
        let prepared = opened.read(store, slots, meter.watch.clone()).await?;
        drop(meter);
        if let Err(refusal) = prepared.check_is_whole() {
            let flags = prepared.failed_ids().map(|id| format!("--leave-out {id}"));
            let flags = Vec::from_iter(flags).join(" ");
            bail!("{refusal}\nNothing was imported. To import the rest, add {flags}");
        }
        let choices = arguments.choices();
        let report = match arguments.dry_run {
            true => ImportReport {
                plan: prepared.plan(&store.read(), store.now(), &choices)?,
                roster: None,
            },
            false => prepared.save(store, choices).await?,
        };
        if arguments.json {
            return say_json(&report);
        }
        describe(&report.plan, &arguments);
        let contest = arguments.target.contest(store)?;
        scoring_warnings(&store.read(), &contest)
            .iter()
            .for_each(say);
        match report.roster {
            Some(roster) => teams::say_made_passwords(&roster),
            None if arguments.dry_run => say("Nothing was changed."),
            None => {}
        }
        Ok(())
    })
    .await
}

impl Arguments {
    fn choices(&self) -> Choices {
        let taking = match (self.replace_settings, self.problems_only) {
            (true, _) => Taking::Always,
            (_, true) => Taking::Never,
            _ => Taking::BeforeStart,
        };
        Choices {
            settings: taking,
            teams: taking,
            submissions: if self.no_submissions {
                Taking::Never
            } else {
                taking
            },
            ..Choices::default()
        }
    }

    /// `done`, or `planned` in a dry run.
    fn tense<'a>(&self, done: &'a str, planned: &'a str) -> &'a str {
        if self.dry_run { planned } else { done }
    }
}

/// The lines quote the packages' own text.
fn say(line: impl AsRef<str>) {
    crate::say(printable(line.as_ref()));
}

fn describe(plan: &ImportPlan, arguments: &Arguments) {
    for problem in &plan.problems {
        let it = &problem.summary;
        let done = match it.is_update {
            true => arguments.tense("Updated", "Would update"),
            false => arguments.tense("Added", "Would add"),
        };
        let seconds = it.time_limit_ms as f64 / 1000.0;
        let label = plan
            .contest
            .as_ref()
            .map(|_| format!(" as {}", problem.label));
        say(format!(
            "{done} {}: {} ({}, {} tests, {seconds} s){}",
            it.problem,
            it.name,
            it.format,
            it.tests,
            label.unwrap_or_default()
        ));
        if let Some(points) = &it.shared_points {
            say(format!("  {points}"));
        }
        if !it.kept_edits.is_empty() {
            say(format!("  kept as edited: {}", it.kept_edits.join(", ")));
        }
        for warning in &it.warnings {
            say(format!("  warning: {warning}"));
        }
    }
    if let Some(contest) = plan.contest.as_ref().filter(|_| !arguments.problems_only) {
        describe_settings(contest, arguments);
        contest
            .teams
            .iter()
            .for_each(|it| describe_teams(it, arguments));
        if let Some(submissions) = contest.submissions.as_ref().filter(|it| it.is_taken) {
            let took = arguments.tense("Took", "Would take");
            say(format!(
                "{took} the contest's clock and its submissions: {}. --no-submissions leaves them out.",
                submissions.count
            ));
        }
    }
    for warning in &plan.warnings {
        say(format!("warning: {warning}"));
    }
}

fn describe_settings(contest: &ContestPlan, arguments: &Arguments) {
    if contest.settings.is_empty() {
        return;
    }
    say(match contest.takes_settings {
        true => format!("{} the settings of this {}:", arguments.tense("Took", "Would take"), contest.format),
        false => "warning: The contest has started, so its settings stay. --replace-settings would change:".to_owned(),
    });
    for it in &contest.settings {
        say(format!("  {}: {} -> {}", it.setting, it.before, it.after));
    }
}

fn describe_teams(teams: &TeamsPlan, arguments: &Arguments) {
    let counts = format!("{} new, {} updated", teams.added.len(), teams.updated.len());
    say(match teams.is_taken {
        true => format!(
            "{} the teams: {counts}.",
            arguments.tense("Took", "Would take")
        ),
        false => format!(
            "warning: The contest has started, so its teams and accounts stay. --replace-settings \
             would take them: {counts}."
        ),
    });
    for it in &teams.jury {
        let state = if it.is_new {
            "new"
        } else {
            "replaces the account"
        };
        let role = format!("{:?}", it.role).to_lowercase();
        say(format!("  {role} {} ({state})", it.username));
    }
    for warning in &teams.warnings {
        say(format!("  warning: {warning}"));
    }
}
