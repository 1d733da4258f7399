//! Actions on a contest's problems and their versions.

use std::collections::HashSet;
use std::sync::Arc;

use podium_problem_core::Problem;
use podium_rules::{ContestId, ProblemId, Score};

use super::{DecisionBuilder, next_number, require};
use crate::{
    Change, Contest, ContestProblem, Job, NewVersion, ProblemSettings, Refusal, Version, check_text,
};

const MAX_PROBLEMS: usize = 200;
const BALLOON_COLORS: [&str; 12] = [
    "#e5484d", "#3e8ef7", "#30a46c", "#f5c518", "#8e4ec6", "#f76b15", "#12b5cb", "#e93d82",
    "#99d52a", "#a07553", "#2b3a8f", "#8b8d98",
];

impl DecisionBuilder<'_> {
    pub(super) fn put_versions(
        &mut self,
        id: &ContestId,
        versions: Vec<NewVersion>,
    ) -> Result<(), Refusal> {
        let mut contest = Contest::clone(self.state.contest(id)?);
        let incoming: Vec<ProblemId> = versions.iter().map(|it| it.problem.clone()).collect();
        for (mut new, number) in versions
            .into_iter()
            .zip(next_number(&self.state.versions)..)
        {
            new.content.validate().map_err(Refusal::invalid)?;
            let current = contest.problem(&new.problem).map(|it| it.version);
            if new.base.is_some() && new.base != current {
                return Err(Refusal::conflict(
                    "Someone else has changed this problem meanwhile. Look at it again, then repeat your change.",
                ));
            }
            let is_first = current.is_none()
                && !self
                    .state
                    .is_same_as_removed(id, &new.problem, &new.content);
            let mut jobs = self.jobs_for(id, &new.problem);
            if is_first
                && let Some(warning) =
                    self.move_removed_problem_records(id, &new.problem, &incoming)?
            {
                new.warnings.insert(0, warning);
                jobs.clear();
            }
            match contest.problems.iter_mut().find(|it| it.id == new.problem) {
                Some(problem) => {
                    problem.version = number;
                    problem.linked = new.linked.or(problem.linked.take());
                }
                None => {
                    let settings = initial_settings(&contest, &new.content);
                    let position = position_for(&contest, &settings.label);
                    let problem = ContestProblem {
                        id: new.problem.clone(),
                        version: number,
                        settings,
                        linked: new.linked,
                    };
                    contest.problems.insert(position, problem);
                }
            }
            for job in jobs {
                self.put_job(Job {
                    version: number,
                    ..job
                });
            }
            self.audit("problem.version", format!("{}: {}", new.problem, new.note));
            self.put(Change::Version(Arc::new(Version {
                number,
                contest: id.clone(),
                problem: new.problem,
                created: self.now,
                by: self.by.to_owned(),
                note: new.note,
                format: new.format,
                warnings: new.warnings,
                content: new.content,
                is_first,
            })));
        }
        require(
            contest.problems.len() <= MAX_PROBLEMS,
            "A contest can have at most 200 problems.",
        )?;
        self.put_contest(contest);
        Ok(())
    }

    pub(super) fn set_problem(
        &mut self,
        id: &ContestId,
        problem: &ProblemId,
        settings: ProblemSettings,
    ) -> Result<(), Refusal> {
        check_text("A problem's label", &settings.label, 8)?;
        require(is_color(&settings.color), "Write the colour as #rrggbb.")?;
        let range = Score::ZERO..=Score::points(1_000_000);
        require(
            settings.points.is_none_or(|points| range.contains(&points)),
            "A problem's points must be from 0 to 1000000.",
        )?;
        let old = &self.state.problem(id, problem)?.0.settings;
        let mut others = self
            .state
            .contest(id)?
            .problems
            .iter()
            .filter(|it| it.id != *problem);
        if others.any(|it| it.settings.label == settings.label) {
            let message = format!("Another problem has the label {}.", settings.label);
            return Err(Refusal::conflict(message));
        }
        let action = match (old.is_paused, settings.is_paused) {
            (false, true) => "judging.pause",
            (true, false) => "judging.resume",
            _ => "problem.edit",
        };
        self.audit(action, problem.as_str());
        self.edit_problem(id, problem, |it| it.settings = settings)
    }

    pub(super) fn unlink_problem(
        &mut self,
        id: &ContestId,
        problem: &ProblemId,
    ) -> Result<(), Refusal> {
        self.edit_problem(id, problem, |it| it.linked = None)
    }

    pub(super) fn order_problems(
        &mut self,
        id: &ContestId,
        order: &[ProblemId],
    ) -> Result<(), Refusal> {
        let mut contest = Contest::clone(self.state.contest(id)?);
        let listed: HashSet<&ProblemId> = order.iter().collect();
        require(
            order.len() == contest.problems.len()
                && contest.problems.iter().all(|it| listed.contains(&it.id)),
            "List each problem of the contest once.",
        )?;
        let labels = labels(&contest);
        contest
            .problems
            .sort_by_key(|problem| order.iter().position(|id| *id == problem.id));
        relabel(&mut contest, labels);
        self.audit("problem.order", &contest.settings.name);
        self.put_contest(contest);
        Ok(())
    }

    pub(super) fn remove_problem(
        &mut self,
        id: &ContestId,
        problem: &ProblemId,
    ) -> Result<(), Refusal> {
        self.state.problem(id, problem)?;
        let mut contest = Contest::clone(self.state.contest(id)?);
        let labels = labels(&contest);
        contest.problems.retain(|it| it.id != *problem);
        // Once teams know the labels, the other problems keep theirs.
        if !contest.has_started(self.now) {
            relabel(&mut contest, labels);
        }
        // Submissions that wait for their first verdict keep their jobs, in case the problem is
        // imported again.
        for job in self
            .jobs_for(id, problem)
            .iter()
            .filter(|job| job.rejudge.is_some())
        {
            self.put(Change::JobEnded(job.submission));
        }
        self.audit("problem.remove", problem.as_str());
        self.put_contest(contest);
        Ok(())
    }

    fn edit_problem(
        &mut self,
        id: &ContestId,
        problem: &ProblemId,
        edit: impl FnOnce(&mut ContestProblem),
    ) -> Result<(), Refusal> {
        let mut contest = Contest::clone(self.state.contest(id)?);
        let found = contest.problems.iter_mut().find(|it| it.id == *problem);
        edit(found.ok_or_else(|| Refusal::not_found("problem", problem))?);
        self.put_contest(contest);
        Ok(())
    }

    fn jobs_for(&self, contest: &ContestId, problem: &ProblemId) -> Vec<Job> {
        let jobs = self.state.jobs.values().filter(|job| {
            let submission = self.state.submissions.get(&job.submission);
            submission.is_some_and(|it| it.contest == *contest && it.problem == *problem)
        });
        jobs.map(|job| Job::clone(job)).collect()
    }
}

