//! Computes a contest's boards. The frozen board is computed without the hidden verdicts, not
//! filtered afterwards.

use std::sync::Arc;

use podium_rules::board::{Audience, Rules, Standings, TeamLine, rows_of};
use podium_rules::{Moment, Schedule, Score, Span};

use crate::{
    BoardChoice, BoardKind, BoardProblem, BoardTeam, BoardView, Contest, State, Submission, Team,
};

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
            let (team, own) = (
                state.teams.get(line.team()),
                state.submissions_of(line.team()),
            );
            let choice = contest.board_for(self.kind);
            if let Some(new) = lines(state, contest, choice, now, team, own).pop() {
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
        let (teams, submissions) = (state.teams_by_name(), state.submissions.values());
        let lines = lines(state, contest, choice, now, teams, submissions);
        let teams = lines.iter().filter_map(|line| state.teams.get(line.team()));
        let teams = teams.map(|team| BoardTeam {
            id: team.id.clone(),
            name: team.name.clone(),
            organization: team.organization.clone(),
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
