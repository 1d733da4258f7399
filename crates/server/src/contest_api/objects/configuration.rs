//! The objects that an organizer sets up.

use std::collections::{BTreeMap, BTreeSet};

use bytesize::{KIB, MIB};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use podium_contest::{Account, Team, Version};
use podium_problem_core::OUTPUT_LANGUAGE;
use podium_results::scoreboard::without_nulls;
use podium_rules::board::{Ranking, Rules};
use podium_rules::{Span, Verdict};
use serde_json::{Value, json};

use super::activity::{HIDDEN_LANGUAGE, REJECTED};
use super::extensions::extend;
use crate::contest_api::Release;
use crate::contest_api::names::{self, id};
use crate::contest_api::projection::Projection;

impl Projection<'_> {
    pub(super) fn contest_object(&self) -> Value {
        let (settings, mut schedule) = (&self.contest.settings, self.schedule());
        schedule.duration = schedule.duration + self.overrun();
        if schedule.freeze > Span::ZERO {
            schedule.freeze = schedule.freeze + self.overrun();
        }
        let countdown_left = self.contest.countdown_left;
        let countdown_left = countdown_left.filter(|_| self.contest.schedule.start.is_none());
        let mut object = json!({
            "id": id(self.contest.id.as_str()),
            "name": settings.name,
            "formal_name": settings.name,
            "shortname": id(self.contest.id.as_str()),
            "start_time": schedule.start.map(|it| it.to_string()),
            "countdown_pause_time": countdown_left.map(|it| format!("{it:#}")),
            "scoreboard_thaw_time": schedule.thawed.map(|it| it.to_string()),
            "duration": format!("{:#}", schedule.duration),
            "scoreboard_freeze_duration": format!("{:#}", schedule.freeze),
            "scoreboard_type": if self.is_pass_fail() { "pass-fail" } else { "score" },
        });
        if let Rules::Icpc(rules) = settings.rules {
            object["penalty_time"] = rules.penalty_minutes.into();
        }
        let object = extend(
            object,
            json!({"main_scoreboard_group_id": self.main_group()}),
        );
        extend(object, self.contest_extensions())
    }

    pub(super) fn judgement_type_objects(&self) -> Vec<Value> {
        let costs = |verdict: Verdict| match self.contest.settings.rules {
            Rules::Icpc(rules) if verdict == Verdict::CompileError => rules.compile_errors_cost,
            Rules::Icpc(_) => verdict != Verdict::Accepted && !verdict.is_host_fault(),
            Rules::Ioi(_) => false,
        };
        let object = |id: &str, name: &str, verdict: Verdict| {
            let solved = verdict == Verdict::Accepted;
            json!({"id": id, "name": name, "penalty": costs(verdict), "solved": solved})
        };
        let distinct = Verdict::ALL
            .into_iter()
            .filter(|it| !matches!(it, Verdict::PartiallyAccepted | Verdict::ValidatorError));
        let rejected = self
            .is_spectator()
            .then(|| object(REJECTED, "Rejected", Verdict::WrongAnswer));
        let objects = distinct.map(|it| object(names::judgement_type(it), it.name(), it));
        objects.chain(rejected).collect()
    }

    /// The offered languages, and any other language that a submission uses.
    pub(super) fn language_objects(&self) -> Vec<Value> {
        let offered = self.languages.offered().into_iter();
        let mut ids: BTreeSet<String> = offered
            .filter(|it| self.contest.settings.allows(it))
            .collect();
        if self
            .problems()
            .iter()
            .any(|(_, version)| version.content.takes_outputs())
        {
            ids.insert(OUTPUT_LANGUAGE.to_owned());
        }
        let submissions = self.submissions();
        let used: BTreeSet<&str> = match self.is_spectator() {
            true => submissions
                .first()
                .map(|_| HIDDEN_LANGUAGE)
                .into_iter()
                .collect(),
            false => submissions
                .iter()
                .map(|(it, _)| it.language.as_str())
                .collect(),
        };
        ids.extend(used.into_iter().map(str::to_owned));
        let mut known = Vec::from_iter(ids.iter().map(|it| (it, self.languages.definition(it))));
        // DOMjudge's `submit` takes the first language that has a file's extension, and must guess
        // as Podium does. It drops all languages if one has no extension.
        known.sort_by_key(|(_, it)| it.as_ref().is_none_or(|it| it.variant_of.is_some()));
        let objects = known.into_iter().map(|(own, known)| {
            let known = known.as_deref();
            let extensions = match known {
                Some(it) => json!(it.extensions),
                None if own == OUTPUT_LANGUAGE => json!(["out", "txt", "zip"]),
                None => json!([id(own)]),
            };
            json!({
                "id": id(own),
                "name": known.map_or(own.as_str(), |it| &it.name),
                "entry_point_required": false,
                "extensions": extensions,
            })
        });
        objects.collect()
    }

    pub(super) fn problem_objects(&self) -> Vec<Value> {
        let problems = self.problems().into_iter().enumerate();
        let objects = problems.map(|(ordinal, (problem, version))| {
            let (settings, content) = (&problem.settings, &version.content);
            let max_score = settings.points.unwrap_or_else(|| content.max_score());
            let (may_read, release) = (!self.is_spectator(), self.dialect.release);
            let code_limit = self.state.max_source_bytes(&self.contest.id, &problem.id);
            let object = without_nulls(json!({
                "id": id(problem.id.as_str()),
                "label": settings.label,
                "name": content.name,
                "ordinal": ordinal,
                "rgb": settings.color,
                "test_data_count": content.tests.len(),
                "max_score": (!self.is_pass_fail()).then_some(max_score),
                "time_limit": may_read.then(|| names::seconds(content.limits.time.as_millis() as u64)),
                "memory_limit": may_read.then(|| content.limits.memory.as_u64() / MIB),
                "output_limit": may_read.then(|| content.limits.output.as_u64() / MIB),
                "code_limit": code_limit.ok().filter(|_| may_read).map(|it| it / KIB),
                "statement": Some(statements(release, version)).filter(|it| may_read && !it.is_empty()),
                "attachments": Some(attachments(release, version)).filter(|it| may_read && !it.is_empty()),
            }));
            extend(object, self.problem_extensions(problem))
        });
        objects.collect()
    }

    pub(super) fn group_objects(&self) -> Vec<Value> {
        let teams = self.teams();
        let groups: BTreeSet<&String> = teams.iter().flat_map(|team| &team.groups).collect();
        let objects = groups.into_iter();
        let objects = objects.map(|name| json!({"id": id(name), "name": name}));
        let main = self.main_group();
        let main =
            main.map(|id| json!({"id": id, "name": "Main scoreboard", "type": "scoreboard"}));
        objects.chain(main).collect()
    }

    /// The id of a group of all ranked teams, if the release needs one to keep a team off the board.
    pub(super) fn main_group(&self) -> Option<String> {
        let is_needed = self.dialect.release.addresses_groups()
            && self.teams().into_iter().any(|it| self.is_off_board(it));
        // No group's name has a line break, so no other group has this id.
        is_needed.then(|| id("main\n"))
    }

    fn is_off_board(&self, team: &Team) -> bool {
        team.ranking != Ranking::Ranked
            || !self.results.lists(&team.id)
            || self.results.is_absent(&team.id)
    }

    pub(super) fn organization_objects(&self) -> Vec<Value> {
        let is_code = |it: &&String| it.len() == 3 && it.bytes().all(|it| it.is_ascii_uppercase());
        let mut countries: BTreeMap<&String, Option<&String>> = BTreeMap::new();
        for team in self.teams() {
            if let Some(name) = &team.organization {
                let own = team.country.as_ref().filter(is_code);
                let country = countries.entry(name).or_default();
                *country = country.or(own.filter(|_| self.is_judge()));
            }
        }
        let objects = countries.into_iter().map(|(name, country)| {
            json!({"id": id(name), "name": name, "formal_name": name, "country": country})
        });
        objects.collect()
    }

    pub(super) fn team_objects(&self) -> Vec<Value> {
        let main = self.main_group();
        let objects = self.teams().into_iter().map(|team| {
            let is_hidden = self.is_off_board(team);
            let groups = team.groups.iter().map(|it| id(it));
            let groups = groups.chain(main.clone().filter(|_| !is_hidden));
            let object = json!({
                "id": id(team.id.as_str()),
                "icpc_id": team.external_id.as_ref().filter(|_| self.is_judge()),
                "name": team.name,
                "label": team.id,
                "organization_id": team.organization.as_deref().map(id),
                "group_ids": BTreeSet::from_iter(groups),
                "hidden": is_hidden,
            });
            extend(object, self.team_extensions(&team.id))
        });
        objects.collect()
    }

    pub(super) fn account_objects(&self) -> Vec<Value> {
        self.accounts().into_iter().map(|it| account(it)).collect()
    }

    pub fn own_account_object(&self) -> Option<Value> {
        let own = self.accounts().into_iter().find(|it| self.is_own(it));
        own.map(|it| account(it))
    }
}

