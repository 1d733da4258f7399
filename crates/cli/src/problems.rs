//! `podium problems`.

use std::time::Duration;

use anyhow::{Context, ensure};
use bytesize::ByteSize;
use podium_contest::{Action, ContestProblem, ProblemSettings, State};
use podium_problem_core::{LimitOverride, Limits, Problem, Run, RunMode};
use podium_rules::{ContestId, ProblemId, Score};
use podium_runner::Runner;
use podium_setup::Config;
use podium_setup::problems::{Edit, Revision, outdated, points};
use podium_store::Store;
use serde_json::{Value, json};

use crate::event::{AUTHOR, Target, reading_event, with_event};
use crate::settings::parse_flag;
use crate::{say, say_json, say_row};

/// List a contest's problems, or change one's limits, files and points
#[derive(clap::Subcommand)]
pub enum Command {
    /// List the problems, with their limits
    List {
        #[command(flatten)]
        target: Target,
        /// Print them as JSON
        #[arg(long)]
        json: bool,
    },
    /// Change a problem. Verdicts change only by a rejudge
    Set {
        #[command(flatten)]
        target: Target,
        /// The problem's id
        problem: ProblemId,
        #[command(flatten)]
        changes: Box<Changes>,
    },
}

#[derive(clap::Args)]
#[group(required = true, multiple = true)]
pub struct Changes {
    /// CPU time per test, such as 1.5 or 500ms
    #[arg(long, value_name = "SECONDS", value_parser = parse_time)]
    time_limit: Option<Duration>,
    /// Such as 256 or 1GiB
    #[arg(long, value_name = "MIB", value_parser = |it: &str| parse_size(it, "MiB"))]
    memory_limit: Option<ByteSize>,
    /// The time and memory limits are for this language only
    #[arg(long, value_name = "ID")]
    language: Option<String>,
    #[arg(long, value_name = "MIB", value_parser = |it: &str| parse_size(it, "MiB"))]
    output_limit: Option<ByteSize>,
    #[arg(long, value_name = "KIB", value_parser = |it: &str| parse_size(it, "KiB"))]
    source_limit: Option<ByteSize>,
    /// The file that programs read, or - for standard input
    #[arg(long, value_name = "NAME")]
    input: Option<String>,
    /// The file that programs write, or - for standard output
    #[arg(long, value_name = "NAME")]
    output: Option<String>,
    /// Accept the files' names in any letter case, as Windows does
    #[arg(long, value_name = "yes|no", value_parser = parse_flag, num_args = 0..=1, default_missing_value = "yes")]
    any_case: Option<bool>,
    /// Accept standard input and output in place of the files
    #[arg(long, value_name = "yes|no", value_parser = parse_flag, num_args = 0..=1, default_missing_value = "yes")]
    or_streams: Option<bool>,
    /// Share 100 points among the tests, in place of the present scoring
    #[arg(long)]
    share_points: bool,
    /// What the problem is worth in this contest
    #[arg(long)]
    points: Option<Score>,
    #[arg(long)]
    name: Option<String>,
    /// Such as A
    #[arg(long)]
    label: Option<String>,
    #[arg(long, value_name = "#RRGGBB")]
    color: Option<String>,
}

fn parse_time(text: &str) -> anyhow::Result<Duration> {
    let (number, unit) = match text.strip_suffix("ms") {
        Some(number) => (number, 1.0),
        None => (text.strip_suffix('s').unwrap_or(text), 1000.0),
    };
    let millis = number.trim().parse().map(|it: f64| (it * unit).round());
    let millis = millis.ok().filter(|it| (1.0..1e9).contains(it));
    let millis = millis.context("write seconds, such as 1.5, or milliseconds, such as 500ms")?;
    Ok(Duration::from_millis(millis as u64))
}

