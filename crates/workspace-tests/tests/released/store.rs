//! The public items of `podium_store` at commit 46e9465.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs::File;
use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::sync::{Arc, RwLockReadGuard};

use podium_problem::{BlobId, BlobStore, NamedFile, Problem};
use podium_rules::board::{Outcome, Ranking, Rules, Standings};
use podium_rules::queue::Share;
use podium_rules::{
    ClockAction, ContestId, Moment, Phase, ProblemId, Schedule, Score, Span, SubmissionId, TeamId,
    Verdict,
};
use podium_store::{
    Accepted, Account, AuditEntry, BACKUP_NOTE, BoardAccess, Change, Clarification, Code, Contest,
    ContestProblem, ContestSettings, Delivery, Entry, Event, Feedback, Job, Judgement, Medals,
    Member, NewClarification, NewJudgement, NewRejudge, NewSubmission, NewVersion, Opening,
    PackedReport, Printout, ProblemSettings, Refusal, Rejudge, RejudgeItem, RejudgeState, Role,
    RunnerAccount, Selection, Session, Skip, SkipReason, Standing, State, Store, StoreError,
    Submission, SubmittedFile, Team, Transaction, Version, check_text, is_backup, is_event,
    restore, sort_by_name,
};
use tempfile::TempDir;
use tokio::sync::mpsc::UnboundedReceiver;

constants! {
    BACKUP_NOTE: &str;
}

variants! {
    Change: Event, Contest, ContestRemoved, Version, Team, TeamRemoved, Entry, EntryRemoved,
        Account, AccountRemoved, Session, SessionEnded, Opening, Submission, Judgement, Job,
        JobEnded, Rejudge, Clarification, Delivery, Printout, Runner, RunnerRevoked;
    Code: Invalid, Unauthenticated, Forbidden, NotFound, Conflict, TooLarge, TooSoon, NotOpen,
        LanguageNotAllowed, DiskFull, Internal;
    StoreError: Refused, DiskFull, NotAnEvent, NotEmpty, InUse, Newer, Database, Io, Closed;
    BoardAccess: Public, Teams, Jury;
    Feedback: Hidden, Verdict, Groups, Tests;
    RejudgeState: Open, Applied, Discarded, Undone;
    Role: Team, Staff, Judge, Admin;
    SkipReason: InAnotherRejudge, BeingJudged, Overridden, ProblemRemoved;
    Standing: Official, Late, Practice, Ignored;
}

