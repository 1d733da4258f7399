//! `podium collect`.

use std::path::PathBuf;
use std::pin::pin;

use anyhow::Context;
use podium_contest::{BoardChoice, State};
use podium_rules::{ContestId, Moment};
use podium_runner::Runner;
use podium_server::stop_signal;
use podium_setup::Config;
use podium_setup::collect::{
    Assignment, Collector, FolderOwner, Gathering, LeftOutReason, Report, Summary,
};
use podium_store::{Store, blocking};
use serde::Serialize;

use crate::event::{AUTHOR, Target, with_event_or_copy};
use crate::grading::{Slots, Stopped, judge_waiting};
use crate::package::{ProgressLine, printable};
use crate::problems::scoring_warnings;
use crate::rejudge::check_are_applied;
use crate::{say, say_json, standings};

/// Grade a folder per contestant, with no server. After Ctrl-C, the same command goes on
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    target: Target,
    /// A folder or an archive that holds a folder or a zip for each contestant
    #[arg(value_name = "FOLDER")]
    source: PathBuf,
    /// Take a file for a problem, or with `none` leave it out. It holds for later runs too
    #[arg(long, value_name = "FILE=PROBLEM", value_parser = parse_file)]
    assign: Vec<Assignment>,
    /// Say whose a folder is: a team's id, `new` or `none`. It holds for later runs too
    #[arg(long, value_name = "FOLDER=TEAM", value_parser = parse_folder)]
    owner: Vec<Assignment>,
    /// Contestants who were collected before and are not in FOLDER become absent
    #[arg(long)]
    whole: bool,
    /// Say how the files would be matched, and change nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    slots: Slots,
    /// Print the results and what is left out as JSON
    #[arg(long)]
    json: bool,
}

fn parse_file(text: &str) -> anyhow::Result<Assignment> {
    let (path, problem) = text
        .rsplit_once('=')
        .context("write it as Ana/main.cpp=sum")?;
    Ok(Assignment::File {
        source: None,
        path: path.to_owned(),
        problem: (problem != "none").then(|| problem.parse()).transpose()?,
    })
}

fn parse_folder(text: &str) -> anyhow::Result<Assignment> {
    let (path, team) = text.rsplit_once('=').context("write it as 7B/Ana=17")?;
    Ok(Assignment::Folder {
        source: None,
        path: path.to_owned(),
        owner: match team {
            "new" => FolderOwner::New,
            "none" => FolderOwner::Nobody,
            id => FolderOwner::Team { team: id.parse()? },
        },
    })
}

#[derive(Serialize)]
struct Document<'a> {
    #[serde(flatten)]
    report: &'a Report,
    changes: &'a Summary,
}

pub async fn run(arguments: Arguments) -> anyhow::Result<()> {
    let mut stop = pin!(stop_signal()?);
    with_event_or_copy(&arguments.target.folder, arguments.dry_run, async |store| {
        let contest = arguments.target.contest(store)?;
        let line = ProgressLine::new(&arguments.source)?;
        let mut gathering = tokio::select! {
            gathering = read(store, &contest, arguments.source.clone(), &line) => gathering?,
            () = &mut stop => anyhow::bail!("Stopped. Nothing was changed."),
        };
        drop(line);
        gathering.is_whole = arguments.whole;
        gathering.assignments = [&arguments.owner[..], &arguments.assign].concat();
        if arguments.dry_run {
            let (summary, after) = gathering.preview(&store.read(), store.now())?;
            tell_changes(&summary, &after, &contest);
            print(&after, &contest, store.now(), &summary, arguments.json)?;
            eprintln!("Nothing was changed.");
            return Ok(());
        }
        let summary = gathering.save(store, AUTHOR).await?;
        drop(gathering);
        tell_changes(&summary, &store.read(), &contest);
        let judged = judge_waiting(store, &contest, &arguments.slots, stop).await;
        // One solution that cannot be judged here must not keep the others' results back.
        if !judged.as_ref().is_err_and(|it| it.is::<Stopped>()) {
            print(
                &store.read(),
                &contest,
                store.now(),
                &summary,
                arguments.json,
            )?;
        }
        judged.and_then(|()| check_are_applied(store, &contest))
    })
    .await
}

