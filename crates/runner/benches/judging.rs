//! What judging costs, on two cores, against problemtools and Podium's own slower ways.
//!
//! `PROBLEMTOOLS` names a Python environment that has problemtools. Words after `--` choose among
//! `slots`, `rejudge`, `verify`, `contest` and `compare`. `CONTEST` may name a folder of ICPC
//! packages, whose C++ solutions are then verified too.

mod requests;
mod timing;

use std::cell::Cell;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

use podium_problem_core::{BlobStore, Comparison};
use podium_runner::compare::{self, Compared};
use podium_runner::import::import_without_statements;
use podium_runner::judging::{Report, judge_all};
use podium_runner::verify::verify_after;
use podium_runner::{LanguageSettings, Runner, Slot, SourceFile, Watch};
use requests::{judge, routes, sums};
use timing::{HEADING, Outcome, compare, is_chosen, succeed};

const ROUTES: &str = include_str!("programs/routes.cpp");
const COMPARED_BYTES: usize = 100_000_000;

struct Benchmarks {
    folder: PathBuf,
    blobs: BlobStore,
    slots: Vec<Slot>,
}

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let runner = Runner::with_cache(&LanguageSettings::default(), &folder.path().join("cache"))?;
    let benchmarks = Benchmarks {
        folder: folder.path().to_owned(),
        blobs: BlobStore::temporary()?,
        slots: runner.slots(Some(2)),
    };
    println!("{HEADING}");
    for (name, row) in [
        ("slots", Benchmarks::two_slots as fn(&Benchmarks) -> Outcome),
        ("slots", Benchmarks::submissions),
        ("rejudge", Benchmarks::rejudging),
        ("verify", Benchmarks::verifying),
        ("contest", Benchmarks::verifying_contest),
        ("compare", Benchmarks::comparing),
    ] {
        if is_chosen(name) {
            row(&benchmarks)?;
        }
    }
    Ok(())
}

impl Benchmarks {
    fn two_slots(&self) -> Outcome {
        let requests = vec![sums(&self.blobs, 100)?; 10];
        let on = |count: usize| {
            Ok(judge_all(
                &self.slots[..count],
                &self.blobs,
                requests.clone(),
                &Watch::default(),
            )
            .map(drop)?)
        };
        compare(
            "1,000 tiny tests on two slots, against one",
            1,
            5,
            || on(2),
            || on(1),
        )
    }

    /// Each source is new to the cache, as a team's is.
    fn submissions(&self) -> Outcome {
        let source_count = Cell::new(0);
        let on = |count: usize| {
            let requests = (0..6).map(|_| {
                let source = format!(
                    "{ROUTES}// {}\n",
                    source_count.replace(source_count.get() + 1)
                );
                routes(&self.blobs, 50, "cpp", &SourceFile::new("a.cpp", source))
            });
            let requests = requests.collect::<Outcome<Vec<_>>>()?;
            Ok(judge_all(
                &self.slots[..count],
                &self.blobs,
                requests,
                &Watch::default(),
            )
            .map(drop)?)
        };
        let work = "6 C++ submissions of 50 tiny tests on two slots, against one";
        compare(work, 1, 7, || on(2), || on(1))
    }

    fn rejudging(&self) -> Outcome {
        let mut request = sums(&self.blobs, 50)?;
        let earlier = judge(&self.slots[0], &self.blobs, &request, None)?;
        Arc::make_mut(&mut request.problem).tests[25].answer = self.blobs.put_bytes(b"26 \n")?;
        let rejudge = |earlier: Option<&Report>| {
            (0..200)
                .try_for_each(|_| judge(&self.slots[0], &self.blobs, &request, earlier).map(drop))
        };
        let work = "Rejudge 200 after one of 50 tests changes, against a full rerun";
        compare(work, 1, 3, || rejudge(Some(&earlier)), || rejudge(None))
    }

    fn verifying(&self) -> Outcome {
        let package = self.folder.join("routes");
        let write = |name: String, content: String| {
            let path = package.join(name);
            path.parent().map(fs::create_dir_all).transpose()?;
            fs::write(path, content)
        };
        write("problem.yaml".into(), "name: Routes\n".into())?;
        write(
            "problem_statement/problem.en.tex".into(),
            "\\problemname{Routes}\n".into(),
        )?;
        for number in 0..=100 {
            let folder = if number == 0 { "sample" } else { "secret" };
            write(
                format!("data/{folder}/{number:03}.in"),
                format!("2 1\n0 1 {number}\n"),
            )?;
            write(
                format!("data/{folder}/{number:03}.ans"),
                format!("{number}\n"),
            )?;
        }
        for number in 0..6 {
            write(
                format!("submissions/accepted/routes{number}.cpp"),
                ROUTES.into(),
            )?;
        }
        let work = "Verify 6 solutions on 101 tiny tests, against verifyproblem";
        self.verify(work, &[package], 3)
    }

    fn verifying_contest(&self) -> Outcome {
        let Some(contest) = std::env::var_os("CONTEST") else {
            return Ok(());
        };
        let mut packages = fs::read_dir(contest)?
            .map(|entry| Ok(entry?.path()))
            .collect::<Outcome<Vec<_>>>()?;
        packages.retain(|package| package.join("problem.yaml").is_file());
        let work = "Verify a contest's C++ solutions, against verifyproblem";
        // A second round would find the headers of these very sources precompiled.
        self.verify(work, &packages, 0)
    }

