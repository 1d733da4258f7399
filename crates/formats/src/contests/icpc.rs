//! An ICPC contest package, and the folders of DOMjudge and BAPCtools.

use bytesize::ByteSize;
use podium_rules::{Score, Span};

use super::listed::Entry;
use super::settings::{length, name, unused_keys};
use super::{Description, Listing, StatedRules, StatedSettings, people};
use crate::error::ReadError;
use crate::package::{Package, split_extension};
use crate::pairing::is_among;
use crate::settings::{Setting, SettingsFile};

const EXTENSIONS: [&str; 3] = ["json", "yaml", "yml"];
/// The keys of `contest.yaml` that are read, or that only describe the contest.
const KNOWN_KEYS: &str = "id name formal_name title short_name shortname duration \
    scoreboard_freeze_duration scoreboard_freeze_length scoreboard_freeze scoreboard_type \
    penalty_time problems problemset subtitle year author source source_url license rights_owner \
    test_session testsession print_time_limit print_timelimit banner logo location external_id \
    end_time activate_time activation_time countdown_pause_time scoreboard_thaw_time";
/// Parts of a contest package that describe the system which wrote it, or only decorate.
const HARMLESS: [&str; 9] = [
    "api",
    "api.json",
    "contest",
    "judgement-types.json",
    "languages.json",
    "organizations",
    "other-systems",
    "persons.json",
    "teams",
];
/// Files that tell what happened in a contest, which `podium_setup` reads, each with the other files
/// that it accounts for.
const PLAYED: [(&str, &str); 2] = [
    (
        "submissions.json",
        "submissions judgements.json runs.json state.json scoreboard.json awards.json event-feed.ndjson results.tsv",
    ),
    ("podium-contest.json", "clarifications.json README.txt"),
];
const COLORS: &str = "black 000000 blue 0000ff brown a52a2a cyan 00ffff gold ffd700 gray 808080 \
    green 008000 grey 808080 lime 00ff00 magenta ff00ff maroon 800000 navy 000080 olive 808000 \
    orange ffa500 pink ffc0cb purple 800080 red ff0000 silver c0c0c0 teal 008080 violet ee82ee \
    white ffffff yellow ffff00";

pub(super) fn is_manifest(file: &str) -> bool {
    let (stem, extension) = split_extension(file);
    is_among(stem, "contest problems problemset") && is_among(extension, "json yaml yml")
}

/// The file `stem`, as JSON or YAML, with its path. A list of problems can also be among them.
pub(super) fn data_file(
    folder: &Package,
    stem: &str,
) -> Result<Option<(String, SettingsFile)>, ReadError> {
    let mut files = folder.list("");
    if stem != "contest" {
        files.extend(folder.list("problems"));
    }
    let named = |extension| {
        let wanted = format!("{stem}.{extension}");
        let is_it = |name: &str| name.eq_ignore_ascii_case(&wanted);
        files.iter().find(|it| !it.is_dir && is_it(&it.name))
    };
    let read = |path: &String| Ok((path.clone(), SettingsFile::read_any(folder, path)?));
    let found = EXTENSIONS.iter().find_map(named);
    found.map(|it| read(&it.path)).transpose()
}

pub(super) fn read(folder: &Package) -> Result<Description, ReadError> {
    let mut description = Description {
        format: "ICPC contest package",
        settings: StatedSettings::default(),
        roster: None,
        list: None,
        known: Vec::from(HARMLESS.map(str::to_owned)),
        warnings: Vec::new(),
    };
    for (marker, parts) in PLAYED {
        let is_read = folder.is_file(marker);
        description.known.extend(
            parts
                .split(' ')
                .chain([marker])
                .filter(|_| is_read)
                .map(str::to_owned),
        );
    }
    for stem in ["problems", "problemset", "contest"] {
        let Some((path, file)) = data_file(folder, stem)? else {
            continue;
        };
        let root = file.root();
        if !root.is_set() {
            let warning = format!("The file {path} is empty, so nothing is taken from it.");
            description.warnings.push(warning);
        }
        if stem == "contest" {
            if root.is_set() && !root.is_map() {
                return Err(ReadError::invalid(path, "it should hold keys and values"));
            }
            description.settings = settings(&root)?;
            description
                .warnings
                .extend(unused_keys(&path, &root, &known_keys(folder))?);
        }
        let list = match root.is_map() {
            true => root.first_of(&["problems", "problemset"]),
            false => root,
        };
        if description.list.is_none()
            && stem != "contest"
            && file.root().is_set()
            && !list.is_list()
        {
            let fault = "it should hold a list of problems, each with an id and a label";
            return Err(ReadError::invalid(path, fault));
        }
        if description.list.is_none() && list.is_list() {
            let entries = entries(&path, &list, &mut description.warnings)?;
            description.list = Some((path.clone(), entries));
        }
        description.known.push(path);
    }
    people::read_icpc(folder, &mut description)?;
    Ok(description)
}

/// The clock of a contest that has started comes with its submissions.
fn known_keys(folder: &Package) -> String {
    let state = SettingsFile::read(folder, "state.json");
    let has_started = state.is_ok_and(|it| it.get("started").is_set());
    let clock = if has_started && folder.is_file("submissions.json") {
        "start_time"
    } else {
        ""
    };
    format!("{KNOWN_KEYS} {clock} podium_rules podium_breaks")
}