fields! {
    Refusal { code: Code, message: String, retry_after_seconds: Option<u64> }
    Account { username: String, role: Role, team: Option<TeamId>, password_hash: String,
        seat_address: Option<IpAddr> }
    AuditEntry { number: u64, at: Moment, by: String, action: String, detail: String }
    Clarification { number: u64, contest: ContestId, problem: Option<ProblemId>,
        from_team: Option<TeamId>, to_team: Option<TeamId>, to_group: Option<String>,
        reply_to: Option<u64>, text: String, at: Moment, handler: Option<String>, is_answered: bool
        }
    Contest { id: ContestId, settings: ContestSettings, schedule: Schedule,
        problems: Vec<ContestProblem>, created: Moment, finalized: Option<Moment> }
    ContestProblem { id: ProblemId, version: u64, settings: ProblemSettings, linked: Option<PathBuf>
        }
    ContestSettings { name: String, rules: Rules, is_open: bool, languages: Vec<String>,
        submit_gap: Span, max_source_bytes: u64, feedback: Feedback, board: BoardAccess,
        is_urgent: bool, share: Share, allows_practice: bool, allows_trials: bool,
        allows_printing: bool, medals: Medals }
    Delivery { contest: ContestId, team: TeamId, problem: ProblemId, handler: Option<String>,
        is_done: bool }
    Entry { contest: ContestId, team: TeamId, extra_time: Span, adjustment_minutes: i64 }
    Event { id: String, name: String, is_judging_paused: bool }
    Job { number: u64, submission: u64, version: u64, rejudge: Option<u64>, queued: Moment,
        is_full: bool, runs_all_tests: bool }
    Judgement { number: u64, submission: u64, version: u64, rejudge: Option<u64>, outcome: Outcome,
        time_ms: u64, memory_kib: u64, runners: Vec<String>, started: Moment, ended: Moment,
        flag: Option<String>, overridden: Option<String> }
    Medals { gold: u32, silver: u32, bronze: u32 }
    Opening { contest: ContestId, team: TeamId, problem: ProblemId, at: Moment }
    Printout { number: u64, contest: ContestId, team: TeamId, name: String, text: BlobId,
        at: Moment, handler: Option<String>, is_done: bool }
    ProblemSettings { label: String, color: String, points: Option<Score>, is_slow: bool,
        is_paused: bool }
    Rejudge { number: u64, contest: ContestId, reason: String, by: String, created: Moment,
        state: RejudgeState, applies_itself: bool, items: Vec<RejudgeItem>, skipped: Vec<Skip> }
    RejudgeItem { submission: u64, before: Option<u64> }
    RunnerAccount { id: String, name: String, secret: String, created: Moment }
    Selection { submissions: Vec<SubmissionId>, problems: Vec<ProblemId>, teams: Vec<TeamId>,
        languages: Vec<String>, verdicts: Vec<Verdict>, runners: Vec<String>, from: Option<Span>,
        to: Option<Span>, includes_overridden: bool }
    Session { token_hash: String, username: String, created: Moment }
    Skip { submission: SubmissionId, reason: SkipReason }
    Submission { number: u64, id: SubmissionId, contest: ContestId, team: TeamId,
        problem: ProblemId, language: String, files: Vec<SubmittedFile>, entry: Option<String>,
        at: Moment, upload_key: Option<String>, is_practice: bool, is_admitted: bool,
        ignored: Option<String>, judgement: Option<u64>, handler: Option<String> }
    SubmittedFile { name: String, blob: BlobId, bytes: u64 }
    Team { id: TeamId, name: String, organization: Option<String>, groups: Vec<String>,
        ranking: Ranking, location: Option<String>, country: Option<String>,
        external_id: Option<String> }
    Version { number: u64, contest: ContestId, problem: ProblemId, created: Moment, by: String,
        note: String, format: String, warnings: Vec<String>, content: Arc<Problem> }
    State { event: Arc<Event>, contests: BTreeMap<ContestId, Arc<Contest>>, versions: BTreeMap<u64,
        Arc<Version>>, teams: BTreeMap<TeamId, Arc<Team>>, accounts: BTreeMap<String, Arc<Account>>,
        sessions: HashMap<String, Arc<Session>>, submissions: BTreeMap<u64, Arc<Submission>>,
        judgements: BTreeMap<u64, Arc<Judgement>>, jobs: BTreeMap<u64, Arc<Job>>,
        rejudges: BTreeMap<u64, Arc<Rejudge>>, clarifications: BTreeMap<u64, Arc<Clarification>>,
        deliveries: HashMap<(ContestId, TeamId, ProblemId), Arc<Delivery>>, printouts: BTreeMap<u64,
        Arc<Printout>>, runners: BTreeMap<String, Arc<RunnerAccount>>, results_revision: u64 }
    Accepted { submission: Arc<Submission>, is_repeat: bool }
    Member { team: Option<Team>, account: Account }
    NewClarification { text: String, problem: Option<ProblemId>, reply_to: Option<u64>,
        to_team: Option<TeamId>, to_group: Option<String> }
    NewJudgement { outcome: Outcome, time_ms: u64, memory_kib: u64, runners: Vec<String>,
        started: Moment, flag: Option<String>, report: PackedReport }
    NewRejudge { selection: Selection, reason: Option<String>, is_full: bool, runs_all_tests: bool,
        applies_itself: bool }
    NewSubmission { contest: ContestId, team: TeamId, problem: ProblemId, language: String,
        files: Vec<SubmittedFile>, entry: Option<String>, at: Moment, upload_key: Option<String>,
        is_from_jury: bool }
    NewVersion { problem: ProblemId, content: Arc<Problem>, note: String, format: String,
        warnings: Vec<String>, base: Option<u64>, linked: Option<PathBuf> }
    Transaction { state: &State, now: Moment }
}

