//! Shadowing another system: the jury's actions, and taking over what that system reports.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use podium_rules::{ContestId, Moment, Schedule, Span};

use super::restoring::MOMENTS;
use super::{DecisionBuilder, MAX_REASON_CHARS, next_number, require};
use crate::{
    Change, Contest, Explanation, NewSubmission, Refusal, Shadow, ShadowAction, ShadowComparison,
    ShadowSource, Shadowed, Sighting, State, Submission, TheirContest, TheirSubmission, check_text,
};

const MAX_SUBMISSIONS: usize = 500_000;
const MAX_EXPLANATIONS: usize = 20_000;
const MAX_LISTED: usize = 1000;
/// Clocks that differ by no more than this are taken to be merely out of step.
const SKEW: Span = Span::minutes(1);

const DELETED: &str = "The other system has deleted it";
const UNCOUNTED: &str = "The other system does not count it";
const REPLACED: &str = "Replaced, after a change in the other system or in what it is matched to";

impl State {
    /// Refuses a contest that cannot become a shadow.
    pub fn check_can_shadow(&self, id: &ContestId, now: Moment) -> Result<(), Refusal> {
        let contest = self.contest(id)?;
        if self.shadow(id).is_some() {
            return Ok(());
        }
        if contest.has_started(now) || self.submissions_in(id).any(|it| !it.is_trial) {
            return Err(Refusal::conflict(
                "This contest has started or has submissions, so it cannot shadow another. \
                 Use a new contest, and import the problems without their submissions.",
            ));
        }
        require(
            contest.settings.own_time.is_none(),
            "A contest in which teams have their own time cannot shadow another.",
        )
    }

    /// Refuses what only the other system may do to a shadow.
    pub(super) fn check_is_no_shadow(&self, id: &ContestId) -> Result<(), Refusal> {
        let message = "This contest shadows another system, which has its clock and submissions.";
        self.shadow(id)
            .map_or(Ok(()), |_| Err(Refusal::conflict(message)))
    }
}

