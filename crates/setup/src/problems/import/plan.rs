//! What a prepared import would change, for the organizer's choices.

use std::collections::{BTreeMap, HashSet};

use podium_contest::{Action, Contest, Disclosure, NewVersion, Refusal, State};
use podium_formats::contests::FoundContest;
use podium_rules::{Moment, ProblemId};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::rehearsal::Rehearsal;
use super::{Doubt, Failure, ImportSummary, Prepared, SettingChange, SubmissionsPlan, TeamsPlan};
use super::{arranging, settings};
use crate::problems::{History, points, warnings};

/// What the organizer has decided about an import.
#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = ImportChoices)]
pub struct Choices {
    /// A contest's settings, with its problems' order, labels and colours.
    pub settings: Taking,
    /// Its teams and accounts.
    pub teams: Taking,
    /// The submissions, verdicts and clock of a contest that was played. Only a contest that has
    /// not started takes them, and only with the settings and teams.
    pub submissions: Taking,
    /// By a package's own id, the id that its problem gets. This settles a doubt.
    pub ids: BTreeMap<String, ProblemId>,
    /// Goes on without the packages that cannot be imported. Otherwise they refuse the import.
    pub skips_failures: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Taking {
    /// Once the contest has started, only what replaces nothing.
    #[default]
    BeforeStart,
    Always,
    Never,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct ImportPlan {
    pub problems: Vec<PlannedProblem>,
    pub failures: Vec<Failure>,
    /// Set for a whole contest.
    pub contest: Option<ContestPlan>,
    /// What is left out. The warnings of a lone problem's folder are with that problem.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct PlannedProblem {
    /// The id that the package has by itself.
    pub own_id: ProblemId,
    /// The name of its folder or archive.
    pub source: String,
    pub label: String,
    pub color: String,
    pub summary: ImportSummary,
    pub doubt: Option<Doubt>,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
#[schema(as = ContestImportPlan)]
pub struct ContestPlan {
    /// Such as `CMS contest`.
    pub format: String,
    pub has_started: bool,
    pub takes_settings: bool,
    /// What taking the settings changes, including the labels of problems that are there already.
    pub settings: Vec<SettingChange>,
    pub teams: Option<TeamsPlan>,
    /// Set for a contest that was played.
    pub submissions: Option<SubmissionsPlan>,
}

impl ImportPlan {
    /// Whether the organizer should see the plan first: it does more than add problems, or than
    /// update the one problem that was asked for.
    pub fn needs_review(&self) -> bool {
        let is_several = self.problems.len() > 1;
        let is_notable =
            |it: &PlannedProblem| it.doubt.is_some() || (is_several && it.summary.is_update);
        self.contest.is_some() || !self.failures.is_empty() || self.problems.iter().any(is_notable)
    }
}

impl Prepared {
    /// As [`ImportPlan::needs_review`], and also for several problems that leave a file in doubt or
    /// that teams would see at once. For a contest's first problems, only a file that may change
    /// verdicts is worth the question.
    pub fn needs_review(&self, plan: &ImportPlan, state: &State, now: Moment) -> bool {
        let Ok(contest) = state.contest(&self.import.contest) else {
            return false;
        };
        let contents = self.problems.iter().map(|it| &it.version.content);
        let mut unused = contents.flat_map(|it| &it.unused_files);
        let is_notable = match contest.problems.is_empty() {
            _ if contest.has_started(now) => true,
            true => unused.any(|it| it.may_change_verdicts()),
            false => unused.next().is_some() || !plan.warnings.is_empty(),
        };
        plan.needs_review() || (self.problems.len() > 1 && is_notable)
    }

    /// Changes nothing. The jury's edits of a problem, which saving keeps, are not in the plan.
    pub fn plan(
        &self,
        state: &State,
        now: Moment,
        choices: &Choices,
    ) -> Result<ImportPlan, Refusal> {
        let versions = self.versions(state, choices)?;
        Ok(self.rehearse(state, now, choices, versions)?.0)
    }

    /// The packages as versions under their chosen ids.
    pub(super) fn versions(
        &self,
        state: &State,
        choices: &Choices,
    ) -> Result<Vec<NewVersion>, Refusal> {
        let contest = state.contest(&self.import.contest)?;
        let stated = self.contest.as_ref().filter(|_| self.import.is_admin);
        let rules = match stated.filter(|_| choices.settings != Taking::Never) {
            Some(found) => settings::applied(contest, &found.settings).settings.rules,
            None => contest.settings.rules,
        };
        let (mut versions, mut ids) = (Vec::new(), HashSet::new());
        for problem in &self.problems {
            let mut version = problem.version.clone();
            version.problem = choices.id_of(&version.problem).clone();
            if !ids.insert(version.problem.clone()) {
                let id = version.problem;
                let message = format!("Two of these packages would both be the problem {id}.");
                return Err(Refusal::invalid(message));
            }
            let history = History::of(state, &contest.id, &version.problem);
            points::share_at_import(&mut version, &history, rules);
            version
                .warnings
                .extend(warnings::of_rounding(&version.content, rules));
            if self.is_lone() {
                version.warnings.extend(self.warnings.iter().cloned());
            }
            versions.push(version);
        }
        Ok(versions)
    }

    /// Each problem's own id, with the id that it gets.
    pub(super) fn problem_ids<'a>(
        &'a self,
        choices: &'a Choices,
    ) -> Vec<(&'a ProblemId, &'a ProblemId)> {
        let own = self.problems.iter().map(|it| &it.version.problem);
        own.map(|it| (it, choices.id_of(it))).collect()
    }

    fn is_lone(&self) -> bool {
        self.contest.is_none() && self.problems.len() + self.failures.len() == 1
    }

    /// The plan, and the actions that carry out all of it but the teams.
    pub(super) fn rehearse(
        &self,
        state: &State,
        now: Moment,
        choices: &Choices,
        versions: Vec<NewVersion>,
    ) -> Result<(ImportPlan, Vec<Action>), Refusal> {
        let before = state.contest(&self.import.contest)?;
        let mut rehearsal = Rehearsal::new(state, now);
        if !versions.is_empty() {
            rehearsal.perform(Action::PutVersions(before.id.clone(), versions))?;
        }
        let mut warnings = if self.is_lone() {
            Vec::new()
        } else {
            self.warnings.clone()
        };
        let contest = self.contest.as_deref().map(|found| {
            self.rehearse_contest(found, before, choices, &mut rehearsal, &mut warnings)
        });
        let contest = contest.transpose()?;
        let revealed = contest
            .as_ref()
            .map(|_| Disclosure::between(state, &rehearsal.state, now));
        if let Some(count @ 1..) = revealed.map(|it| it.revealed_on_board.max(it.revealed_to_teams))
        {
            warnings.push(format!(
                "The new settings reveal verdicts that are hidden now: {count}."
            ));
        }
        let incoming = Vec::from_iter(self.problems.iter().map(|it| &it.version.problem));
        let mut problems = Vec::new();
        for read in &self.problems {
            let (own_id, after) = (&read.version.problem, &rehearsal.state);
            let id = choices.id_of(own_id);
            let mut summary =
                ImportSummary::new(after, &before.id, id, before.problem(id).is_some())?;
            let doubt =
                Doubt::about(&read.version, state, before, &incoming)?.filter(|_| !self.has_id);
            let unsettled = doubt
                .as_ref()
                .filter(|_| !choices.ids.contains_key(own_id.as_str()));
            summary
                .warnings
                .extend(unsettled.map(|it| it.warning(&read.source)));
            let settings = &after.problem(&before.id, id)?.0.settings;
            problems.push(PlannedProblem {
                own_id: own_id.clone(),
                source: read.source.clone(),
                label: settings.label.clone(),
                color: settings.color.clone(),
                summary,
                doubt,
            });
        }
        let plan = ImportPlan {
            problems,
            failures: self.failures.clone(),
            contest,
            warnings,
        };
        Ok((plan, rehearsal.actions))
    }

    fn rehearse_contest(
        &self,
        found: &FoundContest,
        before: &Contest,
        choices: &Choices,
        rehearsal: &mut Rehearsal,
        warnings: &mut Vec<String>,
    ) -> Result<ContestPlan, Refusal> {
        let has_started = before.has_started(rehearsal.now);
        let is_taken = |choice, replaces: bool| match choice {
            _ if !self.import.is_admin => false,
            Taking::BeforeStart => !(has_started && replaces),
            choice => choice == Taking::Always,
        };
        let listed = self.problems.iter();
        let listed =
            Vec::from_iter(listed.map(|it| (choices.id_of(&it.version.problem), &it.listing)));
        let mut arranged = Rehearsal::new(&rehearsal.state, rehearsal.now);
        let arranging = arranging::as_listed(&mut arranged, &before.id, &listed);
        let wanted = settings::applied(arranged.state.contest(&before.id)?, &found.settings);
        let mut changes = settings::changes(before, &wanted);
        changes.extend(problem_changes(&rehearsal.state, before, &wanted)?);
        let takes_settings = is_taken(choices.settings, true);
        if takes_settings {
            arranging?;
            for action in arranged.actions {
                rehearsal.perform(action)?;
            }
            settings::take(rehearsal, &wanted)?;
            self.played
                .restore_settings(rehearsal, &before.id, &self.problem_ids(choices))?;
        } else {
            arranging::only_new(rehearsal, before, &listed)?;
        }
        let (mut teams, mut copy) = (None, Rehearsal::new(&rehearsal.state, rehearsal.now));
        if !self.import.is_admin {
            warnings.push("Only an admin can import the contest's settings and teams.".to_owned());
        } else if let Some(roster) = &found.roster {
            let plan = TeamsPlan::rehearse(&mut copy, &before.id, roster);
            let plan = plan.and_then(|plan| {
                self.played
                    .restore_teams(&mut copy, &before.id)
                    .map(|()| plan)
            });
            teams = Some(match plan {
                Ok(plan) => TeamsPlan {
                    made_passwords: plan
                        .made_passwords
                        .saturating_sub(self.played.kept_passwords().count()),
                    is_taken: is_taken(choices.teams, !plan.only_adds()),
                    ..plan
                },
                Err(refusal) if is_taken(choices.teams, true) => return Err(refusal),
                Err(refusal) => TeamsPlan {
                    warnings: vec![refusal.message],
                    ..TeamsPlan::default()
                },
            });
        }
        let mut submissions = self.played.submission_count().map(|count| SubmissionsPlan {
            count,
            is_taken: false,
        });
        let is_wanted = choices.submissions != Taking::Never && choices.settings != Taking::Never;
        if let Some(plan) = submissions
            .as_mut()
            .filter(|_| is_wanted && self.import.is_admin)
        {
            let restored = match teams.as_ref().is_none_or(|it| it.is_taken) || has_started {
                true => self
                    .played
                    .restore_play(&mut copy, &before.id, &self.problem_ids(choices)),
                false => Err(Refusal::conflict("They need their teams.")),
            };
            plan.is_taken = restored.is_ok();
            warnings.extend(
                restored.unwrap_or_else(|it| Some(format!("The submissions are left out. {it}"))),
            );
        }
        Ok(ContestPlan {
            submissions,
            format: found.format.to_owned(),
            has_started,
            takes_settings,
            settings: changes,
            teams,
        })
    }
}

impl Choices {
    fn id_of<'a>(&'a self, own: &'a ProblemId) -> &'a ProblemId {
        self.ids.get(own.as_str()).unwrap_or(own)
    }
}

/// The labels, colours and points that change for the problems of `before`.
fn problem_changes(
    state: &State,
    before: &Contest,
    after: &Contest,
) -> Result<Vec<SettingChange>, Refusal> {
    let mut changes = Vec::new();
    for old in &before.problems {
        let name = &state.problem(&before.id, &old.id)?.1.content.name;
        let new = after.problem(&old.id).unwrap_or(old);
        let [old, new] = [old, new].map(|it| {
            let points = it
                .settings
                .points
                .map_or("usual".to_owned(), |it| it.to_string());
            [it.settings.label.clone(), it.settings.color.clone(), points]
        });
        let values = ["Label", "Colour", "Points"]
            .into_iter()
            .zip(old.into_iter().zip(new));
        let changed = values.filter(|(_, (before, after))| before != after);
        changes.extend(changed.map(|(what, (before, after))| SettingChange {
            setting: format!("{what} of {name}"),
            before,
            after,
        }));
    }
    Ok(changes)
}
