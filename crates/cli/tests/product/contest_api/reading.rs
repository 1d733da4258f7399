//! The Contest API's objects and scoreboard, and changing a contest's times through it.

use serde_json::{Value, json};

use super::refused;
use crate::harness::{Client, Event, ICPC, MAIN, pluck, submission, upload};

#[tokio::test]
async fn final_results_have_the_world_finals_awards_in_the_new_release() {
    let event = Event::ready(&["--freeze", "0:00:00"]);
    event.start_earlier("1:00:00").await;
    let server = event.serve(&[]);
    let admin = server.client("admin");
    admin
        .change_settings(json!({"medals": {"gold": 1, "silver": 0, "bronze": 0}}))
        .await;
    admin
        .add_submissions("ada double 0:05:00 AC, cy double 0:30:00 AC")
        .await;
    let winners = async |base: &str, award: &str| {
        let path = format!("{base}/contests/main/awards/{award}");
        admin.call("GET", &path, Value::Null).await.1["team_ids"].take()
    };
    assert_eq!(winners("/api/2026-01", "rank-2").await, Value::Null);
    admin.clock(json!({"action": "end"})).await;
    admin.finalize().await;
    for (award, team) in [
        ("rank-2", "cy"),
        ("highest-honors", "cy"),
        ("honorable-mention", "bo"),
    ] {
        assert_eq!(winners("/api/2026-01", award).await, json!([team]));
        assert_eq!(winners("/api", award).await, Value::Null);
    }
}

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
        "id,name,group\n007,Bond,North\néquipe 1,Une,Año 2\n9,Nine,Latin-America-and-the-Caribbean\n",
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
    let awards = pluck(&judge.icpc("awards").await, "id");
    let mut ids = awards
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it.as_str().unwrap());
    assert!(ids.all(|it| it.len() <= 36), "{awards}");
    let award = judge
        .icpc("awards/group-winner-Latin-America-and-the-Caribbean")
        .await;
    let id = award["id"].as_str().unwrap();
    assert!(id.starts_with("group-winner-Latin"), "{id}");
    assert_eq!(judge.icpc(&format!("awards/{id}")).await, award);
}

#[tokio::test]
async fn the_duration_covers_what_counts_in_extra_time_and_the_end_waits_for_it() {
    let event = Event::ready(&["--duration", "1:00:00", "--freeze", "0:10:00"]);
    event.start_earlier("1:40:00").await;
    let server = event.serve(&[]);
    let (admin, public, bo) = (
        server.client("admin"),
        server.anonymous(),
        server.client("bo"),
    );
    let lengths = async |client: &Client| {
        let contest = client.icpc("").await;
        json!([contest["duration"], contest["scoreboard_freeze_duration"]])
    };
    let planned = json!(["1:00:00.000", "0:10:00.000"]);
    admin
        .edit_team("ada", json!({"extra_time": 3_600_000}))
        .await;
    assert_eq!(lengths(&admin).await, planned);
    let ids = admin.add_submissions("ada double 1:30:00 AC").await;
    let mut practice = submission("double", "right.c");
    let start = admin.get(MAIN).await["schedule"]["start"].as_i64().unwrap();
    practice["team_id"] = "bo".into();
    practice["time"] = podium_rules::Moment(start + 4_800_000).to_string().into();
    admin.post(&format!("{ICPC}/submissions"), practice).await;
    for client in [&admin, &public] {
        assert_eq!(lengths(client).await, json!(["1:31:00.000", "0:41:00.000"]));
        assert_eq!(pluck(&client.icpc("submissions").await, "id"), json!(ids));
        assert_eq!(client.icpc("state").await["ended"], Value::Null);
    }
    assert_eq!(lengths(&bo).await, planned);
    assert!(bo.icpc("state").await["ended"].is_string());

    admin
        .edit_team("ada", json!({"extra_time": 2_100_000}))
        .await;
    let ended = podium_rules::Moment(start + 5_700_000).to_string();
    assert_eq!(public.icpc("state").await["ended"], ended);
}

#[tokio::test]
async fn a_submission_tells_its_entry_point_before_it_is_judged() {
    let event = Event::ready(&[]);
    event.start_earlier("0:01:00").await;
    let server = event.serve(&[]);
    let ada = server.client("ada");
    let java: &[u8] = b"package p; public class Twice { public static void main(String[] a) {} }";
    let files = |all: &[(&str, &[u8])]| Value::from_iter(all.iter().map(|it| upload(it.0, it.1)));
    let bodies = [
        json!({"files": files(&[("a.java", java)])}),
        json!({"files": files(&[("a.java", java)]), "entry": "a.java"}),
        json!({"files": files(&[("a.java", java)]), "entry": "p.Other"}),
        json!({"files": files(&[("b.py", b"pass")])}),
        json!({"files": files(&[("a.py", b"pass"), ("z.py", b"import a")])}),
        json!({"files": files(&[("a.c", b"int main() {}")]), "entry": "a.c"}),
    ];
    for mut body in bodies {
        body["problem"] = "double".into();
        ada.post(&format!("{MAIN}/submissions"), body).await;
    }
    assert_eq!(
        pluck(
            &server.client("judge").icpc("submissions").await,
            "entry_point"
        ),
        json!(["p.Twice", "p.Twice", "p.Other", "b.py", "z.py", null])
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
    let pause = |start: Value, left: &str| json!({"id": "main", "start_time": start, "countdown_pause_time": left});
    admin
        .ok("PATCH", ICPC, pause(Value::Null, "0:03:38.749"))
        .await;
    let paused = server.anonymous().icpc("").await;
    assert_eq!(paused["countdown_pause_time"], "0:03:38.749");
    for unfit in [
        pause(json!(time(3600)), "0:01:00"),
        pause(Value::Null, "soon"),
        pause(Value::Null, "-0:01:00"),
    ] {
        let refusal = refused(&admin, "PATCH", "", unfit).await;
        assert!(refusal.starts_with("400"), "{refusal}");
    }
    for start in [json!(time(3600)), Value::Null] {
        let contest = admin.ok("PATCH", ICPC, json!({"start_time": start})).await;
        assert_eq!(contest["countdown_pause_time"], Value::Null);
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
