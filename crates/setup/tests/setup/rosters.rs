//! Reading rosters, and importing them.

use podium_contest::{Code, Refusal};
use podium_setup::passwords;
use podium_setup::roster::{Column, GivenLayout, Mapping, Plan, Roster, RosterFile};
use podium_store::Store;

use crate::{event, main_contest};

pub fn plan(store: &Store, text: impl AsRef<[u8]>) -> Result<Plan, Refusal> {
    Roster::read("roster.csv", text.as_ref())?.plan(&store.read(), &main_contest())
}

pub async fn import(store: &Store, text: &str) -> Plan {
    let plan = plan(store, text).unwrap();
    plan.carry_out(store, "test", &main_contest())
        .await
        .unwrap()
}

#[tokio::test]
async fn a_roster_gives_the_same_teams_however_it_was_saved() {
    let (store, _folder) = event().await;
    let utf16 = "\u{feff}id\tname\r\n007\tZoë\r\n".encode_utf16();
    let files: [Vec<u8>; 5] = [
        "id,name\n007,Zoë\n".into(),
        "\u{feff}ID;Team name\r\n=\"007\"; Zoë \r\n;\r\n".into(),
        "Our teams\n\nname|id\nZoë|007".into(),
        "```\nid,name\n007,Zoë\n```".into(),
        utf16.flat_map(u16::to_le_bytes).collect(),
    ];
    for file in files {
        let accounts = plan(&store, &file).unwrap().accounts;
        let teams = accounts.iter().flat_map(|it| &it.team);
        let teams: Vec<_> = teams.map(|it| (it.id.as_str(), it.name.as_str())).collect();
        assert_eq!(
            teams,
            [("007", "Zoë")],
            "{}",
            String::from_utf8_lossy(&file)
        );
    }
}

#[tokio::test]
async fn a_bad_roster_is_refused_with_its_row() {
    let (store, _folder) = event().await;
    for (text, cause) in [
        (
            "id,name\n1,Ada\n1,Bo\n",
            "row 3: the id \"1\" is also on row 2",
        ),
        (
            "name,ip\nAda,here\n",
            "row 2: \"here\" is not an IP address",
        ),
        ("id,name\n1,\"Ada\n2,Bo\n", "row 2 opens a quote"),
        ("id,name\n", "it lists no teams"),
    ] {
        let message = plan(&store, text).unwrap_err().message;
        assert!(message.contains(cause), "{message}");
    }
}

#[tokio::test]
async fn importing_again_updates_a_team_and_keeps_its_password() {
    let (store, _folder) = event().await;
    let first = import(&store, "id,name\n1,Ada\n").await;
    let (username, password) = (&first.accounts[0].username, &first.accounts[0].password);

    let second = import(&store, "id,name\n1,Ada and Bo\n").await;
    assert!(!second.accounts[0].is_new && second.accounts[0].password.is_none());
    let state = store.read();
    assert_eq!(state.teams[&"1".parse().unwrap()].name, "Ada and Bo");
    let hash = &state.account(username).unwrap().password_hash;
    assert!(passwords::verify(password.as_ref().unwrap(), Some(hash)));
}

#[tokio::test]
async fn only_a_generated_password_gets_the_quick_hash() {
    let (store, _folder) = event().await;
    let lookalike = passwords::generate();
    let roster = format!("name,password\nAda,\nBo,secret\nCy,\nDi,{lookalike}\n");
    let plan = import(&store, &roster).await;
    let state = store.read();
    let costs = plan.accounts.iter().map(|it| {
        let hash = &state.account(&it.username).unwrap().password_hash;
        assert!(passwords::verify(it.password.as_ref().unwrap(), Some(hash)));
        hash.split('$').nth(3).unwrap()
    });
    let (quick, slow) = ("m=1024,t=1,p=1", "m=19456,t=2,p=1");
    assert_eq!(Vec::from_iter(costs), [quick, slow, quick, slow]);
}

#[tokio::test]
async fn a_plan_does_not_overwrite_a_team_that_was_added_since() {
    let (store, _folder) = event().await;
    let stale = plan(&store, "name\nAda\n").unwrap();
    import(&store, "name\nBo\n").await;
    let refusal = stale
        .carry_out(&store, "test", &main_contest())
        .await
        .unwrap_err();
    assert_eq!(refusal.code, Code::Conflict);
    assert_eq!(store.read().teams[&"1".parse().unwrap()].name, "Bo");
}

#[tokio::test]
async fn an_account_of_a_kind_that_podium_lacks_is_left_out_with_a_warning() {
    let (store, _folder) = event().await;
    let plan = plan(
        &store,
        "accounts\t1\njudge\tJo\tjo\tsecret\nanalyst\tAl\tal\tsecret\nspectator\tSy\tsy\tsecret\n",
    )
    .unwrap();
    assert_eq!(plan.accounts.len(), 1);
    assert_eq!(
        plan.warnings,
        [
            "Row 3 is left out: Podium has no analyst accounts.",
            "Row 4 is left out: Podium has no spectator accounts."
        ]
    );
}

/// Each team as `id|name|organization|groups`.
pub fn outline(plan: &Plan) -> Vec<String> {
    let teams = plan.accounts.iter().flat_map(|it| &it.team);
    Vec::from_iter(teams.map(|it| {
        let organization = it.organization.as_deref().unwrap_or_default();
        format!(
            "{}|{}|{organization}|{}",
            it.id,
            it.name,
            it.groups.join("+")
        )
    }))
}

pub fn mapping(columns: &[(&str, Column)]) -> Mapping {
    let layout = GivenLayout {
        columns: columns
            .iter()
            .map(|(it, column)| (it.to_string(), *column))
            .collect(),
        ..GivenLayout::default()
    };
    Mapping {
        sheets: Vec::new(),
        layouts: vec![layout],
    }
}

pub fn plan_mapped(
    store: &Store,
    bytes: impl AsRef<[u8]>,
    mapping: &Mapping,
) -> Result<Plan, Refusal> {
    let file = RosterFile::read("roster", bytes.as_ref())?;
    Roster::of(&[file], mapping)?.plan(&store.read(), &main_contest())
}
