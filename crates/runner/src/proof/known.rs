//! Compiles and runs programs whose results are known.
//!
//! A built-in language has one program, which reads two numbers, a depth to recurse to and the MiB
//! to fill, and prints the sum of all four. Any other language has only its `sample`.

use std::time::Duration;

use bytesize::ByteSize;
use podium_problem_core::languages::{self, LanguageDefinition};
use podium_sandbox::{SandboxLimits, memory_file};

use crate::{Build, Compiled, CompiledProgram, Language, Slot, SlotError, SourceFile};

const MEMORY_LIMIT_MIB: u64 = 256;
const FILLED_MIB: u64 = 200;
const DEPTH: u64 = 100_000;
/// So long that only a program that hangs reaches it.
const TIME_LIMIT: Duration = Duration::from_secs(30);

/// By language id.
const PROGRAMS: [(&str, &str); 10] = [
    ("c", include_str!("programs/known.c")),
    ("cpp", include_str!("programs/known.cpp")),
    ("csharp", include_str!("programs/known.cs")),
    ("go", include_str!("programs/known.go")),
    ("java", include_str!("programs/known.java")),
    ("javascript", include_str!("programs/known.js")),
    ("kotlin", include_str!("programs/known.kt")),
    ("pascal", include_str!("programs/known.pas")),
    ("python3", include_str!("programs/known.py")),
    ("rust", include_str!("programs/known.rs")),
];

/// Which known programs to run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    /// Only the one that adds two numbers.
    Sum,
    /// Also deep recursion, and memory near the limit.
    Full,
}

/// Fails with [`SlotError::Unfit`] if a known program gives anything but its result. The compiler
/// runs unless the compile cache has seen this `salt`.
pub(crate) fn run(
    slot: &Slot,
    language: &Language,
    extent: Extent,
    salt: u64,
) -> Result<(), SlotError> {
    let definition = language.definition();
    let known = program_of(definition);
    let source = known.unwrap_or(&definition.sample);
    if source.is_empty() {
        return Ok(());
    }
    let name = format!("known.{}", definition.extensions[0]);
    let file = SourceFile::new(name, salted(source, salt).as_str());
    let program = match slot.compile(&Build::new(&definition.id, vec![file]))? {
        Compiled::Program(program) => program,
        Compiled::Rejected { log } => {
            let reason = format!("a right program did not compile: {:.500}", log.trim());
            return Err(unfit(language, reason));
        }
    };
    let expect = |what, numbers: &[u64]| expect_sum(slot, language, &program, what, numbers);
    if known.is_none() {
        return expect("a right program", &[20, 22]);
    }
    expect("a right program", &[20, 22, 0, 0])?;
    if extent == Extent::Full && has_usual_room(definition) {
        expect("a program that recurses deeply", &[20, 22, DEPTH, 0])?;
        let filling = [20, 22, 0, FILLED_MIB];
        expect("a program that uses most of its memory", &filling)?;
    }
    Ok(())
}

/// The row of a built-in language, unless the organizer has replaced it with a language of the
/// same id.
fn built_in(definition: &LanguageDefinition) -> Option<&'static LanguageDefinition> {
    languages::by_id(&definition.id).filter(|it| it.sample == definition.sample)
}

fn program_of(definition: &LanguageDefinition) -> Option<&'static str> {
    let row = built_in(definition)?;
    let id = row.variant_of.as_ref().unwrap_or(&row.id);
    PROGRAMS.iter().find(|it| it.0 == id).map(|it| it.1)
}

/// An organizer's own run command or memory factor may grant less stack or memory on purpose.
fn has_usual_room(definition: &LanguageDefinition) -> bool {
    built_in(definition).is_some_and(|it| it.run == definition.run)
        && definition.memory_factor >= 1.0
}

/// Spells the salt in blank lines, which need no knowledge of the language's comments.
fn salted(source: &str, salt: u64) -> String {
    let lines = (0..u64::BITS).map(|bit| if (salt >> bit) & 1 == 1 { " \n" } else { "\n" });
    std::iter::once(source).chain(lines).collect()
}

fn expect_sum(
    slot: &Slot,
    language: &Language,
    program: &CompiledProgram,
    what: &str,
    numbers: &[u64],
) -> Result<(), SlotError> {
    let limits = SandboxLimits::new(TIME_LIMIT, ByteSize::mib(MEMORY_LIMIT_MIB));
    let mut command = program.command(limits);
    let granted = slot.check_limits(&command);
    granted.map_err(|error| unfit(language, error.to_string()))?;
    let words: Vec<String> = numbers.iter().map(u64::to_string).collect();
    command.stdin(memory_file((words.join(" ") + "\n").as_bytes())?);
    let report = slot.run(command)?;
    let output = std::io::read_to_string(&report.stdout).unwrap_or_default();
    let (output, sum) = (output.trim(), numbers.iter().sum::<u64>().to_string());
    let reason = if !report.ending.is_success() {
        let errors = String::from_utf8_lossy(&report.stderr);
        format!("{what} {}. {:.500}", report.ending, errors.trim())
    } else if output != sum {
        format!("{what} printed \"{output:.100}\" instead of {sum}")
    } else {
        return Ok(());
    };
    Err(unfit(language, reason))
}

fn unfit(language: &Language, reason: String) -> SlotError {
    SlotError::Unfit {
        language: language.id().to_owned(),
        reason: reason.trim_end_matches(['.', ' ']).to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use podium_problem_core::languages;

    #[test]
    fn every_built_in_language_has_a_known_program() {
        for language in languages::built_in() {
            assert!(super::program_of(language).is_some(), "{}", language.id);
        }
    }
}
