//! An ICPC contest package: the API's objects as an admin gets them, with the problems and sources.

use std::net::Ipv4Addr;
use std::sync::Arc;

use podium_contest::{Refusal, State};
use podium_results::exports::{ContestPackage, Export, Gap};
use podium_rules::{ContestId, Span};
use podium_runner::Runner;
use podium_store::Store;
use serde::Serializer;
use serde_json::{Value, json};

use super::entry_points::EntryPoints;
use super::projection::Projection;
use super::{ObjectKind, names};
use crate::auth::{Caller, User};
use crate::http::listener::Peer;
use crate::live::Boards;

/// What the package's formats cannot express. This function blocks.
pub fn package_gaps(store: &Store, contest: &ContestId) -> Result<Vec<Gap>, Refusal> {
    let state = State::clone(&store.read());
    Ok(ContestPackage::plan(
        &state,
        store.blobs(),
        contest,
        store.now(),
        false,
        names::id,
    )?
    .gaps)
}

/// Writes a contest as an ICPC contest package, and says what its formats cannot express. With
/// `has_passwords`, it holds the hashes of the teams' passwords. This function blocks.
pub fn export_package(
    store: &Store,
    runner: &Runner,
    contest: &ContestId,
    has_passwords: bool,
) -> Result<(Export, Vec<Gap>), Refusal> {
    // Every file describes one moment, and the contest can go on meanwhile.
    let state = State::clone(&store.read());
    let mut package = ContestPackage::plan(
        &state,
        store.blobs(),
        contest,
        store.now(),
        has_passwords,
        names::id,
    )?;
    let caller = Caller {
        user: Some(User::organizer()),
        peer: Peer {
            address: Ipv4Addr::LOCALHOST.into(),
            is_window: false,
        },
    };
    let (boards, languages) = (
        Boards::new(store.clone(), Arc::default()),
        Arc::new(runner.clone()),
    );
    let mut projection = Projection::of(
        &state,
        &caller,
        contest.as_str(),
        &boards,
        languages,
        Arc::new(EntryPoints::new(store.blobs())),
        store.now(),
    )?;
    // A package also sets a contest up again, so it has the duration that the organizer chose.
    projection.known_overrun = Span::ZERO.into();
    let export = package.write(store, &documents(&projection)?)?;
    Ok((export, package.gaps))
}

fn documents(projection: &Projection<'_>) -> Result<Vec<(String, String)>, Refusal> {
    let file = |name: &str, text: String| (format!("{name}.json"), text + "\n");
    let mut documents = vec![
        file(
            "api",
            format!("{:#}", projection.dialect.release.information()),
        ),
        file(
            "scoreboard",
            format!("{:#}", projection.scoreboard(None)?()),
        ),
    ];
    let (mut feed, mut last) = (String::new(), None);
    let is_written = |kind: &ObjectKind| {
        !matches!(
            kind,
            ObjectKind::Persons | ObjectKind::Runs | ObjectKind::Commentary
        )
    };
    for kind in ObjectKind::ALL.into_iter().filter(is_written) {
        let objects = projection
            .objects(kind)
            .filter_map(|it| for_package(kind, it));
        let objects = objects.inspect(|object| {
            let id = object["id"].as_str().filter(|_| kind.is_collection());
            let mut line = json!({"type": kind, "id": id, "data": object});
            // Nothing may follow the state that ends the updates.
            if !object["end_of_updates"].is_null() {
                last = Some(line.clone());
                line["data"]["end_of_updates"] = Value::Null;
            }
            feed += &format!("{line}\n");
        });
        let text = match kind.is_collection() {
            true => array_text(objects)?,
            false => format!("{:#}", objects.last().unwrap_or_default()),
        };
        documents.push(file(json!(kind).as_str().unwrap_or_default(), text));
    }
    feed.extend(last.map(|line| format!("{line}\n")));
    documents.push(("event-feed.ndjson".to_owned(), feed));
    Ok(documents)
}

/// Holds one object at a time, since an object takes several times the memory of its text.
fn array_text(objects: impl Iterator<Item = Value>) -> Result<String, Refusal> {
    let mut writer = serde_json::Serializer::pretty(Vec::new());
    writer.collect_seq(objects).map_err(Refusal::internal)?;
    String::from_utf8(writer.into_inner()).map_err(Refusal::internal)
}

/// The jury's accounts belong to the event, and a statement's link leads to this host.
fn for_package(kind: ObjectKind, mut object: Value) -> Option<Value> {
    if kind == ObjectKind::Problems {
        object.as_object_mut()?.remove("statement");
    }
    (kind != ObjectKind::Accounts || object["type"] == "team").then_some(object)
}
