//! The public items of `podium_problem` at commit 46e9465.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use bytesize::ByteSize;
use podium_problem::export::{self, ExportError, write};
use podium_problem::formats::{
    self, Batch, Draft, Inference, Made, Order, ReadError, Setback, Shelf, StatementFile, Workshop,
    read,
};
use podium_problem::package::{self, Entry, FileId, Package, PackageError, PackageLimits, resolve};
use podium_problem::statement::{
    self, Converted, Drawing, Files, MAX_PICTURE_BYTES, Manuscript, Markup, Rendered, TooLong,
    Tools, render, title,
};
use podium_problem::text::{self, Normalizer, decode, natural_order};
use podium_problem::units;
use podium_problem::units::bytes::{self, deserialize, serialize};
use podium_problem::units::millis::{self, deserialize as _, serialize as _};
use podium_problem::units::optional_bytes::{self, deserialize as _, serialize as _};
use podium_problem::units::optional_millis::{self, deserialize as _, serialize as _};
use podium_problem::{
    ANY_LANGUAGE, Blanks, BlobError, BlobId, BlobStore, Checker, Commands, Comparison, Convention,
    Evaluate, Expectation, Extras, Faults, Interactor, LimitOverride, Limits, NamedFile,
    OUTPUT_LANGUAGE, ParseBlobIdError, Passes, Prepare, Problem, Program, Protocol, Run, RunLimits,
    RunMode, SCRIPTS_LANGUAGE, Sample, Scope, ScoreRange, Solution, Statement, StatementSource,
    Test, TokenRules,
};
use podium_rules::scoring::Scoring;
use podium_rules::{Score, Verdict};
use serde_json::Value;

constants! {
    MAX_PICTURE_BYTES: usize;
    ANY_LANGUAGE: &str;
    Comparison::DEFAULT_TOLERANCE: f64;
    OUTPUT_LANGUAGE: &str;
    SCRIPTS_LANGUAGE: &str;
}

variants! {
    ExportError: Blob, Write, Zip, Json;
    ReadError: Package, Blob, Faults, UnknownFormat, Invalid, NoAnswer, Unsupported, Cancelled;
    Setback: CannotCompile, Failed, Stopped;
    PackageError: Unreadable, NoRoom, NotAnArchive, Damaged, Encrypted, Compression, PathLeaves,
        LinkLeaves, LinkLoops, LinkBroken, TooLarge, TooManyEntries, TooDeep, NameTooLong,
        FileTooLarge, Missing;
    Markup: Markdown, Html, Text, Latex;
    Drawing: Pdf, PostScript;
    Blanks: Cms, Sio2;
    Comparison: Exact, Tokens, Lines, UnicodeTokens, Numbers, Literal;
    Convention: Icpc, IcpcScored, Testlib, TestlibPercent, Omegaup, Sio2, Cms, Tioj, TiojJson;
    Passes: Single, OnRequest, Chained, Stages;
    Protocol: Icpc, Testlib, Sio2, Cms;
    RunMode: Streams, Files, Interactive, OutputOnly;
    Scope: Submission, Group, Tests;
}

