//! The `.cdf` files of Lemon and of early LemonLime, which are compressed Qt data streams.

use std::io::Read;

use flate2::read::ZlibDecoder;
use serde_json::{Map, Value, json};

pub(super) const MAGIC: [u8; 4] = [0x20, 0x11, 0x11, 0x27];
/// A checksum, and the lengths of the data with and without compression.
const HEADER_BYTES: usize = 2 + 4 + 4;
const MAX_UNPACKED_BYTES: u64 = 32 << 20;

#[derive(Clone, Copy)]
enum Kind {
    Flag,
    Number,
    Text,
    List(&'static Kind),
    Record(&'static Fields),
}

use Kind::{Flag, List, Number, Record, Text};

type Fields = [(&'static str, Kind)];

const TEXTS: Kind = List(&Text);
const PATHS_AND_NAMES: Kind = List(&Record(&[("path", Text), ("name", Text)]));
const NUMBER_PER_TEST: Kind = List(&List(&List(&Number)));
const TEXT_PER_TEST: Kind = List(&List(&TEXTS));
const TASK_START: &Fields = &[
    ("problemTitle", Text),
    ("sourceFileName", Text),
    ("inputFileName", Text),
    ("outputFileName", Text),
    ("standardInputCheck", Flag),
    ("standardOutputCheck", Flag),
    ("taskType", Number),
    ("comparisonMode", Number),
    ("diffArguments", Text),
    ("realPrecision", Number),
    ("specialJudge", Text),
];
const INTERACTION: &Fields = &[
    ("interactor", Text),
    ("grader", Text),
    ("interactorName", Text),
];
const COMMUNICATION: &Fields = &[("sources", PATHS_AND_NAMES), ("graders", PATHS_AND_NAMES)];
const TEST_CASE: &Fields = &[
    ("fullScore", Number),
    ("timeLimit", Number),
    ("memoryLimit", Number),
    ("inputFiles", TEXTS),
    ("outputFiles", TEXTS),
];
const TASK_END: &Fields = &[
    ("compilers", PATHS_AND_NAMES),
    ("answerFileExtension", Text),
    ("testCases", List(&Record(TEST_CASE))),
];
/// What follows a contestant's name: the results, with the date, time and zone of their judging.
const RESULTS: [Kind; 13] = [
    List(&Flag),
    TEXTS,
    TEXTS,
    TEXT_PER_TEST,
    TEXT_PER_TEST,
    NUMBER_PER_TEST,
    NUMBER_PER_TEST,
    NUMBER_PER_TEST,
    Number,
    Number,
    Flag,
    List(&Number),
    NUMBER_PER_TEST,
];

/// Reads what follows the magic number. `None` if it is damaged.
pub(super) fn read(bytes: &[u8]) -> Option<Value> {
    let mut data = Vec::new();
    let mut decoder = ZlibDecoder::new(bytes.get(HEADER_BYTES..)?).take(MAX_UNPACKED_BYTES);
    decoder.read_to_end(&mut data).ok()?;
    let mut stream = Stream(&data);
    let title = stream.value(Text)?;
    let tasks: Value = (0..stream.number()?)
        .map(|_| stream.task())
        .collect::<Option<_>>()?;
    let contestants = (0..stream.number()?).map(|_| stream.contestant());
    let contestants: Value = contestants.collect::<Option<_>>()?;
    Some(json!({"contestTitle": title, "tasks": tasks, "contestants": contestants}))
}

struct Stream<'a>(&'a [u8]);

impl Stream<'_> {
    fn number(&mut self) -> Option<u32> {
        Some(u32::from_be_bytes(self.0.split_off(..4)?.try_into().ok()?))
    }

    fn value(&mut self, kind: Kind) -> Option<Value> {
        Some(match kind {
            Flag => (*self.0.split_off_first()? != 0).into(),
            Number => self.number()?.into(),
            Text => {
                // The largest length stands for no text at all.
                let length = Some(self.number()?).filter(|it| *it != u32::MAX);
                let bytes = self.0.split_off(..length.unwrap_or(0) as usize)?;
                encoding_rs::UTF_16BE
                    .decode_without_bom_handling(bytes)
                    .0
                    .into()
            }
            List(item) => (0..self.number()?)
                .map(|_| self.value(*item))
                .collect::<Option<_>>()?,
            Record(fields) => self.record(fields)?.into(),
        })
    }

    fn record(&mut self, fields: &Fields) -> Option<Map<String, Value>> {
        let field = |&(key, kind): &(&str, Kind)| Some((key.to_owned(), self.value(kind)?));
        fields.iter().map(field).collect()
    }

    fn task(&mut self) -> Option<Value> {
        let mut task = self.record(TASK_START)?;
        // The higher bits say where contestants' files are.
        let kind = task["taskType"].as_u64()? & 0xff;
        task["taskType"] = kind.into();
        task.extend(match kind {
            2 => self.record(INTERACTION)?,
            3 | 4 => self.record(COMMUNICATION)?,
            _ => Map::new(),
        });
        task.extend(self.record(TASK_END)?);
        Some(task.into())
    }

    fn contestant(&mut self) -> Option<Value> {
        let name = self.value(Text)?;
        RESULTS
            .into_iter()
            .try_for_each(|kind| self.value(kind).map(drop))?;
        Some(json!({"contestantName": name}))
    }
}
