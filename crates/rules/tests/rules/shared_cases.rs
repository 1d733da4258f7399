//! The tables in `tests/cases`, which the UI's unit tests read too.

use podium_rules::awards::{MedalPlaces, awards};
use podium_rules::board::{Audience, Cell, Rules, changed_rows};
use podium_rules::resolver::resolve;
use podium_rules::{Moment, Phase, Schedule, Span};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::board::board_under;

const CLOCK: &str = include_str!("../../../../tests/cases/clock.json");
const SPANS: &str = include_str!("../../../../tests/cases/spans.json");
const RANKING: &str = include_str!("../../../../tests/cases/ranking.json");
const RESOLVER: &str = include_str!("../../../../tests/cases/resolver.json");

#[derive(Deserialize)]
struct ClockCase {
    name: String,
    schedule: Schedule,
    readings: Vec<ClockReading>,
}

#[derive(Deserialize)]
struct ClockReading {
    now: Moment,
    extra: Span,
    contest_time: Span,
    phase: Phase,
}

#[derive(Deserialize)]
struct SpanCases {
    shown: Vec<SpanCase>,
    read: Vec<SpanCase>,
}

#[derive(Deserialize)]
struct SpanCase {
    text: String,
    millis: Option<Span>,
}

#[derive(Deserialize)]
struct RankingCase {
    name: String,
    rules: Rules,
    boards: Vec<ExpectedBoard>,
}

#[derive(Deserialize)]
struct ExpectedBoard {
    submissions: String,
    /// Unset for the first board of a case.
    changes: Option<Value>,
    rows: Value,
}

#[derive(Deserialize)]
struct ResolverCase {
    name: String,
    rules: Rules,
    submissions: String,
    medal_places: MedalPlaces,
    frozen: Value,
    steps: Value,
    revealed: Value,
}

fn cases<T: DeserializeOwned>(table: &str) -> Vec<T> {
    let cases: Vec<T> = serde_json::from_str(table).unwrap();
    assert!(!cases.is_empty());
    cases
}

/// `value` as the tables write it: as JSON, with each cell's default fields left out.
fn table_form(value: impl Serialize) -> Value {
    fn shorten_cells(value: &mut Value, empty_cell: &Value) {
        match value {
            Value::Object(cell) if cell.contains_key("judged") => {
                cell.retain(|name, field| *field != empty_cell[name]);
            }
            Value::Object(fields) => fields
                .values_mut()
                .for_each(|it| shorten_cells(it, empty_cell)),
            Value::Array(items) => items
                .iter_mut()
                .for_each(|it| shorten_cells(it, empty_cell)),
            _ => {}
        }
    }
    let mut value = serde_json::to_value(value).unwrap();
    shorten_cells(&mut value, &serde_json::to_value(Cell::default()).unwrap());
    value
}

#[test]
fn contest_time_and_phase_match_the_table() {
    for ClockCase {
        name,
        schedule,
        readings,
    } in cases(CLOCK)
    {
        for ClockReading {
            now,
            extra,
            contest_time,
            phase,
        } in readings
        {
            let found = (schedule.contest_time(now), schedule.phase(now, extra));
            assert_eq!(found, (contest_time, phase), "{name}, at {now:?}");
        }
    }
}

#[test]
fn spans_are_shown_and_read_as_in_the_table() {
    let SpanCases { shown, read } = serde_json::from_str(SPANS).unwrap();
    for SpanCase { text, millis } in shown {
        assert_eq!(millis.unwrap().to_string(), text);
    }
    for SpanCase { text, millis } in read {
        assert_eq!(text.parse().ok(), millis, "{text:?}");
    }
}

#[test]
fn boards_and_their_changes_match_the_table() {
    for RankingCase {
        name,
        rules,
        boards,
    } in cases(RANKING)
    {
        let mut previous: Option<Vec<_>> = None;
        for expected in boards {
            let rows = board_under(rules, Audience::Public, &expected.submissions);
            let changes = previous.map(|old| table_form(changed_rows(&old, &rows)));
            assert_eq!(table_form(&rows), expected.rows, "{name}");
            assert_eq!(changes, expected.changes, "{name}");
            previous = Some(rows);
        }
    }
}

#[test]
fn resolver_steps_match_the_table() {
    for case in cases::<ResolverCase>(RESOLVER) {
        let frozen = board_under(case.rules, Audience::Public, &case.submissions);
        let mut revealed = board_under(case.rules, Audience::Jury, &case.submissions);
        revealed.retain(|row| row.team.as_str() != "S");
        let awards = awards(&revealed, 2, case.medal_places, |_| &[]);
        let steps = resolve(case.rules, &frozen, &revealed, &awards);
        assert_eq!(table_form(frozen), case.frozen, "{}", case.name);
        assert_eq!(table_form(steps), case.steps, "{}", case.name);
        assert_eq!(table_form(revealed), case.revealed, "{}", case.name);
    }
}
