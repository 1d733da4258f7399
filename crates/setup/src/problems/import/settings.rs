//! Takes an imported contest's name, rules and lengths.

use podium_contest::{
    Action, Contest, ContestKind, ContestSettings, Counted, Feedback, MachineRule, OwnTime, Refusal,
};
use podium_formats::contests::{ScoreMode, StatedRations, StatedRules, StatedSettings};
use podium_rules::board::{IcpcRules, IoiCounts, IoiRules, Rules};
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
    ration(settings, &stated.rations);
    if stated.restricts_addresses {
        settings.machine_rule = MachineRule::Seat;
    }
    let own_time = stated.own_time.map(|length| OwnTime {
        length,
        is_self_started: !settings.is_open,
    });
    settings.own_time = own_time.or(settings.own_time);
    let long_enough = schedule.duration.max(stated.own_time.unwrap_or_default());
    schedule.duration = stated.duration.unwrap_or(long_enough);
    schedule.freeze = stated
        .freeze
        .unwrap_or(schedule.freeze)
        .min(schedule.duration);
    contest
}

fn ration(settings: &mut ContestSettings, stated: &StatedRations) {
    settings.tokens = stated.tokens.or(settings.tokens);
    settings.max_submissions = stated.max_submissions.or(settings.max_submissions);
    let per_problem = &mut settings.max_submissions_per_problem;
    *per_problem = stated.max_submissions_per_problem.or(*per_problem);
    if stated.shows_every_test {
        settings.feedback = Feedback::Tests;
    } else if stated.tokens.is_some() {
        settings.feedback = Feedback::Hidden;
    }
    let Rules::Ioi(rules) = &mut settings.rules else {
        settings.counted = Counted::All;
        return;
    };
    (rules.counts, settings.counted) = match stated.score_mode {
        None => return,
        Some(ScoreMode::BestSubmission) => (IoiCounts::BestSubmission, Counted::All),
        Some(ScoreMode::BestPerSubtask) => (IoiCounts::BestPerSubtask, Counted::All),
        Some(ScoreMode::BestOfTokenedAndLast) => {
            (IoiCounts::BestSubmission, Counted::TokenedAndLast)
        }
    };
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

fn described(contest: &Contest) -> [(&'static str, String); 12] {
    let (settings, schedule) = (&contest.settings, &contest.schedule);
    let rules = match settings.rules {
        Rules::Icpc(it) => format!("ICPC, with a penalty of {} minutes", it.penalty_minutes),
        Rules::Ioi(it) => format!("IOI, with scores to {} decimals", it.decimals),
    };
    let stated = |value: Option<String>| value.unwrap_or_else(|| "None".to_owned());
    let cap = |limit: Option<u32>| stated(limit.map(|it| it.to_string()));
    let tokens = settings.tokens.map(|it| {
        let scope = if it.is_per_problem {
            " for each problem"
        } else {
            ""
        };
        format!(
            "{} at the start and {} every {}{scope}",
            it.initial, it.gain, it.interval
        )
    });
    let score = match (settings.counted, settings.rules) {
        (Counted::Chosen, _) => "The chosen submission",
        (Counted::TokenedAndLast, _) => "The best of those with a token and the last",
        (_, Rules::Ioi(it)) if it.counts == IoiCounts::BestSubmission => "The best submission",
        (_, Rules::Ioi(it)) if it.counts == IoiCounts::LastSubmission => "The last submission",
        _ => "The best result in each subtask",
    };
    [
        ("Name", settings.name.clone()),
        ("Rules", rules),
        ("Duration", schedule.duration.to_string()),
        ("Freeze", schedule.freeze.to_string()),
        ("Gap between submissions", settings.submit_gap.to_string()),
        ("Feedback", format!("{:?}", settings.feedback)),
        ("A problem's score", score.to_owned()),
        (
            "Each team's own time",
            stated(settings.own_time.map(|it| it.length.to_string())),
        ),
        ("Tokens", stated(tokens)),
        (
            "Cap on submissions to a problem",
            cap(settings.max_submissions_per_problem),
        ),
        ("Cap on all submissions", cap(settings.max_submissions)),
        ("Machines", format!("{:?}", settings.machine_rule)),
    ]
}
