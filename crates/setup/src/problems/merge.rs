//! Combines two problems that were both made from one base, part by part. A part is the name, one
//! limit, one statement, one test, one group's settings and so on. Parts are known by their
//! descriptions, such as `the time limit` or `test 3`.

use std::collections::{HashMap, HashSet};

use podium_problem_core::{
    BlobId, Evaluate, Limits, Prepare, Problem, Sample, Scope, Statement, Test,
};
use podium_rules::scoring::{Group, GroupMember, Scoring};

/// The base, our side and their side, in that order.
type Three<T> = [T; 3];

pub(super) struct Merged {
    pub problem: Problem,
    /// The parts that both sides changed, in different ways. `problem` has our side of them.
    pub clashes: Vec<String>,
}

/// The base with the changes of both sides.
pub(super) fn merge(base: &Problem, ours: &Problem, theirs: &Problem) -> Merged {
    let ours = with_distinct_new_tests(base, ours, theirs);
    let (problem, differences) = combine([base, &ours, theirs], &|it| it.is_changed_by_us);
    let clashes = differences
        .into_iter()
        .filter(|it| it.is_changed_by_us && it.is_changed_by_them);
    Merged {
        problem,
        clashes: distinct_parts(clashes),
    }
}

/// The parts in which two problems differ.
pub(super) fn differing_parts(one: &Problem, other: &Problem) -> Vec<String> {
    distinct_parts(combine([one, other, one], &|_| true).1)
}

/// `problem`, with the named parts as they are in `source`.
pub(super) fn with_parts_of(problem: &Problem, source: &Problem, parts: &[String]) -> Problem {
    combine([source, problem, source], &|it| !parts.contains(&it.part)).0
}

/// A part in which the two sides differ.
struct Difference {
    part: String,
    is_changed_by_us: bool,
    is_changed_by_them: bool,
}

fn distinct_parts(differences: impl IntoIterator<Item = Difference>) -> Vec<String> {
    let mut seen = HashSet::new();
    let parts = differences.into_iter().map(|it| it.part);
    parts.filter(|it| seen.insert(it.clone())).collect()
}

/// Both sides may have added a test under the next free number. Renaming ours keeps both.
fn with_distinct_new_tests(base: &Problem, ours: &Problem, theirs: &Problem) -> Problem {
    let [in_base, in_ours, in_theirs] = [base, ours, theirs].map(|problem| {
        let tests = problem.tests.iter();
        HashMap::<&str, BlobId>::from_iter(tests.map(|it| (&*it.name, it.input)))
    });
    let is_free = |name: &String| {
        let mut sides = [&in_base, &in_ours, &in_theirs].into_iter();
        sides.all(|it| !it.contains_key(name.as_str()))
    };
    let mut renamed = ours.clone();
    for test in &mut renamed.tests {
        let name = test.name.as_str();
        if !in_base.contains_key(name) && in_theirs.get(name).is_some_and(|it| *it != test.input) {
            let free = (2..).map(|it| format!("{name}-{it}")).find(is_free);
            let free = free.unwrap_or_default();
            let samples = renamed.samples.iter_mut();
            for sample in samples.filter(|it| it.name == name && it.input == Some(test.input)) {
                sample.name.clone_from(&free);
            }
            test.name = free;
        }
    }
    renamed
}

fn combine(
    sides: Three<&Problem>,
    keeps_ours: &dyn Fn(&Difference) -> bool,
) -> (Problem, Vec<Difference>) {
    // Groups and labels refer to tests by position. While they are combined, a position is one in
    // the list of all sides' test names.
    let mut test_names = Vec::from_iter(sides.into_iter().flat_map(test_names_of));
    test_names.sort_unstable();
    test_names.dedup();
    let sides = sides.map(|side| {
        let mut copy = side.clone();
        renumber_tests(&mut copy, &test_names_of(side), &test_names);
        copy
    });
    let mut combiner = Combiner {
        keeps_ours,
        test_names: &test_names,
        differences: Vec::new(),
    };
    let mut problem = combiner.problem(sides.each_ref());
    let tests = std::mem::take(&mut problem.tests);
    let kept = Vec::from_iter(tests.iter().map(|it| it.name.as_str()));
    renumber_tests(&mut problem, &test_names, &kept);
    problem.tests = tests;
    (problem, combiner.differences)
}

fn test_names_of(problem: &Problem) -> Vec<&str> {
    problem.tests.iter().map(|it| it.name.as_str()).collect()
}

