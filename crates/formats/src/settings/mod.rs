//! Settings in JSON and YAML files. Each value knows its file and key, so that an error can name
//! them.

pub(crate) mod yaml;

use std::time::Duration;

use bytesize::ByteSize;
use podium_rules::Score;
use serde_json::Value;

use crate::error::ReadError;
use crate::package::Package;

/// A parsed file. A missing or empty file has no settings.
pub(crate) struct SettingsFile {
    path: String,
    value: Value,
}

#[derive(Clone)]
pub(crate) struct Setting<'a> {
    path: &'a str,
    key_path: String,
    value: &'a Value,
}

impl SettingsFile {
    pub fn read(package: &Package, path: &str) -> Result<Self, ReadError> {
        if !package.is_file(path) {
            return Self::from_json(path, "");
        }
        if path.ends_with(".json") {
            return Self::from_json(path, &package.text(path)?);
        }
        Self::new(path, yaml::read(package, path)?)
    }

    /// A file that may also hold a list. Its format is told by its extension.
    pub fn read_any(package: &Package, path: &str) -> Result<Self, ReadError> {
        let text = package.text(path)?;
        let value = match path.to_lowercase().ends_with(".json") {
            true => parse_json(path, &text)?,
            false => yaml::parse(path, &text)?,
        };
        let path = path.to_owned();
        Ok(Self { path, value })
    }

    pub fn from_json(path: &str, text: &str) -> Result<Self, ReadError> {
        Self::new(path, parse_json(path, text)?)
    }

    pub fn new(path: &str, value: Value) -> Result<Self, ReadError> {
        if !(value.is_object() || value.is_null()) {
            return Err(ReadError::invalid(path, "it should hold keys and values"));
        }
        let path = path.to_owned();
        Ok(Self { path, value })
    }

    pub fn get(&self, key: &str) -> Setting<'_> {
        self.root().get(key)
    }

    pub fn root(&self) -> Setting<'_> {
        Setting {
            path: &self.path,
            key_path: String::new(),
            value: &self.value,
        }
    }
}

impl<'a> Setting<'a> {
    /// Keys match in any case.
    pub fn get(&self, key: &str) -> Self {
        let mut fields = self.value.as_object().into_iter().flatten();
        let caseless = || Some(fields.find(|(it, _)| it.eq_ignore_ascii_case(key))?.1);
        let value = self.value.get(key).or_else(caseless);
        self.child(key, value.unwrap_or(&Value::Null))
    }

    /// The first of `keys` that is set.
    pub fn first_of(&self, keys: &[&str]) -> Self {
        let found = keys.iter().map(|key| self.get(key)).reduce(Self::or);
        found.unwrap_or_else(|| self.child("", &Value::Null))
    }

    fn child(&self, key: &str, value: &'a Value) -> Self {
        let dot = if self.key_path.is_empty() { "" } else { "." };
        Self {
            path: self.path,
            key_path: format!("{}{dot}{key}", self.key_path),
            value,
        }
    }

    pub fn is_set(&self) -> bool {
        !self.value.is_null()
    }

    pub fn is_list(&self) -> bool {
        self.value.is_array()
    }

    pub fn is_map(&self) -> bool {
        self.value.is_object()
    }

    pub fn is_string(&self) -> bool {
        self.value.is_string()
    }

    pub fn or(self, other: Self) -> Self {
        if self.is_set() || !other.is_set() {
            self
        } else {
            other
        }
    }

    /// The error for a value that is missing or wrong. `wanted` completes the sentence "write ...".
    pub fn invalid(&self, wanted: &str) -> ReadError {
        let found = match self.value {
            Value::Null => "missing".to_owned(),
            value => format!("{:.80}", value.to_string()),
        };
        let fault = format!("{} is {found}; write {wanted}", self.key_path);
        ReadError::invalid(self.path, fault)
    }

    /// The value without the blanks around it.
    pub fn text(&self) -> Result<Option<String>, ReadError> {
        Ok(self.verbatim()?.map(|text| text.trim().to_owned()))
    }

    /// The value as it was written, for handing to a program.
    pub fn verbatim(&self) -> Result<Option<String>, ReadError> {
        match self.value {
            Value::Null => Ok(None),
            Value::String(text) => Ok(Some(text.clone())),
            Value::Number(_) | Value::Bool(_) => Ok(Some(self.value.to_string())),
            _ => Err(self.invalid("one value")),
        }
    }

