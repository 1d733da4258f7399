//! Keeps a machine's own faults from becoming verdicts.
//!
//! A [`Prover`] runs a language's `known` programs before the first step that needs the language.
//! It runs them again before it hands out a failure that the machine itself could have caused.

pub(crate) mod known;
mod memory;

use std::collections::{BTreeSet, HashMap, VecDeque};
use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::{Mutex, MutexGuard};
use podium_problem_core::languages::{self, Platform};
use podium_problem_core::{BlobStore, NamedFile, Program};
use podium_rules::Verdict;

use self::known::Extent;
use crate::judging::{self, JudgingRequest, Step, StepRequest, StepResult};
use crate::{Language, Slot, SlotError};

/// The least time between two full proofs that a crash or a memory error asks for.
const FULL_PROOF_INTERVAL: Duration = Duration::from_secs(60);
/// For this long after a proof has confirmed one failure of a submission, its others need none.
const CONFIRMATION_LIFETIME: Duration = Duration::from_secs(2);
const MAX_RECENT_SUBMISSIONS: usize = 256;
const CANCEL_CHECK_INTERVAL: Duration = Duration::from_millis(20);

/// One machine's proofs. All its slots share one `Prover`.
#[derive(Default)]
pub struct Prover {
    /// By language id. A slot holds a language's lock while it proves that language.
    standings: Mutex<HashMap<String, Arc<Mutex<Standing>>>>,
    /// Newest first.
    recent: Mutex<VecDeque<RecentSubmission>>,
}

/// A submission that has run a test on this machine.
struct RecentSubmission {
    files: Vec<NamedFile>,
    /// When a proof last passed after one of its tests had failed.
    confirmed: Option<Instant>,
}

#[derive(Default)]
enum Standing {
    #[default]
    Unknown,
    Proven {
        /// The salt of the program that was last compiled.
        salt: u64,
        /// When this process last ran all the known programs.
        fully: Option<Instant>,
    },
    /// Lasts until a step asks for a new proof.
    Unfit(String),
}

/// What a step's result could be blamed on, other than the submission.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Suspect {
    Compiler,
    /// The submission has failed its first test here, so it may have been compiled wrongly.
    CompiledCode,
    Runtime,
    StackOrMemory,
}

impl Prover {
    /// As [`judging::perform`], but fails with [`SlotError::Unfit`] in place of any result that a
    /// broken language could have caused.
    pub fn perform(
        &self,
        slot: &Slot,
        blobs: &BlobStore,
        request: &JudgingRequest,
        task: &StepRequest,
    ) -> Result<StepResult, SlotError> {
        let installed = |id: &str| slot.runner().language(id).filter(|it| it.is_installed());
        let own = installed(&request.language);
        if task.is_proof {
            if let Some(language) = own {
                let standing = self.standing(language);
                let mut standing = lock(slot, &standing)?;
                standing.prove(slot, language, Extent::Full, new_salt())?;
            }
            let compile_log = String::new();
            return Ok(StepResult::Prepared { compile_log });
        }
        let programs = request.problem.programs();
        let ids: BTreeSet<&str> = programs.iter().filter_map(|it| language_of(it.1)).collect();
        let of_jury: Vec<&Language> = ids.into_iter().filter_map(installed).collect();
        for language in own.iter().chain(&of_jury) {
            let standing = self.standing(language);
            lock(slot, &standing)?.require(slot, language)?;
        }
        let result = judging::perform(slot, blobs, request, task)?;
        if let (Step::Test { index }, StepResult::Tested(report)) = (task.step, &result)
            && let Some(test) = request.problem.tests.get(index)
        {
            let limits = request.problem.limits.of(test, &request.language);
            memory::check(report, limits.memory)?;
        }
        let verdict = match &result {
            StepResult::Prepared { .. } => return Ok(result),
            StepResult::Tested(test) => test.verdict.unwrap_or(Verdict::JudgeError),
            StepResult::Decided(report) => report.verdict,
        };
        let recent = self.recent.lock();
        let earlier = recent.iter().find(|it| it.files == request.files);
        let confirmed = earlier.map(|it| it.confirmed);
        drop(recent);
        let suspect = match (verdict, confirmed) {
            (Verdict::Accepted, _) => None,
            (Verdict::CompileError | Verdict::ValidatorError, _) => Some(Suspect::Compiler),
            (_, None) => Some(Suspect::CompiledCode),
            (_, Some(Some(at))) if at.elapsed() < CONFIRMATION_LIFETIME => None,
            (Verdict::RuntimeError | Verdict::MemoryLimit, _) => Some(Suspect::StackOrMemory),
            _ => Some(Suspect::Runtime),
        };
        // A checker whose interpreter is broken can exit with the code that means a wrong answer.
        let (own, of_jury) = match verdict {
            Verdict::ValidatorError => (None, &of_jury[..]),
            Verdict::WrongAnswer => (own, &of_jury[..]),
            _ => (own, &[][..]),
        };
        if let Some(suspect) = suspect {
            for language in own.iter().chain(of_jury) {
                let standing = self.standing(language);
                lock(slot, &standing)?.confirm(slot, language, suspect)?;
            }
        }
        if suspect != Some(Suspect::Compiler) {
            let mut recent = self.recent.lock();
            recent.retain(|it| it.files != request.files);
            recent.push_front(RecentSubmission {
                files: request.files.clone(),
                confirmed: suspect.map(|_| Instant::now()).or(confirmed.flatten()),
            });
            recent.truncate(MAX_RECENT_SUBMISSIONS);
        }
        Ok(result)
    }

