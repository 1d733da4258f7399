//! The kinds of file that rosters come in.

use std::fs;
use std::io::{Cursor, Write};

use podium_rules::board::Ranking;
use podium_setup::roster::{Mapping, Roster, RosterFile};

use crate::rosters::{import, outline, plan, plan_mapped};
use crate::{event, main_contest};

const TEAMS: &str = r#"[{"id": 12, "name": "herons", "display_name": "Herons \ud83d\ude00",
	"organization_id": "o4", "group_ids": ["31"], "location": {"description": "A1"}},
	{"id": "007", "name": "Jury", "group_ids": [9], "organization_id": null}]"#;
const GROUPS: &str = "- id: 31\n  name: Juniors\n- {id: 9, name: System, hidden: true}\n";
const ORGANIZATIONS: &str = r#"// From the registrations
[{"id": "o4", "name": "EC", "formal_name": "Elm College", "country": "SWE"}]"#;
const NAMED: [&str; 2] = ["12|Herons 😀|Elm College|Juniors", "007|Jury||System"];

fn ods(tables: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default();
    archive.start_file("content.xml", options).unwrap();
    let hidden = r#"<style:style style:name="h"><style:table-properties table:display="false"/></style:style>"#;
    write!(
        archive,
        "<office:document-content>{hidden}{tables}</office:document-content>"
    )
    .unwrap();
    archive.finish().unwrap().into_inner()
}

#[tokio::test]
async fn every_visible_sheet_is_a_class() {
    let (store, _folder) = event().await;
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for (name, cells) in [
        ("Lists", ["Name", "Elm School"]),
        ("7A", ["Name", "Teo"]),
        ("Notes", ["Fill in one sheet", "for each class"]),
        ("7B", ["Alumno", "Teo"]),
    ] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet.set_active(name == "7A").set_hidden(name == "Lists");
        sheet.write_column(0, 0, cells).unwrap();
    }
    let bytes = workbook.save_to_buffer().unwrap();
    let all = plan(&store, &bytes).unwrap();
    assert_eq!(outline(&all), ["1|Teo||7A", "2|Teo||7B"]);
    assert_eq!(
        all.warnings,
        [
            "These sheets are hidden, and left out: Lists.",
            "The sheet \"Notes\" is left out: it has no heading for names.",
            "On row 2 of 7B, the name \"Teo\" is also on row 2 of 7A."
        ]
    );
    let only = Mapping {
        sheets: vec!["7B".to_owned()],
        ..Mapping::default()
    };
    assert_eq!(
        outline(&plan_mapped(&store, &bytes, &only).unwrap()),
        ["1|Teo||7B"]
    );
}

#[tokio::test]
async fn an_ods_file_gives_the_text_that_its_cells_show() {
    let (store, _folder) = event().await;
    let cell = |text| format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>");
    let row = |repeats: u64, cells: &[String]| {
        let gap = r#"<table:table-cell table:number-columns-repeated="2"/>"#;
        format!(
            r#"<table:table-row table:number-rows-repeated="{repeats}">{}</table:table-row>"#,
            cells.join(gap)
        )
    };
    let id = r#"<table:table-cell office:value="7"><office:annotation><text:p>note</text:p>
        </office:annotation><text:p>007</text:p></table:table-cell>"#;
    let header = row(1, &[cell("id"), cell("name")]);
    let pupil = [
        id.to_owned(),
        cell("Teo<text:s/>&amp; <text:span>Uma</text:span>"),
    ];
    let tables = format!(
        r#"<table:table table:name="Old" table:style-name="h">{header}{0}</table:table>
        <table:table table:name="7A">{1}{header}{0}{1}</table:table>"#,
        row(1, &pupil),
        row(1_000_000, &[]),
    );
    assert_eq!(
        outline(&plan(&store, ods(&tables)).unwrap()),
        ["007|Teo & Uma||"]
    );

    let wide = [cell("x"), cell("y"), cell("z")];
    let endless = format!("<table:table>{}</table:table>", row(u64::MAX, &wide));
    let message = plan(&store, ods(&endless)).unwrap_err().message;
    assert!(message.contains("more than 2000000 cells"), "{message}");
}

