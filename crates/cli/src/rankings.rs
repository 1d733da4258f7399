//! `podium rankings`.

use std::path::PathBuf;

use anyhow::Context;
use podium_contest::{Action, CombinedRanking, RankingDay, RankingTable, ResultStatus};
use podium_results::awards::distinction;
use podium_results::exports::{self, column_titles, status_sentence};
use podium_rules::{RankingId, Score};
use podium_setup::rankings::add_ranking;
use podium_store::Store;
use serde_json::json;

use crate::event::{AUTHOR, Target, reading_event, with_event};
use crate::settings::{Settings, parse_pair};
use crate::standings::View;
use crate::{say, say_json, say_row};

/// Rank teams over several contests or by category. `podium export --ranking` writes the files
#[derive(clap::Subcommand)]
pub enum Command {
    /// List the event's combined rankings, with their settings
    List {
        /// The event's folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Print them as JSON
        #[arg(long)]
        json: bool,
    },
    /// Add a ranking over some contests
    Add {
        #[command(flatten)]
        ranking: NamedRanking,
        /// The contests that count, such as day1 day2=1.5. The weight is 1 unless it is given
        #[arg(required = true, value_name = "CONTEST[=WEIGHT]", value_parser = parse_day)]
        days: Vec<RankingDay>,
        /// Its title. By default, its id
        #[arg(long)]
        name: Option<String>,
        /// A setting, as for `podium rankings set`. Can be repeated
        #[arg(long = "set", value_name = "KEY=VALUE", value_parser = parse_pair)]
        settings: Vec<(String, String)>,
    },
    /// Change a ranking's settings: all of those given, or none
    Set {
        #[command(flatten)]
        ranking: NamedRanking,
        /// Such as days=day1,day2=2 medals_by=ioi categories=Junior,Senior is_published=yes
        #[arg(required = true, value_name = "KEY=VALUE", value_parser = parse_pair)]
        settings: Vec<(String, String)>,
    },
    /// Remove a ranking. Its contests stay
    Remove(NamedRanking),
    /// Print the ranks and medals of a ranking or, with no ID, of one contest
    Show {
        #[command(flatten)]
        target: Target,
        #[arg(conflicts_with = "contest")]
        id: Option<RankingId>,
        #[arg(long, value_enum, default_value_t = View::Public)]
        view: View,
        /// Print it as JSON
        #[arg(long)]
        json: bool,
    },
}

#[derive(clap::Args)]
pub struct NamedRanking {
    /// The event's folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The ranking's id
    id: RankingId,
}

fn parse_day(text: &str) -> anyhow::Result<RankingDay> {
    let (contest, weight) = text.rsplit_once('=').unwrap_or((text, "1"));
    let weight: Score = weight.parse().ok().with_context(|| {
        format!("\"{weight:.64}\" is not a weight. Write a number such as 2 or 0.4")
    })?;
    Ok(RankingDay {
        contest: contest.trim().parse()?,
        weight,
    })
}

/// `days` is written as for `add`, with commas between.
fn with_settings(
    ranking: &CombinedRanking,
    mut pairs: Vec<(String, String)>,
) -> anyhow::Result<CombinedRanking> {
    for (_, value) in pairs.iter_mut().filter(|it| it.0 == "days") {
        let days: Vec<_> = value.split(',').map(parse_day).collect::<Result<_, _>>()?;
        *value = json!(days).to_string();
    }
    Settings::of_schema("CombinedRanking")?.apply(ranking, &[], &pairs)
}

pub async fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::List { folder, json } => {
            reading_event(&folder, async |store| list(store, json)).await
        }
        Command::Add {
            ranking: NamedRanking { folder, id },
            days,
            name,
            settings,
        } => {
            let ranking = CombinedRanking::new(name.unwrap_or_else(|| id.to_string()), days);
            let ranking = with_settings(&ranking, settings)?;
            with_event(&folder, async |store| {
                let id = store
                    .write(AUTHOR, |it| add_ranking(it, Some(id), ranking))
                    .await?;
                say(format!("Added the ranking \"{id}\"."));
                Ok(())
            })
            .await
        }
        Command::Set {
            ranking: NamedRanking { folder, id },
            settings,
        } => {
            with_event(&folder, async |store| {
                let ranking = with_settings(store.read().ranking(&id)?, settings)?;
                let action = Action::PutRanking(id.clone(), ranking);
                store.write(AUTHOR, |it| it.perform(action)).await?;
                say(format!("Saved the ranking \"{id}\"."));
                Ok(())
            })
            .await
        }
        Command::Remove(NamedRanking { folder, id }) => {
            with_event(&folder, async |store| {
                let action = Action::RemoveRanking(id.clone());
                store.write(AUTHOR, |it| it.perform(action)).await?;
                say(format!("Removed the ranking \"{id}\"."));
                Ok(())
            })
            .await
        }
        Command::Show {
            target,
            id,
            view,
            json,
        } => {
            reading_event(&target.folder, async |store| {
                let (view, now) = (view.into(), store.now());
                let table = match id {
                    Some(id) => exports::ranking_table(&store.read(), &id, view, now)?,
                    None => {
                        let contest = target.contest(store)?;
                        exports::contest_table(&store.read(), &contest, view, now)?
                    }
                };
                warn_of(table.status);
                match json {
                    true => say_json(&table)?,
                    false => print(&table),
                }
                Ok(())
            })
            .await
        }
    }
}

fn warn_of(status: ResultStatus) {
    if status <= ResultStatus::Frozen {
        eprintln!(
            "warning: {} --view revealed gives the true results.",
            status_sentence(status)
        );
    }
}

fn list(store: &Store, json: bool) -> anyhow::Result<()> {
    let rankings = store.read().event.rankings.clone();
    if json {
        let listed = rankings
            .iter()
            .map(|(id, it)| json!({"id": id, "name": it.name, "settings": it}));
        return say_json(&Vec::from_iter(listed));
    }
    let settings = Settings::of_schema("CombinedRanking")?;
    for (id, ranking) in &rankings {
        say(id.as_str());
        let days = Vec::from_iter(
            ranking
                .days
                .iter()
                .map(|it| format!("{}={}", it.contest, it.weight)),
        );
        for (setting, value) in settings.values(&json!(ranking)) {
            let value = if setting.key == "days" {
                days.join(",")
            } else {
                value
            };
            say(format!("  {}={value}", setting.key));
        }
    }
    Ok(())
}

fn print(table: &RankingTable) {
    let titles = Vec::from_iter(column_titles(table));
    say_row(
        ["Rank", "Score"]
            .into_iter()
            .chain(titles.iter().map(String::as_str))
            .chain(["Team", "Awards"]),
    );
    for row in &table.rows {
        let or_dash = |it: Option<String>| it.unwrap_or_else(|| "-".to_owned());
        let mut fields = vec![
            or_dash(row.place.map(|it| it.rank.to_string())),
            row.score.to_string(),
        ];
        fields.extend(
            row.scores
                .iter()
                .map(|it| or_dash(it.map(|it| it.to_string()))),
        );
        let categories = row.categories.iter().map(|it| {
            let award = distinction(it.place, it.has_mention).map(|it| format!(", {it}"));
            format!(
                "{}: rank {}{}",
                it.category,
                it.place.rank,
                award.unwrap_or_default()
            )
        });
        let overall = row.place.and_then(|it| distinction(it, row.has_mention));
        fields.push(row.team.name.clone());
        fields.push(Vec::from_iter(overall.into_iter().chain(categories)).join("; "));
        say_row(fields.iter().map(String::as_str));
    }
}
