//! Brings a contest's records in line with the mirror of the other system, and fetches the sources
//! that are missing. A round looks only at the mirror and the records, so none can miss or double a
//! submission, wherever the last one stopped.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::future::join_all;
use podium_contest::{
    Action, FetchedProgram, Placing, Refusal, RosterMember, ShadowAction, Sighting, State,
    TheirContest, TheirSubmission, Twin,
};
use podium_results::{Snapshot, scoreboard_totals};
use podium_rules::ContestId;
use podium_runner::SourceFile;
use podium_setup::passwords;
use podium_store::{blocking, new_submission_id};
use tokio::sync::watch;
use tokio::time::{sleep, timeout};

use super::api::Api;
use super::client::FetchError;
use super::matching::{match_languages, match_problems, match_teams};
use super::package::Saved;
use super::reading::SharedReading;
use super::status::{ShadowPhase, ShadowStatus};
use crate::services::intake::{IncomingSubmission, Intake};
use crate::services::sources;

const AUTHOR: &str = "shadow mode";
const ROUND_GAP: Duration = Duration::from_millis(100);
/// A round also follows what the jury changes here, such as a problem that it imports.
const IDLE_GAP: Duration = Duration::from_secs(1);
const FETCHES_AT_ONCE: usize = 4;
const FETCHES_PER_ROUND: usize = 64;
/// Few, so that sources that keep failing put little load on the other system.
const RETRIES_PER_ROUND: usize = 8;
const FIRST_RETRY: Duration = Duration::from_secs(2);
const LAST_RETRY: Duration = Duration::from_secs(300);
const SCOREBOARD_GAP: Duration = Duration::from_secs(30);

pub enum Source {
    Api(Box<Api>),
    Saved(Saved),
}

pub struct Follower {
    pub contest: ContestId,
    pub intake: Intake,
    pub source: Source,
    pub shared: Arc<SharedReading>,
    pub status: watch::Sender<ShadowStatus>,
}

/// What a follower remembers between rounds, only to do less.
#[derive(Default)]
struct Memory {
    /// With the mirror's revision.
    snapshot: Option<(u64, Result<Arc<Snapshot>, String>)>,
    /// When a source last failed, and how long to wait. A new match is tried at once.
    retries: HashMap<(String, Placing), (Instant, Duration)>,
    scoreboard_asked: Option<Instant>,
}

/// A submission whose source is to be fetched.
struct Wanted {
    theirs: TheirSubmission,
    link: Option<String>,
    placing: Placing,
}

impl Wanted {
    fn key(&self) -> (String, Placing) {
        (self.theirs.id.clone(), self.placing.clone())
    }
}

impl Follower {
    pub async fn run(&self) {
        let mut memory = Memory::default();
        loop {
            let mut status = ShadowStatus::at(ShadowPhase::Reading);
            let outcome = self.round(&mut memory, &mut status).await;
            let has_more = matches!(outcome, Ok(true));
            if let Err(refusal) = outcome {
                status.fail(refusal.message);
            }
            if let Some(failure) = &self.shared.reading.lock().failure {
                status.fail(failure.to_string());
            }
            self.status
                .send_if_modified(|it| std::mem::replace(it, status) != *it);
            if !has_more {
                sleep(ROUND_GAP).await;
                let _ = timeout(IDLE_GAP, self.shared.changed.notified()).await;
            }
        }
    }

    /// Returns whether more sources wait to be fetched.
    async fn round(&self, memory: &mut Memory, status: &mut ShadowStatus) -> Result<bool, Refusal> {
        let (shared, known) = (self.shared.clone(), memory.snapshot.clone());
        let looking = blocking(move || {
            let it = shared.reading.lock();
            let known = known.filter(|known| known.0 == it.revision);
            let look = || (it.revision, it.mirror.snapshot().map(Arc::new));
            Ok((known.unwrap_or_else(look), it.is_whole()))
        });
        let (seen, is_whole) = looking.await?;
        let (revision, snapshot) = memory.snapshot.insert(seen).clone();
        let snapshot = match snapshot {
            Err(_) if !is_whole => return Ok(false),
            snapshot => snapshot.map_err(Refusal::invalid)?,
        };
        status.warnings.clone_from(&snapshot.warnings);
        self.describe(&snapshot, is_whole).await?;
        let (news, wanted) = self.survey(&self.intake.store.read(), &snapshot, is_whole)?;
        if !news.is_empty() {
            memory.scoreboard_asked = None;
            self.perform(ShadowAction::Observe(news)).await?;
        }
        let (mut failed, mut due): (Vec<_>, Vec<_>) = wanted
            .into_iter()
            .partition(|it| memory.retries.contains_key(&it.key()));
        let has_untried = due.len() > FETCHES_PER_ROUND;
        due.truncate(FETCHES_PER_ROUND);
        let is_due = |it: &(Instant, Duration)| it.0.elapsed() >= it.1;
        failed.retain(|it| memory.retries.get(&it.key()).is_some_and(is_due));
        due.extend(failed.into_iter().take(RETRIES_PER_ROUND));
        for some in due.chunks(FETCHES_AT_ONCE) {
            self.take(some, memory).await?;
        }
        if is_whole && !has_untried {
            if snapshot.has_ended || matches!(self.source, Source::Saved(_)) {
                self.note_scoreboard(&snapshot, memory).await?;
            }
            let is_over = snapshot.is_final || matches!(self.source, Source::Saved(_));
            let is_latest = self.shared.reading.lock().revision == revision;
            status.phase = match is_over && is_latest {
                true => ShadowPhase::Complete,
                false => ShadowPhase::Following,
            };
        }
        Ok(has_untried)
    }

