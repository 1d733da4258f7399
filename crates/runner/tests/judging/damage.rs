//! A damaged stored file is an error, and a damaged compiled program is compiled again.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use podium_problem_core::{BlobId, Convention, Inspection};
use podium_runner::judging::{JudgingRequest, judge_all, try_input};
use podium_runner::{LanguageSettings, Runner, Watch};

use crate::checkers::scripted_checker;
use crate::harness::{Harness, printing, verdicts};
use crate::source;

/// The tests' verdicts, or the blob that is damaged.
fn outcome(harness: &Harness, request: &JudgingRequest) -> Result<String, Option<BlobId>> {
    let (requests, watch) = (vec![request.clone()], Watch::default());
    let reports = judge_all(&harness.slots, &harness.blobs, requests, &watch);
    Ok(verdicts(&reports.map_err(|it| it.damaged_blob())?[0]))
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let files = paths.flat_map(|path| match path.is_dir() {
        true => files_under(&path),
        false => vec![path],
    });
    files.collect()
}

#[test]
fn each_damaged_file_stops_the_judging_until_it_is_stored_again() {
    let harness = Harness::new();
    let mut problem = harness.problem(&[(&printing("exit 42"), "answer")]);
    problem.tests[0].files = vec![harness.file(("table.txt", "1 2 3"))];
    problem.evaluate.checkers = vec![scripted_checker(&harness, Convention::Icpc)];
    let request = harness.request(problem);
    let mut blobs = request.problem.judging_blobs();
    blobs.insert(request.files[0].blob);
    assert_eq!(blobs.len(), 5);
    for blob in blobs {
        // A new runner has no program in memory, so it reads the checker's source too.
        let fresh = Harness {
            blobs: harness.blobs.clone(),
            ..Harness::new()
        };
        let whole = fresh.blobs.read(blob).unwrap();
        fs::write(fresh.blobs.path(blob), &whole[..whole.len() / 2]).unwrap();
        assert_eq!(outcome(&fresh, &request), Err(Some(blob)));
        fresh.blobs.put_bytes(&whole).unwrap();
        assert_eq!(outcome(&fresh, &request), Ok("AC".into()));
    }

    let source = request.files[0].blob;
    fs::write(harness.blobs.path(source), "int main(").unwrap();
    let error = try_input(&harness.slots[0], &harness.blobs, &request, b"").unwrap_err();
    assert_eq!(error.damaged_blob(), Some(source));
}

#[test]
fn an_answer_that_decays_with_no_change_to_its_times_gives_no_wrong_answer() {
    let harness = Harness::new();
    let request = harness.request(harness.problem(&[("say 8", "8")]));
    let answer = request.problem.tests[0].answer;
    let path = harness.blobs.path(answer);
    let mut decay = Command::new("python3");
    decay.args(["-c", source!("decay.py").1]).arg(&path);
    decay.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut decay = decay.spawn().unwrap();
    let mut lines = BufReader::new(decay.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "mapped");
    Inspection::settle(&File::open(&path).unwrap());
    assert_eq!(outcome(&harness, &request), Ok("AC".into()));

    // Waiting closes the script's input.
    assert!(decay.wait().unwrap().success());
    assert_eq!(fs::read(&path).unwrap(), b"9");
    assert_eq!(outcome(&harness, &request), Err(Some(answer)));
}

#[test]
fn a_solution_and_a_checker_are_compiled_again_after_any_mishap_to_the_cache() {
    let cache = tempfile::tempdir().unwrap();
    // Asking each compiler for its version would take seconds in a new cache.
    let mut settings = LanguageSettings::default();
    for language in settings.definitions().unwrap() {
        settings.overrides.entry(language.id).or_default().version = Some(String::new());
    }
    let harness = Harness {
        slots: vec![Runner::with_cache(&settings, cache.path()).unwrap().slot()],
        ..Harness::new()
    };
    let mut problem = harness.problem(&[(&printing("exit 42"), "answer")]);
    problem.evaluate.checkers = vec![scripted_checker(&harness, Convention::Icpc)];
    let request = harness.request(problem);
    assert_eq!(outcome(&harness, &request), Ok("AC".into()));

    let mishaps: [fn(&Path) -> std::io::Result<()>; 3] = [
        |file| fs::write(file, "#!/bin/sh\nexit 43\n"),
        |file| fs::remove_file(file),
        |file| fs::remove_dir_all(file.parent().unwrap().parent().unwrap()),
    ];
    for mishap in mishaps {
        let mut programs = files_under(&cache.path().join("entries"));
        programs.retain(|file| !file.ends_with("manifest"));
        assert_eq!(programs.len(), 2, "{programs:?}");
        programs.iter().for_each(|file| mishap(file).unwrap());
        assert_eq!(outcome(&harness, &request), Ok("AC".into()));
    }
}