    /// Each round works on copies whose sources differ by blank lines, so that none is in the
    /// cache.
    fn verify(&self, work: &str, packages: &[PathBuf], rounds: usize) -> Outcome {
        let (copies, mut sources) = (tempfile::tempdir_in(&self.folder)?, Vec::new());
        succeed(
            Command::new("cp")
                .arg("-r")
                .args(packages)
                .arg(copies.path()),
        )?;
        let copies: Vec<PathBuf> = packages
            .iter()
            .filter_map(|it| Some(copies.path().join(it.file_name()?)))
            .collect();
        for label in copies
            .iter()
            .flat_map(|copy| fs::read_dir(copy.join("submissions")))
            .flatten()
        {
            for solution in fs::read_dir(label?.path()).into_iter().flatten() {
                match solution?.path() {
                    path if path.extension().is_some_and(|it| it == "cpp" || it == "cc") => {
                        sources.push(path)
                    }
                    path if path.is_dir() => fs::remove_dir_all(path)?,
                    path => fs::remove_file(path)?,
                }
            }
        }
        let podium = || {
            for source in &sources {
                File::options()
                    .append(true)
                    .open(source)?
                    .write_all(b"\n")?;
            }
            copies.iter().try_for_each(|package| {
                let (blobs, watch) = (BlobStore::temporary()?, Watch::default());
                let imported = import_without_statements(package, &blobs, &self.slots, &watch)?;
                let (problem, timings) = (Arc::new(imported.problem), imported.timings);
                verify_after(&timings, &problem, &blobs, &self.slots, false, &watch)?;
                Ok(())
            })
        };
        let baseline = || {
            let mut command = Command::new(problemtools()?.join("bin/verifyproblem"));
            // verifyproblem exits with an error for any remark on a package, even though it has run
            // the solutions.
            let stdout = command
                .args(&copies)
                .args(["-p", "submissions", "-j", "2"])
                .output()?
                .stdout;
            let has_run = String::from_utf8_lossy(&stdout).contains("OK: AC");
            Ok(has_run
                .then_some(())
                .ok_or("verifyproblem ran no solution")?)
        };
        compare(work, 1, rounds, podium, baseline)
    }

    fn comparing(&self) -> Outcome {
        let integer = |number: u64, end: &str| format!("{number}{end}");
        let float = |number: u64, digits: usize| format!("{:.digits$}\n", number as f64 / 997.0);
        self.compare_files("integers", "", |it| [integer(it, "\n"), integer(it, "\n")])?;
        self.compare_files("integers, spaced differently", "", |it| {
            [integer(it, " "), integer(it, "\n")]
        })?;
        self.compare_files(
            "floats that differ within 1e-6",
            "float_tolerance 1e-6",
            |it| [float(it, 7), float(it, 9)],
        )
    }

    /// `format_pair` gives a number as the output and as the answer have it.
    fn compare_files(
        &self,
        what: &str,
        flags: &str,
        format_pair: impl Fn(u64) -> [String; 2],
    ) -> Outcome {
        let [output, answer] = ["output", "answer"].map(|name| self.folder.join(name));
        let mut files = [
            BufWriter::new(File::create(&output)?),
            BufWriter::new(File::create(&answer)?),
        ];
        let (mut written, mut number) = (0, 1_u64);
        while written < COMPARED_BYTES {
            number = number * 48_271 % 2_147_483_647;
            let texts = format_pair(number);
            written += texts[1].len();
            files
                .iter_mut()
                .zip(texts)
                .try_for_each(|(file, text)| file.write_all(text.as_bytes()))?;
        }
        files.iter_mut().try_for_each(Write::flush)?;
        let comparison = if flags.is_empty() {
            Comparison::default()
        } else {
            Comparison::numeric(1e-6)
        };
        let podium = || match compare::compare(
            comparison,
            &mut File::open(&output)?,
            &mut File::open(&answer)?,
        )? {
            Compared::Same => Ok(()),
            other => Err(format!("{other:?}").into()),
        };
        let validator = default_validator(&problemtools()?)?;
        let baseline = || {
            let mut command = Command::new(&validator);
            command
                .args([&answer, &answer, &self.folder])
                .args(flags.split_whitespace());
            let status = command
                .stdin(File::open(&output)?)
                .stdout(Stdio::null())
                .status()?;
            Ok((status.code() == Some(42))
                .then_some(())
                .ok_or("problemtools did not accept")?)
        };
        compare(
            &format!("Compare 100 MB of {what}, against problemtools"),
            1,
            3,
            podium,
            baseline,
        )
    }
}

fn problemtools() -> Outcome<PathBuf> {
    Ok(std::env::var_os("PROBLEMTOOLS")
        .ok_or("set PROBLEMTOOLS, or use scripts/bench")?
        .into())
}

fn default_validator(environment: &Path) -> Outcome<PathBuf> {
    let pythons = fs::read_dir(environment.join("lib"))?.flatten();
    let mut paths = pythons.map(|python| {
        python
            .path()
            .join("site-packages/problemtools/support/default_validator")
    });
    Ok(paths
        .find(|path| path.is_file())
        .ok_or("problemtools has no default validator")?)
}