    async fn perform(&self, action: ShadowAction) -> Result<(), Refusal> {
        let action = Action::Shadow(self.contest.clone(), action);
        Ok((self.intake.store.write(AUTHOR, |it| it.perform(action))).await?)
    }

    /// The other contest with its matches, and the teams to add. `None` if the record is right.
    fn description(
        &self,
        snapshot: &Snapshot,
        is_whole: bool,
    ) -> Result<Option<(TheirContest, Vec<RosterMember>)>, Refusal> {
        let runner = self.intake.languages.grader.runner();
        let languages = runner.languages().iter();
        let languages = languages.map(|it| (it.id().to_owned(), it.definition().name.clone()));
        let languages = Vec::from_iter(languages);
        let state = self.intake.store.read();
        let known = state.required_shadow(&self.contest)?.theirs.as_ref();
        let mut theirs = snapshot.contest.clone();
        if let Some(known) = known.filter(|it| it.id == theirs.id) {
            theirs.teams = known.teams.clone();
            // In the middle of its history, a feed says what was true long ago.
            if !is_whole {
                theirs.problems.extend(known.problems.clone());
                theirs.languages.extend(known.languages.clone());
                (theirs.start, theirs.lengths) = (known.start.or(theirs.start), known.lengths);
                theirs.rules = known.rules;
            }
        }
        match_problems(&state, &self.contest, &mut theirs);
        match_languages(&languages, &mut theirs);
        let added = match_teams(&state, &self.contest, &snapshot.teams, &mut theirs)?;
        if is_whole {
            let ranked = snapshot.teams.iter().filter(|it| it.is_ranked);
            let ranked = HashSet::<_>::from_iter(ranked.map(|it| &it.id));
            for (id, team) in &mut theirs.teams {
                team.is_ranked = ranked.contains(id);
            }
        }
        Ok((known != Some(&theirs)).then_some((theirs, added)))
    }

    async fn describe(&self, snapshot: &Snapshot, is_whole: bool) -> Result<(), Refusal> {
        let Some((theirs, mut added)) = self.description(snapshot, is_whole)? else {
            return Ok(());
        };
        if !added.is_empty() {
            let hash = blocking(passwords::unknown).await?;
            for member in &mut added {
                member.account.password_hash.clone_from(&hash);
            }
        }
        let id = self.contest.clone();
        let writing = self.intake.store.write(AUTHOR, move |it| {
            if !added.is_empty() {
                it.put_members(Some(&id), added)?;
            }
            it.perform(Action::Shadow(id, ShadowAction::Describe(theirs.into())))
        });
        Ok(writing.await?)
    }

    /// What the records lack, and which sources are missing.
    fn survey(
        &self,
        state: &State,
        snapshot: &Snapshot,
        is_whole: bool,
    ) -> Result<(Vec<Sighting>, Vec<Wanted>), Refusal> {
        let shadow = state.required_shadow(&self.contest)?;
        let (mut news, mut wanted) = (Vec::new(), Vec::new());
        for (mirrored, link) in &snapshot.submissions {
            let known = state.shadowed(&self.contest, &mirrored.id);
            // History may add a first verdict to a record, and change nothing else.
            let settled = known.map(|it| &it.theirs).filter(|it| {
                !is_whole && (it.judgement.is_some() || it.is_deleted || it.sent != mirrored.sent)
            });
            let theirs = settled.unwrap_or(mirrored);
            let has_twin = state.twin_of(shadow, theirs).is_some();
            if known.is_none_or(|it| it.theirs != *theirs || it.twin.is_some() != has_twin) {
                news.push(theirs.clone());
            }
            if !has_twin && !theirs.is_deleted {
                wanted.extend(state.place(shadow, theirs).ok().map(|placing| Wanted {
                    theirs: theirs.clone(),
                    link: link.clone(),
                    placing,
                }));
            }
        }
        if is_whole {
            let listed = HashSet::<_>::from_iter(snapshot.submissions.iter().map(|it| &it.0.id));
            let known = state.shadowed_in(&self.contest).map(|it| &it.theirs);
            let gone = known.filter(|it| !it.is_deleted && !listed.contains(&it.id));
            news.extend(gone.map(|it| TheirSubmission {
                is_deleted: true,
                ..it.clone()
            }));
        }
        let news = news.into_iter().map(|theirs| Sighting {
            theirs,
            source: None,
        });
        Ok((news.collect(), wanted))
    }

