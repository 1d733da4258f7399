//! Other machines that judge, through a real nats-server.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::harness::{
    Client, Event, MAIN, Runner, Server, Testbed, children, eventually, pluck, podium, upload,
};

const MACHINES: &str = "/api/v1/machines";

/// Starts a host with no slots of its own. Returns the server, its admin and the join code.
pub async fn host(event: &Event) -> (Server, Client, String) {
    event.keep_languages(&["c", "python3"]);
    let server = event.serve(&["--start", "--slots", "0"]);
    let admin = server.client("admin");
    let code = admin.join_code().await;
    (server, admin, code)
}

pub async fn wait_until_online(admin: &Client, name: &str) -> Value {
    let poll = async || {
        let status = admin.get(MACHINES).await;
        let mut runners = status["runners"].as_array()?.iter();
        runners
            .find(|it| it["name"] == name && it["is_online"] == true)
            .cloned()
    };
    eventually(name, poll).await
}

pub async fn judged_by(admin: &Client, id: &str) -> Value {
    let judgement = &admin.judged(id).await["submission"]["jury"]["judgement"];
    json!([judgement["verdict"], judgement["runners"]])
}

#[tokio::test]
async fn test_data_is_sent_once_and_is_never_stale() {
    let event = Event::ready(&[]);
    let large = 3_000_000;
    event.write(
        "double/data/secret/c.in",
        format!("4000{}\n", " ".repeat(large)),
    );
    event.ok(&["import", "event", "double"]);
    let (server, admin, code) = host(&event).await;
    let ada = server.client("ada");
    let id = ada.submit("double", "right.c").await;
    admin.wait_for_alarm("waiting for a machine").await;
    let runner = Runner::start(podium(), &event, "spare", &code);
    assert_eq!(judged_by(&admin, &id).await, json!(["AC", ["spare"]]));
    let info = &wait_until_online(&admin, "spare").await["info"];
    assert!(
        ["cores", "memory_bytes", "speed"]
            .iter()
            .all(|it| info[it].as_f64() > Some(0.0)),
        "{info}"
    );

    // The runner's cache and credentials survive its restart.
    drop(runner);
    let _runner = Runner::start(podium(), &event, "spare", &code);
    admin.replace_answer(3, "777\n").await;
    let id = ada.submit("double", "right.c").await;
    assert_eq!(judged_by(&admin, &id).await, json!(["WA", ["spare"]]));
    let sent = wait_until_online(&admin, "spare").await["bytes_sent"]
        .as_u64()
        .unwrap() as usize;
    assert!((large..large + 100_000).contains(&sent), "{sent}");
}

#[tokio::test]
async fn only_a_current_join_code_works_and_a_revoked_machine_loses_its_work() {
    let (event, other) = (Event::ready(&[]), Event::ready(&[]));
    let (server, admin, code) = host(&event).await;
    assert_eq!(
        server.client("judge").get(MACHINES).await["join_codes"],
        json!([])
    );
    let (_other, _, foreign) = host(&other).await;
    let crossed = [foreign.split('@').next(), code.split('@').nth(1)].map(Option::unwrap);
    let refusal = Runner::start(podium(), &event, "lost", &crossed.join("@")).refusal();
    assert!(
        refusal
            .await
            .contains("is not the host that made this code")
    );

    let runner = Runner::start(podium(), &event, "first", &code);
    let account = wait_until_online(&admin, "first").await["id"].take();
    let id = server.client("ada").submit("double", "sleeps.c").await;
    admin
        .wait_for_grader("a remote job", |it| it["jobs"][0]["state"] == "remote")
        .await;
    let path = format!("{MACHINES}/{}", account.as_str().unwrap());
    let folder = paths_in(&event.path("cache-first/podium/runner")).pop_first();
    let cache = folder.unwrap().join("data");
    eventually("a cached file", async || paths_in(&cache).pop_first()).await;
    admin.ok("DELETE", &path, Value::Null).await;
    assert!(runner.refusal().await.contains("revoked"));
    assert!(!cache.exists());
    let refusal = Runner::start(podium(), &event, "late", &code).refusal();
    assert!(refusal.await.contains("no longer valid"));

    let _runner = Runner::start(podium(), &event, "second", &admin.join_code().await);
    assert_eq!(admin.verdicts(&id).await, json!(["AC"]));
    assert_eq!(
        pluck(&admin.get(MACHINES).await["runners"], "name"),
        json!(["second"])
    );
}

