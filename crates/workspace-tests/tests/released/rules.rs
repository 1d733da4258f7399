//! The public items of `podium_rules` at commit 46e9465.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use podium_rules::awards::{
    self, Award, Distinction, Medal, MedalPlaces, Placing, Prize, awards as _, placings,
    prizes_by_team,
};
use podium_rules::board::{
    self, Attempt, Audience, Cell, Column, Entrant, IcpcRules, IoiCounts, IoiRules, Line, Outcome,
    Ranking, Row, RowChange, Rules, Standings, Subtask, TimeFrom, changed_rows, rows_of,
};
use podium_rules::queue::{self, Queue, Queues, SLOW_ABOVE, Share, Ticket, Urgency, slow_slots};
use podium_rules::resolver::{self, Step, resolve};
use podium_rules::scoring::{
    self, Aggregate, Credit, Curve, Excess, Grade, Grader, GraderVerdict, Group, Member, Scorer,
    Scoring, Standing, Subject, Tally, TestOutcome, VerdictRule, Wanted, apportion,
};
use podium_rules::similarity::{
    self, Likeness, Lines, Passage, Source, Syntax, Token, likenesses, passages, tokens,
};
use podium_rules::{
    Break, ClockAction, ContestId, InvalidId, Moment, ParseScoreError, ParseSpanError, Phase,
    ProblemId, Schedule, ScheduleError, Score, Span, SubmissionId, TeamId, UnknownVerdict, Verdict,
};

constants! {
    Medal::ALL: [Medal; 3];
    SLOW_ABOVE: Duration;
    Urgency::ALL: [Urgency; 4];
    Score::ZERO: Score;
    Score::ONE: Score;
    Score::HUNDRED: Score;
    Span::ZERO: Span;
    Verdict::ALL: [Verdict; 12];
}

variants! {
    Medal: Gold, Silver, Bronze;
    Prize: Winner, Medal, FirstToSolve, GroupWinner;
    Distinction: Medal, Ranked, Honorable;
    IoiCounts: BestPerSubtask, BestSubmission, LastSubmission;
    Rules: Icpc, Ioi;
    TimeFrom: ContestStart, FirstOpening, NotCounted;
    Ranking: Ranked, Unranked, Secret;
    Audience: Public, Jury;
    Urgency: Urgent, Contest, Normal, Rejudge;
    Step: Reveal, Settle;
    Credit: Fraction, Points;
    Aggregate: Sum, Average, Min, Max;
    GraderVerdict: WorstError, FirstError, AlwaysAccept;
    Curve: Linear, WholePoints, TimeThreshold;
    Member: Test, Group;
    Scorer: AllOrNothing, Sum, SumIfNotZero, Min, Product, AtMost, Grader;
    VerdictRule: ByScore, FirstFailure, Worst, AnyPassed;
    Subject: Test, Group;
    Syntax: C, Python, Pascal;
    ClockAction: Start, Plan, Pause, Resume, Resize, End, RemoveInterval, RestoreInterval, Thaw;
    Phase: Waiting, Running, Paused, Ended;
    Verdict: Accepted, PartiallyAccepted, PresentationError, WrongAnswer, TimeLimit, OutputLimit,
        MemoryLimit, RuntimeError, RestrictedFunction, CompileError, JudgeError, ValidatorError;
}

fields! {
    Award { prize: Prize, teams: Vec<TeamId> }
    Placing { row: &Row, rank: Option<u32>, distinction: Distinction }
    RowChange { team: TeamId, key: Vec<i64>, solved: u32, score: Score, penalty: i64,
        cells: BTreeMap<usize, Cell> }
    IcpcRules { penalty_minutes: u32, compile_errors_cost: bool, time_from: TimeFrom }
    IoiRules { counts: IoiCounts, decimals: u32 }
    Entrant { id: &TeamId, ranking: Ranking, adjustment_minutes: i64 }
    Column { id: &ProblemId, points: Option<Score> }
    Outcome { verdict: Verdict, score: Score, max_score: Score, subtasks: Vec<Subtask> }
    Subtask { name: String, score: Score }
    Attempt { team: &TeamId, problem: &ProblemId, at: Moment, opened: Option<Moment>,
        outcome: Option<&Outcome> }
    Standings { rules: Rules, schedule: &Schedule, teams: Vec<Entrant>, problems: Vec<Column>,
        attempts: Vec<Attempt> }
    Cell { judged: u32, pending: u32, solved: bool, first_to_solve: bool, score: Score,
        minute: Option<i64>, penalty: i64 }
    Row { team: TeamId, rank: Option<u32>, key: Vec<i64>, ordinal: u32, solved: u32, score: Score,
        penalty: i64, cells: Vec<Cell> }
    Queue { urgency: Urgency, slow: bool }
    Share { priority: i32, weight: u32 }
    Ticket { queue: Queue, contest: ContestId, share: Share, team: TeamId }
    Standing { verdict: Verdict, score: Score, fraction: f64 }
    TestOutcome { verdict: Verdict, credit: Option<Credit>, time_share: f64 }
    Grader { aggregate: Aggregate, verdict: GraderVerdict, accepts_if_any_accepted: bool,
        ignores_samples: bool, continues_after_failure: bool, reject_score: Score,
        program_arguments: Option<Vec<String>> }
    Group { name: String, points: Score, scorer: Scorer, curve: Curve, members: Vec<Member>,
        requires: Vec<String>, is_ignored: bool }
    Scoring { groups: Vec<Group>, verdict: VerdictRule, is_open_ended: bool }
    Excess { subject: Subject, score: Score, most: Score }
    Tally { result: Option<Standing>, groups: BTreeMap<&str, Standing>, used: Vec<usize>,
        wanted: Vec<Wanted>, excess: Option<Excess> }
    Wanted { test: usize, is_certain: bool }
    Lines { from: u32, to: u32 }
    Passage { first: Lines, second: Lines }
    Token { kind: u8, line: u32 }
    Likeness { first: usize, second: usize, similarity: f64 }
    Break { from: Moment, to: Option<Moment> }
    Schedule { start: Option<Moment>, duration: Span, freeze: Span, breaks: Vec<Break>,
        thawed: Option<Moment> }
    Moment { 0: i64 }
    Span { 0: i64 }
}

