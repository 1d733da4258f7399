//! Takes an imported contest's name, rules and lengths.

use podium_contest::{Action, Contest, ContestKind, ContestSettings, Refusal};
use podium_formats::contests::{StatedRules, StatedSettings};
use podium_rules::board::{IcpcRules, IoiRules, Rules};
use podium_rules::{ClockAction, Span};
use serde::Serialize;
use utoipa::ToSchema;

use super::rehearsal::Rehearsal;

/// One setting that differs, with its values as people read them.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct SettingChange {
    pub setting: String,
    pub before: String,
    pub after: String,
}

/// `contest` with the stated settings.
pub(super) fn applied(contest: &Contest, stated: &StatedSettings) -> Contest {
    let mut contest = contest.clone();
    let (settings, schedule) = (&mut contest.settings, &mut contest.schedule);
    let other_rules = match (stated.rules, settings.rules) {
        (Some(StatedRules::Icpc), Rules::Ioi(_)) => Some(Rules::Icpc(IcpcRules::default())),
        (Some(StatedRules::Ioi), Rules::Icpc(_)) => Some(Rules::Ioi(IoiRules::default())),
        _ => None,
    };
    if let Some(rules) = other_rules {
        // What the organizer has not changed follows the rules, as in a new contest.
        let usual_feedback = |rules| ContestSettings::new("", Some(rules)).feedback;
        if settings.feedback == usual_feedback(settings.rules) {
            settings.feedback = usual_feedback(rules);
        }
        if matches!(rules, Rules::Ioi(_)) && schedule.freeze == Span::hours(1) {
            schedule.freeze = Span::ZERO;
        }
        settings.kind = match (settings.kind, rules) {
            (Some(ContestKind::Icpc), Rules::Ioi(_)) => Some(ContestKind::Olympiad),
            (Some(ContestKind::Olympiad), Rules::Icpc(_)) => Some(ContestKind::Icpc),
            (kind, _) => kind,
        };
        settings.rules = rules;
    }
    match &mut settings.rules {
        Rules::Icpc(it) => {
            it.penalty_minutes = stated.penalty_minutes.unwrap_or(it.penalty_minutes)
        }
        Rules::Ioi(it) => it.decimals = stated.decimals.unwrap_or(it.decimals),
    }
    settings.name = stated.name.clone().unwrap_or(settings.name.clone());
    settings.submit_gap = stated.submit_gap.unwrap_or(settings.submit_gap);
    schedule.duration = stated.duration.unwrap_or(schedule.duration);
    schedule.freeze = stated
        .freeze
        .unwrap_or(schedule.freeze)
        .min(schedule.duration);
    contest
}

pub(super) fn take(rehearsal: &mut Rehearsal, new: &Contest) -> Result<(), Refusal> {
    let old = rehearsal.state.contest(&new.id)?.clone();
    if old.settings != new.settings {
        rehearsal.perform(Action::SetContest(new.id.clone(), new.settings.clone()))?;
    }
    let (duration, freeze) = (new.schedule.duration, new.schedule.freeze);
    if (old.schedule.duration, old.schedule.freeze) != (duration, freeze) {
        let resize = ClockAction::Resize { duration, freeze };
        rehearsal.perform(Action::MoveClock(new.id.clone(), resize))?;
    }
    Ok(())
}

pub(super) fn changes(before: &Contest, after: &Contest) -> Vec<SettingChange> {
    let pairs = described(before).into_iter().zip(described(after));
    let change = |((setting, before), (_, after)): ((&str, _), (&str, _))| SettingChange {
        setting: setting.to_owned(),
        before,
        after,
    };
    pairs
        .map(change)
        .filter(|it| it.before != it.after)
        .collect()
}

fn described(contest: &Contest) -> [(&'static str, String); 6] {
    let (settings, schedule) = (&contest.settings, &contest.schedule);
    let rules = match settings.rules {
        Rules::Icpc(it) => format!("ICPC, with a penalty of {} minutes", it.penalty_minutes),
        Rules::Ioi(it) => format!("IOI, with scores to {} decimals", it.decimals),
    };
    [
        ("Name", settings.name.clone()),
        ("Rules", rules),
        ("Duration", schedule.duration.to_string()),
        ("Freeze", schedule.freeze.to_string()),
        ("Gap between submissions", settings.submit_gap.to_string()),
        ("Feedback", format!("{:?}", settings.feedback)),
    ]
}
