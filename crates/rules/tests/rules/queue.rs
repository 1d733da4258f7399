//! The order in which jobs are offered a slot.

use std::collections::HashSet;
use std::time::Duration;

use podium_rules::queue::{Queue, Queues, Share, Ticket};
use proptest::collection::vec;
use proptest::{prop_assert, prop_assert_eq, proptest};

fn ticket(queue: usize, contest: i32, team: u8) -> Ticket {
    Ticket {
        queue: Queue::all().nth(queue).expect("one of eight queues"),
        contest: format!("c{contest}").parse().expect("an id"),
        share: Share {
            priority: contest / 2,
            weight: 100,
        },
        team: format!("t{team}").parse().expect("an id"),
    }
}

fn filled(tickets: impl IntoIterator<Item = Ticket>) -> Queues<usize> {
    let mut queues = Queues::default();
    for (job, ticket) in tickets.into_iter().enumerate() {
        queues.put(job, ticket);
    }
    queues
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn every_job_is_offered_once_by_queue_and_then_by_priority(
        jobs in vec((0..8usize, 0..4, 0..5u8), 0..60),
        gone in vec(0..60usize, 0..20),
    ) {
        let mut queues = filled(jobs.iter().map(|&(queue, contest, team)| ticket(queue, contest, team)));
        gone.iter().for_each(|&job| queues.remove(job));
        let mut offered: Vec<usize> = queues.offers(true).collect();
        prop_assert!(offered.is_sorted_by_key(|&job| (jobs[job].0, -(jobs[job].1 / 2))));
        let quick: Vec<usize> = offered.iter().copied().filter(|&job| jobs[job].0 % 2 == 0).collect();
        prop_assert_eq!(queues.offers(false).collect::<Vec<_>>(), quick);
        prop_assert_eq!(Queue::all().map(|queue| queues.len(queue)).sum::<usize>(), offered.len());
        offered.sort_unstable();
        prop_assert_eq!(offered, (0..jobs.len()).filter(|job| !gone.contains(job)).collect::<Vec<_>>());
    }

    #[test]
    fn a_newcomer_waits_for_at_most_one_job_of_each_other_team(
        teams in vec(0..4u8, 1..60),
        done in 0..30usize,
    ) {
        let mut queues = filled(teams.iter().map(|&team| ticket(2, 0, team)));
        for job in queues.offers(true).take(done).collect::<Vec<_>>() {
            queues.remove(job);
        }
        queues.put(1000, ticket(2, 0, 9));
        let ahead: Vec<u8> = queues.offers(true).take_while(|&job| job != 1000).map(|job| teams[job]).collect();
        prop_assert_eq!(ahead.iter().collect::<HashSet<_>>().len(), ahead.len());
    }

    #[test]
    fn contests_receive_time_in_proportion_to_their_weights(
        weights in [1..50u32, 1..50u32],
        costs in vec(1..100u64, 400),
    ) {
        let mut queues = filled((0..2).map(|contest| {
            let share = Share { priority: 0, weight: weights[contest as usize] };
            Ticket { share, ..ticket(2, contest, 0) }
        }));
        let mut received = [0.0; 2];
        for cost in costs {
            let job = queues.offers(true).next().expect("a job");
            queues.charge(job, Duration::from_millis(cost));
            received[job] += cost as f64 / f64::from(weights[job]);
        }
        let one_step = 100.0 / f64::from(weights[0].min(weights[1]));
        prop_assert!((received[0] - received[1]).abs() <= one_step);
    }
}

#[test]
fn a_job_moved_to_the_front_passes_every_queue() {
    let mut queues = filled([ticket(0, 0, 0), ticket(2, 0, 0), ticket(7, 0, 0)]);
    queues.move_to_front(2);
    assert_eq!(queues.offers(true).collect::<Vec<_>>(), [2, 0, 1]);
    assert_eq!(queues.offers(false).collect::<Vec<_>>(), [0, 1]);
}
