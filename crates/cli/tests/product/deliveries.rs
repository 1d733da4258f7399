//! Balloons and printouts.

use serde_json::{Value, json};

use crate::harness::{Event, MAIN, pluck};

#[tokio::test]
async fn each_solve_gets_one_balloon_and_the_first_solve_goes_by_submission_time() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start", "--slots", "1"]);
    let (judge, staff) = (server.client("judge"), server.client("staff"));
    let early = server.client("bo").submit("double", "sleeps.c").await;
    let rulings = format!("/api/v1/submissions/{early}/rulings");
    judge.post(&rulings, json!({"action": "cancel"})).await;
    for _ in 0..2 {
        judge
            .judged(&server.client("ada").submit("double", "right.c").await)
            .await;
    }
    let balloons = async || staff.get(&format!("{MAIN}/balloons")).await;
    assert_eq!(pluck(&balloons().await, "is_first_solve"), json!([false]));
    staff
        .ok(
            "PUT",
            &format!("{MAIN}/balloons/ada/double"),
            json!({"is_claimed": true, "is_done": true}),
        )
        .await;

    judge.post(&rulings, json!({"action": "enqueue"})).await;
    judge.judged(&early).await;
    let balloons = balloons().await;
    assert_eq!(pluck(&balloons, "team"), json!(["bo", "ada"]));
    assert_eq!(pluck(&balloons, "is_first_solve"), json!([true, false]));
    assert_eq!(pluck(&balloons, "handler"), json!([null, "staff"]));

    let overturn = json!({"action": "ignore", "reason": "Copied"});
    for submission in judge.submissions().await.as_array().unwrap() {
        judge
            .send_ruling(submission["id"].as_str().unwrap(), overturn.clone())
            .await;
    }
    let left = staff.get(&format!("{MAIN}/balloons")).await;
    assert_eq!(pluck(&left, "team"), json!(["ada"]));
    assert_eq!(pluck(&left, "is_overturned"), json!([true]));
}

#[tokio::test]
async fn a_printout_reaches_the_printer_as_plain_text() {
    let event = Event::ready(&[]);
    event.configure("print_command", json!(["tee", event.path("paper")]));
    event.write("seats.csv", "id,name,seat\nada,$(touch pwned) <b>,A1\n");
    event.ok(&["teams", "import", "event", "seats.csv"]);
    let server = event.serve(&["--start"]);
    let (ada, staff, printouts) = (
        server.client("ada"),
        server.client("staff"),
        format!("{MAIN}/printouts"),
    );
    let request = json!({"name": "-o\nx.c", "text": "%!PS\n\u{1b}Eint main;\n"});
    assert!(
        ada.refused("POST", &printouts, request.clone())
            .await
            .contains("no printing")
    );
    server
        .client("admin")
        .change_settings(json!({"allows_printing": true}))
        .await;
    let path = format!(
        "/api/v1/printouts/{}",
        ada.post(&printouts, request).await["number"]
    );
    assert_eq!(server.client("bo").get(&printouts).await, json!([]));

    let printed = async || staff.get(&path).await["printout"]["printed"].is_number();
    assert!(!printed().await);
    staff.post(&format!("{path}/print"), Value::Null).await;
    assert!(printed().await);
    let paper = std::fs::read_to_string(event.path("paper")).unwrap();
    assert_eq!(
        paper,
        "Team: $(touch pwned) <b>   Seat: A1   File: -o x.c\n\n%!PS\nEint main;\n"
    );
    staff
        .ok("PUT", &path, json!({"is_claimed": true, "is_done": true}))
        .await;
    assert_eq!(pluck(&ada.get(&printouts).await, "is_done"), json!([true]));
}
