//! Tracks which steps a request still needs, and combines their results.

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::Arc;

use podium_rules::Verdict;
use podium_rules::scoring::{TestOutcome, Wanted};

use super::{
    JudgingRequest, Report, Step, StepRequest, StepResult, TestReport, assemble, borderline, key,
};

/// Finding the wanted tests walks all of a problem's tests. So a long list of them is kept while
/// results come as expected, until 1/N of it is done. A list that is out of date can cost that many
/// needless runs, and cannot change the report.
const KEPT_LIST_DIVISOR: usize = 64;

#[derive(Debug)]
pub struct Judging {
    request: Arc<JudgingRequest>,
    keys: Vec<String>,
    /// Set once the submission has compiled.
    compile_log: Option<String>,
    results: Vec<Option<TestReport>>,
    outcomes: Vec<Option<TestOutcome>>,
    /// The positions of the samples, and how many of them are to be run.
    samples: (Vec<usize>, usize),
    handed_out: HashSet<Step>,
    stage: JudgingStage,
}

#[derive(Debug)]
enum JudgingStage {
    Preparing,
    Testing(WantedTests),
    Scoring(Box<Report>),
    Decided(Box<Report>),
}

#[derive(Debug)]
struct WantedTests {
    /// In running order. Any but the first may have got its result since.
    list: VecDeque<Wanted>,
    are_all_certain: bool,
    /// How many more results the list may be kept for.
    uses_left: usize,
}

impl WantedTests {
    fn new(list: Vec<Wanted>) -> Self {
        Self {
            are_all_certain: list.iter().all(|it| it.is_certain),
            uses_left: list.len() / KEPT_LIST_DIVISOR,
            list: list.into(),
        }
    }

    /// Moves on after the test at `index` has got its result. False if a new list is needed.
    fn move_on(&mut self, index: usize, outcomes: &[Option<TestOutcome>]) -> bool {
        let is_expected = outcomes[index].is_some_and(|it| match self.are_all_certain {
            true => !it.verdict.is_host_fault(),
            false => it.verdict == Verdict::Accepted && it.credit.is_none(),
        });
        if !is_expected || self.uses_left == 0 {
            return false;
        }
        self.uses_left -= 1;
        while let Some(first) = self.list.front_mut() {
            if outcomes[first.test].is_none() {
                first.is_certain = true;
                return true;
            }
            self.list.pop_front();
        }
        false
    }
}

impl Judging {
    /// Takes from `earlier` the results of tests whose keys are unchanged.
    pub fn new(
        request: Arc<JudgingRequest>,
        language_digest: &str,
        earlier: Option<&Report>,
    ) -> Self {
        let count = request.problem.tests.len();
        let samples = (0..count).filter(|&it| request.problem.tests[it].is_sample);
        let mut judging = Self {
            samples: (samples.collect(), 0),
            keys: key::keys(&request, language_digest),
            compile_log: None,
            results: vec![None; count],
            outcomes: vec![None; count],
            handed_out: HashSet::new(),
            stage: JudgingStage::Preparing,
            request,
        };
        if judging.request.problem.has_controller() {
            let untested = Report::untested(&judging.request, Verdict::JudgeError);
            judging.stage = JudgingStage::Scoring(Box::new(untested));
        } else if let Some(earlier) = earlier {
            judging.reuse(earlier);
        }
        judging
    }

    pub fn request(&self) -> &Arc<JudgingRequest> {
        &self.request
    }

    /// The next step to carry out. Samples come first. With `may_speculate`, the step may be a test
    /// that turns out not to be needed.
    pub fn next_step(&mut self, may_speculate: bool) -> Option<StepRequest> {
        let is_free = |step: &Step| !self.handed_out.contains(step);
        let (step, results) = match &self.stage {
            JudgingStage::Preparing => (Some(Step::Prepare).filter(is_free)?, None),
            JudgingStage::Testing(wanted) => {
                let first = |is_certain: bool| {
                    let tests = wanted.list.iter().filter(|it| {
                        it.is_certain == is_certain && self.outcomes[it.test].is_none()
                    });
                    tests.map(|it| Step::Test { index: it.test }).find(is_free)
                };
                let speculated = || may_speculate.then(|| first(false)).flatten();
                (first(true).or_else(speculated)?, None)
            }
            JudgingStage::Scoring(results) => {
                (Some(Step::Score).filter(is_free)?, Some(results.clone()))
            }
            JudgingStage::Decided(_) => return None,
        };
        self.handed_out.insert(step);
        Some(StepRequest {
            results,
            ..step.into()
        })
    }

    /// The step was not carried out, and can be handed out again.
    pub fn give_back(&mut self, step: Step) {
        self.handed_out.remove(&step);
    }

    /// Only the first result of a step counts. The result of a step that is not wanted is ignored.
    pub fn record(&mut self, step: Step, result: StepResult) {
        self.give_back(step);
        if !self.wants(step) {
            return;
        }
        match (step, result) {
            (Step::Prepare, StepResult::Prepared { compile_log }) => {
                self.compile_log = Some(compile_log);
                self.advance();
            }
            (Step::Test { index }, StepResult::Tested(report)) => {
                self.keep(index, *report);
                let is_list_kept = match &mut self.stage {
                    JudgingStage::Testing(wanted) => wanted.move_on(index, &self.outcomes),
                    _ => false,
                };
                if !is_list_kept {
                    self.advance();
                }
            }
            (Step::Prepare, StepResult::Decided(report)) => self.conclude(*report, false),
            (Step::Score, StepResult::Decided(report)) => {
                self.stage = JudgingStage::Decided(report)
            }
            _ => {
                let cause = "A runner answered with the result of another step.".to_owned();
                self.stage = JudgingStage::Decided(Box::new(Report::failure(&self.request, cause)));
            }
        }
    }

