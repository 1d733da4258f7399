//! The blobs that the event's records refer to.

use std::collections::BTreeMap;

use podium_problem_core::{BlobId, Problem};

use super::State;

impl State {
    /// Every blob that the event needs, with words for the jury that say what it is. A blob with
    /// several uses is named for one of them.
    pub fn stored_files(&self) -> BTreeMap<BlobId, String> {
        let mut files = BTreeMap::new();
        for template in &self.event.exclusions.templates {
            files.insert(template.text, format!("the template {}", template.name));
        }
        for (name, logo) in &self.event.logos {
            files.insert(*logo, format!("the logo of {name}"));
        }
        for (collection, _) in self.collections.values() {
            for folder in &collection.folders {
                files.extend(folder.files.iter().filter_map(|file| {
                    Some((
                        file.blob()?,
                        format!("the collected file {}", folder.path_of(file)),
                    ))
                }));
            }
        }
        for printout in self.printouts.values() {
            files.insert(printout.text, format!("printout {}", printout.number));
        }
        for submission in self.submissions.values() {
            let number = submission.number;
            let own = submission.files.iter();
            files.extend(own.map(|it| (it.blob, format!("{} of submission {number}", it.name))));
        }
        for version in self.versions.values().rev() {
            let contest = self.contests.get(&version.contest);
            let problem = contest.and_then(|it| it.problem(&version.problem));
            let owner = match problem.is_some_and(|it| it.version == version.number) {
                true => format!("problem {}", version.problem),
                false => format!("an earlier version of problem {}", version.problem),
            };
            for (blob, part) in parts_of(&version.content) {
                files
                    .entry(blob)
                    .or_insert_with(|| format!("{part} of {owner}"));
            }
        }
        files
    }
}

/// A blob can come more than once, and then its best name comes first.
fn parts_of(problem: &Problem) -> impl Iterator<Item = (BlobId, String)> {
    let tests = problem.tests.iter().flat_map(|test| {
        let data = [(test.input, "input"), (test.answer, "answer")];
        data.map(|(blob, part)| (blob, format!("the {part} of test {}", test.name)))
    });
    let programs = problem.programs().into_iter().flat_map(|(role, program)| {
        let files = program.files.iter();
        files.map(move |it| (it.blob, format!("{} of the {role}", it.name)))
    });
    let judging = problem.judging_blobs().into_iter();
    let others = problem.blobs().into_iter();
    tests
        .chain(programs)
        .chain(judging.map(|blob| (blob, "a file that goes with the solutions".to_owned())))
        .chain(others.map(|blob| {
            (
                blob,
                "a statement, sample, attachment or solution".to_owned(),
            )
        }))
}