fields! {
    Shelf { package: &Package, blobs: &BlobStore }
    Batch { doing: &'static str, program: Program, passing_exits: &'static [i32], orders: Vec<Order>
        }
    Made { output: BlobId, files: Vec<NamedFile> }
    Order { subject: String, arguments: Vec<String>, input: Option<BlobId>, files: Vec<NamedFile> }
    Draft { problem: Problem, format: String, warnings: Vec<String>,
        statement_files: Vec<StatementFile>, statement_sources: BTreeMap<String, String>,
        inference: Option<Inference> }
    StatementFile { language: String, path: String }
    Inference { multiplier: f64, resolution: Duration }
    PackageLimits { size: ByteSize, entries: usize, depth: usize }
    Entry { name: String, path: String, is_dir: bool }
    Manuscript { markup: Markup, source: &str, language: &str, title: &str }
    Rendered { html: String, source: String, assets: BTreeMap<String, Vec<u8>>,
        warnings: Vec<String> }
    Converted { html: String, log: String }
    Checker { program: Program, convention: Convention, arguments: Vec<String> }
    Commands { compile: Option<String>, run: String }
    Evaluate { comparison: Comparison, checkers: Vec<Checker> }
    Expectation { scope: Scope, verdicts: Vec<Verdict>, permitted: Vec<Verdict>,
        required: Vec<Verdict>, score: Option<ScoreRange>, message: Option<String> }
    Extras { files: Vec<NamedFile>, compiler_arguments: Vec<String>, entry: Option<String>,
        rename_to: Option<String>, run_files: Vec<NamedFile>, run_arguments: Vec<String>,
        commands: Option<Commands> }
    Faults { 0: Vec<String> }
    Interactor { program: Program, protocol: Protocol, processes: u32, arguments: Vec<String>,
        must_score: bool }
    LimitOverride { language: Option<String>, time: Option<Duration>, memory: Option<ByteSize> }
    Limits { time: Duration, memory: ByteSize, output: ByteSize, source: Option<ByteSize>,
        compile_time: Option<Duration>, checker_time: Duration, checker_memory: ByteSize,
        overrides: Vec<LimitOverride> }
    NamedFile { name: String, blob: BlobId }
    Prepare { languages: Vec<String>, source_check: Option<Program>, extras: BTreeMap<String,
        Extras> }
    Problem { name: String, color: Option<String>, statements: Vec<Statement>, samples: Vec<Sample>,
        attachments: Vec<NamedFile>, limits: Limits, tests: Vec<Test>, prepare: Prepare, run: Run,
        evaluate: Evaluate, scoring: Scoring, grader: Option<Program>, summary: Option<Program>,
        controller: Option<Program>, solutions: Vec<Solution> }
    Program { language: Option<String>, files: Vec<NamedFile>, entry: Option<String>,
        compiler_arguments: Vec<String> }
    Run { mode: RunMode, passes: Passes }
    RunLimits { time: Duration, memory: ByteSize, output: ByteSize }
    Sample { name: String, input: Option<BlobId>, output: Option<BlobId>,
        interaction: Option<BlobId> }
    ScoreRange { min: Score, max: Score }
    Solution { name: String, program: Program, label: String, expectations: Vec<Expectation>,
        sets_time_limit: bool }
    Statement { language: String, source: Option<StatementSource>, html: Option<BlobId>,
        pdf: Option<BlobId>, assets: BTreeMap<String, BlobId> }
    StatementSource { markup: Markup, blob: BlobId }
    Test { name: String, input: BlobId, answer: BlobId, is_sample: bool, limits: Vec<LimitOverride>,
        arguments: Vec<String>, files: Vec<NamedFile>, checker_arguments: Vec<String>,
        comparison: Option<Comparison>, output_name: Option<String> }
    TokenRules { case_sensitive: bool, space_sensitive: bool, absolute_tolerance: Option<f64>,
        relative_tolerance: Option<f64> }
}

