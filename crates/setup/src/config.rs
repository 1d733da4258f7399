//! `config.json`: the settings that belong to the hosting of an event, not to its contests.

use std::fs::{self, File};
use std::io::{ErrorKind, Read, Write};
use std::net::{Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};

use podium_contest::{Refusal, check_text};
use podium_link::LinkSettings;
use podium_runner::LanguageSettings;
use podium_store::StoreError;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::addresses;

const FILE: &str = "config.json";
const MAX_BYTES: u64 = 1 << 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    /// Takes effect at the next start, as do `https` and `metrics`. By default, port 8080 on all
    /// addresses, or the next port that is free.
    #[schema(value_type = Option<String>)]
    #[serde(deserialize_with = "addresses::listen")]
    pub listen: Option<SocketAddr>,
    pub https: bool,
    /// The address at which Prometheus may read `/metrics`. Null switches metrics off.
    #[schema(value_type = Option<String>)]
    #[serde(deserialize_with = "addresses::metrics")]
    pub metrics: Option<SocketAddr>,
    /// The number of judging slots. By default, one for each core that can be spared.
    pub slots: Option<usize>,
    pub job_deadline_seconds: u64,
    pub keep_job_files: bool,
    /// A team whose account names a seat's address may sign in from it without a password.
    pub seat_sign_in: bool,
    /// Where backups go. By default, under the user's data folder.
    #[schema(value_type = Option<String>)]
    pub backup_folder: Option<PathBuf>,
    pub backup_interval_seconds: u64,
    /// A program and its arguments, such as `["lp"]`. It reads a printout from standard input.
    pub print_command: Vec<String>,
    pub canned_answers: Vec<String>,
    pub languages: LanguageSettings,
    pub link: LinkSettings,
}

impl Default for Config {
    fn default() -> Self {
        let answers = ["Yes.", "No.", "No comment.", "Read the problem statement."];
        Self {
            listen: None,
            https: false,
            metrics: Some((Ipv4Addr::LOCALHOST, 6060).into()),
            slots: None,
            job_deadline_seconds: 600,
            keep_job_files: false,
            seat_sign_in: false,
            backup_folder: None,
            backup_interval_seconds: 120,
            print_command: Vec::new(),
            canned_answers: answers.map(String::from).into(),
            languages: LanguageSettings::default(),
            link: LinkSettings::default(),
        }
    }
}

impl Config {
    /// Reads `config.json`. Returns the defaults if the event has no such file.
    pub fn load(folder: &Path) -> Result<Self, StoreError> {
        let path = folder.join(FILE);
        let mut bytes = Vec::new();
        match File::open(&path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes)) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Self::default()),
            read => read.map_err(StoreError::io("read", &path))?,
        };
        let invalid = |cause: String| Refusal::invalid(format!("{}: {cause}", path.display()));
        if bytes.len() as u64 > MAX_BYTES {
            return Err(invalid("it can have at most 1 MiB".into()).into());
        }
        let parsed = serde_json::from_str::<Self>(&podium_formats::text::decode(&bytes));
        let config = parsed.map_err(|error| match error.is_eof() {
            true => invalid(format!(
                "{error}. Copy it from a backup, or delete it to get the usual settings."
            )),
            false => invalid(error.to_string()),
        })?;
        config.check().map_err(|refusal| invalid(refusal.message))?;
        Ok(config)
    }

    /// Replaces the file atomically.
    pub fn save(&self, folder: &Path) -> Result<(), StoreError> {
        let path = folder.join(FILE);
        let part = path.with_added_extension("part");
        let text = serde_json::to_string_pretty(self)? + "\n";
        File::create(&part)
            .and_then(|mut file| {
                file.write_all(text.as_bytes())
                    .and_then(|()| file.sync_all())
            })
            .and_then(|()| fs::rename(&part, &path))
            .map_err(StoreError::io("write", &path))
    }

    /// Whether the two configurations differ in which of the host's programs run, or in where files
    /// are written. Only an admin at the host may make such a change.
    pub fn differs_in_host_access(&self, other: &Self) -> bool {
        (&self.backup_folder, &self.print_command, &self.languages)
            != (&other.backup_folder, &other.print_command, &other.languages)
            || !self.link.runs_the_same_as(&other.link)
    }

    pub fn check(&self) -> Result<(), Refusal> {
        let ranges = [
            ("slots", self.slots.unwrap_or(0) as u64, 0, 256),
            ("job_deadline_seconds", self.job_deadline_seconds, 1, 86_400),
            (
                "backup_interval_seconds",
                self.backup_interval_seconds,
                1,
                86_400,
            ),
            (
                "the number of canned_answers",
                self.canned_answers.len() as u64,
                0,
                50,
            ),
        ];
        for (name, value, min, max) in ranges {
            if !(min..=max).contains(&value) {
                return Err(Refusal::invalid(format!(
                    "{name} must be from {min} to {max}, not {value}."
                )));
            }
        }
        if self
            .backup_folder
            .as_ref()
            .is_some_and(|it| !it.is_absolute())
        {
            return Err(Refusal::invalid(
                "backup_folder must be a full path, which begins with /.",
            ));
        }
        self.canned_answers
            .iter()
            .try_for_each(|it| check_text("A canned answer", it, 1000))?;
        self.link.validate().map_err(Refusal::invalid)?;
        self.languages.validate().map_err(Refusal::invalid)
    }
}
