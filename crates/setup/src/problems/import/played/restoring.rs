//! The actions that restore a package's contest, once its problems and teams are in the event.

use std::collections::HashMap;

use podium_contest::{Account, Action, Participation, Play, Refusal, RosterMember};
use podium_problem_core::BlobId;
use podium_rules::{ClockAction, ContestId, ProblemId};

use super::super::rehearsal::Rehearsal;
use super::Played;
use crate::passwords;
use crate::roster::Plan;

/// The id in the event of each problem that is imported, by its id in the package.
pub type ProblemIds<'a> = &'a [(&'a ProblemId, &'a ProblemId)];

fn id_in<'a>(problems: ProblemIds<'a>, own: &ProblemId) -> Option<&'a ProblemId> {
    problems
        .iter()
        .find(|(it, _)| *it == own)
        .map(|(_, id)| *id)
}

impl Played {
    /// `None` if the contest had not started.
    pub fn submission_count(&self) -> Option<usize> {
        self.play.as_ref().map(|it| it.submissions.len())
    }

    pub fn blobs(&self) -> impl Iterator<Item = BlobId> {
        let submissions = self.play.iter().flat_map(|it| &it.submissions);
        submissions
            .flat_map(|it| &it.submission.files)
            .map(|it| it.blob)
    }

    /// The usernames whose passwords the package keeps working, with the hashes.
    pub fn kept_passwords(&self) -> impl Iterator<Item = (&str, &str)> {
        let teams = self.record.iter().flat_map(|it| &it.teams);
        let all = teams.filter_map(|it| it.username.as_deref().zip(it.password_hash.as_deref()));
        all.filter(|(_, hash)| passwords::is_own_kind(hash))
    }

    /// Withdraws the passwords that were made for teams which keep their own.
    pub fn withdraw_made_passwords(&self, roster: &mut Plan) {
        let kept: HashMap<&str, &str> = self.kept_passwords().collect();
        for account in roster
            .accounts
            .iter_mut()
            .filter(|it| kept.contains_key(&*it.username))
        {
            (
                account.password,
                account.password_mark,
                account.is_password_made,
            ) = (None, None, false);
        }
    }

    /// The settings that the Contest API's files cannot hold.
    pub fn restore_settings(
        &self,
        rehearsal: &mut Rehearsal,
        id: &ContestId,
        problems: ProblemIds<'_>,
    ) -> Result<(), Refusal> {
        let Some(record) = &self.record else {
            return Ok(());
        };
        rehearsal.perform(Action::SetContest(id.clone(), record.settings.clone()))?;
        let (duration, freeze) = (record.play.schedule.duration, record.play.schedule.freeze);
        rehearsal.perform(Action::MoveClock(
            id.clone(),
            ClockAction::Resize { duration, freeze },
        ))?;
        for listed in &record.problems {
            if let Some(problem) = id_in(problems, &listed.id) {
                rehearsal.perform(Action::SetProblem(
                    id.clone(),
                    problem.clone(),
                    listed.settings.clone(),
                ))?;
            }
        }
        Ok(())
    }

    /// What a roster cannot say of the teams, and their passwords.
    pub fn restore_teams(&self, rehearsal: &mut Rehearsal, id: &ContestId) -> Result<(), Refusal> {
        let Some(record) = self.record.as_ref().filter(|it| !it.teams.is_empty()) else {
            return Ok(());
        };
        let (accounts, kept): (_, HashMap<&str, &str>) = (
            rehearsal.state.team_accounts(),
            self.kept_passwords().collect(),
        );
        let (mut members, mut entries) = (Vec::new(), Vec::new());
        for recorded in &record.teams {
            let team = recorded.team.clone();
            let account = accounts.get(&team.id).filter(|it| {
                recorded
                    .username
                    .as_ref()
                    .is_none_or(|own| *own == it.username)
            });
            let account = account.ok_or_else(|| {
                Refusal::conflict(format!("Another team here has the id or the login of {}. Import the contest into a new event.", team.name))
            })?;
            let mut account = Account::clone(account);
            if let Some(hash) = kept.get(&*account.username) {
                account.password_hash = (*hash).to_owned();
            }
            if recorded.extra_time.0 != 0 || recorded.adjustment_minutes != 0 {
                entries.push(Participation {
                    extra_time: recorded.extra_time,
                    adjustment_minutes: recorded.adjustment_minutes,
                    ..Participation::new(id.clone(), team.id.clone())
                });
            }
            members.push(RosterMember {
                team: Some(team),
                account,
            });
        }
        rehearsal.perform(Action::PutMembers(Some(id.clone()), members))?;
        rehearsal.perform(Action::PutParticipations(entries))
    }

    /// Returns a warning about what is left out.
    pub fn restore_play(
        &self,
        rehearsal: &mut Rehearsal,
        id: &ContestId,
        problems: ProblemIds<'_>,
    ) -> Result<Option<String>, Refusal> {
        let Some(mut play): Option<Play> = self.play.clone() else {
            return Ok(None);
        };
        let (state, count) = (&rehearsal.state, play.submissions.len());
        let renamed = |problem: &mut ProblemId| {
            id_in(problems, problem)
                .map(|it| problem.clone_from(it))
                .is_some()
        };
        play.submissions.retain_mut(|played| {
            let submission = &mut played.submission;
            // Another system's ids may be counted, and so tell a team how much others have submitted.
            if self.record.is_none() || state.submission(&submission.id).is_ok() {
                let id = podium_store::new_submission_id();
                let mut collected = play
                    .collection
                    .iter_mut()
                    .flat_map(|it| &mut it.submissions);
                if let Some(collected) = collected.find(|it| **it == submission.id) {
                    collected.clone_from(&id);
                }
                submission.id = id;
            }
            renamed(&mut submission.problem) && state.participation(id, &submission.team).is_some()
        });
        play.openings.retain_mut(|it| renamed(&mut it.problem));
        for message in &mut play.clarifications {
            message.problem.take_if(|it| !renamed(it));
        }
        let left_out = count - play.submissions.len();
        rehearsal.perform(Action::RestorePlay(id.clone(), Box::new(play)))?;
        if left_out > 0 {
            return Ok(Some(format!(
                "Submissions that are left out with their problem or team: {left_out}."
            )));
        }
        let is_final = self.record.as_ref().is_some_and(|it| it.is_final);
        let finalizing = is_final.then(|| rehearsal.perform(Action::Finalize(id.clone())));
        Ok(finalizing.and_then(Result::err).map(|it| it.message))
    }
}
