//! The released paths that are wrappers, not aliases, still do their work.

use podium_runner::{LanguageSettings, Runner, Watch};
use podium_server::roster::{Plan, Roster};
use podium_server::setup::{Import, NewEvent, put_account};
use podium_store::Role;

#[tokio::test]
async fn an_event_is_set_up_through_the_released_paths() {
    let (event, packages) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let store = NewEvent::named("Cup").create(event.path()).await.unwrap();
    let contest = "main".parse().unwrap();

    let roster = Roster::read("roster.csv", b"name\nAda\n").unwrap();
    let plan = roster.plan(&store.read(), &contest).unwrap();
    let first = plan.carry_out(&store, "test", &contest).await.unwrap();
    let plan = Plan::new_passwords(&store.read(), &contest, &[], None).unwrap();
    let second = plan.carry_out(&store, "test", &contest).await.unwrap();
    assert_eq!(store.read().entries(&contest).count(), 1);
    assert_ne!(first.accounts[0].password, second.accounts[0].password);

    let taken = put_account(&store, "test", "team1", Role::Judge, "secret", false);
    assert_eq!(taken.await.unwrap_err().status(), 409);

    let package = packages.path().join("sum");
    std::fs::create_dir(&package).unwrap();
    for name in ["1.in", "1.ans"] {
        std::fs::write(package.join(name), "1\n").unwrap();
    }
    let import = Import {
        contest,
        packages: vec![package],
        by: "test".into(),
        is_admin: true,
        links: false,
    };
    let slot = Runner::new(&LanguageSettings::default()).unwrap().slot();
    let summaries = import
        .run(&store, vec![slot], Watch::default())
        .await
        .unwrap();
    assert_eq!(
        (summaries[0].problem.as_str(), summaries[0].tests),
        ("sum", 1)
    );
}
