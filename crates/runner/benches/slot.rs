//! What one slot costs: a tiny test against bubblewrap, and compiling against the plain compiler.

mod timing;

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use bytesize::ByteSize;
use podium_runner::{Build, Compiled, CompiledProgram, LanguageSettings, Runner, Slot, SourceFile};
use podium_sandbox::SandboxLimits;

use timing::{HEADING, Outcome, compare, sample, succeed};

const ROUNDS: usize = 9;
const TESTS: u32 = 200;

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    let slot = Runner::with_cache(&LanguageSettings::default(), &folder.join("cache"))?.slot();
    println!("{HEADING}");
    tiny_test(&slot, folder)?;
    for (language, name, text) in [
        ("cpp", "routes.cpp", include_str!("programs/routes.cpp")),
        ("c", "sum.c", sample("c")?),
        ("java", "Sum.java", sample("java")?),
    ] {
        compiling(&slot, folder, language, name, text)?;
    }
    Ok(())
}

fn compile(slot: &Slot, language: &str, name: &str, text: &str) -> Outcome<CompiledProgram> {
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
        ROUNDS,
        || {
            unseen.push('\n');
            compile(slot, language, name, &unseen).map(drop)
        },
        || compile_plainly(slot, folder, language, name, text),
    )
}

fn tiny_test(slot: &Slot, folder: &Path) -> Outcome {
    let text = sample("c")?;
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
            let mut command = program.command(SandboxLimits::new(
                Duration::from_secs(1),
                ByteSize::mib(256),
            ));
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
        ROUNDS,
        run_alone,
        under_bubblewrap,
    )
}
