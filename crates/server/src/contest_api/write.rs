//! The endpoints that change something: submitting, asking and answering, starting and thawing.

use axum::Json;
use axum::body::Body;
use axum::extract::{Path, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use bytesize::ByteSize;
use podium_rules::{ClockAction, ContestId, Moment, ProblemId, Span, TeamId};
use podium_runner::SourceFile;
use podium_store::{Code, NewClarification, Refusal, Role, Standing, StoreError};
use serde::Deserialize;
use serde_json::Value;

use super::scene::Scene;
use super::{names, objects};
use crate::app::App;
use crate::auth::{Admin, Caller, Member};
use crate::error::ApiError;
use crate::http::body::{Upload, json_with_files};
use crate::intake::{Delivery, largest_submission};
use crate::results::{ZIP, parse_time};

/// The specification keeps a start from being set, or moved, at shorter notice.
const START_NOTICE: Span = Span::seconds(30);
/// How far ahead of the host's clock a client's may be.
const CLOCK_SKEW: Span = Span::seconds(60);
const MAX_MESSAGE: ByteSize = ByteSize::kib(64);

/// An id. Scripts send those that look like numbers as numbers, too.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
struct Id(String);

#[derive(Deserialize)]
struct NewSubmission {
    id: Option<Id>,
    #[serde(alias = "problem")]
    problem_id: Id,
    #[serde(alias = "language")]
    language_id: Option<String>,
    team_id: Option<Id>,
    time: Option<String>,
    entry_point: Option<String>,
    files: Vec<File>,
}

#[derive(Deserialize)]
struct File {
    data: String,
    mime: Option<String>,
    filename: Option<String>,
}

#[derive(Deserialize)]
struct NewMessage {
    id: Option<Id>,
    time: Option<String>,
    text: String,
    problem_id: Option<Id>,
    from_team_id: Option<Id>,
    to_team_id: Option<Id>,
    reply_to_id: Option<Id>,
}

impl TryFrom<Value> for Id {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        match value {
            Value::String(text) => Ok(Self(text)),
            Value::Number(number) => Ok(Self(number.to_string())),
            _ => Err("an id must be a string"),
        }
    }
}

impl File {
    /// A file that is no zip is taken as a source, if it has a name.
    fn into_source(self) -> Result<SourceFile, Refusal> {
        let name = self.filename.unwrap_or_else(|| "files.zip".to_owned());
        let upload = Upload {
            name,
            data: self.data,
        };
        let bytes = upload.bytes()?;
        if !bytes.starts_with(b"PK\x03\x04") {
            return Ok(SourceFile::new(upload.name, bytes));
        }
        match self.mime.as_deref() {
            None | Some(ZIP | "application/x-zip-compressed" | "application/octet-stream") => {
                Ok(SourceFile::new("files.zip", bytes))
            }
            Some(_) => Err(Refusal::invalid(
                "The mime of a zip must be application/zip.",
            )),
        }
    }
}

impl Scene<'_> {
    fn check_may_send(&self) -> Result<(), Refusal> {
        match self.is_spectator() {
            true => Err(Refusal::forbidden(
                "This is for the contest's teams and judges.",
            )),
            false => Ok(()),
        }
    }

    fn check_sees_problems(&self) -> Result<(), Refusal> {
        self.viewer
            .check_sees_problems(self.state, &self.contest.id, self.now)
    }

    /// By its id, or else by its label.
    fn problem_named(&self, Id(given): &Id) -> Result<ProblemId, Refusal> {
        self.check_sees_problems()?;
        let problems = || self.contest.problems.iter();
        let found = (problems().find(|it| names::means(given, it.id.as_str())))
            .or_else(|| problems().find(|it| it.settings.label.eq_ignore_ascii_case(given)));
        (found.map(|it| it.id.clone())).ok_or_else(|| unknown("problem", given))
    }

    /// A team can name only itself.
    fn team_named(&self, given: Option<&Id>) -> Result<Option<TeamId>, Refusal> {
        let is_meant = |team: &TeamId| given.is_none_or(|it| names::means(&it.0, team.as_str()));
        match (self.team(), given) {
            (Some(own), _) if is_meant(own) => Ok(Some(own.clone())),
            (None, None) if self.is_judge() => Ok(None),
            (None, Some(Id(given))) if self.is_judge() => {
                let found = self.teams().into_iter().find(|team| is_meant(&team.id));
                Ok(Some(
                    found.ok_or_else(|| unknown("team", given))?.id.clone(),
                ))
            }
            _ => Err(Refusal::forbidden("A team sends only in its own name.")),
        }
    }

    /// An admin may say when a submission was made.
    fn time_named(&self, given: Option<&str>) -> Result<Moment, Refusal> {
        let Some(given) = given else {
            return Ok(self.now);
        };
        if !self.caller.has_role(Role::Admin) {
            return Err(Refusal::forbidden(
                "Only an admin can set \"time\". Leave it out.",
            ));
        }
        if self.contest.finalized.is_some() {
            return Err(Refusal::conflict("The results of this contest are final."));
        }
        match parse_time(given).map_err(Refusal::invalid)? {
            time if time > self.now + CLOCK_SKEW => Err(Refusal::invalid(format!(
                "\"time\" lies in the future. On the host it is {}.",
                self.now
            ))),
            time => Ok(time.min(self.now)),
        }
    }
}

