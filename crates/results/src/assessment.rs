//! Marks and appeals as their readers get them, from the server and from commands alike.

use bytesize::ByteSize;
use podium_contest::{Contest, Eligibility, Refusal, SourceLines, State, Submission, Viewer};
use podium_formats::text::Excerpt;
use podium_problem_core::BlobStore;
use podium_rules::{ContestId, Moment, ProblemId, Score, SubmissionId, TeamId};
use serde::Serialize;
use utoipa::ToSchema;

/// The largest source that a contest can allow.
const MAX_SOURCE: ByteSize = ByteSize::mib(16);

/// The submission that a mark or an appeal is about.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Assessed {
    pub submission: SubmissionId,
    /// Only for judges.
    pub submission_number: Option<u64>,
    pub team: TeamId,
    pub team_name: String,
    pub problem: ProblemId,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct MarkView {
    #[serde(flatten)]
    pub about: Assessed,
    /// Counts the submission's marks from 1.
    pub number: usize,
    /// On the contest's scale. Zero for a plain comment.
    pub points: Score,
    /// False while the submission is late, practice or ignored, or its problem is removed.
    pub counts: bool,
    pub text: String,
    pub lines: Option<SourceLines>,
    pub at: Moment,
    /// Only for judges.
    pub by: Option<String>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct AppealView {
    #[serde(flatten)]
    pub about: Assessed,
    /// Counts the submission's appeals from 1.
    pub number: usize,
    pub text: String,
    pub at: Moment,
    /// The team's score on the problem when it appealed. Unset while verdicts are withheld.
    pub score: Option<Score>,
    pub answer: Option<AnswerView>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct AnswerView {
    pub is_upheld: bool,
    pub text: String,
    pub at: Moment,
    /// The team's score on the problem when the jury answered.
    pub score: Option<Score>,
    /// Only for judges.
    pub by: Option<String>,
}

/// Reads the marks and appeals of one contest for one viewer.
pub struct Assessments<'a> {
    state: &'a State,
    contest: &'a Contest,
    viewer: Viewer<'a>,
}

impl<'a> Assessments<'a> {
    pub fn new(state: &'a State, contest: &ContestId, viewer: Viewer<'a>) -> Result<Self, Refusal> {
        Ok(Self {
            contest: viewer.contest(state, contest)?,
            state,
            viewer,
        })
    }

    /// In the order of their submissions.
    pub fn marks(&self, now: Moment) -> Vec<MarkView> {
        let submissions = self.viewer.submissions(self.state, &self.contest.id, now);
        submissions
            .iter()
            .flat_map(|it| self.marks_of(it))
            .collect()
    }

    /// The unanswered ones first, and otherwise the oldest first.
    pub fn appeals(&self, now: Moment) -> Vec<AppealView> {
        let submissions = self.viewer.submissions(self.state, &self.contest.id, now);
        let mut appeals = Vec::from_iter(submissions.iter().flat_map(|it| self.appeals_of(it)));
        appeals.sort_by_key(|it| (it.answer.is_some(), it.at));
        appeals
    }

    /// The caller must have checked that the viewer may see the submission.
    pub fn marks_of(&self, submission: &Submission) -> Vec<MarkView> {
        let (state, contest) = (self.state, self.contest);
        let marks = submission
            .standing_marks()
            .filter(|_| self.viewer.sees_marks(contest, submission));
        let views = marks.map(|(number, mark)| MarkView {
            about: self.about(submission),
            number,
            points: state.mark_points(contest, submission, mark),
            counts: state.eligibility(contest, submission) == Eligibility::Official
                && contest.problem(&submission.problem).is_some(),
            text: mark.text.clone(),
            lines: mark.lines,
            at: mark.at,
            by: self.viewer.is_judge().then(|| mark.by.clone()),
        });
        views.collect()
    }

    /// The caller must have checked that the viewer may see the submission.
    pub fn appeals_of(&self, submission: &Submission) -> Vec<AppealView> {
        let knows_scores = self.viewer.is_judge() || !self.contest.withholds_verdicts();
        let views = (1..)
            .zip(&submission.appeals)
            .map(|(number, appeal)| AppealView {
                about: self.about(submission),
                number,
                text: appeal.text.clone(),
                at: appeal.at,
                score: knows_scores.then_some(appeal.score),
                answer: appeal.answer.as_ref().map(|answer| AnswerView {
                    is_upheld: answer.is_upheld,
                    text: answer.text.clone(),
                    at: answer.at,
                    score: knows_scores.then_some(answer.score),
                    by: self.viewer.is_judge().then(|| answer.by.clone()),
                }),
            });
        views.collect()
    }

    fn about(&self, submission: &Submission) -> Assessed {
        let team = self.state.teams.get(&submission.team);
        Assessed {
            submission: submission.id.clone(),
            submission_number: self.viewer.is_judge().then_some(submission.number),
            team: submission.team.clone(),
            team_name: team.map(|it| it.name.clone()).unwrap_or_default(),
            problem: submission.problem.clone(),
        }
    }
}

/// Refuses lines that the submission's file does not have.
pub fn check_lines(
    blobs: &BlobStore,
    submission: &Submission,
    lines: SourceLines,
) -> Result<(), Refusal> {
    let file = submission.files.get(lines.file);
    let file = file.ok_or_else(|| Refusal::invalid(Refusal::not_found("file", lines.file)))?;
    let last = source_lines(&Excerpt::of(blobs, file.blob, MAX_SOURCE)?.text).len();
    match lines.to as usize <= last {
        true => Ok(()),
        false => Err(Refusal::invalid(format!(
            "{} ends at line {last}.",
            file.name
        ))),
    }
}

/// A source's lines as the pages number them: CR, LF and CRLF each end one.
pub(crate) fn source_lines(text: &str) -> Vec<String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let text = text.strip_suffix('\n').unwrap_or(&text);
    text.split('\n').map(String::from).collect()
}
