//! The requests that change something: submitting, asking and answering, starting and thawing.

use bytesize::ByteSize;
use podium_contest::{Code, Eligibility, NewClarification, Refusal, Role};
use podium_results::{ZIP, parse_time};
use podium_rules::{ClockAction, ContestId, Moment, ProblemId, Span, TeamId};
use podium_runner::SourceFile;
use podium_store::StoreError;
use serde::Deserialize;
use serde_json::Value;

use super::projection::Projection;
use super::{ContestApi, names, objects};
use crate::auth::{Caller, User};
use crate::http::body::Upload;
use crate::services::intake::{IncomingSubmission, largest_submission};

/// The specification forbids setting or moving a start at shorter notice than this.
const START_NOTICE: Span = Span::seconds(30);
/// How far a client's clock may be ahead of the host's clock.
const CLOCK_SKEW: Span = Span::seconds(60);

/// An id, given as a JSON string or number. Some scripts send numeric ids as numbers.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
struct Id(String);

#[derive(Deserialize)]
pub struct SubmissionBody {
    id: Option<Id>,
    #[serde(alias = "problem")]
    problem_id: Id,
    #[serde(alias = "language")]
    language_id: Option<String>,
    team_id: Option<Id>,
    time: Option<String>,
    entry_point: Option<String>,
    files: Vec<FileBody>,
}

#[derive(Deserialize)]
struct FileBody {
    data: String,
    mime: Option<String>,
    filename: Option<String>,
}

#[derive(Deserialize)]
pub struct ClarificationBody {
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

impl FileBody {
    /// A file that is not a zip is taken as a single source file, if it has a name.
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

impl Projection<'_> {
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

    /// Finds a problem by its id, or else by its label.
    fn problem_named(&self, Id(given): &Id) -> Result<ProblemId, Refusal> {
        self.check_sees_problems()?;
        let problems = || self.contest.problems.iter();
        let found = problems()
            .find(|it| names::matches_id(given, it.id.as_str()))
            .or_else(|| problems().find(|it| it.settings.label.eq_ignore_ascii_case(given)));
        found
            .map(|it| it.id.clone())
            .ok_or_else(|| unknown("problem", given))
    }

