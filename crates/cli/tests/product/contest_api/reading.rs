//! The Contest API's objects and scoreboard, and changing a contest's times through it.

use serde_json::{Value, json};

use super::refused;
use crate::harness::{Event, ICPC, MAIN, pluck};

#[tokio::test]
async fn a_judge_reads_the_board_and_its_awards() {
    let event = Event::ready(&["--duration", "5:00:00", "--freeze", "1:00:00"]);
    event.start_earlier("1:00:00").await;
    let server = event.serve(&[]);
    let (admin, judge) = (server.client("admin"), server.client("judge"));
    let script = "ada double 0:05:00 CE, ada double 0:10:30 RFE, ada double 0:20:59.900 AC, \
                 cy double 0:30:00 AC, bo double 0:40:00 ?";
    let ids = admin.add_submissions(script).await;

    assert_eq!(judge.get("/api/").await["version"], "2023-06");
    assert_eq!(
        judge.get("/api/contests").await,
        json!([judge.icpc("").await])
    );
    let types = pluck(&judge.icpc("judgements").await, "judgement_type_id");
    assert_eq!(types, json!(["CE", "SV", "AC", "AC"]));
    let of_cy = judge.icpc("submissions?team_id=cy&problem_id=double").await;
    assert_eq!(
        of_cy,
        json!([judge.icpc(&format!("submissions/{}", ids[3])).await])
    );
    assert_eq!(of_cy[0]["contest_time"], "0:30:00.000");

    let rows = judge.icpc("scoreboard").await["rows"].take();
    assert_eq!(pluck(&rows, "team_id"), json!(["cy", "ada", "bo"]));
    let expected = json!({
        "rank": 2, "team_id": "ada", "score": {"num_solved": 1, "total_time": 40, "time": 20},
        "problems": [{"problem_id": "double", "num_judged": 2, "num_pending": 0, "solved": true, "time": 20}],
    });
    assert_eq!(rows[1], expected);
    let north = judge.icpc("scoreboard?group_id=North").await["rows"].take();
    assert_eq!(pluck(&north, "team_id"), json!(["ada", "bo"]));
    assert_eq!(pluck(&north, "rank"), json!([1, 2]));
    for (award, teams) in [
        ("winner", json!(["cy"])),
        ("silver-medal", json!(["ada"])),
        ("bronze-medal", json!([])),
        ("first-to-solve-double", json!(["ada"])),
        ("group-winner-North", json!(["ada"])),
    ] {
        assert_eq!(
            judge.icpc(&format!("awards/{award}")).await["team_ids"],
            teams
        );
    }
    for absent in [
        "/nothing",
        "/nothing/1",
        "/teams/zed",
        "/scoreboard?group_id=West",
        "/a/b/c/d",
    ] {
        assert!(
            refused(&judge, "GET", absent, Value::Null)
                .await
                .starts_with("404")
        );
    }
    admin
        .send_ruling(&ids[3], json!({"action": "ignore", "reason": "Copied"}))
        .await;
    assert_eq!(judge.icpc("submissions?team_id=cy").await, json!([]));
}

#[tokio::test]
async fn a_scored_contest_reports_scores_and_no_penalty() {
    let event = Event::ready(&["--rules", "ioi"]);
    event.start_earlier("1:00:00").await;
    let server = event.serve(&[]);
    let (admin, ada) = (server.client("admin"), server.client("ada"));
    admin.add_submissions("ada double 0:05:00 PA 30").await;
    let contest = ada.icpc("").await;
    assert_eq!(contest["scoreboard_type"], "score");
    assert_eq!(contest.get("penalty_time"), None);
    assert_eq!(ada.icpc("problems/double").await["max_score"], 100);
    assert_eq!(pluck(&ada.icpc("judgements").await, "score"), json!([30]));
    let rows = ada.icpc("scoreboard").await["rows"].take();
    assert_eq!(rows[0]["score"], json!({"score": 30, "time": 5}));
    assert_eq!(server.anonymous().icpc("judgements").await, json!([]));
}

#[tokio::test]
async fn ids_that_the_specification_forbids_are_replaced_and_still_understood() {
    let event = Event::ready(&[]);
    event.write(
        "more.csv",
        "id,name,group\n007,Bond,North\néquipe 1,Une,Año 2\n",
    );
    event.ok(&["teams", "import", "event", "more.csv"]);
    let server = event.serve(&[]);
    let judge = server.client("judge");
    assert_eq!(judge.icpc("teams/007").await["name"], "Bond");
    let team = judge.icpc("teams/équipe 1").await;
    let (id, group) = (
        team["id"].as_str().unwrap(),
        team["group_ids"][0].as_str().unwrap(),
    );
    assert!(
        id.starts_with("quipe1_") && team["label"] == "équipe 1",
        "{team}"
    );
    assert_eq!(judge.icpc(&format!("teams/{id}")).await, team);
    assert_eq!(
        judge.icpc(&format!("groups/{group}")).await["name"],
        "Año 2"
    );
}

#[tokio::test]
async fn an_admin_plans_the_start_and_thaws_the_board() {
    let event = Event::ready(&["--duration", "1:00:00", "--freeze", "1:00:00"]);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let now = admin.get(MAIN).await["now"].as_i64().unwrap();
    let time = |seconds: i64| podium_rules::Moment(now + seconds * 1000).to_string();
    let too_soon = json!({"id": "main", "start_time": time(10)});
    assert!(
        refused(&admin, "PATCH", "", too_soon)
            .await
            .starts_with("403")
    );
    let misnamed = json!({"id": "other", "start_time": time(3600)});
    assert!(
        refused(&admin, "PATCH", "", misnamed)
            .await
            .starts_with("409")
    );
    for start in [json!(time(3600)), Value::Null] {
        let contest = admin
            .ok("PATCH", ICPC, json!({"id": "main", "start_time": start}))
            .await;
        assert_eq!(contest["start_time"], start);
    }
    admin.clock(json!({"action": "start"})).await;
    let thaw = json!({"id": "main", "scoreboard_thaw_time": time(0)});
    assert!(
        refused(&admin, "PATCH", "", thaw.clone())
            .await
            .starts_with("403")
    );
    admin.clock(json!({"action": "end"})).await;
    admin.ok("PATCH", ICPC, thaw).await;
    let state = admin.icpc("state").await;
    assert!(state["thawed"].as_str() >= state["ended"].as_str() && state["ended"].is_string());
    assert_eq!(state["frozen"], state["started"]);
}
