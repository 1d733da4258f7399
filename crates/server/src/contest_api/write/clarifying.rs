//! Asking, answering and announcing.

use podium_contest::{Clarification, NewClarification, Refusal};
use podium_rules::TeamId;
use serde::Deserialize;

use super::{Created, Id, chosen_id, unknown};
use crate::auth::{Caller, User};
use crate::contest_api::projection::Projection;
use crate::contest_api::{ContestApi, names};

/// Podium's own numbers for messages have no more digits than this.
const MAX_NUMBER_DIGITS: usize = 7;

/// Every release's way to name recipients is understood at every address. To ignore one would send
/// a private message to everyone.
#[derive(Deserialize)]
pub struct ClarificationBody {
    id: Option<Id>,
    time: Option<String>,
    text: String,
    problem_id: Option<Id>,
    from_team_id: Option<Id>,
    to_team_id: Option<Id>,
    to_team_ids: Option<Vec<Id>>,
    to_group_ids: Option<Vec<Id>>,
    reply_to_id: Option<Id>,
}

impl ClarificationBody {
    fn names_recipients(&self) -> bool {
        self.to_team_id.is_some() || self.to_team_ids.is_some() || self.to_group_ids.is_some()
    }
}

impl Projection<'_> {
    /// The team or the group that a message goes to. With neither, it goes to everyone.
    fn recipient(
        &self,
        body: &ClarificationBody,
    ) -> Result<(Option<TeamId>, Option<String>), Refusal> {
        let teams = body.to_team_ids.iter().flatten().chain(&body.to_team_id);
        let (teams, groups) = (Vec::from_iter(teams), body.to_group_ids.as_deref());
        match (&teams[..], groups.unwrap_or_default()) {
            ([], []) if !body.names_recipients() => Ok((None, None)),
            ([team], []) => Ok((self.team_named(Some(team))?, None)),
            ([], [Id(given)]) => {
                let group = self.group_named(given);
                Ok((None, Some(group.ok_or_else(|| unknown("group", given))?)))
            }
            _ => Err(Refusal::invalid(
                "A message goes to one team, to one group, or to everyone if its recipients are \
                 null. Send one for each recipient.",
            )),
        }
    }

    fn message_named(&self, Id(given): &Id) -> Result<u64, Refusal> {
        let is_meant = |it: &&Clarification| {
            names::clarification_id(it) == *given
                || (it.to_group.is_some() && self.copies_of(it).iter().any(|it| it["id"] == *given))
        };
        let found = self
            .clarifications()
            .iter()
            .find(is_meant)
            .map(|it| it.number);
        found.ok_or_else(|| unknown("clarification", given))
    }

    /// The team that sends the message, if one does, and the message.
    fn new_message(
        &self,
        given_id: Option<String>,
        body: ClarificationBody,
    ) -> Result<(Option<TeamId>, NewClarification), Refusal> {
        if !self.is_judge() && (body.names_recipients() || body.time.is_some()) {
            return Err(Refusal::invalid(
                "A team leaves out \"time\" and the recipients, such as \"to_team_id\".",
            ));
        }
        let team = self.team_named(body.from_team_id.as_ref())?;
        let (to_team, to_group) = self.recipient(&body)?;
        let problem = body.problem_id.map(|id| self.problem_named(&id));
        let reply_to = body.reply_to_id.map(|id| self.message_named(&id));
        let at = body.time.map(|it| self.time_named(Some(&it)));
        let new = NewClarification {
            text: body.text,
            problem: problem.transpose()?,
            // A team's follow-up is a new question.
            reply_to: reply_to.transpose()?.filter(|_| team.is_none()),
            to_team,
            to_group,
            given_id,
            at: at.transpose()?,
            ..NewClarification::default()
        };
        Ok((team, new))
    }
}

/// Refuses an id that Podium may give later, to a message or to a team's copy of one.
fn check_is_no_number(id: &str) -> Result<(), Refusal> {
    let start = id.split('-').next().unwrap_or_default();
    match start.len() <= MAX_NUMBER_DIGITS && start.bytes().all(|it| it.is_ascii_digit()) {
        true => Err(Refusal::invalid(
            "Podium numbers its own messages. Give the id a prefix, as in site1-7.",
        )),
        false => Ok(()),
    }
}

fn is_repeat(old: &Clarification, team: Option<&TeamId>, new: &NewClarification) -> bool {
    (&old.text, old.reply_to, old.from_team.as_ref()) == (&new.text, new.reply_to, team)
        && (&old.to_team, &old.to_group) == (&new.to_team, &new.to_group)
        // An answer takes the problem of its question.
        && (old.problem == new.problem || (new.problem.is_none() && new.reply_to.is_some()))
}

impl ContestApi {
    /// `id` is the one in the address of a PUT.
    pub async fn clarify(
        &self,
        user: User,
        caller: &Caller,
        contest: &str,
        id: Option<&str>,
        body: ClarificationBody,
    ) -> Result<Created, Refusal> {
        let given_id = chosen_id(body.id.as_ref(), id)?;
        given_id.as_deref().map(check_is_no_number).transpose()?;
        let (own_id, (team, new)) = self.with_projection(caller, contest, |it| {
            Ok((it.contest.id.clone(), it.new_message(given_id, body)?))
        })?;
        let sending = self.store.write(&user.name, move |it| {
            let old = new.given_id.as_deref();
            let old = old.and_then(|id| it.state.clarification_given(&own_id, id));
            match old.filter(|old| is_repeat(old, team.as_ref(), &new)) {
                Some(old) => Ok((old.clone(), true)),
                None => Ok((it.add_clarification(&own_id, team, new)?, false)),
            }
        });
        let (sent, is_repeat) = sending.await?;
        Ok(Created {
            contest: sent.contest.clone(),
            object: self
                .with_projection(caller, contest, |it| Ok(it.clarification_object(&sent)))?,
            is_repeat,
        })
    }
}
