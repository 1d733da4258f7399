//! Creating and opening events, and the jury's accounts.

use podium_contest::{Code, Role};
use podium_rules::{ContestId, Span};
use podium_setup::accounts::put_account;
use podium_setup::event::{NewEvent, open_event};
use podium_setup::ids::unused_id;
use podium_setup::passwords;

use crate::{event, main_contest};

#[tokio::test]
async fn only_a_contest_of_the_default_length_freezes_by_default() {
    for (duration, freeze) in [(None, Span::hours(1)), (Some(Span::hours(2)), Span::ZERO)] {
        let folder = tempfile::tempdir().unwrap();
        let new = NewEvent {
            duration,
            ..NewEvent::named("Cup")
        };
        let store = new.create(folder.path()).await.unwrap();
        assert_eq!(
            store.read().contests[&main_contest()].schedule.freeze,
            freeze
        );
    }
}

#[tokio::test]
async fn an_event_with_bad_settings_leaves_its_folder_empty() {
    let folder = tempfile::tempdir().unwrap();
    let new = NewEvent {
        freeze: Some(Span::hours(6)),
        ..NewEvent::named("Cup")
    };
    assert!(new.create(folder.path()).await.is_err());
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[tokio::test]
async fn a_backup_is_not_opened_in_place() {
    let (store, _folder) = event().await;
    let backup = tempfile::tempdir().unwrap();
    store.back_up(backup.path()).await.unwrap();
    let message = open_event(backup.path()).await.err().unwrap().to_string();
    assert!(message.contains("podium restore"), "{message}");
}

#[tokio::test]
async fn an_account_is_replaced_only_on_request() {
    let (store, _folder) = event().await;
    let put =
        |role, password, replaces| put_account(&store, "test", "jo", role, password, replaces);
    put(Role::Judge, "first", false).await.unwrap();
    assert_eq!(
        put(Role::Admin, "second", false).await.unwrap_err().code,
        Code::Conflict
    );
    assert_eq!(store.read().account("jo").unwrap().role, Role::Judge);

    put(Role::Admin, "second", true).await.unwrap();
    let account = store.read().account("jo").unwrap().clone();
    assert_eq!(account.role, Role::Admin);
    assert!(passwords::verify("second", Some(&account.password_hash)));
    assert!(!passwords::verify("first", Some(&account.password_hash)));
}

#[test]
fn an_id_is_made_from_the_name_and_numbered_if_taken() {
    let is_taken = |id: &ContestId| ["final", "final-2"].contains(&id.as_str());
    for (name, expected) in [
        ("Warm-up, day 1", "warm-up-day-1"),
        ("Final!", "final-3"),
        ("?!", "untitled"),
    ] {
        assert_eq!(unused_id(name, is_taken).unwrap().as_str(), expected);
    }
}