#[tokio::test]
async fn a_code_page_is_found_by_the_headings_and_named() {
    let (store, _folder) = event().await;
    for (page, header, end, name) in [
        ("windows-1250", "Imię", "\r\n", "Łucja"),
        ("windows-1251", "ФИО", "\r\n", "Зуев Глеб"),
        ("windows-1254", "Adı", "\r\n", "Çağla"),
        ("gbk", "姓名", "\r\n", "林小舟"),
        ("shift_jis", "氏名", "\r\n", "森一"),
        ("euc-kr", "이름", "\r\n", "김하늘"),
        ("macintosh", "Name", "\r", "Inès Muñoz"),
    ] {
        let encoding = encoding_rs::Encoding::for_label(page.as_bytes()).unwrap();
        let plan = plan(
            &store,
            encoding.encode(&format!("{header}{end}{name}{end}")).0,
        )
        .unwrap();
        assert_eq!(outline(&plan), [format!("1|{name}||")]);
        assert!(plan.warnings[0].contains("was read as"), "{page}");
    }
}

#[tokio::test]
async fn the_icpcs_lists_make_one_roster_in_any_order() {
    let (store, _folder) = event().await;
    let accounts = r#"[{"username": "herons", "password": 4411, "type": "team", "team_id": 12}]"#;
    let files = [
        ("accounts.json", accounts),
        ("teams.json", TEAMS),
        ("organizations.json", ORGANIZATIONS),
        ("groups.yaml", GROUPS),
    ];
    let files = files.map(|(name, text)| RosterFile::read(name, text.as_bytes()).unwrap());
    let roster = Roster::of(&files, &Mapping::default()).unwrap();
    let plan = roster.plan(&store.read(), &main_contest()).unwrap();
    assert_eq!(outline(&plan), NAMED);
    assert_eq!(plan.warnings, [""; 0]);
    let [herons, jury] = [0, 1].map(|it| plan.accounts[it].team.clone().unwrap());
    assert_eq!(
        [herons.country.unwrap(), herons.location.unwrap()],
        ["SWE", "A1"]
    );
    assert_eq!(jury.ranking, Ranking::Secret);
    assert_eq!(plan.accounts[0].username, "herons");
    assert_eq!(plan.accounts[0].password.as_deref(), Some("4411"));
}

#[tokio::test]
async fn groups_and_organizations_are_found_beside_the_teams_or_imported_later() {
    let (store, _folder) = event().await;
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("teams.json", TEAMS),
        ("groups.yaml", GROUPS),
        ("organizations.json", ORGANIZATIONS),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let open = |name| {
        let roster = Roster::open(&folder.path().join(name)).unwrap();
        roster.plan(&store.read(), &main_contest()).unwrap()
    };
    assert_eq!(outline(&open("teams.json")), NAMED);
    assert!(open("groups.yaml").warnings[0].contains("nothing changes"));

    let alone = import(&store, TEAMS).await;
    assert!(alone.warnings[0].contains("groups are shown by their ids: 31, 9."));
    assert_eq!(
        outline(&open("organizations.json")),
        ["12|Herons 😀|Elm College|31"]
    );
}

#[tokio::test]
async fn settings_markup_and_other_lists_are_not_teams() {
    let (store, _folder) = event().await;
    for (text, cause) in [
        (
            "name: Harbour Open\nduration: 2:30:00\n",
            "it holds settings",
        ),
        ("{\n  \"name\": \"Harbour Open\"\n}\n", "it holds settings"),
        ("<table>\n<tr><th>Name</th></tr>\n</table>\n", "a web page"),
        (
            "- id: tide\n  name: Tide\n  color: red\n",
            "not a list of teams",
        ),
        ("[{\"name\": \"Herons\"", "not a list of teams"),
        ("%PDF-1.4\n", "neither text nor a spreadsheet"),
    ] {
        let message = plan(&store, text).unwrap_err().message;
        assert!(message.contains(cause), "{message}");
    }
}
