//! Carries results over from a generous time limit to a tighter one.

use std::time::Duration;

use podium_rules::Verdict;

use super::report::milliseconds;
use super::{JudgingRequest, Report, key};
use crate::Language;

pub(crate) struct TimedReport {
    pub report: Report,
    /// On the clock, with its checker.
    pub longest_test: Duration,
}

impl TimedReport {
    /// The report for `request` to reuse, which differs from the timed job by its time limit alone.
    ///
    /// It holds only tests that ended inside the new limit on the clock as well as in CPU time, so
    /// that the new limit would not have touched them. It suits no checker that is told the limit.
    pub fn carry_to(self, request: &JudgingRequest, language: &Language) -> Report {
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
