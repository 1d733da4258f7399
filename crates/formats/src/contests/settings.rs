//! A contest's settings, as far as its files state them.

use podium_rules::Span;

use super::StatedRations;
use crate::draft::plain_line;
use crate::error::ReadError;
use crate::settings::Setting;

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StatedSettings {
    pub name: Option<String>,
    pub rules: Option<StatedRules>,
    pub duration: Option<Span>,
    pub freeze: Option<Span>,
    pub penalty_minutes: Option<u32>,
    /// How many decimals a score has.
    pub decimals: Option<u32>,
    pub submit_gap: Option<Span>,
    /// Each contestant has this long, from a start of their own.
    pub own_time: Option<Span>,
    pub rations: StatedRations,
    /// An account that has an address can be used only there.
    pub restricts_addresses: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatedRules {
    Icpc,
    Ioi,
}

/// A length as `H:MM:SS` or `H:MM`. A plain number is seconds, which is how PyYAML writes a length
/// that it has read.
pub(super) fn length(setting: &Setting<'_>) -> Result<Option<Span>, ReadError> {
    let parse = |text: &str| {
        let span = match text.matches(':').count() {
            0 => Span::seconds(
                text.parse::<u32>()
                    .ok()
                    .filter(|it| !(1..60).contains(it))?
                    .into(),
            ),
            1 => format!("{text}:00").parse().ok()?,
            _ => text.parse().ok()?,
        };
        (span >= Span::ZERO).then_some(span)
    };
    setting.parsed("a length such as 5:00:00", parse)
}

/// One line of text. Of several languages, English or else the first.
pub(super) fn name(setting: &Setting<'_>) -> Result<Option<String>, ReadError> {
    let first = setting.entries().ok().and_then(|it| it.into_iter().next());
    let own = first.map_or(setting.clone(), |(_, first)| setting.get("en").or(first));
    Ok(own
        .text()?
        .map(|it| plain_line(&it))
        .filter(|it| !it.is_empty()))
}

/// Names the keys of `file` that are set and are not among `known`. Hyphens count as underscores.
pub(super) fn unused_keys(
    file: &str,
    root: &Setting<'_>,
    known: &str,
) -> Result<Option<String>, ReadError> {
    let mut keys = root.entries()?;
    keys.retain(|(key, value)| {
        value.is_set() && !crate::pairing::is_among(&key.replace('-', "_"), known)
    });
    let keys = Vec::from_iter(keys.iter().take(30).map(|(key, _)| format!("{key:.40}")));
    Ok((!keys.is_empty()).then(|| {
        format!(
            "These settings of {file} are not imported: {}. Look at the contest's settings and clock.",
            keys.join(", ")
        )
    }))
}
