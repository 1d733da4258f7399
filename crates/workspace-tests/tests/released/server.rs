//! The public items of `podium_server` at commit 46e9465.

use std::borrow::Cow;
use std::net::{IpAddr, SocketAddr};
use std::path::{Path, PathBuf};

use axum::http::StatusCode;
use bytesize::ByteSize;
use podium_grader::link::LinkSettings;
use podium_rules::awards::MedalPlaces;
use podium_rules::board::Rules;
use podium_rules::{ContestId, ProblemId, Span, TeamId};
use podium_runner::{LanguageSettings, Slot, Watch};
use podium_server::demo::{self, ADMIN, Demo, TEAM_LOGINS};
use podium_server::roster::{self, MAX_SIZE, Plan, PlannedAccount, Roster};
use podium_server::setup::{
    self, ApiError, Import, ImportSummary, NewEvent, open_event, packages_in, put_account,
    unused_id,
};
use podium_server::{
    Config, Host, HostOptions, Notice, PAGE_POLICY, Replay, TsvStyle, lan_addresses, openapi, page,
    parse_listen, start_logging, stop_signal,
};
use podium_store::{Refusal, Role, State, Store, StoreError, Team};
use serde_json::Value;
use tokio::sync::broadcast::Receiver;
use utoipa::openapi::OpenApi;

constants! {
    TEAM_LOGINS: &str;
    ADMIN: &str;
    MAX_SIZE: ByteSize;
    PAGE_POLICY: &str;
}

fields! {
    Demo { store: Store, admin_password: String }
    Plan { accounts: Vec<PlannedAccount>, warnings: Vec<String> }
    PlannedAccount { row: usize, team: Option<Team>, username: String, role: Role, is_new: bool,
        password: Option<String>, is_password_made: bool }
    Import { contest: ContestId, packages: Vec<PathBuf>, by: String, is_admin: bool, links: bool }
    ImportSummary { problem: ProblemId, name: String, format: String, is_update: bool, tests: usize,
        samples: usize, solutions: usize, has_statement: bool, time_limit_ms: u64,
        memory_limit_bytes: u64, warnings: Vec<String> }
    ApiError { 0: Refusal }
    NewEvent { name: String, contest: Option<ContestId>, rules: Option<Rules>,
        duration: Option<Span>, freeze: Option<Span>, submit_gap: Option<Span> }
    Config { listen: Option<SocketAddr>, https: bool, metrics: Option<SocketAddr>,
        slots: Option<usize>, job_deadline_seconds: u64, keep_job_files: bool, seat_sign_in: bool,
        backup_folder: Option<PathBuf>, backup_interval_seconds: u64, print_command: Vec<String>,
        canned_answers: Vec<String>, languages: LanguageSettings, link: LinkSettings }
    HostOptions { listen: Option<SocketAddr>, slots: Option<usize> }
    Notice { title: String, text: String }
    Replay { warnings: Vec<String> }
    TsvStyle { medals: MedalPlaces, ranks_fully: bool, has_honors: bool }
}

functions! {
    Plan::new_passwords(&State, &ContestId, &[TeamId], Option<String>) -> Result<Plan, Refusal>;
    Roster::plan(Roster, &State, &ContestId) -> Result<Plan, Refusal>;
    Roster::open(&Path) -> Result<Roster, Refusal>;
    Roster::read(&str, &[u8]) -> Result<Roster, Refusal>;
    Roster::numbered(usize) -> Result<Roster, Refusal>;
    packages_in(&Path) -> Vec<PathBuf>;
    ApiError::internal(String) -> ApiError;
    ApiError::status(&ApiError) -> StatusCode;
    NewEvent::named(String) -> NewEvent;
    unused_id(&str, fn(&TeamId) -> bool) -> Result<TeamId, Refusal>;
    Config::load(&Path) -> Result<Config, StoreError>;
    Config::save(&Config, &Path) -> Result<(), StoreError>;
    Config::check(&Config) -> Result<(), Refusal>;
    Host::store(&Host) -> &Store;
    Host::urls(&Host) -> Vec<String>;
    Host::is_under_way(&Host) -> bool;
    Host::notices(&Host) -> Receiver<Notice>;
    Host::simulate(&Host) -> ();
    parse_listen(&str) -> Result<SocketAddr, String>;
    stop_signal() -> std::io::Result<_>;
    lan_addresses() -> Vec<IpAddr>;
    page(&str) -> Option<(Cow<[u8]>, &'static str)>;
    openapi() -> OpenApi;
    Replay::json(&Replay, MedalPlaces) -> Value;
    Replay::results_tsv(&Replay, TsvStyle) -> String;
    Replay::table(&Replay) -> String;
    Replay::read(&[u8]) -> anyhow::Result<Replay>;
    start_logging() -> ();
}

async_functions! {
    Demo::open(&Path, bool) -> Result<Demo, ApiError>;
    Plan::carry_out(Plan, &Store, &str, &ContestId) -> Result<Plan, ApiError>;
    Import::run(Import, &Store, Vec<Slot>, Watch) -> Result<Vec<ImportSummary>, ApiError>;
    NewEvent::create(NewEvent, &Path) -> Result<Store, StoreError>;
    open_event(&Path) -> Result<Store, StoreError>;
    put_account(&Store, &str, &str, Role, &str, bool) -> Result<(), ApiError>;
    Host::start(Store, HostOptions) -> anyhow::Result<Host>;
    Host::window_origin(&Host) -> anyhow::Result<String>;
    Host::window_url(&Host) -> anyhow::Result<String>;
    Host::stop(&Host) -> ();
}
