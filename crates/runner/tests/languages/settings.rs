//! An organizer's overrides and added languages.

use std::time::Duration;

use bytesize::ByteSize;
use podium_runner::{LanguageSettings, Runner, SourceFile, should_rerun};
use podium_sandbox::{Command, Ending, SandboxLimits};
use serde_json::{Value, json};

use crate::harness::{assert_adds, build, compiled, limits, sample, slot};

fn settings(json: Value) -> LanguageSettings {
    serde_json::from_value(json).unwrap()
}

#[test]
fn flags_and_factors_can_be_changed() {
    let compile = "gcc '-DANSWER=6 * 7' -o program {files}";
    let changes =
        json!({"overrides": {"c": {"compile": compile, "time_factor": 2.5, "memory_factor": 2}}});
    let changed = Runner::new(&settings(changes)).unwrap().slot();
    let source = SourceFile::new(
        "a.c",
        "#include <stdio.h>\nint main(void) { printf(\"%d\", ANSWER); }",
    );
    assert_adds(&changed, &build("c", [source]));

    let (plain, sum) = (slot(), build("c", [sample(&changed, "c")]));
    let program = compiled(&changed, &sum);
    let scaled = program
        .command(SandboxLimits::new(
            Duration::from_secs(2),
            ByteSize::mib(64),
        ))
        .limits();
    assert_eq!(
        (scaled.cpu, scaled.memory),
        (Duration::from_secs(5), ByteSize::mib(128))
    );
    assert_ne!(program.digest(), compiled(&plain, &sum).digest());

    let [changed, plain] = [&changed, &plain].map(|slot| slot.runner().language("c").unwrap());
    assert_ne!(changed.digest(), plain.digest());
    assert_eq!(changed.info().compile_command, compile);
    assert!(changed.info().version.starts_with("gcc"));
}

#[test]
fn a_language_can_be_added_and_a_missing_one_says_what_to_do() {
    let runner = Runner::new(&settings(json!({"additions": [
        {"id": "sh", "name": "Shell", "extensions": ["sh"], "run": "sh {folder}/{entry}"},
        {"id": "gone", "name": "Gone", "extensions": ["x"], "run": "no-such-tool {folder}", "install_hint": "get it"},
    ]})));
    let slot = runner.unwrap().slot();
    let files = [SourceFile::new("sum.sh", "read a b; echo $((a + b))")];
    assert_eq!(slot.runner().guess_language(&files).unwrap().id(), "sh");
    assert_adds(&slot, &build("sh", files.clone()));
    assert!(!slot.runner().language("gone").unwrap().info().installed);
    let fault = slot.compile(&build("gone", files)).unwrap_err().to_string();
    assert!(
        fault.contains("no-such-tool was not found") && fault.contains("get it"),
        "{fault}"
    );
}

#[test]
fn an_added_language_is_stored_without_the_optional_fields_that_it_does_not_set() {
    let added = |more: Value| {
        let mut row =
            json!({"id": "sh", "name": "Shell", "extensions": ["sh"], "run": "sh {folder}"});
        row.as_object_mut()
            .unwrap()
            .extend(more.as_object().unwrap().clone());
        let stored = json!(settings(json!({"additions": [row]})));
        stored["additions"][0].as_object().unwrap().clone()
    };
    let optional = json!({
        "loose_signature": true, "may_contain": ["c"], "has_entry_point": false,
        "comments": "python", "highlighting": "python", "dependencies": "imports",
        "package_rank": 3, "judge_names": {"omegaup": "bash"},
    });
    let (plain, full) = (added(json!({})), added(optional.clone()));
    for (field, value) in optional.as_object().unwrap() {
        assert_eq!((plain.get(field), full.get(field)), (None, Some(value)));
    }
}

#[test]
fn bad_settings_are_refused_with_the_fault() {
    let added = |id: &str, signature: &str| json!({"additions": [{"id": id, "name": "N", "extensions": ["n"], "run": "sh {folder}", "signature": signature}]});
    for (json, fault) in [
        (
            json!({"overrides": {"cobol": {}}}),
            "\"cobol\": there is no such language",
        ),
        (
            json!({"overrides": {"c": {"time_factor": 0}}}),
            "time factor must be from 0.1",
        ),
        (
            json!({"overrides": {"c": {"compile": "gcc main.c"}}}),
            "must name its sources",
        ),
        (
            json!({"overrides": {"c": {"compile": "gcc {files} {flags}"}}}),
            "has {flags}",
        ),
        (
            json!({"overrides": {"c": {"run": "{folder}/program 'a"}}}),
            "not closed",
        ),
        (
            json!({"overrides": {"c": {"run": "{folder}/\u{0}"}}}),
            "NUL",
        ),
        (json!({"additions": [{"id": "n"}]}), "give it a name"),
        (added("cpp", ""), "taken"),
        (added("a b", ""), "an id is"),
        (added("n", "("), "unclosed group"),
    ] {
        let refusal = settings(json).validate().unwrap_err().to_string();
        assert!(refusal.contains(fault), "{refusal}");
    }
}

#[test]
fn a_run_that_spanned_a_suspend_is_run_again_but_not_for_ever() {
    let mut report = slot().run(Command::new("true", limits(64))).unwrap();
    assert_eq!(report.ending, Ending::Exited(0));
    assert!(!should_rerun(&report, 1));
    report.spanned_suspend = true;
    assert_eq!(
        [1, 2, 3].map(|runs| should_rerun(&report, runs)),
        [true, true, false]
    );
}

#[test]
fn an_addition_takes_the_place_of_a_language_that_was_built_in_later() {
    for (id, extension) in [("csharp", "cs"), ("dotnet", "cs"), ("cpython3", "cpy")] {
        let added =
            json!({"id": id, "name": "Own", "extensions": [extension], "run": "cat {folder}"});
        let runner = Runner::new(&settings(json!({"additions": [added]}))).unwrap();
        let guess = runner.guess_language(&[SourceFile::new(format!("a.{extension}"), "")]);
        assert_eq!(guess.map(|it| (it.id(), it.name())), Some((id, "Own")));
    }
}
