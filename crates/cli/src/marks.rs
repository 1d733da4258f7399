//! `podium marks`, and how a command names a submission.

use std::sync::Arc;

use anyhow::{Context, bail};
use podium_contest::{Action, BoardChoice, NewMark, SourceLines, Submission, Viewer};
use podium_results::assessment::{Assessed, Assessments, check_lines};
use podium_rules::Score;
use podium_store::Store;

use crate::event::{AUTHOR, Target, reading_event, with_event};
use crate::{say, say_json, say_row};

/// Add or take points by hand, and comment on a submission's lines
#[derive(clap::Subcommand)]
pub enum Command {
    /// List a contest's marks
    List {
        #[command(flatten)]
        target: Target,
        /// Print them as JSON
        #[arg(long)]
        json: bool,
    },
    /// Add a mark: a comment, with or without points
    Add {
        #[command(flatten)]
        submission: NamedSubmission,
        /// The comment, or the reason for the points. The team reads it
        text: String,
        /// Points to add to the team's score on the problem, or with a minus to take
        #[arg(long, allow_negative_numbers = true)]
        points: Option<Score>,
        /// The line or lines that it is about, as 7 or 7-12
        #[arg(long, value_parser = parse_lines)]
        lines: Option<(u32, u32)>,
        /// The file of those lines, if the submission has several
        #[arg(long, value_name = "NAME", requires = "lines")]
        file: Option<String>,
    },
    /// Withdraw a mark
    Withdraw {
        #[command(flatten)]
        submission: NamedSubmission,
        /// The mark's number, as `podium marks list` gives it
        mark: usize,
    },
}

#[derive(clap::Args)]
pub struct NamedSubmission {
    #[command(flatten)]
    pub target: Target,
    /// A submission's number or id, or TEAM/PROBLEM for the last one that makes that score
    submission: String,
}

impl NamedSubmission {
    pub fn find(&self, store: &Store) -> anyhow::Result<Arc<Submission>> {
        let name = self.submission.trim();
        let Some((team, problem)) = name.rsplit_once('/') else {
            let state = store.read();
            let by_number = name.trim_start_matches('#').parse().ok();
            let found = by_number.and_then(|it| state.submissions.get(&it));
            let found = found.or_else(|| state.submission(&name.parse().ok()?).ok());
            return found.cloned().with_context(|| {
                format!("There is no submission \"{name:.64}\". Give its number, its id or TEAM/PROBLEM.")
            });
        };
        let contest = self.target.contest(store)?;
        let state = store.read();
        let results = state.results(&contest)?;
        let teams = Viewer::Judge.teams(&results);
        let by_id = teams.iter().find(|it| it.id.as_str() == team);
        let by_name = Vec::from_iter(
            teams
                .iter()
                .filter(|it| it.name.to_lowercase() == team.to_lowercase()),
        );
        let team = match (by_id, &by_name[..]) {
            (Some(team), _) | (None, &[team]) => team,
            (None, []) => bail!("No team of this contest has the id or the name \"{team:.64}\"."),
            (None, _) => bail!("Several teams are called \"{team:.64}\". Give the id of one."),
        };
        let problems = &results.contest.problems;
        let found = problems.iter().find(|it| it.id.as_str() == problem);
        let found = found.or_else(|| {
            problems
                .iter()
                .find(|it| it.settings.label.eq_ignore_ascii_case(problem))
        });
        let problem = found
            .with_context(|| format!("No problem has the id or the label \"{problem:.64}\"."))?;
        let last = results.decisive(&team.id, &problem.id).pop().cloned();
        last.with_context(|| {
            format!(
                "{} has no submission to {} that counts.",
                team.name, problem.id
            )
        })
    }
}

fn parse_lines(text: &str) -> anyhow::Result<(u32, u32)> {
    let (from, to) = text.split_once(['-', '–']).unwrap_or((text, text));
    let lines = from.trim().parse().ok().zip(to.trim().parse().ok());
    lines.context("write it as 7 or 7-12")
}

