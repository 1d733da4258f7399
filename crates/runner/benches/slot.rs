//! What one slot costs: a tiny test against bubblewrap, and compiling against the plain compiler.
//!
//! The two sides of a row take turns, so that both meet the same machine. Each figure is a median.

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use bytesize::ByteSize;
use podium_runner::{Build, Compiled, LanguageSettings, Program, Runner, Slot, SourceFile};
use podium_sandbox::Limits;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const ROUNDS: usize = 9;
const TESTS: u32 = 200;

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    let slot = Runner::with_cache(&LanguageSettings::default(), &folder.join("cache"))?.slot();
    println!("| Work | Podium | Baseline | Ratio |\n|---|---|---|---|");
    tiny_test(&slot, folder)?;
    for (language, name, text) in [
        ("cpp", "routes.cpp", include_str!("programs/routes.cpp")),
        ("c", "sum.c", include_str!("../src/language/samples/sum.c")),
        (
            "java",
            "Sum.java",
            include_str!("../src/language/samples/sum.java"),
        ),
    ] {
        compiling(&slot, folder, language, name, text)?;
    }
    Ok(())
}

/// Each side does `count` pieces of the work. The first round warms both up.
fn compare(
    work: &str,
    count: u32,
    mut podium: impl FnMut() -> Outcome,
    mut baseline: impl FnMut() -> Outcome,
) -> Outcome {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..=ROUNDS {
        let sides: [&mut dyn FnMut() -> Outcome; 2] = [&mut podium, &mut baseline];
        for (side, times) in sides.into_iter().zip(&mut times) {
            let started = Instant::now();
            side()?;
            times.push(started.elapsed() / count);
        }
    }
    let [ours, theirs] = times.map(|mut times| {
        times[1..].sort();
        times[1 + ROUNDS / 2]
    });
    let ratio = ours.div_duration_f64(theirs);
    println!("| {work} | {ours:.2?} | {theirs:.2?} | {ratio:.2} |");
    Ok(())
}

fn succeed(command: &mut Command) -> Outcome {
    let status = command.stdout(Stdio::null()).status()?;
    match status.success() {
        true => Ok(()),
        false => Err(format!("{command:?} ended with {status}").into()),
    }
}

fn compile(slot: &Slot, language: &str, name: &str, text: &str) -> Outcome<Program> {
    match slot.compile(&Build::new(language, vec![SourceFile::new(name, text)]))? {
        Compiled::Program(program) => Ok(program),
        Compiled::Rejected { log } => Err(log.into()),
    }
}

/// Runs the language's own command on the host, with no speedup. It leaves `program` in `folder`.
fn compile_plainly(slot: &Slot, folder: &Path, language: &str, name: &str, text: &str) -> Outcome {
    let language = slot.runner().language(language).ok_or(language)?;
    let line = language.info().compile_command;
    let line = line.replace("{files}", name).replace("{arguments}", "");
    let words: Vec<&str> = line.split_whitespace().collect();
    fs::write(folder.join(name), text)?;
    succeed(Command::new(words[0]).args(&words[1..]).current_dir(folder))
}

fn compiling(slot: &Slot, folder: &Path, language: &str, name: &str, text: &str) -> Outcome {
    let mut unseen = text.to_owned();
    compare(
        &format!("Compile {name}, against the plain compiler"),
        1,
        || {
            unseen.push('\n');
            compile(slot, language, name, &unseen).map(drop)
        },
        || compile_plainly(slot, folder, language, name, text),
    )
}

fn tiny_test(slot: &Slot, folder: &Path) -> Outcome {
    let text = include_str!("../src/language/samples/sum.c");
    let program = compile(slot, "c", "sum.c", text)?;
    compile_plainly(slot, folder, "c", "sum.c", text)?;
    let input = folder.join("input");
    fs::write(&input, "20 22\n")?;
    let under_bubblewrap = || {
        (0..TESTS).try_for_each(|_| {
            let mut bwrap = Command::new("bwrap");
            bwrap.args(["--unshare-all", "--ro-bind", "/", "/"]);
            succeed(bwrap.arg(folder.join("program")).stdin(File::open(&input)?))
        })
    };
    let run_alone = || {
        (0..TESTS).try_for_each(|_| {
            let mut command =
                program.command(Limits::new(Duration::from_secs(1), ByteSize::mib(256)));
            command.stdin(File::open(&input)?);
            match slot.run(command)?.ending {
                ending if ending.is_success() => Ok(()),
                ending => Err(format!("the program {ending}").into()),
            }
        })
    };
    compare(
        "One tiny run, against bwrap",
        TESTS,
        run_alone,
        under_bubblewrap,
    )
}
