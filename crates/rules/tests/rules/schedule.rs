//! The contest clock, and the organizer's actions on it.

use podium_rules::{Break, ClockAction, Moment, Phase, Schedule, Span};

fn minute(minutes: i64) -> Moment {
    Moment(1_800_000_000_000) + Span::minutes(minutes)
}

/// A five-hour contest whose last hour is frozen, started at minute 0, after each action at its
/// minute.
fn after(actions: &[(i64, ClockAction)]) -> Result<Schedule, String> {
    let planned = Schedule::new(Span::hours(5), Span::hours(1)).expect("a valid schedule");
    let mut actions = [(0, ClockAction::Start)]
        .into_iter()
        .chain(actions.to_vec());
    actions
        .try_fold(planned, |it, (at, action)| it.after(action, minute(at)))
        .map_err(|error| error.to_string())
}

fn remove(from: i64, to: i64) -> ClockAction {
    let (from, to) = (minute(from), minute(to));
    ClockAction::RemoveInterval { from, to }
}

#[test]
fn an_unset_start_gives_no_contest_time() {
    let schedule = Schedule::new(Span::hours(5), Span::hours(5)).unwrap();
    assert_eq!(schedule.contest_time(minute(0)), Span::ZERO);
    assert_eq!(schedule.phase(minute(0), Span::ZERO), Phase::Waiting);
    assert!(!schedule.hides(minute(0)));
}

#[test]
fn the_freeze_includes_its_first_moment_and_the_contest_excludes_its_last() {
    let schedule = after(&[]).unwrap();
    assert!(!schedule.hides(minute(240) + Span(-1)));
    assert!(schedule.hides(minute(240)));
    let phase = |at, extra| schedule.phase(at, Span::minutes(extra));
    assert_eq!(phase(minute(300) + Span(-1), 0), Phase::Running);
    assert_eq!(phase(minute(300), 0), Phase::Ended);
    assert_eq!(phase(minute(300), 10), Phase::Running);
}

#[test]
fn a_pause_stops_the_clock_and_moves_the_end() {
    let paused = after(&[(10, ClockAction::Pause)]).unwrap();
    assert_eq!(paused.phase(minute(900), Span::ZERO), Phase::Paused);
    assert_eq!(paused.contest_time(minute(900)), Span::minutes(10));
    assert_eq!(paused.moment_of(paused.duration), None);
    let resumed = paused.after(ClockAction::Resume, minute(25)).unwrap();
    assert_eq!(resumed.moment_of(resumed.duration), Some(minute(315)));
}

#[test]
fn submissions_in_a_removed_interval_share_a_time_until_it_is_restored() {
    let removed = after(&[(60, remove(10, 30))]).unwrap();
    let times = [5, 12, 29, 31].map(|at| removed.contest_time(minute(at)).whole_minutes());
    assert_eq!(times, [5, 10, 10, 11]);
    let restore = ClockAction::RestoreInterval { from: minute(10) };
    assert_eq!(removed.after(restore, minute(61)).ok(), after(&[]).ok());
}

#[test]
fn a_removed_interval_joins_the_breaks_that_it_overlaps() {
    let earlier = [
        (9, remove(1, 3)),
        (9, remove(5, 7)),
        (10, ClockAction::Pause),
    ];
    for ((from, to), expected) in [
        ((2, 6), vec![(1, Some(7)), (10, None)]),
        ((0, 2), vec![(0, Some(3)), (5, Some(7)), (10, None)]),
        ((6, 10), vec![(1, Some(3)), (5, Some(10)), (10, None)]),
        ((6, 12), vec![(1, Some(3)), (5, None)]),
    ] {
        let breaks = after(&[&earlier[..], &[(15, remove(from, to))]].concat())
            .unwrap()
            .breaks;
        let expected = expected.into_iter().map(|(from, to)| Break {
            from: minute(from),
            to: to.map(minute),
        });
        assert_eq!(breaks, Vec::from_iter(expected), "{from} to {to}");
    }
}

#[test]
fn an_interval_can_begin_in_the_second_of_the_start() {
    let (from, to) = (minute(0) + Span(-999), minute(2));
    let removed = after(&[(9, ClockAction::RemoveInterval { from, to })]);
    assert_eq!(removed.unwrap(), after(&[(9, remove(0, 2))]).unwrap());
}

#[test]
fn extending_or_ending_a_frozen_contest_reveals_nothing() {
    let (duration, freeze) = (Span::hours(6), Span::hours(1));
    for action in [ClockAction::Resize { duration, freeze }, ClockAction::End] {
        let changed = after(&[(250, action)]).unwrap();
        assert!(changed.hides(minute(240)) && !changed.hides(minute(239)));
        assert_eq!(changed.contest_time(minute(100)), Span::minutes(100));
    }
}

#[test]
fn impossible_actions_name_their_cause() {
    let (duration, freeze) = (Span::minutes(5), Span::ZERO);
    for (actions, cause) in [
        (vec![(1, ClockAction::Start)], "already started"),
        (vec![(1, ClockAction::Resume)], "not paused"),
        (vec![(1, ClockAction::Thaw)], "only after the end"),
        (
            vec![(9, remove(1, 5)), (9, remove(2, 4))],
            "already does not count",
        ),
        (vec![(9, remove(-1, 5))], "between"),
        (vec![(9, remove(1, 10))], "between"),
        (
            vec![(9, ClockAction::Resize { duration, freeze })],
            "already played",
        ),
    ] {
        assert!(after(&actions).unwrap_err().contains(cause), "{cause}");
    }
}
