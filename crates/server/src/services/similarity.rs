//! Runs the similarity search, and remembers each contest's last result.

use std::collections::HashMap;
use std::sync::Arc;

use podium_contest::{Action, Refusal, State, Template, Viewer};
use podium_grader_core::Grader;
use podium_problem_core::languages::CommentSyntax;
use podium_problem_core::{BlobId, Scrutiny};
use podium_results::similarity::{
    SimilarSubmissions, SourceText, candidates, check_template, read_source, read_templates,
    search, without_outputs,
};
use podium_rules::similarity::Templates;
use podium_rules::{ContestId, ProblemId, SubmissionId};
use podium_store::{Store, blocking};
use serde::Deserialize;
use tokio::sync::Mutex;
use utoipa::ToSchema;

use super::languages::Languages;
use crate::view::{ComparedSource, SideBySide, SimilarPairView, SimilarityReport, SubmissionView};

const MAX_PAIRS: usize = 500;

/// A change to what the report leaves out, in every contest of the event.
#[derive(Deserialize, ToSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
pub enum ExclusionEdit {
    /// `text` is source code of at most 64 KiB.
    AddTemplate {
        name: String,
        text: String,
    },
    RemoveTemplate {
        text: BlobId,
    },
    /// Sets the two teams' pair for this problem aside, until one of them submits to it again.
    Dismiss {
        submissions: [SubmissionId; 2],
        reason: String,
    },
    /// Undoes `dismiss`.
    Restore {
        submissions: [SubmissionId; 2],
    },
}

/// All that a search's result depends on.
#[derive(PartialEq)]
struct SearchInput {
    submissions: Vec<(u64, ProblemId)>,
    templates: Vec<BlobId>,
}

type SearchResult = (SearchInput, Arc<[SimilarSubmissions]>);

#[derive(Clone)]
pub struct Similarity {
    store: Store,
    grader: Grader,
    languages: Languages,
    /// Locked during a search, so that only one search runs at a time.
    results: Arc<Mutex<HashMap<ContestId, SearchResult>>>,
}

impl Similarity {
    pub fn new(store: Store, grader: Grader, languages: Languages) -> Self {
        Self {
            store,
            grader,
            languages,
            results: Arc::default(),
        }
    }

    /// Searches again only if the submissions or the templates have changed.
    pub async fn report(&self, contest: ContestId) -> Result<SimilarityReport, Refusal> {
        let (this, mut results) = (self.clone(), self.results.clone().lock_owned().await);
        let searching = blocking(move || {
            let mut submissions = candidates(&this.store.read(), &contest)?;
            // A damaged source has its own alarm, and must not keep the others from being compared.
            let is_intact = |blob| this.store.blobs().check(blob, Scrutiny::Routine).is_ok();
            submissions.retain(|it| it.files.iter().all(|file| is_intact(file.blob)));
            let templates = this.store.read().event.exclusions.templates.clone();
            let input = SearchInput {
                submissions: submissions
                    .iter()
                    .map(|it| (it.number, it.problem.clone()))
                    .collect(),
                templates: texts_of(&templates),
            };
            let found = match results.remove(&contest) {
                Some((searched, found)) if searched == input => found,
                _ => {
                    let blobs = this.store.blobs();
                    let templates = read_templates(blobs, &input.templates)?;
                    search(blobs, &submissions, &templates, |id| this.comments_of(id))?.into()
                }
            };
            results.insert(contest, (input, found.clone()));
            let state = this.store.read();
            let (dismissed, open): (Vec<_>, Vec<_>) = found
                .iter()
                .partition(|it| state.dismissal_of(&it.submissions).is_some());
            let view = |it: &&SimilarSubmissions| this.pair_view(&state, it);
            Ok(SimilarityReport {
                submissions: submissions.len(),
                total: open.len(),
                pairs: open
                    .iter()
                    .take(MAX_PAIRS)
                    .map(view)
                    .collect::<Result<_, _>>()?,
                dismissed: dismissed.iter().map(view).collect::<Result<_, _>>()?,
                templates,
            })
        });
        searching.await
    }

    pub async fn edit_exclusions(&self, by: &str, edit: ExclusionEdit) -> Result<(), Refusal> {
        let action = match edit {
            ExclusionEdit::AddTemplate { name, text } => {
                let blobs = self.store.blobs().clone();
                let saving = blocking(move || {
                    check_template(&text)?;
                    let text = blobs.put_bytes(text.as_bytes())?;
                    blobs.make_durable([text])?;
                    Ok(Action::AddTemplate { name, text })
                });
                saving.await?
            }
            ExclusionEdit::RemoveTemplate { text } => Action::RemoveTemplate(text),
            ExclusionEdit::Dismiss {
                submissions,
                reason,
            } => Action::DismissPair(submissions, Some(reason)),
            ExclusionEdit::Restore { submissions } => Action::DismissPair(submissions, None),
        };
        Ok(self.store.write(by, |it| it.perform(action)).await?)
    }

    /// Any two submissions, with the passages that they share. This function blocks.
    pub fn compare(
        &self,
        first: &SubmissionId,
        second: &SubmissionId,
    ) -> Result<SideBySide, Refusal> {
        let pair = [first.clone(), second.clone()];
        let dismissal = self.store.read().dismissal_of(&pair).cloned();
        let texts = texts_of(&self.store.read().event.exclusions.templates);
        let templates = read_templates(self.store.blobs(), &texts)?;
        let (first, second) = (
            self.read(first, &templates)?,
            self.read(second, &templates)?,
        );
        let passages = first.1.passages_shared_with(&second.1);
        let [first, second] = [first, second].map(|(submission, source)| ComparedSource {
            submission,
            text: source.text,
            is_cut: source.is_cut,
        });
        Ok(SideBySide {
            first,
            second,
            passages,
            dismissal,
        })
    }

    fn read(
        &self,
        id: &SubmissionId,
        templates: &Templates,
    ) -> Result<(SubmissionView, SourceText), Refusal> {
        let state = self.store.read();
        let view = self.view(&state, id)?;
        let submission = without_outputs(&state, state.submission(id)?);
        drop(state);
        let comments = self.comments_of(&submission.language);
        Ok((
            view,
            read_source(self.store.blobs(), &submission, comments, templates)?,
        ))
    }

    fn comments_of(&self, language: &str) -> Option<CommentSyntax> {
        self.languages.definition(language)?.comments
    }

    fn pair_view(
        &self,
        state: &State,
        pair: &SimilarSubmissions,
    ) -> Result<SimilarPairView, Refusal> {
        let [first, second] = &pair.submissions;
        Ok(SimilarPairView {
            first: self.view(state, first)?,
            second: self.view(state, second)?,
            percent: (pair.similarity * 100.0).round() as u32,
            dismissal: state.dismissal_of(&pair.submissions).cloned(),
        })
    }

    fn view(&self, state: &State, id: &SubmissionId) -> Result<SubmissionView, Refusal> {
        Ok(SubmissionView::new(
            &self.grader,
            state,
            state.submission(id)?,
            Viewer::Judge,
        ))
    }
}

fn texts_of(templates: &[Template]) -> Vec<BlobId> {
    templates.iter().map(|it| it.text).collect()
}
