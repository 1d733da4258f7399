//! Keeps a runtime's garbage from counting as the program's memory.
//!
//! A runtime fills its whole heap before it collects, and the heap is as large as the memory limit.
//! Garbage then takes the room that the stack needs. So a test that passes the limit is repeated
//! with smaller heaps, under the same limit, in a binary search for one that holds the live data
//! and leaves room for the rest.

use podium_rules::Verdict;

use super::TestReport;
use super::context::StepContext;
use crate::SlotError;

/// The last step is a sixteenth of the limit, which is less than what the collector is granted.
const SEARCH_STEPS: i32 = 4;

impl StepContext<'_> {
    pub(super) fn test(&self, index: usize) -> Result<TestReport, SlotError> {
        let first = self.run_test(index)?;
        if first.verdict != Some(Verdict::MemoryLimit) || !self.sets_heap_size() {
            return Ok(first);
        }
        let test = &self.problem.tests[index];
        let command = self.solution_command(test, self.solution_limits(test))?;
        // Below the sandbox's limit, it was the runtime that found its heap too small.
        let fills_sandbox =
            |report: &TestReport| report.memory_kib >= command.limits().memory.0 / 1024;
        if !fills_sandbox(&first) {
            return Ok(first);
        }
        let (mut heap_cut, mut is_heap_too_large) = (0.0, true);
        for step in 1..=SEARCH_STEPS {
            heap_cut += 0.5_f64.powi(step) * if is_heap_too_large { 1.0 } else { -1.0 };
            let report = Self { heap_cut, ..*self }.run_test(index)?;
            if report.verdict != Some(Verdict::MemoryLimit) {
                return Ok(report);
            }
            is_heap_too_large = fills_sandbox(&report);
        }
        Ok(first)
    }

    fn sets_heap_size(&self) -> bool {
        let language = self.slot.runner().language(&self.request.language);
        language.is_some_and(|language| {
            let definition = language.definition();
            let mut texts = definition.environment.values().chain([&definition.run]);
            texts.any(|text| text.contains("{heap}"))
        })
    }
}
