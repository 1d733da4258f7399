//! Leaving templates and pairs of teams out of the similarity report.

use std::sync::Arc;

use podium_problem_core::BlobId;
use podium_rules::SubmissionId;

use super::{DecisionBuilder, MAX_REASON_CHARS, check_name, require};
use crate::{Dismissal, Refusal, State, Submission, Template, check_text};

const MAX_TEMPLATES: usize = 50;
const MAX_DISMISSALS: usize = 2000;

type Pair<'a> = [&'a Arc<Submission>; 2];

impl State {
    /// The dismissal in force for these submissions' teams and problem.
    pub fn dismissal_of(&self, submissions: &[SubmissionId; 2]) -> Option<&Dismissal> {
        let pair = self.pair(submissions).ok()?;
        let last = self.last_submission_of(pair);
        let mut dismissals = self.event.exclusions.dismissals.iter();
        dismissals.find(|it| it.last_submission == last && self.concerns(it, pair))
    }

    fn pair(&self, [first, second]: &[SubmissionId; 2]) -> Result<Pair<'_>, Refusal> {
        let [first, second] = [self.submission(first)?, self.submission(second)?];
        require(
            first.team != second.team && is_for_same_problem(first, second),
            "A pair is two teams' submissions to one problem.",
        )?;
        Ok([first, second])
    }

    /// Whether a dismissal is about the pair's teams and problem.
    fn concerns(&self, dismissal: &Dismissal, pair: Pair) -> bool {
        dismissal.submissions.iter().all(|id| {
            self.submission(id).is_ok_and(|it| {
                is_for_same_problem(it, pair[0]) && pair.iter().any(|own| own.team == it.team)
            })
        })
    }

    fn last_submission_of(&self, pair: Pair) -> u64 {
        let all = pair.iter().flat_map(|it| self.submissions_of(&it.team));
        let own = all.filter(|it| it.is_compared() && is_for_same_problem(it, pair[0]));
        own.map(|it| it.number).max().unwrap_or(0)
    }
}

impl Submission {
    /// Whether the similarity search covers this submission: practice only once it is admitted.
    pub fn is_compared(&self) -> bool {
        !self.is_practice || self.is_admitted
    }
}

fn is_for_same_problem(first: &Submission, second: &Submission) -> bool {
    (&first.contest, &first.problem) == (&second.contest, &second.problem)
}

impl DecisionBuilder<'_> {
    pub(super) fn add_template(&mut self, name: &str, text: BlobId) -> Result<(), Refusal> {
        check_name(name)?;
        let templates = &self.state.event.exclusions.templates;
        if let Some(same) = templates.iter().find(|it| it.text == text) {
            let message = format!("This code is already left out, as \"{}\".", same.name);
            return Err(Refusal::conflict(message));
        }
        require(
            templates.len() < MAX_TEMPLATES,
            &format!("An event can have at most {MAX_TEMPLATES} templates."),
        )?;
        let template = Template {
            name: name.trim().to_owned(),
            text,
            by: self.by.to_owned(),
            at: self.now,
        };
        self.audit("similarity.exclude", &template.name);
        self.edit_event(|it| it.exclusions.templates.push(template));
        Ok(())
    }

    pub(super) fn remove_template(&mut self, text: BlobId) -> Result<(), Refusal> {
        let mut templates = self.state.event.exclusions.templates.iter();
        let template = templates.find(|it| it.text == text);
        let template = template.ok_or_else(|| Refusal::not_found("template", text))?;
        self.audit("similarity.include", &template.name);
        self.edit_event(|it| it.exclusions.templates.retain(|it| it.text != text));
        Ok(())
    }

    pub(super) fn dismiss_pair(
        &mut self,
        submissions: [SubmissionId; 2],
        reason: Option<String>,
    ) -> Result<(), Refusal> {
        let state = self.state;
        let pair = state.pair(&submissions)?;
        let subject = format!("{}; {}", self.describe(pair[0]), self.describe(pair[1]));
        let mut dismissals = state.event.exclusions.dismissals.clone();
        dismissals.retain(|it| !state.concerns(it, pair));
        match (reason, state.dismissal_of(&submissions)) {
            (Some(reason), None) => {
                check_text("The reason", &reason, MAX_REASON_CHARS)?;
                require(
                    dismissals.len() < MAX_DISMISSALS,
                    &format!("An event can have at most {MAX_DISMISSALS} dismissed pairs."),
                )?;
                self.audit("similarity.dismiss", format!("{subject}: {reason}"));
                dismissals.push(Dismissal {
                    submissions,
                    reason,
                    by: self.by.to_owned(),
                    at: self.now,
                    last_submission: state.last_submission_of(pair),
                });
            }
            (None, Some(_)) => self.audit("similarity.restore", subject),
            (Some(_), Some(Dismissal { by, reason, .. })) => {
                let message = format!("{by} has already dismissed this pair: {reason}");
                return Err(Refusal::conflict(message));
            }
            (None, None) => return Err(Refusal::conflict("This pair is not dismissed.")),
        }
        self.edit_event(|it| it.exclusions.dismissals = dismissals);
        Ok(())
    }
}
