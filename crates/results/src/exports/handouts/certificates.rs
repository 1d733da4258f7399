//! One certificate for each team, on a page of its own.

use podium_contest::{RankingRow, RankingTable, Refusal, ResultStatus, check_text};
use podium_rules::Score;
use podium_rules::places::Place;

use super::{chosen_rows, page};
use crate::awards::distinction;
use crate::exports::ExportOptions;
use crate::html::escape;

const MAX_TEXT_CHARS: usize = 100;
const MAX_SIGNERS: usize = 3;
/// A team in more categories gets its best ones, so that the page holds them.
const MAX_PLACES: usize = 4;

pub fn certificates(table: &RankingTable, options: &ExportOptions) -> Result<String, Refusal> {
    match table.status {
        ResultStatus::Partial | ResultStatus::Frozen => Err(Refusal::conflict(
            "Certificates need the true results, which the public cannot see yet. Export the revealed view.",
        )),
        ResultStatus::Unfinished => Err(Refusal::conflict(
            "Certificates wait until every team has finished.",
        )),
        ResultStatus::Provisional | ResultStatus::Final => Ok(()),
    }?;
    let footer = footer(options)?;
    let mut rows = chosen_rows(table, options)?;
    if options.team.is_none() {
        rows.retain(|row| row.took_part && (options.awarded != Some(true) || has_award(row)));
    }
    if rows.is_empty() {
        return Err(Refusal::conflict(match options.awarded {
            Some(true) => "No team has a medal or a mention.",
            _ => "No team has taken part.",
        }));
    }
    let articles = String::from_iter(rows.iter().map(|row| certificate(table, row, &footer)));
    Ok(page(&format!("Certificates: {}", table.name), &articles))
}

fn has_award(row: &RankingRow) -> bool {
    places(row).iter().any(|it| it.award.is_some())
}

struct Achievement<'a> {
    category: Option<&'a str>,
    place: Place,
    award: Option<String>,
}

/// The places worth naming, the best award first. A place in the lower half is left unsaid.
fn places(row: &RankingRow) -> Vec<Achievement<'_>> {
    let overall = row.place.map(|it| (None, it, row.has_mention));
    let categories = row
        .categories
        .iter()
        .map(|it| (Some(it.category.as_str()), it.place, it.has_mention));
    let all = overall
        .into_iter()
        .chain(categories)
        .map(|(category, place, has_mention)| Achievement {
            category,
            place,
            award: distinction(place, has_mention),
        });
    let has_scored = row.score > Score::ZERO;
    let mut places = Vec::from_iter(
        all.filter(|it| it.award.is_some() || (has_scored && it.place.is_in_upper_half())),
    );
    places.sort_by_key(|it| {
        (
            it.award.is_none(),
            it.place.medal.map_or(u8::MAX, |it| it as u8),
        )
    });
    places.truncate(MAX_PLACES);
    places
}

fn certificate(table: &RankingTable, row: &RankingRow, footer: &str) -> String {
    let places = places(row);
    let best = places.first().filter(|it| it.award.is_some());
    let class = best
        .and_then(|it| it.place.medal)
        .map(|it| it.name().to_lowercase());
    let (heading, verb) = match best {
        Some(_) => ("Certificate of achievement", "for the result in"),
        None => ("Certificate of participation", "for taking part in"),
    };
    let lines = String::from_iter(places.iter().map(|it| {
        let award = it.award.as_ref().map(|it| format!("<strong>{it}</strong>"));
        let category = it
            .category
            .map(|it| format!(" in <bdi>{}</bdi>", escape(it)));
        let (award, category) = (award.unwrap_or_default(), category.unwrap_or_default());
        let Place { rank, among, .. } = it.place;
        format!("<p class=\"place\">{award} Place {rank} of {among}{category}</p>\n")
    }));
    let score = (!places.is_empty())
        .then(|| format!("<p>Score: {} of {}</p>\n", row.score, table.max_score));
    let (name, contest) = (escape(&row.team.name), escape(&table.name));
    let organization = escape(row.team.organization.as_deref().unwrap_or_default());
    // Smaller type keeps much text within the frame. The name's type is twice as large, and a place
    // takes as much room as 50 characters.
    let texts = [&name, &name, &contest, &organization]
        .into_iter()
        .map(|it| it.chars().count());
    let categories = places
        .iter()
        .map(|it| 50 + it.category.map_or(0, |it| it.chars().count()));
    let size = match texts.chain(categories).sum::<usize>() {
        0..=230 => "",
        231..=480 => " long",
        _ => " longest",
    };
    format!(
        "<article class=\"certificate {}{size}\">\n<div class=\"frame\">\n<h2>{heading}</h2>\n\
         <p>awarded to</p>\n<p class=\"name\"><bdi>{name}</bdi></p>\n<p><bdi>{organization}</bdi></p>\n\
         <p class=\"verb\">{verb}</p>\n<p class=\"contest\"><bdi>{contest}</bdi></p>\n{lines}{}{footer}</div>\n</article>\n",
        class.unwrap_or_default(),
        score.unwrap_or_default(),
    )
}

/// The date, and a line to sign on for each signer.
fn footer(options: &ExportOptions) -> Result<String, Refusal> {
    let date = options.date.as_deref().unwrap_or_default().trim();
    let signers = options.signers.as_deref().unwrap_or_default().split(';');
    let mut signers = Vec::from_iter(signers.map(str::trim).filter(|it| !it.is_empty()));
    if signers.len() > MAX_SIGNERS {
        return Err(Refusal::invalid(format!(
            "A certificate has room for {MAX_SIGNERS} signers."
        )));
    }
    for text in signers.iter().chain([&date]).filter(|it| !it.is_empty()) {
        check_text("A certificate's date or signer", text, MAX_TEXT_CHARS)?;
    }
    if signers.is_empty() {
        signers.push("For the jury");
    }
    let lines = String::from_iter(
        signers
            .iter()
            .map(|it| format!("<span><bdi>{}</bdi></span>", escape(it))),
    );
    Ok(format!(
        "<footer>\n<p><bdi>{}</bdi></p>\n<p class=\"signers\">{lines}</p>\n</footer>\n",
        escape(date)
    ))
}