/// As on every judge, MB and M mean MiB.
fn parse_size(text: &str, usual_unit: &str) -> anyhow::Result<ByteSize> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match &*text[number.len()..].to_lowercase() {
        "" => usual_unit,
        "k" | "kb" | "kib" => "KiB",
        "m" | "mb" | "mib" => "MiB",
        "g" | "gb" | "gib" => "GiB",
        _ => "unknown",
    };
    let size = format!("{}{unit}", number.trim()).parse().ok();
    size.with_context(|| format!("write a number of {usual_unit}, or a size such as 512MiB"))
}

pub async fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::List { target, json } => {
            let listing = async |store: &Store| list(store, &target.contest(store)?, json);
            reading_event(&target.folder, listing).await
        }
        Command::Set {
            target,
            problem,
            changes,
        } => {
            let setting =
                async |store: &Store| set(store, target.contest(store)?, problem, &changes).await;
            with_event(&target.folder, setting).await
        }
    }
}

/// A line for each problem that gives all of its points or none under IOI rules, with the remedy.
pub fn scoring_warnings(state: &State, contest: &ContestId) -> Vec<String> {
    let contest = state.contests.get(contest).into_iter();
    let problems = contest.flat_map(|it| points::all_or_nothing(state, it));
    let warning = |id| {
        format!(
            "warning: {id} gives 100 points or none. To share them among its tests: podium \
             problems set DIR {id} --share-points"
        )
    };
    problems.map(warning).collect()
}

fn list(store: &Store, contest: &ContestId, as_json: bool) -> anyhow::Result<()> {
    let (state, mut listed) = (store.read(), Vec::new());
    for problem in &state.contest(contest)?.problems {
        let content = &state.problem(contest, &problem.id)?.1.content;
        match as_json {
            true => listed.push(as_document(problem, content)),
            false => say_problem(problem, content),
        }
    }
    if as_json { say_json(&listed) } else { Ok(()) }
}

fn as_document(problem: &ContestProblem, content: &Problem) -> Value {
    json!({
        "id": problem.id,
        "label": problem.settings.label,
        "name": content.name,
        "color": problem.settings.color,
        "points": problem.settings.points,
        "max_score": content.max_score(),
        "tests": content.tests.len(),
        "limits": content.limits,
        "run": content.run,
        "version": problem.version,
    })
}

fn say_problem(problem: &ContestProblem, content: &Problem) {
    let (limits, run) = (&content.limits, &content.run);
    let mut facts = vec![
        format!("{} tests", content.tests.len()),
        format!("{} s", limits.time.as_secs_f64()),
        limits.memory.to_string(),
    ];
    if let RunMode::Files { input, output } = &run.mode {
        facts.extend(input.iter().chain(output).cloned());
        facts.extend(run.ignores_name_case.then(|| "in any case".to_owned()));
        facts.extend(run.allows_streams.then(|| "or streams".to_owned()));
    }
    let (label, facts) = (&problem.settings.label, facts.join(", "));
    say_row([label, problem.id.as_str(), &content.name, &facts]);
}

async fn set(
    store: &Store,
    contest: ContestId,
    id: ProblemId,
    changes: &Changes,
) -> anyhow::Result<()> {
    let runner = Runner::new(&Config::load(store.folder())?.languages)?;
    if let Some(language) = &changes.language {
        runner.known_language(language)?;
    }
    let state = store.read().clone();
    let ids = state.contest(&contest)?.problems.iter();
    let ids = Vec::from_iter(ids.map(|it| it.id.as_str())).join(", ");
    let (problem, version) = (state.problem(&contest, &id).ok())
        .with_context(|| format!("The contest has no problem \"{id}\". It has: {ids}."))?;
    let (settings, edits) = (changes.settings(problem), changes.edits(&version.content)?);
    let action = (settings != problem.settings)
        .then(|| Action::SetProblem(contest.clone(), id.clone(), settings));
    // Tried first, so that a refusal leaves the content as it is too.
    state.after(action.clone(), store.now())?;
    if !edits.is_empty() {
        let revision =
            Revision::of_version(&state, contest.clone(), id.clone(), version.number, edits)?;
        let edited = revision.save(store, runner.slot(), AUTHOR, true).await?;
        (edited.warnings.iter()).for_each(|warning| say(format!("warning: {warning}")));
    }
    if let Some(action) = action {
        store.write(AUTHOR, |it| it.perform(action)).await?;
    }
    let state = store.read();
    let (problem, version) = state.problem(&contest, &id)?;
    say_problem(problem, &version.content);
    if changes.share_points {
        say(points::describe(&version.content));
    }
    let count = outdated(&state, &contest)
        .filter(|it| it.problem == id)
        .count();
    if count > 0 {
        say(format!(
            "Submissions judged on an earlier version: {count}. To judge them again: podium rejudge DIR {id}"
        ));
    }
    Ok(())
}

