//! Accounts: roles, one's own password, and logins that several contests share.

use serde_json::{Value, json};

use crate::harness::{Client, Event, MAIN, PASSWORD, pluck};

async fn login(admin: &Client, username: &str) -> Value {
    let all = admin.get("/api/v1/logins").await;
    let mut all = all.as_array().unwrap().iter();
    all.find(|it| it["username"] == username)
        .cloned()
        .unwrap_or_default()
}

async fn add_contest(admin: &Client) -> String {
    let body = json!({"name": "Final", "duration": 3_600_000, "freeze": 0});
    let id = admin.post("/api/v1/contests", body).await;
    format!("/api/v1/contests/{}", id.as_str().unwrap())
}

async fn enrol(admin: &Client, contest: &str, source: Value) -> Value {
    admin
        .post(&format!("{contest}/roster"), json!({"source": source}))
        .await
}

#[tokio::test]
async fn an_admin_cannot_lock_themselves_out() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let sign_in = async || {
        let body = json!({"username": "admin", "password": PASSWORD});
        server
            .anonymous()
            .with_cookie_from("/api/v1/session", body)
            .await
    };
    let (here, elsewhere) = (sign_in().await, sign_in().await);
    let own = |role| json!({"username": "admin", "role": role, "replaces": true});
    let demotions = [
        ("POST", "/api/v1/accounts", own("judge")),
        ("PUT", "/api/v1/accounts/Admin", json!({"role": "staff"})),
    ];
    for (method, path, body) in demotions {
        assert!(
            here.refused(method, path, body)
                .await
                .contains("your own account")
        );
    }
    let issued = here.post("/api/v1/accounts", own("admin")).await;
    here.get("/api/v1/config").await;
    assert_eq!(
        elsewhere.call("GET", "/api/v1/config", Value::Null).await.0,
        401
    );
    let anew = server
        .anonymous()
        .with_basic_auth("admin", issued["password"].as_str().unwrap());
    anew.ok("PUT", "/api/v1/accounts/staff", json!({"role": "judge"}))
        .await;
    server.client("staff").get("/api/v1/audit").await;
}

#[tokio::test]
async fn a_team_has_one_login_for_all_its_contests() {
    let event = Event::ready(&[]);
    let server = event.serve(&[]);
    let admin = server.client("admin");
    let rows = |text| json!({"kind": "text", "text": text});
    let first = enrol(&admin, MAIN, rows("name,school\nOwls,North\nBats,North\n")).await;
    let other = add_contest(&admin).await;
    let second = enrol(&admin, &other, rows("name,school\nowls,\nBats,South\n")).await;
    assert_eq!(pluck(&second["accounts"], "is_new"), json!([false, true]));
    assert!(
        second["warnings"][0]
            .as_str()
            .unwrap()
            .contains("keeps its login")
    );
    let owls = &first["accounts"][0];
    let username = owls["username"].as_str().unwrap();
    let listed = login(&admin, username).await;
    assert_eq!(listed["contests"].as_array().unwrap().len(), 2);
    assert_eq!(listed["password_mark"], owls["password_mark"]);
    let reset = json!({"teams": [owls["team"]["id"]]});
    admin.post(&format!("{other}/passwords"), reset).await;
    assert_ne!(
        login(&admin, username).await["password_mark"],
        owls["password_mark"]
    );

    enrol(
        &admin,
        &other,
        json!({"kind": "existing", "teams": ["ada"]}),
    )
    .await;
    assert_eq!(server.client("ada").get(&other).await["takes_part"], true);

    admin.ok("DELETE", &other, Value::Null).await;
    let south = second["accounts"][1]["username"].as_str().unwrap();
    assert_eq!(login(&admin, south).await, Value::Null);
    assert_eq!(login(&admin, "ada").await["contests"], json!(["main"]));
}

#[tokio::test]
async fn a_disabled_account_stays_out_under_any_username_until_it_is_enabled() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    let set = async |name: &str, is_disabled| {
        let (path, body) = (
            format!("/api/v1/logins/{name}"),
            json!({"is_disabled": is_disabled}),
        );
        admin.call("PUT", &path, body).await.0
    };
    let status = async |client: &Client| {
        client
            .call("GET", &format!("{MAIN}/submissions"), Value::Null)
            .await
            .0
    };
    let credentials = json!({"username": "ada", "password": PASSWORD});
    let signed_in = server
        .anonymous()
        .with_cookie_from("/api/v1/session", credentials.clone())
        .await;
    let mut feed = server.client("judge").follow("").await;
    assert_eq!([set("Ada", true).await, set("judge", true).await], [204; 2]);
    assert_eq!(
        [set("admin", true).await, set("absent", true).await],
        [400, 404]
    );
    while feed.next().await.is_some() {}
    assert_eq!(
        [
            status(&signed_in).await,
            status(&server.client("judge")).await
        ],
        [401, 403]
    );
    let refusal = server
        .anonymous()
        .refused("POST", "/api/v1/session", credentials)
        .await;
    assert!(refusal.contains("disabled"), "{refusal}");

    admin.edit_team("ada", json!({"username": "ada2"})).await;
    assert_eq!(login(&admin, "ada2").await["is_disabled"], true);
    assert_eq!(status(&server.client("ada2")).await, 403);
    set("ada2", false).await;
    assert_eq!(
        [
            status(&server.client("ada2")).await,
            status(&signed_in).await
        ],
        [200, 401]
    );

    admin
        .ok("DELETE", "/api/v1/accounts/judge", Value::Null)
        .await;
    admin
        .post(
            "/api/v1/accounts",
            json!({"username": "judge", "role": "judge"}),
        )
        .await;
    assert_eq!(login(&admin, "judge").await["is_disabled"], false);
    assert_eq!(admin.audited("account.disable").await.len(), 2);
}

#[tokio::test]
async fn a_contest_can_ask_for_a_password_at_each_override() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    admin
        .change_settings(json!({"overrides_need_password": true}))
        .await;
    let id = server.client("ada").submit("double", "right.c").await;
    admin.judged(&id).await;
    let of = |username, password| json!({"username": username, "password": password});
    let judge = server
        .anonymous()
        .with_cookie_from("/api/v1/session", of("judge", PASSWORD))
        .await;
    let path = format!("/api/v1/submissions/{id}/rulings");
    for (signature, status, verdict) in [
        (Value::Null, 403, "AC"),
        (of("judge", "guess"), 403, "AC"),
        (of("ada", PASSWORD), 403, "AC"),
        (of("admin", PASSWORD), 204, "WA"),
    ] {
        let ruling = json!({"action": "override", "verdict": "WA", "reason": "Hard-coded", "signature": signature});
        assert_eq!(judge.call("POST", &path, ruling).await.0, status);
        assert_eq!(admin.verdict(&id).await, verdict);
    }
    assert!(
        admin
            .get("/api/v1/audit")
            .await
            .to_string()
            .contains("Hard-coded")
    );
    judge
        .post(&path, json!({"action": "claim", "is_claimed": true}))
        .await;
    admin
        .post(
            &path,
            json!({"action": "override", "verdict": "AC", "reason": "By Basic"}),
        )
        .await;
}
