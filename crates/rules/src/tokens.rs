//! Tokens, with which a team sees one submission's full results. The stock is never stored: it
//! follows from the rules and from the times at which tokens were used.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Span;

/// All times are on the team's own clock, so no token is gained during a pause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
pub struct TokenSupply {
    /// How many a team has at its start.
    #[schema(required)]
    pub initial: u32,
    /// How many it gains at the end of each `interval`.
    #[schema(required)]
    pub gain: u32,
    #[schema(required)]
    pub interval: Span,
    /// What a team would gain beyond this many is lost.
    pub max_held: Option<u32>,
    pub max_used: Option<u32>,
    /// The least time between two uses.
    #[schema(required)]
    pub gap: Span,
    /// Each problem has a stock of its own. Otherwise all problems share one.
    #[schema(required)]
    pub is_per_problem: bool,
}

/// A team's tokens at one time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
pub struct TokenStock {
    pub left: u32,
    /// When `left` next grows, if no token is used until then.
    pub next_gain: Option<Span>,
    /// Set while the gap after the last use lasts: when it ends.
    pub usable_from: Option<Span>,
}

impl Default for TokenSupply {
    fn default() -> Self {
        Self {
            initial: 2,
            gain: 2,
            interval: Span::minutes(30),
            max_held: None,
            max_used: None,
            gap: Span::ZERO,
            is_per_problem: false,
        }
    }
}

impl TokenSupply {
    /// `uses` are in ascending order.
    pub fn stock(&self, uses: &[Span], now: Span) -> TokenStock {
        let interval = self.interval.0.max(1);
        let max_held = i64::from(self.max_held.unwrap_or(u32::MAX));
        let (mut held, mut intervals) = (i64::from(self.initial), 0);
        let mut grown = |held: i64, time: Span| {
            let passed = (time.0 / interval - intervals).max(0);
            intervals += passed;
            let gained = passed.saturating_mul(self.gain.into());
            held.saturating_add(gained).min(max_held)
        };
        for &time in uses {
            held = (grown(held, time) - 1).max(0);
        }
        held = grown(held, now);
        let unused = self.max_used.map(|it| i64::from(it) - uses.len() as i64);
        let ceiling = unused.map_or(max_held, |it| it.clamp(0, max_held));
        let left = held.min(ceiling);
        TokenStock {
            left: left as u32,
            next_gain: (self.gain > 0 && left < ceiling).then(|| Span((intervals + 1) * interval)),
            usable_from: uses.last().map(|&it| it + self.gap).filter(|&it| it > now),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stock_follows_its_rules() {
        let usual = TokenSupply::default();
        let rules = |gain, max_held, max_used, gap| TokenSupply {
            gain,
            max_held,
            max_used,
            gap: Span::minutes(gap),
            ..usual
        };
        let cases: [(TokenSupply, &[i64], i64, _); 9] = [
            (usual, &[], 29, (2, Some(30), None)),
            (usual, &[], 30, (4, Some(60), None)),
            (usual, &[1, 2], 29, (0, Some(30), None)),
            (rules(0, None, None, 0), &[1], 300, (1, None, None)),
            (rules(2, Some(3), None, 0), &[], 95, (3, None, None)),
            // What was lost to the maximum does not come back with a use.
            (rules(2, Some(3), None, 0), &[91], 95, (2, Some(120), None)),
            (rules(2, None, Some(3), 0), &[1, 2], 60, (1, None, None)),
            (rules(0, None, None, 10), &[5], 14, (1, None, Some(15))),
            (rules(0, None, None, 10), &[5], 15, (1, None, None)),
        ];
        for (rules, uses, now, expected) in cases {
            let uses = Vec::from_iter(uses.iter().map(|&it| Span::minutes(it)));
            let stock = rules.stock(&uses, Span::minutes(now));
            let minutes = |time: Option<Span>| time.map(Span::whole_minutes);
            let seen = (
                stock.left,
                minutes(stock.next_gain),
                minutes(stock.usable_from),
            );
            assert_eq!(seen, expected, "{rules:?} with {uses:?} at minute {now}");
        }
    }
}
