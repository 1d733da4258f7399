//! Generates, hashes and verifies passwords.

use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use argon2::{Argon2, Params};
use podium_contest::{Refusal, check_text};

const MAX_CHARS: usize = 200;
/// No two of these characters look alike on a printed login slip.
const ALPHABET: &[u8] = b"abcdefghjkmnpqrstuvwxyz23456789";
const GENERATED_CHARS: usize = 10;

pub fn generate() -> String {
    let letter = |_| char::from(ALPHABET[rand::random_range(0..ALPHABET.len())]);
    (0..GENERATED_CHARS).map(letter).collect()
}

pub fn check(password: &str) -> Result<(), Refusal> {
    check_text("A password", password, MAX_CHARS)
}

/// Takes some tens of milliseconds.
pub fn hash(password: &str) -> Result<String, Refusal> {
    check(password)?;
    let hash = Argon2::default().hash_password(password.as_bytes());
    Ok(hash.map_err(Refusal::internal)?.to_string())
}

/// The hash of a password that nobody is told. Added teams get real ones with their login slips.
pub fn unknown() -> Result<String, Refusal> {
    hash(&[(); 3].map(|()| generate()).concat())
}

/// Whether a hash from elsewhere has the costs of Podium's own, so that checking it is no slower.
pub fn is_own_kind(hash: &str) -> bool {
    let costs = Params::DEFAULT;
    let (memory, passes, lanes) = (costs.m_cost(), costs.t_cost(), costs.p_cost());
    hash.starts_with(&format!("$argon2id$v=19$m={memory},t={passes},p={lanes}$"))
        && PasswordHash::new(hash).is_ok()
}

/// A short text that differs for each hash that is made. It is taken from the hash's random salt.
pub fn mark(hash: &str) -> String {
    format!("{:.12}", hash.rsplit('$').nth(1).unwrap_or_default())
}

/// Hashes on all cores. Each password comes with its account's old hash, which is kept if the
/// password is unchanged, so that importing a roster again signs nobody out.
pub fn hash_all(passwords: &[(&str, Option<&str>)]) -> Result<Vec<String>, Refusal> {
    let rehash = |&(password, old): &(&str, Option<&str>)| match old {
        Some(old) if verify(password, Some(old)) => Ok(old.to_owned()),
        _ => hash(password),
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        let shares = passwords.chunks(passwords.len().div_ceil(cores).max(1));
        let threads: Vec<_> = shares
            .map(|share| scope.spawn(move || share.iter().map(rehash).collect::<Vec<_>>()))
            .collect();
        let crashed = |_| vec![Err(Refusal::internal("hashing a password failed"))];
        threads
            .into_iter()
            .flat_map(|it| it.join().unwrap_or_else(crashed))
            .collect()
    })
}

/// Takes just as long when `stored` is `None`, so that timing does not reveal which usernames
/// exist.
pub fn verify(password: &str, stored: Option<&str>) -> bool {
    match stored.and_then(|stored| PasswordHash::new(stored).ok()) {
        Some(stored) => Argon2::default()
            .verify_password(password.as_bytes(), &stored)
            .is_ok(),
        None => hash(password).is_ok_and(|_| false),
    }
}
