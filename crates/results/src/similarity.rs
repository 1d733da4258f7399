//! Which teams' sources are alike. The result shows a judge where to look, and proves nothing.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use bytesize::ByteSize;
use podium_contest::{Code, Refusal, State, Submission};
use podium_formats::text::Excerpt;
use podium_problem_core::languages::CommentSyntax;
use podium_problem_core::{BlobId, BlobStore, OUTPUT_LANGUAGE};
use podium_rules::similarity::{
    Passage, Source, Syntax, Templates, Token, passages, similar_pairs, tokens,
};
use podium_rules::{ContestId, ProblemId, SubmissionId, TeamId};

/// The limit for all of a submission's files together.
const MAX_SOURCE: ByteSize = ByteSize::kib(64);
const MAX_FILES: usize = 20;
const MIN_SIMILARITY: f64 = 0.6;

/// Two teams' submissions to one problem that are alike.
pub struct SimilarSubmissions {
    /// The earlier one comes first.
    pub submissions: [SubmissionId; 2],
    /// From 0.6 to 1.
    pub similarity: f64,
}

/// A submission's files as one text, cut to the size that is compared.
pub struct SourceText {
    pub text: String,
    pub is_cut: bool,
    /// Without those of the templates.
    tokens: Vec<Token>,
}

impl SourceText {
    /// The passages that the two texts share.
    pub fn passages_shared_with(&self, other: &Self) -> Vec<Passage> {
        passages(&self.tokens, &other.tokens)
    }
}

/// The submissions of a contest that are worth comparing: programs, and not mere practice.
pub fn candidates(state: &State, contest: &ContestId) -> Result<Vec<Arc<Submission>>, Refusal> {
    let all = state.submissions_in(&state.contest(contest)?.id);
    let programs = all.filter(|it| it.is_compared() && it.language != OUTPUT_LANGUAGE);
    Ok(programs.map(|it| without_outputs(state, it)).collect())
}

/// The submission without a mixed problem's output files, which are alike whenever they are right.
pub fn without_outputs(state: &State, submission: &Arc<Submission>) -> Arc<Submission> {
    let mut program = submission.clone();
    if let Ok((_, version)) = state.problem(&submission.contest, &submission.problem)
        && version.content.is_mixed()
    {
        let outputs = version.content.output_names();
        let files = &mut Arc::make_mut(&mut program).files;
        files.retain(|file| !outputs.is_output(&file.name));
    }
    program
}

/// Refuses a text that cannot serve as a template.
pub fn check_template(text: &str) -> Result<(), Refusal> {
    if text.len() as u64 > MAX_SOURCE.as_u64() {
        let message = "A template can have at most 64 KiB.";
        return Err(Refusal::new(Code::TooLarge, message));
    }
    if Templates::new([text]).is_empty() {
        return Err(Refusal::invalid(
            "This is too short to recognize in a source. Give a few lines of code or more.",
        ));
    }
    Ok(())
}

pub fn read_templates(blobs: &BlobStore, texts: &[BlobId]) -> Result<Templates, Refusal> {
    let texts = texts.iter().map(|&it| Excerpt::of(blobs, it, MAX_SOURCE));
    let texts = texts.collect::<Result<Vec<_>, _>>()?;
    Ok(Templates::new(texts.iter().map(|it| it.text.as_str())))
}

/// `comments` comes from the definition of the submission's language. If it is `None`, the file's
/// name decides the comment syntax.
pub fn read_source(
    blobs: &BlobStore,
    submission: &Submission,
    comments: Option<CommentSyntax>,
    templates: &Templates,
) -> Result<SourceText, Refusal> {
    let (mut text, mut left) = (String::new(), MAX_SOURCE.as_u64());
    let mut is_cut = submission.files.len() > MAX_FILES;
    for file in submission.files.iter().take(MAX_FILES) {
        let excerpt = Excerpt::of(blobs, file.blob, ByteSize(left))?;
        text += excerpt.text.trim_end();
        text.push('\n');
        left = left.saturating_sub(file.bytes);
        is_cut |= excerpt.is_cut;
    }
    let by_name = || {
        submission
            .files
            .first()
            .map_or(Syntax::C, |it| Syntax::of_file(&it.name))
    };
    let syntax = comments.map_or_else(by_name, Syntax::from);
    Ok(SourceText {
        tokens: templates.strip(&tokens(&text, syntax)),
        text,
        is_cut,
    })
}

/// Compares each problem's submissions with each other. The most similar pairs come first.
pub fn search(
    blobs: &BlobStore,
    submissions: &[Arc<Submission>],
    templates: &Templates,
    comments_of: impl Fn(&str) -> Option<CommentSyntax>,
) -> Result<Vec<SimilarSubmissions>, Refusal> {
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
            Ok(Source::new(
                team,
                &read_source(blobs, it, comments_of(&it.language), templates)?.tokens,
            ))
        });
        let sources = sources.collect::<Result<Vec<_>, Refusal>>()?;
        found.extend(
            similar_pairs(&sources, MIN_SIMILARITY)
                .iter()
                .map(|it| SimilarSubmissions {
                    submissions: [it.first, it.second].map(|at| submissions[at].id.clone()),
                    similarity: it.similarity,
                }),
        );
    }
    found.sort_by(|a, b| b.similarity.total_cmp(&a.similarity));
    Ok(found)
}
