//! Which team a roster's row is about.

use podium_setup::roster::Column;

use crate::event;
use crate::rosters::{import, mapping, outline, plan, plan_mapped};

#[tokio::test]
async fn a_second_class_list_adds_to_the_first() {
    let (store, _folder) = event().await;
    let first = "No.,Name,Class\n1,Teo Brandt,7A\n2,Inès Fabre,7A\n";
    import(&store, first).await;
    let second = import(
        &store,
        "No.,Name,Class\n1.0,Uma Feld,7B\n2.0,Teo Brandt,7B\n",
    )
    .await;
    assert_eq!(outline(&second), ["3|Uma Feld||7B", "4|Teo Brandt||7B"]);
    assert_eq!(
        second.warnings,
        ["On row 3, Teo Brandt is added beside another team of that name."]
    );

    let renumbered = "No.,Name,Class\n1,Ine\u{300}s Fabre,7a\n2,Teo\u{a0}Brandt,7A\n";
    let again = plan(&store, renumbered).unwrap();
    assert_eq!(outline(&again), ["2|Inès Fabre||7a", "1|Teo Brandt||7A"]);
    let message = plan(&store, "Name,Seat\nTeo Brandt,A1\n")
        .unwrap_err()
        .message;
    assert!(
        message.contains("2 teams are called \"Teo Brandt\""),
        "{message}"
    );
}

#[tokio::test]
async fn numbered_namesakes_in_one_class_keep_their_own_logins() {
    let (store, _folder) = event().await;
    let list = "No.,Name\n1,Wei Li\n2,Wei Li\n";
    import(&store, list).await;
    let again = plan(&store, list).unwrap();
    assert_eq!(outline(&again), ["1|Wei Li||", "2|Wei Li||"]);
    assert!(again.accounts.iter().all(|it| !it.is_new));
}

#[tokio::test]
async fn a_schools_own_number_is_an_identity() {
    let (store, _folder) = event().await;
    for text in [
        "No.,Student ID,Name\n1,4411,Teo\n",
        "Number,Name\n4411,Teo\n",
    ] {
        assert_eq!(outline(&plan(&store, text).unwrap()), ["4411|Teo||"]);
    }
}

#[tokio::test]
async fn ids_that_may_be_row_numbers_replace_nobody_unasked() {
    let (store, _folder) = event().await;
    import(&store, "ID,Name\n1,Teo\n2,Mara\n").await;
    let second = "ID,Name\n1,Uma\n2,Gael\n";
    let message = plan(&store, second).unwrap_err().message;
    assert!(message.contains("its ids are small numbers"), "{message}");
    for (column, teams) in [
        (Column::Number, ["3|Uma||", "4|Gael||"]),
        (Column::Id, ["1|Uma||", "2|Gael||"]),
    ] {
        let plan = plan_mapped(&store, second, &mapping(&[("A", column)])).unwrap();
        assert_eq!(outline(&plan), teams);
    }
}

#[tokio::test]
async fn a_namesake_that_nothing_tells_apart_is_named() {
    let (store, _folder) = event().await;
    import(&store, "Name\nTeo\nMara\n").await;
    for second in ["Name\nUma\nMara\nGael\n", "Name,Class\nUma,9C\nMara,9C\n"] {
        let second = plan(&store, second).unwrap();
        assert!(second.warnings[0].contains("not added again: Mara."));
    }
}

#[tokio::test]
async fn a_year_and_a_class_that_are_both_numbers_tell_namesakes_apart() {
    let (store, _folder) = event().await;
    import(&store, "학년,반,이름\n1,1,김민수\n").await;
    let second = plan(&store, "학년,반,이름\n1,2,김민수\n2,1,김민수\n").unwrap();
    let teams = Vec::from_iter(
        second
            .accounts
            .iter()
            .filter(|it| it.is_new)
            .flat_map(|it| &it.team),
    );
    assert_eq!(teams[0].groups, ["학년 1", "반 2"]);
    assert_eq!(teams[1].groups, ["학년 2", "반 1"]);
}

#[tokio::test]
async fn pupils_who_share_a_family_name_do_not_take_over_each_others_ids() {
    let (store, _folder) = event().await;
    import(&store, "ID,Name\n1,Nguyen Van An\n2,Nguyen Thi Ba\n").await;
    let second = plan(&store, "ID,Name\n1,Nguyen Van Cu\n2,Nguyen Thi Do\n");
    let message = second.unwrap_err().message;
    assert!(message.contains("its ids are small numbers"), "{message}");
}

#[tokio::test]
async fn logins_that_are_numbered_within_each_school_are_different_teams() {
    let (store, _folder) = event().await;
    let (elm, oak) = ("team\tHerons\telm1\tplum\n", "team\tOtters\toak1\tpear\n");
    let both = plan(&store, format!("accounts\t1\n{elm}{oak}")).unwrap();
    assert_eq!(outline(&both), ["1|Herons||", "2|Otters||"]);
    import(&store, &format!("accounts\t1\n{elm}")).await;
    let second = plan(&store, format!("accounts\t1\n{oak}")).unwrap();
    assert_eq!(outline(&second), ["2|Otters||"]);
}