/// Turns each reference to a position in `old` into that name's position in `new`, or drops it.
fn renumber_tests(problem: &mut Problem, old: &[&str], new: &[&str]) {
    let positions: HashMap<&str, usize> = new.iter().copied().zip(0..).collect();
    let renumber = |test: &mut usize| {
        let position = old.get(*test).and_then(|name| positions.get(name));
        position.map(|position| *test = *position).is_some()
    };
    let mut groups = Vec::from_iter(&mut problem.scoring.groups);
    while let Some(group) = groups.pop() {
        group.members.retain_mut(|member| match member {
            GroupMember::Test { test, .. } => renumber(test),
            GroupMember::Group(_) => true,
        });
        groups.extend(group.members.iter_mut().filter_map(|member| match member {
            GroupMember::Test { .. } => None,
            GroupMember::Group(inner) => Some(inner),
        }));
    }
    let solutions = problem.solutions.iter_mut();
    for expectation in solutions.flat_map(|it| &mut it.expectations) {
        if let Scope::Tests(tests) = &mut expectation.scope {
            tests.retain_mut(renumber);
        }
    }
}

struct Combiner<'a> {
    keeps_ours: &'a dyn Fn(&Difference) -> bool,
    test_names: &'a [&'a str],
    differences: Vec<Difference>,
}

