//! Parses YAML as leniently as the tools that packages are made for.

use serde_json::Value;
use serde_saphyr::options::{DuplicateKeyPolicy, NonFiniteFloatPolicy};

use crate::error::ReadError;
use crate::package::Package;

/// An empty file is null. Keys become text. If a key is repeated, the last value wins, as in
/// PyYAML.
pub(crate) fn read(package: &Package, path: &str) -> Result<Value, ReadError> {
    parse(path, &package.text(path)?)
}

pub(crate) fn parse(path: &str, text: &str) -> Result<Value, ReadError> {
    let options = serde_saphyr::options! {
        duplicate_keys: DuplicateKeyPolicy::LastWins,
        non_finite_float_policy: NonFiniteFloatPolicy::AsString,
        with_snippet: false,
    };
    serde_saphyr::from_str_with_options(text, options)
        .map_err(|error| ReadError::invalid(path, format!("this is not valid YAML: {error}")))
}
