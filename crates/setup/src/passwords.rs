//! Generates, hashes and verifies passwords.
//!
//! A password that a person chose gets a slow hash. A team's generated password gets a quick one,
//! because its length alone makes guessing it harder than that. `docs/security.md` has the numbers.

use argon2::password_hash::PasswordHasher;
use argon2::password_hash::phc::{Output, PasswordHash};
use argon2::{Algorithm, Argon2, Block, Params, Version};
use podium_contest::{Refusal, check_text};

const MAX_CHARS: usize = 200;
/// No two of these characters look alike on a printed login slip.
const ALPHABET: &[u8] = b"abcdefghjkmnpqrstuvwxyz23456789";
const GENERATED_CHARS: usize = 12;

const SLOW: Costs = Costs {
    memory_kib: 19 << 10,
    passes: 2,
};
const QUICK: Costs = Costs {
    memory_kib: 1 << 10,
    passes: 1,
};

/// The costs of an Argon2id hash with one lane.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Costs {
    memory_kib: u32,
    passes: u32,
}

/// Verifies passwords in memory that it keeps. Getting that memory afresh from the system would
/// take a large part of each hash's time.
#[derive(Default)]
pub struct Verifier {
    memory: Vec<Block>,
}

pub fn generate() -> String {
    let letter = |_| char::from(ALPHABET[rand::random_range(0..ALPHABET.len())]);
    (0..GENERATED_CHARS).map(letter).collect()
}

/// Generates a password, and returns it with a hash that is quick to verify.
pub fn generate_with_hash() -> Result<(String, String), Refusal> {
    let password = generate();
    let hash = QUICK.hash(&password)?;
    Ok((password, hash))
}

pub fn check(password: &str) -> Result<(), Refusal> {
    check_text("A password", password, MAX_CHARS)
}

/// Takes some tens of milliseconds.
pub fn hash(password: &str) -> Result<String, Refusal> {
    check(password)?;
    SLOW.hash(password)
}

/// The hash of a password that nobody is told. Added teams get real ones with their login slips.
pub fn unknown() -> Result<String, Refusal> {
    hash(&[(); 3].map(|()| generate()).concat())
}

/// Whether a hash from elsewhere has the costs of Podium's own, so that it can be verified.
pub fn is_own_kind(hash: &str) -> bool {
    SLOW.parse(hash).or_else(|| QUICK.parse(hash)).is_some()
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

/// [`Verifier::verify`], for a single password.
pub fn verify(password: &str, stored: Option<&str>) -> bool {
    Verifier::default().verify(password, stored)
}

impl Verifier {
    /// Refusing a password takes the same work whatever `stored` is, and also when it is `None`. So
    /// timing reveals neither which usernames exist, nor which passwords were chosen.
    pub fn verify(&mut self, password: &str, stored: Option<&str>) -> bool {
        accepts(password, |costs| self.matches(password, stored, costs))
    }

    /// Computes one hash with these costs, even if `stored` has other costs and so cannot match.
    fn matches(&mut self, password: &str, stored: Option<&str>, costs: Costs) -> bool {
        let stored = stored.and_then(|it| costs.parse(it));
        let salt = stored.as_ref().and_then(|it| it.salt.as_deref());
        let blocks = self.memory.len().max(costs.memory_kib as usize);
        self.memory.resize(blocks, Block::new());
        let mut output = [0; Params::DEFAULT_OUTPUT_LEN];
        let hashed = costs.hasher().hash_password_into_with_memory(
            password.as_bytes(),
            salt.unwrap_or(&[0; argon2::RECOMMENDED_SALT_LEN]),
            &mut output,
            &mut self.memory,
        );
        // Outputs are compared in constant time.
        let output = Output::new(std::hint::black_box(&output)).ok();
        hashed.is_ok() && output.is_some() && output == stored.and_then(|it| it.hash)
    }
}

/// Which hashes are tried depends on the password alone, until one matches.
fn accepts(password: &str, mut matches: impl FnMut(Costs) -> bool) -> bool {
    let may_be_generated =
        password.len() == GENERATED_CHARS && password.bytes().all(|it| ALPHABET.contains(&it));
    (may_be_generated && matches(QUICK)) || matches(SLOW)
}

impl Costs {
    fn hasher(self) -> Argon2<'static> {
        let params = Params::new(self.memory_kib, self.passes, 1, None);
        let params = params.expect("both costs are within Argon2's limits");
        Argon2::new(Algorithm::Argon2id, Version::V0x13, params)
    }

    fn hash(self, password: &str) -> Result<String, Refusal> {
        let hash = self.hasher().hash_password(password.as_bytes());
        Ok(hash.map_err(Refusal::internal)?.to_string())
    }

    /// `None` unless the hash has these costs.
    fn parse(self, hash: &str) -> Option<PasswordHash> {
        let Self { memory_kib, passes } = self;
        let start = format!("$argon2id$v=19$m={memory_kib},t={passes},p=1$");
        let parsed = PasswordHash::new(hash).ok();
        parsed.filter(|_| hash.starts_with(&start))
    }
}

#[cfg(test)]
#[allow(clippy::unwrap_used)]
mod tests {
    use argon2::Argon2;
    use argon2::password_hash::PasswordHasher;

    use super::{
        ALPHABET, Costs, GENERATED_CHARS, QUICK, SLOW, Verifier, accepts, generate,
        generate_with_hash, hash, is_own_kind,
    };

    #[test]
    fn one_verifier_accepts_only_the_right_password_of_each_kind() {
        let (generated, quick) = generate_with_hash().unwrap();
        let lookalike = generate();
        let released = Argon2::default().hash_password(b"abcdefghjk").unwrap();
        let accounts = [
            (&*generated, quick),
            ("correct horse", hash("correct horse").unwrap()),
            (&*lookalike, hash(&lookalike).unwrap()),
            ("abcdefghjk", released.to_string()),
        ];
        let mut verifier = Verifier::default();
        for (password, _) in &accounts {
            for (own, stored) in &accounts {
                assert!(is_own_kind(stored));
                assert_eq!(verifier.verify(password, Some(stored)), password == own);
            }
            assert!(!verifier.verify(password, None) && !verifier.verify(password, Some("")));
        }
    }

    #[test]
    fn every_refusal_costs_a_slow_hash_and_a_generated_password_does_not() {
        let work = |password: &str, matching: Option<Costs>| {
            let mut tried = Vec::new();
            accepts(password, |costs| {
                tried.push(costs);
                matching == Some(costs)
            });
            tried
        };
        assert_eq!(work(&generate(), Some(QUICK)), [QUICK]);
        assert_eq!(work(&generate(), None), [QUICK, SLOW]);
        for password in ["", "secret", &"long".repeat(100)] {
            assert_eq!(work(password, None), [SLOW]);
            let mut verifier = Verifier::default();
            verifier.verify(password, None);
            assert_eq!(verifier.memory.len(), SLOW.memory_kib as usize);
        }
    }

    /// Special hardware pays for memory and time together, which is the second measure.
    #[test]
    fn guessing_a_generated_password_costs_more_than_ten_characters_under_the_slow_hash() {
        let guesses = |chars: usize| (ALPHABET.len() as f64).powi(chars as i32);
        for power in [1, 2] {
            let cost = |it: Costs| f64::from(it.memory_kib).powi(power) * f64::from(it.passes);
            assert!(guesses(GENERATED_CHARS) * cost(QUICK) > guesses(10) * cost(SLOW));
        }
    }
}
