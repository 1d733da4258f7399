//! `podium judge`.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use podium_formats::package::Package;
use podium_problem_core::{BlobStore, NamedFile, OUTPUT_LANGUAGE, Problem};
use podium_runner::judging::{JudgingRequest, Report, judge_all};
use podium_runner::{LanguageSettings, Runner, SourceFile};

use crate::package::{self, ProgressLine};

/// The limit for all source files together. Output files have the problem's limit instead.
const LARGEST_SOURCE: u64 = 16 << 20;

/// Judge one submission, with no event
#[derive(clap::Args)]
pub struct Arguments {
    /// The problem: a folder or an archive, in any supported format
    package: PathBuf,
    /// The submission's files, or a folder or zip of them
    #[arg(required = true, value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// The language's id, such as cpp. By default it is guessed from the files
    #[arg(long, value_name = "ID")]
    language: Option<String>,
    /// The main file or class, where there is a choice
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// Also run the tests that can no longer change the result
    #[arg(long)]
    all_tests: bool,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

/// Succeeds whatever the verdict.
pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let runner = Runner::new(&LanguageSettings::default())?;
    if let Some(id) = arguments
        .language
        .as_deref()
        .filter(|id| *id != OUTPUT_LANGUAGE)
    {
        runner.known_language(id)?;
    }
    for path in &arguments.sources {
        path.metadata()
            .with_context(|| format!("cannot read {}", path.display()))?;
    }
    let slots = runner.slots(None);
    let meter = ProgressLine::new(&arguments.package)?;
    let (imported, blobs) = package::open(&arguments.package, &slots, &meter.watch)?;
    let mut files = Vec::new();
    for path in &arguments.sources {
        files.extend(
            store(path, &blobs).with_context(|| format!("cannot read {}", path.display()))?,
        );
    }
    let request = JudgingRequest {
        language: language(
            &runner,
            &blobs,
            &imported.problem,
            &files,
            arguments.language,
        )?,
        problem: Arc::new(imported.problem),
        files,
        entry: arguments.entry,
        runs_all_tests: arguments.all_tests,
    };
    let reports = judge_all(&slots, &blobs, vec![request], &meter.watch)?;
    drop(meter);
    for warning in &imported.warnings {
        eprintln!("warning: {warning}");
    }
    let mut output = io::stdout().lock();
    for report in &reports {
        if arguments.json {
            writeln!(output, "{}", serde_json::to_string_pretty(report)?)?;
        } else {
            print(report, &mut output)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn store(path: &Path, blobs: &BlobStore) -> anyhow::Result<Vec<NamedFile>> {
    if !path.is_dir()
        && !path
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("zip"))
    {
        ensure!(path.is_file(), "it is not a file; save the source in one");
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        return Ok(vec![NamedFile::new(name, blobs.put(File::open(path)?)?)]);
    }
    let folder = Package::open(path)?;
    let names = folder
        .files("")
        .filter(|name| !name.split('/').any(|part| part.starts_with('.')));
    names
        .map(|name| Ok(NamedFile::new(name, blobs.put(folder.reader(name)?)?)))
        .collect()
}

fn language(
    runner: &Runner,
    blobs: &BlobStore,
    problem: &Problem,
    files: &[NamedFile],
    stated: Option<String>,
) -> anyhow::Result<String> {
    let outputs = problem.output_names();
    let files = Vec::from_iter(files.iter().filter(|it| !outputs.is_output(&it.name)));
    if problem.is_output_only() || (problem.is_mixed() && files.is_empty()) {
        return Ok(OUTPUT_LANGUAGE.to_owned());
    }
    let (mut sources, mut size) = (Vec::new(), 0);
    for file in &files {
        size += blobs.size(file.blob)?.as_u64();
        ensure!(
            size <= LARGEST_SOURCE,
            "the sources pass the limit of 16 MiB at {}; give the sources alone",
            file.name
        );
        sources.push(SourceFile::new(&file.name, blobs.read(file.blob)?));
    }
    match stated.or_else(|| Some(runner.guess_language(&sources)?.id().to_owned())) {
        Some(id) => Ok(id),
        None => bail!(
            "cannot tell the language of {}; name it with --language",
            files.first().map_or("an empty folder", |file| &file.name)
        ),
    }
}

fn print(report: &Report, output: &mut impl Write) -> io::Result<()> {
    if !report.compile_log.is_empty() {
        writeln!(
            output,
            "{}\n",
            package::printable(report.compile_log.trim_end())
        )?;
    }
    let names = report
        .tests
        .iter()
        .map(|test| &test.name)
        .chain(report.groups.iter().map(|group| &group.name));
    let width = names.map(|name| name.chars().count()).max().unwrap_or(0);
    for test in &report.tests {
        let Some(verdict) = test.verdict else {
            continue;
        };
        let said = [&test.message, &test.jury_message]
            .into_iter()
            .find_map(|text| text.lines().next());
        let line = format!(
            "{:width$}  {verdict:3}  {:6} ms  {:7} KiB  {}{}",
            test.name,
            test.time_ms,
            test.memory_kib,
            if test.is_borderline {
                "Near the time limit. "
            } else {
                ""
            },
            said.unwrap_or_default()
        );
        writeln!(output, "{}", package::printable(line.trim_end()))?;
    }
    match report
        .tests
        .iter()
        .filter(|test| test.verdict.is_none())
        .count()
    {
        0 => writeln!(output)?,
        skipped => writeln!(
            output,
            "{skipped} of {} tests skipped\n",
            report.tests.len()
        )?,
    }
    for group in &report.groups {
        let verdict = group.verdict.map_or("-", |verdict| verdict.code());
        writeln!(
            output,
            "{:width$}  {verdict:3}  {} of {}",
            package::printable(&group.name),
            group.score,
            group.max_score
        )?;
    }
    let jury_message = Some(&report.jury_message).filter(|text| !report.flags.contains(text));
    for text in report
        .flags
        .iter()
        .chain([&report.message])
        .chain(jury_message)
        .filter(|text| !text.is_empty() && **text != report.compile_log)
    {
        writeln!(output, "{}", package::printable(text))?;
    }
    if report.is_borderline {
        writeln!(output, "Borderline: timing alone could change this result.")?;
    }
    let Report {
        verdict,
        score,
        max_score,
        time_ms,
        memory_kib,
        ..
    } = report;
    writeln!(
        output,
        "{verdict} ({}): {score} of {max_score} points, {time_ms} ms, {memory_kib} KiB",
        verdict.name()
    )
}
