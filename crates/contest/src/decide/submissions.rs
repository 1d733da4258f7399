//! Submitting, and the checks that a submission must pass.

use std::sync::Arc;

use podium_problem_core::{OUTPUT_LANGUAGE, Problem};
use podium_rules::{ContestId, Moment, Phase, ProblemId, Span, SubmissionId, TeamId};

use super::{DecisionBuilder, next_number};
use crate::{Change, Code, Contest, NewSubmission, Reason, Refusal, State, Submission};

/// For this long after a team's end, its submissions are kept as late, and the jury can admit them.
const GRACE: Span = Span::minutes(5);
const MAX_OUTPUT_BYTES: u64 = 64 << 20;
const MAX_PER_TEAM: usize = 5000;

impl State {
    /// The stored submission, if `new` is a retry of an earlier upload.
    pub fn repeat_of(&self, new: &NewSubmission) -> Option<&Arc<Submission>> {
        new.upload_key.as_ref()?;
        let own = self.submissions_of(&new.team);
        own.filter(|old| new.is_from_jury || !old.is_trial)
            .rfind(|old| {
                (
                    &old.upload_key,
                    &old.contest,
                    &old.problem,
                    &old.language,
                    &old.files,
                ) == (
                    &new.upload_key,
                    &new.contest,
                    &new.problem,
                    &new.language,
                    &new.files,
                )
            })
    }

    /// The size limit for a submission's files together.
    pub fn max_source_bytes(
        &self,
        contest: &ContestId,
        problem: &ProblemId,
    ) -> Result<u64, Refusal> {
        let content = &self.problem(contest, problem)?.1.content;
        match content.takes_outputs() {
            true => Ok(MAX_OUTPUT_BYTES),
            false => self.max_program_bytes(contest, content),
        }
    }

    /// The size limit for a submission's sources, without any output files.
    fn max_program_bytes(&self, contest: &ContestId, content: &Problem) -> Result<u64, Refusal> {
        Ok(match content.limits.source {
            Some(size) => size.as_u64(),
            None => self.contest(contest)?.settings.max_source_bytes,
        })
    }

    /// Refuses a team that may not submit at `at`. Otherwise returns whether the submission is
    /// practice.
    pub fn check_open(
        &self,
        contest: &Contest,
        team: &TeamId,
        at: Moment,
    ) -> Result<bool, Refusal> {
        let participation = self.participation(&contest.id, team);
        participation.ok_or_else(|| Refusal::forbidden("This team is not in this contest."))?;
        self.check_has_begun(contest, team, at)?;
        let clock = self.clock(contest, team);
        // Practice gives feedback, which must not reach those who are yet to sit.
        let may_practise = contest.settings.allows_practice && !self.awaits_starts(contest, at);
        let is_just_late = clock.has_begun(at) && clock.overtime(at) < GRACE;
        let closed = |message| Refusal::new(Code::NotOpen, message);
        match clock.phase(at) {
            Phase::Running => Ok(false),
            Phase::Waiting => Err(closed("The contest has not started.")),
            Phase::Paused => {
                Err(closed("The contest is paused. Submit when it resumes.")
                    .because(Reason::Paused))
            }
            Phase::Ended if may_practise => Ok(true),
            Phase::Ended if is_just_late && contest.finalized.is_none() => Ok(false),
            Phase::Ended if self.awaits_starts(contest, at) => {
                Err(closed("Your time is over.").because(Reason::Ended))
            }
            Phase::Ended => Err(closed("The contest has ended.").because(Reason::Ended)),
        }
    }

