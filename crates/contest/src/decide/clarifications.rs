//! Actions on teams' questions and the jury's messages.

use std::sync::Arc;

use podium_rules::{ContestId, TeamId};

use super::backlog::check_backlog;
use super::{DecisionBuilder, next_number, require};
use crate::{Change, Clarification, NewClarification, Refusal, State, Subject, check_text};

const MAX_TEXT_CHARS: usize = 8000;

impl State {
    /// The contest's message for which a client chose this id.
    pub fn clarification_given(
        &self,
        contest: &ContestId,
        id: &str,
    ) -> Option<&Arc<Clarification>> {
        let mut all = self.clarifications.values();
        all.find(|it| it.contest == *contest && it.given_id.as_deref() == Some(id))
    }
}

impl DecisionBuilder<'_> {
    pub(super) fn add_clarification(
        &mut self,
        contest: &ContestId,
        team: Option<TeamId>,
        new: NewClarification,
    ) -> Result<(), Refusal> {
        let state = self.state;
        check_text("The message", &new.text, MAX_TEXT_CHARS)?;
        let found = state.contest(contest)?;
        if let Some(id) = &new.given_id
            && state.clarification_given(contest, id).is_some()
        {
            let message = format!("Another message has the id \"{id}\".");
            return Err(Refusal::conflict(message));
        }
        if let Some(team) = &team {
            require(
                new.reply_to.is_none() && new.to_team.is_none() && new.to_group.is_none(),
                "A team's message goes to the jury alone.",
            )?;
            require(
                state.has_begun(found, team, self.now) || new.problem.is_none(),
                "Ask about a problem after the start.",
            )?;
            state.team(team)?;
            let own = state
                .clarifications
                .values()
                .filter(|it| it.contest == *contest && it.from_team.as_ref() == Some(team));
            check_backlog("questions", own.map(|it| it.is_answered))?;
        }
        let mut subject = Subject {
            problem: new.problem,
            category: new.category,
        };
        self.check_subject(contest, &subject)?;
        new.to_team
            .iter()
            .try_for_each(|id| state.team(id).map(drop))?;
        if let Some(group) = &new.to_group
            && !state.teams.values().any(|team| team.groups.contains(group))
        {
            return Err(Refusal::not_found("group", group));
        }
        if let Some(question) = &new.question {
            require(
                new.reply_to.is_some(),
                "Only an answer can show a question.",
            )?;
            check_text("The question", question, MAX_TEXT_CHARS)?;
        }
        if let Some(number) = new.reply_to {
            self.check_answers_seen(number, new.answers_seen)?;
            let question = self.handle_question(contest, number, true, true)?;
            if subject.problem.is_none() && subject.category.is_none() {
                subject.problem.clone_from(&question.problem);
                subject.category.clone_from(&question.category);
            }
        }
        let clarification = Arc::new(Clarification {
            number: next_number(&state.clarifications),
            given_id: new.given_id,
            contest: contest.clone(),
            problem: subject.problem,
            category: subject.category,
            handler: team.is_none().then(|| self.by.to_owned()),
            from_team: team,
            to_team: new.to_team,
            to_group: new.to_group,
            reply_to: new.reply_to,
            text: new.text,
            question: new.question,
            at: new.at.unwrap_or(self.now),
            is_answered: false,
        });
        self.put(Change::Clarification(clarification));
        Ok(())
    }

    pub(super) fn refile_question(
        &mut self,
        contest: &ContestId,
        number: u64,
        subject: Subject,
    ) -> Result<(), Refusal> {
        let state = self.state;
        self.question(contest, number)?;
        self.check_subject(contest, &subject)?;
        let all = state.clarifications.values();
        for message in all.filter(|it| it.number == number || it.reply_to == Some(number)) {
            self.put(Change::Clarification(Arc::new(Clarification {
                problem: subject.problem.clone(),
                category: subject.category.clone(),
                ..Clarification::clone(message)
            })));
        }
        Ok(())
    }

    fn check_subject(&self, contest: &ContestId, subject: &Subject) -> Result<(), Refusal> {
        let categories = &self.state.contest(contest)?.settings.question_categories;
        match (&subject.problem, &subject.category) {
            (Some(_), Some(_)) => Err(Refusal::invalid(
                "A message has a problem or a category, and not both.",
            )),
            (Some(problem), None) => self.state.problem(contest, problem).map(drop),
            (None, Some(name)) if !categories.contains(name) => {
                Err(Refusal::not_found("category", name))
            }
            (None, _) => Ok(()),
        }
    }

    fn question(&self, contest: &ContestId, number: u64) -> Result<&Arc<Clarification>, Refusal> {
        let found = self.state.clarifications.get(&number);
        let question = found.filter(|it| it.contest == *contest && it.from_team.is_some());
        question.ok_or_else(|| Refusal::not_found("question", number))
    }

    fn check_answers_seen(&self, question: u64, seen: Option<usize>) -> Result<(), Refusal> {
        let all = self.state.clarifications.values();
        let mut answers = all.filter(|it| it.reply_to == Some(question));
        match seen.and_then(|seen| answers.nth(seen)) {
            Some(answer) => Err(Refusal::conflict(format!(
                "{} has just answered this question: \"{:.200}\" Your answer was not sent.",
                answer.handler.as_deref().unwrap_or("A judge"),
                answer.text
            ))),
            None => Ok(()),
        }
    }

    pub(super) fn handle_question(
        &mut self,
        contest: &ContestId,
        number: u64,
        is_claimed: bool,
        is_answered: bool,
    ) -> Result<Arc<Clarification>, Refusal> {
        let question = self.question(contest, number)?;
        let question = Arc::new(Clarification {
            handler: is_claimed.then(|| self.by.to_owned()),
            is_answered,
            ..Clarification::clone(question)
        });
        self.put(Change::Clarification(question.clone()));
        Ok(question)
    }
}
