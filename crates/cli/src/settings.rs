//! Settings as `KEY=VALUE`. The keys, their types and their help come from the API's schemas, so a
//! field that is added to a schema can be set with no change here.

use anyhow::{Context, bail};
use bytesize::ByteSize;
use podium_rules::Span;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value, json};

/// The field that says which variant of an enum an object is. `rules=ioi` sets `rules.kind`.
const TAG: &str = "kind";

/// The settings of one type of the API.
pub struct Settings(Vec<Setting>);

pub struct Setting {
    /// The field's path, with dots.
    pub key: String,
    pub help: String,
    kind: Kind,
}

#[derive(PartialEq)]
enum Kind {
    Flag,
    Number,
    Bytes,
    Span,
    Text,
    Choice(Vec<String>),
    List,
    Json,
}

pub fn parse_pair(text: &str) -> anyhow::Result<(String, String)> {
    let (key, value) = text.split_once('=').context("write it as KEY=VALUE")?;
    Ok((key.trim().replace('-', "_"), value.to_owned()))
}

impl Settings {
    pub fn of_schema(name: &str) -> anyhow::Result<Self> {
        let document = serde_json::to_value(podium_server::openapi())?;
        let (schemas, mut settings) = (&document["components"]["schemas"], Self(Vec::new()));
        settings.add(schemas, "", &schemas[name], "");
        settings.0.sort_by(|one, other| one.key.cmp(&other.key));
        Ok(settings)
    }

    fn add(&mut self, schemas: &Value, key: &str, schema: &Value, help: &str) {
        let help = match help {
            "" if !key.is_empty() => schema["description"].as_str().unwrap_or_default(),
            given => given,
        };
        if let Some(name) = schema["$ref"].as_str().and_then(|it| it.rsplit('/').next()) {
            return match name {
                "Span" => self.put(key, help, Kind::Span),
                _ => self.add(schemas, key, &schemas[name], help),
            };
        }
        if let Some(parts) = schema["allOf"].as_array().or(schema["oneOf"].as_array()) {
            return (parts.iter()).for_each(|part| self.add(schemas, key, part, help));
        }
        if let Some(fields) = schema["properties"].as_object() {
            for (name, field) in fields {
                let is_tag = name == TAG && !key.is_empty() && field["enum"].is_array();
                match key {
                    _ if is_tag => self.add(schemas, key, field, help),
                    "" => self.add(schemas, name, field, ""),
                    _ => self.add(schemas, &format!("{key}.{name}"), field, ""),
                }
            }
            return;
        }
        let choices = schema["enum"].as_array().into_iter().flatten();
        let choices = Vec::from_iter(choices.filter_map(|it| it.as_str().map(String::from)));
        let kind = match type_of(schema) {
            _ if !choices.is_empty() => Kind::Choice(choices),
            "null" => return,
            "boolean" => Kind::Flag,
            "integer" if key.ends_with("_bytes") => Kind::Bytes,
            "integer" | "number" => Kind::Number,
            "string" => Kind::Text,
            "array" => Kind::List,
            _ => Kind::Json,
        };
        self.put(key, help, kind);
    }

    /// The variants of an enum come one by one, and may share fields.
    fn put(&mut self, key: &str, help: &str, kind: Kind) {
        match (self.0.iter_mut().find(|it| it.key == key), kind) {
            (Some(known), Kind::Choice(more)) => {
                if let Kind::Choice(choices) = &mut known.kind {
                    choices.extend(more);
                }
            }
            (Some(_), _) => {}
            (None, kind) => self.0.push(Setting {
                key: key.to_owned(),
                help: help.replace('\n', " "),
                kind,
            }),
        }
    }

    /// The setting with this key, or the only one whose key ends so: `freeze` is `lengths.freeze`.
    pub fn find(&self, key: &str) -> anyhow::Result<&Setting> {
        let suffix = format!(".{key}");
        let similar = Vec::from_iter(self.0.iter().filter(|it| it.key.ends_with(&suffix)));
        match (self.0.iter().find(|it| it.key == key), &similar[..]) {
            (Some(setting), _) | (None, &[setting]) => Ok(setting),
            _ => {
                let keys = Vec::from_iter(self.0.iter().map(|it| it.key.as_str())).join(", ");
                bail!("There is no setting \"{key:.64}\". There are: {keys}.")
            }
        }
    }

