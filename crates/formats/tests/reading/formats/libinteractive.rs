//! Reading omegaUp's libinteractive problems. The runner's tests run the glue.

use std::io::{Cursor, Read};

use podium_formats::readers::ProblemDraft;
use podium_problem_core::{BlobStore, Protocol, RunMode};

use super::{assert_refused, assert_warned, file_names, open, read};
use crate::archives::{self, FileList};

const IDL: &str = "interface Main { bool ask(long x); };\n\
                   interface guess { int play([Range(1, 9)] int n, char[n][3] grid); };";
const PACKAGE: &FileList = &[
    ("cases/1.in", "5"),
    ("cases/1.out", "1"),
    ("interactive/game.idl", IDL),
    ("interactive/Main.cpp", "// secret"),
    ("interactive/examples/sample.in", "3"),
];

/// The draft, and the files of its C++ download as `name: content`.
fn with_download(more: &FileList) -> (ProblemDraft, Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    let blobs = BlobStore::temporary().unwrap();
    let package = archives::folder(folder.path(), &[PACKAGE, more].concat());
    let draft = open(&package, &blobs).unwrap();
    let zip = blobs.read(draft.problem.attachments[0].blob).unwrap();
    let mut zip = zip::ZipArchive::new(Cursor::new(zip)).unwrap();
    let files = Vec::from_iter((0..zip.len()).map(|index| {
        let mut file = zip.by_index(index).unwrap();
        let mut text = format!("{}: ", file.enclosed_name().unwrap().display());
        file.read_to_string(&mut text).unwrap();
        text
    }));
    (draft, files)
}

fn has(files: &[String], words: &str) -> bool {
    files.iter().any(|file| file.contains(words))
}

