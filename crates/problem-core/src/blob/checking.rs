//! Checks blobs against their hashes, and keeps the list of those that failed.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::io::{self, ErrorKind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{BlobError, BlobId, BlobStore, Inspection, Scrutiny, failed};

/// ENFILE and EMFILE, which have no [`ErrorKind`].
const OUT_OF_DESCRIPTORS: [i32; 2] = [23, 24];

/// What a store and its clones know of their files.
#[derive(Debug, Default)]
pub(super) struct Findings {
    inspections: HashMap<BlobId, Inspection>,
    damaged: BTreeSet<BlobId>,
}

/// Each blob as it was before its first use. `None` for one that was damaged then.
pub(super) type Uses = BTreeMap<BlobId, Option<Inspection>>;

impl BlobStore {
    /// Fails unless the blob is there and has its hash. Where `scrutiny` trusts an earlier hash,
    /// this costs one `stat`.
    pub fn check(&self, id: BlobId, scrutiny: Scrutiny) -> Result<(), BlobError> {
        self.inspect(id, scrutiny).map(drop)
    }

    /// Whether a routine check would pass without hashing. This never reads the file.
    pub fn is_known_intact(&self, id: BlobId) -> bool {
        let trusted = self.trusted(id, Scrutiny::Routine);
        trusted.is_some_and(|inspection| inspection.hash == id)
    }

    /// The blobs that were missing, unreadable or changed when they were last asked for.
    pub fn damaged(&self) -> Vec<BlobId> {
        lock(&self.findings).damaged.iter().copied().collect()
    }

    /// The same store, for one piece of work whose result must not come from a damaged file. It
    /// notes each blob that is used, and leaves the checking to [`Self::confirm_uses`].
    pub fn noting_uses(&self) -> Self {
        Self {
            uses: Some(Arc::default()),
            ..self.clone()
        }
    }

    /// Fails if a blob that was used is damaged. Gives `false` if one is intact now but may not
    /// have been throughout, so that the work must be repeated.
    pub fn confirm_uses(&self, scrutiny: Scrutiny) -> Result<bool, BlobError> {
        let uses = self.uses.as_deref().map(|uses| lock(uses).clone());
        let mut is_unchanged = true;
        for (id, before) in uses.unwrap_or_default() {
            let after = self.inspect(id, scrutiny)?;
            is_unchanged &= before.is_some_and(|before| before.has_same_stamp(&after));
        }
        Ok(is_unchanged)
    }

    /// Notes a use, if this store notes them. That costs no system call for a blob that has passed
    /// a check before.
    pub(super) fn note_use(&self, id: BlobId) -> Result<(), BlobError> {
        let Some(uses) = &self.uses else {
            return Ok(());
        };
        let known = lock(&self.findings).inspections.get(&id).copied();
        let known = known.filter(|it| it.hash == id);
        let before = known.map_or_else(|| self.inspect(id, Scrutiny::Routine), Ok);
        lock(uses)
            .entry(id)
            .or_insert(before.as_ref().ok().copied());
        before.map(drop)
    }

    /// Checks a blob that is about to be read, now or in [`Self::confirm_uses`].
    pub(super) fn admit(&self, id: BlobId, scrutiny: Scrutiny) -> Result<(), BlobError> {
        match self.uses {
            Some(_) => self.note_use(id),
            None => self.check(id, scrutiny),
        }
    }

    /// Whether the blob matches its hash at this moment. An absent blob is not noted as damaged.
    pub(super) fn is_intact(&self, id: BlobId) -> bool {
        self.contains(id) && self.check(id, Scrutiny::Full).is_ok()
    }

    /// Call this once the blob's file has been replaced with the right content.
    pub(super) fn note_replaced(&self, id: BlobId) {
        let mut findings = lock(&self.findings);
        findings.inspections.remove(&id);
        findings.damaged.remove(&id);
    }

    /// The error for a blob that cannot be read, which is damage unless the process is short of
    /// something.
    pub(super) fn unreadable(&self, id: BlobId, cause: io::Error) -> BlobError {
        let code = cause.raw_os_error().unwrap_or_default();
        if cause.kind() == ErrorKind::OutOfMemory || OUT_OF_DESCRIPTORS.contains(&code) {
            return failed("open", &self.location(id))(cause);
        }
        lock(&self.findings).inspections.remove(&id);
        self.note_damage(id, cause)
    }

    pub(super) fn mismatch() -> io::Error {
        let message = "the file is damaged, and no longer holds what was stored";
        io::Error::new(ErrorKind::InvalidData, message)
    }

    fn note_damage(&self, id: BlobId, cause: io::Error) -> BlobError {
        lock(&self.findings).damaged.insert(id);
        BlobError {
            damaged: Some(id),
            ..failed("open", &self.location(id))(cause)
        }
    }

    fn trusted(&self, id: BlobId, scrutiny: Scrutiny) -> Option<Inspection> {
        let known = lock(&self.findings).inspections.get(&id).copied()?;
        let metadata = fs::metadata(self.location(id)).ok()?;
        known.holds(&metadata, scrutiny).then_some(known)
    }

    fn inspect(&self, id: BlobId, scrutiny: Scrutiny) -> Result<Inspection, BlobError> {
        let inspection = match self.trusted(id, scrutiny) {
            Some(inspection) => inspection,
            None => {
                let made = Inspection::of(&self.location(id));
                let made = made.map_err(|cause| self.unreadable(id, cause))?;
                lock(&self.findings).record(id, made);
                made
            }
        };
        match inspection.hash == id {
            true => Ok(inspection),
            false => Err(self.note_damage(id, Self::mismatch())),
        }
    }
}

impl Findings {
    fn record(&mut self, id: BlobId, made: Inspection) {
        let earlier = self.inspections.get(&id);
        if earlier.is_some_and(|it| it.hash != made.hash && it.has_same_stamp(&made)) {
            // A disk on which one file has changed in silence may have changed others.
            for inspection in self.inspections.values_mut() {
                *inspection = inspection.doubted();
            }
        }
        self.inspections.insert(id, made);
        if made.hash == id {
            self.damaged.remove(&id);
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
