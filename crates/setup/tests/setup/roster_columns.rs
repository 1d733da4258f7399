//! What a roster's columns are taken for.

use podium_setup::roster::Column;

use crate::event;
use crate::rosters::{mapping, outline, plan, plan_mapped};

#[tokio::test]
async fn headings_are_understood_in_sixteen_languages() {
    let (store, _folder) = event().await;
    let given_first = [
        "No.;Surname;First name;Class;School;Password",
        "Nº;Apellidos;Nombre(s);Grupo;Escuela;Contraseña",
        "Nº;Sobrenome;Nome;Turma;Escola;Senha",
        "N°;Nom;Prénom;Classe;Établissement;Mot de passe",
        "Nr.;Name;Vorname;Klasse;Schule;Passwort",
        "N.;Cognome;Nome;Classe;Scuola;Password",
        "Lp.;Nazwisko;Imię;Klasa;Szkoła;Hasło",
        "№ п/п;Фамилия;Имя;Класс;Школа;Пароль",
        "№ з/п;Прізвище;Ім’я;Клас;Навчальний заклад;Пароль",
        "SIRA NO;SOYADI;ADI;SINIFI;OKULU;ŞİFRE",
        "م;اللقب;الإسم;الصف;المدرسة;كلمة المرور",
        "No;Nama Belakang;Nama Depan;Kelas;Asal Sekolah;Kata Sandi",
    ];
    let family_first = [
        "序号;姓;名;班级;学校;密码",
        "番号;苗字;名前;クラス;学校名;パスワード",
        "번호;성;이름;반;학교;비밀번호",
        "STT;Họ đệm;Tên;Lớp;Trường;Mật khẩu",
    ];
    let cases = (given_first.iter().map(|it| (it, "Teo Brandt")))
        .chain(family_first.iter().map(|it| (it, "Brandt Teo")));
    for (header, name) in cases {
        let plan = plan(&store, format!("{header}\n1;Brandt;Teo;7A;Elm;plum\n")).unwrap();
        assert_eq!(outline(&plan), [format!("1|{name}|Elm|7A")], "{header}");
        assert_eq!(plan.accounts[0].password.as_deref(), Some("plum"));
        assert_eq!(plan.warnings, [""; 0], "{header}");
    }
}

#[tokio::test]
async fn a_name_has_each_of_its_parts_once() {
    let (store, _folder) = event().await;
    for (text, name) in [
        (
            "Apellido paterno,Apellido materno,Nombre\nSalas,Luna,Iker",
            "Iker Salas Luna",
        ),
        (
            "Full name,First name,Surname\nMara Quill,Mara,Quill",
            "Mara Quill",
        ),
        ("Name,Surname\nMara Quill,Quill", "Mara Quill"),
        ("Nom,Prénom\nMartin,Martin", "Martin Martin"),
        ("Фамилия,Имя,Отчество\nЗуев,Глеб,Ильич", "Глеб Ильич Зуев"),
        ("姓,名\n林,小舟", "林小舟"),
        ("Team,Name\nOwls,Mara Quill", "Owls"),
        (
            "| Name | Class |\n|---|---|\n| Mara Quill | |",
            "Mara Quill",
        ),
        ("Tim", "Tim"),
        ("Tim,Kelas\nOwls,", "Owls"),
        ("First name,Surname\nSuma,Rao", "Suma Rao"),
        ("1. Mara Quill", "Mara Quill"),
        ("1\tMara Quill", "Mara Quill"),
        ("Quill, Mara", "Quill, Mara"),
        ("Apellidos, Nombre;Clave\nSalas, Iker;prune", "Salas, Iker"),
        ("姓名，密码\n林小舟，prune-8812", "林小舟"),
        ("الاسم،كلمة المرور\nأحمد،prune-8812", "أحمد"),
        ("Pin Pals", "Pin Pals"),
        (
            "Name,Class\nMara Quill,\n,\nTeacher: Ms Feld,",
            "Mara Quill",
        ),
    ] {
        assert_eq!(
            outline(&plan(&store, text).unwrap()),
            [format!("1|{name}||")]
        );
    }
}

