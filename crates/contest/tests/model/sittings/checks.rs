//! Compares Podium with the model after a step.

use std::fmt::Debug;

use podium_contest::{BoardChoice, Feedback, Viewer};
use podium_rules::board::Rules;
use podium_rules::{Phase, Score};

use super::model::{FREEZE_MINUTES, Model, OWN_MINUTES, TEAMS};
use super::system::{System, address, contest_id, submission_id, team_id};

type CheckResult = Result<(), String>;

fn expect<T: PartialEq + Debug>(what: &str, seen: T, expected: T) -> CheckResult {
    match seen == expected {
        true => Ok(()),
        false => Err(format!(
            "{what}\n    seen: {seen:?}\nexpected: {expected:?}"
        )),
    }
}

pub fn check(system: &mut System, model: &Model) -> CheckResult {
    let public = Viewer::Public.reads_public_board(&system.state, &contest_id(), system.now);
    expect("the public sees the board", public, model.is_over())?;
    jury_board(system, model)?;
    verdicts(system, model)?;
    (0..TEAMS).try_for_each(|team| {
        let checked = secrets(system, model, team)
            .and_then(|()| rations(system, model, team))
            .and_then(|()| machines(system, model, team));
        checked.map_err(|broken| format!("team {team}: {broken}"))
    })
}

fn secrets(System { state, now, .. }: &System, model: &Model, team: usize) -> CheckResult {
    let (id, own) = (contest_id(), team_id(team));
    let (viewer, knows) = (Viewer::Team(&own), model.knows_problems(team));
    expect(
        "the phase",
        viewer.clock(state, &state.contests[&id]).phase(*now),
        model.phase(team),
    )?;
    let sees = [
        viewer.check_sees_problems(state, &id, *now).is_ok(),
        viewer.knows_problems(state, &state.contests[&id], *now),
        viewer.reads_public_board(state, &id, *now),
    ];
    expect("the problems and the board", sees, [knows; 3])?;
    let listed = viewer.submissions(state, &id, *now).len();
    expect(
        "the submissions",
        listed,
        model.submissions_of(team).filter(|_| knows).count(),
    )?;
    let read = state
        .clarifications
        .values()
        .map(|it| viewer.clarification(state, it, *now).is_some());
    let due = model
        .announcements
        .iter()
        .map(|&(_, is_early)| knows || is_early);
    expect("the announcements", Vec::from_iter(read), due.collect())
}

fn jury_board(system: &mut System, model: &Model) -> CheckResult {
    for row in system.jury_board().rows {
        let team = row.team.as_str().parse().unwrap();
        match model.settings.rules {
            Rules::Icpc(_) => expect("a penalty", row.penalty, model.penalty(team))?,
            Rules::Ioi(_) => expect(
                "a score",
                row.score,
                Score::points(model.score(team, |_| true)),
            )?,
        }
    }
    Ok(())
}

fn verdicts(System { state, now, .. }: &System, model: &Model) -> CheckResult {
    let results = state.results(&contest_id()).unwrap();
    let hides_all = model.settings.feedback == Feedback::Hidden;
    for (index, it) in model.submissions.iter().enumerate() {
        let stored = state.submission(&submission_id(index)).unwrap();
        let told = Viewer::Team(&stored.team)
            .judgement(state, stored)
            .is_some();
        expect(
            "a team knows its verdict",
            told,
            it.outcome.is_some() && model.is_told(it),
        )?;
        let is_frozen = !it.is_after_cut && model.own_minute(it) >= OWN_MINUTES - FREEZE_MINUTES;
        if !model.is_thawed && (hides_all || is_frozen) {
            expect(
                "the public knows a hidden verdict",
                results.public_judgement(stored).is_some(),
                false,
            )?;
        }
    }
    let rows = results.board(BoardChoice::Frozen, *now).rows;
    let tells = rows
        .iter()
        .flat_map(|it| &it.cells)
        .any(|it| it.judged > 0 || it.score > Score::ZERO);
    expect(
        "a board tells what feedback hides",
        hides_all && tells,
        false,
    )
}

fn rations(System { state, now, .. }: &System, model: &Model, team: usize) -> CheckResult {
    let (contest, own) = (&state.contests[&contest_id()], team_id(team));
    if matches!(model.settings.rules, Rules::Ioi(_)) {
        let expected = Score::points(model.score(team, |it| model.is_told(it)));
        expect(
            "its own score",
            state.team_standing(contest, &own).unwrap().score,
            expected,
        )?;
    }
    let ration = &state.rations(contest, &own, *now)[0];
    expect(
        "the submissions left",
        ration.submissions_left,
        model.submissions_left(team),
    )?;
    match model.phase(team) {
        Phase::Running | Phase::Paused => expect(
            "the tokens left",
            ration.tokens.map(|it| it.left),
            model.tokens_left(team),
        ),
        _ => Ok(()),
    }
}

fn machines(System { state, now, .. }: &System, model: &Model, team: usize) -> CheckResult {
    let account = state.account(&team.to_string()).unwrap();
    let admitted = [0, 1, 2].map(|it| state.check_machine(account, address(it), *now).is_ok());
    expect(
        "the machines that it may use",
        admitted,
        [0, 1, 2].map(|it| model.admits(team, it)),
    )?;
    let alerts = state
        .sitting(&contest_id(), &team_id(team))
        .into_iter()
        .flat_map(|it| &it.alerts);
    let expected = model.teams[team]
        .alerts
        .iter()
        .map(|it| (address(it.0), it.1));
    expect(
        "the alerts",
        Vec::from_iter(alerts.map(|it| (it.address, !it.is_seen))),
        expected.collect(),
    )
}
