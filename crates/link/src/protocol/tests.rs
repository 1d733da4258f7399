//! The messages as protocol 2 spells them. A change that fails here needs a new protocol number.

use podium_problem_core::Problem;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::{Hello, HelloReply, HostMessage, JoinRequest, Release, RunnerMessage, to_json};

const BLOB: &str = "af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262";

/// Each message must be readable as a `T`, and be written back unchanged.
#[track_caller]
fn assert_round_trips<T: Serialize + DeserializeOwned>(messages: &[Value]) {
    for message in messages {
        let read: T = serde_json::from_slice(&to_json(message))
            .unwrap_or_else(|error| panic!("{error} in {message}"));
        let written: Value = serde_json::from_slice(&to_json(&read)).unwrap();
        assert_eq!(written, *message);
    }
}

fn test_report() -> Value {
    json!({
        "name": "secret/1", "verdict": "WA", "time_ms": 12, "memory_kib": 900,
        "message": "Line 1 differs.", "jury_message": "Expected 4.", "is_sample": true,
        "output": "5", "stderr": "debug", "key": "k", "time_limit_ms": 1000, "is_flagged": true,
    })
}

fn report() -> Value {
    json!({
        "verdict": "PA", "score": 30.5, "max_score": 99.5, "time_ms": 12, "memory_kib": 900,
        "compile_log": "warning",
        "groups": [{"name": "1", "verdict": "AC", "score": 30.5, "max_score": 30.5, "tests": [0]}],
        "tests": [test_report()],
        "message": "For the team.", "jury_message": "For the jury.", "flags": ["Look."],
    })
}

#[test]
fn joining_has_the_released_format() {
    assert_round_trips::<JoinRequest>(&[json!({
        "join_secret": "0011223344556677",
        "name": "spare",
        "credentials": {"id": "1f", "secret": "2e"},
    })]);
}

#[test]
fn the_handshake_has_the_released_format() {
    assert_eq!(Release::current().protocol, 2);
    let info = json!({
        "name": "spare", "slots": 2, "cores": 4, "memory_bytes": 1024,
        "languages": {"c": "gcc 12"}, "speed": 250.5,
    });
    assert_round_trips::<Hello>(&[
        json!({"protocol": 1, "version": "0.1.0", "offer": null}),
        json!({"protocol": 1, "version": "0.1.0", "offer": {"digest": "d", "info": info}}),
    ]);
    let slower_c = json!({
        "name": null, "compile": null, "run": null, "version": null,
        "time_factor": 1.5, "memory_factor": null,
    });
    let settings = json!({"overrides": {"c": slower_c}, "additions": []});
    assert_round_trips::<HelloReply>(&[
        json!({"languages": {"digest": "d", "settings": settings}}),
        json!({"welcome": {"session": "3c", "name": "spare (2)"}}),
        json!({"refused": "Another version."}),
    ]);
}

#[test]
fn the_messages_of_a_host_have_the_released_format() {
    let job = json!({
        "problem": Problem::default(), "language": "java", "entry": "Main",
        "files": [{"name": "Main.java", "blob": BLOB}], "runs_all_tests": true,
    });
    let perform = |task: Value| {
        let assignment = json!({"lease": 7, "slot": 1, "job": job, "problem": BLOB, "task": task});
        json!({"perform": assignment})
    };
    assert_round_trips::<HostMessage>(&[
        perform(json!({"step": {"kind": "prepare"}})),
        perform(json!({"step": {"kind": "test", "index": 3}})),
        perform(json!({"step": {"kind": "score"}, "results": report()})),
        perform(json!({"step": {"kind": "prepare"}, "input": "1 2"})),
        perform(json!({"step": {"kind": "prepare"}, "is_proof": true})),
        json!({"addresses": {"revision": 1, "addresses": ["10.0.0.1:24000", "jury:24000"]}}),
        json!({"cancel": {"lease": 7, "slot": 1}}),
        json!({"piece": {"request": 2, "size": {"Ok": 5000}}}),
        json!({"piece": {"request": 2, "size": {"Err": "no such file"}}}),
        json!({"want": {"request": 2, "blob": BLOB, "offset": 0, "length": 16384}}),
    ]);
}

#[test]
fn the_messages_of_a_runner_have_the_released_format() {
    let done = |result: Value| json!({"done": {"lease": 7, "result": result}});
    assert_round_trips::<RunnerMessage>(&[
        done(json!({"Ok": {"prepared": {"compile_log": "warning"}}})),
        done(json!({"Ok": {"tested": test_report()}})),
        done(json!({"Ok": {"decided": report()}})),
        done(json!({"Err": "Withdrawn"})),
        done(json!({"Err": {"Unable": "no compiler"}})),
        done(json!({"Err": "DiskFull"})),
        done(json!({"Err": {"Unfit": {"language": "c", "reason": "it did not compile"}}})),
        done(json!({"Err": {"Limited": "a small stack"}})),
        done(json!({"Err": {"NoIsolation": {"detail": "no namespaces", "remedy": "Allow them."}}})),
        done(json!({"Err": {"Host": "the slot crashed"}})),
        json!({"want": {"request": 2, "blob": BLOB, "offset": 1048576}}),
        json!({"want": {"request": 2, "blob": BLOB, "offset": 0, "length": 16384}}),
        json!({"piece": {"request": 2, "size": {"Ok": 5000}}}),
        done(json!({"Err": {"Damaged": BLOB}})),
        json!("leaving"),
    ]);
}
