//! Makes a new event that is set up like an earlier one.

use std::path::{Path, PathBuf};

use podium_contest::{
    Account, Action, Contest, NewVersion, Participation, Refusal, RosterMember, State, Team,
};
use podium_link::LinkSettings;
use podium_rules::Schedule;
use podium_store::{Store, StoreError};

use crate::config::Config;
use crate::event::open_event;

/// The new event always gets the contests' settings and lengths, the combined rankings, the jury's
/// accounts, the host's settings, and the templates that the similarity report leaves out. It never gets a start time,
/// submissions, messages, allowances or the credentials of other machines.
#[derive(Clone, Debug)]
pub struct EventTemplate {
    /// The earlier event's folder.
    pub source: PathBuf,
    pub name: String,
    /// With their logins and passwords.
    pub keeps_teams: bool,
    pub keeps_problems: bool,
}

impl EventTemplate {
    pub async fn create(self, folder: &Path) -> Result<Store, StoreError> {
        let old = open_event(&self.source).await?;
        let created = self.create_from(&old, folder).await;
        old.close().await;
        created
    }

    async fn create_from(&self, old: &Store, folder: &Path) -> Result<Store, StoreError> {
        let state = State::clone(&old.read());
        let actions = self.actions(&state)?;
        let config = Config {
            // Two events must not write their backups over each other's.
            backup_folder: None,
            link: LinkSettings::default(),
            ..Config::load(old.folder())?
        };
        let mut blobs = Vec::from_iter(state.event.exclusions.templates.iter().map(|it| it.text));
        for action in &actions {
            if let Action::PutVersions(_, versions) = action {
                blobs.extend(versions.iter().flat_map(|it| it.content.blobs()));
            }
        }
        let fill = |store: Store| async move {
            config.save(store.folder())?;
            for blob in &blobs {
                let copied = old
                    .blobs()
                    .file(*blob)
                    .and_then(|file| store.blobs().put(file));
                copied.map_err(Refusal::from)?;
            }
            store.blobs().make_durable(blobs).map_err(Refusal::from)?;
            let writing = store.write("setup", move |it| {
                actions
                    .into_iter()
                    .try_for_each(|action| it.perform(action))
            });
            writing.await
        };
        Store::create_with(folder, self.name.trim(), fill).await
    }

    fn actions(&self, state: &State) -> Result<Vec<Action>, Refusal> {
        let accounts = state
            .accounts
            .values()
            .filter(|it| self.keeps_teams || it.team.is_none());
        let members = accounts.map(|account| RosterMember {
            team: account
                .team
                .as_ref()
                .and_then(|id| state.teams.get(id))
                .map(|it| Team::clone(it)),
            account: Account::clone(account),
        });
        let mut actions = vec![Action::PutMembers(None, members.collect())];
        let templates = state.event.exclusions.templates.iter();
        actions.extend(templates.map(|it| Action::AddTemplate {
            name: it.name.clone(),
            text: it.text,
        }));
        let mut contests = Vec::from_iter(state.contests.values());
        contests.sort_by_key(|it| it.created);
        for contest in contests {
            let (id, mut settings) = (&contest.id, contest.settings.clone());
            if state.contests.len() == 1 || settings.name == state.event.name {
                self.name.trim().clone_into(&mut settings.name);
            }
            let lengths = contest
                .lengths_before_end
                .unwrap_or(contest.schedule.lengths());
            let schedule =
                Schedule::new(lengths.duration, lengths.freeze).map_err(Refusal::invalid)?;
            actions.push(Action::AddContest(id.clone(), settings, schedule));
            if self.keeps_teams {
                let entries = state
                    .participations(id)
                    .map(|it| Participation::new(id.clone(), it.team.clone()));
                actions.push(Action::PutParticipations(entries.collect()));
            }
            if self.keeps_problems {
                actions.extend(problems(state, contest)?);
            }
        }
        let rankings = state.event.rankings.clone().into_iter();
        actions.extend(rankings.map(|(id, ranking)| Action::PutRanking(id, ranking)));
        Ok(actions)
    }
}

fn problems(state: &State, contest: &Contest) -> Result<Vec<Action>, Refusal> {
    let mut versions = Vec::new();
    for problem in &contest.problems {
        let old = state.problem(&contest.id, &problem.id)?.1;
        versions.push(NewVersion {
            problem: problem.id.clone(),
            content: old.content.clone(),
            note: format!("Copied from {}", state.event.name),
            format: old.format.clone(),
            warnings: old.warnings.clone(),
            base: None,
            linked: None,
        });
    }
    let mut actions = vec![Action::PutVersions(contest.id.clone(), versions)];
    // No two problems may share a label on the way to their own.
    for is_own in [false, true] {
        actions.extend(contest.problems.iter().enumerate().map(|(index, problem)| {
            let mut settings = problem.settings.clone();
            settings.is_paused = false;
            if !is_own {
                settings.label = format!("~~{index}");
            }
            Action::SetProblem(contest.id.clone(), problem.id.clone(), settings)
        }));
    }
    Ok(actions)
}
