//! Tries every route as every role.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::harness::Event;

/// Which roles may call each route: the public, a team, staff, a judge, an admin.
const TABLE: &str = include_str!("roles.txt");
const ROLES: [(char, Option<&str>); 5] = [
    ('p', None),
    ('t', Some("ada")),
    ('s', Some("staff")),
    ('j', Some("judge")),
    ('a', Some("admin")),
];

pub fn table() -> impl Iterator<Item = [&'static str; 3]> {
    let rows = TABLE
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    rows.map(|row| {
        row.split_whitespace()
            .collect::<Vec<_>>()
            .try_into()
            .unwrap()
    })
}

#[test]
fn the_table_lists_every_route() {
    let document: Value = serde_json::from_str(&Event::blank().ok(&["openapi"])).unwrap();
    let paths = document["paths"].as_object().unwrap();
    let routes = paths.iter().flat_map(|(path, item)| {
        let methods = item.as_object().unwrap().keys();
        methods.map(move |method| format!("{} {path}", method.to_uppercase()))
    });
    let listed: BTreeSet<String> = table()
        .map(|[_, method, path]| format!("{method} {path}"))
        .collect();
    let routes: BTreeSet<String> = routes.collect();
    assert_eq!(
        Vec::from_iter(routes.symmetric_difference(&listed)),
        [""; 0]
    );
}

#[tokio::test]
async fn every_route_admits_the_roles_in_the_table_and_no_others() {
    let event = Event::ready(&[]);
    let server = event.serve(&["--start"]);
    let admin = server.client("admin");
    admin
        .change_settings(json!({"is_open": true, "allows_printing": true}))
        .await;
    let submission = server.client("ada").submit("double", "right.c").await;
    admin.judged(&submission).await;
    let mut faults = Vec::new();
    for [expected, method, route] in table() {
        // No request may change the event: a DELETE names something that does not exist, and no
        // request has a body.
        let existing_unless_deleted = |name| if method == "DELETE" { "absent" } else { name };
        let parts = route.split('/').map(|part| match part {
            "{contest}" => existing_unless_deleted("main"),
            "{problem}" => existing_unless_deleted("double"),
            "{team}" => "ada",
            "{submission}" => &submission,
            "{number}" => "1",
            part if part.starts_with('{') => "0",
            part => part,
        });
        let path = parts.collect::<Vec<_>>().join("/");
        let mut admitted = String::new();
        for (letter, username) in ROLES {
            let client = username.map_or_else(|| server.anonymous(), |it| server.client(it));
            let status = client
                .request(method, &path)
                .send()
                .await
                .unwrap()
                .status()
                .as_u16();
            assert!(
                status < 500,
                "{method} {path} as {username:?} gave {status}"
            );
            admitted.push(if matches!(status, 401 | 403) {
                '-'
            } else {
                letter
            });
        }
        if admitted != expected {
            faults.push(format!("{admitted} {method} {route}, not {expected}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