    fn standing(&self, language: &Language) -> Arc<Mutex<Standing>> {
        let mut standings = self.standings.lock();
        Arc::clone(standings.entry(language.id().to_owned()).or_default())
    }
}

impl Standing {
    /// Proves the language, unless this process or an earlier one has done so.
    fn require(&mut self, slot: &Slot, language: &Language) -> Result<(), SlotError> {
        match self {
            Self::Proven { .. } => Ok(()),
            Self::Unfit(reason) => Err(SlotError::Unfit {
                language: language.id().to_owned(),
                reason: reason.clone(),
            }),
            Self::Unknown => {
                let note: Option<String> =
                    slot.runner().caches().disk.read_note(&note_key(language));
                let Some(salt) = note.and_then(|it| it.parse().ok()) else {
                    return self.prove(slot, language, Extent::Full, new_salt());
                };
                *self = Self::Proven { salt, fully: None };
                Ok(())
            }
        }
    }

    /// Repeats as much of the proof as can clear the suspect.
    fn confirm(
        &mut self,
        slot: &Slot,
        language: &Language,
        suspect: Suspect,
    ) -> Result<(), SlotError> {
        let Self::Proven { salt, fully } = *self else {
            return self.require(slot, language);
        };
        // The JVM's compilers take seconds, which only a compile error is worth.
        let compiles_quickly = language.definition().platform == Platform::Native;
        match suspect {
            Suspect::Compiler => self.prove(slot, language, Extent::Sum, new_salt()),
            Suspect::CompiledCode if compiles_quickly => {
                self.prove(slot, language, Extent::Sum, new_salt())
            }
            Suspect::StackOrMemory if fully.is_none_or(|it| it.elapsed() > FULL_PROOF_INTERVAL) => {
                self.prove(slot, language, Extent::Full, salt)
            }
            _ => self.prove(slot, language, Extent::Sum, salt),
        }
    }

    /// Any error but [`SlotError::Unfit`] says nothing of the language, and changes nothing.
    fn prove(
        &mut self,
        slot: &Slot,
        language: &Language,
        extent: Extent,
        salt: u64,
    ) -> Result<(), SlotError> {
        let result = known::run(slot, language, extent, salt);
        let disk = &slot.runner().caches().disk;
        match &result {
            Ok(()) => {
                let fully = match *self {
                    _ if extent == Extent::Full => Some(Instant::now()),
                    Self::Proven { fully, .. } => fully,
                    _ => None,
                };
                *self = Self::Proven { salt, fully };
                disk.write_note(&note_key(language), &salt.to_string());
            }
            Err(SlotError::Unfit { reason, .. }) => {
                *self = Self::Unfit(reason.clone());
                // A broken compiler's programs must not outlast its repair.
                if let Ok(toolchain) = language.toolchain() {
                    slot.runner().caches().disown(toolchain, new_salt());
                }
                disk.write_note(&note_key(language), &"unfit");
            }
            Err(_) => {}
        }
        result
    }
}

/// Waits for another slot's proof, unless this slot's step is cancelled.
fn lock<'a>(
    slot: &Slot,
    standing: &'a Mutex<Standing>,
) -> Result<MutexGuard<'a, Standing>, SlotError> {
    while !slot.canceller().is_cancelled() {
        if let Some(guard) = standing.try_lock_for(CANCEL_CHECK_INTERVAL) {
            return Ok(guard);
        }
    }
    Err(SlotError::Cancelled)
}

/// A proof holds for one toolchain under one set of limits. The boot's id keeps machines that share
/// a home folder from trusting each other's proofs.
fn note_key(language: &Language) -> String {
    let boot = std::fs::read_to_string("/proc/sys/kernel/random/boot_id").unwrap_or_default();
    let limits = crate::slot::inherited_limits();
    format!("proof {} {limits:?} {boot}", language.digest())
}

pub(crate) fn new_salt() -> u64 {
    RandomState::new().hash_one(())
}

fn language_of(program: &Program) -> Option<&str> {
    let by_extension = |file: &NamedFile| {
        let extension = Path::new(&file.name).extension()?.to_str()?;
        Some(languages::by_extension(extension)?.id.as_str())
    };
    let guess = || program.files.iter().find_map(by_extension);
    program.language.as_deref().or_else(guess)
}
