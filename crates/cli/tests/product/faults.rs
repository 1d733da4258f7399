//! Killed processes, a cut network and full disks. Every acknowledged submission must still get
//! exactly one verdict, and the correct one.

use std::collections::HashMap;
use std::time::Duration;

use futures_util::future::join_all;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};
use tokio::time::sleep;

use crate::harness::{
    Client, Event, MAIN, Runner, Server, Testbed, children, eventually, kill, pluck, program,
    upload,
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
enum KillTarget {
    Host,
    Helper,
    Runner,
    Broker,
}

/// Each source is unique, so that every submission is really compiled and run.
fn request(number: usize) -> Value {
    let name = PROGRAMS[number % PROGRAMS.len()].0;
    let source = [program(name), format!("// {number}\n").into_bytes()].concat();
    let team = ["ada", "bo", "cy"][number % 3];
    json!({"problem": "double", "team": team, "upload_key": number.to_string(), "files": [upload(name, &source)]})
}

/// Retries until the submission is acknowledged, as a browser does. Returns its id and its expected
/// verdict.
async fn submit_with_retries(client: Client, number: usize) -> (String, &'static str) {
    let send = async move || {
        let sending = client.request("POST", &format!("{MAIN}/submissions"));
        let response = sending.json(&request(number)).send().await.ok()?;
        let reply: Value = response.error_for_status().ok()?.json().await.ok()?;
        Some(reply["id"].as_str()?.to_owned())
    };
    let id = eventually("an acknowledgement", send).await;
    (id, PROGRAMS[number % PROGRAMS.len()].1)
}

/// An event with C as its only language, and with `folder` on a small disk.
fn event_on_small_disk(testbed: &mut Testbed, folder: &str) -> Event {
    let event = Event::ready(&[]);
    event.keep_languages(&["c"]);
    std::fs::create_dir_all(event.path(folder)).unwrap();
    testbed.move_to_small_disk(&event.path(folder));
    event
}

struct Cluster {
    testbed: Testbed,
    event: Event,
    host: Option<Server>,
    runners: [Option<Runner>; 2],
    code: String,
}

impl Cluster {
    async fn open(mut testbed: Testbed) -> Self {
        let event = event_on_small_disk(&mut testbed, "event");
        let host = testbed.serve(&event);
        let code = host.client("admin").join_code().await;
        let mut cluster = Self {
            testbed,
            event,
            host: Some(host),
            runners: [None, None],
            code,
        };
        for machine in 0..RUNNERS.len() {
            cluster.testbed.add_machine();
            cluster.restart_runner(machine);
        }
        cluster
    }

    fn host(&self) -> &Server {
        self.host.as_ref().unwrap()
    }

    /// A new client, since connections to a host that was killed are dead.
    fn judge(&self) -> Client {
        self.host().client("judge")
    }

    fn restart_runner(&mut self, machine: usize) {
        self.runners[machine] = None;
        let (podium, name) = (self.testbed.podium(machine), RUNNERS[machine]);
        self.runners[machine] = Some(Runner::start(podium, &self.event, name, &self.code));
    }

    async fn kill(&mut self, target: KillTarget, random: &mut Xoshiro256PlusPlus) {
        let host = self.host().child.id();
        let parents = match target {
            KillTarget::Host => {
                self.host = None;
                return self.host = Some(self.testbed.serve(&self.event));
            }
            KillTarget::Runner => {
                return self.restart_runner(random.random_range(0..RUNNERS.len()));
            }
            KillTarget::Broker => vec![host],
            KillTarget::Helper => self
                .runners
                .iter()
                .flatten()
                .map(|it| it.0.id())
                .chain([host])
                .collect(),
        };
        let is_broker = matches!(target, KillTarget::Broker);
        let try_to_kill = async || {
            let found = parents.iter().flat_map(|&it| children(it, is_broker));
            kill(*found.collect::<Vec<_>>().choose(random)?).then_some(())
        };
        eventually("a process to kill", try_to_kill).await;
    }

    async fn wait_for_machines(&self, count: usize) {
        let are_there = |it: &Value| it["machines"].as_array().unwrap().len() == count;
        self.judge()
            .wait_for_grader("the machines", are_there)
            .await;
    }

    /// Disconnects a runner's machine while it holds a job, and then reconnects it.
    async fn cut_link(&self) {
        let is_at_work = |it: &Value| {
            let mut machines = it["machines"].as_array().unwrap().iter();
            machines.any(|it| it["info"]["name"] == RUNNERS[0] && !it["slots"][0].is_null())
        };
        self.judge()
            .wait_for_grader("work on a runner", is_at_work)
            .await;
        self.testbed.set_connected(0, false);
        self.judge().wait_for_alarm("left no longer answers").await;
        self.testbed.set_connected(0, true);
        self.wait_for_machines(3).await;
    }

    /// Fills the disk while jobs are queued. A job that ends may free some space, so several tries
    /// can be needed.
    async fn fill_disk(&self, next: usize) {
        let (judge, path) = (self.judge(), format!("{MAIN}/submissions"));
        let mut codes = Vec::new();
        for number in next..next + PER_ROUND {
            self.testbed.fill_disks(true);
            codes.push(judge.call("POST", &path, request(number)).await.1["code"].take());
        }
        assert!(codes.contains(&json!("disk_full")), "{codes:?}");
        judge.wait_for_alarm("is full").await;
        self.testbed.fill_disks(false);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn every_acknowledged_submission_gets_one_right_verdict_through_fifty_kills() {
    let name = "faults::every_acknowledged_submission_gets_one_right_verdict_through_fifty_kills";
    let Some(testbed) = Testbed::enter(name) else {
        return;
    };
    // `scripts/kills` repeats this test with other seeds, and kills more while the cluster recovers.
    let setting = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let mut random = Xoshiro256PlusPlus::seed_from_u64(setting("PODIUM_KILL_SEED", 2026));
    let extra_kills = setting("PODIUM_EXTRA_KILLS", 0);
    let targets = [
        KillTarget::Host,
        KillTarget::Helper,
        KillTarget::Runner,
        KillTarget::Broker,
    ];
    let mut targets: Vec<KillTarget> = targets.into_iter().cycle().take(ROUNDS).collect();
    targets.shuffle(&mut random);
    let mut cluster = Cluster::open(testbed).await;
    let mut expected = HashMap::new();
    let (mut rejudge, mut kills_in_rejudge) = (None, 0);
    for (round, target) in targets.into_iter().enumerate() {
        if round % 5 == 0 {
            cluster.wait_for_machines(3).await;
        }
        let numbers = round * PER_ROUND..(round + 1) * PER_ROUND;
        let sending = numbers
            .clone()
            .map(|it| tokio::spawn(submit_with_retries(cluster.judge(), it)));
        let sending: Vec<_> = sending.collect();
        if round == 30 {
            let request = json!({"selection": {}, "is_full": true});
            let started = cluster
                .judge()
                .post(&format!("{MAIN}/rejudges"), request)
                .await;
            rejudge = Some(format!("/api/v1/rejudges/{}", started["number"]));
        }
        if round == 10 {
            cluster.cut_link().await;
        }
        sleep(Duration::from_millis(random.random_range(0..300))).await;
        if let Some(path) = &rejudge {
            kills_in_rejudge +=
                u32::from(cluster.judge().get(path).await["rejudge"]["pending"] != 0);
        }
        println!("round {round}: {target:?}");
        cluster.kill(target, &mut random).await;
        for _ in 0..extra_kills {
            sleep(Duration::from_millis(random.random_range(0..300))).await;
            let targets = [KillTarget::Host, KillTarget::Runner, KillTarget::Broker];
            let target = *targets.choose(&mut random).unwrap();
            println!("round {round}: {target:?}");
            cluster.kill(target, &mut random).await;
        }
        expected.extend(join_all(sending).await.into_iter().map(Result::unwrap));
        if round == 35 {
            cluster.fill_disk(numbers.end).await;
        }
    }

    let (judge, rejudge) = (cluster.judge(), rejudge.unwrap());
    judge.wait_for_empty_queue().await;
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
async fn a_full_disk_delays_a_job_and_does_not_change_its_verdict() {
    let name = "faults::a_full_disk_delays_a_job_and_does_not_change_its_verdict";
    let Some(mut testbed) = Testbed::enter(name) else {
        return;
    };
    let event = event_on_small_disk(&mut testbed, "event");
    let idle = event.serve(&["--start", "--slots", "0"]);
    let id = idle.client("ada").submit("double", "right.c").await;
    drop(idle);
    testbed.fill_disks(true);
    let server = testbed.serve(&event);
    let judge = server.client("judge");
    judge.wait_for_alarm("is full").await;
    let details = judge.get(&format!("/api/v1/submissions/{id}")).await;
    assert_eq!(details["judgements"], json!([]));
    testbed.fill_disks(false);
    assert_eq!(judge.verdicts(&id).await, json!(["AC"]));
}

#[tokio::test]
async fn a_program_that_does_not_fit_on_the_disk_waits_for_free_space() {
    let Some(mut testbed) =
        Testbed::enter("faults::a_program_that_does_not_fit_on_the_disk_waits_for_free_space")
    else {
        return;
    };
    let event = event_on_small_disk(&mut testbed, "event/cache");
    testbed.fill_disks(true);
    let server = testbed.serve(&event);
    let judge = server.client("judge");
    let id = server.client("ada").submit("double", "right.c").await;
    judge.wait_for_alarm("is full, so it judges nothing").await;
    testbed.fill_disks(false);
    assert_eq!(judge.verdicts(&id).await, json!(["AC"]));
}

#[tokio::test]
async fn compiled_programs_leave_most_of_a_small_disk_to_the_event() {
    let name = "faults::compiled_programs_leave_most_of_a_small_disk_to_the_event";
    let Some(mut testbed) = Testbed::enter(name) else {
        return;
    };
    let event = event_on_small_disk(&mut testbed, "event");
    let server = testbed.serve(&event);
    let judge = server.client("judge");
    // Each compiled program is about 0.75 MB, and all of them would take over half of the disk.
    for number in 0..100 {
        submit_with_retries(server.client("judge"), number * PROGRAMS.len()).await;
    }
    judge.wait_for_empty_queue().await;
    let disk = rustix::fs::statvfs(event.path("event")).unwrap();
    assert!(disk.f_bavail > disk.f_blocks * 3 / 5, "{}", disk.f_bavail);
}
