//! Combines the results of a group's members into the group's fraction and verdict.

use super::{Group, ScoredResult, Scorer, VerdictRule};
use crate::Verdict;

/// omegaUp's order, worst first.
const SEVERITY: [Verdict; 7] = [
    Verdict::RestrictedFunction,
    Verdict::MemoryLimit,
    Verdict::RuntimeError,
    Verdict::TimeLimit,
    Verdict::OutputLimit,
    Verdict::WrongAnswer,
    Verdict::PresentationError,
];

impl Scorer {
    /// Whether `member` decides the group's score, so that later members cannot change it.
    pub(super) fn stops_at(&self, member: &ScoredResult) -> bool {
        match self {
            Self::AllOrNothing => !member.is_full(),
            Self::Sum => false,
            Self::SumIfNotZero | Self::Min | Self::Product | Self::AtMost(_) => {
                member.fraction <= 0.0
            }
            Self::Grader(grader) => !grader.continues_after_failure && !member.is_accepted(),
        }
    }

    pub(super) fn can_stop(&self) -> bool {
        self.stops_at(&ScoredResult::nothing(Verdict::WrongAnswer))
    }
}

/// The fraction of its points that a group earns. `members` are the results of its members in
/// order, and may end at the member that decided the score.
pub(super) fn fraction(group: &Group, members: &[ScoredResult]) -> f64 {
    let fractions = members.iter().map(|member| member.fraction);
    match group.scorer {
        _ if members.iter().any(|member| group.scorer.stops_at(member)) => 0.0,
        Scorer::AllOrNothing | Scorer::AtMost(_) => 1.0,
        Scorer::Min => fractions.reduce(f64::min).unwrap_or(1.0),
        Scorer::Product => fractions.product(),
        Scorer::Sum | Scorer::SumIfNotZero | Scorer::Grader(_) => {
            let weights = group.members.iter().map(|member| member.weight().as_f64());
            weighted_mean(&fractions.zip(weights).collect::<Vec<_>>())
        }
    }
}

/// The mean of `(value, weight)` pairs. If all weights are zero, the values count equally.
pub(super) fn weighted_mean(parts: &[(f64, f64)]) -> f64 {
    let whole: f64 = parts.iter().map(|(_, weight)| weight).sum();
    if whole > 0.0 {
        parts
            .iter()
            .map(|(part, weight)| part * weight)
            .sum::<f64>()
            / whole
    } else if parts.is_empty() {
        1.0
    } else {
        parts.iter().map(|(part, _)| part).sum::<f64>() / parts.len() as f64
    }
}

pub(super) fn first_failure(members: &[ScoredResult]) -> Option<Verdict> {
    let failed = members.iter().find(|member| !member.is_accepted());
    failed.map(|member| member.verdict)
}

impl VerdictRule {
    /// `fraction` is what the members have earned together.
    pub(super) fn of(self, members: &[ScoredResult], fraction: f64) -> Verdict {
        let failure = first_failure(members);
        let is_flawless = members.iter().all(|it| it.verdict == Verdict::Accepted);
        match self {
            Self::ByScore if fraction >= 1.0 => Verdict::Accepted,
            Self::ByScore if fraction > 0.0 => Verdict::PartiallyAccepted,
            Self::ByScore => failure.unwrap_or(Verdict::WrongAnswer),
            Self::AnyPassed if fraction < 1.0 && members.iter().any(ScoredResult::is_accepted) => {
                Verdict::PartiallyAccepted
            }
            Self::AnyPassed => Self::ByScore.of(members, fraction),
            Self::FirstFailure => failure.unwrap_or(if fraction >= 1.0 {
                Verdict::Accepted
            } else {
                Verdict::PartiallyAccepted
            }),
            Self::Worst => {
                let mut worst = SEVERITY.into_iter();
                match worst.find(|verdict| members.iter().any(|it| it.verdict == *verdict)) {
                    None if is_flawless => Verdict::Accepted,
                    None | Some(Verdict::WrongAnswer) if fraction > 0.0 => {
                        Verdict::PartiallyAccepted
                    }
                    worst => worst.unwrap_or(Verdict::WrongAnswer),
                }
            }
        }
    }
}