fn labels(contest: &Contest) -> Vec<String> {
    let problems = contest.problems.iter();
    problems.map(|it| it.settings.label.clone()).collect()
}

fn relabel(contest: &mut Contest, labels: Vec<String>) {
    for (problem, label) in contest.problems.iter_mut().zip(labels) {
        problem.settings.label = label;
    }
}

/// The labels that problems get: A to Z, and then AA to ZZ.
pub fn usual_labels() -> impl Iterator<Item = String> {
    let letters = || ('A'..='Z').map(String::from);
    let pairs =
        letters().flat_map(move |first| letters().map(move |second| first.clone() + &second));
    letters().chain(pairs)
}

/// Where a new problem goes: before the first that has a later label, or else at the end.
fn position_for(contest: &Contest, label: &str) -> usize {
    let later: HashSet<String> = usual_labels().skip_while(|it| it != label).collect();
    let mut problems = contest.problems.iter();
    let position = problems.position(|it| later.contains(&it.settings.label));
    position.unwrap_or(contest.problems.len())
}

fn is_color(text: &str) -> bool {
    let digits = text.strip_prefix('#').unwrap_or_default();
    digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Settings for a new problem: the first unused label, and the package's colour or else the least
/// used one.
fn initial_settings(contest: &Contest, content: &Problem) -> ProblemSettings {
    let taken = labels(contest);
    let label = usual_labels().find(|label| !taken.contains(label));
    let uses = |color: &&str| {
        let problems = contest.problems.iter();
        problems.filter(|it| it.settings.color == *color).count()
    };
    let least_used = BALLOON_COLORS.into_iter().min_by_key(uses);
    let suggested = content.color.as_deref().filter(|color| is_color(color));
    ProblemSettings {
        label: label.unwrap_or_default(),
        color: suggested.or(least_used).unwrap_or_default().to_owned(),
        points: None,
        is_slow: false,
        is_paused: false,
    }
}
