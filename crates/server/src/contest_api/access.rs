//! Tells a client what it can read and do.

use podium_contest::Role;
use serde_json::{Value, json};

use super::ObjectKind;
use super::projection::Projection;
use super::release::EXTENSION_PREFIX;

const FOR_JUDGES: [&str; 3] = ["icpc_id", "country", "max_run_time"];
const NOT_FOR_SPECTATORS: [&str; 8] = [
    "time_limit",
    "memory_limit",
    "output_limit",
    "code_limit",
    "statement",
    "attachments",
    "entry_point",
    "files",
];

impl Projection<'_> {
    pub fn access(&self) -> Value {
        let capabilities: &[&str] = match self.team() {
            Some(_) => &["team_submit"],
            None if self.caller.has_role(Role::Admin) => &[
                "contest_start",
                "contest_thaw",
                "proxy_submit",
                "admin_submit",
            ],
            None if self.is_judge() => &["proxy_submit"],
            None => &[],
        };
        let messaging = self.dialect.release.messaging(self.is_judge()).iter();
        let messaging = messaging.filter(|_| !self.is_spectator());
        let capabilities = Vec::from_iter(capabilities.iter().chain(messaging));
        let kinds = ObjectKind::ALL
            .into_iter()
            .filter(|&kind| self.dialect.offers(kind) && self.offers(kind));
        let endpoints = kinds.map(|kind| {
            let properties = kind
                .properties()
                .filter(|name| self.dialect.has(kind, name) && self.shows(name));
            json!({"type": kind, "properties": properties.collect::<Value>()})
        });
        let board = self.sees_board().then(|| {
            json!({"type": "scoreboard", "properties": ["time", "contest_time", "state", "rows"]})
        });
        let feed = json!({"type": "event-feed", "properties": ["type", "id", "data", "token"]});
        let endpoints: Value = endpoints.chain(board).chain([feed]).collect();
        json!({"capabilities": capabilities, "endpoints": endpoints})
    }

    fn offers(&self, kind: ObjectKind) -> bool {
        match kind {
            ObjectKind::Runs => self.is_judge(),
            ObjectKind::Clarifications => !self.is_spectator(),
            ObjectKind::Accounts => self.caller.user.is_some(),
            ObjectKind::Awards => self.sees_board(),
            ObjectKind::Submissions | ObjectKind::Judgements if self.is_spectator() => {
                self.sees_board() && self.is_pass_fail()
            }
            _ => true,
        }
    }

    fn shows(&self, property: &str) -> bool {
        match property {
            "penalty_time" => self.is_pass_fail(),
            "score" | "max_score" => !self.is_pass_fail(),
            _ if FOR_JUDGES.contains(&property) || property.starts_with(EXTENSION_PREFIX) => {
                self.is_judge()
            }
            _ => !(self.is_spectator() && NOT_FOR_SPECTATORS.contains(&property)),
        }
    }
}
