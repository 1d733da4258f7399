//! The public items of `podium_runner` at commit 46e9465.

use std::collections::BTreeMap;
use std::io::Read;
use std::net::IpAddr;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use bytesize::ByteSize;
use podium_problem::formats::Draft;
use podium_problem::package::Package;
use podium_problem::{BlobId, BlobStore, Comparison, NamedFile, Problem, Solution, Statement};
use podium_rules::board::Subtask;
use podium_rules::scoring::Credit;
use podium_rules::{Score, Verdict};
use podium_runner::build::{self, BuildError, Observer, Statements, read, render_statement};
use podium_runner::compare::{self, Compared, compare as _};
use podium_runner::doctor::{
    self, DoctorCheck, DoctorReport, DoctorStatus, IsolationFault as _, Progress as _, examine,
    probe_isolation as _,
};
use podium_runner::import::{
    self, ImportError, Imported, Timings, compile_programs, import as _, import_without_statements,
};
use podium_runner::judging::{
    self, GroupReport, Job, Judging, Report, Step, StepResult, Task, TestReport, compile_program,
    judge_all, perform, produce_output, try_input,
};
use podium_runner::verify::{self, Agreement, Verified, verify as _, verify_after};
use podium_runner::{
    Build, Canceller, CompileLimits, Compiled, InvalidLanguage, IsolationFault, Language,
    LanguageDefinition, LanguageInfo, LanguageOverride, LanguageSettings, Platform, Program,
    Progress, Runner, SCRIPTS, SleepInhibitor, Slot, SlotError, SourceFile, Speedup, Watch,
    default_slot_count, free_bytes, is_on_battery, probe_isolation, should_rerun,
};
use podium_sandbox::{Command, Limits, Measuring, Running};

constants! {
    SCRIPTS: &str;
}

variants! {
    BuildError: Read, Slot;
    Statements: Rendered, Dropped;
    Compared: Same, Different, SpacedDifferently, Scored;
    DoctorStatus: Ok, Warning, Failure;
    ImportError: Read, Package, Blob, Faults, Slot, Uncompiled;
    Step: Prepare, Test, Score;
    StepResult: Prepared, Tested, Decided;
    Agreement: Agrees, Disagrees, Unlabelled, NotJudged;
    Compiled: Program, Rejected;
    Platform: Native, Jvm, Java;
    Speedup: PrecompiledHeader, FastLinker, ClassArchive, GoCache;
    SlotError: Cancelled, Sandbox, InvalidLanguage, UnknownLanguage, MissingLanguage, Io;
}

fields! {
    DoctorCheck { id: String, title: String, status: DoctorStatus, detail: String,
        fix: Option<String> }
    DoctorReport { status: DoctorStatus, checks: Vec<DoctorCheck> }
    podium_runner::doctor::Progress { done: usize, total: usize, title: String }
    podium_runner::doctor::IsolationFault { detail: String, remedy: String }
    Imported { id: String, problem: Problem, format: String, warnings: Vec<String>, timings: Timings
        }
    Job { problem: Arc<Problem>, language: String, files: Vec<NamedFile>, entry: Option<String>,
        runs_all_tests: bool }
    Task { step: Step, results: Option<Box<Report>> }
    GroupReport { name: String, verdict: Option<Verdict>, score: Score, max_score: Score,
        tests: Vec<usize> }
    Report { verdict: Verdict, score: Score, max_score: Score, time_ms: u64, memory_kib: u64,
        compile_log: String, groups: Vec<GroupReport>, tests: Vec<TestReport>,
        subtasks: Vec<Subtask>, message: String, jury_message: String, flags: Vec<String> }
    TestReport { name: String, verdict: Option<Verdict>, time_ms: u64, memory_kib: u64,
        message: String, jury_message: String, is_sample: bool, output: String, stderr: String,
        key: String, time_limit_ms: u64, credit: Option<Credit>, is_flagged: bool }
    Verified { name: String, label: String, language: Option<String>, agreement: Agreement,
        explanation: String, report: Option<Report> }
    Build { language: String, files: Vec<SourceFile>, entry: Option<String>, arguments: Vec<String>,
        limits: CompileLimits }
    CompileLimits { cpu: Duration, memory: ByteSize, program: ByteSize }
    SourceFile { name: String, content: Vec<u8> }
    IsolationFault { detail: String, remedy: String }
    InvalidLanguage { id: String, fault: String }
    LanguageDefinition { id: String, name: String, extensions: Vec<String>, compile: String,
        run: String, version: String, time_factor: f64, memory_factor: f64, runtime_memory_mib: u32,
        environment: BTreeMap<String, String>, out_of_memory: Vec<String>, keep: String,
        shows: Vec<String>, platform: Platform, utf8_sources: bool, lone_file_name: String,
        entry_pattern: String, signature: String, speedups: Vec<Speedup>, sample: String,
        install_hint: String }
    LanguageInfo { id: String, name: String, extensions: Vec<String>, installed: bool,
        version: String, compile_command: String, run_command: String, time_factor: f64,
        memory_factor: f64, install_hint: String }
    LanguageOverride { name: Option<String>, compile: Option<String>, run: Option<String>,
        version: Option<String>, time_factor: Option<f64>, memory_factor: Option<f64> }
    LanguageSettings { overrides: BTreeMap<String, LanguageOverride>,
        additions: Vec<LanguageDefinition> }
    Progress { doing: String, done: u64, total: u64 }
}

