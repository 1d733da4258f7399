//! The model of rejudges.

use std::collections::BTreeMap;

use super::model::Model;
use super::system::{ModelOutcome, Step};

#[derive(Clone)]
pub struct ModelRejudge {
    pub contest: usize,
    serial: u64,
    applies_itself: bool,
    pub is_open: bool,
    pub is_applied: bool,
    /// Indexes into the model's submissions, each with the serial of the ruling that the rejudge
    /// was asked to replace.
    pub items: BTreeMap<usize, Option<u64>>,
    /// Each new outcome, with the number of versions that its problem had at the time.
    pub results: BTreeMap<usize, (ModelOutcome, usize)>,
    /// The earlier outcome of each submission that applying the rejudge changed.
    pub changed: BTreeMap<usize, Option<ModelOutcome>>,
}

impl Model {
    pub(super) fn take_rejudge_step(&mut self, step: &Step, created_id: &str) {
        match step.clone() {
            Step::Rejudge {
                contest,
                submissions,
                takes_rulings,
                applies_itself,
            } => {
                let (number, mut items) = (created_id.parse().unwrap(), BTreeMap::new());
                for (index, submission) in self.submissions.iter_mut().enumerate() {
                    let ruling = submission
                        .judgements
                        .last()
                        .filter(|it| it.is_override)
                        .map(|it| it.serial);
                    if self.contests[contest].problem(submission.problem).is_some()
                        && (submissions.is_empty() || submissions.contains(&submission.id))
                        && !self
                            .rejudges
                            .values()
                            .any(|it| it.is_open && it.items.contains_key(&index))
                        && submission.job.is_none()
                        && (ruling.is_none() || takes_rulings)
                    {
                        submission.job = Some(Some(number));
                        items.insert(index, ruling);
                    }
                }
                self.rejudges.insert(
                    number,
                    ModelRejudge {
                        contest,
                        serial: self.serial,
                        applies_itself,
                        is_open: true,
                        is_applied: false,
                        items,
                        results: BTreeMap::new(),
                        changed: BTreeMap::new(),
                    },
                );
            }
            Step::Apply(number) => self.apply(number),
            Step::Discard(number) => {
                self.rejudges.get_mut(&number).unwrap().is_open = false;
                self.submissions
                    .iter_mut()
                    .filter(|it| it.job == Some(Some(number)))
                    .for_each(|it| it.job = None);
            }
            Step::Undo { number, .. } => {
                self.rejudges.get_mut(&number).unwrap().is_applied = false;
                for submission in &mut self.submissions {
                    let was_current = submission
                        .judgements
                        .last()
                        .is_some_and(|it| it.rejudge == Some(number));
                    submission
                        .judgements
                        .retain(|it| it.rejudge != Some(number));
                    if was_current && submission.has_verdict() && submission.job == Some(None) {
                        submission.job = None;
                    }
                }
            }
            _ => unreachable!(),
        }
    }

    /// The submissions whose judgement a rejudge may replace: those with no new verdict or ruling
    /// since it began.
    fn replaceable_items(&self, rejudge: &ModelRejudge) -> Vec<usize> {
        let items = rejudge.items.iter().filter(|&(&index, &asked)| {
            self.submissions[index]
                .judgements
                .last()
                .is_none_or(|current| {
                    let is_newer = current.rejudge.is_none() && current.serial > rejudge.serial;
                    !is_newer && (!current.is_override || Some(current.serial) == asked)
                })
        });
        items.map(|it| *it.0).collect()
    }

    fn apply(&mut self, number: u64) {
        let mut rejudge = self.rejudges[&number].clone();
        for index in self.replaceable_items(&rejudge) {
            if let Some((outcome, _)) = rejudge.results.get(&index) {
                let before = self.submissions[index].outcome().cloned();
                rejudge
                    .changed
                    .extend((before.as_ref() != Some(outcome)).then_some((index, before)));
                self.add_judgement(index, outcome.clone(), false, Some(number));
            }
        }
        (rejudge.is_open, rejudge.is_applied) = (false, true);
        self.rejudges.insert(number, rejudge);
    }

    pub(super) fn end_job(&mut self, index: usize) {
        let Some(Some(number)) = self.submissions[index].job.take() else {
            return;
        };
        let rejudge = &self.rejudges[&number];
        let is_usable = |index: usize| {
            let result = rejudge.results.get(&index);
            result.is_some_and(|(outcome, versions)| {
                !outcome.is_fault() && self.versions_for(index).is_none_or(|it| it == *versions)
            })
        };
        let is_complete = self
            .submissions
            .iter()
            .all(|it| it.job != Some(Some(number)));
        if rejudge.applies_itself
            && is_complete
            && self.replaceable_items(rejudge).into_iter().all(is_usable)
        {
            self.apply(number);
        }
    }

    pub(super) fn versions_for(&self, index: usize) -> Option<usize> {
        let submission = &self.submissions[index];
        Some(
            self.contests[submission.contest]
                .problem(submission.problem)?
                .versions
                .len(),
        )
    }
}
