//! The objects and collections that a client asks for.

use std::collections::HashMap;
use std::mem;

use futures_util::stream::{self, BoxStream};
use futures_util::{StreamExt, TryStreamExt};
use podium_contest::Refusal;
use podium_results::Content;
use podium_results::exports::submission_files;
use podium_store::blocking;
use serde_json::Value;

use super::objects::Objects;
use super::projection::Projection;
use super::runs::runs_of;
use super::{ContestApi, Dialect, ObjectKind, names};
use crate::auth::Caller;

/// The query of a request.
pub type Parameters = HashMap<String, String>;

/// The values that a query requires of a collection's id properties. An empty value requires null.
struct IdFilter(Vec<(&'static str, String)>);

impl IdFilter {
    fn new(dialect: Dialect, kind: ObjectKind, parameters: &Parameters) -> Self {
        let ids = kind
            .properties()
            .filter(|name| name.ends_with("_id") && dialect.has(kind, name));
        Self(
            ids.filter_map(|name| Some((name, parameters.get(name)?.clone())))
                .collect(),
        )
    }

    fn matches(&self, object: &Value) -> bool {
        self.0
            .iter()
            .all(|(name, wanted)| match object[name].as_str() {
                Some(value) => names::matches_id(value, wanted),
                None => wanted.is_empty(),
            })
    }
}

fn id_of(object: &Value) -> &str {
    object["id"].as_str().unwrap_or_default()
}

/// A reply that is sent as it is produced.
pub type TextStream = BoxStream<'static, Result<String, Refusal>>;

impl ContestApi {
    pub fn contests(&self, caller: &Caller) -> Value {
        let state = self.store.read();
        let mut contests: Vec<_> = state.contests.values().collect();
        contests.sort_by_key(|contest| contest.created);
        let projections = contests
            .iter()
            .filter_map(|it| Projection::new(self, &state, caller, it.id.as_str()).ok());
        projections
            .flat_map(|it| it.objects(ObjectKind::Contest))
            .collect()
    }

    pub fn contest(&self, caller: &Caller, contest: &str) -> Result<Value, Refusal> {
        self.with_projection(caller, contest, |it| {
            Ok(it.objects(ObjectKind::Contest).next().unwrap_or_default())
        })
    }

    /// An endpoint that is not a collection: `access`, `account`, `state` or `scoreboard`. This
    /// function blocks.
    pub fn singleton_endpoint(
        &self,
        caller: &Caller,
        contest: &str,
        name: &str,
        parameters: &Parameters,
    ) -> Result<Value, Refusal> {
        if name == "scoreboard" {
            let group = parameters.get("group_id").filter(|it| !it.is_empty());
            let write = self.with_projection(caller, contest, |it| {
                it.scoreboard(group.map(String::as_str))
            })?;
            return Ok(write());
        }
        self.with_projection(caller, contest, |it| match name {
            "access" => Ok(it.access()),
            "state" => Ok(it.state_object()),
            "account" => it
                .own_account_object()
                .ok_or_else(|| Refusal::not_found("account in the contest", contest)),
            _ => Err(Refusal::not_found("endpoint", name)),
        })
    }

    /// One object of the collection `name`.
    pub async fn object(
        &self,
        caller: &Caller,
        contest: &str,
        name: &str,
        id: &str,
    ) -> Result<Value, Refusal> {
        let kind =
            ObjectKind::of_collection(name).ok_or_else(|| Refusal::not_found("endpoint", name))?;
        let is_of_submission = matches!(
            kind,
            ObjectKind::Submissions | ObjectKind::Judgements | ObjectKind::Runs
        );
        let focus = is_of_submission.then_some(id);
        let mut objects: Vec<Value> = self.select(caller, contest, kind, focus)?.collect();
        if kind == ObjectKind::Runs {
            for judgement in mem::take(&mut objects) {
                objects.extend(runs_of(&self.store, id_of(&judgement)).await?);
            }
        }
        let found = objects
            .into_iter()
            .find(|it| names::matches_id(id_of(it), id) || id_of(it) == names::shortened(id));
        found.ok_or_else(|| Refusal::not_found("object", id))
    }

    /// A collection other than the runs, as the text of a JSON array.
    pub async fn collection(
        &self,
        caller: &Caller,
        contest: &str,
        kind: ObjectKind,
        parameters: &Parameters,
    ) -> Result<String, Refusal> {
        let focus = parameters
            .get("submission_id")
            .filter(|_| kind == ObjectKind::Judgements);
        let objects = self.select(caller, contest, kind, focus.map(String::as_str))?;
        let filter = IdFilter::new(self.dialect, kind, parameters);
        let writing = blocking(move || {
            let texts = objects
                .filter(|it| filter.matches(it))
                .map(|it| it.to_string());
            Ok(format!("[{}]", texts.collect::<Vec<_>>().join(",")))
        });
        writing.await
    }

    /// The runs, as a JSON array. A large contest has too many to hold at once, so they are
    /// streamed.
    pub fn runs(
        &self,
        caller: &Caller,
        contest: &str,
        parameters: &Parameters,
    ) -> Result<TextStream, Refusal> {
        let focus = parameters.get("judgement_id").map(String::as_str);
        let judgements = self.select(caller, contest, ObjectKind::Runs, focus)?;
        let (store, filter) = (
            self.store.clone(),
            IdFilter::new(self.dialect, ObjectKind::Runs, parameters),
        );
        let batches = stream::iter(judgements).then(move |judgement| {
            let store = store.clone();
            async move { runs_of(&store, id_of(&judgement)).await }
        });
        let mut separator = "";
        let texts = batches.map_ok(move |runs| {
            let matching = runs.iter().filter(|run| filter.matches(run));
            let texts = matching.map(|run| format!("{}{run}", mem::replace(&mut separator, ",")));
            texts.collect::<String>()
        });
        let bracket = |text: &str| stream::iter([Ok(text.to_owned())]);
        Ok(bracket("[").chain(texts).chain(bracket("]")).boxed())
    }

    /// A submission's files as a zip. This function blocks.
    pub fn files(&self, caller: &Caller, contest: &str, id: &str) -> Result<Content, Refusal> {
        let submission = self.with_projection(caller, contest, |it| {
            let found = id
                .parse()
                .ok()
                .and_then(|id| it.viewer.submission(it.state, &id, it.now).ok());
            let found = found.filter(|submission| submission.contest == it.contest.id);
            found
                .cloned()
                .ok_or_else(|| Refusal::not_found("submission", id))
        })?;
        submission_files(&self.store, &submission)
    }

    /// The objects of one kind. For `Runs`, returns the judgements whose runs the caller may see.
    fn select(
        &self,
        caller: &Caller,
        contest: &str,
        kind: ObjectKind,
        focus: Option<&str>,
    ) -> Result<Objects, Refusal> {
        let state = self.store.read();
        let projection = Projection {
            focus,
            ..Projection::new(self, &state, caller, contest)?
        };
        Ok(match kind {
            ObjectKind::Runs if projection.is_judge() => projection.objects(ObjectKind::Judgements),
            _ => projection.objects(kind),
        })
    }
}