impl DecisionBuilder<'_> {
    pub(super) fn shadow(&mut self, id: &ContestId, action: ShadowAction) -> Result<(), Refusal> {
        let state = self.state;
        let name = &state.contest(id)?.settings.name;
        let mut shadow = match &action {
            ShadowAction::Follow(source) if state.shadow(id).is_none() => self.begin(id, source)?,
            _ => Shadow::clone(state.required_shadow(id)?),
        };
        match action {
            ShadowAction::Follow(source) => {
                check_text("The address", &source.address, 2000)?;
                let mut details = source.username.iter().chain(&source.certificate);
                details.try_for_each(|it| check_text("A username or fingerprint", it, 200))?;
                let trust = source.certificate.as_ref();
                let trust = trust.map_or_else(String::new, |it| format!(", trusting {it}"));
                self.audit(
                    "shadow.follow",
                    format!("{name}: {}{trust}", source.address),
                );
                (shadow.source, shadow.is_following) = (source, true);
            }
            ShadowAction::Stop if shadow.is_following => {
                self.audit("shadow.stop", name);
                shadow.is_following = false;
            }
            ShadowAction::Stop => {}
            ShadowAction::ChooseProblem(theirs, ours) => {
                state.problem(id, &ours)?;
                self.note_choice(
                    "problem",
                    &theirs,
                    ours.as_str(),
                    shadow.chosen_problems.len(),
                )?;
                shadow.chosen_problems.insert(theirs, ours);
            }
            ShadowAction::ChooseLanguage(theirs, ours) => {
                self.note_choice("language", &theirs, &ours, shadow.chosen_languages.len())?;
                shadow.chosen_languages.insert(theirs, ours);
            }
            ShadowAction::Describe(theirs) => self.describe_theirs(&mut shadow, *theirs)?,
            ShadowAction::Observe(sightings) => self.observe(&mut shadow, sightings)?,
            ShadowAction::NoteScoreboard(rows) => shadow.scoreboard = Some(rows),
            ShadowAction::Explain(keys, reason) => self.explain(&mut shadow, keys, reason)?,
        }
        if state.shadow(id).is_none_or(|old| **old != shadow) {
            self.put(Change::Shadow(shadow.into()));
        }
        Ok(())
    }

    fn begin(&mut self, id: &ContestId, source: &ShadowSource) -> Result<Shadow, Refusal> {
        self.state.check_can_shadow(id, self.now)?;
        Ok(Shadow {
            contest: id.clone(),
            source: source.clone(),
            is_following: true,
            theirs: None,
            chosen_problems: BTreeMap::new(),
            chosen_languages: BTreeMap::new(),
            scoreboard: None,
            explanations: BTreeMap::new(),
        })
    }

    fn note_choice(
        &mut self,
        what: &str,
        theirs: &str,
        ours: &str,
        earlier: usize,
    ) -> Result<(), Refusal> {
        check_text("An id", theirs, 200)?;
        check_text("An id", ours, 200)?;
        require(earlier < MAX_LISTED, "At most 1000 matches can be chosen.")?;
        let detail = format!("The {what} \"{theirs}\" there is \"{ours}\" here");
        self.audit("shadow.match", detail);
        Ok(())
    }

    fn describe_theirs(
        &mut self,
        shadow: &mut Shadow,
        theirs: TheirContest,
    ) -> Result<(), Refusal> {
        let (state, id) = (self.state, &shadow.contest);
        let has_submissions = state.shadowed_in(id).next().is_some();
        let earlier = shadow.theirs.as_ref().filter(|_| has_submissions);
        if let Some(earlier) = earlier.filter(|it| it.id != theirs.id) {
            return Err(Refusal::conflict(format!(
                "This contest shadows \"{}\", and the source now holds \"{}\". Shadow that in a contest of its own.",
                earlier.id, theirs.id
            )));
        }
        require(
            theirs.problems.len().max(theirs.languages.len()) <= MAX_LISTED,
            "The other system lists more than 1000 problems or languages.",
        )?;
        require(
            theirs.start.is_none_or(|it| MOMENTS.contains(&it)),
            "The other contest's start is not between 1970 and 2200.",
        )?;
        let before = state.contest(id)?;
        let mut contest = Contest::clone(before);
        // Twins are timed from the start, so it stays once there is one.
        let has_twins = state.submissions_in(id).any(|it| !it.is_trial);
        contest.schedule = Schedule {
            start: if has_twins {
                before.schedule.start
            } else {
                theirs.start
            },
            duration: theirs.lengths.duration,
            freeze: theirs.lengths.freeze,
            ..before.schedule.clone()
        };
        let unfit =
            |error| Refusal::invalid(format!("The other contest's clock is unfit. {error}"));
        contest.schedule.check().map_err(unfit)?;
        if contest != **before {
            let detail = format!("{}: set as the other system's", contest.settings.name);
            self.audit("contest.clock", detail);
            self.put_contest(contest);
        }
        shadow.theirs = Some(theirs);
        Ok(())
    }

    fn observe(&mut self, shadow: &mut Shadow, sightings: Vec<Sighting>) -> Result<(), Refusal> {
        let (state, id) = (self.state, shadow.contest.clone());
        let mut ids = HashSet::new();
        require(
            sightings.iter().all(|it| ids.insert(&it.theirs.id)),
            "Two submissions have the same id.",
        )?;
        let added = ids.iter().filter(|it| state.shadowed(&id, it).is_none());
        require(
            state.shadowed_in(&id).count() + added.count() <= MAX_SUBMISSIONS,
            "A contest can shadow at most 500000 submissions.",
        )?;
        let mut edited = BTreeMap::new();
        let start = self.make_room_in_time(shadow, &sightings, &mut edited)?;
        let mut numbers = next_number(&state.submissions)..;
        let mut new_twins = Vec::new();
        for Sighting { theirs, source } in sightings {
            let known = state.shadowed(&id, &theirs.id);
            let mut twin = state.twin_of(shadow, &theirs).cloned();
            if let Some((known, old)) = known.and_then(|it| Some((it, it.twin.as_ref()?))) {
                let stored = state.submission(&old.submission)?;
                let before = edited.get(&stored.number).unwrap_or(stored);
                let mut after: Submission = before.clone();
                if twin.is_none() {
                    after.ignored = Some(REPLACED.to_owned());
                } else if (known.theirs.is_deleted, known.theirs.counts)
                    != (theirs.is_deleted, theirs.counts)
                {
                    count_as_they_do(&mut after, &theirs);
                }
                if after != *before {
                    let why = after.ignored.as_deref().unwrap_or("It counts");
                    self.audit("shadow.change", format!("{}: {why}", self.describe(stored)));
                    edited.insert(stored.number, after);
                }
            }
            let placing = state.place(shadow, &theirs).ok();
            let placing = placing.filter(|_| twin.is_none() && !theirs.is_deleted);
            let obstacle = match (placing, source) {
                (Some(placing), Some(Ok(program))) if program.twin.placing == placing => {
                    let new = NewSubmission {
                        contest: id.clone(),
                        team: placing.team,
                        problem: placing.problem,
                        language: program.language,
                        files: program.files,
                        entry: theirs.sent.entry.clone(),
                        at: (start + theirs.sent.time).clamp(MOMENTS.start, self.now),
                        upload_key: None,
                        is_from_jury: true,
                    };
                    let refusal = state.check_program(&new).err();
                    if refusal.is_none() {
                        let number = numbers.next().unwrap_or_default();
                        let mut new = Submission::of(number, program.twin.submission.clone(), new);
                        new.is_trial = theirs.sent.time < Span::ZERO;
                        new.is_practice = new.is_trial;
                        count_as_they_do(&mut new, &theirs);
                        new_twins.push(new);
                        twin = Some(program.twin);
                    }
                    refusal.map(|it| it.message)
                }
                (Some(_), Some(Err(why))) => Some(why),
                (Some(_), _) => known.and_then(|it| it.obstacle.clone()),
                (None, _) => None,
            };
            if known.is_none_or(|it| it.theirs != theirs) {
                shadow.scoreboard = None;
            }
            let record = Shadowed {
                contest: id.clone(),
                theirs,
                twin,
                obstacle,
            };
            if known.is_none_or(|it| **it != record) {
                self.put(Change::Shadowed(record.into()));
            }
        }
        for submission in edited.into_values() {
            self.put(Change::Submission(submission.into()));
        }
        let mut ids = HashSet::new();
        for submission in new_twins {
            let is_new = state.submission(&submission.id).is_err();
            require(
                is_new && ids.insert(submission.id.clone()),
                "Two submissions have the same id.",
            )?;
            let job = self.new_job(&submission)?;
            self.put(Change::Submission(Arc::new(submission)));
            self.put_job(job);
        }
        Ok(())
    }

    /// No record may be later than the event's clock, and the other system's clock can be ahead. So
    /// the contest moves back with all its submissions, which keeps every contest time. It moves far
    /// enough to do so seldom. Returns the start.
    fn make_room_in_time(
        &mut self,
        shadow: &Shadow,
        sightings: &[Sighting],
        edited: &mut BTreeMap<u64, Submission>,
    ) -> Result<Moment, Refusal> {
        let state = self.state;
        let mut contest = Contest::clone(state.contest(&shadow.contest)?);
        let start = contest.schedule.start.unwrap_or(self.now);
        let arriving = sightings
            .iter()
            .filter(|it| matches!(it.source, Some(Ok(_))));
        let placed = arriving.filter(|it| state.place(shadow, &it.theirs).is_ok());
        let latest = placed.map(|it| it.theirs.sent.time).max();
        let Some(latest) = latest.filter(|&it| it >= Span::ZERO && start + it > self.now) else {
            return Ok(start);
        };
        let back = match start + latest - self.now <= SKEW {
            true => SKEW,
            false => start + latest.max(contest.schedule.duration) - self.now,
        };
        let moved = |at: Moment| Moment(at.0 - back.0);
        let freeze = &mut contest.freeze;
        freeze.hidden_since = freeze.hidden_since.map(moved);
        freeze.shown_until = freeze.shown_until.map(moved);
        contest.schedule.start = Some(moved(start));
        for old in state.submissions_in(&contest.id).filter(|it| !it.is_trial) {
            let at = moved(old.at);
            edited.insert(
                old.number,
                Submission {
                    at,
                    ..Submission::clone(old)
                },
            );
        }
        let name = &contest.settings.name;
        let detail = format!("{name}: moved back by {back}, as the other system's clock is ahead");
        self.audit("contest.clock", detail);
        self.put_contest(contest);
        Ok(moved(start))
    }

    fn explain(
        &mut self,
        shadow: &mut Shadow,
        keys: Vec<String>,
        reason: Option<String>,
    ) -> Result<(), Refusal> {
        require(!keys.is_empty(), "Choose a difference.")?;
        let comparison = ShadowComparison::new(self.state, &shadow.contest)?;
        let verdicts = comparison.verdicts.iter().map(|it| &it.key);
        let present =
            HashSet::<_>::from_iter(verdicts.chain(comparison.ranks.iter().map(|it| &it.key)));
        for key in keys {
            if !present.contains(&key) {
                return Err(Refusal::conflict(
                    "A result has changed, so this is no longer the difference. Look at it again.",
                ));
            }
            match (&reason, shadow.explanations.remove(&key)) {
                (Some(reason), None) => {
                    check_text("The reason", reason, MAX_REASON_CHARS)?;
                    self.audit("shadow.explain", format!("{key}: {reason}"));
                    let explanation = Explanation {
                        reason: reason.clone(),
                        by: self.by.to_owned(),
                        at: self.now,
                    };
                    shadow.explanations.insert(key, explanation);
                }
                (Some(_), Some(Explanation { by, reason, .. })) => {
                    let message = format!("{by} has already explained this: {reason}");
                    return Err(Refusal::conflict(message));
                }
                (None, Some(_)) => self.audit("shadow.unexplain", key),
                (None, None) => return Err(Refusal::conflict("This is not explained.")),
            }
        }
        require(
            shadow.explanations.len() <= MAX_EXPLANATIONS,
            "A contest can have at most 20000 explanations.",
        )
    }
}

/// Leaves a submission that the jury here has ignored as it is.
fn count_as_they_do(ours: &mut Submission, theirs: &TheirSubmission) {
    let reason = match (theirs.is_deleted, theirs.counts) {
        (true, _) => Some(DELETED),
        (_, Some(false)) => Some(UNCOUNTED),
        _ => None,
    };
    if matches!(ours.ignored.as_deref(), None | Some(DELETED | UNCOUNTED)) {
        ours.ignored = reason.map(str::to_owned);
    }
    ours.is_admitted = theirs.counts == Some(true);
}
