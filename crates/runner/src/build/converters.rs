//! Pandoc, Poppler and Ghostscript, each run in the sandbox on one file.

use std::cell::Cell;
use std::io::Read;
use std::time::Duration;

use bytesize::ByteSize;
use podium_formats::statement::{Converted, Drawing, Tools};
use podium_sandbox::{Command, RunReport, SandboxLimits, memory_file};

use crate::language::Tool;
use crate::{Slot, SlotError};

const TIME: Duration = Duration::from_secs(30);
/// Once a statement's conversions have taken this long together, the remaining conversions are
/// refused.
const TOTAL_TIME: Duration = Duration::from_secs(120);
const MEMORY: ByteSize = ByteSize::gib(1);
const OUTPUT: ByteSize = ByteSize::mib(32);
/// Where Debian keeps the fonts of drawings that embed none.
const FONT_FOLDERS: [&str; 3] = ["/etc/fonts", "/etc/ghostscript", "/var/lib/ghostscript"];

const PANDOC: &str = "--from=latex --to=html --mathjax --wrap=none --no-highlight --verbose source";
const POPPLER: &str = "-png -r 144 -singlefile -cropbox source";
const GHOSTSCRIPT: &str = "-q -dSAFER -dBATCH -dNOPAUSE -dEPSCrop -dUseCropBox -dLastPage=1 -r144 \
    -dTextAlphaBits=4 -dGraphicsAlphaBits=4 -sDEVICE=png16m -sstdout=%stderr -sOutputFile=- source";

pub(super) struct Converters<'a> {
    slot: Option<&'a Slot>,
    spent: Cell<Duration>,
    was_cancelled: Cell<bool>,
}

impl<'a> Converters<'a> {
    pub fn new(slot: Option<&'a Slot>) -> Self {
        Self {
            slot,
            spent: Cell::default(),
            was_cancelled: Cell::new(false),
        }
    }

    /// A failed conversion is only a warning, so a cancellation has to be reported separately.
    pub fn finish(self) -> Result<(), SlotError> {
        if self.was_cancelled.get() {
            return Err(SlotError::Cancelled);
        }
        Ok(())
    }

    /// The tool's output and its log.
    fn convert(&self, name: &str, words: &str, source: &[u8]) -> Result<(Vec<u8>, String), String> {
        let tool = Tool::candidates(name).into_iter().next();
        let tool = tool.ok_or_else(|| format!("{name} is not installed"))?;
        let slot = self
            .slot
            .ok_or_else(|| format!("there is no slot to run {name} on"))?;
        if self.spent.get() > TOTAL_TIME {
            return Err(format!("converting has taken more than {TOTAL_TIME:?}"));
        }
        let mut report = run(slot, &tool, words, source).map_err(|error| {
            self.was_cancelled
                .update(|was| was || matches!(error, SlotError::Cancelled));
            format!("{name} could not be run ({error})")
        })?;
        self.spent.update(|spent| spent + report.wall);
        let log = String::from_utf8_lossy(&report.stderr).into_owned();
        if !report.ending.is_success() {
            let lines = log.lines().skip_while(|line| line.starts_with("[INFO]"));
            let text = lines.take(2).collect::<Vec<_>>().join(" ");
            return Err(format!("{name} {} ({text:.200})", report.ending));
        }
        let mut output = Vec::new();
        report
            .stdout
            .read_to_end(&mut output)
            .map_err(|error| error.to_string())?;
        Ok((output, log))
    }
}

fn run(slot: &Slot, tool: &Tool, words: &str, source: &[u8]) -> Result<RunReport, SlotError> {
    let limits = SandboxLimits {
        output: OUTPUT,
        ..SandboxLimits::new(TIME, MEMORY)
    };
    let mut command = Command::new(&tool.path, limits);
    command
        .args(words.split_whitespace())
        .stack(ByteSize::mib(8))
        .place("source", memory_file(source)?);
    let fonts = FONT_FOLDERS.map(std::path::PathBuf::from).into_iter();
    for path in fonts.filter(|path| path.is_dir()).chain(tool.shown()) {
        command.show(&path, &path);
    }
    slot.run(command)
}

impl Tools for Converters<'_> {
    fn latex_to_html(&self, latex: &str) -> Result<Converted, String> {
        let (html, log) = self.convert("pandoc", PANDOC, latex.as_bytes())?;
        let html = String::from_utf8_lossy(&html).into_owned();
        Ok(Converted { html, log })
    }

    fn drawing_to_png(&self, drawing: Drawing, bytes: &[u8]) -> Result<Vec<u8>, String> {
        let ghostscript = || self.convert("gs", GHOSTSCRIPT, bytes);
        let converted = match drawing {
            Drawing::Pdf => self
                .convert("pdftoppm", POPPLER, bytes)
                .or_else(|first| ghostscript().map_err(|second| format!("{first}, and {second}"))),
            Drawing::PostScript => ghostscript(),
        };
        converted.map(|(png, _)| png)
    }
}