impl Combiner<'_> {
    fn problem(&mut self, sides: Three<&Problem>) -> Problem {
        let samples = sides.iter().flat_map(|it| &it.tests);
        let samples = Vec::from_iter(samples.filter(|it| it.is_sample));
        // What contestants see of a test goes with that test.
        let describe_sample = |sample: &Sample| {
            let test = samples.iter().find(|it| Some(it.input) == sample.input);
            test.map_or_else(|| format!("sample {}", sample.name), |it| describe(it))
        };
        Problem {
            name: self.pick("the name", sides.map(|it| &it.name)),
            color: self.pick("the suggested colour", sides.map(|it| &it.color)),
            statements: self.list(
                sides.map(|it| &it.statements[..]),
                |it| it.language.clone(),
                Self::statement,
            ),
            limits: self.limits(sides.map(|it| &it.limits)),
            tests: self.whole_items(sides.map(|it| &it.tests[..]), describe),
            samples: self.whole_items(sides.map(|it| &it.samples[..]), describe_sample),
            attachments: self.whole_items(sides.map(|it| &it.attachments[..]), |it| {
                format!("the attachment {}", it.name)
            }),
            prepare: self.prepare(sides.map(|it| &it.prepare)),
            run: self.pick("how it runs", sides.map(|it| &it.run)),
            evaluate: Evaluate {
                comparison: self.pick("the comparison", sides.map(|it| &it.evaluate.comparison)),
                checkers: self.pick("the checker", sides.map(|it| &it.evaluate.checkers)),
            },
            scoring: self.scoring(sides.map(|it| &it.scoring)),
            grader: self.pick("the ICPC grader", sides.map(|it| &it.grader)),
            summary: self.pick("the summary program", sides.map(|it| &it.summary)),
            controller: self.pick("the controller", sides.map(|it| &it.controller)),
            solutions: self.whole_items(sides.map(|it| &it.solutions[..]), |it| {
                format!("the solution {}", it.name)
            }),
            unused_files: self.whole_items(sides.map(|it| &it.unused_files[..]), |it| {
                format!("the file {}", it.path)
            }),
        }
    }

    fn statement(&mut self, language: &str, sides: Three<Option<&Statement>>) -> Option<Statement> {
        let texts = sides.map(|side| {
            side.map(|it| (it.source, it.html, it.assets.clone()))
                .unwrap_or_default()
        });
        let pdfs = sides.map(|side| side.and_then(|it| it.pdf));
        let (source, html, assets) =
            self.pick(&format!("the statement ({language})"), texts.each_ref());
        let pdf = self.pick(&format!("the PDF ({language})"), pdfs.each_ref());
        (source.is_some() || html.is_some() || pdf.is_some()).then(|| Statement {
            language: language.to_owned(),
            source,
            html,
            pdf,
            assets,
        })
    }

    fn limits(&mut self, sides: Three<&Limits>) -> Limits {
        Limits {
            time: self.pick("the time limit", sides.map(|it| &it.time)),
            memory: self.pick("the memory limit", sides.map(|it| &it.memory)),
            output: self.pick("the output limit", sides.map(|it| &it.output)),
            source: self.pick("the largest source", sides.map(|it| &it.source)),
            compile_time: self.pick("the compile time", sides.map(|it| &it.compile_time)),
            compile_memory: self.pick("the compile memory", sides.map(|it| &it.compile_memory)),
            checker_time: self.pick("the checker's time", sides.map(|it| &it.checker_time)),
            checker_memory: self.pick("the checker's memory", sides.map(|it| &it.checker_memory)),
            checker_output: self.pick("the checker's output", sides.map(|it| &it.checker_output)),
            overrides: self.pick("the limits for languages", sides.map(|it| &it.overrides)),
        }
    }

    fn prepare(&mut self, sides: Three<&Prepare>) -> Prepare {
        Prepare {
            languages: self.pick("the allowed languages", sides.map(|it| &it.languages)),
            source_check: self.pick("the source check", sides.map(|it| &it.source_check)),
            extras: self.pick("the additions for languages", sides.map(|it| &it.extras)),
        }
    }

    fn scoring(&mut self, sides: Three<&Scoring>) -> Scoring {
        Scoring {
            groups: self.list(
                sides.map(|it| &it.groups[..]),
                |it| it.name.clone(),
                Self::group,
            ),
            verdict: self.pick("the verdict rule", sides.map(|it| &it.verdict)),
            is_open_ended: self.pick("the highest score", sides.map(|it| &it.is_open_ended)),
        }
    }

    fn group(&mut self, name: &str, sides: Three<Option<&Group>>) -> Option<Group> {
        let part = format!("group {name}");
        let [Some(base), Some(ours), Some(theirs)] = sides else {
            return self.pick(&part, sides.each_ref()).cloned();
        };
        let sides = [base, ours, theirs];
        let test_names = self.test_names;
        let key = |member: &GroupMember| match member {
            GroupMember::Test { test, .. } => format!("test {}", test_names[*test]),
            GroupMember::Group(inner) => format!("group {}", inner.name),
        };
        Some(Group {
            name: name.to_owned(),
            points: self.pick(&part, sides.map(|it| &it.points)),
            scorer: self.pick(&part, sides.map(|it| &it.scorer)),
            curve: self.pick(&part, sides.map(|it| &it.curve)),
            requires: self.pick(&part, sides.map(|it| &it.requires)),
            is_ignored: self.pick(&part, sides.map(|it| &it.is_ignored)),
            members: self.list(sides.map(|it| &it.members[..]), key, Self::member),
        })
    }

    /// A test's place in a group belongs to the part of that test.
    fn member(&mut self, part: &str, sides: Three<Option<&GroupMember>>) -> Option<GroupMember> {
        let groups = sides.map(|side| match side {
            Some(GroupMember::Group(inner)) => Some(inner),
            _ => None,
        });
        match groups.into_iter().flatten().next() {
            Some(inner) => self.group(&inner.name, groups).map(GroupMember::Group),
            None => self.pick(part, sides.each_ref()).cloned(),
        }
    }

    /// A list of which each item is one part.
    fn whole_items<T: Clone + PartialEq>(
        &mut self,
        sides: Three<&[T]>,
        describe: impl Fn(&T) -> String,
    ) -> Vec<T> {
        self.list(sides, describe, |combiner, part, items| {
            combiner.pick(part, items.each_ref()).cloned()
        })
    }

    /// Combines the items that have the same key. They come in their side's order, and an item that
    /// their side lacks comes before the one that it precedes on ours, or else last.
    fn list<T>(
        &mut self,
        sides: Three<&[T]>,
        key: impl Fn(&T) -> String,
        combine_item: impl Fn(&mut Self, &str, Three<Option<&T>>) -> Option<T>,
    ) -> Vec<T> {
        // The count tells apart the items of one side that share a key.
        let keys = sides.map(|items| {
            let mut counts = HashMap::<String, usize>::new();
            let counted = items.iter().map(&key).map(|key| {
                let count = counts.entry(key.clone()).or_default();
                *count += 1;
                (key, *count)
            });
            Vec::from_iter(counted)
        });
        let items = [0, 1, 2].map(|it| HashMap::<_, _>::from_iter(keys[it].iter().zip(sides[it])));
        let [_, our_keys, their_keys] = &keys;
        let (mut preceding, mut only_ours) = (HashMap::new(), Vec::new());
        for key in our_keys {
            match items[2].contains_key(key) {
                true => drop(preceding.insert(key, std::mem::take(&mut only_ours))),
                false => only_ours.push(key),
            }
        }
        let mut order = Vec::new();
        for key in their_keys {
            order.extend(preceding.remove(key).unwrap_or_default());
            order.push(key);
        }
        order.append(&mut only_ours);
        let combined = order.into_iter().filter_map(|key| {
            let sides = items.each_ref().map(|it| it.get(key).copied());
            combine_item(self, &key.0, sides)
        });
        combined.collect()
    }

    fn pick<T: Clone + PartialEq>(&mut self, part: &str, [base, ours, theirs]: Three<&T>) -> T {
        if ours == theirs {
            return ours.clone();
        }
        let difference = Difference {
            part: part.to_owned(),
            is_changed_by_us: ours != base,
            is_changed_by_them: theirs != base,
        };
        let keeps_ours = (self.keeps_ours)(&difference);
        self.differences.push(difference);
        T::clone(if keeps_ours { ours } else { theirs })
    }
}

fn describe(test: &Test) -> String {
    format!("test {}", test.name)
}
