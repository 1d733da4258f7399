//! Teams that register themselves, and teams in several contests.

use podium_contest::{Code, Refusal};
use podium_rules::Span;
use podium_setup::event::NewContest;
use podium_setup::teams::{NewTeam, TeamRecord};
use podium_store::Store;

use crate::{event, main_contest};

async fn register(store: &Store, name: &str, username: &str) -> Result<(), Refusal> {
    let team = NewTeam {
        name: name.into(),
        organization: None,
        username: username.into(),
        password_hash: String::new(),
    };
    team.register(store, main_contest()).await.map(drop)
}

async fn open_registration(store: &Store) {
    let mut settings = store.read().contests[&main_contest()].settings.clone();
    settings.is_open = true;
    store
        .write("test", |it| it.set_contest(&main_contest(), settings))
        .await
        .unwrap();
}

#[tokio::test]
async fn a_team_registers_only_in_an_open_contest_and_under_a_free_name() {
    let (store, _folder) = event().await;
    assert_eq!(
        register(&store, "Ada", "ada").await.unwrap_err().code,
        Code::Forbidden
    );
    open_registration(&store).await;
    register(&store, "Ada", "ada").await.unwrap();
    assert_eq!(
        register(&store, " ADA ", "other").await.unwrap_err().code,
        Code::Conflict
    );
    assert_eq!(store.read().teams.len(), 1);
}

#[tokio::test]
async fn a_new_contest_takes_the_teams_of_another_without_their_extra_time() {
    let (store, _folder) = event().await;
    open_registration(&store).await;
    register(&store, "Ada", "ada").await.unwrap();
    let records = |contest| TeamRecord::list(&store.read(), contest).unwrap();
    let first = main_contest();
    let record = TeamRecord {
        extra_time: Span::minutes(30),
        ..records(&first).remove(0)
    };
    let saving = store.write("test", |it| record.save(it, main_contest()));
    saving.await.unwrap();

    let new = NewContest {
        kind: None,
        id: None,
        name: "Day 2".into(),
        rules: None,
        duration: Span::hours(1),
        freeze: Span::ZERO,
        teams_from: Some(main_contest()),
    };
    let second = new.add(&store, "test").await.unwrap();
    assert_eq!(second.as_str(), "day-2");
    assert_eq!(records(&first)[0].extra_time, Span::minutes(30));
    assert_eq!(records(&second)[0].extra_time, Span::ZERO);
}