fn account(account: &Account) -> Value {
    json!({
        "id": id(&account.username),
        "username": account.username,
        "type": account.role,
        "team_id": account.team.as_ref().map(|it| id(it.as_str())),
    })
}

/// A link to Podium's own route for a problem's file, which records when a team first opens the
/// problem.
fn href(release: Release, version: &Version, file: &str) -> String {
    let [contest, problem] = [version.contest.as_str(), version.problem.as_str()]
        .map(|it| utf8_percent_encode(it, NON_ALPHANUMERIC));
    release.own_href(format!("v1/contests/{contest}/problems/{problem}/{file}"))
}

fn statements(release: Release, version: &Version) -> Vec<Value> {
    let statements = version.content.statements.iter();
    let files = statements.filter(|it| it.pdf.is_some()).map(|statement| {
        let language = utf8_percent_encode(&statement.language, NON_ALPHANUMERIC);
        json!({
            "href": href(release, version, &format!("statements/{language}/pdf")),
            "filename": format!("statement.{}.pdf", id(&statement.language)),
            "mime": "application/pdf",
        })
    });
    files.collect()
}

fn attachments(release: Release, version: &Version) -> Vec<Value> {
    let attachments = version.content.attachments.iter().enumerate();
    let files = attachments.map(|(index, file)| {
        json!({
            "href": href(release, version, &format!("attachments/{index}")),
            "filename": file.name.replace('/', "_"),
            "mime": "application/octet-stream",
        })
    });
    files.collect()
}
