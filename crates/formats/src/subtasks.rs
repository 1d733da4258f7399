//! Tells a test's subtask from its path, in a plain folder.

use std::sync::LazyLock;

use regex::Regex;

use crate::pattern::pattern;

/// The folder of a subtask, such as `subtask2` or `Group 2 (30 points)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SubtaskFolder<'a> {
    /// The folder's name, without its points.
    pub name: &'a str,
    pub points: Option<u32>,
}

/// The outermost folder of `path` that is named like a subtask.
pub fn subtask_in(path: &str) -> Option<SubtaskFolder<'_>> {
    static NAME: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"(?ix) ^(
                (?: sub[\ _-]?task | sub | st | group | grp | batch | subtarea | subtarefa | grupo
                  | grupa | gruppe | gruppo | groupe | teilaufgabe | podzadanie | подзадача | группа )
                [\ _.\#-]* (?: \d+ | [\ _-][a-z] ) )
              (?: [\ _(\[-]+ (\d{1,3}) [\ _-]* (?: p | pts? | points? | % )? [)\]]? | [\ _(\[-].* )? $",
        )
    });
    let (folders, _) = path.rsplit_once('/')?;
    let found = folders.split('/').find_map(|it| NAME.captures(it))?;
    Some(SubtaskFolder {
        name: found.get(1)?.as_str(),
        points: found.get(2).and_then(|it| it.as_str().parse().ok()),
    })
}
