//! Whatever breaks, every acknowledged submission ends with one verdict, and the right one.

use std::collections::HashMap;
use std::time::Duration;

use futures_util::future::join_all;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};
use tokio::time::sleep;

use crate::harness::{
    Client, Event, MAIN, Room, Runner, Server, children, eventually, kill, pluck, program, upload,
};

const ROUNDS: usize = 50;
const PER_ROUND: usize = 10;
const PROGRAMS: [(&str, &str); 5] = [
    ("right.c", "AC"),
    ("wrong.c", "WA"),
    ("small_only.c", "WA"),
    ("crashes.c", "RTE"),
    ("broken.c", "CE"),
];
const RUNNERS: [&str; 2] = ["left", "right"];

#[derive(Clone, Copy, Debug)]
enum Victim {
    Host,
    Helper,
    Runner,
    Broker,
}

/// Each source is unlike all others, so that no cache spares a machine its work.
fn request(number: usize) -> Value {
    let name = PROGRAMS[number % PROGRAMS.len()].0;
    let source = [program(name), format!("// {number}\n").into_bytes()].concat();
    let team = ["ada", "bo", "cy"][number % 3];
    json!({"problem": "double", "team": team, "upload_key": number.to_string(), "files": [upload(name, &source)]})
}

/// Tries until it is acknowledged, as a browser does.
async fn deliver(client: Client, number: usize) -> (String, &'static str) {
    let send = async move || {
        let sending = client.request("POST", &format!("{MAIN}/submissions"));
        let response = sending.json(&request(number)).send().await.ok()?;
        let reply: Value = response.error_for_status().ok()?.json().await.ok()?;
        Some(reply["id"].as_str()?.to_owned())
    };
    let id = eventually("an acknowledgement", send).await;
    (id, PROGRAMS[number % PROGRAMS.len()].1)
}

/// An event for C alone, with this folder of it on a small disk.
fn on_a_small_disk(room: &mut Room, folder: &str) -> Event {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    std::fs::create_dir_all(event.path(folder)).unwrap();
    room.shrink_disk(&event.path(folder));
    event
}

struct Venue {
    room: Room,
    event: Event,
    host: Option<Server>,
    runners: [Option<Runner>; 2],
    code: String,
}

impl Venue {
    async fn open(mut room: Room) -> Self {
        let event = on_a_small_disk(&mut room, "event");
        let host = room.serve(&event);
        let code = host.client("admin").join_code().await;
        let mut venue = Self {
            room,
            event,
            host: Some(host),
            runners: [None, None],
            code,
        };
        for machine in 0..RUNNERS.len() {
            venue.room.add_machine();
            venue.restart_runner(machine);
        }
        venue
    }

    fn host(&self) -> &Server {
        self.host.as_ref().unwrap()
    }

    /// With connections of its own, since those to an earlier host are dead.
    fn judge(&self) -> Client {
        self.host().client("judge")
    }

    fn restart_runner(&mut self, machine: usize) {
        self.runners[machine] = None;
        let (podium, name) = (self.room.podium(machine), RUNNERS[machine]);
        self.runners[machine] = Some(Runner::start(podium, &self.event, name, &self.code));
    }

    async fn kill(&mut self, victim: Victim, random: &mut Xoshiro256PlusPlus) {
        let host = self.host().child.id();
        let parents = match victim {
            Victim::Host => {
                self.host = None;
                return self.host = Some(self.room.serve(&self.event));
            }
            Victim::Runner => return self.restart_runner(random.random_range(0..RUNNERS.len())),
            Victim::Broker => vec![host],
            Victim::Helper => self
                .runners
                .iter()
                .flatten()
                .map(|it| it.0.id())
                .chain([host])
                .collect(),
        };
        let is_broker = matches!(victim, Victim::Broker);
        let strike = async || {
            let found = parents.iter().flat_map(|&it| children(it, is_broker));
            kill(*found.collect::<Vec<_>>().choose(random)?).then_some(())
        };
        eventually("a process to kill", strike).await;
    }

    async fn wait_for_machines(&self, count: usize) {
        let are_there = |it: &Value| it["machines"].as_array().unwrap().len() == count;
        self.judge().grader("the machines", are_there).await;
    }

    /// The cable comes out while its machine holds a job.
    async fn cut_link(&self) {
        let is_at_work = |it: &Value| {
            let mut machines = it["machines"].as_array().unwrap().iter();
            machines.any(|it| it["info"]["name"] == RUNNERS[0] && !it["slots"][0].is_null())
        };
        self.judge().grader("work on a runner", is_at_work).await;
        self.room.plug(0, false);
        self.judge().alarm("left no longer answers").await;
        self.room.plug(0, true);
        self.wait_for_machines(3).await;
    }