async fn read(
    store: &Store,
    contest: &ContestId,
    source: PathBuf,
    line: &ProgressLine,
) -> anyhow::Result<Gathering> {
    let runner = Runner::new(&Config::load(store.folder())?.languages)?;
    let (store, contest, watch) = (store.clone(), contest.clone(), line.watch.clone());
    let reading = blocking(move || {
        let collector = Collector {
            store: &store,
            runner: &runner,
            contest: &contest,
            watch: &watch,
        };
        collector.read(&source)
    });
    Ok(reading.await?)
}

fn tell_changes(it: &Summary, state: &State, contest: &ContestId) {
    eprintln!(
        "Folders: {}. Solutions: {} new, {} replaced, {} unchanged, {} withdrawn.",
        it.folders, it.new, it.replaced, it.unchanged, it.withdrawn
    );
    if !it.added.is_empty() {
        let first = Vec::from_iter(it.added.iter().take(10).map(|it| printable(it))).join(", ");
        let more = if it.added.len() > 10 { ", ..." } else { "" };
        eprintln!("Added to the roster: {} ({first}{more}).", it.added.len());
    }
    if it.kept > 0 {
        eprintln!(
            "Folders collected before that are not in this one, and still count: {}. --whole drops them.",
            it.kept
        );
    }
    if it.rejudged > 0 {
        eprintln!(
            "Judged again, because their problem has changed: {}.",
            it.rejudged
        );
    }
    if it.ends_contest {
        eprintln!("The contest had not started, so it is taken to have just ended.");
    }
    for warning in scoring_warnings(state, contest) {
        eprintln!("{warning}");
    }
}

fn print(
    state: &State,
    contest: &ContestId,
    now: Moment,
    changes: &Summary,
    as_json: bool,
) -> anyhow::Result<()> {
    let mut report = Report::new(state, contest, now)?;
    report.left_out.retain(|it| !it.is_kept);
    let problems = report.teams.iter().flat_map(|it| &it.problems);
    for fault in problems.filter(|it| it.verdict.is_some_and(|it| it.is_host_fault())) {
        eprintln!(
            "warning: {} has no score, since the host or a jury program failed. The console says why, and the next run tries again.",
            printable(fault.path.as_deref().unwrap_or_default())
        );
    }
    if as_json {
        let report = &report;
        return say_json(&Document { report, changes });
    }
    let mut board = state.results(contest)?.board(BoardChoice::Jury, now);
    (board.rows).retain(|row| report.teams.iter().any(|it| it.id == row.team));
    standings::print(&board);
    print_left_out(&report);
    Ok(())
}

fn print_left_out(report: &Report) {
    let all = report.left_out.iter();
    let (harmless, listed): (Vec<_>, Vec<_>) =
        all.partition(|it| it.reason == LeftOutReason::Harmless);
    if !listed.is_empty() {
        say("\nLeft out:");
    }
    for it in &listed {
        let is_open = it.is_assignable && it.reason == LeftOutReason::NoProblem;
        let likely = it.likely_problem.as_ref().filter(|_| is_open);
        let likely = likely.map(|id| format!(" It may be for {id}."));
        say(format!(
            "  {}: {}{}",
            it.path,
            it.message,
            likely.unwrap_or_default()
        ));
    }
    if listed
        .iter()
        .any(|it| it.is_assignable && it.reason < LeftOutReason::Refused)
    {
        say("To take a file for a problem, add --assign FILE=PROBLEM.");
    }
    if !harmless.is_empty() {
        let count = harmless.len();
        say(format!(
            "Executables, project files and copies that are left out: {count}. --json lists them."
        ));
    }
    for folder in report.folders.iter().filter(|it| !it.is_kept) {
        let path = &folder.path;
        let flags = folder.candidates.iter().map(|id| {
            let team = report.teams.iter().find(|it| it.id == *id);
            let about = team.map(|it| {
                [std::slice::from_ref(&it.name), &it.groups[..]]
                    .concat()
                    .join(", ")
            });
            format!("--owner \"{path}={id}\" ({})", about.unwrap_or_default())
        });
        let flags = Vec::from_iter(flags).join(" or ");
        match () {
            _ if folder.is_undecided => say(format!(
                "To say whose {path} is, add {flags} or --owner \"{path}=new\"."
            )),
            _ if !flags.is_empty() => say(format!(
                "{path} was added as a new contestant. If it is misnamed, add {flags}."
            )),
            _ if folder.is_empty && folder.team.is_some() => {
                say(format!("{path} is empty, and scores 0."))
            }
            _ => {}
        }
    }
}
