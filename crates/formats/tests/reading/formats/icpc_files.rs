//! ICPC packages: resource guarantees, included files, and the files that samples download as.

use bytesize::ByteSize;

use super::icpc::LEGACY;
use super::{assert_refused, assert_warned, blob, file_names, read};

#[test]
fn a_stated_limit_is_granted_refused_or_warned_of() {
    let metadata = "limits: {compilation_memory: 3000, validation_output: 100, memroy: 64}";
    let draft = read(LEGACY, &[("problem.yaml", metadata)]);
    assert_eq!(
        draft.problem.limits.compile_memory,
        Some(ByteSize::mib(3000))
    );
    assert_eq!(
        draft.problem.limits.checker_output,
        Some(ByteSize::mib(100))
    );
    assert_warned(&draft, "limits.memroy");
    for (metadata, words) in [
        (
            "limits: {compilation_memory: 1000000}",
            "a memory limit must be",
        ),
        (
            "limits: {validation_output: 5000}",
            "the checker's output limit must be",
        ),
    ] {
        assert_refused(LEGACY, &[("problem.yaml", metadata)], words);
    }
}

#[test]
fn a_languages_own_included_files_come_before_a_relatives() {
    let files = [("include/cpp/a.h", ""), ("include/cppgmp/b.h", "")];
    let extras = read(LEGACY, &files).problem.prepare.extras;
    assert_eq!(file_names(&extras["cpp"].files), ["a.h"]);
    assert_eq!(file_names(&extras["cpp"].run_files), ["a.h"]);
}

#[test]
fn a_sample_downloads_as_it_is_shown_unless_it_has_download_files() {
    let files = [
        ("data/sample/1.out", "shown\n"),
        ("data/sample/2.interaction", "<1\n>2\n"),
        ("data/sample/2.in.download", "1\n"),
        ("data/sample/2.ans.download", "2\n"),
    ];
    let problem = read(LEGACY, &files).problem;
    let downloads = problem
        .samples
        .iter()
        .map(|it| [it.downloaded_input(), it.downloaded_output()]);
    let expected =
        [["0 0\n", "shown\n"], ["1\n", "2\n"]].map(|texts| texts.map(|it| Some(blob(it))));
    assert_eq!(Vec::from_iter(downloads), expected);
    assert_eq!(problem.samples[1].input, None);
    assert!(problem.blobs().contains(&blob("2\n")));
}
