//! Finds what would make a problem impossible to judge.

use std::collections::BTreeSet;
use std::time::Duration;

use bytesize::ByteSize;
use podium_rules::Score;
use podium_rules::scoring::{GroupMember, Scorer};

use super::{Comparison, Convention, NamedFile, Passes, Problem, Protocol, RunMode};

const MAX_TESTS: usize = 20_000;
const MAX_NAME_CHARS: usize = 200;
const MAX_TIME: Duration = Duration::from_secs(3600);
const MAX_MEMORY: ByteSize = ByteSize::gib(64);
const MAX_OUTPUT: ByteSize = ByteSize::gib(4);
const MAX_POINTS: Score = Score::points(1_000_000_000);
const MAX_PROCESSES: u32 = 32;
const MAX_PASSES: u32 = 1000;
const MAX_FAULTS_SHOWN: usize = 5;

/// Why a problem is invalid. Each item is a clause that names a fault and its remedy.
#[derive(Debug, thiserror::Error)]
#[error("{}", .0[..MAX_FAULTS_SHOWN.min(.0.len())].join("; "))]
pub struct Faults(pub Vec<String>);

impl Faults {
    fn add_unless(&mut self, holds: bool, fault: impl FnOnce() -> String) {
        if !holds {
            self.0.push(fault());
        }
    }
}

impl Problem {
    pub fn validate(&self) -> Result<(), Faults> {
        let mut faults = Faults(Vec::new());
        let length = self.name.trim().chars().count();
        faults.add_unless((1..=MAX_NAME_CHARS).contains(&length), || {
            format!("give the problem a name of at most {MAX_NAME_CHARS} characters")
        });
        self.check_tests(&mut faults);
        self.check_limits(&mut faults);
        self.check_groups(&mut faults);
        self.check_run(&mut faults);
        self.check_files(&mut faults);
        if faults.0.is_empty() {
            Ok(())
        } else {
            Err(faults)
        }
    }

    fn check_tests(&self, faults: &mut Faults) {
        faults.add_unless(!self.tests.is_empty() || self.has_controller(), || {
            "the problem has no tests; add at least one".into()
        });
        faults.add_unless(self.tests.len() <= MAX_TESTS, || {
            format!("the problem has more than {MAX_TESTS} tests; remove some")
        });
        let mut names = BTreeSet::new();
        for test in &self.tests {
            faults.add_unless(!test.name.is_empty() && names.insert(&test.name), || {
                format!(
                    "the test name \"{}\" is empty or used twice; rename it",
                    test.name
                )
            });
        }
        let own = self.tests.iter().filter_map(|test| test.comparison);
        let tolerances = own
            .chain([self.evaluate.comparison])
            .flat_map(|comparison| match comparison {
                Comparison::Tokens(rules) => [rules.absolute_tolerance, rules.relative_tolerance],
                Comparison::Numbers { tolerance } => [Some(tolerance), None],
                _ => [None, None],
            });
        let are_valid = tolerances
            .flatten()
            .all(|tolerance| tolerance.is_finite() && tolerance >= 0.0);
        faults.add_unless(are_valid, || {
            "a tolerance must be a number of at least 0, such as 1e-6".into()
        });
    }

    fn check_limits(&self, faults: &mut Faults) {
        let limits = &self.limits;
        let overrides = || {
            self.tests
                .iter()
                .flat_map(|test| &test.limits)
                .chain(&limits.overrides)
        };
        let mut times = overrides()
            .filter_map(|limit| limit.time)
            .chain([limits.time, limits.checker_time])
            .chain(limits.compile_time);
        faults.add_unless(
            times.all(|time| (Duration::from_millis(1)..=MAX_TIME).contains(&time)),
            || "a time limit must be between 1 ms and one hour".into(),
        );
        let mut memories = overrides()
            .filter_map(|limit| limit.memory)
            .chain([limits.memory, limits.checker_memory])
            .chain(limits.compile_memory);
        faults.add_unless(
            memories.all(|memory| (ByteSize::mib(1)..=MAX_MEMORY).contains(&memory)),
            || format!("a memory limit must be between 1 MiB and {MAX_MEMORY}"),
        );
        faults.add_unless((ByteSize(1)..=MAX_OUTPUT).contains(&limits.output), || {
            format!("the output limit must be between 1 byte and {MAX_OUTPUT}")
        });
        faults.add_unless(limits.checker_output <= Some(MAX_OUTPUT), || {
            format!("the checker's output limit must be at most {MAX_OUTPUT}")
        });
    }

