//! Judges the jury's solutions, and holds each to its label.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::judging::Report;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Verified {
    pub name: String,
    pub label: String,
    pub language: Option<String>,
    pub agreement: Agreement,
    /// Why it does not agree, as sentences. Empty when it does.
    pub explanation: String,
    pub report: Option<Report>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Agreement {
    Agrees,
    Disagrees,
    /// It was judged, and its label promises nothing.
    Unlabelled,
    /// This machine lacks its language.
    NotJudged,
}
