//! `podium shadow`.

use std::collections::HashSet;
use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use anyhow::{Context, anyhow};
use podium_contest::{Action, RankDifference, ShadowAction, ShadowResult, VerdictDifference};
use podium_rules::ContestId;
use podium_server::shadow::{
    CannotShadow, ShadowChoices, ShadowPhase, ShadowReport, ShadowRequest,
};
use podium_server::{Host, HostOptions, stop_signal};
use podium_setup::event::open_event;
use podium_store::{Store, first_few};

use crate::event::{AUTHOR, Target, with_event_or_copy};
use crate::package::printable;
use crate::serve::HostArguments;
use crate::{say, say_json};

const POLL_GAP: Duration = Duration::from_millis(250);

/// Judge another system's contest here too, and show the verdicts and ranks that differ
#[derive(clap::Args)]
#[command(mut_arg("listen", |it| it.help("Where to serve the jury console. By default a free port, for this machine only")))]
pub struct Arguments {
    #[command(flatten)]
    target: Target,
    /// A contest in a Contest API, or a saved contest package. Without it, show the comparison so far
    #[arg(value_name = "URL")]
    address: Option<String>,
    /// An account there that may read all submissions and judgements
    #[arg(long, value_name = "NAME", requires = "address")]
    user: Option<String>,
    /// Read its password from the first line of standard input
    #[arg(long, requires = "address")]
    password_stdin: bool,
    /// Trust the certificate that has this SHA-256 fingerprint
    #[arg(long, value_name = "FINGERPRINT", requires = "address")]
    trust: Option<String>,
    /// Say which problem here is meant by an id there
    #[arg(long, value_name = "THEIRS=OURS", value_parser = pair, requires = "address")]
    problem: Vec<(String, String)>,
    /// Say which language here is meant by an id there
    #[arg(long, value_name = "THEIRS=OURS", value_parser = pair, requires = "address")]
    language: Vec<(String, String)>,
    /// Stop once all that has happened so far is judged, and not when the results there are final
    #[arg(long, requires = "address")]
    once: bool,
    /// Mark as explained the verdict of the submission that has this id there
    #[arg(
        long,
        value_name = "ID",
        conflicts_with = "address",
        requires = "reason"
    )]
    explain: Vec<String>,
    /// Mark as explained the rank of the team that has this id there
    #[arg(
        long,
        value_name = "ID",
        conflicts_with = "address",
        requires = "reason"
    )]
    explain_rank: Vec<String>,
    /// Why they differ
    #[arg(long, conflicts_with = "address")]
    reason: Option<String>,
    /// Print the comparison as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    hosting: HostArguments,
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    let pair = text
        .rsplit_once('=')
        .map(|(theirs, ours)| (theirs.into(), ours.into()));
    pair.ok_or("write the two ids as THEIRS=OURS")
}

pub async fn run(arguments: Arguments) -> anyhow::Result<()> {
    let Some(address) = arguments.address.clone() else {
        let only_reads = arguments.reason.is_none();
        return with_event_or_copy(&arguments.target.folder, only_reads, async |store| {
            let contest = arguments.target.contest(store)?;
            if !only_reads {
                explain(store, &contest, &arguments).await?;
            }
            print(&ShadowReport::saved(store, &contest).await?, arguments.json)
        })
        .await;
    };
    let request = request(address, &arguments)?;
    let stop = stop_signal()?;
    let store = open_event(&arguments.target.folder).await?;
    let contest = arguments.target.contest(&store)?;
    let mut options = HostOptions::from(arguments.hosting);
    options
        .listen
        .get_or_insert(SocketAddr::from((Ipv4Addr::LOCALHOST, 0)));
    let host = Host::start(store, options).await?;
    let followed = tokio::select! {
        followed = follow(&host, &contest, request, arguments.once, arguments.json) => followed,
        () = stop => Ok(()),
    };
    let report = host.shadows().report(&contest).await;
    host.stop().await;
    followed?;
    print(&report?, arguments.json)
}

fn request(address: String, arguments: &Arguments) -> anyhow::Result<ShadowRequest> {
    let authority = address
        .split_once("://")
        .and_then(|it| it.1.split('/').next());
    if authority
        .and_then(|it| it.rsplit_once('@'))
        .is_some_and(|it| it.0.contains(':'))
    {
        eprintln!(
            "warning: others on this machine can read a password in the URL. Use --user with --password-stdin."
        );
    }
    let problems = arguments
        .problem
        .iter()
        .map(|(theirs, ours)| Ok((theirs.clone(), ours.parse()?)));
    Ok(ShadowRequest {
        address,
        username: arguments.user.clone(),
        password: arguments
            .password_stdin
            .then(crate::accounts::read_password)
            .transpose()?,
        certificate: arguments.trust.clone(),
        choices: ShadowChoices {
            problems: problems.collect::<anyhow::Result<_>>()?,
            languages: arguments.language.iter().cloned().collect(),
        },
    })
}

