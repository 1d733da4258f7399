//! Runs the similarity search, and remembers each contest's last result.

use std::collections::HashMap;
use std::sync::Arc;

use podium_contest::{Refusal, State, Viewer};
use podium_grader_core::Grader;
use podium_problem_core::languages::CommentSyntax;
use podium_results::similarity::{
    SimilarSubmissions, SourceText, candidates, read_source, search, without_outputs,
};
use podium_rules::{ContestId, SubmissionId};
use podium_store::{Store, blocking};
use tokio::sync::Mutex;

use super::languages::Languages;
use crate::view::{ComparedSource, SideBySide, SimilarPairView, SimilarityReport, SubmissionView};

const MAX_PAIRS: usize = 500;

/// The number of submissions that a search covered, and what it found.
type SearchResult = (usize, Arc<[SimilarSubmissions]>);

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

    /// Searches again only if the contest has new submissions.
    pub async fn report(&self, contest: ContestId) -> Result<SimilarityReport, Refusal> {
        let (this, mut results) = (self.clone(), self.results.clone().lock_owned().await);
        let searching = blocking(move || {
            let submissions = candidates(&this.store.read(), &contest)?;
            let found = match results.remove(&contest) {
                Some((covered, found)) if covered == submissions.len() => found,
                _ => search(this.store.blobs(), &submissions, |id| this.comments_of(id))?.into(),
            };
            results.insert(contest, (submissions.len(), found.clone()));
            let state = this.store.read();
            let pairs = found.iter().take(MAX_PAIRS).map(|it| {
                let [first, second] = &it.submissions;
                Ok(SimilarPairView {
                    first: this.view(&state, first)?,
                    second: this.view(&state, second)?,
                    percent: (it.similarity * 100.0).round() as u32,
                })
            });
            Ok(SimilarityReport {
                submissions: submissions.len(),
                total: found.len(),
                pairs: pairs.collect::<Result<_, Refusal>>()?,
            })
        });
        searching.await
    }

    /// Any two submissions, with the passages that they share. This function blocks.
    pub fn compare(
        &self,
        first: &SubmissionId,
        second: &SubmissionId,
    ) -> Result<SideBySide, Refusal> {
        let (first, second) = (self.read(first)?, self.read(second)?);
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
        })
    }

    fn read(&self, id: &SubmissionId) -> Result<(SubmissionView, SourceText), Refusal> {
        let state = self.store.read();
        let view = self.view(&state, id)?;
        let submission = without_outputs(&state, state.submission(id)?);
        drop(state);
        let comments = self.comments_of(&submission.language);
        Ok((
            view,
            read_source(self.store.blobs(), &submission, comments)?,
        ))
    }

    fn comments_of(&self, language: &str) -> Option<CommentSyntax> {
        self.languages.definition(language)?.comments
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
