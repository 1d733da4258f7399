//! The interface of a system under test: the steps that can be taken on an event of two contests,
//! and what can be observed. Times are in milliseconds since the event's creation, and points are
//! in millionths.

use std::collections::BTreeMap;

use podium_contest::{Action, CombinedRanking, NewAnswer, NewMark, NewVersion, RankingDay};
use podium_problem_core::{BlobId, Problem, SubmittedOutput, Test};
use podium_rules::board::{
    IcpcRules, IoiRules, Outcome, Part, Ranking, Row, Rules, Split, SplitRule, Subtask,
};
use podium_rules::scoring::{Group, GroupMember};
use podium_rules::{ClockAction, Moment, Phase, Score, Span, Verdict};

use super::played::Played;

pub const CONTESTS: [&str; 2] = ["first", "second"];
pub const RANKING: &str = "both";
pub const EPOCH: Moment = Moment(1_800_000_000_000);
pub const MINUTE: i64 = 60_000;
/// The initial duration and freeze length of each contest.
pub const LENGTHS: (Span, Span) = (Span::minutes(60), Span::minutes(35));
/// Every problem has three subtasks, each worth this much.
pub const SUBTASK_POINTS: i64 = 10_000_000;

/// In a problem that takes files, each subtask has two. This one needs both, and in the others each
/// file earns half the points.
pub const PAIRED_SUBTASKS: [&str; 2] = ["c", "z"];

pub const TEMPLATE: &str = "int main() { return 0; }";

pub trait System {
    /// Takes a step. Returns the id of what the step created, if anything, or the message of its
    /// refusal.
    fn take(&mut self, step: &Step) -> Result<String, String>;
    /// The jury's preview of a step, if the step has one.
    fn preview(&mut self, step: &Step) -> Option<Preview>;
    /// Observes both contests. `teams` holds the id and username of each team to observe as.
    fn observe(&mut self, teams: &[(String, String)]) -> [Observation; 2];
}

/// A contest is identified by its index in [`CONTESTS`].
#[derive(Clone, Debug)]
pub enum Step {
    Wait(i64),
    Restart,
    /// Takes the host out of use, or puts it back.
    Drain(bool),
    Clock(usize, ClockAction),
    Set(usize, Settings),
    Reveal(usize),
    Finalize(usize),
    Reopen(usize),
    RestorePlay(Played),
    /// Adds a team. With no id, Podium chooses the id.
    AddTeam {
        contest: usize,
        id: Option<String>,
        username: String,
    },
    /// Edits a team, and also enters it in the contest.
    EditTeam(usize, TeamEdit),
    Withdraw(usize, String),
    /// A private message from the jury.
    SendMessage {
        contest: usize,
        team: String,
        problem: Option<String>,
        text: String,
    },
    /// A team asks for a printout, and it is printed.
    Print(usize, String),
    Import(usize, String, Package),
    SetPoints(usize, String, Option<i64>),
    RemoveProblem(usize, String),
    Open {
        contest: usize,
        team: String,
        problem: String,
    },
    Submit {
        contest: usize,
        team: String,
        problem: String,
        is_from_jury: bool,
    },
    Collect(super::collecting::Folders),
    /// Ends whatever job the submission has.
    Finish(String, ModelOutcome),
    Cancel(String),
    Enqueue(String),
    Ignore(String, bool),
    Admit(String, bool),
    Override {
        submission: String,
        verdict: Verdict,
        score: Option<i64>,
        subtask: Option<(String, i64)>,
    },
    Assess(AssessmentStep),
    /// Sets a pair aside in the similarity report, or lists it again.
    Dismiss([String; 2], bool),
    /// Adds [`TEMPLATE`] to the code that the similarity search leaves out, or removes it.
    Template(bool),
    /// An empty `submissions` selects all.
    Rejudge {
        contest: usize,
        submissions: Vec<String>,
        takes_rulings: bool,
        applies_itself: bool,
    },
    Apply(u64),
    Discard(u64),
    Undo {
        number: u64,
        keeps_later_verdicts: bool,
    },
}

/// A submission's marks and appeals count from 1. Both contests take appeals after the end.
#[derive(Clone, Debug)]
pub enum AssessmentStep {
    Mark(String, i64),
    Withdraw(String, usize),
    Appeal(String),
    Answer(String, usize),
    /// Publishes the ranking [`RANKING`] of both contests with these weights, or removes it.
    Rank(Option<[i64; 2]>),
}