functions! {
    is_backup(&Path) -> bool;
    restore(&Path, &Path) -> Result<(), StoreError>;
    Refusal::new(Code, String) -> Refusal;
    Refusal::invalid(String) -> Refusal;
    Refusal::conflict(String) -> Refusal;
    Refusal::forbidden(String) -> Refusal;
    Refusal::not_found(&str, String) -> Refusal;
    Refusal::too_soon(String, u64) -> Refusal;
    StoreError::io(&str, &Path) -> _;
    check_text(&str, &str, usize) -> Result<(), Refusal>;
    PackedReport::new(&String) -> Result<PackedReport, StoreError>;
    Account::check_username(&str) -> Result<(), Refusal>;
    Clarification::reaches(&Clarification, Option<&Team>) -> bool;
    Clarification::awaits_answer(&Clarification) -> bool;
    Contest::problem(&Contest, &ProblemId) -> Option<&ContestProblem>;
    Contest::phase(&Contest, Moment) -> Phase;
    Contest::withholds_verdicts(&Contest) -> bool;
    Contest::public_schedule(&Contest) -> Schedule;
    ContestSettings::new(String, Option<Rules>) -> ContestSettings;
    ContestSettings::allows(&ContestSettings, &str) -> bool;
    ContestSettings::check(&ContestSettings) -> Result<(), Refusal>;
    Entry::new(ContestId, TeamId) -> Entry;
    Submission::named_files(&Submission) -> Vec<NamedFile>;
    Team::new(TeamId, String) -> Team;
    Team::check(&Team) -> Result<(), Refusal>;
    State::extra_time(&State, &Contest, &TeamId) -> Span;
    State::last_phase(&State, &Contest, Moment) -> Phase;
    State::is_under_way(&State, Moment) -> bool;
    State::standing(&State, &Contest, &Submission) -> Standing;
    State::standings(&State, &Contest) -> Standings;
    State::standings_with(&State, &Contest, fn(&Submission) -> Option<&Judgement>) -> Standings;
    State::standings_of(&State, &Contest, &TeamId) -> Standings;
    State::teams_changed_since(&State, u64) -> Option<HashSet<&TeamId>>;
    State::contest(&State, &ContestId) -> Result<&Arc<Contest>, Refusal>;
    State::problem(&State, &ContestId, &ProblemId) -> Result<(&ContestProblem, &Arc<Version>),
        Refusal>;
    State::team(&State, &TeamId) -> Result<&Arc<Team>, Refusal>;
    State::entry(&State, &ContestId, &TeamId) -> Option<&Arc<Entry>>;
    State::entries(&State, &ContestId) -> _;
    State::teams_by_name(&State) -> &[Arc<Team>];
    State::account(&State, &str) -> Option<&Arc<Account>>;
    State::team_accounts(&State) -> HashMap<&TeamId, &Arc<Account>>;
    State::has_opened(&State, &ContestId, &TeamId, &ProblemId) -> bool;
    State::submission(&State, &SubmissionId) -> Result<&Arc<Submission>, Refusal>;
    State::submissions_in(&State, &ContestId) -> _;
    State::submissions_of(&State, &TeamId) -> _;
    State::judgement_of(&State, &Submission) -> Option<&Arc<Judgement>>;
    State::judgements_of(&State, u64) -> _;
    State::rejudge(&State, u64) -> Result<&Arc<Rejudge>, Refusal>;
    State::rejudged(&State, u64, u64) -> Option<&Arc<Judgement>>;
    State::schedule_after(&State, &Contest, ClockAction, Moment) -> Result<Schedule, Refusal>;
    State::obstacles_to_finalizing(&State, &Contest, Moment) -> Vec<String>;
    State::check_printout(&State, &ContestId, &TeamId, &str, Moment) -> Result<(), Refusal>;
    State::select(&State, &Contest, &Selection) -> (Vec<&Arc<Submission>>, Vec<Skip>);
    State::jobs_in(&State, u64) -> _;
    State::replacement(&State, u64, &RejudgeItem) -> Option<&Arc<Judgement>>;
    State::repeat_of(&State, &NewSubmission) -> Option<&Arc<Submission>>;
    State::max_source_bytes(&State, &ContestId, &ProblemId) -> Result<u64, Refusal>;
    State::check_open(&State, &Contest, &TeamId, Moment) -> Result<bool, Refusal>;
    State::check_program(&State, &NewSubmission) -> Result<(), Refusal>;
    State::check_submission(&State, &NewSubmission) -> Result<bool, Refusal>;
    sort_by_name(&mut [()], fn(&()) -> &str) -> ();
    Store::folder(&Store) -> &Path;
    Store::blobs(&Store) -> &BlobStore;
    Store::scratch(&Store) -> Result<TempDir, StoreError>;
    Store::scratch_file(&Store) -> Result<File, StoreError>;
    Store::now(&Store) -> Moment;
    Store::read(&Store) -> RwLockReadGuard<State>;
    Store::subscribe(&Store) -> UnboundedReceiver<Arc<[Change]>>;
    is_event(&Path) -> bool;
    Transaction::add_contest(&mut Transaction, ContestId, ContestSettings, Schedule) -> Result<(),
        Refusal>;
    Transaction::set_contest(&mut Transaction, &ContestId, ContestSettings) -> Result<(), Refusal>;
    Transaction::remove_contest(&mut Transaction, &ContestId) -> Result<(), Refusal>;
    Transaction::move_clock(&mut Transaction, &ContestId, ClockAction) -> Result<(), Refusal>;
    Transaction::finalize(&mut Transaction, &ContestId) -> Result<(), Refusal>;
    Transaction::reopen(&mut Transaction, &ContestId) -> Result<(), Refusal>;
    Transaction::add_clarification(&mut Transaction, &ContestId, Option<TeamId>, NewClarification)
        -> Result<Arc<Clarification>, Refusal>;
    Transaction::edit_clarification(&mut Transaction, &ContestId, u64, bool, bool)
        -> Result<Arc<Clarification>, Refusal>;
    Transaction::handle_balloon(&mut Transaction, ContestId, TeamId, ProblemId, bool, bool)
        -> Result<(), Refusal>;
    Transaction::add_printout(&mut Transaction, ContestId, TeamId, String, BlobId)
        -> Result<Arc<Printout>, Refusal>;
    Transaction::handle_printout(&mut Transaction, u64, bool, bool) -> Result<(), Refusal>;
    Transaction::finish_job(&mut Transaction, &Job, NewJudgement) -> Result<(), Refusal>;
    Transaction::cancel_job(&mut Transaction, &SubmissionId) -> Result<(), Refusal>;
    Transaction::enqueue(&mut Transaction, &SubmissionId) -> Result<(), Refusal>;
    Transaction::override_verdict(&mut Transaction, &SubmissionId, Verdict, Option<Score>, &str)
        -> Result<(), Refusal>;
    Transaction::put_versions(&mut Transaction, &ContestId, Vec<NewVersion>) -> Result<(), Refusal>;
    Transaction::set_problem(&mut Transaction, &ContestId, &ProblemId, ProblemSettings)
        -> Result<(), Refusal>;
    Transaction::unlink_problem(&mut Transaction, &ContestId, &ProblemId) -> Result<(), Refusal>;
    Transaction::order_problems(&mut Transaction, &ContestId, &[ProblemId]) -> Result<(), Refusal>;
    Transaction::remove_problem(&mut Transaction, &ContestId, &ProblemId) -> Result<(), Refusal>;
    Transaction::start_rejudge(&mut Transaction, &ContestId, NewRejudge) -> Result<u64, Refusal>;
    Transaction::apply_rejudge(&mut Transaction, u64) -> Result<(), Refusal>;
    Transaction::discard_rejudge(&mut Transaction, u64) -> Result<(), Refusal>;
    Transaction::undo_rejudge(&mut Transaction, u64) -> Result<(), Refusal>;
    Transaction::put_members(&mut Transaction, Option<&ContestId>, Vec<Member>) -> Result<(),
        Refusal>;
    Transaction::put_entries(&mut Transaction, Vec<Entry>) -> Result<(), Refusal>;
    Transaction::withdraw_team(&mut Transaction, &ContestId, &TeamId) -> Result<(), Refusal>;
    Transaction::remove_jury_account(&mut Transaction, &str) -> Result<(), Refusal>;
    Transaction::start_session(&mut Transaction, &Account, String) -> Result<(), Refusal>;
    Transaction::end_session(&mut Transaction, String) -> ();
    Transaction::note_opening(&mut Transaction, ContestId, TeamId, ProblemId) -> ();
    Transaction::submit(&mut Transaction, NewSubmission) -> Result<Accepted, Refusal>;
    Transaction::ignore(&mut Transaction, &SubmissionId, Option<String>) -> Result<(), Refusal>;
    Transaction::admit(&mut Transaction, &SubmissionId, bool) -> Result<(), Refusal>;
    Transaction::handle_submission(&mut Transaction, &SubmissionId, bool) -> Result<(), Refusal>;
    Transaction::audit(&mut Transaction, &str, String) -> ();
    Transaction::rename_event(&mut Transaction, &str) -> Result<(), Refusal>;
    Transaction::pause_judging(&mut Transaction, bool) -> ();
    Transaction::put_runner(&mut Transaction, RunnerAccount) -> Result<(), Refusal>;
    Transaction::revoke_runner(&mut Transaction, &str) -> Result<(), Refusal>;
}

async_functions! {
    Store::back_up(&Store, &Path) -> Result<(), StoreError>;
    Store::report(&Store, u64) -> Result<Option<String>, StoreError>;
    Store::audit_log(&Store, Option<u64>, u32) -> Result<Vec<AuditEntry>, StoreError>;
    Store::create(&Path, &str) -> Result<Store, StoreError>;
    Store::open(&Path) -> Result<Store, StoreError>;
    Store::write(&Store, &str, fn(&mut Transaction) -> Result<(), Refusal>) -> Result<(),
        StoreError>;
    Store::close(&Store) -> ();
}
