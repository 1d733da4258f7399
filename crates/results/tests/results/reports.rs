//! The resolver, the statistics and the similarity search.

use podium_results::resolver::Resolution;
use podium_results::similarity::{candidates, search};
use podium_results::statistics::Statistics;
use podium_rules::similarity::Templates;
use serde_json::{json, to_value};

use crate::contest;

#[tokio::test]
async fn the_ceremony_starts_from_the_frozen_board_and_reveals_the_hidden_solve() {
    let (store, _folder) = contest::ended().await;
    let resolution = Resolution::new(&store, &contest::id()).unwrap();
    let bo = &resolution.board.rows[1];
    assert_eq!(
        (bo.team.as_str(), bo.solved, bo.cells[0].pending),
        ("bo", 0, 1)
    );
    let steps = to_value(&resolution.steps).unwrap();
    let mut reveals = steps
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["kind"] == "reveal");
    assert_eq!(reveals.next().unwrap()["penalty"], 250, "{steps}");
    assert_eq!((reveals.next(), resolution.unjudged), (None, 0));
}

#[tokio::test]
async fn statistics_count_hidden_verdicts_but_no_secret_team() {
    let (store, _folder) = contest::ended().await;
    let name = |id: &str| Some(id.to_uppercase());
    let statistics = Statistics::new(&store.read(), &contest::id(), store.now(), name);
    let statistics = to_value(statistics.unwrap()).unwrap();
    let total = json!({"accepted": 2, "rejected": 1, "pending": 0});
    assert_eq!(statistics["overall"]["total"], total);
    assert_eq!(
        statistics["languages"],
        json!([{"id": "c", "name": "C", "total": total}])
    );
    assert_eq!(statistics["teams_by_solved"], json!([0, 2]));
    assert_eq!(statistics["problems"][0]["first_solve_minute"], 20);
}

#[tokio::test]
async fn a_copy_with_other_names_and_comments_is_the_only_similar_pair() {
    let (store, _folder) = contest::ended().await;
    let submissions = candidates(&store.read(), &contest::id()).unwrap();
    let found = search(store.blobs(), &submissions, &Templates::default(), |_| None).unwrap();
    let pairs: Vec<_> = found
        .iter()
        .map(|it| (it.submissions.clone(), it.similarity))
        .collect();
    assert_eq!(
        pairs,
        [([1, 3].map(|index| submissions[index].id.clone()), 1.0)]
    );
}
