//! A standby that becomes the host, and the host that it replaces.

use serde_json::{Value, json};

use super::{Hall, STANDBY, STANDBY_URL, assert_refuses_submissions, on_host, solution, submit};
use crate::harness::{Client, MAIN, PASSWORD, Runner, Testbed, eventually, pluck};

async fn now(client: &Client) -> i64 {
    client.get("/api/v1/session").await["now"].as_i64().unwrap()
}

async fn ask(team: &Client, text: &str) -> Value {
    let path = format!("{MAIN}/clarifications");
    team.post(&path, json!({"text": text})).await
}

/// Does what an open page does with its pass. Returns the page's client at the new host.
async fn follow(pass: &str) -> Client {
    let page = Client::new(STANDBY_URL);
    let request = page.request("POST", &format!("/api/v1/move/parcels?pass={pass}"));
    let request = request.header("origin", "http://10.0.0.1:8080");
    let ticket = request.body("drafts").send().await.unwrap();
    let ticket: Value = ticket.json().await.unwrap();
    let arrival = page.request("POST", "/api/v1/move/arrival").json(&ticket);
    let arrival = arrival.send().await.unwrap();
    let mut page = Client::new(STANDBY_URL);
    if let Some(cookie) = arrival.headers().get("set-cookie") {
        let cookie = cookie.to_str().unwrap().split(';').next().unwrap();
        page.headers.insert("cookie", cookie.parse().unwrap());
        assert_eq!(arrival.text().await.unwrap(), "drafts");
    }
    page
}

#[tokio::test]
async fn the_contest_goes_on_from_the_standby_with_nothing_lost() {
    let test = "standby::taking_over::the_contest_goes_on_from_the_standby_with_nothing_lost";
    let Some(testbed) = Testbed::enter(test) else {
        return;
    };
    let (mut hall, host) = Hall::open(testbed).await;
    hall.testbed.add_machine();
    let _runner = Runner::start(hall.testbed.podium(1), &hall.event, "other", &hall.code);
    let mut standby = hall.start_standby();
    let admin = on_host("admin");
    admin
        .wait_for_grader("both machines", |it| it["slots"] == 3)
        .await;
    hall.approve().await;

    let login = json!({"username": "ada", "password": PASSWORD});
    let ada = host.anonymous().with_cookie_from("/api/v1/session", login);
    let ada = ada.await;
    let destination = ada.get("/api/v1/move").await;
    assert_eq!(destination["origin"], STANDBY_URL);
    let pass = destination["pass"].as_str().unwrap();
    let parcels = format!("/api/v1/move/parcels?pass={pass}");
    assert_eq!(ada.call("POST", &parcels, Value::Null).await.0, 401);
    ask(&ada, "Is n small?").await;
    // The answer file is new, and takes several messages.
    let answer = format!("8000{}\n", " ".repeat(2_500_000));
    admin.replace_answer(3, answer.leak()).await;
    let mut ids = vec![submit(&ada, "judged").await];
    admin.judged(&ids[0]).await;
    let (before, began) = (now(&ada).await, std::time::Instant::now());
    let marks = ["a", "b", "c", "d"].map(|mark| submit(&ada, mark));
    ids.extend(futures_util::future::join_all(marks).await);
    drop(host);

    let new = hall.take_over(&["--slots", "0"]);
    assert!(standby.0.wait().unwrap().success());
    let admin = new.client("admin");
    let passed = now(&admin).await - before;
    let most = began.elapsed().as_millis() as i64 + 600_000;
    assert!(
        (0..most).contains(&passed),
        "the clock moved by {passed} ms"
    );
    let ada = follow(pass).await;
    ids.push(submit(&ada, "after").await);
    for id in &ids {
        assert_eq!(admin.verdicts(id).await, json!(["AC"]));
    }
    let last = admin.judged(&ids[5]).await;
    let machines = &last["submission"]["jury"]["judgement"]["runners"];
    assert_eq!(*machines, json!(["other"]));
    let messages = ada.get(&format!("{MAIN}/clarifications")).await;
    assert!(messages.to_string().contains("Is n small?"), "{messages}");
    let second_use = follow(pass).await.get("/api/v1/session").await;
    assert_eq!(second_use["user"], Value::Null);

    let old = hall.testbed.serve(&hall.event);
    assert_refuses_submissions(&old.client("ada")).await;
    let carry_on = json!({"action": "carry_on"});
    let refusal = on_host("admin").refused("POST", STANDBY, carry_on).await;
    assert!(refusal.contains("is hosting the event"), "{refusal}");
    on_host("admin").wait_for_alarm("is listed there").await;
    let leftovers = admin.get(STANDBY).await["leftovers"].take();
    assert_eq!(leftovers, json!([]));
}

#[tokio::test]
async fn a_host_that_was_cut_off_gives_way_and_its_records_are_brought_over() {
    let test =
        "standby::taking_over::a_host_that_was_cut_off_gives_way_and_its_records_are_brought_over";
    let Some(testbed) = Testbed::enter(test) else {
        return;
    };
    let (hall, host) = Hall::open(testbed).await;
    let ada = host.client("ada");
    let _standby = hall.start_standby();
    hall.approve().await;
    submit(&ada, "on both").await;

    hall.testbed.set_connected(0, false);
    let alone = submit(&ada, "on the old host alone").await;
    submit(&ada, "sent to both").await;
    let question = ask(&ada, "Is anyone there?").await;
    let answer = json!({"text": "Yes.", "reply_to": question["number"]});
    let messages = format!("{MAIN}/clarifications");
    on_host("admin").post(&messages, answer).await;
    on_host("admin")
        .edit_team("bo", json!({"name": "Bob"}))
        .await;
    let sent_at = on_host("admin").judged(&alone).await["submission"]["at"].take();
    let new = hall.take_over(&[]);
    hall.testbed.set_connected(0, true);
    let admin = new.client("admin");
    let reach = async || admin.request("GET", STANDBY).send().await.ok();
    eventually("the network", reach).await;
    assert_refuses_submissions(&ada).await;

    let submissions = format!("{MAIN}/submissions");
    let again = solution("sent to both");
    new.client("ada").post(&submissions, again).await;
    ask(&new.client("bo"), "This takes the same number.").await;
    on_host("admin").wait_for_alarm("is listed there").await;
    admin.wait_for_alarm("records that this one lacks: 4").await;
    let status = admin.post(STANDBY, json!({"action": "bring_over"})).await;
    assert_eq!(
        pluck(&status["leftovers"], "action"),
        json!(["roster.edit"])
    );
    assert_eq!(admin.verdicts(&alone).await, json!(["AC"]));
    let brought = admin.judged(&alone).await["submission"].take();
    assert!(sent_at.is_number());
    assert_eq!(brought["at"], sent_at);
    assert_eq!(brought["standing"], "official");
    assert_eq!(admin.submissions().await.as_array().unwrap().len(), 3);
    let all = admin.get(&messages).await;
    let mut all = all.as_array().unwrap().iter();
    assert_eq!(all.find(|it| it["text"] == "Yes.").unwrap()["reply_to"], 2);

    // Nothing is offered twice, and the old host remembers that it was replaced.
    let keys = pluck(&status["leftovers"], "key");
    let dismissal = json!({"action": "dismiss", "keys": keys});
    admin.post(STANDBY, dismissal).await;
    drop(host);
    let _host = hall.testbed.serve(&hall.event);
    on_host("admin").wait_for_alarm("is listed there").await;
    assert_eq!(admin.get(STANDBY).await["leftovers"], json!([]));
    drop(new);
    assert_refuses_submissions(&on_host("ada")).await;
}
