//! What a contest's list of problems says about one of them.

use std::time::Duration;

use bytesize::ByteSize;
use podium_rules::Score;

use crate::draft::ProblemDraft;
use crate::error::ReadError;
use crate::package::Package;
use crate::readers;
use crate::settings::SettingsFile;

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Listing {
    pub label: Option<String>,
    /// As `#rrggbb`.
    pub color: Option<String>,
    pub points: Option<Score>,
    pub name: Option<String>,
    pub time: Option<Duration>,
    pub memory: Option<ByteSize>,
    pub output: Option<ByteSize>,
    pub source: Option<ByteSize>,
}

impl Listing {
    /// Whether the problem can come out differently when its package is imported alone.
    pub fn has_content(&self) -> bool {
        self.time.is_some() || self.memory.or(self.output).or(self.source).is_some()
    }

    /// Fills in what the package does not state. Where both state a limit, the package's counts,
    /// since tools make the list from the packages and leave it behind when those change.
    pub fn apply(&self, package: &Package, draft: &mut ProblemDraft) -> Result<(), ReadError> {
        let name = &mut draft.problem.name;
        if let Some(listed) = &self.name
            && [package.name(), package.folder_name()].contains(&name.as_str())
        {
            name.clone_from(listed);
        }
        if !self.has_content() {
            return Ok(());
        }
        let is_plain = !readers::has_own_format(package);
        let is_icpc = draft.format.starts_with("ICPC");
        let metadata = SettingsFile::read(package, if is_icpc { "problem.yaml" } else { "" })?;
        let is_stated = |key| !is_plain && (!is_icpc || metadata.get("limits").get(key).is_set());
        let (limits, warnings) = (&mut draft.problem.limits, &mut draft.warnings);
        let mut overruled = |what: &str, listed: String, own: String| {
            warnings.extend((listed != own).then(|| {
                format!(
                    "The contest's list gives a {what} limit of {listed}, and the package one of \
                     {own}. The package's is used."
                )
            }));
        };
        if let Some(time) = self.time {
            match draft.inference.take().is_some() || is_plain {
                true => limits.time = time,
                false => overruled("time", format!("{time:?}"), format!("{:?}", limits.time)),
            }
        }
        for (key, listed, own) in [
            ("memory", self.memory, &mut limits.memory),
            ("output", self.output, &mut limits.output),
        ] {
            match listed {
                Some(listed) if is_stated(key) => {
                    overruled(key, listed.to_string(), own.to_string());
                }
                Some(listed) => *own = listed,
                None => {}
            }
        }
        limits.source = limits.source.or(self.source);
        if is_plain && self.time.is_some() {
            warnings.retain(|it| !it.contains("states no limits"));
        }
        Ok(())
    }
}
