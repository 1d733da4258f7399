//! Which teams' sources are alike. It is a list of where to look, not a finding.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use axum::Json;
use axum::extract::{Path, State};
use bytesize::ByteSize;
use podium_contest::Viewer;
use podium_problem_core::{BlobStore, OUTPUT_LANGUAGE};
use podium_rules::similarity::{Passage, Source, Syntax, Token, likenesses, passages, tokens};
use podium_rules::{ContestId, ProblemId, SubmissionId, TeamId};
use podium_store::Submission;
use serde::Serialize;
use tokio::sync::Mutex;
use utoipa::ToSchema;

use crate::app::App;
use crate::auth::Judge;
use crate::error::{ApiError, Reply, blocking};
use crate::view::{Excerpt, SubmissionView};

/// Of a submission's files together.
const MAX_SOURCE: ByteSize = ByteSize::kib(64);
const MAX_FILES: usize = 20;
const LEAST_SIMILARITY: f64 = 0.6;
const MAX_PAIRS: usize = 500;

/// The number of submissions that a report covers, and what it found.
type Findings = (usize, Arc<[Found]>);

/// Each contest's last report. One is made at a time.
#[derive(Default)]
pub struct Comparisons(Arc<Mutex<HashMap<ContestId, Findings>>>);

struct Found {
    submissions: [SubmissionId; 2],
    similarity: f64,
}

#[derive(Serialize, ToSchema)]
pub struct SimilarityReport {
    /// How many submissions were looked at.
    submissions: usize,
    /// How many pairs were found. At most 500 are listed.
    total: usize,
    /// The likest first. Two teams appear at most once for a problem.
    pairs: Vec<SimilarPair>,
}

#[derive(Serialize, ToSchema)]
struct SimilarPair {
    /// The earlier one.
    first: SubmissionView,
    second: SubmissionView,
    /// From 60 to 100.
    percent: u32,
}

#[derive(Serialize, ToSchema)]
pub struct SideBySide {
    first: ComparedSource,
    second: ComparedSource,
    passages: Vec<Passage>,
}

#[derive(Serialize, ToSchema)]
struct ComparedSource {
    submission: SubmissionView,
    /// Its files, one after another, up to 64 KiB.
    text: String,
    is_cut: bool,
}

struct Text {
    text: String,
    tokens: Vec<Token>,
    is_cut: bool,
}

fn read(blobs: &BlobStore, submission: &Submission) -> Result<Text, ApiError> {
    let (mut text, mut left) = (String::new(), MAX_SOURCE.as_u64());
    let mut is_cut = submission.files.len() > MAX_FILES;
    for file in submission.files.iter().take(MAX_FILES) {
        let excerpt = Excerpt::of(blobs, file.blob, ByteSize(left))?;
        text += excerpt.text.trim_end();
        text.push('\n');
        left = left.saturating_sub(file.bytes);
        is_cut |= excerpt.is_cut;
    }
    let syntax = match submission.language.as_str() {
        "python3" => Syntax::Python,
        "pascal" => Syntax::Pascal,
        _ => (submission.files.first()).map_or(Syntax::C, |it| Syntax::of_file(&it.name)),
    };
    Ok(Text {
        tokens: tokens(&text, syntax),
        text,
        is_cut,
    })
}

fn search(blobs: &BlobStore, submissions: &[Arc<Submission>]) -> Result<Vec<Found>, ApiError> {
    let mut by_problem: BTreeMap<&ProblemId, Vec<&Submission>> = BTreeMap::new();
    let mut seen = HashSet::new();
    for it in submissions {
        let content: Vec<_> = it.files.iter().map(|file| file.blob).collect();
        if seen.insert((&it.problem, &it.team, content)) {
            by_problem.entry(&it.problem).or_default().push(it);
        }
    }
    let (mut teams, mut found) = (HashMap::<&TeamId, usize>::new(), Vec::new());
    for submissions in by_problem.values() {
        let sources = submissions.iter().map(|it| {
            let next = teams.len();
            let team = *teams.entry(&it.team).or_insert(next);
            Ok(Source::new(team, &read(blobs, it)?.tokens))
        });
        let sources = sources.collect::<Result<Vec<_>, ApiError>>()?;
        found.extend(
            likenesses(&sources, LEAST_SIMILARITY)
                .iter()
                .map(|it| Found {
                    submissions: [it.first, it.second].map(|at| submissions[at].id.clone()),
                    similarity: it.similarity,
                }),
        );
    }
    found.sort_by(|a, b| b.similarity.total_cmp(&a.similarity));
    Ok(found)
}

/// Compares the submissions to each problem, practice aside. A large contest takes a few seconds.
#[utoipa::path(get, path = "/api/v1/contests/{contest}/similarity", responses((status = 200, body = SimilarityReport)))]
pub async fn report(
    _: Judge,
    State(app): State<App>,
    Path(id): Path<ContestId>,
) -> Reply<SimilarityReport> {
    let mut reports = app.comparisons.0.clone().lock_owned().await;
    let searching = blocking(move || {
        let submissions: Vec<Arc<Submission>> = {
            let state = app.store.read();
            let all = state.submissions_in(&state.contest(&id)?.id);
            (all.filter(|it| !it.is_practice && it.language != OUTPUT_LANGUAGE)
                .cloned())
            .collect()
        };
        let found = match reports.remove(&id) {
            Some((covered, found)) if covered == submissions.len() => found,
            _ => search(app.store.blobs(), &submissions)?.into(),
        };
        reports.insert(id, (submissions.len(), found.clone()));
        let state = app.store.read();
        let pairs = found.iter().take(MAX_PAIRS).map(|it| {
            let [first, second] = &it.submissions;
            Ok(SimilarPair {
                first: SubmissionView::new(&app, &state, state.submission(first)?, Viewer::Judge),
                second: SubmissionView::new(&app, &state, state.submission(second)?, Viewer::Judge),
                percent: (it.similarity * 100.0).round() as u32,
            })
        });
        Ok(SimilarityReport {
            submissions: submissions.len(),
            total: found.len(),
            pairs: pairs.collect::<Result<_, ApiError>>()?,
        })
    });
    Ok(Json(searching.await?))
}

/// Any two submissions, with the passages that they share.
#[utoipa::path(get, path = "/api/v1/submissions/{submission}/similarity/{other}", responses((status = 200, body = SideBySide)))]
pub async fn compare(
    _: Judge,
    State(app): State<App>,
    Path((first, second)): Path<(SubmissionId, SubmissionId)>,
) -> Reply<SideBySide> {
    let comparing = blocking(move || {
        let side = |id: &SubmissionId| {
            let state = app.store.read();
            let own = state.submission(id)?.clone();
            let submission = SubmissionView::new(&app, &state, &own, Viewer::Judge);
            drop(state);
            let Text {
                text,
                tokens,
                is_cut,
            } = read(app.store.blobs(), &own)?;
            Ok::<_, ApiError>((
                ComparedSource {
                    submission,
                    text,
                    is_cut,
                },
                tokens,
            ))
        };
        let ((first, left), (second, right)) = (side(&first)?, side(&second)?);
        Ok(SideBySide {
            first,
            second,
            passages: passages(&left, &right),
        })
    });
    Ok(Json(comparing.await?))
}
