//! What one slot costs on one core, against bubblewrap, the plain compilers and bare runs.
//!
//! Words after `--` choose among `tiny`, `compile` and `whole`.

mod requests;
mod timing;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use nix::sched::{CpuSet, sched_getcpu, sched_setaffinity};
use nix::unistd::Pid;
use podium_problem_core::BlobStore;
use podium_runner::judging::JudgingRequest;
use podium_runner::{Build, Compiled, LanguageSettings, Runner, Slot, SourceFile};

use requests::{judge, routes, sums};
use timing::{HEADING, Outcome, compare, is_chosen, sample, succeed};

const ROUNDS: usize = 9;
const CPP: &str = include_str!("programs/routes.cpp");
const JAVA: &str = include_str!("programs/Routes.java");
const WHOLE_LIBRARY: &str = "#include <bits/stdc++.h>\n";

struct Benchmarks {
    folder: PathBuf,
    blobs: BlobStore,
    slot: Slot,
}

fn main() -> Outcome {
    let mut one_core = CpuSet::new();
    one_core.set(sched_getcpu()?)?;
    sched_setaffinity(Pid::from_raw(0), &one_core)?;
    let folder = tempfile::tempdir()?;
    let runner = Runner::with_cache(&LanguageSettings::default(), &folder.path().join("cache"))?;
    let benchmarks = Benchmarks {
        folder: folder.path().to_owned(),
        blobs: BlobStore::temporary()?,
        slot: runner.slot(),
    };
    println!("{HEADING}");
    for (name, rows) in [
        ("tiny", Benchmarks::tiny_test as fn(&Benchmarks) -> Outcome),
        ("compile", Benchmarks::compiling),
        ("whole", Benchmarks::whole_judging),
    ] {
        if is_chosen(name) {
            rows(&benchmarks)?;
        }
    }
    Ok(())
}

impl Benchmarks {
    /// Runs the language's own command on the host, with no speedup.
    fn compile_plainly(&self, language: &str, source: &SourceFile) -> Outcome {
        let line = match language {
            // Podium's flags for these are speedups too.
            "java" => "javac {files}".to_owned(),
            "kotlin" => "kotlinc -J-XX:-PrintWarnings {files}".to_owned(),
            _ => {
                (self
                    .slot
                    .runner()
                    .language(language)
                    .ok_or(language)?
                    .info())
                .compile_command
            }
        };
        let line = line
            .replace("{files}", &source.name)
            .replace("{arguments}", "");
        let words: Vec<&str> = line.split_whitespace().collect();
        fs::write(self.folder.join(&source.name), &source.content)?;
        succeed(
            Command::new(words[0])
                .args(&words[1..])
                .current_dir(&self.folder),
        )
    }

    fn run_on_each_test(&self, words: &[&str], request: &JudgingRequest) -> Outcome {
        request.problem.tests.iter().try_for_each(|test| {
            let mut command = Command::new(words[0]);
            command.args(&words[1..]).current_dir(&self.folder);
            succeed(command.stdin(self.blobs.file(test.input)?))
        })
    }

    fn tiny_test(&self) -> Outcome {
        const TESTS: u32 = 200;
        let request = sums(&self.blobs, TESTS)?;
        self.compile_plainly("c", &SourceFile::new("sum.c", sample("c")?))?;
        let bwrap = ["bwrap", "--unshare-all", "--ro-bind", "/", "/", "./program"];
        compare(
            "One tiny test, all in, against bwrap",
            TESTS,
            ROUNDS,
            || judge(&self.slot, &self.blobs, &request, None).map(drop),
            || self.run_on_each_test(&bwrap, &request),
        )
    }

    fn compiling(&self) -> Outcome {
        for (language, name, text) in [
            ("cpp", "routes.cpp", CPP),
            ("java", "Routes.java", JAVA),
            ("kotlin", "routes.kt", include_str!("programs/routes.kt")),
        ] {
            let source = SourceFile::new(name, text);
            let mut unseen = source.clone();
            let podium = || {
                unseen.content.push(b'\n');
                match self
                    .slot
                    .compile(&Build::new(language, vec![unseen.clone()]))?
                {
                    Compiled::Program(_) => Ok(()),
                    Compiled::Rejected { log } => Err(log.into()),
                }
            };
            let work = format!("Compile {name}, against the plain compiler");
            compare(&work, 1, 5, podium, || {
                self.compile_plainly(language, &source)
            })?;
        }
        Ok(())
    }

    fn whole_judging(&self) -> Outcome {
        const OWN: &str = "algorithm climits iostream queue vector";
        const RARE: [&str; ROUNDS + 1] = [
            "cassert", "cctype", "cerrno", "cfloat", "clocale", "csignal", "cstdarg", "cstddef",
            "cstdint", "ctime",
        ];
        let starting =
            |start: &str| SourceFile::new("routes.cpp", CPP.replace(WHOLE_LIBRARY, start));
        let including = |names: &str| {
            let lines = names.split(' ').map(|name| format!("#include <{name}>\n"));
            starting(&String::from_iter(lines))
        };
        self.judge_whole(
            "C++ with a list of headers never seen before",
            "cpp",
            |round| including(&format!("{OWN} {}", RARE[round])),
        )?;
        self.judge_whole("C++ with its own list of headers", "cpp", |_| {
            including(OWN)
        })?;
        for (what, lines) in [
            (
                "comments and macros",
                "/* Routes */\n#define ll long long\n#ifdef LOCAL\n#define _GLIBCXX_DEBUG\n#endif\n",
            ),
            (
                "pragmas",
                "#pragma GCC optimize(\"O3,unroll-loops\")\n#define NDEBUG\n",
            ),
        ] {
            let work = format!("C++ with {what} before its headers");
            self.judge_whole(&work, "cpp", |_| {
                starting(&format!("{lines}{WHOLE_LIBRARY}"))
            })?;
        }
        self.judge_whole("Java", "java", |_| SourceFile::new("Routes.java", JAVA))
    }

    /// `source_of` gives each round's source. Blank lines make it new to the cache, as a team's is.
    fn judge_whole(
        &self,
        what: &str,
        language: &str,
        source_of: impl Fn(usize) -> SourceFile,
    ) -> Outcome {
        let mut rounds = Vec::new();
        for round in 0..=ROUNDS {
            let mut source = source_of(round);
            source.content.extend(b"\n".repeat(round));
            rounds.push((routes(&self.blobs, 30, language, &source)?, source));
        }
        let program = self.folder.join("program").display().to_string();
        let run = match language {
            "java" => vec!["java", "Routes"],
            _ => vec![program.as_str()],
        };
        let (mut ours, mut theirs) = (rounds.iter(), rounds.iter());
        let podium = || {
            let (request, _) = ours.next().ok_or("no round is left")?;
            judge(&self.slot, &self.blobs, request, None).map(drop)
        };
        let baseline = || {
            let (request, source) = theirs.next().ok_or("no round is left")?;
            self.compile_plainly(language, source)?;
            self.run_on_each_test(&run, request)
        };
        let work = format!("{what}, on 30 tests, against a plain compile and bare runs");
        compare(&work, 1, ROUNDS, podium, baseline)
    }
}
