//! Keeping a team to one machine, and telling the jury of a second sign-in.

use std::collections::HashSet;
use std::net::IpAddr;

use podium_rules::{ContestId, Moment, TeamId};

use super::DecisionBuilder;
use crate::{Account, Contest, MachineRule, Reason, Refusal, SignInAlert, Sitting, State};

/// For each team. A dismissed alert makes room for a new one.
const MAX_ALERTS: usize = 20;

/// A contest's rule that is in force for an account.
struct Restriction<'a> {
    contest: &'a Contest,
    team: &'a TeamId,
    sitting: Option<&'a Sitting>,
    /// Unset until the team has used a machine.
    machine: Option<IpAddr>,
    refuses_others: bool,
    has_begun: bool,
}

/// What there is to record about a request.
enum MachineNews {
    FirstMachine,
    Alert { was_refused: bool },
}

fn rule_for(contest: &Contest, sitting: Option<&Sitting>) -> MachineRule {
    let own = sitting.and_then(|it| it.machine_rule);
    own.unwrap_or(contest.settings.machine_rule)
}

/// The account's seat address, if the team is held to it.
fn seat_of(contest: &Contest, sitting: Option<&Sitting>, account: &Account) -> Option<IpAddr> {
    let is_seated = rule_for(contest, sitting) == MachineRule::Seat
        && !sitting.is_some_and(|it| it.is_released);
    account
        .seat_address
        .filter(|_| is_seated)
        .map(|it| it.to_canonical())
}

impl State {
    /// The address that counts as a team's own in this contest.
    pub fn machine_of(&self, contest: &Contest, account: &Account) -> Option<IpAddr> {
        let sitting = self
            .sitting(&contest.id, account.team.as_ref()?)
            .map(AsRef::as_ref);
        seat_of(contest, sitting, account).or(sitting.and_then(|it| it.machine))
    }

    /// Refuses an account that may not be used from this address now.
    pub fn check_machine(
        &self,
        account: &Account,
        address: IpAddr,
        now: Moment,
    ) -> Result<(), Refusal> {
        let mut restrictions = self.restrictions(account, now);
        if restrictions.any(|it| it.refuses_others && it.machine.is_some_and(|own| own != address))
        {
            let message = "This account belongs to another computer. The jury has been told, and can move it to this one.";
            return Err(Refusal::forbidden(message).because(Reason::OtherMachine));
        }
        Ok(())
    }

    /// Whether [`crate::Action::NoteMachine`] would change anything.
    pub fn has_machine_news(
        &self,
        account: &Account,
        address: IpAddr,
        is_sign_in: bool,
        now: Moment,
    ) -> bool {
        let mut restrictions = self.restrictions(account, now);
        restrictions.any(|it| self.news(&it, account, address, is_sign_in).is_some())
    }

    /// A seat address holds from the moment that it is set, so that a wrong seat shows before the
    /// start. A first machine is the first in the team's time. Both hold until the contest is over,
    /// so that a team which has finished cannot lend its account to one that waits.
    fn restrictions<'a>(
        &'a self,
        account: &'a Account,
        now: Moment,
    ) -> impl Iterator<Item = Restriction<'a>> {
        self.contests.values().filter_map(move |contest| {
            let team = account.team.as_ref()?;
            let sitting = self.sitting(&contest.id, team).map(AsRef::as_ref);
            let rule = rule_for(contest, sitting);
            if rule == MachineRule::Any || self.is_over(contest, now) {
                return None;
            }
            self.participation(&contest.id, team)?;
            let has_begun = self.clock(contest, team).has_begun(now);
            (has_begun || seat_of(contest, sitting, account).is_some()).then(|| Restriction {
                contest,
                team,
                sitting,
                machine: self.machine_of(contest, account),
                refuses_others: rule != MachineRule::Watched,
                has_begun,
            })
        })
    }

    fn news(
        &self,
        it: &Restriction,
        account: &Account,
        address: IpAddr,
        is_sign_in: bool,
    ) -> Option<MachineNews> {
        let is_own = it.machine.is_none_or(|own| own == address);
        if is_own && it.sitting.and_then(|it| it.machine) != Some(address) {
            return it.has_begun.then_some(MachineNews::FirstMachine);
        }
        let is_signed_in = || {
            let username = account.username.to_lowercase();
            self.sessions.values().any(|it| it.username == username)
        };
        if is_own && !(is_sign_in && is_signed_in()) {
            return None;
        }
        // A page that goes on asking does not raise a dismissed alert again. A new sign-in does.
        let alerts = it.sitting.map_or(&[][..], |it| &it.alerts);
        let is_known = alerts
            .iter()
            .any(|it| it.address == address && !(it.is_seen && is_sign_in));
        let has_room = alerts.iter().filter(|it| !it.is_seen).count() < MAX_ALERTS;
        (!is_known && has_room).then_some(MachineNews::Alert {
            was_refused: !is_own && it.refuses_others,
        })
    }
}

