//! omegaUp's test plans with `[group]` sections.

use super::omegaup::PACKAGE;
use super::{assert_refused, assert_warned, groups, read};

const SECTIONS: &str = "[easy]\nweight = 30\n\n[easy-2]\nweight = 70\n";
const CASES: &str = "easy.1.in\neasy.2.in\neasy-2.in\n";

#[test]
fn a_case_belongs_to_its_group_wherever_it_is_listed() {
    for plan in [
        format!("{SECTIONS}\n# cases\n{CASES}"),
        format!("{CASES}{SECTIONS}"),
        format!("{SECTIONS}{CASES}{CASES}"),
        format!("{SECTIONS}{CASES}").replace("[easy]", "[Easy]"),
        format!("{SECTIONS}[cases]\n{CASES}"),
        format!("{SECTIONS}easy.1 10\neasy.2 20\neasy-2 70\n"),
        format!("[easy-2]\nweight = 70\n[easy]\nweight = 30\n{CASES}"),
    ] {
        let draft = read(PACKAGE, &[("testplan", &plan)]);
        assert_eq!(groups(&draft), ["easy=30[0, 1]", "easy-2=70[2]"], "{plan}");
        assert!(draft.warnings.is_empty(), "{plan}: {:?}", draft.warnings);
    }
}

#[test]
fn what_a_plan_does_not_mean_as_written_is_warned_of() {
    for (plan, words) in [
        (
            "[small]\nweight = 30\neasy.1\neasy.2\n[big]\nweight = 70\neasy-2\n",
            "lists easy.1, easy.2 under [small]",
        ),
        (
            "[easy]\nweight = 30\neasy.1\n[easy-2]\nweight = 70\neasy-2\neasy.2\n",
            "lists easy.2 under [easy-2]",
        ),
        (
            "[easy]\nweight = 30\npolicy = min\n[easy-2]\nweight = 70\n",
            "3 (\"policy = min\")",
        ),
        (
            "easy.1 30\neasy.2 0\neasy-2 1\neasy-2 70\n",
            "weighs easy-2 twice",
        ),
    ] {
        let draft = read(PACKAGE, &[("testplan", plan)]);
        assert_eq!(groups(&draft), ["easy=30[0, 1]", "easy-2=70[2]"], "{plan}");
        assert_warned(&draft, words);
    }
    let settings = r#"{"Cases": [{"Cases": [{"Weight": 1}]}, {"Cases": [{"Weight": 2}]}]}"#;
    let draft = read(PACKAGE, &[("testplan", "-"), ("settings.json", settings)]);
    assert_warned(&draft, "The weights in settings.json are not used");
}

#[test]
fn a_plan_that_could_be_weighed_in_two_ways_is_refused() {
    for (plan, words) in [
        (
            format!("[one]\nweight = 30\n[two]\nweight = 70\n{CASES}"),
            "[one] has a weight but no cases",
        ),
        (
            format!("{SECTIONS}[hard]\nweight = 5\n{CASES}"),
            "[hard] has a weight but no cases",
        ),
        (
            format!("[empty]\n[easy]\nweight = 30\n{CASES}"),
            "no weight to easy-2; add a section such as [easy-2]",
        ),
        (
            format!("{SECTIONS}easy.1\neasy-2\n"),
            "no weight to easy.2; add a line such as \"easy.2.in\"",
        ),
        (
            format!("{SECTIONS}easy.1 1\neasy.2 1\n"),
            "keep only one of the two",
        ),
        (
            format!("{SECTIONS}weight = 10\n"),
            "line 6: this weight has no section",
        ),
        (
            format!("{SECTIONS}[easy]\nweight = 10\n"),
            "line 7: this weight has no section",
        ),
        (
            format!("weight = 10\n{SECTIONS}"),
            "line 1: this weight has no section",
        ),
        (
            format!("[a]\nweight = 1\n{CASES}[b]\nweight = 2\neasy-2\n"),
            "easy-2 is in two sections",
        ),
    ] {
        assert_refused(PACKAGE, &[("testplan", &plan)], words);
    }
}
