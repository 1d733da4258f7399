//! Shares 100 points among the tests of a problem that states no scoring.

use podium_contest::{Contest, NewVersion, State};
use podium_formats::subtasks::subtask_in;
use podium_problem_core::Problem;
use podium_rules::board::Rules;
use podium_rules::scoring::{Group, Scorer, Scoring, apportion};
use podium_rules::{ProblemId, Score};

use super::History;

const PLAIN_FOLDER: &str = "plain folder";
const SAMPLES: &str = "samples";
const OTHER_TESTS: &str = "tests";

/// The tests that are scored together.
struct Part<'a> {
    name: &'a str,
    /// The points that a subtask's folder names.
    stated: Option<u32>,
    tests: Vec<usize>,
}

/// A subtask's folder scores if all its tests pass, and any other test scores by itself. Samples
/// outside the subtasks score nothing, unless there are no other tests.
pub fn shared(problem: &Problem) -> Scoring {
    let has_secrets = problem.tests.iter().any(|it| !it.is_sample);
    let mut parts: Vec<Part> = Vec::new();
    for (index, test) in problem.tests.iter().enumerate() {
        let (name, stated) = match subtask_in(&test.name) {
            Some(folder) => (folder.name, folder.points),
            None if test.is_sample && has_secrets => (SAMPLES, None),
            None => (OTHER_TESTS, None),
        };
        match parts
            .iter_mut()
            .find(|it| it.name.eq_ignore_ascii_case(name))
        {
            Some(part) => part.tests.push(index),
            None => parts.push(Part {
                name,
                stated,
                tests: vec![index],
            }),
        }
    }
    let samples = parts.iter().position(|it| it.name == SAMPLES);
    let samples = samples.map(|it| parts.remove(it)).map(|it| Group {
        is_ignored: true,
        ..Group::new(SAMPLES, Score::ZERO, Scorer::Sum, it.tests)
    });
    let points = points_of(&parts);
    let groups = parts.into_iter().zip(points).map(|(part, points)| {
        let scorer = match part.name {
            OTHER_TESTS => Scorer::Sum,
            _ => Scorer::Min,
        };
        Group::new(part.name, points, scorer, part.tests)
    });
    Scoring {
        groups: samples.into_iter().chain(groups).collect(),
        ..Scoring::default()
    }
}

/// The stated points if they make 100, and otherwise by the number of tests. They are whole where
/// every part can have some, so that no rounding of the subtasks changes the total.
fn points_of(parts: &[Part]) -> Vec<Score> {
    let stated: Option<Vec<u32>> = parts.iter().map(|it| it.stated).collect();
    if let Some(stated) = stated.filter(|it| it.iter().sum::<u32>() == 100) {
        return Vec::from_iter(stated.into_iter().map(|it| Score::points(it.into())));
    }
    let weights = Vec::from_iter(parts.iter().map(|it| Score::points(it.tests.len() as i64)));
    let exact = apportion(Score::HUNDRED, &weights);
    let rounded = |decimals| {
        let (mut sum, mut given) = (Score::ZERO, Score::ZERO);
        Vec::from_iter(exact.iter().map(|part| {
            sum = sum + *part;
            let points = sum.round(decimals) - given;
            given = given + points;
            points
        }))
    };
    let mut choices = [0, 1, 2].map(rounded).into_iter();
    let coarsest = choices.find(|it| !it.contains(&Score::ZERO));
    coarsest.unwrap_or(exact)
}

/// Whether the problem's scoring is what [`shared`] gives.
pub fn are_shared(problem: &Problem) -> bool {
    !problem.scoring.is_pass_fail() && problem.scoring == shared(problem)
}

/// How shared points fall, in a sentence or two.
pub fn describe(problem: &Problem) -> String {
    let parts = problem.scoring.subtasks().map(|group| {
        let (count, points) = (group.members.len(), group.points);
        let each = points.rounded_share(Score::ONE, Score::points(count as i64), 2);
        match (&*group.name, count) {
            (OTHER_TESTS, 1) => format!("{points} for 1 test"),
            (OTHER_TESTS, _) => format!("{each} for each of {count} tests"),
            (name, 1) => format!("{points} for {name} (1 test)"),
            (name, _) => format!("{points} for {name} (all {count} tests must pass)"),
        }
    });
    let has_samples = problem.scoring.groups.iter().any(|it| it.is_ignored);
    let samples = if has_samples {
        " Samples give none."
    } else {
        ""
    };
    let parts = Vec::from_iter(parts).join(", ");
    format!("100 points: {parts}.{samples}")
}

/// Shares a plain folder's points if it is new to a contest under IOI rules. A problem that is
/// stored already keeps its kind of scoring, whatever the rules are now.
pub(super) fn share_at_import(version: &mut NewVersion, history: &History, rules: Rules) {
    let shares = match history.last_import().or(history.current()) {
        Some(earlier) => !earlier.content.scoring.is_pass_fail(),
        None => matches!(rules, Rules::Ioi(_)),
    };
    if shares && version.format == PLAIN_FOLDER && version.content.scoring.is_pass_fail() {
        let scoring = shared(&version.content);
        std::sync::Arc::make_mut(&mut version.content).scoring = scoring;
    }
}

/// Under IOI rules, the problems from plain folders whose several tests give 100 points or none.
pub fn all_or_nothing<'a>(
    state: &'a State,
    contest: &'a Contest,
) -> impl Iterator<Item = &'a ProblemId> {
    let problems = contest.problems.iter();
    let versions = problems.filter_map(|it| state.versions.get(&it.version));
    let found =
        versions.filter(|it| is_all_or_nothing(&it.format, &it.content, contest.settings.rules));
    found.map(|it| &it.problem)
}

/// `format` is that of the problem's version. A package of any other format says how it is scored.
pub fn is_all_or_nothing(format: &str, problem: &Problem, rules: Rules) -> bool {
    matches!(rules, Rules::Ioi(_))
        && format == PLAIN_FOLDER
        && problem.scoring.is_pass_fail()
        && !problem.has_controller()
        && problem.tests.iter().filter(|it| !it.is_sample).count() > 1
}
