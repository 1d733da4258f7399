use std::sync::Arc;

use podium_problem_core::BlobId;
use podium_rules::{ContestId, Moment, Phase, ProblemId, TeamId};

use super::{Draft, next_number, require};
use crate::{
    Change, Clarification, Code, Delivery, NewClarification, Printout, Refusal, State, check_text,
};

const MAX_TEXT_CHARS: usize = 8000;
const MAX_OPEN_PER_TEAM: usize = 10;
const MAX_PER_TEAM: usize = 500;

impl Draft<'_> {
    pub(super) fn add_clarification(
        &mut self,
        contest: &ContestId,
        team: Option<TeamId>,
        mut new: NewClarification,
    ) -> Result<(), Refusal> {
        let state = self.state;
        check_text("The message", &new.text, MAX_TEXT_CHARS)?;
        let has_started = state.contest(contest)?.has_started(self.now);
        if let Some(team) = &team {
            require(
                new.reply_to.is_none() && new.to_team.is_none() && new.to_group.is_none(),
                "A team's message goes to the jury alone.",
            )?;
            require(
                has_started || new.problem.is_none(),
                "Ask about a problem after the start.",
            )?;
            state.team(team)?;
            let own = (state.clarifications.values())
                .filter(|it| it.contest == *contest && it.from_team.as_ref() == Some(team));
            check_backlog("questions", own.map(|it| it.is_answered))?;
        }
        (new.problem.iter()).try_for_each(|id| state.problem(contest, id).map(drop))?;
        (new.to_team.iter()).try_for_each(|id| state.team(id).map(drop))?;
        if let Some(group) = &new.to_group
            && !state.teams.values().any(|team| team.groups.contains(group))
        {
            return Err(Refusal::not_found("group", group));
        }
        if let Some(number) = new.reply_to {
            let question = self.handle_question(contest, number, true, true)?;
            new.problem = new.problem.or(question.problem.clone());
        }
        let clarification = Arc::new(Clarification {
            number: next_number(&state.clarifications),
            contest: contest.clone(),
            problem: new.problem,
            handler: team.is_none().then(|| self.by.to_owned()),
            from_team: team,
            to_team: new.to_team,
            to_group: new.to_group,
            reply_to: new.reply_to,
            text: new.text,
            at: self.now,
            is_answered: false,
        });
        self.put(Change::Clarification(clarification));
        Ok(())
    }

    pub(super) fn handle_question(
        &mut self,
        contest: &ContestId,
        number: u64,
        is_claimed: bool,
        is_answered: bool,
    ) -> Result<Arc<Clarification>, Refusal> {
        let question = (self.state.clarifications.get(&number))
            .filter(|it| it.contest == *contest && it.from_team.is_some())
            .ok_or_else(|| Refusal::not_found("question", number))?;
        let question = Arc::new(Clarification {
            handler: is_claimed.then(|| self.by.to_owned()),
            is_answered,
            ..Clarification::clone(question)
        });
        self.put(Change::Clarification(question.clone()));
        Ok(question)
    }

    pub(super) fn handle_balloon(
        &mut self,
        contest: ContestId,
        team: TeamId,
        problem: ProblemId,
        is_claimed: bool,
        is_done: bool,
    ) -> Result<(), Refusal> {
        self.state.problem(&contest, &problem)?;
        self.state.team(&team)?;
        self.put(Change::Delivery(Arc::new(Delivery {
            contest,
            team,
            problem,
            handler: is_claimed.then(|| self.by.to_owned()),
            is_done,
        })));
        Ok(())
    }

    pub(super) fn add_printout(
        &mut self,
        id: ContestId,
        team: TeamId,
        name: String,
        text: BlobId,
    ) -> Result<(), Refusal> {
        self.state.check_printout(&id, &team, &name, self.now)?;
        let printout = Arc::new(Printout {
            number: next_number(&self.state.printouts),
            contest: id,
            team,
            name,
            text,
            at: self.now,
            handler: None,
            is_done: false,
        });
        self.put(Change::Printout(printout));
        Ok(())
    }

    pub(super) fn handle_printout(
        &mut self,
        number: u64,
        is_claimed: bool,
        is_done: bool,
    ) -> Result<(), Refusal> {
        let printout = self.state.printouts.get(&number);
        let printout = printout.ok_or_else(|| Refusal::not_found("printout", number))?;
        self.put(Change::Printout(Arc::new(Printout {
            handler: is_claimed.then(|| self.by.to_owned()),
            is_done,
            ..Printout::clone(printout)
        })));
        Ok(())
    }
}

impl State {
    pub fn check_printout(
        &self,
        id: &ContestId,
        team: &TeamId,
        name: &str,
        now: Moment,
    ) -> Result<(), Refusal> {
        check_text("The file's name", name, 200)?;
        let contest = self.contest(id)?;
        if !contest.settings.allows_printing {
            return Err(Refusal::forbidden("This contest has no printing."));
        }
        if self.clock(contest, team).phase(now) != Phase::Running {
            return Err(Refusal::new(
                Code::NotOpen,
                "Printing is open only during the contest.",
            ));
        }
        let own = (self.printouts.values()).filter(|it| it.contest == *id && it.team == *team);
        check_backlog("printouts", own.map(|it| it.is_done))
    }
}

/// `done` tells of each earlier request of a team whether it has been dealt with.
fn check_backlog(what: &str, done: impl Iterator<Item = bool>) -> Result<(), Refusal> {
    let done: Vec<bool> = done.collect();
    if done.len() >= MAX_PER_TEAM {
        return Err(Refusal::forbidden(format!(
            "A team can send at most {MAX_PER_TEAM} {what}."
        )));
    }
    if done.iter().filter(|is_done| !**is_done).count() >= MAX_OPEN_PER_TEAM {
        let message = format!(
            "{MAX_OPEN_PER_TEAM} of your {what} are waiting. Send more once they are dealt with."
        );
        return Err(Refusal::new(Code::TooSoon, message));
    }
    Ok(())
}