    /// Each setting with its value in `document`, written as [`Self::apply`] reads it.
    pub fn values<'a>(
        &'a self,
        document: &'a Value,
    ) -> impl Iterator<Item = (&'a Setting, String)> {
        self.0.iter().map(|it| (it, it.show(document)))
    }

    /// `current` with the settings changed. An enum whose variant changes takes the fields that it
    /// lacks from the first of `defaults` that has that variant.
    pub fn apply<T: Serialize + DeserializeOwned>(
        &self,
        current: &T,
        defaults: &[T],
        pairs: &[(String, String)],
    ) -> anyhow::Result<T> {
        let (mut document, defaults) = (json!(current), json!(defaults));
        let mut changes = Vec::new();
        for (key, text) in pairs {
            // `tokens=none` turns off a whole group of settings.
            let is_group = self
                .0
                .iter()
                .any(|it| it.key.starts_with(&format!("{key}.")));
            if is_group && text == "none" && self.find(key).is_err() {
                if let Some(group) = document.pointer_mut(&format!("/{}", key.replace('.', "/"))) {
                    *group = Value::Null;
                }
                continue;
            }
            let setting = self.find(key)?;
            changes.push((setting, setting.parse(text)?));
        }
        // A variant is chosen before its fields are set.
        changes.sort_by_key(|(setting, _)| setting.key.matches('.').count());
        for (setting, value) in &changes {
            // `tokens.gain=none` must not bring tokens into being.
            if setting.value_in(&document).is_null()
                && setting.show(&document) == setting.show_value(value)
            {
                continue;
            }
            let place = setting.place_in(&mut document);
            let defaults = defaults.as_array().into_iter().flatten();
            let mut variants = defaults.map(|it| setting.value_in(it));
            if place.get(TAG).is_none() || value.is_null() {
                *place = value.clone();
            } else if place[TAG] != *value {
                let usual = variants.find(|it| it.get(TAG) == Some(value));
                *place = usual.cloned().unwrap_or_else(|| json!({ TAG: value }));
            }
        }
        let changed: T = serde_json::from_value(document).with_context(|| {
            let keys = Vec::from_iter(changes.iter().map(|it| it.0.key.as_str()));
            format!("{} cannot be set so", keys.join(", "))
        })?;
        // A field of another variant is dropped without an error.
        let saved = json!(changed);
        for (setting, value) in &changes {
            let is_default = [json!(null), json!(false), json!(0), json!([])].contains(value);
            if setting.value_in(&saved).is_null() && !is_default {
                bail!("{} does not apply with the other settings.", setting.key);
            }
        }
        Ok(changed)
    }
}

/// A schema's type. That of an optional value is a list, with `null` last.
pub fn type_of(schema: &Value) -> &str {
    let name = &schema["type"];
    name.as_str().or(name[0].as_str()).unwrap_or_default()
}

impl Setting {
    pub fn form(&self) -> String {
        match &self.kind {
            Kind::Flag => "yes or no".to_owned(),
            Kind::Number => "a number".to_owned(),
            Kind::Bytes => "a size, such as 256KiB".to_owned(),
            Kind::Span => "H:MM:SS, or a number with s, m or h".to_owned(),
            Kind::Text => "text".to_owned(),
            Kind::Choice(choices) => format!("one of {}", choices.join(", ")),
            Kind::List => "a list with commas, or JSON".to_owned(),
            Kind::Json => "JSON".to_owned(),
        }
    }

    pub fn parse(&self, text: &str) -> anyhow::Result<Value> {
        let word = text.trim().to_lowercase().replace('-', "_");
        let as_json = || serde_json::from_str::<Value>(text).ok();
        let value = match &self.kind {
            Kind::Choice(choices) if choices.contains(&word) => Some(json!(word)),
            Kind::Text if !text.is_empty() => Some(json!(text)),
            Kind::List if ["", "none"].contains(&&*word) => Some(json!([])),
            _ if ["", "none"].contains(&&*word) => Some(Value::Null),
            Kind::Flag => parse_flag(&word).ok().map(Value::Bool),
            Kind::Number => as_json().filter(Value::is_number),
            Kind::Bytes => word.parse::<ByteSize>().ok().map(|it| json!(it.0)),
            Kind::Span => parse_span(&word).map(|it| json!(it)),
            Kind::List if word.starts_with('[') => as_json(),
            Kind::List => Some(text.split(',').map(str::trim).collect()),
            Kind::Choice(_) => as_json().filter(Value::is_object),
            Kind::Json | Kind::Text => as_json(),
        };
        value.with_context(|| format!("{} is {}, not \"{text:.64}\".", self.key, self.form()))
    }

    fn show(&self, document: &Value) -> String {
        self.show_value(self.value_in(document))
    }

    fn show_value(&self, value: &Value) -> String {
        match (value.get(TAG).unwrap_or(value), &self.kind) {
            (Value::Null, Kind::Flag) | (Value::Bool(false), _) => "no".to_owned(),
            (Value::Null, Kind::Text | Kind::List) => String::new(),
            (Value::Null, _) => "none".to_owned(),
            (Value::Bool(true), _) => "yes".to_owned(),
            (Value::String(text), _) => text.clone(),
            (Value::Number(it), Kind::Span) => Span(it.as_i64().unwrap_or_default()).to_string(),
            (Value::Array(items), _) if items.iter().all(Value::is_string) => {
                Vec::from_iter(items.iter().filter_map(Value::as_str)).join(",")
            }
            (other, _) => other.to_string(),
        }
    }

    fn value_in<'a>(&self, document: &'a Value) -> &'a Value {
        self.key.split('.').fold(document, |it, name| &it[name])
    }

    pub fn place_in<'a>(&self, document: &'a mut Value) -> &'a mut Value {
        self.key.split('.').fold(document, |it, name| {
            if !it.is_object() {
                *it = Value::Object(Map::new());
            }
            &mut it[name]
        })
    }
}

pub fn parse_flag(text: &str) -> anyhow::Result<bool> {
    match &*text.to_lowercase() {
        "yes" | "true" | "on" => Ok(true),
        "no" | "false" | "off" => Ok(false),
        _ => bail!("write yes or no"),
    }
}

/// A bare number is refused unless it is 0, since it could mean any unit.
fn parse_span(text: &str) -> Option<Span> {
    let units = [("s", 1), ("m", 60), ("h", 3600)];
    let mut counted = units.iter().filter_map(|(unit, seconds)| {
        let count: i64 = text.strip_suffix(unit)?.trim().parse().ok()?;
        Some(Span::seconds(count.saturating_mul(*seconds)))
    });
    let zero = (text == "0").then_some(Span::ZERO);
    counted.next().or(zero).or_else(|| text.parse().ok())
}