functions! {
    write(&Problem, &BlobStore, File) -> Result<(), ExportError>;
    ReadError::invalid(String, String) -> ReadError;
    Shelf::new(&Package, &BlobStore) -> Shelf;
    Shelf::watched(Shelf, &dyn Fn(&str) -> bool) -> Shelf;
    Shelf::with_workshop(Shelf, &dyn Workshop) -> Shelf;
    Shelf::raw(&Shelf, &str) -> Result<BlobId, ReadError>;
    Shelf::data(&Shelf, &str) -> Result<BlobId, ReadError>;
    Shelf::trimmed_data(&Shelf, &str) -> Result<BlobId, ReadError>;
    Shelf::source(&Shelf, &str) -> Result<NamedFile, ReadError>;
    Shelf::sources(&Shelf, &str) -> Result<Vec<NamedFile>, ReadError>;
    Shelf::raw_files(&Shelf, &str) -> Result<Vec<NamedFile>, ReadError>;
    Workshop::run(&dyn Workshop, &Batch) -> Result<Vec<Made>, Setback>;
    Workshop::solve(&dyn Workshop, &Problem, &Solution, &[usize]) -> Result<Vec<BlobId>, Setback>;
    read(&Shelf) -> Result<Draft, ReadError>;
    Package::open(&Path) -> Result<Package, PackageError>;
    Package::open_within(&Path, PackageLimits) -> Result<Package, PackageError>;
    Package::name(&Package) -> &str;
    Package::folder_name(&Package) -> &str;
    Package::is_file(&Package, &str) -> bool;
    Package::is_dir(&Package, &str) -> bool;
    Package::is_executable(&Package, &str) -> bool;
    Package::size(&Package, &str) -> Option<ByteSize>;
    Package::file_id(&Package, &str) -> Option<FileId>;
    Package::files(&Package, &str) -> _;
    Package::list(&Package, &str) -> Vec<Entry>;
    Package::reader(&Package, &str) -> Result<Box<(dyn Read + Send)>, PackageError>;
    Package::bytes(&Package, &str) -> Result<Vec<u8>, PackageError>;
    Package::text(&Package, &str) -> Result<String, PackageError>;
    Package::guessed_code_pages(&Package) -> Vec<String>;
    resolve(&str, &str) -> Option<String>;
    Markup::of_file(&str) -> Option<Markup>;
    Markup::extension(Markup) -> &'static str;
    Files::read(&dyn Files, &str) -> Option<Vec<u8>>;
    Tools::latex_to_html(&dyn Tools, &str) -> Result<Converted, String>;
    Tools::drawing_to_png(&dyn Tools, Drawing, &[u8]) -> Result<Vec<u8>, String>;
    render(Manuscript, &dyn Files, &dyn Tools) -> Result<Rendered, TooLong>;
    title(Markup, &str) -> Option<String>;
    Normalizer::new(File) -> Normalizer<File>;
    Normalizer::trimming(Normalizer<File>) -> Normalizer<File>;
    natural_order(&str, &str) -> Ordering;
    decode(&[u8]) -> String;
    podium_problem::units::millis::serialize(&Duration, &mut serde_json::Serializer<Vec<u8>>)
        -> Result<_, _>;
    podium_problem::units::millis::deserialize(Value) -> Result<Duration, _>;
    podium_problem::units::optional_millis::serialize(&Option<Duration>,
        &mut serde_json::Serializer<Vec<u8>>) -> Result<_, _>;
    podium_problem::units::optional_millis::deserialize(Value) -> Result<Option<Duration>, _>;
    serialize(&ByteSize, &mut serde_json::Serializer<Vec<u8>>) -> Result<_, _>;
    deserialize(Value) -> Result<ByteSize, _>;
    podium_problem::units::optional_bytes::serialize(&Option<ByteSize>,
        &mut serde_json::Serializer<Vec<u8>>) -> Result<_, _>;
    podium_problem::units::optional_bytes::deserialize(Value) -> Result<Option<ByteSize>, _>;
    BlobError::kind(&BlobError) -> ErrorKind;
    BlobId::of(&[u8]) -> BlobId;
    BlobStore::open(&Path) -> Result<BlobStore, BlobError>;
    BlobStore::temporary() -> Result<BlobStore, BlobError>;
    BlobStore::staging(&BlobStore) -> Result<BlobStore, BlobError>;
    BlobStore::sweep(&BlobStore) -> Result<(), BlobError>;
    BlobStore::put(&BlobStore, File) -> Result<BlobId, BlobError>;
    BlobStore::put_bytes(&BlobStore, &[u8]) -> Result<BlobId, BlobError>;
    BlobStore::make_durable(&BlobStore, Vec<BlobId>) -> Result<(), BlobError>;
    BlobStore::adopt(&BlobStore, &BlobStore, Vec<BlobId>) -> Result<(), BlobError>;
    BlobStore::contains(&BlobStore, BlobId) -> bool;
    BlobStore::path(&BlobStore, BlobId) -> PathBuf;
    BlobStore::file(&BlobStore, BlobId) -> Result<File, BlobError>;
    BlobStore::size(&BlobStore, BlobId) -> Result<ByteSize, BlobError>;
    BlobStore::read(&BlobStore, BlobId) -> Result<Vec<u8>, BlobError>;
    BlobStore::read_start(&BlobStore, BlobId, ByteSize) -> Result<Vec<u8>, BlobError>;
    Checker::new(Program, Convention) -> Checker;
    Comparison::tokens() -> Comparison;
    Comparison::numeric(f64) -> Comparison;
    Expectation::verdict(Vec<Verdict>) -> Expectation;
    Interactor::new(Program, Protocol) -> Interactor;
    Limits::of(&Limits, &Test, &str) -> RunLimits;
    NamedFile::new(String, BlobId) -> NamedFile;
    Passes::at_most(Passes) -> u32;
    Prepare::extras_for(&Prepare, &str) -> Option<&Extras>;
    Problem::validate(&Problem) -> Result<(), Faults>;
    Problem::new(String) -> Problem;
    Problem::max_score(&Problem) -> Score;
    Problem::has_controller(&Problem) -> bool;
    Problem::is_output_only(&Problem) -> bool;
    Problem::is_interactive(&Problem) -> bool;
    Problem::allows(&Problem, &str) -> bool;
    Problem::programs(&Problem) -> Vec<(&'static str, &Program)>;
    Problem::judging_blobs(&Problem) -> BTreeSet<BlobId>;
    Problem::blobs(&Problem) -> BTreeSet<BlobId>;
    Problem::remove_test(&mut Problem, usize) -> ();
    Program::new(Vec<NamedFile>) -> Program;
    ScoreRange::exactly(Score) -> ScoreRange;
    Test::new(String, BlobId, BlobId) -> Test;
    Test::output_file(&Test) -> String;
}