functions! {
    Medal::of(&Row, MedalPlaces) -> Option<Medal>;
    Medal::name(Medal) -> &'static str;
    podium_rules::awards::awards(&[Row], usize, MedalPlaces, fn(&Row) -> &'static [String])
        -> Vec<Award>;
    prizes_by_team(&[Award]) -> HashMap<&TeamId, Vec<Prize>>;
    placings(&[Row], MedalPlaces, bool) -> Vec<Placing>;
    Line::team(&Line) -> &TeamId;
    changed_rows(&[Row], &[Row]) -> Vec<RowChange>;
    rows_of(&[Line]) -> Vec<Row>;
    Standings::board(&Standings, Audience) -> Vec<Row>;
    Standings::lines(&Standings, Audience) -> Vec<Line>;
    Urgency::name(Urgency) -> &'static str;
    Queue::all() -> _;
    slow_slots(usize) -> usize;
    Queues::put(&mut Queues<u64>, u64, Ticket) -> ();
    Queues::remove(&mut Queues<u64>, u64) -> ();
    Queues::move_to_front(&mut Queues<u64>, u64) -> ();
    Queues::ticket(&Queues<u64>, u64) -> Option<&Ticket>;
    Queues::charge(&mut Queues<u64>, u64, Duration) -> ();
    Queues::len(&Queues<u64>, Queue) -> usize;
    Queues::offers(&Queues<u64>, bool) -> _;
    resolve(Rules, &[Row], &[Row], &[Award]) -> Vec<Step>;
    Standing::nothing(Verdict) -> Standing;
    Standing::is_accepted(&Standing) -> bool;
    Aggregate::of(Aggregate, &[Score]) -> Score;
    Group::new(String, Score, Scorer, Vec<usize>) -> Group;
    Group::tests(&Group) -> Vec<usize>;
    Member::weight(&Member) -> Score;
    Scoring::is_pass_fail(&Scoring) -> bool;
    Scoring::max_score(&Scoring) -> Score;
    Scoring::all_groups(&Scoring) -> Vec<&Group>;
    Scoring::outline(&Scoring) -> Vec<&Group>;
    Scoring::tally(&Scoring, &[Option<TestOutcome>], &mut Grade) -> Tally;
    apportion(Score, &[Score]) -> Vec<Score>;
    passages(&[Token], &[Token]) -> Vec<Passage>;
    Syntax::of_file(&str) -> Syntax;
    tokens(&str, Syntax) -> Vec<Token>;
    Source::new(usize, &[Token]) -> Source;
    likenesses(&[Source], f64) -> Vec<Likeness>;
    ContestId::as_str(&ContestId) -> &str;
    ProblemId::as_str(&ProblemId) -> &str;
    SubmissionId::as_str(&SubmissionId) -> &str;
    TeamId::as_str(&TeamId) -> &str;
    Schedule::new(Span, Span) -> Result<Schedule, ScheduleError>;
    Schedule::contest_time(&Schedule, Moment) -> Span;
    Schedule::moment_of(&Schedule, Span) -> Option<Moment>;
    Schedule::phase(&Schedule, Moment, Span) -> Phase;
    Schedule::freeze_time(&Schedule) -> Option<Span>;
    Schedule::hides(&Schedule, Moment) -> bool;
    Schedule::after(&Schedule, ClockAction, Moment) -> Result<Schedule, ScheduleError>;
    Score::points(i64) -> Score;
    Score::from_millionths(i64) -> Score;
    Score::millionths(Score) -> i64;
    Score::from_f64(f64) -> Option<Score>;
    Score::as_f64(Score) -> f64;
    Score::share(Score, Score, Score) -> Score;
    Score::round(Score, u32) -> Score;
    Span::seconds(i64) -> Span;
    Span::minutes(i64) -> Span;
    Span::hours(i64) -> Span;
    Span::whole_minutes(Span) -> i64;
    Span::to_duration(Span) -> Duration;
    Verdict::code(Verdict) -> &'static str;
    Verdict::name(Verdict) -> &'static str;
    Verdict::is_host_fault(Verdict) -> bool;
}