    /// A team can name only itself.
    fn team_named(&self, given: Option<&Id>) -> Result<Option<TeamId>, Refusal> {
        let is_meant =
            |team: &TeamId| given.is_none_or(|it| names::matches_id(&it.0, team.as_str()));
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

fn clock_action(projection: &Projection, patch: &Value) -> Result<ClockAction, Refusal> {
    let time =
        |value: &Value| parse_time(value.as_str().unwrap_or_default()).map_err(Refusal::invalid);
    let schedule = &projection.contest.schedule;
    match (patch.get("start_time"), patch.get("scoreboard_thaw_time")) {
        (Some(start), None) => {
            let start = (!start.is_null()).then(|| time(start)).transpose()?;
            let mut starts = start.iter().chain(&schedule.start);
            match starts.any(|&it| it < projection.now + START_NOTICE) {
                true => Err(Refusal::forbidden(
                    "The old start and the new one must both be at least 30 seconds away.",
                )),
                false => Ok(ClockAction::Plan { start }),
            }
        }
        (None, Some(_)) if schedule.thawed.is_some() => {
            Err(Refusal::forbidden("The board has already thawed."))
        }
        (None, Some(thaw)) => match time(thaw)? <= projection.now + Span::seconds(1) {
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

/// An object that a request has added to a contest.
pub struct Created {
    pub contest: ContestId,
    pub object: Value,
    /// An earlier request had already added the object.
    pub is_repeat: bool,
}

impl ContestApi {
    /// Refuses a caller who is neither a team of the contest nor a judge.
    pub fn check_may_send(&self, caller: &Caller, contest: &str) -> Result<(), Refusal> {
        self.with_projection(caller, contest, |it| it.check_may_send())
    }

    /// How large a submission's files may be. Refuses a caller who may not submit.
    pub fn size_limit(&self, caller: &Caller, contest: &str) -> Result<ByteSize, Refusal> {
        self.with_projection(caller, contest, |projection| {
            projection.check_may_send()?;
            // The size limit comes from the problems, so it is secret while the problems are
            // secret.
            projection.check_sees_problems()?;
            largest_submission(projection.state, &projection.contest.id)
        })
    }

    pub async fn submit(
        &self,
        user: User,
        caller: &Caller,
        contest: &str,
        new: SubmissionBody,
        upload_key: Option<String>,
    ) -> Result<Created, Refusal> {
        check_has_no_id(new.id.as_ref())?;
        let files = new.files.into_iter().map(FileBody::into_source);
        let files = files.collect::<Result<_, _>>()?;
        let incoming = self.with_projection(caller, contest, |projection| {
            let team = projection.team_named(new.team_id.as_ref())?;
            Ok(IncomingSubmission {
                contest: projection.contest.id.clone(),
                team: team.ok_or_else(|| Refusal::invalid("Name the team in \"team_id\"."))?,
                problem: projection.problem_named(&new.problem_id)?,
                language: new.language_id.map(|given| {
                    let mut offered = self.intake.languages.offered().into_iter();
                    offered
                        .find(|it| names::matches_id(&given, it))
                        .unwrap_or(given)
                }),
                files,
                entry: new.entry_point,
                upload_key,
                at: projection.time_named(new.time.as_deref())?,
                judge: projection.is_judge().then_some(user.name),
            })
        })?;
        let receipt = self.intake.submit(incoming).await?;
        let (state, submission) = (self.store.read(), &receipt.submission);
        let contest = state.contest(&submission.contest)?;
        if state.eligibility(contest, submission) == Eligibility::Late {
            let message = format!(
                "The contest has ended, so this submission does not count. It was kept for the jury \
             as {}.",
                submission.id
            );
            return Err(Refusal::new(Code::NotOpen, message));
        }
        Ok(Created {
            contest: contest.id.clone(),
            object: objects::submission(
                &self.intake.languages,
                contest,
                submission,
                state.clock(contest, &submission.team).offset(),
            ),
            is_repeat: receipt.is_repeat,
        })
    }

    pub async fn clarify(
        &self,
        user: User,
        caller: &Caller,
        contest: &str,
        message: ClarificationBody,
    ) -> Result<Created, Refusal> {
        check_has_no_id(message.id.as_ref())?;
        let (contest, team, new) = self.with_projection(caller, contest, |projection| {
            if !projection.is_judge() && (message.to_team_id.is_some() || message.time.is_some()) {
                return Err(Refusal::invalid(
                    "A team leaves out \"to_team_id\" and \"time\".",
                ));
            }
            let team = projection.team_named(message.from_team_id.as_ref())?;
            let problem = message.problem_id.map(|id| projection.problem_named(&id));
            let to_team = message
                .to_team_id
                .map(|id| projection.team_named(Some(&id)));
            let reply_to = message.reply_to_id.map(|Id(id)| {
                let mut known = projection.clarifications().into_iter().map(|it| it.number);
                let number = id.split(['-', '_']).next().and_then(|it| it.parse().ok());
                known
                    .find(|&it| Some(it) == number)
                    .ok_or_else(|| unknown("clarification", &id))
            });
            let new = NewClarification {
                text: message.text,
                problem: problem.transpose()?,
                // A team's follow-up is a new question.
                reply_to: reply_to.transpose()?.filter(|_| team.is_none()),
                to_team: to_team.transpose()?.flatten(),
                ..NewClarification::default()
            };
            Ok((projection.contest.clone(), team, new))
        })?;
        let id = contest.id.clone();
        let sending = self
            .store
            .write(&user.name, move |it| it.add_clarification(&id, team, new));
        let object = objects::clarification(&contest, &*sending.await?);
        Ok(Created {
            contest: contest.id.clone(),
            object,
            is_repeat: false,
        })
    }

    /// Changes the start or thaws the board, and returns the contest's object.
    pub async fn set_times(
        &self,
        by: &str,
        caller: &Caller,
        contest: &str,
        patch: &Value,
    ) -> Result<Value, Refusal> {
        let (id, action) = self.with_projection(caller, contest, |projection| {
            let id = projection.contest.id.clone();
            match patch["id"].as_str() {
                Some(given) if !names::matches_id(given, id.as_str()) => Err(Refusal::conflict(
                    "\"id\" is not the contest's in the address.",
                )),
                _ => Ok((id, clock_action(projection, patch)?)),
            }
        })?;
        let moving = self.store.write(by, move |it| it.move_clock(&id, action));
        moving.await.map_err(|error| match error {
            StoreError::Refused(refusal) => Refusal::forbidden(refusal.message),
            other => Refusal::from(other),
        })?;
        self.contest(caller, contest)
    }
}