impl DecisionBuilder<'_> {
    pub(super) fn note_machine(
        &mut self,
        username: &str,
        address: IpAddr,
        is_sign_in: bool,
    ) -> Result<(), Refusal> {
        let (state, at) = (self.state, self.now);
        let account = state.account(username);
        let account = account.ok_or_else(|| Refusal::not_found("account", username))?;
        // A machine that one contest refuses does not become the team's first in another.
        let is_allowed = state.check_machine(account, address, at).is_ok();
        for restriction in state.restrictions(account, at) {
            let (id, team) = (&restriction.contest.id, restriction.team);
            match state.news(&restriction, account, address, is_sign_in) {
                Some(MachineNews::FirstMachine) if is_allowed => {
                    self.edit_sitting(id, team, |it| it.machine = Some(address))?;
                }
                Some(MachineNews::Alert { was_refused }) => {
                    self.edit_sitting(id, team, |it| {
                        it.alerts.retain(|it| it.address != address);
                        let oldest_seen = it.alerts.iter().position(|it| it.is_seen);
                        if let Some(index) = oldest_seen.filter(|_| it.alerts.len() >= MAX_ALERTS) {
                            it.alerts.remove(index);
                        }
                        it.alerts.push(SignInAlert {
                            address,
                            at,
                            was_refused,
                            is_seen: false,
                        });
                    })?;
                    let outcome = if was_refused { "refused" } else { "let in" };
                    let name = &state.team(team)?.name;
                    self.audit("sitting.alert", format!("{name}: {outcome} at {address}"));
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub(super) fn set_machine_rule(
        &mut self,
        id: &ContestId,
        team: &TeamId,
        rule: Option<MachineRule>,
    ) -> Result<(), Refusal> {
        let name = &self.state.team(team)?.name;
        if self.edit_sitting(id, team, |it| {
            (it.machine_rule, it.is_released) = (rule, false)
        })? {
            let rule = match rule {
                None => "as the contest says",
                Some(MachineRule::Any) => "any machine",
                Some(MachineRule::Watched) => "any machine, with alerts",
                Some(MachineRule::First) => "only the first machine",
                Some(MachineRule::Seat) => "only the seat address",
            };
            self.audit("sitting.rule", format!("{name}: {rule}"));
        }
        Ok(())
    }

    /// Ends the team's sessions, or else a page that is still open would take the old machine back.
    pub(super) fn release(&mut self, id: &ContestId, team: &TeamId) -> Result<(), Refusal> {
        let state = self.state;
        let name = &state.team(team)?.name;
        self.edit_sitting(id, team, |it| {
            (it.machine, it.is_released) = (None, true);
            it.alerts.clear();
        })?;
        let account = state.team_accounts().remove(team);
        self.sign_out(&HashSet::from_iter(
            account.map(|it| it.username.to_lowercase()),
        ));
        self.audit("sitting.release", name);
        Ok(())
    }

    pub(super) fn dismiss_alerts(&mut self, id: &ContestId, team: &TeamId) -> Result<(), Refusal> {
        let name = &self.state.team(team)?.name;
        if self.edit_sitting(id, team, |it| {
            it.alerts.iter_mut().for_each(|it| it.is_seen = true)
        })? {
            self.audit("sitting.dismiss", name);
        }
        Ok(())
    }
}
