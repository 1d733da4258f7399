//! Computes a contest's boards. The frozen board is computed without the hidden verdicts, not
//! filtered afterwards.

use podium_rules::board::{Audience, MarkedPoints, Rules, Standings, TeamLine, rows_of};
use podium_rules::{Moment, Schedule, Score, Span};

use crate::{BoardChoice, BoardKind, BoardProblem, BoardTeam, BoardView, Contest, State};

/// Keeps one board of one contest up to date. Recomputes only the lines of teams that changed.
pub struct BoardCache {
    kind: BoardKind,
    last: ComputedBoard,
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
    /// Returns the cache and the current board.
    pub fn new(
        state: &State,
        contest: &Contest,
        kind: BoardKind,
        now: Moment,
    ) -> (Self, BoardView) {
        let choice = contest.board_for(kind);
        let last = ComputedBoard::new(state, contest, choice, now);
        let sealed = state
            .seal(&contest.id)
            .map(|seal| seal.board(choice).clone());
        let view = sealed.unwrap_or_else(|| last.view());
        (Self { kind, last }, view)
    }

    /// Returns the new board, or `None` if nothing that affects the board has changed.
    pub fn update(&mut self, state: &State, contest: &Contest, now: Moment) -> Option<BoardView> {
        let changed = state.teams_changed_since(self.last.revision);
        let Some(changed) = changed.filter(|_| self.last.has_started == contest.has_started(now))
        else {
            let (cache, view) = Self::new(state, contest, self.kind, now);
            *self = cache;
            return Some(view);
        };
        self.last.revision = state.results_revision;
        if changed.is_empty() || state.seal(&contest.id).is_some() {
            return None;
        }
        for line in self
            .last
            .lines
            .iter_mut()
            .filter(|it| changed.contains(it.team()))
        {
            let own = state.standings_of(contest, line.team());
            let marks = state.marks_among(contest, state.submissions_of(line.team()));
            if let Some(new) = lines(own, marks, contest, contest.board_for(self.kind), now).pop() {
                *line = new;
            }
        }
        Some(self.last.view())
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
        let marks = state.marks_among(contest, state.submissions.values());
        let lines = lines(state.standings(contest), marks, contest, choice, now);
        let teams = lines.iter().filter_map(|line| state.teams.get(line.team()));
        let teams = teams.map(|team| BoardTeam {
            id: team.id.clone(),
            name: team.name.clone(),
            organization: team.organization.clone(),
            groups: team.groups.clone(),
            ranking: team.ranking,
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

fn lines(
    standings: Standings,
    mut marks: Vec<MarkedPoints>,
    contest: &Contest,
    choice: BoardChoice,
    now: Moment,
) -> Vec<TeamLine> {
    // The freeze depends on more than the schedule, so switch off the schedule's own freeze and
    // hide the outcomes below.
    let schedule = Schedule {
        freeze: Span::ZERO,
        ..contest.schedule.clone()
    };
    let mut standings = Standings {
        schedule: &schedule,
        ..standings
    };
    if !shows_problems(contest, choice, now) {
        standings.problems.clear();
    }
    if choice == BoardChoice::Frozen {
        let attempts = standings.attempts.iter_mut();
        for attempt in attempts.filter(|it| contest.is_in_freeze(it.at)) {
            attempt.outcome = None;
        }
        marks.retain(|it| !contest.is_in_freeze(it.at));
    }
    let audience = match choice {
        BoardChoice::Jury => Audience::Jury,
        BoardChoice::Frozen | BoardChoice::Revealed => Audience::Public,
    };
    standings.marked_lines(audience, &marks)
}
