//! The releases of the specification, and everything in which they differ.
//!
//! `objects` builds each object once, with the properties of every release and with times in whole
//! minutes. A [`Dialect`] then makes it what one client expects.

use podium_rules::{Score, Span, Verdict};
use serde_json::{Value, json};

use super::{ObjectKind, names};

/// The start of the names of Podium's own properties.
pub const EXTENSION_PREFIX: &str = "podium_";

const ONLY_IN_2023: [(ObjectKind, &str); 2] = [
    // This is DOMjudge's, whose `submit` client needs it and knows only this release's address.
    (ObjectKind::Contest, SHORT_NAME),
    (ObjectKind::Clarifications, "to_team_id"),
];
const ONLY_IN_2026: [(ObjectKind, &str); 8] = [
    (ObjectKind::Contest, "main_scoreboard_group_id"),
    (ObjectKind::Contest, "scoreboard_thaw_time"),
    (ObjectKind::Problems, "memory_limit"),
    (ObjectKind::Problems, "output_limit"),
    (ObjectKind::Problems, "code_limit"),
    (ObjectKind::Problems, "attachments"),
    (ObjectKind::Clarifications, "to_team_ids"),
    (ObjectKind::Clarifications, "to_group_ids"),
];
const SHORT_NAME: &str = "shortname";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Release {
    #[default]
    June2023,
    January2026,
}

/// How one client wants its objects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    pub release: Release,
    /// Objects have only the specification's own properties.
    pub is_strict: bool,
}

impl Release {
    pub const ALL: [Self; 2] = [Self::June2023, Self::January2026];

    pub fn name(self) -> &'static str {
        match self {
            Self::June2023 => "2023-06",
            Self::January2026 => "2026-01",
        }
    }

    /// The path under which the release is served.
    pub fn base(self) -> &'static str {
        match self {
            Self::June2023 => "/api",
            Self::January2026 => "/api/2026-01",
        }
    }

    /// The release that a request's path belongs to, if it is one of the Contest API's.
    pub fn of_path(path: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|release| {
            let rest = path.strip_prefix(release.base());
            rest.is_some_and(|it| matches!(it, "" | "/") || it.starts_with("/contests"))
        })
    }

    /// What the API says of itself.
    pub fn information(self) -> Value {
        json!({
            "version": self.name(),
            "version_url": format!("https://ccs-specs.icpc.io/{}/contest_api", self.name()),
            "provider": {"name": "Podium", "version": env!("CARGO_PKG_VERSION")},
        })
    }

    /// A link to one of Podium's own routes. `path` begins with `v1/`.
    pub(super) fn own_href(self, path: String) -> String {
        match self {
            Self::June2023 => path,
            Self::January2026 => format!("/api/{path}"),
        }
    }

    /// Whether groups can receive messages, and one group says who is on the scoreboard.
    pub(super) fn addresses_groups(self) -> bool {
        self == Self::January2026
    }

    /// The capabilities to send messages.
    pub(super) fn messaging(self, is_judge: bool) -> &'static [&'static str] {
        match (self, is_judge) {
            (Self::June2023, false) => &["team_clar"],
            (Self::June2023, true) => &["admin_clar"],
            (Self::January2026, false) => &["post_clar"],
            (Self::January2026, true) => &["post_clar", "proxy_clar", "admin_clar"],
        }
    }

    /// A judgement's type. `score` is set in a scored contest. The ICPC Tools count a score only if
    /// its type solves the problem, so the newer release calls every judgement that scores accepted.
    pub(super) fn judgement_type(self, verdict: Verdict, score: Option<Score>) -> &'static str {
        let scores = score.is_some_and(|it| it > Score::ZERO) && !verdict.is_host_fault();
        match self {
            Self::January2026 if scores => names::judgement_type(Verdict::Accepted),
            _ => names::judgement_type(verdict),
        }
    }

    pub(super) fn scoreboard_row(self, mut row: Value) -> Value {
        if self == Self::June2023 {
            return row;
        }
        let score = &mut row["score"];
        // The schema wants this to be present, if only as null.
        score["time"] = score["time"].take();
        as_relative_time(score, "time");
        as_relative_time(score, "total_time");
        for cell in row["problems"].as_array_mut().into_iter().flatten() {
            as_relative_time(cell, "time");
        }
        row
    }
}

impl Dialect {
    /// Podium has no commentary. The endpoint is optional, and `check-api.sh` takes even an empty
    /// one for wrong, so it stays only where clients already have it.
    pub(super) fn offers(self, kind: ObjectKind) -> bool {
        kind != ObjectKind::Commentary || self == Self::default()
    }

    pub(super) fn has(self, kind: ObjectKind, property: &str) -> bool {
        let foreign: &[_] = match self.release {
            Release::June2023 => &ONLY_IN_2026,
            Release::January2026 => &ONLY_IN_2023,
        };
        let is_extension = property.starts_with(EXTENSION_PREFIX) || property == SHORT_NAME;
        !(foreign.contains(&(kind, property)) || (self.is_strict && is_extension))
    }

    pub(super) fn object(self, kind: ObjectKind, mut object: Value) -> Value {
        if let Value::Object(properties) = &mut object {
            properties.retain(|name, _| self.has(kind, name));
        }
        if (self.release, kind) == (Release::January2026, ObjectKind::Contest) {
            as_relative_time(&mut object, "penalty_time");
        }
        object
    }
}

/// Rewrites a property from whole minutes to `h:mm:ss.uuu`.
fn as_relative_time(object: &mut Value, property: &str) {
    if let Some(minutes) = object[property].as_i64() {
        object[property] = format!("{:#}", Span::minutes(minutes)).into();
    }
}
