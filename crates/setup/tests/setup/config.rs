//! `config.json`.

use podium_setup::Config;

#[test]
fn settings_are_read_back_as_saved_and_default_without_a_file() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(Config::load(folder.path()).unwrap(), Config::default());
    let config = Config {
        slots: Some(3),
        print_command: vec!["lp".into()],
        ..Config::default()
    };
    config.save(folder.path()).unwrap();
    assert_eq!(Config::load(folder.path()).unwrap(), config);
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    let folder = tempfile::tempdir().unwrap();
    for (text, cause) in [
        (r#"{"slot": 1}"#, "unknown field `slot`"),
        (r#"{"slots": 257}"#, "slots must be from 0 to 256, not 257"),
        (r#"{"backup_folder": "here"}"#, "must be a full path"),
        (&" ".repeat((1 << 20) + 1), "at most 1 MiB"),
    ] {
        std::fs::write(folder.path().join("config.json"), text).unwrap();
        let message = Config::load(folder.path()).unwrap_err().to_string();
        assert!(
            message.contains("config.json") && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn only_settings_that_name_programs_or_folders_need_the_host() {
    type Edit = fn(&mut Config);
    let cases: [(Edit, bool); 5] = [
        (|it| it.slots = Some(1), false),
        (|it| it.link.enabled = true, false),
        (|it| it.print_command = vec!["lp".into()], true),
        (|it| it.backup_folder = Some("/stick".into()), true),
        (|it| it.link.program = Some("/bin/broker".into()), true),
    ];
    for (edit, needs_host) in cases {
        let mut config = Config::default();
        edit(&mut config);
        assert_eq!(
            config.differs_in_host_access(&Config::default()),
            needs_host,
            "{config:?}"
        );
    }
}