    /// Refuses a program in the wrong language or of the wrong size.
    pub fn check_program(&self, new: &NewSubmission) -> Result<(), Refusal> {
        let settings = &self.contest(&new.contest)?.settings;
        let content = &self.problem(&new.contest, &new.problem)?.1.content;
        let language = new.language.as_str();
        if !content.allows(language) || (language != OUTPUT_LANGUAGE && !settings.allows(language))
        {
            let message = format!("The language \"{language}\" is not allowed for this problem.");
            return Err(Refusal::new(Code::LanguageNotAllowed, message));
        }
        let bytes: u64 = new.files.iter().map(|file| file.bytes).sum();
        let limit = self.max_source_bytes(&new.contest, &new.problem)?;
        if bytes > limit {
            let message = format!("The submission has {bytes} bytes, and the limit is {limit}.");
            return Err(
                Refusal::new(Code::TooLarge, message).because(Reason::TooManyBytes { limit })
            );
        }
        if content.is_mixed() && language != OUTPUT_LANGUAGE {
            let outputs = content.output_names();
            let sources = new.files.iter().filter(|it| !outputs.is_output(&it.name));
            let bytes: u64 = sources.map(|file| file.bytes).sum();
            let limit = self.max_program_bytes(&new.contest, content)?;
            if bytes > limit {
                let message = format!("The source has {bytes} bytes, and the limit is {limit}.");
                return Err(
                    Refusal::new(Code::TooLarge, message).because(Reason::TooManyBytes { limit })
                );
            }
        }
        if bytes == 0 {
            let message = "The submission is empty. Save the file, then send it again.";
            return Err(Refusal::invalid(message).because(Reason::EmptySubmission));
        }
        Ok(())
    }

    /// Checks every rule for a submission, and returns whether it is practice.
    pub fn check_submission(&self, new: &NewSubmission) -> Result<bool, Refusal> {
        let contest = self.contest(&new.contest)?;
        self.check_is_no_shadow(&contest.id)?;
        let is_practice = match self.check_open(contest, &new.team, new.at) {
            Err(refusal) if new.is_from_jury && refusal.code == Code::NotOpen => true,
            // The contest may have been finalized while the submission was being stored.
            checked => checked? || contest.finalized.is_some(),
        };
        self.check_program(new)?;
        if new.is_from_jury {
            return Ok(is_practice);
        }
        let own = || {
            let all = self.submissions_of(&new.team);
            all.filter(|it| it.contest == new.contest && !it.is_trial)
        };
        if own().count() >= MAX_PER_TEAM {
            let message = "A team can make at most 5000 submissions in one contest.";
            let limit = MAX_PER_TEAM;
            return Err(Refusal::forbidden(message).because(Reason::QuotaUsed { limit }));
        }
        if !is_practice {
            self.check_caps(contest, new)?;
        }
        let gap = contest.settings.submit_gap;
        let last = own().rfind(|it| it.problem == new.problem && gap > Span::ZERO);
        let wait = last.map_or(Span::ZERO, |last| last.at + gap - new.at);
        if wait > Span::ZERO {
            let seconds = wait.0.unsigned_abs().div_ceil(1000);
            let message = format!("Wait {seconds} s before submitting to this problem again.");
            return Err(Refusal::too_soon(message, seconds));
        }
        Ok(is_practice)
    }
}

impl Submission {
    pub(super) fn of(number: u64, id: SubmissionId, new: NewSubmission) -> Self {
        Self {
            number,
            id,
            contest: new.contest,
            team: new.team,
            problem: new.problem,
            language: new.language,
            files: new.files,
            entry: new.entry,
            at: new.at,
            upload_key: new.upload_key,
            is_practice: false,
            is_trial: false,
            is_admitted: false,
            token: None,
            is_chosen: false,
            ignored: None,
            judgement: None,
            handler: None,
            marks: Vec::new(),
            appeals: Vec::new(),
        }
    }
}

impl DecisionBuilder<'_> {
    pub(super) fn submit(&mut self, id: SubmissionId, new: NewSubmission) -> Result<(), Refusal> {
        if self.state.repeat_of(&new).is_some() {
            return Ok(());
        }
        let is_practice = self.state.check_submission(&new)?;
        let is_trial = !self
            .state
            .has_begun(self.state.contest(&new.contest)?, &new.team, new.at);
        let is_from_jury = new.is_from_jury;
        let submission = Arc::new(Submission {
            is_practice,
            is_trial,
            ..Submission::of(next_number(&self.state.submissions), id, new)
        });
        if is_from_jury {
            self.audit("submission.add", self.describe(&submission));
        }
        self.put(Change::Submission(submission.clone()));
        self.put_job(self.new_job(&submission)?);
        Ok(())
    }

    pub(super) fn describe(&self, submission: &Submission) -> String {
        let team = self.state.teams.get(&submission.team);
        let team = team.map_or(submission.team.as_str(), |team| &team.name);
        format!(
            "Submission {} by {team} to {}",
            submission.number, submission.problem
        )
    }
}
