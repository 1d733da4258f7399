//! The join code: the broker's address, a pin of its certificate, and a secret that admits runners.

use std::fmt;
use std::net::SocketAddr;
use std::str::FromStr;

/// Crockford's base 32, which has no two characters that look alike.
const ALPHABET: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
const DIGITS_PER_GROUP: usize = 5;
const PIN_DIGITS: usize = 22;
const SECRET_DIGITS: usize = 16;
const CHECKSUM_DIGITS: usize = 2;
const DIGITS: usize = PIN_DIGITS + SECRET_DIGITS + CHECKSUM_DIGITS;

/// As text, a code is eight groups of five characters, `@`, and the address. The characters are the
/// pin, the secret and a checksum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JoinCode {
    pub(crate) address: SocketAddr,
    /// See [`pin_of`].
    pub(crate) pin: String,
    pub(crate) secret: String,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum InvalidCode {
    #[error("a join code ends in @ and the host's address, such as @192.168.1.5:24000")]
    Address,
    #[error("a join code has 40 letters and digits before the @, and this one has {0}")]
    Length(usize),
    #[error("one of its characters is mistyped; compare it with the code on the host")]
    Mistyped,
}

/// 110 bits of a certificate's hash, by which a runner recognizes the broker.
pub(crate) fn pin_of(certificate: &[u8]) -> String {
    digits(&blake3::hash(certificate).as_bytes()[..PIN_DIGITS])
}

/// 80 random bits.
pub(crate) fn new_secret() -> String {
    digits(&rand::random::<[u8; SECRET_DIGITS]>())
}

fn checksum_of(body: &str) -> String {
    digits(&blake3::hash(body.as_bytes()).as_bytes()[..CHECKSUM_DIGITS])
}

/// One base 32 digit for each byte, from the byte's low five bits.
fn digits(bytes: &[u8]) -> String {
    let digit = |byte: &u8| char::from(ALPHABET[usize::from(byte % 32)]);
    bytes.iter().map(digit).collect()
}

impl JoinCode {
    /// The first code in a text, such as a command or a note. A text with only a mistyped code gets
    /// that code's error.
    pub fn find_in(text: &str) -> Result<Self, InvalidCode> {
        let is_gap = |it: char| it.is_whitespace() || "\"'`=<>()".contains(it);
        let words = text.split(is_gap).filter(|it| it.contains('@'));
        let mut found = Vec::from_iter(words.map(|it| it.trim_end_matches(['.', ',']).parse()));
        // A typed code may have spaces between its groups.
        found.push(text.parse());
        let nearest = found.into_iter().min_by_key(|it| match it {
            Ok(_) => 0,
            Err(InvalidCode::Mistyped) => 1,
            Err(InvalidCode::Length(length)) => 2 + length.abs_diff(DIGITS),
            Err(InvalidCode::Address) => usize::MAX,
        });
        nearest.unwrap_or(Err(InvalidCode::Address))
    }
}

impl fmt::Display for JoinCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let body = format!("{}{}", self.pin, self.secret);
        let all: Vec<char> = body.chars().chain(checksum_of(&body).chars()).collect();
        let groups: Vec<String> = all
            .chunks(DIGITS_PER_GROUP)
            .map(String::from_iter)
            .collect();
        write!(formatter, "{}@{}", groups.join("-"), self.address)
    }
}

impl FromStr for JoinCode {
    type Err = InvalidCode;

    fn from_str(text: &str) -> Result<Self, InvalidCode> {
        let (typed, address) = text.trim().split_once('@').ok_or(InvalidCode::Address)?;
        let address = address.parse().map_err(|_| InvalidCode::Address)?;
        let typed = typed.chars().filter(|it| *it != '-' && !it.is_whitespace());
        let typed: Vec<char> = typed
            .map(|it| match it.to_ascii_lowercase() {
                'o' => '0',
                'i' | 'l' => '1',
                other => other,
            })
            .collect();
        if typed.len() != DIGITS {
            return Err(InvalidCode::Length(typed.len()));
        }
        let (body, checksum) = typed.split_at(PIN_DIGITS + SECRET_DIGITS);
        if checksum_of(&String::from_iter(body)) != String::from_iter(checksum) {
            return Err(InvalidCode::Mistyped);
        }
        Ok(Self {
            address,
            pin: String::from_iter(&body[..PIN_DIGITS]),
            secret: String::from_iter(&body[PIN_DIGITS..]),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::{InvalidCode, JoinCode, pin_of};

    fn code() -> JoinCode {
        JoinCode {
            address: "[fd00::5]:24000".parse().unwrap(),
            pin: pin_of(b"certificate"),
            secret: "0011223344556677".into(),
        }
    }

    #[test]
    fn a_code_has_the_released_format() {
        let text = "1w4d8-zs5zp-c578e-4sm1d-m0001-12233-44556-6776f@[fd00::5]:24000";
        assert_eq!(code().to_string(), text);
    }

    #[test]
    fn a_code_is_found_in_a_command_or_a_note() {
        let text = code().to_string();
        let cases = [
            (text.replace('-', " "), Ok(code())),
            (format!("podium runner --join={text} --slots 2"), Ok(code())),
            (
                format!("Ask jury@school.\r\nCode: \"{text}\".\r\n"),
                Ok(code()),
            ),
            (format!("It is {text}."), Ok(code())),
            (
                format!("--join {}", &text[1..]),
                Err(InvalidCode::Length(39)),
            ),
            (
                format!("a@b {}", text.replacen('7', "8", 1)),
                Err(InvalidCode::Mistyped),
            ),
            (String::new(), Err(InvalidCode::Address)),
        ];
        for (text, expected) in cases {
            assert_eq!(JoinCode::find_in(&text), expected, "{text}");
        }
    }

    #[test]
    fn parsing_forgives_lookalike_characters_and_names_each_mistake() {
        let code = code();
        let text = code.to_string();
        let (digits, address) = text.split_once('@').unwrap();
        let typed = digits.to_uppercase().replace('0', "O").replace('1', "l");
        let cases = [
            (text.clone(), Ok(code.clone())),
            (
                format!(" {}@{address}\n", typed.replace('-', " ")),
                Ok(code),
            ),
            (digits.to_owned(), Err(InvalidCode::Address)),
            (format!("{digits}@host"), Err(InvalidCode::Address)),
            (text[1..].to_owned(), Err(InvalidCode::Length(39))),
            (format!("é{}", &text[1..]), Err(InvalidCode::Mistyped)),
            (text.replacen('7', "8", 1), Err(InvalidCode::Mistyped)),
        ];
        for (text, expected) in cases {
            assert_eq!(text.parse(), expected, "{text}");
        }
    }
}