    /// The value as `parse` reads it, or `None` if the value is not set. `wanted` is for the error,
    /// as in [`Self::invalid`].
    pub fn parsed<T>(
        &self,
        wanted: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, ReadError> {
        let text = self.text().map_err(|_| self.invalid(wanted))?;
        let in_decimal = |text: &str| parse(&self.as_number(text)?.to_string());
        let parsed = text.map(|text| parse(&text).or_else(|| in_decimal(&text)));
        parsed
            .map(|value| value.ok_or_else(|| self.invalid(wanted)))
            .transpose()
    }

    /// A finite number of at least 0, in any notation that the file's format has.
    fn as_number(&self, text: &str) -> Option<f64> {
        let is_yaml = self.path.ends_with(".yaml") || self.path.ends_with(".yml");
        let special = yaml::special_number(text).filter(|it| is_yaml && it.is_finite());
        special.or_else(|| non_negative(text))
    }

    pub fn flag(&self) -> Result<bool, ReadError> {
        Ok(self.parsed("true or false", boolean)?.unwrap_or(false))
    }

    /// As [`Self::parsed`], for a finite number of at least 0.
    fn numeric<T>(
        &self,
        wanted: &str,
        convert: impl Fn(f64) -> Option<T>,
    ) -> Result<Option<T>, ReadError> {
        self.parsed(wanted, |text| convert(self.as_number(text)?))
    }

    pub fn number(&self) -> Result<Option<f64>, ReadError> {
        self.numeric("a number of at least 0, such as 2.5", Some)
    }

    pub fn count(&self) -> Result<Option<u32>, ReadError> {
        self.numeric("a whole number", |number| number.to_string().parse().ok())
    }

    pub fn score(&self) -> Result<Option<Score>, ReadError> {
        let wanted = "a number of points, such as 12.5";
        self.numeric(wanted, Score::from_f64)
    }

    pub fn seconds(&self) -> Result<Option<Duration>, ReadError> {
        let wanted = "a number of seconds, such as 1.5";
        self.numeric(wanted, seconds)
    }

    pub fn milliseconds(&self) -> Result<Option<Duration>, ReadError> {
        let wanted = "a number of milliseconds, such as 1000";
        self.numeric(wanted, |number| seconds(number / 1000.0))
    }

    /// A number of `unit`s, whose name is `units`.
    pub fn size(&self, unit: ByteSize, units: &str) -> Result<Option<ByteSize>, ReadError> {
        self.numeric(&format!("a number of {units}"), |number| {
            Some(ByteSize((number * unit.as_u64() as f64) as u64))
        })
    }

    /// The items of a list. A single value counts as a list of one item.
    pub fn items(&self) -> Vec<Self> {
        match self.value {
            Value::Null => Vec::new(),
            Value::Array(items) => items
                .iter()
                .zip(1..)
                .map(|(item, number)| self.child(&format!("{number}"), item))
                .collect(),
            _ => vec![self.clone()],
        }
    }

    pub fn texts(&self) -> Result<Vec<String>, ReadError> {
        let items = self.items();
        items
            .iter()
            .filter_map(|item| item.text().transpose())
            .collect()
    }

    /// As [`Self::texts`], with each item as it was written.
    pub fn arguments(&self) -> Result<Vec<String>, ReadError> {
        let items = self.items();
        let texts = items.iter().filter_map(|it| it.verbatim().transpose());
        texts.collect()
    }

    pub fn entries(&self) -> Result<Vec<(&'a str, Self)>, ReadError> {
        match self.value {
            Value::Null => Ok(Vec::new()),
            Value::Object(fields) => Ok(fields
                .iter()
                .map(|(key, value)| (key.as_str(), self.child(key, value)))
                .collect()),
            _ => Err(self.invalid("keys and values")),
        }
    }
}

/// An empty file is null.
pub(crate) fn parse_json(path: &str, text: &str) -> Result<Value, ReadError> {
    if text.trim().is_empty() {
        return Ok(Value::Null);
    }
    let invalid = |error| ReadError::invalid(path, format!("this is not valid JSON: {error}"));
    serde_json::from_str(text).map_err(invalid)
}

pub(crate) fn boolean(text: &str) -> Option<bool> {
    match &*text.to_lowercase() {
        "true" | "yes" | "y" | "on" | "1" => Some(true),
        "false" | "no" | "n" | "off" | "0" => Some(false),
        _ => None,
    }
}

/// Parses a finite number of at least 0.
pub(crate) fn non_negative(text: &str) -> Option<f64> {
    text.trim()
        .parse::<f64>()
        .ok()
        .filter(|number| number.is_finite() && *number >= 0.0)
}

/// Rounds to the nearest millisecond, which is the model's precision.
pub(crate) fn seconds(seconds: f64) -> Option<Duration> {
    let milliseconds = (seconds * 1000.0).round();
    (milliseconds < 1e15).then(|| Duration::from_millis(milliseconds as u64))
}
