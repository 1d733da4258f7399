//! The requests that change something, and what they share: finding what their ids and times mean.

mod clarifying;
mod printing;
mod submitting;
mod timing;

use podium_contest::Refusal;
use podium_results::parse_time;
use podium_rules::{ContestId, Moment, ProblemId, Span, TeamId};
use serde::Deserialize;
use serde_json::Value;

use super::projection::Projection;
use super::{ContestApi, names};
use crate::auth::Caller;

pub use clarifying::ClarificationBody;
pub use submitting::SubmissionBody;

/// How far a client's clock may be ahead of the host's clock.
const CLOCK_SKEW: Span = Span::seconds(60);

/// An id, given as a JSON string or number. Some scripts send numeric ids as numbers.
#[derive(Deserialize)]
#[serde(try_from = "Value")]
struct Id(String);

/// An object that a request has added to a contest.
pub struct Created {
    pub contest: ContestId,
    pub object: Value,
    /// An earlier request had already added the object.
    pub is_repeat: bool,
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

    /// The time that a client gives, or else the present.
    fn time_named(&self, given: Option<&str>) -> Result<Moment, Refusal> {
        let Some(given) = given else {
            return Ok(self.now);
        };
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

/// The id that a client has chosen: none in a POST, and in a PUT the one in the address.
fn chosen_id(in_body: Option<&Id>, in_address: Option<&str>) -> Result<Option<String>, Refusal> {
    match (in_body, in_address) {
        (None, None) => Ok(None),
        (Some(_), None) => Err(Refusal::invalid("Podium gives the id. Leave \"id\" out.")),
        (None, Some(_)) => Err(Refusal::invalid("Give \"id\", as it is in the address.")),
        (Some(Id(id)), Some(address)) if id != address => {
            Err(Refusal::conflict("\"id\" is not the one in the address."))
        }
        (Some(Id(id)), _) if names::id(id) == *id => Ok(Some(id.clone())),
        _ => Err(Refusal::invalid(
            "An id has 1 to 36 of the characters a-z, A-Z, 0-9, _, . and -. It does not begin with \
             . or -, nor end with a dot.",
        )),
    }
}

impl ContestApi {
    /// Refuses a caller who is neither a team of the contest nor a judge.
    pub fn check_may_send(&self, caller: &Caller, contest: &str) -> Result<(), Refusal> {
        self.with_projection(caller, contest, |it| it.check_may_send())
    }
}