#[tokio::test]
async fn what_surrounds_the_pupils_on_a_form_is_not_a_pupil() {
    let (store, _folder) = event().await;
    let form = "School:,Elm,Class:,7\nNo.,Name,Class\n1,Teo,7A\n2,,7A\nThe second class\n\
        No.,Name,Class\n1,Uma,7B\n2,,\nTotal,2,\nTeacher,Ms Feld\n";
    let plan = plan(&store, form).unwrap();
    assert_eq!(outline(&plan), ["1|Teo||7A", "2|Uma||7B"]);
    let left_out = plan.warnings.iter().filter(|it| it.contains("is left out"));
    assert_eq!(left_out.count(), 3, "{:?}", plan.warnings);
    let message = self::plan(&store, "Name\nTeo\n#N/A\n").unwrap_err().message;
    assert!(message.contains("row 3 has a formula's error"), "{message}");
}

#[tokio::test]
async fn a_password_never_becomes_a_name() {
    let (store, _folder) = event().await;
    for text in [
        "Otters | otters | prune\nLynx | lynx | plum\n",
        "Otters;prune\nLynx;plum\n",
        "Otters,prune\nLynx,plum\n",
        "Otters, prune\nLynx, plum\n",
        "Otters, Prune8812\nLynx, Plum2213\n",
        "Otters: prune-8812\nLynx: plum-2213\n",
        "Otters prune-8812\nLynx plum-2213\n",
        "Name\nOtters,prune-8812\nLynx\n",
        "Naam,Wachtwoord\nOtters,prune\n",
        "Naam Wachtwoord\nOtters prune-8812\nLynx plum-2213\n",
        "Équipe Mot de passe\nOtters prune\n",
        "Otters (prune-8812)\nLynx (plum-2213)\nOwls\n",
        "Otters 881277\nLynx 221344\n",
        "otters:prune\nlynx:plum\n",
        "水獭，prune-8812\n",
        "Name,Password\nOtters;prune-8812\nLynx,plum\n",
        "Name,Password\nOtters\tprune-8812\nLynx,plum\n",
        "Name\nOtters;prune\nLynx;plum\n",
        "accounts\t1\ncontestant\tOtters\totters\tprune\n",
        "File_Version\t1\ncontestant\tOtters\totters\tprune\n",
    ] {
        assert!(plan(&store, text).is_err(), "{text}");
    }
}

#[tokio::test]
async fn a_doubt_is_named_and_a_mapping_settles_it() {
    let (store, _folder) = event().await;
    let cases: [(_, _, &[_]); 5] = [
        (
            "Otters|plum",
            "no header",
            &[("A", Column::Name), ("B", Column::Password)],
        ),
        (
            "Naam,Code\nOtters,x",
            "no header",
            &[("naam", Column::Name)],
        ),
        (
            "Student,Name\nx,Otters",
            "columns A (\"Student\") and B (\"Name\") could each be the name",
            &[("B", Column::Name)],
        ),
        (
            "Name,,Class\nOtters,Teo,",
            "column B has no heading",
            &[("B", Column::Unused)],
        ),
        (
            "id,login\nOtters,o",
            "no column called",
            &[("A", Column::TeamName)],
        ),
    ];
    for (text, doubt, columns) in cases {
        let message = plan(&store, text).unwrap_err().message;
        assert!(message.contains(doubt), "{message}");
        let plan = plan_mapped(&store, text, &mapping(columns)).unwrap();
        assert_eq!(outline(&plan), ["1|Otters||"], "{text}");
    }
    let refusal = plan_mapped(&store, "name\nAda", &mapping(&[("C", Column::Id)]));
    assert_eq!(
        refusal.unwrap_err().message,
        "roster: it has no column \"C\"."
    );
}
