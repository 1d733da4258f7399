//! The model of rejudges.

use std::collections::BTreeMap;

use super::model::Model;
use super::world::{Mark, Step};

#[derive(Clone)]
pub struct Rejudge {
    pub contest: usize,
    serial: u64,
    applies_itself: bool,
    pub is_open: bool,
    pub is_applied: bool,
    /// Positions in `sent`, each with the serial of the ruling that it was asked to replace.
    pub items: BTreeMap<usize, Option<u64>>,
    /// Each with the number of versions that its problem had.
    pub results: BTreeMap<usize, (Mark, usize)>,
    /// What stood before, wherever applying it changed that.
    pub changed: BTreeMap<usize, Option<Mark>>,
}

impl Model {
    pub(super) fn take_on_rejudge(&mut self, step: &Step, made: &str) {
        match step.clone() {
            Step::Rejudge {
                contest,
                submissions,
                takes_rulings,
                applies_itself,
            } => {
                let (number, mut items) = (made.parse().unwrap(), BTreeMap::new());
                for (at, sent) in self.sent.iter_mut().enumerate() {
                    let ruling = sent
                        .pile
                        .last()
                        .filter(|it| it.is_ruling)
                        .map(|it| it.serial);
                    if self.rounds[contest].task(sent.task).is_some()
                        && (submissions.is_empty() || submissions.contains(&sent.id))
                        && !self
                            .rejudges
                            .values()
                            .any(|it| it.is_open && it.items.contains_key(&at))
                        && sent.job.is_none()
                        && (ruling.is_none() || takes_rulings)
                    {
                        sent.job = Some(Some(number));
                        items.insert(at, ruling);
                    }
                }
                self.rejudges.insert(
                    number,
                    Rejudge {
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
                self.sent
                    .iter_mut()
                    .filter(|it| it.job == Some(Some(number)))
                    .for_each(|it| it.job = None);
            }
            Step::Undo { number, .. } => {
                self.rejudges.get_mut(&number).unwrap().is_applied = false;
                for sent in &mut self.sent {
                    let stood = sent
                        .pile
                        .last()
                        .is_some_and(|it| it.rejudge == Some(number));
                    sent.pile.retain(|it| it.rejudge != Some(number));
                    if stood && sent.has_verdict() && sent.job == Some(None) {
                        sent.job = None;
                    }
                }
            }
            _ => unreachable!(),
        }
    }

    /// The submissions that a rejudge may replace: those that nobody has spoken on since.
    fn open_items(&self, rejudge: &Rejudge) -> Vec<usize> {
        let items = rejudge.items.iter().filter(|&(&at, &asked)| {
            self.sent[at].pile.last().is_none_or(|top| {
                let is_news = top.rejudge.is_none() && top.serial > rejudge.serial;
                !is_news && (!top.is_ruling || Some(top.serial) == asked)
            })
        });
        items.map(|it| *it.0).collect()
    }

    fn apply(&mut self, number: u64) {
        let mut rejudge = self.rejudges[&number].clone();
        for at in self.open_items(&rejudge) {
            if let Some((mark, _)) = rejudge.results.get(&at) {
                let before = self.sent[at].mark().cloned();
                rejudge
                    .changed
                    .extend((before.as_ref() != Some(mark)).then_some((at, before)));
                self.give(at, mark.clone(), false, Some(number));
            }
        }
        (rejudge.is_open, rejudge.is_applied) = (false, true);
        self.rejudges.insert(number, rejudge);
    }

    pub(super) fn end_job(&mut self, at: usize) {
        let Some(Some(number)) = self.sent[at].job.take() else {
            return;
        };
        let rejudge = &self.rejudges[&number];
        let is_sound = |at: usize| {
            let result = rejudge.results.get(&at);
            result.is_some_and(|(mark, versions)| {
                !mark.is_fault() && self.versions_for(at).is_none_or(|it| it == *versions)
            })
        };
        let is_complete = self.sent.iter().all(|it| it.job != Some(Some(number)));
        if rejudge.applies_itself
            && is_complete
            && self.open_items(rejudge).into_iter().all(is_sound)
        {
            self.apply(number);
        }
    }

    pub(super) fn versions_for(&self, at: usize) -> Option<usize> {
        let sent = &self.sent[at];
        Some(self.rounds[sent.contest].task(sent.task)?.versions.len())
    }
}
