//! Reads an event feed, in the older format with `op` or in the newer format, and keeps the latest
//! copy of each object.

use std::collections::HashMap;

use anyhow::{Context, anyhow, bail};
use serde::de::DeserializeOwned;
use serde_json::Value;

const COLLECTIONS: [&str; 7] = [
    "languages",
    "judgement-types",
    "problems",
    "groups",
    "teams",
    "submissions",
    "judgements",
];

struct LatestCopy {
    /// Orders the objects by when they first appeared.
    order: usize,
    line: usize,
    data: Value,
}

#[derive(Default)]
pub struct Feed {
    contest: Option<LatestCopy>,
    collections: HashMap<&'static str, HashMap<String, LatestCopy>>,
    objects_read: usize,
}

/// Older feeds write some ids as numbers.
pub fn id_in(value: &Value) -> Option<String> {
    match value {
        Value::String(id) => Some(id.clone()),
        Value::Number(id) => Some(id.to_string()),
        _ => None,
    }
}

impl LatestCopy {
    fn read<T: DeserializeOwned>(&self, kind: &str) -> anyhow::Result<T> {
        let line = self.line;
        T::deserialize(&self.data).with_context(|| format!("line {line} is not valid as {kind}"))
    }
}

impl Feed {
    /// The events may also be spread over several lines, or be the elements of an array.
    pub fn read(text: &str) -> anyhow::Result<Self> {
        let mut values = serde_json::Deserializer::from_str(text).into_iter::<Value>();
        let (mut feed, mut line, mut counted) = (Self::default(), 1, 0);
        while let Some(value) = values.next() {
            let end = values.byte_offset();
            line += text[counted..end].bytes().filter(|&it| it == b'\n').count();
            counted = end;
            let value = value.map_err(|error| match error.is_eof() {
                true => anyhow!("it breaks off within the event at line {line}; remove that one"),
                false => anyhow!("the event at line {line} is not JSON: {error}"),
            })?;
            let events = match value {
                Value::Array(events) => events,
                event => vec![event],
            };
            events.into_iter().try_for_each(|it| feed.apply(it, line))?;
        }
        Ok(feed)
    }

    pub fn apply(&mut self, mut event: Value, line: usize) -> anyhow::Result<()> {
        let data = event.get_mut("data").map(Value::take).unwrap_or_default();
        let Some(kind) = event["type"].as_str().or(event["endpoint"].as_str()) else {
            bail!("line {line} is not an event of the Contest API: it has no \"type\"");
        };
        // In the older format, `id` identifies the notification and not the object.
        let (operation, named) = (event["op"].as_str(), id_in(&event["id"]));
        let named = named.filter(|_| operation.is_none());
        let is_deletion = operation == Some("delete") || data.is_null();
        if matches!(kind, "contest" | "contests") {
            let data = data.get(0).cloned().unwrap_or(data);
            self.contest = (!is_deletion).then_some(LatestCopy {
                order: 0,
                line,
                data,
            });
            return Ok(());
        }
        let Some(kind) = COLLECTIONS.into_iter().find(|it| *it == kind) else {
            return Ok(());
        };
        let collection = self.collections.entry(kind).or_default();
        let objects = match data {
            Value::Array(all) => {
                collection.clear();
                all
            }
            Value::Null if named.is_none() && operation.is_none() => {
                collection.clear();
                Vec::new()
            }
            one => vec![one],
        };
        for mut data in objects {
            let id = id_in(&data["id"]).or_else(|| named.clone());
            let id = id.with_context(|| format!("line {line} has one of the {kind} with no id"))?;
            let old = collection.remove(&id);
            if !is_deletion {
                let properties = data.as_object_mut();
                let properties =
                    properties.with_context(|| format!("line {line} has no object"))?;
                properties.insert("id".to_owned(), id.clone().into());
                self.objects_read += 1;
                let order = old.map_or(self.objects_read, |old| old.order);
                collection.insert(id, LatestCopy { order, line, data });
            }
        }
        Ok(())
    }

    pub fn contest<T: DeserializeOwned>(&self) -> anyhow::Result<T> {
        let missing = "it describes no contest; give a whole feed, from its first event on";
        self.contest.as_ref().context(missing)?.read("a contest")
    }

    /// In the order in which they first appeared.
    pub fn all<T: DeserializeOwned>(&self, kind: &str) -> anyhow::Result<Vec<T>> {
        self.each(kind).map(|it| it.1).collect()
    }

    /// As [`Self::all`], with each object's id and its own result.
    pub fn each<T: DeserializeOwned>(
        &self,
        kind: &str,
    ) -> impl Iterator<Item = (&str, anyhow::Result<T>)> {
        let mut objects = Vec::from_iter(self.collections.get(kind).into_iter().flatten());
        objects.sort_by_key(|it| it.1.order);
        let what = format!("one of the {kind}");
        objects
            .into_iter()
            .map(move |(id, it)| (id.as_str(), it.read(&what)))
    }
}
