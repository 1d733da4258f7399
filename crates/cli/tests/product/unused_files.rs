//! The jury says what the files are that import did not use.

use serde_json::json;

use crate::harness::{Event, MAIN, pluck, program, zip_of};

#[tokio::test]
async fn unused_files_are_named_and_take_effect_once_the_jury_says_what_they_are() {
    let event = Event::ready(&[]);
    event.write("loose/1.in", "1\n");
    event.write("loose/1.out", "any answer will do\n");
    event.write("loose/spj.c", program("accepts_all.c"));
    event.write("loose/razbor.pdf", "%PDF editorial");
    event.write("loose/uslovija.pdf", "%PDF statement");
    event.write(
        "loose/large.zip",
        zip_of(&[
            ("1.in", b"1\n"),
            ("1.out", b"2\n"),
            ("2.in", b"5\n"),
            ("2.out", b"10\n"),
        ]),
    );
    let said = event.ok(&["import", "event", "loose"]);
    for words in [
        "spj.c. It may be a checker",
        "large.zip. It may hold tests",
        "razbor.pdf, uslovija.pdf. Each",
    ] {
        assert!(said.contains(words), "{said}");
    }
    let listed = || pluck(&event.json(&["files", "event"]), "path");
    assert_eq!(
        listed(),
        json!(["spj.c", "large.zip", "razbor.pdf", "uslovija.pdf"])
    );

    let command = |words: &'static str| {
        Vec::from_iter(
            ["files", "event", "loose"]
                .into_iter()
                .chain(words.split(' ')),
        )
    };
    for (words, cause) in [
        ("spj.c --as checker", "--convention"),
        ("razbor.pdf --as checker --convention icpc", "not a source"),
        ("spj.c --as tests", "No tests were found"),
        ("nothing.c --as nothing", "nothing.c"),
    ] {
        let refusal = event.refused(&command(words));
        assert!(refusal.contains(cause), "{refusal}");
    }
    event.ok(&command("spj.c --as checker --convention icpc"));
    event.ok(&command("large.zip --as tests"));
    event.ok(&command("uslovija.pdf --as statement --language ru"));
    event.ok(&command("razbor.pdf --as nothing"));
    // What the jury has said survives a new version of the package.
    event.write("loose/1.in", "3\n");
    let said = event.ok(&["import", "event", "loose"]);
    assert!(
        !said.contains("Not used: spj") && !said.contains("Not used: razbor"),
        "{said}"
    );

    let server = event.serve(&["--start"]);
    let (admin, team) = (server.client("admin"), server.client("ada"));
    let content = admin.get(&format!("{MAIN}/problems/loose/content")).await["content"].take();
    assert_eq!(pluck(&content["tests"], "name"), json!(["1", "large/2"]));
    let id = team.submit("loose", "wrong.c").await;
    assert_eq!(team.verdict(&id).await, "AC");
    let pdf = team
        .bytes(&format!("{MAIN}/problems/loose/statements/ru/pdf"))
        .await;
    assert_eq!(pdf, b"%PDF statement");
}
