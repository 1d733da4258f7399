//! A problem's statements, samples and attachments, as contestants read them.

use bytesize::ByteSize;
use podium_contest::Refusal;
use podium_formats::text::Excerpt;
use podium_problem_core::{BlobError, BlobId, BlobStore, Problem, Sample, Statement};
use serde::Serialize;
use utoipa::ToSchema;

const MAX_SAMPLE_SHOWN: ByteSize = ByteSize::kib(16);

#[derive(Serialize, ToSchema)]
pub struct Material {
    statements: Vec<StatementView>,
    samples: Vec<SampleView>,
    /// The names of the files that can be downloaded.
    attachments: Vec<String>,
}

#[derive(Serialize, ToSchema)]
struct StatementView {
    language: String,
    /// Sanitized HTML. It names its pictures as `assets/NAME`, relative to
    /// `statements/{language}/`.
    html: Option<String>,
    has_pdf: bool,
    /// Changes with the PDF and the pictures. Pass it when fetching those, to let a browser keep
    /// them.
    revision: String,
}

pub fn statement_revision(statement: &Statement) -> String {
    let files = serde_json::json!([statement.pdf, statement.assets]);
    BlobId::of(files.to_string().as_bytes()).to_string()
}

#[derive(Serialize, ToSchema)]
struct SampleView {
    name: String,
    input: Option<Excerpt>,
    output: Option<Excerpt>,
    interaction: Option<Excerpt>,
    /// Whether there is an input to download. It can differ from what is shown.
    has_input_file: bool,
    has_output_file: bool,
}

impl SampleView {
    fn new(blobs: &BlobStore, sample: &Sample) -> Result<Self, BlobError> {
        let excerpt = |id: Option<BlobId>| {
            id.map(|id| Excerpt::of(blobs, id, MAX_SAMPLE_SHOWN))
                .transpose()
        };
        Ok(Self {
            name: sample.name.clone(),
            input: excerpt(sample.input)?,
            output: excerpt(sample.output)?,
            interaction: excerpt(sample.interaction)?,
            has_input_file: sample.downloaded_input().is_some(),
            has_output_file: sample.downloaded_output().is_some(),
        })
    }
}

impl Material {
    pub fn new(blobs: &BlobStore, problem: &Problem) -> Result<Self, Refusal> {
        let statements = problem.statements.iter().map(|statement| {
            let html = statement.html.map(|id| blobs.read(id)).transpose()?;
            Ok(StatementView {
                language: statement.language.clone(),
                html: html.map(|html| String::from_utf8_lossy(&html).into_owned()),
                has_pdf: statement.pdf.is_some(),
                revision: statement_revision(statement),
            })
        });
        let samples = problem.samples.iter().map(|it| SampleView::new(blobs, it));
        Ok(Self {
            statements: statements.collect::<Result<_, Refusal>>()?,
            samples: samples.collect::<Result<_, _>>()?,
            attachments: problem
                .attachments
                .iter()
                .map(|it| it.name.clone())
                .collect(),
        })
    }
}
