//! One function for each kind of input. It gives an error when Podium refuses the input, and panics
//! when Podium accepts it and makes nonsense of it.

use std::time::Duration;

use anyhow::{Context, Result, bail};
use bytesize::ByteSize;
use podium_formats::loader::PackageLoader;
use podium_formats::package::Package;
use podium_formats::statement::{self, Converted, Drawing, RenderInput, Tools};
use podium_formats::{readers, text};
use podium_link::JoinCode;
use podium_problem_core::{Blanks, BlobStore, Comparison, Markup, TokenRules};
use podium_results::Replay;
use podium_rules::Verdict;
use podium_rules::scoring::{Credit, TestOutcome};
use podium_runner::compare::{Compared, compare};
use podium_runner::judging::read_reply_in_every_convention;
use podium_sandbox::{Command, Ending, Sandbox, SandboxLimits, memory_file};
use podium_setup::roster::Roster;

use crate::bundle::Bundle;
use crate::contests;

pub type Target = fn(&[u8]) -> Result<()>;

pub const ALL: [(&str, Target); 10] = [
    ("package", package),
    ("contest", contests::folder),
    ("lemon_stream", contests::lemon_stream),
    ("statement", statement),
    ("roster", roster),
    ("workbook", workbook),
    ("feed", feed),
    ("reply", reply),
    ("comparison", comparison),
    ("join_code", join_code),
];

pub fn named(name: &str) -> Result<Target> {
    let found = ALL.into_iter().find(|(it, _)| *it == name);
    let names = ALL.map(|(it, _)| it).join(", ");
    Ok(found.with_context(|| format!("the targets are {names}"))?.1)
}

/// A package of any format: its configs, test plans and interface files.
fn package(input: &[u8]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let root = folder.path().join("sum");
    Bundle::read(input).write_to(&root)?;
    let blobs = BlobStore::open(folder.path().join("blobs"))?;
    let package = Package::open(&root)?;
    let problem = readers::read(&PackageLoader::new(&package, &blobs))?.problem;
    problem.validate()?;
    let passed = TestOutcome {
        verdict: Verdict::Accepted,
        credit: None,
        time_share: 0.5,
    };
    let outcomes = vec![Some(passed); problem.tests.len()];
    problem.scoring.tally(&outcomes, &mut |_, _| None);
    problem.max_score();
    for test in &problem.tests {
        problem.limits.of(test, "python3");
    }
    Ok(())
}

struct NoTools;

impl Tools for NoTools {
    fn latex_to_html(&self, _: &str) -> Result<Converted, String> {
        Err("it is not installed".to_owned())
    }

    fn drawing_to_png(&self, _: Drawing, _: &[u8]) -> Result<Vec<u8>, String> {
        Err("it is not installed".to_owned())
    }
}

fn statement(input: &[u8]) -> Result<()> {
    let source = &text::decode(input);
    let itself = |path: &str| (path == "self.tex").then(|| input.to_vec());
    for markup in [Markup::Markdown, Markup::Html, Markup::Text, Markup::Latex] {
        let title = &statement::title(markup, source).unwrap_or_default();
        let input = RenderInput {
            markup,
            source,
            language: "en",
            title,
        };
        statement::render(input, &itself, &NoTools)?;
    }
    Ok(())
}

fn roster(input: &[u8]) -> Result<()> {
    Roster::read("roster", input)?;
    Ok(())
}

/// The files inside an xlsx or ods file. Changes to the zip itself would only break its checksums.
fn workbook(input: &[u8]) -> Result<()> {
    roster(&Bundle::read(input).zipped()?)
}

fn feed(input: &[u8]) -> Result<()> {
    let replay = Replay::read(input)?;
    replay.json([4, 4, 4]);
    replay.table();
    Ok(())
}

/// The files `exit`, `stdout` and `stderr`, and what the checker left in its folder.
fn reply(input: &[u8]) -> Result<()> {
    thread_local!(static SANDBOX: Sandbox = Sandbox::new());
    let mut files = Bundle::read(input);
    let [exit, stdout, stderr] = ["exit", "stdout", "stderr"].map(|name| files.take(name));
    let limits = SandboxLimits::new(Duration::from_secs(1), ByteSize::mib(64));
    let mut command = Command::new("/bin/true", limits);
    for (name, content) in &files.0 {
        command.place(name, memory_file(content)?);
    }
    let mut run = SANDBOX.with(|sandbox| sandbox.run(command))?;
    let code: u8 = str::from_utf8(&exit)?.trim().parse()?;
    run.ending = Ending::Exited(code.into());
    run.stdout = memory_file(&stdout)?;
    (run.stderr, run.stderr_end) = (stderr.clone(), stderr);
    let readings = read_reply_in_every_convention(&run);
    for (_, credit) in &readings {
        if let Some(Credit::Fraction(fraction)) = credit {
            assert!(fraction.is_finite() && *fraction >= 0.0, "{fraction}");
        }
    }
    if readings.is_empty() {
        bail!("no convention has this reply");
    }
    Ok(())
}

/// The files `output` and `answer`.
fn comparison(input: &[u8]) -> Result<()> {
    let mut files = Bundle::read(input);
    let [output, answer] = ["output", "answer"].map(|name| files.take(name));
    let tolerant = TokenRules {
        absolute_tolerance: Some(1e-6),
        relative_tolerance: Some(1e-6),
        ..TokenRules::default()
    };
    let strict = TokenRules {
        case_sensitive: true,
        space_sensitive: true,
        ..TokenRules::default()
    };
    let lines = [Blanks::Cms, Blanks::Sio2].map(|blanks| Comparison::Lines { blanks });
    let others = [
        Comparison::Exact,
        Comparison::Tokens(tolerant),
        Comparison::Tokens(strict),
        Comparison::UnicodeTokens { ignores_case: true },
        Comparison::Numbers { tolerance: 1e-9 },
    ];
    for way in lines.into_iter().chain(others) {
        compare(way, &mut &output[..], &mut &answer[..])?;
        let with_itself = compare(way, &mut &answer[..], &mut &answer[..])?;
        assert!(matches!(with_itself, Compared::Same), "{way:?}");
    }
    compare(Comparison::Literal, &mut &output[..], &mut &answer[..])?;
    Ok(())
}

fn join_code(input: &[u8]) -> Result<()> {
    let code: JoinCode = str::from_utf8(input)?.parse()?;
    assert_eq!(code.to_string().parse(), Ok(code));
    Ok(())
}
