//! Limits password guesses and registrations by address. Nothing is counted against an account
//! alone, so no team can lock another out.

use std::collections::HashMap;
use std::net::IpAddr;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use podium_contest::Refusal;

const WINDOW: Duration = Duration::from_secs(60);
const PER_SUBJECT: usize = 10;
const PER_ADDRESS: usize = 60;

#[derive(Default)]
pub struct Throttle(Mutex<HashMap<IpAddr, Vec<(Instant, String)>>>);

impl Throttle {
    /// Refuses an address that has made too many tries. `subject` is what is being tried, such as a
    /// username.
    pub fn check(&self, address: IpAddr, subject: &str) -> Result<(), Refusal> {
        let mut all = self.0.lock();
        let Some(tries) = all.get_mut(&address) else {
            return Ok(());
        };
        tries.retain(|(at, _)| at.elapsed() < WINDOW);
        let same = tries.iter().filter(|(_, tried)| tried == subject).count();
        match tries.first() {
            Some((oldest, _)) if same >= PER_SUBJECT || tries.len() >= PER_ADDRESS => {
                let seconds = WINDOW.saturating_sub(oldest.elapsed()).as_secs() + 1;
                let message = format!("Too many tries from this computer. Wait {seconds} s.");
                Err(Refusal::too_soon(message, seconds))
            }
            _ => Ok(()),
        }
    }

    pub fn count(&self, address: IpAddr, subject: &str) {
        let mut all = self.0.lock();
        all.retain(|_, tries| tries.last().is_some_and(|(at, _)| at.elapsed() < WINDOW));
        all.entry(address)
            .or_default()
            .push((Instant::now(), subject.to_owned()));
    }
}

#[cfg(test)]
mod tests {
    use super::Throttle;

    #[test]
    fn guessing_from_one_seat_locks_no_other_seat_out() {
        let throttle = Throttle::default();
        let (rival, own) = ([127, 0, 0, 2].into(), [127, 0, 0, 3].into());
        for _ in 0..10 {
            throttle.check(rival, "team1").unwrap();
            throttle.count(rival, "team1");
        }
        assert!(throttle.check(rival, "team1").is_err());
        assert!(throttle.check(rival, "team2").is_ok());
        assert!(throttle.check(own, "team1").is_ok());
        (0..50).for_each(|number| throttle.count(rival, &number.to_string()));
        assert!(throttle.check(rival, "team2").is_err());
    }
}
