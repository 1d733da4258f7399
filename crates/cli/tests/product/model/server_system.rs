//! Runs the model test's steps on a host in this process, with a clock that the test moves. Steps
//! become HTTP requests, except that problems, played contests, collections, printouts, rankings and
//! job results go straight to the store, so nothing is compiled, run or printed.

use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use podium_contest::{Action, Refusal, Role};
use podium_problem_core::BlobId;
use podium_rules::{Moment, Score, TeamId};
use podium_server::{Host, HostOptions};
use podium_setup::accounts::put_account;
use podium_store::{NewJudgement, PackedReport, Store};
use serde_json::{Value, json};
use tokio::runtime::Runtime;

use super::observe::{observe, outcome_in, totals_in};
use super::simulation::collecting::TEXTS;
use super::simulation::system::{
    AssessmentStep, CONTESTS, EPOCH, LENGTHS, Observation, Preview, Settings, Step, System,
    TEMPLATE, subtask,
};
use crate::harness::{Client, Event, PASSWORD, upload};

pub struct ServerSystem {
    runtime: Runtime,
    server: Option<RunningHost>,
    event: Event,
    time: Arc<AtomicI64>,
}

struct RunningHost {
    host: Host,
    admin: Client,
}

/// A method, a path and a body.
type HttpRequest = (&'static str, String, Value);

pub fn path_of(contest: usize, rest: &str) -> String {
    format!("/api/v1/contests/{}{rest}", CONTESTS[contest])
}

impl ServerSystem {
    pub fn new() -> Self {
        let (event, runtime) = (Event::new(&[]), Runtime::new().unwrap());
        event.keep_languages(&["c"]);
        event.configure("backup_folder", json!(event.path("")));
        let time = Arc::new(AtomicI64::new(EPOCH.0));
        let server = runtime.block_on(async {
            let server = RunningHost::start(&event, &time).await;
            put_account(
                server.host.store(),
                "",
                "admin",
                Role::Admin,
                PASSWORD,
                false,
            )
            .await
            .unwrap();
            for (index, id) in CONTESTS.iter().enumerate() {
                let new = json!({"id": id, "name": id, "duration": LENGTHS.0, "freeze": LENGTHS.1});
                server.admin.post("/api/v1/contests", new).await;
                server
                    .take(&Step::Set(index, Settings::initial(index)))
                    .await
                    .unwrap();
            }
            server
        });
        Self {
            runtime,
            server: Some(server),
            event,
            time,
        }
    }

    fn stop(&mut self) {
        self.server
            .take()
            .inspect(|it| self.runtime.block_on(it.host.stop()));
    }

    fn server(&self) -> &RunningHost {
        self.server.as_ref().unwrap()
    }
}

impl Drop for ServerSystem {
    fn drop(&mut self) {
        self.stop();
    }
}

impl System for ServerSystem {
    fn take(&mut self, step: &Step) -> Result<String, String> {
        match step {
            Step::Wait(time) => drop(self.time.fetch_add(*time, Ordering::SeqCst)),
            Step::Restart => {
                self.stop();
                self.server = Some(
                    self.runtime
                        .block_on(RunningHost::start(&self.event, &self.time)),
                );
            }
            _ => return self.runtime.block_on(self.server().take(step)),
        }
        Ok(String::new())
    }

    fn preview(&mut self, step: &Step) -> Option<Preview> {
        self.runtime.block_on(self.server().preview(step))
    }

    fn observe(&mut self, teams: &[(String, String)]) -> [Observation; 2] {
        [0, 1].map(|contest| {
            self.runtime
                .block_on(observe(&self.server().admin, contest, teams))
        })
    }
}

impl RunningHost {
    async fn start(event: &Event, time: &Arc<AtomicI64>) -> Self {
        let time = time.clone();
        let now = move || Moment(time.load(Ordering::SeqCst));
        let store = Store::open_with_clock(&event.path("event"), now)
            .await
            .unwrap();
        let options = HostOptions {
            listen: Some("127.0.0.1:0".parse().unwrap()),
            slots: Some(0),
        };
        let host = Host::start(store, options).await.unwrap();
        let admin =
            Client::new(host.urls()[0].trim_end_matches('/')).with_basic_auth("admin", PASSWORD);
        Self { host, admin }
    }

    fn team(&self, id: &str) -> Client {
        let username = self.host.store().read().team_accounts()[&id.parse::<TeamId>().unwrap()]
            .username
            .clone();
        self.admin.clone().with_basic_auth(&username, PASSWORD)
    }

    async fn take(&self, step: &Step) -> Result<String, String> {
        let client = match step {
            Step::Collect(folders) => {
                let store = self.host.store();
                for text in TEXTS {
                    store.blobs().put_bytes(text.as_bytes()).unwrap();
                }
                self.write(step.clone()).await?;
                return Ok(folders.time_in(&store.read()));
            }
            Step::Import(..)
            | Step::Finish(..)
            | Step::Print(..)
            | Step::RestorePlay(_)
            | Step::Assess(AssessmentStep::Rank(_)) => {
                return self.write(step.clone()).await;
            }
            Step::Open { team, .. }
            | Step::Submit {
                team,
                is_from_jury: false,
                ..
            } => self.team(team),
            _ => self.admin.clone(),
        };
        let (method, path, body) = self.request(step.clone()).await;
        let (status, answer) = client.call(method, &path, body).await;
        assert!(status < 500, "{step:?} gave {status}: {answer}");
        let created_id = match step {
            _ if status >= 400 => return Err(answer["message"].to_string()),
            Step::AddTeam { .. } => &answer["accounts"][0]["team"]["id"],
            Step::Submit { .. } => &answer["id"],
            _ => &answer["number"],
        };
        Ok(created_id
            .as_str()
            .map_or_else(|| created_id.to_string(), str::to_owned))
    }

    async fn write(&self, step: Step) -> Result<String, String> {
        let source = self.host.store().blobs().put_bytes(b"x").unwrap();
        let writing = self.host.store().write("jury", move |it| match step {
            Step::Import(contest, id, package) => it.put_versions(
                &CONTESTS[contest].parse().unwrap(),
                vec![package.version(&id)],
            ),
            Step::Collect(folders) => it.perform(folders.action()),
            Step::Print(contest, team) => {
                let (contest, team) = (CONTESTS[contest].parse().unwrap(), team.parse().unwrap());
                let printout = it.add_printout(contest, team, "a.c".into(), BlobId::default())?;
                it.perform(Action::NotePrinted(printout.number))
            }
            Step::Assess(step) => it.perform(step.action()),
            Step::RestorePlay(played) => it.perform(played.action(source)),
            Step::Finish(id, outcome) => {
                let job = it
                    .state
                    .jobs
                    .get(&it.state.submission(&id.parse().unwrap())?.number);
                let judgement = NewJudgement {
                    outcome: outcome.to_outcome(),
                    time_ms: 1,
                    memory_kib: 1,
                    runners: Vec::new(),
                    started: it.now,
                    flag: None,
                    is_borderline: false,
                    report: PackedReport::new(&json!({"tests": []})).unwrap(),
                };
                it.finish_job(job.ok_or(Refusal::invalid("It has no job."))?, judgement)
            }
            _ => unreachable!(),
        });
        writing
            .await
            .map(|()| String::new())
            .map_err(|it| it.to_string())
    }

    async fn request(&self, step: Step) -> HttpRequest {
        let ruling = |id: String, body| ("POST", format!("/api/v1/submissions/{id}/rulings"), body);
        let exclusion = |body| ("POST", "/api/v1/similarity/exclusions".to_owned(), body);
        let decision = |number: u64, body| ("POST", format!("/api/v1/rejudges/{number}"), body);
        match step {
            Step::Clock(contest, action) => ("POST", path_of(contest, "/clock"), json!(action)),
            Step::Set(contest, it) => {
                let mut settings = self.admin.get(&path_of(contest, "")).await["settings"].take();
                settings["submit_gap"] = 0.into();
                settings["rules"] = json!(it.rules);
                settings["feedback"] = if it.hides_feedback {
                    "hidden"
                } else {
                    "verdict"
                }
                .into();
                settings["after_end"]["takes_appeals"] = true.into();
                settings["allows_printing"] = true.into();
                settings["allows_practice"] = it.allows_practice.into();
                ("PUT", path_of(contest, ""), settings)
            }
            Step::Reveal(contest) => ("POST", path_of(contest, "/reveal"), Value::Null),
            Step::Finalize(contest) => ("PUT", path_of(contest, "/final"), Value::Null),
            Step::Reopen(contest) => ("DELETE", path_of(contest, "/final"), Value::Null),
            Step::AddTeam {
                contest,
                id,
                username,
            } => {
                let text = format!(
                    "id,name,username,password\n{},{username},{username},{PASSWORD}\n",
                    id.unwrap_or_default()
                );
                (
                    "POST",
                    path_of(contest, "/roster"),
                    json!({"source": {"kind": "text", "text": text}}),
                )
            }
            Step::EditTeam(contest, it) => (
                "PUT",
                path_of(contest, &format!("/teams/{}", it.id)),
                json!({
                    "team": {"id": it.id, "name": it.name, "groups": [], "ranking": it.ranking},
                    "username": it.username,
                    "extra_time": it.extra_time,
                    "adjustment_minutes": it.adjustment_minutes,
                }),
            ),
            Step::Withdraw(contest, team) => (
                "DELETE",
                path_of(contest, &format!("/teams/{team}")),
                Value::Null,
            ),
            Step::SendMessage {
                contest,
                team,
                problem,
                text,
            } => (
                "POST",
                path_of(contest, "/clarifications"),
                json!({"text": text, "problem": problem, "to_team": team}),
            ),
            Step::SetPoints(contest, id, points) => {
                let problems = self.admin.get(&path_of(contest, "/problems")).await;
                let problem = problems
                    .as_array()
                    .unwrap()
                    .iter()
                    .find(|it| it["id"] == id);
                let mut settings = problem.unwrap()["jury"]["settings"].clone();
                settings["points"] = json!(points.map(Score::from_millionths));
                (
                    "PUT",
                    path_of(contest, &format!("/problems/{id}")),
                    settings,
                )
            }
            Step::RemoveProblem(contest, id) => (
                "DELETE",
                path_of(contest, &format!("/problems/{id}")),
                Value::Null,
            ),
            Step::Open {
                contest, problem, ..
            } => (
                "GET",
                path_of(contest, &format!("/problems/{problem}/material")),
                Value::Null,
            ),
            Step::Submit {
                contest,
                team,
                problem,
                ..
            } => {
                let body = json!({"team": team, "problem": problem, "language": "c", "files": [upload("a.c", b"x")]});
                ("POST", path_of(contest, "/submissions"), body)
            }
            Step::Assess(step) => assessment_request(step),
            Step::Cancel(id) => ruling(id, json!({"action": "cancel"})),
            Step::Enqueue(id) => ruling(id, json!({"action": "enqueue"})),
            Step::Ignore(id, true) => ruling(id, json!({"action": "ignore", "reason": "Copied"})),
            Step::Ignore(id, false) => ruling(id, json!({"action": "count"})),
            Step::Admit(id, is_admitted) => {
                ruling(id, json!({"action": "admit", "is_admitted": is_admitted}))
            }
            Step::Override {
                submission,
                verdict,
                score,
                subtask: named,
            } => ruling(
                submission,
                json!({
                    "action": "override",
                    "verdict": verdict,
                    "score": score.map(Score::from_millionths),
                    "subtasks": Vec::from_iter(named.iter().map(subtask)),
                    "reason": "Seen",
                }),
            ),
            Step::Dismiss(pair, true) => {
                exclusion(json!({"action": "dismiss", "submissions": pair, "reason": "Taught"}))
            }
            Step::Dismiss(pair, false) => {
                exclusion(json!({"action": "restore", "submissions": pair}))
            }
            Step::Drain(is_drained) => (
                "PUT",
                "/api/v1/grader/machines/host".to_owned(),
                json!({"is_drained": is_drained}),
            ),
            Step::Template(true) => {
                exclusion(json!({"action": "add_template", "name": "a.c", "text": TEMPLATE}))
            }
            Step::Template(false) => exclusion(
                json!({"action": "remove_template", "text": BlobId::of(TEMPLATE.as_bytes())}),
            ),
            Step::Rejudge {
                contest,
                submissions,
                takes_rulings,
                applies_itself,
            } => {
                let selection =
                    json!({"submissions": submissions, "includes_overridden": takes_rulings});
                (
                    "POST",
                    path_of(contest, "/rejudges"),
                    json!({"selection": selection, "applies_itself": applies_itself}),
                )
            }
            Step::Apply(number) => {
                let preview = self.admin.get(&format!("/api/v1/rejudges/{number}")).await;
                decision(
                    number,
                    json!({"action": "apply", "fingerprint": preview["fingerprint"]}),
                )
            }
            Step::Discard(number) => decision(number, json!({"action": "discard"})),
            Step::Undo {
                number,
                keeps_later_verdicts,
            } => decision(
                number,
                json!({"action": "undo", "keeps_later_verdicts": keeps_later_verdicts}),
            ),
            Step::Wait(_)
            | Step::Restart
            | Step::Collect(_)
            | Step::Print(..)
            | Step::RestorePlay(_)
            | Step::Import(..)
            | Step::Finish(..) => unreachable!(),
        }
    }

    async fn preview(&self, step: &Step) -> Option<Preview> {
        let body = async || self.request(step.clone()).await.2;
        let (contest, proposal) = match *step {
            Step::Apply(number) => return Some(self.changes_of(number).await),
            Step::Clock(contest, _) => {
                let (_, preview) = self
                    .admin
                    .call("POST", &path_of(contest, "/clock/preview"), body().await)
                    .await;
                return reveals_in(&preview["disclosure"]);
            }
            Step::Set(contest, _) => (
                contest,
                json!({"action": "edit_settings", "settings": body().await}),
            ),
            Step::EditTeam(contest, _) => (
                contest,
                json!({"action": "edit_team", "record": body().await}),
            ),
            Step::Reveal(contest) => (contest, json!({"action": "reveal"})),
            Step::Reopen(contest) => (contest, json!({"action": "reopen"})),
            _ => return None,
        };
        reveals_in(
            &self
                .admin
                .call("POST", &path_of(contest, "/preview"), proposal)
                .await
                .1,
        )
    }

    async fn changes_of(&self, rejudge: u64) -> Preview {
        let preview = self.admin.get(&format!("/api/v1/rejudges/{rejudge}")).await;
        let each = |list: &str, key: &'static str| {
            let items = preview[list].as_array().unwrap().iter();
            items.map(move |it| (it[key].as_str().unwrap().to_owned(), &it["after"]))
        };
        Preview::Changes(
            each("changes", "submission")
                .map(|(id, after)| (id, outcome_in(after).unwrap()))
                .collect(),
            each("ranks", "team")
                .map(|(id, after)| (id, totals_in(after)))
                .collect(),
        )
    }
}

/// `None` if the preview was refused.
fn reveals_in(disclosure: &Value) -> Option<Preview> {
    let count = |name: &str| Some(disclosure[name].as_u64()? as usize);
    Some(Preview::Reveals(
        count("revealed_on_board")?,
        count("revealed_to_teams")?,
    ))
}

fn assessment_request(step: AssessmentStep) -> HttpRequest {
    let (method, id, rest, points) = match step {
        AssessmentStep::Mark(id, points) => ("POST", id, "marks".to_owned(), Some(points)),
        AssessmentStep::Withdraw(id, number) => ("DELETE", id, format!("marks/{number}"), None),
        AssessmentStep::Appeal(id) => ("POST", id, "appeals".to_owned(), None),
        AssessmentStep::Answer(id, number) => ("POST", id, format!("appeals/{number}"), None),
        AssessmentStep::Rank(_) => unreachable!(),
    };
    let body = match points {
        Some(points) => json!({"text": "Seen", "points": Score::from_millionths(points)}),
        None => json!({"text": "Seen", "is_upheld": true}),
    };
    (method, format!("/api/v1/submissions/{id}/{rest}"), body)
}