fn settings(root: &Setting<'_>) -> Result<StatedSettings, ReadError> {
    let get = |key: &str| root.first_of(&[key, &key.replace('_', "-")]);
    let duration = length(&get("duration"))?;
    let frozen_for = get("scoreboard_freeze_duration").or(get("scoreboard_freeze_length"));
    let frozen_from = length(&get("scoreboard_freeze"))?;
    let freeze = length(&frozen_for)?.or(duration
        .zip(frozen_from)
        .map(|(all, from)| (all - from).max(Span::ZERO)));
    if duration == Some(Span::ZERO) {
        return Err(get("duration").invalid("a length above zero, such as 5:00:00"));
    }
    if duration
        .zip(freeze)
        .is_some_and(|(all, freeze)| freeze > all)
    {
        return Err(frozen_for.invalid("a length of at most the duration"));
    }
    let minutes = |text: &str| match text.parse::<Span>() {
        Ok(span) => span.whole_minutes().try_into().ok(),
        Err(_) => text.parse().ok(),
    };
    let rules = |text: &str| match text {
        "pass-fail" => Some(StatedRules::Icpc),
        "score" => Some(StatedRules::Ioi),
        _ => None,
    };
    let names = ["name", "formal_name", "title", "short_name"].map(|key| name(&get(key)));
    Ok(StatedSettings {
        name: names.into_iter().find_map(Result::transpose).transpose()?,
        rules: get("scoreboard_type").parsed("pass-fail or score", rules)?,
        duration,
        // A contest that states its duration and no freeze has none.
        freeze: freeze.or(duration.and(Some(Span::ZERO))),
        penalty_minutes: get("penalty_time").parsed("minutes, such as 20", minutes)?,
        ..StatedSettings::default()
    })
}

fn entries(
    file: &str,
    list: &Setting<'_>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Entry>, ReadError> {
    let mut entries = Vec::new();
    for item in list.items() {
        let id = match item.is_map() {
            true => item.first_of(&["id", "short-name", "short_name", "shortname"]),
            false => item.clone(),
        };
        let id = name(&id)?.ok_or_else(|| id.invalid("the name of the problem's folder"))?;
        let stated = [item.get("rgb").text()?, item.get("color").text()?];
        let mut stated = stated.iter().flatten().filter(|it| !it.is_empty());
        let color = stated.clone().find_map(|it| color(it));
        if let Some(text) = stated.next().filter(|_| color.is_none()) {
            warnings.push(format!(
                "{file} gives {id} the colour \"{text:.40}\", which is not used. Write it as \
                 rgb: '#rrggbb'."
            ));
        }
        let is_blank = |(key, value): &(&str, Setting<'_>)| *key == "rgb" && !value.is_set();
        if color.is_none()
            && !file.ends_with(".json")
            && item.is_map()
            && item.entries()?.iter().any(is_blank)
        {
            warnings.push(format!(
                "{file} gives {id} an empty colour. In YAML, # begins a comment, so write it as \
                 rgb: '#rrggbb'."
            ));
        }
        let size = |key: &str, unit, units| {
            Ok::<_, ReadError>(item.get(key).size(unit, units)?.filter(|it| it.0 > 0))
        };
        let label = item.first_of(&["label", "letter"]);
        let fits = |text: &str| (text.chars().count() <= 8).then(|| text.to_owned());
        let time = item.first_of(&["time_limit", "time-limit", "timelimit"]);
        let listing = Listing {
            label: label
                .parsed("a label of at most 8 characters", fits)?
                .filter(|it| !it.is_empty()),
            color,
            points: item.get("points").score()?.filter(|it| *it != Score::ONE),
            name: name(&item.get("name"))?,
            time: time.seconds()?.filter(|it| !it.is_zero()),
            memory: size("memory_limit", ByteSize::mib(1), "MiB")?,
            output: size("output_limit", ByteSize::mib(1), "MiB")?,
            source: size("code_limit", ByteSize::kib(1), "KiB")?,
        };
        entries.push((item.get("ordinal").count()?, Entry::new(id, listing)));
    }
    if entries.iter().all(|(ordinal, _)| ordinal.is_some()) {
        entries.sort_by_key(|(ordinal, _)| *ordinal);
    }
    Ok(entries.into_iter().map(|(_, entry)| entry).collect())
}

/// `#rrggbb` for three or six hexadecimal digits, or for a common name.
fn color(text: &str) -> Option<String> {
    let text = text.to_lowercase();
    let words = Vec::from_iter(COLORS.split_whitespace());
    let named = words.chunks(2).find(|pair| pair[0] == text);
    let digits = named.map_or(text.trim_start_matches('#'), |pair| pair[1]);
    match digits.len() {
        _ if !digits.bytes().all(|it| it.is_ascii_hexdigit()) => None,
        3 => Some(
            digits
                .chars()
                .fold("#".to_owned(), |all, it| format!("{all}{it}{it}")),
        ),
        6 => Some(format!("#{digits}")),
        _ => None,
    }
}
