//! Computes a contest's boards. The frozen board is computed without the hidden verdicts, not
//! filtered afterwards.

use std::collections::BTreeMap;
use std::sync::Arc;

use podium_rules::board::{
    Audience, RowChange, Rules, Standings, TeamLine, changed_rows, replace_lines, rows_of,
};
use podium_rules::{Moment, Schedule, Score, Span};

use crate::{
    BoardChoice, BoardKind, BoardProblem, BoardTeam, BoardView, Contest, State, Submission, Team,
};

/// Keeps one board of one contest up to date. Recomputes only the lines of teams that changed.
pub struct BoardCache {
    kind: BoardKind,
    last: ComputedBoard,
    /// The board of a final contest, which takes the place of the computed one.
    sealed: Option<BoardView>,
}

/// How a board differs from what it was.
#[derive(Debug, PartialEq)]
pub enum BoardChange {
    /// Its rules, problems or teams differ.
    Frame,
    Rows(Vec<RowChange>),
}

impl BoardChange {
    /// `None` if the boards look the same.
    pub fn between(old: &BoardView, new: &BoardView) -> Option<Self> {
        if (old.rules, &old.problems, &old.teams) != (new.rules, &new.problems, &new.teams) {
            return Some(Self::Frame);
        }
        Self::of_rows(changed_rows(&old.rows, &new.rows))
    }

    fn of_rows(rows: Vec<RowChange>) -> Option<Self> {
        (!rows.is_empty()).then_some(Self::Rows(rows))
    }
}

struct ComputedBoard {
    /// The state's `results_revision` when the board was last updated.
    revision: u64,
    has_started: bool,
    /// The board without its rows, which come from `lines`.
    frame: BoardView,
    lines: Vec<TeamLine>,
}

impl BoardCache {
    pub fn new(state: &State, contest: &Contest, kind: BoardKind, now: Moment) -> Self {
        let (choice, seal) = (contest.board_for(kind), state.seal(&contest.id));
        Self {
            kind,
            last: ComputedBoard::new(state, contest, choice, now),
            sealed: seal.map(|seal| seal.board(choice).clone()),
        }
    }

    /// The board as of the last update. Unlike an update, this builds and ranks every row.
    pub fn view(&self) -> BoardView {
        self.sealed.clone().unwrap_or_else(|| self.last.view())
    }

    /// `None` if the board looks as it did.
    pub fn update(&mut self, state: &State, contest: &Contest, now: Moment) -> Option<BoardChange> {
        let changed = state.teams_changed_since(self.last.revision);
        let Some(changed) = changed.filter(|_| self.last.has_started == contest.has_started(now))
        else {
            let old = std::mem::replace(self, Self::new(state, contest, self.kind, now));
            return BoardChange::between(&old.view(), &self.view());
        };
        self.last.revision = state.results_revision;
        if changed.is_empty() || self.sealed.is_some() {
            return None;
        }
        let choice = contest.board_for(self.kind);
        let teams = self.last.lines.iter().map(TeamLine::team).enumerate();
        let new = teams.filter(|it| changed.contains(it.1));
        let new = new.filter_map(|(position, id)| {
            let (team, own) = (state.teams.get(id), state.submissions_of(id));
            Some((
                position,
                lines(state, contest, choice, now, team, own).pop()?,
            ))
        });
        let new = BTreeMap::from_iter(new);
        BoardChange::of_rows(replace_lines(&mut self.last.lines, new))
    }
}

/// Computes a board from the current records, whether or not the contest is final.
pub(crate) fn live_board(
    state: &State,
    contest: &Contest,
    choice: BoardChoice,
    now: Moment,
) -> BoardView {
    ComputedBoard::new(state, contest, choice, now).view()
}

impl ComputedBoard {
    fn new(state: &State, contest: &Contest, choice: BoardChoice, now: Moment) -> Self {
        let shown = contest
            .problems
            .iter()
            .filter(|_| shows_problems(contest, choice, now));
        let problems = shown.filter_map(|problem| {
            let content = &state.versions.get(&problem.version)?.content;
            let own_points = match contest.settings.rules {
                Rules::Icpc(_) => Score::ONE,
                Rules::Ioi(_) => content.max_score(),
            };
            Some(BoardProblem {
                id: problem.id.clone(),
                label: problem.settings.label.clone(),
                name: content.name.clone(),
                color: problem.settings.color.clone(),
                points: problem.settings.points.unwrap_or(own_points),
            })
        });
        let (teams, submissions) = (state.teams_by_name(), state.submissions.values());
        let lines = lines(state, contest, choice, now, teams, submissions);
        let teams = lines.iter().filter_map(|line| state.teams.get(line.team()));
        let teams = teams.map(|team| BoardTeam {
            id: team.id.clone(),
            name: team.name.clone(),
            organization: team.organization.clone(),
            logo: (team.organization.as_ref()).and_then(|it| state.event.logos.get(it).copied()),
            groups: team.groups.clone(),
            ranking: team.ranking,
            is_absent: state.is_absent(&contest.id, &team.id),
        });
        Self {
            revision: state.results_revision,
            has_started: contest.has_started(now),
            frame: BoardView {
                revision: 0,
                rules: contest.settings.rules,
                problems: problems.collect(),
                teams: teams.collect(),
                rows: Vec::new(),
            },
            lines,
        }
    }

    fn view(&self) -> BoardView {
        BoardView {
            rows: rows_of(&self.lines),
            ..self.frame.clone()
        }
    }
}

fn shows_problems(contest: &Contest, choice: BoardChoice, now: Moment) -> bool {
    choice == BoardChoice::Jury || contest.has_started(now)
}

/// The lines of `teams`, from those of `submissions` that are of this contest.
fn lines<'a>(
    state: &'a State,
    contest: &'a Contest,
    choice: BoardChoice,
    now: Moment,
    teams: impl IntoIterator<Item = &'a Arc<Team>>,
    submissions: impl Iterator<Item = &'a Arc<Submission>>,
) -> Vec<TeamLine> {
    let own = Vec::from_iter(submissions.filter(|it| it.contest == contest.id));
    let is_shown = |it: &Submission| choice != BoardChoice::Frozen || !contest.is_in_freeze(it.at);
    let marks = state.marks_among(contest, own.iter().copied().filter(|it| is_shown(it)));
    let shown = |it| {
        state
            .judgement_of(it)
            .filter(|_| is_shown(it))
            .map(AsRef::as_ref)
    };
    // The freeze depends on more than the schedule, so switch off the schedule's own freeze.
    let schedule = Schedule {
        freeze: Span::ZERO,
        ..contest.schedule.clone()
    };
    let mut standings = Standings {
        schedule: &schedule,
        ..state.standings_among(contest, teams, own.into_iter(), shown)
    };
    if !shows_problems(contest, choice, now) {
        standings.problems.clear();
    }
    let audience = match choice {
        BoardChoice::Jury => Audience::Jury,
        BoardChoice::Frozen | BoardChoice::Revealed => Audience::Public,
    };
    standings.marked_lines(audience, &marks)
}
