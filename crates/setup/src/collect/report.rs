//! A collection with its results, as the command prints it and the console shows it.

use std::collections::HashMap;

use podium_contest::{BoardChoice, CollectedFolder, Owner, Refusal, State, Submission};
use podium_rules::board::{Cell, Ranking};
use podium_rules::{ContestId, Moment, ProblemId, Score, SubmissionId, TeamId, Verdict};
use serde::Serialize;
use utoipa::ToSchema;

use super::left_out::LeftOut;
use super::matching;
use super::roster;
use super::saving::collection_of;

#[derive(Debug, Serialize, ToSchema)]
#[schema(as = CollectionReport)]
pub struct Report {
    /// The name of the folder or archive that was collected last.
    pub source: String,
    /// Where that lies on the host, unless it was uploaded.
    pub path: Option<String>,
    pub at: Moment,
    /// The collected solutions.
    pub solutions: usize,
    /// How many of those are being judged, or wait for it.
    pub waiting: usize,
    /// Best first, as on the jury's board.
    pub teams: Vec<CollectedTeam>,
    /// The most urgent first.
    pub left_out: Vec<LeftOut>,
    pub folders: Vec<FolderReport>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct CollectedTeam {
    pub id: TeamId,
    pub name: String,
    pub groups: Vec<String>,
    pub rank: Option<u32>,
    /// Null for an absent team, and 0 for one whose folder earned nothing.
    pub score: Option<Score>,
    pub absent: bool,
    /// The team was not on the roster.
    pub added: bool,
    /// In the contest's order.
    pub problems: Vec<CollectedProblem>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct CollectedProblem {
    pub id: ProblemId,
    /// The file that counts.
    pub path: Option<String>,
    /// The source that held that file.
    pub source: Option<String>,
    /// The jury has chosen that file.
    pub is_assigned: bool,
    pub submission: Option<SubmissionId>,
    pub verdict: Option<Verdict>,
    /// Null until there is a verdict.
    pub score: Option<Score>,
}

#[derive(Debug, Serialize, ToSchema)]
#[schema(as = CollectedFolder)]
pub struct FolderReport {
    pub source: String,
    pub path: String,
    pub team: Option<TeamId>,
    /// The folder may belong to several teams, and counts for none until the jury says.
    pub is_undecided: bool,
    /// The teams that an undecided folder may belong to. For a team that was added, the absent team
    /// whose name the folder's resembles.
    pub candidates: Vec<TeamId>,
    /// The last source did not have the folder, and it stays as it was.
    pub is_kept: bool,
    pub is_empty: bool,
}

impl Report {
    pub fn new(state: &State, id: &ContestId, now: Moment) -> Result<Self, Refusal> {
        let (collection, results) = (collection_of(state, id)?, state.results(id)?);
        let matched = matching::of(state, &results.contest, collection);
        let files = matched.handed_in.iter();
        let files: HashMap<_, _> = files
            .map(|it| ((&it.submission.team, &it.submission.problem), it))
            .collect();
        let submissions = state.collected_submissions(id);
        let submissions: HashMap<_, &Submission> = submissions
            .map(|it| ((&it.team, &it.problem), &**it))
            .collect();
        let problem = |team: &TeamId, id: &ProblemId, cell: &Cell| {
            let submission = submissions.get(&(team, id));
            let file = files.get(&(team, id)).filter(|_| submission.is_some());
            CollectedProblem {
                id: id.clone(),
                path: file.map(|it| it.path.clone()),
                source: file.map(|it| it.source.clone()),
                is_assigned: file.is_some_and(|it| it.is_assigned),
                submission: submission.map(|it| it.id.clone()),
                verdict: submission
                    .and_then(|it| results.judgement_of(it))
                    .map(|it| it.outcome.verdict),
                score: (cell.judged > 0).then_some(cell.score),
            }
        };
        let board = results.board(BoardChoice::Jury, now);
        let teams = board.rows.iter().filter_map(|row| {
            let team = &board.teams[row.ordinal as usize];
            let cells = board.problems.iter().zip(&row.cells);
            let is_hidden = team.is_absent && team.ranking == Ranking::Secret;
            (!is_hidden).then(|| CollectedTeam {
                id: team.id.clone(),
                name: team.name.clone(),
                groups: team.groups.clone(),
                rank: row.rank,
                score: (!team.is_absent).then_some(row.score),
                absent: team.is_absent,
                added: collection.added.contains(&team.id),
                problems: cells
                    .map(|(it, cell)| problem(&team.id, &it.id, cell))
                    .collect(),
            })
        });
        let teams = Vec::from_iter(teams);
        let absent = Vec::from_iter(
            teams
                .iter()
                .filter(|it| it.absent)
                .filter_map(|it| state.teams.get(&it.id)),
        );
        let absent = roster::Resemblance::among(absent.into_iter().map(AsRef::as_ref));
        let folder = |it: &CollectedFolder| FolderReport {
            source: it.source.clone(),
            path: it.path.clone(),
            team: it.team().cloned(),
            is_undecided: matches!(it.owner, Owner::Undecided(_)),
            candidates: match &it.owner {
                Owner::Undecided(teams) => teams.clone(),
                Owner::Team(team) if collection.added.contains(team) => {
                    Vec::from_iter(absent.of(&it.name).cloned())
                }
                _ => Vec::new(),
            },
            is_kept: it.is_kept,
            is_empty: it.files.is_empty(),
        };
        Ok(Self {
            source: collection.source.clone(),
            path: collection.path.as_ref().map(|it| it.display().to_string()),
            at: collection.at,
            solutions: submissions.len(),
            waiting: submissions
                .values()
                .filter(|it| state.jobs.contains_key(&it.number))
                .count(),
            folders: collection.folders.iter().map(folder).collect(),
            left_out: matched.left_out,
            teams,
        })
    }
}