#[test]
fn only_allowed_languages_that_have_glue_are_offered() {
    let problem = read(PACKAGE, &[]).problem;
    let RunMode::Interactive(main) = &problem.run.mode else {
        panic!("{:?}", problem.run.mode);
    };
    assert_eq!(
        (main.protocol, main.processes),
        (Protocol::Libinteractive, 1)
    );
    assert_eq!(problem.prepare.languages, ["cpp", "c", "java", "python3"]);
    assert_eq!(
        file_names(&problem.attachments),
        ["game-cpp.zip", "game-c.zip", "game-java.zip", "game-py.zip"]
    );
    let some = [("settings.json", r#"{"misc": {"languages": "pas,py3"}}"#)];
    let problem = read(PACKAGE, &some).problem;
    assert_eq!(problem.prepare.languages, ["python3"]);
    assert_eq!(file_names(&problem.attachments), ["game-py.zip"]);
}

#[test]
fn contestants_get_the_real_main_only_if_there_is_no_other() {
    let (draft, files) = with_download(&[]);
    assert!(has(&files, "game/Main.cpp: // secret"));
    assert!(has(&files, "game/examples/sample.in: 3"));
    assert!(has(&files, "int play(int n, char grid[][3]) {"));
    assert_warned(&draft, "Contestants can download interactive/Main.cpp");

    let (draft, files) = with_download(&[
        ("interactive/Main.distrib.cpp", "// public"),
        ("interactive/game.distrib.cpp", "// start here"),
        ("interactive/game.cpp", "// secret solution"),
    ]);
    assert!(has(&files, "game/Main.cpp: // public"));
    assert!(has(&files, "game/game.cpp: // start here"));
    assert!(!has(&files, "secret"));
    assert!(!has(&draft.warnings, "can download"));
}

#[test]
fn a_statement_shows_its_table_of_calls_and_the_templates() {
    let statement = "# Ejemplo\n\n||input\nLlamada\n||output\nValor\n||description\nDescripción\n\
                     ||input\nplay(1)\n||output\n\n- ||description\nEmpieza.\n||end\n\n\
                     {{libinteractive:download}}\n\n{{hint.py}}\n";
    let files = [
        ("statements/es.markdown", statement),
        ("statements/hint.py", "pass"),
    ];
    let draft = read(PACKAGE, &files);
    let text = &draft.statement_sources["statements/es.markdown"];
    for words in [
        "# Ejemplo",
        "<th>Llamada</th><th>Valor</th>",
        "`play(1)`\n\n</td><td>\n\n`-`\n\n</td><td>\n\nEmpieza.",
        "Descarga la plantilla",
        "<code>game.java</code> (game-java.zip)",
        "class guess {\n  public static int play(int n, char[][] grid) {",
        "# Main.ask(x)",
        "```py\npass\n```",
    ] {
        assert!(text.contains(words), "{words:?} is not in {text}");
    }
    assert!(!text.contains("{{") && draft.problem.samples.is_empty());
}

#[test]
fn an_incomplete_package_is_refused() {
    let no_glue = ("settings.json", r#"{"misc": {"languages": "pas"}}"#);
    let no_idl = ("interactive/game.idl", "-");
    let no_main = ("interactive/Main.cpp", "-");
    let cases: [(&FileList, &str); 7] = [
        (&[no_main], "the jury's program is missing"),
        (&[("interactive/Main.py", "")], "keep one of them"),
        (
            &[no_main, ("interactive/Main.pas", "")],
            "libinteractive for pascal",
        ),
        (
            &[("interactive/other.idl", IDL)],
            "one .idl file here, not 2",
        ),
        (
            &[
                no_idl,
                ("settings.json", r#"{"interactive": {"ModuleName": "a"}}"#),
            ],
            "not 0",
        ),
        (&[no_idl, ("interactive/a;b.idl", IDL)], "ASCII letters"),
        (&[no_glue], "takes C, C++, Java or Python"),
    ];
    for (changes, words) in cases {
        assert_refused(PACKAGE, changes, words);
    }
}

#[test]
fn a_fault_in_the_idl_is_told_with_its_line() {
    let refused = |idl: &str, words: &str| {
        assert_refused(PACKAGE, &[("interactive/game.idl", idl)], words);
    };
    refused(
        "",
        "game.idl: line 1: expected \"interface\", and the file ends",
    );
    refused("interface game {};", "call it Main");
    refused("interface Main {};", "the solution has no function");
    refused(
        "interface Main {};\ninterface Main {};",
        "line 2: two interfaces",
    );
    let parameters = Vec::from_iter((0..65).map(|number| format!("int a{number}")));
    let functions = String::from_iter((0..257).map(|number| format!("void f{number}();")));
    let interfaces = String::from_iter((0..32).map(|number| format!("}}; interface i{number} {{")));
    for (function, words) in [
        ("int f() int g();", "expected \";\", and found \"int\""),
        ("string f();", "expected a function's result"),
        ("int[3] f();", "a function cannot return an array"),
        ("int f(long long x);", "long is reserved"),
        ("int f(int x,);", "expected a parameter's type"),
        ("int f(int lambda);", "lambda is reserved"),
        ("int año();", "expected a name"),
        ("int f(); void f();", "two functions are called f"),
        ("int f(int x, int x);", "two parameters are called x"),
        ("int f(int[n] a, int n);", "expected a length"),
        ("int f(long n, int[n] a);", "expected a length"),
        (
            "int f(int n, int[2][n] a);",
            "expected a number above 0, since only",
        ),
        (
            "int f([Range(1, m)] int n);",
            "expected a number or an earlier parameter",
        ),
        ("[Fast] int f();", "expected \"NoReturn\""),
        (
            "int f(int[9999999999][9999999999] a);",
            "a takes more than 256",
        ),
        ("/* int f();", "this comment does not end"),
        (
            &format!("int f(int{} a);", "[1]".repeat(9)),
            "an array has at most 8",
        ),
        (
            &format!("int f({});", parameters.join(",")),
            "a function has at most 64",
        ),
        (&functions, "a file has at most 256"),
        (&interfaces, "a solution has at most 32"),
    ] {
        let idl = format!("interface Main {{}}; // the jury's\ninterface game {{\n{function}\n}};");
        refused(&idl, &format!("line 3: {words}"));
    }
}
