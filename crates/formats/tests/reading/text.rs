//! Decoding text, normalizing test data, and natural ordering.

use std::io::Read;

use podium_formats::text::{Normalizer, decode, natural_order};
use proptest::prelude::proptest;

fn drained(mut reader: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes
}

/// The same text in each Unicode encoding, with and without a byte-order mark, and with each kind
/// of line end.
fn encoded_forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = Vec::new();
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", text.replace('\n', line_end));
            let points = || text.chars().map(u32::from);
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            forms.push(points().flat_map(u32::to_le_bytes).collect());
            forms.push(text.into_bytes());
        }
    }
    forms
}

#[test]
fn legacy_code_pages_are_guessed() {
    for (encoding, text) in [
        (
            encoding_rs::WINDOWS_1252,
            "El año pasado, la niña sumó dos números.",
        ),
        (
            encoding_rs::WINDOWS_1251,
            "Даны два целых числа. Найдите их сумму.",
        ),
        (
            encoding_rs::ISO_8859_2,
            "Wejście składa się z dwóch liczb całkowitych.",
        ),
        (encoding_rs::GBK, "给定两个整数，请输出它们的和。"),
    ] {
        assert_eq!(decode(&encoding.encode(text).0), text);
    }
}

#[test]
fn binary_data_and_legacy_letters_pass_unchanged() {
    let cases: [&[u8]; 4] = [
        b"\x01\0\0\0\r\n\x07",
        b"\xff\xfe\x01\0\r\n",
        b"a\xf1o\n",
        b"a\rb\n",
    ];
    for bytes in cases {
        assert_eq!(drained(Normalizer::new(bytes)), bytes);
    }
}

#[test]
fn line_ends_and_characters_survive_the_edge_of_a_block() {
    for padding in 0..6 {
        let text = "x".repeat(padding) + &"ab😀\n".repeat(12_000);
        for saved in encoded_forms(&text) {
            assert!(drained(Normalizer::new(saved.as_slice())) == text.as_bytes());
        }
    }
}

#[test]
fn numbers_in_names_are_ordered_by_value() {
    let ordered = [
        "1",
        "02",
        "2",
        "10",
        "a2",
        "a2b",
        "a10",
        "a99999999999999999999999",
        "b",
    ];
    let mut names = ordered;
    names.reverse();
    names.sort_by(|left, right| natural_order(left, right));
    assert_eq!(names, ordered);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn every_encoding_decodes_to_the_same_text(text in "([a-z0-9 ]{3,9}[éж😀]?\n){1,5}") {
        for saved in encoded_forms(&text) {
            assert_eq!(decode(&saved), text);
            assert_eq!(drained(Normalizer::new(saved.as_slice())), text.as_bytes());
        }
    }

    #[test]
    fn trimming_agrees_with_trimming_each_line(text in "[ab \t\r\n]{0,30}") {
        let unified = text.replace("\r\n", "\n").replace('\r', "\n");
        let expected: String = unified.lines().map(|line| format!("{}\n", line.trim_end())).collect();
        assert_eq!(drained(Normalizer::new(text.as_bytes()).trimming()), expected.as_bytes());
    }
}
