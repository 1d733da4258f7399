//! The folder `data/`: the samples, and the secret tests in their groups.

use podium_problem_core::{Comparison, Test};
use podium_rules::Score;
use serde_json::{Value, json};

use super::groups::{self, Grading};
use super::programs::Validator;
use super::{IcpcWriter, yaml};
use crate::package::file_name_of;

pub(super) struct DataFolder {
    pub name: String,
    /// Unset in a pass-fail problem.
    pub grading: Option<Grading>,
    pub children: Vec<DataNode>,
}

pub(super) enum DataNode {
    /// `weight` is the test's maximum, for a checker that gives points.
    Test {
        test: Box<Test>,
        weight: Score,
    },
    Folder(DataFolder),
}

impl DataNode {
    pub fn test(test: &Test, weight: Score) -> Self {
        let test = Box::new(test.clone());
        Self::Test { test, weight }
    }
}

impl IcpcWriter<'_> {
    pub(super) fn add_data(&mut self, validator: &Validator) {
        let problem = self.problem;
        let samples = self.samples();
        let secret = if problem.scoring.is_pass_fail() {
            let is_shown =
                |test: &Test| test.is_sample && samples.iter().any(|it| it.input == test.input);
            let are_all_shown = problem.tests.iter().all(is_shown);
            let tests = problem
                .tests
                .iter()
                .filter(|it| are_all_shown || !is_shown(it));
            DataFolder {
                name: String::new(),
                grading: None,
                children: tests.map(|it| DataNode::test(it, Score::ONE)).collect(),
            }
        } else {
            let root = Grading::root(problem);
            self.add_text("data/testdata.yaml", yaml("", root.fields()));
            groups::secret(self)
        };
        let sample = DataFolder {
            name: String::new(),
            grading: secret.grading.as_ref().map(|_| Grading::samples()),
            children: samples
                .iter()
                .map(|it| DataNode::test(it, Score::ONE))
                .collect(),
        };
        if !samples.is_empty() {
            self.add_folder("data/sample", sample, validator);
        }
        self.add_folder("data/secret", secret, validator);
    }

    /// The format judges its samples, and shows an interactive one only by its transcript.
    fn samples(&self) -> Vec<Test> {
        let problem = self.problem;
        let mut tests = Vec::from_iter(problem.tests.iter().filter(|it| it.is_sample).cloned());
        if problem.is_interactive() {
            tests.truncate(
                problem
                    .samples
                    .iter()
                    .take_while(|it| it.interaction.is_some())
                    .count(),
            );
        } else if tests.is_empty() {
            let shown = problem.samples.iter();
            tests.extend(shown.filter_map(|it| Some(Test::new(&it.name, it.input?, it.output?))));
        }
        tests
    }

    fn add_folder(&mut self, path: &str, folder: DataFolder, validator: &Validator) {
        let width = folder.children.len().to_string().len();
        let accept_score = folder.grading.as_ref().map(|it| it.accept_score);
        let mut common_flags = None;
        for (child, number) in folder.children.into_iter().zip(1..) {
            let name = match &child {
                DataNode::Test { test, .. } => &test.name,
                DataNode::Folder(inner) => &inner.name,
            };
            // Tests run in the order of their names.
            let own = format!("{path}/{number:0width$}-{:.60}", file_name_of(name));
            let (test, weight) = match child {
                DataNode::Folder(inner) => {
                    self.add_folder(&own, inner, validator);
                    continue;
                }
                DataNode::Test { test, weight } => (test, weight),
            };
            let flags = self.flags(&test, validator, accept_score.map(|it| (it, weight)));
            if *common_flags.get_or_insert_with(|| flags.clone()) == flags {
                self.add_test(&own, &test);
                let sample = self
                    .problem
                    .samples
                    .get(number - 1)
                    .filter(|_| path == "data/sample");
                if let Some(transcript) = sample.and_then(|it| it.interaction) {
                    self.add_blob(&format!("{own}.interaction"), transcript);
                }
            } else {
                // Only a folder can have flags.
                let alone = DataFolder {
                    name: String::new(),
                    grading: accept_score.map(Grading::minimum),
                    children: vec![DataNode::Test { test, weight }],
                };
                self.add_folder(&own, alone, validator);
            }
        }
        let mut fields = folder.grading.map(|it| it.fields()).unwrap_or_default();
        let flags = common_flags.unwrap_or_default().join(" ");
        fields.push(("output_validator_flags", Value::String(flags)));
        self.add_text(&format!("{path}/testdata.yaml"), yaml("", fields));
    }

    fn add_test(&mut self, stem: &str, test: &Test) {
        self.add_blob(&format!("{stem}.in"), test.input);
        self.add_blob(&format!("{stem}.ans"), test.answer);
        if !test.description.is_empty() {
            self.add_text(&format!("{stem}.desc"), format!("{}\n", test.description));
        }
        if !test.arguments.is_empty() {
            self.add_text(
                &format!("{stem}.yaml"),
                yaml("", [("args", json!(test.arguments))]),
            );
        }
        for file in &test.files {
            self.add_blob(&format!("{stem}.files/{}", file.name), file.blob);
        }
        if !(test.arguments.is_empty() && test.files.is_empty()) {
            self.gap("Tests give solutions arguments or files, which the format has and problemtools does not support.");
        }
    }

    /// `points` is what the test scores in full, and its weight.
    fn flags(
        &mut self,
        test: &Test,
        validator: &Validator,
        points: Option<(Score, Score)>,
    ) -> Vec<String> {
        let flags = match validator {
            Validator::Default => {
                return self
                    .comparison_flags(test.comparison.unwrap_or(self.problem.evaluate.comparison));
            }
            Validator::Own { arguments } => arguments.clone(),
            Validator::Adapted => {
                let both = points.map(|(points, weight)| format!("points={points}/{weight}"));
                Vec::from_iter(both)
            }
        };
        let flags = [flags, test.checker_arguments.clone()].concat();
        if flags
            .iter()
            .any(|it| it.is_empty() || it.contains(char::is_whitespace))
        {
            self.gap(
                "An argument of the checker has blanks, at which other systems will split it.",
            );
        }
        flags
    }

    fn comparison_flags(&mut self, comparison: Comparison) -> Vec<String> {
        let (mut flags, mut gap) = (Vec::new(), None);
        let mut flag = |is_set: bool, name: &str| flags.extend(is_set.then(|| name.to_owned()));
        match comparison {
            Comparison::Exact => flag(true, "case_sensitive space_change_sensitive"),
            Comparison::Tokens(rules) => {
                flag(rules.case_sensitive, "case_sensitive");
                flag(rules.space_sensitive, "space_change_sensitive");
                for (kind, tolerance) in [
                    ("absolute", rules.absolute_tolerance),
                    ("relative", rules.relative_tolerance),
                ] {
                    let value = tolerance.unwrap_or_default();
                    flag(
                        tolerance.is_some(),
                        &format!("float_{kind}_tolerance {value:e}"),
                    );
                }
            }
            Comparison::Lines { .. } => {
                flag(true, "case_sensitive");
                gap = Some(
                    "Outputs are compared line by line. Other systems will also accept the right tokens on other lines.",
                );
            }
            Comparison::UnicodeTokens { ignores_case } => {
                flag(!ignores_case, "case_sensitive");
                gap = Some(
                    "Other systems will know only ASCII's blanks and capitals when they compare outputs.",
                );
            }
            Comparison::Numbers { tolerance } => {
                flag(true, &format!("float_tolerance {tolerance:e}"));
                gap = Some(
                    "Only the numbers of an output count. Other systems will compare its words too.",
                );
            }
            Comparison::Literal => {
                gap = Some(
                    "The output is the score. Other systems will compare it with the answer instead.",
                );
            }
        }
        gap.into_iter().for_each(|it| self.gap(it));
        flags
    }
}
