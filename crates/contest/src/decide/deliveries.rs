//! Actions on balloons and printouts.

use std::sync::Arc;

use podium_problem_core::BlobId;
use podium_rules::{ContestId, Moment, Phase, ProblemId, TeamId};

use super::backlog::check_backlog;
use super::{DecisionBuilder, next_number};
use crate::{Change, Code, Delivery, Printout, Refusal, State, check_text};

impl DecisionBuilder<'_> {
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
            printed: None,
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
        let printout = self.state.printout(number)?;
        self.put(Change::Printout(Arc::new(Printout {
            handler: is_claimed.then(|| self.by.to_owned()),
            is_done,
            ..Printout::clone(printout)
        })));
        Ok(())
    }

    pub(super) fn note_printed(&mut self, number: u64) -> Result<(), Refusal> {
        let printout = self.state.printout(number)?;
        self.put(Change::Printout(Arc::new(Printout {
            printed: Some(self.now),
            ..Printout::clone(printout)
        })));
        Ok(())
    }
}

impl State {
    pub fn printout(&self, number: u64) -> Result<&Arc<Printout>, Refusal> {
        let printout = self.printouts.get(&number);
        printout.ok_or_else(|| Refusal::not_found("printout", number))
    }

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
        let own = self
            .printouts
            .values()
            .filter(|it| it.contest == *id && it.team == *team);
        check_backlog("printouts", own.map(|it| it.is_done))
    }
}
