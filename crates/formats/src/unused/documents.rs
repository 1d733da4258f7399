//! Tells a statement from an editorial. A document is a statement only on evidence that it is one:
//! no list could hold every language's words for an editorial.

use crate::package::{file_name_of, split_extension};
use crate::pairing::{is_among, words_of};

const STATEMENT_WORDS: &str = "statement statements problem task description enunciado enonce \
    énoncé testo aufgabe aufgabenstellung tresc treść zadanie problema probleme problème uslovie \
    условие задача умова soal 题目 题面 問題 문제";
const SOLUTION_WORDS: &str = "solution solutions sol editorial tutorial analysis spoiler solucion \
    solución solução soluzione corrige corrigé lösung loesung rozwiązanie omówienie opr razbor \
    разбор решение розбір çözüm pembahasan 题解 解説 풀이 해설";
/// In a heading, these may begin notes on how to solve the problem.
const METHOD_WORDS: &str = "approach approaches algorithm complexity idea intuition giải 思路 解法";
const INPUT_HEADINGS: &str = "input entrada entrée eingabe wejście ввод входные вхідні girdi masukan \
    输入 输入格式 入力 입력";
const OUTPUT_HEADINGS: &str = "output salida saída sortie ausgabe wyjście вывод выходные вихідні \
    çıktı keluaran 输出 输出格式 出力 출력";
/// The codes of ISO 639-1 that contests are known to use.
const LANGUAGE_CODES: &str = "af ar az be bg bn bs ca cs cy da de el en eo es et eu fa fi fr ga gl he \
    hi hr hu hy id is it ja ka kk ko ky lb lt lv mk mn ms nb nl nn no pl pt ro ru si sk sl sq sr sv \
    ta tg th tk tl tr uk ur uz vi zh";

fn is_among_words(word: &str, list: &str) -> bool {
    is_among(&word.to_lowercase(), list)
}

/// Whether `text` has the shape of a code such as `en`, `fil` or `pt-BR`, and cannot stand for an
/// editorial.
pub(crate) fn is_language_code(text: &str) -> bool {
    let mut parts = text.split(['-', '_']);
    let language = parts.next().unwrap_or_default();
    let is_plain = |part: &str| {
        part.bytes().all(|it| it.is_ascii_alphabetic()) && !is_among(part, SOLUTION_WORDS)
    };
    let is_known = is_among(language, LANGUAGE_CODES) || is_among(language, "fil yue");
    is_known && parts.all(|part| (2..=4).contains(&part.len()) && is_plain(part))
}

/// The language of a file whose path says that it is a statement, and nothing else: `statement.md`,
/// `problem-A.es.pdf` or `statement/fr.md`. `problem` is the name of the problem's folder.
pub(crate) fn statement_language(path: &str, problem: &str) -> Option<String> {
    let stem = split_extension(file_name_of(path)).0;
    let words = words_of(&path[..path.len() - file_name_of(path).len() + stem.len()]);
    let mut own = words_of(problem);
    own.retain(|word| !is_among_words(word, SOLUTION_WORDS));
    let (mut is_named, mut language) = (false, None);
    for word in words {
        // `task-s.pdf` may be the solution.
        let is_label =
            (word.len() == 1 && word != "s") || word.bytes().all(|it| it.is_ascii_digit());
        if is_among_words(word, STATEMENT_WORDS) {
            is_named = true;
        } else if is_among(word, LANGUAGE_CODES) {
            language.get_or_insert(word.to_lowercase());
        } else if !is_label && !own.iter().any(|it| it.eq_ignore_ascii_case(word)) {
            return None;
        }
    }
    is_named.then(|| language.unwrap_or_else(|| "en".to_owned()))
}

/// Whether a file is a document that is called a solution or the like.
pub(super) fn is_named_like_editorial(name: &str) -> bool {
    let (stem, extension) = split_extension(name);
    let mut words = words_of(stem).into_iter();
    is_among(extension, "pdf md markdown tex html htm txt doc docx odt")
        && words.any(|it| is_among_words(it, SOLUTION_WORDS))
}

/// The words of each heading. In Markdown, LaTeX, HTML and plain text alike, a heading is a short
/// line that is marked as one or is a single word.
fn headings(text: &str) -> impl Iterator<Item = Vec<&str>> {
    const MARKUP: &str = "section subsection paragraph textbf h b strong p";
    text.lines().map(str::trim).filter_map(|line| {
        let is_marked = line.starts_with(['#', '\\', '<', '*', '_']) || line.ends_with(':');
        let mut found = words_of(line);
        found.retain(|it| !is_among(it, MARKUP) && it.starts_with(char::is_alphabetic));
        let longest = if is_marked { 6 } else { 2 };
        (1..=longest).contains(&found.len()).then_some(found)
    })
}

fn has_heading(text: &str, first_words: &str) -> bool {
    headings(text).any(|it| is_among_words(it[0], first_words))
}

pub(crate) fn has_editorial_heading(text: &str) -> bool {
    has_heading(text, SOLUTION_WORDS)
}

/// For a page whose path does not say what it is: whether it describes an input and an output or is
/// named after `problem`, and nothing in its name, its headings or its code hints at a solution.
pub(crate) fn reads_like_statement(path: &str, text: &str, problem: &str) -> bool {
    let is_hint = |it: &str| is_among_words(it, SOLUTION_WORDS) || is_among_words(it, METHOD_WORDS);
    let mut fences = text.lines().filter_map(|it| it.trim().strip_prefix("```"));
    let has_code = fences.any(|it| is_among(it.trim(), "c cpp c++ java py python python3 pascal"));
    let has_evidence = split_extension(path).0.eq_ignore_ascii_case(problem)
        || (has_heading(text, INPUT_HEADINGS) && has_heading(text, OUTPUT_HEADINGS));
    has_evidence
        && !has_code
        && !is_named_like_editorial(path)
        && !headings(text).flatten().any(is_hint)
}