functions! {
    render_statement(&Slot, &BlobStore, &mut Statement) -> Result<Vec<String>, BuildError>;
    read(&Package, &BlobStore, &[Slot], Statements, &Observer) -> Result<Draft, BuildError>;
    podium_runner::compare::compare(Comparison, &mut dyn Read, &mut dyn Read)
        -> std::io::Result<Compared>;
    podium_runner::doctor::probe_isolation() -> Result<(), podium_runner::doctor::IsolationFault>;
    examine(&Runner, Option<&Path>, &[IpAddr], &mut dyn FnMut(podium_runner::doctor::Progress))
        -> DoctorReport;
    podium_runner::import::import(&Path, &BlobStore, &[Slot], &Watch) -> Result<Imported,
        ImportError>;
    import_without_statements(&Path, &BlobStore, &[Slot], &Watch) -> Result<Imported, ImportError>;
    compile_programs(&Slot, &BlobStore, &Problem) -> Result<(), ImportError>;
    judge_all(&[Slot], &BlobStore, Vec<Job>, &Watch) -> Result<Vec<Report>, SlotError>;
    Job::of_solution(&Runner, &BlobStore, &Arc<Problem>, &Solution) -> Result<Result<Job, String>,
        SlotError>;
    compile_program(&Slot, &BlobStore, &podium_problem::Program) -> Result<Compiled, SlotError>;
    Report::failure(&Job, String) -> Report;
    Judging::new(Arc<Job>, &str, Option<&Report>) -> Judging;
    Judging::job(&Judging) -> &Arc<Job>;
    Judging::next_task(&mut Judging, bool) -> Option<Task>;
    Judging::give_back(&mut Judging, Step) -> ();
    Judging::record(&mut Judging, Step, StepResult) -> ();
    Judging::wants(&Judging, Step) -> bool;
    Judging::tests_done(&Judging) -> usize;
    Judging::samples(&Judging) -> Option<Vec<TestReport>>;
    Judging::report(&Judging) -> Option<Report>;
    produce_output(&Slot, &BlobStore, &Job, usize) -> Result<Result<BlobId, String>, SlotError>;
    try_input(&Slot, &BlobStore, &Job, &[u8]) -> Result<Report, SlotError>;
    perform(&Slot, &BlobStore, &Job, &Task) -> Result<StepResult, SlotError>;
    podium_runner::verify::verify(&Arc<Problem>, &BlobStore, &[Slot], bool, &Watch)
        -> Result<Vec<Verified>, SlotError>;
    verify_after(&Timings, &Arc<Problem>, &BlobStore, &[Slot], bool, &Watch)
        -> Result<Vec<Verified>, SlotError>;
    Build::new(String, Vec<SourceFile>) -> Build;
    CompileLimits::jury() -> CompileLimits;
    Program::command(&Program, Limits) -> Command;
    Program::log(&Program) -> &str;
    Program::digest(&Program) -> &str;
    SourceFile::new(String, Vec<u8>) -> SourceFile;
    free_bytes(&Path) -> Option<u64>;
    probe_isolation() -> Result<(), podium_runner::doctor::IsolationFault>;
    Language::id(&Language) -> &str;
    Language::name(&Language) -> &str;
    Language::extensions(&Language) -> &[String];
    Language::time_factor(&Language) -> f64;
    Language::memory_factor(&Language) -> f64;
    Language::is_installed(&Language) -> bool;
    Language::version(&Language) -> &str;
    Language::digest(&Language) -> &str;
    Language::info(&Language) -> LanguageInfo;
    LanguageSettings::validate(&LanguageSettings) -> Result<(), InvalidLanguage>;
    LanguageSettings::definitions(&LanguageSettings) -> Result<Vec<LanguageDefinition>,
        InvalidLanguage>;
    Runner::new(&LanguageSettings) -> Result<Runner, SlotError>;
    Runner::with_cache(&LanguageSettings, &Path) -> Result<Runner, SlotError>;
    Runner::slot(&Runner) -> Slot;
    Runner::slots(&Runner, Option<usize>) -> Vec<Slot>;
    Runner::languages(&Runner) -> &[Language];
    Runner::language(&Runner, &str) -> Option<&Language>;
    Runner::guess_language(&Runner, &[SourceFile]) -> Option<&Language>;
    Runner::warm_up(&Runner, Vec<String>) -> ();
    Runner::known_language(&Runner, &str) -> Result<&Language, SlotError>;
    Slot::runner(&Slot) -> &Runner;
    Slot::run(&Slot, Command) -> Result<podium_sandbox::Report, SlotError>;
    Slot::spawn(&Slot, Command) -> Result<Running, SlotError>;
    Slot::compile(&Slot, &Build) -> Result<Compiled, SlotError>;
    Slot::canceller(&Slot) -> podium_sandbox::Canceller;
    Slot::measuring(&Slot) -> Result<Measuring, SlotError>;
    SlotError::io(String, std::io::Error) -> SlotError;
    default_slot_count() -> usize;
    should_rerun(&podium_sandbox::Report, u32) -> bool;
    Watch::new(fn(Progress)) -> Watch;
    Watch::cancel(&Watch) -> ();
    Watch::is_cancelled(&Watch) -> bool;
    Watch::check(&Watch) -> Result<(), SlotError>;
    Watch::report(&Watch, String, usize, usize) -> ();
    Watch::cover(&Watch, &[Slot]) -> _;
}
