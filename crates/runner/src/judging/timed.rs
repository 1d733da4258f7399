//! Reuses results from a generous time limit under a tighter limit.

use std::time::Duration;

use podium_rules::Verdict;

use super::report::milliseconds;
use super::{JudgingRequest, Report, key};
use crate::Language;

pub(crate) struct TimedReport {
    pub report: Report,
    /// The wall-clock time of the slowest test, including its checker.
    pub longest_test: Duration,
}

impl TimedReport {
    /// A report that `request` can reuse. `request` must differ from the timed request only in its
    /// time limit.
    ///
    /// The report keeps only tests that ended within the new limit in both wall-clock and CPU time,
    /// so that the new limit would not have changed them. Do not use it with a checker that is
    /// given the time limit.
    pub fn adapt_to(self, request: &JudgingRequest, language: &Language) -> Report {
        let mut report = self.report;
        let keys = key::keys(request, language.digest());
        for ((result, test), key) in report
            .tests
            .iter_mut()
            .zip(&request.problem.tests)
            .zip(keys)
        {
            let limit =
                language.scale_time(request.problem.limits.of(test, &request.language).time);
            let is_untouched = self.longest_test < limit
                && result.time_ms < milliseconds(limit)
                && result.verdict != Some(Verdict::TimeLimit);
            result.verdict = result.verdict.filter(|_| is_untouched);
            (result.key, result.time_limit_ms) = (key, milliseconds(limit));
        }
        report
    }
}
