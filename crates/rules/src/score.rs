//! Points, as exact fixed-point numbers.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Sub};
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use utoipa::ToSchema;

const SCALE: i64 = 1_000_000;
const DECIMALS: u32 = 6;

/// Points, in fixed point with six decimals. A half rounds away from zero. In JSON, a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, ToSchema)]
#[schema(value_type = f64)]
pub struct Score(i64);

impl Score {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self::points(1);
    pub const HUNDRED: Self = Self::points(100);

    pub const fn points(points: i64) -> Self {
        Self(points.saturating_mul(SCALE))
    }

    pub const fn from_millionths(millionths: i64) -> Self {
        Self(millionths)
    }

    pub const fn millionths(self) -> i64 {
        self.0
    }

    /// `None` for a value that is not finite or does not fit.
    pub fn from_f64(points: f64) -> Option<Self> {
        let millionths = (points * SCALE as f64).round();
        (millionths.abs() < i64::MAX as f64).then_some(Self(millionths as i64))
    }

    pub fn as_f64(self) -> f64 {
        self.0 as f64 / SCALE as f64
    }

    /// This score times `part / whole`, or zero when `whole` is zero.
    pub fn share(self, part: Self, whole: Self) -> Self {
        self.rounded_share(part, whole, DECIMALS)
    }

    /// Like [`Self::share`], but rounded to `decimals`, once and from the exact value.
    pub fn rounded_share(self, part: Self, whole: Self, decimals: u32) -> Self {
        if whole == Self::ZERO {
            return Self::ZERO;
        }
        let unit = 10_i64.pow(DECIMALS.saturating_sub(decimals));
        let product = i128::from(self.0) * i128::from(part.0);
        Self(divide_rounding(product, i128::from(whole.0) * i128::from(unit)).saturating_mul(unit))
    }

    /// The sum of each score times its weight. The exact sum is rounded once, to six decimals.
    pub fn weighted_sum(terms: impl Iterator<Item = (Self, Self)>) -> Self {
        let products = terms.map(|(score, weight)| i128::from(score.0) * i128::from(weight.0));
        Self(divide_rounding(
            products.fold(0, i128::saturating_add),
            SCALE.into(),
        ))
    }

    /// With its sign, as `+5` or `-2.5`.
    pub fn signed(self) -> String {
        let plus = if self > Self::ZERO { "+" } else { "" };
        format!("{plus}{self}")
    }

    pub fn round(self, decimals: u32) -> Self {
        self.rounded_share(Self::ONE, Self::ONE, decimals)
    }
}

fn divide_rounding(dividend: i128, divisor: i128) -> i64 {
    let magnitude = dividend.saturating_abs().saturating_add(divisor.abs() / 2) / divisor.abs();
    let quotient = magnitude * dividend.signum() * divisor.signum();
    quotient.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}

impl Add for Score {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Score {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Sum for Score {
    fn sum<I: Iterator<Item = Self>>(scores: I) -> Self {
        scores.fold(Self::ZERO, Add::add)
    }
}

impl fmt::Display for Score {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        let text = format!(
            "{sign}{}.{:06}",
            (self.0 / SCALE).unsigned_abs(),
            (self.0 % SCALE).unsigned_abs()
        );
        formatter.pad(text.trim_end_matches('0').trim_end_matches('.'))
    }
}

#[derive(Debug, thiserror::Error)]
#[error("\"{0}\" is not a score; write a number such as 12.5")]
pub struct ParseScoreError(String);

impl FromStr for Score {
    type Err = ParseScoreError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let points = text.trim().parse().ok().and_then(Self::from_f64);
        points.ok_or_else(|| ParseScoreError(text.to_owned()))
    }
}

impl Serialize for Score {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0 % SCALE == 0 {
            serializer.serialize_i64(self.0 / SCALE)
        } else {
            serializer.serialize_f64(self.as_f64())
        }
    }
}

impl<'de> Deserialize<'de> for Score {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let points = f64::deserialize(deserializer)?;
        Self::from_f64(points).ok_or_else(|| de::Error::custom(ParseScoreError(points.to_string())))
    }
}

#[cfg(test)]
mod tests {
    use super::Score;

    #[test]
    fn a_half_rounds_away_from_zero() {
        for (text, decimals, rounded) in [
            ("2.5", 0, "3"),
            ("-2.5", 0, "-3"),
            ("0.125", 2, "0.13"),
            ("2.675", 2, "2.68"),
            ("-0.4", 0, "0"),
            ("100", 2, "100"),
        ] {
            let score: Score = text.parse().unwrap();
            assert_eq!(score.round(decimals).to_string(), rounded);
        }
    }

    #[test]
    fn a_share_is_rounded_from_its_exact_value() {
        let (part, whole) = (Score::from_millionths(14_999), Score::points(3));
        assert_eq!(Score::ONE.share(part, whole).to_string(), "0.005");
        assert_eq!(Score::ONE.rounded_share(part, whole, 2), Score::ZERO);
    }

    #[test]
    fn whole_scores_are_json_integers() {
        let third = Score::HUNDRED.share(Score::ONE, Score::points(3));
        let json = serde_json::to_string(&[Score::HUNDRED, third]).unwrap();
        assert_eq!(json, "[100,33.333333]");
        let read: [Score; 2] = serde_json::from_str(&json).unwrap();
        assert_eq!(read, [Score::HUNDRED, third]);
    }

    #[test]
    fn values_that_are_not_finite_are_refused() {
        for text in ["nan", "inf", "1e300", "ten"] {
            assert!(text.parse::<Score>().is_err(), "{text}");
        }
    }
}
