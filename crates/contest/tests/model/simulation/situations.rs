//! Names the situations that a step has covered, so that a run can show that it met each.

use podium_rules::Phase;

use super::checks::Transition;
use super::system::Step;

impl Transition<'_> {
    pub fn situations(&self) -> Vec<String> {
        let kind: String = match self.step {
            Step::Clock(_, action) => format!("{action:?}"),
            Step::Assess(step) => format!("{step:?}").replace("Withdraw", "WithdrawMark"),
            step => format!("{step:?}"),
        };
        let kind = kind.split(['(', ' ']).next().unwrap();
        let mut situations = vec![format!(
            "{kind} {}",
            if self.is_taken { "taken" } else { "refused" }
        )];
        for (old, new) in self.before.0.contests.iter().zip(&self.after.0.contests) {
            let is_past = new.phase("", self.after.0.now) == Phase::Ended;
            let rare = [
                (
                    "a freeze is held",
                    !old.is_freeze_held && new.is_freeze_held,
                ),
                (
                    "an early end is taken back",
                    kind == "Resize"
                        && old.freeze == 0
                        && old.freeze_before_end == Some(new.freeze)
                        && new.freeze > 0,
                ),
                (
                    "breaks are merged",
                    kind == "RemoveInterval"
                        && new.breaks != old.breaks
                        && new.breaks.len() <= old.breaks.len(),
                ),
                ("a thaw is taken back", old.is_thawed && !new.is_thawed),
                (
                    "a final contest is thawed",
                    new.is_final && !old.is_thawed && new.is_thawed,
                ),
                (
                    "a team is edited under final results",
                    new.is_final && kind == "EditTeam" && self.is_taken,
                ),
                (
                    "extra time is paused",
                    kind == "Pause" && is_past && new.breaks.len() > old.breaks.len(),
                ),
                (
                    "a problem's id is taken over",
                    new.problems.iter().any(|it| {
                        old.removed
                            .get(&it.id)
                            .is_some_and(|old| old.serial != it.serial)
                    }),
                ),
            ];
            situations.extend(rare.iter().filter(|it| it.1).map(|it| it.0.to_owned()));
        }
        situations
    }
}