/// Tells of each difference and each obstacle as it comes.
async fn follow(
    host: &Host,
    contest: &ContestId,
    request: ShadowRequest,
    is_once: bool,
    is_json: bool,
) -> anyhow::Result<()> {
    let started = host.shadows().follow(AUTHOR, contest, request).await;
    started.map_err(|error| match &error {
        CannotShadow::Untrusted(it) => {
            anyhow!("{error} If that is the right one, add --trust {it}")
        }
        CannotShadow::Refused(_) => error.into(),
    })?;
    let ready = format!("Podium is ready at {}", host.urls().join(" and "));
    match is_json {
        true => eprintln!("{ready}"),
        false => say(ready),
    }
    let mut told = HashSet::new();
    loop {
        let report = host.shadows().report(contest).await?;
        let (phase, comparison) = (report.status.phase, &report.comparison);
        let has_all =
            phase == ShadowPhase::Complete || (is_once && phase == ShadowPhase::Following);
        if has_all && comparison.counts.waiting_here == 0 {
            return Ok(());
        }
        if let Some(failure) = report.status.failure.as_ref().filter(|_| is_once) {
            anyhow::bail!("{failure}");
        }
        let verdicts = comparison
            .verdicts
            .iter()
            .filter(|it| it.explanation.is_none());
        let held = comparison
            .held
            .iter()
            .filter(|_| phase != ShadowPhase::Reading);
        let failure = report
            .status
            .failure
            .iter()
            .map(|it| format!("warning: {it}"));
        let news = (verdicts.map(|it| verdict_line(&report, it)))
            .chain(held.map(|it| format!("Held: {}", it.reason)))
            .chain(failure);
        let news = Vec::from_iter(news);
        for line in news.iter().filter(|it| !told.contains(*it)) {
            eprintln!("{}", printable(line));
        }
        told = HashSet::from_iter(news);
        tokio::time::sleep(POLL_GAP).await;
    }
}

async fn explain(store: &Store, contest: &ContestId, arguments: &Arguments) -> anyhow::Result<()> {
    let comparison = ShadowReport::saved(store, contest).await?.comparison;
    let verdicts = arguments.explain.iter().map(|id| {
        let found = comparison.verdicts.iter().find(|it| it.their_id == *id);
        found
            .map(|it| it.key.clone())
            .with_context(|| format!("no verdict differs for the submission \"{id}\""))
    });
    let ranks = arguments.explain_rank.iter().map(|id| {
        let found = comparison.ranks.iter().find(|it| it.their_id == *id);
        found
            .map(|it| it.key.clone())
            .with_context(|| format!("no rank differs for the team \"{id}\""))
    });
    let keys = verdicts.chain(ranks).collect::<anyhow::Result<_>>()?;
    let action = Action::Shadow(
        contest.clone(),
        ShadowAction::Explain(keys, arguments.reason.clone()),
    );
    Ok(store.write(AUTHOR, |it| it.perform(action)).await?)
}

fn verdict_line(report: &ShadowReport, it: &VerdictDifference) -> String {
    let result = |it: &ShadowResult| {
        let score = it.score.map(|it| format!(" with {it} points"));
        let time = it.time_ms.map(|it| format!(" in {it} ms"));
        let test = it.failed_test.map(|it| format!(" on test {it}"));
        it.verdict.clone() + &String::from_iter([score, time, test].into_iter().flatten())
    };
    let test = report.deciding_tests.get(&it.key);
    let test = test.map(|it| format!(" ({}: {} of {} ms)", it.name, it.time_ms, it.time_limit_ms));
    format!(
        "Submission {} at {} by {} to {}: {} there, {} here{}",
        it.their_id,
        it.contest_time,
        it.team_name,
        it.problem,
        result(&it.theirs),
        result(&it.ours),
        test.unwrap_or_default()
    )
}

fn rank_line(it: &RankDifference) -> String {
    let [there, here] = [it.theirs, it.ours].map(|it| match it.penalty {
        0 => format!("rank {} with {}", it.rank, it.score),
        minutes => format!("rank {} with {} in {minutes} minutes", it.rank, it.score),
    });
    format!(
        "Team {}, {}: {there} there, {here} here",
        it.their_id, it.team_name
    )
}

fn print(report: &ShadowReport, is_json: bool) -> anyhow::Result<()> {
    for warning in report.status.failure.iter().chain(&report.status.warnings) {
        eprintln!("warning: {}", printable(warning));
    }
    if is_json {
        return say_json(report);
    }
    let (comparison, counts) = (&report.comparison, &report.comparison.counts);
    for (flag, matches) in [
        ("problem", &report.problems),
        ("language", &report.languages),
    ] {
        for it in matches {
            match &it.ours {
                Some(ours) if *ours == it.id => {}
                Some(ours) => say(format!(
                    "The {flag} {} ({}) is {ours} here.",
                    it.id, it.name
                )),
                None if counts.held == 0 => {}
                None => say(format!(
                    "To match the {flag} {}, add --{flag} '{}=ID'.",
                    it.name, it.id
                )),
            }
        }
    }
    let verdicts = comparison
        .verdicts
        .iter()
        .map(|it| (verdict_line(report, it), &it.explanation));
    let ranks = comparison
        .ranks
        .iter()
        .map(|it| (rank_line(it), &it.explanation));
    for (line, explanation) in verdicts.chain(ranks) {
        match explanation {
            Some(it) => say(format!("{line}. Explained by {}: {}", it.by, it.reason)),
            None => say(format!("{line}.")),
        }
    }
    for held in &comparison.held {
        say(format!(
            "Held: {}. {}",
            first_few(&held.their_ids),
            held.reason
        ));
    }
    say(format!(
        "Verdicts: {} agree, {} differ, {} held, {} waiting here, {} waiting there. Ranks that differ: {}. Not explained: {}.",
        counts.agreeing,
        counts.differing,
        counts.held,
        counts.waiting_here,
        counts.waiting_there,
        comparison.ranks.len(),
        report.unexplained
    ));
    Ok(())
}
