//! Collected folders: the step's action, and what the model expects of it.

use std::collections::{BTreeMap, BTreeSet};

use podium_contest::{
    Action, CollectedFolder, Collection, NewSubmission, Owner, State, SubmittedFile,
};
use podium_problem_core::BlobId;
use podium_rules::{ContestId, Moment};

use super::model::{Model, ModelSubmission};
use super::system::{CONTESTS, EPOCH};

/// The texts that a collected file can have.
pub const TEXTS: [&str; 2] = ["int first;", "int second;"];

#[derive(Clone, Debug)]
pub struct Folders {
    pub contest: usize,
    /// Makes the ids of this step's submissions unique.
    pub serial: u64,
    /// By team and problem, the index of the file's text.
    pub files: BTreeMap<String, BTreeMap<String, usize>>,
}

/// What a contest's folders stand for.
#[derive(Clone, Default)]
pub struct ModelCollection {
    pub present: BTreeSet<String>,
    /// By team and problem's serial, the submission's index and that of its text.
    cells: BTreeMap<(String, u64), (usize, usize)>,
}

impl Folders {
    fn contest_id(&self) -> ContestId {
        CONTESTS[self.contest].parse().unwrap()
    }

    fn cells(&self) -> impl Iterator<Item = (String, &String, &String, usize)> {
        let teams = self.files.iter();
        let cells = teams.flat_map(|(team, files)| files.iter().map(move |it| (team, it)));
        cells.enumerate().map(|(index, (team, (problem, text)))| {
            (format!("c{}x{index}", self.serial), team, problem, *text)
        })
    }

    pub fn action(&self) -> Action {
        let folders = self.files.keys().map(|team| CollectedFolder {
            source: "stick".into(),
            path: team.clone(),
            name: team.clone(),
            class: None,
            owner: Owner::Team(team.parse().unwrap()),
            is_kept: false,
            files: Vec::new(),
            assigned: BTreeMap::new(),
        });
        let handed_in = self.cells().map(|(id, team, problem, text)| {
            let file = SubmittedFile {
                name: "a.c".into(),
                blob: BlobId::of(TEXTS[text].as_bytes()),
                bytes: TEXTS[text].len() as u64,
            };
            let new = NewSubmission {
                contest: self.contest_id(),
                team: team.parse().unwrap(),
                problem: problem.parse().unwrap(),
                language: "c".into(),
                files: vec![file],
                entry: None,
                at: Moment::default(),
                upload_key: None,
                is_from_jury: true,
            };
            (id.parse().unwrap(), new)
        });
        let collection = Collection {
            contest: self.contest_id(),
            source: "stick".into(),
            path: None,
            at: EPOCH,
            folders: folders.collect(),
            loose: Vec::new(),
            added: Vec::new(),
            submissions: Vec::new(),
        };
        Action::Collect(Box::new(collection), handed_in.collect())
    }

    /// The time that a system has given to the step's new submissions. Empty if there are none.
    pub fn time_in(&self, state: &State) -> String {
        let mut new = (self.cells()).filter_map(|it| state.submission(&it.0.parse().unwrap()).ok());
        new.next()
            .map_or(String::new(), |it| (it.at - EPOCH).0.to_string())
    }
}

impl Model {
    pub fn is_absent(&self, contest: usize, team: &str) -> bool {
        let collection = self.contests[contest].collection.as_ref();
        let mut own =
            (self.submissions.iter()).filter(|it| it.contest == contest && it.team == team);
        collection.is_some_and(|it| !it.present.contains(team))
            && !own.any(|it| !it.is_ignored && (it.is_admitted || !it.is_practice))
    }

    /// `time` is what [`Folders::time_in`] gives.
    pub(super) fn collect(&mut self, folders: &Folders, time: &str) {
        let (contest, now) = (folders.contest, self.now);
        self.hold_if_never_started(contest);
        let mut before = self.contests[contest]
            .collection
            .take()
            .unwrap_or_default()
            .cells;
        let mut cells = BTreeMap::new();
        for (id, team, problem, text) in folders.cells() {
            let contest_model = &self.contests[contest];
            let cell = (
                team.clone(),
                contest_model.problem_named(problem).unwrap().serial,
            );
            if let Some(&(index, _)) = before.get(&cell).filter(|it| it.1 == text) {
                let old = &mut self.submissions[index];
                if !old.is_ignored && !old.has_verdict() {
                    old.job = Some(None);
                }
                cells.extend(before.remove_entry(&cell));
                continue;
            }
            let at: i64 = time.parse().unwrap();
            let is_in_time = contest_model.start <= Some(at) && contest_model.overtime("", at) < 0;
            assert!(is_in_time && at <= now, "{id} was collected at {at}");
            cells.insert(cell.clone(), (self.submissions.len(), text));
            self.submissions.push(ModelSubmission {
                id,
                contest,
                team: cell.0,
                problem: cell.1,
                at,
                is_admitted: true,
                is_thawed: contest_model.thawed_at.is_some_and(|it| at < it),
                job: Some(None),
                ..ModelSubmission::default()
            });
        }
        for (index, _) in before.into_values() {
            let old = &mut self.submissions[index];
            old.is_ignored = true;
            old.job.take_if(|it| it.is_none());
        }
        let present = folders.files.keys().cloned().collect();
        self.contests[contest].collection = Some(ModelCollection { present, cells });
    }

    fn hold_if_never_started(&mut self, contest: usize) {
        let it = &mut self.contests[contest];
        if it.start.is_some() {
            return;
        }
        let extra_time = it.participations.values().map(|it| it.0).max();
        it.start = Some(self.now - it.duration - extra_time.unwrap_or(0));
        if (1..it.duration).contains(&it.freeze) && !it.settings.hides_feedback {
            (it.is_thawed, it.thawed_at) = (true, Some(self.now));
            let own = self
                .submissions
                .iter_mut()
                .filter(|it| it.contest == contest);
            let now = self.now;
            own.for_each(|it| it.is_thawed = it.at < now);
        }
    }
}