    /// Fails if the other system cannot be reached, which is no fault of these submissions.
    async fn take(&self, wanted: &[Wanted], memory: &mut Memory) -> Result<(), Refusal> {
        let programs = join_all(wanted.iter().map(|it| self.program(it))).await;
        let (mut sightings, mut outage) = (Vec::new(), None);
        for (it, program) in wanted.iter().zip(programs) {
            let earlier = memory.retries.get(&it.key());
            let wait = earlier.map_or(FIRST_RETRY, |it| LAST_RETRY.min(it.1 * 2));
            let source = match program {
                // One source that keeps failing must not hold up the others.
                Err(FetchError::Unreachable(why)) if earlier.is_none() => {
                    outage = Some(FetchError::Unreachable(why));
                    memory.retries.insert(it.key(), (Instant::now(), ROUND_GAP));
                    continue;
                }
                Err(FetchError::Unfit(why)) => Err(why),
                Err(failure) => Err(format!("Its source cannot be fetched. {failure}")),
                Ok(program) => Ok(program),
            };
            match source {
                Ok(_) => memory.retries.remove(&it.key()),
                Err(_) => memory.retries.insert(it.key(), (Instant::now(), wait)),
            };
            let (theirs, source) = (it.theirs.clone(), Some(source));
            sightings.push(Sighting { theirs, source });
        }
        self.perform(ShadowAction::Observe(sightings)).await?;
        outage.map_or(Ok(()), |it| Err(Refusal::invalid(it)))
    }

    async fn program(&self, wanted: &Wanted) -> Result<FetchedProgram, FetchError> {
        let unfit = |it: Refusal| FetchError::Unfit(it.message);
        let id = wanted.theirs.id.clone();
        let zip = match &self.source {
            Source::Api(api) => api.files(&id, wanted.link.as_deref()).await?,
            Source::Saved(saved) => {
                let saved = saved.clone();
                let reading = blocking(move || saved.files(&id).map_err(Refusal::invalid));
                reading.await.map_err(unfit)?
            }
        };
        let (intake, placing) = (self.intake.clone(), wanted.placing.clone());
        let incoming = IncomingSubmission {
            contest: self.contest.clone(),
            team: placing.team.clone(),
            problem: placing.problem.clone(),
            language: Some(placing.language.clone()),
            files: vec![SourceFile::new("files.zip", zip)],
            entry: wanted.theirs.sent.entry.clone(),
            upload_key: None,
            at: intake.store.now(),
            judge: Some(AUTHOR.to_owned()),
        };
        let storing = blocking(move || {
            let (new, files) = intake.check(incoming)?;
            intake.store.read().check_program(&new)?;
            sources::save(intake.store.blobs(), &files)?;
            Ok(FetchedProgram {
                twin: Twin {
                    submission: new_submission_id(),
                    placing,
                },
                language: new.language,
                files: new.files,
            })
        });
        storing.await.map_err(unfit)
    }

    async fn note_scoreboard(
        &self,
        snapshot: &Snapshot,
        memory: &mut Memory,
    ) -> Result<(), Refusal> {
        if memory
            .scoreboard_asked
            .is_some_and(|it| it.elapsed() < SCOREBOARD_GAP)
        {
            return Ok(());
        }
        memory.scoreboard_asked = Some(Instant::now());
        let scoreboard = match &self.source {
            Source::Api(api) => api.scoreboard().await,
            Source::Saved(saved) => {
                let saved = saved.clone();
                blocking(move || Ok(saved.scoreboard())).await?
            }
        };
        match scoreboard.and_then(|it| scoreboard_totals(&it, snapshot.contest.rules)) {
            Some(totals) => self.perform(ShadowAction::NoteScoreboard(totals)).await,
            None => Ok(()),
        }
    }
}