#[tokio::test]
async fn a_machine_that_lacks_a_language_leaves_the_job_to_others() {
    let event = Event::ready(&[]);
    let (server, admin, code) = host(&event).await;
    let mut without_c = Command::new("unshare");
    let script = r#"mount --bind /dev/null /usr/bin/gcc && exec "$@""#;
    without_c.args(["--map-root-user", "--mount", "sh", "-c", script, "sh"]);
    without_c.arg(podium().get_program());
    let _plain = Runner::start(without_c, &event, "plain", &code);
    assert_eq!(
        wait_until_online(&admin, "plain").await["info"]["languages"]["c"],
        Value::Null
    );
    let id = server.client("ada").submit("double", "right.c").await;
    admin.wait_for_alarm("waiting for a machine").await;
    let mut full = Runner::start(podium(), &event, "full", &code);
    assert_eq!(judged_by(&admin, &id).await, json!(["AC", ["full"]]));

    // A runner that is stopped on purpose raises no alarm.
    kill_process(Pid::from_child(&full.0), Signal::TERM).unwrap();
    assert!(full.0.wait().unwrap().success());
    admin
        .wait_for_grader("the runner to leave", |it| it["slots"] == 1)
        .await;
    let alarms = admin.get("/api/v1/alarms").await;
    assert!(
        !pluck(&alarms, "kind").to_string().contains("link"),
        "{alarms}"
    );
}

#[tokio::test]
async fn a_broker_that_the_organizer_runs_can_be_used() {
    let event = Event::ready(&[]);
    let (server, _, code) = host(&event).await;
    let broker = children(server.child.id(), true)[0];
    let program = fs::read_link(format!("/proc/{broker}/exe")).unwrap();
    assert!(server.terminate().success());

    let address = code.split('@').nth(1).unwrap();
    let settings = format!(
        "listen: \"{address}\"\njetstream {{ store_dir: \".\", max_mem: 1G }}\ninclude \"event/link/access.conf\"\n"
    );
    event.write("given.conf", settings);
    let mut broker = Command::new(program);
    broker
        .args(["--config", "given.conf", "--log", "given.log"])
        .current_dir(event.path(""));
    let broker = Runner(broker.spawn().unwrap());
    let log = async || {
        fs::read_to_string(event.path("given.log"))
            .ok()
            .filter(|it| it.contains("is ready"))
    };
    eventually("the broker", log).await;
    let reload = ["sh", "-c", &format!("kill -HUP {}", broker.0.id())];
    event.configure(
        "link",
        json!({"given": {"address": address, "reload_command": reload}}),
    );
    let (server, admin, code) = host(&event).await;
    assert_eq!(children(server.child.id(), true), [0; 0]);
    let _runner = Runner::start(podium(), &event, "spare", &code);
    let id = server.client("ada").submit("double", "right.c").await;
    assert_eq!(judged_by(&admin, &id).await, json!(["AC", ["spare"]]));
}

pub fn paths_in(folder: &Path) -> BTreeSet<PathBuf> {
    let found = fs::read_dir(folder).into_iter().flatten();
    found.map(|it| it.unwrap().path()).collect()
}

/// If set, `PODIUM_TEST_PACKAGES` names a folder of ICPC packages to use instead of the samples,
/// with every language enabled.
#[tokio::test]
async fn three_machines_give_the_verdicts_that_one_gives() {
    let Some(mut testbed) =
        Testbed::enter("machines::three_machines_give_the_verdicts_that_one_gives")
    else {
        return;
    };
    let event = Event::ready(&[]);
    let packages = match env::var_os("PODIUM_TEST_PACKAGES") {
        Some(folder) => paths_in(folder.as_ref()),
        None => {
            event.keep_languages(&["c", "python3"]);
            let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../problems");
            ["hello", "locker", "backpack", "timetable"]
                .map(|it| own.join(it))
                .into()
        }
    };
    for package in &packages {
        event.ok(&["import", "event", package.to_str().unwrap()]);
    }
    let server = testbed.serve(&event);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    let name = |path: &Path| path.file_name().unwrap().to_str().unwrap().to_owned();
    for package in &packages {
        let labels = paths_in(&package.join("submissions"));
        for source in labels
            .iter()
            .flat_map(|it| paths_in(it))
            .filter(|it| it.is_file())
        {
            let file = upload(&name(&source), &fs::read(source).unwrap());
            let body = json!({"problem": name(package), "files": [file]});
            let (_, reply) = ada.call("POST", &format!("{MAIN}/submissions"), body).await;
            match reply["id"].as_str() {
                Some(id) => drop(admin.judged(id).await),
                None => assert_eq!(reply["code"], "language_not_allowed"),
            }
        }
    }

    let code = admin.join_code().await;
    let _runners = [(0, "left"), (1, "right")].map(|(machine, name)| {
        testbed.add_machine();
        Runner::start(testbed.podium(machine), &event, name, &code)
    });
    admin
        .wait_for_grader("both runners", |it| it["slots"] == 3)
        .await;
    let mut compared = 0;
    for package in &packages {
        let selection = json!({"problems": [name(package)]});
        let request = json!({"selection": selection, "is_full": true, "applies_itself": true});
        let (_, details) = admin.rejudge(request).await;
        assert_eq!(details["changes"], json!([]));
        compared += details["rejudge"]["total"].as_u64().unwrap();
    }
    let judgements = pluck(&pluck(&admin.submissions().await, "jury"), "judgement");
    let machines = pluck(&judgements, "runners").to_string();
    let shares = ["host", "left", "right"].map(|it| machines.matches(it).count());
    println!("{compared} submissions compared; the machines worked on {shares:?}");
    assert!(compared >= 10 && !shares.contains(&0));
}
