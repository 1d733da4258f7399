//! A LemonLime task.

use std::io::Write;
use std::time::Duration;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use podium_problem_core::{BlobStore, Comparison, Convention, RunMode};
use serde_json::{Value, json};

use super::{assert_refused, file_names, groups, open, read};
use crate::archives::{self, FileList};

const DATA: &FileList = &[
    ("data/sum/1.in", "1\n"),
    ("data/sum/1.ans", "2\n"),
    ("data/sum/2.in", "2\n"),
    ("data/sum/2.ans", "4\n"),
];

fn cdf(changes: Value) -> String {
    let mut task = json!({
        "problemTitle": "Sum", "inputFileName": "sum.in", "outputFileName": "sum.out",
        "standardInputCheck": false, "standardOutputCheck": true, "taskType": 0, "comparisonMode": 1,
        "testCases": [
            {"fullScore": 30, "timeLimit": 1500, "memoryLimit": 128,
             "inputFiles": ["sum/1.in"], "outputFiles": ["sum/1.ans"]},
            {"fullScore": 70, "timeLimit": 3000, "memoryLimit": 128,
             "inputFiles": ["sum/2.in", "1_lemon_SUbtaskDEPENDENCE_fLAg"], "outputFiles": ["sum/2.ans"]}]});
    task.as_object_mut()
        .unwrap()
        .extend(changes.as_object().unwrap().clone());
    json!({"tasks": [task]}).to_string()
}

#[test]
fn cases_keep_their_points_limits_and_dependencies() {
    let draft = read(DATA, &[("a.cdf", &cdf(json!({})))]);
    assert_eq!(groups(&draft), ["1=30[0]", "2=70[0, 1]"]);
    let problem = draft.problem;
    let times = problem
        .tests
        .iter()
        .map(|it| problem.limits.of(it, "c").time);
    assert_eq!(
        Vec::from_iter(times),
        [1500, 3000].map(Duration::from_millis)
    );
    let (input, output) = (Some("sum.in".to_owned()), None);
    assert_eq!(problem.run.mode, RunMode::Files { input, output });
}

#[test]
fn each_kind_of_task_and_comparison_is_used_or_refused() {
    let with = |changes, files: &FileList| {
        read(DATA, &[&[("a.cdf", &*cdf(changes))], files].concat()).problem
    };
    let real = with(json!({"comparisonMode": 3, "realPrecision": 4}), &[]);
    assert_eq!(real.evaluate.comparison, Comparison::numeric(1e-4));

    let special = json!({"comparisonMode": 4, "specialJudge": "sum/spj.exe"});
    let judged = with(special.clone(), &[("data/sum/spj.cpp", "int main() {}")]);
    assert_eq!(judged.evaluate.checkers[0].convention, Convention::Lemon);
    let only_built = [("a.cdf", &*cdf(special)), ("data/sum/spj.exe", "MZ")];
    assert_refused(DATA, &only_built, "put its source beside it as spj.cpp");

    let answers = with(json!({"taskType": 1, "answerFileExtension": "txt"}), &[]);
    assert_eq!(answers.tests[1].output_file(), "2.txt");
    assert_eq!(file_names(&answers.attachments), ["1.in", "2.in"]);

    let library =
        json!({"taskType": 2, "grader": "g.cpp", "interactor": "h.h", "interactorName": "sum.h"});
    let graded = with(
        library,
        &[("data/g.cpp", "int main() {}"), ("data/h.h", "")],
    );
    assert_eq!(
        file_names(&graded.prepare.extras["cpp"].files),
        ["__grader.cpp", "sum.h"]
    );

    assert_refused(
        DATA,
        &[("a.cdf", &cdf(json!({"taskType": 3})))],
        "communication",
    );
}

/// Writes values as a Qt data stream does. A list has its length first.
fn stream(value: &Value) -> Vec<u8> {
    let counted =
        |count: usize, bytes: Vec<u8>| [&(count as u32).to_be_bytes()[..], &bytes].concat();
    match value {
        Value::Bool(flag) => vec![u8::from(*flag)],
        Value::String(text) => {
            let bytes = Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes));
            counted(bytes.len(), bytes)
        }
        Value::Array(items) => counted(items.len(), items.iter().flat_map(stream).collect()),
        number => counted(number.as_u64().unwrap() as usize, Vec::new()),
    }
}

#[test]
fn a_binary_file_is_read_and_a_cut_one_is_refused() {
    #[rustfmt::skip]
    let fields = json!([
        "Mock", 1, "求和", "sum", "sum.in", "sum.out", true, true, 256, 1, "", 3, "", 1, "g++", "O2", "out",
        1, 100, 2000, 64, ["sum/1.in", "sum/2.in"], ["sum/1.ans", "sum/2.ans"], 0
    ]);
    let data = Vec::from_iter(fields.as_array().unwrap().iter().flat_map(stream));
    let read = |data: &[u8]| {
        let header = [&[0x20, 0x11, 0x11, 0x27][..], &[0; 10]].concat();
        let mut file = ZlibEncoder::new(header, Compression::fast());
        file.write_all(data).unwrap();
        let scratch = tempfile::tempdir().unwrap();
        let folder = archives::folder(scratch.path(), DATA);
        std::fs::write(folder.join("a.cdf"), file.finish().unwrap()).unwrap();
        open(&folder, &BlobStore::temporary().unwrap())
    };
    let draft = read(&data).unwrap();
    assert_eq!(
        (&*draft.problem.name, groups(&draft)),
        ("求和", vec!["1=100[0, 1]".to_owned()])
    );
    assert_eq!(draft.problem.limits.time, Duration::from_secs(2));
    for length in (0..data.len()).step_by(7) {
        assert!(
            read(&data[..length])
                .unwrap_err()
                .to_string()
                .contains("damaged")
        );
    }
}
