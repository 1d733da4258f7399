//! Moments and lengths of time, and their forms as text.

use std::fmt;
use std::ops::{Add, Sub};
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// A point on the event's clock, in milliseconds since 1970 UTC.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema,
)]
pub struct Moment(pub i64);

/// A signed length of time, in milliseconds. As text it is `H:MM:SS`, with any number of hours.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema,
)]
pub struct Span(pub i64);

impl Span {
    pub const ZERO: Self = Self(0);

    pub const fn seconds(seconds: i64) -> Self {
        Self(seconds.saturating_mul(1000))
    }

    pub const fn minutes(minutes: i64) -> Self {
        Self(minutes.saturating_mul(60_000))
    }

    pub const fn hours(hours: i64) -> Self {
        Self(hours.saturating_mul(3_600_000))
    }

    pub fn whole_minutes(self) -> i64 {
        self.0.div_euclid(60_000)
    }

    /// Zero for a negative span.
    pub fn to_duration(self) -> Duration {
        Duration::from_millis(self.0.max(0).unsigned_abs())
    }
}

impl From<Duration> for Span {
    fn from(duration: Duration) -> Self {
        Self(duration.as_millis().try_into().unwrap_or(i64::MAX))
    }
}

impl Add<Span> for Moment {
    type Output = Self;

    fn add(self, span: Span) -> Self {
        Self(self.0.saturating_add(span.0))
    }
}

impl Sub for Moment {
    type Output = Span;

    fn sub(self, earlier: Self) -> Span {
        Span(self.0.saturating_sub(earlier.0))
    }
}

impl Add for Span {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Span {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

/// RFC 3339 in UTC, with milliseconds.
impl fmt::Display for Moment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let time = jiff::Timestamp::from_millisecond(self.0).unwrap_or(jiff::Timestamp::MAX);
        write!(formatter, "{time:.3}")
    }
}

/// The alternate form, `{:#}`, adds milliseconds.
impl fmt::Display for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let millis = self.0.unsigned_abs();
        let seconds = millis / 1000;
        let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
        write!(formatter, "{sign}{hours}:{minutes:02}:{:02}", seconds % 60)?;
        if formatter.alternate() {
            write!(formatter, ".{:03}", millis % 1000)?;
        }
        Ok(())
    }
}

#[derive(Debug, thiserror::Error)]
#[error("\"{0}\" is not a length of time; write it as H:MM:SS, for example 5:00:00")]
pub struct ParseSpanError(String);

impl FromStr for Span {
    type Err = ParseSpanError;

    fn from_str(text: &str) -> Result<Self, ParseSpanError> {
        parse_span(text.trim()).ok_or_else(|| ParseSpanError(text.to_owned()))
    }
}

fn parse_span(text: &str) -> Option<Span> {
    let number = |digits: &str, below: i64| {
        let plain = digits.bytes().all(|byte| byte.is_ascii_digit());
        digits.parse().ok().filter(|&value| plain && value < below)
    };
    let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let (text, fraction) = text.split_once('.').unwrap_or((text, "0"));
    let (hours, text) = text.split_once(':')?;
    let (minutes, seconds) = text.split_once(':')?;
    let span = Span::hours(number(hours, 1_000_000)?)
        + Span::minutes(number(minutes, 60)?)
        + Span::seconds(number(seconds, 60)?)
        + Span(number(&format!("{fraction:0<3.3}"), 1000)?);
    Some(Span(sign * span.0))
}

#[cfg(test)]
mod tests {
    use super::{Moment, Span};

    #[test]
    fn spans_survive_text_however_many_hours_they_have() {
        for text in ["189:28:47.000", "0:00:59.900", "-0:05:00.001"] {
            assert_eq!(format!("{:#}", text.parse::<Span>().unwrap()), text);
        }
        assert_eq!("5:00:00".parse::<Span>().unwrap(), Span::hours(5));
    }

    #[test]
    fn malformed_spans_are_refused() {
        for text in [
            "",
            "5",
            "5:00",
            "1:60:00",
            "1:00:+1",
            "1:00:00:00",
            "a:00:00",
        ] {
            assert!(text.parse::<Span>().is_err(), "{text}");
        }
    }

    #[test]
    fn moments_name_their_zone() {
        assert_eq!(Moment(1500).to_string(), "1970-01-01T00:00:01.500Z");
    }
}
