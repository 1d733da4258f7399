//! From the members of a group to its fraction and verdict.

use super::{Group, Scorer, Standing, VerdictRule};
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
    /// Whether the members after this one can no longer change the group's score.
    pub(super) fn stops_at(&self, member: &Standing) -> bool {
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
        self.stops_at(&Standing::nothing(Verdict::WrongAnswer))
    }
}

/// The part of its points that a group earns. `members` are its first, up to one that stopped it.
pub(super) fn fraction(group: &Group, members: &[Standing]) -> f64 {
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

/// Where all weights are zero, all weigh the same.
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

pub(super) fn first_failure(members: &[Standing]) -> Option<Verdict> {
    let failed = members.iter().find(|member| !member.is_accepted());
    failed.map(|member| member.verdict)
}

impl VerdictRule {
    /// `fraction` is what the members have earned together.
    pub(super) fn of(self, members: &[Standing], fraction: f64) -> Verdict {
        let failure = first_failure(members);
        let is_flawless = members.iter().all(|it| it.verdict == Verdict::Accepted);
        match self {
            Self::ByScore if fraction >= 1.0 => Verdict::Accepted,
            Self::ByScore if fraction > 0.0 => Verdict::PartiallyAccepted,
            Self::ByScore => failure.unwrap_or(Verdict::WrongAnswer),
            Self::AnyPassed if fraction < 1.0 && members.iter().any(Standing::is_accepted) => {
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
