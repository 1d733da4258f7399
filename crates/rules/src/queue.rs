//! Which job is offered the next free slot.
//!
//! Queues are served in strict order. Within a queue, contests of the highest priority share
//! judging time by weight. Within a contest, teams take turns: a team's second waiting job goes
//! behind every other team's first.

use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::hash::Hash;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{ContestId, TeamId};

/// A problem whose time limit is above this has its jobs in the slow queues.
pub const SLOW_ABOVE: Duration = Duration::from_secs(30);

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum Urgency {
    Urgent,
    Contest,
    Normal,
    Rejudge,
}

/// One of the eight queues. A queue that sorts first is served first.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema,
)]
pub struct Queue {
    pub urgency: Urgency,
    pub slow: bool,
}

impl Urgency {
    pub const ALL: [Self; 4] = [Self::Urgent, Self::Contest, Self::Normal, Self::Rejudge];

    pub fn name(self) -> &'static str {
        match self {
            Self::Urgent => "urgent",
            Self::Contest => "contest",
            Self::Normal => "normal",
            Self::Rejudge => "rejudge",
        }
    }
}

impl Queue {
    pub fn all() -> impl Iterator<Item = Self> {
        let both = |urgency| [false, true].map(|slow| Self { urgency, slow });
        Urgency::ALL.into_iter().flat_map(both)
    }
}

/// A contest's share of a queue that other contests use too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Share {
    /// A contest waits while one of higher priority has work in the same queue.
    pub priority: i32,
    /// At equal priority, judging time is divided in proportion to the weights.
    pub weight: u32,
}

impl Default for Share {
    fn default() -> Self {
        Self {
            priority: 0,
            weight: 100,
        }
    }
}

/// Where a job waits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ticket {
    pub queue: Queue,
    pub contest: ContestId,
    pub share: Share,
    pub team: TeamId,
}

/// How many slots slow jobs may hold, out of `slots`.
pub fn slow_slots(slots: usize) -> usize {
    (slots / 2).max(1)
}

/// One contest's jobs in one queue.
struct ContestJobs<J> {
    share: Share,
    /// Judging time received, divided by the weight.
    served: f64,
    /// Ordered by round, then by age.
    jobs: BTreeSet<(u64, J)>,
    /// The first round in which each team has had no job.
    next_round: HashMap<TeamId, u64>,
}

/// All unfinished jobs. `J` is a job's id, and an older job's id must sort first.
pub struct Queues<J> {
    by_queue: BTreeMap<Queue, BTreeMap<ContestId, ContestJobs<J>>>,
    places: HashMap<J, (Ticket, u64)>,
    front: VecDeque<J>,
}

impl<J> Default for Queues<J> {
    fn default() -> Self {
        Self {
            by_queue: BTreeMap::new(),
            places: HashMap::new(),
            front: VecDeque::new(),
        }
    }
}

impl<J: Copy + Ord + Hash> Queues<J> {
    /// Adds a job, or moves it if its ticket has changed.
    pub fn put(&mut self, job: J, ticket: Ticket) {
        if self.ticket(job) == Some(&ticket) {
            return;
        }
        self.take_out(job);
        let contests = self.by_queue.entry(ticket.queue).or_default();
        // Start level with the least served contest, so that idle time earns no extra judging time.
        let peers = contests.values();
        let peers = peers.filter(|contest| contest.share.priority == ticket.share.priority);
        let served = peers.map(|contest| contest.served).reduce(f64::min);
        let contest = contests
            .entry(ticket.contest.clone())
            .or_insert_with(|| ContestJobs {
                share: ticket.share,
                served: served.unwrap_or(0.0),
                jobs: BTreeSet::new(),
                next_round: HashMap::new(),
            });
        contest.share = ticket.share;
        let current = contest.jobs.first().map_or(0, |&(round, _)| round);
        let next = contest.next_round.entry(ticket.team.clone()).or_default();
        let round = current.max(*next);
        *next = round + 1;
        contest.jobs.insert((round, job));
        self.places.insert(job, (ticket, round));
    }

    pub fn remove(&mut self, job: J) {
        self.take_out(job);
        self.front.retain(|&other| other != job);
    }

    fn take_out(&mut self, job: J) -> Option<()> {
        let (ticket, round) = self.places.remove(&job)?;
        let contests = self.by_queue.get_mut(&ticket.queue)?;
        let contest = contests.get_mut(&ticket.contest)?;
        contest.jobs.remove(&(round, job));
        if contest.jobs.is_empty() {
            contests.remove(&ticket.contest);
        }
        Some(())
    }

    /// Puts a job before all others, whatever its queue.
    pub fn move_to_front(&mut self, job: J) {
        if self.places.contains_key(&job) {
            self.front.retain(|&other| other != job);
            self.front.push_front(job);
        }
    }

    pub fn ticket(&self, job: J) -> Option<&Ticket> {
        self.places.get(&job).map(|(ticket, _)| ticket)
    }

    /// Counts judging time against the job's contest.
    pub fn charge(&mut self, job: J, time: Duration) {
        let Some((ticket, _)) = self.places.get(&job) else {
            return;
        };
        let contests = self.by_queue.get_mut(&ticket.queue);
        if let Some(contest) = contests.and_then(|contests| contests.get_mut(&ticket.contest)) {
            contest.served += time.as_secs_f64() / f64::from(contest.share.weight.max(1));
        }
    }

    pub fn len(&self, queue: Queue) -> usize {
        let contests = self.by_queue.get(&queue).into_iter();
        contests
            .flat_map(BTreeMap::values)
            .map(|contest| contest.jobs.len())
            .sum()
    }

    /// Every job once, in the order in which they are offered a slot.
    /// Slow jobs are left out unless `with_slow`.
    pub fn offers(&self, with_slow: bool) -> impl Iterator<Item = J> {
        let allowed = move |queue: &Queue| with_slow || !queue.slow;
        let front = self
            .front
            .iter()
            .copied()
            .filter(move |&job| self.ticket(job).is_some_and(|it| allowed(&it.queue)));
        let queues = self
            .by_queue
            .iter()
            .filter(move |(queue, _)| allowed(queue));
        let contests = queues.flat_map(|(_, contests)| {
            let mut contests: Vec<&ContestJobs<J>> = contests.values().collect();
            contests.sort_by(|a, b| {
                b.share
                    .priority
                    .cmp(&a.share.priority)
                    .then(a.served.total_cmp(&b.served))
            });
            contests
        });
        let rest = contests.flat_map(|contest| contest.jobs.iter().map(|&(_, job)| job));
        front.chain(rest.filter(|job| !self.front.contains(job)))
    }
}