    fn check_groups(&self, faults: &mut Faults) {
        let mut earlier = BTreeSet::new();
        for group in self.scoring.all_groups() {
            let name = &group.name;
            for required in &group.requires {
                faults.add_unless(earlier.contains(required), || {
                    format!("group \"{name}\" requires \"{required}\"; name a group that comes before it")
                });
            }
            faults.add_unless(!name.is_empty() && earlier.insert(name), || {
                format!("the group name \"{name}\" is empty or used twice; rename it")
            });
            let mut points = group
                .members
                .iter()
                .map(GroupMember::weight)
                .chain([group.points]);
            faults.add_unless(points.all(|points| (Score::ZERO..=MAX_POINTS).contains(&points)), || {
                format!("the points and weights of group \"{name}\" must be between 0 and {MAX_POINTS}")
            });
            faults.add_unless(group.tests().iter().all(|test| *test < self.tests.len()), || {
                format!("group \"{name}\" holds a test that does not exist; remove it from the group")
            });
            faults.add_unless(
                !group.members.is_empty() || group.points == Score::ZERO,
                || {
                    format!(
                        "group \"{name}\" has points but no tests; add a test or remove the group"
                    )
                },
            );
            let is_custom = matches!(&group.scorer, Scorer::Grader(grader) if grader.program_arguments.is_some());
            faults.add_unless(!is_custom || self.grader.is_some(), || {
                format!("group \"{name}\" asks for a custom grader; add one, or use the default")
            });
        }
        let mut groups = self.scoring.groups.iter();
        let counts_a_test = groups.any(|group| !group.is_ignored && !group.tests().is_empty());
        faults.add_unless(
            counts_a_test || self.scoring.is_pass_fail() || self.has_controller(),
            || "no test counts towards the score; put the tests in a group".into(),
        );
    }

    fn check_run(&self, faults: &mut Faults) {
        faults.add_unless(
            (1..=MAX_PASSES).contains(&self.run.passes.at_most()),
            || format!("the number of passes must be between 1 and {MAX_PASSES}"),
        );
        let runs_once = !self.is_interactive() && self.run.passes == Passes::Single;
        faults.add_unless(runs_once || !self.is_mixed(), || {
            "with an interactor or several passes, no test can take an output file; let the \
             program answer every test"
                .into()
        });
        let mut asks_for_passes = self.evaluate.checkers.iter().any(|checker| {
            matches!(
                checker.convention,
                Convention::Icpc | Convention::IcpcScored
            )
        });
        if let RunMode::Interactive(interactor) = &self.run.mode {
            asks_for_passes = interactor.protocol == Protocol::Icpc;
            let max_processes = match interactor.protocol {
                Protocol::Icpc | Protocol::Testlib => 1,
                Protocol::Sio2 | Protocol::Cms { .. } | Protocol::Libinteractive => MAX_PROCESSES,
            };
            faults.add_unless((1..=max_processes).contains(&interactor.processes), || {
                format!("this interactor can talk to between 1 and {max_processes} processes")
            });
        }
        faults.add_unless(
            asks_for_passes || !matches!(self.run.passes, Passes::OnRequest { .. }),
            || {
                "a multi-pass problem needs an ICPC output validator to ask for each pass; add one"
                    .into()
            },
        );
    }

    fn check_files(&self, faults: &mut Faults) {
        let mut files: Vec<&NamedFile> = self.attachments.iter().collect();
        for (role, program) in self.programs() {
            faults.add_unless(!program.files.is_empty(), || {
                format!("the {role} has no source; add its file")
            });
            files.extend(&program.files);
        }
        for extras in self.prepare.extras.values() {
            files.extend(extras.files.iter().chain(&extras.run_files));
        }
        files.extend(self.tests.iter().flat_map(|test| &test.files));
        let mut names: Vec<&String> = files.iter().map(|file| &file.name).collect();
        if let RunMode::Files { input, output } = &self.run.mode {
            names.extend(input.iter().chain(output));
        }
        for name in names {
            let is_plain = |part: &str| !matches!(part, "" | "." | "..") && !part.contains('\0');
            faults.add_unless(name.split('/').all(is_plain), || {
                format!("\"{name}\" is not a relative file name; rename the file")
            });
        }
    }
}