impl Changes {
    fn settings(&self, problem: &ContestProblem) -> ProblemSettings {
        let mut settings = problem.settings.clone();
        settings.label = self.label.clone().unwrap_or(settings.label);
        settings.color = self.color.clone().unwrap_or(settings.color);
        settings.points = self.points.or(settings.points);
        settings
    }

    /// Only edits that change something, so that a script can run twice.
    fn edits(&self, content: &Problem) -> anyhow::Result<Vec<Edit>> {
        let (limits, run) = (self.limits(&content.limits)?, self.run(&content.run)?);
        let name = self.name.clone().filter(|it| it.trim() != content.name);
        let edits = [
            name.map(|name| Edit::Rename { name }),
            (limits != content.limits).then_some(Edit::Limits { limits }),
            (run != content.run).then_some(Edit::Run { run }),
            (self.share_points && !points::are_shared(content)).then_some(Edit::SharePoints),
        ];
        Ok(edits.into_iter().flatten().collect())
    }

    fn limits(&self, old: &Limits) -> anyhow::Result<Limits> {
        let mut limits = old.clone();
        limits.output = self.output_limit.unwrap_or(old.output);
        limits.source = self.source_limit.or(old.source);
        if self.language.is_none() {
            limits.time = self.time_limit.unwrap_or(old.time);
            limits.memory = self.memory_limit.unwrap_or(old.memory);
            return Ok(limits);
        }
        ensure!(
            self.time_limit.is_some() || self.memory_limit.is_some(),
            "--language goes with --time-limit or --memory-limit."
        );
        let (all, language) = (&mut limits.overrides, self.language.clone());
        let known = all.iter().position(|it| it.language == language);
        let index = known.unwrap_or(all.len());
        all.extend(known.is_none().then(|| LimitOverride {
            language,
            ..LimitOverride::default()
        }));
        all[index].time = self.time_limit.or(all[index].time);
        all[index].memory = self.memory_limit.or(all[index].memory);
        Ok(limits)
    }

    fn run(&self, old: &Run) -> anyhow::Result<Run> {
        let mut run = old.clone();
        if self.input.is_some() || self.output.is_some() {
            let (input, output) = match &old.mode {
                RunMode::Streams => (None, None),
                RunMode::Files { input, output } => (input.clone(), output.clone()),
                _ => anyhow::bail!("Only a problem with plain input and output can name files."),
            };
            let named = |given: &Option<String>, old| given.clone().or(old).filter(|it| it != "-");
            run.mode = match (named(&self.input, input), named(&self.output, output)) {
                (None, None) => RunMode::Streams,
                (input, output) => RunMode::Files { input, output },
            };
        }
        let has_files = matches!(run.mode, RunMode::Files { .. });
        ensure!(
            has_files || ![self.any_case, self.or_streams].contains(&Some(true)),
            "--any-case and --or-streams are for a problem with named files. Name them with --input and --output."
        );
        run.ignores_name_case = has_files && self.any_case.unwrap_or(old.ignores_name_case);
        run.allows_streams = has_files && self.or_streams.unwrap_or(old.allows_streams);
        Ok(run)
    }
}