    /// With jobs in the queue. One that ends may free some room, so it can take several tries.
    async fn fill_disk(&self, next: usize) {
        let (judge, path) = (self.judge(), format!("{MAIN}/submissions"));
        let mut codes = Vec::new();
        for number in next..next + PER_ROUND {
            self.room.fill_disks(true);
            codes.push(judge.call("POST", &path, request(number)).await.1["code"].take());
        }
        assert!(codes.contains(&json!("disk_full")), "{codes:?}");
        judge.alarm("is full").await;
        self.room.fill_disks(false);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn every_acknowledged_submission_gets_one_right_verdict_through_fifty_kills() {
    let name = "faults::every_acknowledged_submission_gets_one_right_verdict_through_fifty_kills";
    let Some(room) = Room::enter(name) else {
        return;
    };
    let mut random = Xoshiro256PlusPlus::seed_from_u64(2026);
    let victims = [Victim::Host, Victim::Helper, Victim::Runner, Victim::Broker];
    let mut victims: Vec<Victim> = victims.into_iter().cycle().take(ROUNDS).collect();
    victims.shuffle(&mut random);
    let mut venue = Venue::open(room).await;
    let mut expected = HashMap::new();
    let (mut rejudge, mut kills_in_rejudge) = (None, 0);
    for (round, victim) in victims.into_iter().enumerate() {
        if round % 5 == 0 {
            venue.wait_for_machines(3).await;
        }
        let numbers = round * PER_ROUND..(round + 1) * PER_ROUND;
        let sending = numbers
            .clone()
            .map(|it| tokio::spawn(deliver(venue.judge(), it)));
        let sending: Vec<_> = sending.collect();
        if round == 30 {
            let request = json!({"selection": {}, "is_full": true});
            let started = venue
                .judge()
                .post(&format!("{MAIN}/rejudges"), request)
                .await;
            rejudge = Some(format!("/api/v1/rejudges/{}", started["number"]));
        }
        if round == 10 {
            venue.cut_link().await;
        }
        sleep(Duration::from_millis(random.random_range(0..300))).await;
        if let Some(path) = &rejudge {
            kills_in_rejudge += u32::from(venue.judge().get(path).await["rejudge"]["pending"] != 0);
        }
        println!("round {round}: {victim:?}");
        venue.kill(victim, &mut random).await;
        expected.extend(join_all(sending).await.into_iter().map(Result::unwrap));
        if round == 35 {
            venue.fill_disk(numbers.end).await;
        }
    }

    let (judge, rejudge) = (venue.judge(), rejudge.unwrap());
    judge.empty_queue().await;
    assert!(kills_in_rejudge > 0);
    assert_eq!(judge.get(&rejudge).await["changes"], json!([]));
    judge.post(&rejudge, json!({"action": "apply"})).await;
    assert_eq!(expected.len(), ROUNDS * PER_ROUND);
    assert_eq!(
        judge.submissions().await.as_array().unwrap().len(),
        expected.len()
    );
    let mut machines = String::new();
    for (id, verdict) in expected {
        let details = judge.judged(&id).await;
        let judgements = &details["judgements"];
        let causes = pluck(judgements, "rejudge");
        assert!(
            causes == json!([null]) || causes == json!([null, 1]),
            "{details}"
        );
        let are_right = judgements
            .as_array()
            .unwrap()
            .iter()
            .all(|it| it["verdict"] == verdict);
        assert!(
            are_right && details["submission"]["verdict"] == verdict,
            "{details}"
        );
        machines += &pluck(judgements, "runners").to_string();
    }
    assert!(
        ["host", "left", "right"]
            .iter()
            .all(|it| machines.contains(it))
    );
}

#[tokio::test]
async fn a_full_disk_holds_a_job_back_and_never_becomes_its_verdict() {
    let name = "faults::a_full_disk_holds_a_job_back_and_never_becomes_its_verdict";
    let Some(mut room) = Room::enter(name) else {
        return;
    };
    let event = on_a_small_disk(&mut room, "event");
    let idle = event.serve(&["--start", "--slots", "0"]);
    let id = idle.client("ada").submit("double", "right.c").await;
    drop(idle);
    room.fill_disks(true);
    let server = room.serve(&event);
    let judge = server.client("judge");
    judge.alarm("is full").await;
    let details = judge.get(&format!("/api/v1/submissions/{id}")).await;
    assert_eq!(details["judgements"], json!([]));
    room.fill_disks(false);
    assert_eq!(judge.verdicts(&id).await, json!(["AC"]));
}

#[tokio::test]
async fn a_program_that_does_not_fit_on_the_disk_waits_for_room() {
    let Some(mut room) =
        Room::enter("faults::a_program_that_does_not_fit_on_the_disk_waits_for_room")
    else {
        return;
    };
    let event = on_a_small_disk(&mut room, "event/cache");
    room.fill_disks(true);
    let server = room.serve(&event);
    let judge = server.client("judge");
    let id = server.client("ada").submit("double", "right.c").await;
    judge.alarm("is full, so it judges nothing").await;
    room.fill_disks(false);
    assert_eq!(judge.verdicts(&id).await, json!(["AC"]));
}

#[tokio::test]
async fn compiled_programs_leave_most_of_a_small_disk_to_the_event() {
    let name = "faults::compiled_programs_leave_most_of_a_small_disk_to_the_event";
    let Some(mut room) = Room::enter(name) else {
        return;
    };
    let event = on_a_small_disk(&mut room, "event");
    let server = room.serve(&event);
    let judge = server.client("judge");
    // Each is about 0.75 MB, and all of them would take over half of the disk.
    for number in 0..100 {
        deliver(server.client("judge"), number * PROGRAMS.len()).await;
    }
    judge.empty_queue().await;
    let disk = rustix::fs::statvfs(event.path("event")).unwrap();
    assert!(disk.f_bavail > disk.f_blocks * 3 / 5, "{}", disk.f_bavail);
}
