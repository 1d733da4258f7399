//! `podium verify`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use podium_runner::verify::{Agreement, Verified, verify_after};
use podium_runner::{LanguageSettings, Runner, Slot};
use serde::Serialize;

use crate::package::{self, ProgressLine, printable};

/// Judge the jury's solutions against their labels
#[derive(clap::Args)]
pub struct Arguments {
    /// The problems: folders or archives, in any supported format
    #[arg(required = true, value_name = "PACKAGE")]
    packages: Vec<PathBuf>,
    /// How many programs run at once. By default, one for each core that can be spared
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    slots: Option<u16>,
    /// Also run the tests that can no longer change a result
    #[arg(long)]
    all_tests: bool,
    /// Print every solution's report as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Verification {
    ok: bool,
    problems: Vec<VerifiedProblem>,
}

#[derive(Default, Serialize)]
struct VerifiedProblem {
    package: String,
    /// Why the package was refused, or could not be judged.
    error: Option<String>,
    id: String,
    name: String,
    format: String,
    tests: usize,
    time_limit_ms: u128,
    warnings: Vec<String>,
    solutions: Vec<Verified>,
}

/// Succeeds only if every package imports, and every labelled solution gets the result that its
/// label expects.
pub fn run(arguments: Arguments) -> anyhow::Result<ExitCode> {
    let slots = Runner::new(&LanguageSettings::default())?.slots(arguments.slots.map(usize::from));
    let mut output = io::stdout().lock();
    let mut problems = Vec::new();
    for path in &arguments.packages {
        let mut problem =
            verify_package(path, &slots, arguments.all_tests).unwrap_or_else(|error| {
                VerifiedProblem {
                    error: Some(format!("{error:#}")),
                    ..VerifiedProblem::default()
                }
            });
        problem.package = path.display().to_string();
        match &problem.error {
            Some(error) => eprintln!("error: {}", printable(error)),
            None if !arguments.json => print(&problem, &mut output)?,
            None => {}
        }
        problems.push(problem);
    }
    let count = |agreement: Agreement| {
        let solutions = problems.iter().flat_map(|problem| &problem.solutions);
        solutions
            .filter(|solution| solution.agreement == agreement)
            .count()
    };
    let refused = problems
        .iter()
        .filter(|problem| problem.error.is_some())
        .count();
    let ok = count(Agreement::Disagrees) + count(Agreement::NotJudged) + refused == 0;
    if arguments.json {
        writeln!(
            output,
            "{}",
            serde_json::to_string_pretty(&Verification { ok, problems })?
        )?;
    } else if refused < problems.len() {
        write!(output, "Solutions that agree: {}", count(Agreement::Agrees))?;
        for (number, what) in [
            (count(Agreement::Disagrees), "Disagree"),
            (count(Agreement::NotJudged), "Not judged"),
            (count(Agreement::Unlabelled), "Unlabelled"),
            (refused, "Packages refused"),
        ] {
            if number > 0 {
                write!(output, ". {what}: {number}")?;
            }
        }
        writeln!(output, ".")?;
    }
    Ok(if ok {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

fn verify_package(
    path: &Path,
    slots: &[Slot],
    runs_all_tests: bool,
) -> anyhow::Result<VerifiedProblem> {
    let meter = ProgressLine::new(path)?;
    let (mut imported, blobs) = package::open(path, slots, &meter.watch)?;
    let problem = Arc::new(imported.problem);
    let solutions = verify_after(
        &imported.timings,
        &problem,
        &blobs,
        slots,
        runs_all_tests,
        &meter.watch,
    )?;
    if !solutions.iter().any(Verified::is_accepted) {
        let warning = match solutions.is_empty() {
            true => "The package has no solutions to verify.",
            false => "No solution is accepted, so nothing shows that the problem can be solved.",
        };
        imported.warnings.push(warning.to_owned());
    }
    Ok(VerifiedProblem {
        solutions,
        id: imported.id,
        name: problem.name.clone(),
        format: imported.format,
        tests: problem.tests.len(),
        time_limit_ms: problem.limits.time.as_millis(),
        warnings: imported.warnings,
        ..VerifiedProblem::default()
    })
}

fn print(problem: &VerifiedProblem, output: &mut impl Write) -> io::Result<()> {
    let VerifiedProblem {
        id,
        name,
        format,
        tests,
        time_limit_ms,
        ..
    } = problem;
    let mut lines = vec![format!(
        "{id}: {name} ({format}, {tests} tests, {time_limit_ms} ms)"
    )];
    lines.extend(
        problem
            .warnings
            .iter()
            .map(|warning| format!("  warning: {warning}")),
    );
    let width = problem
        .solutions
        .iter()
        .map(|it| it.name.chars().count())
        .max()
        .unwrap_or(0);
    for solution in &problem.solutions {
        let mark = match solution.agreement {
            Agreement::Agrees => "ok",
            Agreement::Disagrees => "DISAGREES",
            Agreement::Unlabelled => "unlabelled",
            Agreement::NotJudged => "NOT JUDGED",
        };
        let result = solution.report.as_ref().map(|report| {
            format!(
                "{:3}  {:>6}  {:6} ms{}",
                report.verdict,
                report.score,
                report.time_ms,
                if report.is_borderline {
                    "  borderline"
                } else {
                    ""
                }
            )
        });
        lines.push(format!(
            "  {mark:10}  {:width$}  {}",
            solution.name,
            result.unwrap_or_default()
        ));
        let flags = solution.report.iter().flat_map(|report| &report.flags);
        let notes = flags
            .filter(|flag| !solution.explanation.contains(*flag))
            .chain([&solution.explanation]);
        lines.extend(
            notes
                .flat_map(|note| note.lines())
                .map(|line| format!("{:14}{line}", "")),
        );
    }
    lines
        .iter()
        .try_for_each(|line| writeln!(output, "{}", printable(line.trim_end())))?;
    writeln!(output)
}
