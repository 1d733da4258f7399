//! Commands with placeholders. A command is split into words as a shell would split it, but no
//! shell runs it, and a placeholder's value is never split into more words.

use bytesize::ByteSize;

const PLACEHOLDERS: [&str; 9] = [
    "files",
    "arguments",
    "entry",
    "folder",
    "home",
    "memory",
    "headroom",
    "heap",
    "stack",
];

/// The values of the placeholders.
#[derive(Clone, Copy, Default)]
pub(crate) struct Placeholders<'text> {
    pub files: &'text [String],
    pub arguments: &'text [String],
    pub entry: &'text str,
    pub home: &'text str,
    pub memory: ByteSize,
    /// The part of `memory`, from 0 to 1, that `{heap}` leaves out.
    pub heap_cut: f64,
}

/// Memory beyond the limit for a garbage collector's young generation, so that live data can fill
/// the limit.
pub(crate) fn headroom(memory: ByteSize) -> ByteSize {
    ByteSize::mib((mebibytes(memory) / 8).max(16))
}

/// The stack that a runtime is told to allow. 1 GiB is the largest that the JVM accepts.
pub(crate) fn stack(memory: ByteSize) -> ByteSize {
    memory.min(ByteSize::gib(1))
}

fn mebibytes(size: ByteSize) -> u64 {
    size.0.div_ceil(bytesize::MIB)
}

pub(crate) fn words(command: &str) -> Vec<String> {
    shlex::split(command).unwrap_or_default()
}

pub(crate) fn check(command: &str) -> Result<(), String> {
    shlex::split(command).ok_or("has a quotation mark that is not closed")?;
    let mut names = command
        .split('{')
        .skip(1)
        .filter_map(|rest| Some(rest.split_once('}')?.0));
    match names.find(|name| !PLACEHOLDERS.contains(name)) {
        Some(name) => Err(format!(
            "has {{{name}}}, which is none of {{{}}}",
            PLACEHOLDERS.join("}, {")
        )),
        None => Ok(()),
    }
}

impl Placeholders<'_> {
    pub fn expand(&self, words: &[String]) -> Vec<String> {
        let mut expanded = Vec::new();
        for word in words {
            match word.as_str() {
                "{files}" => expanded.extend_from_slice(self.files),
                "{arguments}" => expanded.extend_from_slice(self.arguments),
                word => expanded.push(self.fill(word)),
            }
        }
        expanded
    }

    pub fn fill(&self, word: &str) -> String {
        let mut parts = word.split('{');
        let mut filled = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            match part
                .split_once('}')
                .and_then(|(name, rest)| Some((self.get(name)?, rest)))
            {
                Some((value, rest)) => filled.extend([&value, rest]),
                None => filled.extend(["{", part]),
            }
        }
        filled
    }

    fn get(&self, name: &str) -> Option<String> {
        let (memory, headroom) = (mebibytes(self.memory), mebibytes(headroom(self.memory)));
        Some(match name {
            "entry" => self.entry.to_owned(),
            "folder" => podium_sandbox::PROGRAM_FOLDER.to_owned(),
            "home" => self.home.to_owned(),
            "memory" => memory.to_string(),
            "headroom" => headroom.to_string(),
            "heap" => (memory - (memory as f64 * self.heap_cut) as u64 + headroom).to_string(),
            "stack" => mebibytes(stack(self.memory)).to_string(),
            _ => return None,
        })
    }
}