fn file_index(submission: &Submission, name: Option<&str>) -> anyhow::Result<usize> {
    let names = Vec::from_iter(submission.files.iter().map(|it| it.name.as_str()));
    let found = names
        .iter()
        .position(|&it| name.map_or(names.len() == 1, |name| name == it));
    found.with_context(|| format!("Give --file one of: {}.", names.join(", ")))
}

/// The first fields of a line about a submission.
pub fn subject_fields(about: &Assessed) -> [String; 3] {
    let number = about.submission_number.unwrap_or_default();
    [
        number.to_string(),
        about.team_name.clone(),
        about.problem.to_string(),
    ]
}

pub async fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::List { target, json } => {
            reading_event(&target.folder, async |store| list(store, &target, json)).await
        }
        Command::Add {
            submission: named,
            text,
            points,
            lines,
            file,
        } => {
            let adding = async |store: &Store| {
                let submission = named.find(store)?;
                let mut mark = NewMark {
                    points: points.unwrap_or_default(),
                    text,
                    lines: None,
                };
                if let Some((from, to)) = lines {
                    let file = file_index(&submission, file.as_deref())?;
                    let lines = *mark.lines.insert(SourceLines { file, from, to });
                    check_lines(store.blobs(), &submission, lines)?;
                }
                let action = Action::AddMark(submission.id.clone(), mark);
                store.write(AUTHOR, |it| it.perform(action)).await?;
                say(format!(
                    "Added mark {} to submission {}.",
                    submission.marks.len() + 1,
                    submission.number
                ));
                say_score(store, &submission)
            };
            with_event(&named.target.folder, adding).await
        }
        Command::Withdraw {
            submission: named,
            mark,
        } => {
            let withdrawing = async |store: &Store| {
                let submission = named.find(store)?;
                let action = Action::WithdrawMark(submission.id.clone(), mark);
                store.write(AUTHOR, |it| it.perform(action)).await?;
                say(format!(
                    "Withdrew mark {mark} of submission {}.",
                    submission.number
                ));
                say_score(store, &submission)
            };
            with_event(&named.target.folder, withdrawing).await
        }
    }
}

fn list(store: &Store, target: &Target, json: bool) -> anyhow::Result<()> {
    let contest = target.contest(store)?;
    let marks = Assessments::new(&store.read(), &contest, Viewer::Judge)?.marks(store.now());
    if json {
        return say_json(&marks);
    }
    say_row([
        "Submission",
        "Team",
        "Problem",
        "Mark",
        "Points",
        "Lines",
        "Text",
    ]);
    for mark in marks {
        let points = match mark.points {
            Score::ZERO => String::new(),
            points if mark.counts => points.signed(),
            points => format!("{} (not counted)", points.signed()),
        };
        let lines = mark.lines.map(|it| it.to_string()).unwrap_or_default();
        let own = [mark.number.to_string(), points, lines, mark.text];
        say_row(
            subject_fields(&mark.about)
                .iter()
                .chain(&own)
                .map(String::as_str),
        );
    }
    Ok(())
}

/// Says what the marks make of the team's score, and warns of any that have no effect.
fn say_score(store: &Store, submission: &Submission) -> anyhow::Result<()> {
    let state = store.read();
    let results = state.results(&submission.contest)?;
    let breakdowns = results.breakdown(&submission.team, BoardChoice::Jury);
    for it in breakdowns
        .iter()
        .filter(|it| it.problem == submission.problem)
    {
        say(format!(
            "The score on {} is {} of {}: {} from tests, {} by hand.",
            it.problem,
            it.score,
            it.max_score,
            it.tested,
            it.marks.signed()
        ));
        if it.tested + it.marks != it.score {
            eprintln!(
                "warning: a score stays from 0 to {}, so not all of the marks take effect.",
                it.max_score
            );
        }
    }
    if results
        .counted(&submission.team)
        .iter()
        .all(|it| it.id != submission.id)
    {
        eprintln!("warning: this submission does not count, so neither do its marks.");
    }
    Ok(())
}
