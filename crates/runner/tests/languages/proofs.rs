//! The known programs, with each real toolchain.

use std::sync::Arc;

use podium_problem_core::{BlobStore, languages};
use podium_runner::judging::{JudgingRequest, Step, StepRequest};
use podium_runner::{LanguageSettings, Prover, Runner, Slot, SlotError};

use crate::harness::{has, slot};

fn prove(slot: &Slot, language: &str) -> Result<(), SlotError> {
    let folder = tempfile::tempdir().unwrap();
    let request = JudgingRequest {
        problem: Arc::default(),
        language: language.to_owned(),
        files: Vec::new(),
        entry: None,
        runs_all_tests: false,
    };
    let task = StepRequest {
        is_proof: true,
        ..Step::Prepare.into()
    };
    let blobs = BlobStore::open(folder.path()).unwrap();
    Prover::default()
        .perform(slot, &blobs, &request, &task)
        .map(drop)
}

#[test]
fn every_built_in_language_passes_its_proof() {
    let slot = slot();
    for language in languages::built_in().iter().filter(|it| has(&slot, &it.id)) {
        prove(&slot, &language.id).unwrap();
    }
}

#[test]
fn a_toolchain_that_cannot_recurse_deeply_fails_its_proof() {
    let mut settings = LanguageSettings::default();
    // Stack frames of 16 KiB use up the stack.
    let compile = "gcc -static '-Dvolatile=__attribute__((aligned(16384)))' -o program {files}";
    settings.overrides.entry("c".into()).or_default().compile = Some(compile.into());
    let slot = Runner::new(&settings).unwrap().slot();
    let error = prove(&slot, "c").unwrap_err().to_string();
    assert!(error.contains("a program that recurses deeply"), "{error}");
}
