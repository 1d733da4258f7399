//! YAML scalars: text reaches programs as it was written, and numbers are read as PyYAML reads them.

use std::time::Duration;

use bytesize::ByteSize;

use super::{blob, groups, icpc, read, sio2};

const SCALARS: &str = "y N no Off True 1.10 1e-6 1e999 .inf 010 0x1F 1_000 1:30 +1 -0 5 2024-01-31 \
    100000000000000000000 1000000000000000000000000000000000000000000";

#[test]
fn arguments_and_constants_keep_their_text() {
    for scalar in SCALARS.split(' ') {
        let metadata = format!(
            "problem_format_version: 2025-09\nname: Żółw\nconstants: {{a: &a {scalar}, b: *a}}"
        );
        let group =
            format!("args:\r\n- {scalar} # ż\r\n- ' a '\r\n- null\r\n- {{{{a}}}}\r\n- !!int '7'");
        let changes = [
            ("problem.yaml", &*metadata),
            ("data/secret/test_group.yaml", &group),
            ("include/default/a.txt", "{{a}} {{b}}"),
        ];
        let problem = read(icpc::LEGACY, &changes).problem;
        assert_eq!(
            problem.tests[1].arguments,
            [scalar, " a ", "null", scalar, "7"]
        );
        let file = &problem.prepare.extras["*"].files[0];
        assert_eq!(file.blob, blob(&format!("{scalar} {scalar}")), "{scalar}");
    }
}

#[test]
fn a_title_may_look_like_a_flag_or_a_number() {
    for title in SCALARS.split(' ') {
        let config = format!("title: {title}");
        assert_eq!(
            read(sio2::PACKAGE, &[("config.yml", &config)]).problem.name,
            title
        );
    }
}

#[test]
fn numbers_are_read_in_all_of_pyyamls_notations() {
    for ninety in [
        "90",
        "90.0",
        "9e1",
        "+90",
        "9_0",
        "0x5A",
        "0132",
        "090",
        "0b1011010",
        "1:30",
    ] {
        let metadata = format!(
            "problem_format_version: 2025-09\ntype: scoring\nlimits: {{time_limit: {ninety}, <<: {{memory: {ninety}}}}}"
        );
        let draft = read(icpc::LEGACY, &[("problem.yaml", &metadata)]);
        let limits = draft.problem.limits;
        assert_eq!(limits.time, Duration::from_secs(90), "{ninety}");
        assert_eq!(limits.memory, ByteSize::mib(90), "{ninety}");
        let config = format!("scores: {{1: {ninety}, 2: 5, 10: 5}}");
        let draft = read(sio2::PACKAGE, &[("config.yml", &config)]);
        assert!(groups(&draft)[1].starts_with("1=90["), "{ninety}");
    }
}

#[test]
fn a_flag_may_be_a_word() {
    for word in ["false", "False", "no", "off"] {
        let rules = format!("accepted: {{use_for_time_limit: {word}}}");
        let draft = read(icpc::LEGACY, &[("submissions/submissions.yaml", &rules)]);
        assert!(!draft.problem.solutions[0].sets_time_limit, "{word}");
    }
}
