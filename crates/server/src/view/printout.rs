//! Printouts, as staff and teams see them.

use podium_contest::{Printout, Refusal, State};
use podium_rules::{ContestId, Moment, TeamId};
use podium_store::Store;
use serde::Serialize;
use utoipa::ToSchema;

use crate::auth::Caller;

#[derive(Serialize, ToSchema)]
pub struct PrintoutView {
    pub number: u64,
    pub team: TeamId,
    pub team_name: String,
    pub location: Option<String>,
    pub name: String,
    pub at: Moment,
    pub handler: Option<String>,
    pub is_done: bool,
    /// When it was last sent to a printer.
    pub printed: Option<Moment>,
}

#[derive(Serialize, ToSchema)]
pub struct PrintoutDetail {
    pub printout: PrintoutView,
    pub text: String,
    /// The host has a print command.
    pub can_print: bool,
}

impl PrintoutView {
    /// A contest's printouts, oldest first. A team gets only its own printouts, without the names
    /// of the staff.
    pub fn list(state: &State, contest: &ContestId, caller: &Caller) -> Result<Vec<Self>, Refusal> {
        caller.viewer().check_takes_part(state, contest)?;
        let own = state.printouts.values().filter(|it| {
            it.contest == *contest && caller.team().is_none_or(|team| *team == it.team)
        });
        let views = own.map(|printout| Self {
            handler: printout.handler.clone().filter(|_| caller.team().is_none()),
            ..Self::new(state, printout)
        });
        Ok(views.collect())
    }

    pub fn new(state: &State, printout: &Printout) -> Self {
        let team = state.teams.get(&printout.team);
        Self {
            number: printout.number,
            team: printout.team.clone(),
            team_name: team.map(|it| it.name.clone()).unwrap_or_default(),
            location: team.and_then(|it| it.location.clone()),
            name: printout.name.clone(),
            at: printout.at,
            handler: printout.handler.clone(),
            is_done: printout.is_done,
            printed: printout.printed,
        }
    }
}

impl PrintoutDetail {
    pub fn new(store: &Store, number: u64, can_print: bool) -> Result<Self, Refusal> {
        let state = store.read();
        let printout = state.printout(number)?;
        Ok(Self {
            printout: PrintoutView::new(&state, printout),
            text: String::from_utf8_lossy(&store.blobs().read(printout.text)?).into_owned(),
            can_print,
        })
    }
}