fn unknown(kind: &str, id: &str) -> Refusal {
    Refusal::invalid(Refusal::not_found(kind, id))
}

fn check_has_no_id(id: Option<&Id>) -> Result<(), Refusal> {
    id.map_or(Ok(()), |_| {
        Err(Refusal::invalid("Podium gives the id. Leave \"id\" out."))
    })
}

fn created(status: StatusCode, contest: &ContestId, endpoint: &str, object: Value) -> Response {
    let (contest, id) = (
        names::id(contest.as_str()),
        object["id"].as_str().unwrap_or_default(),
    );
    let location = format!("/api/contests/{contest}/{endpoint}/{id}");
    (status, [(header::LOCATION, location)], Json(object)).into_response()
}

fn with_scene<T>(
    app: &App,
    caller: &Caller,
    contest: &str,
    work: impl FnOnce(&Scene) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    work(&Scene::new(app, &app.store.read(), caller, contest)?)
}

/// Answers once the submission is on the disk. A request that repeats an earlier one's
/// `Idempotency-Key` header and content gets that submission, with status 200.
#[utoipa::path(post, path = "/api/contests/{contest}/submissions", tag = "Contest API", request_body(content_type = "application/json"), responses((status = 201, content_type = "application/json")))]
pub async fn submit(
    Member(user, caller): Member,
    State(app): State<App>,
    Path(contest): Path<String>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, ApiError> {
    let limit = with_scene(&app, &caller, &contest, |scene| {
        scene.check_may_send()?;
        // Even the limit of an upload tells of the problems.
        scene.check_sees_problems()?;
        largest_submission(scene.state, &scene.contest.id)
    })?;
    let new: NewSubmission = json_with_files(body, limit, "A submission").await?;
    check_has_no_id(new.id.as_ref())?;
    let files = new.files.into_iter().map(File::into_source);
    let files = files.collect::<Result<_, _>>()?;
    let key = headers.get("idempotency-key");
    let delivery = with_scene(&app, &caller, &contest, |scene| {
        let team = scene.team_named(new.team_id.as_ref())?;
        Ok(Delivery {
            contest: scene.contest.id.clone(),
            team: team.ok_or_else(|| Refusal::invalid("Name the team in \"team_id\"."))?,
            problem: scene.problem_named(&new.problem_id)?,
            language: new.language_id.map(|given| {
                let mut offered = app.offered_languages().into_iter();
                offered.find(|it| names::means(&given, it)).unwrap_or(given)
            }),
            files,
            entry: new.entry_point,
            upload_key: key.map(|it| String::from_utf8_lossy(it.as_bytes()).into_owned()),
            at: scene.time_named(new.time.as_deref())?,
            judge: scene.is_judge().then_some(user.name),
        })
    })?;
    let accepted = app.submit(delivery).await?;
    let (state, submission) = (app.store.read(), &accepted.submission);
    let contest = state.contest(&submission.contest)?;
    if state.standing(contest, submission) == Standing::Late {
        let message = format!(
            "The contest has ended, so this submission does not count. It was kept for the jury \
             as {}.",
            submission.id
        );
        return Err(Refusal::new(Code::NotOpen, message).into());
    }
    let status = if accepted.is_repeat {
        StatusCode::OK
    } else {
        StatusCode::CREATED
    };
    let object = objects::submission(contest, submission);
    Ok(created(status, &contest.id, "submissions", object))
}

/// A team's question, or a judge's answer or announcement.
#[utoipa::path(post, path = "/api/contests/{contest}/clarifications", tag = "Contest API", request_body(content_type = "application/json"), responses((status = 201, content_type = "application/json")))]
pub async fn clarify(
    Member(user, caller): Member,
    State(app): State<App>,
    Path(contest): Path<String>,
    body: Body,
) -> Result<Response, ApiError> {
    with_scene(&app, &caller, &contest, |scene| scene.check_may_send())?;
    let message: NewMessage = json_with_files(body, MAX_MESSAGE, "A message").await?;
    check_has_no_id(message.id.as_ref())?;
    let (contest, team, new) = with_scene(&app, &caller, &contest, |scene| {
        if !scene.is_judge() && (message.to_team_id.is_some() || message.time.is_some()) {
            return Err(Refusal::invalid(
                "A team leaves out \"to_team_id\" and \"time\".",
            ));
        }
        let team = scene.team_named(message.from_team_id.as_ref())?;
        let problem = message.problem_id.map(|id| scene.problem_named(&id));
        let to_team = message.to_team_id.map(|id| scene.team_named(Some(&id)));
        let reply_to = message.reply_to_id.map(|Id(id)| {
            let mut known = scene.clarifications().into_iter().map(|it| it.number);
            let number = id.split(['-', '_']).next().and_then(|it| it.parse().ok());
            (known.find(|&it| Some(it) == number)).ok_or_else(|| unknown("clarification", &id))
        });
        let new = NewClarification {
            text: message.text,
            problem: problem.transpose()?,
            // A team's follow-up is a new question.
            reply_to: reply_to.transpose()?.filter(|_| team.is_none()),
            to_team: to_team.transpose()?.flatten(),
            to_group: None,
        };
        Ok((scene.contest.clone(), team, new))
    })?;
    let id = contest.id.clone();
    let sending = (app.store).write(&user.name, move |it| it.add_clarification(&id, team, new));
    let object = objects::clarification(&contest, &*sending.await?);
    Ok(created(
        StatusCode::CREATED,
        &contest.id,
        "clarifications",
        object,
    ))
}

/// Sets or clears `start_time`, or thaws the board now if `scoreboard_thaw_time` has come.
#[utoipa::path(patch, path = "/api/contests/{contest}", tag = "Contest API", request_body(content_type = "application/json"), responses((status = 200, content_type = "application/json")))]
pub async fn set_times(
    Admin(admin): Admin,
    caller: Caller,
    State(app): State<App>,
    Path(contest): Path<String>,
    body: Body,
) -> Result<Json<Value>, ApiError> {
    let patch: Value = json_with_files(body, MAX_MESSAGE, "A change").await?;
    let (id, action) = with_scene(&app, &caller, &contest, |scene| {
        let id = scene.contest.id.clone();
        match patch["id"].as_str() {
            Some(given) if !names::means(given, id.as_str()) => Err(Refusal::conflict(
                "\"id\" is not the contest's in the address.",
            )),
            _ => Ok((id, clock_action(scene, &patch)?)),
        }
    })?;
    let moving = app
        .store
        .write(&admin.name, move |it| it.move_clock(&id, action));
    moving.await.map_err(|error| match error {
        StoreError::Refused(refusal) => Refusal::forbidden(refusal.message).into(),
        other => ApiError::from(other),
    })?;
    let object = with_scene(&app, &caller, &contest, |scene| Ok(scene.contest_object()))?;
    Ok(Json(object))
}

fn clock_action(scene: &Scene, patch: &Value) -> Result<ClockAction, Refusal> {
    let time =
        |value: &Value| parse_time(value.as_str().unwrap_or_default()).map_err(Refusal::invalid);
    let schedule = &scene.contest.schedule;
    match (patch.get("start_time"), patch.get("scoreboard_thaw_time")) {
        (Some(start), None) => {
            let start = (!start.is_null()).then(|| time(start)).transpose()?;
            let mut starts = start.iter().chain(&schedule.start);
            match starts.any(|&it| it < scene.now + START_NOTICE) {
                true => Err(Refusal::forbidden(
                    "The old start and the new one must both be at least 30 seconds away.",
                )),
                false => Ok(ClockAction::Plan { start }),
            }
        }
        (None, Some(_)) if schedule.thawed.is_some() => {
            Err(Refusal::forbidden("The board has already thawed."))
        }
        (None, Some(thaw)) => match time(thaw)? <= scene.now + Span::seconds(1) {
            true => Ok(ClockAction::Thaw),
            false => Err(Refusal::forbidden(
                "A thaw cannot be planned. Ask when it is due.",
            )),
        },
        _ => Err(Refusal::invalid(
            "Give either \"start_time\" or \"scoreboard_thaw_time\".",
        )),
    }
}