    /// Whether the step's result could still matter.
    pub fn wants(&self, step: Step) -> bool {
        match (&self.stage, step) {
            (JudgingStage::Preparing, Step::Prepare) | (JudgingStage::Scoring(_), Step::Score) => {
                true
            }
            (JudgingStage::Testing(wanted), Step::Test { index }) => {
                wanted.list.iter().any(|it| it.test == index) && self.outcomes[index].is_none()
            }
            _ => false,
        }
    }

    pub fn tests_done(&self) -> usize {
        self.outcomes.iter().flatten().count()
    }

    /// `None` until the samples are decided. A sample that was skipped has no verdict.
    pub fn samples(&self) -> Option<Vec<TestReport>> {
        match &self.stage {
            JudgingStage::Preparing => None,
            JudgingStage::Scoring(_) if self.request.problem.has_controller() => None,
            JudgingStage::Scoring(report) | JudgingStage::Decided(report) => Some(
                report
                    .tests
                    .iter()
                    .filter(|test| test.is_sample)
                    .cloned()
                    .collect(),
            ),
            JudgingStage::Testing(_) => {
                let (samples, due) = &self.samples;
                let samples = samples.iter().enumerate().map(|(position, &index)| {
                    if position < *due {
                        self.results[index].clone()
                    } else {
                        Some(TestReport::skipped(&self.request.problem.tests[index]))
                    }
                });
                samples.collect()
            }
        }
    }

    /// `None` until the judging has finished.
    pub fn report(&self) -> Option<Report> {
        match &self.stage {
            JudgingStage::Decided(report) => Some((**report).clone()),
            _ => None,
        }
    }

    /// A key also covers everything that preparing depends on, so after a match the submission need
    /// not be prepared again.
    fn reuse(&mut self, earlier: &Report) {
        let is_usable = |test: &&TestReport| {
            !test.is_flagged && test.verdict.is_some_and(|verdict| !verdict.is_host_fault())
        };
        let usable = earlier.tests.iter().filter(is_usable);
        let by_key: HashMap<&str, &TestReport> = usable.map(|test| (&*test.key, test)).collect();
        let by_name: HashMap<&str, &TestReport> = earlier
            .tests
            .iter()
            .map(|test| (&*test.name, test))
            .collect();
        for index in 0..self.keys.len() {
            let key = &self.keys[index];
            // Look by name first, so that tests with equal keys keep their own results.
            let own = by_name
                .get(&*self.request.problem.tests[index].name)
                .copied();
            let own = own.filter(|test| test.key == *key).filter(is_usable);
            if let Some(result) = own.or_else(|| by_key.get(&**key).copied()) {
                self.keep(index, result.clone());
            }
        }
        if self.tests_done() > 0 {
            self.compile_log = Some(earlier.compile_log.clone());
            self.advance();
        }
    }

    fn keep(&mut self, index: usize, mut report: TestReport) {
        report
            .name
            .clone_from(&self.request.problem.tests[index].name);
        report.key.clone_from(&self.keys[index]);
        report.verdict.get_or_insert(Verdict::JudgeError);
        self.outcomes[index] = report.outcome();
        self.results[index] = Some(report);
    }

    fn advance(&mut self) {
        let problem = &self.request.problem;
        let is_missing = |test: &usize| self.outcomes[*test].is_none();
        let runs_all = assemble::runs_all_tests(&self.request);
        let samples = assemble::samples_to_run(&self.request, &self.outcomes);
        self.samples.1 = samples.len();
        let mut wanted: Vec<Wanted> = samples
            .into_iter()
            .filter(is_missing)
            .enumerate()
            .map(|(position, test)| Wanted {
                test,
                is_certain: position == 0 || runs_all || !problem.scoring.is_pass_fail(),
            })
            .collect();
        let mut is_graded = true;
        if runs_all {
            let tests = (0..self.outcomes.len()).filter(is_missing);
            wanted.extend(tests.map(|test| Wanted {
                test,
                is_certain: true,
            }));
        }
        if !runs_all || wanted.is_empty() {
            let tally = problem.scoring.tally(&self.outcomes, &mut |_, _| None);
            is_graded = tally.result.is_some();
            wanted.extend(tally.wanted);
        }
        if wanted.is_empty() {
            wanted = borderline::review(&self.request, &self.results).wanted;
        }
        if wanted.is_empty() {
            let mut report = assemble::report(&self.request, &self.results, &mut |_, _| None);
            report.compile_log = self.compile_log.clone().unwrap_or_default();
            self.conclude(report, !is_graded);
        } else {
            self.stage = JudgingStage::Testing(WantedTests::new(wanted));
        }
    }

    fn conclude(&mut self, report: Report, awaits_grader: bool) {
        let awaits_summary =
            self.request.problem.summary.is_some() && !report.verdict.is_host_fault();
        self.stage = if awaits_grader || awaits_summary {
            JudgingStage::Scoring(Box::new(report))
        } else {
            JudgingStage::Decided(Box::new(report))
        };
    }
}
