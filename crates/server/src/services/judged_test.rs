//! One test of a judgement: showing it, and running the submission on it again.

use bytesize::ByteSize;
use podium_contest::{Refusal, State};
use podium_formats::text::Excerpt;
use podium_problem_core::{BlobId, BlobStore, Test};
use podium_runner::{Slot, judging};
use serde::Serialize;
use utoipa::ToSchema;

const MAX_SHOWN: ByteSize = ByteSize::kib(16);

/// A test as it was when the judgement was made. What the program wrote is in the report.
#[derive(Serialize, ToSchema)]
pub struct TestView {
    name: String,
    /// What the package says of the test. Often empty.
    description: String,
    input: Excerpt,
    answer: Excerpt,
    /// The program's output went to the interactor, so the report has no output.
    is_interactive: bool,
}

#[derive(Serialize, ToSchema)]
pub struct Rerun {
    /// The whole output can be downloaded from `/api/v1/blobs/{blob}`.
    blob: BlobId,
    output: Excerpt,
}

pub struct JudgedTest {
    pub test: Test,
    index: usize,
    request: judging::JudgingRequest,
}

impl JudgedTest {
    /// The test at `index` in the version that judgement `number` used.
    pub fn find(state: &State, number: u64, index: usize) -> Result<Self, Refusal> {
        let found = state.judgements.get(&number).and_then(|judgement| {
            state
                .submissions
                .get(&judgement.submission)
                .zip(state.versions.get(&judgement.version))
        });
        let (submission, version) = found.ok_or_else(|| Refusal::not_found("judgement", number))?;
        let test = version
            .content
            .tests
            .get(index)
            .ok_or_else(|| Refusal::not_found("test", index))?;
        let request = judging::JudgingRequest {
            problem: version.content.clone(),
            language: submission.language.clone(),
            files: submission.named_files(),
            entry: submission.entry.clone(),
            runs_all_tests: false,
        };
        Ok(Self {
            test: test.clone(),
            index,
            request,
        })
    }

    pub fn view(self, blobs: &BlobStore) -> Result<TestView, Refusal> {
        let problem = &self.request.problem;
        Ok(TestView {
            name: self.test.name,
            description: self.test.description,
            is_interactive: problem.is_interactive() && !problem.is_libinteractive(),
            input: Excerpt::of(blobs, self.test.input, MAX_SHOWN)?,
            answer: Excerpt::of(blobs, self.test.answer, MAX_SHOWN)?,
        })
    }

    /// Runs the submission on the test, and stores all that it writes.
    pub fn rerun(&self, slot: &Slot, blobs: &BlobStore) -> Result<Rerun, Refusal> {
        let blob = judging::produce_output(slot, blobs, &self.request, self.index)
            .map_err(Refusal::internal)?
            .map_err(|cause| Refusal::conflict(format!("The run gave no output: {cause}")))?;
        blobs.make_durable([blob])?;
        Ok(Rerun {
            blob,
            output: Excerpt::of(blobs, blob, MAX_SHOWN)?,
        })
    }
}
