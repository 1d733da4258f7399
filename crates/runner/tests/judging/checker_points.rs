//! Polygon packages that leave it to the checker what a test is worth.

use podium_runner::import::Imported;

use crate::harness::{Harness, result};
use crate::importing::import_files;
use crate::source;

/// Each test is its attributes, the jury's answer, and what the solution prints.
fn import(harness: &Harness, groups: &str, tests: [(&str, &str, &str); 2]) -> Imported {
    let [first, second] = tests.map(|(attributes, ..)| attributes);
    let manifest = include_str!("programs/polygon.xml")
        .replace("TESTS", &format!("<test {first}/><test {second}/>"))
        .replace("GROUPS", groups);
    let inputs = tests.map(|(.., output)| format!("say {output}\n"));
    let files = [
        ("problem.xml", &*manifest),
        source!("length_points.c"),
        ("1", &inputs[0]),
        ("1.a", tests[0].1),
        ("2", &inputs[1]),
        ("2.a", tests[1].1),
    ];
    import_files(harness, &files).unwrap()
}

fn judged(harness: &Harness, imported: Imported) -> String {
    let report = harness.judge(imported.problem);
    format!("{} of {}", result(&report), report.max_score)
}

#[test]
fn a_test_without_points_is_worth_what_the_jurys_answer_earns() {
    const ZERO: &str = r#"points="0.0""#;
    const FOUR: &str = r#"points="4""#;
    let harness = Harness::new();
    for (tests, expected) in [
        ([(ZERO, "aa", "aa"), (ZERO, "aaaa", "aaaa")], "AC 6 of 6"),
        ([("", "aa", "aa"), ("", "aaaa", "a")], "PA 3 of 6"),
        ([(ZERO, "aa", ""), (ZERO, "aaaa", "aaaa")], "PA 4 of 6"),
        ([(ZERO, "aa", "aaa"), (ZERO, "aaaa", "aaaa")], "AC 7 of 6"),
        ([(ZERO, "-", "a"), (ZERO, "aaaa", "aa")], "PA 3 of 4"),
        ([(ZERO, "aa", "aa"), (FOUR, "aaaa", "aaaa")], "AC 6 of 6"),
        // The checker gives the jury no points, so the problem is pass-fail.
        ([(ZERO, "yes", "yes"); 2], "AC 100 of 100"),
        ([(ZERO, "yes", "aa"); 2], "VE 0 of 100"),
        // The checker rejects the jury's answers, so nothing gives a maximum.
        ([(ZERO, "", "aa"); 2], "AC 4 of 0"),
    ] {
        let imported = import(&harness, "", tests);
        assert_eq!(judged(&harness, imported), expected, "{tests:?}");
    }
}

#[test]
fn more_points_than_a_test_states_are_warned_of_and_held() {
    let harness = Harness::new();
    let imported = import(&harness, "", [(r#"points="1""#, "aa", "aa"); 2]);
    let warnings = imported.warnings.join("\n");
    assert!(warnings.contains("2 points on test 1"), "{warnings}");
    assert_eq!(judged(&harness, imported), "VE 0 of 2");
}

#[test]
fn the_jurys_points_pass_a_complete_group_and_samples_worth_nothing() {
    let harness = Harness::new();
    let groups = r#"<group name="0" points-policy="complete-group"/>
        <group name="1" points="30" points-policy="complete-group">
        <dependencies><dependency group="0"/></dependencies></group>"#;
    for (output, expected) in [("aaaa", "AC 30 of 30"), ("aa", "WA 0 of 30")] {
        let tests = [(r#"group="0""#, "-", "-"), (r#"group="1""#, "aaaa", output)];
        assert_eq!(judged(&harness, import(&harness, groups, tests)), expected);
    }
}
