//! A saved contest: a contest package as a folder or an archive, or an event feed alone.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use podium_formats::package::Package;
use podium_results::Mirror;
use serde_json::{Value, json};

use super::api::MAX_ZIP_BYTES;

const MAX_FEED_BYTES: u64 = 1 << 30;
const FEEDS: [&str; 3] = ["event-feed.ndjson", "event-feed.json", "event-feed"];
const ENDPOINTS: [&str; 10] = [
    "contest",
    "state",
    "judgement-types",
    "languages",
    "problems",
    "groups",
    "teams",
    "submissions",
    "judgements",
    "runs",
];

/// Errors are sentences for the jury. All of it blocks.
#[derive(Clone)]
pub struct Saved(Option<Package>);

fn read_feed(feed: impl Read) -> Result<Mirror, String> {
    let (mut mirror, mut feed) = (Mirror::default(), BufReader::new(feed.take(MAX_FEED_BYTES)));
    for line in feed.by_ref().split(b'\n') {
        mirror.read_line(&line.map_err(|error| format!("The feed cannot be read: {error}."))?);
    }
    match feed.get_ref().limit() {
        0 => Err("A feed can have at most 1 GiB. Leave out its runs.".to_owned()),
        _ => Ok(mirror),
    }
}

fn read_file(package: &Package, name: &str, limit: u64) -> Result<Vec<u8>, String> {
    let unreadable = |cause: &dyn std::fmt::Display| format!("{name} cannot be read: {cause}.");
    if package.size(name).is_some_and(|it| it.as_u64() > limit) {
        return Err(unreadable(&format!("it has more than {} MiB", limit >> 20)));
    }
    let (mut file, mut bytes) = (
        package.reader(name).map_err(|it| unreadable(&it))?,
        Vec::new(),
    );
    file.read_to_end(&mut bytes).map_err(|it| unreadable(&it))?;
    Ok(bytes)
}

fn read_json(package: &Package, name: &str) -> Result<Value, String> {
    let text = read_file(package, name, MAX_FEED_BYTES / 2)?;
    let json = serde_json::from_str(&podium_formats::text::decode(&text));
    json.map_err(|error| format!("{name} is not JSON: {error}."))
}

impl Saved {
    pub fn open(path: &Path) -> Result<(Self, Mirror), String> {
        let unreadable =
            |cause: &dyn std::fmt::Display| format!("{} cannot be read: {cause}.", path.display());
        if path.is_file() {
            let mut file = BufReader::new(File::open(path).map_err(|it| unreadable(&it))?);
            let head = String::from_utf8_lossy(file.fill_buf().map_err(|it| unreadable(&it))?);
            if head
                .trim_start_matches('\u{feff}')
                .trim_start()
                .starts_with('{')
            {
                return Ok((Self(None), read_feed(file)?));
            }
        }
        let package = Package::open(path).map_err(|it| unreadable(&it))?;
        let feed = FEEDS.into_iter().find(|it| package.is_file(it));
        let mirror = match feed {
            _ if package.is_file("contest.json") && package.is_file("submissions.json") => {
                let mut mirror = Mirror::default();
                for kind in ENDPOINTS {
                    let name = format!("{kind}.json");
                    if package.is_file(&name) {
                        mirror.apply(json!({"type": kind, "data": read_json(&package, &name)?}));
                    }
                }
                mirror
            }
            Some(feed) => read_feed(package.reader(feed).map_err(|it| unreadable(&it))?)?,
            None => {
                return Err(format!(
                    "{} holds no played contest: it has neither event-feed.ndjson nor contest.json with submissions.json.",
                    path.display()
                ));
            }
        };
        Ok((Self(Some(package)), mirror))
    }

    pub fn files(&self, id: &str) -> Result<Vec<u8>, String> {
        let package = self.0.as_ref();
        let package = package.ok_or("A feed alone has no sources. Give the whole package.")?;
        let mut files = package.files(&format!("submissions/{id}"));
        let zip = files.find(|it| it.ends_with(".zip"));
        let zip = zip.ok_or("The package does not have its source.")?;
        read_file(package, zip, MAX_ZIP_BYTES as u64)
    }

    pub fn scoreboard(&self) -> Option<Value> {
        read_json(self.0.as_ref()?, "scoreboard.json").ok()
    }
}