impl AssessmentStep {
    pub fn action(self) -> Action {
        let (id, text) = (|it: String| it.parse().unwrap(), String::from("Seen"));
        match self {
            Self::Mark(submission, points) => {
                let (points, lines) = (Score::from_millionths(points), None);
                Action::AddMark(
                    id(submission),
                    NewMark {
                        points,
                        text,
                        lines,
                    },
                )
            }
            Self::Withdraw(submission, number) => Action::WithdrawMark(id(submission), number),
            Self::Appeal(submission) => Action::Appeal(id(submission), text),
            Self::Answer(submission, number) => {
                let is_upheld = true;
                Action::AnswerAppeal(id(submission), number, NewAnswer { is_upheld, text })
            }
            Self::Rank(None) => Action::RemoveRanking(RANKING.parse().unwrap()),
            Self::Rank(Some(weights)) => {
                let days = CONTESTS
                    .iter()
                    .zip(weights)
                    .map(|(contest, weight)| RankingDay {
                        contest: contest.parse().unwrap(),
                        weight: Score::from_millionths(weight),
                    });
                let mut ranking = CombinedRanking::new(RANKING, days.collect());
                ranking.is_published = true;
                Action::PutRanking(RANKING.parse().unwrap(), ranking)
            }
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub rules: Rules,
    pub hides_feedback: bool,
    pub allows_practice: bool,
}

#[derive(Clone, Debug)]
pub struct TeamEdit {
    pub id: String,
    pub username: String,
    pub name: String,
    pub ranking: Ranking,
    pub extra_time: i64,
    pub adjustment_minutes: i64,
}

/// Packages of one `family` share their name and their first test. Each `edition` has a different
/// second test.
#[derive(Clone, Copy, Debug)]
pub struct Package {
    pub family: u8,
    pub edition: u8,
    pub subtasks: [&'static str; 3],
    pub takes_files: bool,
}

/// The verdict and scores of a judgement.
#[derive(Clone, Debug, PartialEq)]
pub struct ModelOutcome {
    pub verdict: Verdict,
    pub score: i64,
    pub subtasks: Vec<(String, i64)>,
    /// In a problem that takes files: the points of each subtask's files, if they were sent.
    pub files: BTreeMap<String, [Option<i64>; 2]>,
}

#[derive(Debug)]
pub enum Preview {
    /// How many verdicts would be revealed on the board, and to their teams.
    Reveals(usize, usize),
    /// The submissions that a rejudge would change, and the totals of the teams that it would move.
    Changes(BTreeMap<String, ModelOutcome>, BTreeMap<String, Totals>),
}

/// One contest, as the jury, the public and each team see it.
#[derive(Debug, Default)]
pub struct Observation {
    /// The schedule's duration and freeze length.
    pub lengths: (i64, i64),
    pub jury_board: Board,
    pub public_board: Board,
    pub public_problems: usize,
    /// The submissions that the public board counts, and whether it shows their verdicts.
    pub public_verdicts: BTreeMap<String, bool>,
    pub submissions: BTreeMap<String, JuryObservation>,
    pub applied_rejudges: Vec<u64>,
    /// Each team's score in the combined ranking, for the jury and for the public.
    pub rankings: [Option<BTreeMap<String, i64>>; 2],
    /// The teams that are in the contest.
    pub teams: BTreeMap<String, TeamObservation>,
    /// For a final contest, all exports that a thaw does not affect.
    pub exports: Vec<Vec<u8>>,
    /// If the system has an event feed: the scoreboard replayed from the feed, and the one served.
    pub replay: Option<[String; 2]>,
}

#[derive(Debug, PartialEq)]
pub struct JuryObservation {
    pub outcome: Option<ModelOutcome>,
    /// The outcome's score on the contest's scale.
    pub points: Option<i64>,
    pub problem: String,
    pub is_waiting: bool,
    pub needs_decision: bool,
}

#[derive(Debug)]
pub struct TeamObservation {
    pub phase: Phase,
    pub has_problems: bool,
    /// The tries, the pending submissions and the score that the team is shown for each problem.
    pub standing: Vec<(u32, u32, i64)>,
    pub verdicts: BTreeMap<String, Option<Verdict>>,
    /// Each message's text, and the problem that it is about.
    pub messages: BTreeMap<String, Option<String>>,
}

/// Keyed by team id.
pub type Board = BTreeMap<String, (Totals, Vec<BoardCell>)>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Totals {
    pub rank: Option<u32>,
    pub score: i64,
    pub penalty: i64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BoardCell {
    pub judged: u32,
    pub pending: u32,
    pub score: i64,
    pub is_first: bool,
}

impl Settings {
    /// The first contest begins under ICPC rules, and the second under IOI rules.
    pub fn initial(contest: usize) -> Self {
        Self {
            rules: [
                Rules::Icpc(IcpcRules::default()),
                Rules::Ioi(IoiRules::default()),
            ][contest],
            hides_feedback: false,
            allows_practice: false,
        }
    }
}

impl Package {
    pub fn version(self, id: &str) -> NewVersion {
        // Two of the families share a name, and are different problems all the same.
        let mut problem = Problem::new(format!("Task {}", self.family % 2));
        for (name, answer) in [("kept", 0), ("edited", self.edition + 1)] {
            let blobs = [[self.family, 0], [self.family, answer]].map(|it| BlobId::of(&it));
            problem.tests.push(Test::new(name, blobs[0], blobs[1]));
        }
        if self.takes_files {
            problem.tests[1].submitted_output = SubmittedOutput::Optional;
        }
        let members = [0, 1].map(|test| GroupMember::Test {
            test,
            weight: Score::ONE,
        });
        let groups = self.subtasks.map(|name| Group {
            name: name.to_owned(),
            points: Score::from_millionths(SUBTASK_POINTS),
            members: members.to_vec(),
            ..Group::default()
        });
        problem.scoring.groups = groups.to_vec();
        NewVersion {
            problem: id.parse().unwrap(),
            content: problem.into(),
            note: String::new(),
            format: String::new(),
            warnings: Vec::new(),
            base: None,
            linked: None,
        }
    }
}

impl ModelOutcome {
    pub fn of(verdict: Verdict, score: Score, subtasks: &[Subtask]) -> Self {
        let files = subtasks.iter().filter_map(|it| {
            let parts = &it.split.as_ref()?.parts;
            Some((
                it.name.clone(),
                [0, 1].map(|at| parts[at].score.map(Score::millionths)),
            ))
        });
        let subtasks = subtasks
            .iter()
            .map(|it| (it.name.clone(), it.score.millionths()));
        Self {
            verdict,
            score: score.millionths(),
            subtasks: subtasks.collect(),
            files: files.collect(),
        }
    }

    pub fn to_outcome(&self) -> Outcome {
        let subtasks = self.subtasks.iter().map(|it| Subtask {
            split: self.files.get(&it.0).map(|files| split(&it.0, files)),
            ..subtask(it)
        });
        Outcome {
            verdict: self.verdict,
            score: Score::from_millionths(self.score),
            max_score: Score::from_millionths(3 * SUBTASK_POINTS),
            subtasks: subtasks.collect(),
        }
    }

    pub fn is_fault(&self) -> bool {
        matches!(self.verdict, Verdict::JudgeError | Verdict::ValidatorError)
    }
}

pub fn subtask((name, score): &(String, i64)) -> Subtask {
    Subtask::new(name, Score::from_millionths(*score))
}

/// The most that one file of a subtask can earn.
pub fn file_points(subtask: &str) -> i64 {
    match PAIRED_SUBTASKS.contains(&subtask) {
        true => SUBTASK_POINTS,
        false => SUBTASK_POINTS / 2,
    }
}

/// What a subtask earns with these files.
pub fn points_of_files(subtask: &str, files: [Option<i64>; 2]) -> i64 {
    let [first, second] = files.map(|it| it.unwrap_or(0));
    match PAIRED_SUBTASKS.contains(&subtask) {
        true => first.min(second),
        false => first + second,
    }
}

fn split(subtask: &str, files: &[Option<i64>; 2]) -> Split {
    let parts = ["first", "second"]
        .iter()
        .zip(files)
        .map(|(name, score)| Part {
            name: name.to_string(),
            score: score.map(Score::from_millionths),
            max_score: Score::from_millionths(file_points(subtask)),
        });
    Split {
        rule: match PAIRED_SUBTASKS.contains(&subtask) {
            true => SplitRule::Min,
            false => SplitRule::Sum,
        },
        parts: parts.collect(),
    }
}

pub fn board_of(rows: &[Row]) -> Board {
    let lines = rows.iter().map(|row| {
        let cells = row.cells.iter().map(|it| BoardCell {
            judged: it.judged,
            pending: it.pending,
            score: it.score.millionths(),
            is_first: it.first_to_solve,
        });
        let totals = Totals {
            rank: row.rank,
            score: row.score.millionths(),
            penalty: row.penalty,
        };
        (row.team.to_string(), (totals, cells.collect()))
    });
    lines.collect()
}
