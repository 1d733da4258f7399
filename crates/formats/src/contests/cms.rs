//! A CMS contest in `italy_yaml`: `contest.yaml` with its tasks and users.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use podium_rules::Span;

use super::cms_rations;
use super::icpc::data_file;
use super::listed::Entry;
use super::people::text;
use super::settings::{name, unused_keys};
use super::{Description, Entrant, Listing, RosterSource, StatedRules, StatedSettings};
use crate::error::ReadError;
use crate::package::{Assembly, Package};
use crate::settings::{Setting, SettingsFile};

const TASK_FILE: &str = "task.yaml";
const KNOWN_KEYS: &str = "name nome_breve description nome tasks problemi users utenti teams start \
    inizio stop fine timezone location date logo score_precision min_submission_interval \
    per_user_time ip_restriction";

/// `None` if the folder's `contest.yaml` is not CMS's.
pub(super) fn read(folder: &Package) -> Result<Option<Description>, ReadError> {
    let Some((path, file)) = data_file(folder, "contest")? else {
        return Ok(None);
    };
    let root = file.root();
    let (tasks, users) = (
        root.first_of(&["tasks", "problemi"]),
        root.first_of(&["users", "utenti"]),
    );
    if !tasks.is_set() && !users.is_set() {
        return Ok(None);
    }
    let mut known = vec![path.clone()];
    let (mut entries, mut task_files) = (Vec::new(), Vec::new());
    for task in tasks.texts()? {
        let mut entry = Entry::new(task.clone(), Listing::default());
        // An older contest keeps a task's settings beside its folder.
        let beside = format!("{task}.yaml");
        let inside = format!("{task}/{TASK_FILE}");
        // A task's own reader reports a file that is missing or cannot be read.
        let own = [&inside, &beside].into_iter().find(|it| folder.is_file(it));
        task_files.extend(own.and_then(|it| SettingsFile::read(folder, it).ok()));
        if folder.is_file(&beside) && !folder.is_file(&inside) {
            let mut files = Assembly::default();
            files.add_folder("", folder, &task);
            files.add(TASK_FILE, folder, &beside);
            entry.package = Some(Ok(files.finish(&task, &task)));
            known.extend([beside, task]);
        }
        entries.push(entry);
    }
    let teams = users.items().into_iter().map(|user| entrant(&user, &root));
    let teams: Vec<Entrant> = teams.collect::<Result<_, _>>()?;
    let known_keys = format!("{KNOWN_KEYS} {}", cms_rations::KEYS);
    let mut warnings = Vec::from_iter(unused_keys(&path, &root, &known_keys)?);
    let rations = cms_rations::read(&root, &task_files, &mut warnings)?;
    Ok(Some(Description {
        format: "CMS contest",
        settings: StatedSettings {
            rations,
            ..settings(&root)?
        },
        roster: RosterSource::of(&path, teams),
        warnings,
        list: tasks.is_set().then_some((path, entries)),
        known,
    }))
}

fn settings(root: &Setting<'_>) -> Result<StatedSettings, ReadError> {
    let wanted = "a time such as 2025-03-01T09:00:00, or seconds since 1970";
    let start = root.first_of(&["start", "inizio"]).parsed(wanted, moment)?;
    let stop = root.first_of(&["stop", "fine"]);
    let duration = start
        .zip(stop.parsed(wanted, moment)?)
        .map(|(start, stop)| stop - start);
    // A contest that is always open has no length that a room could use.
    let duration = duration
        .filter(|it| (1..=MAX_SECONDS).contains(it))
        .map(Span::seconds);
    let own_time = root
        .get("per_user_time")
        .seconds()?
        .map(Span::from)
        .filter(|&it| it > Span::ZERO && duration.is_none_or(|duration| it < duration));
    let names = ["description", "nome", "name", "nome_breve"].map(|key| name(&root.get(key)));
    Ok(StatedSettings {
        name: names.into_iter().find_map(Result::transpose).transpose()?,
        rules: Some(StatedRules::Ioi),
        duration,
        freeze: Some(Span::ZERO),
        penalty_minutes: None,
        decimals: root.get("score_precision").count()?,
        submit_gap: root
            .get("min_submission_interval")
            .seconds()?
            .map(Span::from),
        own_time,
        rations: Default::default(),
        restricts_addresses: root.get("ip_restriction").flag()?,
    })
}

const MAX_SECONDS: i64 = 31 * 24 * 3600;

/// Seconds since 1970. Only differences are used, so a time with no zone is taken for UTC.
fn moment(text: &str) -> Option<i64> {
    let zoned = || text.parse::<Timestamp>().ok();
    let civil = || {
        TimeZone::UTC
            .to_timestamp(text.parse::<DateTime>().ok()?)
            .ok()
    };
    match text.parse::<f64>() {
        Ok(seconds) => (0.0..1e12).contains(&seconds).then_some(seconds as i64),
        Err(_) => zoned().or_else(civil).map(Timestamp::as_second),
    }
}

fn entrant(user: &Setting<'_>, root: &Setting<'_>) -> Result<Entrant, ReadError> {
    let username = user.get("username");
    let username = name(&username)?.ok_or_else(|| username.invalid("the user's login"))?;
    let first = name(&user.first_of(&["first_name", "nome"]))?;
    let last = name(&user.first_of(&["last_name", "cognome"]))?;
    let full = Vec::from_iter(first.into_iter().chain(last)).join(" ");
    let mut organization = text(&user.get("team"))?;
    for team in root.get("teams").items() {
        if !organization.is_empty() && text(&team.get("code"))? == organization {
            organization = name(&team.get("name"))?.unwrap_or(organization);
            break;
        }
    }
    // CMS also takes networks and lists, and a seat has one address.
    let address = user.get("ip").texts()?.join(",");
    Ok(Entrant {
        name: if full.is_empty() {
            username.clone()
        } else {
            full
        },
        username,
        password: user.get("password").verbatim()?.unwrap_or_default(),
        organization,
        is_hidden: user.first_of(&["hidden", "fake"]).flag()?,
        address: address
            .parse::<std::net::IpAddr>()
            .map_or(String::new(), |_| address),
    })
}
